//! An SDI-12 sensor. Numbers are clauses of version 1.4.

mod addresses;
mod asking;
mod command;
mod draw;
mod measuring;

use std::collections::{BTreeMap, HashMap};

use regex::Regex;
use serde::Deserialize;
use serde_json::json;

use self::asking::{Question, Unwanted};
use self::command::{Crc, Family, Form};
use self::draw::{Action, Kind, Step};
use self::measuring::Held;
use super::dice::Dice;
use super::subject::{Judged, Subject, Surround, unjudged};
use super::trial::{Trial, spelt};
use crate::engine::{ChangeId, Flow};
use crate::judge::length_of;
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::protocol::from_fields;
use crate::time::{Nanos, Span};
use crate::yaml::FileError;

/// A sensor need not answer for a second after it has changed its address (4.4.4).
const DEAF: Nanos = Nanos::millis(1001);
/// After this much marking a sensor is in standby.
const ASLEEP: Nanos = Nanos::millis(150);

/// The keys of the device file that bear on what the sensor may do.
#[derive(Deserialize)]
struct Claims {
    address: String,
    spare_address: Option<String>,
    alone: bool,
    response_timeout: Span,
    extended_commands: Vec<String>,
}

pub struct Sensor {
    claims: Claims,
    address: char,
    spare: char,
    response_timeout: Nanos,
    may_write: bool,
    has_parity: bool,
    /// The version that it states, like 14 for 1.4.
    version: u32,
    wakes_at_once: bool,
    /// The optional measurements to which it has been silent.
    lacking: Vec<Family>,
    /// The address that it may have instead of its own.
    away: Option<char>,
    /// The record of its own address, for as long as it may be away.
    kept: Option<ChangeId>,
    /// Whether each address that has been tried is free.
    free: BTreeMap<char, bool>,
    held: Held,
    /// When its last answer ended, if nothing has been sent since that would put it to sleep.
    answered_at: Option<Nanos>,
    is_prompt: bool,
    forms: HashMap<Form, Option<Regex>>,
}

impl Sensor {
    pub fn new(plan: &Plan<'_>) -> Result<Self, FileError> {
        let claims: Claims = from_fields(&plan.setup.device).map_err(|error| FileError::new(error.0))?;
        let address = claims.address.chars().next().unwrap_or('0');
        let spare = claims.spare_address.as_ref().and_then(|spare| spare.chars().next());
        Ok(Self {
            address,
            spare: spare.unwrap_or(if address == '1' { '2' } else { '1' }),
            response_timeout: length_of(claims.response_timeout, &plan.channels[0])?,
            claims,
            may_write: plan.may_write,
            has_parity: false,
            version: 14,
            wakes_at_once: false,
            lacking: Vec::new(),
            away: None,
            kept: None,
            free: BTreeMap::new(),
            held: Held::Unknown,
            answered_at: None,
            is_prompt: false,
            forms: HashMap::new(),
        })
    }

    fn unwanted(&self, to: char) -> Unwanted {
        if to == self.address { Unwanted::Malformed } else { Unwanted::OtherAddress }
    }

    fn acknowledge(&mut self, trial: &mut Trial<'_>) -> Judged {
        self.ask(&self.question("", Form::Bare(Crc::Without), "acknowledge", "SDI-12 4.4.1"), trial).map(drop)
    }

    /// Whether anything at all answers a command.
    fn probe(&mut self, text: &str, trial: &mut Trial<'_>) -> Flow<bool> {
        for _ in 0..2 {
            let tried = unjudged(self.transmit(text, 2, trial))?;
            trial.settle()?;
            if tried.is_some_and(|tried| tried.answer.is_some()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn bad_parity(&mut self, command: &str, index: usize, trial: &mut Trial<'_>) -> Judged {
        self.acknowledge(trial)?;
        self.answered_at = None;
        // Taking such a command is no more than a warning, so its effect on the data is not held against the sensor.
        self.held = Held::Unknown;
        let text = format!("{}{command}!", self.address);
        trial.send(text.as_bytes(), Some(index))?;
        trial.note(|| json!({"send": {"text": text, "damage": {"parity": index}}}));
        trial.note(|| json!({"silence": spelt(self.response_timeout)}));
        self.stay_silent(self.response_timeout, || Unwanted::BadParity.deviation(), trial)
    }
}

impl Subject for Sensor {
    type Step = Step;
    type Kind = Kind;

    const USUAL_COUNT: u64 = 2_000;
    const UNASKED_CLAUSE: &'static str = "SDI-12 4.4.6";

    fn recover(&mut self, trial: &mut Trial<'_>) -> Flow<bool> {
        self.answered_at = None;
        if let Some(away) = self.away {
            trial.talk.wait(DEAF)?;
            self.probe(&format!("{away}A{}!", self.address), trial)?;
            trial.talk.wait(DEAF)?;
        }
        let is_home = self.probe(&format!("{}!", self.address), trial)?;
        if is_home {
            self.note_return(trial);
        }
        Ok(is_home)
    }

    fn begin(&mut self, trial: &mut Trial<'_>) -> Flow {
        self.has_parity = trial.talk.channel().endpoint.can_spoil_parity();
        trial.talk.wait(ASLEEP)?;
        let tried = unjudged(self.transmit(&format!("{}I!", self.address), 3, trial))?;
        self.wakes_at_once = tried.as_ref().is_some_and(|tried| tried.tries == 1);
        let stated = tried.and_then(|tried| str::from_utf8(tried.answer?.bytes.get(1..3)?).ok()?.parse().ok());
        self.version = stated.filter(|version| *version >= 10).unwrap_or(self.version);
        trial.settle()?;
        self.choose_spare(trial)
    }

    fn draw(&mut self, dice: &mut Dice) -> Vec<Step> {
        self.draw_steps(dice, self.has_parity)
    }

    fn kind(&self, step: &Step) -> Kind {
        self.kind_of(&step.action)
    }

    fn plainer(&self, step: &Step) -> Vec<Step> {
        self.plainer_steps(step)
    }

    fn forget(&mut self) {
        self.held = Held::Unknown;
        self.answered_at = None;
    }

    fn perform(&mut self, step: &Step, trial: &mut Trial<'_>) -> Judged {
        self.is_prompt = step.is_prompt;
        match &step.action {
            Action::Acknowledge => self.acknowledge(trial),
            Action::Query => {
                let question = self.question("", Form::Bare(Crc::Without), "address-query", "SDI-12 4.4.3");
                self.ask(&Question { to: '?', ..question }, trial).map(drop)
            }
            Action::Identify => {
                self.ask(&self.question("I", Form::Identity, "identify", "SDI-12 4.4.2"), trial).map(drop)
            }
            Action::Extended(command) => {
                self.held = Held::Unknown;
                self.ask(&self.question(command, Form::Extended, "extended", "SDI-12 4.4.13"), trial).map(drop)
            }
            Action::Continuous(order) => self.continuous(*order, trial).map(drop),
            &Action::Measure { order, meanwhile, is_foretold } => self.measure(order, meanwhile, is_foretold, trial),
            Action::Data(page) => self.data(*page, trial),
            &Action::Describe { order, from_last } => self.describe(order, from_last, trial),
            Action::Ignored { to, command } => {
                if *to == self.address {
                    self.held = Held::Unknown;
                }
                self.unanswered(*to, command, self.unwanted(*to), trial)
            }
            Action::BadParity { command, index } => self.bad_parity(command, *index, trial),
            Action::Pause(length) => Ok(trial.pause(*length)?),
            Action::Move(to) => self.go_and_return(*to, trial),
        }
    }

    fn surround(&self, steps: &[Step]) -> Surround {
        let mut surround = Surround::default();
        for step in steps {
            match &step.action {
                Action::Ignored { to, .. } => surround.writes |= *to == self.address,
                Action::Move(to) => {
                    surround.writes = true;
                    surround.before.push(json!({"use": "keep-address", "with": {"away": [to]}}));
                }
                _ => {}
            }
        }
        surround
    }

    fn put_back(&mut self, trial: &mut Trial<'_>) -> Flow {
        if self.away.is_some_and(|away| !self.keeping(away).has_its_fragments(trial.talk.plan())) {
            self.recover(trial)?;
        }
        Ok(())
    }

    fn notes(&self) -> Vec<Message> {
        let taken = self.free.iter().filter(|(_, is_free)| !**is_free);
        taken
            .map(|(address, _)| {
                message!("something answers at address {address}, so the sensor was not moved there", address)
            })
            .collect()
    }
}
