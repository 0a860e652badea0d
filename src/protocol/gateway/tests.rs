//! The specification's printed frames, and the parts that it gives only as tables.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use super::message::Gateway;
use super::*;
use crate::hex::{self, Hex};
use crate::message::structure::Structure;
use crate::protocol::ByteOrder;
use crate::protocol::scalars::MODBUS_CRC;
use crate::protocol::{Codec, Decoded, Scan, Side, laws};

const TEMPERATURE: &str = "0BC10820F963 40 98001A639CC1 61EA049E000000 65EA040B0B3630 69EA046633AF40 01BB";
const MOTOR: &str = "0BC108219264 10 D1020102 AEB1";
const REPORT: &str =
    "00010002000300000000000060F99710 0BC1082278F94084021AF36C420C00C3826B4061EA042982010065EA041F141F20BE95";

fn decoded(codec: &dyn Codec, text: &str) -> Decoded {
    codec.decode(&hex::parse(text).unwrap(), Side::Client.into()).unwrap()
}

/// The example's sensor id, these bytes and a right CRC.
fn framed(text: &str) -> Vec<u8> {
    let bytes = hex::parse(&format!("0BC10820F963 {text}")).unwrap();
    [bytes.as_slice(), &MODBUS_CRC.checksum(&bytes).to_be_bytes()].concat()
}

fn column(frame: &Value, name: &str) -> Value {
    frame["parameters"].as_array().unwrap().iter().map(|parameter| parameter[name].clone()).collect()
}

#[test]
fn the_temperature_example_has_its_printed_values() {
    let frame = json!(decoded(&Readings::default(), TEMPERATURE).fields);
    let id = json!({"manufacturer": 3009, "version_letter": "a", "version_number": 1, "serial": 63843});
    assert_eq!([&frame["sensor_id"], &frame["count"], &frame["type"]], [&id, &json!(4), &json!("data")]);
    assert_eq!(column(&frame, "code"), json!([38, 15000, 15001, 15002]));
    assert_eq!(column(&frame, "length_flag"), json!([0, 1, 1, 1]));
    let values = column(&frame, "value");
    assert_eq!(format!("{:.4}", values[0].as_f64().unwrap()), "-19.5484");
    assert_eq!(values.as_array().unwrap()[1..], [158, 808_848_139, 1_085_223_782]);
    assert_eq!([&frame["parameters"][0]["name_zh"], &frame["parameters"][0]["unit"]], ["设备温度", "°C"]);
}

#[test]
fn the_motor_example_is_made_from_its_printed_values() {
    let id = SensorId { serial: 103_012, ..SensorId::EXAMPLE };
    let frame = Frame { parameters: Some(vec![Parameter::new(180, 2)]), ..Frame::new(id, PacketType::Data) };
    assert_eq!(frame.to_bytes(ByteOrder::LowFirst).unwrap(), hex::parse(MOTOR).unwrap());
    let read = json!(decoded(&Readings::default(), MOTOR).fields);
    assert_eq!((&read["sensor_id"], column(&read, "value")), (&json!(id), json!([2])));
}

#[test]
fn the_report_example_has_its_printed_header() {
    let codec = Gateway(Readings::default());
    let message = decoded(&codec, REPORT);
    let header = ["handling", "device_code", "payload_type", "reserved", "timestamp"].map(|name| &message.fields[name]);
    assert_eq!(header, [1, 2, 3, 0, 1_626_969_872]);
    assert_eq!(column(&message.fields["sensor"], "code"), json!([161, 3, 15000, 15001]));
    assert_eq!(message.problems, []);
    laws::assert_round_trip(&codec, &hex::parse(REPORT).unwrap(), Side::Client.into());
}

#[rstest]
fn the_printed_sensor_frames_are_sound(#[values(TEMPERATURE, MOTOR, &REPORT[33..])] text: &str) {
    assert_eq!(decoded(&Readings::default(), text).problems, []);
    laws::assert_sound(&Readings::default(), &hex::parse(text).unwrap(), Side::Client.into());
}

/// The hour is table 4-17's example; the digest is OpenSSL's.
#[test]
fn the_hour_is_the_key_of_the_password() {
    let expected = "d4a5def1dfa29ee73d5beefbcdb38c7f3c32a4ad52978e42b55f253cf9d0f821";
    assert_eq!(password("example-secret", "2018072417"), expected);
}

#[test]
fn the_table_has_every_type_up_to_190() {
    assert_eq!((0..300).filter(|code| table::definition(*code).is_some()).collect::<Vec<_>>(), Vec::from_iter(1..=190));
}

#[rstest]
#[case("11 FF", "status", json!(255))]
#[case("13 00", "type", json!("alarm-response"))]
#[case("15 FF", "type", json!("file-response"))]
#[case("16 C5 83", "fragment", json!({"flag": "right", "unit": 5, "high_priority": true, "piece": 3}))]
#[case("1A 45 01 0200 AABB", "fragment", json!({"flag": "first", "unit": 5, "high_priority": false, "piece": 1, "data": "AABB"}))]
fn reads_responses_and_fragments(#[case] text: &str, #[case] field: &str, #[case] value: Value) {
    assert_eq!(decoded(&Readings::default(), &hex::compact(&framed(text))).fields[field], value);
    laws::assert_sound(&Readings::default(), &framed(text), Side::Client.into());
}

#[rstest]
#[case("10 2003 00000000".into(), "parameter_type")]
#[case("10 0800 64000000".into(), "parameter_length")]
#[case("10 1100 01 03".into(), "parameter_value")]
#[case("20 1100 01 01".into(), "length")]
#[case("11 01".into(), "status")]
#[case(format!("14 0B 61{}", "00".repeat(63)), "file_type")]
#[case(format!("14 02 6100{}", "20".repeat(62)), "file_name")]
#[case(format!("14 02 61{}", "00".repeat(1399)), "size")]
fn names_the_one_thing_wrong_and_encodes_it_back(#[case] text: String, #[case] code: &str) {
    let frame = decoded(&Readings::default(), &hex::compact(&framed(&text)));
    assert_eq!(laws::codes(&Readings::default(), &framed(&text), Side::Client.into()), [code]);
    assert_eq!(Readings::default().encode(&frame.fields, Side::Client.into()).unwrap(), framed(&text));
}

#[rstest]
#[case("C1 01", json!([]))]
#[case("81 01", json!(["fragment 2 of 2 is flagged next"]))]
#[case("C2 02", json!(["SSEQ changes from 1 to 2 within a unit", "PSEQ 2 follows PSEQ 0; fragments must count up by 1"]))]
fn reassembles_fragments(#[case] second: &str, #[case] problems: Value) {
    let pieces =
        ["18 41 00 0300 980000".into(), format!("18 {second} 0300 00C03F")].map(|text: String| Hex(framed(&text)));
    let whole = Readings::default().calculate("reassemble", &[json!(pieces)]).unwrap().unwrap();
    assert_eq!((column(&whole, "value"), &whole["problems"]), (json!([1.5]), &problems));
    let structures: Vec<Structure> = serde_json::from_value(whole["problem_messages"].clone()).unwrap();
    let messages: Vec<_> = structures.into_iter().map(Structure::into_message).collect();
    assert_eq!(json!(messages), problems);
}

#[test]
fn a_parameter_that_announces_16_mb_ends_the_stream() {
    assert!(matches!(Readings::default().scan(&framed("10 5F00 FFFFFF"), Side::Client.into()), Scan::Lost(_)));
}

proptest! {
    #![proptest_config(laws::seeded(500))]

    #[test]
    fn any_parameter_comes_back(code in 0u16..200, data in prop::collection::vec(any::<u8>(), 0..13)) {
        let parameters = Some(vec![Parameter { code, data: Some(Hex(data)), ..Parameter::default() }]);
        let frame = Frame { parameters, ..Frame::new(SensorId::EXAMPLE, PacketType::Alarm) };
        laws::assert_sound(&Readings::default(), &frame.to_bytes(ByteOrder::LowFirst).unwrap(), Side::Client.into());
    }
}
