//! Why something did not pass, and the line of the suite that says so.

use crate::results::{CaseResult, Difference, Location, Verdict};
use crate::yaml::{FileError, Place};

#[derive(Clone, Debug, Default)]
pub struct Finding {
    pub reason: String,
    pub place: Option<Place>,
    pub difference: Option<Box<Difference>>,
}

impl Finding {
    pub fn new(reason: impl Into<String>, place: Option<&Place>) -> Self {
        Self { reason: reason.into(), place: place.cloned(), difference: None }
    }

    /// Says what came in the place of what.
    pub fn showing(self, expected: impl Into<String>, received: impl Into<String>) -> Self {
        let difference = Difference { expected: expected.into(), received: received.into(), ..Difference::default() };
        Self { difference: Some(Box::new(difference)), ..self }
    }

    /// Gives it a place, unless it has a more exact one.
    pub fn at(mut self, place: Option<&Place>) -> Self {
        self.place = self.place.or_else(|| place.cloned());
        self
    }

    /// Makes it the verdict of a result.
    pub fn settle(self, verdict: Verdict, result: &mut CaseResult) {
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
        Self { place: error.place.take(), reason: format!("the suite cannot go on: {error}"), difference: None }
    }
}
