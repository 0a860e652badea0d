//! The types of a declared field, to and from bytes.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::hex::from_digits;
use crate::hex::{self, Hex};
use crate::message::{Argument, Message, message};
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
    /// Two decimal digits to a byte.
    Bcd,
    /// Decimal digits in ASCII.
    Decimal,
    /// Hex digits in ASCII.
    Hex,
}

/// As a declaration spells it.
impl Argument for Type {
    fn to_message(&self) -> Message {
        Message::text(self)
    }
}

impl Type {
    /// Of a binary number.
    pub fn size(self) -> Option<usize> {
        match self {
            Self::U8 | Self::I8 => Some(1),
            Self::U16 | Self::I16 => Some(2),
            Self::U24 | Self::I24 => Some(3),
            Self::U32 | Self::I32 | Self::F32 => Some(4),
            Self::U64 | Self::I64 | Self::F64 => Some(8),
            Self::Bytes | Self::Text | Self::Bcd | Self::Decimal | Self::Hex => None,
        }
    }

    /// Of a number in digits, the most bytes with which it fits 64 bits.
    pub fn most_digit_bytes(self) -> Option<usize> {
        match self {
            Self::Bcd => Some(9),
            Self::Decimal => Some(19),
            Self::Hex => Some(16),
            _ => None,
        }
    }

    fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I24 | Self::I32 | Self::I64)
    }

    pub fn is_unsigned(self) -> bool {
        self.is_whole() && !self.is_signed()
    }

    pub fn is_whole(self) -> bool {
        !matches!(self, Self::F32 | Self::F64 | Self::Bytes | Self::Text)
    }
}

/// Where a field lies in a number that it shares with others.
#[derive(Clone, Copy, Debug)]
pub struct Bits {
    pub shift: u32,
    pub width: u32,
    /// The others take no room of their own.
    pub is_first: bool,
}

impl Bits {
    fn mask(self) -> u128 {
        (1 << self.width) - 1
    }
}

/// What the values of a number are called.
#[derive(Clone, Debug, Default)]
pub struct Names {
    pub known: Vec<(i128, String)>,
    pub is_flag: bool,
}

impl Names {
    pub fn value(&self, number: i128) -> Value {
        match self.known.iter().find(|(known, _)| *known == number) {
            Some((_, name)) => name.as_str().into(),
            None if self.is_flag => (number != 0).into(),
            None => u64::try_from(number).map_or_else(|_| (number as i64).into(), Value::from),
        }
    }

    /// The number that a name, a truth or a numeral stands for.
    pub fn number(&self, value: &Value) -> Result<i128, FileError> {
        if let Some(number) = value.as_number().and_then(serde_json::Number::as_i128) {
            return Ok(number);
        }
        let named = value.as_str().and_then(|text| self.known.iter().find(|(_, name)| name == text));
        if let Some((number, _)) = named {
            return Ok(*number);
        }
        if let Some(truth) = self.is_flag.then(|| yaml::from_json::<bool>(value).ok()).flatten() {
            return Ok(truth.into());
        }
        let number = yaml::from_json::<u64>(value).map(i128::from);
        number.or_else(|_| yaml::from_json::<i64>(value).map(i128::from)).map_err(|error| match value.as_str() {
            Some(name) if !self.known.is_empty() => {
                FileError::unknown("value", name, self.known.iter().map(|(_, name)| name.as_str()))
            }
            _ => error,
        })
    }
}

/// How one value is written.
#[derive(Clone, Debug)]
pub struct Form {
    pub kind: Type,
    /// Of bits, that of the number which holds them. `None` takes what the other parts leave.
    pub size: Option<usize>,
    pub order: ByteOrder,
    pub is_reversed: bool,
    pub bits: Option<Bits>,
    pub names: Names,
}

fn from_numerals(digits: &[u8], radix: u32) -> Option<i128> {
    let digit = |byte: &u8| char::from(*byte).to_digit(radix).map(i128::from);
    digits.iter().try_fold(0, |number, byte| Some(number * i128::from(radix) + digit(byte)?))
}

impl Form {
    pub fn plain(kind: Type, size: Option<usize>, order: ByteOrder) -> Self {
        Self { kind, size, order, is_reversed: false, bits: None, names: Names::default() }
    }

    /// Puts digits that are highest first into the order of the wire, or back.
    fn arranged(&self, bytes: &[u8]) -> Vec<u8> {
        match (self.kind, self.order) {
            (Type::Bcd, ByteOrder::LowFirst) => bytes.iter().rev().copied().collect(),
            (Type::Hex, ByteOrder::LowFirst) if bytes.len().is_multiple_of(2) => {
                bytes.rchunks(2).flatten().copied().collect()
            }
            _ if self.is_reversed => bytes.iter().rev().copied().collect(),
            _ => bytes.to_vec(),
        }
    }

    /// `None` if the type is no whole number, or the digits are none.
    pub fn number(&self, bytes: &[u8]) -> Option<i128> {
        match (self.kind, self.bits) {
            (kind, Some(bits)) if kind.is_signed() => {
                let unused = 128 - bits.width;
                Some((self.order.read(bytes) >> bits.shift << unused).cast_signed() >> unused)
            }
            (_, Some(bits)) => Some(((self.order.read(bytes) >> bits.shift) & bits.mask()).cast_signed()),
            (Type::Bcd, _) => from_numerals(hex::compact(&self.arranged(bytes)).as_bytes(), 10),
            (Type::Decimal, _) => from_numerals(bytes, 10),
            (Type::Hex, _) => from_numerals(&self.arranged(bytes), 16),
            (kind, _) if kind.is_signed() => {
                let unused = 128 - 8 * bytes.len();
                Some((self.order.read(bytes) << unused).cast_signed() >> unused)
            }
            (kind, _) => kind.is_whole().then(|| self.order.read(bytes).cast_signed()),
        }
    }

    /// The value of bytes that are no whole number.
    pub fn other(&self, bytes: &[u8]) -> Value {
        // JSON has no infinity and no NaN, so those stay hex.
        let real = |real: f64| if real.is_finite() { real.into() } else { hex::compact(bytes).into() };
        match self.kind {
            Type::F32 => real(widened(f32::from_bits(self.order.read(bytes) as u32))),
            Type::F64 => real(f64::from_bits(self.order.read(bytes) as u64)),
            Type::Text | Type::Decimal | Type::Hex => hex::latin1(&self.arranged(bytes)).into(),
            _ => hex::compact(&self.arranged(bytes)).into(),
        }
    }

    /// Writes a whole number into its place. Bits beside it are kept.
    pub fn put(&self, number: i128, place: &mut [u8]) -> Result<(), FileError> {
        let size = place.len();
        let values = match (self.kind, self.bits) {
            (kind, Some(bits)) if kind.is_signed() => -(1 << (bits.width - 1))..1 << (bits.width - 1),
            (_, Some(bits)) => 0..1 << bits.width,
            (Type::Bcd, _) => 0..100_i128.pow(size as u32),
            (Type::Decimal, _) => 0..10_i128.pow(size as u32),
            (Type::Hex, _) => 0..1 << (4 * size),
            (kind, _) if kind.is_signed() => -(1 << (8 * size - 1))..1 << (8 * size - 1),
            _ => 0..1 << (8 * size),
        };
        if !values.contains(&number) {
            return Err(FileError::new(match self.bits {
                Some(bits) => message!("{number} does not fit {width} bit(s)", number, width = bits.width),
                None => message!("{number} does not fit the type {kind}", number, kind = self.kind),
            }));
        }
        match (self.kind, self.bits) {
            (_, Some(bits)) => {
                let others = self.order.read(place) & !(bits.mask() << bits.shift);
                self.order.put(others | (number.cast_unsigned() & bits.mask()) << bits.shift, place);
            }
            (Type::Bcd, _) => {
                let digits = format!("{number:0width$}", width = 2 * size);
                place.copy_from_slice(&self.arranged(&from_digits(digits.as_bytes()).unwrap_or_default()));
            }
            (Type::Decimal, _) => place.copy_from_slice(format!("{number:0size$}").as_bytes()),
            (Type::Hex, _) => place.copy_from_slice(&self.arranged(format!("{number:0size$X}").as_bytes())),
            _ => self.order.put(number.cast_unsigned(), place),
        }
        Ok(())
    }

    /// The bytes of a value that is no whole number. Of a type of digits, those are sent as they are spelt.
    pub fn spell(&self, value: &Value) -> Result<Vec<u8>, FileError> {
        let as_hex = || yaml::from_json(value).map(|Hex(bytes)| bytes);
        let bytes = match self.kind {
            Type::F32 | Type::F64 => match yaml::from_json::<f64>(value) {
                Ok(real) if self.kind == Type::F64 => self.order.write(real.to_bits().into(), 8),
                Ok(real) => {
                    let narrow = real.to_string().parse::<f32>().ok().filter(|narrow| narrow.is_finite());
                    let narrow = narrow.ok_or_else(|| {
                        FileError::new(message!(
                            "{number} does not fit the type {kind}",
                            number = value.to_string(),
                            kind = self.kind
                        ))
                    })?;
                    self.order.write(narrow.to_bits().into(), 4)
                }
                Err(error) => as_hex().map_err(|_| error)?,
            },
            Type::Text | Type::Decimal | Type::Hex => {
                let bytes = from_latin1(&yaml::from_json::<String>(value)?);
                self.arranged(&bytes.map_err(|why| FileError::new(why.0.followed_by(": ", "use the type `bytes`")))?)
            }
            _ => self.arranged(&as_hex()?),
        };
        match self.size.filter(|size| *size != bytes.len()) {
            Some(size) => {
                Err(FileError::new(message!("it takes {size} byte(s), not {count}", size, count = bytes.len())))
            }
            None => Ok(bytes),
        }
    }

    /// Writes any value into a place of this form's size. Gives the number, if it is one.
    pub fn set(&self, value: &Value, place: &mut [u8]) -> Result<Option<i128>, FileError> {
        let bytes = match self.kind.is_whole().then(|| self.names.number(value)) {
            Some(Ok(number)) => return self.put(number, place).map(|()| Some(number)),
            Some(Err(error)) if self.kind.most_digit_bytes().is_none() => return Err(error),
            Some(Err(error)) => self.spell(value).map_err(|_| error)?,
            None => self.spell(value)?,
        };
        place.copy_from_slice(&bytes);
        Ok(None)
    }
}
