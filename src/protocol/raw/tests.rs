//! Declared frames, held against frames that public specifications print.

use proptest::prelude::*;
use rstest::rstest;
use serde_json::{Value, json};

use super::checksum::Checksum;
use super::{Declared, FrameSpec};
use crate::hex;
use crate::protocol::{Codec, Scan, Side, Splitter, laws};
use crate::yaml::{self, FileError, Source};

/// Modbus RTU's read of registers.
const READ: &str = "parts: {address: u8, function: u8, start: {type: u16, role: host}, count: {type: u16, role: host},
  size: {type: u8, role: device, when: {function: 3}, counts: data}, data: {type: bytes, role: device, when: {function: 3}},
  exception: {type: u8, when: {function: 0x83}}, crc: {checksum: CRC-16/MODBUS, order: low-first}}";
/// The long frame of M-Bus, which has its length twice.
const M_BUS: &str = "parts: {start: {mark: 68}, length: {type: u8, counts: control..data},
  again: {type: u8, counts: control..data}, restart: {mark: 68}, control: u8, address: u8, data: bytes,
  sum: {checksum: sum-8, covers: control..data}, end: {mark: 16}}";
/// No length: the end mark ends it.
const LINE: &str = "parts: {start: {mark: 02}, words: text, end: {mark: 0D 0A}}";
const NUMBERS: &str = "{order: low-first, parts: {a: i16, b: {type: i24, order: high-first}, c: f32, d: u64, e: f64}}";

fn declare(text: &str) -> Result<Declared, FileError> {
    Declared::new(&yaml::from_node::<FrameSpec>(&yaml::parse(&Source::new("frame", text))?)?)
}

fn encode(declaration: &str, fields: &Value) -> Result<String, String> {
    let frame = declare(declaration).unwrap().encode(fields.as_object().unwrap(), Side::Client.into());
    frame.map(|frame| hex::spaced(&frame)).map_err(|error| error.to_string())
}

#[rstest]
#[case(READ, Side::Client, "01 03 10 00 00 02 C0 CB", json!({"start": 4096, "count": 2, "crc": "C0CB"}))]
#[case(READ, Side::Server, "11 03 06 AE 41 56 52 43 40 49 AD", json!({"size": 6, "data": "AE4156524340"}))]
#[case(READ, Side::Server, "01 83 02 C0 F1", json!({"exception": 2, "data": null}))]
#[case(M_BUS, Side::Client, "68 03 03 68 53 FE BD 0E 16", json!({"control": 0x53, "address": 254, "data": "BD"}))]
#[case(LINE, Side::Server, "02 4F 4B 0D 0A", json!({"words": "OK"}))]
#[case(NUMBERS, Side::Server, "FEFF 800000 6666AA41 FFFFFFFFFFFFFFFF 000000000000F87F",
    json!({"a": -2, "b": -8_388_608, "c": 21.3, "d": u64::MAX, "e": "000000000000F87F"}))]
fn reads_and_writes(#[case] declaration: &str, #[case] from: Side, #[case] frame: &str, #[case] fields: Value) {
    laws::assert_reads(&declare(declaration).unwrap(), &laws::bytes(frame), from.into(), &fields);
}

#[rstest]
#[case("68 03 03 68 53 FE BD 0F 16", "checksum", "`sum` is 0F, and should be 0E")]
#[case("68 03 04 68 53 FE BD 0E 16", "length", "`again` is 4, and should be 3")]
#[case("68 03 03 68 53 FE BD 0E 17", "mark", "`end` is 17, and should be 16")]
fn names_the_damaged_part(#[case] frame: &str, #[case] code: &str, #[case] message: &str) {
    let decoded = declare(M_BUS).unwrap().decode(&hex::parse(frame).unwrap(), Side::Server.into()).unwrap();
    assert_eq!(
        decoded.problems.iter().map(|p| (p.code, p.message.to_string())).collect::<Vec<_>>(),
        [(code, message.to_owned())]
    );
}

#[test]
fn finds_a_frame_after_noise_and_refuses_an_endless_one() {
    let mut splitter = Splitter::default();
    splitter.push(*b"\xFF\0\x02OK\r\n\x02");
    assert_eq!(splitter.next(&declare(LINE).unwrap(), Side::Server.into()).unwrap(), b"\x02OK\r\n");
    let long = declare("parts: {length: {type: u64, counts: data}, data: bytes}").unwrap();
    assert!(matches!(long.scan(&[0xFF; 8], Side::Server.into()), Scan::Lost(_)));
}

#[test]
fn computes_what_is_not_forced() {
    let forced = json!({"control": "0x53", "address": 254, "sum": "00", "force": {"again": 9}});
    assert_eq!(encode(M_BUS, &forced).unwrap(), "68 02 09 68 53 FE 51 16");
    let plus = "parts: {n: {type: u8, counts: a, plus: 2}, a: {type: u16, default: 7}}";
    assert_eq!(encode(plus, &json!({})).unwrap(), "04 00 07");
}

#[rstest]
#[case(json!({"control": 1}), "the field `address` is missing")]
#[case(json!({"control": 1, "adress": 1}), "did you mean `address`")]
#[case(json!({"control": 256, "address": 1}), "control: 256 does not fit the type u8")]
#[case(json!({"control": 1, "address": 1, "data": "00".repeat(254)}), "length: 256 does not fit")]
#[case(json!({"control": 1, "address": 1, "force": {"sum": "0000"}}), "sum: it takes 1 byte(s), not 2")]
fn refuses_fields_that_make_no_frame(#[case] fields: Value, #[case] cause: &str) {
    assert!(encode(M_BUS, &fields).unwrap_err().contains(cause));
}

#[rstest]
#[case("{}", "from 1 to 256 parts")]
#[case("{a: {type: u8, mark: 01}}", "exactly one of")]
#[case("{a: u8, c: {checksum: CRC-16/MODBUSS}}", "did you mean `crc-16/modbus`")]
#[case("{c: {checksum: xor-8}, a: u8}", "come before it")]
#[case("{a: bytes, b: text}", "takes all the rest")]
#[case("{a: bytes, n: {type: u8, counts: a}}", "a length comes before")]
#[case("{n: {type: u8, counts: b..a}, a: u8, b: u8}", "earlier part first")]
#[case("{n: {type: u8, counts: body}}", "unknown part `body`")]
#[case("{a: {type: u8, when: {b: 1}}, b: u8}", "cannot ask for `b`")]
#[case("{a: {type: u8, default: 300}}", "does not fit")]
#[case("{hex: u8}", "names are taken")]
fn refuses_a_wrong_declaration_with_its_place(#[case] parts: &str, #[case] cause: &str) {
    let error = declare(&format!("parts: {parts}")).err().unwrap().to_string();
    assert!(error.starts_with("frame:1:") && error.contains(cause), "{error}");
}

/// The digits add up to 477, which is 01DD.
#[rstest]
#[case("sum-8", 0xDD)]
#[case("sum-16", 0x01DD)]
#[case("negated-sum-8", 0x23)]
#[case("inverted-sum-8", 0x22)]
#[case("xor-8", 0x31)]
#[case("crc16-ccitt-false", 0x29B1)]
#[case("CRC-16/X-25", 0x906E)]
#[case("CRC-8/MAXIM", 0xA1)]
#[case("CRC32", 0xCBF4_3926)]
#[case("CRC-32C", 0xE306_9283)]
fn sums_and_other_names_give_their_check_values(#[case] name: &str, #[case] check: u128) {
    let checksum = Checksum::named(name).unwrap();
    assert_eq!(checksum.of(b"123456789") % (1 << (8 * checksum.size())), check);
}

proptest! {
    #![proptest_config(laws::seeded(300))]

    #[test]
    fn whatever_is_undamaged_encodes_back(bytes in prop::collection::vec(any::<u8>(), 25), size in 1..=40_usize) {
        let bytes = &bytes[..size.min(25)];
        for codec in [READ, M_BUS, LINE, NUMBERS].map(|text| declare(text).unwrap()) {
            let context = Side::Server.into();
            if let Scan::Frame(size) | Scan::Stray(size) = codec.scan(bytes, context) {
                prop_assert!((1..=bytes.len()).contains(&size));
            }
            if codec.decode_sound(bytes, context).is_some() {
                laws::assert_round_trip(&codec, bytes, context);
            }
        }
    }
}

#[rstest]
#[case("BF", 63)]
#[case("C0", -64)]
#[case("7F", -1)]
fn bits_may_be_signed(#[case] frame: &str, #[case] value: i64) {
    let declaration = "parts: {byte: {bits: {moving: flag, value: {width: 7, signed: true}}}}";
    laws::assert_reads(
        &declare(declaration).unwrap(),
        &laws::bytes(frame),
        Side::Client.into(),
        &json!({"value": value}),
    );
    assert!(encode(declaration, &json!({"value": 64})).unwrap_err().contains("does not fit"));
}

#[rstest]
fn a_record_that_takes_the_rest_ends_its_list(
    #[values(
        "item: {switch: tag, cases: {1: {value: u8}, 9: {rest: bytes}}}",
        "value: {type: u8, when: {tag: 1}}, rest: {type: bytes, when: {tag: 9}}"
    )]
    item: &str,
) {
    let parts = "parts: {start: {mark: 55}, length: {type: u8, counts: records},
      records: {repeat: to-end, parts: {tag: u8, ITEM}}, sum: {checksum: xor-8, covers: records}}";
    let codec = declare(&parts.replace("ITEM", item)).unwrap();
    let records = json!({"records": [{"value": 7}, {"value": 8}, {"tag": 9, "rest": "0102"}]});
    laws::assert_reads(&codec, &laws::bytes("55 07 01 07 01 08 09 01 02 05"), Side::Client.into(), &records);
    laws::assert_reads(
        &codec,
        &laws::bytes("55 02 01 07 06"),
        Side::Client.into(),
        &json!({"records": [{"value": 7}]}),
    );
    let always = declare(&parts.replace("ITEM", "rest: bytes"));
    assert!(always.is_err_and(|error| error.to_string().contains("where an item ends")));
}
