//! Running a list of steps, and the steps that put nothing on a link.

use super::script::Script;
use super::stop::{Flow, Stop, unless};
use crate::judge::{Edge, Finding, Symptom, edge_of, window_of};
use crate::message::message;
use crate::results::Measurement;
use crate::suite::{Assertion, Measure, Op, Step, Steps};
use crate::template::{Dyn, Expr};
use crate::yaml::FileError;

const DEEPEST: usize = 64;
const MOST_REPEATS: u64 = 1_000_000_000;
/// The most steps in a row that neither send nor take anything.
const MOST_IDLE_STEPS: u64 = 1_000_000;

impl<'a> Script<'_, 'a> {
    pub fn run(&mut self, steps: &'a Steps) -> Flow {
        if self.depth >= DEEPEST {
            return Err(FileError::new(message!(
                "steps, fragments and handlers are nested deeper than the limit of {deepest}",
                deepest = DEEPEST
            ))
            .into());
        }
        self.depth += 1;
        let flow = steps.iter().try_for_each(|step| self.step(step).map_err(|stop| self.leaving_step(step, stop)));
        self.depth -= 1;
        flow
    }

    pub fn count_step(&mut self) -> Flow {
        self.idle_steps += 1;
        if self.idle_steps > MOST_IDLE_STEPS {
            return Err(FileError::new(message!(
                "more than the limit of {most} steps in a row sent and took nothing",
                most = MOST_IDLE_STEPS
            ))
            .into());
        }
        if self.wire.bench.signals() > self.wire.signals_borne { Err(Stop::Interrupted) } else { Ok(()) }
    }

    fn step(&mut self, step: &'a Step) -> Flow {
        self.count_step()?;
        self.wire.keep_time();
        if !step.when.as_ref().map_or(Ok(true), |when| when.holds(&self.scope))? {
            return self.run(&step.otherwise);
        }
        match &step.op {
            Op::Send(send) => self.keep_saved_names().and_then(|()| self.send(send)),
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
                Ok(self.scope.keep(name, value)?)
            }),
            Op::Keep(keep) => self.keep_step(keep),
            Op::PutBack => self.put_back(),
            Op::Unchanged => {
                self.release_last();
                Ok(())
            }
            Op::Assert(assertions) => {
                assertions.iter().try_for_each(|assertion| unless(Finding::of_assertion(assertion, &self.scope)?))
            }
            Op::Note(text) => Ok(text.message(&self.scope).map(|text| self.note(text))?),
            Op::Skip(skip) => Err(Stop::Skip(skip.cause, skip.reason.message(&self.scope)?)),
            Op::Inconclusive(reason) => Err(Stop::Undecided(Finding::new(reason.message(&self.scope)?, None))),
            Op::Then(steps) => self.run(steps),
            Op::ForEach { items, name, steps, is_independent } => {
                let (items, _charge) = self.scope.charged(|| items.get(&self.scope))?;
                self.for_each(items, name, steps, *is_independent)
            }
            Op::Repeat { times, until, steps } => self.repeat(times.get(&self.scope)?, until.as_ref(), steps),
            Op::Use { fragment, with } => {
                let fragment = fragment.lend(&self.scope)?;
                let steps = self.fragment(&fragment)?;
                let given = with.iter().map(|(name, value)| Ok((name.as_str(), value.value(&self.scope)?)));
                let (given, _charge) = self.scope.charged(|| given.collect::<Result<Vec<_>, FileError>>())?;
                let flow = self.with(given, |script| script.run(steps));
                flow.map_err(|stop| stop.map_failure(|finding| self.leaving_fragment(&fragment, finding)))
            }
            Op::Serve(handlers) => {
                handlers.iter().for_each(|handler| handler.join(&mut self.handlers));
                Ok(())
            }
            Op::Device(_) => Err(FileError::new("only a simulator has this step").into()),
            Op::Action { name, with, awaited } => {
                self.keep_saved_names()?;
                self.action(&name.get(&self.scope)?, with, *awaited)
            }
        }
    }

    pub fn fragment(&self, name: &str) -> Result<&'a Steps, FileError> {
        let fragments = &self.plan.fragments;
        fragments.get(name).copied().ok_or_else(|| FileError::unknown("fragment", name, fragments.keys().copied()))
    }

    fn repeat(&mut self, times: u64, until: Option<&Assertion>, steps: &'a Steps) -> Flow {
        if times > MOST_REPEATS {
            return Err(FileError::new(message!("`repeat` is past the limit of {most}", most = MOST_REPEATS)).into());
        }
        for index in 0..times {
            self.count_step()?;
            let round = |script: &mut Self| -> Flow<bool> {
                script.run(steps)?;
                Ok(until.map_or(Ok(false), |until| until.that.holds(&script.scope))?)
            };
            if self.with([("index", index.into())], round)? {
                return Ok(());
            }
        }
        let Some(Assertion { that, message }) = until else { return Ok(()) };
        let reason = match message {
            Some(message) => message.message(&self.scope)?,
            None => message!("`{source}` did not hold after {times} round(s)", source = that.source(), times),
        };
        Err(Stop::Fail(Finding::new(reason, that.place()).of(Symptom::of_check(that.source(), message.as_ref()))))
    }

    fn measure(&mut self, measure: &Measure) -> Flow {
        let edge =
            |expr: &Expr, edge| edge_of(expr, edge, &self.scope)?.ok_or_else(|| expr.error("no such event came"));
        let (from, to) = (edge(&measure.from, Edge::End)?, edge(&measure.to, Edge::Start)?);
        let channel = self.channel(&Dyn::default())?;
        let window = window_of([&measure.min, &measure.max, &measure.tolerance], &self.scope, &channel)?;
        let measurement = Measurement::new(measure.name.message(&self.scope)?, from, to - from, window);
        unless(self.stopwatch.judge(measurement, &channel, None))
    }
}
