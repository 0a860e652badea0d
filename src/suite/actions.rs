//! The actions that a suite may ask of a rig.

use std::collections::BTreeSet;

use super::{Op, Steps, Suite};
use crate::template::Dyn;

fn gather<'a>(steps: &'a Steps, names: &mut BTreeSet<&'a str>) {
    for step in steps {
        if let Op::Action { name: Dyn::Fixed(name), .. } = &step.op {
            names.insert(name);
        }
        step.inner().into_iter().for_each(|inner| gather(inner, names));
    }
}

impl Suite {
    /// Those that it or any file that it may include lists under `actions`, or names in a step.
    pub fn actions(&self) -> BTreeSet<&str> {
        let file = &self.file;
        let mut names: BTreeSet<&str> = file.actions.keys().map(String::as_str).collect();
        let cases = file.cases.iter().flat_map(|case| [&case.steps, &case.finally]);
        let handlers = file.serve.iter().map(|handler| &handler.steps);
        for steps in cases.chain(handlers).chain(&file.setup).chain(&file.ready).chain(file.fragments.values()) {
            gather(steps, &mut names);
        }
        names.extend(self.included.iter().flat_map(|included| included.actions()));
        names
    }
}
