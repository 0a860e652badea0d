//! A device that has stopped: bringing it back, and finding the case that stops it.

use super::attempt::{Attempt, Task};
use super::ledger::{Entry, Standing};
use super::remedy::Remedy;
use super::session::Session;
use super::stop::{Flow, Stop};
use crate::judge::{Finding, Symptom};
use crate::message::{Message, message};
use crate::plan::Item;
use crate::results::{CaseResult, Direction, Traffic, TrafficKind, Verdict};
use crate::suite::Case;
use crate::template::Scope;
use crate::time::Nanos;

/// The pause between two tries at a device that is starting.
const BREATH: Nanos = Nanos::millis(200);
/// How much of a frame a reason shows. All of it is in the traffic.
const SHOWN: usize = 100;

/// The `finally` of a case that the device did not live to go through, with what it needs.
type Undo<'a> = (&'a Item<'a, Case>, Scope);

/// The frames of a case between which the device fell silent, in words.
fn last_frames(result: &CaseResult) -> Message {
    let is_from = |entry: &Traffic, direction| entry.kind == TrafficKind::Frame && entry.direction == direction;
    let last_heard = result.traffic.iter().rposition(|entry| is_from(entry, Direction::Received));
    let (before, after) = result.traffic.split_at(last_heard.unwrap_or(0));
    let shown = |entry: &Traffic| {
        let text = entry.shown().to_string();
        let kept = text.floor_char_boundary(SHOWN);
        format!("{}{}", &text[..kept], if kept < text.len() { "..." } else { "" })
    };
    let answered = before.iter().rfind(|entry| is_from(entry, Direction::Sent)).map(shown);
    let unanswered = after.iter().find(|entry| is_from(entry, Direction::Sent)).map(shown);
    match (answered, unanswered) {
        (Some(answered), Some(first)) => {
            message!("it was last heard after we sent {answered}, and not from {first} on", answered, first)
        }
        (None, Some(first)) => message!("it has been silent since we sent {first}", first),
        (Some(answered), None) => message!("it was last heard after we sent {answered}", answered),
        (None, None) => "we sent it nothing in this case".into(),
    }
}

/// Whether the device was heard to go through an attempt.
fn was_taken(attempt: Attempt) -> Flow<bool> {
    match attempt.flow {
        Err(stop @ (Stop::Broken(_) | Stop::Interrupted)) => Err(stop),
        flow => Ok(flow.is_ok() && attempt.heard),
    }
}

impl Entry<'_> {
    /// Gives it the verdict that a stop calls for. What the case had found by itself stays as a remark.
    fn charge(&mut self, verdict: Verdict, reason: Message, scope: &Scope) {
        let cause = self.item.and_then(|item| item.body.cause.get(&item.scope(scope)).ok()).flatten();
        let result = &mut self.result;
        let was_seen = result.verdict.is_breach() && self.standing.is_proven();
        if was_seen && result.verdict.gravity() > verdict.gravity() {
            result.notes.push(reason.clone());
            Finding::new(reason, None).of(Symptom::Stop).named(cause).add_to(result);
        } else {
            result.notes.extend(was_seen.then(|| message!("before that: {reason}", reason = result.reason)));
            Finding::new(reason, None).of(Symptom::Stop).named(cause).settle(verdict, result);
        }
        result.skip_cause = None;
        result.stopped_device = true;
        self.standing = Standing::Proven;
        self.dependence = None;
        self.is_reported = true;
    }
}

impl<'a> Session<'_, 'a> {
    fn undo(&mut self, (item, scope): &Undo<'a>) -> Flow<bool> {
        let attempt = self.attempt(scope.clone(), Task::Steps(&item.body.finally));
        let was_taken = was_taken(attempt)?;
        if was_taken {
            self.wire.changes.close_finally(self.plan, &item.blank.id);
        }
        Ok(was_taken)
    }

    /// Whether the device is back, set up, and still there after that.
    fn is_back(&mut self, undo: &[Undo<'a>]) -> Flow<bool> {
        if !self.is_alive()? {
            // It may answer only after a login, or at the address that the case gave it.
            let mut was_heard = self.set_up().is_some_and(|attempt| attempt.heard);
            for one in undo {
                was_heard |= self.undo(one)?;
            }
            if let Some(attempt) = self.put_back() {
                was_heard |= was_taken(attempt)?;
            }
            if !was_heard || !self.is_alive()? {
                return Ok(false);
            }
        }
        match self.set_up().map(|attempt| attempt.flow) {
            Some(Err(stop @ (Stop::Broken(_) | Stop::Interrupted))) => Err(stop),
            Some(Err(_)) => Ok(false),
            None | Some(Ok(())) => self.is_alive(),
        }
    }

    fn await_return(&mut self, undo: &[Undo<'a>]) -> Flow<Option<Remedy>> {
        for remedy in Remedy::all(self.plan) {
            remedy.apply(&mut self.wire)?;
            let deadline = self.wire.bench.now() + self.plan.recovery();
            loop {
                self.discard_for(BREATH)?;
                if self.is_back(undo)? {
                    return Ok(Some(remedy));
                }
                if self.wire.bench.now() > deadline {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Lets time pass, and drops whatever a device that is starting has sent.
    fn discard_for(&mut self, length: Nanos) -> Flow {
        let until = self.wire.bench.now() + length;
        while self.wire.pump(until, true)? && self.wire.bench.now() < until {}
        let unfinished = self.wire.ports.iter().filter(|_| self.plan.device_only_answers()).map(|(port, _)| *port);
        for port in unfinished.collect::<Vec<_>>() {
            self.wire.end_frame(port, None)?;
        }
        self.wire.take_where(|_| true);
        Ok(())
    }

    /// Brings the device back and puts back what these cases had changed. No rule judges it meanwhile.
    fn bring_back(&mut self, entries: &mut [Entry<'a>]) -> Flow<Option<Remedy>> {
        let undo_of =
            |entry: &Entry<'a>| entry.item.zip(entry.undone.clone()).filter(|(item, _)| !item.body.finally.is_empty());
        let undo: Vec<Undo<'a>> = entries.iter().rev().filter_map(undo_of).collect();
        let judged = self.wire.auditor.rules.clone();
        let outcome = self.await_return(&undo).and_then(|remedy| {
            if remedy.is_none() {
                return Ok(None);
            }
            for entry in entries.iter_mut().rev() {
                if let Some(one) = undo_of(entry)
                    && self.undo(&one)?
                    && let Some(index) = entry.note_on_finally.take()
                {
                    entry.result.notes.remove(index);
                }
                entry.undone = None;
            }
            self.put_back().map(was_taken).transpose()?;
            Ok(remedy)
        });
        self.wire.auditor.retract_since(judged);
        for port in self.wire.ports.keys() {
            self.wire.auditor.conversation.forget(*port);
        }
        outcome
    }

    /// What to say when the device stays away, or the rig breaks over it.
    fn stays_away(&self, suspect: &CaseResult, exit: Option<&Message>, trouble: Option<Stop>) -> Message {
        let why_not = match trouble {
            Some(Stop::Gone(why) | Stop::Broken(why)) => message!("It could not be brought back: {why}", why),
            Some(stop) => return stop.reason(),
            None if matches!(Remedy::all(self.plan)[0], Remedy::Watchdog) => message!(
                "It did not come back within {recovery}; \
                 with a `power-cycle` action in the rig, a run goes on by itself",
                recovery = self.plan.recovery()
            ),
            None => {
                message!("It did not come back within {recovery} of a power cycle", recovery = self.plan.recovery())
            }
        };
        let details = message!(
            "the suspect is the case {id}, where {frames}. {why_not}. \
             To go on without that case, restart the device and run the same command with --skip {name}",
            id = suspect.id,
            frames = with_exit(last_frames(suspect), exit),
            why_not,
            name = suspect.name()
        );
        let mut why = Message::phrase("the device has stopped answering").with_details(details);
        self.mask.message(&mut why);
        why
    }

    /// The device has stopped in one of the cases that are held. Gives them their verdicts, or ends the suite.
    pub fn recover(&mut self) {
        let mut entries = self.ledger.take_suspects();
        self.witnesses.forget_last();
        let outcome = self.investigate(&mut entries);
        let is_told = entries.iter().any(|entry| entry.result.verdict == Verdict::Error && entry.standing.is_proven());
        entries.into_iter().for_each(|entry| self.ledger.hold(entry));
        match outcome {
            Ok(()) => self.ledger.release(),
            Err(why) => self.ledger.end(&why, is_told),
        }
    }

    /// Runs each suspect again on the living device. An error says why the suite cannot go on.
    fn investigate(&mut self, entries: &mut [Entry<'a>]) -> Result<(), Message> {
        let Some(first) = entries.iter().position(|entry| entry.item.is_some()) else { return Err(self.silent()) };
        // Unless running them again shows otherwise, it is the first that the device did not answer to its end.
        let likeliest = entries.iter().position(|entry| !entry.standing.is_proven()).unwrap_or(first);
        let exit = self.wire.bench.exit();
        let outcome = self.bring_back(entries);
        entries[likeliest].result.log.extend(self.take_log());
        let remedy = match outcome {
            Ok(Some(remedy)) => remedy,
            outcome => {
                let suspect = &mut entries[likeliest];
                let trouble = outcome.err();
                suspect.result.stopped_device = !matches!(trouble, Some(Stop::Interrupted));
                if suspect.standing == Standing::Heard && !suspect.result.verdict.is_breach() {
                    suspect.standing = Standing::Unproven;
                }
                return Err(self.stays_away(&suspect.result, exit.as_ref(), trouble));
            }
        };
        let unconfirmed = entries[likeliest].clone();
        let mut is_confirmed = false;
        for entry in &mut entries[first..] {
            is_confirmed |= self.stops_again(entry, &remedy)?;
        }
        if !is_confirmed {
            let reason = message!(
                "the device stopped: {frames}. It came back {how}, and this case did not stop it again",
                frames = with_exit(last_frames(&unconfirmed.result), exit.as_ref()),
                how = remedy.how()
            );
            entries[likeliest] = unconfirmed;
            entries[likeliest].charge(Verdict::Inconclusive, reason, &self.wire.suite_scope);
        }
        Ok(())
    }

    /// Runs a case again, and gives its entry the new result. Says whether the device stopped; if so, it is back.
    fn stops_again(&mut self, entry: &mut Entry<'a>, remedy: &Remedy) -> Result<bool, Message> {
        let Some(item) = entry.item else { return Ok(false) };
        if item.body.writes.is_some() && self.wire.changes.has_left_any(self.plan) {
            return Ok(false);
        }
        let attempt = self.run_case(item);
        let is_alive = match &attempt.flow {
            Err(Stop::Gone(_)) => false,
            Err(stop) if stop.ends_the_suite() => return Err(stop.reason()),
            _ => self.is_alive().map_err(|stop| stop.reason())?,
        };
        let mut again = self.conclude(item, attempt, entry.is_reported);
        again.was_told = entry.was_told;
        if is_alive {
            *entry = Entry { standing: Standing::Proven, ..again };
            return Ok(false);
        }
        let exit = self.wire.bench.exit();
        let outcome = self.bring_back(std::slice::from_mut(&mut again));
        let reason = message!(
            "stops the device: {frames}. It came back {how}, and the same case stopped it again",
            frames = with_exit(last_frames(&again.result), exit.as_ref()),
            how = remedy.how()
        );
        again.result.log.extend(self.take_log());
        *entry = again;
        entry.charge(Verdict::Fail, reason, &self.wire.suite_scope);
        match outcome {
            Ok(Some(_)) => Ok(true),
            outcome => Err(self.stays_away(&entry.result, exit.as_ref(), outcome.err())),
        }
    }
}

fn with_exit(frames: Message, exit: Option<&Message>) -> Message {
    match exit {
        Some(exit) => message!("{frames}, and the program {exit}", frames, exit),
        None => frames,
    }
}
