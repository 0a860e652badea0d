//! Trying the cases that write on every fault, and stopping them at every frame.

use super::Proofs;
use crate::engine::job::Job;
use crate::engine::session::{Session, Work};
use crate::message::message;
use crate::results::{CaseResult, Verdict};

/// How hard it is tried to make a case leave the simulator changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// On the clean simulator, and on the faults that it claims.
    Claims,
    EveryFault,
    /// As `Claims`, and stopped at each of its frames.
    EveryFrame,
}

/// `clean` has the results of `cases` on the clean simulator, all in one run, which may have left it changed.
/// A case is swept in the first set-up that runs it, and in each that has a neighbour.
pub(super) fn prove(
    job: &mut Job<'_>,
    cases: &[usize],
    clean: &[CaseResult],
    has_harmed: bool,
    depth: Depth,
    proofs: &mut Proofs,
) {
    let setup = job.plan.setup;
    for index in cases {
        let item = &job.plan.cases[*index];
        let may_write = item.body.writes.is_some();
        let has_run = clean.iter().any(|result| result.id == item.blank.id && result.verdict != Verdict::Skip);
        let proof = proofs.entry(item.blank.id.clone()).or_default();
        job.work = Work { cases: vec![*index], ..Work::default() };
        job.fault = None;
        // Alone too, since one case may put back what another has left.
        if has_harmed || (may_write && has_run) {
            proof.harms.extend(
                job.watched()
                    .harm
                    .map(|harm| message!("on the clean simulator ({name}), {harm}", name = setup.name, harm)),
            );
        }
        if !may_write || !has_run || (proof.is_swept && setup.neighbour.is_none()) {
            continue;
        }
        proof.is_swept = true;
        match depth {
            Depth::Claims => {}
            Depth::EveryFault => {
                for fault in setup.model.iter().flat_map(|model| model.faults()) {
                    job.fault = Some(fault.name);
                    proof.harms.extend(
                        job.watched().harm.map(|harm| message!("with {fault}, {harm}", fault = fault.name, harm)),
                    );
                }
            }
            Depth::EveryFrame => {
                let work = &job.work;
                let stops =
                    job.stop_everywhere(&|plan, bench, changes| Session::run(plan, bench, work, changes, &mut |_| {}));
                proof.stops += stops.count;
                proof.restored += stops.restored;
                proof.harms.extend(stops.harm);
            }
        }
    }
}
