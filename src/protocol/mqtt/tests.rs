//! MQTT packets against the standard's figures and against rumqttc's codec.

use bytes::BytesMut;
use proptest::prelude::*;
use rstest::rstest;
use rumqttc::mqttbytes::{QoS, v4};
use serde_json::json;

use super::*;
use crate::hex;
use crate::protocol::{Side, laws};

fn decoded(text: &str) -> Decoded {
    Mqtt.decode(&hex::parse(text).unwrap(), Side::Client.into()).unwrap()
}

/// Table 2.4 of MQTT 3.1.1.
#[rstest]
#[case(0, "00")]
#[case(127, "7F")]
#[case(128, "8001")]
#[case(16_383, "FF7F")]
#[case(16_384, "808001")]
#[case(2_097_151, "FFFF7F")]
#[case(2_097_152, "80808001")]
#[case(268_435_455, "FFFFFF7F")]
fn remaining_lengths_are_those_of_the_table(#[case] length: usize, #[case] text: &str) {
    assert_eq!(hex::compact(&encode::remaining_length(length)), text);
    let header = hex::parse(&format!("30{text}")).unwrap();
    assert_eq!(sizes(&header), Ok(Some((header.len(), length))));
}

#[test]
fn reads_a_connect_that_rumqttc_wrote() {
    let mut connect = v4::Connect::new("meter");
    connect.keep_alive = 10;
    connect.last_will = Some(v4::LastWill::new("gone", "x", QoS::AtLeastOnce, true));
    connect.set_login("user", "pw");
    let mut bytes = BytesMut::new();
    connect.write(&mut bytes).unwrap();
    let expected = json!({
        "type": "connect", "protocol_name": "MQTT", "protocol_level": 4, "clean_session": true, "keep_alive": 10,
        "client_id": "meter", "will": {"topic": "gone", "payload": "78", "qos": 1, "retain": true},
        "username": "user", "password": "7077",
    });
    assert_eq!(json!(decoded(&hex::compact(&bytes)).fields), expected);
    laws::assert_sound(&Mqtt, &bytes, Side::Client.into());
}

/// The password is `pw`. The first is MQTT 5.0; in the others, a length before it is wrong.
#[rstest]
#[case("10 15 00044D515454 05 C2 0000 00 000161 000175 00027077")]
#[case("10 14 00044D515454 04 C2 0000 00FF61 000175 00027077")]
#[case("10 14 00FF4D515454 04 C2 0000 000161 000175 00027077")]
fn the_password_of_a_connect_that_cannot_be_read_is_marked_secret(#[case] text: &str) {
    let (frame, spans) = (laws::bytes(text), decoded(text).spans);
    assert!(spans.into_iter().any(|span| span.name == "password" && frame[span.bytes].ends_with(b"pw")));
}

/// The payload is figure 3.23's.
#[test]
fn reads_a_subscribe() {
    let frame = decoded("82 0E 000A 0003612F62 01 0003632F64 02");
    assert_eq!(frame.fields["subscriptions"], json!([{"filter": "a/b", "qos": 1}, {"filter": "c/d", "qos": 2}]));
    assert_eq!(frame.problems, []);
}

#[rstest]
#[case("60 02 0001", "flags")]
#[case("C0 8000", "remaining_length")]
#[case("C0 01 00", "length")]
#[case("30 03 0005 61", "length")]
#[case("30 05 0003 EDA080", "utf8")]
#[case("30 03 0001 00", "null_character")]
#[case("32 05 0001 61 0000", "packet_id")]
#[case("36 05 0001 61 0001", "qos")]
#[case("38 03 0001 61", "dup")]
#[case("30 03 0001 23", "topic")]
#[case("30 02 0000", "topic")]
#[case("D0 00", "type")]
#[case("82 02 0001", "no_filter")]
#[case("82 07 0001 0002 6123 00", "filter")]
#[case("A2 07 0001 0003 232F61", "filter")]
#[case("82 06 0001 0001 2B 04", "requested_qos")]
#[case("10 0D 00044D515454 04 03 0000 000161", "reserved_flag")]
#[case("10 0D 00044D515454 04 22 0000 000161", "will")]
#[case("10 10 00044D515454 04 42 0000 000161 000170", "username")]
#[case("10 0C 00044D515454 04 00 0000 0000", "client_id")]
fn names_the_one_thing_wrong_and_encodes_it_back(#[case] text: &str, #[case] code: &str) {
    let frame = decoded(text);
    assert_eq!(laws::codes(&Mqtt, &laws::bytes(text), Side::Client.into()), [code]);
    assert_eq!(Mqtt.encode(&frame.fields, Side::Client.into()).unwrap(), hex::parse(text).unwrap());
}

#[rstest]
#[case("30 FFFFFF7F", "announces 268435455 bytes")]
#[case("30 FFFFFFFF", "fourth byte")]
#[case("16 03 01", "TLS")]
fn gives_up_on_a_stream_from_its_header(#[case] text: &str, #[case] cause: &str) {
    let scan = Mqtt.scan(&hex::parse(text).unwrap(), Side::Client.into());
    assert!(matches!(&scan, Scan::Lost(reason) if reason.contains(cause)), "{scan:?}");
}

/// The examples of 4.7.1 and 4.7.2.
#[rstest]
#[case("sport/tennis/player1/#", "sport/tennis/player1", true)]
#[case("sport/tennis/+", "sport/tennis/player1/ranking", false)]
#[case("sport/+", "sport", false)]
#[case("sport/+", "sport/", true)]
#[case("+/+", "/finance", true)]
#[case("#", "$SYS/monitor", false)]
fn filters_match_as_in_the_examples(#[case] filter: &str, #[case] topic: &str, #[case] matches: bool) {
    assert_eq!(Mqtt.calculate("covers", &[json!([filter]), json!(topic)]), Some(Ok(json!(matches))));
}

proptest! {
    #![proptest_config(laws::seeded(300))]

    #[test]
    fn writes_a_publish_as_rumqttc_does(
        topic in "[a-z/水]{1,20}", qos in 0u8..3, id in 1u16.., payload in prop::collection::vec(any::<u8>(), 0..300),
    ) {
        let mut theirs = v4::Publish::new(&topic, rumqttc::qos(qos).unwrap(), payload.clone());
        theirs.pkid = id;
        let mut bytes = BytesMut::new();
        theirs.write(&mut bytes).unwrap();
        let ours = Packet { packet_id: Some(id), ..Packet::publish(topic, qos, payload) };
        prop_assert_eq!(ours.to_bytes().unwrap(), &bytes[..]);
        laws::assert_sound(&Mqtt, &bytes, Side::Client.into());
    }

    #[test]
    fn any_body_encodes_back(first in 0x10u8..0xF0, body in prop::collection::vec(0u8..6, 0..24)) {
        let bytes = [&[first, body.len() as u8], body.as_slice()].concat();
        let fields = Mqtt.decode(&bytes, Side::Client.into()).unwrap().fields;
        prop_assert_eq!(Mqtt.encode(&fields, Side::Client.into()).unwrap(), bytes);
    }
}
