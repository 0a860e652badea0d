//! Every built-in case and rule as a test: it passes on the clean simulator, alone and among the others, and fails on
//! each fault that it claims.

use std::sync::{Arc, OnceLock};

use libtest_mimic::{Arguments, Failed, Trial};
use wirecheck::Run;

struct Suite {
    run: Run,
    /// Unless only a few tests run, planning every set-up once for all cases takes far less time than once for each.
    is_proved_at_once: bool,
    objections: OnceLock<Result<Vec<String>, String>>,
}

impl Suite {
    fn objections(&self, name: &str) -> Result<Vec<String>, Failed> {
        if !self.is_proved_at_once {
            return Ok(self.run.clone().only(name).selftest()?);
        }
        let all = self.objections.get_or_init(|| self.run.selftest().map_err(|error| error.to_string())).as_ref()?;
        Ok(all.iter().filter(|why| why.starts_with(&format!("{name}: "))).cloned().collect())
    }
}

fn trial(name: String, suite: Arc<Suite>) -> Trial {
    Trial::test(name.clone(), move || match suite.objections(&name)?.as_slice() {
        [] => Ok(()),
        wrong => Err(Failed::from(wrong.join("\n"))),
    })
}

fn main() -> Result<(), wirecheck::Error> {
    let arguments = Arguments::from_args();
    // nextest starts a process for each test, which then need not load every suite.
    let names = match arguments.filter.clone().filter(|name| arguments.exact && name.matches('/').count() == 2) {
        Some(name) => vec![name],
        None => Run::new("")?.cases()?,
    };
    let suite_of = |name: &String| name.rsplit_once('/').unwrap().0.to_owned();
    let mut trials = Vec::new();
    for cases in names.chunk_by(|a, b| suite_of(a) == suite_of(b)) {
        let run = Run::new(&suite_of(&cases[0]))?;
        let suite = Arc::new(Suite { run, is_proved_at_once: arguments.filter.is_none(), objections: OnceLock::new() });
        trials.extend(cases.iter().map(|name| trial(name.clone(), suite.clone())).enumerate());
    }
    // The first test of a suite does most of its work, so those go side by side.
    trials.sort_by_key(|(place, _)| *place > 0);
    libtest_mimic::run(&arguments, trials.into_iter().map(|(_, trial)| trial).collect()).exit()
}
