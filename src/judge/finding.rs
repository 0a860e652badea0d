//! Why something did not pass, and the line of the suite that says so.

use super::Symptom;
use crate::message::{Message, message};
use crate::results::{CaseResult, CauseId, Difference, Failure, Location, Verdict};
use crate::suite::Assertion;
use crate::template::Scope;
use crate::yaml::{FileError, Place};

#[derive(Clone, Debug, Default)]
pub struct Finding {
    pub reason: Message,
    pub place: Option<Place>,
    pub difference: Option<Box<Difference>>,
    pub diagnosis: Box<Diagnosis>,
}

/// What says which cause a failure has.
#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    pub symptom: Symptom,
    /// The innermost fragment in which it was found.
    pub fragment: Option<String>,
    /// The name that the suite gives the cause.
    pub cause: Option<String>,
    /// How many events had been on the line in the case when it was found.
    pub events_before: Option<u64>,
    /// Whether the case is about something else, and was only kept from being judged.
    pub is_incidental: bool,
}

impl Diagnosis {
    /// The ids of its cause and of its symptom, for a case.
    pub fn ids(&self, case: &CaseResult) -> (CauseId, String) {
        let symptom = self.symptom.name(&case.id, case.clauses().next(), self.fragment.as_deref());
        let named = self.cause.as_deref().and_then(|name| self.symptom.cause_named(name));
        (CauseId::new(&case.suite, named.as_deref().unwrap_or(&symptom)), symptom)
    }
}

impl Finding {
    pub fn new(reason: impl Into<Message>, place: Option<&Place>) -> Self {
        Self { reason: reason.into(), place: place.cloned(), ..Self::default() }
    }

    /// The failure of an assertion, if it does not hold.
    pub fn of_assertion(assertion: &Assertion, scope: &Scope) -> Result<Option<Self>, FileError> {
        let Some(why) = assertion.objection(scope)? else { return Ok(None) };
        let symptom = Symptom::of_check(assertion.that.source(), assertion.message.as_ref());
        Ok(Some(Self::new(why, assertion.that.place()).of(symptom)))
    }

    pub fn of(mut self, symptom: Symptom) -> Self {
        self.diagnosis.symptom = symptom;
        self
    }

    /// Gives its cause a name, unless a step further in has.
    pub fn named(mut self, cause: Option<String>) -> Self {
        self.diagnosis.cause = self.diagnosis.cause.or(cause);
        self
    }

    /// Adds it to a result that has its verdict by another failure.
    pub fn add_to(self, result: &mut CaseResult) {
        let (cause, symptom) = self.diagnosis.ids(result);
        if result.failures().all(|known| known.cause != cause || known.symptom != symptom) {
            result.further_failures.push(Failure { cause, symptom, reason: self.reason });
        }
    }

    /// Says what came in the place of what.
    pub fn showing(self, expected: impl Into<Message>, received: impl Into<Message>) -> Self {
        let difference = Difference { expected: expected.into(), received: received.into(), ..Difference::default() };
        Self { difference: Some(Box::new(difference)), ..self }
    }

    /// Gives it a place, unless it has a more exact one.
    pub fn at(mut self, place: Option<&Place>) -> Self {
        self.place = self.place.or_else(|| place.cloned());
        self
    }

    /// Makes it the verdict of a result, whose measurements are there already.
    pub fn settle(mut self, mut verdict: Verdict, result: &mut CaseResult) {
        result.cause = None;
        result.symptom = None;
        result.missed_by_us = None;
        if verdict.is_breach() || self.diagnosis.symptom == Symptom::Stop {
            let (cause, symptom) = self.diagnosis.ids(result);
            result.cause = Some(cause);
            result.symptom = Some(symptom);
            result.missed_by_us = result.worst_miss().filter(|_| self.diagnosis.symptom.is_of_time());
        } else {
            result.further_failures.clear();
        }
        if verdict.is_breach() && self.diagnosis.is_incidental {
            verdict = Verdict::Inconclusive;
            self.reason = message!("not judged: {why}", why = self.reason);
        }
        (result.verdict, result.reason, result.difference) =
            (verdict, self.reason, self.difference.map(|boxed| *boxed));
        result.location = self.place.map(|place| Location {
            file: place.source.name.clone(),
            line: place.line(),
            column: place.column(),
            text: place.line_text().chars().take(400).collect(),
        });
    }
}

impl From<FileError> for Finding {
    fn from(mut error: FileError) -> Self {
        Self {
            place: error.place.take(),
            reason: message!("the suite cannot go on: {error}", error),
            ..Self::default()
        }
    }
}
