//! The types of a declared field, to and from bytes.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::hex::{self, Hex};
use crate::protocol::ByteOrder;
use crate::protocol::scalars::{from_latin1, widened};
use crate::yaml::{self, FileError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Type {
    U8,
    U16,
    U24,
    U32,
    U64,
    I8,
    I16,
    I24,
    I32,
    I64,
    F32,
    F64,
    Bytes,
    Text,
}

impl Type {
    /// Of a number.
    pub fn size(self) -> Option<usize> {
        match self {
            Self::U8 | Self::I8 => Some(1),
            Self::U16 | Self::I16 => Some(2),
            Self::U24 | Self::I24 => Some(3),
            Self::U32 | Self::I32 | Self::F32 => Some(4),
            Self::U64 | Self::I64 | Self::F64 => Some(8),
            Self::Bytes | Self::Text => None,
        }
    }

    pub fn is_unsigned(self) -> bool {
        matches!(self, Self::U8 | Self::U16 | Self::U24 | Self::U32 | Self::U64)
    }

    pub fn is_whole(self) -> bool {
        !matches!(self, Self::F32 | Self::F64 | Self::Bytes | Self::Text)
    }

    /// `bytes` has the size of the type.
    pub fn read(self, bytes: &[u8], order: ByteOrder) -> Value {
        let bits = || order.read(bytes) as u64;
        // JSON has no infinity and no NaN, so those stay hex.
        let real = |real: f64| if real.is_finite() { real.into() } else { hex::compact(bytes).into() };
        match self {
            Self::Bytes => hex::compact(bytes).into(),
            Self::Text => hex::latin1(bytes).into(),
            Self::F32 => real(widened(f32::from_bits(bits() as u32))),
            Self::F64 => real(f64::from_bits(bits())),
            _ if self.is_unsigned() => bits().into(),
            _ => {
                let unused = 64 - 8 * bytes.len();
                ((bits() << unused).cast_signed() >> unused).into()
            }
        }
    }

    pub fn write(self, value: &Value, order: ByteOrder) -> Result<Vec<u8>, FileError> {
        let as_hex = || yaml::from_json(value).map(|Hex(bytes)| bytes);
        let too_large = || FileError::new(format!("{value} does not fit the type {self}"));
        let size = self.size().unwrap_or(0);
        let bits: u128 = match self {
            Self::Bytes => return as_hex(),
            Self::Text => {
                let bytes = from_latin1(&yaml::from_json::<String>(value)?);
                return bytes.map_err(|why| FileError::new(format!("{why}: use the type `bytes`")));
            }
            Self::F32 | Self::F64 => match yaml::from_json::<f64>(value) {
                Ok(real) if self == Self::F64 => real.to_bits().into(),
                Ok(real) => {
                    let narrow = real.to_string().parse::<f32>().ok().filter(|narrow| narrow.is_finite());
                    narrow.ok_or_else(too_large)?.to_bits().into()
                }
                Err(error) => return as_hex().map_err(|_| error),
            },
            _ if self.is_unsigned() => {
                let number = u128::from(yaml::from_json::<u64>(value)?);
                Some(number).filter(|number| number >> (8 * size) == 0).ok_or_else(too_large)?
            }
            _ => {
                let (number, half) = (i128::from(yaml::from_json::<i64>(value)?), 1 << (8 * size - 1));
                Some(number).filter(|number| (-half..half).contains(number)).ok_or_else(too_large)?.cast_unsigned()
            }
        };
        Ok(order.write(bits, size))
    }
}
