//! Telling the user what a run may change, and how to put back what it has left.

use super::{language, say, translated};
use crate::campaign::journal::Journal;
use crate::engine::Job;
use crate::message::message;
use crate::report::{inert, shell};
use crate::results::{Results, SIMULATOR};

/// Lists what each job may change on a real device.
pub fn announce<'j>(jobs: impl Iterator<Item = &'j Job<'j>>, journal: Option<&Journal>) {
    let mut has_listed = false;
    for job in jobs.filter(|job| !job.plan.is_virtual()) {
        let changes = job.may_change();
        if changes.is_empty() {
            continue;
        }
        has_listed = true;
        let translator = job.plan.record(jiff::Timestamp::default()).translator(language());
        say(translated(message!("This run may change, on {bench}:", bench = job.plan.bench)));
        for change in changes {
            say(format!("  {}", inert(&translator.text(&change))));
        }
    }
    if let Some(journal) = journal.filter(|_| has_listed) {
        say(translated("If the run is cut off, this puts back what it has changed:"));
        say(restore_command(journal));
    }
}

fn restore_command(journal: &Journal) -> String {
    format!("  {}", shell::command(["wirecheck", "restore", &journal.path().to_string_lossy()]))
}

pub fn advise_restoring(results: &Results, journal: Option<&Journal>) {
    if let Some(journal) = journal.filter(|_| results.unrestored.iter().any(|left| left.bench != SIMULATOR)) {
        say(translated("When the device answers again, this puts back what is left changed:"));
        say(restore_command(journal));
    }
}
