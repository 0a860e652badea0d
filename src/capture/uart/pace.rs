//! A sender's true bit rate, and from it the ends of its characters.

use super::Char;
use crate::time::{Character, Interval, Nanos};
use crate::transcript::Octet;

/// How fast one sender sent some characters.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    nominal: Character,
    /// The least and the most nanoseconds that a bit can have taken, if any character shows it.
    bit_ns: Option<(f64, f64)>,
}

impl Pace {
    pub fn of(chars: &[Char], nominal: Character) -> Self {
        let rulers = || {
            let rulers = chars.iter().filter_map(|char| char.ruler);
            rulers.map(|(bits, span)| (f64::from(bits), span.earliest.0 as f64, span.latest.0 as f64))
        };
        let agreed = rulers().map(|(bits, least, most)| (least / bits, most / bits));
        let agreed = agreed.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1)));
        // With jitter, no one rate explains every character: take the mean, and the disagreement as its doubt.
        let bit_ns = agreed.map(|(least, most)| {
            if least <= most {
                return (least, most);
            }
            let sum = rulers().fold((0.0, 0.0, 0.0), |sum, ruler| (sum.0 + ruler.0, sum.1 + ruler.1, sum.2 + ruler.2));
            (most.min(sum.1 / sum.0), least.max(sum.2 / sum.0))
        });
        Self { nominal, bit_ns }
    }

    /// How long one character took.
    pub fn character_time(self) -> Option<Interval> {
        self.bit_ns.map(|bit_ns| bits(f64::from(self.nominal.format.bits()), bit_ns))
    }

    pub fn baud(self) -> Option<f64> {
        self.bit_ns.map(|(least, most)| 2e9 / (least + most))
    }

    /// The character with its end. A sender keeps the nominal rate unless its edges show otherwise.
    pub fn octet(self, char: &Char) -> Octet {
        let nominal_ns = 1e9 / f64::from(self.nominal.baud);
        let end = match self.bit_ns.filter(|(least, most)| !(*least..=*most).contains(&nominal_ns)) {
            None => char.start + self.nominal.time(),
            Some(bit_ns) => {
                let length = bits(f64::from(self.nominal.format.bits()), bit_ns);
                Interval::new(char.start.earliest + length.earliest, char.start.latest + length.latest)
            }
        };
        Octet { value: char.value, flaw: char.flaw, start: char.start, end }
    }
}

fn bits(count: f64, (least, most): (f64, f64)) -> Interval {
    Interval::new(Nanos((count * least).floor() as i64), Nanos((count * most).ceil() as i64))
}
