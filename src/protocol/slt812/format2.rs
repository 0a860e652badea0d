//! Frame format II (7.3.4.3).

use crc::{Algorithm, Crc};

use super::dialect::{ByteOrder, Dialect, reversed_if};
use super::frame::{Direction, Header, Parsed};
use super::scan::Shape;
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::scalars::high_first;
use crate::protocol::{CodecError, Problem, Reader};

const START: u8 = 0x68;
const STOP: u8 = 0x16;
const DIR: u8 = 0x80;
const DIV: u8 = 0x40;
/// Control field, address, function code and AUX.
const LEAST_LENGTH: usize = 10;
/// AUX, the check and the closing character.
const TAIL: usize = 5;
/// 7.3.4.3.9 gives only the polynomial; the rest is as in the frames of SZY 206.
const CRC: Crc<u8> = Crc::<u8>::new(&Algorithm {
    width: 8,
    poly: 0xE5,
    init: 0,
    refin: false,
    refout: false,
    xorout: 0,
    check: 0xF7,
    residue: 0,
});

fn length_size(dialect: Dialect) -> usize {
    1 + usize::from(dialect.long_length)
}

fn ordered(bytes: &[u8], dialect: Dialect) -> Vec<u8> {
    reversed_if(dialect.byte_order != ByteOrder::HighFirst, bytes)
}

pub fn shape(bytes: &[u8], dialect: Dialect) -> Shape {
    match bytes.get(..length_size(dialect) + 2) {
        Some([START, length @ .., START]) => match high_first(&ordered(length, dialect)) as usize {
            user_data @ LEAST_LENGTH.. => Shape::Sized(length.len() + user_data + 4),
            _ => Shape::None,
        },
        None if bytes.first() == Some(&START) => Shape::Partial,
        _ => Shape::None,
    }
}

pub fn is_closed(frame: &[u8]) -> bool {
    frame.last() == Some(&STOP)
}

fn mark(reader: &mut Reader<'_>, parsed: &mut Parsed, name: &'static str, expected: u8) -> Result<(), CodecError> {
    let found = reader.u8(name)?;
    parsed.damage_if(found != expected, name, || {
        message!(
            "{found} stands in place of {expected}",
            found = format!("{found:02X}"),
            expected = format!("{expected:02X}")
        )
    });
    Ok(())
}

pub fn read(bytes: &[u8], dialect: Dialect) -> Result<Parsed, CodecError> {
    let (mut reader, mut parsed) = (Reader::new(bytes), Parsed::default());
    mark(&mut reader, &mut parsed, "start", START)?;
    parsed.length = high_first(&ordered(reader.take("length", length_size(dialect))?, dialect)) as u16;
    mark(&mut reader, &mut parsed, "text_start", START)?;
    let user_data = reader.remaining().split_last_chunk::<2>().map_or([].as_slice(), |(user_data, _)| user_data);
    parsed.check_length(user_data.len());
    let control = reader.u8("mode")?;
    let (mode, divs) = (control & 15, (control & DIV != 0).then(|| reader.u8("divs")).transpose()?);
    let station = Hex(ordered(reader.take("station", 5)?, dialect));
    let function = reader.u8("function")?;
    parsed.text = reader.take("body", reader.remaining().len().saturating_sub(TAIL))?.to_vec();
    let direction = if control & DIR == 0 { Direction::Down } else { Direction::Up };
    parsed.frame.header = Header {
        direction: Some(direction),
        station,
        password: Hex(ordered(reader.take("password", 2)?, dialect)),
        function,
        mode: Some(mode),
        fcb: Some(control >> 4 & 3),
        divs,
        tp: Some(reader.u8("tp")?),
        ..Header::default()
    };
    parsed.crc = reader.take("crc", 1)?.into();
    parsed.check_crc(&[CRC.checksum(user_data)]);
    mark(&mut reader, &mut parsed, "end", STOP)?;
    let wrong = match (mode, divs) {
        (0 | 6.., _) => Some(message!("the mode is {mode}, and none of M1 to M5", mode)),
        (3 | 5, None) if direction == Direction::Up => Some(message!("M{mode} needs DIV set", mode)),
        (_, Some(0)) => Some("DIVS is 0, and counts down to 1".into()),
        _ => None,
    };
    parsed.problems.extend(wrong.map(|message| Problem::deviation("mode", message)));
    parsed.spans = reader.spans;
    Ok(parsed)
}

pub fn write(header: &Header, direction: Direction, text: &[u8], dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    let (Some(mode @ ..16), fcb @ ..4) = (header.mode, header.fcb.unwrap_or(3)) else {
        return Err(CodecError::new("a frame of format II needs a `mode` below 16, and its `fcb` is below 4"));
    };
    let flags = if direction == Direction::Up { DIR } else { 0 } | header.divs.map_or(0, |_| DIV);
    let user_data = [
        &[flags | fcb << 4 | mode],
        header.divs.as_slice(),
        &ordered(&header.station.0, dialect),
        &[header.function],
        text,
        &ordered(&header.password.0, dialect),
        &[header.tp.unwrap_or(0)],
    ]
    .concat();
    let force = &header.force;
    let length = force.length.or(u16::try_from(user_data.len()).ok()).map(u16::to_be_bytes);
    let length = match length.as_ref().map(<[u8; 2]>::as_slice) {
        Some(length) if dialect.long_length => ordered(length, dialect),
        Some([0, length]) => vec![*length],
        _ => return Err(CodecError(message!("a body of {count} bytes must be split", count = text.len()))),
    };
    let tail = [force.crc(&[CRC.checksum(&user_data)])?, vec![force.end.unwrap_or(STOP)]].concat();
    Ok([&[force.start.unwrap_or(START)], length.as_slice(), &[force.text_start.unwrap_or(START)], &user_data, &tail]
        .concat())
}
