//! One thing that rules are held against: an event of the device's, or an exchange in which it was asked.

use std::cell::OnceCell;
use std::sync::Arc;

use super::{Certainty, Conversation, Exchange, Fate, Judged, Seen, Turn, value_of};
use crate::results::{Direction, TrafficKind};
use crate::suite::{Rule, Subject};
use crate::template::{Scope, Value};

pub struct Occasion<'o, 'a> {
    turn: &'o Turn,
    pub exchange: Option<&'o Exchange<'a>>,
    /// That of the exchange, or of who sent the event.
    pub certainty: Certainty,
    /// Whether the capture may lack what came before the event.
    pub lacks_past: bool,
    names: OnceCell<[Value; 3]>,
}

impl<'o, 'a> Occasion<'o, 'a> {
    pub fn of_event(turn: &'o Turn, certainty: Certainty) -> Option<Self> {
        let occasion = Self { turn, exchange: None, certainty, lacks_past: false, names: OnceCell::new() };
        Some(occasion).filter(|_| turn.seen.direction == Direction::Received)
    }

    pub fn of_exchange(exchange: &'o Exchange<'a>) -> Option<Self> {
        let turn = exchange.last_turn();
        if exchange.kind.asker == turn.seen.channel.dialect.device {
            return None;
        }
        let certainty = exchange.certainty;
        Some(Self { turn, exchange: Some(exchange), certainty, lacks_past: false, names: OnceCell::new() })
    }

    /// Whether the traffic leaves no doubt of it but that of a lost line.
    pub fn is_provable(&self) -> bool {
        self.certainty != Certainty::Unsure
    }

    pub fn judge(&self, rules: &mut [Judged<'_>], conversation: &Conversation<'_>) {
        for rule in rules {
            rule.observe(self, conversation);
        }
    }

    /// The event that a rule on this subject calls `frame`, if the occasion has one.
    pub(super) fn turn_for(&self, subject: Subject) -> Option<&'o Turn> {
        let kind = self.turn.seen.kind;
        match (subject, self.exchange.map(|exchange| &exchange.fate)) {
            (Subject::Frame, None) if kind == TrafficKind::Frame => Some(self.turn),
            (Subject::Break, None) if kind == TrafficKind::Break => Some(self.turn),
            (Subject::Stray, None) if kind == TrafficKind::Stray => Some(self.turn),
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

    /// Gives a rule's expressions their names. Those of the last event serve every rule.
    pub(super) fn name(&self, rule: &Rule, turn: &Turn, uses_session: bool, scope: &mut Scope) {
        let names_of = |turn: &Turn| {
            let previous = turn.before.event.as_ref().map(value_of).into();
            [value_of(&turn.seen), previous, Value::from_dyn_object(turn.before.clone())]
        };
        let is_last = std::ptr::eq(turn, self.turn);
        let [frame, previous, last] =
            if is_last { self.names.get_or_init(|| names_of(turn)).clone() } else { names_of(turn) };
        scope.set("frame", frame);
        scope.set("previous", previous);
        scope.set("last", last);
        if uses_session {
            scope.set("session", turn.before.session.value.clone());
        }
        if let Some(request) = self.request().filter(|_| rule.on.is_of_an_exchange()) {
            scope.set("request", value_of(request));
        }
    }
}
