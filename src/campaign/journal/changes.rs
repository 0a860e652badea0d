//! How the set-up of a resumed run differs from the journal's, and whether the verdicts so far can stand.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use serde_json::{Map, Value};

use super::replay::Replay;
use super::timeouts::RaisedTimeout;
use crate::judge::MASKED;
use crate::message::{Argument, Message, message};
use crate::protocol::to_fields;
use crate::results::{CaseResult, FileRecord, FileUse, LinkRecord, Options, Results, SetupChange, SuiteRun, Verdict};
use crate::rig::{Address, Scheme};
use crate::yaml::spelling;

/// How many changes a refusal names, and how many digits of a file's hash.
const MOST_NAMED: usize = 8;
const HASH_DIGITS: usize = 12;

/// Why one run cannot continue another.
pub enum Refusal {
    /// The subject comes with its verb.
    Changed {
        subject: &'static str,
        changes: Vec<SetupChange>,
    },
    RuleInDoubt {
        change: Box<SetupChange>,
        rule: String,
    },
}

impl Argument for Refusal {
    fn to_message(&self) -> Message {
        match self {
            Self::Changed { subject, changes } => {
                let named = Message::join(changes.iter().take(MOST_NAMED).map(SetupChange::difference), "; ");
                let how = match changes.len().saturating_sub(MOST_NAMED) {
                    0 => named,
                    more => message!("{named} and {more} more", named, more),
                };
                message!("{what} changed since that run: {how}", what = Message::phrase(*subject), how)
            }
            Self::RuleInDoubt { change, rule } => {
                let how = change.difference();
                message!("the verdict of the rule {rule} may rest on the old timeout: {how}", rule, how)
            }
        }
    }
}

fn refuse_any(subject: &'static str, changes: Vec<SetupChange>) -> Result<(), Refusal> {
    if changes.is_empty() { Ok(()) } else { Err(Refusal::Changed { subject, changes }) }
}

/// Values by their keys.
type Facts = BTreeMap<String, String>;

fn differences(file: Option<&FileRecord>, old: &Facts, new: &Facts) -> Vec<SetupChange> {
    let keys: BTreeSet<&String> = old.keys().chain(new.keys()).collect();
    let change = |key: &String| SetupChange {
        file: file.map(|file| file.name.clone()),
        key: key.clone(),
        old: old.get(key).cloned(),
        new: new.get(key).cloned(),
        ..SetupChange::default()
    };
    keys.into_iter().map(change).filter(|change| change.old != change.new).collect()
}

fn fact(key: &str, value: &str) -> Facts {
    Facts::from([(key.to_owned(), value.to_owned())])
}

/// Each value under its path, like `holding.0.count`.
fn add_leaves(facts: &mut Facts, path: String, value: &Value) {
    match value {
        Value::Object(map) if !map.is_empty() => {
            for (key, inner) in map {
                add_leaves(facts, format!("{path}.{key}"), inner);
            }
        }
        Value::Array(items) if items.iter().any(Value::is_object) => {
            for (index, inner) in items.iter().enumerate() {
                add_leaves(facts, format!("{path}.{index}"), inner);
            }
        }
        _ => drop(facts.insert(path, spelling(value))),
    }
}

fn leaves(settings: &Map<String, Value>) -> Facts {
    let mut facts = Facts::new();
    for (key, value) in settings {
        add_leaves(&mut facts, key.clone(), value);
    }
    facts
}

/// The options that choose cases or change what they do, by their flags.
fn flags(options: &Options) -> Facts {
    let counted = Options { allow_inconclusive: false, strict: false, ..options.clone() };
    to_fields(&counted).iter().map(|(name, value)| (format!("--{}", name.replace('_', "-")), spelling(value))).collect()
}

fn file_of(run: &SuiteRun, kind: FileUse) -> Option<&FileRecord> {
    run.files.iter().find(|file| file.kind == kind)
}

/// The files of one kind whose contents differ. One that has only moved does not.
fn changed_files(earlier: &SuiteRun, now: &SuiteRun, kind: FileUse) -> Vec<SetupChange> {
    let hashes = |run: &SuiteRun| -> Facts {
        let files = run.files.iter().filter(|file| file.kind == kind);
        files.map(|file| (file.name.clone(), file.sha256.chars().take(HASH_DIGITS).collect())).collect()
    };
    if earlier.hashes(kind) == now.hashes(kind) {
        return Vec::new();
    }
    let of_file = |change: SetupChange| SetupChange { key: "SHA-256".into(), file: Some(change.key.clone()), ..change };
    differences(None, &hashes(earlier), &hashes(now)).into_iter().map(of_file).collect()
}

fn link_key(link: &LinkRecord) -> String {
    format!("links.{}", link.name)
}

/// Whether a link is as it was, but for what our own end is called. An address that we dial is the device's.
fn is_same_line(old: &LinkRecord, new: &LinkRecord) -> bool {
    let Ok(before) = old.url.parse::<Address>() else { return false };
    let Ok(mut after) = new.url.parse::<Address>() else { return false };
    if !matches!(before.scheme, Scheme::Tcp | Scheme::Udp) {
        after.place.clone_from(&before.place);
    }
    // One URL may state what the other leaves to the suite.
    if old.baud.is_some() && old.baud == new.baud && old.frame == new.frame {
        after.baud = before.baud;
        after.format = before.format;
    }
    before == after
}

/// Whether the bench has a name of its own, and does not go by its URL or its file.
fn is_named(run: &SuiteRun) -> bool {
    match file_of(run, FileUse::Rig) {
        Some(file) => file.name != run.bench,
        None => !run.bench.contains("://"),
    }
}

/// One suite on one bench, as it was planned and as it is now.
struct Comparison<'a> {
    earlier: &'a SuiteRun,
    now: &'a SuiteRun,
    /// Its results so far.
    standing: Vec<&'a CaseResult>,
    /// Whether the device has been judged or changed on this bench, by any suite.
    has_verdicts: bool,
}

impl Comparison<'_> {
    fn rig_changes(&self) -> Result<Vec<SetupChange>, Refusal> {
        let file = file_of(self.now, FileUse::Rig);
        if is_named(self.earlier) || is_named(self.now) {
            let names = differences(file, &fact("name", &self.earlier.bench), &fact("name", &self.now.bench));
            refuse_any("the set-up of the bench has", names)?;
        }
        let urls =
            |run: &SuiteRun| -> Facts { run.links.iter().map(|link| (link_key(link), link.url.clone())).collect() };
        let mut changes = differences(file, &urls(self.earlier), &urls(self.now));
        let is_renamed = |change: &SetupChange| {
            let old = self.earlier.links.iter().find(|link| link_key(link) == change.key);
            let new = self.now.links.iter().find(|link| link_key(link) == change.key);
            old.zip(new).is_some_and(|(old, new)| is_same_line(old, new))
        };
        if self.has_verdicts {
            refuse_any(
                "the set-up of the bench has",
                changes.iter().filter(|change| !is_renamed(change)).cloned().collect(),
            )?;
        }
        if changes.is_empty() {
            changes = changed_files(self.earlier, self.now, FileUse::Rig);
        }
        Ok(changes)
    }

    fn device_changes(&self) -> Result<Vec<SetupChange>, Refusal> {
        let facts = |run: &SuiteRun| {
            let mut facts = leaves(&run.settings);
            let goes_by_its_file = file_of(run, FileUse::Device).is_some_and(|file| file.name == run.device);
            if run.device != run.bench && !goes_by_its_file {
                facts.insert("name".to_owned(), run.device.clone());
            }
            facts
        };
        let edits = changed_files(self.earlier, self.now, FileUse::Device);
        // Where the file is as it was, the change is one of --set or of the environment.
        let file = file_of(self.now, FileUse::Device).filter(|_| !edits.is_empty());
        let now = facts(self.now);
        let mut changes = differences(file, &facts(self.earlier), &now);
        if changes.is_empty() {
            // Only a comment has changed, unless it is a secret.
            if now.values().any(|value| value.contains(MASKED)) {
                refuse_any("a secret or a comment in the device file has", edits.clone())?;
            }
            return Ok(edits);
        }
        let others = changes.iter().filter(|change| RaisedTimeout::of(change).is_none());
        refuse_any("the device file has", others.cloned().collect())?;
        for change in &mut changes {
            let Some(timeout) = RaisedTimeout::of(change) else { continue };
            if let Some(rule) = timeout.rule_in_doubt(&self.standing) {
                return Err(Refusal::RuleInDoubt { change: Box::new(change.clone()), rule: rule.name() });
            }
            change.repeated = timeout.cases_in_doubt(&self.standing);
        }
        Ok(changes)
    }

    /// The changes that the run can go on with, each with the first case that it holds for.
    fn changes(&self, plan: &Results) -> Result<Vec<SetupChange>, Refusal> {
        refuse_any("a suite file has", changed_files(self.earlier, self.now, FileUse::Suite))?;
        refuse_any("the lock-step program has", changed_files(self.earlier, self.now, FileUse::Program))?;
        refuse_any("the rig's program has", changed_files(self.earlier, self.now, FileUse::StartedProgram))?;
        let mut changes = self.rig_changes()?;
        changes.extend(self.device_changes()?);
        let mut done: HashSet<&String> = self.standing.iter().map(|case| &case.id).collect();
        for id in changes.iter().flat_map(|change| change.repeated.keys()) {
            done.remove(id);
        }
        let first = plan.cases.iter().find(|case| case.is_of(self.now) && !case.rule && !done.contains(&case.id));
        for change in &mut changes {
            change.time = plan.started;
            change.from_case = first.map(|case| case.id.clone());
        }
        Ok(changes)
    }
}

/// How the device's keys differ, other than by a timeout that was raised.
pub fn changed_settings(earlier: &SuiteRun, now: &SuiteRun) -> Result<(), Refusal> {
    let mut changes = differences(None, &leaves(&earlier.settings), &leaves(&now.settings));
    changes.retain(|change| RaisedTimeout::of(change).is_none());
    refuse_any("the device file has", changes)
}

/// Benches are paired by their order, so none may have taken the name that another had.
fn check_pairs(earlier: &Results, now: &Results) -> Result<(), Refusal> {
    let is_pair = |(old, new): (&SuiteRun, &SuiteRun)| {
        let is_another_s = old.bench != new.bench && earlier.suites.iter().any(|run| run.bench == new.bench);
        old.suite == new.suite && !is_another_s
    };
    if earlier.suites.len() == now.suites.len() && earlier.suites.iter().zip(&now.suites).all(is_pair) {
        return Ok(());
    }
    let facts = |results: &Results| {
        let listed = |name: fn(&SuiteRun) -> &str| {
            let names: indexmap::IndexSet<&str> = results.suites.iter().map(name).collect();
            Vec::from_iter(names).join(", ")
        };
        Facts::from([("SUITE".to_owned(), listed(|run| &run.suite)), ("--rig".to_owned(), listed(|run| &run.bench))])
    };
    let changes = differences(None, &facts(earlier), &facts(now));
    Err(Refusal::Changed { subject: "the suites or the benches have", changes })
}

/// Notes in each suite of the new plan what has changed for it.
pub fn note(replay: &Replay, plan: &mut Results) -> Result<(), Refusal> {
    let earlier = &replay.plan;
    let versions = differences(None, &fact("--version", &earlier.version), &fact("--version", &plan.version));
    refuse_any("the version of wirecheck has", versions)?;
    refuse_any("the options have", differences(None, &flags(&earlier.options), &flags(&plan.options)))?;
    check_pairs(earlier, plan)?;
    let unrestored = replay.unrestored();
    for (index, earlier) in earlier.suites.iter().enumerate() {
        let is_judged = replay.standing().any(|case| case.bench == earlier.bench && case.verdict != Verdict::Skip);
        let is_changed = unrestored.iter().any(|left| left.bench == earlier.bench);
        let comparison = Comparison {
            earlier,
            now: &plan.suites[index],
            standing: replay.standing().filter(|case| case.is_of(earlier)).collect(),
            has_verdicts: is_changed || is_judged,
        };
        plan.suites[index].changes = comparison.changes(plan)?;
    }
    Ok(())
}
