//! What a master asks, when it sends it, and how long it then waits.

use super::fault::Fault;
use super::{Master, Timer};
use crate::protocol::modbus::function::{READ_HOLDING_REGISTERS, WRITE_REGISTER};
use crate::protocol::modbus::{Adu, BROADCAST};
use crate::sim::modbus::receiver::silences;
use crate::sim::modbus::sender;
use crate::sim::modbus::variant::Variant;
use crate::sim::{Io, JUST, fixed};
use crate::time::Nanos;
use crate::transcript::Port;

/// How many registers a poll reads.
pub const POLLED: u8 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Poll,
    Broadcast,
}

impl Job {
    pub fn of_action(name: &str) -> &'static [Self] {
        match name {
            "poll" => &[Self::Poll],
            "poll-twice" => &[Self::Poll, Self::Poll],
            "broadcast" => &[Self::Broadcast, Self::Poll],
            _ => &[],
        }
    }
}

impl<V: Variant> Master<V> {
    fn adu(&self, job: Job) -> Adu {
        let start = if self.has(Fault::RetryDiffers) { self.sent as u8 } else { 0 };
        let quantity = if self.has(Fault::QuantityTooLarge) { 126 } else { POLLED };
        let address = self.device.address.wrapping_add(self.has(Fault::WrongAddress).into());
        let (address, pdu) = match job {
            // From register 10, so that an ASCII frame has a letter in it.
            Job::Poll => (address, vec![READ_HOLDING_REGISTERS, 0, start.wrapping_add(10), 0, quantity]),
            Job::Broadcast => (BROADCAST, vec![WRITE_REGISTER, 0, 1, 0, 3]),
        };
        Adu { transaction: self.transaction, protocol: self.has(Fault::WrongProtocol).into(), address, pdu }
    }

    fn wait(&self, job: Job) -> Nanos {
        let device = &self.device;
        let (timeout, tolerance) = (fixed(device.response_timeout), fixed(device.timer_tolerance));
        match (job, self.fault) {
            (Job::Broadcast, Some(Fault::NoTurnaround)) => Nanos::millis(10),
            (Job::Broadcast, Some(Fault::TurnaroundJustShort)) => fixed(device.turnaround_delay) - tolerance - JUST,
            (Job::Broadcast, _) => fixed(device.simulation.turnaround_delay.unwrap_or(device.turnaround_delay)),
            (_, Some(Fault::RetriesEarly)) => timeout / 2,
            (_, Some(Fault::RetriesJustEarly)) => timeout - tolerance - JUST,
            (_, Some(Fault::RetriesJustLate)) => timeout + fixed(device.retry_delay) + tolerance + JUST,
            _ => device.simulation.response_timeout.map_or(timeout, fixed) + fixed(device.retry_delay),
        }
    }

    pub(super) fn request(&mut self, port: Port, job: Job, io: &mut Io<Timer>) {
        (self.transaction, self.sent) = (self.transaction.wrapping_add(1), self.sent + 1);
        let (adu, line) = (self.adu(job), io.line(port));
        let (silences, simulation) = (silences(Self::FRAMING, line), self.device.simulation);
        let frame = match self.fault {
            Some(Fault::BadChecksum | Fault::WrongLength) => sender::misframed(Self::FRAMING, &adu),
            Some(Fault::LowerCaseHex) => Self::FRAMING.wrap(&adu).to_ascii_lowercase(),
            _ => Self::FRAMING.wrap(&adu),
        };
        let delay = match self.fault {
            Some(Fault::RequestsEarly) => Nanos::ZERO,
            Some(Fault::RequestsJustEarly) => sender::least_between(line) - JUST,
            _ => simulation
                .request_delay
                .and_then(|delay| delay.on(line.character))
                .unwrap_or(silences.between + sender::MARGIN),
        };
        let gap = match self.fault {
            Some(Fault::LongCharacterGap) => Some(sender::gross_gap(Self::FRAMING, line)),
            Some(Fault::CharacterGapJustLong) => Some(silences.inside + JUST),
            _ => simulation.character_gap.and_then(|gap| gap.on(line.character)),
        };
        let end = io.transmit(port, self.heard_at + delay, sender::burst(&frame, gap));
        if self.has(Fault::OverlapsRequests) {
            let other = Adu::new(adu.address, vec![READ_HOLDING_REGISTERS, 1, 0, 0, 1]);
            io.transmit(port, end + self.wait(job) / 4, sender::burst(&Self::FRAMING.wrap(&other), None));
        }
        (self.open, self.deadline) = (Some(adu), end + self.wait(job));
        io.wake_at(self.deadline, Timer::Waited);
    }
}
