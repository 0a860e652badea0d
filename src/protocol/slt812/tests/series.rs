//! The bodies of 31H and 38H, made up by tables 30, 44 and 45 of SL 651-2014.

use rstest::rstest;
use serde_json::{Value, json};

use crate::protocol::Side::{self, Client, Server};
use crate::protocol::laws::{self, bytes};
use crate::protocol::slt812::Dialect;
use crate::protocol::slt812::Format::{self, Ascii, Hex};
use crate::protocol::{Codec, Fields};

const OPENING: &str = "F1F1 0055000001 48 F0F0 2502282300";

fn decoded(format: Format, from: Side, function: u8, body: &[u8]) -> Fields {
    let fields = json!({"centre": 1, "station": "0055000001", "password": "0000", "function": function, "serial": 9,
        "sent_at": "250301020304", "end": if from == Client { "etx" } else { "enq" }, "data": crate::hex::compact(body)});
    let dialect = Dialect::of(format);
    let frame = dialect.encode(fields.as_object().unwrap(), from.into()).unwrap();
    laws::assert_round_trip(&dialect, &frame, from.into());
    dialect.decode(&frame, from.into()).unwrap().fields
}

fn column(fields: &Fields, list: &str, key: &str) -> Value {
    fields[list].as_array().unwrap().iter().map(|element| element[key].clone()).collect()
}

#[rstest]
#[case(Hex, bytes("25022823 25030102 0418 000030 3923"))]
#[case(Ascii, b"25022823 25030102 DRN30 Z ".into())]
fn a_query_has_its_hours_its_step_and_its_element(#[case] format: Format, #[case] body: Vec<u8>) {
    let fields = decoded(format, Server, 0x38, &body);
    assert_eq!(fields["period"], json!({"from": "25022823", "to": "25030102"}));
    assert_eq!(column(&fields, "elements", "code"), json!(["DRxnn", "Z"]));
    assert_eq!(column(&fields, "elements", "value"), json!(["000030", null]));
}

#[rstest]
fn each_value_has_its_time(#[values(0x31, 0x38)] function: u8) {
    let fields = decoded(Hex, Client, function, &bytes(&[OPENING, "0418 000030 391A 001250 FFFFFF FF0005"].join(" ")));
    assert_eq!(column(&fields, "elements", "code"), json!(["ST", "TT", "DRxnn"]));
    assert_eq!(column(&fields, "series", "value"), json!([12.5, null, -0.05]));
    assert_eq!(column(&fields, "series", "time"), json!(["2502282300", "2502282330", "2503010000"]));
}

#[test]
fn ascii_has_a_value_of_each_element_for_each_time() {
    let fields = decoded(Ascii, Client, 0x31, b"ST 0055000001 H TT 2502282300 DRD01 Z Q M 3.5 1.25 M ");
    assert_eq!(column(&fields, "series", "code"), json!(["Z", "Q", "Z", "Q"]));
    assert_eq!(column(&fields, "series", "value"), json!([null, 3.5, 1.25, null]));
    assert_eq!(column(&fields, "series", "time")[3], "2503012300");
}

#[test]
fn twelve_readings_fill_an_hour() {
    let hours = ["0418 000000 F460", "0102030405060708090A0B0C", "FF0000000000000000000014"];
    let fields = decoded(Hex, Client, 0x31, &bytes(&[OPENING, &hours.join(" ")].join(" ")));
    assert_eq!(column(&fields, "series", "time"), json!(["2502282300", "2503010000"]));
    assert_eq!(fields["series"][1]["value"][11], 2.0);
}

#[rstest]
#[case::a_value_cut_short(Client, 0x31, "0418 000100", "391A 001250 0012")]
#[case::a_voltage_after_the_values(Client, 0x31, "0418 000100", "3923 00001250 38121260")]
#[case::a_series_in_an_hourly_report(Client, 0x34, "0418 000005", "3923 00001250 00001260")]
#[case::zeros(Client, 0x46, "", "00000000")]
#[case::an_element_and_more(Client, 0x46, "", "3812 1260 39")]
#[case::hours_that_do_not_exist(Server, 0x38, "", "25133023 25030102 0418 000030 3923")]
#[case::a_confirmation_with_more(Server, 0x32, "", "25022823 25030102")]
fn what_fits_no_layout_stays_data(#[case] from: Side, #[case] function: u8, #[case] step: &str, #[case] rest: &str) {
    let opening = if from == Client { OPENING } else { "" };
    let fields = decoded(Hex, from, function, &bytes(&[opening, step, rest].join(" ")));
    assert_eq!(fields["data"], rest.replace(' ', ""));
    assert!(!fields.contains_key("series") && !fields.contains_key("period"));
}
