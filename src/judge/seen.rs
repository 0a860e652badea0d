//! One thing that was on a link: a frame, a break, stray bytes, or a connection coming or going.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::Channel;
use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::{CodecError, Decoded, Problem, decode_with_hint};
use crate::results::{Direction, Traffic, TrafficKind};
use crate::time::{Interval, Nanos};
use crate::transcript::{Flaw, Octet, Port};

/// The most bytes of one frame that a report keeps.
const LONGEST_REPORTED: usize = 1 << 16;
/// The most that a message shows.
const LONGEST_SHOWN: usize = 300;

/// What is kept of a frame's characters besides their values.
#[derive(Clone, Copy, Debug, Default)]
pub struct Octets {
    /// The first bad character, and its place.
    pub flaw: Option<(usize, Flaw)>,
    /// The longest silence between two of them, and the end of the character before it.
    pub longest_gap: Option<(Interval, Interval)>,
    pub shortest_gap: Option<Interval>,
}

impl Octets {
    fn of(octets: &[Octet]) -> Self {
        let flaw = octets.iter().enumerate().find_map(|(index, octet)| Some((index, octet.flaw?)));
        let mut summary = Self { flaw, ..Self::default() };
        for pair in octets.windows(2) {
            let gap = (pair[1].start - pair[0].end).not_negative();
            let (longest, origin) = summary.longest_gap.unwrap_or((gap, pair[0].end));
            let shortest = summary.shortest_gap.unwrap_or(gap);
            summary.longest_gap =
                Some((longest.later(gap), if gap.earliest > longest.earliest { pair[0].end } else { origin }));
            summary.shortest_gap =
                Some(Interval::new(shortest.earliest.min(gap.earliest), shortest.latest.min(gap.latest)));
        }
        summary
    }
}

pub struct Seen {
    pub kind: TrafficKind,
    pub direction: Direction,
    pub channel: Arc<Channel>,
    pub port: Port,
    pub bytes: Arc<[u8]>,
    pub start: Interval,
    pub end: Interval,
    pub octets: Octets,
    /// The last frame from the other side.
    pub asked: Option<Arc<[u8]>>,
    /// The break just before it.
    pub after_break: Option<Arc<Seen>>,
    /// The length of one character at the sender's own rate, where a capture shows it.
    pub pace: Option<Interval>,
    /// Why a connection was closed, or a stream could not be followed.
    pub cause: Option<Message>,
    /// The stamp of its line in a log, counted from the first.
    pub stamp: Option<Nanos>,
    decoded: OnceLock<Result<Arc<Decoded>, CodecError>>,
}

impl Seen {
    /// Something without bytes, from `start` to `end`.
    pub fn event(
        kind: TrafficKind,
        direction: Direction,
        channel: &Arc<Channel>,
        port: Port,
        [start, end]: [Interval; 2],
    ) -> Self {
        Self {
            kind,
            direction,
            channel: channel.clone(),
            port,
            bytes: Arc::default(),
            start,
            end,
            octets: Octets::default(),
            asked: None,
            after_break: None,
            pace: None,
            cause: None,
            stamp: None,
            decoded: OnceLock::new(),
        }
    }

    pub fn frame(
        direction: Direction,
        channel: &Arc<Channel>,
        port: Port,
        octets: &[Octet],
        asked: Option<Arc<[u8]>>,
    ) -> Self {
        let edges = [octets.first().map(|octet| octet.start), octets.last().map(|octet| octet.end)];
        let mut seen = Self::event(TrafficKind::Frame, direction, channel, port, edges.map(Option::unwrap_or_default));
        (seen.bytes, seen.octets, seen.asked) =
            (octets.iter().map(|octet| octet.value).collect(), Octets::of(octets), asked);
        seen
    }

    pub fn is_frame(&self) -> bool {
        self.kind == TrafficKind::Frame
    }

    /// Whether this is the single 00 that a serial line gives when it floats.
    pub fn is_float(&self) -> bool {
        self.kind == TrafficKind::Stray && *self.bytes == [0] && !self.channel.endpoint.line.medium.has_connections()
    }

    pub fn decoded(&self) -> Result<&Decoded, &CodecError> {
        let decode = || {
            if !self.is_frame() {
                return Ok(Decoded::default());
            }
            if let Some(cause) = &self.cause {
                return Err(CodecError::new(cause.clone()));
            }
            let context = self.channel.context(self.direction, self.asked.as_deref());
            let mut decoded = decode_with_hint(&*self.channel.dialect.codec, &self.bytes, context)?;
            if let Some((index, flaw)) = self.octets.flaw {
                decoded.problems.insert(0, Problem::damage("parity", message!("byte {index} has {flaw}", index, flaw)));
            }
            Ok(decoded)
        };
        self.decoded.get_or_init(|| decode().map(Arc::new)).as_deref()
    }

    /// Spares it the decoding of a frame that has just been decoded, unless a hint may be due.
    pub fn remember(&mut self, decoded: &Arc<Decoded>) {
        if decoded.problems.is_empty() {
            self.decoded = Ok(decoded.clone()).into();
        }
    }

    /// What it says, unless a receiver would discard it.
    pub fn undamaged(&self) -> Option<&Decoded> {
        self.decoded().ok().filter(|decoded| decoded.damage().is_none())
    }

    pub fn is_flawless(&self) -> bool {
        self.decoded().is_ok_and(|decoded| decoded.problems.is_empty())
    }

    /// Why a receiver would discard it, if it would.
    pub fn damage(&self) -> Option<&Message> {
        match self.decoded() {
            Ok(decoded) => decoded.damage().map(|problem| &problem.message),
            Err(error) => Some(&error.0),
        }
    }

    /// Whether people read it as text.
    pub fn is_text(&self) -> bool {
        let codec = &self.channel.dialect.codec;
        if codec.is_framed() {
            codec.is_text() && !codec.is_eight_bit(self.channel.context(self.direction, self.asked.as_deref()))
        } else {
            self.bytes.len() > 2 && self.bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\r' | b'\n'))
        }
    }

    /// Its bytes as people read them, cut short if they are many.
    pub fn shown(&self) -> Message {
        self.with_count(self.first_bytes())
    }

    /// The same without its middle, if it has more than `most` characters.
    pub fn elided(&self, most: usize) -> Message {
        // The count takes some of the room.
        let count = self.with_count(String::new()).to_string();
        let short = hex::elided(&(self.first_bytes() + &count), most);
        self.with_count(short.strip_suffix(&count).unwrap_or(&short).to_owned())
    }

    fn first_bytes(&self) -> String {
        let some = &self.bytes[..self.bytes.len().min(LONGEST_SHOWN)];
        if self.is_text() { hex::printable(some) } else { hex::spaced(some) }
    }

    fn with_count(&self, text: String) -> Message {
        match self.bytes.len() {
            count if count > LONGEST_SHOWN => message!("{text} ... ({count} bytes)", text, count),
            _ => Message::Text(text),
        }
    }

    pub fn length(&self) -> Interval {
        match self.kind {
            TrafficKind::Break if !self.channel.endpoint.shows_break_length() => {
                Interval::new(Nanos::ZERO, Nanos::seconds(2))
            }
            _ => (self.end - self.start).not_negative(),
        }
    }

    pub fn traffic(&self) -> Traffic {
        let is_described =
            self.is_frame() && self.channel.dialect.codec.is_framed() && self.bytes.len() <= LONGEST_REPORTED;
        Traffic {
            kind: self.kind,
            direction: self.direction,
            link: self.channel.endpoint.name.clone(),
            connection: self.port.0,
            hex: Hex::from(&self.bytes[..self.bytes.len().min(LONGEST_REPORTED)]),
            is_text: self.is_frame() && self.is_text(),
            fields: self.decoded().ok().filter(|_| is_described).map(|decoded| decoded.fields.clone()),
            problems: match self.decoded() {
                Ok(decoded) => {
                    decoded.problems.iter().map(|problem| problem.message.clone()).chain(self.cause.clone()).collect()
                }
                Err(error) => vec![error.0.clone()],
            },
            start_us: self.start.as_micros(),
            end_us: self.end.as_micros(),
        }
    }
}

impl fmt::Debug for Seen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.direction, self.kind, self.shown())
    }
}
