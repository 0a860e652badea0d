//! Options, and their coding by deltas (RFC 7252, 3.1).

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::message::message;
use crate::protocol::{CodecError, Problem, Reader};

pub(super) const LOCATION_PATH: u16 = 8;
pub(super) const URI_PATH: u16 = 11;
pub(super) const URI_QUERY: u16 = 15;
pub(super) const PAYLOAD_MARKER: u8 = 0xFF;

/// Table 4 of RFC 7252, with Observe (RFC 7641) and the block options (RFC 7959): number, name, length, repeatable.
const KNOWN: &[(u16, &str, RangeInclusive<usize>, bool)] = &[
    (1, "if-match", 0..=8, true),
    (3, "uri-host", 1..=255, false),
    (4, "etag", 1..=8, true),
    (5, "if-none-match", 0..=0, false),
    (6, "observe", 0..=3, false),
    (7, "uri-port", 0..=2, false),
    (LOCATION_PATH, "location-path", 0..=255, true),
    (URI_PATH, "uri-path", 0..=255, true),
    (12, "content-format", 0..=2, false),
    (14, "max-age", 0..=4, false),
    (URI_QUERY, "uri-query", 0..=255, true),
    (17, "accept", 0..=2, false),
    (20, "location-query", 0..=255, true),
    (23, "block2", 0..=3, false),
    (27, "block1", 0..=3, false),
    (28, "size2", 0..=4, false),
    (35, "proxy-uri", 1..=1034, false),
    (39, "proxy-scheme", 1..=255, false),
    (60, "size1", 0..=4, false),
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OptionValue {
    pub number: u16,
    /// For the reader; `number` decides.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(default)]
    pub data: Hex,
}

impl OptionValue {
    pub fn new(number: u16, data: &[u8]) -> Self {
        let name = KNOWN.iter().find(|known| known.0 == number).map(|known| known.1.to_owned());
        Self { number, name, data: data.into() }
    }

    /// Whether a receiver must refuse the message for it (5.4.1).
    pub fn is_unknown_and_critical(&self) -> bool {
        self.name.is_none() && self.number % 2 == 1
    }
}

fn extended(nibble: u8, reader: &mut Reader<'_>) -> Result<usize, CodecError> {
    match nibble {
        13 => Ok(usize::from(reader.u8("options")?) + 13),
        14 => Ok(usize::from(reader.u16("options")?) + 269),
        15 => Err(CodecError::new("an option's delta or length is 15, which is reserved")),
        _ => Ok(nibble.into()),
    }
}

/// Reads options up to the payload marker or the end.
pub(super) fn read(reader: &mut Reader<'_>) -> Result<Vec<OptionValue>, CodecError> {
    let (mut options, mut number) = (Vec::new(), 0);
    while reader.remaining().first().is_some_and(|byte| *byte != PAYLOAD_MARKER) {
        let head = reader.u8("options")?;
        number = u16::try_from(usize::from(number) + extended(head >> 4, reader)?)
            .map_err(|_| CodecError::new("an option's number is above 65535"))?;
        let length = extended(head & 15, reader)?;
        options.push(OptionValue::new(number, reader.take("options", length)?));
    }
    Ok(options)
}

/// The first option whose length (5.4.3) or repetition (5.4.5) its definition forbids.
pub(super) fn deviation(options: &[OptionValue]) -> Option<Problem> {
    let mut previous = None;
    let message = options.iter().find_map(|option| {
        let is_repeat = previous.replace(option.number) == Some(option.number);
        let (_, name, lengths, repeatable) = KNOWN.iter().find(|known| known.0 == option.number)?;
        let (length, least, most) = (option.data.0.len(), lengths.start(), lengths.end());
        if !lengths.contains(&length) {
            return Some(message!("{name} has {length} bytes, not {least} to {most}", name, length, least, most));
        }
        (is_repeat && !repeatable).then(|| message!("{name} occurs more than once", name))
    });
    message.map(|message| Problem::deviation("options", message))
}

fn nibble(value: usize) -> Result<(u8, Vec<u8>), CodecError> {
    match value {
        0..13 => Ok((value as u8, Vec::new())),
        13..269 => Ok((13, vec![(value - 13) as u8])),
        _ => u16::try_from(value - 269)
            .map(|rest| (14, rest.to_be_bytes().to_vec()))
            .map_err(|_| CodecError(message!("an option of {length} bytes is too long", length = value))),
    }
}

pub(super) fn write(mut options: Vec<OptionValue>, bytes: &mut Vec<u8>) -> Result<(), CodecError> {
    options.sort_by_key(|option| option.number);
    let mut number = 0;
    for option in options {
        let (delta, length) = (nibble((option.number - number).into())?, nibble(option.data.0.len())?);
        bytes.push(delta.0 << 4 | length.0);
        bytes.extend([delta.1, length.1, option.data.0].concat());
        number = option.number;
    }
    Ok(())
}
