//! What the virtual line asks of a device, as a program does it.

use super::order::Order;
use super::pending_edges::MOST_AHEAD;
use super::program::Program;
use crate::device::{Ahead, Alarm, Arguments, FIRST_DIALLED, Hearing, Misbehaviour, Output, POWER_CYCLE, Running};
use crate::message::Message;
use crate::time::Nanos;
use crate::transcript::{Event, Port};

impl Program {
    /// Makes it ready to be told of something that happens at `now`.
    fn bring_to(&mut self, now: Nanos) {
        self.catch_up(now);
        self.tell_edges(now);
    }
}

impl Running for Program {
    fn event(&mut self, now: Nanos, port: Port, event: Event) {
        self.bring_to(now);
        let is_our_dialling = matches!(event, Event::Opened { .. }) && port.0 < FIRST_DIALLED;
        if self.links.has_connections() && (is_our_dialling || matches!(event, Event::Bytes(_))) {
            self.stops.0 = 0;
        }
        if matches!(event, Event::Bytes(_)) {
            self.remarks.begin_exchange();
        }
        self.links.tell(self.process.as_mut(), now, port, event);
    }

    fn level(&mut self, at: Nanos, marking: bool) {
        self.remarks.begin_exchange();
        self.coming.add(at, marking);
    }

    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments) {
        if name == POWER_CYCLE {
            return self.power_cycle(now);
        }
        self.bring_to(now);
        self.say(&Order::Action(name, &arguments));
    }

    fn restart(&mut self, now: Nanos) {
        self.power_cycle(now);
    }

    fn room_ahead(&self) -> usize {
        if self.has.batches_characters && self.links.only_line_busy_until().is_some() { MOST_AHEAD } else { 0 }
    }

    fn run(&mut self, until: Nanos, unnoticed: Nanos, ahead: &mut Ahead) -> Result<bool, Misbehaviour> {
        // All but its enable pin has to wait for the characters that are going out, so it need not be asked until then.
        if self.has.enable || self.links.only_line_busy_until().is_none_or(|busy_until| until > busy_until) {
            self.run_until(until, unnoticed, ahead, |program| !program.links.outputs.is_empty());
            self.tell_edges(self.now);
        }
        self.misbehaviour.clone().map_or(Ok(!self.links.outputs.is_empty()), Err)
    }

    fn outputs(&mut self) -> Vec<Output> {
        std::mem::take(&mut self.links.outputs)
    }

    fn hearing(&self) -> Hearing {
        self.hearing
    }

    fn take_log(&mut self) -> Vec<String> {
        if let Some(process) = &mut self.process {
            process.drain_errors(&mut self.log);
        }
        self.log.take()
    }

    fn take_alarms(&mut self) -> Vec<Alarm> {
        if let Some(process) = &mut self.process {
            process.drain_errors(&mut self.log);
        }
        self.log.alarms.take()
    }

    fn shut_down(&mut self) -> Option<Message> {
        self.process.take()?.shut_down(self.timeout().to_duration(), &mut self.log)
    }

    fn exit(&self) -> Option<&Message> {
        self.exit.as_ref()
    }

    fn end_actions(&mut self, _: Nanos) {}

    fn next_timer(&self) -> Option<Nanos> {
        None
    }

    fn fire(&mut self, _: Nanos) {}
}
