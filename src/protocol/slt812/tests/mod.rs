//! The codecs against the standard, against frames from elsewhere, and against any input.

mod frames;
mod printed;
mod properties;
mod public;

use serde_json::Value;

use super::{Dialect, Format};
use crate::hex;
use crate::protocol::{Codec, Decoded, Side};

fn bytes(text: &str) -> Vec<u8> {
    hex::parse(text).unwrap()
}

fn decode(format: Format, frame: &[u8], from: Side) -> Decoded {
    Dialect::of(format).decode(frame, from.into()).unwrap()
}

fn codes(decoded: &Decoded) -> Vec<&str> {
    decoded.problems.iter().map(|problem| problem.code).collect()
}

/// Holds `found` to every field of `expected`; it may have others.
#[track_caller]
fn assert_has(found: &Value, expected: &Value) {
    match expected {
        Value::Object(fields) => fields.iter().for_each(|(key, value)| assert_has(&found[key], value)),
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{found}");
            items.iter().enumerate().for_each(|(index, item)| assert_has(&found[index], item));
        }
        _ => assert_eq!(found, expected),
    }
}
