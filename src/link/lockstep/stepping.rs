//! Keeping a program's clock in step with the line's.

use std::time::Instant;

use super::order::Order;
use super::process::Deadline;
use super::program::Program;
use super::reply::{Deed, Reply};
use crate::device::Ahead;
use crate::message::{Message, message};
use crate::time::{Character, Nanos};

/// The most simulated time that one `run` asks for.
const LONGEST_RUN: Nanos = Nanos::seconds(1);
/// An emulator may overshoot by an instruction: by half a bit, or by this much if that is more.
const OVERSHOOT: Nanos = Nanos::micros(10);
/// The most times that it may stop early, unprompted, within the time of one character or else `STOP_SPAN`.
const MOST_STOPS: u32 = 1_000;
const STOP_SPAN: Nanos = Nanos::millis(1);
/// The most answers at one instant, even if we prompt each.
const MOST_STANDSTILLS: u32 = 100_000;
/// A longer silence, in characters, ends a transmission.
const LONGEST_PAUSE: f64 = 4.5;

impl Program {
    /// Tells it of our edges, and says how far it can then run towards `until`.
    pub(super) fn tell_edges(&mut self, until: Nanos) -> Nanos {
        let is_driving = self.links.is_driver_on;
        while let Some(order) = self.coming.next_due(self.now) {
            // Its own driver holds the line at marking.
            self.say(&if is_driving { Order::Line { marking: true } } else { order });
        }
        while self.has.batches_edges
            && !is_driving
            && let Some(order) = self.coming.next_ahead(until, self.started)
        {
            self.say(&order);
        }
        until.min(self.coming.first_untold())
    }

    /// Tells it of the characters up to `until`, and says how many those are.
    fn tell_characters(&mut self, until: Nanos, ahead: &Ahead) -> usize {
        let count = ahead.partition_point(|(at, _)| *at <= until);
        for (at, char) in ahead.range(..count) {
            self.say(&Order::Character(*at - self.started, *char));
        }
        count
    }

    /// One `run`, and its answer. A program that batches goes on for `span` after its first edge.
    fn step(&mut self, until: Nanos, span: Nanos, ahead: &mut Ahead, deadline: &mut Deadline) -> Result<(), Message> {
        let mut until = self.tell_edges(until);
        let told = self.tell_characters(until, ahead);
        let own_until = until - self.started;
        self.say(&if self.has.batches_edges { Order::RunOn(own_until, span) } else { Order::Run(own_until) });
        let mut deeds = Vec::new();
        let mut lines = 0;
        let mut queued = 0;
        let at = loop {
            match self.next_reply(deadline, &mut lines, "answer `run` with `at`")? {
                Some(Reply::At(at)) => break Nanos(at.0.saturating_add(self.started.0)),
                Some(Reply::DeedAt(at, deed)) => {
                    self.move_to(Nanos(at.0.saturating_add(self.started.0)), until)?;
                    until = until.min(self.now + span);
                    self.perform(deed)?;
                }
                Some(Reply::Deed(deed)) => {
                    self.links.admit(&deed, self.now, &mut queued)?;
                    deeds.push(deed);
                }
                Some(_) => return Err("said `ready` a second time".into()),
                None => return Ok(()),
            }
        };
        self.move_to(at, until)?;
        let reached = ahead.iter().take(told).take_while(|(due, _)| *due <= at).count();
        ahead.drain(..reached);
        self.ignored = None;
        deeds.into_iter().try_for_each(|deed| self.perform(deed))
    }

    fn perform(&mut self, deed: Deed) -> Result<(), Message> {
        if let (Deed::Transmit(_) | Deed::Line { .. }, Some((_, character))) = (&deed, self.links.first_line()) {
            let [began, last] = self.transmission;
            let began = if self.now > last + character.chars(LONGEST_PAUSE) { self.now } else { began };
            self.transmission = [began, self.now];
            self.remarks.note_output(self.now < began + character.until_received());
        }
        self.links.perform(deed, self.now)
    }

    /// One `run`, even if it lets no time pass.
    pub(super) fn step_or_refuse(&mut self, until: Nanos) {
        if let Err(what) = self.step(until, Nanos::ZERO, &mut Ahead::new(), &mut self.deadline(Nanos::ZERO)) {
            self.refuse(what);
        }
    }

    fn move_to(&mut self, at: Nanos, until: Nanos) -> Result<(), Message> {
        let [said, before, asked] = [at, self.now, until].map(|instant| (instant - self.started).0);
        let character = self.links.first_line().map(|(_, character)| character);
        let overshoot = character.map_or(OVERSHOOT, |character| OVERSHOOT.max(character.bits(0.5)));
        if at < self.now {
            return Err(message!("turned time back, with `at {said}` after `at {before}`", said, before));
        }
        if at > until + overshoot {
            return Err(message!(
                "answered `run {asked}` with `at {said}`, which overshoots by more than {overshoot}",
                asked,
                said,
                overshoot
            ));
        }
        self.standstills = if at == self.now { self.standstills + 1 } else { 0 };
        self.now = at;
        if at < until {
            let (count, since) = self.stops;
            let span = character.map_or(STOP_SPAN, Character::time);
            self.stops = if at > since + span { (1, at) } else { (count + 1, since) };
        }
        if self.standstills > MOST_STANDSTILLS || (self.stops.0 > MOST_STOPS && character.is_none()) {
            return Err(message!("lets no time pass, and stops again and again with `at {said}`", said));
        }
        if self.stops.0 > MOST_STOPS {
            return Err(message!(
                "lets no time pass, and stopped early more than {limit} times within one character, \
                 last with `at {said}`",
                limit = MOST_STOPS,
                said
            ));
        }
        Ok(())
    }

    /// Lets its time pass until `until`, or until `is_done`.
    pub(super) fn run_until(&mut self, until: Nanos, span: Nanos, ahead: &mut Ahead, is_done: fn(&Self) -> bool) {
        let is_left =
            |program: &Self, until: Nanos| program.process.is_some() && program.now < until && !is_done(program);
        while is_left(self, until) {
            let goal = until.min(self.now + LONGEST_RUN);
            let mut deadline = self.deadline(goal - self.now);
            let began = Instant::now();
            let from = self.now;
            while is_left(self, goal) {
                if let Err(what) = self.step(goal, span, ahead, &mut deadline) {
                    self.refuse(what);
                }
            }
            self.spent += began.elapsed();
            self.covered += self.now - from;
        }
    }

    pub(super) fn catch_up(&mut self, now: Nanos) {
        self.run_until(now, Nanos::ZERO, &mut Ahead::new(), |_| false);
    }
}
