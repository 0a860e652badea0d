//! A Modbus slave in any framing, and a Qingzhi meter.
//!
//! AP is the Application Protocol V1.1b3, and SL is Modbus over Serial Line V1.02.

mod allowed;
mod answer;
mod cards;
mod draw;
mod envelope;
mod exchange;
mod journal;
mod map;
mod memory;
mod numbers;
mod plainer;
mod replay;
mod request;
mod restore;
mod similar;
mod values;

use std::collections::BTreeSet;

use foldhash::HashMap;

use self::allowed::{Case, allowed};
use self::cards::RequestKind;
use self::envelope::{Ask, Flaw};
use self::exchange::Before;
use self::map::{Block, Claims, Map, Span, Table};
use self::memory::Memory;
use self::numbers::Words;
use self::request::Request;
use super::dice::{Deck, Dice};
use super::subject::{Judged, Subject, Surround, unjudged};
use super::trial::Trial;
use crate::engine::{ChangeId, Flow};
use crate::judge::length_of;
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::protocol::from_fields;
use crate::protocol::modbus::Framing;
use crate::time::Nanos;
use crate::yaml::FileError;

/// How often a silent device is asked before it is taken to have stopped.
const TRIES: usize = 3;
/// The most addresses that a note names.
const MOST_NAMED: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Ask(Ask),
    /// Two reads that must agree where they overlap.
    Compare([Span; 2]),
}

#[derive(PartialEq, Eq, Hash)]
pub enum Kind {
    Sound(u8, Case),
    Flawed(Flaw),
}

pub struct Slave {
    map: Map,
    framing: Framing,
    response_timeout: Nanos,
    turnaround: Nanos,
    deck: Deck<RequestKind>,
    words: Words,
    memory: Memory,
    before: Before,
    /// The longest that an answer has taken to begin.
    slowest: Nanos,
    /// What each writable address held at the start.
    kept: HashMap<(Table, u32), u16>,
    /// The same as the journal has it.
    journalled: Vec<(Span, ChangeId)>,
    last_touched: Vec<(Block, Span)>,
    /// Writable addresses that have been seen to change by themselves.
    restless: BTreeSet<(Table, u32)>,
    /// The first addresses of writable ranges that could not be read.
    unreadable: Vec<Message>,
}

impl Slave {
    pub fn new(plan: &Plan<'_>, framing: Framing) -> Result<Self, FileError> {
        let claims: Claims = from_fields(&plan.setup.device).map_err(|error| FileError::new(error.0))?;
        let is_described = !claims.example || plan.is_simulated();
        let response_timeout = length_of(claims.response_timeout, &plan.channels[0])?;
        let turnaround = length_of(claims.turnaround_delay, &plan.channels[0])?;
        let map = Map::new(claims, plan.may_write, plan.is_virtual());
        if !is_described || map.readable.is_empty() {
            let error = FileError::new("exploring a slave takes a device file with a table that it can read");
            return Err(error.help("name one with --device; `wirecheck probe` drafts it"));
        }
        Ok(Self {
            map,
            framing,
            response_timeout,
            turnaround,
            deck: Deck::new([]),
            words: Words::new(),
            memory: Memory::default(),
            before: Before::Answer,
            slowest: Nanos::ZERO,
            kept: HashMap::default(),
            journalled: Vec::new(),
            last_touched: Vec::new(),
            restless: BTreeSet::new(),
            unreadable: Vec::new(),
        })
    }

    /// The plainest request: a read of the first address.
    fn probe(&self) -> Request {
        let first = &self.map.readable[0];
        Request::Read(Span::of(first.table, first.addresses.start..first.addresses.start + first.step))
    }
}

impl Subject for Slave {
    type Step = Step;
    type Kind = Kind;

    const USUAL_COUNT: u64 = 10_000;
    const UNASKED_CLAUSE: &'static str = "Modbus AP 4.1";

    fn recover(&mut self, trial: &mut Trial<'_>) -> Flow<bool> {
        self.before = Before::Answer;
        let Some(frame) = Ask::sound(self.probe()).frame(self.framing, self.map.claims.address) else {
            return Ok(false);
        };
        for _ in 0..TRIES {
            if trial.talk.hang_up() {
                trial.talk.wait(self.turnaround)?;
            }
            let is_sent = unjudged(trial.send(&frame.bytes, None))?.is_some();
            let is_heard = is_sent && trial.listen(trial.talk.plan().defaults.timeout, |_| true)?.is_some();
            trial.settle()?;
            if is_heard {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn begin(&mut self, trial: &mut Trial<'_>) -> Flow {
        self.keep(trial)?;
        self.find_holes(trial)?;
        self.try_absent_address(trial)?;
        self.deck = cards::deck(&self.map, self.framing, trial.talk.channel().endpoint.can_spoil_parity());
        self.recover(trial).map(drop)
    }

    fn draw(&mut self, dice: &mut Dice) -> Vec<Step> {
        self.draw_steps(dice)
    }

    fn kind(&self, step: &Step) -> Kind {
        match step {
            Step::Compare([span, _]) => Kind::Sound(span.table.reader(), Case::Valid),
            Step::Ask(Ask { request, envelope, .. }) => envelope
                .flaw()
                .map_or_else(|| Kind::Sound(request.function(), allowed(&self.map, request).case), Kind::Flawed),
        }
    }

    fn plainer(&self, step: &Step) -> Vec<Step> {
        self.plainer_steps(step)
    }

    fn plainer_together(&self, steps: &[Step]) -> Vec<Vec<Step>> {
        self.moved_together(steps)
    }

    fn forget(&mut self) {
        self.memory.clear();
    }

    fn perform(&mut self, step: &Step, trial: &mut Trial<'_>) -> Judged {
        match step {
            Step::Ask(ask) => self.ask(ask, trial).map(drop),
            Step::Compare(spans) => self.compare(*spans, trial),
        }
    }

    fn reset(&mut self, steps: &[Step], trial: &mut Trial<'_>) -> Flow {
        // What the last try wrote is undone in its own spans, since a write of these may be the very one at fault.
        let touched = self.touched(steps);
        let mut spans = std::mem::replace(&mut self.last_touched, touched.clone());
        spans.retain(|(_, span)| touched.iter().all(|(_, other)| other != span));
        for (block, span) in spans.into_iter().chain(touched) {
            self.write(&block, span, &self.kept(span), trial)?;
        }
        Ok(())
    }

    fn surround(&self, steps: &[Step]) -> Surround {
        replay::surround(self, steps)
    }

    fn put_back(&mut self, trial: &mut Trial<'_>) -> Flow {
        if self.journalled.is_empty() || !self.recover(trial)? {
            return Ok(());
        }
        self.restore(trial)
    }

    fn notes(&self) -> Vec<Message> {
        let mut notes = Vec::new();
        if !self.restless.is_empty() {
            let named = self.restless.iter().take(MOST_NAMED).map(|(table, address)| table.cell(*address));
            notes.push(message!(
                "{count} writable address(es) change by themselves, and are not judged: {addresses}",
                count = self.restless.len(),
                addresses = Message::join(named, ", ")
            ));
        }
        for first in self.unreadable.iter().take(MOST_NAMED) {
            notes.push(message!("the range from {first} could not be read, so it was not written", first));
        }
        notes
    }
}
