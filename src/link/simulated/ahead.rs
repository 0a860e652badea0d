//! Lets a lock-step program run, through as many of our characters as it can be told ahead.

use super::clock::{Due, End, VirtualBench};
use crate::device::Ahead;
use crate::link::LinkError;
use crate::time::Nanos;
use crate::transcript::{Char, Symbol};

impl VirtualBench<'_> {
    /// What the device's UART will have, unless the device sends something first.
    fn foreseen(&self, due: &Due) -> Option<Char> {
        let Due::Symbol(End::Device, port, start, Symbol::Char(value, flaw)) = due else { return None };
        let path = self.paths.get(port)?;
        let character = self.endpoints[path.link].line.pace()?;
        let char = (value & character.format.mask(), *flaw);
        let char =
            path.driver.as_ref().map_or(Some(char), |driver| driver.pass(End::Device, character, *start, char))?;
        Some(path.wires[End::Device as usize].collide(character, *start, char))
    }

    /// Takes a character that the program has had off the agenda.
    fn pass_character(&mut self) {
        if let Some((at, Due::Symbol(_, port, start, _))) = self.agenda.take(Nanos::NEVER) {
            self.now = at;
            if let Some(path) = self.paths.get_mut(&port) {
                path.wires.iter_mut().for_each(|wire| wire.forget_before(start - (at - start) * 2));
            }
        }
    }

    /// Up to `until` or the next thing that is due. Says whether the program has outputs.
    pub(super) fn run_program(&mut self, until: Nanos) -> Result<bool, LinkError> {
        let room = self.simulator.as_ref().map_or(0, |program| program.room_ahead());
        let next = self.agenda.foremost().take(room).take_while(|(at, _)| *at <= until);
        let mut ahead: Ahead = next.map_while(|(at, due)| Some((at, self.foreseen(due)?))).collect();
        let count = ahead.len();
        let horizon = self.agenda.next_after(count).map_or(until, |at| until.min(at));
        let pins = self.paths.values().filter_map(|path| path.pin.as_ref());
        // An edge of its own could spoil a character that it has been told.
        let unnoticed = pins.map(|pin| pin.time_to_notice(self.now)).min().filter(|_| count == 0);
        let Some(program) = &mut self.simulator else { return Ok(false) };
        let has_outputs = program.run(horizon, unnoticed.unwrap_or(Nanos::ZERO), &mut ahead);
        (ahead.len()..count).for_each(|_| self.pass_character());
        has_outputs.map_err(|misbehaviour| LinkError(misbehaviour.0))
    }
}
