//! The changes that a run has made and not yet put back.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::message::Message;
use crate::plan::Plan;
use crate::protocol::Fields;
use crate::results::Unrestored;

/// Later changes have higher ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ChangeId(u64);

/// How to put something back, in this process or another. Nothing in it is masked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Undo {
    /// By the fragments that a `keep` step names.
    Kept { value: Value, read: Option<String>, write: Option<String>, with: Fields, is_secret: bool },
    /// By the case's `finally`, with the names that it had saved.
    Finally { saved: Fields },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub id: ChangeId,
    /// What reports say for as long as it is not back.
    pub unrestored: Unrestored,
    pub(in crate::engine) undo: Undo,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ChangeEntry {
    /// Something is about to change, or more is known of it.
    Kept(Box<Change>),
    Restored(ChangeId),
}

/// Where changes outlast the process.
pub trait ChangeStore: Send + Sync {
    /// Returns only when the entry would survive a kill. `bench` is the one that it concerns.
    fn store(&self, entry: &ChangeEntry, bench: &str) -> io::Result<()>;
}

#[derive(Default)]
struct State {
    open: BTreeMap<ChangeId, Change>,
    last: ChangeId,
    /// Why the device would not take each of these back. A new process may try once more.
    refusals: BTreeMap<ChangeId, Message>,
}

/// All benches of a run share one.
#[derive(Default)]
pub struct ChangeLog {
    state: Mutex<State>,
    store: Option<Arc<dyn ChangeStore>>,
}

impl State {
    fn apply(&mut self, entry: ChangeEntry) {
        match entry {
            ChangeEntry::Kept(change) => {
                self.last = self.last.max(change.id);
                self.open.insert(change.id, *change);
            }
            ChangeEntry::Restored(id) => drop(self.open.remove(&id)),
        }
    }
}

impl Change {
    pub fn is_of(&self, plan: &Plan<'_>) -> bool {
        self.unrestored.bench == plan.bench && self.unrestored.suite == plan.setup.suite.name()
    }
}

impl ChangeLog {
    /// One that goes on from the entries of an earlier process.
    pub fn new(earlier: impl IntoIterator<Item = ChangeEntry>, store: Option<Arc<dyn ChangeStore>>) -> Self {
        let mut state = State::default();
        earlier.into_iter().for_each(|entry| state.apply(entry));
        Self { state: Mutex::new(state), store }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn store(&self, entry: &ChangeEntry, bench: &str) -> io::Result<()> {
        match &self.store {
            Some(store) => store.store(entry, bench),
            None => Ok(()),
        }
    }

    /// After an error, the change must not be made.
    pub(in crate::engine) fn open(&self, unrestored: Unrestored, undo: Undo) -> io::Result<ChangeId> {
        let id = {
            let mut state = self.state();
            state.last.0 += 1;
            state.last
        };
        self.update(Change { id, unrestored, undo }).map(|()| id).inspect_err(|_| drop(self.state().open.remove(&id)))
    }

    pub(in crate::engine) fn update(&self, change: Change) -> io::Result<()> {
        let bench = change.unrestored.bench.clone();
        let entry = ChangeEntry::Kept(Box::new(change));
        let stored = self.store(&entry, &bench);
        self.state().apply(entry);
        stored
    }

    pub(in crate::engine) fn close(&self, id: ChangeId) {
        let closed = self.state().open.remove(&id);
        if let Some(change) = closed {
            // If this is lost, the value is only read once more.
            let _ = self.store(&ChangeEntry::Restored(id), &change.unrestored.bench);
        }
    }

    pub(super) fn note_refusal(&self, id: ChangeId, why: Message) {
        self.state().refusals.insert(id, why);
    }

    pub(super) fn refusal(&self, id: ChangeId) -> Option<Message> {
        self.state().refusals.get(&id).cloned()
    }

    /// For a case whose `finally` has gone through at last.
    pub(in crate::engine) fn close_finally(&self, plan: &Plan<'_>, case_id: &str) {
        let is_its = |change: &Change| change.unrestored.case == case_id && matches!(change.undo, Undo::Finally { .. });
        let changes = self.open_of(plan).into_iter().filter_map(|id| self.get(id));
        changes.filter(is_its).for_each(|change| self.close(change.id));
    }

    /// Says why nothing on a bench could be put back.
    pub fn explain(&self, plan: &Plan<'_>, mut why: Message) {
        plan.mask(&plan.scope).message(&mut why);
        for change in self.state().open.values_mut().filter(|change| change.is_of(plan)) {
            change.unrestored.reason.clone_from(&why);
        }
    }

    /// For a simulator that is started anew.
    pub(in crate::engine) fn forget(&self, plan: &Plan<'_>) {
        self.state().open.retain(|_, change| !change.is_of(plan));
    }

    pub(in crate::engine) fn get(&self, id: ChangeId) -> Option<Change> {
        self.state().open.get(&id).cloned()
    }

    /// Those of one suite on one bench, oldest first.
    pub fn open_of(&self, plan: &Plan<'_>) -> Vec<ChangeId> {
        self.state().open.values().filter(|change| change.is_of(plan)).map(|change| change.id).collect()
    }

    /// Whether anything is changed on the device of this plan, by whichever suite.
    pub fn has_left_any(&self, plan: &Plan<'_>) -> bool {
        let is_on_the_device = |change: &Change| {
            if plan.is_virtual() { change.is_of(plan) } else { change.unrestored.bench == plan.bench }
        };
        self.state().open.values().any(is_on_the_device)
    }

    pub fn unrestored(&self) -> Vec<Unrestored> {
        self.state().open.values().map(|change| change.unrestored.clone()).collect()
    }
}
