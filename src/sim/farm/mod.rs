//! A Beidou work terminal, and the platform's three servers.

mod platform;
mod terminal;

use std::marker::PhantomData;

use serde_json::Value;

use crate::message::message;
use crate::protocol::farm::{Farm, Identifier, LengthCounts, Message};
use crate::protocol::{Fields, Side, Splitter};
use crate::sim::InvalidKey;
use crate::sim::fixed;
use crate::time::{Nanos, Span};
use crate::transcript::Octet;

pub const MODELS: &[&dyn super::Model] =
    &[&PhantomData::<fn() -> terminal::Terminal>, &PhantomData::<fn() -> platform::Platform>];

/// The number that 6.6 gives as its example.
const EXAMPLE_ID: Identifier = Identifier([0, 0, 0, 0, 0, 0, 0, 0x08, 0x69, 0x33, 0x80, 0x68, 0x65, 0x76, 0x79]);

fn fields(body: Value) -> Fields {
    if let Value::Object(fields) = body { fields } else { Fields::new() }
}

/// Refuses a duration in bits or characters, which TCP does not have, and one too short to wait for.
fn validate_spans<const N: usize>(spans: [(&'static str, Span); N]) -> Result<(), InvalidKey> {
    let wrong = spans.into_iter().find(|(_, span)| fixed(*span) < Nanos::millis(1));
    wrong.map_or(Ok(()), |(key, span)| Err((key, message!("{span} is not a time of 1ms or more", span))))
}

/// How much of a frame a receiver checks.
#[derive(Clone, Copy)]
enum Scrutiny {
    Full,
    /// Of the CRC, only the byte that is sent last.
    HalfTheChecksum,
    None,
}

/// The messages that these bytes complete, and that pass the receiver's checks.
fn messages(
    splitter: &mut Splitter,
    octets: &[Octet],
    from: Side,
    length_counts: LengthCounts,
    scrutiny: Scrutiny,
) -> Vec<Message> {
    splitter.push(octets.iter().map(|octet| octet.value));
    let frames = std::iter::from_fn(|| splitter.next(&Farm { length_counts }, from.into()));
    let read = frames.filter_map(|frame| Message::read(&frame, from, length_counts).ok());
    let ends_rightly = |message: &Message| {
        let sound = message.write(length_counts).and_then(|frame| Message::read(&frame, from, length_counts));
        sound.is_ok_and(|(sound, _)| sound.crc.map(|crc| crc >> 8) == message.crc.map(|crc| crc >> 8))
    };
    let passed = read.filter(|(message, decoded)| match scrutiny {
        Scrutiny::Full => decoded.damage().is_none(),
        Scrutiny::HalfTheChecksum => ends_rightly(message),
        Scrutiny::None => true,
    });
    passed.map(|(message, _)| message).collect()
}

/// The frame with the two bytes of its CRC the other way round.
fn swap_crc(frame: &mut [u8]) {
    if let [.., low, high, _, _, _, _] = frame {
        std::mem::swap(low, high);
    }
}
