//! The state of a running script, and the steps that put nothing on a link.

use std::collections::HashMap;
use std::sync::Arc;

use super::stop::{Flow, Stop, unless};
use super::wire::Wire;
use crate::judge::{Channel, Edge, Finding, Seen, Stopwatch, edge_of, length_of, value_of, window_of};
use crate::link::interrupt;
use crate::plan::Plan;
use crate::results::{Measurement, SkipCause};
use crate::rig::Target;
use crate::suite::{Handler, Measure, Op, Step, Steps};
use crate::template::{Dyn, Expr, Scope, Value, check_size};
use crate::time::{Interval, Nanos, Span};
use crate::transcript::Port;
use crate::yaml::FileError;

const DEEPEST: usize = 64;
const MOST_REPEATS: u64 = 1_000_000_000;
/// The most steps in a row that neither send nor take anything.
const MOST_IDLE_STEPS: u64 = 1_000_000;
const MOST_NOTES: usize = 100;

pub struct Script<'w, 'a> {
    pub plan: &'a Plan<'a>,
    pub wire: &'w mut Wire<'a>,
    pub scope: Scope,
    pub handlers: Vec<&'a Handler>,
    pub stopwatch: Stopwatch,
    pub notes: Vec<String>,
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
    /// The first stray bytes that a step passed over.
    pub stray: Option<Arc<Seen>>,
    /// If the verdict rests on something not coming, how often the device had been heard by then.
    pub unheard_at: Option<u64>,
    pub timed_out: bool,
    pub idle_steps: u64,
    depth: usize,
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
            stray: None,
            unheard_at: None,
            timed_out: false,
            idle_steps: 0,
            depth: 0,
            wire,
        }
    }

    pub fn run(&mut self, steps: &'a Steps) -> Flow {
        if self.depth >= DEEPEST {
            return Err(FileError::new(format!(
                "steps, fragments and handlers are nested deeper than the limit of {DEEPEST}"
            ))
            .into());
        }
        self.depth += 1;
        let flow = steps.iter().try_for_each(|step| self.step(step).map_err(|stop| stop.at(step.place.as_ref())));
        self.depth -= 1;
        flow
    }

    fn count_step(&mut self) -> Flow {
        self.idle_steps += 1;
        if self.idle_steps > MOST_IDLE_STEPS {
            return Err(FileError::new(format!(
                "more than the limit of {MOST_IDLE_STEPS} steps in a row sent and took nothing"
            ))
            .into());
        }
        if interrupt::count() > self.wire.signals_borne { Err(Stop::Interrupted) } else { Ok(()) }
    }

    fn step(&mut self, step: &'a Step) -> Flow {
        self.count_step()?;
        self.wire.keep_time();
        if !step.when.as_ref().map_or(Ok(true), |when| when.holds(&self.scope))? {
            return self.run(&step.otherwise);
        }
        match &step.op {
            Op::Send(send) => self.send(send),
            Op::Break(spacing) => self.send_break(spacing),
            Op::Expect(expect) => self.expect(expect),
            Op::OneOf(branches) => self.one_of(branches),
            Op::Silence(silence) => self.silence(silence),
            Op::Wait(wait) => self.wait(wait),
            Op::Retries(retries) => self.retries(retries),
            Op::Connect(connect) => self.connect(connect),
            Op::Disconnect(disconnect) => self.disconnect(disconnect),
            Op::Measure(measure) => self.measure(measure),
            Op::Save(names) => names.iter().try_for_each(|(name, value)| {
                let value = value.value(&self.scope)?;
                check_size(&value).map_err(FileError::new)?;
                self.scope.set(name, value);
                Ok(())
            }),
            Op::Assert(assertions) => assertions.iter().try_for_each(|assertion| {
                unless(assertion.objection(&self.scope)?.map(|why| Finding::new(why, assertion.that.place())))
            }),
            Op::Note(text) => Ok(text.text(&self.scope).map(|text| self.note(text))?),
            Op::Skip(skip) => Err(Stop::Skip(skip.cause, skip.reason.text(&self.scope)?)),
            Op::Inconclusive(reason) => Err(Stop::Undecided(Finding::new(reason.text(&self.scope)?, None))),
            Op::Then(steps) => self.run(steps),
            Op::ForEach { items, name, steps } => {
                items.get(&self.scope)?.into_iter().enumerate().try_for_each(|(index, item)| {
                    self.count_step()?;
                    self.with([(name.as_str(), item), ("index", index.into())], |script| script.run(steps))
                })
            }
            Op::Repeat { times, until, steps } => self.repeat(times.get(&self.scope)?, until.as_ref(), steps),
            Op::Use { fragment, with } => {
                let (name, fragments) = (fragment.get(&self.scope)?, &self.plan.fragments);
                let steps = fragments
                    .get(name.as_str())
                    .ok_or_else(|| FileError::unknown("fragment", &name, fragments.keys().copied()))?;
                let given = with.iter().map(|(name, value)| Ok((name.as_str(), value.value(&self.scope)?)));
                self.with(given.collect::<Flow<Vec<_>>>()?, |script| script.run(steps))
            }
            Op::Serve(handlers) => {
                handlers.iter().for_each(|handler| handler.join(&mut self.handlers));
                Ok(())
            }
            Op::Action { name, with, awaited } => self.action(&name.get(&self.scope)?, with, *awaited),
        }
    }

    /// Does something with names that last only for that long.
    pub fn with<'n, T>(
        &mut self,
        names: impl IntoIterator<Item = (&'n str, Value)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let held: Vec<_> = names.into_iter().map(|(name, value)| (name, self.scope.set(name, value))).collect();
        let result = work(self);
        held.into_iter().rev().for_each(|(name, value)| self.scope.restore(name, value));
        result
    }

    fn repeat(&mut self, times: u64, until: Option<&Expr>, steps: &'a Steps) -> Flow {
        if times > MOST_REPEATS {
            return Err(FileError::new(format!("`repeat` is past the limit of {MOST_REPEATS}")).into());
        }
        for index in 0..times {
            self.count_step()?;
            let round = |script: &mut Self| -> Flow<bool> {
                script.run(steps)?;
                Ok(until.map_or(Ok(false), |until| until.holds(&script.scope))?)
            };
            if self.with([("index", index.into())], round)? {
                return Ok(());
            }
        }
        unless(until.map(|until| {
            Finding::new(format!("`{}` did not hold after {times} round(s)", until.source()), until.place())
        }))
    }

    fn measure(&mut self, measure: &Measure) -> Flow {
        let edge =
            |expr: &Expr, edge| edge_of(expr, edge, &self.scope)?.ok_or_else(|| expr.error("no such event came"));
        let (from, to) = (edge(&measure.from, Edge::End)?, edge(&measure.to, Edge::Start)?);
        let channel = self.channel(&Dyn::default())?;
        let window = window_of([&measure.min, &measure.max, &measure.tolerance], &self.scope, &channel)?;
        let measurement = Measurement::new(&measure.name.get(&self.scope)?, from, to - from, window);
        unless(self.stopwatch.judge(measurement, &channel, None))
    }

    pub fn note(&mut self, text: String) {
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
            return Err(Stop::Skip(SkipCause::RigCannot, format!("the rig has no link `{}`", channel.endpoint.name)));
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
