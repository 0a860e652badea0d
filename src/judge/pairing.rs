//! Finding each answer's request, among those of one kind on one connection.
//!
//! An answer finds its request by the key. One that finds none is taken for a wrong answer to the request that waits,
//! but only as far as the traffic proves that: a capture may lack the true request.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use super::{Certainty, Evaluator, Exchange, ExchangeKind, Fate, Record, Seen, Turn, Wait};
use crate::time::{Interval, Nanos};

/// The most requests that wait. The oldest is then given up.
const MOST_OPEN: usize = 256;
/// A late answer still finds a request that others have followed, for so many timeouts.
const TIMEOUTS_KEPT: i64 = 10;
const MOST_KEYS: usize = 4_096;

struct Open {
    turn: Turn,
    key: Option<u64>,
    certainty: Certainty,
    /// When the next request began.
    followed_at: Option<Interval>,
    /// Whether a later request with its key has been answered.
    is_overtaken: bool,
    /// An answer with another key, which is its own unless the right one comes.
    suspect: Option<Turn>,
}

/// What pairing works with, and where it puts the exchanges that are over.
pub struct Context<'c, 'a> {
    pub kind: &'c Arc<ExchangeKind<'a>>,
    pub record: Record,
    pub evaluator: &'c mut Evaluator,
    pub done: &'c mut Vec<Exchange<'a>>,
}

impl Context<'_, '_> {
    fn give(&mut self, fate: Fate, certainty: Certainty) {
        self.done.push(Exchange { kind: self.kind.clone(), fate, certainty });
    }

    /// That of something which rests on a frame not being there.
    fn of_an_absence(&self) -> Certainty {
        if self.record.may_lose_lines() { Certainty::UnlessALineIsLost } else { Certainty::Sure }
    }

    fn has_timed_out(&self, request: &Turn, now: Interval) -> bool {
        now.earliest - request.seen.end.latest > self.kind.timeout
    }
}

#[derive(Default)]
pub struct Pairing {
    open: VecDeque<Open>,
    /// Whether every request of the connection has been seen.
    pub knows_the_start: bool,
    /// Whether bytes have come that may have put either end out of step, and no sound exchange since.
    pub is_disturbed: bool,
    has_asked: bool,
    has_paired: bool,
    has_overlapped: bool,
    /// Those of the requests so far, where one waits at a time.
    keys_asked: HashSet<u64, foldhash::fast::FixedState>,
    last_answer: Option<(Option<u64>, Interval)>,
    /// The last request that timed out.
    last_unanswered: Option<Arc<Seen>>,
}

impl Pairing {
    pub fn request(&mut self, turn: Turn, certainty: Certainty, context: &mut Context<'_, '_>) {
        let now = turn.seen.start;
        if let Some(last) = self.open.back_mut() {
            last.followed_at.get_or_insert(now);
        }
        self.give_up_the_old(now, context);
        let key = context.kind.key(&turn.seen);
        if !context.kind.may_overlap && context.record.may_lose_lines() && self.keys_asked.len() < MOST_KEYS {
            self.keys_asked.extend(key);
        }
        let certainty = if self.is_disturbed { Certainty::Unsure } else { certainty };
        self.has_asked = true;
        self.is_disturbed |= turn.seen.damage().is_some();
        self.open.push_back(Open { turn, key, certainty, followed_at: None, is_overtaken: false, suspect: None });
    }

    fn give_up_the_old(&mut self, now: Interval, context: &mut Context<'_, '_>) {
        let horizon = Nanos(context.kind.timeout.0.saturating_mul(TIMEOUTS_KEPT));
        while let Some(first) = self.open.front() {
            let is_old = now.earliest - first.turn.seen.end.latest > horizon;
            if !is_old && self.open.len() < MOST_OPEN {
                break;
            }
            self.close(0, now, context);
        }
        if !context.kind.may_overlap {
            while let Some(index) = self.open.iter().position(|open| open.is_overtaken) {
                self.close(index, now, context);
            }
        }
    }

    pub fn answer(&mut self, turn: Turn, certainty: Certainty, context: &mut Context<'_, '_>) {
        let key = context.kind.key(&turn.seen);
        let end = turn.seen.end;
        let is_damaged = turn.seen.damage().is_some();
        match self.by_key(key, &turn, context) {
            Some(index) => self.pair(index, turn, certainty, context),
            None => self.guess(key, turn, certainty, context),
        }
        self.last_answer = Some((key, end));
        self.is_disturbed |= is_damaged;
    }

    /// The newest request with this key, and of several the newest that the answer fits.
    fn by_key(&self, key: Option<u64>, answer: &Turn, context: &mut Context<'_, '_>) -> Option<usize> {
        let kind = context.kind;
        let mut alike =
            (0..self.open.len()).rev().filter(|index| key.is_some() && self.open[*index].key == key).peekable();
        let newest = alike.next()?;
        let is_awaited = kind.may_overlap || self.open[newest].followed_at.is_none();
        if is_awaited && alike.peek().is_none() {
            return Some(newest);
        }
        // Anything may answer a request that is not as it should be.
        let last =
            self.open.back().filter(|last| last.followed_at.is_none()).filter(|last| !last.turn.seen.is_flawless());
        if last.is_some() && !kind.may_overlap {
            return Some(newest).filter(|_| is_awaited);
        }
        let mut all = std::iter::once(newest).chain(alike);
        let fitting = all.find(|index| kind.fits(&self.open[*index].turn.seen, &answer.seen, context.evaluator));
        fitting.or(Some(newest).filter(|_| is_awaited))
    }

    fn pair(&mut self, index: usize, answer: Turn, mut certainty: Certainty, context: &mut Context<'_, '_>) {
        let Some(open) = self.open.remove(index) else { return };
        let is_stream = open.turn.seen.channel.endpoint.line.medium.has_connections();
        // On a serial line, the silence before the request has put the station back in step.
        if is_stream || !self.is_disturbed {
            certainty = certainty.max(open.certainty);
        }
        let is_key_reused = self.open.iter().skip(index).any(|later| later.key == open.key);
        if open.is_overtaken {
            certainty = Certainty::Unsure;
        } else if open.followed_at.is_some() && (!context.kind.may_overlap || is_key_reused) {
            certainty = certainty.max(context.of_an_absence());
        }
        for earlier in self.open.iter_mut().take(index).filter(|earlier| earlier.key == open.key) {
            earlier.is_overtaken = true;
            // The answer may as well have been to that one.
            if context.kind.may_overlap && !context.has_timed_out(&earlier.turn, answer.seen.start) {
                earlier.certainty = Certainty::Unsure;
            }
        }
        self.has_paired = true;
        self.has_overlapped |= open.followed_at.is_some() || open.suspect.is_some();
        self.is_disturbed &= !open.turn.seen.is_flawless();
        self.answered(open.turn, answer, certainty, context);
    }

    fn answered(&self, request: Turn, answer: Turn, certainty: Certainty, context: &mut Context<'_, '_>) {
        let busy = self
            .last_answer
            .map(|(_, end)| end)
            .filter(|end| context.kind.may_overlap && end.latest <= answer.seen.end.latest);
        let free_since = busy.map_or(request.seen.end, |end| end.later(request.seen.end));
        context.give(Fate::Answered { request, answer, free_since }, certainty);
    }

    /// Takes an answer whose key no request has.
    fn guess(&mut self, key: Option<u64>, answer: Turn, certainty: Certainty, context: &mut Context<'_, '_>) {
        let kind = context.kind;
        let is_sound = answer.seen.damage().is_none();
        let waits = |open: &Open| {
            let is_in_time =
                kind.may_overlap && !open.is_overtaken && !context.has_timed_out(&open.turn, answer.seen.start);
            open.suspect.is_none() && (is_in_time || open.followed_at.is_none())
        };
        let index = self.open.iter().position(waits);
        let index = index.filter(|index| {
            let request = &self.open[*index].turn;
            !request.seen.is_flawless()
                || kind.is_due(&request.seen, context.evaluator)
                || kind.fits(&request.seen, &answer.seen, context.evaluator)
        });
        let Some(index) = index else { return self.unasked(key, answer, certainty, context) };
        if kind.may_overlap && is_sound && !self.knows_the_start {
            self.open[index].certainty = self.open[index].certainty.max(certainty);
            self.open[index].suspect = Some(answer);
            return;
        }
        let Some(open) = self.open.remove(index) else { return };
        let mut certainty = certainty.max(open.certainty);
        // The asker may have gone on to another request.
        let may_be_late = context.record.is_timed() && (answer.seen.start - open.turn.seen.end).latest > kind.timeout;
        if is_sound && (may_be_late || key.is_some_and(|key| self.keys_asked.contains(&key))) {
            certainty = certainty.max(context.of_an_absence());
        }
        // An earlier request may have been meant.
        if kind.may_overlap && !self.open.is_empty() && !is_sound {
            certainty = Certainty::Unsure;
        }
        self.answered(open.turn, answer, certainty, context);
    }

    fn unasked(&self, key: Option<u64>, answer: Turn, certainty: Certainty, context: &mut Context<'_, '_>) {
        let is_a_repeat = self.has_paired && self.last_answer.is_some_and(|(last, _)| last == key);
        let knows_the_requests =
            self.knows_the_start || if context.kind.may_overlap { is_a_repeat } else { self.has_asked };
        let is_proven = knows_the_requests && !self.is_disturbed && answer.seen.damage().is_none();
        let own = if is_proven { context.of_an_absence() } else { Certainty::Unsure };
        context.give(Fate::Unasked { answer }, certainty.max(own));
    }

    /// Whether the frame is a request that is open, or may be the answer to one.
    pub fn awaits(&self, seen: &Arc<Seen>) -> bool {
        let mut turns = self.open.iter().flat_map(|open| std::iter::once(&open.turn).chain(&open.suspect));
        turns.any(|turn| Arc::ptr_eq(&turn.seen, seen))
    }

    /// Takes a damaged frame that may have been a request or an answer of this kind.
    pub fn doubt_the_open(&mut self) {
        self.is_disturbed = true;
        self.open.iter_mut().for_each(|open| open.certainty = Certainty::Unsure);
    }

    /// Gives up every request, since nothing more will be seen after `now`.
    pub fn finish(&mut self, now: Interval, context: &mut Context<'_, '_>) {
        while !self.open.is_empty() {
            self.close(0, now, context);
        }
    }

    fn close(&mut self, index: usize, now: Interval, context: &mut Context<'_, '_>) {
        let Some(Open { turn: request, certainty, followed_at, suspect, .. }) = self.open.remove(index) else { return };
        let kind = context.kind;
        let until = followed_at.filter(|_| !kind.may_overlap).unwrap_or(now);
        let has_timed_out = context.has_timed_out(&request, until);
        if let Some(answer) = suspect {
            // A station that has got the key right before is given the benefit of a log's doubt.
            let is_proven = has_timed_out && !(self.has_paired && context.record.may_lose_lines());
            let own = match context.of_an_absence() {
                _ if is_proven => Certainty::Sure,
                Certainty::Sure if self.has_paired && !self.has_overlapped => Certainty::Sure,
                Certainty::Sure => Certainty::Unsure,
                of_a_log => of_a_log,
            };
            let free_since = request.seen.end;
            return context.give(Fate::Answered { request, answer, free_since }, certainty.max(own));
        }
        let is_abandoned = followed_at.is_some() && !(kind.may_overlap && self.has_overlapped);
        let is_of_this_silence = |earlier: &Arc<Seen>| {
            let is_silent = self.last_answer.is_none_or(|(_, end)| end.latest <= earlier.end.latest);
            is_silent && kind.station(earlier) == kind.station(&request.seen)
        };
        let wait = match context.record.is_timed() {
            true if has_timed_out => Wait::PastTheTimeout,
            true if is_abandoned && !kind.may_overlap => Wait::CutShort(until.latest - request.seen.end.earliest),
            false if is_abandoned => Wait::Untimed,
            _ if self.last_unanswered.as_ref().is_some_and(is_of_this_silence) => Wait::StillSilent,
            _ => return,
        };
        if kind.is_due(&request.seen, context.evaluator) {
            if wait == Wait::PastTheTimeout {
                self.last_unanswered = Some(request.seen.clone());
            }
            let certainty = certainty.max(context.of_an_absence());
            context.give(Fate::Unanswered { request, wait }, certainty);
        }
    }
}
