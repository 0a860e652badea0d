//! One script from a quiet line to a quiet line, and the verdict that it comes to.

use super::changes::{ChangeId, SavedNames};
use super::log::Log;
use super::script::Script;
use super::stop::{Flow, Stop};
use super::wire::Wire;
use crate::interpreter::Interpreter;
use crate::judge::{DriverWatch, Finding, Mask, Spoil, Stopwatch, Symptom};
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::{CaseResult, DriverSpan, TrafficKind, Verdict};
use crate::suite::{Case, Steps, Unasked};
use crate::template::Scope;
use crate::time::Nanos;

/// How long a line may take to fall quiet, beyond a few times the silence that is wanted.
const LONGEST_BABBLE: Nanos = Nanos::seconds(3);

const NOT_PUT_BACK: &str = "the device may not be as it was, since `finally` stopped";

/// What an attempt is to do.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    Steps(&'a Steps),
    Case {
        case: &'a Case,
        writes: bool,
    },
    /// Putting back all that is still changed, by this process or an earlier one.
    PutBack,
}

/// What became of a script.
pub struct Attempt {
    pub flow: Flow,
    pub scope: Scope,
    /// Whether the device sent anything.
    pub heard: bool,
    /// Whether it ended on something not coming, and the device was not heard after that.
    pub is_unproven: bool,
    pub timed_out: bool,
    /// What `finally` began with, unless the device was heard to go through it.
    pub undone: Option<Scope>,
    /// Which of its notes says that `finally` stopped.
    pub note_on_finally: Option<usize>,
    /// Whether we sent a character with a wrong parity or stop bit.
    pub sent_a_flaw: bool,
    further_failures: Vec<Finding>,
    unexercised_clauses: Vec<String>,
    stopwatch: Stopwatch,
    notes: Vec<Message>,
    log: Log,
    driver: Vec<DriverSpan>,
    duration: Nanos,
}

impl<'a> Script<'_, 'a> {
    /// Waits for the line to be silent for `length`, serving.
    fn fall_quiet(&mut self, length: Nanos) -> Flow {
        let began = self.wire.bench.now().max(self.wire.sent_until);
        let notice = self.plan.channels.iter().map(|channel| channel.notice()).max().unwrap_or_default();
        let longest =
            self.plan.channels.iter().map(|channel| channel.endpoint.line.byte_time() * 1024).max().unwrap_or_default();
        let is_strict = self.plan.defaults.unasked == Unasked::Fail;
        let give_up = began + length * 3 + if is_strict { LONGEST_BABBLE + longest } else { longest };
        let mut until = began + length + notice;
        loop {
            self.idle(until)?;
            let later = self.wire.last_heard.max(self.wire.sent_until) + length + notice;
            match (later > until, until > give_up) {
                (true, false) => until = later,
                (true, true) if is_strict => {
                    return Err(Stop::Broken(
                        "the line never falls quiet: check the baud rate, the wiring and what else is sending".into(),
                    ));
                }
                (false, _) => break,
                (true, true) => return Ok(()),
            }
        }
        self.end_unfinished_frames()
    }

    /// Makes frames of the bytes that are pending. A device that may speak at any time can be in the middle of a sound
    /// frame, and that is left to arrive.
    pub fn end_unfinished_frames(&mut self) -> Flow {
        let is_strict = self.plan.defaults.unasked == Unasked::Fail;
        let is_ended = |link: usize| is_strict || !self.plan.channels[link].dialect.codec.is_framed();
        let ports: Vec<_> =
            self.wire.ports.iter().filter(|(_, state)| is_ended(state.link)).map(|(port, _)| *port).collect();
        ports.into_iter().try_for_each(|port| self.wire.end_frame(port, None))
    }

    /// The failure of a script that has left something untaken.
    fn leftover(&self) -> Option<Finding> {
        let mut left = self
            .wire
            .inbox
            .iter()
            .map(|(_, seen)| seen)
            .filter(|seen| matches!(seen.kind, TrafficKind::Frame | TrafficKind::Stray));
        let seen =
            self.stray.as_ref().or_else(|| left.next()).filter(|_| self.plan.defaults.unasked == Unasked::Fail)?;
        let reason = message!("the device sent {count} byte(s) more than was asked for", count = seen.bytes.len());
        Some(Finding::new(reason, None).showing("nothing more", seen.shown()).of(Symptom::Surplus))
    }

    /// Closes the connections that we have dialled. The next frame dials again.
    pub fn hang_up(&mut self) {
        let dialled = self.wire.ports.iter().filter(|(_, state)| self.plan.channels[state.link].endpoint.dials);
        dialled.map(|(port, _)| *port).collect::<Vec<_>>().into_iter().for_each(|port| drop(self.wire.close(port)));
    }

    /// Brings the line to rest, so that nothing of what went before can count in what follows.
    fn settle(&mut self, went_wrong: bool) -> Flow {
        let defaults = self.plan.defaults;
        let may_be_late = went_wrong && self.timed_out && self.plan.device_only_answers();
        if may_be_late {
            self.hang_up();
        }
        let is_late_possible = may_be_late && !self.wire.ports.is_empty();
        self.fall_quiet(if is_late_possible { defaults.quiet.max(defaults.timeout * 2) } else { defaults.quiet })
    }

    fn perform(&mut self, steps: &'a Steps, finally: Option<&'a Steps>) -> Flow {
        let mut flow = self.run(steps).map_err(|stop| stop.map_failure(|finding| self.traced(finding)));
        flow = self.excuse_slow_action(flow);
        let saved_names = self.saved_names.take();
        let finally = finally.filter(|steps| !steps.is_empty());
        if matches!(flow, Err(Stop::Broken(_) | Stop::Gone(_))) {
            self.undone = finally.map(|_| self.scope.clone());
            self.end_saved_names(saved_names, &flow);
            return flow;
        }
        // One Ctrl-C, before or after this, does not keep the device from being put back.
        self.wire.signals_borne = 1;
        let has_written = saved_names.is_some() || !self.changed.is_empty();
        let may_be_unanswered = match flow {
            Err(Stop::Interrupted) => has_written || finally.is_some(),
            Err(_) => has_written,
            Ok(()) => false,
        };
        if may_be_unanswered {
            flow = graver(flow, self.let_late_answers_pass());
        }
        if finally.is_some() || has_written || self.plan.defaults.unasked == Unasked::Fail {
            let settled = self.settle(flow.is_err());
            flow = graver(flow, settled);
        }
        if let Some(leftover) = self.leftover().filter(|_| flow.is_ok()) {
            flow = Err(Stop::Fail(leftover.at(steps.last().and_then(|step| step.place.as_ref()))));
        }
        match finally {
            Some(_) if matches!(flow, Err(Stop::Broken(_))) => self.end_saved_names(saved_names, &flow),
            Some(finally) => flow = graver(flow, self.finally(finally, saved_names)),
            None => {}
        }
        if !self.changed.is_empty() && !matches!(flow, Err(Stop::Broken(_))) {
            flow = graver(flow, self.restore());
        }
        flow
    }

    fn perform_case(&mut self, case: &'a Case) -> Flow {
        self.about = case.about.get(&self.scope)?;
        let cause = case.cause.get(&self.scope)?;
        let flow = self.perform(&case.steps, Some(&case.finally));
        let named =
            |finding: Finding| if finding.diagnosis.is_incidental { finding } else { finding.named(cause.clone()) };
        self.further_failures = std::mem::take(&mut self.further_failures).into_iter().map(named).collect();
        flow.map_err(|stop| stop.map_failure(named))
    }

    fn unexercised_clauses(&self, case: &Case) -> Flow<Vec<String>> {
        let mut clauses = Vec::new();
        for (clause, condition) in &case.clause_if {
            if !condition.holds(&self.scope)? {
                clauses.push(clause.clone());
            }
        }
        Ok(clauses)
    }

    fn drop_unasked(&mut self) {
        if self.plan.defaults.unasked == Unasked::Fail {
            self.wire.take_where(|_| true);
        }
    }

    fn finally(&mut self, finally: &'a Steps, saved_names: Option<SavedNames>) -> Flow {
        self.drop_unasked();
        let unheard_at = self.unheard_at;
        let heard = self.wire.heard;
        let scope = self.scope.clone();
        let restored = self.run(finally);
        let restored =
            restored.map_err(|stop| stop.map_failure(|found| self.in_passing(Case::FINALLY, self.traced(found))));
        self.end_saved_names(saved_names, &restored);
        self.undone = (restored.is_err() || self.wire.heard == heard).then_some(scope);
        match &restored {
            Err(stop) => {
                let note = Message::phrase(NOT_PUT_BACK).followed_by(": ", stop.reason());
                self.note(note.clone());
                self.note_on_finally = self.notes.iter().position(|known| *known == note);
            }
            // The verdict does not rest on a silence that `finally` was content with.
            Ok(()) => self.unheard_at = unheard_at,
        }
        let settled = self.settle(restored.is_err());
        graver(restored.or_else(|stop| if matches!(stop, Stop::Skip(..)) { Ok(()) } else { Err(stop) }), settled)
    }

    fn restore(&mut self) -> Flow {
        self.drop_unasked();
        let restored = self.put_back();
        graver(restored, self.settle(false))
    }

    /// The last frame of an earlier try may not have been answered yet.
    pub fn take_up(&mut self, changes: Vec<ChangeId>) -> Flow {
        self.changed = changes;
        self.wire.signals_borne = 1;
        self.let_late_answers_pass()?;
        self.restore()
    }
}

/// The first stop, unless the second ends the suite. A failure that was seen stands even then.
fn graver(first: Flow, second: Flow) -> Flow {
    match (first, second) {
        (Err(stop), Err(later)) if later.ends_the_suite() && !matches!(stop, Stop::Fail(_)) => Err(later),
        (first, second) => first.and(second),
    }
}

impl Attempt {
    pub fn run<'a>(plan: &'a Plan<'a>, wire: &mut Wire<'a>, scope: Scope, task: Task<'a>) -> Self {
        let began = wire.bench.now();
        let heard_before = wire.heard;
        wire.log = Log::default();
        wire.last_received = None;
        let rules_before = wire.driver.is_some().then(|| wire.auditor.rules.clone());
        let mut script = Script::new(plan, wire, scope);
        let mut unexercised_clauses = Vec::new();
        let mut flow = match task {
            Task::Steps(steps) => script.perform(steps, None),
            Task::Case { case, writes } => {
                if writes {
                    script.saved_names = SavedNames::of(case, plan, &script.scope);
                }
                let flow = script.perform_case(case);
                // A case that stopped early may not have saved what a condition needs. It counts for all its clauses.
                flow.and_then(|()| script.unexercised_clauses(case).map(|clauses| unexercised_clauses = clauses))
            }
            Task::PutBack => script.take_up(script.wire.changes.open_of(plan)),
        };
        if let Err(stop) = &flow {
            script.leave_the_rest(&stop.reason());
        }
        // Bytes that a program leaves unfinished as it is ended are not the device's doing.
        let judged =
            (plan.defaults.unasked == Unasked::Allow && !plan.is_virtual()).then(|| script.wire.auditor.rules.clone());
        flow = script.end_actions(flow);
        if plan.defaults.unasked == Unasked::Allow && !flow.as_ref().is_err_and(Stop::ends_the_suite) {
            script.handlers.clone_from(&plan.handlers);
            let settled = script.settle(flow.is_err());
            flow = graver(flow, settled);
        }
        let Script {
            wire,
            scope,
            stopwatch,
            notes,
            unheard_at,
            timed_out,
            undone,
            note_on_finally,
            sent_a_flaw,
            further_failures,
            ..
        } = script;
        if let Some(judged) = judged {
            wire.auditor.retract_since(judged);
        }
        let spoil = wire.driver.as_mut().and_then(|driver| driver.take_spoil(wire.bench.now()));
        // No rule judges traffic that the driver has spoilt.
        if let Some(rules) = rules_before.filter(|_| spoil.is_some()) {
            wire.auditor.retract_since(rules);
            wire.ports.keys().for_each(|port| wire.auditor.conversation.forget(*port));
        }
        wire.auditor.charge_to(&wire.case_id);
        wire.take_where(|_| true);
        wire.refused_until.fill(-Nanos::NEVER);
        wire.signals_borne = 0;
        let (heard, log) = (wire.heard > heard_before, std::mem::take(&mut wire.log));
        let is_unproven = !heard || unheard_at == Some(wire.heard);
        let attempt = Self {
            flow,
            scope,
            heard,
            is_unproven,
            timed_out,
            undone,
            note_on_finally,
            sent_a_flaw,
            further_failures,
            unexercised_clauses,
            stopwatch,
            notes,
            log,
            driver: wire.driver.as_mut().map(DriverWatch::take_spans).unwrap_or_default(),
            duration: wire.bench.now() - began,
        };
        attempt.explained_by(spoil)
    }

    /// Whatever a script has made of traffic that the device's driver has spoilt, that fault is the finding.
    fn explained_by(self, spoil: Option<Spoil>) -> Self {
        let is_about_the_device = matches!(self.flow, Ok(()) | Err(Stop::Fail(_) | Stop::Undecided(_) | Stop::Gone(_)));
        let Some(Spoil { finding, measurement }) = spoil.filter(|_| is_about_the_device) else { return self };
        Self {
            flow: Err(Stop::Fail(finding)),
            heard: true,
            is_unproven: false,
            timed_out: false,
            further_failures: Vec::new(),
            stopwatch: Stopwatch { measurements: measurement.into_iter().collect(), doubt: None },
            ..self
        }
    }

    pub fn with_stop(self, stop: Stop) -> Self {
        Self { flow: Err(stop), ..self }
    }

    pub fn conclude(mut self, mut result: CaseResult, mask: &mut Mask) -> CaseResult {
        if let Err(Stop::Fail(finding)) = &self.flow {
            result.failed_after = finding.diagnosis.events_before.and_then(|count| self.log.kept_of(count));
            let late = finding.diagnosis.events_before.and_then(|count| self.log.late_answer(count));
            if let Some(delay) = late.filter(|_| self.timed_out) {
                self.notes.push(message!(
                    "an answer came after {delay}; if the device may take so long, raise the timeout in its device file",
                    delay
                ));
            }
        }
        self.log.write_to(&mut result, mask);
        (result.notes, result.duration_us) = (self.notes, self.duration.as_micros());
        result.measurements = self.stopwatch.measurements;
        result.driver = self.driver;
        result.unexercised_clauses = self.unexercised_clauses;
        match (self.flow, self.stopwatch.doubt) {
            (Ok(()), None) => result.verdict = Verdict::Pass,
            (Err(Stop::Fail(finding)), _) => finding.settle(result.level.verdict_of_failure(), &mut result),
            (Ok(()), Some(finding)) | (Err(Stop::Undecided(finding)), _) => {
                finding.settle(Verdict::Inconclusive, &mut result)
            }
            (Err(Stop::Missed(mut finding)), _) => {
                let missed = Message::phrase("the rig could not place its own transmission");
                finding.reason = missed.followed_by(": ", finding.reason);
                finding.settle(Verdict::Inconclusive, &mut result);
            }
            (Err(Stop::Skip(cause, why)), _) => result.skip(cause, why),
            (Err(Stop::Script(finding)), _) => finding.settle(Verdict::Error, &mut result),
            (Err(stop), _) => Finding::new(stop.reason(), None).settle(Verdict::Error, &mut result),
        }
        if result.verdict.is_breach() {
            self.further_failures.into_iter().for_each(|finding| finding.add_to(&mut result));
        }
        mask.result(&mut result);
        result
    }
}
