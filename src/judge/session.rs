//! What a suite's `session` remembers of one connection.

use std::fmt::Debug;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use minijinja::value::{Enumerator, Object};

use super::{Channel, Codecs, Matcher, Seen};
use crate::results::Direction;
use crate::suite::{Rule, Sender, SessionSpec};
use crate::template::{Charge, Expr, Scope, Template, Value};
use crate::transcript::Port;
use crate::yaml::FileError;

/// For so many values of `carry.by` the last session is kept.
const MOST_REMEMBERED: usize = 1_000;
const LONGEST_KEY: usize = 1_000;

type Names = IndexSet<String, foldhash::fast::RandomState>;

/// A session that is kept in Rust.
pub trait Tracker: Debug + Send + Sync {
    fn after(&self, seen: &Arc<Seen>) -> Arc<dyn Tracker>;

    /// It as rules see it.
    fn facts(self: Arc<Self>) -> Value;
}

/// How a suite's session is kept.
pub enum Memory<'a> {
    Entries(&'a [SessionSpec]),
    Tracker(Arc<dyn Tracker>),
}

#[derive(Clone, Debug, Default)]
pub enum Session {
    /// The suite has none, and so may use the name for something else.
    #[default]
    Undeclared,
    Saved(Arc<Saved>),
    Tracked(Arc<dyn Tracker>),
}

impl Session {
    pub fn value(&self) -> Option<Value> {
        match self {
            Self::Undeclared => None,
            Self::Saved(saved) => Some(Value::from_dyn_object(saved.clone())),
            Self::Tracked(tracker) => Some(tracker.clone().facts()),
        }
    }
}

/// What a suite's own entries have saved.
#[derive(Clone, Debug)]
pub struct Saved {
    names: Arc<Names>,
    /// In the order of the names. `None` until one is saved.
    values: Vec<Option<Arc<(Value, Charge)>>>,
    /// Who is on the connection, once a `carry` has said.
    key: Option<Arc<str>>,
}

impl Object for Saved {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, key: &str) -> Option<Value> {
        let saved = self.values.get(self.names.get_index_of(key)?)?;
        Some(saved.as_ref().map(|saved| saved.0.clone()).into())
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Values(self.names.iter().map(Value::from).collect())
    }
}

struct Entry<'a> {
    spec: &'a SessionSpec,
    matcher: Matcher<'a>,
    /// Each with the place of its name.
    saves: Vec<(usize, &'a Template)>,
    /// The places of the names that it carries over.
    carried: Vec<usize>,
}

/// Keeps sessions up to date.
#[derive(Default)]
pub struct SessionKeeper<'a> {
    entries: Vec<Entry<'a>>,
    /// That of a connection on which nothing has happened.
    pub blank: Session,
    /// By who was on it, the newest connection and its session. The oldest comes first.
    remembered: IndexMap<Arc<str>, (Port, Arc<Saved>)>,
}

/// Whether the expression may read this name of the session. One that takes the session whole may read any.
fn may_read(expression: &Expr, name: &str) -> bool {
    let is_in_a_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    expression.source().split("session").skip(1).any(|rest| match rest.strip_prefix('.') {
        Some(path) => path.split(|letter| !is_in_a_name(letter)).next() == Some(name),
        None => !rest.starts_with(is_in_a_name),
    })
}

impl<'a> SessionKeeper<'a> {
    pub fn new(memory: Memory<'a>, channel: &Channel, scope: &Scope) -> Result<Self, FileError> {
        let specs = match memory {
            Memory::Entries(specs) => specs,
            Memory::Tracker(tracker) => return Ok(Self { blank: Session::Tracked(tracker), ..Self::default() }),
        };
        let mut names = Names::default();
        let mut entries = Vec::new();
        for spec in specs {
            let saves =
                spec.save.iter().map(|(name, template)| (names.insert_full(name.clone()).0, template)).collect();
            let carried = spec.carry.iter().flat_map(|carry| &carry.names);
            let carried = carried.map(|name| names.insert_full(name.clone()).0).collect();
            entries.push(Entry { spec, matcher: Matcher::new(&spec.pattern, channel, scope)?, saves, carried });
        }
        let blank = Saved { values: vec![None; names.len()], names: Arc::new(names), key: None };
        Ok(Self { entries, blank: Session::Saved(Arc::new(blank)), remembered: IndexMap::new() })
    }

    /// Stops saving what none of these rules reads, either itself or through another name.
    pub fn keep_only_for<'r>(&mut self, rules: impl Iterator<Item = &'r Rule>) {
        let Session::Saved(blank) = &self.blank else { return };
        let names = &blank.names;
        let mut is_read = vec![false; names.len()];
        let mut readers: Vec<&Expr> = rules.flat_map(Rule::expressions).collect();
        while let Some(reader) = readers.pop() {
            for (place, name) in names.iter().enumerate() {
                if !is_read[place] && may_read(reader, name) {
                    is_read[place] = true;
                    readers.extend(self.entries.iter().flat_map(|entry| entry.expressions_behind(place)));
                }
            }
        }
        self.entries.retain_mut(|entry| {
            entry.saves.retain(|(place, _)| is_read[*place]);
            entry.carried.retain(|place| is_read[*place]);
            !entry.saves.is_empty() || !entry.carried.is_empty()
        });
    }

    /// After a hole in the record, no earlier connection is known to be the last.
    pub fn forget_earlier(&mut self) {
        self.remembered.clear();
    }

    pub fn update(
        &mut self,
        session: &mut Session,
        seen: &Arc<Seen>,
        codecs: &Codecs,
        scope: &mut Scope,
    ) -> Result<(), FileError> {
        match session {
            Session::Undeclared => {}
            Session::Saved(saved) => self.save(saved, seen, codecs, scope)?,
            Session::Tracked(tracker) => *tracker = tracker.after(seen),
        }
        Ok(())
    }

    /// Each entry sees the session as those before it have left it.
    fn save(
        &mut self,
        session: &mut Arc<Saved>,
        seen: &Arc<Seen>,
        codecs: &Codecs,
        scope: &mut Scope,
    ) -> Result<(), FileError> {
        let sender = if seen.direction == Direction::Received { Sender::Device } else { Sender::Peer };
        let mut is_named = false;
        for entry in self.entries.iter().filter(|entry| entry.spec.from.is_none_or(|from| from == sender)) {
            if !std::mem::replace(&mut is_named, true) {
                scope.set("session", Value::from_dyn_object(session.clone()));
            }
            let Some(frame) = entry.matcher.take(seen, codecs, scope)? else { continue };
            scope.set("frame", frame);
            if let Some(when) = &entry.spec.when
                && !when.holds(scope)?
            {
                continue;
            }
            if let Some(carry) = entry.spec.carry.as_ref().filter(|_| !entry.carried.is_empty()) {
                let key = carry.by.value(scope)?.to_string();
                let key: Arc<str> = key[..key.floor_char_boundary(LONGEST_KEY)].into();
                let earlier = self.remembered.shift_remove(&key).map(|(_, last)| last);
                let own = Arc::make_mut(session);
                for place in &entry.carried {
                    own.values[*place] = earlier.as_ref().and_then(|earlier| earlier.values[*place].clone());
                }
                own.key = Some(key.clone());
                if self.remembered.len() == MOST_REMEMBERED {
                    self.remembered.shift_remove_index(0);
                }
                self.remembered.insert(key, (seen.port, session.clone()));
                scope.set("session", Value::from_dyn_object(session.clone()));
            }
            let mut saved = Vec::with_capacity(entry.saves.len());
            for (place, template) in &entry.saves {
                let value = template.value(scope)?;
                saved.push((*place, if value.is_none() { None } else { Some(Arc::new(scope.settled(value)?)) }));
            }
            // Without the scope's hold on it, the session is copied only once for each event.
            scope.set("session", ());
            is_named = false;
            let values = &mut Arc::make_mut(session).values;
            saved.into_iter().for_each(|(place, value)| values[place] = value);
        }
        let remembered = session.key.as_ref().and_then(|key| self.remembered.get_mut(key));
        if let Some((_, last)) = remembered.filter(|(newest, _)| *newest == seen.port) {
            last.clone_from(session);
        }
        Ok(())
    }
}

impl<'a> Entry<'a> {
    /// Those on which it depends what the entry saves at this place.
    fn expressions_behind(&self, place: usize) -> Vec<&'a Expr> {
        let saved = self.saves.iter().find(|(own, _)| *own == place).map(|(_, template)| *template);
        let by = self.spec.carry.as_ref().filter(|_| self.carried.contains(&place)).map(|carry| &carry.by);
        if saved.is_none() && by.is_none() {
            return Vec::new();
        }
        let own = saved.into_iter().flat_map(Template::expressions).chain(by);
        self.spec.pattern.expressions().chain(&self.spec.when).chain(own).collect()
    }
}
