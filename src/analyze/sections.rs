//! One suite's rules as they stand for each device of a capture, and what their verdicts are worth there.

use std::net::SocketAddr;

use indexmap::IndexMap;
use serde_json::Value;

use super::MOST_STATIONS;
use super::source::Source;
use crate::judge::{Judged, Mask};
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::{CaseResult, SkipCause, SuiteRun, Verdict};
use crate::suite::Rule;
use crate::template::from_json;
use crate::yaml::spelling;

/// The rules as they stand for one device.
pub struct Section<'a> {
    /// For each rule of the plan, its result so far and whether it is judged.
    results: Vec<(CaseResult, bool)>,
    pub rules: Vec<Judged<'a>>,
    pub frames: u64,
}

impl Section<'_> {
    fn shows_anything(&self) -> bool {
        self.frames > 0 || self.rules.iter().any(Judged::is_broken)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Who {
    /// The device that the user describes, or the only one that a link of this protocol has.
    Described,
    Address(Value),
    /// Every device without a section of its own.
    Others,
}

/// Whose section it is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Owner {
    /// Where the device listens, in a packet capture.
    pub server: Option<SocketAddr>,
    pub who: Who,
}

const OTHERS: Owner = Owner { server: None, who: Who::Others };
const NOBODY: Owner = Owner { server: None, who: Who::Described };

pub struct Sections<'a> {
    plan: &'a Plan<'a>,
    source: &'a Source,
    /// The device key that holds the address.
    key: &'a str,
    all: IndexMap<Owner, Section<'a>, foldhash::fast::RandomState>,
}

/// A run for each device with its results, and what was left out.
#[derive(Default)]
pub struct Verdicts {
    pub runs: Vec<(SuiteRun, Vec<CaseResult>)>,
    pub unjudged: Vec<Message>,
    /// The stations that were asked and never sent a frame.
    pub never_heard: Vec<Message>,
}

impl<'a> Sections<'a> {
    pub fn new(plan: &'a Plan<'a>, source: &'a Source, key: &'a str) -> Self {
        Self { plan, source, key, all: IndexMap::default() }
    }

    pub fn has(&self, owner: &Owner) -> bool {
        self.all.contains_key(owner)
    }

    pub fn of(&mut self, mut owner: Owner) -> &mut Section<'a> {
        if let Some(index) = self.all.get_index_of(&owner) {
            return &mut self.all[index];
        }
        if owner.who == Who::Others || self.all.len() >= MOST_STATIONS {
            owner = OTHERS;
        }
        if !self.has(&owner) {
            self.all.insert(owner.clone(), self.fresh(&owner));
        }
        &mut self.all[&owner]
    }

    fn fresh(&self, owner: &Owner) -> Section<'a> {
        let mut scope = self.plan.scope.clone();
        if let Who::Address(address) = &owner.who {
            let mut device = self.plan.setup.device.clone();
            device.insert(self.key.to_owned(), address.clone());
            scope.set("device", from_json(&device));
        }
        let mut section = Section { results: Vec::new(), rules: Vec::new(), frames: 0 };
        for (index, rule) in self.plan.rules.iter().enumerate() {
            let (mut results, judged) = self.plan.audit(&[index], &scope, true);
            match (self.source.obstacle(rule.body, rule.blank.kind, &self.plan.channels[0]), results.as_mut_slice()) {
                (Some(why), [(result, is_judged @ true)]) => {
                    result.skip(SkipCause::RigCannot, why);
                    *is_judged = false;
                }
                _ => section.rules.extend(judged),
            }
            section.results.extend(results);
        }
        section
    }

    /// `run` describes the suite on the whole capture. `doubt` is a reason to trust no byte of it.
    pub fn conclude(mut self, run: &SuiteRun, doubt: Option<&Message>, is_picking: bool) -> Verdicts {
        let mut mask = self.plan.mask(&self.plan.scope);
        let mut verdicts = Verdicts::default();
        let has_several_servers = {
            let mut servers = self.all.keys().filter_map(|owner| owner.server);
            servers.next().is_some_and(|first| servers.any(|server| server != first))
        };
        let key = self.key;
        let name_of = |owner: &Owner, mask: &Mask| {
            let server = owner.server.filter(|_| has_several_servers).map(|server| server.to_string());
            let parts: Vec<String> = server.into_iter().chain(owner.who.name(key, is_picking)).collect();
            let mut name = parts.join(", ");
            mask.text(&mut name);
            name
        };
        if is_picking {
            verdicts.unjudged.extend(self.leave_out_the_others(run));
        }
        // Nothing shows that there is a device at such an address, so there is none to fail.
        for (owner, _) in self.all.extract_if(.., |owner, it| it.frames == 0 && matches!(owner.who, Who::Address(_))) {
            verdicts.never_heard.push(Message::Text(name_of(&owner, &mask)));
        }
        // What belongs to no address needs a section only if there is no other, or something is wrong with it.
        if self.all.len() > 1 {
            self.all.retain(|_, section| section.shows_anything());
        }
        if self.all.is_empty() {
            self.of(NOBODY);
        }
        let has_several = self.all.len() > 1;
        for (owner, section) in std::mem::take(&mut self.all) {
            let mut run = run.clone();
            let name = name_of(&owner, &mask);
            if let Who::Address(address) = owner.who {
                run.settings.insert(key.to_owned(), address);
            }
            if has_several && !name.is_empty() {
                run.bench = format!("{}, {name}", run.bench);
                run.device = format!("{name}, {}", run.device);
            }
            let cases = self.results(section, &run, doubt, &mut mask);
            verdicts.runs.push((run, cases));
        }
        verdicts
    }

    /// If the stated address is in the capture at all.
    fn leave_out_the_others(&mut self, run: &SuiteRun) -> Option<Message> {
        if !self.all.iter().any(|(owner, section)| owner.who == Who::Described && section.shows_anything()) {
            return None;
        }
        let others = self.all.shift_remove(&OTHERS).filter(|others| others.frames > 0)?;
        Some(message!(
            "{role} frames with another {key}, not judged: {frames}",
            role = Message::term(run.role.clone()),
            key = Message::term(self.key.to_owned()),
            frames = others.frames
        ))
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
            if result.verdict == Verdict::Pass && section.frames == 0 {
                result.notes.clear();
                result.skip(SkipCause::NotApplicable, "the capture has no frame of this device's".into());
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

impl Who {
    fn name(&self, key: &str, is_picking: bool) -> Option<String> {
        let term = Message::term(key.to_owned());
        match self {
            Self::Described if key.is_empty() || is_picking => None,
            Self::Others if key.is_empty() => Some("...".to_owned()),
            Self::Described => Some(message!("no known {key}", key = term).to_string()),
            Self::Others => Some(message!("any other {key}", key = term).to_string()),
            Self::Address(address) => Some(format!("{key} {}", spelling(address))),
        }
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
