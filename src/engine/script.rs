//! The state of a running script, which all steps share.

use std::collections::HashMap;
use std::sync::Arc;

use super::action::StartedAction;
use super::changes::{ChangeId, SavedNames};
use super::stop::{Flow, Stop};
use super::wire::Wire;
use crate::judge::{Channel, Edge, Finding, Seen, Stopwatch, edge_of, length_of, value_of};
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::SkipCause;
use crate::rig::Target;
use crate::suite::Handler;
use crate::template::{Dyn, Expr, Scope};
use crate::time::{Interval, Nanos, Span};
use crate::transcript::Port;
use crate::yaml::FileError;

const MOST_NOTES: usize = 100;

pub struct Script<'w, 'a> {
    pub plan: &'a Plan<'a>,
    pub wire: &'w mut Wire<'a>,
    pub scope: Scope,
    pub handlers: Vec<&'a Handler>,
    pub stopwatch: Stopwatch,
    pub notes: Vec<Message>,
    /// The end of the last event that the script sent or took.
    pub previous: Interval,
    /// How far the script has got: that, or the end of a later wait. Unlike the clock, no stall of ours moves it.
    pub reached: Interval,
    /// The link and the port that steps use unless they name others, inside a handler.
    pub serving: Option<(usize, Port)>,
    /// For each link, the port in use.
    pub current: Vec<Option<Port>>,
    pub named: HashMap<String, Port>,
    /// How much longer the next wait is, after an action.
    pub patience: Nanos,
    pub last_action: Option<StartedAction>,
    /// The first stray bytes that a step passed over.
    pub stray: Option<Arc<Seen>>,
    /// If the verdict rests on something not coming, how often the device had been heard by then.
    pub unheard_at: Option<u64>,
    pub timed_out: bool,
    /// See [`super::attempt::Attempt`] for these three.
    pub undone: Option<Scope>,
    pub note_on_finally: Option<usize>,
    pub sent_a_flaw: bool,
    /// What it has kept and not yet put back, oldest first.
    pub changed: Vec<ChangeId>,
    /// Of a case that changes the device and leaves it to `finally` to put it back.
    pub saved_names: Option<SavedNames>,
    /// What the case judges that others only meet.
    pub about: Vec<String>,
    /// Those of rows after the first that failed.
    pub further_failures: Vec<Finding>,
    pub idle_steps: u64,
    pub depth: usize,
}

impl<'w, 'a> Script<'w, 'a> {
    pub fn new(plan: &'a Plan<'a>, wire: &'w mut Wire<'a>, scope: Scope) -> Self {
        Self {
            plan,
            scope,
            handlers: plan.handlers.clone(),
            stopwatch: Stopwatch::default(),
            notes: Vec::new(),
            previous: Interval::exact(wire.bench.now()),
            reached: Interval::exact(wire.bench.now()),
            serving: None,
            current: vec![None; plan.channels.len()],
            named: HashMap::new(),
            patience: Nanos::ZERO,
            last_action: None,
            stray: None,
            unheard_at: None,
            timed_out: false,
            undone: None,
            note_on_finally: None,
            sent_a_flaw: false,
            changed: Vec::new(),
            saved_names: None,
            about: Vec::new(),
            further_failures: Vec::new(),
            idle_steps: 0,
            depth: 0,
            wire,
        }
    }

    pub fn note(&mut self, text: Message) {
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&text) {
            self.notes.push(text);
        }
    }

    /// Makes an event the previous one, and saves it if a name is given.
    pub fn mark(&mut self, seen: &Arc<Seen>, save: Option<&String>) {
        (self.previous, self.reached, self.idle_steps) = (seen.end, self.reached.later(seen.end), 0);
        if let Some(name) = save {
            self.scope.set(name, value_of(seen));
        }
    }

    /// The link that a step names, or else the usual one.
    pub fn channel(&self, link: &Dyn<Option<String>>) -> Flow<Arc<Channel>> {
        let channels = &self.plan.channels;
        let channel = match link.get(&self.scope)? {
            None => &channels[self.serving.map_or(0, |(link, _)| link)],
            Some(name) => channels.iter().find(|channel| channel.endpoint.name == name).ok_or_else(|| {
                FileError::unknown("link", &name, channels.iter().map(|channel| channel.endpoint.name.as_str()))
            })?,
        };
        if channel.endpoint.target == Target::Absent {
            return Err(Stop::Skip(
                SkipCause::RigCannot,
                message!("the rig has no link `{name}`", name = channel.endpoint.name),
            ));
        }
        Ok(channel.clone())
    }

    pub fn length(&self, span: &Dyn<Option<Span>>, channel: &Channel) -> Flow<Option<Nanos>> {
        Ok(span.get(&self.scope)?.map(|span| length_of(span, channel)).transpose()?)
    }

    /// The instant from which a step counts, unless `since` names another.
    pub fn start(&self, since: Option<&Expr>) -> Flow<Interval> {
        let named = since.map(|since| edge_of(since, Edge::End, &self.scope)).transpose()?.flatten();
        Ok(named.unwrap_or(self.reached))
    }

    /// The instant from which a step's patience counts: now, or when what we sent is out.
    pub fn present(&self) -> Nanos {
        self.reached.latest.max(self.wire.bench.now())
    }
}
