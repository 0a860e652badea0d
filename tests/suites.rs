//! Every built-in case and rule as a test: it passes on the clean simulator, and fails on each fault that it claims.

use std::sync::Arc;

use libtest_mimic::{Arguments, Failed, Trial};
use wirecheck::Run;

fn trial(name: String, run: Arc<Run>) -> Trial {
    Trial::test(name.clone(), move || match Run::clone(&run).only(&name).selftest()?.as_slice() {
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
        let run = Arc::new(Run::new(&suite_of(&cases[0]))?);
        trials.extend(cases.iter().map(|name| trial(name.clone(), run.clone())));
    }
    libtest_mimic::run(&arguments, trials).exit()
}
