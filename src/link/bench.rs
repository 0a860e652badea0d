//! What the engine asks of a bench, real or simulated.

use jiff::Timestamp;

use crate::device::{Alarm, Arguments, Stored};
use crate::message::{Argument, Message};
use crate::rig::{Action, Endpoint};
use crate::time::{Interval, Nanos};
use crate::transcript::{Char, Event, Port};

/// The rig broke. It says what to do about it, and nothing of the device.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LinkError(pub Message);

impl Argument for LinkError {
    fn to_message(&self) -> Message {
        self.0.clone()
    }
}

impl From<LinkError> for Message {
    fn from(error: LinkError) -> Self {
        error.0
    }
}

/// When one of our transmissions was on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sent {
    pub start: Interval,
    pub end: Interval,
    /// Known better than from its two ends, which often move together.
    pub length: Interval,
}

impl Sent {
    pub fn lasting(start: Interval, length: Nanos) -> Self {
        Self { start, end: start + length, length: Interval::exact(length) }
    }
}

/// The links of a rig on one clock. Whatever arrives while a call waits is stamped, and kept for [`Bench::poll`].
pub trait Bench {
    /// As they turned out when opened, with the ports that the system chose.
    fn endpoints(&self) -> &[Endpoint];

    /// The time of day at instant zero.
    fn epoch(&self) -> Timestamp;

    fn now(&self) -> Nanos;

    /// How many signals have come.
    fn signals(&self) -> usize {
        super::interrupt::count()
    }

    /// The next event. `None` means that the links were seen empty at `until` or later, or that a signal came.
    fn poll(&mut self, until: Nanos) -> Result<Option<(Port, Event)>, LinkError>;

    /// Sends characters without a gap, not before `at`. On a connection that is gone they are lost.
    fn transmit(&mut self, port: Port, at: Nanos, chars: &[Char]) -> Result<Sent, LinkError>;

    /// Sends one frame with pauses in it. Each of `rest` is a pause, and the characters after it.
    fn transmit_in_parts(
        &mut self,
        port: Port,
        at: Nanos,
        first: &[Char],
        rest: &[(Nanos, &[Char])],
    ) -> Result<Vec<Sent>, LinkError> {
        let mut parts = vec![self.transmit(port, at, first)?];
        for (place, (pause, chars)) in rest.iter().enumerate() {
            parts.push(self.transmit(port, parts[place].end.latest + *pause, chars)?);
        }
        Ok(parts)
    }

    /// Has a pod send this `wait` after the end of the device's next frame, if that has ended by `until`.
    /// `None` if nothing was sent, as on any other bench.
    fn transmit_after_frame(
        &mut self,
        _chars: &[Char],
        _wait: Nanos,
        _until: Nanos,
    ) -> Result<Option<Sent>, LinkError> {
        Ok(None)
    }

    /// Holds the line spacing for at least `length`, from `at` or later.
    fn send_break(&mut self, port: Port, at: Nanos, length: Nanos) -> Result<Sent, LinkError>;

    /// Connects, to another port of the link's host if one is given. `Opened` follows.
    fn dial(&mut self, link: usize, other_port: Option<u16>) -> Result<Port, LinkError>;

    /// Closes a connection, of which nothing more is then heard.
    fn close(&mut self, port: Port);

    /// Closes a connection that has just been made, as if nobody had listened.
    fn refuse(&mut self, port: Port) {
        self.close(port);
    }

    /// Starts one of the rig's actions, or tells the simulator of it.
    fn act(&mut self, name: &str, arguments: Arguments) -> Result<(), LinkError>;

    /// Whether the last action is still going on.
    fn is_acting(&mut self) -> bool;

    /// Whether the program of the last action has ended, and not well.
    fn has_action_failed(&mut self) -> bool {
        false
    }

    /// Ends all actions, and gives remarks on those that went badly.
    fn end_actions(&mut self) -> Vec<Message>;

    /// Has a device that has stopped switched off and on, by this action or else by the bench's own means.
    /// Returns when that is done, with the links usable again.
    fn restart_device(&mut self, action: Option<&Action>) -> Result<(), LinkError>;

    /// What a simulator keeps.
    fn stored(&self) -> Stored {
        Stored::new()
    }

    /// What a program has logged since the last call.
    fn take_log(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// The alarms that a lock-step program has raised since the last call.
    fn take_alarms(&mut self) -> Vec<Alarm> {
        Vec::new()
    }

    /// Lets a lock-step program exit by itself, for good. Says how it ended, if that was not well.
    fn shut_down(&mut self) -> Option<Message> {
        None
    }

    /// How a program ended, if it is no longer running.
    fn exit(&self) -> Option<Message> {
        None
    }
}
