//! A frame format, with the readings of the standard that change its bytes.

use std::borrow::Cow;

use crc::{CRC_16_CMS, Crc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::hex::from_digits;
use crate::protocol::scalars::MODBUS_CRC;

/// The frame formats of 7.3.4.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    /// Format I in HEX/BCD.
    #[default]
    Hex,
    /// Format I in ASCII.
    Ascii,
    /// Format II.
    Format2,
}

/// What the upper five bits of a number's data-definition byte count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum DataLength {
    /// Bytes, as table 12 says.
    #[default]
    Bytes,
    /// Digits, as the examples of G.4.2 do.
    Digits,
}

/// How far format II's "low byte first" (7.3.4.3.1) reaches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "Slt812ByteOrder")]
pub enum ByteOrder {
    /// Every address, password, serial number, time and value.
    #[default]
    LowFirst,
    /// The frame's own address and password; the body is as in format I.
    HighFirstBody,
    /// Nothing.
    HighFirst,
}

/// The CRC-16 of format I. Either runs over the whole frame, and is sent high byte first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "Slt812Crc")]
pub enum CrcKind {
    /// The reverse one of C.2, which the frames of SL 651 carry.
    #[default]
    Modbus,
    /// The forward one that table 18 and C.3 name: 8005H, from FFFFH, not reflected.
    Forward,
}

impl CrcKind {
    pub fn other(self) -> Self {
        match self {
            Self::Modbus => Self::Forward,
            Self::Forward => Self::Modbus,
        }
    }

    pub(super) fn of(self, bytes: &[u8]) -> [u8; 2] {
        static MODBUS: Crc<u16> = MODBUS_CRC;
        static FORWARD: Crc<u16> = Crc::<u16>::new(&CRC_16_CMS);
        match self {
            Self::Modbus => MODBUS.checksum(bytes).to_be_bytes(),
            Self::Forward => FORWARD.checksum(bytes).to_be_bytes(),
        }
    }
}

/// The last unit of an observation time (7.3.3.3.7 b).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Resolution {
    #[default]
    Minute,
    Second,
}

impl Resolution {
    pub fn size(self) -> usize {
        match self {
            Self::Minute => 5,
            Self::Second => 6,
        }
    }
}

/// The keys of a device file that the codec takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default)]
pub struct Dialect {
    pub frame: Format,
    pub crc: CrcKind,
    pub data_length: DataLength,
    pub byte_order: ByteOrder,
    pub observation_time: Resolution,
    /// Format II's length takes two bytes (7.3.4.3.3 b).
    pub long_length: bool,
}

impl Dialect {
    #[cfg(test)]
    pub fn of(frame: Format) -> Self {
        Self { frame, ..Self::default() }
    }

    pub(super) fn is_ascii(self) -> bool {
        self.frame == Format::Ascii
    }

    /// Turns a value of the body from high byte first to the order on the wire, or back.
    pub(super) fn ordered(self, bytes: &[u8]) -> Vec<u8> {
        reversed_if(self.frame == Format::Format2 && self.byte_order == ByteOrder::LowFirst, bytes)
    }

    /// A fixed-width value of the body as it travels.
    pub(super) fn spell(self, bytes: &[u8]) -> Vec<u8> {
        if self.is_ascii() { crate::hex::compact(bytes).into_bytes() } else { self.ordered(bytes) }
    }

    /// The inverse of [`Self::spell`].
    pub(super) fn unspell(self, wire: &[u8]) -> Option<Cow<'_, [u8]>> {
        match self.frame {
            Format::Hex => Some(wire.into()),
            Format::Ascii => from_digits(wire).map(Cow::from),
            Format::Format2 => Some(self.ordered(wire).into()),
        }
    }

    /// How many bytes on the wire such a value takes for each of its own.
    pub(super) fn width(self) -> usize {
        1 + usize::from(self.is_ascii())
    }
}

pub(super) fn reversed_if(reverse: bool, bytes: &[u8]) -> Vec<u8> {
    if reverse { bytes.iter().rev().copied().collect() } else { bytes.to_vec() }
}
