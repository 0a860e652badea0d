//! One pass over a capture, judged as it is read. Each role takes about as long as the reading, so it has a thread.

use std::net::SocketAddr;
use std::sync::{Arc, mpsc};
use std::thread;

use super::ear::{Heard, Place, Standing};
use super::enable::EnableJudge;
use super::rule_checker::CaptureRuleChecker;
use super::source::{PassReport, Source};
use crate::capture::CaptureError;
use crate::judge::{Channel, Seen};
use crate::template::STACK;

/// In bytes, of which an event takes [`EVENT`] besides its own.
const BATCH: usize = 32 << 10;
const EVENT: usize = 256;
const BATCHES_AHEAD: usize = 8;

type Batch = Vec<(Arc<Seen>, Standing, Option<SocketAddr>)>;

/// The way to one checker's thread.
struct Relay {
    sender: mpsc::SyncSender<Batch>,
    /// Batches come back when they are judged, since memory is freed fastest by the thread that took it.
    judged: mpsc::Receiver<Batch>,
    batch: Batch,
    size: usize,
}

impl Relay {
    fn push(&mut self, Heard { seen, standing, place }: Heard<'_>) {
        let server = if let Place::Connection { server } = place { Some(server) } else { None };
        self.size += EVENT + seen.bytes.len();
        self.batch.push((seen, standing, server));
        if self.size >= BATCH {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.size = 0;
        let mut next = self.judged.try_iter().last().unwrap_or_default();
        next.clear();
        // Only a panic ends the thread early, and the scope passes that on.
        let _ = self.sender.send(std::mem::replace(&mut self.batch, next));
    }
}

/// There is a channel for each checker.
pub fn read(
    source: &Source,
    channels: &[Arc<Channel>],
    checkers: &mut [CaptureRuleChecker<'_>],
    enable: &mut EnableJudge<'_>,
) -> Result<PassReport, CaptureError> {
    thread::scope(|scope| {
        let mut relays = Vec::new();
        for checker in checkers {
            let (sender, batches) = mpsc::sync_channel::<Batch>(BATCHES_AHEAD);
            let (give_back, judged) = mpsc::channel();
            let judge = move || {
                for batch in batches {
                    batch.iter().for_each(|(seen, standing, server)| checker.hear(seen, *standing, *server));
                    let _ = give_back.send(batch);
                }
            };
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, judge)?;
            relays.push(Relay { sender, judged, batch: Vec::new(), size: 0 });
        }
        let report = source.read(channels, &mut |index, mut heard| {
            enable.hear(index, &mut heard);
            relays[index].push(heard);
        });
        relays.iter_mut().for_each(Relay::flush);
        report
    })
}
