//! What holds for all frames and all bytes.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::hex::Hex;
use crate::protocol::slt812::tables::{ELEMENTS, Form};
use crate::protocol::slt812::{
    Body, ByteOrder, Cause, Command, DataLength, Dialect, Element, End, Format, Frame, Header, Object, Stamp,
};
use crate::protocol::{Codec, Side, laws};

fn dialects() -> impl Strategy<Value = Dialect> {
    let formats = select(vec![Format::Hex, Format::Ascii, Format::Format2]);
    let orders = select(vec![ByteOrder::LowFirst, ByteOrder::HighFirstBody, ByteOrder::HighFirst]);
    (formats, orders, select(vec![DataLength::Bytes, DataLength::Digits]), any::<bool>()).prop_map(
        |(frame, byte_order, data_length, long_length)| Dialect {
            byte_order,
            data_length,
            long_length,
            ..Dialect::of(frame)
        },
    )
}

fn frame(function: u8, body: Body) -> Frame {
    let (station, password) = (Hex(vec![0, 0x12, 0x34, 0x56, 0x78]), Hex(vec![0x12, 0x34]));
    let (centre, end, mode) = (Some(1), Some(End::Eot), Some(1));
    Frame { header: Header { centre, station, password, function, end, mode, ..Header::default() }, body }
}

fn message(serial: u16, elements: Vec<Element>) -> Body {
    Body::new(serial, Stamp(Hex(vec![0x21, 0x08, 0x26, 0x10, 0, 5])), elements)
}

/// Bytes among which marks, identifiers and spaces are common.
fn telling_bytes(most: usize) -> impl Strategy<Value = Vec<u8>> {
    let words: Vec<&[u8]> = vec![
        b"\x7E\x7E",
        b"\x68",
        b"\x01",
        b"\x02",
        b"\x16",
        b"\x03",
        b"\xF1\xF1",
        b"\xF0\xF0",
        b"\xFF",
        b"\x04\x18",
        b"\x39\x12",
        b"\x00",
        b" ",
        b"ST ",
        b"TT ",
        b"Z ",
        b"DRN05 ",
        b"DRxnn ",
        b"PIC ",
        b"04 ",
        b"0012345678 ",
        b"-1.50 ",
        b"FF ",
        b"H ",
    ];
    vec(prop_oneof![select(words).prop_map(Vec::from), vec(any::<u8>(), 1..4)], 0..most)
        .prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(laws::seeded(400))]

    #[test]
    fn numbers_come_back_as_they_were_sent(
        dialect in dialects(),
        serial: u16,
        numbers in vec((any::<prop::sample::Index>(), r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,7})?"), 0..12),
    ) {
        let entries: Vec<_> = ELEMENTS.iter().filter(|entry| entry.form == Form::Number).collect();
        let sent: Vec<_> = numbers.iter().map(|(index, number)| Element::new(&index.get(&entries).code, number.as_str())).collect();
        let bytes = dialect.build(&frame(0x32, message(serial, sent.clone())), Side::Client).unwrap();
        let body = dialect.parse(&bytes, Side::Client.into()).unwrap().frame.body;
        let number = |element: &Element| element.reading.as_deref()?.split(' ').next().map(Into::into);
        let found: Vec<_> = body.elements.iter().map(|element| (element.code.clone(), number(element))).collect();
        prop_assert_eq!(found, sent.into_iter().map(|element| (element.code, Some(element.value))).collect::<Vec<_>>());
        prop_assert_eq!(body.serial, Some(serial));
    }

    #[test]
    fn commands_come_back_as_they_were_sent(
        dialect in dialects(),
        (test, negative, select, timed) in any::<(bool, bool, Option<bool>, bool)>(),
        cause in 0..64_u8,
        points in vec((0..1_u32 << 24, any::<i16>()), 0..8),
        integer: bool,
    ) {
        let time = message(1, Vec::new()).sent_at.filter(|_| timed);
        let object = |(address, value): (u32, i16)| Object { address, select, value: value.into(), integer, spare: 0, time: time.clone() };
        let (objects, common_address) = (points.into_iter().map(object).collect(), Hex(vec![1, 2, 3, 4, 5]));
        let command = Command { test, negative, cause: Cause(cause), common_address, objects, ..Command::default() };
        let sent = frame(0x54, Body { control: Some(command), ..Body::default() });
        let bytes = dialect.build(&sent, Side::Server).unwrap();
        prop_assert_eq!(dialect.parse(&bytes, Side::Server.into()).unwrap().frame.body, sent.body);
    }

    #[test]
    fn any_body_is_read_and_encodes_back(dialect in dialects(), function in 0x2E..0x56_u8, data in telling_bytes(16)) {
        for from in Side::BOTH {
            for opening in [Body::default(), message(1, Vec::new())] {
                let bytes = dialect.build(&frame(function, Body { data: Some(Hex(data.clone())), ..opening }), from).unwrap();
                laws::assert_round_trip(&dialect, &bytes, from.into());
            }
        }
    }

    #[test]
    fn any_series_encodes_back(dialect in dialects(), data in telling_bytes(8)) {
        let body = message(1, vec![Element::new("DRxnn", "000100")]);
        let bytes = dialect.build(&frame(0x31, Body { data: Some(Hex(data)), ..body }), Side::Client).unwrap();
        laws::assert_round_trip(&dialect, &bytes, Side::Client.into());
    }

    #[test]
    fn any_bytes_are_read_or_refused(dialect in dialects(), bytes in telling_bytes(40)) {
        if let Ok(decoded) = dialect.decode(&bytes, Side::Client.into()) {
            prop_assert!(decoded.spans.iter().all(|span| span.bytes.end <= bytes.len()));
        }
    }

    #[test]
    fn a_frame_is_found_after_any_noise(
        dialect in dialects(),
        noise in telling_bytes(12),
        (kept, padding) in (0..60_usize, 0..80_usize),
        piece in 1..64_usize,
    ) {
        let build = |body| dialect.build(&frame(0x36, body), Side::Client).unwrap();
        let broken = build(Body { data: Some(Hex(vec![b'0'; padding])), ..message(1, Vec::new()) });
        let sound = build(message(2, Vec::new()));
        let stream = [&noise, &broken[..kept.min(broken.len() - 1)], &noise, &sound].concat();
        let last = laws::split(&dialect, &stream, piece, Side::Client.into()).pop();
        prop_assert_eq!(last, Some(sound));
    }
}
