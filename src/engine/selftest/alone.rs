//! Proving that a case's verdict does not depend on the cases before it.

use super::{Proofs, said};
use crate::engine::job::Job;
use crate::engine::session::Work;
use crate::message::{Argument, Message, message};
use crate::results::{CaseResult, Verdict};

/// The result of the last of these cases.
fn last_result(job: &mut Job<'_>, cases: &[usize]) -> Option<CaseResult> {
    let work = std::mem::replace(&mut job.work, Work { cases: cases.to_vec(), ..Work::default() });
    let results = job.results();
    job.work = work;
    let id = &job.plan.cases[*cases.last()?].blank.id;
    results.into_iter().find(|result| result.id == *id)
}

/// Runs each case alone on the clean simulator. `clean` has their results from one run of them all.
pub(super) fn prove_clean(job: &mut Job<'_>, cases: &[usize], clean: &[CaseResult], proofs: &mut Proofs) {
    job.fault = None;
    for index in cases {
        let id = &job.plan.cases[*index].blank.id;
        let Some(in_suite) = clean.iter().find(|result| result.id == *id) else { continue };
        let Some(alone) = last_result(job, &[*index]).filter(|alone| alone.verdict != in_suite.verdict) else {
            continue;
        };
        proofs.entry(alone.id.clone()).or_default().dependences.push(message!(
            "on the clean simulator ({name}), it gives {verdict} in its suite, but alone: {result}",
            name = job.plan.setup.name,
            verdict = in_suite.verdict.to_message(),
            result = said(&alone)
        ));
    }
}

/// The last case before this one that the clean simulator has passed.
pub(super) fn predecessor(job: &Job<'_>, case: usize, clean: &[CaseResult]) -> Option<usize> {
    (0..case).rev().find(|index| {
        let id = &job.plan.cases[*index].blank.id;
        clean.iter().any(|result| result.id == *id && result.verdict == Verdict::Pass)
    })
}

/// Runs a case that catches the job's fault alone, after another case. Objects if the fault then gets past it.
pub(super) fn miss_after(job: &mut Job<'_>, before: usize, case: usize) -> Option<Message> {
    let result = last_result(job, &[before, case])?;
    // The first case may have stopped the device, or left it changed. The report then says so.
    if result.verdict.is_breach() || result.unreached {
        return None;
    }
    Some(message!(
        "it catches {fault} alone, but after {case}: {result}",
        fault = job.fault?,
        case = job.plan.cases[before].blank.id,
        result = said(&result)
    ))
}
