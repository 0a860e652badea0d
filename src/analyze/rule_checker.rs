//! One suite's rules over a capture, for each device in it, and what their verdicts are worth there.

use indexmap::IndexMap;
use serde_json::Value;

use super::addresses::Addresses;
use super::ear::{Heard, Standing};
use super::source::Source;
use crate::judge::{Auditor, Judged, Mask};
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::{CaseResult, Direction, SkipCause, SuiteRun, Verdict};
use crate::suite::Rule;
use crate::template::from_json;
use crate::yaml::spelling;

/// Devices beyond so many share a section.
const MOST_SECTIONS: usize = 1_000;

/// The rules as they stand for one device.
struct Section<'a> {
    /// For each rule of the plan, its result so far and whether it is judged.
    results: Vec<(CaseResult, bool)>,
    rules: Vec<Judged<'a>>,
    frames: u64,
}

/// Whose section it is.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Owner {
    /// The device that the user describes, or the only one that a link of this protocol has.
    Described,
    Address(Value),
    /// Every device without a section of its own.
    Others,
}

pub struct CaptureRuleChecker<'a> {
    plan: &'a Plan<'a>,
    source: &'a Source,
    addresses: Option<Addresses>,
    sections: IndexMap<Owner, Section<'a>, foldhash::fast::RandomState>,
    /// It keeps what has been on the line, and borrows each section's rules in turn.
    auditor: Auditor<'a>,
}

/// A run for each device with its results, and a note on the frames that were left out.
pub struct Verdicts {
    pub runs: Vec<(SuiteRun, Vec<CaseResult>)>,
    pub unjudged: Option<Message>,
}

impl<'a> CaptureRuleChecker<'a> {
    pub fn new(plan: &'a Plan<'a>, source: &'a Source) -> Self {
        let auditor = Auditor::new([], &plan.codecs);
        Self { plan, source, addresses: Addresses::of(plan), sections: IndexMap::default(), auditor }
    }

    fn section(&self, owner: &Owner) -> Section<'a> {
        let mut scope = self.plan.scope.clone();
        if let (Owner::Address(address), Some(addresses)) = (owner, &self.addresses) {
            let mut device = self.plan.setup.device.clone();
            device.insert(addresses.key.to_owned(), address.clone());
            scope.set("device", from_json(&device));
        }
        let mut section = Section { results: Vec::new(), rules: Vec::new(), frames: 0 };
        for (index, rule) in self.plan.rules.iter().enumerate() {
            let (mut results, auditor) = self.plan.audit(&[index], &scope, true);
            match (self.source.obstacle(rule.body, rule.blank.kind, &self.plan.channels[0]), results.as_mut_slice()) {
                (Some(why), [(result, is_judged @ true)]) => {
                    result.skip(SkipCause::RigCannot, why);
                    *is_judged = false;
                }
                _ => section.rules.extend(auditor.rules),
            }
            section.results.extend(results);
        }
        section
    }

    fn owner(&mut self, heard: &Heard<'_>) -> Owner {
        let Some(addresses) = &mut self.addresses else { return Owner::Described };
        let is_picking = !addresses.picked.is_empty();
        let sections = &self.sections;
        let is_known = |address: &Value| is_picking || sections.contains_key(&Owner::Address(address.clone()));
        match addresses.hear(&heard.seen, is_known) {
            None => Owner::Described,
            Some(address) if addresses.picked.contains(&address) => Owner::Described,
            Some(address) if !is_picking && (sections.len() < MOST_SECTIONS || is_known(&address)) => {
                Owner::Address(address)
            }
            Some(_) => Owner::Others,
        }
    }

    pub fn hear(&mut self, heard: &Heard<'_>) {
        let owner = self.owner(heard);
        if heard.standing == Standing::Unjudged || heard.seen.direction == Direction::Sent {
            return self.auditor.witness(&heard.seen);
        }
        let index = match self.sections.get_index_of(&owner) {
            Some(index) => index,
            None => self.sections.insert_full(owner.clone(), self.section(&owner)).0,
        };
        let section = &mut self.sections[index];
        section.frames += u64::from(heard.seen.is_frame());
        self.auditor.observe_for(&mut section.rules, &heard.seen, heard.standing == Standing::First);
    }

    /// `run` describes the suite on the whole capture. `doubt` is a reason to trust no byte of it.
    pub fn conclude(mut self, run: &SuiteRun, doubt: Option<&Message>) -> Verdicts {
        let key = self.addresses.as_ref().map_or("", |addresses| addresses.key);
        let term = Message::term(key);
        let is_picking = self.addresses.as_ref().is_some_and(|addresses| !addresses.picked.is_empty());
        let mut unjudged = None;
        if is_picking && self.sections.get(&Owner::Described).is_some_and(|section| section.frames > 0) {
            let others = self.sections.shift_remove(&Owner::Others).filter(|others| others.frames > 0);
            let role = Message::term(run.role.clone());
            unjudged = others.map(|others| {
                message!(
                    "{role} frames with another {key}, not judged: {frames}",
                    role,
                    key = term,
                    frames = others.frames
                )
            });
        }
        // What belongs to no address needs a section only if there is no other, or something is wrong with it.
        let is_empty = |section: &Section<'_>| section.frames == 0 && !section.rules.iter().any(Judged::is_broken);
        if self.sections.len() > 1 {
            self.sections.retain(|owner, section| *owner != Owner::Described || !is_empty(section));
        }
        if self.sections.is_empty() {
            self.sections.insert(Owner::Described, self.section(&Owner::Described));
        }
        let has_several = self.sections.len() > 1;
        let mut mask = self.plan.mask(&self.plan.scope);
        let mut runs = Vec::new();
        for (owner, section) in std::mem::take(&mut self.sections) {
            let mut run = run.clone();
            let mut name = match owner {
                Owner::Described => message!("no known {key}", key = term).to_string(),
                Owner::Others => message!("any other {key}", key = term).to_string(),
                Owner::Address(address) => {
                    let name = format!("{key} {}", spelling(&address));
                    run.settings.insert(key.to_owned(), address);
                    name
                }
            };
            mask.text(&mut name);
            if has_several {
                run.bench = format!("{}, {name}", run.bench);
                run.device = format!("{name}, {}", run.device);
            }
            let cases = self.results(section, &run, doubt, &mut mask);
            runs.push((run, cases));
        }
        Verdicts { runs, unjudged }
    }

    fn results(
        &self,
        section: Section<'a>,
        run: &SuiteRun,
        doubt: Option<&Message>,
        mask: &mut Mask,
    ) -> Vec<CaseResult> {
        let mut judged = section.rules.into_iter();
        let mut results = Vec::new();
        for (rule, (mut result, is_judged)) in self.plan.rules.iter().zip(section.results) {
            result.bench.clone_from(&run.bench);
            let judged = is_judged.then(|| judged.next()).flatten();
            if let Some(doubt) = doubt.filter(|_| is_judged) {
                result.verdict = Verdict::Inconclusive;
                result.reason = doubt.clone();
            } else if let Some(judged) = judged {
                judged.conclude(&mut result, mask);
                self.source.excuse(&mut result);
            }
            if let Some(key) = assumed_key(self.plan, rule.body, &result, run) {
                result.verdict = Verdict::Inconclusive;
                let advice = message!("That rests on the default of `{key}`: state it with --set or --device", key);
                result.reason = result.reason.followed_by(". ", advice);
            }
            results.push(result);
        }
        results
    }
}

/// A claim of the vendor's that a rule failed on, and that nobody made. Live, a wrong address gets no answer at all.
fn assumed_key(plan: &Plan<'_>, rule: &Rule, result: &CaseResult, run: &SuiteRun) -> Option<String> {
    let location = result.location.as_ref().filter(|_| matches!(result.verdict, Verdict::Fail | Verdict::Warn))?;
    let failed = rule.assert.iter().filter(|it| it.that.place().is_some_and(|place| place.line() == location.line));
    let sources: Vec<&str> = failed.map(|it| it.that.source()).collect();
    let text = if sources.is_empty() { location.text.clone() } else { sources.join(" ") };
    let key_of = |rest: &'_ str| rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect::<String>();
    let keys: Vec<String> =
        text.split("device.").skip(1).map(key_of).filter(|key| !run.readings.contains_key(key)).collect();
    let file = plan.setup.file;
    let is_stated = file.source.is_some() || keys.iter().any(|key| file.keys.get(key).is_some());
    keys.into_iter().next().filter(|_| !is_stated)
}
