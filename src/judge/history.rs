//! What has been on one connection, as rules see it.

use std::collections::BTreeMap;
use std::sync::Arc;

use minijinja::value::Object;

use super::{Channel, Codecs, Matcher, Seen, value_of};
use crate::results::{Direction, TrafficKind};
use crate::suite::{Sender, SessionSpec};
use crate::template::{Charge, Scope, Value};
use crate::yaml::FileError;

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The last frame or break of either side.
    pub event: Option<Arc<Seen>>,
    pub sent: Option<Arc<Seen>>,
    pub received: Option<Arc<Seen>>,
    pub spacing: Option<Arc<Seen>>,
    pub session: Arc<Session>,
}

impl Object for History {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let seen = match key.as_str()? {
            "sent" => &self.sent,
            "received" => &self.received,
            "break" => &self.spacing,
            _ => return None,
        };
        Some(seen.as_ref().map(value_of).into())
    }
}

impl History {
    pub fn add(&mut self, seen: &Arc<Seen>) {
        let slot = match (seen.kind, seen.direction) {
            (TrafficKind::Frame, Direction::Sent) => &mut self.sent,
            (TrafficKind::Frame, Direction::Received) => &mut self.received,
            (TrafficKind::Break, _) => &mut self.spacing,
            (TrafficKind::Stray | TrafficKind::Opened | TrafficKind::Closed, _) => return,
        };
        *slot = Some(seen.clone());
        self.event = Some(seen.clone());
    }
}

/// An event, with what had been on its connection before it.
#[derive(Clone)]
pub struct Turn {
    pub seen: Arc<Seen>,
    pub before: Arc<History>,
}

/// What a suite's `session` has saved.
#[derive(Debug, Default)]
pub struct Session {
    values: BTreeMap<Arc<str>, (Value, Option<Arc<Charge>>)>,
    /// The same, as a map for templates.
    pub value: Value,
}

impl Session {
    fn of(values: BTreeMap<Arc<str>, (Value, Option<Arc<Charge>>)>) -> Self {
        let value =
            Value::from_pairs(values.iter().map(|(name, (value, _))| (Value::from(name.clone()), value.clone())));
        Self { values, value }
    }
}

/// Keeps sessions up to date.
#[derive(Default)]
pub struct SessionKeeper<'a> {
    entries: Vec<(&'a SessionSpec, Matcher<'a>)>,
    /// Every name is `none` in it.
    pub blank: Arc<Session>,
}

impl<'a> SessionKeeper<'a> {
    pub fn new(specs: &'a [SessionSpec], channel: &Channel, scope: &Scope) -> Result<Self, FileError> {
        let entries = specs.iter().map(|spec| Ok((spec, Matcher::new(&spec.pattern, channel, scope)?)));
        let names = specs.iter().flat_map(|spec| spec.save.keys());
        let blank = Session::of(names.map(|name| (name.as_str().into(), (Value::from(()), None))).collect());
        Ok(Self { entries: entries.collect::<Result<_, FileError>>()?, blank: Arc::new(blank) })
    }

    /// Each entry sees the session as those before it have left it.
    pub fn update(
        &self,
        session: &mut Arc<Session>,
        seen: &Arc<Seen>,
        codecs: &Codecs,
        scope: &mut Scope,
    ) -> Result<(), FileError> {
        let sender = if seen.direction == Direction::Received { Sender::Device } else { Sender::Peer };
        for (spec, matcher) in self.entries.iter().filter(|(spec, _)| spec.from.is_none_or(|from| from == sender)) {
            scope.set("session", session.value.clone());
            let Ok(frame) = matcher.fit(seen, codecs, scope)? else { continue };
            scope.set("frame", frame);
            if let Some(when) = &spec.when
                && !when.holds(scope)?
            {
                continue;
            }
            let mut values = session.values.clone();
            for (name, template) in &spec.save {
                let (value, charge) = scope.settled(template.value(scope)?)?;
                if let Some(slot) = values.get_mut(name.as_str()) {
                    *slot = (value, Some(Arc::new(charge)));
                }
            }
            *session = Arc::new(Session::of(values));
        }
        Ok(())
    }
}
