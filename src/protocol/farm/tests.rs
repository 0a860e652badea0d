//! The standard's examples, a frame for each of its tables, and what holds for any frame.

use proptest::prelude::*;
use rstest::rstest;

use super::*;
use crate::protocol::{Side, laws};
use crate::yaml;

const TOKEN: &str = "@@$$@@$$@@$$@@$$@@$$@@$$@@$$@@$$";

#[derive(Deserialize)]
struct Golden {
    about: String,
    from: String,
    kind: Kind,
    frame: String,
    body: Fields,
}

fn goldens() -> Vec<Golden> {
    let source = yaml::Source::new("farm.yaml", include_str!("../../../fixtures/frames/farm.yaml"));
    yaml::from_node(&yaml::parse(&source).unwrap()).unwrap()
}

fn upward(packet_type: u8, data: &[u8], length_counts: LengthCounts) -> Vec<u8> {
    let message = Message {
        packet_type: Some(packet_type),
        token: Some(TOKEN.to_owned()),
        data: Some(data.into()),
        ..Message::default()
    };
    message.write(length_counts).unwrap()
}

fn problems(codec: Farm, frame: &[u8]) -> Vec<&'static str> {
    laws::codes(&codec, frame, Side::Client.into())
}

#[test]
fn each_table_has_a_frame_that_reads_as_it_was_packed() {
    let mut jobs = Vec::new();
    for golden in goldens() {
        let (frame, from) = (hex::parse(&golden.frame).unwrap(), PROTOCOLS[0].side(&golden.from).unwrap());
        laws::assert_sound(&Farm::default(), &frame, from.into());
        let (message, decoded) = Message::read(&frame, from, LengthCounts::Either).unwrap();
        assert_eq!((message.kind, &decoded.problems[..]), (Some(golden.kind), &[][..]), "{}", golden.about);
        assert_eq!((message.sequence, message.manufacturer), (7, 1));
        laws::assert_has(&decoded.fields["body"], &golden.body.into());
        jobs.extend(decoded.fields["body"]["job"]["type"].as_u64().map(|code| code as u8));
    }
    jobs.sort_unstable();
    assert_eq!(jobs, job_types());
}

#[test]
fn the_crc_example_holds_once_its_lost_zero_is_put_back() {
    let printed = hex::parse("AA 55 00 00 00 00 01 28 00 00 00 00 00 00 04 00 36 03 48 28 28 96 01 00 00").unwrap();
    assert_ne!(framing::crc(&printed, &[]).to_le_bytes(), [0x14, 0x0B]);
    let frame = hex::parse("AA5500000000000128000000000000000400360348282896010000 140B 40402424").unwrap();
    laws::assert_sound(&Farm::default(), &frame, Side::Client.into());
    let fields = Farm::default().decode(&frame, Side::Client.into()).unwrap().fields;
    laws::assert_has(
        &fields.into(),
        &json!({"kind": "register", "terminal_type": 0x28, "terminal_id": "400360348282896"}),
    );
}

#[test]
fn the_terminal_number_of_6_6() {
    let identifier = Identifier::try_from("869338068657679".to_owned()).unwrap();
    assert_eq!(hex::spaced(&identifier.0), "00 00 00 00 00 00 00 08 69 33 80 68 65 76 79");
}

#[rstest]
#[case(0x02, "00", "data")]
#[case(0x06, "19 0D 01 00 00 00 01", "range")]
#[case(0x06, "19 01 01 00 00 00 00", "range")]
#[case(0x01, "FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF", "data")]
#[case(0x77, "", "packet_type")]
fn names_what_is_wrong(#[case] packet_type: u8, #[case] data: &str, #[case] code: &str) {
    assert_eq!(
        problems(Farm::default(), &upward(packet_type, &hex::parse(data).unwrap(), LengthCounts::Either)),
        [code]
    );
}

#[test]
fn a_stated_reading_of_the_length_refuses_the_other() {
    let frame = upward(0x06, &[25, 1, 1, 0, 0, 0, 0x40], LengthCounts::Escaped);
    assert_eq!(problems(Farm { length_counts: LengthCounts::Escaped }, &frame), [""; 0]);
    assert_eq!(problems(Farm { length_counts: LengthCounts::Unescaped }, &frame), ["length"]);
}

#[test]
fn the_sample_photo_is_a_picture_to_another_decoder() {
    let picture = jpeg::grey_picture(640, 480, b"@@$$}");
    let mut decoder = zune_jpeg::JpegDecoder::new(std::io::Cursor::new(&picture));
    assert!(decoder.decode().unwrap().iter().all(|sample| *sample == 128));
    assert_eq!((decoder.dimensions(), jpeg::dimensions(&picture)), (Some((640, 480)), Some([640, 480])));
    assert_eq!(jpeg::dimensions(&picture[..picture.len() - 1]), None);
}

fn awkward_bytes(most: usize) -> impl Strategy<Value = Vec<u8>> {
    let pieces: Vec<&[u8]> = vec![&framing::HEAD, &framing::TAIL, &[0x7D], &[0x40], &[0, 0]];
    let piece =
        prop_oneof![any::<u8>().prop_map(|byte| vec![byte]), prop::sample::select(pieces).prop_map(<[u8]>::to_vec)];
    prop::collection::vec(piece, 0..most).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(laws::seeded(200))]

    #[test]
    fn any_data_field_round_trips(packet_type in 0..12u8, data in awkward_bytes(40), escaped: bool) {
        let frame = upward(packet_type, &data, if escaped { LengthCounts::Escaped } else { LengthCounts::Unescaped });
        laws::assert_sound(&Farm::default(), &frame, Side::Client.into());
    }

    #[test]
    fn any_body_of_the_right_length_round_trips(packet_type in prop::sample::select(vec![(1, 20), (9, 45), (9, 54), (11, 43)]), data: [u8; 54]) {
        let frame = upward(packet_type.0, &data[..packet_type.1], LengthCounts::Either);
        laws::assert_round_trip(&Farm::default(), &frame, Side::Client.into());
    }

    #[test]
    fn the_frame_after_any_noise_is_found(noise in awkward_bytes(60), registers: bool) {
        let register = Message { kind: Some(Kind::Register), ..Message::default() }.write(LengthCounts::Either).unwrap();
        let heartbeat = Message { kind: Some(Kind::Heartbeat), token: Some("t".repeat(32)), ..Message::default() };
        let frame = if registers { register } else { heartbeat.write(LengthCounts::Either).unwrap() };
        let stream = [noise, frame.clone()].concat();
        prop_assert_eq!(laws::split(&Farm::default(), &stream, stream.len(), Side::Client.into()).pop(), Some(frame));
    }

    #[test]
    fn no_picture_panics(rest in prop::collection::vec(prop_oneof![any::<u8>(), Just(0xFF), Just(0), Just(0xC0)], 0..30)) {
        let picture = [&[0xFF, 0xD8], &rest[..]].concat();
        prop_assert!(jpeg::dimensions(&picture).is_none() || rest.contains(&0xD9));
    }
}
