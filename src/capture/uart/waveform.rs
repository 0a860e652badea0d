//! The edges that a transmission makes.

use crate::time::{Character, Nanos};
use crate::transcript::{Burst, Flaw, Symbol};

/// Each change of level, from the burst's start, and whether it is to marking. The line is left marking.
pub fn waveform(burst: &Burst, character: Character) -> Vec<(Nanos, bool)> {
    let mut edges: Vec<(Nanos, bool)> = Vec::new();
    let mut level = |at: Nanos, marking: bool| {
        if edges.last().is_none_or(|(_, last)| *last) != marking {
            edges.push((at, marking));
        }
    };
    let format = character.format;
    let mut start = Nanos::ZERO;
    for symbol in &burst.0 {
        start += match *symbol {
            Symbol::Char(value, flaw) => {
                let data = (0..format.data_bits).map(|bit| value >> bit & 1 == 1);
                let parity = format.parity_bit(value).map(|right| right != (flaw == Some(Flaw::Parity)));
                let stop = flaw.is_none_or(|flaw| flaw == Flaw::Parity);
                let mut bit = 0.0;
                for marking in std::iter::once(false).chain(data).chain(parity).chain([stop]) {
                    level(start + character.bits(bit), marking);
                    bit += 1.0;
                }
                // A bad stop bit ends early, so that the next start bit still has its edge.
                level(start + character.bits(bit - 0.25), true);
                character.time()
            }
            Symbol::Pause(length) | Symbol::Break(length) => {
                level(start, matches!(symbol, Symbol::Pause(_)));
                length
            }
        };
    }
    level(start, true);
    edges
}
