//! Published frames of SL 651-2014, whose format I in HEX/BCD is that of SL/T 812.1.

use serde::Deserialize;

use crate::hex::Hex;
use crate::protocol::slt812::Dialect;
use crate::protocol::{Codec, Side, laws, tsv};

#[derive(Deserialize)]
struct Row {
    hex: Hex,
    from: String,
    function: Hex,
    station: String,
    values: String,
}

fn rows() -> Vec<Row> {
    let path = std::path::Path::new(&std::env::var_os("WIRECHECK_SHARED").unwrap()).join("frames/sl651-hex.tsv");
    tsv::rows(&std::fs::read_to_string(path).unwrap())
}

#[test]
#[ignore = "needs WIRECHECK_SHARED"]
fn each_decodes_to_its_stated_values_and_encodes_back() {
    let rows = rows();
    assert!(rows.len() >= 38);
    for Row { hex: Hex(frame), from, function, station, values } in rows {
        let from = if from == "station" { Side::Client } else { Side::Server };
        laws::assert_sound(&Dialect::default(), &frame, from.into());
        let decoded = Dialect::default().decode(&frame, from.into()).unwrap();
        assert_eq!((&decoded.fields["function"], &decoded.fields["station"]), (&function.0[0].into(), &station.into()));
        let numbers = decoded.fields["elements"].as_array().unwrap().iter().filter_map(|element| {
            Some(format!("{}={}", element["id"].as_str()?, element["reading"].as_str()?.split(' ').next()?))
        });
        if !values.is_empty() {
            assert_eq!(numbers.collect::<Vec<_>>().join(" "), values);
        }
        // The frame of function 44H has 2200.3 for six values of N(4,1).
        let mut expected = if function.0 == [0x44] { vec!["range"; 6] } else { Vec::new() };
        expected.extend((decoded.fields["centre"] == 0).then_some("centre"));
        assert_eq!(laws::codes(&Dialect::default(), &frame, from.into()), expected, "{:?}", decoded.problems);
    }
}

#[test]
#[ignore = "needs WIRECHECK_SHARED"]
fn the_thirteen_packets_make_a_picture() {
    let dialect = Dialect::default();
    let packets = rows().into_iter().filter(|row| row.function.0 == [0x36]);
    let packets: Vec<_> = packets.map(|row| dialect.parse(&row.hex.0, Side::Client.into()).unwrap()).collect();
    assert_eq!(packets.len(), 13);
    let (mut message, problems) = dialect.join(&packets).unwrap();
    assert_eq!(problems, []);
    let Hex(jpeg) = message.elements.pop().unwrap().data.unwrap();
    let mut decoder = zune_jpeg::JpegDecoder::new(std::io::Cursor::new(jpeg));
    let pixels = decoder.decode().unwrap();
    let (width, height) = decoder.dimensions().unwrap();
    assert!(width >= 16 && pixels.len() == width * height * 3, "{width} x {height}");
}
