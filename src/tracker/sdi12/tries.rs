//! A recorder's tries at one command, until it has a valid answer (7.2).

use super::TOLERANCE;
use super::frame::{Answer, Request};
use super::waking::{MARKING, WAKE};
use crate::time::{Interval, Nanos};

/// A command and two retries.
const SEQUENCE: u32 = 3;

#[derive(Clone, Debug)]
pub struct Tries {
    pub last: Request,
    pub all: u32,
    pub sequences: u32,
    /// How many have come since the last break.
    run: u32,
    /// The end of that break.
    pub woken: Option<Interval>,
    /// Whether one has come when a slow sensor had woken.
    pub is_late: bool,
    /// Whether not even an invalid answer has come.
    pub is_silent: bool,
}

impl Tries {
    /// With one more, or anew for another command.
    pub fn with(earlier: Option<&Self>, request: &Request, patience: Nanos) -> Self {
        let seen = &request.seen;
        let goes_on = |tries: &&Self| {
            tries.last.seen.bytes == seen.bytes && (seen.start - tries.last.seen.end).earliest <= patience
        };
        let fresh =
            Self { last: request.clone(), all: 0, sequences: 0, run: 0, woken: None, is_late: false, is_silent: true };
        let mut tries = match earlier.filter(goes_on) {
            Some(earlier) => Self { last: fresh.last, ..*earlier },
            None => fresh,
        };
        if let Some(spacing) = &seen.after_break {
            (tries.run, tries.woken) = (0, Some(spacing.end));
        }
        tries.all = tries.all.saturating_add(1);
        tries.run = tries.run.saturating_add(1);
        tries.sequences = tries.sequences.saturating_add((tries.run == SEQUENCE).into());
        tries.is_late |= tries.woken.is_some_and(|woken| (seen.start - woken).latest >= WAKE - TOLERANCE);
        tries
    }

    pub fn is_ended_by(&self, answer: &Answer<'_>) -> bool {
        let has_stalled = answer.seen.octets.longest_gap.is_some_and(|(gap, _)| gap.earliest > MARKING + TOLERANCE);
        answer.seen.is_flawless() && answer.address == self.last.address && (!has_stalled || answer.has_several_lines())
    }
}
