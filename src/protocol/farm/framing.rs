//! Where a frame begins and ends, its escapes and its CRC (6).

use crate::message::message;
use crate::protocol::scalars::MODBUS_CRC;
use crate::protocol::{Scan, Side};

pub const HEAD: [u8; 2] = [0xAA, 0x55];
pub const TAIL: [u8; 4] = *b"@@$$";
pub const TOKEN_LENGTH: usize = 32;
/// From the head to the packet type.
const HEADER_LENGTH: usize = 25;
/// Where the tail of the shortest frame without a token stands: after the length and the CRC.
const FIRST_TAIL: usize = HEADER_LENGTH + 4;
const LONGEST_FRAME: usize = FIRST_TAIL + TOKEN_LENGTH + 2 * 0xFFFF + TAIL.len();
/// How many heads before a tail are tried as the true start of a frame, which keeps the work linear.
const HEADS_TRIED: usize = 16;
const ESCAPE: u8 = 0x7D;

/// Over the frame from its head, with the data field before escaping (6.11).
pub fn crc(header: &[u8], data: &[u8]) -> u16 {
    let mut digest = MODBUS_CRC.digest();
    digest.update(header);
    digest.update(data);
    digest.finalize()
}

pub fn escape(data: &[u8]) -> Vec<u8> {
    let mut escaped = Vec::with_capacity(data.len() + 8);
    for byte in data {
        match *byte {
            0x40 => escaped.extend([ESCAPE, 2]),
            ESCAPE => escaped.extend([ESCAPE, 1]),
            other => escaped.push(other),
        }
    }
    escaped
}

/// The data, and the offset of the first byte that breaks 6.13, which is kept as it is.
pub fn unescape(mut escaped: &[u8]) -> (Vec<u8>, Option<usize>) {
    let (whole, mut data, mut wrong) = (escaped.len(), Vec::with_capacity(escaped.len()), None);
    loop {
        let (byte, rest) = match escaped {
            [] => return (data, wrong),
            [ESCAPE, 2, rest @ ..] => (0x40, rest),
            [ESCAPE, 1, rest @ ..] => (ESCAPE, rest),
            [byte, rest @ ..] => {
                wrong = wrong.or(matches!(*byte, 0x40 | ESCAPE).then_some(whole - escaped.len()));
                (*byte, rest)
            }
        };
        data.push(byte);
        escaped = rest;
    }
}

/// Whether a whole frame has a token: all that a terminal sends should, but for its registration (6.8).
pub fn has_token(frame: &[u8], from: Side) -> bool {
    from == Side::Client && frame.len() >= FIRST_TAIL + TOKEN_LENGTH + TAIL.len()
}

/// Whether the tail at `at` can end the frame that `bytes` begins with. The header and the token are not escaped,
/// so they may hold what looks like a tail; the data field cannot.
fn can_end_at(bytes: &[u8], at: usize, from: Side) -> bool {
    let Some(tokenless_length) = at.checked_sub(FIRST_TAIL) else { return false };
    let stated = u16::from_be_bytes([bytes[HEADER_LENGTH], bytes[HEADER_LENGTH + 1]]);
    from == Side::Server || tokenless_length >= TOKEN_LENGTH || usize::from(stated) == tokenless_length
}

/// `is_sound` tells a true frame from one that began at a false head in noise.
pub fn scan(bytes: &[u8], from: Side, is_sound: impl Fn(&[u8]) -> bool) -> Scan {
    let stray = (0..bytes.len()).take_while(|at| !bytes[*at..].starts_with(&HEAD) && bytes[*at..] != HEAD[..1]).count();
    if stray > 0 {
        return Scan::Stray(stray);
    }
    let tails = bytes.windows(TAIL.len()).take(LONGEST_FRAME).enumerate().filter(|(_, window)| *window == TAIL);
    for (at, _) in tails {
        let (end, ends) = (at + TAIL.len(), can_end_at(bytes, at, from));
        let mut heads = (1..at).rev().filter(|start| bytes[*start..].starts_with(&HEAD)).take(HEADS_TRIED);
        match heads.find(|start| is_sound(&bytes[*start..end])) {
            Some(start) if !(ends && is_sound(&bytes[..end])) => return Scan::Stray(start),
            _ if ends => return Scan::Frame(end),
            _ => {}
        }
    }
    if bytes.len() > LONGEST_FRAME {
        return Scan::Lost(message!("no tail (40 40 24 24) within {limit} bytes of a head", limit = LONGEST_FRAME));
    }
    Scan::NotYet
}
