//! Following both sides of each connection: what came before an event, and which request an answer is to.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::history::History;
use super::pairing::{Context, Pairing};
use super::session::SessionKeeper;
use super::{Certainty, Channel, Codecs, Evaluator, Exchange, ExchangeKind, Memory, Seen, Turn};
use crate::results::TrafficKind;
use crate::suite::{ExchangeSpec, Rule};
use crate::template::Scope;
use crate::time::Interval;
use crate::transcript::Port;
use crate::yaml::FileError;

/// What the events come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Record {
    /// A run, or a capture that shows where it has a hole.
    #[default]
    Whole,
    /// A log, which may have lost a line without a trace.
    Log { has_stamps: bool },
}

impl Record {
    pub fn may_lose_lines(self) -> bool {
        self != Self::Whole
    }

    pub fn is_timed(self) -> bool {
        self != Self::Log { has_stamps: false }
    }
}

struct Connection {
    history: Arc<History>,
    /// One for each kind of exchange.
    pairings: Vec<Pairing>,
}

pub struct Conversation<'a> {
    pub record: Record,
    pub evaluator: Evaluator,
    pub kinds: Vec<Arc<ExchangeKind<'a>>>,
    /// The exchanges that are over, until they are taken.
    pub done: Vec<Exchange<'a>>,
    sessions: SessionKeeper<'a>,
    connections: BTreeMap<Port, Connection>,
}

impl<'a> Conversation<'a> {
    /// One that knows only the order of events.
    pub fn new(codecs: &Arc<Codecs>) -> Self {
        Self {
            record: Record::Whole,
            evaluator: Evaluator { codecs: codecs.clone(), scope: Scope::default(), error: None },
            kinds: Vec::new(),
            done: Vec::new(),
            sessions: SessionKeeper::default(),
            connections: BTreeMap::new(),
        }
    }

    /// Exchanges and sessions are those of the suite's first link, which is `channel`.
    pub fn declare(
        &mut self,
        exchanges: &'a [ExchangeSpec],
        session: Option<Memory<'a>>,
        channel: &Channel,
        scope: &Scope,
    ) -> Result<(), FileError> {
        self.kinds = ExchangeKind::all(exchanges, channel, scope)?;
        if let Some(memory) = session {
            self.sessions = SessionKeeper::new(memory, channel, scope)?;
        }
        self.evaluator.scope = scope.clone();
        Ok(())
    }

    /// Stops remembering what none of these rules reads.
    pub fn remember_only_for<'r>(&mut self, rules: impl Iterator<Item = &'r Rule>) {
        self.sessions.keep_only_for(rules);
    }

    /// Takes the next event of either side. `certainty` is that of who sent it.
    pub fn hear(&mut self, seen: &Arc<Seen>, certainty: Certainty) -> Turn {
        let Self { record, evaluator, kinds, done, sessions, connections } = self;
        let connection = connections.entry(seen.port).or_insert_with(|| Connection {
            history: Arc::new(History { session: sessions.blank.clone(), ..History::default() }),
            pairings: kinds.iter().map(|_| Pairing::default()).collect(),
        });
        let turn = Turn { seen: seen.clone(), before: connection.history.clone() };
        let history = Arc::make_mut(&mut connection.history);
        history.add(seen);
        if seen.channel.index == 0 {
            let updated = sessions.update(&mut history.session, seen, &evaluator.codecs, &mut evaluator.scope);
            evaluator.settle(updated.map(|()| true));
            for (kind, pairing) in kinds.iter().zip(&mut connection.pairings) {
                pair(pairing, &turn, certainty, &mut Context { kind, record: *record, evaluator, done });
            }
        }
        if seen.kind == TrafficKind::Closed {
            self.connections.remove(&seen.port);
        }
        turn
    }

    /// Takes a frame that cannot be trusted. Later ones still follow it, but it is nobody's last, and what was open may be over.
    pub fn overhear(&mut self, seen: &Arc<Seen>) {
        self.sessions.forget_earlier();
        let earlier = self.connections.remove(&seen.port).map(|connection| connection.history);
        let mut history =
            History { session: self.sessions.blank.clone(), ..Arc::unwrap_or_clone(earlier.unwrap_or_default()) };
        history.add_untrusted(seen);
        let pairings = self.kinds.iter().map(|_| Pairing::default()).collect();
        self.connections.insert(seen.port, Connection { history: Arc::new(history), pairings });
    }

    /// Whether the frame has a part in an exchange that is not over.
    pub fn awaits(&self, seen: &Arc<Seen>) -> bool {
        self.connections.get(&seen.port).is_some_and(|it| it.pairings.iter().any(|pairing| pairing.awaits(seen)))
    }

    /// Whether a frame has a problem only as the answer to the last request, and may as well be to one that is missing.
    pub(super) fn may_be_misread(&self, Turn { seen, before }: &Turn) -> bool {
        let Some(asked) = before.sent.as_ref().filter(|_| seen.asked.is_some() && !seen.is_flawless()) else {
            return false;
        };
        let is_apart = |kind: &Arc<ExchangeKind<'_>>| {
            before.sent_in_a_row == 0
                || kind.station(asked) != kind.station(seen)
                || (self.record.is_timed() && (seen.start - asked.end).earliest > kind.timeout)
        };
        let alone = || seen.channel.dialect.codec.decode(&seen.bytes, seen.channel.context(seen.direction, None));
        self.kinds.iter().any(is_apart) && alone().is_ok_and(|decoded| decoded.problems.is_empty())
    }

    /// Makes the next event on a port its first, and leaves its open requests unjudged.
    pub fn forget(&mut self, port: Port) {
        self.sessions.forget_earlier();
        self.connections.remove(&port);
    }

    /// Gives up every open request, since nothing is seen after `now`.
    pub fn finish(&mut self, now: Interval) {
        let Self { record, evaluator, kinds, done, connections, .. } = self;
        for connection in connections.values_mut() {
            for (kind, pairing) in kinds.iter().zip(&mut connection.pairings) {
                pairing.finish(now, &mut Context { kind, record: *record, evaluator, done });
            }
        }
    }
}

fn pair(pairing: &mut Pairing, turn: &Turn, certainty: Certainty, context: &mut Context<'_, '_>) {
    let seen = &turn.seen;
    let kind = context.kind;
    let is_the_askers = seen.channel.side(seen.direction) == kind.asker;
    match seen.kind {
        TrafficKind::Opened => pairing.knows_the_start = true,
        TrafficKind::Closed => pairing.finish(seen.start, context),
        TrafficKind::Stray => pairing.is_disturbed |= !seen.is_float(),
        TrafficKind::Break => {}
        TrafficKind::Frame if is_the_askers && kind.is_request(seen, context.evaluator) => {
            pairing.request(turn.clone(), certainty, context);
        }
        TrafficKind::Frame if !is_the_askers && kind.is_answer(seen, context.evaluator) => {
            pairing.answer(turn.clone(), certainty, context);
        }
        TrafficKind::Frame if seen.damage().is_some() => pairing.doubt_the_open(),
        TrafficKind::Frame => {}
    }
}
