//! The cases of a suite one after another.

use std::sync::Arc;

use super::attempt::{Attempt, Task};
use super::changes::ChangeLog;
use super::job::Progress;
use super::ledger::{Entry, Ledger, Standing};
use super::pacing::PacingDependence;
use super::presence::{TRIES, Witnesses};
use super::stop::Stop;
use super::wire::Wire;
use crate::judge::{Auditor, Channel, Finding, Judged, Mask};
use crate::link::Bench;
use crate::message::Message;
use crate::plan::{Item, Plan};
use crate::results::{CaseResult, Level, SkipCause, Verdict};
use crate::suite::Case;
use crate::template::Scope;
use crate::time::Interval;

/// How often a case is run when our own transmissions miss their windows.
const ATTEMPTS: usize = 5;
pub(super) const ECHO: &str = "the adapter echoes what we send: add `echo: true` to the rig's link \
    (or `echo: false`, if it is the device that does)";
const LEFT_CHANGED: &str = "an earlier change could not be put back";
const NO_BREAK: &str = "the serial server has reported no break: the device sends none, \
    or the server passes none on, which only a local port can tell";

/// What to run of a plan, by the places of its cases and rules.
#[derive(Default)]
pub struct Work {
    pub cases: Vec<usize>,
    /// Cases that are run only to give the rules something to judge.
    pub unreported: Vec<usize>,
    pub rules: Vec<usize>,
    /// Whether to stop as soon as every rule is broken.
    pub until_broken: bool,
    /// Whether to stop as soon as any case has failed, or any rule is broken.
    pub until_failed: bool,
}

impl Work {
    /// The results that it will report, before they have verdicts.
    pub fn blanks<'p>(&self, plan: &'p Plan<'_>) -> impl Iterator<Item = &'p CaseResult> {
        let cases = self.cases.iter().map(|index| &plan.cases[*index].blank);
        cases.chain(self.rules.iter().map(|index| &plan.rules[*index].blank))
    }
}

/// How a case has left the bench.
enum Aftermath {
    GoesOn,
    /// The device has stopped, and may be brought back.
    Stopped,
    /// Why nothing more can be run.
    Ended(Message),
}

pub struct Session<'s, 'a> {
    pub plan: &'a Plan<'a>,
    pub wire: Wire<'a>,
    pub ledger: Ledger<'s, 'a>,
    pub mask: Mask,
    pub witnesses: Witnesses<'a>,
    /// Each rule's result before it is judged, and whether it is to be.
    rules: Vec<(CaseResult, bool)>,
    /// Those that are, as they stood when the bench was last known to be in order.
    sure: Vec<Judged<'a>>,
    /// The cases that were run only for the rules, and passed.
    unreported_passes: Vec<String>,
}

impl<'s, 'a> Session<'s, 'a> {
    fn new(
        plan: &'a Plan<'a>,
        bench: &'a mut dyn Bench,
        changes: &Arc<ChangeLog>,
        tell: &'s mut dyn FnMut(Progress),
    ) -> Self {
        Self {
            plan,
            wire: Wire::new(bench, plan, changes),
            ledger: Ledger::new(plan, tell),
            mask: plan.mask(&plan.scope),
            witnesses: Witnesses::default(),
            rules: Vec::new(),
            sure: Vec::new(),
            unreported_passes: Vec::new(),
        }
    }

    /// Puts back what an earlier process has left changed. The device may answer only where that process has moved
    /// it, so `setup` need not go well.
    pub fn restore(plan: &'a Plan<'a>, bench: &'a mut dyn Bench, changes: &Arc<ChangeLog>) {
        let tell = &mut |_| {};
        let mut session = Session::new(plan, bench, changes, tell);
        session.set_up();
        session.put_back();
    }

    /// Tries to put back what is still changed, if anything is. Gives what came of that.
    pub fn put_back(&mut self) -> Option<Attempt> {
        if self.wire.changes.open_of(self.plan).is_empty() {
            return None;
        }
        let scope = self.wire.suite_scope.clone();
        Some(Attempt::run(self.plan, &mut self.wire, scope, Task::PutBack))
    }

    pub fn run(
        plan: &'a Plan<'a>,
        bench: &'a mut dyn Bench,
        work: &Work,
        changes: &Arc<ChangeLog>,
        tell: &'s mut dyn FnMut(Progress),
    ) {
        let Some(first) = work.blanks(plan).next() else { return };
        let mut session = Self::new(plan, bench, changes, tell);
        let charged = session.begin(first).then_some(&first.id);
        let (results, judged) = plan.audit(&work.rules, &session.wire.suite_scope, charged.is_none());
        session.rules = results;
        session.wire.auditor = Auditor::new(judged, plan.conversation());
        session.sure.clone_from(&session.wire.auditor.rules);
        let cases =
            work.cases.iter().map(|index| (index, true)).chain(work.unreported.iter().map(|index| (index, false)));
        for (index, is_reported) in cases.filter(|(index, _)| charged != Some(&plan.cases[**index].blank.id)) {
            if work.until_broken && session.wire.auditor.rules.iter().all(Judged::is_broken) {
                break;
            }
            if work.until_failed && session.has_failed() {
                break;
            }
            session.case(&plan.cases[*index], is_reported);
            session.ledger.tell(&session.wire.pacing, false);
        }
        session.resolve_held();
        if session.ledger.ended.is_none() {
            session.wire.auditor.finish(Interval::exact(session.wire.bench.now()));
            session.wire.auditor.charge_to(&session.wire.case_id);
            session.sure = std::mem::take(&mut session.wire.auditor.rules);
        }
        for mut result in session.rule_results().into_iter().filter(|result| charged != Some(&result.id)) {
            if result.verdict == Verdict::Pass {
                result.exercised_by.clone_from(&session.unreported_passes);
            }
            session.ledger.enter(Entry { dependence: Some(PacingDependence::default()), ..Entry::settled(result) });
        }
        if let Some(watch) = session.wire.driver.take() {
            let results = plan.driver_results(watch, session.wire.bench.now(), &mut session.mask);
            results.into_iter().for_each(|result| session.ledger.enter(Entry::settled(result)));
        }
        session.ledger.tell(&session.wire.pacing, true);
        session.put_back();
        session.shut_down();
    }

    fn has_failed(&self) -> bool {
        self.ledger.has_a_breach() || self.wire.auditor.rules.iter().any(Judged::is_broken)
    }

    fn rule_results(&self) -> Vec<CaseResult> {
        let mut judged = self.sure.iter();
        let result = |(blank, is_judged): &(CaseResult, bool)| {
            let mut result = blank.clone();
            match (is_judged.then(|| judged.next()).flatten(), &self.ledger.ended) {
                (Some(rule), Some(why)) if !rule.is_broken() => {
                    result.leave_unreached(why);
                    result.cause.clone_from(&self.ledger.ended_by);
                }
                (Some(rule), _) => rule.clone().conclude(&mut result, &mut self.mask.clone()),
                (None, _) => {}
            }
            result
        };
        self.rules.iter().map(result).collect()
    }

    pub fn attempt(&mut self, scope: Scope, task: Task<'a>) -> Attempt {
        let mut attempts = 1;
        loop {
            let mut attempt = Attempt::run(self.plan, &mut self.wire, scope.clone(), task);
            if matches!(attempt.flow, Err(Stop::Fail(_))) && self.wire.echoes.iter().any(|echo| echo.is_suspected()) {
                attempt.flow = Err(Stop::Broken(ECHO.into()));
            }
            if self.may_have_missed_a_break(&attempt) {
                attempt.flow = Err(Stop::Broken(NO_BREAK.into()));
            }
            let may_try_again = attempts < ATTEMPTS && !self.wire.changes.has_left_any(self.plan);
            if !matches!(attempt.flow, Err(Stop::Missed(_))) || !may_try_again {
                return attempt;
            }
            attempts += 1;
        }
    }

    /// Whether a serial server that has reported no break yet could be to blame for what the attempt saw.
    fn may_have_missed_a_break(&self, attempt: &Attempt) -> bool {
        let is_suspect = |link: &Arc<Channel>| {
            // Where a protocol has breaks, its first frame follows one, and its rules count on that.
            let matters =
                if link.dialect.codec.is_framed() { attempt.heard } else { matches!(attempt.flow, Err(Stop::Fail(_))) };
            link.endpoint.may_miss_breaks && matters
        };
        !self.wire.has_heard_a_break && self.plan.channels.iter().any(is_suspect)
    }

    /// Runs the suite's `setup`, if it has one, and keeps what it saves.
    pub fn set_up(&mut self) -> Option<Attempt> {
        let steps = self.plan.setup.merged.key(|file| &file.setup)?;
        let attempt = self.attempt(self.plan.scope.clone(), Task::Steps(steps));
        if attempt.flow.is_ok() {
            self.wire.suite_scope = attempt.scope.clone();
        }
        Some(attempt)
    }

    /// Runs `setup` and `ready`. Says whether they went wrong, which is then reported in the place of `first`.
    fn begin(&mut self, first: &CaseResult) -> bool {
        let mut trouble = self.set_up().filter(|attempt| attempt.flow.is_err());
        if let Some(attempt) = &mut trouble {
            match &mut attempt.flow {
                Err(Stop::Fail(_)) if !attempt.heard => attempt.flow = Err(Stop::Gone(self.silent())),
                Err(Stop::Fail(finding)) => {
                    let why = std::mem::take(&mut finding.reason);
                    finding.reason = Message::phrase("the suite's setup failed").followed_by(": ", why);
                    finding.diagnosis.is_incidental = !self.is_about_setup(first);
                }
                _ => {}
            }
        }
        let Some(attempt) = trouble.or_else(|| self.ready()) else { return false };
        let mut attempt_reason = attempt.flow.as_ref().err().map(Stop::reason).unwrap_or_default();
        let result = attempt.conclude(CaseResult { level: Level::Must, ..first.clone() }, &mut self.mask);
        self.mask.message(&mut attempt_reason);
        self.ledger.ended = Some(attempt_reason);
        self.ledger.ended_by.clone_from(&result.cause);
        let log = self.take_log();
        self.ledger.enter(Entry::settled(CaseResult { level: first.level, log, ..result }));
        true
    }

    fn is_about_setup(&self, blank: &CaseResult) -> bool {
        let Some(item) = self.plan.cases.iter().find(|item| item.blank.id == blank.id) else { return false };
        item.body.about.get(&item.scope(&self.plan.scope)).is_ok_and(|topics| topics.iter().any(|it| it == Case::SETUP))
    }

    pub fn take_log(&mut self) -> Vec<String> {
        let mut log = self.wire.bench.take_log();
        log.iter_mut().for_each(|line| self.mask.text(line));
        log
    }

    /// Whether a case that is to run changes the device, or else its result.
    fn gate(&self, item: &Item<'a, Case>, scope: &Scope) -> Result<bool, Box<CaseResult>> {
        let mut result = Box::new(item.blank.clone());
        let found = item
            .obstacle(scope, &self.plan.channels[0])
            .and_then(|obstacle| Ok((obstacle.is_none() && item.writes(scope)?, obstacle)));
        match (&self.ledger.ended, found) {
            (Some(why), _) => {
                result.leave_unreached(why);
                result.cause.clone_from(&self.ledger.ended_by);
            }
            (_, Err(error)) => Finding::from(error).settle(Verdict::Error, &mut result),
            (_, Ok((_, Some((cause, why))))) => result.skip(cause, why),
            (_, Ok((true, None))) if !self.plan.may_write => {
                result.skip(SkipCause::NotAllowed, "it changes the device, which takes --allow-writes".into())
            }
            // It would take a test's value for the device's own.
            (_, Ok((true, None))) if self.wire.changes.has_left_any(self.plan) => {
                result.leave_unreached(&LEFT_CHANGED.into())
            }
            (_, Ok((writes, None))) => return Ok(writes),
        }
        Err(result)
    }

    pub fn run_case(&mut self, item: &'a Item<'a, Case>) -> Attempt {
        let scope = item.scope(&self.wire.suite_scope);
        // The gate has seen to it that this can be worked out.
        let writes = item.writes(&scope).unwrap_or(true);
        self.wire.case_id.clone_from(&item.blank.id);
        if let Some(tap) = &self.wire.tap {
            tap.begin(&item.blank);
        }
        self.note_alarms(None);
        let attempt = self.attempt(scope, Task::Case { case: item.body, writes });
        self.note_alarms(Some(&item.blank.id));
        attempt
    }

    /// A case's result, standing as it does until the device is heard again.
    pub fn conclude(&mut self, item: &'a Item<'a, Case>, mut attempt: Attempt, is_reported: bool) -> Entry<'a> {
        let standing = match &attempt.flow {
            Err(Stop::Gone(_)) => Standing::WaitedInVain,
            Err(Stop::Fail(_)) if attempt.is_unproven && attempt.timed_out => Standing::WaitedInVain,
            Ok(()) | Err(Stop::Fail(_)) if attempt.is_unproven => Standing::Unproven,
            _ if attempt.heard => Standing::Heard,
            _ => Standing::Proven,
        };
        let on_bits = item.needs_a_real_line() || attempt.sent_a_flaw;
        let dependence = Some(PacingDependence { on_bits, on_patience: attempt.timed_out });
        let undone = attempt.undone.take();
        let note_on_finally = attempt.note_on_finally;
        self.mask.absorb(self.plan.mask(&attempt.scope));
        let mut result = attempt.conclude(item.blank.clone(), &mut self.mask);
        result.log = self.take_log();
        self.note_alarms(Some(&item.blank.id));
        let is_error = result.verdict == Verdict::Error && standing.is_proven();
        Entry {
            result,
            is_reported: is_reported || is_error,
            was_told: false,
            standing,
            item: Some(item),
            undone,
            note_on_finally,
            dependence,
        }
    }

    fn case(&mut self, item: &'a Item<'a, Case>, is_reported: bool) {
        let writes = match self.gate(item, &item.scope(&self.wire.suite_scope)) {
            Ok(writes) => writes,
            Err(result) => return self.ledger.enter(Entry { is_reported, ..Entry::settled(*result) }),
        };
        let mut attempt = self.run_case(item);
        if attempt.heard {
            self.ledger.release();
            self.witnesses.heard((attempt.flow.is_ok() && !writes).then_some(item));
        }
        // A failure that was seen stands. One that is only a silence, and a pass, rest on the device being there.
        let stands = matches!(attempt.flow, Err(Stop::Fail(_))) && !attempt.timed_out;
        let aftermath = self.aftermath(&mut attempt, stands);
        let mut entry = self.conclude(item, attempt, is_reported);
        if !is_reported && entry.result.verdict == Verdict::Pass {
            self.unreported_passes.push(item.blank.id.clone());
        }
        if self.ready_steps().is_some() {
            let is_in_doubt = matches!(aftermath, Aftermath::Stopped) && !stands;
            entry.standing = if is_in_doubt { Standing::Unproven } else { Standing::Proven };
        }
        match aftermath {
            Aftermath::Stopped => {
                self.ledger.hold(entry);
                self.recover();
            }
            Aftermath::Ended(why) => {
                let is_told = entry.result.verdict == Verdict::Error;
                if is_told {
                    entry.standing = Standing::Proven;
                    entry.is_reported = true;
                }
                self.ledger.enter(entry);
                self.ledger.end(&why, is_told);
            }
            Aftermath::GoesOn => {
                self.ledger.enter(entry);
                if self.ledger.waits_in_vain() >= TRIES {
                    self.resolve_held();
                }
            }
        }
        if self.ledger.ended.is_none() && !self.ledger.is_in_doubt() {
            self.keep_rules();
        }
    }

    /// Sees how a case has left the device and the rig. If the suite ends over it, that becomes the case's verdict
    /// unless that `stands`.
    fn aftermath(&mut self, attempt: &mut Attempt, stands: bool) -> Aftermath {
        let mut stop = None;
        if !attempt.flow.as_ref().is_err_and(Stop::ends_the_suite) {
            stop = self.ready().and_then(|ready| ready.flow.err());
            stop = stop.or_else(|| self.wire.bench.exit().map(|_| Stop::Gone(self.silent())));
        }
        let ending = stop.as_ref().or(attempt.flow.as_ref().err().filter(|stop| stop.ends_the_suite()));
        let why = match ending {
            Some(Stop::Gone(_)) if self.can_recover() => return Aftermath::Stopped,
            Some(ending) => ending.reason(),
            None if self.wire.bench.signals() > 0 => Stop::Interrupted.reason(),
            None => return Aftermath::GoesOn,
        };
        if let Some(stop) = stop.filter(|_| !stands) {
            attempt.flow = Err(stop);
        }
        Aftermath::Ended(why)
    }

    /// Whether the device was there once, and we could tell that it is back.
    fn can_recover(&self) -> bool {
        let can_tell = self.ready_steps().is_some() || self.witnesses.harmless.is_some();
        (can_tell && self.wire.heard > 0) || self.wire.bench.exit().is_some()
    }

    /// Takes note of the rules as they stand, now that the bench is known to be in order.
    fn keep_rules(&mut self) {
        self.sure.clone_from(&self.wire.auditor.rules);
        if self.plan.is_simulated() {
            return;
        }
        for mut rule in self.rule_results() {
            if !self.wire.pacing.may_yet_excuse(&rule, PacingDependence::default()) {
                self.wire.pacing.review(&mut rule, PacingDependence::default());
                self.ledger.note_rule(rule);
            }
        }
    }

    /// Decides what is held, by asking the device something that it has answered before.
    fn resolve_held(&mut self) {
        let why = self.silent();
        let in_vain = self.ledger.waits_in_vain();
        let witness = self.witnesses.any().filter(|_| self.ledger.is_in_doubt());
        match witness.map(|item| self.hears_from(item)) {
            Some(Ok(true)) => self.ledger.release(),
            Some(Ok(false)) if self.can_recover() => self.recover(),
            Some(Ok(false)) => self.ledger.end(&why, false),
            Some(Err(stop)) => self.ledger.end(&stop.reason(), false),
            None if in_vain >= TRIES || (in_vain > 0 && self.wire.heard == 0) => self.ledger.end(&why, false),
            None => self.ledger.release_unproven(),
        }
    }
}
