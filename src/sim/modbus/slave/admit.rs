//! Which frames a slave acts on, and which of those it answers (SL 2.1, 2.4.2; TCP 4.4.2).

use super::diagnostics::Counter;
use super::{Fault, Slave, Timer};
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::{Adu, BROADCAST, Framing, LAST_ADDRESS, LONGEST_PDU};
use crate::sim::Io;
use crate::sim::modbus::receiver::{Half, Heard, wrong_half};
use crate::transcript::Port;

/// The PDU of a read: the function, the start and the quantity.
const READ_LENGTH: usize = 5;

impl Slave {
    /// Whether a fault keeps it from seeing that this is not the checksum of that content.
    fn overlooks_checksum(&self, adu: &Adu, stated: u16) -> bool {
        match self.application.fault {
            Some(Fault::AcceptsBadChecksum) => true,
            Some(Fault::ChecksLowHalfOfChecksum) => wrong_half(self.framing, adu, stated) == Some(Half::High),
            Some(Fault::ChecksHighHalfOfChecksum) => wrong_half(self.framing, adu, stated) == Some(Half::Low),
            _ => false,
        }
    }

    /// The content of a frame that it takes for sound.
    fn accept(&self, heard: &Heard) -> Option<Adu> {
        if self.has(Fault::AcceptsUnfinishedFrame) && self.framing.sound(&heard.bytes).is_none() {
            return (0..=u8::MAX).find_map(|last| self.framing.sound(&[&heard.bytes[..], &[last]].concat()));
        }
        let mut opened = self.framing.open(&heard.bytes).ok()?;
        let overlooked = |code| match code {
            "checksum" => self.overlooks_checksum(&opened.adu, opened.check),
            "length" => self.has(Fault::AcceptsOverlong) || self.has(Fault::NoReassembly),
            "protocol" if self.has(Fault::ChecksLowByteOfProtocol) => opened.adu.protocol & 0xFF == 0,
            "protocol" => self.has(Fault::AcceptsAnyProtocol),
            _ => false,
        };
        let sound = opened.problems.iter().all(|problem| overlooked(problem.code));
        let flawed = heard.flawed && !self.has(Fault::AcceptsBadParity);
        let fits = opened.adu.pdu.len() != LONGEST_PDU || !self.has(Fault::IgnoresLongestRequest);
        if opened.adu.pdu.len() > LONGEST_PDU {
            opened.adu.pdu.truncate(READ_LENGTH);
        }
        (sound && fits && !heard.fragment && !flawed).then_some(opened.adu)
    }

    fn is_own(&self, address: u8, function: u8) -> bool {
        let device = &self.application.device;
        let mistaken = match self.application.fault {
            Some(Fault::AcceptsAnyAddress) => true,
            Some(Fault::IgnoresTopAddressBit) => address == device.address ^ 0x80,
            Some(Fault::IgnoresAddressBit4) => address == device.address ^ 0x10,
            Some(Fault::AnswersAddress248) => address == LAST_ADDRESS + 1,
            Some(Fault::RefusesForOtherAddress) => !device.functions.contains(&function),
            _ => false,
        };
        !self.framing.is_serial() || address == device.address || mistaken
    }

    pub(super) fn consider(&mut self, port: Port, heard: &Heard, io: &mut Io<Timer>) {
        let Some(request) = self.accept(heard) else { return self.discard(port, heard, io) };
        let Some(&function) = request.pdu.first() else { return };
        self.application.counters.count(Counter::BusMessages);
        let broadcast = self.framing.is_serial() && request.address == BROADCAST;
        let other_asked = std::mem::take(&mut self.other_asked);
        if std::mem::take(&mut self.upset) || (other_asked && self.has(Fault::SwallowsNextRequest)) {
            return;
        }
        if !broadcast && !self.is_own(request.address, function) {
            self.other_asked = !other_asked;
            self.upset = other_asked && self.has(Fault::UpsetByOtherAnswer);
            return self.overhear(function, &request.pdu);
        }
        if broadcast && only_reads(function) && self.has(Fault::BareException) {
            return self.discard(port, heard, io);
        }
        if broadcast && !self.takes_broadcast(function) {
            return;
        }
        if self.application.hangs_on(&request.pdu) {
            return io.hang();
        }
        self.application.counters.count(Counter::OwnMessages);
        match self.application.answer(&request.pdu).filter(|answer| !broadcast || self.answers_broadcast(answer)) {
            Some(pdu) => self.answer(port, Adu { pdu, ..request }, io),
            None => self.application.counters.count(Counter::Unanswered),
        }
    }

    /// Another slave's request, on which only a fault acts.
    fn overhear(&mut self, function: u8, pdu: &[u8]) {
        if let (Some(Fault::WritesCoilForOtherAddress), WRITE_COIL)
        | (Some(Fault::WritesRegistersForOtherAddress), WRITE_REGISTERS) = (self.application.fault, function)
        {
            self.application.answer(pdu);
        }
    }

    /// Only a write is a broadcast, so a slave may drop whatever reads.
    fn takes_broadcast(&self, function: u8) -> bool {
        let reads = only_reads(function) || function == READ_WRITE_REGISTERS;
        let dropped = reads && self.application.takes_other_choices();
        !dropped && !self.has(Fault::IgnoresBroadcast)
    }

    fn answers_broadcast(&self, answer: &[u8]) -> bool {
        match (self.application.fault, answer.first()) {
            (Some(Fault::AnswersBroadcast), _) => true,
            (Some(Fault::AnswersRefusedBroadcast), Some(function)) => function & EXCEPTION_FLAG != 0,
            (Some(Fault::AnswersBroadcastReadWrite), Some(function)) => *function == READ_WRITE_REGISTERS,
            _ => false,
        }
    }

    fn discard(&mut self, port: Port, heard: &Heard, io: &mut Io<Timer>) {
        self.application.counters.count(Counter::BusErrors);
        let unfinished = heard.bytes.starts_with(b":") && !heard.bytes.ends_with(b"\n");
        self.upset = self.has(Fault::UpsetByNoise) || (unfinished && self.has(Fault::NoRestartOnColon));
        if self.has(Fault::BareException) {
            self.transmit(port, &[READ_HOLDING_REGISTERS | EXCEPTION_FLAG, Exception::Value as u8], io);
        }
        // Past a length that no frame can have, the stream cannot be followed.
        if self.framing == Framing::Tcp && self.framing.open(&heard.bytes).is_err() {
            self.receivers.remove(&port);
            io.close(port);
        }
    }
}
