//! CoAP messages against RFC 7252's examples.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use super::*;
use crate::hex;
use crate::protocol::{Side, laws};

fn decode(text: &str) -> Result<Decoded, CodecError> {
    Coap.decode(&hex::parse(text).unwrap(), Side::Client.into())
}

/// Figures 16 and 17 of appendix A.
#[rstest]
#[case("40 01 7D34 BB 74656D7065726174757265", json!({"type": "con", "code": "get", "message_id": 0x7D34, "path": ["temperature"]}))]
#[case("60 45 7D34 FF 32322E332043", json!({"type": "ack", "code": "content", "payload": "32322E332043"}))]
#[case("41 01 7D35 20 BB 74656D7065726174757265", json!({"token": "20", "message_id": 0x7D35}))]
fn reads_the_examples(#[case] text: &str, #[case] expected: Value) {
    let frame = decode(text).unwrap();
    assert_eq!(frame.problems, []);
    laws::assert_has(&frame.fields.into(), &expected);
    laws::assert_round_trip(&Coap, &hex::parse(text).unwrap(), Side::Client.into());
}

#[rstest]
#[case("80 01 0001", "version")]
#[case("49 01 0001 010203040506070809", "token")]
#[case("61 00 0001 AA", "empty")]
#[case("70 44 0001", "code")]
#[case("40 E1 0001", "code")]
#[case("40 01 0001 C3 000000", "options")]
#[case("40 01 0001 C0 00", "options")]
#[case("40 01 0001 B1 FF", "options")]
fn names_a_deviation(#[case] text: &str, #[case] code: &str) {
    assert_eq!(laws::codes(&Coap, &laws::bytes(text), Side::Client.into()), [code]);
}

#[rstest]
#[case("40 01 0001 FF", "no payload")]
#[case("40 01 0001 F1 00", "reserved")]
#[case("40 01 0001 E0 FFFF", "above 65535")]
#[case("44 01 0001 00", "token")]
#[case("16 FE FD 00", "DTLS")]
fn refuses_a_format_error(#[case] text: &str, #[case] cause: &str) {
    assert!(decode(text).unwrap_err().0.contains(cause));
}

proptest! {
    #![proptest_config(laws::seeded(200))]

    #[test]
    fn any_options_come_back(code: u8, options in prop::collection::vec((any::<u16>(), 0usize..400), 0..5)) {
        let options = options.into_iter().map(|(number, length)| OptionValue::new(number, &vec![b'a'; length])).collect();
        let bytes = Message { code: Code(code), options, ..Message::default() }.to_bytes().unwrap();
        laws::assert_round_trip(&Coap, &bytes, Side::Client.into());
    }
}
