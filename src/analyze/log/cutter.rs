//! The bytes of a log's lines, joined and cut into frames, each with its sender.
//!
//! A log has no pauses to go by. A line's end is where a frame most likely ends, but a driver hands over a frame in
//! pieces, and a listener's line may hold a request and its answer.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;

use super::{Clock, Codecs, Layout};
use crate::analyze::cut::{SOONEST_RETRY, Shape, is_whole};
use crate::capture::log::{Entry, Mark, Setting, Spelling, Stamp};
use crate::protocol::{Codec, Context, Decoded, Scan, Side};

const LINE_END: &[u8] = b"\r\n";
/// What is no sound frame after so many lines or bytes is given up.
const MOST_PIECES: usize = 4096;
const LONGEST: usize = (1 << 20) + 1024;
/// A sound frame after a damaged one is sought at the start of so many of the last lines.
const STARTS_TRIED: usize = 8;
/// No damaged frame is sought to its end over more lines than this.
const ENDS_TRIED: usize = 64;

pub struct Frame {
    pub bytes: Arc<[u8]>,
    pub from: Side,
    pub shape: Shape,
    /// The last frame from the other side.
    pub asked: Option<Arc<[u8]>>,
    /// Its fields, if they were read on the way.
    pub decoded: Option<Decoded>,
    pub mark: Option<Mark>,
    pub line: u64,
    /// Those of its first line and its last.
    pub stamps: Option<[Stamp; 2]>,
    /// The bytes in those lines, all of which may have travelled before or after the stamps.
    pub around: usize,
    pub is_joined: bool,
    /// Whether it begins and ends with lines.
    pub fills_its_lines: bool,
    /// Whether it could be the other side's too.
    pub is_inferred: bool,
    pub is_clipped: bool,
}

/// What is left of a line's bytes.
struct Piece {
    length: usize,
    /// Before any were given out.
    whole: usize,
    line: u64,
    stamp: Option<Stamp>,
}

/// A way to read the start of some bytes as a sound frame.
struct LogFrameCandidate {
    length: usize,
    from: Side,
    decoded: Decoded,
    lacks_end: bool,
}

fn candidate(codec: &dyn Codec, bytes: &[u8], context: Context<'_>, supplies_end: bool) -> Option<LogFrameCandidate> {
    let read = |frame: &[u8], length, lacks_end| {
        let decoded = codec.decode_sound(frame, context).filter(|_| !frame.is_empty())?;
        Some(LogFrameCandidate { length, from: context.from, decoded, lacks_end })
    };
    match (!bytes.is_empty()).then(|| codec.scan(bytes, context))? {
        Scan::Frame(length) => read(bytes.get(..length)?, length, false),
        Scan::NotYet if supplies_end => read(&[bytes, LINE_END].concat(), bytes.len(), true),
        Scan::NotYet => read(bytes, bytes.len(), false),
        Scan::Stray(_) | Scan::Lost(_) => None,
    }
}

pub fn begins_soundly(codecs: Codecs<'_>, bytes: &[u8], supplies_end: bool) -> bool {
    Side::BOTH.into_iter().any(|side| candidate(codecs[side.index()], bytes, side.into(), supplies_end).is_some())
}

pub struct Cutter<'a> {
    codecs: Codecs<'a>,
    pub layout: &'a Layout,
    clock: Clock,
    is_marked: bool,
    pending: Vec<u8>,
    pieces: VecDeque<Piece>,
    mark: Option<Mark>,
    /// The last frame of each side.
    last: [Option<Arc<[u8]>>; 2],
    /// The request that has no answer yet, if there is one: its stamp, if it has one.
    unanswered: Option<Option<Stamp>>,
    has_begun: bool,
    /// Whether the log's last line may lack its end, or a further piece.
    may_be_cut: bool,
}

impl<'a> Cutter<'a> {
    pub fn new(codecs: Codecs<'a>, layout: &'a Layout, clock: Clock) -> Self {
        Self {
            codecs,
            layout,
            clock,
            is_marked: layout.is_marked(),
            pending: Vec::new(),
            pieces: VecDeque::new(),
            mark: None,
            last: [None, None],
            unanswered: None,
            has_begun: false,
            may_be_cut: false,
        }
    }

    /// Whether a line's bytes are traffic, as against a value, an address or a copy that the program prints.
    pub fn takes(&self, entry: &mut Entry) -> bool {
        self.layout.drop_counter(entry);
        let is_sound = || self.codecs[0].is_framed() && begins_soundly(self.codecs, &entry.bytes, false);
        match (entry.setting, entry.mark) {
            _ if entry.bytes.is_empty() => false,
            _ if self.layout.spelling == Spelling::Text => self.takes_text(entry),
            (Setting::Bare | Setting::Introduced, _) => true,
            (Setting::Embedded, None) => !self.is_marked && (self.layout.trusts(entry) || is_sound()),
            (Setting::Embedded, Some(mark)) => {
                // A side that never sends a sound frame has shown no kind of line to trust.
                self.layout.trusts(entry)
                    || (entry.bytes.len() > 3 && !self.layout.trusts_any(mark.way()))
                    || is_sound()
            }
        }
    }

    /// Nearly any words are a text frame, so without marks a line must be a request, or begin as the last one did.
    fn takes_text(&self, entry: &Entry) -> bool {
        let client = Side::Client.index();
        let is_request = || {
            let request = candidate(self.codecs[client], &entry.bytes, Side::Client.into(), self.layout.supplies_ends);
            request.is_some_and(|request| {
                !entry.bytes[..request.length].iter().any(|byte| matches!(byte, b' ' | b'a'..=b'z'))
            })
        };
        match self.is_marked {
            true => {
                entry.setting == Setting::Introduced
                    || (entry.mark.is_some() && !entry.bytes.contains(&b' ') && !self.pending.is_empty())
            }
            false => self.last[client].as_ref().is_some_and(|last| last.first() == entry.bytes.first()) || is_request(),
        }
    }

    pub fn push(&mut self, mut entry: Entry, frames: &mut Vec<Frame>) {
        if entry.mark.map(Mark::way) != self.mark.map(Mark::way)
            || self.pieces.len() >= MOST_PIECES
            || self.pending.len() > LONGEST
        {
            self.flush(false, frames);
        }
        if entry.is_cumulative && entry.bytes.starts_with(&self.pending) {
            entry.bytes.drain(..self.pending.len());
        }
        self.mark = entry.mark;
        self.may_be_cut |= !entry.is_ended;
        let length = entry.bytes.len();
        if length > 0 {
            self.pieces.push_back(Piece { length, whole: length, line: entry.line, stamp: entry.stamp });
            self.pending.append(&mut entry.bytes);
        }
        while !self.pending.is_empty() {
            if self.cut_sound(frames) {
                continue;
            }
            let Some(start) = self.next_sound_start() else { break };
            self.cut_damaged(start, false, frames);
        }
    }

    pub fn finish(&mut self, frames: &mut Vec<Frame>) {
        self.flush(self.may_be_cut, frames);
    }

    fn flush(&mut self, may_be_cut: bool, frames: &mut Vec<Frame>) {
        if !self.pending.is_empty() {
            self.cut_damaged(self.pending.len(), may_be_cut, frames);
        }
    }

    fn context(&self, from: Side) -> Context<'_> {
        Context { from, asked: self.asked(from).map(|asked| &**asked) }
    }

    /// A request explains only its first answer, since the log may have lost the next request.
    fn asked(&self, from: Side) -> Option<&Arc<[u8]>> {
        self.last[from.other().index()].as_ref().filter(|_| from == Side::Client || self.unanswered.is_some())
    }

    fn sides(&self) -> &'static [Side] {
        match self.layout.sender(self.mark) {
            Some(Side::Client) => &[Side::Client],
            Some(Side::Server) => &[Side::Server],
            None => &Side::BOTH,
        }
    }

    fn turn(&self) -> Side {
        if self.unanswered.is_some() { Side::Server } else { Side::Client }
    }

    fn candidate(&self, at: usize, from: Side) -> Option<LogFrameCandidate> {
        candidate(self.codecs[from.index()], &self.pending[at..], self.context(from), self.layout.supplies_ends)
    }

    /// What speaks against a candidate, the weightiest first.
    fn doubt(&self, candidate: &LogFrameCandidate) -> (bool, bool, bool) {
        let length = candidate.length;
        let ends_well = length == self.pending.len() || self.candidate(length, candidate.from.other()).is_some();
        (!ends_well, candidate.lacks_end, !candidate.decoded.problems.is_empty())
    }

    /// Whether it is this side's turn. An answer comes from the address that was asked.
    fn is_expected(&self, candidate: &LogFrameCandidate) -> bool {
        let client = Side::Client.index();
        let asked = self.last[client].as_ref().filter(|_| self.turn() == Side::Server);
        let request = asked.and_then(|asked| self.codecs[client].decode(asked, Side::Client.into()).ok());
        let answers = request.is_some_and(|it| it.fields.get("address") == candidate.decoded.fields.get("address"));
        answers == (candidate.from == Side::Server)
    }

    /// Gives out the sound frame with which the bytes begin, if they do.
    fn cut_sound(&mut self, frames: &mut Vec<Frame>) -> bool {
        let mut candidates = self.sides().iter().filter_map(|side| self.candidate(0, *side));
        let Some(mut best) = candidates.next() else { return false };
        let mut is_inferred = false;
        if let Some(other) = candidates.next() {
            let doubts = [self.doubt(&best), self.doubt(&other)];
            is_inferred = doubts[0] == doubts[1];
            if doubts[1] < doubts[0] || (is_inferred && self.is_expected(&other)) {
                best = other;
            }
        }
        let stamps = self.unanswered.flatten().zip(self.pieces.front().and_then(|piece| piece.stamp));
        let is_late =
            stamps.is_some_and(|(asked, now)| now.at - asked.at - now.step > SOONEST_RETRY + self.clock.latency * 2);
        let shape = if is_inferred && is_late && best.from == Side::Server { Shape::Ambiguous } else { Shape::Sound };
        let frame = self.take(best.length, best.from, shape, best.lacks_end);
        frames.push(Frame { decoded: Some(best.decoded), is_inferred, ..frame });
        true
    }

    /// Where a sound frame begins after bytes that are none.
    fn next_sound_start(&self) -> Option<usize> {
        let mut end = self.pending.len();
        let starts = self.pieces.iter().skip(1).rev().take(STARTS_TRIED).map(|piece| {
            end -= piece.length;
            end
        });
        let by_scan = |side: &Side| match self.codecs[side.index()].scan(&self.pending, self.context(*side)) {
            Scan::Frame(length) | Scan::Stray(length) => Some(length).filter(|length| *length < self.pending.len()),
            Scan::NotYet | Scan::Lost(_) => None,
        };
        let is_proven = |at: &usize| {
            self.sides().iter().any(|side| {
                let (codec, context) = (self.codecs[side.index()], self.context(*side));
                // Without a checksum, the middle of a frame can pass for a frame.
                self.candidate(*at, *side).is_some_and(|candidate| {
                    codec.is_text()
                        || codec.scan(&self.pending, context) != Scan::NotYet
                        || codec.with_bad_checksum(&self.pending[*at..*at + candidate.length], context).is_some()
                })
            })
        };
        starts.chain(self.sides().iter().filter_map(by_scan)).filter(is_proven).min()
    }

    /// The bytes with the line end that the log leaves out, if they lack it.
    fn completed<'b>(&self, bytes: &'b [u8], from: Side) -> Cow<'b, [u8]> {
        let scan = |bytes: &[u8]| self.codecs[from.index()].scan(bytes, self.context(from));
        let longer = (self.layout.supplies_ends && scan(bytes) == Scan::NotYet).then(|| [bytes, LINE_END].concat());
        longer.filter(|longer| scan(longer) == Scan::Frame(longer.len())).map_or(bytes.into(), Cow::from)
    }

    /// Gives out the first `left` bytes, which begin with no sound frame: up to each line's end at which only a
    /// checksum is wrong, and as the frame of the side for which they have the least wrong with them.
    fn cut_damaged(&mut self, mut left: usize, may_be_cut: bool, frames: &mut Vec<Frame>) {
        while left > 0 {
            let ends = self.pieces.iter().take(ENDS_TRIED).scan(0, |end, piece| {
                *end += piece.length;
                Some(*end)
            });
            let ends: Vec<usize> = ends.take_while(|end| *end < left).chain([left]).collect();
            let rank = |(length, from): &(usize, Side)| {
                let bytes = self.completed(&self.pending[..*length], *from);
                let decoded = self.codecs[from.index()].decode(&bytes, self.context(*from));
                let is_whole = decoded.as_ref().is_ok_and(is_whole);
                let problems = decoded.map_or(usize::MAX, |decoded| decoded.problems.len());
                (!is_whole, if is_whole { *length } else { left - length }, problems, *from != self.turn())
            };
            let ways = ends.iter().flat_map(|end| self.sides().iter().map(|side| (*end, *side)));
            let Some(((is_broken, ..), (length, from))) =
                ways.map(|way| (rank(&way), way)).min_by_key(|(rank, _)| *rank)
            else {
                return;
            };
            let is_shared = self.sides().len() > 1;
            let scan = self.codecs[from.index()].scan(&self.pending, self.context(from));
            let is_noise = is_broken && matches!(scan, Scan::Stray(stray) if stray >= length) && length < 4;
            let is_clipped = is_broken && ((is_shared && !self.has_begun) || (may_be_cut && length == left));
            let lacks_end = matches!(self.completed(&self.pending[..length], from), Cow::Owned(_));
            let frame = self.take(length, from, if is_noise { Shape::Stray } else { Shape::Damaged }, lacks_end);
            frames.push(Frame { is_inferred: is_shared, is_clipped, ..frame });
            left -= length;
        }
    }

    fn take(&mut self, length: usize, from: Side, shape: Shape, lacks_end: bool) -> Frame {
        let bytes: Arc<[u8]> = match lacks_end {
            true => [&self.pending[..length], LINE_END].concat().into(),
            false => self.pending[..length].into(),
        };
        self.pending.drain(..length);
        let (line, first) = self.pieces.front().map_or((0, None), |piece| (piece.line, piece.stamp));
        let (mut left, mut last, mut around, mut count) = (length, None, 0, 0);
        while let Some(piece) = self.pieces.front_mut().filter(|_| left > 0) {
            let used = left.min(piece.length);
            left -= used;
            piece.length -= used;
            last = piece.stamp.or(last);
            around += piece.whole;
            count += 1;
            if piece.length == 0 {
                self.pieces.pop_front();
            }
        }
        let asked = self.asked(from).cloned();
        if shape != Shape::Stray {
            self.last[from.index()] = Some(bytes.clone());
            self.unanswered = (from == Side::Client).then_some(last);
        }
        self.has_begun = true;
        self.may_be_cut |= count > 1 && shape.is_sound();
        Frame {
            bytes,
            from,
            shape,
            asked,
            decoded: None,
            mark: self.mark,
            line,
            stamps: first.zip(last).map(Into::into),
            around,
            is_joined: count > 1,
            fills_its_lines: around == length,
            is_inferred: false,
            is_clipped: false,
        }
    }
}
