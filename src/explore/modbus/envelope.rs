//! How a request travels: to whom, and with what wrong with its frame.

use std::ops::Range;

use super::request::Request;
use super::similar::is_unassigned;
use crate::protocol::modbus::{Adu, BROADCAST, Framing, LAST_ADDRESS, LONGEST_PDU};
use crate::protocol::{Problem, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Envelope {
    Sound,
    Foreign(u8),
    Broadcast,
    /// One bit is inverted, in the byte that is so far before the last.
    Flipped {
        from_end: u8,
        bit: u8,
    },
    /// The CRC goes high byte first.
    Swapped,
    Parity {
        from_end: u8,
    },
    /// So many bytes of the end are missing.
    Cut(u8),
    /// The PDU lacks its last byte, in a sound frame.
    Short,
    /// The PDU has a byte too many, in a sound frame.
    Long,
    /// This bit of the function code is inverted, in a sound frame.
    SimilarFunction(u8),
    /// With this protocol id in the TCP header.
    Protocol(u16),
}

/// What is amiss with an envelope, in the words of ids and titles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flaw {
    pub slug: &'static str,
    pub words: &'static str,
    pub clause: &'static str,
}

impl Envelope {
    pub fn flaw(self) -> Option<Flaw> {
        let (slug, words, clause) = match self {
            Self::Sound => return None,
            Self::Foreign(..=LAST_ADDRESS) => ("other-address", "a request to another slave", "Modbus SL 2.4.2"),
            Self::Foreign(_) => ("reserved-address", "a request to an address above 247", "Modbus SL 2.2"),
            Self::Broadcast => ("broadcast", "a broadcast", "Modbus SL 2.1"),
            Self::Flipped { .. } | Self::Swapped => ("bad-checksum", "a damaged frame", "Modbus SL 2.6.2"),
            Self::Parity { .. } => ("bad-parity", "a frame with a parity error", "Modbus SL 2.6.1"),
            Self::Cut(_) => ("truncated", "a frame that is cut short", "Modbus SL 2.4.2"),
            Self::Short => ("short-request", "a request that is a byte short", "Modbus AP 7"),
            Self::Long => ("long-request", "a request with a byte too many", "Modbus AP 7"),
            Self::SimilarFunction(_) => {
                ("similar-function", "a function code that differs from its own in one bit", "Modbus AP 4.5")
            }
            Self::Protocol(_) => ("other-protocol", "a request with another protocol id", "Modbus TCP 4.4.2"),
        };
        Some(Flaw { slug, words, clause })
    }

    /// Whether a slave that takes it for a request gets no answer out.
    pub fn is_silent(self) -> bool {
        !matches!(self, Self::Sound | Self::Short | Self::Long | Self::SimilarFunction(_))
    }
}

/// A request in its envelope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ask {
    pub request: Request,
    pub envelope: Envelope,
    /// Only TCP carries it.
    pub transaction: u16,
}

pub struct Frame {
    pub bytes: Vec<u8>,
    pub bad_parity: Option<usize>,
}

impl Ask {
    pub fn sound(request: Request) -> Self {
        Self { request, envelope: Envelope::Sound, transaction: 1 }
    }

    /// Whether it is a write, or has a code that a vendor may have given to one.
    pub fn may_write(&self) -> bool {
        match self.envelope {
            Envelope::SimilarFunction(bit) if is_unassigned(self.request.function() ^ (1 << bit)) => true,
            _ => self.request.reach().is_some(),
        }
    }

    /// The addresses past its reach that a device writes if it trusts too large a quantity, or takes a byte too many.
    pub fn overrun(&self) -> Range<u32> {
        let (Request::WriteMany { write, .. } | Request::ReadWrite { write, .. }) = &self.request else { return 0..0 };
        let Some(reach) = self.request.reach() else { return 0..0 };
        let by_data = match (self.envelope, reach.table.holds_bits()) {
            (Envelope::Long, true) => 8 * (write.data.len() + 1),
            (Envelope::Long, false) => write.data.len() / 2 + 1,
            _ => 0,
        };
        reach.addresses().end..u32::from(reach.start) + u32::from(write.span.quantity).max(by_data as u32)
    }

    /// The frame, unless it cannot be made, is not as wrong as it should be, or could be taken for another request.
    ///
    /// Damage never touches the address and the function, nor anything of a write but its checksum. So a device that
    /// checks nothing still does no more than the sound request would make it do.
    pub fn frame(&self, framing: Framing, own_address: u8) -> Option<Frame> {
        let is_plain_read = matches!(self.request, Request::Read(_));
        let mut adu = Adu { transaction: self.transaction, ..Adu::new(own_address, self.request.pdu()) };
        match self.envelope {
            Envelope::Foreign(address) if address == own_address || address == BROADCAST => return None,
            Envelope::Foreign(address) => adu.address = address,
            Envelope::Broadcast => adu.address = BROADCAST,
            // What follows the function code there says what the function does.
            Envelope::Short | Envelope::Long if matches!(self.request, Request::Other { .. }) => return None,
            Envelope::Short => adu.pdu.truncate(adu.pdu.len() - 1),
            Envelope::Long => adu.pdu.push(0),
            Envelope::SimilarFunction(bit) => adu.pdu[0] ^= 1 << bit,
            Envelope::Protocol(id) => adu.protocol = id,
            _ => {}
        }
        if adu.pdu.len() > LONGEST_PDU {
            return None;
        }
        let mut frame = Frame { bytes: framing.wrap(&adu), bad_parity: None };
        let length = frame.bytes.len();
        // The bytes up to the function's last, the bytes from the checksum on, and those after it.
        let (head, tail, ending) = if framing == Framing::Ascii { (5, 4, 2) } else { (2, 2, 0) };
        let first_spoilt = if is_plain_read { head } else { length - tail };
        let place = |from_end: u8| length.checked_sub(1 + usize::from(from_end));
        match self.envelope {
            Envelope::Flipped { from_end, bit } => {
                let index = place(from_end).filter(|index| (first_spoilt..length - ending).contains(index))?;
                frame.bytes[index] ^= 1 << bit;
                if ending > 0 && !matches!(frame.bytes[index], b'0'..=b'9' | b'A'..=b'Z') {
                    return None;
                }
            }
            Envelope::Swapped => frame.bytes.swap(length - 1, length - 2),
            Envelope::Cut(count) => {
                frame.bytes.truncate(length.checked_sub(count.into()).filter(|n| *n >= first_spoilt)?)
            }
            Envelope::Parity { from_end } => return Some(Frame { bad_parity: Some(place(from_end)?), ..frame }),
            _ => return Some(frame),
        }
        let is_damaged = |problem: &Problem| problem.severity == Severity::Damage;
        let is_sound = framing.open(&frame.bytes).is_ok_and(|opened| !opened.problems.iter().any(is_damaged));
        (!is_sound).then_some(frame)
    }
}
