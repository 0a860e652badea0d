//! Every value that the standard prints, and its tables.

use rstest::rstest;
use serde_json::{Value, json};

use crate::protocol::laws::{assert_has, bytes};
use crate::protocol::slt812::tables::{CLASSES, ELEMENTS, FUNCTIONS, Form, Layout, PARAMETERS};
use crate::protocol::slt812::{DataLength, Dialect, Element, Format, groups};
use crate::protocol::to_fields;

fn by_digits() -> Dialect {
    Dialect { data_length: DataLength::Digits, ..Dialect::default() }
}

/// Reads exactly one sound element; `groups::read` also proves that it encodes back.
fn read(wire: &[u8], layout: Layout, dialect: Dialect) -> Value {
    let (element, rest, problem) = groups::read(wire, layout, dialect).unwrap();
    assert_eq!((rest, problem), ([].as_slice(), None));
    to_fields(&element).into()
}

fn write(level: &str, dialect: Dialect) -> Vec<u8> {
    groups::write(&Element::new("Z", level), Layout::Report, dialect).unwrap()
}

#[rstest]
#[case("123.56", "Z 123.56 ")]
#[case("-3.80", "Z -3.80 ")]
fn g_4_1(#[case] level: &str, #[case] printed: &str) {
    let dialect = Dialect::of(Format::Ascii);
    assert_eq!(write(level, dialect), printed.as_bytes());
    assert_eq!(read(printed.as_bytes(), Layout::Report, dialect)["reading"], format!("{level} m"));
}

/// The last column is what table 12 gives for the same level.
#[rstest]
#[case("123.56", "392A012356", "391A012356")]
#[case("23.56", "39222356", "39122356")]
#[case("-3.80", "392AFF0380", "391AFF0380")]
#[case("-13.80", "392AFF1380", "391AFF1380")]
fn g_4_2(#[case] level: &str, #[case] printed: &str, #[case] by_table_12: &str) {
    assert_eq!(read(&bytes(printed), Layout::Report, by_digits())["reading"], format!("{level} m"));
    assert_eq!(write(level, Dialect::default()), bytes(by_table_12));
    assert!(groups::read(&bytes(printed), Layout::Report, Dialect::default()).is_none());
}

/// Examples 3 and 4 give sizes of 5 to both FF 380 and FF 1380, so no rule makes them both.
#[rstest]
#[case("123.56", "392A012356")]
#[case("23.56", "39222356")]
#[case("-3.80", "392AFF0380")]
#[case("-13.80", "3932FF1380")]
fn digits_are_counted_with_two_for_the_sign(#[case] level: &str, #[case] expected: &str) {
    assert_eq!(write(level, by_digits()), bytes(expected));
}

#[rstest]
#[case::table_e_3_days("0418 310000", "DRD31 ", json!("310000"))]
#[case::table_e_3_hours("0418 002300", "DRH23 ", json!("002300"))]
#[case::table_e_3_minutes("0418 000059", "DRN59 ", json!("000059"))]
#[case::note_g("0418 000000", "DRH00 ", json!("000000"))]
#[case::note_a("F0F0 2108261000", "TT 2108261000 ", json!("2108261000"))]
#[case::note_b("F1F1 0012345678 48", "ST 0012345678 H ", json!("0012345678"))]
#[case::note_e("F460 FEFF00000000000000000001", "DRP FEFF00000000000000000001 ",
    json!([25.4, null, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.1]))]
#[case::status("4520 00000004", "ZT 00000004 ", json!("00000004"))]
fn annex_e(#[case] packed: &str, #[case] ascii: &str, #[case] value: Value) {
    assert_eq!(read(&bytes(packed), Layout::Report, Dialect::default())["value"], value);
    assert_eq!(read(ascii.as_bytes(), Layout::Report, Dialect::of(Format::Ascii))["value"], value);
}

#[test]
fn relative_levels_reach_655_34() {
    let level = read(&bytes(&format!("F5C0 FFFE {}", "FFFF".repeat(11))), Layout::Report, Dialect::default());
    assert_eq!((&level["value"][0], &level["value"][1]), (&json!(655.34), &Value::Null));
}

#[rstest]
#[case::note_c("F2F2 5A20", json!({"code": "RGZS", "data": "5A20"}))]
#[case::note_d("F302 FFD8", json!({"code": "PIC", "camera": 2, "data": "FFD8"}))]
#[case::note_f_as_printed("FDF6 0102", json!({"code": "DATA", "data": "0102"}))]
#[case::note_f("FDFD 0102", json!({"code": "DATA", "data": "0102"}))]
#[case::user_defined("FF01 10 A1B2", json!({"id": "FF01", "data": "A1B2", "name": null}))]
#[case::missing("3923 FFFFFFFF", json!({"missing": true, "value": null, "name_zh": "瞬时河道水位/湖位"}))]
fn what_has_no_number_is_kept(#[case] packed: &str, #[case] expected: Value) {
    assert_has(&read(&bytes(packed), Layout::Report, Dialect::default()), &expected);
}

#[rstest]
#[case("0120 01020000", json!([1, 2, 0, 0]))]
#[case("0450 02 192000002001 005000", json!({"kind": "ipv4", "address": "192.0.2.1", "port": 5000}))]
#[case::odd_digits_are_led_by_a("0538 01 A13800138000", json!({"kind": "sms", "address": "13800138000"}))]
#[case("0708 00", json!({"kind": "disabled"}))]
#[case("0C08 02", json!("confirmed-report"))]
#[case("0E06 001234567812", json!([{"first": "0012345678", "count": 12}]))]
#[case("1008 48", json!("H"))]
fn annex_f(#[case] packed: &str, #[case] value: Value) {
    assert_eq!(read(&bytes(packed), Layout::Parameters, Dialect::default())["value"], value);
}

#[test]
fn the_tables_have_every_row() {
    let ids = |rows: Vec<&crate::hex::Hex>| rows.into_iter().flat_map(|id| id.0.clone()).collect::<Vec<u8>>();
    assert_eq!(ids(ELEMENTS.iter().map(|row| &row.id).collect()), (0xF0..=0xFD).chain(1..=0x75).collect::<Vec<_>>());
    assert_eq!(ids(PARAMETERS.iter().map(|row| &row.id).collect()), (1..=0x10).collect::<Vec<_>>());
    assert_eq!(
        ids(FUNCTIONS.iter().map(|row| &row.id).collect()),
        (0x2F..=0x3A).chain(0x40..=0x54).collect::<Vec<_>>()
    );
    assert_eq!(CLASSES.iter().map(|class| class.code).collect::<String>(), "PHKZDTMGQIOSJFBC");
}

#[test]
fn each_number_of_annex_e_may_be_as_long_as_its_definition_and_no_longer() {
    for entry in ELEMENTS.iter().filter(|entry| entry.form == Form::Number) {
        let (digits, decimals) = (usize::from(entry.digits.unwrap()), usize::from(entry.decimals.unwrap()));
        let longest = format!("{}.{}", "9".repeat(digits - decimals), "9".repeat(decimals));
        for dialect in [Format::Hex, Format::Ascii, Format::Format2].map(Dialect::of) {
            let problem = |value: &str| {
                let wire = groups::write(&Element::new(&entry.code, value), Layout::Report, dialect).unwrap();
                groups::read(&wire, Layout::Report, dialect).unwrap().2.map(|problem| problem.code)
            };
            assert_eq!((problem(&longest), problem(&format!("1{longest}"))), (None, Some("range")), "{}", entry.code);
        }
    }
}
