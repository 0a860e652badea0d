//! A pod as a bench. Its present is the pod's last report, so a wait ends only when the line is known to have been quiet.

use std::collections::VecDeque;

use jiff::Timestamp;

use super::cable::{Cable, News};
use super::clock::Clock;
use super::ear::Ear;
use super::message::{Command, Wiring};
use super::opening::Survey;
use crate::capture::uart::Settings;
use crate::device::{Arguments, Stored};
use crate::link::echo::Echo;
use crate::link::simulated::{Strand, Trace};
use crate::link::{Bench, LinkError, Sent, interrupt};
use crate::message::Message;
use crate::rig::{Action, Endpoint};
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Burst, Char, Event, Port, Symbol};

const PORT: Port = Port(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Test,
    /// D9 is joined to D8, and we want to hear ourselves.
    Loopback,
}

pub struct PodBench<'a> {
    pub(super) cable: Cable<'a>,
    endpoints: Vec<Endpoint>,
    link: usize,
    pub(super) character: Character,
    pub(super) latency: Nanos,
    pub(super) clock: Clock,
    wiring: Wiring,
    pub(super) lead: Nanos,
    ear: Ear,
    pub(super) echo: Option<Echo>,
    events: VecDeque<Event>,
    trace: Option<Trace<'a>>,
    /// The tick of the last report, and that at which our last schedule is over.
    pub(super) now: i64,
    pub(super) free: i64,
    /// The bytes of the schedules that the pod may still hold.
    pub(super) held: usize,
}

impl<'a> PodBench<'a> {
    /// One of the endpoints has a pod, and `usb` is a bench of that one's serial port.
    pub fn open(
        usb: Box<dyn Bench + 'a>,
        mut endpoints: Vec<Endpoint>,
        purpose: Purpose,
        trace: Option<Trace<'a>>,
    ) -> Result<Self, LinkError> {
        let link = endpoints.iter().position(|endpoint| endpoint.pod.is_some()).unwrap_or_default();
        let Endpoint { pod: Some(pod), line, url, latency, keys, .. } = &mut endpoints[link] else {
            return Err(LinkError("the rig lacks this link".into()));
        };
        let character = line.uart().ok_or_else(|| LinkError("a pod takes a serial link".into()))?;
        let mut cable = Cable::new(usb, url);
        let mut survey = Survey::take(&mut cable, pod)?;
        if purpose == Purpose::Loopback {
            survey.wiring = Wiring::Module;
        }
        pod.description = Some(survey.words(pod));
        let Survey { clock, wiring, lead } = survey;
        (pod.drift, pod.lead) = (clock.drift, lead);
        let hears_itself = purpose == Purpose::Test && (wiring == Wiring::OneWire || keys.echo == Some(true));
        let (latency, echo) = (*latency, hears_itself.then(Echo::default));
        let (ear, now) = Self::start_listening(&mut cable, wiring, character, latency)?;
        let events = [Event::Opened { link, at: Interval::exact(clock.instant(now)) }].into();
        Ok(Self {
            cable,
            endpoints,
            link,
            character,
            latency,
            clock,
            wiring,
            lead,
            ear,
            echo,
            events,
            trace,
            now,
            free: 0,
            held: 0,
        })
    }

    fn start_listening(
        cable: &mut Cable<'_>,
        wiring: Wiring,
        character: Character,
        latency: Nanos,
    ) -> Result<(Ear, i64), LinkError> {
        cable.set_up(wiring)?;
        // By the next report, the pull-ups have taken hold.
        let news = cable.receive()?;
        let settings = Settings { character, inverted: wiring == Wiring::OneWire };
        Ok((Ear::new(settings, latency, news.is_high), news.now))
    }

    pub(super) fn draw(&mut self, is_device: bool, start: Nanos, burst: impl FnOnce() -> Vec<Symbol>) {
        if let Some(trace) = &mut self.trace {
            trace(self.link, Strand::of(is_device), start, &Burst(burst()));
        }
    }

    fn keep(&mut self, event: Event) {
        match &event {
            Event::Break { start, end } => {
                self.draw(true, start.latest, || vec![Symbol::Break(end.latest - start.latest)]);
            }
            Event::Bytes(octets) => {
                for octet in octets {
                    self.draw(true, octet.start.latest, || vec![Symbol::Char(octet.value, octet.flaw)]);
                }
            }
            _ => {}
        }
        self.events.push_back(event);
    }

    pub(super) fn take_report(&mut self) -> Result<News, LinkError> {
        let news = self.cable.receive()?;
        if !self.clock.agrees_with((news.now, news.when)) {
            return Err(self
                .cable
                .error("the pod's clock has left its measured rate: let the board warm up, and run again"));
        }
        self.now = news.now;
        for event in self.ear.hear(&news, &self.clock) {
            let event = match &mut self.echo {
                Some(echo) => echo.filter(event),
                None => Some(event),
            };
            event.into_iter().for_each(|event| self.keep(event));
        }
        let now = self.now();
        match self.echo.as_mut().map(|echo| echo.expire(now)) {
            Some(Err(_)) if self.wiring == Wiring::OneWire => Err(self.cable.error(
                "D8 is low, as an SDI-12 line is, but does not hear what D9 sends: check the wiring and the device's power",
            )),
            Some(released) => {
                released?.into_iter().for_each(|event| self.keep(event));
                Ok(news)
            }
            None => Ok(news),
        }
    }

    pub(super) fn wait_for(&mut self, tick: i64) -> Result<(), LinkError> {
        while self.now < tick {
            if interrupt::is_urgent() {
                return Err(LinkError(interrupt::REASON.into()));
            }
            self.take_report()?;
        }
        Ok(())
    }

    /// Gives the report that confirms them.
    pub(super) fn command(&mut self, commands: &[Command<'_>]) -> Result<News, LinkError> {
        self.cable.send(commands)?;
        loop {
            let news = self.take_report()?;
            if !self.cable.is_awaited() {
                return Ok(news);
            }
        }
    }
}

impl Drop for PodBench<'_> {
    fn drop(&mut self) {
        // A part of a frame may mean something else, so the last is played out. A pod that fails lets go by itself.
        let _ = self.wait_for(self.free).and_then(|()| self.cable.send(&[Command::SetUp(self.wiring)]));
    }
}

impl Bench for PodBench<'_> {
    fn endpoints(&self) -> &[Endpoint] {
        &self.endpoints
    }

    fn epoch(&self) -> Timestamp {
        self.cable.usb.epoch()
    }

    fn now(&self) -> Nanos {
        self.clock.instant(self.now)
    }

    fn poll(&mut self, until: Nanos) -> Result<Option<(Port, Event)>, LinkError> {
        let signals = interrupt::count();
        while self.events.is_empty() && self.now() < until && interrupt::count() == signals {
            self.take_report()?;
        }
        Ok(self.events.pop_front().map(|event| (PORT, event)))
    }

    fn transmit(&mut self, port: Port, at: Nanos, chars: &[Char]) -> Result<Sent, LinkError> {
        self.transmit_in_parts(port, at, chars, &[]).map(|parts| parts[0])
    }

    fn transmit_in_parts(
        &mut self,
        _: Port,
        at: Nanos,
        first: &[Char],
        rest: &[(Nanos, &[Char])],
    ) -> Result<Vec<Sent>, LinkError> {
        self.play_frame(at, first, rest)
    }

    fn transmit_after_frame(&mut self, chars: &[Char], wait: Nanos, until: Nanos) -> Result<Option<Sent>, LinkError> {
        self.play_after_frame(chars, wait, until)
    }

    fn send_break(&mut self, _: Port, at: Nanos, length: Nanos) -> Result<Sent, LinkError> {
        self.play_break(at, length)
    }

    fn dial(&mut self, _: usize, _: Option<u16>) -> Result<Port, LinkError> {
        Err(LinkError("a serial link has no connections".into()))
    }

    fn close(&mut self, _: Port) {}

    fn act(&mut self, name: &str, arguments: Arguments) -> Result<(), LinkError> {
        self.wait_for(self.free)?;
        self.cable.usb.act(name, arguments)?;
        // So that our present is not before the action.
        self.command(&[Command::Ping]).map(drop)
    }

    fn is_acting(&mut self) -> bool {
        self.cable.usb.is_acting()
    }

    fn has_action_failed(&mut self) -> bool {
        self.cable.usb.has_action_failed()
    }

    fn end_actions(&mut self) -> Vec<Message> {
        self.cable.usb.end_actions()
    }

    fn restart_device(&mut self, action: Option<&Action>) -> Result<(), LinkError> {
        self.wait_for(self.free)?;
        self.cable.usb.restart_device(action)?;
        // Nobody has read the reports meanwhile, and a device without power may have made any noise.
        (self.ear, self.now) = Self::start_listening(&mut self.cable, self.wiring, self.character, self.latency)?;
        Ok(())
    }

    fn stored(&self) -> Stored {
        self.cable.usb.stored()
    }
}
