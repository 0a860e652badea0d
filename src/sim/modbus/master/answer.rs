//! Whether a master takes a frame for the answer to its poll.

use super::Master;
use super::fault::Fault;
use super::request::POLLED;
use crate::protocol::modbus::Adu;
use crate::protocol::modbus::function::{EXCEPTION_FLAG, READ_HOLDING_REGISTERS};
use crate::sim::modbus::receiver::{Half, Heard, wrong_half};
use crate::sim::modbus::variant::Variant;

pub enum Outcome {
    Answered,
    Damaged,
    /// It belongs to another exchange, so the timeout keeps running.
    Foreign,
    /// A fault makes it stop.
    Fatal,
}

impl<V: Variant> Master<V> {
    pub(super) fn outcome(&self, request: &Adu, heard: &Heard) -> Outcome {
        const REFUSED: u8 = READ_HOLDING_REGISTERS | EXCEPTION_FLAG;
        let sound = Self::FRAMING.open(&heard.bytes).ok().filter(|opened| {
            opened.problems.iter().all(|problem| match problem.code {
                "checksum" if self.has(Fault::ChecksLowHalfOfChecksum) => {
                    wrong_half(Self::FRAMING, &opened.adu, opened.check) == Some(Half::High)
                }
                "checksum" => self.has(Fault::AcceptsBadChecksum),
                "protocol" if self.has(Fault::ChecksHighBytesOfIds) => opened.adu.protocol >> 8 == 0,
                "protocol" => self.has(Fault::AcceptsAnyProtocol),
                _ => false,
            })
        });
        let Some(mut answer) =
            sound.filter(|_| !heard.flawed || self.has(Fault::AcceptsBadParity)).map(|opened| opened.adu)
        else {
            return if self.has(Fault::AcceptsShortAnswer) { Outcome::Answered } else { Outcome::Damaged };
        };
        if self.has(Fault::IgnoresTopAddressBit) {
            answer.address &= !0x80;
        }
        if let (true, Some(function)) = (self.has(Fault::IgnoresFunctionBit6), answer.pdu.first_mut()) {
            *function &= !0x40;
        }
        let ours = if Self::FRAMING.is_serial() {
            let is_exception = answer.pdu.first() == Some(&REFUSED);
            let mistaken =
                self.has(Fault::AcceptsAnyAddress) || (is_exception && self.has(Fault::AcceptsOtherException));
            answer.address == request.address || mistaken
        } else if self.has(Fault::ChecksHighBytesOfIds) {
            answer.transaction >> 8 == request.transaction >> 8
        } else {
            answer.transaction == request.transaction || self.has(Fault::AcceptsAnyTransaction)
        };
        let fits = match answer.pdu[..] {
            [REFUSED, _] => !self.has(Fault::RetriesException),
            [READ_HOLDING_REGISTERS, count, ..] if count > 2 * POLLED && self.has(Fault::HangsOnLongAnswer) => {
                return Outcome::Fatal;
            }
            [READ_HOLDING_REGISTERS, count, ref values @ ..] if usize::from(count) == values.len() => {
                (count == 2 * POLLED || self.has(Fault::AcceptsWrongCount)) && !self.has(Fault::IgnoresAnswer)
            }
            _ => self.has(Fault::AcceptsAnyFunction),
        };
        match (ours, fits) {
            (false, _) => Outcome::Foreign,
            (true, true) => Outcome::Answered,
            (true, false) => Outcome::Damaged,
        }
    }
}
