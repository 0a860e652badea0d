//! Whole frames. The standard prints none, so these were worked out from its tables by a script that shares no code
//! with the codec.

use rstest::rstest;
use serde_json::{Value, json};

use crate::protocol::Side::{self, Client, Server};
use crate::protocol::laws::bytes;
use crate::protocol::slt812::Format::{self, Ascii, Format2, Hex};
use crate::protocol::slt812::{Dialect, Parsed};
use crate::protocol::{Codec, Fields, Scan, laws};

const SELECT: &str = "7E7E001234567801123452800C0201060000123456780060018105A932";

#[rstest]
#[case::table_g_1(Ascii, Client,
    b"\x010100123456781234320040\x020007210826100005ST 0012345678 H TT 2108261000 Z 123.56 VT 12.60 \x03706D".into(),
    json!({"centre": 1, "function": 0x32, "serial": 7, "sent_at": "210826100005", "end": "etx",
        "elements": [{"class": "H"}, {"value": "2108261000"}, {"value": 123.56}, {"reading": "12.60 V"}]}))]
#[case::table_g_4(Ascii, Server, b"\x010012345678011234368016\x1600D0020007210826100006\x15D257".into(),
    json!({"station": "0012345678", "packets": 13, "packet": 2, "serial": 7, "end": "nak"}))]
#[case::table_g_30(Ascii, Server, b"\x010012345678011234538018\x02010600001234567800610182\x05E49C".into(),
    json!({"control": {"cause": 6, "objects": [{"address": 0x6101, "select": true, "value": 2.0}]}}))]
#[case::table_g_30(Hex, Server, bytes(SELECT),
    json!({"end": "enq", "control": {"common_address": "0012345678", "objects": [{"select": true, "value": 1.0}]}}))]
#[case::table_g_34(Hex, Client, bytes("7E7E010012345678123454000F0201470000123456780062013FA00000033F73"),
    json!({"control": {"cause": 7, "negative": true, "objects": [{"address": 0x6201, "value": 1.25}]}}))]
#[case::table_22(Format2, Client,
    bytes("682668B27856341200320700050010260821F1F1785634120048F0F00010260821391A8003FF3412054C16"),
    json!({"station": "0012345678", "password": "1234", "mode": 2, "fcb": 3, "tp": 5, "serial": 7,
        "sent_at": "210826100005", "elements": [{"value": "0012345678"}, {"value": "2108261000"}, {"value": -3.8}]}))]
#[case::table_23(Format2, Server, bytes("681368630178563412003607000600102608213412005716"),
    json!({"direction": "down", "mode": 3, "fcb": 2, "divs": 1}))]
#[case::table_g_35(Format2, Server, bytes("6819683478563412005401060078563412000162000000A03F341200F616"),
    json!({"control": {"common_address": "0012345678", "objects": [{"address": 0x6201, "value": 1.25}]}}))]
fn reads_and_writes(#[case] format: Format, #[case] from: Side, #[case] frame: Vec<u8>, #[case] expected: Value) {
    laws::assert_reads(&Dialect::of(format), &frame, from.into(), &expected);
}

/// Its control field and body follow SZY 206, so only its frame and its check are format II's.
#[test]
fn a_frame_of_szy_206_has_the_check_of_format_2() {
    let frame = bytes("681A68B35303810D00C00059000000826110000001106000004508090A3516");
    laws::assert_sound(&Dialect::of(Format2), &frame, Client.into());
}

fn report(change: Value) -> Fields {
    let Value::Object(mut fields) = json!({
        "centre": 1, "station": "0012345678", "password": "1234", "function": 0x32, "end": "etx", "mode": 2,
        "serial": 1, "sent_at": "210826100005",
        "elements": [{"code": "ST", "value": "0012345678", "class": "H"}, {"code": "TT", "value": "2108261000"}],
    }) else {
        unreachable!()
    };
    fields.extend(change.as_object().unwrap().clone());
    fields
}

#[rstest]
#[case(json!({"force": {"start": 0x55}}), "start")]
#[case(json!({"force": {"length": 11}}), "length")]
#[case(json!({"force": {"text_start": 0x55}}), "text_start")]
#[case(json!({"force": {"end": 0x55}}), "end")]
#[case(json!({"direction": "down", "end": "eot"}), "direction")]
#[case(json!({"station": "1A00000001"}), "station")]
#[case(json!({"function": 0x3B}), "function")]
#[case(json!({"serial": 0}), "serial")]
#[case(json!({"sent_at": "210229100005"}), "time")]
#[case(json!({"elements": [{"code": "ST", "value": "0012345678"}]}), "structure")]
#[case(json!({"function": 0x2F}), "structure")]
#[case(json!({"data": "39"}), "structure")]
fn names_the_one_thing_wrong(#[values(Hex, Ascii, Format2)] format: Format, #[case] change: Value, #[case] code: &str) {
    let frame = Dialect::of(format).encode(&report(change), Client.into()).unwrap();
    assert_eq!(laws::codes(&Dialect::of(format), &frame, Client.into()), [code]);
}

#[rstest]
#[case(Hex, "1234")]
#[case(Ascii, "1234")]
#[case(Format2, "12")]
fn a_forced_crc_is_written_as_a_frame_shows_it(#[case] format: Format, #[case] crc: &str) {
    let (dialect, forced) = (Dialect::of(format), |crc| report(json!({"force": {"crc": crc}})));
    let frame = dialect.encode(&forced(crc), Client.into()).unwrap();
    assert_eq!(laws::codes(&dialect, &frame, Client.into()), ["checksum"]);
    assert_eq!(dialect.decode(&frame, Client.into()).unwrap().fields["crc"], crc);
    assert!(dialect.encode(&forced("123456"), Client.into()).is_err());
}

#[rstest]
#[case(json!({"station": "1234"}), "ten hex digits")]
#[case(json!({"serail": 1}), "serail")]
#[case(json!({"data": "00".repeat(4096)}), "must be split")]
#[case(json!({"elements": [{"code": "Z", "value": 1234.5, "size": 1}]}), "does not fit")]
#[case(json!({"elements": [{"code": "Z", "value": 2, "data": "01"}]}), "one of the two")]
#[case(json!({"function": 0x52, "elements": [], "control": {"common_address": "0012345678", "objects": [{}]}}), "select")]
fn refuses_fields_that_make_no_frame(#[case] change: Value, #[case] cause: &str) {
    let error = Dialect::default().encode(&report(change), Client.into()).unwrap_err();
    assert!(error.0.contains(cause), "{error}");
}

#[test]
fn an_address_of_rule_two_is_shown_as_twelve_digits() {
    let frame = Dialect::default().encode(&report(json!({"station": "410102EA60"})), Client.into()).unwrap();
    assert_eq!(Dialect::default().decode(&frame, Client.into()).unwrap().fields["station_number"], "410102060000");
}

#[rstest]
fn a_stray_byte_is_reported_as_one(#[values("00", "7E", "0D0A")] stray: &str) {
    let stream = bytes(&format!("{stray}{SELECT}"));
    assert_eq!(Dialect::default().scan(&stream, Server.into()), Scan::Stray(stray.len() / 2));
}

#[rstest]
fn packets_join_in_any_order_but_not_with_one_missing(#[values(Hex, Ascii, Format2)] format: Format) {
    let dialect = Dialect::of(format);
    let parse = |frame: Vec<u8>| dialect.parse(&frame, Client.into()).unwrap();
    let whole = parse(dialect.encode(&report(json!({})), Client.into()).unwrap()).frame;
    let packets = dialect.split(&whole, 5).unwrap();
    let mut packets: Vec<Parsed> =
        packets.iter().rev().map(|frame| parse(dialect.build(frame, Client).unwrap())).collect();
    assert_eq!(dialect.join(&packets).unwrap(), (whole.body, Vec::new()));
    packets.remove(packets.len() - 2);
    assert!(dialect.join(&packets).unwrap_err().0.contains("packet 2 of"));
}

/// The check value of CRC-16/CMS in Greg Cook's catalogue.
#[test]
fn the_forward_crc_is_that_of_the_catalogue() {
    assert_eq!(crate::protocol::slt812::CrcKind::Forward.of(b"123456789"), [0xAE, 0xE7]);
}
