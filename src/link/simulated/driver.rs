//! A device's line driver: while it is off the device is not heard, and while it is on we are not.

use std::collections::VecDeque;

use super::clock::{Due, End, VirtualBench};
use super::edges::Pin;
use super::trace::Strand;
use super::wire::level;
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Burst, Char, Driving, Event, Flaw, Port, Symbol};

pub(super) struct Driver {
    /// In order. The first may be long past, and gives the state until the second.
    switches: VecDeque<(Nanos, bool)>,
    /// What a device that drives edges puts out, before its driver.
    uart: Pin,
}

impl Driver {
    pub fn new(character: Character) -> Self {
        Self { switches: VecDeque::new(), uart: Pin::new(character) }
    }

    fn is_on_at(&self, instant: Nanos) -> bool {
        self.switches.iter().rfind(|(at, _)| *at <= instant).is_some_and(|(_, on)| *on)
    }

    /// What reaches an end of a character that began at `start`. Bits that do not come through read as marking.
    pub fn pass(&self, to: End, character: Character, start: Nanos, char: Char) -> Option<Char> {
        let format = character.format;
        let comes = |bit: u8| self.is_on_at(start + character.bits(f64::from(bit) + 0.5)) == (to == End::Ours);
        let bits = 0..format.bits() - format.stop_bits;
        if bits.clone().all(comes) {
            return Some(char);
        }
        let sample = |bit: u8| level(character, char, bit) || !comes(bit);
        // Without its start bit, a receiver takes the first spacing for one.
        let first = bits.into_iter().find(|bit| !sample(*bit))?;
        let read = |bit: u8| first + bit >= format.bits() || sample(first + bit);
        let value = (0..format.data_bits).map(|bit| u8::from(read(bit + 1)) << bit).sum();
        let is_parity_wrong = format.parity_bit(value).is_some_and(|bit| bit != read(format.data_bits + 1));
        Some((value, is_parity_wrong.then_some(Flaw::Parity)))
    }
}

impl VirtualBench<'_> {
    /// Takes note of a switch at once, since the characters that we tell a program ahead depend on it.
    pub(super) fn plan_switch(&mut self, port: Port, at: Nanos, on: bool) {
        let Some(driver) = self.paths.get_mut(&port).and_then(|path| path.driver.as_mut()) else { return };
        let at = at.max(self.now);
        let long_ago = self.now - driver.uart.character.time() * 2;
        while driver.switches.get(1).is_some_and(|(second, _)| *second < long_ago) {
            driver.switches.pop_front();
        }
        if driver.switches.back().is_some_and(|(_, was_on)| *was_on) != on {
            driver.switches.push_back((at, on));
            self.schedule(at, Due::Switch(port, on));
        }
    }

    pub(super) fn switch(&mut self, port: Port, on: bool) {
        let Some(path) = self.paths.get(&port) else { return };
        if let Some(trace) = &mut self.trace {
            trace(path.link, Strand::Enable { on }, self.now, &Burst::default());
        }
        self.arrived.push_back((port, Event::Driver(Driving::Switched { at: Interval::exact(self.now), on })));
        if path.driver.as_ref().is_some_and(|driver| driver.uart.fell.is_some()) {
            self.see_edge(port, !on);
        }
    }

    /// An edge of the device's UART, which reaches the line if there is no driver, or one that is on.
    pub(super) fn put_edge(&mut self, port: Port, marking: bool) {
        let now = self.now;
        let Some(path) = self.paths.get_mut(&port) else { return };
        let uart = path.driver.as_ref().map(|driver| &driver.uart).or(path.pin.as_ref());
        if let (Some(trace), Some(fell)) = (&mut self.trace, uart.and_then(|uart| uart.fell).filter(|_| marking)) {
            trace(path.link, Strand::Device, fell, &Burst(vec![Symbol::Break(now - fell)]));
        }
        let Some(driver) = &mut path.driver else { return self.see_edge(port, marking) };
        let is_on = driver.is_on_at(now);
        let (events, next_look) = driver.uart.take(now, marking);
        if let Some(at) = next_look {
            self.schedule(at, Due::Sample(port));
        }
        self.tell_output(port, events);
        self.see_edge(port, marking || !is_on);
    }

    pub(super) fn sample_uart(&mut self, port: Port) {
        let driver = self.paths.get_mut(&port).and_then(|path| path.driver.as_mut());
        let events = driver.map(|driver| driver.uart.look(self.now)).unwrap_or_default();
        self.tell_output(port, events);
    }

    fn tell_output(&mut self, port: Port, events: Vec<Event>) {
        for event in events {
            let sent = match event {
                Event::Break { start, end } => Some(Driving::Sent { start, end, is_break: true }),
                Event::Bytes(octets) => octets.first().map(Driving::of),
                _ => None,
            };
            self.arrived.extend(sent.map(|sent| (port, Event::Driver(sent))));
        }
    }
}

#[test]
fn bits_outside_the_driver_s_turn_read_as_marking() {
    let character = Character { baud: 1000, format: "8N1".parse().unwrap() };
    let mut driver = Driver::new(character);
    driver.switches = [(Nanos::ZERO, true), (Nanos::millis(5), false)].into();
    let pass = |to, start| driver.pass(to, character, Nanos::millis(start), (0x00, None));
    // The start bit and four data bits go out.
    assert_eq!(pass(End::Ours, 0), Some((0xF0, None)));
    assert_eq!(pass(End::Ours, 10), None);
    assert_eq!(pass(End::Device, 10), Some((0x00, None)));
    // Bit 4 is taken for the start bit, and three more are spacing.
    assert_eq!(pass(End::Device, 0), Some((0xF8, None)));
}
