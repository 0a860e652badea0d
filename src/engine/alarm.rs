//! What a lock-step program reports of itself, as failures of the cases that caused it.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::ledger::Entry;
use super::session::Session;
use crate::device::Alarm;
use crate::judge::{Finding, Mask, Symptom, slug};
use crate::link::Bench;
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::{CaseResult, Verdict};

/// The case that an alarm is by itself, when no case of a suite has it.
pub struct AlarmCase {
    pub id: String,
    pub title: Message,
    pub finding: Finding,
}

impl AlarmCase {
    pub fn of(alarm: &Alarm) -> Self {
        let id = format!("alarm-{}", slug(&alarm.source));
        Self { id, title: "Raises no alarm of its own".into(), finding: finding(alarm) }
    }
}

fn finding(Alarm { summary, source, frames, .. }: &Alarm) -> Finding {
    // A backtick of its own would seem to end the quotation.
    let summary = format!("`{}`", summary.replace('`', "'"));
    let reason = if frames.is_empty() {
        message!("the program reported a fault at {source}: {summary}", source, summary)
    } else {
        message!(
            "the program reported a fault at {source}, in {frames}: {summary}",
            source,
            frames = frames.join(" < "),
            summary
        )
    };
    Finding::new(reason, None).of(Symptom::Alarm { source: source.clone() })
}

/// Lets the program exit. Gives a failure for each alarm that is `left` or that it raises now, and for a bad status.
/// They stand for the whole run, as rules do.
pub fn last_findings(plan: &Plan<'_>, bench: &mut dyn Bench, mut left: Vec<Alarm>, mask: &Mask) -> Vec<CaseResult> {
    left.extend(bench.take_alarms());
    bench.take_log();
    let bad_ending = bench.shut_down();
    let at_exit = bench.take_alarms();
    let mut log = bench.take_log();
    log.iter_mut().for_each(|line| mask.text(line));
    let mut results = IndexMap::new();
    let mut add = |AlarmCase { id, title, finding }: AlarmCase, log: &[String]| {
        let suite = plan.setup.suite.name().to_owned();
        let bench = plan.bench.to_owned();
        let mut result = CaseResult { id, title, suite, bench, rule: true, log: log.to_vec(), ..CaseResult::default() };
        finding.settle(Verdict::Fail, &mut result);
        mask.result(&mut result);
        results.entry(result.id.clone()).or_insert(result);
    };
    left.iter().for_each(|alarm| add(AlarmCase::of(alarm), &[]));
    at_exit.iter().for_each(|alarm| add(AlarmCase::of(alarm), &log));
    // A sanitizer sets the status by itself, which is then no second finding.
    if let Some(ending) = bad_ending.filter(|_| at_exit.is_empty()) {
        let finding = Finding::new(message!("at the end of its input, the program {ending}", ending), None);
        let title = "Exits with status 0 at the end of the run".into();
        add(AlarmCase { id: "program-exit".to_owned(), title, finding }, &log);
    }
    results.into_values().collect()
}

/// The alarms of a suite's run. They are applied as a result goes out, so that no later verdict can hide them.
#[derive(Default)]
pub struct Alarms {
    by_case: HashMap<String, Vec<Alarm>>,
    /// Every one, by its source.
    all: IndexMap<String, Alarm>,
    /// The sources of those that came before any case. The program raises them without a case's doing.
    usual: HashSet<String>,
    /// The sources of those that a result has.
    told: HashSet<String>,
    has_seen_a_case: bool,
}

impl Alarms {
    fn add(&mut self, alarm: Alarm, case_id: Option<&str>) {
        self.all.entry(alarm.source.clone()).or_insert_with(|| alarm.clone());
        match case_id {
            None if self.has_seen_a_case => {}
            None => drop(self.usual.insert(alarm.source)),
            Some(_) if self.usual.contains(&alarm.source) && !alarm.is_fatal => {}
            Some(id) => {
                let own = self.by_case.entry(id.to_owned()).or_default();
                match own.iter_mut().find(|known| known.source == alarm.source) {
                    Some(known) => known.is_fatal |= alarm.is_fatal,
                    None => own.push(alarm),
                }
            }
        }
    }

    /// Fails a case that has raised any. What it had found by itself stays, unless the program's end explains that.
    pub fn charge(&mut self, result: &mut CaseResult) {
        let Some(alarms) = self.by_case.get(&result.id) else { return };
        let fatal = alarms.iter().find(|alarm| alarm.is_fatal);
        let Some(gravest) = fatal.or(alarms.first()) else { return };
        if result.verdict.is_breach() && fatal.is_none() {
            result.further_failures = result.failures().collect();
        } else if !result.reason.is_empty() {
            result.notes.push(result.reason.clone());
        }
        result.skip_cause = None;
        finding(gravest).settle(Verdict::Fail, result);
        alarms.iter().for_each(|alarm| finding(alarm).add_to(result));
        self.told.extend(alarms.iter().map(|alarm| alarm.source.clone()));
    }

    fn untold(&self) -> Vec<Alarm> {
        self.all.values().filter(|alarm| !self.told.contains(&alarm.source)).cloned().collect()
    }
}

impl Session<'_, '_> {
    /// Takes the alarms since the last call, as the doing of this case or of none.
    pub fn note_alarms(&mut self, case_id: Option<&str>) {
        let alarms = &mut self.ledger.alarms;
        for mut alarm in self.wire.bench.take_alarms() {
            self.mask.text(&mut alarm.summary);
            alarms.add(alarm, case_id);
        }
        alarms.has_seen_a_case |= case_id.is_some();
    }

    /// Lets the program exit, and tells what no case has told.
    pub fn shut_down(&mut self) {
        self.note_alarms(None);
        let left = self.ledger.alarms.untold();
        for result in last_findings(self.plan, &mut *self.wire.bench, left, &self.mask) {
            self.ledger.enter(Entry::settled(result));
        }
        self.ledger.tell(&self.wire.pacing, true);
    }
}
