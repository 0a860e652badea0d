//! RTU framing: the CRC, the silences, and where a frame ends when no clock says so (SL 2.5.1).

use super::framing::{Adu, Opened};
use super::function::{DIAGNOSTICS, EXCEPTION_FLAG};
use super::layout::{self, Dialect, Extent};
use crate::message::message;
use crate::protocol::scalars::MODBUS_CRC;
use crate::protocol::{CodecError, Problem, Scan, Side};
use crate::time::{Character, Nanos};

pub const LONGEST: usize = 256;
/// The address, the function and the CRC.
pub const SHORTEST: usize = 4;

/// The two silences of SL 2.5.1.1.
#[derive(Clone, Copy, Debug)]
pub struct Silences {
    /// t1.5: the most inside a frame.
    pub inside: Nanos,
    /// t3.5: the least between frames.
    pub between: Nanos,
}

impl Silences {
    /// Recommended above 19200 baud.
    const FIXED: Self = Self { inside: Nanos::micros(750), between: Nanos::micros(1750) };

    pub fn on(character: Option<Character>) -> Self {
        character.filter(|character| character.baud <= 19_200).map_or(Self::FIXED, Self::counted)
    }

    /// In characters, whatever the baud rate.
    pub fn counted(character: Character) -> Self {
        Self { inside: character.chars(1.5), between: character.chars(3.5) }
    }
}

pub(super) fn wrap(adu: &Adu, crc: Option<u16>) -> Vec<u8> {
    let mut frame = adu.addressed();
    frame.extend(crc.unwrap_or_else(|| MODBUS_CRC.checksum(&frame)).to_le_bytes());
    frame
}

pub(super) fn open(frame: &[u8]) -> Result<Opened, CodecError> {
    let &[address, ref pdu @ .., low, high] = frame else { return Err(too_short(frame)) };
    if pdu.is_empty() {
        return Err(too_short(frame));
    }
    let right = MODBUS_CRC.checksum(&frame[..frame.len() - 2]).to_le_bytes();
    let problems = Vec::from_iter(Problem::of_checksum("CRC", &[low, high], &right));
    Ok(Opened { adu: Adu::new(address, pdu.to_vec()), check: u16::from_le_bytes([low, high]), problems })
}

fn too_short(frame: &[u8]) -> CodecError {
    CodecError(message!("{count} byte(s) are too few for an address, a function and a CRC", count = frame.len()))
}

/// A frame with its CRC leaves no remainder.
fn holds(frame: &[u8]) -> bool {
    frame.len() >= SHORTEST && MODBUS_CRC.checksum(frame) == 0
}

/// The length of the frame that begins here, as its function and counts give it.
fn announced(bytes: &[u8], from: Side, dialect: Dialect) -> Extent {
    let [_, pdu @ ..] = bytes else { return Extent::NotYet };
    let [function, data @ ..] = pdu else { return Extent::NotYet };
    if *function == DIAGNOSTICS {
        // Its data are any number of words, so only the CRC shows where they end.
        let mut lengths = (8..=bytes.len().min(LONGEST)).step_by(2);
        return lengths.find(|length| holds(&bytes[..*length])).map_or(Extent::Open, Extent::Known);
    }
    match layout::of_pdu(pdu, from, dialect).map_or(Extent::Open, |layout| layout::extent(layout, data)) {
        Extent::Known(size) if size + SHORTEST > LONGEST => Extent::Open,
        Extent::Known(size) => Extent::Known(size + SHORTEST),
        unknown => unknown,
    }
}

/// The length of the frame that begins here, if all of it is there and its CRC holds.
pub fn sound_length(bytes: &[u8], from: Side, dialect: Dialect) -> Option<usize> {
    let Extent::Known(length) = announced(bytes, from, dialect) else { return None };
    bytes.get(..length).is_some_and(holds).then_some(length)
}

/// A sound frame ends with its last byte. Anything else ends with a silence, or where a sound frame begins.
pub(super) fn scan(bytes: &[u8], from: Side, dialect: Dialect) -> Scan {
    let starts_frame = |offset: &usize| {
        let public = |function: &u8| layout::of(function & !EXCEPTION_FLAG, from).is_some();
        bytes.get(offset + 1).is_some_and(public) && sound_length(&bytes[*offset..], from, dialect).is_some()
    };
    let length = match announced(bytes, from, dialect) {
        Extent::Known(length) if bytes.get(..length).is_some_and(holds) => return Scan::Frame(length),
        Extent::Known(length) if length <= bytes.len() => Some(length),
        Extent::Open if bytes.len() > 1 => None,
        _ if bytes.len() > 2 * LONGEST => None,
        _ => {
            // A floating line gives such bytes as a driver switches on. They announce a length that never comes.
            let glitches = bytes.iter().take_while(|byte| matches!(byte, 0x00 | 0xFF)).count();
            return (1..=glitches).find(starts_frame).map_or(Scan::NotYet, Scan::Stray);
        }
    };
    match (1..bytes.len().min(2 * LONGEST)).find(starts_frame) {
        Some(offset) if Some(offset) == length || holds(&bytes[..offset]) => Scan::Frame(offset),
        Some(offset) => Scan::Stray(offset),
        None if bytes.len() > 2 * LONGEST => Scan::Stray(LONGEST),
        None => Scan::NotYet,
    }
}
