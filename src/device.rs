//! A device that has no clock of its own, as the line that drives it sees it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Mutex, OnceLock};

use indexmap::IndexSet;
use jiff::Timestamp;

use crate::message::Message;
use crate::time::Nanos;
use crate::transcript::{Burst, Event, Line, Port};

/// The arguments of an action step, by their names in the suite.
pub type Arguments = BTreeMap<String, String>;

/// What a simulator keeps, by where it is in words: all that a case must leave as it was.
pub type Stored = BTreeMap<String, serde_json::Value>;

/// The action that switches a device off and on.
pub const POWER_CYCLE: &str = "power-cycle";

/// The number of the first connection that a device makes. Ours count from 1.
pub const FIRST_DIALLED: u32 = 1 << 31;

/// How a device is told what we put on a serial line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hearing {
    /// Each character and break, when it is over.
    Events,
    /// As from a UART: each character in the middle of its first stop bit, and the two edges of a break.
    Characters,
    /// Every edge.
    Edges,
}

/// Characters of ours in order, each with the instant at which a device's UART has it.
pub type Ahead = std::collections::VecDeque<(Nanos, crate::transcript::Char)>;

/// What a program did that leaves its time unknown. That is the rig's fault, and says nothing of the device.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misbehaviour(pub Message);

/// A fault that a program has reported of itself: by a sanitizer, an assertion or a panic.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alarm {
    /// In the program's words.
    pub summary: String,
    /// `FILE:LINE` without folders, or else the innermost function. Alarms with one source have one cause.
    pub source: String,
    /// The innermost calls of its own code.
    pub frames: Vec<String>,
    /// Whether the program has ended with it.
    pub is_fatal: bool,
}

/// What an emulator has said that it knows, and that it does not.
#[derive(Debug, Default)]
pub struct Remarks {
    notes: Mutex<IndexSet<String>>,
    /// The doubt of its present output, and the greatest since we last sent something.
    present_doubt: AtomicI64,
    doubt: AtomicI64,
    /// The greatest with which a character has followed another in its last transmission.
    gap_doubt: AtomicI64,
    unsure: OnceLock<String>,
}

impl Remarks {
    const MOST_NOTES: usize = 32;

    pub fn note(&self, text: String) {
        if let Some(mut notes) = self.notes.lock().ok().filter(|notes| notes.len() < Self::MOST_NOTES) {
            notes.insert(text);
        }
    }

    pub fn notes(&self) -> Vec<String> {
        self.notes.lock().map(|notes| notes.iter().cloned().collect()).unwrap_or_default()
    }

    pub fn set_doubt(&self, doubt: Nanos) {
        self.present_doubt.store(doubt.0, Ordering::Relaxed);
        self.doubt.fetch_max(doubt.0, Ordering::Relaxed);
    }

    /// We send, so what it does next does not count from its earlier output.
    pub fn begin_exchange(&self) {
        self.doubt.store(self.present_doubt.load(Ordering::Relaxed), Ordering::Relaxed);
    }

    /// It puts something out: in the first character of a transmission, or in a later one.
    pub fn note_output(&self, is_first: bool) {
        if is_first {
            self.gap_doubt.store(0, Ordering::Relaxed);
        } else {
            self.gap_doubt.fetch_max(self.present_doubt.load(Ordering::Relaxed), Ordering::Relaxed);
        }
    }

    pub fn gap_doubt(&self) -> Nanos {
        Nanos(self.gap_doubt.load(Ordering::Relaxed))
    }

    /// How far a real device's times may be from the emulator's.
    pub fn doubt(&self) -> Nanos {
        Nanos(self.doubt.load(Ordering::Relaxed))
    }

    pub fn distrust(&self, why: String) {
        self.unsure.get_or_init(|| why);
    }

    /// Why none of its times can be trusted.
    pub fn unsure(&self) -> Option<&str> {
        self.unsure.get().map(String::as_str)
    }
}

/// A simulator or a program that is switched on.
pub trait Running {
    fn event(&mut self, now: Nanos, port: Port, event: Event);
    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments);
    fn end_actions(&mut self, now: Nanos);
    /// When its next timer is due.
    fn next_timer(&self) -> Option<Nanos>;
    /// Fires that timer.
    fn fire(&mut self, now: Nanos);
    /// What it has asked for since the last call.
    fn outputs(&mut self) -> Vec<Output>;
    /// Switches it off and on.
    fn restart(&mut self, _now: Nanos) {}

    /// Why a declared simulator cannot go on. That is a mistake of its file, and must not pass for a device's silence.
    fn breakdown(&self) -> Option<&Message> {
        None
    }

    fn stored(&self) -> Stored {
        Stored::new()
    }

    // The rest concerns a program in lock-step, which cannot say beforehand when it will next act.

    fn hearing(&self) -> Hearing {
        Hearing::Events
    }

    /// The line will go to marking or to spacing. These come in order, and none lies in the past.
    fn level(&mut self, _at: Nanos, _marking: bool) {}

    /// How many characters it can be told ahead.
    fn room_ahead(&self) -> usize {
        0
    }

    /// Lets its time pass until `until`, or until it has outputs. Says whether it has.
    /// Nothing can answer an edge within the time `unnoticed`, so it may go on for that long after its first.
    /// It takes from `ahead` the characters whose instants it reaches.
    fn run(&mut self, _until: Nanos, _unnoticed: Nanos, _ahead: &mut Ahead) -> Result<bool, Misbehaviour> {
        Ok(false)
    }

    /// What it has logged since the last call.
    fn take_log(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// The alarms in its log since the last call, in order.
    fn take_alarms(&mut self) -> Vec<Alarm> {
        Vec::new()
    }

    /// Lets it exit by itself, for good. Says how it ended, if that was not well.
    fn shut_down(&mut self) -> Option<Message> {
        None
    }

    /// How it ended, if it is no longer running.
    fn exit(&self) -> Option<&Message> {
        None
    }
}

/// What a simulator asks of its line.
#[derive(Debug)]
pub enum Output {
    /// Starts at `at`, or when the port's earlier bursts are out.
    Transmit {
        port: Port,
        at: Nanos,
        burst: Burst,
    },
    /// Drives a serial line from `at` on.
    Level {
        port: Port,
        at: Nanos,
        marking: bool,
    },
    /// Turns the driver of a serial line on or off.
    Enable {
        port: Port,
        at: Nanos,
        on: bool,
    },
    Connect {
        port: Port,
        link: usize,
        at: Nanos,
    },
    /// Closes at `at`, or when the port's earlier bursts are out.
    Close {
        port: Port,
        at: Nanos,
    },
}

/// Who makes a device do what it does not do in answer to a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prompting {
    /// Actions arrive as inputs.
    Actions,
    /// Nobody: the device polls, measures or reports by itself every so often, as one in the field does.
    Unattended,
}

/// A link as the simulator sees it.
#[derive(Clone, Debug)]
pub struct LinkInfo {
    pub name: String,
    pub line: Line,
    /// Whether the simulator makes the connections on it, and not the other end.
    pub dials: bool,
    /// `HOST:PORT` of the listening end; empty for a serial link.
    pub address: String,
}

/// Where a simulator runs.
#[derive(Clone, Debug)]
pub struct Setting {
    /// Never empty.
    pub links: Vec<LinkInfo>,
    pub prompting: Prompting,
    /// The time of day at instant zero.
    pub epoch: Timestamp,
}
