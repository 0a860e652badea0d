//! The specification's examples, the Qingzhi manual's, and what holds for every frame.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use super::*;

use crate::protocol::Side::{Client, Server};
use crate::protocol::laws::{assert_reads, bytes};
use crate::protocol::{Codec, Fields, Scan, Side, laws};

const RTU: Modbus = Modbus { framing: Framing::Rtu, dialect: Dialect::Standard };
const ASCII: Modbus = Modbus { framing: Framing::Ascii, ..RTU };
const TCP: Modbus = Modbus { framing: Framing::Tcp, ..RTU };
const QINGZHI: Modbus = Modbus { dialect: Dialect::Qingzhi, ..RTU };

fn fields(value: Value) -> Fields {
    value.as_object().unwrap().clone()
}

fn framed(codec: Modbus, pdu: &str) -> Vec<u8> {
    codec.framing.wrap(&Adu::new(17, bytes(pdu)))
}

#[rstest]
#[case("01 0013 0013", json!({"start": 19, "quantity": 19}), "01 03 CD6B05",
    json!({"values": [1, 0, 1, 1, 0, 0, 1, 1, 1, 1, 0, 1, 0, 1, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0]}))]
#[case("02 00C4 0016", json!({"start": 196, "quantity": 22}), "02 03 ACDB35", json!({"byte_count": 3}))]
#[case("03 006B 0003", json!({"start": 107}), "03 06 022B 0000 0064", json!({"values": [555, 0, 100]}))]
#[case("04 0008 0001", json!({"start": 8}), "04 02 000A", json!({"values": [10]}))]
#[case("05 00AC FF00", json!({"start": 172}), "05 00AC FF00", json!({"value": 0xFF00}))]
#[case("06 0001 0003", json!({"start": 1}), "06 0001 0003", json!({"value": 3}))]
#[case("07", json!({"function": 7}), "07 6D", json!({"status": 0x6D}))]
#[case("08 0000 A537", json!({"sub_function": 0}), "08 0000 A537", json!({"data": "A537"}))]
#[case("0B", json!({}), "0B FFFF 0108", json!({"status": 0xFFFF, "event_count": 264}))]
#[case("0C", json!({}), "0C 08 0000 0108 0121 20 00", json!({"message_count": 289, "events": "2000"}))]
#[case("0F 0013 000A 02 CD01", json!({"quantity": 10, "byte_count": 2}), "0F 0013 000A", json!({"quantity": 10}))]
#[case("10 0001 0002 04 000A 0102", json!({"values": [10, 258]}), "10 0001 0002", json!({"quantity": 2}))]
#[case("11", json!({}), "11 02 2A FF", json!({"data": "2AFF"}))]
#[case("14 0E 06 0004 0001 0002 06 0003 0009 0002",
    json!({"records": [{"reference": 6, "file": 4, "record": 1, "quantity": 2},
        {"reference": 6, "file": 3, "record": 9, "quantity": 2}]}),
    "14 0C 05 06 0DFE 0020 05 06 33CD 0040",
    json!({"records": [{"length": 5, "reference": 6, "values": [0x0DFE, 0x20]},
        {"length": 5, "reference": 6, "values": [0x33CD, 0x40]}]}))]
#[case("15 0D 06 0004 0007 0003 06AF 04BE 100D", json!({"byte_count": 13}), "15 0D 06 0004 0007 0003 06AF 04BE 100D",
    json!({"records": [{"reference": 6, "file": 4, "record": 7, "quantity": 3, "values": [0x6AF, 0x4BE, 0x100D]}]}))]
#[case("16 0004 00F2 0025", json!({"and_mask": 0xF2}), "16 0004 00F2 0025", json!({"or_mask": 0x25}))]
#[case("17 0003 0006 000E 0003 06 00FF 00FF 00FF", json!({"quantity": 6, "write_start": 14, "write_quantity": 3}),
    "17 0C 00FE 0ACD 0001 0003 000D 00FF", json!({"values": [0xFE, 0xACD, 1, 3, 13, 0xFF]}))]
#[case("18 04DE", json!({"start": 1246}), "18 0006 0002 01B8 1284", json!({"fifo_count": 2, "values": [440, 4740]}))]
#[case("2B 0E 01 00", json!({"access": 1, "object": 0}), "2B 0E 01 01 00 00 02 00 01 41 01 02 4243",
    json!({"objects": [{"id": 0, "length": 1, "value": "A"}, {"id": 1, "length": 2, "value": "BC"}]}))]
#[case("01 04A1 0001", json!({"start": 1185}), "81 02", json!({"function": 1, "exception": 2}))]
fn reads_each_function(#[case] request: &str, #[case] asked: Value, #[case] answer: &str, #[case] told: Value) {
    for codec in [RTU, ASCII, TCP] {
        assert_reads(&codec, &framed(codec, request), Client.into(), &asked);
        assert_reads(&codec, &framed(codec, answer), Server.into(), &told);

        let request = codec.decode(&framed(codec, request), Client.into()).unwrap().fields;
        let ours = codec.encode(&answer::to(codec, &request).unwrap(), Server.into()).unwrap();
        assert_reads(&codec, &ours, Server.into(), &json!({"address": 17, "function": request["function"]}));
    }
}

#[rstest]
#[case(RTU, bytes("01 03 0000 0001 840A"))]
#[case(ASCII, b":010300000001FB\r\n".to_vec())]
#[case(TCP, bytes("0000 0000 0006 01 03 0000 0001"))]
fn frames_a_read(#[case] codec: Modbus, #[case] frame: Vec<u8>) {
    let read = fields(json!({"address": 1, "function": "0x03", "start": 0, "quantity": "1"}));
    assert_eq!(codec.encode(&read, Client.into()).unwrap(), frame);
}

#[rstest]
#[case::read("01 03 1000 0002 C0CB", Client, json!({"start": 0x1000, "quantity": 2}))]
#[case::refusal("01 83 02 C0F1", Server, json!({"function": 3, "exception": 2}))]
#[case::write_one("01 06 1000 000C 8D0F", Client, json!({"start": 0x1000, "value": 12}))]
#[case::write_one_echoed("01 06 1000 000C 8D0F", Server, json!({"value": 12}))]
#[case::write_100_corrected("01 10 1F02 0002 04 42C80000 6BC0", Client, json!({"values": [0x42C8, 0]}))]
#[case::written("01 10 1F02 0002 E7DC", Server, json!({"start": 0x1F02, "quantity": 2}))]
// The manual prints none of the rest. They follow its tables, with CRCs from pymodbus.
#[case::annex_c("01 03 1002 0002 610B", Client, json!({"start": 0x1002}))]
#[case::float("01 03 04 435C8000 4E65", Server, json!({"values": [0x435C, 0x8000]}))]
#[case::vendor_write("01 16 1F02 0002 04 42C80000 8BDF", Client, json!({"values": [0x42C8, 0]}))]
#[case::vendor_written("01 16 1F02 0002 6FDC", Server, json!({"function": 0x16, "quantity": 2}))]
#[case::one_byte("FF 10 1F00 0001 01 0C 4CF4", Client, json!({"address": 255, "byte": 12}))]
#[case::write_refused("01 96 03 0FA1", Server, json!({"function": 0x16, "exception": 3}))]
fn reads_the_qingzhi_manual(#[case] frame: &str, #[case] from: Side, #[case] expected: Value) {
    assert_reads(&QINGZHI, &bytes(frame), from.into(), &expected);
}

#[rstest]
#[case::qingzhi_write_as_printed(RTU, bytes("01 10 1F02 0002 04 000042C8 6BC0"), Client, "checksum", "should be")]
#[case(RTU, bytes("01 03 0000 0001 0A84"), Client, "checksum", "swapped")]
#[case(ASCII, b":010300000001FC\r\n".to_vec(), Client, "checksum", "should be FB")]
#[case(ASCII, b":010300000001FB\n".to_vec(), Client, "end", "CR LF")]
#[case(ASCII, b":010300000001fb\r\n".to_vec(), Client, "lower_case", "A-F")]
#[case(TCP, bytes("0000 0000 0007 01 03 0000 0001"), Client, "length", "6 byte(s) follow")]
#[case(TCP, bytes("0000 0001 0006 01 03 0000 0001"), Client, "protocol", "is 1")]
#[case(RTU, framed(RTU, "03 04 0001"), Server, "length", "announces 4")]
#[case(RTU, framed(RTU, "03 02 0001 00"), Server, "length", "follow the last field")]
#[case(RTU, framed(RTU, "03 01 00"), Server, "length", "whole number")]
#[case(RTU, framed(RTU, "83 09"), Server, "exception", "not defined")]
#[case(RTU, framed(RTU, "03 0000 007E"), Client, "quantity", "1 to 125")]
#[case(RTU, framed(RTU, "03 FFFF 0002"), Client, "start", "65535")]
#[case(RTU, framed(RTU, "0F 0000 0009 01 FF"), Client, "byte_count", "takes 2")]
#[case(RTU, framed(RTU, "05 0000 0001"), Client, "value", "FF00H")]
fn names_what_is_wrong(
    #[case] codec: Modbus,
    #[case] frame: Vec<u8>,
    #[case] from: Side,
    #[case] code: &str,
    #[case] cause: &str,
) {
    assert_eq!(laws::codes(&codec, &frame, from.into()), [code]);
    let message = &codec.decode(&frame, from.into()).unwrap().problems[0].message;
    assert!(message.contains(cause), "{message}");
}

#[rstest]
#[case(json!({"address": 1, "function": 3, "start": 0}), "`quantity` is missing")]
#[case(json!({"address": 1, "function": 3, "start": 0, "quantty": 1}), "quantty")]
#[case(json!({"address": 256, "function": 7}), "address")]
#[case(json!({"address": 1, "function": 7, "force": {"lrc": 0}}), "lrc")]
#[case(json!({"address": 1, "function": 16, "start": 0, "values": vec![0; 128]}), "does not fit")]
fn refuses_fields_that_make_no_frame(#[case] given: Value, #[case] cause: &str) {
    let error = RTU.encode(&fields(given), Client.into()).unwrap_err();
    assert!(error.0.contains(cause), "{error}");
}

#[test]
fn sends_counts_wrong_when_forced() {
    let given = json!({"address": 1, "function": 16, "start": 0, "values": 7, "force": {"byte_count": 9, "length": 3}});
    assert_eq!(TCP.encode(&fields(given), Client.into()).unwrap(), bytes("0000 0000 0003 01 10 0000 0001 09 0007"));
}

#[test]
fn marks_the_digits_of_an_ascii_field() {
    let decoded = ASCII.decode(b":010300000001FB\r\n", Client.into()).unwrap();
    let names = [0, 2, 3, 12, 14, 15].map(|offset| decoded.field_at(offset));
    assert_eq!(names, [None, Some("address"), Some("function"), Some("quantity"), Some("lrc"), None]);
}

#[test]
fn tells_a_floating_line_from_an_answer_to_a_broadcast() {
    assert_eq!(RTU.scan(&bytes("00 01 83 02 C0F1"), Server.into()), Scan::Stray(1));
    assert_eq!(RTU.scan(&Framing::Rtu.wrap(&Adu::new(0, bytes("83 02"))), Server.into()), Scan::Frame(5));
}

/// The floats are those of annexes A1, A2 and D of the Qingzhi manual.
#[rstest]
#[case("f32", "abcd", "435C 8000", 220.5)]
#[case("f32", "abcd", "43BE 4CCD", 380.6)]
#[case("f32", "abcd", "4249 0000", 50.25)]
#[case("f32", "abcd", "3F7F BE77", 0.999)]
#[case("f32", "abcd", "3F80 0000", 1.0)]
#[case("f32", "abcd", "4000 0000", 2.0)]
#[case("f32", "abcd", "42C8 0000", 100.0)]
#[case("f32", "dcba", "0000 803F", 1.0)]
#[case("f32", "cdab", "4CCD 43BE", 380.6)]
#[case("f32", "badc", "BE43 CD4C", 380.6)]
#[case("i32", "dcba", "E803 0000", 1000.0)]
#[case("i16", "dcba", "E803", 1000.0)]
#[case("i32", "abcd", "FFFF FFFE", -2.0)]
#[case("u8", "abcd", "000C", 12.0)]
#[case("u64", "cdab", "0000 0000 0001 0000", 4_294_967_296.0)]
#[case("f64", "abcd", "3FF8 0000 0000 0000", 1.5)]
fn converts_typed_values(#[case] kind: &str, #[case] order: &str, #[case] wire: &str, #[case] number: f64) {
    let value: TypedValue =
        serde_json::from_value(json!({"name": "x", "start": 0, "type": kind, "order": order})).unwrap();
    let registers: Vec<u16> = packing::unpack_registers(&bytes(wire)).collect();
    assert_eq!(value.number(&registers), Some(number));
    assert_eq!(value.registers(number), registers);
}

#[test]
fn infinity_and_nan_are_no_numbers_and_a_scale_adds_no_noise() {
    let float = TypedValue::new("x", 0, ValueType::F32, (0.0, 1.0), "");
    assert_eq!([0x7F80, 0xFF80, 0x7FC0].map(|high| float.number(&[high, 0])), [None; 3]);
    assert_eq!(TypedValue { kind: ValueType::U16, scale: 0.1, ..float }.number(&[3]), Some(0.3));
}

proptest! {
    #![proptest_config(laws::seeded(400))]

    #[test]
    fn any_pdu_survives_a_round_trip(
        function in prop_oneof![0..0x2Cu8, any::<u8>()],
        data in prop::collection::vec(prop_oneof![0..8u8, any::<u8>()], 0..14),
    ) {
        for codec in [RTU, ASCII, TCP, QINGZHI] {
            let frame = codec.framing.wrap(&Adu::new(1, [&[function], &data[..]].concat()));
            for from in Side::BOTH {
                let decoded = codec.decode(&frame, from.into()).unwrap();
                prop_assert_eq!(&codec.encode(&decoded.fields, from.into()).unwrap(), &frame);
            }
        }
    }

    /// Noise may announce a frame of up to 256 bytes, which has to pass before it is known for noise.
    #[test]
    fn serial_framings_find_their_feet_after_noise(noise in prop::collection::vec(any::<u8>(), 1..600)) {
        for codec in [RTU, ASCII, QINGZHI] {
            let frame = framed(codec, "03 06 022B 0000 0064");
            let stream = [noise.clone(), frame.repeat(50)].concat();
            let found = laws::split(&codec, &stream, stream.len(), Server.into());
            prop_assert_eq!(found.iter().filter(|found| **found == frame).count(), 50);
        }
    }
}
