//! The bench as frames: what has come and is not yet taken, and the state of each port.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use super::changes::ChangeLog;
use super::echo::EchoWatch;
use super::log::Log;
use super::monitor::Tap;
use super::pacing::PaceWatch;
use super::stop::{Flow, Stop};
use crate::judge::{Auditor, Channel, Conversation, DriverWatch, Framer, Seen};
use crate::link::Bench;
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::{Direction, TrafficKind};
use crate::template::Scope;
use crate::time::{Interval, Nanos};
use crate::transcript::{Event, Port};

/// The most that may wait for a step to take it.
const MOST_WAITING: usize = 20_000;
const MOST_WAITING_BYTES: usize = 16 << 20;

pub struct PortState {
    pub link: usize,
    pub framer: Framer,
    pub opened: Arc<Seen>,
    pub last_received: Option<Arc<[u8]>>,
    /// When the line last fell silent, whichever side was sending.
    pub quiet_since: Nanos,
}

/// Something that has come, with its number in the order of coming.
pub type Waiting = (u64, Arc<Seen>);

pub struct Wire<'a> {
    pub bench: &'a mut dyn Bench,
    pub channels: Vec<Arc<Channel>>,
    pub ports: BTreeMap<Port, PortState>,
    pub inbox: VecDeque<Waiting>,
    pub log: Log,
    pub auditor: Auditor<'a>,
    /// Where the pin of the device's line driver is seen.
    pub driver: Option<DriverWatch>,
    pub echoes: Vec<EchoWatch>,
    pub pacing: PaceWatch,
    /// For each link, until when new connections are closed at once.
    pub refused_until: Vec<Nanos>,
    /// How many times the device has sent anything, and when it last did.
    pub heard: u64,
    pub last_heard: Nanos,
    pub has_heard_a_break: bool,
    /// When all that we have sent is out.
    pub sent_until: Nanos,
    pub last_sent: Option<Arc<Seen>>,
    /// The device's last frame in this attempt.
    pub last_received: Option<Arc<Seen>>,
    /// Why the last connection that was not closed in order was lost.
    pub last_loss: Option<Message>,
    /// How many signals do not stop a wait.
    pub signals_borne: usize,
    pub changes: Arc<ChangeLog>,
    /// The case that is running, for the changes that it makes.
    pub case_id: String,
    /// What a case begins with: the suite's names, and those that `setup` has saved.
    pub suite_scope: Scope,
    pub(super) tap: Option<Tap>,
    clock: Arc<AtomicI64>,
    arrivals: u64,
    waiting_bytes: usize,
}

impl<'a> Wire<'a> {
    pub fn new(bench: &'a mut dyn Bench, plan: &Plan<'_>, changes: &Arc<ChangeLog>) -> Self {
        let channels = &plan.channels;
        Self {
            bench,
            channels: channels.to_vec(),
            ports: BTreeMap::new(),
            inbox: VecDeque::new(),
            log: Log::default(),
            auditor: Auditor::new(Vec::new(), Conversation::new(&plan.codecs)),
            driver: plan.driver_watch(),
            tap: Tap::on(plan),
            clock: plan.clock.clone(),
            echoes: channels.iter().map(|channel| EchoWatch::new(channel)).collect(),
            pacing: PaceWatch::new(channels),
            refused_until: vec![-Nanos::NEVER; channels.len()],
            heard: 0,
            last_heard: Nanos::ZERO,
            has_heard_a_break: false,
            sent_until: Nanos::ZERO,
            last_sent: None,
            last_received: None,
            last_loss: None,
            signals_borne: 0,
            changes: changes.clone(),
            case_id: String::new(),
            suite_scope: plan.scope.clone(),
            arrivals: 0,
            waiting_bytes: 0,
        }
    }

    /// Brings the templates' time of day up to date.
    pub fn keep_time(&self) {
        self.clock.store(self.bench.epoch().as_millisecond() + self.bench.now().0 / 1_000_000, Ordering::Relaxed);
    }

    /// Takes in one event, or ends one frame by its silence. `false` if there was none of either by `until`.
    ///
    /// Bytes without framing are left as they are unless `ends_raw`, since what a step expects may yet cut them.
    pub fn pump(&mut self, until: Nanos, ends_raw: bool) -> Flow<bool> {
        let may_end = |state: &&PortState| ends_raw || self.channels[state.link].dialect.codec.is_framed();
        let ending = self
            .ports
            .iter()
            .filter(|(_, state)| may_end(state))
            .filter_map(|(port, state)| Some((state.framer.deadline()?, *port)));
        let ending = ending.min().filter(|(deadline, _)| *deadline <= until);
        // A bench's wait is cut short only by a signal that comes during it.
        let signals = self.bench.signals();
        if signals > self.signals_borne {
            return Err(Stop::Interrupted);
        }
        let event = self.bench.poll(ending.map_or(until, |(deadline, _)| deadline));
        if self.bench.signals() > self.signals_borne {
            return Err(Stop::Interrupted);
        }
        self.keep_time();
        match (event?, ending) {
            (Some((port, event)), _) => self.take_in(port, event)?,
            // A signal that is borne has cut the wait short, which is no silence.
            (None, _) if self.bench.signals() > signals => {}
            (None, Some((_, port))) => self.end_frame(port, None)?,
            (None, None) => return Ok(false),
        }
        Ok(true)
    }

    /// Makes a frame of a port's pending bytes: of so many, or of all.
    pub fn end_frame(&mut self, port: Port, length: Option<usize>) -> Flow {
        let framer = self.ports.get_mut(&port).map(|state| &mut state.framer);
        let seen =
            framer.and_then(|framer| if let Some(length) = length { Some(framer.cut(length)) } else { framer.flush() });
        seen.map_or(Ok(()), |seen| self.arrive(seen))
    }

    fn take_in(&mut self, port: Port, event: Event) -> Flow {
        if let Event::Opened { link, at } = event {
            if at.latest < self.refused_until[link] {
                self.bench.refuse(port);
                return Ok(());
            }
            let channel = &self.channels[link];
            let by = if channel.endpoint.dials { Direction::Sent } else { Direction::Received };
            let opened = Arc::new(Seen::event(TrafficKind::Opened, by, channel, port, [at; 2]));
            let framer = Framer::new(channel, port, Direction::Received);
            let has_connections = channel.endpoint.line.medium.has_connections();
            self.ports.insert(
                port,
                PortState { link, framer, opened: opened.clone(), last_received: None, quiet_since: at.latest },
            );
            return if has_connections { self.arrive(opened) } else { Ok(()) };
        }
        let Some(state) = self.ports.get_mut(&port) else { return Ok(()) };
        let end = match &event {
            Event::Bytes(octets) => {
                self.echoes[state.link].heard(octets);
                self.pacing.heard(state.link, octets);
                octets.last().map(|octet| octet.end.latest)
            }
            Event::Break { end, .. } => {
                self.has_heard_a_break = true;
                Some(end.earliest)
            }
            Event::Driver(driving) => {
                if let Some(driver) = &mut self.driver {
                    driver.take(*driving);
                    driver.keep_up(driving.instant().latest);
                }
                None
            }
            Event::Opened { .. } | Event::Closed { .. } => None,
        };
        if let Some(end) = end {
            (state.quiet_since, self.last_heard, self.heard) = (state.quiet_since.max(end), end, self.heard + 1);
        }
        let mut done = Vec::new();
        state.framer.push(event, &mut done);
        done.into_iter().try_for_each(|seen| self.arrive(seen))
    }

    /// Shows something that was on the line, from either side, to all that watch it.
    fn observe(&mut self, seen: &Arc<Seen>) {
        self.pacing.observe(seen);
        self.log.push(seen);
        if let Some(driver) = &mut self.driver {
            driver.observe(seen);
        }
        self.auditor.observe(seen);
        if let Some(tap) = &self.tap {
            tap.pass(seen);
        }
    }

    fn arrive(&mut self, seen: Arc<Seen>) -> Flow {
        self.observe(&seen);
        if seen.is_frame() {
            self.last_received = Some(seen.clone());
        }
        match (seen.kind, self.ports.get_mut(&seen.port)) {
            (TrafficKind::Closed, _) => {
                self.ports.remove(&seen.port);
                self.last_loss = seen.cause.clone().or(self.last_loss.take());
            }
            // A stream that cannot be followed is of no further use.
            (TrafficKind::Frame, _) if seen.cause.is_some() => drop(self.close(seen.port)),
            (TrafficKind::Frame, Some(state)) => state.last_received = Some(seen.bytes.clone()),
            _ => {}
        }
        if self.inbox.len() >= MOST_WAITING || self.waiting_bytes > MOST_WAITING_BYTES {
            let limit = message!("{count} frames or {size} MiB", count = MOST_WAITING, size = MOST_WAITING_BYTES >> 20);
            return Err(Stop::Broken(message!(
                "the line is flooded, past the limit of {limit} that no step has taken: \
                 check the baud rate, the wiring and what else is sending",
                limit
            )));
        }
        (self.arrivals, self.waiting_bytes) = (self.arrivals + 1, self.waiting_bytes + seen.bytes.len());
        self.inbox.push_back((self.arrivals, seen));
        Ok(())
    }

    /// The first of the inbox whose number is above `after`.
    pub fn next_after(&self, after: u64) -> Option<Waiting> {
        self.inbox.get(self.inbox.partition_point(|(number, _)| *number <= after)).cloned()
    }

    /// Takes out of the inbox all that `is_taken` picks.
    pub fn take_where(&mut self, mut is_taken: impl FnMut(&Waiting) -> bool) {
        self.inbox.retain(|waiting| {
            let taken = is_taken(waiting);
            self.waiting_bytes -= if taken { waiting.1.bytes.len() } else { 0 };
            !taken
        });
    }

    pub fn take(&mut self, number: u64) {
        let found = self.inbox.binary_search_by_key(&number, |(number, _)| *number);
        self.waiting_bytes -=
            found.ok().and_then(|index| self.inbox.remove(index)).map_or(0, |(_, seen)| seen.bytes.len());
    }

    /// Records something that we have sent.
    pub fn record(&mut self, seen: Seen) -> Arc<Seen> {
        let seen = Arc::new(seen);
        if let Some(state) = self.ports.get_mut(&seen.port) {
            state.quiet_since = state.quiet_since.max(seen.end.latest);
            if seen.is_frame() {
                state.framer.asked = Some(seen.bytes.clone());
                self.echoes[state.link].sent(&seen.bytes);
                self.last_sent = Some(seen.clone());
            }
        }
        self.sent_until = self.sent_until.max(seen.end.latest);
        self.observe(&seen);
        seen
    }

    /// Closes a connection. What was unfinished on it is nobody's fault, and is dropped.
    pub fn close(&mut self, port: Port) -> Option<Arc<Seen>> {
        let channel = self.channels[self.ports.get(&port)?.link].clone();
        if !channel.endpoint.line.medium.has_connections() {
            return None;
        }
        let before = self.bench.now();
        self.bench.close(port);
        self.ports.remove(&port);
        let at = Interval::new(before, self.bench.now() + channel.endpoint.latency);
        Some(self.record(Seen::event(TrafficKind::Closed, Direction::Sent, &channel, port, [at; 2])))
    }

    pub fn ports_of(&self, link: usize) -> impl DoubleEndedIterator<Item = Port> {
        self.ports.iter().filter(move |(_, state)| state.link == link).map(|(port, _)| *port)
    }
}
