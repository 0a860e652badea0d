//! What one end has put on a serial wire, and what a UART makes of two ends at once.

use std::collections::VecDeque;

use crate::time::{Character, Nanos};
use crate::transcript::{Char, Flaw, Symbol};

/// The characters and breaks of one end that can still collide, each with its start and end.
#[derive(Debug, Default)]
pub struct Transmissions(VecDeque<(Nanos, Nanos, Symbol)>);

/// Whether bit `index` of a character is marking, the start bit being 0.
pub(super) fn level(character: Character, (value, flaw): Char, index: u8) -> bool {
    let format = character.format;
    let parity = format.parity_bit(value).filter(|_| index == format.data_bits + 1);
    match (index, parity) {
        (0, _) => false,
        _ if index <= format.data_bits => value >> (index - 1) & 1 == 1,
        (_, Some(bit)) => bit != (flaw == Some(Flaw::Parity)),
        _ => flaw != Some(Flaw::Framing),
    }
}

impl Transmissions {
    pub fn put(&mut self, start: Nanos, end: Nanos, symbol: Symbol) {
        self.0.push_back((start, end, symbol));
    }

    /// Ends spacing that was put with no end.
    pub fn end_last(&mut self, at: Nanos) {
        if let Some((_, end, _)) = self.0.iter_mut().rfind(|(_, end, _)| *end == Nanos::NEVER) {
            *end = at;
        }
    }

    pub fn forget_before(&mut self, instant: Nanos) {
        while self.0.pop_front_if(|(_, end, _)| *end <= instant).is_some() {}
    }

    fn level_at(&self, character: Character, at: Nanos) -> bool {
        match self.0.iter().take_while(|(start, ..)| *start <= at).find(|(_, end, _)| at < *end) {
            Some((start, _, Symbol::Char(value, flaw))) => {
                level(character, (*value, *flaw), ((at - *start).0 / character.bits(1.0).0.max(1)) as u8)
            }
            Some((.., Symbol::Break(_))) => false,
            _ => true,
        }
    }

    /// A character of the other end that began at `start`, as it is read with this end's spacing laid over it.
    pub fn collide(&self, character: Character, start: Nanos, char: Char) -> Char {
        let mut near = self.0.iter().take_while(|(other, ..)| *other < start + character.time());
        if self.0.is_empty() || !near.any(|(_, end, _)| *end > start) {
            return char;
        }
        let format = character.format;
        let sample = |index: u8| {
            level(character, char, index) && self.level_at(character, start + character.bits(f64::from(index) + 0.5))
        };
        let value = (0..format.data_bits).map(|bit| u8::from(sample(bit + 1)) << bit).sum();
        let parity_is_wrong = format.parity_bit(value).is_some_and(|bit| bit != sample(format.data_bits + 1));
        let stop_is_missing = !sample(format.bits() - format.stop_bits);
        (value, stop_is_missing.then_some(Flaw::Framing).or(parity_is_wrong.then_some(Flaw::Parity)))
    }
}

#[test]
fn spacing_wins_a_collision() {
    let character = Character { baud: 1000, format: "8E1".parse().unwrap() };
    let mut wire = Transmissions::default();
    wire.put(Nanos::ZERO, character.time(), Symbol::Char(0x0F, None));
    assert_eq!(wire.collide(character, Nanos::ZERO, (0x3C, None)), (0x0C, None));
    assert_eq!(wire.collide(character, Nanos::ZERO, (0x31, None)), (0x01, Some(Flaw::Parity)));
    assert_eq!(wire.collide(character, character.time(), (0x3C, None)), (0x3C, None));
}
