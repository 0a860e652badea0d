//! SDI-12 version 1.4: commands, answers and binary packets.

mod address;
pub mod answer;
mod checksum;
mod command;
mod encode;
pub mod packet;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};

use serde_json::Value;

pub use address::Address;
pub use command::{Command, Kind};

use super::{Arguments, Codec, CodecError, Context, Decoded, FieldNames, Fields, Problem, Protocol, Scan, Side};
use crate::message::{Message, message};

pub const PROTOCOLS: &[Protocol] =
    &[Protocol { name: "sdi12", roles: ["recorder", "sensor"], codec: &|_| Ok(Arc::new(Sdi12)) }];

/// Where a frame that never ends is cut. The standard sets no limit for extended commands and their answers.
const LONGEST_FRAME: usize = 8192;

pub struct Sdi12;

fn no_address(byte: u8) -> CodecError {
    CodecError(message!(
        "the frame begins with {byte}, which is no address (0-9, A-Z, a-z)",
        byte = format!("{byte:02X}")
    ))
}

fn unprintable(text: &[u8]) -> Option<Problem> {
    let byte = text.iter().find(|byte| !(0x20..=0x7E).contains(*byte))?;
    Some(Problem::deviation(
        "characters",
        message!("the character {byte} is not printable ASCII", byte = format!("{byte:02X}")),
    ))
}

fn asked(context: Context<'_>) -> Option<Command> {
    let command = context.asked.filter(|_| context.from == Side::Server).and_then(Command::of_frame);
    command.map(|(_, command)| command)
}

/// The high byte of a packet's size is at most 3, which no text has in that place.
fn is_packet(bytes: &[u8], context: Context<'_>) -> bool {
    let may_be = asked(context).is_none_or(|command| command.kind == Kind::BinaryData);
    context.from == Side::Server && may_be && bytes.get(2).is_some_and(|high| *high <= 3)
}

impl Codec for Sdi12 {
    fn scan(&self, bytes: &[u8], context: Context<'_>) -> Scan {
        let from_recorder = context.from == Side::Client;
        let starts = |byte: u8| Address::new(byte).is_some() || (from_recorder && byte == Address::WILDCARD);
        let stray = bytes.iter().take_while(|byte| !starts(**byte)).count();
        if stray > 0 {
            return Scan::Stray(stray);
        }
        let through = |mark: u8| bytes.iter().take(LONGEST_FRAME).position(|byte| *byte == mark).map(|at| at + 1);
        let length = match bytes {
            _ if from_recorder => through(b'!'),
            [] | [_] | [_, _] => None,
            _ if is_packet(bytes, context) => packet::length(bytes).filter(|length| *length <= bytes.len()),
            [_, answer::STX, ..] => through(answer::ETX),
            _ => through(b'\n'),
        };
        length.or((bytes.len() >= LONGEST_FRAME).then_some(LONGEST_FRAME)).map_or(Scan::NotYet, Scan::Frame)
    }

    fn decode(&self, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError> {
        match context.from {
            Side::Client => command::decode(bytes),
            Side::Server if is_packet(bytes, context) => packet::decode(bytes),
            Side::Server => answer::decode(bytes, asked(context)),
        }
    }

    fn encode(&self, fields: &Fields, context: Context<'_>) -> Result<Vec<u8>, CodecError> {
        let frame = encode::encode(fields, context.from)?;
        let mut derived = fields.iter().filter(|(name, _)| !encode::SOURCES.contains(&name.as_str())).peekable();
        if derived.peek().is_some() && !fields.contains_key("force") {
            let read = self.decode(&frame, context)?.fields;
            if let Some((name, _)) = derived.find(|(name, value)| read.get(*name) != Some(value)) {
                let sources = Message::phrase("`address` and `command`, `body` or `payload`");
                return Err(CodecError(message!(
                    "`{name}` is unknown, or disagrees with the frame that {sources} make",
                    name,
                    sources
                )));
            }
        }
        Ok(frame)
    }

    fn with_bad_checksum(&self, frame: &[u8], context: Context<'_>) -> Option<Vec<u8>> {
        let spans = self.decode(frame, context).ok()?.spans;
        let last = spans.into_iter().find(|span| span.name == "crc")?.bytes.last()?;
        let mut spoilt = frame.to_vec();
        spoilt[last] ^= 1;
        Some(spoilt)
    }

    fn problem_codes(&self) -> &[&str] {
        &["checksum", "characters", "body", "values", "size", "data_type"]
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| {
            let command = ["address", "command", "kind", "number", "with_crc", "metadata", "parameter", "new_address"];
            let answer = ["body", "seconds", "count", "values", "description", "lines", "crc"];
            let identification = ["version", "vendor", "model", "firmware", "serial"];
            let packet = ["size", "data_type", "payload"];
            FieldNames::of(command.into_iter().chain(answer).chain(identification).chain(packet))
        });
        &NAMES
    }

    fn byte_fields(&self) -> &[&str] {
        &["payload"]
    }

    fn is_text(&self) -> bool {
        true
    }

    fn is_eight_bit(&self, context: Context<'_>) -> bool {
        asked(context).is_some_and(|command| command.kind == Kind::BinaryData)
    }

    fn sends_breaks(&self, from: Side) -> bool {
        from == Side::Client
    }

    fn calculate(&self, name: &str, arguments: &[Value]) -> Option<Result<Value, CodecError>> {
        let given = Arguments(name, arguments);
        (name == "value_with_del_in_crc").then(|| Ok(checksum::value_with_del_in_crc(given.get(0)?).into()))
    }
}
