//! ASCII framing: a colon, hex digits, the LRC, and CR LF (SL 2.5.2).

use super::framing::{Adu, Opened};
use crate::hex;
use crate::message::message;
use crate::protocol::{CodecError, Problem, Scan};

/// Twice the longest frame, so that one which is merely too long is still seen whole.
const MOST_SCANNED: usize = 2 * 513;

/// The two's complement of the sum.
fn lrc(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte))
}

pub fn wrap(adu: &Adu, check: Option<u16>) -> Vec<u8> {
    let mut bytes = adu.addressed();
    bytes.push(check.map_or_else(|| lrc(&bytes), |check| check.to_le_bytes()[0]));
    format!(":{}\r\n", hex::compact(&bytes)).into_bytes()
}

pub fn open(frame: &[u8]) -> Result<Opened, CodecError> {
    let line = frame.strip_prefix(b":").ok_or_else(|| CodecError::new("the frame does not begin with `:`"))?;
    let digits = line.trim_ascii_end();
    let mut problems = Vec::new();
    if line[digits.len()..] != *b"\r\n" {
        problems.push(Problem::damage("end", "the frame does not end with CR LF"));
    }
    if let Some(wrong) = digits.iter().find(|digit| !digit.is_ascii_hexdigit()) {
        return Err(CodecError(message!("`{wrong}` is not a hex digit", wrong = hex::printable(&[*wrong]))));
    }
    if digits.iter().any(u8::is_ascii_lowercase) {
        problems.push(Problem::deviation("lower_case", "the hex digits are 0-9 and A-F, not a-f"));
    }
    let bytes = hex::parse(&String::from_utf8_lossy(digits)).map_err(CodecError)?;
    let Some((&check, covered @ &[address, _, ..])) = bytes.split_last() else {
        return Err(CodecError(message!(
            "{count} byte(s) are too few for an address, a function and an LRC",
            count = bytes.len()
        )));
    };
    problems.extend(Problem::of_checksum("LRC", &[check], &[lrc(covered)]));
    Ok(Opened { adu: Adu::new(address, covered[1..].to_vec()), check: check.into(), problems })
}

/// A frame ends with its LF, or where a colon starts the next.
pub fn scan(bytes: &[u8]) -> Scan {
    let [b':', rest @ ..] = bytes else {
        return Scan::Stray(bytes.iter().position(|byte| *byte == b':').unwrap_or(bytes.len()));
    };
    match memchr::memchr2(b':', b'\n', &rest[..rest.len().min(MOST_SCANNED)]) {
        Some(index) if rest[index] == b'\n' => Scan::Frame(index + 2),
        Some(index) => Scan::Frame(index + 1),
        None if rest.len() >= MOST_SCANNED => Scan::Frame(MOST_SCANNED),
        None => Scan::NotYet,
    }
}
