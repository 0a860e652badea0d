//! What slaves and masters share when they send, rightly or wrongly.

use super::receiver::silences;
use crate::protocol::modbus::rtu::Silences;
use crate::protocol::modbus::{Adu, Framing};
use crate::time::Nanos;
use crate::transcript::{Burst, Line, Symbol};

/// How far a sound device keeps from t3.5, so that a pseudo-terminal can show that it does.
pub const MARGIN: Nanos = Nanos::millis(3);

/// The silence between RTU frames that is demanded, not just recommended.
pub fn least_between(line: Line) -> Nanos {
    line.character.map_or(Nanos::ZERO, |character| Silences::counted(character).between)
}

/// A silence inside a frame that any rig can see is too long.
pub fn gross_gap(framing: Framing, line: Line) -> Nanos {
    silences(framing, line).inside + Nanos::millis(40)
}

/// A frame, with a silence in its middle if one is given.
pub fn burst(frame: &[u8], gap: Option<Nanos>) -> Burst {
    let (head, tail) = frame.split_at(frame.len() / 2);
    gap.map_or_else(|| Burst::of(frame), |gap| Burst::of(head).then(Symbol::Pause(gap)).bytes(tail))
}

/// A frame with the usual mistake in its checksum or length.
pub fn misframed(framing: Framing, adu: &Adu) -> Vec<u8> {
    let mistaken = |right: u16| match framing {
        Framing::Rtu => right.swap_bytes(),
        Framing::Ascii => right.wrapping_neg(),
        Framing::Tcp => right.saturating_add(6),
    };
    framing.wrap_with(adu, framing.open(&framing.wrap(adu)).ok().map(|opened| mistaken(opened.check)))
}
