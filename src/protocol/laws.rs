//! Checks and helpers that the codecs' tests share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::Value;

use super::{Codec, Context, FieldNames, Scan, Side, Splitter};
use crate::hex;

/// A seeded configuration for property tests.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(812), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub fn bytes(text: &str) -> Vec<u8> {
    hex::parse(text).unwrap()
}

#[track_caller]
fn assert_named(names: &FieldNames, value: &Value) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| assert_named(names, item)),
        Value::Object(fields) => {
            for (name, value) in fields {
                assert_named(names.inside(name).unwrap_or_else(|| panic!("the field {name} is not listed")), value);
            }
        }
        _ => {}
    }
}

/// The codes of a frame's problems. Its codec must list each, and each of its fields.
#[track_caller]
pub fn codes(codec: &dyn Codec, frame: &[u8], context: Context<'_>) -> Vec<&'static str> {
    let decoded = codec.decode(frame, context).unwrap();
    assert_named(codec.field_names(), &decoded.fields.into());
    let codes: Vec<_> = decoded.problems.iter().map(|problem| problem.code).collect();
    assert!(codes.iter().all(|code| codec.problem_codes().contains(code)), "{codes:?} are not all listed");
    codes
}

/// The frames in a stream that comes in pieces of this size.
pub fn split(codec: &dyn Codec, stream: &[u8], piece: usize, context: Context<'_>) -> Vec<Vec<u8>> {
    let (mut splitter, mut found) = (Splitter::default(), Vec::new());
    for bytes in stream.chunks(piece) {
        splitter.push(bytes.iter().copied());
        found.extend(std::iter::from_fn(|| splitter.next(codec, context)));
    }
    found.iter().for_each(|frame| assert_readable_or_refused(codec, frame, context));
    found
}

fn assert_readable_or_refused(codec: &dyn Codec, frame: &[u8], context: Context<'_>) {
    if codec.decode(frame, context).is_ok() {
        codes(codec, frame, context);
    }
}

/// Holds `found` to every field of `expected`, at any depth; it may have others.
#[track_caller]
pub fn assert_has(found: &Value, expected: &Value) {
    match expected {
        Value::Object(fields) => fields.iter().for_each(|(key, value)| assert_has(&found[key], value)),
        Value::Array(items) => {
            assert_eq!(found.as_array().map(Vec::len), Some(items.len()), "{found}");
            items.iter().enumerate().for_each(|(index, item)| assert_has(&found[index], item));
        }
        _ => assert_eq!(found, expected),
    }
}

/// Holds a frame to [`assert_sound`], to having no problem, and to these fields.
#[track_caller]
pub fn assert_reads(codec: &dyn Codec, frame: &[u8], context: Context<'_>, expected: &Value) {
    assert_sound(codec, frame, context);
    let decoded = codec.decode(frame, context).unwrap();
    assert_eq!(decoded.problems, []);
    assert_has(&decoded.fields.into(), expected);
}

/// Holds a sound frame to what is true of all: it is found whole, byte by byte and joined to a copy of itself, and
/// its fields encode back to it.
#[track_caller]
pub fn assert_sound(codec: &dyn Codec, frame: &[u8], context: Context<'_>) {
    for piece in [frame.len() * 2, frame.len(), 1] {
        assert_eq!(split(codec, &frame.repeat(2), piece, context), [frame, frame], "in pieces of {piece}");
    }
    assert_round_trip(codec, frame, context);
}

/// Holds a frame that only its carrier delimits to the rest: no damage, and its fields encode back to it.
#[track_caller]
pub fn assert_round_trip(codec: &dyn Codec, frame: &[u8], context: Context<'_>) {
    let decoded = codec.decode(frame, context).unwrap();
    assert_eq!(decoded.damage(), None);
    codes(codec, frame, context);
    assert_eq!(codec.encode(&decoded.fields, context).unwrap(), frame);
    if let Some(spoilt) = codec.with_bad_checksum(frame, context) {
        assert_eq!(codec.decode_sound(&spoilt, context), None);
    }
}

#[test]
fn no_codec_panics_or_overruns_on_any_bytes() {
    for protocol in super::all() {
        let codec = (protocol.codec)(&super::Fields::new()).unwrap();
        let check = |bytes: Vec<u8>| {
            for context in Side::BOTH.map(Context::from) {
                if let Scan::Frame(length) | Scan::Stray(length) = codec.scan(&bytes, context) {
                    prop_assert!((1..=bytes.len()).contains(&length), "{}", protocol.name);
                }
                assert_readable_or_refused(&*codec, &bytes, context);
                codec.with_bad_checksum(&bytes, context);
            }
            Ok(())
        };
        TestRunner::new(seeded(500)).run(&prop::collection::vec(any::<u8>(), 1..80), check).unwrap();
    }
}
