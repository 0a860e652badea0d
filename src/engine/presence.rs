//! Finding out whether the device is still there.

use super::attempt::{Attempt, Task};
use super::session::Session;
use super::stop::{Flow, Stop};
use crate::message::{Message, message};
use crate::plan::Item;
use crate::suite::{Case, Steps};

/// How often `ready` is tried, and how many cases in a row may wait in vain, before the device is taken to be gone.
pub const TRIES: usize = 3;

/// For a suite without `ready`: cases that change nothing and that the device has answered.
#[derive(Default)]
pub struct Witnesses<'a> {
    last: Option<&'a Item<'a, Case>>,
    /// The last after which it was heard again, and which therefore does not stop it.
    pub harmless: Option<&'a Item<'a, Case>>,
}

impl<'a> Witnesses<'a> {
    /// The device was heard in a case, which is given if it is fit to be a witness.
    pub fn heard(&mut self, fit: Option<&'a Item<'a, Case>>) {
        self.harmless = self.last.or(self.harmless);
        self.last = fit;
    }

    pub fn forget_last(&mut self) {
        self.last = None;
    }

    pub fn any(&self) -> Option<&'a Item<'a, Case>> {
        self.harmless.or(self.last)
    }
}

impl<'a> Session<'_, 'a> {
    pub fn ready_steps(&self) -> Option<&'a Steps> {
        self.plan.setup.merged.key(|file| &file.ready)
    }

    /// Proves the device alive, if the suite says how. Gives the attempt that shows it not to be.
    pub fn ready(&mut self) -> Option<Attempt> {
        let steps = self.ready_steps()?;
        let mut heard = false;
        let mut last = None;
        for _ in 0..TRIES {
            let attempt = self.attempt(self.wire.suite_scope.clone(), Task::Steps(steps));
            match &attempt.flow {
                Ok(()) | Err(Stop::Skip(..)) => return None,
                Err(stop) if stop.ends_the_suite() || matches!(stop, Stop::Script(_)) => return Some(attempt),
                Err(_) => heard |= attempt.heard,
            }
            last = Some(attempt);
        }
        last.filter(|_| !heard).map(|attempt| attempt.with_stop(Stop::Gone(self.silent())))
    }

    /// Whether the device takes part in a case that it has answered before.
    pub fn hears_from(&mut self, witness: &'a Item<'a, Case>) -> Flow<bool> {
        for _ in 0..2 {
            let attempt = self.run_case(witness);
            match attempt.flow {
                _ if attempt.heard => return Ok(true),
                Err(stop @ (Stop::Broken(_) | Stop::Interrupted)) => return Err(stop),
                _ => {}
            }
        }
        Ok(false)
    }

    /// Asks in whatever way the suite has. Without any, only a program's exit tells.
    pub fn is_alive(&mut self) -> Flow<bool> {
        if self.wire.bench.exit().is_some() {
            return Ok(false);
        }
        if self.ready_steps().is_none() {
            return self.witnesses.harmless.map_or(Ok(true), |witness| self.hears_from(witness));
        }
        match self.ready().map(|attempt| attempt.flow) {
            None | Some(Ok(())) => Ok(true),
            Some(Err(Stop::Gone(_))) => Ok(false),
            Some(Err(stop)) => Err(stop),
        }
    }

    /// What to say of a device that is silent, when no case is known to be the cause.
    pub fn silent(&self) -> Message {
        let endpoint = &self.plan.channels[0].endpoint;
        let what = match &self.wire.last_sent {
            Some(sent) => message!("we sent {frame}", frame = sent.shown()),
            None => "nothing came".into(),
        };
        let line = endpoint.line.character.filter(|_| !endpoint.line.medium.has_connections());
        let advice = match (self.wire.bench.exit(), line) {
            (Some(exit), _) => message!("the program {exit}", exit),
            (_, Some(character)) if endpoint.is_virtual() => {
                message!("check the line settings ({character}), its address, and its `startup` time", character)
            }
            (_, Some(character)) => {
                message!("check its power, the wiring, the line settings ({character}) and its address", character)
            }
            (_, None) => "check its power, the network, and the addresses in the rig and the device file".into(),
        };
        let url = &endpoint.url;
        let mut details = message!("{what} on {url}; {advice}", what, url, advice);
        if let Some(cause) = &self.wire.last_loss {
            details = details.followed_by("; ", message!("a connection was lost ({cause})", cause));
        }
        let opening =
            if self.wire.heard == 0 { "the device never answered" } else { "the device has stopped answering" };
        let mut why = Message::phrase(opening).with_details(details);
        self.mask.message(&mut why);
        why
    }
}
