//! Everything that depends on the operating system. Only Linux is tested; `--cfg portable` builds the fallback there.

#[cfg_attr(all(unix, not(portable)), path = "unix.rs")]
#[cfg_attr(any(not(unix), portable), path = "portable.rs")]
mod system;

use std::process::Child;
use std::time::{Duration, Instant};

pub use system::*;

/// Ends a program from [`spawn_group`] with all that it started. It is asked first, and has `grace` to comply.
pub fn end_group(child: &mut Child, grace: Duration) {
    system::ask_to_end(child);
    let asked = Instant::now();
    while matches!(child.try_wait(), Ok(None)) && asked.elapsed() < grace {
        std::thread::sleep(Duration::from_millis(1));
    }
    system::kill_group(child);
    let _ = child.wait();
}
