//! One thing that rules are held against: an event of the device's, or an exchange in which it was asked.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::sync::Arc;

use super::{Certainty, Conversation, Exchange, Fate, Judged, Seen, Turn, value_of};
use crate::results::{Direction, TrafficKind};
use crate::suite::{Rule, Subject};
use crate::template::{Expr, Scope, Value};

pub struct Occasion<'o, 'a> {
    turn: &'o Turn,
    pub exchange: Option<&'o Exchange<'a>>,
    /// That of the exchange, or of who sent the event.
    pub certainty: Certainty,
    /// Whether the capture may lack what came before the event.
    pub lacks_past: bool,
    frame: OnceCell<Value>,
    previous: OnceCell<Value>,
    request: OnceCell<Value>,
}

impl<'o, 'a> Occasion<'o, 'a> {
    fn new(turn: &'o Turn, exchange: Option<&'o Exchange<'a>>, certainty: Certainty) -> Self {
        let (frame, previous, request) = Default::default();
        Self { turn, exchange, certainty, lacks_past: false, frame, previous, request }
    }

    pub fn of_event(turn: &'o Turn, certainty: Certainty) -> Option<Self> {
        let concerns_the_device = turn.seen.direction == Direction::Received || turn.seen.kind == TrafficKind::Closed;
        concerns_the_device.then(|| Self::new(turn, None, certainty))
    }

    pub fn of_exchange(exchange: &'o Exchange<'a>) -> Option<Self> {
        let turn = exchange.last_turn();
        if exchange.kind.asker == turn.seen.channel.dialect.device {
            return None;
        }
        Some(Self::new(turn, Some(exchange), exchange.certainty))
    }

    /// Whether the traffic leaves no doubt of it but that of a lost line.
    pub fn is_provable(&self) -> bool {
        self.certainty != Certainty::Unsure
    }

    pub fn judge(&self, rules: &mut [Judged<'_>], conversation: &Conversation<'_>) {
        let is_flawless = self.request().is_some_and(|request| request.is_flawless());
        for rule in rules {
            rule.share_in(conversation.evaluator.error.as_ref());
            if let Some(turn) = self.turn_for(rule.subject).filter(|_| !is_flawless || rule.takes_flawless_requests) {
                rule.observe(self, turn, conversation);
            }
        }
    }

    /// The event that a rule on this subject calls `frame`, if the occasion has one.
    fn turn_for(&self, subject: Subject) -> Option<&'o Turn> {
        let kind = self.turn.seen.kind;
        match (subject, self.exchange.map(|exchange| &exchange.fate)) {
            (Subject::Frame, None) if kind == TrafficKind::Frame => Some(self.turn),
            (Subject::Break, None) if kind == TrafficKind::Break => Some(self.turn),
            (Subject::Stray, None) if kind == TrafficKind::Stray => Some(self.turn),
            (Subject::Close, None) if kind == TrafficKind::Closed => Some(self.turn),
            (Subject::Answer, Some(Fate::Answered { answer, .. })) => Some(answer),
            (Subject::Unasked, Some(Fate::Unasked { answer })) => Some(answer),
            (Subject::Request, Some(Fate::Answered { request, .. } | Fate::Unanswered { request, .. })) => {
                Some(request)
            }
            _ => None,
        }
    }

    pub(super) fn request(&self) -> Option<&'o Arc<Seen>> {
        self.exchange?.request()
    }

    /// Gives a rule's expressions the names that they use. Those of the last event serve every rule.
    pub(super) fn name(&self, reach: Reach, turn: &Turn, scope: &mut Scope) {
        let is_last = std::ptr::eq(turn, self.turn);
        let shared = |kept: &OnceCell<Value>, make: &dyn Fn() -> Value| match is_last {
            true => kept.get_or_init(make).clone(),
            false => make(),
        };
        if reach.frame {
            scope.set("frame", shared(&self.frame, &|| value_of(&turn.seen)));
        }
        if reach.previous {
            scope.set("previous", shared(&self.previous, &|| turn.before.event.as_ref().map(value_of).into()));
        }
        if reach.last {
            scope.set("last", Value::from_dyn_object(turn.before.clone()));
        }
        if reach.session
            && let Some(session) = turn.before.session.value()
        {
            scope.set("session", session);
        }
        if let Some(request) = self.request().filter(|_| reach.request) {
            scope.set("request", self.request.get_or_init(|| value_of(request)).clone());
        }
    }
}

/// The names of an occasion that a rule's expressions use.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    frame: bool,
    request: bool,
    pub previous: bool,
    pub last: bool,
    pub session: bool,
}

impl Reach {
    pub fn of(rule: &Rule) -> Self {
        let roots: HashSet<String> = rule.expressions().into_iter().flat_map(Expr::roots).collect();
        let [frame, request, previous, last, session] =
            ["frame", "request", "previous", "last", "session"].map(|name| roots.contains(name));
        Self { frame, request: request && rule.on.is_of_an_exchange(), previous, last, session }
    }
}
