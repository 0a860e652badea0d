//! The line as a model uses it, and the evidence that a sequence leaves.

use std::sync::Arc;

use serde_json::{Value, json};

use super::subject::{Deviation, Judged, Symptom};
use crate::engine::{Flow, Record, Stop, Talk};
use crate::judge::Seen;
use crate::message::{Message, message};
use crate::time::{Nanos, Span};

/// How a sequence is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Manner {
    /// Whether each silence is awaited for the whole response timeout, or only for as long as the device may need.
    pub is_patient: bool,
    /// Whether its steps are written down for a replay.
    pub is_noted: bool,
}

impl Manner {
    pub const SEARCHING: Self = Self { is_patient: false, is_noted: false };
    /// The ways in which a deviation is looked for again, in order.
    pub const CONFIRMING: [Self; 2] =
        [Self { is_patient: true, is_noted: true }, Self { is_patient: false, is_noted: true }];
}

/// What a sequence put on the line, and the steps of a suite that do the same.
pub struct Evidence {
    pub record: Record,
    pub steps: Vec<Value>,
    /// The messages whose English stands in those steps.
    pub messages: Vec<Message>,
}

pub struct Trial<'a> {
    pub talk: Talk<'a>,
    pub manner: Manner,
    /// How many frames have been sent.
    pub exchanges: u64,
    /// Why the last frame could not be sent, if the device refused our connection.
    pub refusal: Option<Message>,
    /// The clause by which the device sends nothing but answers.
    unasked_clause: &'static str,
    steps: Vec<Value>,
    messages: Vec<Message>,
    closed: Option<Evidence>,
    /// Whether the last frame may yet be answered.
    is_open: bool,
}

/// A duration as a suite has it.
pub fn spelt(length: Nanos) -> String {
    Span::Fixed(length).to_string()
}

impl<'a> Trial<'a> {
    pub fn new(talk: Talk<'a>, unasked_clause: &'static str) -> Self {
        let manner = Manner::SEARCHING;
        Self {
            talk,
            manner,
            exchanges: 0,
            refusal: None,
            unasked_clause,
            steps: Vec::new(),
            messages: Vec::new(),
            closed: None,
            is_open: false,
        }
    }

    pub fn start(&mut self, manner: Manner) {
        self.take_evidence();
        self.manner = manner;
    }

    fn is_noting(&self) -> bool {
        self.manner.is_noted && self.closed.is_none()
    }

    /// Writes down a step of the replay.
    pub fn note(&mut self, step: impl FnOnce() -> Value) {
        if self.is_noting() {
            self.steps.push(step());
        }
    }

    /// Writes down a condition of the replay, with what it says if that does not hold.
    pub fn note_assertion(&mut self, assertion: impl FnOnce() -> (String, Message)) {
        if self.is_noting() {
            let (that, message) = assertion();
            self.steps.push(json!({"assert": {"that": that, "message": message}}));
            self.messages.push(message);
        }
    }

    /// Does something that the replay does by other steps.
    pub fn unnoted<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let noted = self.steps.len();
        let done = work(self);
        self.steps.truncate(noted);
        done
    }

    /// A condition on answers. `that` is how a suite says it, and `broken` what it means if it does not hold.
    pub fn require(
        &mut self,
        holds: bool,
        that: impl FnOnce() -> String,
        broken: impl FnOnce() -> Box<Deviation>,
    ) -> Judged {
        if holds {
            return Ok(());
        }
        let deviation = broken();
        self.note_assertion(|| (that(), message!("broken: {title}", title = deviation.title)));
        Err(deviation.into())
    }

    /// Ends the evidence here. What follows only serves to understand it.
    pub fn close_evidence(&mut self) {
        if self.closed.is_none() {
            self.closed = Some(self.take_evidence());
        }
    }

    /// The evidence since the sequence started, or until it was closed.
    pub fn take_evidence(&mut self) -> Evidence {
        let rest = Evidence {
            record: self.talk.take_record(),
            steps: std::mem::take(&mut self.steps),
            messages: std::mem::take(&mut self.messages),
        };
        self.closed.take().unwrap_or(rest)
    }

    /// Waits for so much silence, in which the device must have sent nothing that was not asked for.
    pub fn rest(&mut self, length: Nanos) -> Judged {
        self.talk.await_quiet(length)?;
        let Some(seen) = self.talk.clear()? else { return Ok(()) };
        let deviation = Deviation::new(Symptom::Unasked, "sends-unasked", "Sends nothing unasked", self.unasked_clause);
        Err(deviation
            .because(message!("the device sent {frame}, which was not asked for", frame = seen.shown()))
            .into())
    }

    /// Sends a frame when the line is free.
    pub fn send(&mut self, bytes: &[u8], bad_parity: Option<usize>) -> Judged<Arc<Seen>> {
        self.rest(self.talk.plan().defaults.turnaround)?;
        self.exchanges += 1;
        self.is_open = true;
        match self.talk.send(bytes, bad_parity) {
            Err(Stop::Gone(why)) => {
                let title = "Takes a new connection after one that was closed";
                self.refusal = Some(why.clone());
                Err(Deviation::new(Symptom::Unanswered, "refuses-connection", title, "").because(why).into())
            }
            sent => {
                self.refusal = None;
                Ok(sent?)
            }
        }
    }

    /// The next frame that is wanted, if one begins within `patience`.
    pub fn listen(&mut self, patience: Nanos, wants: impl Fn(&Seen) -> bool) -> Flow<Option<Arc<Seen>>> {
        let heard = self.talk.listen(patience, wants)?;
        self.is_open &= heard.is_none();
        Ok(heard)
    }

    /// Lets time pass, as the replay will too.
    pub fn pause(&mut self, length: Nanos) -> Flow {
        self.note(|| json!({"wait": spelt(length)}));
        self.talk.wait(length)
    }

    /// Brings the line to rest after something went wrong, so that no late answer is taken for the next one's.
    pub fn settle(&mut self) -> Flow {
        let defaults = self.talk.plan().defaults;
        if std::mem::take(&mut self.is_open) && self.talk.is_connected() {
            self.talk.wait(defaults.timeout)?;
        }
        self.talk.await_quiet(defaults.quiet + self.talk.channel().notice())?;
        self.talk.clear().map(drop)
    }
}
