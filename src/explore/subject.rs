//! What exploring needs to know of a kind of device, and what it can find.

use std::hash::Hash;

use serde_json::Value;

use super::dice::Dice;
use super::trial::Trial;
use crate::engine::{Flow, Stop};
use crate::judge::Finding;
use crate::message::Message;
use crate::results::Level;

/// A model of what a standard allows a device, with the means to try it.
///
/// Any sequence of its steps must be fit to send, whatever was drawn: shrinking leaves out steps and changes them.
pub trait Subject {
    type Step: Clone + PartialEq;
    /// Steps that try the same thing are of one kind.
    type Kind: Eq + Hash;

    /// The number of exchanges unless another is asked for.
    const USUAL_COUNT: u64;
    /// The clause by which the device sends nothing that is not asked for.
    const UNASKED_CLAUSE: &'static str;

    /// Brings the device to where every sequence starts, and says whether it answers.
    fn recover(&mut self, trial: &mut Trial<'_>) -> Flow<bool>;

    /// Learns what only the device can tell, and keeps what will have to be put back.
    fn begin(&mut self, trial: &mut Trial<'_>) -> Flow;

    /// A sequence that ends with something that the device must answer.
    fn draw(&mut self, dice: &mut Dice) -> Vec<Self::Step>;

    fn kind(&self, step: &Self::Step) -> Self::Kind;

    /// Steps that are plainer than this one, the plainest first.
    fn plainer(&self, step: &Self::Step) -> Vec<Self::Step>;

    /// Plainer sequences in which several steps change at once.
    fn plainer_together(&self, _steps: &[Self::Step]) -> Vec<Vec<Self::Step>> {
        Vec::new()
    }

    /// Forgets what earlier sequences have shown, so that a sequence is judged by itself, as its replay will be.
    fn forget(&mut self);

    /// Sends a step, and holds what comes of it to the standard.
    fn perform(&mut self, step: &Self::Step, trial: &mut Trial<'_>) -> Judged;

    /// Puts back what these steps may change, so that they meet the device as their replay will.
    fn reset(&mut self, _steps: &[Self::Step], _trial: &mut Trial<'_>) -> Flow {
        Ok(())
    }

    /// What a case needs around these steps.
    fn surround(&self, steps: &[Self::Step]) -> Surround;

    /// Puts back what it can do better than the suite's fragments, and releases what it has then read back.
    fn put_back(&mut self, _trial: &mut Trial<'_>) -> Flow {
        Ok(())
    }

    /// What was left out or found out on the way.
    fn notes(&self) -> Vec<Message> {
        Vec::new()
    }
}

/// The parts of a case besides the steps that were tried.
#[derive(Default)]
pub struct Surround {
    pub writes: bool,
    pub before: Vec<Value>,
    /// The messages whose English stands in those steps.
    pub messages: Vec<Message>,
}

/// What went wrong, in the broadest terms. Shrinking may change a deviation's id, but not this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symptom {
    Unanswered,
    /// It answered where it had to be silent.
    Answered,
    Unasked,
    Damaged,
    Late,
    WrongAnswer,
    WrongState,
    Stopped,
    /// A lock-step program has reported a fault of its own.
    Alarm,
}

/// Something that the standard does not allow.
#[derive(Debug)]
pub struct Deviation {
    pub symptom: Symptom,
    /// Like ones have the same id.
    pub id: String,
    /// The behaviour that is wanted.
    pub title: Message,
    /// Clauses joined by `; `.
    pub clause: String,
    pub level: Level,
    pub finding: Finding,
}

impl Deviation {
    pub fn new(symptom: Symptom, id: impl Into<String>, title: impl Into<Message>, clause: impl Into<String>) -> Self {
        let finding = Finding::default();
        Self { symptom, id: id.into(), title: title.into(), clause: clause.into(), level: Level::Must, finding }
    }

    /// Whether it may be the same fault, met with fewer steps.
    pub fn is_like(&self, other: &Self) -> bool {
        match self.symptom {
            Symptom::Alarm => self.id == other.id,
            symptom => (symptom, self.level) == (other.symptom, other.level),
        }
    }

    pub fn at_level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    pub fn because(self, reason: impl Into<Message>) -> Box<Self> {
        Box::new(Self { finding: Finding::new(reason, None), ..self })
    }
}

/// Why a sequence ends early.
#[derive(Debug)]
pub enum Halt {
    Deviated(Box<Deviation>),
    /// What looked like a deviation is none, and finding that out has left the sequence behind.
    Excused,
    Stopped(Stop),
}

pub type Judged<T = ()> = Result<T, Halt>;

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Box<Deviation>> for Halt {
    fn from(deviation: Box<Deviation>) -> Self {
        Self::Deviated(deviation)
    }
}

/// For an exchange that is only a means: what it gave, or nothing if the device deviated.
pub fn unjudged<T>(judged: Judged<T>) -> Flow<Option<T>> {
    match judged {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Deviated(_) | Halt::Excused) => Ok(None),
        Err(Halt::Stopped(stop)) => Err(stop),
    }
}
