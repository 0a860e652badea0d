//! The virtual line edge by edge, for a device that has its own UART or drives a pin.

use super::clock::{Due, End, VirtualBench};
use crate::capture::logic::Edge;
use crate::capture::uart::{Char, Pace, Receiver, Settings, Signal, waveform};
use crate::device::{Hearing, Running};
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Burst, Event, Port, Symbol};

/// From how many of a sender's last characters its bit rate is taken.
const PACE_SETTERS: usize = 16;

/// How long after its start a device has a symbol of ours. `None` if it hears the edges instead.
pub(super) fn heard_after(hearing: Hearing, character: Character, symbol: Symbol) -> Option<Nanos> {
    match (hearing, symbol) {
        (Hearing::Events, Symbol::Char(..)) => Some(character.time()),
        (Hearing::Events, Symbol::Break(length) | Symbol::Pause(length)) => Some(length),
        (Hearing::Characters, Symbol::Char(..)) => Some(character.until_received()),
        _ => None,
    }
}

/// Gives a device the edges of a symbol of ours.
pub(super) fn drive(device: &mut dyn Running, character: Character, start: Nanos, symbol: Symbol) {
    for (offset, marking) in waveform(&Burst(vec![symbol]), character) {
        device.level(start + offset, marking);
    }
}

/// Our UART on a wire that the device drives edge by edge.
pub(super) struct Pin {
    pub character: Character,
    receiver: Receiver,
    /// When the present spacing began.
    pub fell: Option<Nanos>,
    /// When the character that began last is over.
    busy_until: Nanos,
    recent: Vec<Char>,
}

impl Pin {
    pub(super) fn new(character: Character) -> Self {
        let mut receiver = Receiver::new(Settings { character, inverted: false });
        receiver.edge(Edge { at: Interval::exact(Nanos::ZERO), high: true }, &mut |_| {});
        Self { character, receiver, fell: None, busy_until: Nanos::ZERO, recent: Vec::new() }
    }

    /// The least time from the next edge to an event that it causes. Only the end of a break is noticed at once.
    pub(super) fn time_to_notice(&self, now: Nanos) -> Nanos {
        if self.fell.is_some() && now >= self.busy_until { Nanos::ZERO } else { self.character.time() }
    }

    /// Takes an edge. Gives what that completes, and when to look for more.
    pub(super) fn take(&mut self, now: Nanos, marking: bool) -> (Vec<Event>, Option<Nanos>) {
        if marking == self.fell.is_none() {
            return (Vec::new(), None);
        }
        let mut signals = Vec::new();
        self.receiver.edge(Edge { at: Interval::exact(now), high: marking }, &mut |signal| signals.push(signal));
        // The receiver takes an edge for true only once it has outlasted a glitch.
        let settling = self.character.bits(0.25);
        let next_look = match self.fell.take() {
            None => {
                self.fell = Some(now);
                let is_start_bit = !self.receiver.is_reading();
                if is_start_bit {
                    self.busy_until = now + self.character.time();
                }
                is_start_bit.then_some(self.busy_until)
            }
            Some(fell) => (now - fell >= self.character.until_received()).then_some(now + settling),
        };
        (signals.into_iter().map(|signal| self.event(signal)).collect(), next_look)
    }

    pub(super) fn look(&mut self, now: Nanos) -> Vec<Event> {
        let mut signals = Vec::new();
        self.receiver.advance(now, &mut |signal| signals.push(signal));
        signals.into_iter().map(|signal| self.event(signal)).collect()
    }

    fn event(&mut self, signal: Signal) -> Event {
        match signal {
            Signal::Break { start, end } => Event::Break { start, end },
            Signal::Char(char) => {
                if self.recent.len() == PACE_SETTERS {
                    self.recent.remove(0);
                }
                self.recent.push(char);
                Event::Bytes(vec![Pace::of(&self.recent, self.character).octet(&char)])
            }
        }
    }
}

impl VirtualBench<'_> {
    /// The device takes the line to marking or to spacing.
    pub(super) fn see_edge(&mut self, port: Port, marking: bool) {
        let now = self.now;
        let Some(path) = self.paths.get_mut(&port) else { return };
        let endpoint = &self.endpoints[path.link];
        let Some(character) = endpoint.line.uart() else { return };
        let pin = path.pin.get_or_insert_with(|| Pin::new(character));
        let wire = &mut path.wires[End::Device as usize];
        match (pin.fell, marking) {
            (None, false) if endpoint.half_duplex => {
                wire.forget_before(now - character.time() * 2);
                wire.put(now, Nanos::NEVER, Symbol::Break(Nanos::ZERO));
            }
            (Some(_), true) => wire.end_last(now),
            _ => {}
        }
        let (events, next_look) = pin.take(now, marking);
        if let Some(at) = next_look {
            self.schedule(at, Due::Sample(port));
        }
        self.pass_on(port, events);
    }

    pub(super) fn sample(&mut self, port: Port) {
        self.sample_uart(port);
        let pin = self.paths.get_mut(&port).and_then(|path| path.pin.as_mut());
        let events = pin.map(|pin| pin.look(self.now)).unwrap_or_default();
        self.pass_on(port, events);
    }

    fn pass_on(&mut self, port: Port, events: Vec<Event>) {
        for mut event in events {
            let Some(path) = self.paths.get_mut(&port) else { return };
            let Some(character) = path.pin.as_ref().map(|pin| pin.character) else { return };
            let start = match &mut event {
                Event::Bytes(octets) => {
                    let octet = &mut octets[0];
                    let ours = &mut path.wires[End::Ours as usize];
                    ours.forget_before(octet.start.earliest);
                    (octet.value, octet.flaw) =
                        ours.collide(character, octet.start.earliest, (octet.value, octet.flaw));
                    octet.start
                }
                Event::Break { start, .. } => *start,
                _ => continue,
            };
            self.schedule(start.latest + character.time(), Due::Arrival(End::Ours, port, event.into()));
        }
    }
}
