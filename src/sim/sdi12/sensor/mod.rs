//! A sensor: the course of its measurements, and when it speaks.

mod commands;
mod device;
mod fault;
mod listener;
mod measurement;

use device::Stated;
pub use device::{Device, Simulation};
pub use fault::Fault;
use listener::{Heard, Listener};
use measurement::Measurement;

use super::{length, spread};
use crate::device::Stored;
use crate::message::message;
use crate::protocol::sdi12::{Address, Command, Kind};
use crate::sim::{Input, InvalidKey, Io, Simulator};
use crate::time::{Interval, Nanos};
use crate::transcript::{Burst, Flaw, Octet, Port, Symbol};

pub struct Sensor {
    device: Device,
    fault: Option<Fault>,
    listener: Listener,
    /// The last measurement, kept until the next (4.4.5).
    held: Option<Measurement>,
    measuring: bool,
}

/// The measurement that was asked for on this port is done.
#[derive(PartialEq)]
pub struct Measured(Port);

fn is_bad_change(body: &[u8]) -> bool {
    matches!(body, [b'A', new] if Address::new(*new).is_none())
}

impl Simulator for Sensor {
    const NAME: &'static str = "sdi12-sensor";
    type Device = Device;
    type Fault = Fault;
    type Timer = Measured;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        let is_extended = |body: &&String| {
            let printable = body.bytes().all(|byte| (b' '..=b'~').contains(&byte) && byte != b'!');
            printable && Command::parse(body.as_bytes()).kind == Kind::Extended
        };
        if let Some(wrong) = device.extended_commands.iter().find(|body| !is_extended(body)) {
            let why = message!(
                "`{wrong}` is no extended command: write it without address and `!`, like XHELP",
                wrong = wrong.escape_debug().to_string()
            );
            return Err(("extended_commands", why));
        }
        device.measurements.iter().try_for_each(Stated::check).map_err(|why| ("measurements", why))?;
        if device.spare_address == Some(device.address) {
            return Err(("spare_address", "it is the sensor's own address".into()));
        }
        if !(10..=14).contains(&device.simulation.version) {
            return Err(("simulation", "`version` is 10 to 14, for SDI-12 1.0 to 1.4".into()));
        }
        Ok(())
    }

    fn start(mut device: Device, fault: Option<Fault>, _: &mut Io<Measured>) -> Self {
        if let Some(fault) = fault {
            fault.detune(&mut device.simulation);
        }
        Self { listener: Listener::new(device.simulation, fault), device, fault, held: None, measuring: false }
    }

    fn handle(&mut self, input: Input<Measured>, io: &mut Io<Measured>) {
        match input {
            Input::Break { port, start, end } => self.hear_spacing(port, start, end, io),
            Input::Bytes { port, octets } => octets.into_iter().for_each(|octet| self.hear(port, octet, io)),
            Input::Timer(Measured(port)) => {
                self.measuring = false;
                let asks = if self.holds_the_line() {
                    !self.has(Fault::NoServiceRequest)
                } else {
                    self.has(Fault::ServiceRequestAfterConcurrent)
                };
                if asks {
                    self.speak(port, io.now(), self.service_request(), io);
                }
            }
            _ => {}
        }
    }

    fn stored(&self) -> Stored {
        Stored::from([("address".to_owned(), char::from(self.device.address.byte()).to_string().into())])
    }
}

impl Sensor {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn is_addressed(&self, to: u8) -> bool {
        [self.device.address.byte(), Address::WILDCARD].contains(&to)
    }

    fn holds_the_line(&self) -> bool {
        self.held.as_ref().is_some_and(|held| held.command.kind.holds_the_line())
    }

    fn hear_spacing(&mut self, port: Port, start: Interval, end: Interval, io: &mut Io<Measured>) {
        let aborts = if self.holds_the_line() {
            let with_crc = self.held.as_ref().is_some_and(|held| held.command.with_crc);
            !(self.has(Fault::BreakDoesNotAbort) || (with_crc && self.has(Fault::BreakDoesNotAbortWithCrc)))
        } else {
            self.has(Fault::BreakAbortsConcurrent)
        };
        if self.listener.spacing(start, end, io.line(port).pace().is_some()) && aborts {
            self.abort(io);
        }
    }

    fn hear(&mut self, port: Port, octet: Octet, io: &mut Io<Measured>) {
        let paced = io.line(port).pace().is_some();
        // A line without timing carries a break as a NUL.
        if octet.value == 0 && !paced {
            return self.hear_spacing(port, octet.start, octet.end, io);
        }
        match self.listener.hear(octet, self.device.address, paced) {
            Heard::Command { to: Address::WILDCARD, .. } if self.has(Fault::IgnoresQuery) => {}
            Heard::Command { body, .. } if body.len() > 80 && self.has(Fault::HangsOnLongCommand) => io.hang(),
            Heard::Command { to, body } if self.has(Fault::ObeysOtherAddress) && !self.is_addressed(to) => {
                self.abort(io);
                let command = Command::parse(&body);
                self.answer(command);
                self.measure_if_asked(command, port, octet.end.latest, io);
            }
            Heard::Command { body, .. } if self.has(Fault::TakesAnyNewAddress) && body.starts_with(b"A") => {
                let confirmation = Burst::of(&[&body[1..], b"\r\n"].concat());
                self.speak(port, octet.end.latest + length(self.device.simulation.answer_delay), confirmation, io);
            }
            Heard::Command { body, .. } if self.has(Fault::MovesOnBadAddress) && is_bad_change(&body) => {
                self.obey(b"A7", port, octet.end.latest, io);
            }
            Heard::Command { body, .. } => self.obey(&body, port, octet.end.latest, io),
            Heard::OtherAddress if self.has(Fault::OtherAddressAbortsConcurrent) => self.abort(io),
            Heard::OtherAddress | Heard::Nothing => {}
        }
    }

    fn service_request(&self) -> Burst {
        spread(Burst::of(&self.text("", false)), self.device.simulation.character_gap)
    }

    fn abort(&mut self, io: &mut Io<Measured>) {
        if let Some(held) = self.held.as_mut().filter(|_| self.measuring) {
            if self.fault != Some(Fault::KeepsDataAfterAbort) {
                held.values.clear();
            }
            self.measuring = false;
            io.cancel_all();
        }
    }

    fn speak(&mut self, port: Port, at: Nanos, burst: Burst, io: &mut Io<Measured>) -> Nanos {
        let end = io.transmit(port, at, burst);
        // On a pseudo-terminal the bytes go out when this process is next run, which it is not told of.
        let doubt = if io.line(port).pace().is_some() { Nanos::ZERO } else { Nanos::millis(15) };
        self.listener.spoke_until(Interval::new(end, end + doubt));
        end
    }

    fn obey(&mut self, body: &[u8], port: Port, heard: Nanos, io: &mut Io<Measured>) {
        let command = Command::parse(body);
        if !self.knows(command, body) {
            return;
        }
        if !self.has(Fault::CommandDoesNotAbort) && !self.has(Fault::BreakDoesNotAbort) {
            self.abort(io);
        }
        let Some(frame) = self.answer(command) else { return };
        let mut burst =
            if command.kind == Kind::BinaryData { Burst::eight_bit(io.line(port), &frame) } else { Burst::of(&frame) };
        if let (Kind::Identify, Some(Fault::BadParity), Some(Symbol::Char(_, flaw))) =
            (command.kind, self.fault, burst.0.get_mut(5))
        {
            *flaw = Some(Flaw::Parity);
        }
        let Simulation { answer_delay, character_gap, .. } = self.device.simulation;
        let announced = self.speak(port, heard + length(answer_delay), spread(burst, character_gap), io);
        self.measure_if_asked(command, port, announced, io);
    }

    fn measure_if_asked(&mut self, command: Command, port: Port, announced: Nanos, io: &mut Io<Measured>) {
        let starts = !command.metadata || (self.has(Fault::MetadataMeasures) && command.parameter.is_none());
        if command.kind.count_digits().is_some() && starts {
            self.measure(command, port, announced, io);
        }
    }

    fn measure(&mut self, command: Command, port: Port, announced: Nanos, io: &mut Io<Measured>) {
        let measurement = self.measurement(command);
        self.measuring = measurement.seconds > 0;
        self.held = Some(measurement);
        io.cancel_all();
        if self.measuring {
            let request =
                if self.holds_the_line() { self.service_request().length(io.line(port)) } else { Nanos::ZERO };
            io.wake_at(announced + length(self.device.simulation.measurement_time) - request, Measured(port));
        } else if self.has(Fault::NeedlessServiceRequest) {
            io.wake_at(announced + Nanos::millis(5), Measured(port));
        }
    }
}
