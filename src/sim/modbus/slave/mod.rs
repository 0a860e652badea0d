//! A Modbus slave. `admit` says which frames it takes for requests, `application` what it answers, and `transmit` how.

mod admit;
mod application;
mod described;
mod device;
mod diagnostics;
mod fault;
mod memory;
mod records;
mod tables;
mod transmit;

use std::collections::BTreeMap;
use std::marker::PhantomData;

pub use described::Described;
pub use device::{ByteAnswer, Device, T15Measures};
pub use fault::Fault;

use self::application::Application;
use super::receiver::{self, Heard, Receiver};
use super::variant::{Kind, Variant};
use crate::device::Stored;
use crate::protocol::Side;
use crate::protocol::modbus::Framing;
use crate::protocol::modbus::rtu::Silences;
use crate::sim::{Input, InvalidKey, Io, Simulator};
use crate::time::Nanos;
use crate::transcript::{Line, Octet, Port};

/// The silence on a port has ended an RTU frame.
#[derive(Debug, PartialEq)]
pub struct Timer(Port);

pub struct Slave {
    framing: Framing,
    application: Application,
    receivers: BTreeMap<Port, Receiver>,
    /// When the last byte ended.
    heard_at: Nanos,
    /// The last frame was a request to another slave.
    other_asked: bool,
    /// A fault makes it lose the next frame.
    upset: bool,
    /// A fault keeps it from listening before this instant.
    deaf_until: Nanos,
}

impl Slave {
    pub fn new(framing: Framing, device: Device, fault: Option<Fault>) -> Self {
        let application = Application::new(device, fault);
        let (receivers, heard_at, deaf_until) = Default::default();
        Self { framing, application, receivers, heard_at, other_asked: false, upset: false, deaf_until }
    }

    fn has(&self, fault: Fault) -> bool {
        self.application.has(fault)
    }

    fn times_arrivals(&self) -> bool {
        self.framing == Framing::Rtu && self.application.device.t15_measures == T15Measures::Arrivals
    }

    fn silences(&self, line: Line) -> Silences {
        let right = receiver::silences(self.framing, line);
        match (self.application.fault, line.character) {
            (Some(Fault::IgnoresFixedTimes), Some(character)) => Silences::counted(character),
            (Some(Fault::AcceptsHole), _) => Silences { inside: Nanos::NEVER, ..right },
            (Some(Fault::AcceptsShortHole), _) => Silences { inside: right.inside * 8 / 5, ..right },
            (Some(Fault::IntolerantOfGaps), _) => Silences { inside: right.inside / 3, ..right },
            (Some(Fault::IntolerantOfAnyGap), _) => Silences { inside: right.inside / 15, ..right },
            (_, Some(character)) if self.times_arrivals() => {
                Silences { inside: right.inside - character.time(), ..right }
            }
            _ => right,
        }
    }

    pub fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, .. } => {
                let (dialect, silences) = (self.application.device.dialect, self.silences(io.line(port)));
                self.receivers.insert(port, Receiver::new(self.framing, dialect, Side::Client, silences));
            }
            Input::Closed { port } => {
                let unfinished = self.receivers.remove(&port).and_then(|mut receiver| receiver.flush());
                self.upset |= unfinished.is_some() && self.has(Fault::UpsetByDisconnect);
            }
            Input::Bytes { port, octets } if io.now() >= self.deaf_until => self.receive(port, &octets, io),
            Input::Timer(Timer(port)) => {
                let eager = matches!(
                    self.application.fault,
                    Some(
                        Fault::AcceptsBadChecksum
                            | Fault::BareException
                            | Fault::AcceptsOverlong
                            | Fault::ChecksLowHalfOfChecksum
                            | Fault::ChecksHighHalfOfChecksum
                            | Fault::AcceptsUnfinishedFrame
                    )
                );
                let Some(receiver) = self.receivers.get_mut(&port) else { return };
                let mut heard = receiver.silence();
                heard.extend(eager.then(|| receiver.flush()).flatten());
                heard.iter().for_each(|heard| self.consider(port, heard, io));
            }
            _ => {}
        }
    }

    fn receive(&mut self, port: Port, octets: &[Octet], io: &mut Io<Timer>) {
        let oldest = self.receivers.keys().next() == Some(&port);
        let (fault, Some(receiver)) = (self.application.fault, self.receivers.get_mut(&port)) else { return };
        let heard = match fault {
            Some(Fault::OneConnection) if !oldest => return,
            Some(Fault::NoReassembly) => {
                vec![Heard { bytes: octets.iter().map(|octet| octet.value).collect(), flawed: false, fragment: false }]
            }
            Some(Fault::IgnoresParityOfFirstCharacter) if receiver.pending().is_empty() => {
                let mut octets = octets.to_vec();
                if let Some(first) = octets.first_mut() {
                    first.flaw = None;
                }
                receiver.push(&octets)
            }
            _ => receiver.push(octets),
        };
        if let Some(end) = receiver.ends_at() {
            // To answer before t3.5 it must take a request for complete sooner than that.
            let hasty = matches!(fault, Some(Fault::AnswersEarly | Fault::AnswersJustEarly | Fault::FixedT35JustShort));
            io.wake_at(if hasty { io.now() } else { end }, Timer(port));
        }
        if let Some(last) = octets.last() {
            self.heard_at = last.end.latest;
        }
        heard.iter().for_each(|heard| self.consider(port, heard, io));
    }
}

/// The slave as the registry knows it.
pub struct SlaveOf<V>(Slave, PhantomData<V>);

impl<V: Variant> Simulator for SlaveOf<V> {
    const NAME: &'static str = match V::KIND {
        Kind::Rtu => "modbus-rtu-slave",
        Kind::Ascii => "modbus-ascii-slave",
        Kind::Tcp => "modbus-tcp-slave",
        Kind::Qingzhi => "qingzhi-meter",
    };
    type Device = Described;
    type Fault = Fault;
    type Timer = Timer;

    fn validate(device: &Described) -> Result<(), InvalidKey> {
        device.0.validate(V::KIND.framing())
    }

    fn can_have(fault: Fault) -> bool {
        fault.concerns(V::KIND)
    }

    fn start(device: Described, fault: Option<Fault>, _: &mut Io<Timer>) -> Self {
        Self(Slave::new(V::KIND.framing(), device.0, fault), PhantomData)
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        self.0.handle(input, io);
    }

    /// The counters are left out, since every frame changes them.
    fn stored(&self) -> Stored {
        let mut stored = self.0.application.memory.changes();
        stored.insert("the listen-only mode".to_owned(), self.0.application.listen_only.into());
        stored
    }
}
