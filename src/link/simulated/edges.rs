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
    character: Character,
    receiver: Receiver,
    /// When the present spacing began.
    fell: Option<Nanos>,
    /// When the character that began last is over.
    busy_until: Nanos,
    recent: Vec<Char>,
}

impl Pin {
    fn new(character: Character) -> Self {
        let mut receiver = Receiver::new(Settings { character, inverted: false });
        receiver.edge(Edge { at: Interval::exact(Nanos::ZERO), high: true }, &mut |_| {});
        Self { character, receiver, fell: None, busy_until: Nanos::ZERO, recent: Vec::new() }
    }

    /// The least time from the next edge to an event that it causes. Only the end of a break is noticed at once.
    pub(super) fn time_to_notice(&self, now: Nanos) -> Nanos {
        if self.fell.is_some() && now >= self.busy_until { Nanos::ZERO } else { self.character.time() }
    }
}

impl VirtualBench<'_> {
    pub(super) fn see_edge(&mut self, port: Port, marking: bool) {
        let now = self.now;
        let Some(path) = self.paths.get_mut(&port) else { return };
        let endpoint = &self.endpoints[path.link];
        let Some(character) = endpoint.line.uart() else { return };
        let pin = path.pin.get_or_insert_with(|| Pin::new(character));
        if marking == pin.fell.is_none() {
            return;
        }
        let mut signals = Vec::new();
        pin.receiver.edge(Edge { at: Interval::exact(now), high: marking }, &mut |signal| signals.push(signal));
        let wire = &mut path.wires[End::Device as usize];
        // The receiver takes an edge for true only once it has outlasted a glitch.
        let settling = character.bits(0.25);
        let next_look = match pin.fell.take() {
            None => {
                pin.fell = Some(now);
                if endpoint.half_duplex {
                    wire.forget_before(now - character.time() * 2);
                    wire.put(now, Nanos::NEVER, Symbol::Break(Nanos::ZERO));
                }
                let is_start_bit = !pin.receiver.is_reading();
                if is_start_bit {
                    pin.busy_until = now + character.time();
                }
                is_start_bit.then_some(pin.busy_until)
            }
            Some(fell) => {
                wire.end_last(now);
                if let Some(trace) = &mut self.trace {
                    trace(path.link, true, fell, &Burst(vec![Symbol::Break(now - fell)]));
                }
                (now - fell >= character.until_received()).then_some(now + settling)
            }
        };
        if let Some(at) = next_look {
            self.schedule(at, Due::Sample(port));
        }
        self.pass_on(port, signals);
    }

    pub(super) fn sample(&mut self, port: Port) {
        let mut signals = Vec::new();
        if let Some(pin) = self.paths.get_mut(&port).and_then(|path| path.pin.as_mut()) {
            pin.receiver.advance(self.now, &mut |signal| signals.push(signal));
        }
        self.pass_on(port, signals);
    }

    fn pass_on(&mut self, port: Port, signals: Vec<Signal>) {
        for signal in signals {
            let Some(path) = self.paths.get_mut(&port) else { return };
            let Some(pin) = &mut path.pin else { return };
            let (start, event) = match signal {
                Signal::Break { start, end } => (start, Event::Break { start, end }),
                Signal::Char(char) => {
                    if pin.recent.len() == PACE_SETTERS {
                        pin.recent.remove(0);
                    }
                    pin.recent.push(char);
                    let mut octet = Pace::of(&pin.recent, pin.character).octet(&char);
                    let ours = &mut path.wires[End::Ours as usize];
                    ours.forget_before(octet.start.earliest);
                    (octet.value, octet.flaw) =
                        ours.collide(pin.character, octet.start.earliest, (octet.value, octet.flaw));
                    (octet.start, Event::Bytes(vec![octet]))
                }
            };
            let at = start.latest + pin.character.time();
            self.schedule(at, Due::Arrival(End::Ours, port, event.into()));
        }
    }
}
