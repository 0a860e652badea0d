//! What an emulator's remarks mean for the results.

use std::sync::Arc;

use crate::device::Remarks;
use crate::judge::Finding;
use crate::message::{Message, message};
use crate::results::{CaseResult, Kind, Outcome, Verdict};

pub struct EmulatorWatch {
    remarks: Arc<Remarks>,
    /// How many of its notes stand with the link, or with an earlier result.
    notes_told: usize,
}

impl EmulatorWatch {
    pub fn new(remarks: &Arc<Remarks>) -> Self {
        Self { remarks: remarks.clone(), notes_told: remarks.notes().len() }
    }

    /// Adds its new notes, and takes back a verdict on time if its clock is not to be trusted.
    pub fn review(&mut self, result: &mut CaseResult, has_waited_in_vain: bool) {
        let notes = self.remarks.notes();
        result.notes.extend(notes.iter().skip(self.notes_told).cloned().map(Message::Text));
        self.notes_told = notes.len();
        let Some(why) = self.remarks.unsure() else { return };
        let is_on_time = result.kind == Kind::Timing || !result.measurements.is_empty();
        match result.verdict {
            Verdict::Pass if is_on_time => result.notes.push("by the emulator's clock, it would pass".into()),
            Verdict::Fail | Verdict::Warn if is_on_time || has_waited_in_vain => {
                result.notes.push(message!("by the emulator's clock: {reason}", reason = result.reason));
            }
            _ => return,
        }
        result.measurements.iter_mut().for_each(|measurement| measurement.outcome = Outcome::Inconclusive);
        let reason = message!("the emulator's times cannot be trusted: {why}", why);
        Finding::new(reason, None).settle(Verdict::Inconclusive, result);
    }
}
