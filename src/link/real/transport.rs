//! What each kind of real link provides, and the clock that they share.

use std::collections::VecDeque;
use std::io;
use std::time::Instant;

use jiff::Timestamp;

use crate::link::os::Handle;
use crate::link::{LinkError, Sent};
use crate::time::{Interval, Nanos};
use crate::transcript::{Char, Event, Port};

/// The clock of a bench, and what its links have seen.
pub struct Record {
    zero: Instant,
    pub epoch: Timestamp,
    pub events: VecDeque<(Port, Event)>,
    ports: u32,
}

impl Record {
    pub fn new() -> Self {
        // Of a few readings of the two clocks, the one that was disturbed least.
        let reading = |_| (Instant::now(), Timestamp::now(), Instant::now());
        let best = (0..5).map(reading).min_by_key(|(before, _, after)| *after - *before);
        let (zero, epoch, _) = best.unwrap_or_else(|| reading(0));
        Self { zero, epoch, events: VecDeque::new(), ports: 0 }
    }

    pub fn now(&self) -> Nanos {
        self.zero.elapsed().into()
    }

    /// Makes a call, and tells between which instants it ran.
    pub fn timed<T>(&self, call: impl FnOnce() -> T) -> (T, Interval) {
        let before = self.now();
        (call(), Interval::new(before, self.now()))
    }

    pub fn new_port(&mut self) -> Port {
        self.ports = self.ports.wrapping_add(1);
        Port(self.ports)
    }
}

/// Whether an error of a call that must not block only means "not now".
pub fn is_not_now(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted | io::ErrorKind::TimedOut)
}

/// One link. No call but `dial` waits.
pub trait Transport {
    fn owns(&self, port: Port) -> bool;

    /// Reads what is there into the record, and goes on with any writing.
    fn look(&mut self, record: &mut Record) -> Result<(), LinkError>;

    /// Adds what can be waited on until there is something to read.
    fn handles(&self, into: &mut Vec<Handle>);

    fn write(&mut self, port: Port, chars: &[Char], record: &mut Record) -> Result<Sent, LinkError>;

    /// The line, if this is a serial one.
    fn serial(&mut self) -> Option<&mut super::serial::SerialLink> {
        None
    }

    fn dial(&mut self, _other_port: Option<u16>, _record: &mut Record) -> Result<Port, LinkError> {
        Err(LinkError("a serial link has no connections".into()))
    }

    fn close(&mut self, _port: Port) {}
}
