//! A declared simulator that is switched on: its state, its connections, and which steps each input runs.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use indexmap::IndexMap;

use super::program::Program;
use super::steps::{Turn, kept};
use crate::device::{POWER_CYCLE, Stored};
use crate::interpreter::Interpreter;
use crate::judge::{Channel, Framer, Matcher, Seen};
use crate::message::message;
use crate::results::{Direction, TrafficKind};
use crate::sim::{Input, Io, Machine};
use crate::template::{Charge, Scope, Template, Value, from_json};
use crate::time::{Interval, Nanos};
use crate::transcript::{Event, Port};
use crate::yaml::FileError;

const MOST_CONNECTIONS: usize = 64;

#[derive(PartialEq)]
pub enum Timer {
    FrameEnd(Port),
    /// By its place in the program.
    OfDevice(usize),
    OfConnection(Port, usize),
}

/// A serial port, or a connection.
pub struct Peer {
    pub channel: Arc<Channel>,
    pub framer: Framer,
    pub state: IndexMap<String, (Value, Charge)>,
    pub last_received: Option<Arc<[u8]>>,
    /// When each transmission that is not yet out ends, and its size; and the sum of those sizes.
    pub waiting: VecDeque<(Nanos, usize)>,
    pub waiting_bytes: usize,
}

pub struct Scripted {
    pub program: Rc<Program>,
    /// The program's, and the device's state.
    pub scope: Scope,
    /// The newest last.
    pub peers: IndexMap<Port, Peer>,
}

fn break_down(error: &FileError, io: &mut Io<Timer>) {
    io.break_down(message!("the simulator has a mistake: {error}", error));
}

impl Scripted {
    pub fn start(program: Rc<Program>, io: &mut Io<Timer>) -> Self {
        let mut device = Self { scope: program.scope.clone(), program, peers: IndexMap::new() };
        if let Err(error) = device.switch_on(io) {
            break_down(&error, io);
        }
        device
    }

    fn switch_on(&mut self, io: &mut Io<Timer>) -> Result<(), FileError> {
        let program = self.program.clone();
        program.clock.store(io.clock().as_microsecond(), Ordering::Relaxed);
        for (name, template) in &program.state {
            let value = kept(name, template.value(&self.scope)?)?;
            self.scope.keep(name, value)?;
        }
        // A mistake in one of these must not pass for a value that never changes.
        program.stored.values().try_for_each(|template| template.json(&self.scope, &[]).map(drop))?;
        program.start.as_ref().map_or(Ok(()), |steps| Turn::new(self, io, None).run(steps))
    }

    pub fn open(&mut self, port: Port, channel: &Arc<Channel>, io: &mut Io<Timer>) -> Result<(), FileError> {
        if self.peers.contains_key(&port) {
            return Ok(());
        }
        let has_connections = |peer: &Peer| peer.channel.endpoint.line.medium.has_connections();
        let oldest = self.peers.iter().find(|(_, peer)| has_connections(peer)).map(|(port, _)| *port);
        if let Some(oldest) = oldest.filter(|_| self.peers.len() >= MOST_CONNECTIONS) {
            self.close(oldest, io);
        }
        let mut scope = self.scope.clone();
        let mut state = IndexMap::new();
        for (name, template) in &self.program.connection_state {
            let value = kept(name, template.value(&scope)?)?;
            scope.set(name, value.clone());
            let charge = scope.charge_for(&value)?;
            state.insert(name.clone(), (value, charge));
        }
        let framer = Framer::new(channel, port, Direction::Received);
        let channel = channel.clone();
        let peer = Peer { channel, framer, state, last_received: None, waiting: VecDeque::new(), waiting_bytes: 0 };
        self.peers.insert(port, peer);
        Ok(())
    }

    /// A serial port stays open.
    pub fn close(&mut self, port: Port, io: &mut Io<Timer>) {
        if self.peers.get(&port).is_some_and(|peer| peer.channel.endpoint.line.medium.has_connections()) {
            io.close(port);
            self.peers.shift_remove(&port);
            io.cancel(&Timer::FrameEnd(port));
            (0..self.program.connection_timers.len()).for_each(|index| io.cancel(&Timer::OfConnection(port, index)));
        }
    }

    fn hear(&mut self, port: Port, event: Event, io: &mut Io<Timer>) -> Result<(), FileError> {
        let Some(peer) = self.peers.get_mut(&port) else { return Ok(()) };
        let mut done = Vec::new();
        peer.framer.push(event, &mut done);
        match peer.framer.deadline() {
            Some(deadline) => io.wake_at(deadline, Timer::FrameEnd(port)),
            None => io.cancel(&Timer::FrameEnd(port)),
        }
        done.iter().try_for_each(|seen| self.serve(seen, io))
    }

    /// Gives an event to the last handler that it fits, if there is one.
    fn serve(&mut self, seen: &Arc<Seen>, io: &mut Io<Timer>) -> Result<(), FileError> {
        let Some(peer) = self.peers.get_mut(&seen.port).filter(|_| !io.is_hung()) else { return Ok(()) };
        match seen.kind {
            TrafficKind::Stray => return Ok(()),
            TrafficKind::Frame => peer.last_received = Some(seen.bytes.clone()),
            _ => {}
        }
        let program = self.program.clone();
        let mut turn = Turn::new(self, io, Some(seen.port));
        for handler in program.handlers.iter().rev().filter(|it| seen.is_frame() || it.pattern.event.is_some()) {
            if handler.link.get(&turn.scope)?.is_some_and(|link| link != seen.channel.endpoint.name) {
                continue;
            }
            let matcher = Matcher::new(&handler.pattern, &seen.channel, &turn.scope)?;
            if let Ok(frame) = matcher.fit(seen, &program.codecs, &mut turn.scope)? {
                turn.scope.set("frame", frame);
                turn.previous = seen.end.latest;
                return turn.run(&handler.steps);
            }
        }
        Ok(())
    }

    fn take(&mut self, input: Input<Timer>, io: &mut Io<Timer>) -> Result<(), FileError> {
        let program = self.program.clone();
        let at = Interval::exact(io.now());
        program.clock.store(io.clock().as_microsecond(), Ordering::Relaxed);
        match input {
            Input::Opened { port, link } => {
                let channel = program.channel(&link);
                self.open(port, channel, io)?;
                self.hear(port, Event::Opened { link: channel.index, at }, io)
            }
            Input::Bytes { port, octets } => self.hear(port, Event::Bytes(octets), io),
            Input::Break { port, start, end } => self.hear(port, Event::Break { start, end }, io),
            Input::Closed { port } => {
                let served = self.hear(port, Event::Closed { at, cause: None }, io);
                self.close(port, io);
                served
            }
            Input::Timer(Timer::FrameEnd(port)) => {
                let unfinished = self.peers.get_mut(&port).and_then(|peer| peer.framer.flush());
                unfinished.map_or(Ok(()), |seen| self.serve(&seen, io))
            }
            Input::Timer(Timer::OfDevice(index)) => Turn::new(self, io, None).run(&program.timers[index]),
            Input::Timer(Timer::OfConnection(port, index)) => {
                Turn::new(self, io, Some(port)).run(&program.connection_timers[index])
            }
            Input::Action { name, arguments } => {
                let unknown = || FileError::unknown("action", &name, program.actions.keys().map(String::as_str));
                let steps = program.actions.get(&name).ok_or_else(unknown)?;
                let mut turn = Turn::new(self, io, None);
                turn.scope.set("arguments", from_json(&arguments));
                turn.run(steps)
            }
            Input::ActionsEnded => Ok(()),
        }
    }
}

impl Machine for Scripted {
    type Timer = Timer;

    fn react(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        if let Err(error) = self.take(input, io) {
            break_down(&error, io);
        }
    }

    fn stored(&self) -> Stored {
        let value = |template: &Template| template.json(&self.scope, &[]).unwrap_or_default();
        self.program.stored.iter().map(|(name, template)| (name.clone(), value(template))).collect()
    }

    fn cycles_its_own_power(&self) -> bool {
        self.program.actions.contains_key(POWER_CYCLE)
    }
}
