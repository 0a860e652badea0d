//! Traffic and waits for someone who watches a run. The bench's thread only hands over a pointer, and never waits.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, OnceLock};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::judge::{Mask, Seen};
use crate::message::Message;
use crate::plan::Plan;
use crate::results::{CaseResult, Traffic};
use crate::time::Nanos;

/// What comes while so much is waiting for the monitor is only counted.
const MOST_WAITING: usize = 4096;
/// How much of a frame is passed on. Results keep more.
const MOST_BYTES: usize = 256;

/// A shorter wait is over before anyone could read of it.
const SHORTEST_WAIT: Nanos = Nanos::seconds(1);

static ACTIVITY: OnceLock<Sender<Activity>> = OnceLock::new();
static OUTLET: OnceLock<SyncSender<Tapped>> = OnceLock::new();
static COUNT: AtomicU64 = AtomicU64::new(0);

/// What the bench has begun to do.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Activity {
    /// With its result before it has run.
    Case(Box<CaseResult>),
    Wait {
        #[serde(with = "crate::message::structure")]
        what: Message,
        /// When it is given up.
        until: Timestamp,
    },
    /// The wait is over.
    Work,
}

fn announce(activity: Activity) {
    if let Some(sender) = ACTIVITY.get() {
        let _ = sender.send(activity);
    }
}

/// A wait that is shown, for as long as this is kept.
pub(super) struct ShownWait;

impl Drop for ShownWait {
    fn drop(&mut self) {
        announce(Activity::Work);
    }
}

struct Tapped {
    seen: Arc<Seen>,
    mask: Option<Arc<Mask>>,
}

/// A bench's end.
pub(super) struct Tap {
    /// None if only activities are watched.
    outlet: Option<&'static SyncSender<Tapped>>,
    /// None if the suite has a secret that is not known until a step has saved it. Then no bytes are shown.
    mask: Option<Arc<Mask>>,
    is_in_real_time: bool,
}

impl Tap {
    /// None unless somebody watches.
    pub fn on(plan: &Plan<'_>) -> Option<Self> {
        ACTIVITY.get()?;
        let outlet = OUTLET.get();
        let mut secrets = plan.setup.merged.files().flat_map(|file| &file.secrets);
        let are_known = outlet.is_some() && secrets.all(|secret| secret.value(&plan.scope).is_ok());
        let mask = are_known.then(|| Arc::new(plan.mask(&plan.scope)));
        Some(Self { outlet, mask, is_in_real_time: !plan.is_virtual() })
    }

    pub fn begin(&self, case: &CaseResult) {
        announce(Activity::Case(Box::new(case.clone())));
    }

    pub fn wait(&self, length: Nanos, what: impl FnOnce() -> Message) -> Option<ShownWait> {
        if !self.is_in_real_time || length < SHORTEST_WAIT {
            return None;
        }
        let until = Timestamp::now().checked_add(length.to_duration()).unwrap_or(Timestamp::MAX);
        announce(Activity::Wait { what: what(), until });
        Some(ShownWait)
    }

    pub fn pass(&self, seen: &Arc<Seen>) {
        let Some(outlet) = self.outlet else { return };
        COUNT.fetch_add(1, Ordering::Relaxed);
        let _ = outlet.try_send(Tapped { seen: seen.clone(), mask: self.mask.clone() });
    }
}

impl Tapped {
    /// Without its fields, and with its secrets masked as a result's are.
    fn traffic(&self) -> Option<Traffic> {
        let mut entry = Traffic { fields: None, ..self.seen.traffic() };
        let Some(mask) = &self.mask else {
            entry.hex.0.truncate(MOST_BYTES);
            entry.hex.0.fill(b'*');
            return Some(Traffic { is_text: true, problems: Vec::new(), ..entry });
        };
        let mut mask = Mask::clone(mask);
        mask.learn(&self.seen);
        let mut holder = CaseResult { traffic: vec![entry], ..CaseResult::default() };
        mask.result(&mut holder);
        let mut entry = holder.traffic.pop()?;
        entry.hex.0.truncate(MOST_BYTES);
        Some(entry)
    }
}

/// The end of one who watches what the benches do.
pub struct Activities(Receiver<Activity>);

impl Activities {
    /// Of every bench that this process opens from now on. Only the first watcher gets anything.
    pub fn install() -> Self {
        let (sender, activities) = mpsc::channel();
        let _ = ACTIVITY.set(sender);
        Self(activities)
    }

    /// The last case that has begun since the call before, and the last thing that has followed it.
    pub fn latest(&self) -> Vec<Activity> {
        let mut latest = Vec::new();
        for activity in self.0.try_iter() {
            let goes_on = !matches!(activity, Activity::Case(_));
            latest.retain(|earlier| goes_on && matches!(earlier, Activity::Case(_)));
            latest.push(activity);
        }
        latest
    }
}

/// The end of one who watches their traffic too.
pub struct Monitor {
    traffic: Receiver<Tapped>,
    pub activities: Activities,
}

impl Monitor {
    /// Taps every bench that this process opens from now on. Only the first monitor gets anything.
    pub fn install() -> Self {
        let (outlet, inlet) = mpsc::sync_channel(MOST_WAITING);
        let _ = OUTLET.set(outlet);
        Self { traffic: inlet, activities: Activities::install() }
    }

    /// The last of what has come since the call before.
    pub fn latest(&self, most: usize) -> Vec<Traffic> {
        let waiting: Vec<Tapped> = self.traffic.try_iter().take(MOST_WAITING).collect();
        waiting[waiting.len().saturating_sub(most)..].iter().filter_map(Tapped::traffic).collect()
    }

    /// How much has come in all.
    pub fn count(&self) -> u64 {
        COUNT.load(Ordering::Relaxed)
    }
}
