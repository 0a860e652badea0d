//! The alarms of a lock-step program, and which of them a sequence is held to.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::subject::{Deviation, Symptom};
use crate::device::Alarm;
use crate::engine::{AlarmCase, Talk};

#[derive(Default)]
pub struct Alarms {
    /// Every one, by the id of its finding.
    raised: IndexMap<String, Alarm>,
    /// The ids of those that have a finding, or that came before any sequence.
    known: HashSet<String>,
    /// The id of the one that is being confirmed or shrunk.
    pub sought: Option<String>,
    /// Whether the program has raised any since it was started. UBSan reports each place only once.
    pub has_raised_any: bool,
}

impl Alarms {
    /// Takes those since the last call. Gives the one that is sought, or else one that the program has ended with, or
    /// else a new one. One that is known and that it outlives must not hide what else a sequence shows.
    pub fn take(&mut self, talk: &mut Talk<'_>) -> Option<Box<Deviation>> {
        let mut taken = Vec::new();
        for alarm in talk.take_alarms() {
            let case = AlarmCase::of(&alarm);
            self.has_raised_any = true;
            self.raised.entry(case.id.clone()).or_insert_with(|| alarm.clone());
            taken.push((case, alarm.is_fatal));
        }
        let sought = taken.iter().position(|(case, _)| self.sought.as_ref() == Some(&case.id));
        let fatal = taken.iter().position(|(_, is_fatal)| *is_fatal);
        let new = taken.iter().position(|(case, _)| !self.known.contains(&case.id));
        let (AlarmCase { id, title, finding }, _) = taken.swap_remove(sought.or(fatal).or(new)?);
        Some(Box::new(Deviation { finding, ..Deviation::new(Symptom::Alarm, id, title, "") }))
    }

    pub fn count(&self) -> usize {
        self.raised.len()
    }

    /// Whether any after the first `count` is yet to be looked into.
    pub fn has_news_since(&self, count: usize) -> bool {
        self.raised.keys().skip(count).any(|id| !self.known.contains(id))
    }

    /// No sequence is to be blamed for those until now.
    pub fn take_as_usual(&mut self, talk: &mut Talk<'_>) {
        self.take(talk);
        self.known.extend(self.raised.keys().cloned());
    }

    /// From now on looks for this deviation again, if it is an alarm.
    pub fn seek(&mut self, deviation: &Deviation) {
        self.sought = Some(deviation.id.clone()).filter(|_| deviation.symptom == Symptom::Alarm);
        self.known.extend(self.sought.clone());
    }

    /// Those whose ids no finding has.
    pub fn left(&self, has_a_finding: impl Fn(&str) -> bool) -> Vec<Alarm> {
        self.raised.iter().filter(|(id, _)| !has_a_finding(id)).map(|(_, alarm)| alarm.clone()).collect()
    }
}
