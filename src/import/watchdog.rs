//! Giving up on a workbook that takes too much to read.
//!
//! calamine can be given no bound on its memory, and a few bytes of a file can ask for any amount: one long text in a
//! million cells, or a billion spaces. So it reads on a thread of its own, which is left to end with the process.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::link::os;

const MOST_MEMORY: u64 = 512 << 20;
const LONGEST: Duration = Duration::from_secs(120);
const TICK: Duration = Duration::from_millis(2);

pub fn within_limits<T: Send + 'static>(
    read: impl FnOnce() -> Result<T, String> + Send + 'static,
) -> Result<T, String> {
    let peak = || os::peak_memory().map_err(|error| error.to_string());
    let most = peak()? + MOST_MEMORY;
    let began = Instant::now();
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(read()))).map_err(|error| error.to_string())?;
    loop {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => return Err("the workbook is damaged".to_owned()),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if peak()? > most {
            return Err(format!("reading it takes more than the limit of {} MiB of memory", MOST_MEMORY >> 20));
        }
        if began.elapsed() > LONGEST {
            return Err(format!("reading it takes more than the limit of {} s", LONGEST.as_secs()));
        }
    }
}
