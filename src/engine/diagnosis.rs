//! Tracing a script's failure to its cause, and telling whether the case is about that.

use super::script::Script;
use super::stop::{Flow, Stop, unless};
use crate::interpreter::Interpreter;
use crate::judge::{Finding, Symptom};
use crate::suite::{Case, Step, Steps};
use crate::template::Value;
use crate::yaml::At;

/// The most failures of further rows that a case keeps.
const MOST_FURTHER: usize = 100;

impl Stop {
    pub fn map_failure(self, change: impl FnOnce(Finding) -> Finding) -> Self {
        match self {
            Self::Fail(finding) => Self::Fail(change(finding)),
            other => other,
        }
    }
}

impl<'a> Script<'_, 'a> {
    /// Marks a failure in a part that a case only goes through, unless the case is about that part.
    pub fn in_passing(&self, part: &str, mut finding: Finding) -> Finding {
        finding.diagnosis.is_incidental |= !self.about.iter().any(|topic| topic == part);
        finding
    }

    pub fn leaving_fragment(&self, name: &str, mut finding: Finding) -> Finding {
        finding.diagnosis.fragment.get_or_insert_with(|| name.to_owned());
        let is_preparation =
            self.plan.setup.merged.files().flat_map(|file| &file.preparation).any(|own| own.value == name);
        if is_preparation { self.in_passing(name, finding) } else { finding }
    }

    pub fn with_the_cause_of(&self, step: &At<Step>, stop: Stop) -> Stop {
        match (stop.at(step.place.as_ref()), step.cause.get(&self.scope)) {
            (Stop::Fail(finding), Ok(cause)) => Stop::Fail(finding.named(cause)),
            (Stop::Fail(_), Err(error)) => error.into(),
            (stop, _) => stop,
        }
    }

    /// Blames the device's last frame if that was damaged. It must be called before the device is heard again.
    pub fn traced(&self, mut finding: Finding) -> Finding {
        finding.diagnosis.events_before.get_or_insert(self.wire.log.count());
        let damage = self.wire.last_received.as_deref().and_then(Symptom::of_damage);
        if let Some(damage) = damage.filter(|_| finding.diagnosis.symptom.may_follow_from_damage()) {
            finding.diagnosis.symptom = damage;
        }
        match finding.diagnosis.symptom.clone() {
            Symptom::Problem(code)
                if Case::OF_THE_LINE.contains(&&*code) && self.wire.auditor.fails_frames_with(&code) =>
            {
                self.in_passing(&code, finding)
            }
            _ => finding,
        }
    }

    /// Runs steps for each row, whatever the others did. The first that failed gives the verdict.
    pub fn try_every_row(&mut self, rows: Vec<Value>, name: &str, steps: &'a Steps) -> Flow {
        let mut first = None;
        for (index, row) in rows.into_iter().enumerate() {
            let heard = self.wire.heard;
            let finding = match self.run_row(index, row, name, steps) {
                Ok(()) => continue,
                Err(Stop::Fail(finding)) => self.traced(finding),
                Err(stop) if first.is_none() => return Err(stop),
                // The failure that was seen stands, and whatever ends the suite shows again after the case.
                Err(_) => break,
            };
            let is_silent_again = first.is_some() && self.wire.heard == heard;
            let is_blocked = finding.diagnosis.is_incidental;
            match first {
                None => first = Some(finding),
                Some(_) if is_blocked || self.further_failures.len() >= MOST_FURTHER => {}
                Some(_) => self.further_failures.push(finding),
            }
            if is_blocked || is_silent_again || self.let_late_answers_pass().is_err() {
                break;
            }
            self.wire.last_received = None;
        }
        if first.is_some() {
            // It has been traced, and a later row's frame has no part in it.
            self.wire.last_received = None;
        }
        unless(first)
    }
}
