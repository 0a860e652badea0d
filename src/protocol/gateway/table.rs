//! The table of parameter types (参量类型表), and how each one's bytes are read.

use std::sync::LazyLock;

use serde::Deserialize;
use serde_json::Value;

use crate::message::{Argument, Message, message};
use crate::protocol::scalars::{low_first, widened};
use crate::protocol::tsv;

/// The first type that is a vendor's own.
pub(super) const FIRST_VENDOR_CODE: u16 = 15_000;

/// How a value is laid out. Numbers come low byte first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Format {
    U8,
    U16,
    U32,
    Float,
    FloatPair,
    Floats,
    FloatPairs,
    FloatTriples,
    I16s,
    /// A stream, or samples whose width the table does not give.
    Bytes,
}

#[derive(Debug, Deserialize)]
pub(super) struct Definition {
    pub code: u16,
    pub format: Format,
    /// The range of a state's values.
    pub least: Option<u64>,
    pub most: Option<u64>,
    pub unit: Option<String>,
    pub name: String,
    pub name_zh: String,
}

static TABLE: LazyLock<Vec<Definition>> = LazyLock::new(|| tsv::rows(include_str!("parameters.tsv")));

pub(super) fn definition(code: u16) -> Option<&'static Definition> {
    TABLE.iter().find(|definition| definition.code == code)
}

/// A float with the digits that single precision has; what is no number is null.
fn float(bytes: &[u8; 4]) -> Value {
    widened(f32::from_le_bytes(*bytes)).into()
}

impl Format {
    /// The size of the value, or of each sample and `true` if there may be any number of them.
    pub fn size(self) -> (usize, bool) {
        match self {
            Self::U8 => (1, false),
            Self::U16 => (2, false),
            Self::U32 | Self::Float => (4, false),
            Self::FloatPair => (8, false),
            Self::Floats => (4, true),
            Self::FloatPairs => (8, true),
            Self::FloatTriples => (12, true),
            Self::I16s => (2, true),
            Self::Bytes => (1, true),
        }
    }

    /// The length that the table demands, if this one is not it.
    pub fn refuses(self, length: usize) -> Option<Message> {
        match self.size() {
            (size, true) => (!length.is_multiple_of(size)).then(|| message!("a multiple of {size}", size)),
            (size, false) => (length != size).then(|| size.to_message()),
        }
    }

    pub fn read(self, data: &[u8]) -> Option<Value> {
        match self {
            _ if self.refuses(data.len()).is_some() => None,
            Self::Bytes => None,
            Self::U8 | Self::U16 | Self::U32 => Some(low_first(data).into()),
            Self::Float => data.first_chunk().map(float).filter(Value::is_number),
            Self::I16s => Some(data.as_chunks().0.iter().map(|pair| i16::from_le_bytes(*pair)).collect()),
            _ => Some(data.as_chunks().0.iter().map(float).collect()),
        }
    }

    /// The bytes of a value, or `None` if it is not of this format.
    pub fn write(self, value: &Value) -> Option<Vec<u8>> {
        let sample = |value: &Value| match self {
            Self::Bytes => None,
            Self::U8 => Some(vec![u8::try_from(value.as_u64()?).ok()?]),
            Self::U16 => Some(u16::try_from(value.as_u64()?).ok()?.to_le_bytes().to_vec()),
            Self::U32 => Some(u32::try_from(value.as_u64()?).ok()?.to_le_bytes().to_vec()),
            Self::I16s => Some(i16::try_from(value.as_i64()?).ok()?.to_le_bytes().to_vec()),
            _ => Some((value.as_f64()? as f32).to_le_bytes().to_vec()),
        };
        let samples = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        let data = samples.iter().map(sample).collect::<Option<Vec<_>>>()?.concat();
        self.refuses(data.len()).is_none().then_some(data)
    }
}
