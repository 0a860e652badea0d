//! What a simulator is told, and what it can do.

use std::collections::BTreeMap;

use jiff::Timestamp;
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Faults;
use crate::device::{Arguments, FIRST_DIALLED, LinkInfo, Output, Prompting, Setting};
use crate::message::Message;
use crate::time::{Interval, Nanos};
use crate::transcript::{Burst, Line, Octet, Port};

/// A key of a device file, and what is wrong with its value.
pub type InvalidKey = (&'static str, Message);

/// A device's behaviour.
pub trait Simulator: Sized + 'static {
    /// What a suite's `simulator` key calls it.
    const NAME: &'static str;
    /// The device file, without its `format`. Every key has a default and an unknown one is refused. Suites see it,
    /// serialised, as `device`.
    type Device: Clone + DeserializeOwned + Serialize + JsonSchema;
    type Fault: Faults;
    /// What the device can be waiting for.
    type Timer: PartialEq;

    /// Refuses a device file whose keys are each well formed but make no sense: gives the key, and why.
    fn validate(_device: &Self::Device) -> Result<(), InvalidKey> {
        Ok(())
    }

    /// Whether a fault is among this device's, where several kinds share a list.
    fn can_have(_fault: Self::Fault) -> bool {
        true
    }

    /// Switches the device on. Its serial ports are reported as opened right after.
    fn start(device: Self::Device, fault: Option<Self::Fault>, io: &mut Io<Self::Timer>) -> Self;

    fn handle(&mut self, input: Input<Self::Timer>, io: &mut Io<Self::Timer>);

    /// What a master can change in it for good. `selftest` holds every case to leaving that as it was.
    fn stored(&self) -> crate::device::Stored {
        Default::default()
    }
}

/// Something that happens to a simulator.
///
/// Times are exact on the virtual line, where serial bytes come one at a time as each stop bit ends. On a real port
/// they are intervals and bytes come in batches, so a simulator refuses a frame only for what is certain.
#[derive(Debug)]
pub enum Input<T> {
    /// A serial port is ready, a connection was accepted or made, or a datagram came from a new peer.
    Opened {
        port: Port,
        link: String,
    },
    /// Bytes of a stream, or one whole datagram.
    Bytes {
        port: Port,
        octets: Vec<Octet>,
    },
    /// Spacing on a serial line, told when it ends. On a real port its length is unknown: `start` and `end` are wide.
    Break {
        port: Port,
        start: Interval,
        end: Interval,
    },
    /// The other end closed the connection or refused it.
    Closed {
        port: Port,
    },
    Timer(T),
    /// A step asks the device to do something.
    Action {
        name: String,
        arguments: Arguments,
    },
    /// The case is over, which ends its actions as it would end a rig's programs.
    ActionsEnded,
}

/// A simulator's hands.
pub struct Io<T> {
    pub(super) setting: Setting,
    pub(super) now: Nanos,
    pub(super) timers: Vec<(Nanos, T)>,
    pub(super) outputs: Vec<Output>,
    /// Each open port's link, and when its last burst ends.
    pub(super) ports: BTreeMap<Port, (usize, Nanos)>,
    pub(super) is_hung: bool,
    pub(super) breakdown: Option<Message>,
    dialled: u32,
}

impl<T: PartialEq> Io<T> {
    pub(super) fn new(setting: Setting) -> Self {
        Self {
            setting,
            now: Nanos::ZERO,
            timers: Vec::new(),
            outputs: Vec::new(),
            ports: BTreeMap::new(),
            is_hung: false,
            breakdown: None,
            dialled: 0,
        }
    }

    pub fn now(&self) -> Nanos {
        self.now
    }

    /// The time of day.
    pub fn clock(&self) -> Timestamp {
        self.setting.epoch.checked_add(self.now.to_duration()).unwrap_or(self.setting.epoch)
    }

    pub fn prompting(&self) -> Prompting {
        self.setting.prompting
    }

    fn index_of(&self, link: &str) -> usize {
        self.setting.links.iter().position(|info| info.name == link).unwrap_or(0)
    }

    /// The link of this name, or else the first.
    pub fn link(&self, name: &str) -> &LinkInfo {
        &self.setting.links[self.index_of(name)]
    }

    pub fn line(&self, port: Port) -> Line {
        self.setting.links[self.ports.get(&port).map_or(0, |(link, _)| *link)].line
    }

    /// Sends bytes now, and says when they will be out.
    pub fn send(&mut self, port: Port, bytes: &[u8]) -> Nanos {
        self.transmit(port, self.now, Burst::of(bytes))
    }

    /// Sends a burst from the instant `at`, and says when it will be out. On a closed port it is lost.
    pub fn transmit(&mut self, port: Port, at: Nanos, burst: Burst) -> Nanos {
        let length = burst.length(self.line(port));
        let Some((_, free)) = self.ports.get_mut(&port) else { return self.now };
        let at = at.max(self.now).max(*free);
        *free = at + length;
        self.outputs.push(Output::Transmit { port, at, burst });
        at + length
    }

    /// Dials a link on which the simulator [`LinkInfo::dials`]. `Opened` or `Closed` follows for the port.
    pub fn connect(&mut self, link: &str) -> Port {
        let (port, link) = (Port(FIRST_DIALLED + self.dialled), self.index_of(link));
        self.dialled = (self.dialled + 1) % FIRST_DIALLED;
        self.ports.insert(port, (link, self.now));
        self.outputs.push(Output::Connect { port, link, at: self.now });
        port
    }

    /// Closes a connection, after which nothing more is heard of it. A serial port stays open.
    pub fn close(&mut self, port: Port) {
        if self.line(port).medium.has_connections() && self.ports.remove(&port).is_some() {
            self.outputs.push(Output::Close { port, at: self.now });
        }
    }

    /// Sets a timer for an instant, in place of an equal one.
    pub fn wake_at(&mut self, at: Nanos, timer: T) {
        self.cancel(&timer);
        self.timers.push((at.max(self.now), timer));
    }

    pub fn wake_after(&mut self, delay: Nanos, timer: T) {
        self.wake_at(self.now + delay, timer);
    }

    pub fn cancel(&mut self, timer: &T) {
        self.timers.retain(|(_, set)| set != timer);
    }

    /// Hangs the device: it is told nothing more until it is switched off and on. What it has sent still goes out.
    pub fn hang(&mut self) {
        self.is_hung = true;
    }

    pub fn is_hung(&self) -> bool {
        self.is_hung
    }

    /// Ends the run, for a mistake that is not the device's.
    pub fn break_down(&mut self, why: impl Into<Message>) {
        self.breakdown.get_or_insert(why.into());
        self.hang();
    }

    pub fn cancel_all(&mut self) {
        self.timers.clear();
    }
}
