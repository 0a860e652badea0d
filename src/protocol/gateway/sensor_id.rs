//! A sensor's identity (传感器ID): table 5-5.

use serde::{Deserialize, Serialize};

use crate::protocol::CodecError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SensorId {
    /// The manufacturer's code.
    pub manufacturer: u16,
    /// `a` to `z`. The five bits can also hold the characters next to those in ASCII, which are not allowed.
    pub version_letter: char,
    /// 0 to 63.
    pub version_number: u8,
    /// 0 to 2097151.
    pub serial: u32,
}

/// The character before `a`, which stands for 0.
const LETTER_BASE: u8 = b'a' - 1;

impl SensorId {
    /// The temperature sensor of the specification's worked example.
    pub const EXAMPLE: Self = Self { manufacturer: 3009, version_letter: 'a', version_number: 1, serial: 63_843 };

    pub(super) fn from_bytes([high, low, rest @ ..]: [u8; 6]) -> Self {
        let rest = u32::from_be_bytes(rest);
        Self {
            manufacturer: u16::from_be_bytes([high, low]),
            version_letter: char::from(LETTER_BASE + (rest >> 27) as u8),
            version_number: (rest >> 21 & 63) as u8,
            serial: rest & 0x1F_FFFF,
        }
    }

    pub fn to_bytes(self) -> Result<Vec<u8>, CodecError> {
        let letter = u32::from(self.version_letter).wrapping_sub(LETTER_BASE.into());
        if letter > 31 || self.version_number > 63 || self.serial >> 21 != 0 {
            return Err(CodecError::new(
                "a sensor id has a version letter from a to z, a version number up to 63 and a serial up to 2097151",
            ));
        }
        let rest = letter << 27 | u32::from(self.version_number) << 21 | self.serial;
        Ok([self.manufacturer.to_be_bytes().as_slice(), &rest.to_be_bytes()].concat())
    }
}
