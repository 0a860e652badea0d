//! The event clock that carries bytes between our end and a simulator.

use std::collections::{BTreeMap, VecDeque};

use jiff::Timestamp;

use super::adapter::Model;
use super::agenda::Agenda;
use super::driver::Driver;
use super::edges::{Pin, drive, heard_after};
use super::trace::{Strand, Trace};
use super::wire::Transmissions;
use crate::device::{Hearing, LinkInfo, Output, Prompting, Running, Setting};
use crate::link::echo::Echo;
use crate::link::{LinkError, interrupt};
use crate::message::Message;
use crate::rig::{Adapter, Endpoint, Target};
use crate::stopping::Grace;
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Burst, Driving, Event, Medium, Octet, Port, Symbol};

/// 2024-03-01 00:00:30 UTC. Every run starts at the same time of day, so that it is the same run.
pub(in crate::link) const EPOCH: Timestamp = Timestamp::constant(1_709_251_230, 0);
/// The most events at one instant, beyond which a simulator is taken to be stuck.
const MOST_AT_ONCE: u32 = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Ours = 0,
    Device = 1,
}

impl End {
    fn other(self) -> Self {
        if self == Self::Ours { Self::Device } else { Self::Ours }
    }
}

pub(super) enum Due {
    /// In a box, since nearly all that is due is a character, which takes half the room.
    Arrival(End, Port, Box<Event>),
    /// A character or break that began at this instant is complete.
    Symbol(End, Port, Nanos, Symbol),
    AdapterRead(Port),
    /// The device takes the line to marking or spacing.
    Edge(Port, bool),
    /// The device turns its driver on or off.
    Switch(Port, bool),
    /// Our UART looks whether the device's edges have come to a character.
    Sample(Port),
}

/// A serial line or a connection.
pub(super) struct Path {
    pub link: usize,
    /// For each end, when its last burst is out, and what it has on the wire.
    pub free: [Nanos; 2],
    pub wires: [Transmissions; 2],
    /// From the first edge that the device drives.
    pub pin: Option<Pin>,
    pub driver: Option<Driver>,
    pub adapter: Option<Model>,
    pub echo: Option<Echo>,
}

pub struct VirtualBench<'a> {
    pub(super) endpoints: Vec<Endpoint>,
    /// Without one, the line is looped back.
    pub(super) simulator: Option<Box<dyn Running>>,
    pub(super) hearing: Hearing,
    pub(super) now: Nanos,
    pub(super) agenda: Agenda<Due>,
    pub(super) paths: BTreeMap<Port, Path>,
    ports: u32,
    pub(super) arrived: VecDeque<(Port, Event)>,
    pub(super) trace: Option<Trace<'a>>,
}

impl<'a> VirtualBench<'a> {
    /// Where the simulator at the other end of these links runs.
    pub fn setting(endpoints: &[Endpoint]) -> Setting {
        let info =
            |end: &Endpoint| LinkInfo { dials: end.line.medium.has_connections() && !end.dials, ..end.for_simulator() };
        Setting { links: endpoints.iter().map(info).collect(), prompting: Prompting::Actions, epoch: EPOCH }
    }

    pub fn new(endpoints: Vec<Endpoint>, simulator: Box<dyn Running>, trace: Option<Trace<'a>>) -> Self {
        Self::begin(endpoints, Some(simulator), trace)
    }

    /// Without a simulator, we hear ourselves.
    pub(in crate::link) fn begin(
        endpoints: Vec<Endpoint>,
        simulator: Option<Box<dyn Running>>,
        trace: Option<Trace<'a>>,
    ) -> Self {
        let (agenda, paths, arrived) = Default::default();
        let hearing = simulator.as_ref().map_or(Hearing::Events, |simulator| simulator.hearing());
        let mut bench =
            Self { endpoints, simulator, hearing, now: Nanos::ZERO, agenda, paths, ports: 0, arrived, trace };
        for link in 0..bench.endpoints.len() {
            if !bench.endpoints[link].line.medium.has_connections() {
                bench.open_next(link);
            }
        }
        bench.tell(|_, _| {});
        bench
    }

    pub(super) fn schedule(&mut self, at: Nanos, due: Due) {
        self.agenda.add(at.max(self.now), due);
    }

    pub(super) fn open_next(&mut self, link: usize) -> Port {
        self.ports += 1;
        self.open(Port(self.ports), link, self.now);
        Port(self.ports)
    }

    /// A program's clock may be ahead of the line's, and so `at` too.
    fn open(&mut self, port: Port, link: usize, at: Nanos) {
        let at = at.max(self.now);
        let endpoint = &self.endpoints[link];
        let adapter = match (&endpoint.target, endpoint.line.pace()) {
            (Target::Simulated(delays), Some(character)) if *delays != Adapter::default() => {
                Some(Model::new(*delays, endpoint, character))
            }
            _ => None,
        };
        let echo = (endpoint.keys.echo == Some(true) && endpoint.line.pace().is_some()).then(Echo::default);
        let driver = endpoint.line.uart().filter(|_| endpoint.has_enable).map(Driver::new);
        self.paths
            .insert(port, Path { link, free: [at; 2], wires: Default::default(), pin: None, driver, adapter, echo });
        let opened = Event::Opened { link, at: Interval::exact(at) };
        if at > self.now {
            self.schedule(at, Due::Arrival(End::Ours, port, opened.clone().into()));
        } else {
            self.arrived.push_back((port, opened.clone()));
        }
        self.schedule(at, Due::Arrival(End::Device, port, opened.into()));
    }

    /// Tells the simulator something, and carries out what it asks for.
    pub(super) fn tell(&mut self, tell: impl FnOnce(&mut dyn Running, Nanos)) {
        let Some(simulator) = &mut self.simulator else { return };
        tell(&mut **simulator, self.now);
        for output in simulator.outputs() {
            match output {
                Output::Transmit { port, at, burst } => drop(self.put(End::Device, port, at, &burst)),
                Output::Level { port, at, marking } => self.schedule(at, Due::Edge(port, marking)),
                Output::Enable { port, at, on } => self.plan_switch(port, at, on),
                Output::Connect { port, link, at } => self.open(port, link, at),
                Output::Close { port, at } => self.hang_up(End::Device, port, at, None),
            }
        }
    }

    pub(super) fn hang_up(&mut self, from: End, port: Port, at: Nanos, cause: Option<Message>) {
        if let Some(path) = self.paths.remove(&port) {
            let at = path.free[from as usize].max(at).max(self.now);
            self.schedule(
                at,
                Due::Arrival(from.other(), port, Event::Closed { at: Interval::exact(at), cause }.into()),
            );
        }
    }

    /// Puts a burst on a path, and says when it starts.
    pub(super) fn put(&mut self, from: End, port: Port, at: Nanos, burst: &Burst) -> Nanos {
        let Some(path) = self.paths.get_mut(&port) else { return at.max(self.now) };
        let (endpoint, start) = (&self.endpoints[path.link], at.max(self.now).max(path.free[from as usize]));
        let (line, to) = (endpoint.line, from.other());
        let is_further_line =
            self.endpoints[..path.link].iter().any(|end| end.target == Target::Program && end.line.pace().is_some());
        path.free[from as usize] = start + burst.length(line);
        if let Some(trace) = self.trace.as_mut().filter(|_| line.medium == Medium::Serial) {
            trace(path.link, Strand::of(from == End::Device), start, burst);
        }
        // An adapter's UART has a character before its stop bit is over.
        let early = path.adapter.as_ref().map_or(Nanos::ZERO, Model::rest);
        let byte_time = line.byte_time();
        let mut at = start;
        for run in
            burst.0.chunk_by(|a, b| line.pace().is_none() && matches!((a, b), (Symbol::Char(..), Symbol::Char(..))))
        {
            let end = match run[0] {
                Symbol::Char(..) => at + byte_time,
                Symbol::Pause(length) | Symbol::Break(length) => at + length,
            };
            match (run[0], line.pace()) {
                (Symbol::Pause(_), _) => {}
                (symbol, Some(character)) => {
                    if endpoint.half_duplex {
                        path.wires[from as usize].put(at, end, symbol);
                    }
                    if to == End::Ours || path.echo.is_some() || self.simulator.is_none() {
                        self.agenda.add((end - early).max(self.now), Due::Symbol(End::Ours, port, at, symbol));
                    }
                    if to == End::Device {
                        let hearing = match (is_further_line, symbol) {
                            (true, Symbol::Char(..)) => Hearing::Characters,
                            (true, _) => Hearing::Events,
                            (false, _) => self.hearing,
                        };
                        match (heard_after(hearing, character, symbol), &mut self.simulator) {
                            (Some(delay), _) => self.agenda.add(at + delay, Due::Symbol(to, port, at, symbol)),
                            (None, Some(program)) => drive(&mut **program, character, at, symbol),
                            (None, None) => {}
                        }
                    }
                }
                (_, None) => {
                    let octet = |symbol: &Symbol| Octet {
                        value: if let Symbol::Char(value, _) = symbol { *value } else { 0 },
                        flaw: None,
                        start: Interval::exact(end),
                        end: Interval::exact(end),
                    };
                    self.agenda.add(end, Due::Arrival(to, port, Event::Bytes(run.iter().map(octet).collect()).into()));
                }
            }
            at = end;
        }
        start
    }

    fn deliver(&mut self, to: End, port: Port, event: Event) {
        if to == End::Device {
            return self.tell(|simulator, now| simulator.event(now, port, event));
        }
        match self.paths.get_mut(&port).and_then(|path| path.echo.as_mut()) {
            Some(echo) => self.arrived.extend(echo.filter(event).map(|event| (port, event))),
            None => self.arrived.push_back((port, event)),
        }
    }

    fn hear(&mut self, to: End, port: Port, start: Nanos, symbol: Symbol) {
        let Some(path) = self.paths.get_mut(&port) else { return };
        let Some(character): Option<Character> = self.endpoints[path.link].line.pace() else { return };
        let time = character.time();
        path.wires.iter_mut().for_each(|wire| wire.forget_before(self.now - time * 2));
        let (char, length) = match symbol {
            Symbol::Char(value, flaw) => {
                let mut char = (value & character.format.mask(), flaw);
                if let Some(driver) = &path.driver {
                    let [from, until] = [start, start + time].map(Interval::exact);
                    let sent = Event::Driver(Driving::Sent { start: from, end: until, is_break: false });
                    self.arrived.extend((to == End::Ours).then_some((port, sent)));
                    let Some(passed) = driver.pass(to, character, start, char) else { return };
                    char = passed;
                }
                (Some(path.wires[to as usize].collide(character, start, char)), time)
            }
            Symbol::Break(length) | Symbol::Pause(length) => (None, length),
        };
        if let Some(adapter) = path.adapter.as_mut().filter(|_| to == End::Ours) {
            let read = adapter.receive(self.now, char);
            return self.schedule(read, Due::AdapterRead(port));
        }
        let (start, end) = (Interval::exact(start), Interval::exact(start + length));
        let event = char
            .map_or(Event::Break { start, end }, |(value, flaw)| Event::Bytes(vec![Octet { value, flaw, start, end }]));
        self.deliver(to, port, event);
    }

    pub(super) fn read_adapter(&mut self, port: Port) {
        let adapter = self.paths.get_mut(&port).and_then(|path| path.adapter.as_mut());
        let events = adapter.map(|adapter| adapter.read(self.now)).unwrap_or_default();
        events.into_iter().for_each(|event| self.deliver(End::Ours, port, event));
    }

    /// Performs the next thing that is due by `until`, if there is one. What is on the wire goes before a timer.
    fn advance(&mut self, until: Nanos) -> Result<bool, LinkError> {
        if let Some(why) = self.simulator.as_ref().and_then(|simulator| simulator.breakdown()) {
            return Err(LinkError(why.clone()));
        }
        if self.hearing != Hearing::Events && self.run_program(until)? {
            self.tell(|_, _| {});
            return Ok(true);
        }
        let timer = self.simulator.as_ref().and_then(|simulator| simulator.next_timer()).unwrap_or(Nanos::NEVER);
        if let Some((at, due)) = self.agenda.take(until.min(timer)) {
            self.now = at;
            match due {
                Due::Arrival(to, port, event) => self.deliver(to, port, *event),
                Due::Symbol(to, port, start, symbol) => self.hear(to, port, start, symbol),
                Due::AdapterRead(port) => self.read_adapter(port),
                Due::Edge(port, marking) => self.put_edge(port, marking),
                Due::Switch(port, on) => self.switch(port, on),
                Due::Sample(port) => self.sample(port),
            }
        } else if timer <= until {
            self.now = self.now.max(timer);
            self.tell(|simulator, now| simulator.fire(now));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Lets everything happen that is due by `at`, so that what we do next comes in its turn.
    pub(super) fn pass(&mut self, at: Nanos) -> Result<(), LinkError> {
        // A program has a grace of its own, which allows for its pace.
        let is_simulator = self.hearing == Hearing::Events;
        let mut grace = Grace::new(Grace::USUAL);
        self.pass_while(at, |_| !(is_simulator && grace.is_over()))?;
        if self.now < at { Err(LinkError(interrupt::REASON.into())) } else { Ok(()) }
    }

    /// The same, but only until something has arrived for us, or more than so many signals have come.
    pub(super) fn pass_until_news(&mut self, at: Nanos, signals: usize) -> Result<(), LinkError> {
        self.pass_while(at, |bench| bench.arrived.is_empty() && interrupt::count() == signals)
    }

    fn pass_while(&mut self, at: Nanos, mut goes_on: impl FnMut(&Self) -> bool) -> Result<(), LinkError> {
        let at = at.max(self.now);
        let mut at_once = (self.now, 0);
        while goes_on(self) {
            if !self.advance(at)? {
                self.now = at;
                break;
            }
            at_once = if at_once.0 == self.now { (self.now, at_once.1 + 1) } else { (self.now, 0) };
            if at_once.1 > MOST_AT_ONCE {
                return Err(LinkError(
                    "the simulator lets no time pass: check the device file for a time of zero".into(),
                ));
            }
        }
        Ok(())
    }
}
