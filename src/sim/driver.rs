//! A simulator of any kind, as a line drives it.

use super::{Arguments, Input, Io, Output, Setting, Simulator};
use crate::time::Nanos;
use crate::transcript::{Event, Port};

/// A simulator that is switched on.
pub trait Running {
    fn event(&mut self, now: Nanos, port: Port, event: Event);
    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments);
    fn end_actions(&mut self, now: Nanos);
    /// When its next timer is due.
    fn next_timer(&self) -> Option<Nanos>;
    /// Fires that timer.
    fn fire(&mut self, now: Nanos);
    /// What it has asked for since the last call.
    fn outputs(&mut self) -> Vec<Output>;
}

pub(super) struct Driver<S: Simulator> {
    simulator: S,
    io: Io<S::Timer>,
}

impl<S: Simulator> Driver<S> {
    pub(super) fn start(device: S::Device, fault: Option<S::Fault>, setting: Setting) -> Self {
        let mut io = Io::new(setting);
        Self { simulator: S::start(device, fault, &mut io), io }
    }

    fn tell(&mut self, now: Nanos, input: Input<S::Timer>) {
        self.io.now = now;
        self.simulator.handle(input, &mut self.io);
    }
}

impl<S: Simulator> Running for Driver<S> {
    fn event(&mut self, now: Nanos, port: Port, event: Event) {
        let input = match event {
            Event::Opened { link, .. } => {
                self.io.ports.entry(port).or_insert((link, now));
                Input::Opened { port, link: self.io.setting.links[link].name.clone() }
            }
            _ if !self.io.ports.contains_key(&port) => return,
            Event::Bytes(octets) => Input::Bytes { port, octets },
            Event::Break { start, end } => Input::Break { port, start, end },
            Event::Closed { .. } => {
                self.io.ports.remove(&port);
                Input::Closed { port }
            }
        };
        self.tell(now, input);
    }

    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments) {
        self.tell(now, Input::Action { name: name.to_owned(), arguments });
    }

    fn end_actions(&mut self, now: Nanos) {
        self.tell(now, Input::ActionsEnded);
    }

    fn next_timer(&self) -> Option<Nanos> {
        self.io.timers.iter().map(|(at, _)| *at).min()
    }

    fn fire(&mut self, now: Nanos) {
        if let Some(index) = (0..self.io.timers.len()).min_by_key(|index| self.io.timers[*index].0) {
            let (_, timer) = self.io.timers.remove(index);
            self.tell(now, Input::Timer(timer));
        }
    }

    fn outputs(&mut self) -> Vec<Output> {
        std::mem::take(&mut self.io.outputs)
    }
}
