//! How a simulated device finds frames among the bytes that reach it.

use crate::protocol::modbus::rtu::{self, Silences};
use crate::protocol::modbus::{Adu, Dialect, Framing, Modbus};
use crate::protocol::{Codec, Scan, Side};
use crate::time::Nanos;
use crate::transcript::{Line, Octet};

/// The most silence between the characters of an ASCII frame (SL 2.5.2.1).
pub const ASCII_GAP: Nanos = Nanos::seconds(1);
/// More than any frame has.
const MOST_KEPT: usize = 4 * rtu::LONGEST;

/// Bytes that are taken for a frame.
pub struct Heard {
    pub bytes: Vec<u8>,
    /// A character had a parity or framing error.
    pub flawed: bool,
    /// It followed other bytes too closely to be a frame of its own.
    pub fragment: bool,
}

/// What is known of a byte besides its value.
#[derive(Clone, Copy)]
struct Held {
    flawed: bool,
    may_begin: bool,
}

pub struct Receiver {
    codec: Modbus,
    from: Side,
    /// On a serial line, `inside` ends a frame and `between` lets the next begin.
    silences: Silences,
    held: Vec<Held>,
    /// Their values.
    bytes: Vec<u8>,
    last: Option<Octet>,
}

impl Receiver {
    pub fn new(framing: Framing, dialect: Dialect, from: Side, silences: Silences) -> Self {
        Self { codec: Modbus { framing, dialect }, from, silences, held: Vec::new(), bytes: Vec::new(), last: None }
    }

    /// When the silence after an RTU frame will have ended it.
    pub fn ends_at(&self) -> Option<Nanos> {
        let last = self.last.filter(|_| !self.held.is_empty() && self.codec.framing == Framing::Rtu)?;
        Some(last.end.latest + self.silences.between)
    }

    /// The bytes of the unfinished frame.
    pub fn pending(&self) -> &[u8] {
        &self.bytes
    }

    /// Takes bytes in, and gives what they complete or break off.
    pub fn push(&mut self, octets: &[Octet]) -> Vec<Heard> {
        let mut heard = Vec::new();
        for &octet in octets {
            let gap = self.last.replace(octet).map(|last| octet.start - last.end);
            let broken = self.codec.framing.is_serial() && gap.is_some_and(|gap| gap.earliest > self.silences.inside);
            if broken || self.held.len() >= MOST_KEPT {
                heard.extend(self.flush());
            }
            let may_begin =
                self.codec.framing != Framing::Rtu || gap.is_none_or(|gap| gap.latest >= self.silences.between);
            self.held.push(Held { flawed: octet.flaw.is_some(), may_begin });
            self.bytes.push(octet.value);
            if self.codec.framing == Framing::Tcp || (self.codec.framing == Framing::Ascii && octet.value == b'\n') {
                self.split(&mut heard);
            }
        }
        heard
    }

    fn split(&mut self, heard: &mut Vec<Heard>) {
        while !self.held.is_empty() {
            let count = match self.codec.scan(&self.bytes, self.from.into()) {
                Scan::NotYet => return,
                Scan::Frame(count) | Scan::Stray(count) => count,
                Scan::Lost(_) => self.held.len(),
            };
            heard.push(self.take(count));
        }
    }

    /// Gives the sound RTU frames that the silence has ended. Other bytes stay until a gap is certain: on a real
    /// port the rest of their frame may only be late, and frames that were apart may arrive together.
    pub fn silence(&mut self) -> Vec<Heard> {
        let mut heard = Vec::new();
        while let Some((start, length)) = self.first_sound() {
            heard.extend((start > 0).then(|| self.take(start)));
            heard.push(self.take(length));
        }
        heard
    }

    fn first_sound(&self) -> Option<(usize, usize)> {
        let bytes = self.pending();
        let may_begin = |index: &usize| self.held.get(*index).is_none_or(|held| held.may_begin);
        (0..bytes.len()).filter(may_begin).find_map(|start| {
            let rest = &bytes[start..];
            let whole = Framing::Rtu.sound(rest).map(|_| rest.len());
            // What follows must be able to be a frame of its own, or it is the tail of this one.
            let ends_here = |length: &usize| may_begin(&(start + length)) && rest.len() >= length + rtu::SHORTEST;
            let part = || rtu::sound_length(rest, self.from, self.codec.dialect).filter(ends_here);
            Some((start, whole.or_else(part)?))
        })
    }

    /// Gives up the unfinished frame.
    pub fn flush(&mut self) -> Option<Heard> {
        (!self.held.is_empty()).then(|| self.take(self.held.len()))
    }

    fn take(&mut self, count: usize) -> Heard {
        let fragment = self.held[..count].first().is_some_and(|held| !held.may_begin);
        let flawed = self.held.drain(..count).any(|held| held.flawed);
        Heard { bytes: self.bytes.drain(..count).collect(), flawed, fragment }
    }
}

/// The silences that a conforming receiver goes by.
pub fn silences(framing: Framing, line: Line) -> Silences {
    match (framing, line.character) {
        (Framing::Rtu, Some(_)) => Silences::on(line.character),
        // Over a network a frame may come in pieces at any pace.
        (Framing::Rtu, None) => Silences { inside: Nanos::millis(50), ..Silences::on(None) },
        _ => Silences { inside: ASCII_GAP, between: Nanos::ZERO },
    }
}

/// A byte of a CRC, or a digit of an LRC.
#[derive(PartialEq, Eq)]
pub enum Half {
    Low,
    High,
}

/// The half in which a stated checksum is wrong, if the other is right.
pub fn wrong_half(framing: Framing, content: &Adu, stated: u16) -> Option<Half> {
    let difference = stated ^ framing.open(&framing.wrap(content)).ok()?.check;
    let low = if framing == Framing::Ascii { 0x0F } else { 0xFF };
    match (difference & low, difference & !low) {
        (1.., 0) => Some(Half::Low),
        (0, 1..) => Some(Half::High),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::hex;
    use crate::time::Interval;

    /// The request is that of AP 6.3, to slave 1.
    #[rstest]
    #[case::a_byte_too_long("01 03 00 6B 00 03 74 17 55", 0)]
    #[case::two_frames("01 03 00 6B 00 03 74 17 01 03 00 6B 00 03 74 17", 2)]
    fn bytes_that_a_stall_has_run_together_are_parted_only_into_frames(#[case] bytes: &str, #[case] frames: usize) {
        let during = Interval::new(Nanos::ZERO, Nanos::millis(20));
        let octet = |value| Octet { value, flaw: None, start: during, end: during };
        let octets: Vec<Octet> = hex::parse(bytes).unwrap().into_iter().map(octet).collect();
        let mut receiver = Receiver::new(Framing::Rtu, Dialect::default(), Side::Client, Silences::on(None));
        assert!(receiver.push(&octets).is_empty());
        assert_eq!(receiver.silence().len(), frames);
    }
}
