//! Where the next frame on a wire ends, and which side sent it.
//!
//! A live run knows who is speaking. On a shared wire only the frames tell: their shape, their checksums, the pauses
//! around them, and whose turn it is.

use std::borrow::Cow;

use crate::capture::uart::Char;
use crate::protocol::{Codec, Context, Decoded, Scan, Severity, Side};
use crate::time::{Character, Nanos};
use crate::transcript::{Line, Medium, Octet};

/// The most characters looked at for one frame.
pub const WINDOW: usize = 8192;
/// A silence of this many characters may be between two frames.
const PAUSE: f64 = 0.5;
/// A silence of this many characters ends what is no sound frame.
const LONG_PAUSE: f64 = 3.0;
/// No client gives up sooner, so a frame this soon after a request is not the next request.
pub const SOONEST_RETRY: Nanos = Nanos::millis(50);

/// What has been said so far.
#[derive(Default)]
pub struct Conversation {
    /// The last frame of the client, and of the server.
    last: [Option<Vec<u8>>; 2],
    /// When the request ended that has no answer yet.
    unanswered: Option<Nanos>,
}

impl Conversation {
    pub fn heard(&mut self, from: Side, bytes: &[u8], end: Nanos) {
        self.last[from.index()] = Some(bytes.to_vec());
        self.unanswered = (from == Side::Client).then_some(end);
    }

    pub fn interrupt(&mut self) {
        self.unanswered = None;
    }

    pub fn context(&self, from: Side) -> Context<'_> {
        Context { from, asked: self.last[from.other().index()].as_deref() }
    }

    pub fn turn(&self) -> Side {
        if self.unanswered.is_some() { Side::Server } else { Side::Client }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Sound,
    /// Sound, and as likely a request as an answer.
    Ambiguous,
    Damaged,
    Stray,
}

impl Shape {
    pub fn is_sound(self) -> bool {
        matches!(self, Self::Sound | Self::Ambiguous)
    }
}

/// Whether no byte of a frame is missing: nothing but its checksum can be wrong.
pub fn is_whole(decoded: &Decoded) -> bool {
    decoded.problems.iter().all(|problem| problem.severity != Severity::Damage || problem.code == "checksum")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    pub length: usize,
    pub from: Side,
    pub shape: Shape,
}

/// A way to read the start of the characters as a sound frame.
struct FrameCandidate {
    length: usize,
    from: Side,
    decoded: Decoded,
}

/// Characters of one wire without a break or a timeout between them; at least one.
#[derive(Clone, Copy)]
pub struct Cutter<'a> {
    pub codec: &'a dyn Codec,
    pub character: Character,
    pub conversation: &'a Conversation,
    /// Who may send on this wire.
    pub sides: &'a [Side],
    pub chars: &'a [Char],
    pub values: &'a [u8],
    /// When the other wire next carries something, if there is one.
    pub other_wire_at: Option<Nanos>,
}

impl Cutter<'_> {
    pub fn cut(self) -> Cut {
        let mut candidates: Vec<FrameCandidate> = self.sides.iter().filter_map(|side| self.candidate(*side)).collect();
        if candidates.len() > 1 {
            candidates.sort_by_cached_key(|candidate| (self.doubt(candidate), !self.is_expected(candidate)));
        }
        match candidates.as_slice() {
            [] => self.damaged(),
            [best, others @ ..] => {
                let is_late = self.conversation.unanswered.is_some_and(|end| self.start(0) - end >= SOONEST_RETRY);
                let is_rival =
                    |other: &FrameCandidate| other.length == best.length && self.doubt(other) == self.doubt(best);
                let is_ambiguous = is_late && best.from == Side::Server && others.iter().any(is_rival);
                Cut {
                    length: best.length,
                    from: best.from,
                    shape: if is_ambiguous { Shape::Ambiguous } else { Shape::Sound },
                }
            }
        }
    }

    fn start(self, index: usize) -> Nanos {
        self.chars[index].start.latest
    }

    /// The places after the first with a silence of so many characters before them.
    fn pauses(self, characters: f64, before: usize) -> impl Iterator<Item = usize> {
        let least = self.character.chars(1.0 + characters);
        (1..before.min(self.chars.len())).filter(move |at| self.start(*at) - self.start(at - 1) >= least)
    }

    /// Whether the other side speaks in a long pause among so many characters.
    fn is_interrupted(self, length: usize) -> bool {
        let Some(other) = self.other_wire_at else { return false };
        self.pauses(LONG_PAUSE, length).any(|at| (self.start(at - 1)..self.start(at)).contains(&other))
    }

    fn after(self, count: usize) -> Self {
        Self { chars: &self.chars[count..], values: &self.values[count..], ..self }
    }

    fn bytes(&self, context: Context<'_>) -> Cow<'_, [u8]> {
        if !self.codec.is_eight_bit(context) {
            return self.values.into();
        }
        let line = Line { medium: Medium::Serial, character: Some(self.character) };
        let octet = |char: &Char| Octet { value: char.value, flaw: char.flaw, start: char.start, end: char.start };
        self.chars.iter().map(|char| line.as_eight_bits(octet(char)).value).collect()
    }

    fn candidate(self, from: Side) -> Option<FrameCandidate> {
        let context = self.conversation.context(from);
        let bytes = self.bytes(context);
        let is_its_turn = self.sides.len() == 1 || from == self.conversation.turn();
        let sound = |length: usize| {
            let frame = bytes.get(..length).filter(|frame| !frame.is_empty())?;
            let decoded = self.codec.decode_sound(frame, context)?;
            // Without a checksum, the halves of two frames can pass for one frame with a pause in it.
            let is_credible = self.pauses(PAUSE, length).next().is_none()
                || self.codec.with_bad_checksum(frame, context).is_some()
                || (decoded.problems.is_empty() && is_its_turn && !self.is_interrupted(length));
            is_credible.then_some(FrameCandidate { length, from, decoded })
        };
        // Most frames are all that comes before a long pause, and some have no other end.
        let burst = self.pauses(LONG_PAUSE, WINDOW).next().unwrap_or(bytes.len());
        match self.codec.scan(&bytes[..burst], context) {
            Scan::Frame(length) => sound(length),
            Scan::NotYet => sound(burst).or_else(|| match self.codec.scan(&bytes, context) {
                Scan::Frame(length) => sound(length),
                _ => None,
            }),
            Scan::Stray(_) | Scan::Lost(_) => None,
        }
    }

    fn begins_soundly(self) -> bool {
        self.sides.iter().any(|side| self.candidate(*side).is_some())
    }

    /// What speaks against a candidate, the weightiest first.
    fn doubt(self, candidate: &FrameCandidate) -> (bool, usize, bool) {
        let length = candidate.length;
        let ends_well = length == self.chars.len()
            || self.pauses(PAUSE, length + 1).last() == Some(length)
            || self.after(length).candidate(candidate.from.other()).is_some();
        (!ends_well, self.pauses(PAUSE, length).count(), !candidate.decoded.problems.is_empty())
    }

    /// Whether it is this side's turn. An answer comes from the address that was asked.
    fn is_expected(self, candidate: &FrameCandidate) -> bool {
        let asked = self.conversation.context(Side::Server).asked.filter(|_| self.conversation.turn() == Side::Server);
        let request = asked.and_then(|asked| self.codec.decode(asked, Side::Client.into()).ok());
        let answers =
            request.is_some_and(|request| request.fields.get("address") == candidate.decoded.fields.get("address"));
        answers == (candidate.from == Side::Server)
    }

    /// Up to the next sound frame or long pause, from the side as whose frame it has the least wrong with it.
    fn damaged(self) -> Cut {
        let burst = self.pauses(LONG_PAUSE, WINDOW).next().unwrap_or(self.chars.len());
        let end = self.pauses(PAUSE, burst).take(16).find(|at| self.after(*at).begins_soundly()).unwrap_or(burst);
        let as_from = |&from: &Side| {
            let context = self.conversation.context(from);
            let bytes = &self.bytes(context)[..end];
            let scan = self.codec.scan(bytes, context);
            let (length, shape) = match scan {
                Scan::Frame(length) => (length.clamp(1, end), Shape::Damaged),
                Scan::Stray(length) => (length.clamp(1, end), Shape::Stray),
                Scan::NotYet | Scan::Lost(_) => (end, Shape::Damaged),
            };
            let problems = self.codec.decode(&bytes[..length], context).map_or(usize::MAX, |read| read.problems.len());
            let leads_on = length < end && self.after(length).begins_soundly();
            let rank = (!leads_on, scan != Scan::Frame(end), problems, from != self.conversation.turn());
            (rank, Cut { length, from, shape })
        };
        let best = self.sides.iter().map(as_from).min_by_key(|(rank, _)| *rank);
        best.map_or(Cut { length: end, from: Side::Client, shape: Shape::Stray }, |(_, cut)| cut)
    }
}
