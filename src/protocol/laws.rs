//! Checks that every codec's tests share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{Codec, Context, Scan, Side, Splitter};

/// A seeded configuration for property tests.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(812), failure_persistence: None, ..Config::default() }
}

/// Holds a sound frame to what is true of all: it is found whole, byte by byte and joined to a copy of itself, and
/// its fields encode back to it.
#[track_caller]
pub fn assert_sound(codec: &dyn Codec, frame: &[u8], context: Context<'_>) {
    for piece in [frame.len() * 2, frame.len(), 1] {
        let (mut splitter, mut found) = (Splitter::default(), Vec::new());
        for bytes in frame.repeat(2).chunks(piece) {
            splitter.push(bytes.iter().copied());
            found.extend(std::iter::from_fn(|| splitter.next(codec, context)));
        }
        assert_eq!(found, [frame, frame], "in pieces of {piece}");
    }
    assert_round_trip(codec, frame, context);
}

/// Holds a frame that only its carrier delimits to the rest: no damage, and its fields encode back to it.
#[track_caller]
pub fn assert_round_trip(codec: &dyn Codec, frame: &[u8], context: Context<'_>) {
    let decoded = codec.decode(frame, context).unwrap();
    assert_eq!(decoded.damage(), None);
    assert_eq!(codec.encode(&decoded.fields, context).unwrap(), frame);
    if let Some(spoilt) = codec.with_bad_checksum(frame, context) {
        assert!(codec.decode(&spoilt, context).map_or(true, |decoded| decoded.damage().is_some()));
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
                let _ = (codec.decode(&bytes, context), codec.with_bad_checksum(&bytes, context));
            }
            Ok(())
        };
        TestRunner::new(seeded(500)).run(&prop::collection::vec(any::<u8>(), 1..80), check).unwrap();
    }
}
