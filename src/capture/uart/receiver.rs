//! A UART: it starts on an edge to spacing and reads each bit at its middle.

use std::fmt;

use crate::capture::logic::Edge;
use crate::message::{Argument, Message};
use crate::time::{Character, Interval, Nanos, Parity};
use crate::transcript::Flaw;

/// A pulse shorter than this part of a bit is a glitch.
const GLITCH_BITS: f64 = 0.125;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub character: Character,
    /// Whether marking is low, as on SDI-12.
    pub inverted: bool,
}

impl Argument for Settings {
    fn to_message(&self) -> Message {
        let character = Message::text(self.character);
        if self.inverted { character.followed_by(", ", "inverted") } else { character }
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.to_message())
    }
}

/// A character as its edges show it. Its end has no edge: see [`super::Pace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Char {
    pub value: u8,
    pub flaw: Option<Flaw>,
    pub start: Interval,
    /// The last edge to spacing, in bits from the start and in time from it. Edges to marking are no measure,
    /// because drivers and optocouplers delay the two kinds differently.
    pub ruler: Option<(u8, Interval)>,
    /// How many edges it has on the boundaries of bits, or 0 if one lies elsewhere.
    pub regular_edges: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Char(Char),
    Break { start: Interval, end: Interval },
}

/// A character being read.
struct PartialChar {
    char: Char,
    /// The levels read so far, the start bit lowest.
    bits: u16,
    count: u8,
}

pub struct Receiver {
    settings: Settings,
    bit_ns: f64,
    glitch: Nanos,
    /// The bits that are read: up to the first stop bit.
    length: u8,
    marking: Option<bool>,
    /// An edge that may yet turn out to begin a glitch.
    held: Option<Interval>,
    /// When the line last bounced.
    bounce: Option<Interval>,
    partial: Option<PartialChar>,
    /// When the present spacing began, if that was seen.
    fell: Option<Interval>,
    /// A character that is all spacing, until it is known not to be a break.
    blank: Option<Char>,
    pub glitches: u64,
}

impl Receiver {
    pub fn new(settings: Settings) -> Self {
        let Character { baud, format } = settings.character;
        Self {
            settings,
            bit_ns: 1e9 / f64::from(baud),
            glitch: settings.character.bits(GLITCH_BITS),
            length: format.bits() - format.stop_bits + 1,
            marking: None,
            held: None,
            bounce: None,
            partial: None,
            fell: None,
            blank: None,
            glitches: 0,
        }
    }

    /// Takes the wire's level at the start, and then each edge.
    pub fn edge(&mut self, edge: Edge, out: &mut impl FnMut(Signal)) {
        if self.marking.is_none() {
            self.marking = Some(edge.high != self.settings.inverted);
            return;
        }
        self.advance(edge.at.latest, out);
        if let Some(held) = self.held.take() {
            self.glitches += 1;
            self.bounce = Some(Interval::new(held.earliest, edge.at.latest));
        } else {
            // After a bounce, the true edge may be the first or the last.
            let bounce = self.bounce.take().filter(|bounce| edge.at.latest - bounce.latest < self.glitch);
            self.held = Some(Interval::new(bounce.unwrap_or(edge.at).earliest, edge.at.latest));
        }
    }

    /// Whether it is inside a character.
    pub fn is_reading(&self) -> bool {
        self.partial.is_some()
    }

    /// Lets time pass without an edge.
    pub fn advance(&mut self, now: Nanos, out: &mut impl FnMut(Signal)) {
        if let Some(held) = self.held.take_if(|held| now - held.latest >= self.glitch) {
            self.read_until(held.latest, out);
            self.change(held, out);
        }
        self.read_until(self.held.map_or(now, |held| held.latest), out);
    }

    /// The capture ends. One that lists only changes may end with the edge of a stop bit, which is then read as it stands.
    pub fn finish(&mut self, end: Nanos, out: &mut impl FnMut(Signal)) {
        self.advance(end + self.glitch, out);
        let stop_bit = |partial: &PartialChar| {
            partial.char.start.latest + self.settings.character.bits(f64::from(self.length) - 1.25)
        };
        if self.marking == Some(true) && self.partial.as_ref().is_some_and(|partial| end >= stop_bit(partial)) {
            self.advance(Nanos::NEVER, out);
        }
    }

    fn change(&mut self, at: Interval, out: &mut impl FnMut(Signal)) {
        let marking = self.marking != Some(true);
        self.marking = Some(marking);
        let fell = std::mem::replace(&mut self.fell, (!marking).then_some(at));
        if let Some(PartialChar { char, .. }) = &mut self.partial {
            let bits = (at.latest - char.start.latest).0 as f64 / self.bit_ns;
            let play = (0.15 + 0.04 * bits).max(at.width().0 as f64 / self.bit_ns + 0.05);
            let regular = char.regular_edges > 0 && bits >= 0.5 && (bits - bits.round()).abs() <= play;
            char.regular_edges = if regular { char.regular_edges.saturating_add(1) } else { 0 };
            if !marking {
                char.ruler = Some((bits.round() as u8, at - char.start));
            }
        } else if !marking {
            let char = Char { value: 0, flaw: None, start: at, ruler: None, regular_edges: 1 };
            self.partial = Some(PartialChar { char, bits: 0, count: 0 });
        } else if let Some(start) = fell {
            let is_break = (at.latest - start.latest).0 as f64 > (f64::from(self.length) + 0.5) * self.bit_ns;
            match self.blank.take() {
                _ if is_break => out(Signal::Break { start, end: at }),
                Some(blank) => out(Signal::Char(blank)),
                None => {}
            }
        }
    }

    fn read_until(&mut self, now: Nanos, out: &mut impl FnMut(Signal)) {
        let Some(partial) = &mut self.partial else { return };
        let marking = self.marking == Some(true);
        let elapsed = (now - partial.char.start.latest).0 as f64 / self.bit_ns;
        let due = ((elapsed - 0.5).ceil() as u8).clamp(partial.count, self.length);
        if marking {
            partial.bits |= (1 << due) - (1 << partial.count);
        }
        partial.count = due;
        if partial.bits & 1 == 1 {
            self.glitches += 1;
            self.partial = None;
        } else if due == self.length {
            let (bits, char) = (partial.bits, partial.char);
            self.partial = None;
            let char = self.completed(char, bits);
            if bits == 0 && self.fell == Some(char.start) { self.blank = Some(char) } else { out(Signal::Char(char)) }
        }
    }

    fn completed(&self, char: Char, bits: u16) -> Char {
        let format = self.settings.character.format;
        let is_set = |bit: u8| bits >> bit & 1 == 1;
        let value = (bits >> 1) as u8 & format.mask();
        let flaw = if !is_set(self.length - 1) {
            Some(Flaw::Framing)
        } else {
            let wrong = format.parity != Parity::None && format.parity_bit(value) != Some(is_set(self.length - 2));
            wrong.then_some(Flaw::Parity)
        };
        Char { value, flaw, ruler: char.ruler.filter(|_| char.regular_edges > 0), ..char }
    }
}
