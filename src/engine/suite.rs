//! The cases of a suite one after another, with the proof between them that the device is still there.

use super::case::Attempt;
use super::stop::Stop;
use super::wire::Wire;
use crate::judge::{Finding, Judged, Mask};
use crate::link::{Bench, interrupt};
use crate::plan::{Item, Plan};
use crate::results::{CaseResult, SkipCause, Verdict};
use crate::suite::{Case, Steps};
use crate::template::Scope;

/// How often a case is run when our own transmissions miss their windows.
const ATTEMPTS: usize = 5;
/// How often `ready` is tried, and how many cases in a row may wait in vain, before the device is taken to be gone.
const TRIES: usize = 3;

/// What to run of a plan, by the places of its cases and rules.
#[derive(Default)]
pub struct Work {
    pub cases: Vec<usize>,
    /// Cases that are run only to give the rules something to judge.
    pub unreported: Vec<usize>,
    pub rules: Vec<usize>,
    /// Whether to stop as soon as every rule is broken.
    pub until_broken: bool,
}

pub struct Session<'s, 'a> {
    plan: &'a Plan<'a>,
    wire: Wire<'a>,
    report: &'s mut dyn FnMut(CaseResult),
    scope: Scope,
    mask: Mask,
    /// The rules as they stood when the bench was last known to be in order.
    sure: Vec<Judged<'a>>,
    /// Results that count only once the device is heard again, each with whether it waited in vain.
    held: Vec<(Option<CaseResult>, bool)>,
    /// The last case that changes nothing and that the device has answered.
    witness: Option<&'a Item<'a, Case>>,
    /// Why nothing more is run.
    ended: Option<String>,
}

impl<'s, 'a> Session<'s, 'a> {
    pub fn run(plan: &'a Plan<'a>, bench: &'a mut dyn Bench, work: &Work, report: &'s mut dyn FnMut(CaseResult)) {
        let wire = Wire::new(bench, plan);
        let (scope, mask) = (plan.scope.clone(), plan.mask(&plan.scope));
        let mut session =
            Self { plan, wire, report, scope, mask, sure: Vec::new(), held: Vec::new(), witness: None, ended: None };
        let first = work
            .cases
            .first()
            .map(|index| &plan.cases[*index].blank)
            .or(work.rules.first().map(|index| &plan.rules[*index].blank));
        let charged = first.and_then(|first| session.begin(first));
        let rules = session.admit_rules(&work.rules);
        let cases =
            work.cases.iter().map(|index| (index, true)).chain(work.unreported.iter().map(|index| (index, false)));
        for (index, is_reported) in cases.filter(|(index, _)| charged.as_ref() != Some(&plan.cases[**index].blank.id)) {
            if work.until_broken && session.wire.auditor.rules.iter().all(Judged::is_broken) {
                break;
            }
            session.case(&plan.cases[*index], is_reported);
        }
        session.resolve_held();
        let mut judged =
            if session.ended.is_some() { session.sure.clone() } else { session.wire.auditor.rules.clone() }.into_iter();
        for (mut result, is_judged) in rules {
            match (is_judged.then(|| judged.next()).flatten(), &session.ended) {
                _ if charged.as_ref() == Some(&result.id) => continue,
                (Some(rule), ended) if ended.is_none() || rule.is_broken() => rule.conclude(&mut result),
                (_, Some(why)) if is_judged => {
                    result.skip(SkipCause::RigCannot, &format!("not judged to the end, since {why}"))
                }
                _ => {}
            }
            session.mask.result(&mut result);
            (session.report)(result);
        }
    }

    fn attempt(&mut self, scope: Scope, steps: &'a Steps, finally: Option<&'a Steps>) -> Attempt {
        let mut attempts = 1;
        loop {
            let mut attempt = Attempt::run(self.plan, &mut self.wire, scope.clone(), steps, finally);
            if matches!(attempt.flow, Err(Stop::Fail(_))) && self.wire.echoes.iter().any(|echo| echo.is_suspected()) {
                attempt.flow = Err(Stop::Broken(ECHO.to_owned()));
            }
            if !matches!(attempt.flow, Err(Stop::Missed(_))) || attempts >= ATTEMPTS {
                return attempt;
            }
            attempts += 1;
        }
    }

    /// Runs `setup` and `ready`. If they go wrong, that is reported in the place of `first`, whose id is given.
    fn begin(&mut self, first: &CaseResult) -> Option<String> {
        let mut trouble = None;
        if let Some(steps) = self.plan.setup.merged.key(|file| &file.setup) {
            let mut attempt = self.attempt(self.scope.clone(), steps, None);
            self.scope = attempt.scope.clone();
            match &mut attempt.flow {
                Err(Stop::Fail(_)) if !attempt.heard => attempt.flow = Err(Stop::Broken(self.silent())),
                Err(Stop::Fail(finding)) => finding.reason.insert_str(0, "in the suite's setup: "),
                _ => {}
            }
            trouble = attempt.flow.is_err().then_some(attempt);
        }
        let attempt = trouble.or_else(|| self.ready())?;
        self.ended = attempt.flow.as_ref().err().map(|stop| brief(stop.reason()));
        let blank = CaseResult { level: crate::results::Level::Must, ..first.clone() };
        (self.report)(attempt.conclude(blank, &mut self.mask));
        Some(first.id.clone())
    }

    /// Gives the auditor the rules that apply. Gives the result of each rule so far, and whether it is judged.
    fn admit_rules(&mut self, rules: &[usize]) -> Vec<(CaseResult, bool)> {
        let (results, auditor) = self.plan.audit(rules, &self.scope, self.ended.is_none());
        self.wire.auditor = auditor;
        self.sure.clone_from(&self.wire.auditor.rules);
        results
    }

    /// Proves the device alive, if the suite says how. Gives the attempt that shows it not to be.
    fn ready(&mut self) -> Option<Attempt> {
        let steps = self.plan.setup.merged.key(|file| &file.ready)?;
        let (mut heard, mut last) = (false, None);
        for _ in 0..TRIES {
            let attempt = self.attempt(self.scope.clone(), steps, None);
            match &attempt.flow {
                Ok(()) | Err(Stop::Skip(..)) => return None,
                Err(Stop::Script(_) | Stop::Broken(_) | Stop::Interrupted) => return Some(attempt),
                Err(_) => (heard, last) = (heard || attempt.heard, Some(attempt)),
            }
        }
        last.filter(|_| !heard).map(|attempt| attempt.with_stop(Stop::Broken(self.silent())))
    }

    fn silent(&self) -> String {
        let endpoint = &self.plan.channels[0].endpoint;
        let state = if self.wire.heard == 0 { "never answered" } else { "has stopped answering" };
        let sent = self.wire.last_sent.as_ref().map(|sent| format!("we sent {}", sent.shown()));
        let check = match endpoint.line.character.filter(|_| !endpoint.line.medium.has_connections()) {
            Some(character) => format!("its power, the wiring, the line settings ({character}) and its address"),
            None => "its power, the network, and the addresses in the rig and the device file".to_owned(),
        };
        format!("the device {state}: {} on {}; check {check}", sent.as_deref().unwrap_or("nothing came"), endpoint.url)
    }

    /// Whether a case is to run, or else its result.
    fn gate(&self, item: &Item<'a, Case>, scope: &Scope) -> Result<bool, Box<CaseResult>> {
        let mut result = Box::new(item.blank.clone());
        let writes = || item.body.writes.as_ref().map_or(Ok(false), |writes| writes.holds(scope));
        let found = item
            .obstacle(scope, &self.plan.channels[0])
            .and_then(|obstacle| Ok((obstacle.is_none() && writes()?, obstacle)));
        match (&self.ended, found) {
            (Some(why), _) => result.skip(SkipCause::RigCannot, &format!("not run, since {why}")),
            (_, Err(error)) => Finding::from(error).settle(Verdict::Error, &mut result),
            (_, Ok((_, Some((cause, why))))) => result.skip(cause, &why),
            (_, Ok((true, None))) if !self.plan.may_write => {
                result.skip(SkipCause::NotAllowed, "it changes the device, which takes --allow-writes")
            }
            (_, Ok((writes, None))) => return Ok(writes),
        }
        Err(result)
    }

    fn case(&mut self, item: &'a Item<'a, Case>, is_reported: bool) {
        let scope = item.scope(&self.scope);
        let writes = match self.gate(item, &scope) {
            Ok(writes) => writes,
            Err(result) => return self.tell(is_reported.then_some(*result), false, false),
        };
        let mut attempt = self.attempt(scope, &item.body.steps, Some(&item.body.finally));
        let has_ready = self.plan.setup.merged.key(|file| &file.ready).is_some();
        let is_judged = matches!(attempt.flow, Ok(()) | Err(Stop::Fail(_)));
        let mut ending =
            attempt.flow.as_ref().err().filter(|stop| stop.ends_the_suite()).map(|stop| stop.reason().to_owned());
        if let Some(Err(stop)) = ending.is_none().then(|| self.ready()).flatten().map(|ready| ready.flow) {
            // A failure that was seen stands. One that is only a silence, and a pass, rest on the device being there.
            let stands = matches!(attempt.flow, Err(Stop::Fail(_))) && !attempt.timed_out;
            ending = Some(stop.reason().to_owned());
            attempt.flow = if stands { attempt.flow } else { Err(stop) };
        }
        if interrupt::count() > 0 && ending.is_none() {
            ending = Some(Stop::Interrupted.reason().to_owned());
        }
        if attempt.heard {
            self.release();
        }
        if attempt.flow.is_ok() && attempt.heard && !writes {
            self.witness = Some(item);
        }
        let (is_held, in_vain) =
            (is_judged && attempt.is_unproven && !has_ready, attempt.timed_out && attempt.flow.is_err());
        self.mask.absorb(self.plan.mask(&attempt.scope));
        let is_error = attempt.flow.as_ref().is_err_and(Stop::ends_the_suite);
        let result = attempt.conclude(item.blank.clone(), &mut self.mask);
        self.tell((is_reported || is_error).then_some(result), is_held, in_vain);
        match ending {
            Some(why) => self.end(&why, is_error),
            None if self.held.iter().filter(|(_, in_vain)| *in_vain).count() >= TRIES => self.resolve_held(),
            None if self.held.is_empty() => self.sure.clone_from(&self.wire.auditor.rules),
            None => {}
        }
    }

    /// Reports a result, or keeps it in its turn behind those that are held.
    fn tell(&mut self, result: Option<CaseResult>, is_held: bool, in_vain: bool) {
        if is_held || !self.held.is_empty() {
            self.held.push((result, is_held && in_vain));
        } else {
            result.into_iter().for_each(&mut self.report);
        }
    }

    fn release(&mut self) {
        self.held.drain(..).filter_map(|(result, _)| result).for_each(&mut self.report);
    }

    /// Runs nothing more. What is held cannot be proved now; one error says why, unless one has been reported.
    fn end(&mut self, why: &str, mut is_told: bool) {
        for result in self.held.iter_mut().filter_map(|(result, _)| result.as_mut()) {
            if matches!(result.verdict, Verdict::Pass | Verdict::Fail | Verdict::Warn) && is_told {
                *result = CaseResult { difference: None, location: None, ..result.clone() };
                result.skip(SkipCause::RigCannot, &format!("not judged, since {}", brief(why)));
            } else if matches!(result.verdict, Verdict::Pass | Verdict::Fail | Verdict::Warn) {
                Finding::new(why, None).settle(Verdict::Error, result);
                is_told = true;
            }
        }
        if let Some(case) = self.plan.cases.first().filter(|_| !is_told) {
            let (id, title) = ("bench".to_owned(), "The bench lasts to the end of the suite".to_owned());
            let blank = CaseResult {
                id,
                title,
                suite: case.blank.suite.clone(),
                bench: case.blank.bench.clone(),
                ..CaseResult::default()
            };
            self.held.push((Some(CaseResult { reason: why.to_owned(), ..blank }), false));
        }
        self.release();
        self.ended = Some(brief(why));
    }

    /// Decides what is held, by asking the device something that it has answered before.
    fn resolve_held(&mut self) {
        let (why, in_vain) = (self.silent(), self.held.iter().filter(|(_, in_vain)| *in_vain).count());
        let answers = |session: &mut Self, item: &'a Item<'a, Case>| {
            (0..2)
                .any(|_| session.attempt(item.scope(&session.scope), &item.body.steps, Some(&item.body.finally)).heard)
        };
        match self.witness.filter(|_| !self.held.is_empty()).map(|item| answers(self, item)) {
            Some(true) => {}
            Some(false) => self.end(&why, false),
            None if in_vain >= TRIES || (in_vain > 0 && self.wire.heard == 0) => self.end(&why, false),
            None => {
                let passes = self
                    .held
                    .iter_mut()
                    .filter_map(|(result, _)| result.as_mut())
                    .filter(|result| result.verdict == Verdict::Pass);
                passes.for_each(|result| Finding::new(UNPROVEN, None).settle(Verdict::Inconclusive, result));
            }
        }
        self.release();
    }
}

const ECHO: &str = "the adapter echoes what we send: add `echo: true` to the rig's link (or `echo: false`, if it is the device that does)";
const UNPROVEN: &str =
    "nothing shows that the device was alive: give the suite `ready` steps, or end the case with an exchange";

/// The first clause of a reason.
fn brief(reason: &str) -> String {
    reason.split(": ").next().unwrap_or(reason).to_owned()
}
