//! How a command that `ui` has started reports to it and is steered: lines of JSON on its standard streams.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::engine::Progress;
use crate::engine::monitor::{Activity, Monitor};
use crate::link::interrupt;
use crate::link::operator::{self, Notice};
use crate::message::Message;
use crate::results::{ExitStatus, Traffic};

/// Begins an event's line, as in RFC 7464. What a command prints for people never holds it.
const MARK: u8 = 0x1E;
/// Traffic is passed on at this period, and no more of it each time than this, which is more than anyone can read.
const TRAFFIC_PERIOD: Duration = Duration::from_millis(200);
const MOST_TRAFFIC: usize = 40;

static MONITOR: OnceLock<Mutex<Monitor>> = OnceLock::new();
static CARRIES_REMARKS: AtomicBool = AtomicBool::new(false);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event<P = Progress> {
    /// How many cases and rules will be told.
    Planned(usize),
    Progress(P),
    Traffic {
        latest: Vec<Traffic>,
        /// Of the whole run, with what was not passed on.
        count: u64,
    },
    Activity(Activity),
    Operator(Notice),
}

impl Event {
    /// None for a line that is meant for people.
    pub fn read(line: &[u8]) -> Option<Self> {
        serde_json::from_slice(line.strip_prefix(&[MARK])?).ok()
    }
}

/// What a command says on standard error. It travels whole, so that the page can show it in either language.
#[derive(Serialize, Deserialize)]
pub struct Remark {
    #[serde(with = "crate::message::structure")]
    pub message: Message,
    pub is_error: bool,
}

impl Remark {
    /// A line without the mark is none of a command's own remarks: a panic, say.
    pub fn read(line: &[u8]) -> Self {
        let marked = line.strip_prefix(&[MARK]).and_then(|json| serde_json::from_slice(json).ok());
        marked.unwrap_or_else(|| Self {
            message: Message::text(String::from_utf8_lossy(line).trim_end()),
            is_error: true,
        })
    }

    pub fn send(&self) {
        write_marked(&mut io::stderr(), self);
    }
}

/// Has remarks and errors sent as [`Remark`]s for the rest of the process.
pub fn carry_remarks() {
    CARRIES_REMARKS.store(true, Ordering::Relaxed);
}

pub fn carries_remarks() -> bool {
    CARRIES_REMARKS.load(Ordering::Relaxed)
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Instruction {
    /// The operator has done what the prompt of this number asks.
    Confirm(u64),
    /// As one Ctrl-C.
    Stop,
    /// As a second.
    Abort,
}

/// How a command is to be stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopping {
    /// It has a bench to leave in order, and heeds an interrupt.
    InOrder,
    AtOnce,
}

/// Relays for the rest of the process. The end of standard input, when `ui` has gone, stops the command.
pub fn attach(stopping: Stopping) {
    let _ = MONITOR.set(Mutex::new(Monitor::install()));
    operator::attend_remotely(|notice| tell(&Event::Operator(notice)));
    thread::spawn(move || {
        let lines = io::stdin().lines().map_while(Result::ok);
        for instruction in lines.filter_map(|line| serde_json::from_str(&line).ok()) {
            obey(instruction, stopping);
        }
        operator::leave();
        obey(Instruction::Stop, stopping);
    });
    thread::spawn(|| {
        loop {
            thread::sleep(TRAFFIC_PERIOD);
            pass_on_traffic();
        }
    });
}

fn obey(instruction: Instruction, stopping: Stopping) {
    match instruction {
        Instruction::Confirm(number) => operator::confirm(number),
        _ if stopping == Stopping::AtOnce => std::process::exit(ExitStatus::RigBroke as i32),
        Instruction::Stop => interrupt::request(1),
        Instruction::Abort => interrupt::request(2),
    }
}

pub fn is_attached() -> bool {
    MONITOR.get().is_some()
}

/// Does nothing unless the process is attached.
pub(super) fn tell(event: &Event<&Progress>) {
    if is_attached() {
        write_marked(&mut io::stdout(), event);
    }
}

fn write_marked(out: &mut dyn Write, value: &impl Serialize) {
    let mut line = vec![MARK];
    if serde_json::to_writer(&mut line, value).is_ok() {
        line.push(b'\n');
        // A reader that has gone is no reason to cut `finally` short.
        let _ = out.write_all(&line);
    }
}

pub(super) fn pass_on_traffic() {
    let Some(Ok(monitor)) = MONITOR.get().map(Mutex::lock) else { return };
    monitor.activities.latest().into_iter().for_each(|activity| tell(&Event::Activity(activity)));
    let latest = monitor.latest(MOST_TRAFFIC);
    if !latest.is_empty() {
        tell(&Event::Traffic { latest, count: monitor.count() });
    }
}
