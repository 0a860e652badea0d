//! Running the steps of a handler, a timer or an action, all at one instant.

use std::sync::Arc;

use super::machine::{Scripted, Timer};
use crate::interpreter::Interpreter;
use crate::judge::{Channel, Finding, length_of, seen_in};
use crate::message::{Message, message};
use crate::sim::Io;
use crate::stopping::{self, Grace};
use crate::suite::{DeviceOp, Op, SetTimer, Step};
use crate::template::{Dyn, Scope, Value, from_json, to_json_within};
use crate::time::Nanos;
use crate::transcript::Port;
use crate::yaml::{At, FileError};

const MOST_STEPS: usize = 100_000;
/// The most bytes and items of one saved value.
const LARGEST_VALUE: usize = 65_536;
/// So that timers which set each other let time pass.
const SHORTEST_TIMER: Nanos = Nanos::millis(1);

/// A value to keep. It is worked out in full, since a list that is added to would else hold all its earlier selves.
pub fn kept(name: &str, value: Value) -> Result<Value, FileError> {
    if value.is_number() || seen_in(&value).is_some() {
        return Ok(value);
    }
    let whole = to_json_within(&value, LARGEST_VALUE)
        .map_err(|why| FileError::new(Message::text(name).followed_by(": ", why)))?;
    Ok(from_json(&whole))
}

pub struct Turn<'a> {
    pub device: &'a mut Scripted,
    pub io: &'a mut Io<Timer>,
    pub scope: Scope,
    /// The connection that is served, or else the newest.
    pub port: Option<Port>,
    /// The end of the frame that is served, or of the last that was sent.
    pub previous: Nanos,
    steps: usize,
    depth: usize,
    grace: Grace,
}

impl<'a> Turn<'a> {
    pub fn new(device: &'a mut Scripted, io: &'a mut Io<Timer>, port: Option<Port>) -> Self {
        let port =
            port.or_else(|| device.peers.iter().rfind(|(_, peer)| peer.channel.index == 0).map(|(port, _)| *port));
        let grace = Grace::new(Grace::USUAL);
        let mut turn =
            Self { scope: device.scope.clone(), previous: io.now(), device, io, port, steps: 0, depth: 0, grace };
        turn.enter(port);
        turn
    }

    /// Makes a connection the one whose state the steps see.
    fn enter(&mut self, port: Option<Port>) {
        self.port = port;
        for (name, (value, _)) in
            port.and_then(|port| self.device.peers.get(&port)).into_iter().flat_map(|it| &it.state)
        {
            self.scope.set(name, value.clone());
        }
    }

    /// The link that a step names, or else that of the connection.
    fn channel(&self, link: &Dyn<Option<String>>) -> Result<Option<Arc<Channel>>, FileError> {
        let channels = &self.device.program.channels;
        Ok(match link.get(&self.scope)? {
            Some(name) => channels.iter().find(|channel| channel.endpoint.name == name).cloned(),
            None => self
                .port
                .and_then(|port| self.device.peers.get(&port))
                .map(|peer| &peer.channel)
                .or(channels.first())
                .cloned(),
        })
    }

    /// The connection that is served, or the newest of another link. `None` if it is gone, or there is none.
    pub fn port_on(&self, link: &Dyn<Option<String>>) -> Result<Option<Port>, FileError> {
        let peers = &self.device.peers;
        let own = self.port.filter(|port| peers.contains_key(port));
        let Some(name) = link.get(&self.scope)? else { return Ok(own) };
        let is_on_it = |port: &Port| peers[port].channel.endpoint.name == name;
        Ok(own.filter(is_on_it).or_else(|| peers.keys().copied().rfind(is_on_it)))
    }

    /// Where the other end makes the connections, there is nothing to do.
    fn connect(&mut self, link: &Dyn<Option<String>>, is_new: bool) -> Result<(), FileError> {
        let Some(channel) = self.channel(link)?.filter(|channel| channel.endpoint.dials) else { return Ok(()) };
        let open = self.device.peers.iter().rfind(|(_, peer)| peer.channel.index == channel.index);
        let port = match open.filter(|_| !is_new) {
            Some((port, _)) => *port,
            None => self.io.connect(&channel.endpoint.name),
        };
        self.device.open(port, &channel, self.io)?;
        self.enter(Some(port));
        Ok(())
    }

    fn set_timer(&mut self, step: &SetTimer) -> Result<(), FileError> {
        let program = &self.device.program;
        let of_connection = program.connection_timers.get_index_of(&step.name).zip(self.port_on(&Dyn::default())?);
        let of_connection = of_connection.map(|(index, port)| Timer::OfConnection(port, index));
        let Some(timer) = program.timers.get_index_of(&step.name).map(Timer::OfDevice).or(of_connection) else {
            return Ok(());
        };
        match (&step.after, self.channel(&Dyn::default())?) {
            (Some(after), Some(channel)) => {
                let delay = length_of(after.get(&self.scope)?, &channel)?;
                self.io.wake_after(delay.max(SHORTEST_TIMER), timer);
            }
            _ => self.io.cancel(&timer),
        }
        Ok(())
    }
}

impl Interpreter<'_> for Turn<'_> {
    type Stop = FileError;

    fn scope(&mut self) -> &mut Scope {
        &mut self.scope
    }

    fn depth(&mut self) -> &mut usize {
        &mut self.depth
    }

    fn count_step(&mut self) -> Result<(), FileError> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            let limit = MOST_STEPS;
            return Err(FileError::new(message!("one event takes more than the limit of {limit} steps", limit)));
        }
        if self.grace.is_over() {
            self.io.break_down(stopping::REASON);
            return Err(FileError::new(stopping::REASON));
        }
        Ok(())
    }

    fn begin_step(&mut self) -> bool {
        !self.io.is_hung()
    }

    fn perform(&mut self, op: &Op) -> Result<(), FileError> {
        match op {
            Op::Send(send) => self.send(send),
            Op::Break(spacing) => self.send_break(spacing),
            Op::Connect(connect) => self.connect(&connect.link, connect.new),
            Op::Disconnect(disconnect) => {
                if let Some(port) = self.port_on(&disconnect.link)? {
                    self.device.close(port, self.io);
                }
                Ok(())
            }
            Op::Device(DeviceOp::Timer(timer)) => self.set_timer(timer),
            Op::Device(DeviceOp::Hang) => {
                self.io.hang();
                Ok(())
            }
            _ => Err(FileError::new("a simulator cannot take this step")),
        }
    }

    fn save(&mut self, name: &str, value: Value) -> Result<(), FileError> {
        let value = kept(name, value)?;
        let peer = self.port.and_then(|port| self.device.peers.get_mut(&port));
        if let Some(held) = peer.and_then(|peer| peer.state.get_mut(name)) {
            *held = (value.clone(), self.scope.charge_for(&value)?);
        } else if self.device.program.state.contains_key(name) {
            self.device.scope.keep(name, value.clone())?;
        } else {
            return self.scope.keep(name, value);
        }
        self.scope.set(name, value);
        Ok(())
    }

    fn run_fragment(&mut self, name: &str) -> Result<(), FileError> {
        let fragments = &self.device.program.fragments;
        let unknown = || FileError::unknown("fragment", name, fragments.keys().map(String::as_str));
        let steps = fragments.get(name).ok_or_else(unknown)?.clone();
        self.run(&steps)
    }

    fn failure(finding: Finding) -> FileError {
        FileError::new(finding.reason).at(finding.place.as_ref())
    }

    fn leaving_step(&self, step: &At<Step>, error: FileError) -> FileError {
        error.at(step.place.as_ref())
    }
}
