//! A telemetry station that answers its centre. Numbers are clauses of SL/T 812.1-2021.
//!
//! What the station begins by itself is left to the suite's handlers, which confirm it.

mod answer;
mod exchange;
mod keeping;
mod step;

use std::mem::Discriminant;

use serde::Deserialize;
use serde_json::json;

use self::answer::data_of;
use self::exchange::Answer;
use self::step::{Command, Ending, Flaw, Step};
use super::dice::Dice;
use super::subject::{Deviation, Halt, Judged, Subject, Surround, Symptom, unjudged};
use super::trial::Trial;
use crate::engine::{ChangeId, Flow};
use crate::hex::Hex;
use crate::judge::length_of;
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::protocol::from_fields;
use crate::protocol::slt812::{Dialect, Format, function, parameter};
use crate::time::{Nanos, Span};
use crate::yaml::FileError;

#[derive(Deserialize)]
struct Parameter {
    id: Hex,
    data: Hex,
}

/// The keys of the device file that bear on what the station may do.
#[derive(Deserialize)]
struct Claims {
    station: Hex,
    centre: u8,
    password: Hex,
    functions: Vec<u8>,
    response_timeout: Span,
    timer_tolerance: Span,
    work_mode: String,
    utc_offset: i8,
    writable: Vec<String>,
    writable_parameters: Vec<Parameter>,
    spare_password: Hex,
    spare_station: Hex,
}

/// A parameter that may be written.
struct Setting {
    id: u8,
    /// What it held at the start, and what the device file gives for it.
    values: [Hex; 2],
    /// The record of what it held.
    kept: ChangeId,
}

/// What a sequence has written to a parameter.
struct Known {
    id: u8,
    data: Hex,
    /// The flaw of a later write that had to be discarded.
    ignored: Option<[&'static str; 3]>,
}

pub struct Station {
    claims: Claims,
    dialect: Dialect,
    response_timeout: Nanos,
    timer_tolerance: Nanos,
    /// Never empty.
    queries: Vec<u8>,
    is_alone: bool,
    /// Whether another station answers at the spare address.
    is_spare_taken: bool,
    may_change_password: bool,
    settings: Vec<Setting>,
    kept_password: Option<ChangeId>,
    password: Hex,
    /// Whether it may have the spare password.
    is_password_in_doubt: bool,
    known: Vec<Known>,
    last_serial: Option<u16>,
    unreadable: Vec<u8>,
}

impl Station {
    pub fn new(plan: &Plan<'_>) -> Result<Self, FileError> {
        let mut claims: Claims = from_fields(&plan.setup.device).map_err(|error| FileError::new(error.0))?;
        let dialect: Dialect = from_fields(&plan.setup.device).map_err(|error| FileError::new(error.0))?;
        let has = |function: &u8| claims.functions.contains(function);
        let queries: Vec<u8> =
            [function::READ_CLOCK, function::REAL_TIME, function::VERSION].into_iter().filter(has).collect();
        let listens = claims.work_mode == "query" || (claims.work_mode != "report" && dialect.frame != Format::Format2);
        if queries.is_empty() || !listens {
            let error = FileError::new("this station answers no query, so there is nothing to explore");
            return Err(
                error.help("that takes a `work_mode` in which it listens, and one of the functions 37H, 45H and 51H")
            );
        }
        let is_password_writable = plan.is_simulated() || claims.writable.iter().any(|what| what == "password");
        let may_change_password = plan.may_write && is_password_writable && has(&function::CHANGE_PASSWORD);
        if !plan.may_write || ![function::READ_CONFIGURATION, function::WRITE_CONFIGURATION].iter().all(has) {
            claims.writable_parameters.clear();
        } else if plan.is_simulated() && claims.writable_parameters.is_empty() {
            // The elements that it measures, which change nothing of the link.
            claims.writable_parameters.push(Parameter { id: Hex(vec![0x0D]), data: Hex(vec![0xC0, 0x03]) });
        }
        let channel = &plan.channels[0];
        let is_only_simulator = plan.is_simulated() && plan.setup.neighbour.is_none();
        let has_dialled_us = channel.endpoint.line.medium.has_connections() && !channel.endpoint.dials;
        Ok(Self {
            dialect,
            response_timeout: length_of(claims.response_timeout, channel)?,
            timer_tolerance: length_of(claims.timer_tolerance, channel)?,
            queries,
            is_alone: is_only_simulator || has_dialled_us,
            is_spare_taken: false,
            may_change_password,
            settings: Vec::new(),
            kept_password: None,
            password: claims.password.clone(),
            claims,
            is_password_in_doubt: false,
            known: Vec::new(),
            last_serial: None,
            unreadable: Vec::new(),
        })
    }

    fn has(&self, function: u8) -> bool {
        self.claims.functions.contains(&function)
    }

    fn probe(&self) -> Command {
        Command::Query(self.queries[0])
    }

    /// An exchange for our own ends: its answer, confirmed, whatever that holds.
    fn fetch(&mut self, command: &Command, trial: &mut Trial<'_>) -> Flow<Option<Answer>> {
        let Some(answer) = unjudged(self.transmit(command, 0, 3, trial))?.flatten() else { return Ok(None) };
        unjudged(self.end(&answer, &Ending::Confirmed, trial))?;
        Ok(Some(answer))
    }

    fn fetch_parameter(&mut self, id: u8, trial: &mut Trial<'_>) -> Flow<Option<Hex>> {
        Ok(self.fetch(&Command::Read(vec![id]), trial)?.and_then(|answer| data_of(&answer, id).cloned()))
    }

    /// A whole exchange. Says whether it was confirmed.
    fn query(
        &mut self,
        command: &Command,
        ending: &Ending,
        fcb: u8,
        unanswered: Option<Deviation>,
        trial: &mut Trial<'_>,
    ) -> Judged<bool> {
        let fcb = if self.is_format2() { fcb } else { 0 };
        let answer = self.ask(command, fcb, unanswered, trial)?;
        self.check(command, fcb, &answer, trial)?;
        let is_confirmed = self.end(&answer, ending, trial)?;
        // The standard does not say when a parameter that is written takes effect, if no confirmation comes.
        for (id, data) in if let Command::Write(values) = command { &values[..] } else { &[] } {
            self.known.retain(|known| known.id != *id);
            self.known.extend(is_confirmed.then(|| Known { id: *id, data: data.clone(), ignored: None }));
        }
        Ok(is_confirmed)
    }

    /// G.3.10: the password changes on the final confirmation, and only then.
    fn change_password(&mut self, ending: &Ending, trial: &mut Trial<'_>) -> Judged {
        let (usual, spare) = (self.claims.password.clone(), self.claims.spare_password.clone());
        let deviation = |id, title| Some(Deviation::new(Symptom::WrongState, id, title, "SL/T 812.1 G.3.10"));
        self.kept_password = Some(trial.talk.keep(keeping::password())?);
        self.is_password_in_doubt = true;
        let mut unanswered =
            deviation("password-changed-unconfirmed", "Keeps its password if the change is not confirmed");
        if self.query(&Command::ChangePassword { old: usual.clone(), new: spare.clone() }, ending, 0, None, trial)? {
            let not_taken = || deviation("password-not-changed", "Takes a new password once that is confirmed");
            self.use_password(spare.clone(), trial);
            self.query(&self.probe(), &Ending::Confirmed, 0, not_taken(), trial)?;
            let difference = usual.0.iter().zip(&spare.0).fold(0, |bits, (a, b)| bits << 8 | u16::from(a ^ b));
            self.send_flawed(&self.probe(), &Flaw::Password(difference), trial)?;
            self.query(
                &Command::ChangePassword { old: spare, new: usual.clone() },
                &Ending::Confirmed,
                0,
                None,
                trial,
            )?;
            self.use_password(usual, trial);
            unanswered = not_taken();
        }
        self.query(&self.probe(), &Ending::Confirmed, 0, unanswered, trial)?;
        self.is_password_in_doubt = false;
        Ok(())
    }

    /// Whether anything answers a query, even with a damaged frame.
    fn is_there(&mut self, trial: &mut Trial<'_>) -> Flow<bool> {
        let heard = self.transmit(&self.probe(), 0, 3, trial);
        let is_damaged = matches!(&heard, Err(Halt::Deviated(deviation)) if deviation.symptom == Symptom::Damaged);
        let Some(answer) = unjudged(heard)?.flatten() else { return Ok(is_damaged) };
        unjudged(self.end(&answer, &Ending::Confirmed, trial)).map(|_| true)
    }
}

impl Subject for Station {
    type Step = Step;
    type Kind = (Discriminant<Step>, u8, Option<Discriminant<Flaw>>);

    const USUAL_COUNT: u64 = 2_000;
    const UNASKED_CLAUSE: &'static str = "SL/T 812.1 6.3.3.1 b";

    fn recover(&mut self, trial: &mut Trial<'_>) -> Flow<bool> {
        let (usual, spare) = (self.claims.password.clone(), self.claims.spare_password.clone());
        if !trial.talk.has_heard() {
            self.go_online(trial)?;
        }
        if self.is_password_in_doubt {
            self.use_password(spare.clone(), trial);
            self.fetch(&Command::ChangePassword { old: spare, new: usual.clone() }, trial)?;
        }
        self.use_password(usual, trial);
        let is_there = self.is_there(trial)?;
        self.is_password_in_doubt &= !is_there;
        Ok(is_there)
    }

    fn begin(&mut self, trial: &mut Trial<'_>) -> Flow {
        if !self.is_alone && trial.talk.plan().may_write {
            self.is_spare_taken = self.is_another_at_the_spare(trial)?;
        }
        for Parameter { id, data } in std::mem::take(&mut self.claims.writable_parameters) {
            // These two are in every frame's header.
            let Some(&id) = id.0.first().filter(|id| ![parameter::STATION, parameter::PASSWORD].contains(id)) else {
                continue;
            };
            match self.fetch_parameter(id, trial)? {
                _ if self.settings.iter().any(|setting| setting.id == id) => {}
                Some(held) => {
                    let kept = trial.talk.keep(keeping::parameter(id, &held))?;
                    self.settings.push(Setting { id, values: [held, data], kept });
                }
                None => self.unreadable.push(id),
            }
        }
        Ok(())
    }

    fn draw(&mut self, dice: &mut Dice) -> Vec<Step> {
        self.draw_steps(dice)
    }

    fn kind(&self, step: &Step) -> Self::Kind {
        let which = std::mem::discriminant(step);
        match step {
            Step::Ask { command, .. } => (which, command.function(), None),
            Step::Flawed(command, flaw) => (which, command.function(), Some(std::mem::discriminant(flaw))),
            Step::Password(_) | Step::Pause(_) => (which, 0, None),
        }
    }

    fn plainer(&self, step: &Step) -> Vec<Step> {
        self.plainer_steps(step)
    }

    fn forget(&mut self) {
        self.known.clear();
        self.last_serial = None;
    }

    fn perform(&mut self, step: &Step, trial: &mut Trial<'_>) -> Judged {
        match step {
            Step::Ask { command, ending, fcb } => self.query(command, ending, *fcb, None, trial).map(drop),
            Step::Flawed(command, flaw) => {
                let is_written =
                    |id: u8| matches!(command, Command::Write(values) if values.iter().any(|(other, _)| *other == id));
                for known in self.known.iter_mut().filter(|known| is_written(known.id)) {
                    known.ignored = Some(flaw.words());
                }
                self.send_flawed(command, flaw, trial)
            }
            Step::Password(ending) => self.change_password(ending, trial),
            Step::Pause(length) => Ok(trial.pause(*length)?),
        }
    }

    fn reset(&mut self, steps: &[Step], trial: &mut Trial<'_>) -> Flow {
        let originals = self.settings.iter().map(|setting| (setting.id, setting.values[0].clone()));
        let write = Command::Write(originals.collect());
        if written(steps).next().is_some() { self.fetch(&write, trial).map(drop) } else { Ok(()) }
    }

    fn surround(&self, steps: &[Step]) -> Surround {
        let mut surround = Surround { before: vec![json!({"use": "online"})], ..Surround::default() };
        for setting in self.settings.iter().filter(|setting| written(steps).any(|id| id == setting.id)) {
            surround.before.push(json!({"use": "keep-parameter", "with": {"id": format!("{:02X}", setting.id)}}));
            surround.writes = true;
        }
        if steps.iter().any(|step| matches!(step, Step::Password(_))) {
            surround.before.push(json!({"use": "keep-password"}));
            surround.writes = true;
        }
        surround
    }

    fn put_back(&mut self, trial: &mut Trial<'_>) -> Flow {
        if keeping::password().has_its_fragments(trial.talk.plan()) {
            return Ok(());
        }
        if let Some(kept) = self.kept_password
            && (!self.is_password_in_doubt || self.recover(trial)?)
        {
            trial.talk.release(kept);
        }
        for index in 0..self.settings.len() {
            let Setting { id, kept, .. } = self.settings[index];
            let original = self.settings[index].values[0].clone();
            self.fetch(&Command::Write(vec![(id, original.clone())]), trial)?;
            if self.fetch_parameter(id, trial)? == Some(original) {
                trial.talk.release(kept);
            }
        }
        Ok(())
    }

    fn notes(&self) -> Vec<Message> {
        let unread =
            |id| message!("parameter {id}H could not be read, so it was not written", id = format!("{id:02X}"));
        let mut notes: Vec<Message> = self.unreadable.iter().map(unread).collect();
        if self.is_spare_taken {
            notes.push("a station answers at `spare_station`, so no frame was sent to another address".into());
        }
        notes
    }
}

/// The parameters that these steps write, or would if a flaw were overlooked.
fn written(steps: &[Step]) -> impl Iterator<Item = u8> {
    let values = steps.iter().filter_map(|step| match step {
        Step::Ask { command: Command::Write(values), .. } | Step::Flawed(Command::Write(values), _) => Some(values),
        _ => None,
    });
    values.flatten().map(|(id, _)| *id)
}
