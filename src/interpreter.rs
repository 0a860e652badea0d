//! The steps that a suite and a simulator in YAML have in common: those that choose, repeat, name and assert.

use crate::judge::{Finding, Symptom};
use crate::message::message;
use crate::suite::{Assertion, Names, Op, Step, Steps};
use crate::template::{Scope, Value};
use crate::yaml::{At, FileError};

const DEEPEST: usize = 64;
const MOST_REPEATS: u64 = 1_000_000_000;

/// Whatever runs steps that live for `'a`. It brings its own way to count them, to keep a value and to fail.
pub trait Interpreter<'a>: Sized {
    /// Why the steps end before the last.
    type Stop: From<FileError>;

    fn scope(&mut self) -> &mut Scope;

    /// How many lists of steps are running inside each other.
    fn depth(&mut self) -> &mut usize;

    /// Counts a step or a round against the limit.
    fn count_step(&mut self) -> Result<(), Self::Stop>;

    /// Gets ready for a step, and tells whether steps are still run.
    fn begin_step(&mut self) -> bool;

    /// Does a step that only this kind has.
    fn perform(&mut self, op: &'a Op) -> Result<(), Self::Stop>;

    fn save(&mut self, name: &str, value: Value) -> Result<(), FileError>;

    fn run_fragment(&mut self, name: &str) -> Result<(), Self::Stop>;

    fn failure(finding: Finding) -> Self::Stop;

    /// Adds what is known of the step in which it stopped.
    fn leaving_step(&self, step: &At<Step>, stop: Self::Stop) -> Self::Stop;

    /// Does something with names that last only for that long.
    fn with<'n, T>(
        &mut self,
        names: impl IntoIterator<Item = (&'n str, Value)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let held: Vec<_> = names.into_iter().map(|(name, value)| (name, self.scope().set(name, value))).collect();
        let result = self.while_hiding(&held, work);
        held.into_iter().rev().for_each(|(name, value)| self.scope().restore(name, value));
        result
    }

    /// Does the work of [`Self::with`], whose names hide these values meanwhile.
    fn while_hiding<T>(&mut self, _hidden: &[(&str, Option<Value>)], work: impl FnOnce(&mut Self) -> T) -> T {
        work(self)
    }

    /// Runs a table in which a row that fails need not end the others.
    fn independent_rows(&mut self, rows: Vec<Value>, name: &str, steps: &'a Steps) -> Result<(), Self::Stop> {
        each_row(self, rows, name, steps)
    }

    fn run_row(&mut self, index: usize, row: Value, name: &str, steps: &'a Steps) -> Result<(), Self::Stop> {
        self.count_step()?;
        self.with([(name, row), ("index", index.into())], |runner| runner.run(steps))
    }

    fn run(&mut self, steps: &'a Steps) -> Result<(), Self::Stop> {
        if *self.depth() >= DEEPEST {
            let limit = DEEPEST;
            let why = message!("steps, fragments and handlers are nested deeper than the limit of {limit}", limit);
            return Err(FileError::new(why).into());
        }
        *self.depth() += 1;
        let flow = steps.iter().try_for_each(|one| step(self, one).map_err(|stop| self.leaving_step(one, stop)));
        *self.depth() -= 1;
        flow
    }
}

fn step<'a, I: Interpreter<'a>>(runner: &mut I, step: &'a Step) -> Result<(), I::Stop> {
    runner.count_step()?;
    if !runner.begin_step() {
        return Ok(());
    }
    if let Some(when) = &step.when
        && !when.holds(runner.scope())?
    {
        return runner.run(&step.otherwise);
    }
    match &step.op {
        Op::Save(names) => names.iter().try_for_each(|(name, value)| {
            let value = value.value(runner.scope())?;
            Ok(runner.save(name, value)?)
        }),
        Op::Assert(assertions) => {
            assertions.iter().try_for_each(|assertion| match Finding::of_assertion(assertion, runner.scope())? {
                Some(finding) => Err(I::failure(finding)),
                None => Ok(()),
            })
        }
        Op::Then(steps) => runner.run(steps),
        Op::ForEach { items, name, steps, is_independent } => {
            let scope = &*runner.scope();
            let (rows, _charge) = scope.charged(|| items.get(scope))?;
            if *is_independent {
                runner.independent_rows(rows, name, steps)
            } else {
                each_row(runner, rows, name, steps)
            }
        }
        Op::Repeat { times, until, steps } => {
            let times = times.get(runner.scope())?;
            repeat(runner, times, until.as_ref(), steps)
        }
        Op::Use { fragment, with } => {
            let name = fragment.lend(runner.scope())?;
            use_fragment(runner, &name, with)
        }
        own => runner.perform(own),
    }
}

fn each_row<'a, I: Interpreter<'a>>(
    runner: &mut I,
    rows: Vec<Value>,
    name: &str,
    steps: &'a Steps,
) -> Result<(), I::Stop> {
    rows.into_iter().enumerate().try_for_each(|(index, row)| runner.run_row(index, row, name, steps))
}

fn use_fragment<'a, I: Interpreter<'a>>(runner: &mut I, fragment: &str, with: &Names) -> Result<(), I::Stop> {
    let scope = &*runner.scope();
    let given = with.iter().map(|(name, value)| Ok((name.as_str(), value.value(scope)?)));
    let (given, _charge) = scope.charged(|| given.collect::<Result<Vec<_>, FileError>>())?;
    runner.with(given, |runner| runner.run_fragment(fragment))
}

fn repeat<'a, I: Interpreter<'a>>(
    runner: &mut I,
    times: u64,
    until: Option<&Assertion>,
    steps: &'a Steps,
) -> Result<(), I::Stop> {
    if times > MOST_REPEATS {
        return Err(FileError::new(message!("`repeat` is past the limit of {limit}", limit = MOST_REPEATS)).into());
    }
    let round = |runner: &mut I| -> Result<bool, I::Stop> {
        runner.run(steps)?;
        let Some(until) = until else { return Ok(false) };
        Ok(until.that.holds(runner.scope())?)
    };
    for index in 0..times {
        runner.count_step()?;
        if runner.with([("index", index.into())], round)? {
            return Ok(());
        }
    }
    let Some(Assertion { that, message }) = until else { return Ok(()) };
    let reason = match message {
        Some(message) => message.message(runner.scope())?,
        None => message!("`{source}` did not hold after {times} round(s)", source = that.source(), times),
    };
    Err(I::failure(Finding::new(reason, that.place()).of(Symptom::of_check(that.source(), message.as_ref()))))
}
