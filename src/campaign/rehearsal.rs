//! A run on the suite's simulator, to tell beforehand how long a real one takes and which cases it skips.

use crate::engine::Job;
use crate::message::{Message, message};
use crate::plan::{Selection, Setup};
use crate::results::{CaseResult, SIMULATOR, SkipCause};
use crate::suite::{DeviceFile, Suite};
use crate::time::Nanos;

pub struct Rehearsal(Vec<CaseResult>);

impl Rehearsal {
    /// None if the suite has no simulator.
    pub fn of(setup: &Setup<'_>, selection: &Selection, allow_writes: bool) -> Option<Self> {
        let mut job = Job::new(setup, None, allow_writes).ok()?;
        job.plan.may_write = allow_writes;
        job.select(selection);
        Some(Self(job.results()))
    }

    /// Of the cases that a job on a rig is to run.
    pub fn of_job(job: &Job<'_>, selection: &Selection) -> Option<Self> {
        let done = selection.done.iter().filter(|(bench, _)| bench == job.plan.bench);
        let done = done.map(|(_, case)| (SIMULATOR.to_owned(), case.clone())).collect();
        Self::of(job.plan.setup, &Selection { done, ..selection.clone() }, job.plan.may_write)
    }

    /// With a device that answers as promptly as the simulator.
    pub fn duration(&self) -> Nanos {
        Nanos::from_micros_f64(self.0.iter().map(|case| case.duration_us).sum())
    }

    /// Why a case turns out not to apply to the device as it is declared, if it does.
    pub fn why_skipped(&self, blank: &CaseResult) -> Option<(SkipCause, Message)> {
        let case = self.0.iter().find(|case| case.id == blank.id && !case.rule)?;
        let cause = case.skip_cause.filter(|cause| *cause == SkipCause::NotApplicable)?;
        Some((cause, case.reason_without_cause().clone()))
    }
}

/// Whether a case or rule that claims the fault fails with it.
fn shows(setup: &Setup<'_>, fault: &str) -> Option<bool> {
    let mut job = Job::new(setup, None, true).ok()?;
    job.spoil(fault);
    let claims = |catches: &[String]| catches.iter().any(|claimed| claimed == fault);
    let cases: Vec<String> =
        job.plan.cases.iter().filter(|case| claims(&case.catches)).map(|case| case.blank.id.clone()).collect();
    let rules: Vec<String> =
        job.plan.rules.iter().filter(|rule| claims(&rule.catches)).map(|rule| rule.blank.id.clone()).collect();
    Some([cases, rules].into_iter().filter(|only| !only.is_empty()).any(|only| {
        job.select(&Selection { only, ..Selection::default() });
        job.results().iter().any(|result| result.verdict.is_breach())
    }))
}

/// The name of the first set-up in which a fault of the simulator shows. A device file with any keys has only the usual one.
pub fn setup_that_shows(suite: &Suite, file: &DeviceFile, fault: &str) -> Option<String> {
    let setups = Setup::all(suite, file).ok()?;
    setups.iter().find(|setup| shows(setup, fault) == Some(true)).map(|setup| setup.name.to_owned())
}

pub fn roughly(length: Nanos) -> Message {
    match (length.as_seconds() / 60.0).ceil() as u64 {
        minutes @ ..120 => message!("About {minutes} min", minutes = minutes.max(1)),
        minutes => message!("About {hours} h", hours = minutes.div_ceil(60)),
    }
}
