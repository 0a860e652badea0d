//! A serial adapter and its host, with the delays of real ones, in front of the real stamping code.

use std::collections::VecDeque;

use crate::link::Sent;
use crate::link::stamper::Stamper;
use crate::rig::{Adapter, Endpoint};
use crate::time::{Character, Interval, Nanos};
use crate::transcript::{Char, Event};

pub struct Model {
    delays: Adapter,
    character: Character,
    random: fastrand::Rng,
    stamper: Stamper,
    /// Where in its period the adapter's timer is at instant zero.
    phase: Nanos,
    /// What it has received, with when it reaches the host; `None` is a break.
    held: VecDeque<(Nanos, Option<Char>)>,
}

impl Model {
    pub fn new(delays: Adapter, endpoint: &Endpoint, character: Character) -> Self {
        let mut random = fastrand::Rng::with_seed(delays.seed);
        let phase = Nanos(random.i64(0..=delays.batch.0));
        Self { delays, character, random, stamper: Stamper::new(endpoint, Nanos::ZERO), phase, held: VecDeque::new() }
    }

    /// Up to `most`, and often at either end, where mistakes show.
    fn up_to(&mut self, most: Nanos) -> Nanos {
        Nanos(self.random.i64(-most.0 / 4..=most.0 + most.0 / 4).clamp(0, most.0))
    }

    /// From the middle of the first stop bit, when a UART has a character, to the end of the last.
    pub fn rest(&self) -> Nanos {
        self.character.bits(f64::from(self.character.format.stop_bits) - 0.5)
    }

    /// The UART has something at `now`. Says when the host is to read next for it.
    pub fn receive(&mut self, now: Nanos, char: Option<Char>) -> Nanos {
        let batched = match self.delays.batch.0 {
            0 => now,
            period => now + Nanos((self.phase - now).0.rem_euclid(period)),
        };
        let in_order = self.held.back().map_or(now, |(due, _)| *due);
        let due = (batched + self.up_to(self.delays.jitter)).max(in_order);
        self.held.push_back((due, char));
        due + self.up_to(self.delays.stall)
    }

    /// The host reads at `now`.
    pub fn read(&mut self, now: Nanos) -> Vec<Event> {
        let Some((first, _)) = self.held.front().copied().filter(|(due, _)| *due <= now) else { return Vec::new() };
        let last_look = first - self.up_to(self.delays.stall);
        self.stamper.seen_empty(last_look);
        let count = self.held.partition_point(|(due, _)| *due <= now);
        let items: Vec<Option<Char>> = self.held.drain(..count).map(|(_, char)| char).collect();
        let stamp = |run: &[Option<Char>]| match run {
            [None] => self.stamper.spacing(now),
            _ => Event::Bytes(self.stamper.octets(run.iter().map(|char| char.unwrap_or_default()), now)),
        };
        items.chunk_by(|a, b| a.is_some() && b.is_some()).map(stamp).collect()
    }

    /// A call of the host that is due at `at`: the clock readings around it, and when it truly acts on the line.
    fn call(&mut self, at: Nanos) -> (Interval, Nanos) {
        let begun = at + self.up_to(self.delays.stall);
        let call = Interval::new(begun, begun + self.up_to(self.delays.stall));
        (call, begun + self.up_to(call.width()) + self.up_to(self.delays.batch + self.delays.jitter))
    }

    /// Gives what the host knows of a transmission, and the instant from which the UART truly has it.
    pub fn transmit(&mut self, at: Nanos, count: usize) -> (Sent, Nanos) {
        let (call, truth) = self.call(at);
        (self.stamper.sent(call, count), truth)
    }

    /// Gives what the host knows of a break, and its true start and length.
    pub fn send_break(&mut self, at: Nanos, length: Nanos) -> (Sent, Nanos, Nanos) {
        let (begun, start) = self.call(at.max(self.stamper.drained()));
        let (ended, end) = self.call(Stamper::break_until(self.stamper.effect(begun), length));
        (self.stamper.sent_break(begun, ended), start, end - start)
    }
}
