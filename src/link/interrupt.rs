//! Ctrl-C and SIGTERM, counted so that a run can stop in good order.

use std::io;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use tokio::runtime::{Builder, Runtime};

use super::{LinkError, os};

/// What a report says of a run that a signal has ended.
pub const REASON: &str = "the run was interrupted";

static COUNT: AtomicUsize = AtomicUsize::new(0);
static WATCHER: LazyLock<io::Result<Runtime>> = LazyLock::new(|| Builder::new_current_thread().enable_all().build());

/// How many signals have come. The first ends the case; a second also ends its `finally`.
pub fn count() -> usize {
    COUNT.load(Ordering::Relaxed)
}

/// Takes over the signals, for the rest of the process.
pub fn watch() -> Result<(), LinkError> {
    try_to_watch().map_err(|error| LinkError(format!("cannot watch for Ctrl-C: {error}")))
}

fn try_to_watch() -> io::Result<()> {
    let runtime = WATCHER.as_ref().map_err(|error| io::Error::other(error.to_string()))?;
    let mut signals = runtime.block_on(async { os::StopSignals::new() })?;
    std::thread::Builder::new().name("signals".to_owned()).spawn(move || {
        loop {
            runtime.block_on(signals.next());
            COUNT.fetch_add(1, Ordering::Relaxed);
        }
    })?;
    Ok(())
}
