//! Frame format I (7.3.4.2), in HEX/BCD and in ASCII.

use std::borrow::Cow;

use super::dialect::Dialect;
use super::frame::{Direction, End, Header, Parsed};
use super::scan::Shape;
use crate::hex::{self, Hex};
use crate::message::message;
use crate::protocol::scalars::high_first;
use crate::protocol::{CodecError, Problem, Reader};

const STX: u8 = 0x02;
const SYN: u8 = 0x16;
const DOWN: u16 = 0x8000;
/// The most that twelve bits hold: a length, or a count of packets.
pub const MOST: u16 = 0xFFF;
/// The bytes from the first address to the length.
const FIELDS: usize = 11;

fn start_mark(dialect: Dialect) -> &'static [u8] {
    if dialect.is_ascii() { &[0x01] } else { &[0x7E, 0x7E] }
}

/// The end character and the check.
fn tail_length(dialect: Dialect) -> usize {
    1 + 2 * dialect.width()
}

pub fn shape(bytes: &[u8], dialect: Dialect) -> Shape {
    let mark = start_mark(dialect);
    let text_start = mark.len() + FIELDS * dialect.width();
    let is_spelt = || bytes.iter().take(text_start).skip(1).all(u8::is_ascii_hexdigit);
    if bytes.iter().zip(mark).any(|(byte, mark)| byte != mark) || (dialect.is_ascii() && !is_spelt()) {
        return Shape::None;
    }
    let Some([length @ .., opener]) = bytes.get(text_start - 2 * dialect.width()..=text_start) else {
        return Shape::Partial;
    };
    match dialect.unspell(length).map(|length| high_first(&length) as u16 & !DOWN) {
        Some(length @ ..=MOST) if matches!(*opener, STX | SYN) => {
            Shape::Sized(text_start + 1 + usize::from(length) + tail_length(dialect))
        }
        _ => Shape::None,
    }
}

pub fn is_closed(frame: &[u8], dialect: Dialect) -> bool {
    frame.iter().rev().nth(tail_length(dialect) - 1).copied().and_then(End::of).is_some()
}

/// The same frame, with the check that the other reading of the CRC gives it.
pub fn with_other_crc(frame: &[u8], dialect: Dialect) -> Vec<u8> {
    let checked = &frame[..frame.len().saturating_sub(2 * dialect.width())];
    [checked, &dialect.spell(&dialect.crc.other().of(checked))].concat()
}

fn field<'a>(
    reader: &mut Reader<'a>,
    name: &'static str,
    size: usize,
    dialect: Dialect,
) -> Result<Cow<'a, [u8]>, CodecError> {
    let wire = reader.take(name, size * dialect.width())?;
    dialect.unspell(wire).ok_or_else(|| {
        CodecError(message!("`{name}` is `{found}`, which is not hex", name, found = hex::printable(wire)))
    })
}

pub fn read(bytes: &[u8], dialect: Dialect) -> Result<Parsed, CodecError> {
    let (mut reader, mut parsed, mark) = (Reader::new(bytes), Parsed::default(), start_mark(dialect));
    let start = reader.take("start", mark.len())?;
    parsed.damage_if(start != mark, "start", || {
        message!(
            "the frame starts with {start}, and should with {mark}",
            start = hex::spaced(start),
            mark = hex::spaced(mark)
        )
    });
    // The flag that says which address comes first stands after them both.
    let flag = reader.remaining().get(9 * dialect.width()).copied().unwrap_or(0);
    let direction = if flag >= if dialect.is_ascii() { b'8' } else { 0x80 } { Direction::Down } else { Direction::Up };
    let mut take = |name, size| field(&mut reader, name, size, dialect);
    let (centre, station) = match direction {
        Direction::Up => (take("centre", 1)?, take("station", 5)?),
        Direction::Down => take("station", 5).and_then(|station| Ok((take("centre", 1)?, station)))?,
    };
    let mut header = Header {
        direction: Some(direction),
        centre: centre.first().copied(),
        station: Hex(station.into()),
        password: Hex(take("password", 2)?.into()),
        function: high_first(&take("function", 1)?) as u8,
        ..Header::default()
    };
    parsed.length = high_first(&take("length", 2)?) as u16 & !DOWN;
    let opener = reader.u8("text_start")?;
    parsed.damage_if(!matches!(opener, STX | SYN), "text_start", || {
        message!("the body is opened by {opener}, and should be by STX or SYN", opener = format!("{opener:02X}"))
    });
    parsed.check_length(reader.remaining().len().saturating_sub(tail_length(dialect)));
    if opener == SYN {
        let counts = high_first(&field(&mut reader, "packet", 3, dialect)?);
        let (packets, packet) = ((counts >> 12) as u16, counts as u16 & MOST);
        (header.packets, header.packet) = (Some(packets), Some(packet));
        // A centre's query has no packets to count yet (table G.4).
        if !(1..=packets).contains(&packet) && (direction == Direction::Up || counts != 0) {
            parsed
                .problems
                .push(Problem::deviation("packet", message!("this is packet {packet} of {packets}", packet, packets)));
        }
    }
    parsed.text = reader.take("body", reader.remaining().len().saturating_sub(tail_length(dialect)))?.to_vec();
    let end = reader.u8("end")?;
    header.end = End::of(end);
    parsed.damage_if(header.end.is_none(), "end", || {
        message!("{end} is no end character of table 20", end = format!("{end:02X}"))
    });
    if header.end.is_some_and(|end| !end.suits(direction)) {
        parsed.problems.push(Problem::deviation(
            "end",
            message!("the end character {end} is the other side's", end = format!("{end:02X}")),
        ));
    }
    let checked = bytes.get(..reader.offset()).unwrap_or_default();
    parsed.crc = Hex(field(&mut reader, "crc", 2, dialect)?.into());
    parsed.check_crc(&dialect.crc.of(checked));
    (parsed.frame.header, parsed.spans) = (header, reader.spans);
    Ok(parsed)
}

pub fn write(header: &Header, direction: Direction, text: &[u8], dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    let needed = |key: &str| CodecError(message!("a frame of format I needs `{key}`", key));
    let (centre, force) = ([header.centre.ok_or_else(|| needed("centre"))?], &header.force);
    let end = force.end.or(header.end.map(|end| end as u8)).ok_or_else(|| needed("end"))?;
    let (opener, counts) = match (header.packets, header.packet) {
        (None, None) => (STX, Vec::new()),
        (Some(packets @ ..=MOST), Some(packet @ ..=MOST)) => {
            let [_, counts @ ..] = (u32::from(packets) << 12 | u32::from(packet)).to_be_bytes();
            (SYN, dialect.spell(&counts))
        }
        _ => return Err(CodecError::new("`packets` and `packet` go together, and are at most 4095")),
    };
    let length = u16::try_from(counts.len() + text.len()).ok().filter(|length| *length <= MOST);
    let length =
        length.ok_or_else(|| CodecError(message!("a body of {count} bytes must be split", count = text.len())))?;
    let (addresses, flag): ([&[u8]; 2], _) = match direction {
        Direction::Up => ([&centre, &header.station.0], 0),
        Direction::Down => ([&header.station.0, &centre], DOWN),
    };
    let length = (flag | force.length.unwrap_or(length)).to_be_bytes();
    let fields = dialect.spell(&[addresses[0], addresses[1], &header.password.0, &[header.function], &length].concat());
    let mut bytes =
        [start_mark(dialect), &fields, &[force.text_start.unwrap_or(opener)], &counts, text, &[end]].concat();
    bytes[0] = force.start.unwrap_or(bytes[0]);
    bytes.extend(dialect.spell(&force.crc(&dialect.crc.of(&bytes))?));
    Ok(bytes)
}
