//! A duration as people write it, with its unit.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize};

use super::{Character, Nanos};
use crate::message::{Argument, Message, message};
use crate::yaml::FileError;

const UNITS: &str = "us, ms, s, min, bit or char";
/// Thirty days: the longest duration a file may state.
const LONGEST: Nanos = Nanos::seconds(30 * 24 * 3600);
const MOST_CHARACTERS: f64 = 1e7;

/// A duration such as `8.33ms` or `3.5char`; the last two units need a link to give them a length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(into = "String")]
pub enum Span {
    Fixed(Nanos),
    Bits(f64),
    Chars(f64),
}

impl Span {
    pub const fn millis(count: i64) -> Self {
        Self::Fixed(Nanos::millis(count))
    }

    pub const fn seconds(count: i64) -> Self {
        Self::Fixed(Nanos::seconds(count))
    }

    /// The length on a link with this character, or `None` if it takes a baud rate that the link lacks.
    pub fn on(self, character: Option<Character>) -> Option<Nanos> {
        match self {
            Self::Fixed(length) => Some(length),
            Self::Bits(count) => character.map(|c| c.bits(count)),
            Self::Chars(count) => character.map(|c| c.chars(count)),
        }
    }
}

impl FromStr for Span {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let text = text.trim();
        let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
        let count: f64 = number.parse().map_err(|_| {
            message!("`{text}` is not a duration: write a number, not negative, and a unit, like 8.33ms", text)
        })?;
        let fixed = |unit: f64| Self::Fixed(Nanos((count * unit).round() as i64));
        let span = match unit.trim().to_lowercase().as_str() {
            "ns" => fixed(1.0),
            "us" | "µs" | "μs" => fixed(1e3),
            "ms" => fixed(1e6),
            "s" => fixed(1e9),
            "min" => fixed(60e9),
            "bit" | "bits" => Self::Bits(count),
            "char" | "chars" => Self::Chars(count),
            "" => {
                return Err(message!(
                    "the duration `{text}` has no unit: add {units}, like {text}ms",
                    text,
                    units = Message::phrase(UNITS)
                ));
            }
            other => {
                return Err(message!(
                    "`{other}` is not a unit of time: use {units}",
                    other,
                    units = Message::phrase(UNITS)
                ));
            }
        };
        match span {
            Self::Fixed(length) if length <= LONGEST => Ok(span),
            Self::Bits(count) | Self::Chars(count) if count <= MOST_CHARACTERS => Ok(span),
            _ => Err(message!(
                "the duration `{text}` is too long: the limit is 30 days, or 10,000,000 bits or characters",
                text
            )),
        }
    }
}

impl<'de> Deserialize<'de> for Span {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse::<Self>().map_err(|why| FileError::new(why).relay())
    }
}

impl Argument for Span {
    fn to_message(&self) -> Message {
        Message::text(self)
    }
}

impl From<Span> for String {
    fn from(span: Span) -> Self {
        span.to_string()
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Fixed(length) if length.0 != 0 && length.0 % 1_000_000_000 == 0 => {
                write!(f, "{}s", length.as_seconds())
            }
            Self::Fixed(length) => write!(f, "{}ms", length.as_millis()),
            Self::Bits(count) => write!(f, "{count}bit"),
            Self::Chars(count) => write!(f, "{count}char"),
        }
    }
}

impl JsonSchema for Span {
    fn schema_name() -> Cow<'static, str> {
        "Duration".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "string", "description": format!("A number and a unit: {UNITS}")})
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("8.33ms", 8_330_000)]
    #[case(" 8.33 ms", 8_330_000)]
    #[case("750µs", 750_000)]
    #[case("750 μs", 750_000)]
    #[case("750US", 750_000)]
    #[case("10min", 600_000_000_000)]
    #[case("3.5char", 4_010_417)]
    #[case("2bit", 208_333)]
    fn reads_each_unit(#[case] text: &str, #[case] nanos: i64) {
        let character = Character { baud: 9600, format: "8e1".parse().unwrap() };
        assert_eq!(text.parse::<Span>().unwrap().on(Some(character)), Some(Nanos(nanos)));
    }

    #[rstest]
    #[case("50", "no unit")]
    #[case("-1ms", "not negative")]
    #[case("5 hours", "not a unit")]
    #[case("99999999999999999999s", "too long")]
    fn names_what_is_wrong(#[case] text: &str, #[case] cause: &str) {
        assert!(text.parse::<Span>().unwrap_err().contains(cause));
    }
}
