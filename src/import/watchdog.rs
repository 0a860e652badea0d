//! Giving up on a workbook that takes too much to read.
//!
//! calamine can be given no bound on its memory, and a few bytes of a file can ask for any amount: one long text in a
//! million cells, or a billion spaces. So it reads on a thread of its own, which is left to end with the process.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::link::os;
use crate::message::{Message, message};

const MOST_MEMORY: u64 = 512 << 20;
const LONGEST: Duration = Duration::from_secs(120);
const TICK: Duration = Duration::from_millis(2);

pub fn within_limits<T: Send + 'static>(
    read: impl FnOnce() -> Result<T, Message> + Send + 'static,
) -> Result<T, Message> {
    let peak = || os::peak_memory().map_err(Message::text);
    let most = peak()? + MOST_MEMORY;
    let began = Instant::now();
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || drop(sender.send(read()))).map_err(Message::text)?;
    loop {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => return Err("the workbook is damaged".into()),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if peak()? > most {
            return Err(message!(
                "reading it takes more than the limit of {limit} MiB of memory",
                limit = MOST_MEMORY >> 20
            ));
        }
        if began.elapsed() > LONGEST {
            return Err(message!("reading it takes more than the limit of {seconds} s", seconds = LONGEST.as_secs()));
        }
    }
}
