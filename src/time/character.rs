//! The shape of one serial character, which defines the units `bit` and `char`.

use std::fmt;
use std::str::FromStr;

use super::Nanos;
use crate::message::{Argument, Message, message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    None,
    Even,
    Odd,
}

/// Data bits, parity and stop bits, written like `8E1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub data_bits: u8,
    pub parity: Parity,
    pub stop_bits: u8,
}

impl Format {
    pub const PLAIN: Self = Self { data_bits: 8, parity: Parity::None, stop_bits: 1 };

    /// All bits of a character, from its start bit to its last stop bit.
    pub fn bits(self) -> u8 {
        1 + self.data_bits + u8::from(self.parity != Parity::None) + self.stop_bits
    }

    /// The bits of a byte that a character can carry.
    pub fn mask(self) -> u8 {
        u8::MAX >> (8 - self.data_bits)
    }

    /// The right parity bit for `value`, if the format has one.
    pub fn parity_bit(self, value: u8) -> Option<bool> {
        let odd_ones = (value & self.mask()).count_ones() % 2 == 1;
        match self.parity {
            Parity::None => None,
            Parity::Even => Some(odd_ones),
            Parity::Odd => Some(!odd_ones),
        }
    }

    /// Whether a port set to eight bits without parity can carry this format, its parity being the eighth bit.
    pub fn fits_a_byte(self) -> bool {
        self.data_bits == 7 && self.parity != Parity::None
    }
}

impl FromStr for Format {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let wrong = || {
            message!("`{text}` is not a frame: write data bits 5-8, parity N, E or O and stop bits 1-2, like 8E1", text)
        };
        let compact = text.trim().replace(['-', ','], "").to_ascii_uppercase();
        let &[data @ b'5'..=b'8', parity, stop @ b'1'..=b'2'] = compact.as_bytes() else { return Err(wrong()) };
        let parity = match parity {
            b'N' => Parity::None,
            b'E' => Parity::Even,
            b'O' => Parity::Odd,
            _ => return Err(wrong()),
        };
        Ok(Self { data_bits: data - b'0', parity, stop_bits: stop - b'0' })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parity = match self.parity {
            Parity::None => 'N',
            Parity::Even => 'E',
            Parity::Odd => 'O',
        };
        write!(f, "{}{parity}{}", self.data_bits, self.stop_bits)
    }
}

/// A format at a baud rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Character {
    pub baud: u32,
    pub format: Format,
}

impl Character {
    /// The time that `count` bits take.
    pub fn bits(self, count: f64) -> Nanos {
        Nanos((count * 1e9 / f64::from(self.baud)).round() as i64)
    }

    /// The time that `count` characters take.
    pub fn chars(self, count: f64) -> Nanos {
        self.bits(count * f64::from(self.format.bits()))
    }

    /// From the start of a character to the middle of its first stop bit, when a UART has it.
    pub fn until_received(self) -> Nanos {
        self.bits(f64::from(self.format.bits() - self.format.stop_bits) + 0.5)
    }

    /// The time that one character takes.
    pub fn time(self) -> Nanos {
        let baud = i64::from(self.baud.max(1));
        Nanos((i64::from(self.format.bits()) * 1_000_000_000 + baud / 2) / baud)
    }
}

impl fmt::Display for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.baud, self.format)
    }
}

impl Argument for Format {
    fn to_message(&self) -> Message {
        Message::text(self)
    }
}

impl Argument for Character {
    fn to_message(&self) -> Message {
        Message::text(self)
    }
}
