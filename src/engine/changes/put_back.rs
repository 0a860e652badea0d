//! Putting back what was kept, on a device and a line that may both be at fault.

use serde_json::Value as Json;

use super::keep::masked;
use super::{Change, ChangeId, Undo};
use crate::engine::script::Script;
use crate::engine::stop::{Flow, Stop};
use crate::interpreter::Interpreter;
use crate::judge::Finding;
use crate::message::{Message, message};
use crate::protocol::Fields;
use crate::suite::{Steps, Unasked};
use crate::template::{Scope, from_json, to_json};
use crate::time::Nanos;
use crate::yaml::FileError;

/// How often a value is written back.
const ROUNDS: usize = 3;
/// A suite may be patient for minutes, which someone who has pressed Ctrl-C is not.
const LATEST: Nanos = Nanos::seconds(2);
const LATEST_AFTER_A_CHANGE: Nanos = Nanos::seconds(30);
const DIFFERS: &str = "it does not read as it did before";

/// Why something is not back.
struct Trouble {
    reason: Message,
    found: Option<Json>,
}

impl<'a> Script<'_, 'a> {
    /// Runs steps as a process would that knows only the journal: in `scope`, with the suite's own handlers.
    /// What they wait for in vain has no bearing on the case's verdict. Gives the scope as they leave it.
    fn run_apart(&mut self, steps: &'a Steps, scope: Scope) -> Flow<Scope> {
        let scope = std::mem::replace(&mut self.scope, scope);
        let handlers = std::mem::replace(&mut self.handlers, self.plan.handlers.clone());
        let unheard_at = self.unheard_at;
        let timed_out = self.timed_out;
        let flow = self.run(steps);
        self.unheard_at = unheard_at;
        self.timed_out = timed_out;
        self.handlers = handlers;
        let left = std::mem::replace(&mut self.scope, scope);
        flow.map(|()| left)
    }

    fn scope_for(&self, with: &Fields, kept: &Json, round: usize) -> Scope {
        let mut scope = self.wire.suite_scope.clone();
        for (name, value) in with {
            scope.set(name, from_json(value));
        }
        scope.set("kept", from_json(kept));
        scope.set("round", round);
        scope.restore("found", None);
        scope
    }

    pub(super) fn read_kept(&mut self, read: &str, with: &Fields, kept: &Json, round: usize) -> Flow<Json> {
        let scope = self.run_apart(self.fragment(read)?, self.scope_for(with, kept, round))?;
        let found =
            scope.get("found").ok_or_else(|| FileError::new(message!("the fragment `{read}` saves no `found`", read)));
        Ok(to_json(found?).map_err(FileError::new)?)
    }

    /// Waits until an answer that is still on its way has come, and drops it. A write that it answers is then made too.
    pub fn let_late_answers_pass(&mut self) -> Flow {
        let is_changed = self.wire.changes.has_left_any(self.plan);
        let longest = if is_changed { LATEST_AFTER_A_CHANGE } else { LATEST };
        let until = self.present() + self.plan.defaults.timeout.min(longest);
        self.idle(until)?;
        if self.plan.defaults.unasked == Unasked::Fail {
            self.end_unfinished_frames()?;
        }
        if self.plan.device_only_answers() {
            self.hang_up();
        }
        self.wire.take_where(|_| true);
        Ok(())
    }

    /// An exchange that went wrong is a reason to try again. Only what ends the suite is passed on.
    fn tolerate<T>(&mut self, flow: Flow<T>) -> Flow<Result<T, Message>> {
        match flow {
            Ok(value) => Ok(Ok(value)),
            Err(stop) if stop.ends_the_suite() => Err(stop),
            Err(stop) => self.let_late_answers_pass().map(|()| Err(stop.reason())),
        }
    }

    /// Reads, and writes while the old value is not there.
    fn write_back(
        &mut self,
        id: ChangeId,
        value: &Json,
        read: Option<&str>,
        write: Option<&str>,
        with: &Fields,
    ) -> Flow<Option<Trouble>> {
        let heard = self.wire.heard;
        let mut trouble = Trouble { reason: DIFFERS.into(), found: None };
        for round in 0..=ROUNDS {
            let mut scope = self.scope_for(with, value, round);
            scope.set("found", ());
            if let Some(read) = read {
                let found = self.read_kept(read, with, value, round);
                match self.tolerate(found)? {
                    Ok(found) if found == *value => return Ok(None),
                    Ok(found) => {
                        scope.set("found", from_json(&found));
                        trouble.found = Some(found);
                    }
                    Err(reason) => trouble.reason = reason,
                }
            }
            if let Some(reason) = self.wire.changes.refusal(id) {
                return Ok(Some(Trouble { reason, ..trouble }));
            }
            let is_silent = round > 0 && self.wire.heard == heard;
            if round == ROUNDS || is_silent {
                break;
            }
            let Some(write) = write else { continue };
            let written = self.run_apart(self.fragment(write)?, scope);
            if let Err(stop @ Stop::Skip(..)) = &written {
                self.wire.changes.note_refusal(id, stop.reason());
            }
            match self.tolerate(written)? {
                Ok(_) if read.is_none() => return Ok(None),
                Ok(_) => trouble.reason = DIFFERS.into(),
                Err(reason) => trouble.reason = reason,
            }
        }
        Ok(Some(trouble))
    }

    fn run_finally(&mut self, case_id: &str, saved: &Fields) -> Flow<Option<Trouble>> {
        let Some(item) = self.plan.cases.iter().find(|item| item.blank.id == case_id) else {
            return Ok(Some(Trouble {
                reason: message!("the suite no longer has the case {case_id}", case_id),
                found: None,
            }));
        };
        let mut scope = item.scope(&self.wire.suite_scope);
        for (name, value) in saved {
            scope.set(name, from_json(value));
        }
        match self.run_apart(&item.body.finally, scope) {
            Err(stop) if stop.leaves_nothing_to_undo(saved) => Ok(None),
            flow => Ok(self.tolerate(flow)?.err().map(|reason| Trouble { reason, found: None })),
        }
    }

    fn undo(&mut self, change: &Change) -> Flow<Option<Trouble>> {
        match &change.undo {
            Undo::Kept { read: None, write: None, .. } => {
                Ok(Some(Trouble { reason: "the suite has no fragment that puts it back".into(), found: None }))
            }
            Undo::Kept { value, read, write, with, .. } => {
                self.write_back(change.id, value, read.as_deref(), write.as_deref(), with)
            }
            Undo::Finally { saved } => self.run_finally(&change.unrestored.case, saved),
        }
    }

    /// Notes why a change stays.
    pub(super) fn leave(&mut self, mut change: Change, reason: &Message, found: Option<&Json>) {
        let mask = self.plan.mask(&self.scope);
        let is_secret = matches!(change.undo, Undo::Kept { is_secret: true, .. });
        change.unrestored.found = found.map(|found| masked(found, is_secret, &mask));
        // A reason may quote the frame that was to carry the secret.
        change.unrestored.reason = if is_secret { DIFFERS.into() } else { reason.clone() };
        mask.unrestored(&mut change.unrestored);
        // The journal has the old value already.
        let _ = self.wire.changes.update(change);
    }

    /// Puts back what this script has kept, the newest first. The case is undecided if something stays.
    pub fn put_back(&mut self) -> Flow {
        let mut flow = Ok(());
        while let Some(id) = self.changed.pop() {
            let Some(change) = self.wire.changes.get(id) else { continue };
            let heard = self.wire.heard;
            let trouble = match self.undo(&change) {
                Ok(None) => {
                    self.wire.changes.close(id);
                    continue;
                }
                Ok(Some(trouble)) => trouble,
                Err(stop) => {
                    self.changed.push(id);
                    return Err(stop);
                }
            };
            let reason = message!("{place} could not be put back", place = change.unrestored.place);
            flow = flow.and(Err(Stop::Undecided(Finding::new(reason, None))));
            self.leave(change, &trouble.reason, trouble.found.as_ref());
            if self.wire.heard == heard {
                self.leave_the_rest(&trouble.reason);
            }
        }
        flow
    }

    /// Gives up what this script has kept and not put back.
    pub fn leave_the_rest(&mut self, reason: &Message) {
        for id in std::mem::take(&mut self.changed) {
            if let Some(change) = self.wire.changes.get(id) {
                self.leave(change, reason, None);
            }
        }
    }
}

impl Stop {
    /// Whether a `finally` that ends so has done its part. One that misses a name before the case has saved any
    /// belongs to a case that did not get as far as its write.
    pub(super) fn leaves_nothing_to_undo(&self, saved: &Fields) -> bool {
        matches!(self, Self::Skip(..)) || (matches!(self, Self::Script(_)) && saved.is_empty())
    }
}
