//! Proving that a run leaves the simulator as it was at whichever frame it is stopped, and however.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use jiff::Timestamp;

use super::harm::{difference, stored_afterwards};
use crate::device::{Arguments, Stored};
use crate::engine::changes::{ChangeEntry, ChangeLog, ChangeStore};
use crate::engine::job::Job;
use crate::engine::session::Session;
use crate::link::{Bench, LinkError, Sent};
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::rig::{Action, Endpoint};
use crate::time::{Interval, Nanos};
use crate::transcript::{Char, Event, Port};

/// The longest time between a stop and the run that puts things back, in milliseconds.
const LONGEST_BREAK: i64 = 3_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
enum Way {
    /// While the answer is on its way.
    #[strum(to_string = "an interrupt")]
    Interrupt,
    /// The frame goes out, and nothing more is sent or stored.
    #[strum(to_string = "a kill")]
    Kill,
    /// The frame is lost, and so is the link.
    #[strum(to_string = "a dropped link")]
    DroppedLink,
}

/// A journal's lines, which end with the process.
#[derive(Default)]
struct Disk {
    lines: Mutex<Vec<String>>,
    is_killed: AtomicBool,
}

impl ChangeStore for Disk {
    fn store(&self, entry: &ChangeEntry, _: &str) -> io::Result<()> {
        if !self.is_killed.load(Ordering::Relaxed) {
            self.lines.lock().unwrap_or_else(PoisonError::into_inner).push(serde_json::to_string(entry)?);
        }
        Ok(())
    }
}

impl Disk {
    fn read(&self) -> ChangeLog {
        let lines = self.lines.lock().unwrap_or_else(PoisonError::into_inner);
        ChangeLog::new(lines.iter().filter_map(|line| serde_json::from_str(line).ok()), None)
    }
}

/// A bench that stops the run at one of its frames or actions, and can then be opened again on the same device.
struct Stopper<'b> {
    bench: &'b mut dyn Bench,
    disk: &'b Disk,
    way: Way,
    /// How many frames and actions come before the stop. `None` once the bench has been opened again.
    left: Option<usize>,
    has_stopped: bool,
    /// The link of each port that is open.
    ports: BTreeMap<Port, usize>,
    reopened: VecDeque<(Port, Event)>,
}

impl Stopper<'_> {
    fn check(&self) -> Result<(), LinkError> {
        if self.has_stopped && self.way != Way::Interrupt {
            return Err(LinkError("the link was dropped".into()));
        }
        Ok(())
    }

    /// Counts a frame or an action, and says whether it may go out.
    fn count(&mut self) -> Result<(), LinkError> {
        self.check()?;
        match self.left {
            Some(0) => self.has_stopped = true,
            Some(left) => self.left = Some(left - 1),
            None => {}
        }
        self.disk.is_killed.store(self.has_stopped && self.way == Way::Kill, Ordering::Relaxed);
        if self.way == Way::DroppedLink { self.check() } else { Ok(()) }
    }

    fn reopen(&mut self, after: Nanos) {
        self.left = None;
        self.has_stopped = false;
        let until = self.bench.now() + after;
        while matches!(self.poll(until), Ok(Some(_))) && self.bench.now() < until {}
        for (port, link) in self.ports.clone() {
            if self.bench.endpoints()[link].line.medium.has_connections() {
                self.close(port);
            } else {
                self.reopened.push_back((port, Event::Opened { link, at: Interval::exact(self.bench.now()) }));
            }
        }
    }
}

impl Bench for Stopper<'_> {
    fn endpoints(&self) -> &[Endpoint] {
        self.bench.endpoints()
    }

    fn epoch(&self) -> Timestamp {
        self.bench.epoch()
    }

    fn now(&self) -> Nanos {
        self.bench.now()
    }

    fn signals(&self) -> usize {
        self.bench.signals() + usize::from(self.has_stopped && self.way == Way::Interrupt)
    }

    fn poll(&mut self, until: Nanos) -> Result<Option<(Port, Event)>, LinkError> {
        self.check()?;
        if let Some(opened) = self.reopened.pop_front() {
            return Ok(Some(opened));
        }
        let polled = self.bench.poll(until)?;
        match polled {
            Some((port, Event::Opened { link, .. })) => drop(self.ports.insert(port, link)),
            Some((port, Event::Closed { .. })) => drop(self.ports.remove(&port)),
            _ => {}
        }
        Ok(polled)
    }

    fn transmit(&mut self, port: Port, at: Nanos, chars: &[Char]) -> Result<Sent, LinkError> {
        self.count()?;
        self.bench.transmit(port, at, chars)
    }

    fn send_break(&mut self, port: Port, at: Nanos, length: Nanos) -> Result<Sent, LinkError> {
        self.check()?;
        self.bench.send_break(port, at, length)
    }

    fn dial(&mut self, link: usize, other_port: Option<u16>) -> Result<Port, LinkError> {
        self.check()?;
        self.bench.dial(link, other_port)
    }

    fn close(&mut self, port: Port) {
        self.ports.remove(&port);
        self.bench.close(port);
    }

    fn act(&mut self, name: &str, arguments: Arguments) -> Result<(), LinkError> {
        self.count()?;
        self.bench.act(name, arguments)
    }

    fn is_acting(&mut self) -> bool {
        self.bench.is_acting()
    }

    fn end_actions(&mut self) -> Vec<Message> {
        self.bench.end_actions()
    }

    fn restart_device(&mut self, action: Option<&Action>) -> Result<(), LinkError> {
        self.check()?;
        self.bench.restart_device(action)
    }

    fn stored(&self) -> Stored {
        self.bench.stored()
    }
}

/// What is stopped: a suite's cases, or an exploration.
pub type Stoppable<'r> = &'r dyn Fn(&Plan<'_>, &mut dyn Bench, &Arc<ChangeLog>);

/// What came of stopping a run at each of its frames.
#[derive(Debug, Default)]
pub struct Stops {
    pub count: usize,
    /// After how many the simulator was changed until `restore` had run.
    pub restored: usize,
    /// The first that left harm, in words.
    pub harm: Option<Message>,
}

/// What came of one stop.
enum Outcome {
    /// The run has fewer frames.
    NotReached,
    Unchanged,
    Restored,
    Harm(Message),
}

fn stop_once(plan: &Plan<'_>, bench: &mut dyn Bench, run: Stoppable<'_>, way: Way, frame: usize) -> Outcome {
    let before = bench.stored();
    let disk = Arc::new(Disk::default());
    let changes = Arc::new(ChangeLog::new([], Some(disk.clone())));
    let mut stopper = Stopper {
        bench,
        disk: &disk,
        way,
        left: Some(frame),
        has_stopped: false,
        ports: BTreeMap::new(),
        reopened: VecDeque::new(),
    };
    run(plan, &mut stopper, &changes);
    if !stopper.has_stopped {
        return Outcome::NotReached;
    }
    let left = Arc::new(disk.read());
    let mut was_changed = false;
    if way != Way::Interrupt && !left.unrestored().is_empty() {
        stopper.reopen(Nanos::millis(fastrand::Rng::with_seed(frame as u64).i64(0..LONGEST_BREAK)));
        was_changed = stopper.stored() != before;
        Session::restore(plan, &mut stopper, &left);
    }
    if let Some(left) = left.unrestored().first() {
        return Outcome::Harm(message!(
            "{place} could not be put back: {reason}",
            place = left.place,
            reason = left.reason
        ));
    }
    match difference(&before, &stored_afterwards(stopper.bench), true) {
        Some(harm) => Outcome::Harm(harm),
        None if was_changed => Outcome::Restored,
        None => Outcome::Unchanged,
    }
}

impl Job<'_> {
    /// Stops `run` at each of its frames in each way, on a new simulator each time. What the journal then lists is put
    /// back as `restore` would, so the simulator is as it was only if that list is whole and its old values are right.
    pub fn stop_everywhere(&self, run: Stoppable<'_>) -> Stops {
        let mut stops = Stops::default();
        for way in [Way::Interrupt, Way::Kill, Way::DroppedLink] {
            for frame in 0.. {
                let outcome = self.with_bench(None, |plan, bench| stop_once(plan, bench, run, way, frame));
                match outcome.unwrap_or_else(Outcome::Harm) {
                    Outcome::NotReached => break,
                    Outcome::Unchanged => {}
                    Outcome::Restored => stops.restored += 1,
                    Outcome::Harm(harm) => {
                        stops.harm = Some(message!(
                            "after {way} at frame {frame}, {harm}",
                            way = Message::phrase(way.to_string()),
                            frame = frame + 1,
                            harm
                        ));
                        return stops;
                    }
                }
                stops.count += 1;
            }
        }
        stops
    }
}
