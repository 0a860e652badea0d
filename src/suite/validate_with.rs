//! Finding a name under `with` that its fragment never looks at. The fragment would use a default in its place.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::step::Names;
use super::{Handler, Merged, Op, SimulatorSpec, Step, Steps, Suite, all_steps};
use crate::template::{Dyn, Expr};
use crate::yaml::FileError;

/// A fragment that a step runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee<'a> {
    Named(&'a str),
    /// An expression names it.
    Any,
}

fn callees(step: &Step) -> Vec<Callee<'_>> {
    match &step.op {
        Op::Use { fragment: Dyn::Fixed(name), .. } => vec![Callee::Named(name)],
        Op::Use { .. } => vec![Callee::Any],
        Op::Keep(keep) => [&keep.read, &keep.write]
            .into_iter()
            .filter_map(|fragment| match fragment {
                Dyn::Fixed(name) => name.as_deref().map(Callee::Named),
                Dyn::Computed(_) => Some(Callee::Any),
            })
            .collect(),
        _ => Vec::new(),
    }
}

fn given(step: &Step) -> Option<&Names> {
    match &step.op {
        Op::Use { with, .. } => Some(with),
        Op::Keep(keep) => Some(&keep.with),
        _ => None,
    }
}

/// What some steps mention themselves, and the fragments that they run.
#[derive(Default)]
struct Mentions<'a> {
    names: HashSet<String>,
    callees: HashSet<Callee<'a>>,
}

impl<'a> Mentions<'a> {
    fn add_steps(&mut self, steps: &'a Steps) {
        self.names.extend(steps.iter().flat_map(|step| step.expressions.iter()).flat_map(Expr::roots));
        for step in all_steps(steps) {
            self.callees.extend(callees(step));
            // Giving a name that the fragment saves keeps it from outlasting the fragment.
            if let Op::Save(names) = &step.op {
                self.names.extend(names.keys().cloned());
            }
        }
    }

    fn add_handler(&mut self, handler: &'a Handler) {
        let pattern = &handler.pattern;
        let mut expressions = handler.link.expressions();
        expressions.extend(pattern.hex.iter().flat_map(|hex| hex.expressions()));
        expressions.extend(pattern.text.iter().chain(&pattern.regex).flat_map(|text| text.expressions()));
        expressions.extend(pattern.fields.iter().flat_map(|fields| fields.expressions()));
        expressions.extend(&pattern.condition);
        self.names.extend(expressions.into_iter().flat_map(Expr::roots));
        self.add_steps(&handler.steps);
    }
}

#[derive(Default)]
struct Fragments<'a> {
    /// Every version of each: a file or a fault may replace one by another that needs fewer names.
    versions: HashMap<&'a str, Vec<&'a Steps>>,
    /// Of the fragments that have been looked at.
    mentions: HashMap<Callee<'a>, Mentions<'a>>,
    /// Of what sees a fragment's names while it runs: handlers, and `secrets`.
    bystanders: Mentions<'a>,
    /// The names that were found to be mentioned, with the fragments that they were given to.
    accepted: HashSet<(Vec<Callee<'a>>, &'a str)>,
}

impl<'a> Fragments<'a> {
    fn mentions_of(&mut self, callee: Callee<'a>) -> &Mentions<'a> {
        self.mentions.entry(callee).or_insert_with(|| {
            let mut mentions = Mentions::default();
            match callee {
                Callee::Named(name) => {
                    self.versions.get(name).into_iter().flatten().for_each(|steps| mentions.add_steps(steps));
                }
                Callee::Any => mentions.callees.extend(self.versions.keys().copied().map(Callee::Named)),
            }
            mentions
        })
    }

    /// Goes through these fragments and all that they run, until `is_found`. Says whether it was.
    fn search(&mut self, mut left: Vec<Callee<'a>>, mut is_found: impl FnMut(&HashSet<String>) -> bool) -> bool {
        let mut visited = HashSet::new();
        while let Some(callee) = left.pop() {
            if !visited.insert(callee) {
                continue;
            }
            let mentions = self.mentions_of(callee);
            if is_found(&mentions.names) {
                return true;
            }
            left.extend(&mentions.callees);
        }
        false
    }

    fn check(&mut self, step: &'a Step) -> Result<(), FileError> {
        let own = callees(step);
        for name in given(step).into_iter().flat_map(Names::keys) {
            if self.bystanders.names.contains(name) || !self.accepted.insert((own.clone(), name)) {
                continue;
            }
            let all = self.bystanders.callees.iter().chain(&own).copied().collect();
            if self.search(all, |names| names.contains(name)) {
                continue;
            }
            let mut known = BTreeSet::new();
            self.search(own, |names| {
                known.extend(names.iter().cloned());
                false
            });
            return Err(FileError::unknown("name under `with`", name, known.iter().map(String::as_str)));
        }
        Ok(())
    }
}

/// A suite's file and all that it may include, whatever the device.
fn with_includes(suite: &Suite) -> Vec<&Suite> {
    let included = suite.included.iter().flat_map(|inner| with_includes(inner));
    included.chain([suite]).collect()
}

fn fragments_of(suite: &Suite) -> Fragments<'_> {
    let mut fragments = Fragments::default();
    for file in with_includes(suite).into_iter().map(|suite| &suite.file) {
        for (name, steps) in &file.fragments {
            fragments.versions.entry(name).or_default().push(steps);
        }
        fragments.bystanders.names.extend(file.secrets.iter().flat_map(Expr::roots));
        file.serve.iter().for_each(|handler| fragments.bystanders.add_handler(handler));
        for step in file.scripts().flat_map(all_steps) {
            if let Op::Serve(handlers) = &step.op {
                handlers.iter().for_each(|handler| fragments.bystanders.add_handler(handler));
            }
        }
    }
    fragments
}

fn check_simulator(spec: &SimulatorSpec) -> Result<(), FileError> {
    let mut fragments = Fragments::default();
    for (name, steps) in spec.behaviours().flat_map(|behaviour| behaviour.fragments) {
        fragments.versions.entry(name).or_default().push(steps);
    }
    let mut steps = spec.behaviours().flat_map(|behaviour| behaviour.scripts()).flat_map(all_steps);
    steps.try_for_each(|step| fragments.check(step).map_err(|error| error.at(step.place.as_ref())))
}

/// Of the files that are not built in.
pub fn validate_with(merged: &Merged<'_>) -> Result<(), FileError> {
    let Some(top) = merged.entries.last().filter(|top| !top.suite.is_built_in()) else { return Ok(()) };
    let mut fragments = fragments_of(top.suite);
    for entry in merged.entries.iter().filter(|entry| !entry.suite.is_built_in()) {
        let file = &entry.suite.file;
        // A shared file may leave a fragment to each suite that includes it, and they need not all want every name.
        let reach = with_includes(entry.suite);
        let is_left_to_the_suite = |callee: &Callee<'_>| match callee {
            Callee::Named(name) => {
                top.suite.file.fragments.contains_key(*name)
                    && !reach.iter().any(|suite| suite.file.fragments.contains_key(*name))
            }
            Callee::Any => false,
        };
        for step in file.scripts().flat_map(all_steps) {
            if !callees(step).iter().any(is_left_to_the_suite) {
                fragments.check(step).map_err(|error| error.at(step.place.as_ref()))?;
            }
        }
        file.declared_simulator().into_iter().try_for_each(check_simulator)?;
    }
    Ok(())
}
