//! Deviations in groups of like ones, each group a case of the report.

use super::attempt::Sighting;
use super::subject::Symptom;
use crate::engine::Talk;
use crate::message::{Message, message};
use crate::results::{CaseResult, Verdict};

/// A kind of deviation, with its plainest sighting.
pub struct Found<Step> {
    pub sighting: Sighting<Step>,
    /// Whether it came again when its steps were sent again.
    pub is_confirmed: bool,
    times: u64,
    /// The ids under which it was seen before it was shrunk.
    aliases: Vec<String>,
    /// Like deviations that did not come again.
    others: Vec<Message>,
}

pub struct Findings<Step>(pub Vec<Found<Step>>);

impl<Step> Default for Findings<Step> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Step> Findings<Step> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn has(&self, id: &str) -> bool {
        self.0.iter().any(|found| found.sighting.deviation.id == id)
    }

    pub fn is_confirmed(&self, id: &str) -> bool {
        self.0.iter().any(|found| found.is_confirmed && found.sighting.deviation.id == id)
    }

    /// Counts one more sighting under this id. Says whether any had it before.
    pub fn count(&mut self, id: &str) -> bool {
        let has_id = |found: &&mut Found<Step>| {
            found.sighting.deviation.id == id || found.aliases.iter().any(|alias| alias == id)
        };
        self.0.iter_mut().find(has_id).map(|found| found.times += 1).is_some()
    }

    pub fn add_unconfirmed(&mut self, sighting: Sighting<Step>) {
        if !self.count(&sighting.deviation.id) {
            self.0.push(Found { sighting, is_confirmed: false, times: 1, aliases: Vec::new(), others: Vec::new() });
        }
    }

    /// Counts what did not come again with a like deviation that did. A fault that loses a write, for one, shows only
    /// while the old value is another.
    pub fn fold_unconfirmed(&mut self) {
        let unconfirmed: Vec<Found<Step>> = self.0.extract_if(.., |found| found.is_in_doubt()).collect();
        for doubted in unconfirmed {
            let kind = |found: &Found<Step>| (found.sighting.deviation.symptom, found.sighting.deviation.level);
            match self.0.iter_mut().find(|found| found.is_confirmed && kind(found) == kind(&doubted)) {
                Some(found) => found.others.push(message!(
                    "{id} ({times} time(s))",
                    id = doubted.sighting.deviation.id,
                    times = doubted.times
                )),
                None => self.0.push(doubted),
            }
        }
    }

    /// Adds a shrunk sighting, which was first seen under the id `alias`. `is_like` says whether two steps try the
    /// same thing, by which the causes of stops are told apart.
    pub fn add_confirmed(&mut self, mut sighting: Sighting<Step>, alias: &str, is_like: impl Fn(&Step, &Step) -> bool) {
        let is_stop = |sighting: &Sighting<Step>| sighting.deviation.symptom == Symptom::Stopped;
        let doubted = self.0.extract_if(.., |found| {
            !found.is_confirmed && [&sighting.deviation.id, alias].contains(&found.sighting.deviation.id.as_str())
        });
        let times = 1 + doubted.map(|found| found.times).sum::<u64>();
        let is_same = |found: &&mut Found<Step>| {
            if is_stop(&sighting) {
                is_stop(&found.sighting)
                    && found.sighting.steps.first().zip(sighting.steps.first()).is_some_and(|(a, b)| is_like(a, b))
            } else {
                found.sighting.deviation.id == sighting.deviation.id
            }
        };
        if let Some(found) = self.0.iter_mut().find(is_same) {
            found.times += times;
            found.aliases.push(alias.to_owned());
            return;
        }
        let other_stops = self.0.iter().filter(|found| is_stop(&found.sighting)).count();
        if is_stop(&sighting) && other_stops > 0 {
            sighting.deviation.id += &format!("-{}", other_stops + 1);
        }
        self.0.push(Found { sighting, is_confirmed: true, times, aliases: vec![alias.to_owned()], others: Vec::new() });
    }
}

impl<Step> Found<Step> {
    /// No line can be to blame for a program's own alarm, so one sighting of that is enough.
    fn is_in_doubt(&self) -> bool {
        !self.is_confirmed && self.sighting.deviation.symptom != Symptom::Alarm
    }

    pub fn conclude(self, blank: &CaseResult, talk: &Talk<'_>) -> CaseResult {
        let is_in_doubt = self.is_in_doubt();
        let Sighting { deviation, evidence, log, duration, has_stopped, .. } = self.sighting;
        let mut finding = deviation.finding;
        let mut result = CaseResult {
            id: deviation.id,
            title: deviation.title,
            clause: deviation.clause,
            level: deviation.level,
            stopped_device: has_stopped,
            log,
            duration_us: duration.as_micros(),
            notes: vec![message!("seen {times} time(s)", times = self.times)],
            ..blank.clone()
        };
        if !self.others.is_empty() {
            result.notes.push(message!(
                "also seen, but not again when sent again: {others}",
                others = Message::join(&self.others, ", ")
            ));
        }
        if !is_in_doubt {
            finding.settle(deviation.level.verdict_of_failure(), &mut result);
        } else {
            let doubt = "It did not come again when the same was sent again, so the line may be to blame";
            finding.reason = finding.reason.followed_by(". ", doubt);
            finding.settle(Verdict::Inconclusive, &mut result);
        }
        let is_timeout = matches!(deviation.symptom, Symptom::Unanswered | Symptom::Late);
        talk.file(evidence.record, is_timeout, &mut result);
        result
    }
}
