//! Proving that a case leaves the simulator and its neighbour as they were, or says what it has left.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::device::Stored;
use crate::engine::job::{Job, Progress, gather};
use crate::engine::session::Session;
use crate::link::Bench;
use crate::message::{Message, message};
use crate::results::{CaseResult, Unrestored};
use crate::sim::NEIGHBOUR;
use crate::time::Nanos;

/// By then, a simulator has done what it was last told.
const AFTERWARDS: Nanos = Nanos::seconds(2);

/// What is not as it was, in words. Unless `is_all`, only of the neighbour.
pub(super) fn difference(before: &Stored, after: &Stored, is_all: bool) -> Option<Message> {
    let places: BTreeSet<&String> = before.keys().chain(after.keys()).collect();
    let mut changed = places.into_iter().filter(|place| before.get(*place) != after.get(*place));
    let mut counted = changed.by_ref().filter(|place| is_all || place.starts_with(NEIGHBOUR));
    let first = counted.next()?;
    let value = Unrestored::shown(after.get(first).unwrap_or(&Value::Null));
    Some(match counted.count() {
        0 => message!("{first} is left changed, to {value}", first, value),
        more => message!("{first} is left changed, to {value}, and so are {more} more", first, value, more),
    })
}

pub(super) fn stored_afterwards(bench: &mut dyn Bench) -> Stored {
    let until = bench.now() + AFTERWARDS;
    while matches!(bench.poll(until), Ok(Some(_))) && bench.now() < until {}
    bench.stored()
}

/// A job's results, and what it did to the simulator that they do not own up to.
pub struct Watched {
    pub results: Vec<CaseResult>,
    pub harm: Option<Message>,
}

impl Job<'_> {
    pub(super) fn watched(&self) -> Watched {
        let mut results = Vec::new();
        let tell = &mut |progress: Progress| gather(progress, &mut results);
        let harm = self.with_bench(None, |plan, bench| {
            let before = bench.stored();
            Session::run(plan, bench, &self.work, &self.changes, tell);
            let unrestored = self.changes.unrestored();
            match (difference(&before, &stored_afterwards(bench), unrestored.is_empty()), unrestored.first()) {
                (None, Some(left)) if self.fault.is_none() => {
                    Some(message!("{place} could not be put back: {reason}", place = left.place, reason = left.reason))
                }
                (harm, _) => harm,
            }
        });
        let harm = harm.unwrap_or_else(|why| {
            self.abandon(&why, tell);
            None
        });
        Watched { results, harm }
    }
}
