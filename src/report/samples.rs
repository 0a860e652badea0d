//! Small results for the tests of the reports.

use crate::results::{CaseResult, Measurement, Results, SuiteRun, Verdict};
use crate::time::{Interval, Nanos, Window};

/// A case that measured from `earliest_us` to 100 µs later, against a limit of 15 ms.
pub fn case(id: &str, verdict: Verdict, earliest_us: i64) -> CaseResult {
    let seen = Interval::new(Nanos::micros(earliest_us), Nanos::micros(earliest_us + 100));
    let window = Window { max: Some(Nanos::millis(15)), ..Window::default() };
    let measurements = vec![Measurement::new("after".into(), Interval::default(), seen, window)];
    CaseResult { id: id.into(), suite: "s".into(), bench: "b".into(), verdict, measurements, ..CaseResult::default() }
}

pub fn results(second: i64, cases: Vec<CaseResult>) -> Results {
    let started = jiff::Timestamp::from_second(second).unwrap();
    let run = SuiteRun { suite: "s".into(), bench: "b".into(), started, ..SuiteRun::default() };
    Results { started, suites: vec![run], cases, ..Results::default() }
}
