//! Ctrl-C, SIGTERM and a terminal that closes: the first stops a run in good order, and a second ends the process.

use std::io::{self, Write};
use std::sync::Once;
use std::thread;
use std::time::Duration;

use super::{LinkError, os};
use crate::message::message;
use crate::stopping;
pub use crate::stopping::{REASON, count, is_urgent};

/// How often the watchdog looks for a second signal.
const TICK: Duration = Duration::from_millis(50);
/// How long the process then has to write its results and exit by itself. With two ticks, it is under 2 s.
const TIME_TO_EXIT: Duration = Duration::from_millis(1_500);
/// That of any run that was cut short.
const EXIT_CODE: u8 = 3;

/// Acts as if so many signals had come, unless they have.
pub fn request(signals: usize) {
    stopping::raise_to(signals);
    start_watchdog();
}

/// Takes over the signals, for the rest of the process.
pub fn watch() -> Result<(), LinkError> {
    start_watchdog();
    os::watch_signals().map_err(|error| LinkError(message!("cannot watch for Ctrl-C: {error}", error)))
}

/// Ends the process after a second signal, whatever its other threads are stuck in. Its programs end with it.
fn start_watchdog() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        thread::spawn(|| {
            while !is_urgent() {
                thread::sleep(TICK);
            }
            thread::sleep(TIME_TO_EXIT);
            // What we are stuck in may be a write to this very stream.
            let _ = thread::Builder::new().spawn(|| writeln!(io::stderr(), "error: {REASON}"));
            thread::sleep(TICK);
            os::exit_at_once(EXIT_CODE);
        });
    });
}
