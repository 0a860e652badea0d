//! Results on their way out. One that rests on a silence is held until the device is heard again.

use std::collections::{HashMap, VecDeque};

use super::alarm::Alarms;
use super::emulator::EmulatorWatch;
use super::job::Progress;
use super::pacing::{PaceWatch, PacingDependence};
use crate::judge::{Finding, Symptom};
use crate::message::Message;
use crate::plan::{Item, Plan};
use crate::results::{CaseResult, CauseId, Verdict};
use crate::suite::Case;
use crate::template::Scope;

const UNPROVEN: &str =
    "nothing shows that the device was alive: give the suite `ready` steps, or end the case with an exchange";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Proven,
    /// The verdict rests on what the device said, but nothing shows yet that the device outlived the case.
    Heard,
    /// It would have gone the same way with no device there.
    Unproven,
    /// The same, and it failed because something did not come.
    WaitedInVain,
}

impl Standing {
    pub fn is_proven(self) -> bool {
        matches!(self, Self::Proven | Self::Heard)
    }
}

#[derive(Clone)]
pub struct Entry<'a> {
    pub result: CaseResult,
    pub is_reported: bool,
    /// Whether an earlier result of this case has gone out.
    pub was_told: bool,
    pub standing: Standing,
    /// The case, if it has run.
    pub item: Option<&'a Item<'a, Case>>,
    /// What its `finally` began with, unless the device was heard to go through it.
    pub undone: Option<Scope>,
    /// Which of the result's notes says that its `finally` stopped.
    pub note_on_finally: Option<usize>,
    /// `None` if no timing of the line could change the verdict.
    pub dependence: Option<PacingDependence>,
}

impl Entry<'_> {
    /// A result that nothing can change any more.
    pub fn settled(result: CaseResult) -> Self {
        Self {
            result,
            is_reported: true,
            was_told: false,
            standing: Standing::Proven,
            item: None,
            undone: None,
            note_on_finally: None,
            dependence: None,
        }
    }
}

pub struct Ledger<'s, 'a> {
    tell: &'s mut dyn FnMut(Progress),
    /// The result that stands for the bench, when it breaks with no case to charge.
    bench: CaseResult,
    /// From the first that waits for the device to be heard, in order.
    held: Vec<Entry<'a>>,
    /// The case in which the device was last heard. It has gone out, and may yet prove to have stopped the device.
    last_heard: Option<Entry<'a>>,
    /// Those that are yet to be told.
    released: VecDeque<Entry<'a>>,
    rules_noted: HashMap<String, Verdict>,
    /// Why nothing more is run.
    pub ended: Option<Message>,
    /// The cause of that, if it is the device.
    pub ended_by: Option<CauseId>,
    pub alarms: Alarms,
    emulator: EmulatorWatch,
    has_told_a_breach: bool,
}

impl<'s, 'a> Ledger<'s, 'a> {
    pub fn new(plan: &Plan<'_>, tell: &'s mut dyn FnMut(Progress)) -> Self {
        let bench = CaseResult {
            id: "bench".to_owned(),
            title: "The bench lasts to the end of the suite".into(),
            suite: plan.setup.suite.name().to_owned(),
            bench: plan.bench.to_owned(),
            ..CaseResult::default()
        };
        Self {
            tell,
            bench,
            held: Vec::new(),
            last_heard: None,
            released: VecDeque::new(),
            rules_noted: HashMap::new(),
            ended: None,
            ended_by: None,
            alarms: Alarms::default(),
            emulator: EmulatorWatch::new(&plan.channels[0].endpoint.remarks),
            has_told_a_breach: false,
        }
    }

    /// Whether a verdict waits for proof that the device was there.
    pub fn is_in_doubt(&self) -> bool {
        self.held.iter().any(|entry| !entry.standing.is_proven())
    }

    pub fn waits_in_vain(&self) -> usize {
        self.held.iter().filter(|entry| entry.standing == Standing::WaitedInVain).count()
    }

    pub fn has_a_breach(&self) -> bool {
        let is_breach =
            |entry: &Entry<'_>| entry.is_reported && entry.standing.is_proven() && entry.result.verdict.is_breach();
        self.has_told_a_breach || self.held.iter().any(is_breach)
    }

    pub fn enter(&mut self, entry: Entry<'a>) {
        if entry.standing == Standing::Heard {
            self.last_heard = Some(Entry { was_told: entry.is_reported, ..entry.clone() });
        }
        if !entry.standing.is_proven() || !self.held.is_empty() {
            self.hold(entry);
        } else if entry.is_reported {
            self.released.push_back(entry);
        }
    }

    pub fn hold(&mut self, entry: Entry<'a>) {
        self.held.push(entry);
    }

    /// The cases that can have stopped the device, in order, with those that were skipped between them.
    pub fn take_suspects(&mut self) -> Vec<Entry<'a>> {
        self.last_heard.take().into_iter().chain(self.held.drain(..)).collect()
    }

    /// Tells what a rule has found so far, if its verdict is new.
    pub fn note_rule(&mut self, rule: CaseResult) {
        if self.rules_noted.insert(rule.id.clone(), rule.verdict) != Some(rule.verdict) {
            (self.tell)(Progress::RuleSoFar(Box::new(rule)));
        }
    }

    /// The device has been heard, so what is held counts.
    pub fn release(&mut self) {
        let is_news = |entry: &Entry<'_>| entry.is_reported && (!entry.was_told || entry.result.stopped_device);
        self.released.extend(self.held.drain(..).filter(is_news));
        self.last_heard = None;
    }

    /// Tells what is released. Unless `is_last`, a failure waits for as long as the line may yet prove not to be as assumed.
    pub fn tell(&mut self, pacing: &PaceWatch, is_last: bool) {
        let may_change = |entry: &Entry<'_>| {
            entry.dependence.is_some_and(|dependence| pacing.may_yet_excuse(&entry.result, dependence))
        };
        while let Some(mut entry) = self.released.pop_front_if(|entry| is_last || !may_change(entry)) {
            if let Some(dependence) = entry.dependence {
                pacing.review(&mut entry.result, dependence);
            }
            self.emulator.review(&mut entry.result, entry.dependence.is_some_and(|dependence| dependence.on_patience));
            self.alarms.charge(&mut entry.result);
            self.has_told_a_breach |= entry.result.verdict.is_breach();
            if entry.was_told {
                entry.result.notes.push("this replaces the verdict that the case had before the stop was found".into());
            }
            let result = Box::new(entry.result);
            (self.tell)(if entry.was_told { Progress::Revised(result) } else { Progress::Case(result) });
        }
    }

    fn unproven(&mut self) -> impl Iterator<Item = &mut Entry<'a>> {
        self.held.iter_mut().filter(|entry| !entry.standing.is_proven())
    }

    /// Nothing can show whether the device is there, so no pass that is held counts.
    pub fn release_unproven(&mut self) {
        for entry in self.unproven().filter(|entry| entry.result.verdict == Verdict::Pass) {
            Finding::new(UNPROVEN, None).settle(Verdict::Inconclusive, &mut entry.result);
        }
        self.release();
    }

    /// Nothing more is run, and nothing that is held counts. One error says why, unless one `is_told`.
    pub fn end(&mut self, why: &Message, mut is_told: bool) {
        let suspect = self.held.iter().map(|entry| &entry.result).find(|result| result.stopped_device);
        let stop = Finding::default().of(Symptom::Stop);
        let cause = suspect.map(|suspect| stop.diagnosis.ids(suspect).0);
        self.ended_by.clone_from(&cause);
        for entry in self.unproven().filter(|entry| entry.is_reported) {
            entry.result.skip_cause = None;
            Finding::new(why.clone(), None).settle(Verdict::Error, &mut entry.result);
            entry.result.cause.clone_from(&cause);
            if std::mem::replace(&mut is_told, true) {
                entry.result.leave_unreached(why);
            }
        }
        if !is_told {
            self.hold(Entry::settled(CaseResult { reason: why.clone(), ..self.bench.clone() }));
        }
        self.release();
        self.ended = Some(why.clone());
    }
}
