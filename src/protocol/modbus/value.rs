//! Numbers that a vendor lays over registers. Modbus itself knows only 16-bit words.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::packing::{pack_registers, unpack_registers};
use crate::protocol::scalars::{high_first, widened};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ValueType {
    /// One byte, which has a register to itself.
    U8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F32,
    F64,
}

/// The order on the wire of a value's bytes, `a` being the highest. Longer and shorter values follow the pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    /// High word first.
    #[default]
    Abcd,
    /// Low word first.
    Cdab,
    /// High word first, the bytes of each word swapped.
    Badc,
    /// Low byte first throughout.
    Dcba,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum RegisterTable {
    #[default]
    Holding,
    Input,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TypedValue {
    /// A slug, which becomes part of its cases' ids.
    pub name: String,
    #[serde(default)]
    pub table: RegisterTable,
    /// The address of its first register.
    pub start: u16,
    #[serde(rename = "type")]
    pub kind: ValueType,
    #[serde(default)]
    pub order: Order,
    /// What the stored number is multiplied by.
    #[serde(default = "unscaled")]
    pub scale: f64,
    /// The least and the most that are plausible, after scaling.
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// For messages.
    #[serde(default)]
    pub unit: String,
    /// Whether cases may write a number from `min` to `max` here.
    #[serde(default)]
    pub writable: bool,
}

fn unscaled() -> f64 {
    1.0
}

impl ValueType {
    pub fn registers(self) -> u16 {
        match self {
            Self::U8 | Self::U16 | Self::I16 => 1,
            Self::U32 | Self::I32 | Self::F32 => 2,
            Self::U64 | Self::I64 | Self::F64 => 4,
        }
    }
}

impl Order {
    /// From this order to high byte first, or back.
    fn arrange(self, mut registers: Vec<u16>) -> Vec<u16> {
        if matches!(self, Self::Cdab | Self::Dcba) {
            registers.reverse();
        }
        if matches!(self, Self::Badc | Self::Dcba) {
            registers.iter_mut().for_each(|register| *register = register.swap_bytes());
        }
        registers
    }
}

impl TypedValue {
    /// A holding register's value, high word first.
    pub fn new(name: &str, start: u16, kind: ValueType, (min, max): (f64, f64), unit: &str) -> Self {
        let (name, unit, min, max) = (name.to_owned(), unit.to_owned(), Some(min), Some(max));
        let (table, order) = Default::default();
        Self { name, table, start, kind, order, scale: unscaled(), min, max, unit, writable: false }
    }

    /// What these registers hold, if they are as many as the type takes and hold a finite number.
    pub fn number(&self, registers: &[u16]) -> Option<f64> {
        if registers.len() != usize::from(self.kind.registers()) {
            return None;
        }
        let raw = high_first(&Vec::from_iter(pack_registers(&self.order.arrange(registers.to_vec()))));
        let stored = match self.kind {
            ValueType::U8 => f64::from(raw as u8),
            ValueType::U16 | ValueType::U32 | ValueType::U64 => raw as f64,
            ValueType::I16 => f64::from(raw as i16),
            ValueType::I32 => f64::from(raw as i32),
            ValueType::I64 => raw as i64 as f64,
            ValueType::F32 => widened(f32::from_bits(raw as u32)),
            ValueType::F64 => f64::from_bits(raw),
        };
        // Rounded to 15 digits, so that 3 times 0.1 is not above a limit of 0.3.
        let scaled = if self.scale == 1.0 { stored } else { format!("{:.14e}", stored * self.scale).parse().ok()? };
        scaled.is_finite().then_some(scaled)
    }

    /// The registers that hold the nearest number that the type has.
    pub fn registers(&self, number: f64) -> Vec<u16> {
        let stored = number / self.scale;
        let whole = stored.round();
        let bytes = match self.kind {
            ValueType::U8 => vec![0, whole as u8],
            ValueType::U16 => (whole as u16).to_be_bytes().into(),
            ValueType::I16 => (whole as i16).to_be_bytes().into(),
            ValueType::U32 => (whole as u32).to_be_bytes().into(),
            ValueType::I32 => (whole as i32).to_be_bytes().into(),
            ValueType::U64 => (whole as u64).to_be_bytes().into(),
            ValueType::I64 => (whole as i64).to_be_bytes().into(),
            ValueType::F32 => (stored as f32).to_be_bytes().into(),
            ValueType::F64 => stored.to_be_bytes().into(),
        };
        self.order.arrange(unpack_registers(&bytes).collect())
    }

    /// The addresses that it takes.
    pub fn addresses(&self) -> std::ops::Range<u32> {
        u32::from(self.start)..u32::from(self.start) + u32::from(self.kind.registers())
    }
}
