//! A model of the timing pod and its USB link on the virtual line. As a bench, it is the pod's serial port.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use jiff::Timestamp;

use super::clock::{End, VirtualBench};
use super::trace::{Strand, Trace};
use crate::capture::uart::waveform;
use crate::device::{Arguments, Running, Stored};
use crate::link::pod::message::{Command, Follow, Frame, Report, State, TICK_NS};
use crate::link::pod::schedule::{PARTS, Run, runs_of};
use crate::link::{Bench, LinkError, Sent};
use crate::message::Message;
use crate::rig::{Action, Adapter, Endpoint, Pod, Target};
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Burst, Char, Event, Flaw, Octet, Port, Symbol};

/// As in `pod/main.c`.
const NOTICE_TICKS: i64 = 1000;
const TURN_TICKS: i64 = 400;
const LIVELY: Nanos = Nanos::millis(16);
const LIVELY_PERIOD: Nanos = Nanos::millis(1);
const IDLE_PERIOD: Nanos = Nanos::millis(4);
/// A byte at 500,000 baud.
const BYTE_TIME: Nanos = Nanos::micros(20);
/// The host stalls at one transfer in so many.
const STALL_ODDS: u32 = 40;
/// The pod's 32 bits run over a few seconds into a run.
const FIRST_TICK: i64 = (1 << 32) - 6_000_000;
const PORT: Port = Port(1);

/// Bytes on their way, with when they arrive.
type Transfers = VecDeque<(Nanos, Vec<u8>)>;

pub struct PodModel {
    line: VirtualBench<'static>,
    character: Character,
    delays: Adapter,
    random: fastrand::Rng,
    /// Where in its period the USB chip's timer is at instant zero.
    phase: Nanos,
    tick_ns: f64,
    /// When the device changes the line's level, from the last report on.
    edges: Rc<RefCell<VecDeque<Nanos>>>,
    last_edge: Nanos,
    loaded: Vec<u8>,
    /// With the start that the edges so far would give.
    following: Option<(Follow, Option<u32>)>,
    report: Report,
    next_report: Nanos,
    to_pod: Transfers,
    to_host: Transfers,
    is_open: bool,
}

/// What a UART makes of one character's levels.
fn char_of(levels: &[bool], character: Character) -> Symbol {
    let format = character.format;
    let level = |bit: u8| levels.get(usize::from(bit)) == Some(&true);
    let value = (0..format.data_bits).map(|bit| u8::from(level(bit + 1)) << bit).sum();
    let has_bad_parity = format.parity_bit(value).is_some_and(|bit| bit != level(format.data_bits + 1));
    let has_stop_bit = level(format.bits() - format.stop_bits);
    Symbol::Char(value, (!has_stop_bit).then_some(Flaw::Framing).or(has_bad_parity.then_some(Flaw::Parity)))
}

impl PodModel {
    /// Without a simulator, the line is looped back. `None` unless an endpoint is a simulated pod.
    pub fn new(endpoints: &[Endpoint], simulator: Option<Box<dyn Running>>) -> Option<Self> {
        let own = endpoints.iter().find(|endpoint| endpoint.pod.is_some())?;
        let (Target::Simulated(delays), character) = (own.target.clone(), own.line.uart()?) else { return None };
        let mut random = fastrand::Rng::with_seed(delays.seed);
        let most = own.pod.as_ref()?.drift.min(Pod::RESONATOR);
        let error = (random.f64() * 2.5 - 1.25).clamp(-1.0, 1.0) * most;
        let edges = Rc::<RefCell<VecDeque<Nanos>>>::default();
        let (heard, is_looped) = (Rc::clone(&edges), simulator.is_none());
        let trace: Trace<'static> = Box::new(move |_, strand, start, burst| {
            if strand == Strand::Device || is_looped {
                heard.borrow_mut().extend(waveform(burst, character).into_iter().map(|(offset, _)| start + offset));
            }
        });
        let exact = |end: &Endpoint| match end.pod {
            Some(_) => Endpoint { target: Target::Simulated(Adapter::default()), pod: None, ..end.clone() },
            None => end.clone(),
        };
        let report =
            Report { number: 0, state: State::Fresh, is_high: true, obeyed: 0, now: 0, start: 0, edges: Vec::new() };
        Some(Self {
            line: VirtualBench::begin(endpoints.iter().map(exact).collect(), simulator, Some(trace)),
            character,
            delays,
            phase: Nanos(random.i64(0..=delays.batch.0)),
            random,
            tick_ns: TICK_NS / (1.0 + error),
            edges,
            last_edge: Nanos::ZERO,
            loaded: Vec::new(),
            following: None,
            report: Report { now: FIRST_TICK as u32, ..report },
            next_report: IDLE_PERIOD,
            to_pod: Transfers::new(),
            to_host: Transfers::new(),
            is_open: false,
        })
    }

    fn tick(&self, at: Nanos) -> i64 {
        FIRST_TICK + (at.0 as f64 / self.tick_ns) as i64
    }

    fn instant(&self, tick: i64) -> Nanos {
        Nanos(((tick - FIRST_TICK) as f64 * self.tick_ns).round() as i64)
    }

    /// When something that is ready now has crossed USB, which moves data at its own period.
    fn crossed(&mut self, length: usize) -> Nanos {
        let ready = self.line.now + BYTE_TIME * length as i64;
        let wait = Nanos((self.phase - ready).0.checked_rem_euclid(self.delays.batch.0).unwrap_or(0));
        let stall = if self.random.u32(..STALL_ODDS) == 0 { self.delays.stall } else { Nanos::ZERO };
        ready + wait + Nanos(self.random.i64(0..=self.delays.jitter.0) + self.random.i64(0..=stall.0))
    }

    fn play(&mut self, start: i64, runs: &[Run]) {
        let bits = usize::from(self.character.format.bits());
        let mut parts = start * PARTS;
        for Run { period, levels } in runs {
            let is_steady = levels.iter().all(|level| *level == levels[0]) && levels.len() < bits;
            for group in levels.chunks(if is_steady { levels.len() } else { bits }) {
                // The pin follows with the tick after the match.
                let from = self.instant(parts / PARTS + 1);
                parts += i64::from(*period) * group.len() as i64;
                match (is_steady, group[0]) {
                    (true, true) => {}
                    (true, false) => self.put(from, Symbol::Break(self.instant(parts / PARTS + 1) - from)),
                    (false, _) => self.put(from, char_of(group, self.character)),
                }
            }
        }
    }

    fn put(&mut self, at: Nanos, symbol: Symbol) {
        // By the pod's clock, the last character may be over a little sooner than by the line's.
        self.line.paths.values_mut().for_each(|path| path.free[End::Ours as usize] = at);
        self.line.put(End::Ours, PORT, at, &Burst(vec![symbol]));
    }

    fn obey(&mut self, mut bytes: &[u8]) {
        while let Frame::Sound(body, length) = Frame::read(bytes) {
            bytes = &bytes[length..];
            let Some((number, command)) = Command::read(body) else { continue };
            self.report.obeyed = number;
            self.next_report = self.line.now;
            match command {
                Command::Ping => {}
                Command::SetUp(_) => self.report.state = State::Ready,
                Command::Load(part) => self.loaded.extend(part),
                Command::Play(asked) => self.commit(asked),
                Command::Follow(follow) => self.following = Some((follow, None)),
                Command::Cancel => (self.following, self.loaded) = Default::default(),
            }
        }
    }

    /// The tick nearest to the present that has these 32 bits.
    fn unwrapped(&self, tick: u32) -> i64 {
        let now = self.tick(self.line.now);
        now + i64::from(tick.wrapping_sub(now as u32) as i32)
    }

    fn commit(&mut self, asked: u32) {
        let start = self.unwrapped(asked).max(self.tick(self.line.now) + NOTICE_TICKS);
        (self.report.start, self.next_report, self.following) = (start as u32, self.line.now, None);
        match runs_of(&std::mem::take(&mut self.loaded)) {
            Some(runs) => self.play(start, &runs),
            None => self.report.state = State::Garbled,
        }
    }

    /// When the device's frame is taken to be over, and the start that then follows.
    fn follow_up(&self) -> Option<(Nanos, u32)> {
        let start = self.following?.1?;
        let decided = self.instant(self.unwrapped(start) - NOTICE_TICKS - TURN_TICKS);
        let has_unheard_edges = self.edges.borrow().front().is_some_and(|edge| *edge <= self.line.now);
        (!has_unheard_edges).then_some((decided, start))
    }

    fn send_report(&mut self) {
        let now = self.line.now;
        let mut before = self.report.now;
        self.report.edges.clear();
        while let Some(edge) = self.edges.borrow_mut().pop_front_if(|edge| *edge <= now) {
            let stamp = self.tick(edge) as u32;
            self.report.edges.push(stamp.wrapping_sub(before) as u16);
            (before, self.last_edge, self.report.is_high) = (stamp, now, !self.report.is_high);
            if let Some((follow, start)) = &mut self.following
                && !self.report.is_high
                && stamp.wrapping_sub(follow.since) as i32 >= 0
            {
                (follow.since, *start) = (stamp.wrapping_add(follow.character), Some(stamp.wrapping_add(follow.wait)));
            }
        }
        (self.report.number, self.report.now) = (self.report.number.wrapping_add(1), self.tick(now) as u32);
        self.next_report = now + if now - self.last_edge < LIVELY { LIVELY_PERIOD } else { IDLE_PERIOD };
        let frame = self.report.frame();
        let due = self.crossed(frame.len());
        self.to_host.push_back((due, frame));
    }
}

impl Bench for PodModel {
    fn endpoints(&self) -> &[Endpoint] {
        self.line.endpoints()
    }

    fn epoch(&self) -> Timestamp {
        self.line.epoch()
    }

    fn now(&self) -> Nanos {
        self.line.now
    }

    fn poll(&mut self, until: Nanos) -> Result<Option<(Port, Event)>, LinkError> {
        if !std::mem::replace(&mut self.is_open, true) {
            return Ok(Some((PORT, Event::Opened { link: 0, at: Interval::default() })));
        }
        loop {
            let now = self.line.now;
            while let Some((_, bytes)) = self.to_pod.pop_front_if(|(due, _)| *due <= now) {
                self.obey(&bytes);
            }
            if let Some((_, start)) = self.follow_up().filter(|(decided, _)| *decided <= now) {
                self.commit(start);
            }
            if self.next_report <= now {
                self.send_report();
            }
            if let Some((_, bytes)) = self.to_host.pop_front_if(|(due, _)| *due <= now) {
                let at = Interval::exact(now);
                let octets = bytes.into_iter().map(|value| Octet { value, flaw: None, start: at, end: at });
                return Ok(Some((PORT, Event::Bytes(octets.collect()))));
            }
            if now >= until {
                return Ok(None);
            }
            let transfers = [&self.to_pod, &self.to_host].map(|transfers| transfers.front().map(|(due, _)| *due));
            let next = transfers.into_iter().chain([self.follow_up().map(|(decided, _)| decided)]).flatten();
            self.line.pass(next.fold(until.min(self.next_report), Nanos::min))?;
            self.line.arrived.clear();
        }
    }

    fn transmit(&mut self, _: Port, _: Nanos, chars: &[Char]) -> Result<Sent, LinkError> {
        let due = self.crossed(chars.len());
        self.to_pod.push_back((due, chars.iter().map(|(value, _)| *value).collect()));
        Ok(Sent::lasting(Interval::exact(self.line.now), Nanos::ZERO))
    }

    fn send_break(&mut self, port: Port, at: Nanos, _: Nanos) -> Result<Sent, LinkError> {
        self.transmit(port, at, &[(0, None)])
    }

    fn dial(&mut self, _: usize, _: Option<u16>) -> Result<Port, LinkError> {
        Err(LinkError("a serial link has no connections".into()))
    }

    fn close(&mut self, _: Port) {}

    fn act(&mut self, name: &str, arguments: Arguments) -> Result<(), LinkError> {
        self.line.act(name, arguments)
    }

    fn is_acting(&mut self) -> bool {
        false
    }

    fn end_actions(&mut self) -> Vec<Message> {
        self.line.end_actions()
    }

    fn restart_device(&mut self, action: Option<&Action>) -> Result<(), LinkError> {
        self.line.restart_device(action)
    }

    fn stored(&self) -> Stored {
        self.line.stored()
    }
}
