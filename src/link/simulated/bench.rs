//! Our end of the virtual line, directly or through a simulated adapter.

use jiff::Timestamp;

use super::clock::{EPOCH, End, VirtualBench};
use crate::device::{Alarm, Arguments, Hearing, Stored};
use crate::link::echo::Echo;
use crate::link::{Bench, LinkError, Sent, interrupt};
use crate::message::Message;
use crate::rig::{Action, Endpoint};
use crate::time::{Interval, Nanos};
use crate::transcript::{Burst, Char, Event, Port, Symbol};

const STRIDE: Nanos = Nanos::seconds(1);

impl Bench for VirtualBench<'_> {
    fn endpoints(&self) -> &[Endpoint] {
        &self.endpoints
    }

    fn epoch(&self) -> Timestamp {
        EPOCH
    }

    fn now(&self) -> Nanos {
        self.now
    }

    fn poll(&mut self, until: Nanos) -> Result<Option<(Port, Event)>, LinkError> {
        // A program takes real time over a long wait, in which a signal must be noticed.
        let signals = interrupt::count();
        while self.hearing != Hearing::Events && self.arrived.is_empty() && self.now + STRIDE < until {
            self.pass_until_news(self.now + STRIDE, signals)?;
            if interrupt::count() != signals {
                return Ok(self.arrived.pop_front());
            }
        }
        self.pass_until_news(until, signals)?;
        // However long a host is stalled, it looks at the port once more before it says that nothing came.
        if self.arrived.is_empty() {
            let ports = self.paths.iter().filter(|(_, path)| path.adapter.is_some()).map(|(port, _)| *port);
            ports.collect::<Vec<_>>().into_iter().for_each(|port| self.read_adapter(port));
        }
        Ok(self.arrived.pop_front())
    }

    fn transmit(&mut self, port: Port, at: Nanos, chars: &[Char]) -> Result<Sent, LinkError> {
        self.pass(at)?;
        let burst = Burst(chars.iter().map(|(value, flaw)| Symbol::Char(*value, *flaw)).collect());
        let Some(path) = self.paths.get_mut(&port) else {
            return Ok(Sent::lasting(Interval::exact(self.now), Nanos::ZERO));
        };
        let line = self.endpoints[path.link].line;
        let modelled = path.adapter.as_mut().map(|adapter| adapter.transmit(self.now, chars.len()));
        if let (Some(echo), Some(character)) = (&mut path.echo, line.pace()) {
            echo.expect(chars.iter().map(|(value, _)| value & character.format.mask()).collect(), self.now);
        }
        let start = self.put(End::Ours, port, modelled.map_or(self.now, |(_, truth)| truth), &burst);
        Ok(modelled.map_or(Sent::lasting(Interval::exact(start), burst.length(line)), |(sent, _)| sent))
    }

    fn send_break(&mut self, port: Port, at: Nanos, length: Nanos) -> Result<Sent, LinkError> {
        self.pass(at)?;
        let mut modelled = None;
        if let Some(path) = self.paths.get_mut(&port) {
            modelled = path.adapter.as_mut().map(|adapter| adapter.send_break(self.now, length));
            path.echo.iter_mut().for_each(Echo::expect_break);
        }
        let (at, true_length) = modelled.map_or((self.now, length), |(_, start, length)| (start, length));
        let start = self.put(End::Ours, port, at, &Burst(vec![Symbol::Break(true_length)]));
        let sent = modelled.map_or(Sent::lasting(Interval::exact(start), length), |(sent, ..)| sent);
        self.pass(sent.end.earliest).map(|()| sent)
    }

    fn dial(&mut self, link: usize, other_port: Option<u16>) -> Result<Port, LinkError> {
        let listens_there = |port: u16| self.endpoints.iter().position(|end| end.port() == Some(port));
        let link = other_port.map_or(Some(link), listens_there);
        link.map(|link| self.open_next(link))
            .ok_or_else(|| LinkError("the simulator does not listen on that port".into()))
    }

    fn close(&mut self, port: Port) {
        self.hang_up(End::Ours, port, self.now, None);
    }

    fn refuse(&mut self, port: Port) {
        self.hang_up(End::Ours, port, self.now, Some("Connection refused".into()));
    }

    fn act(&mut self, name: &str, arguments: Arguments) -> Result<(), LinkError> {
        self.pass(self.now)?;
        self.tell(|simulator, now| simulator.action(now, name, arguments));
        Ok(())
    }

    fn is_acting(&mut self) -> bool {
        false
    }

    fn end_actions(&mut self) -> Vec<Message> {
        self.tell(|simulator, now| simulator.end_actions(now));
        Vec::new()
    }

    fn restart_device(&mut self, _: Option<&Action>) -> Result<(), LinkError> {
        self.tell(|simulator, now| simulator.restart(now));
        self.pass(self.now)
    }

    fn stored(&self) -> Stored {
        self.simulator.as_ref().map(|simulator| simulator.stored()).unwrap_or_default()
    }

    fn take_log(&mut self) -> Vec<String> {
        self.simulator.as_mut().map(|simulator| simulator.take_log()).unwrap_or_default()
    }

    fn take_alarms(&mut self) -> Vec<Alarm> {
        self.simulator.as_mut().map(|simulator| simulator.take_alarms()).unwrap_or_default()
    }

    fn shut_down(&mut self) -> Option<Message> {
        self.simulator.as_mut()?.shut_down()
    }

    fn exit(&self) -> Option<Message> {
        self.simulator.as_ref()?.exit().cloned()
    }
}
