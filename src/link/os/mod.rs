//! Everything that depends on the operating system, and so all `unsafe`.

#[cfg(any(windows, test))]
mod flags;
#[cfg_attr(not(target_os = "linux"), path = "no_pinning.rs")]
mod pinning;
#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod system;

use std::time::{Duration, Instant};

pub use pinning::Pinning;
pub use system::*;

use crate::stopping;
use crate::transcript::Char;

/// What a serial port gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Received {
    Char(Char),
    Break,
}

impl Group {
    /// Ends the program with all that it started. It is asked first, and has `grace` to comply, or until a second signal.
    pub fn end(&mut self, grace: Duration) {
        self.ask_to_end();
        let asked = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) && asked.elapsed() < grace && !stopping::is_urgent() {
            std::thread::sleep(Duration::from_millis(1));
        }
        self.kill();
        let _ = self.child.wait();
    }
}
