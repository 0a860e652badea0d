//! What the three framings put around a PDU.

use super::{ascii, rtu, tcp};
use crate::message::message;
use crate::protocol::{CodecError, Problem};

/// AP 4.1.
pub const LONGEST_PDU: usize = 253;
/// SL 2.2.
pub const BROADCAST: u8 = 0;
pub const LAST_ADDRESS: u8 = 247;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    Rtu,
    Ascii,
    Tcp,
}

/// A frame without its length and checksum. Nothing in it is validated, so that it can be sent wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Adu {
    /// Only TCP carries the transaction and protocol ids.
    pub transaction: u16,
    pub protocol: u16,
    /// The slave's address, or on TCP the unit id.
    pub address: u8,
    pub pdu: Vec<u8>,
}

impl Adu {
    pub fn new(address: u8, pdu: Vec<u8>) -> Self {
        Self { address, pdu, ..Self::default() }
    }

    /// The address and the PDU, which a serial checksum covers.
    pub(super) fn addressed(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.pdu.len() + 3);
        bytes.push(self.address);
        bytes.extend(&self.pdu);
        bytes
    }
}

/// A frame taken apart. Its PDU has at least the function code.
pub struct Opened {
    pub adu: Adu,
    /// The CRC, LRC or length that the frame states.
    pub check: u16,
    pub problems: Vec<Problem>,
}

impl Framing {
    pub fn is_serial(self) -> bool {
        self != Self::Tcp
    }

    pub fn wrap(self, adu: &Adu) -> Vec<u8> {
        self.wrap_with(adu, None)
    }

    /// Wraps with this CRC, LRC or length in place of the right one.
    pub fn wrap_with(self, adu: &Adu, check: Option<u16>) -> Vec<u8> {
        match self {
            Self::Rtu => rtu::wrap(adu, check),
            Self::Ascii => ascii::wrap(adu, check),
            Self::Tcp => tcp::wrap(adu, check),
        }
    }

    pub fn open(self, frame: &[u8]) -> Result<Opened, CodecError> {
        let mut opened = match self {
            Self::Rtu => rtu::open(frame),
            Self::Ascii => ascii::open(frame),
            Self::Tcp => tcp::open(frame),
        }?;
        let size = opened.adu.pdu.len();
        if size > LONGEST_PDU {
            let message = message!("the PDU has {size} bytes; the most is {most}", size, most = LONGEST_PDU);
            opened.problems.push(Problem::damage("length", message));
        }
        Ok(opened)
    }

    /// The content of a frame with which nothing is wrong.
    pub fn sound(self, frame: &[u8]) -> Option<Adu> {
        self.open(frame).ok().filter(|opened| opened.problems.is_empty()).map(|opened| opened.adu)
    }

    /// The name of the field that [`Opened::check`] holds.
    pub(super) fn check_name(self) -> &'static str {
        match self {
            Self::Rtu => "crc",
            Self::Ascii => "lrc",
            Self::Tcp => "length",
        }
    }
}
