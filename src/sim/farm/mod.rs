//! A Beidou work terminal, and the platform's three servers.

mod platform;
mod terminal;

use std::marker::PhantomData;

use serde_json::Value;

use crate::protocol::farm::{Farm, Identifier, LengthCounts, Message};
use crate::protocol::{Fields, Side, Splitter};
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
fn validate_spans<const N: usize>(spans: [(&'static str, Span); N]) -> Result<(), (&'static str, String)> {
    let wrong = spans.into_iter().find(|(_, span)| fixed(*span) < Nanos::millis(1));
    wrong.map_or(Ok(()), |(key, span)| Err((key, format!("{span} is not a time of 1ms or more"))))
}

/// The messages that these bytes complete, each with whether it is undamaged.
fn messages(
    splitter: &mut Splitter,
    octets: &[Octet],
    from: Side,
    length_counts: LengthCounts,
) -> Vec<(Message, bool)> {
    splitter.push(octets.iter().map(|octet| octet.value));
    let frames = std::iter::from_fn(|| splitter.next(&Farm { length_counts }, from.into()));
    let read = frames.filter_map(|frame| Message::read(&frame, from, length_counts).ok());
    read.map(|(message, decoded)| (message, decoded.damage().is_none())).collect()
}

/// The frame with the two bytes of its CRC the other way round.
fn swap_crc(frame: &mut [u8]) {
    if let [.., low, high, _, _, _, _] = frame {
        std::mem::swap(low, high);
    }
}
