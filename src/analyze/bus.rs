//! The characters of one or two wires, gathered into frames and given out in order of their starts.

use std::collections::VecDeque;

use super::cut::{Conversation, Cutter, Shape, WINDOW};
use crate::capture::uart::{Char, Pace, Signal};
use crate::protocol::{Codec, Scan, Side};
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Event, Octet};

/// A frame that starts within this many characters of the start of a capture may have begun before it.
const MARGIN: f64 = 1.5;

/// A frame, stray bytes or a break.
pub struct Piece {
    pub wire: usize,
    pub from: Side,
    pub event: Event,
    pub shape: Shape,
    /// How long one character took at the sender's own rate.
    pub pace: Option<Interval>,
    /// Whether the start or the end of the capture may have taken part of it.
    pub is_clipped: bool,
}

enum Item {
    /// Characters without a timeout between them. Those before `done` are given out.
    Run {
        chars: Vec<Char>,
        values: Vec<u8>,
        done: usize,
    },
    Break {
        start: Interval,
        end: Interval,
    },
}

struct WireQueue {
    sides: &'static [Side],
    items: VecDeque<Item>,
    /// Whether nothing yet shows that the UART is in step with the sender.
    is_joining: bool,
    last_start: Nanos,
}

impl WireQueue {
    fn next_start(&self) -> Option<Nanos> {
        match self.items.front()? {
            Item::Run { chars, done, .. } => Some(chars[*done].start.latest),
            Item::Break { start, .. } => Some(start.latest),
        }
    }
}

pub struct Bus<'a> {
    codec: &'a dyn Codec,
    character: Character,
    /// From the start of a character to the end of the silence that ends its frame.
    timeout: Nanos,
    wires: Vec<WireQueue>,
    conversation: Conversation,
    waiting: usize,
    end: Option<Nanos>,
}

impl<'a> Bus<'a> {
    /// Each of `wires` says who may send on it.
    pub fn new(codec: &'a dyn Codec, character: Character, frame_timeout: Nanos, wires: &[&'static [Side]]) -> Self {
        let wire = |sides: &&'static [Side]| WireQueue {
            sides,
            items: VecDeque::new(),
            is_joining: true,
            last_start: Nanos::ZERO,
        };
        let (timeout, wires) = (frame_timeout + character.time(), wires.iter().map(wire).collect());
        Self { codec, character, timeout, wires, conversation: Conversation::default(), waiting: 0, end: None }
    }

    pub fn push(&mut self, wire: usize, signal: Signal) {
        let items = &mut self.wires[wire].items;
        self.waiting += 1;
        match (signal, items.back_mut()) {
            (Signal::Break { start, end }, _) => items.push_back(Item::Break { start, end }),
            (Signal::Char(char), Some(Item::Run { chars, values, .. }))
                if chars.last().is_some_and(|last| char.start.latest - last.start.latest < self.timeout) =>
            {
                chars.push(char);
                values.push(char.value);
            }
            (Signal::Char(char), _) => {
                items.push_back(Item::Run { chars: vec![char], values: vec![char.value], done: 0 })
            }
        }
    }

    /// No more will be pushed.
    pub fn close(&mut self, end: Nanos) {
        self.end = Some(end);
    }

    /// The next piece, once enough has come after it to be sure of it.
    pub fn next(&mut self) -> Option<Piece> {
        if self.end.is_none() && self.waiting < 2 * WINDOW {
            return None;
        }
        let (_, index) =
            self.wires.iter().enumerate().filter_map(|(index, wire)| Some((wire.next_start()?, index))).min()?;
        match self.wires[index].items.pop_front()? {
            Item::Break { start, end } => Some(self.spacing(index, Event::Break { start, end })),
            Item::Run { mut chars, mut values, mut done } => {
                let (length, piece) = self.frame(index, &chars[done..], &values[done..]);
                done += length;
                if done > WINDOW {
                    chars.drain(..done);
                    values.drain(..done);
                    done = 0;
                }
                if done < chars.len() {
                    self.wires[index].items.push_front(Item::Run { chars, values, done });
                }
                Some(piece)
            }
        }
    }

    fn spacing(&mut self, index: usize, event: Event) -> Piece {
        let wire = &mut self.wires[index];
        let sender = wire
            .sides
            .iter()
            .copied()
            .max_by_key(|side| (self.codec.sends_breaks(*side), *side == self.conversation.turn()));
        wire.is_joining = false;
        self.waiting -= 1;
        self.conversation.interrupt();
        Piece {
            wire: index,
            from: sender.unwrap_or(Side::Client),
            event,
            shape: Shape::Sound,
            pace: None,
            is_clipped: false,
        }
    }

    fn frame(&mut self, index: usize, chars: &[Char], values: &[u8]) -> (usize, Piece) {
        let others = self.wires.iter().enumerate().filter(|(other, _)| *other != index);
        let other_wire_at = others.filter_map(|(_, wire)| wire.next_start()).min();
        let (codec, character, wire) = (self.codec, self.character, &mut self.wires[index]);
        let seen = chars.len().min(WINDOW);
        let (conversation, sides) = (&self.conversation, wire.sides);
        let cut = Cutter {
            codec,
            character,
            conversation,
            sides,
            chars: &chars[..seen],
            values: &values[..seen],
            other_wire_at,
        }
        .cut();
        let pace = Pace::of(&chars[..cut.length], character);
        let octets: Vec<Octet> = chars[..cut.length].iter().map(|char| pace.octet(char)).collect();
        let (first, last, bytes) = (octets[0], octets[cut.length - 1], &values[..cut.length]);

        let is_sound = cut.shape.is_sound();
        let is_proven = || is_sound && codec.with_bad_checksum(bytes, conversation.context(cut.from)).is_some();
        wire.is_joining &= first.start.latest - wire.last_start < character.chars(MARGIN) && !is_proven();
        wire.last_start = last.start.latest;
        let is_last = cut.length == chars.len() && wire.items.is_empty();
        let is_unfinished = is_last && !is_sound && self.end.is_some_and(|end| end - last.start.latest < self.timeout);
        let is_whole = || codec.scan(bytes, conversation.context(cut.from)) == Scan::Frame(cut.length);
        let is_clipped = wire.is_joining || (is_unfinished && !is_whole());

        self.waiting -= cut.length;
        if cut.shape != Shape::Stray && !is_clipped {
            self.conversation.heard(cut.from, bytes, last.end.latest);
        }
        let (event, pace) = (Event::Bytes(octets), pace.character_time());
        (cut.length, Piece { wire: index, from: cut.from, event, shape: cut.shape, pace, is_clipped })
    }
}
