//! The standard's worked examples, and what holds for any frame.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::json;

use super::*;
use crate::hex;
use crate::protocol::laws::assert_reads;
use crate::protocol::{laws, to_fields};

fn answering(command: &str) -> Context<'_> {
    Context { from: Side::Server, asked: Some(command.as_bytes()) }
}

#[rstest]
#[case("0", "", "AP@")]
#[case("0", "+3.14", "OqZ")]
#[case("0", "+2.718", "Gbc")]
#[case("0", "+1.414", "GtW")]
#[case("0", "+3.14 +2.718", "IWO")]
#[case("0", "+3.14 +2.718 +1.414", "Ipz")]
#[case("0", "+1.11 +2.22 +3.33 +4.44 +5.55 +6.66", "I]q")]
#[case("0", "+7.77 +8.88 +9.99", "IvW")]
#[case("1", "+1.23 +2.34 +345 +4.4678", "KoO")]
#[case("0", "+1.234 -4.56 +12354 -0.00045 +2.223 +145.5 +7.7003 +4328.8 +9 +10 +11.433 +12", "Ba]")]
fn crc_examples(#[case] address: &str, #[case] values: &str, #[case] crc: &str) {
    let values: Vec<&str> = values.split_whitespace().collect();
    let frame = format!("{address}{}{crc}\r\n", values.concat());
    for context in [answering("0D0!"), Side::Server.into()] {
        assert_reads(&Sdi12, frame.as_bytes(), context, &json!({"address": address, "values": values, "crc": crc}));
    }
}

#[rstest]
#[case("31 04 00 03 FF FF 01 00 C2 AC", r#"{"data_type": 3, "values": [-1, 1]}"#)]
#[case("31 08 00 09 C3 F5 48 40 00 00 80 3F 3B 6E", r#"{"data_type": 9, "values": [3.14, 1.0]}"#)]
#[case("31 00 00 00 0E FC", r#"{"data_type": 0, "values": []}"#)]
fn packet_examples(#[case] frame: &str, #[case] fields: Value) {
    for context in [answering("1DB0!"), Side::Server.into()] {
        assert_reads(&Sdi12, &hex::parse(frame).unwrap(), context, &fields);
    }
}

#[rstest]
#[case("0!", "0", json!({"address": "0", "body": ""}))]
#[case("0M!", "00359", json!({"seconds": 35, "count": 9}))]
#[case("0C!", "004512", json!({"seconds": 45, "count": 12}))]
#[case("1HB!", "1005004", json!({"seconds": 5, "count": 4}))]
#[case("8IC5!", "801099", json!({"seconds": 10, "count": 99}))]
#[case("0I!", "014ACME    PROBE 100", json!({"version": 14, "model": "PROBE ", "firmware": "100", "serial": ""}))]
#[case("0IM_001!", "0,PR,mm,per day;", json!({"description": ["PR", "mm", "per day"]}))]
#[case("0ICC_001!", "0,CU,degrees C,average air temperature,calibration data,40,1235;@|e", json!({"crc": "@|e"}))]
fn answers_with_and_without_their_command(#[case] command: &str, #[case] answer: &str, #[case] fields: Value) {
    for context in [answering(command), Side::Server.into()] {
        assert_reads(&Sdi12, format!("{answer}\r\n").as_bytes(), context, &fields);
    }
}

#[test]
fn an_answer_of_several_lines_is_one_frame() {
    assert_reads(&Sdi12, b"0\x02one\r\ntwo\r\n\x03", answering("0XHELP!"), &json!({"lines": ["one", "two"]}));
}

#[rstest]
#[case("?!", json!({"address": "?", "kind": "acknowledge"}))]
#[case("0Az!", json!({"kind": "change-address", "new_address": "z"}))]
#[case("0MC9!", json!({"kind": "measure", "number": 9, "with_crc": true}))]
#[case("0CC!", json!({"kind": "concurrent", "number": 0, "with_crc": true}))]
#[case("0R0!", json!({"kind": "continuous", "with_crc": false}))]
#[case("0D999!", json!({"kind": "data", "number": 999}))]
#[case("0DB10!", json!({"kind": "binary-data", "number": 10}))]
#[case("0IHA!", json!({"kind": "high-volume-ascii", "metadata": true}))]
#[case("0IRC3_012!", json!({"kind": "continuous", "number": 3, "parameter": 12}))]
#[case("0M0!", json!({"kind": "extended"}))]
#[case("0D01!", json!({"kind": "extended"}))]
#[case("0IR0!", json!({"kind": "extended"}))]
fn commands(#[case] frame: &str, #[case] fields: Value) {
    assert_reads(&Sdi12, frame.as_bytes(), Side::Client.into(), &fields);
}

#[rstest]
#[case("0D0!", "0+3.14OqY", "checksum")]
#[case("0D0!", "0+12345678", "values")]
#[case("0D0!", "03.14", "values")]
#[case("0D0!", "0+1.2.3", "values")]
#[case("0D0!", "0+.", "values")]
#[case("0M!", "000101", "body")]
#[case("0I!", "014ACME", "body")]
#[case("0IM_001!", "0,PR;", "body")]
#[case("0X!", "0\u{7}", "characters")]
fn names_what_is_wrong(#[case] command: &str, #[case] answer: &str, #[case] code: &str) {
    assert_eq!(laws::codes(&Sdi12, format!("{answer}\r\n").as_bytes(), answering(command)), [code]);
}

#[test]
fn a_field_that_the_frame_would_not_carry_is_refused() {
    let fields = to_fields(&json!({"address": "0", "body": "+1", "values": ["+2"]}));
    assert!(Sdi12.encode(&fields, Side::Server.into()).unwrap_err().0.contains("`values`"));
}

#[test]
fn every_address_has_a_value_whose_crc_ends_in_del() {
    for address in (0..128).filter_map(Address::new) {
        let value = checksum::value_with_del_in_crc(address).unwrap();
        let frame = answer::compose(address.byte(), value.as_bytes(), true);
        assert!(frame.ends_with(b"\x7F\r\n"));
        assert_reads(&Sdi12, &frame, answering("0D0!"), &json!({"values": [value]}));
    }
}

proptest! {
    #![proptest_config(laws::seeded(200))]

    #[test]
    fn values_round_trip(values in prop::collection::vec(r"[+-][0-9]{1,4}(\.[0-9]{0,3})?", 0..8), with_crc: bool) {
        let frame = answer::compose(b'z', values.concat().as_bytes(), with_crc);
        assert_reads(&Sdi12, &frame, answering("zD0!"), &json!({"values": values}));
    }

    #[test]
    fn packets_round_trip(data_type in 1..=10u8, values in prop::collection::vec(any::<[u8; 8]>(), 0..40)) {
        let payload = values.concat();
        let frame = packet::compose(b'0', payload.len() as u16, data_type, &payload);
        assert_reads(&Sdi12, &frame, answering("0DB0!"), &json!({"payload": hex::compact(&payload)}));
    }

    #[test]
    fn noise_costs_at_most_the_command_that_it_runs_into(noise: Vec<u8>) {
        let stream = [&noise[..], b"0I!0M!"].concat();
        prop_assert_eq!(laws::split(&Sdi12, &stream, stream.len(), Side::Client.into()).pop().unwrap(), b"0M!");
    }

    #[test]
    fn no_answer_to_any_command_panics(command in "0(I|M|C|D0|DB0|IM_001|X|)!", text in r"0[\x00-\x7F]{0,40}\r\n") {
        if let Some(decoded) = Sdi12.decode_sound(text.as_bytes(), answering(&command)) {
            prop_assert_eq!(Sdi12.encode(&decoded.fields, answering(&command)).unwrap(), text.as_bytes());
        }
    }
}
