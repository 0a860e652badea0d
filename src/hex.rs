//! Bytes as people type and read them.

use std::borrow::Cow;
use std::fmt::{self, Write};

use crate::message::{Argument, Message, message};
use crate::yaml::FileError;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Bytes that appear in fields and files as upper-case hex without spaces.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Hex(pub Vec<u8>);

/// Reads hex in which `??` stands for any byte: `01 03`, `0103`, `0x01,0x03`, `$01 $03` and `01H 03H` are the same.
pub fn parse_pattern(text: &str) -> Result<Vec<Option<u8>>, Message> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '，' | '-' | ':');
    // `$01$03` has no separator.
    let text = text.replace('$', " $");
    for word in text.split(is_separator).filter(|word| !word.is_empty()) {
        let unprefixed = ["0x", "0X", "$"].iter().find_map(|prefix| word.strip_prefix(prefix));
        let digits = unprefixed.or_else(|| word.strip_suffix(['H', 'h'])).unwrap_or(word);
        if let Some(wrong) = digits.chars().find(|c| !c.is_ascii_hexdigit() && *c != '?') {
            return Err(message!(
                "`{wrong}` is not a hex digit, in `{word}`",
                wrong = wrong.escape_debug().to_string(),
                word = excerpt(word)
            ));
        }
        // A marked word of one digit, like 0x3, is a whole byte; a bare odd word is a digit lost.
        let lone_digit = digits.len() == 1 && digits.len() != word.len();
        if digits.is_empty() || (digits.len() % 2 == 1 && !lone_digit) {
            return Err(message!(
                "`{word}` has an odd number of hex digits: each byte takes two",
                word = excerpt(word)
            ));
        }
        for pair in digits.as_bytes().chunks(2) {
            let value = pair.iter().try_fold(0, |sum, digit| Some(sum * 16 + char::from(*digit).to_digit(16)? as u8));
            if value.is_none() && pair != b"??" {
                return Err(message!(
                    "a wildcard stands for a whole byte: write `??`, in `{word}`",
                    word = excerpt(word)
                ));
            }
            bytes.push(value);
        }
    }
    Ok(bytes)
}

/// Reads hex in any of the spellings of [`parse_pattern`], without wildcards.
pub fn parse(text: &str) -> Result<Vec<u8>, Message> {
    if let Some(bytes) = from_digits(text.as_bytes()) {
        return Ok(bytes);
    }
    let bytes: Option<Vec<u8>> = parse_pattern(text)?.into_iter().collect();
    bytes.ok_or_else(|| "`??` stands for any byte, so it can be expected but not sent".into())
}

/// Bytes from pairs of hex digits and nothing else.
pub fn from_digits(text: &[u8]) -> Option<Vec<u8>> {
    let is_pairs = text.len().is_multiple_of(2) && text.iter().all(u8::is_ascii_hexdigit);
    is_pairs.then(|| text.chunks(2).map(value_of).collect())
}

/// The byte that one or two hex digits spell.
pub fn value_of(digits: &[u8]) -> u8 {
    digits.iter().fold(0, |sum, digit| (sum << 4) | ((digit & 15) + 9 * (digit >> 6)))
}

fn excerpt(word: &str) -> String {
    word.chars().take(32).flat_map(char::escape_debug).collect()
}

fn joined(bytes: &[u8], separator: &str) -> String {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let mut text = String::with_capacity(bytes.len() * (2 + separator.len()));
    for byte in bytes {
        if !text.is_empty() {
            text.push_str(separator);
        }
        text.extend([byte >> 4, byte & 15].map(|digit| char::from(DIGITS[usize::from(digit)])));
    }
    text
}

/// `0103`
pub fn compact(bytes: &[u8]) -> String {
    joined(bytes, "")
}

/// `01 03`
pub fn spaced(bytes: &[u8]) -> String {
    joined(bytes, " ")
}

/// Bytes of a text protocol, with everything but printable ASCII named: `0<CR><LF>`.
pub fn printable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        match byte {
            b'\r' => text.push_str("<CR>"),
            b'\n' => text.push_str("<LF>"),
            0x20..=0x7E => text.push(char::from(byte)),
            _ => drop(write!(text, "<{byte:02X}>")),
        }
    }
    text
}

/// What stands for the middle of a long text.
pub const GAP: &str = " ... ";

/// Text of at most about `most` characters, without its middle if it has more. It is cut at spaces where it has any.
pub fn elided(text: &str, most: usize) -> String {
    let count = text.chars().count();
    if count <= most {
        return text.to_owned();
    }
    let head: String = text.chars().take(most * 2 / 3).collect();
    let tail: String = text.chars().skip(count - most / 4).collect();
    let head = head.rsplit_once(' ').filter(|(_, rest)| rest.len() < 3).map_or(head.as_str(), |(whole, _)| whole);
    let tail = tail.split_once(' ').filter(|(rest, _)| rest.len() < 3).map_or(tail.as_str(), |(_, whole)| whole);
    format!("{head}{GAP}{tail}")
}

/// One character for each byte, so that no byte is lost and positions agree.
pub fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&compact(&self.0))
    }
}

impl Argument for Hex {
    fn to_message(&self) -> Message {
        Message::text(self)
    }
}

impl From<&[u8]> for Hex {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.to_vec())
    }
}

impl Serialize for Hex {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&compact(&self.0))
    }
}

impl<'de> Deserialize<'de> for Hex {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse(&String::deserialize(deserializer)?).map(Self).map_err(|why| FileError::new(why).relay())
    }
}

impl JsonSchema for Hex {
    fn schema_name() -> Cow<'static, str> {
        "Hex".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "number"], "description": "Bytes in hex"})
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    fn every_spelling_gives_the_same_bytes(
        #[values(
            "01 0a",
            "010A",
            "0x01,0x0a",
            "0X1, 0xA",
            "01H 0Ah",
            "$01 $0A",
            "$1,$a",
            "$01$0A",
            "01\r\n0A\n",
            "01-0A",
            "01，0A"
        )]
        text: &str,
    ) {
        assert_eq!(parse(text).unwrap(), [1, 10]);
    }

    #[rstest]
    #[case("010", "odd number")]
    #[case("01 3", "odd number")]
    #[case("0O", "not a hex digit")]
    #[case("0?", "whole byte")]
    #[case("??", "not sent")]
    fn names_what_is_wrong(#[case] text: &str, #[case] cause: &str) {
        assert!(parse(text).unwrap_err().contains(cause));
    }
}
