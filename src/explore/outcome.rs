//! A whole exploration, from opening the bench to putting the device back, and its results.

use jiff::Timestamp;

use super::attempt::Runner;
use super::replay::Replay;
use super::search::Search;
use super::subject::Subject;
use super::trial::{Manner, Trial};
use super::{News, Order};
use crate::engine::{EXPLORATION, Flow, Stop, Talk};
use crate::language::Language;
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::{CaseResult, SkipCause, SuiteRun, Verdict};

/// With more than one sequence in so many undecided, too little was seen for a pass.
const MOST_UNDECIDED: u64 = 10;

pub struct Outcome {
    pub run: SuiteRun,
    pub cases: Vec<CaseResult>,
    /// The text of a suite that replays the findings.
    pub replay: String,
}

fn blank(plan: &Plan<'_>, id: &str, title: Message) -> CaseResult {
    let suite = plan.setup.suite.name().to_owned();
    CaseResult { id: id.to_owned(), title, suite, bench: plan.bench.to_owned(), ..CaseResult::default() }
}

/// The case that stands for the search itself.
fn exploration(plan: &Plan<'_>, order: &Order, exchanges: u64) -> CaseResult {
    blank(
        plan,
        EXPLORATION,
        message!("Is explored to the end: {exchanges} exchanges from seed {seed}", exchanges, seed = order.seed),
    )
}

/// So that no report of an exploration passes for one of the suite.
fn record(plan: &Plan<'_>, started: Timestamp) -> SuiteRun {
    let run = plan.record(started);
    let title_zh = run.title_zh.as_ref().map(|title| format!("{title}（随机探索）"));
    SuiteRun { title: message!("{title}, explored", title = run.title).to_string(), title_zh, ..run }
}

impl Outcome {
    /// Of an exploration that has yet to end.
    pub fn planned(plan: &Plan<'_>, order: &Order) -> Self {
        let cases = vec![exploration(plan, order, 0)];
        Self { run: record(plan, Timestamp::now()), cases, replay: String::new() }
    }

    /// Of a bench that could not be opened.
    pub fn abandoned(plan: &Plan<'_>, order: &Order, why: &Message, tell: &mut dyn FnMut(News<'_>)) -> Self {
        let run = record(plan, Timestamp::now());
        tell(News::Began(&run));
        let mut result = CaseResult { reason: why.clone(), ..exploration(plan, order, 0) };
        plan.mask(&plan.scope).result(&mut result);
        let replay = Replay::new(run.translator(Language::Zh)).suite(plan.setup.suite, order.seed);
        Self { run, cases: vec![result], replay }
    }
}

pub fn explore<S: Subject>(subject: S, talk: Talk<'_>, order: &Order, tell: &mut dyn FnMut(News<'_>)) -> Outcome {
    let runner = Runner::new(subject, Trial::new(talk, S::UNASKED_CLAUSE));
    Search::new(runner, order.seed).complete(order, tell)
}

impl<S: Subject> Search<'_, S> {
    fn complete(mut self, order: &Order, tell: &mut dyn FnMut(News<'_>)) -> Outcome {
        let plan = self.runner.trial.talk.plan();
        let run = record(plan, self.runner.trial.talk.epoch());
        tell(News::Began(&run));
        let begun = self.begin();
        self.runner.alarms.take_as_usual(&mut self.runner.trial.talk);
        let has_begun = begun.is_ok() || self.runner.trial.talk.has_kept_any();
        let searched = begun.and_then(|()| self.run(order, tell));
        let mut ending = vec![self.conclude(searched, order)];
        if has_begun {
            tell(News::PuttingBack);
            ending.push(self.put_back());
        }
        self.findings.fold_unconfirmed();
        self.runner.alarms.take(&mut self.runner.trial.talk);
        let left = self.runner.alarms.left(|id| self.findings.has(id));
        ending.extend(self.runner.trial.talk.shut_down(left));
        let confirmed = self.findings.0.iter().filter(|found| found.is_confirmed).map(|found| &found.sighting);
        let mut replay = Replay::new(run.translator(Language::Zh));
        for sighting in confirmed {
            replay.add(sighting, &self.runner.subject.surround(&sighting.steps));
        }
        let blank = blank(plan, "", Message::default());
        let cases = self
            .findings
            .0
            .into_iter()
            .map(|found| found.conclude(&blank, &self.runner.trial.talk))
            .chain(ending)
            .collect();
        Outcome { run, cases, replay: replay.suite(plan.setup.suite, order.seed) }
    }

    fn begin(&mut self) -> Flow {
        let Runner { subject, trial, .. } = &mut self.runner;
        let is_there = subject.recover(trial)?;
        trial.talk.rule_out_echo()?;
        if is_there { subject.begin(trial) } else { Err(self.runner.silent()) }
    }

    fn conclude(&mut self, searched: Flow, order: &Order) -> CaseResult {
        let runner = &mut self.runner;
        let plan = runner.trial.talk.plan();
        let mut result = exploration(plan, order, self.exchanges);
        result.duration_us = runner.trial.talk.now().as_micros();
        result.notes = runner.subject.notes();
        let (undecided, why) = &runner.undecided;
        let is_broken = matches!(searched, Err(Stop::Broken(_) | Stop::Gone(_)));
        result.stopped_device = runner.last_words.is_some();
        (result.verdict, result.reason) = match searched {
            Err(stop) => (Verdict::Error, stop.reason()),
            Ok(()) if undecided * MOST_UNDECIDED > self.sequences => (
                Verdict::Inconclusive,
                message!(
                    "{undecided} of {sequences} sequences were undecided: {why}",
                    undecided,
                    sequences = self.sequences,
                    why
                ),
            ),
            Ok(()) => (Verdict::Pass, Message::default()),
        };
        let evidence = runner.last_words.take().unwrap_or_else(|| runner.trial.take_evidence());
        if is_broken {
            runner.trial.talk.file(evidence.record, false, &mut result);
        }
        plan.mask(&plan.scope).result(&mut result);
        result
    }

    fn put_back(&mut self) -> CaseResult {
        let Runner { subject, trial, .. } = &mut self.runner;
        let plan = trial.talk.plan();
        let mut result = blank(plan, "put-back", "Is left as it was found".into());
        if !plan.may_write {
            result.skip(
                SkipCause::NotAllowed,
                "nothing was written, so no write was tried; that takes --allow-writes".into(),
            );
            return result;
        }
        trial.talk.ignore_one_interrupt();
        trial.start(Manner::SEARCHING);
        // What the model cannot put back is still kept, and the suite's own fragments try next.
        let _ = trial.talk.let_late_answers_pass().and_then(|()| trial.settle()).and_then(|()| subject.put_back(trial));
        let left: Vec<Message> = trial.talk.put_back().into_iter().map(|left| left.place).collect();
        if left.is_empty() {
            result.verdict = Verdict::Pass;
        } else {
            result.verdict = Verdict::Error;
            result.reason = message!("this could not be put back: {places}", places = Message::join(left, "; "));
        }
        plan.mask(&plan.scope).result(&mut result);
        result
    }
}
