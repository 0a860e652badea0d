//! A simulator of any kind, as a line drives it.

use super::{Input, Io, Simulator};
use crate::device::{Arguments, Output, POWER_CYCLE, Running, Setting, Stored};
use crate::message::Message;
use crate::time::Nanos;
use crate::transcript::{Event, Port};

/// What a driver needs of a simulator in Rust, or of a declared one.
pub trait Machine {
    type Timer: PartialEq;

    fn react(&mut self, input: Input<Self::Timer>, io: &mut Io<Self::Timer>);

    fn stored(&self) -> Stored;

    /// Whether it takes the action `power-cycle` itself, unless it hangs.
    fn cycles_its_own_power(&self) -> bool {
        true
    }
}

impl<S: Simulator> Machine for S {
    type Timer = S::Timer;

    fn react(&mut self, input: Input<Self::Timer>, io: &mut Io<Self::Timer>) {
        self.handle(input, io);
    }

    fn stored(&self) -> Stored {
        Simulator::stored(self)
    }
}

type SwitchOn<S> = Box<dyn Fn(&mut Io<<S as Machine>::Timer>) -> S>;

pub struct Driver<S: Machine> {
    simulator: S,
    io: Io<S::Timer>,
    switch_on: SwitchOn<S>,
}

impl<S: Machine> Driver<S> {
    pub fn start(switch_on: impl Fn(&mut Io<S::Timer>) -> S + 'static, setting: Setting) -> Self {
        let mut io = Io::new(setting);
        Self { simulator: switch_on(&mut io), io, switch_on: Box::new(switch_on) }
    }

    fn tell(&mut self, now: Nanos, input: Input<S::Timer>) {
        self.io.now = now;
        if !self.io.is_hung {
            self.simulator.react(input, &mut self.io);
        }
    }
}

impl<S: Machine> Running for Driver<S> {
    fn event(&mut self, now: Nanos, port: Port, event: Event) {
        let input = match event {
            Event::Opened { link, .. } => {
                self.io.ports.entry(port).or_insert((link, now));
                Input::Opened { port, link: self.io.setting.links[link].name.clone() }
            }
            _ if !self.io.ports.contains_key(&port) => return,
            Event::Bytes(octets) => Input::Bytes { port, octets },
            Event::Driver(_) => return,
            Event::Break { start, end } => Input::Break { port, start, end },
            Event::Closed { .. } => {
                self.io.ports.remove(&port);
                Input::Closed { port }
            }
        };
        self.tell(now, input);
    }

    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments) {
        if name == POWER_CYCLE && (self.io.is_hung || !self.simulator.cycles_its_own_power()) {
            return self.restart(now);
        }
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

    fn breakdown(&self) -> Option<&Message> {
        self.io.breakdown.as_ref()
    }

    fn stored(&self) -> Stored {
        self.simulator.stored()
    }

    fn restart(&mut self, now: Nanos) {
        self.io.now = now;
        self.io.is_hung = false;
        self.io.cancel_all();
        let mut ports: Vec<(Port, usize)> = self.io.ports.iter().map(|(port, (link, _))| (*port, *link)).collect();
        for (port, _) in &ports {
            self.io.close(*port);
        }
        ports.retain(|(port, _)| self.io.ports.contains_key(port));
        self.simulator = (self.switch_on)(&mut self.io);
        for (port, link) in ports {
            self.tell(now, Input::Opened { port, link: self.io.setting.links[link].name.clone() });
        }
    }
}
