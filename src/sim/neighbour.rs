//! A second device on the same serial line, which no case may change.

use crate::device::{Arguments, Output, Running, Stored};
use crate::message::Message;
use crate::time::Nanos;
use crate::transcript::{Event, Port};

/// What the places of the neighbour's [`Stored`] begin with.
pub const NEIGHBOUR: &str = "the neighbour's ";

/// Both hear all that we send. Actions and power cycles are the device's alone.
pub struct SharedLine {
    pub device: Box<dyn Running>,
    pub neighbour: Box<dyn Running>,
}

impl Running for SharedLine {
    fn event(&mut self, now: Nanos, port: Port, event: Event) {
        self.neighbour.event(now, port, event.clone());
        self.device.event(now, port, event);
    }

    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments) {
        self.device.action(now, name, arguments);
    }

    fn end_actions(&mut self, now: Nanos) {
        self.device.end_actions(now);
    }

    fn next_timer(&self) -> Option<Nanos> {
        self.device.next_timer().into_iter().chain(self.neighbour.next_timer()).min()
    }

    fn fire(&mut self, now: Nanos) {
        if self.device.next_timer() == self.next_timer() { self.device.fire(now) } else { self.neighbour.fire(now) }
    }

    fn outputs(&mut self) -> Vec<Output> {
        let mut outputs = self.device.outputs();
        outputs.extend(self.neighbour.outputs());
        outputs
    }

    fn restart(&mut self, now: Nanos) {
        self.device.restart(now);
    }

    fn breakdown(&self) -> Option<&Message> {
        self.device.breakdown().or(self.neighbour.breakdown())
    }

    fn stored(&self) -> Stored {
        let mut stored = self.device.stored();
        stored.extend(self.neighbour.stored().into_iter().map(|(place, value)| (format!("{NEIGHBOUR}{place}"), value)));
        stored
    }
}
