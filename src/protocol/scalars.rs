//! Numbers and text as bytes, in the ways that several protocols share.

use crc::{CRC_16_MODBUS, Crc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::CodecError;
use crate::message::message;

pub const MODBUS_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ByteOrder {
    #[default]
    LowFirst,
    HighFirst,
}

impl ByteOrder {
    pub fn read(self, bytes: &[u8]) -> u128 {
        let append = |number: u128, byte: &u8| number << 8 | u128::from(*byte);
        match self {
            Self::LowFirst => bytes.iter().rfold(0, append),
            Self::HighFirst => bytes.iter().fold(0, append),
        }
    }

    /// Fills a place with the lowest bytes of a number.
    pub fn put(self, number: u128, place: &mut [u8]) {
        place.copy_from_slice(&number.to_le_bytes()[..place.len()]);
        if self == Self::HighFirst {
            place.reverse();
        }
    }

    /// The lowest `size` bytes of a number.
    pub fn write(self, number: u128, size: usize) -> Vec<u8> {
        let mut bytes = vec![0; size];
        self.put(number, &mut bytes);
        bytes
    }
}

/// The number that up to eight bytes make.
pub fn high_first(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |sum, byte| sum << 8 | u64::from(*byte))
}

pub fn low_first(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |sum, byte| sum << 8 | u64::from(*byte))
}

/// By way of its shortest digits, so that 21.3 does not become 21.299999237060547.
pub fn widened(float: f32) -> f64 {
    float.to_string().parse().unwrap_or(f64::NAN)
}

pub fn is_bcd(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| byte >> 4 <= 9 && byte & 15 <= 9)
}

/// The inverse of [`crate::hex::latin1`].
pub fn from_latin1(text: &str) -> Result<Vec<u8>, CodecError> {
    text.chars().map(|c| u8::try_from(c).map_err(|_| CodecError(message!("`{c}` does not fit a byte", c)))).collect()
}
