//! Decimal numbers as text and as packed BCD (7.3.2.3.4), without the rounding of binary floats.

use std::fmt;

use serde_json::Value;

use crate::hex;
use crate::hex::from_digits;

const MINUS: u8 = 0xFF;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    /// Without the point, and without leading zeros but for one before the point.
    digits: String,
    pub decimals: u8,
}

impl Decimal {
    fn new(negative: bool, digits: &str, decimals: u8) -> Option<Self> {
        let width = usize::from(decimals) + 1;
        let sound = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
        sound.then(|| Self { negative, digits: format!("{:0>width$}", digits.trim_start_matches('0')), decimals })
    }

    pub fn from_text(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        Self::new(text.starts_with('-'), &format!("{whole}{fraction}"), u8::try_from(fraction.len()).ok()?)
    }

    pub fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::String(text) => Self::from_text(text),
            Value::Number(number) if number.is_f64() => Self::from_text(&number.as_f64()?.to_string()),
            Value::Number(number) => Self::from_text(&number.to_string()),
            _ => None,
        }
    }

    pub fn from_bcd(data: &[u8], decimals: u8) -> Option<Self> {
        let unsigned = data.strip_prefix(&[MINUS]).unwrap_or(data);
        Self::new(unsigned.len() < data.len(), &hex::compact(unsigned), decimals)
    }

    /// The same number with more places after the point; none if that would drop a digit.
    pub fn with_decimals(&self, decimals: u8) -> Option<Self> {
        let zeros = "0".repeat(usize::from(decimals.checked_sub(self.decimals)?));
        Self::new(self.negative, &format!("{}{zeros}", self.digits), decimals)
    }

    /// The number of digits, with the two of the sign.
    pub fn nibbles(&self) -> usize {
        self.digits.len() + 2 * usize::from(self.negative)
    }

    pub fn whole_digits(&self) -> usize {
        self.digits.len() - usize::from(self.decimals)
    }

    /// As exactly `size` bytes, if it fits.
    pub fn to_bcd(&self, size: usize) -> Option<Vec<u8>> {
        let width = 2 * size.checked_sub(usize::from(self.negative))?;
        let sign = if self.negative { "FF" } else { "" };
        let text = format!("{sign}{:0>width$}", self.digits.trim_start_matches('0'));
        from_digits(text.as_bytes()).filter(|bytes| bytes.len() == size && width > 0)
    }

    pub fn to_value(&self) -> Value {
        let text = self.to_string();
        text.parse::<i64>().map(Value::from).or_else(|_| text.parse::<f64>().map(Value::from)).unwrap_or_default()
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = self.digits.split_at(self.whole_digits());
        let sign = if self.negative { "-" } else { "" };
        write!(f, "{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." })
    }
}
