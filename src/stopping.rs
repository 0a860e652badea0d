//! How often we have been asked to stop, for all that can take long. `link::interrupt` does the asking.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// What a report says of a run that a signal has ended.
pub const REASON: &str = "the run was interrupted";

static COUNT: AtomicUsize = AtomicUsize::new(0);

/// How many signals have come. The first ends the case; a second also ends its `finally`.
pub fn count() -> usize {
    COUNT.load(Ordering::Relaxed)
}

/// Whether a second signal has come, after which nothing is waited for.
pub fn is_urgent() -> bool {
    count() > 1
}

/// Counts a signal. A signal handler may call this.
pub fn raise() {
    COUNT.fetch_add(1, Ordering::Relaxed);
}

pub fn raise_to(signals: usize) {
    COUNT.fetch_max(signals, Ordering::Relaxed);
}

/// How long one piece of work may go on after the first signal. Some must, since the device is still to be put back.
pub struct Grace {
    length: Duration,
    noticed: Option<Instant>,
}

impl Grace {
    /// Far longer than anything but a hang takes.
    pub const USUAL: Duration = Duration::from_secs(2);

    pub fn new(length: Duration) -> Self {
        Self { length, noticed: None }
    }

    /// The time runs from the first call after the signal. A second signal ends it at once.
    pub fn is_over(&mut self) -> bool {
        match count() {
            0 => false,
            1 => self.noticed.get_or_insert_with(Instant::now).elapsed() > self.length,
            _ => true,
        }
    }
}
