//! Testing a suite: clean simulators pass it, and each fault fails every case that claims it.

mod alone;
mod harm;
mod plain;
mod stops;
mod writes;

use harm::Watched;
use indexmap::{IndexMap, IndexSet};
use plain::obscurity;
pub use writes::Depth;

use super::job::Job;
use super::session::Work;
use crate::language::{Language, Translator};
use crate::message::{Argument, Message, message};
use crate::plan::{Selection, Setup};
use crate::results::{CaseResult, Verdict};
use crate::suite::{DeviceFile, Suite, Variant};
use crate::yaml::FileError;

/// What is known of one case or rule.
#[derive(Debug, Default)]
pub struct Proof {
    /// Whether it has passed on a clean simulator.
    pub has_passed: bool,
    /// The set-ups in which a clean simulator did not pass it, each with the result.
    pub wrong: Vec<(String, CaseResult)>,
    /// Each fault that it claims, and unless it was caught, the last result with it.
    pub claims: IndexMap<String, Option<CaseResult>>,
    /// Each fault that it caught, with the reason that it gave.
    pub reasons: IndexMap<String, Message>,
    /// How often a run of it was stopped, and how often `restore` then had something to put back.
    pub stops: usize,
    pub restored: usize,
    /// How it left a simulator changed without saying so.
    harms: Vec<Message>,
    /// How its verdict depends on the cases before it.
    dependences: Vec<Message>,
    /// Whether it has been tried on every fault.
    is_swept: bool,
    /// Those of a built-in suite that a vendor's engineer could not follow.
    obscure: Vec<Message>,
    /// The messages of a built-in suite that have no Chinese.
    untranslated: IndexSet<String>,
}

/// By the id of the case or rule.
type Proofs = IndexMap<String, Proof>;

fn said(result: &CaseResult) -> Message {
    result.verdict.to_message().followed_by(" ", result.reason.clone())
}

impl Proof {
    /// What is wrong with the case, in sentences.
    pub fn objections(&self) -> Vec<Message> {
        let mut all: Vec<Message> = self
            .wrong
            .iter()
            .map(|(name, result)| message!("on the clean simulator ({name}): {result}", name, result = said(result)))
            .collect();
        if !self.has_passed && all.is_empty() {
            all.push("no set-up of the simulator runs it".into());
        }
        if self.claims.is_empty() {
            all.push("it claims no fault, so nothing shows that it can fail".into());
        }
        all.extend(self.claims.iter().filter_map(|(fault, miss)| {
            Some(message!("it misses {fault}: {miss}", fault, miss = said(miss.as_ref()?)))
        }));
        let mut told = IndexSet::new();
        all.extend(self.harms.iter().filter(|harm| told.insert(harm.to_string())).cloned());
        all.extend(self.dependences.iter().cloned());
        all.extend(self.obscure.iter().cloned());
        all.extend(
            self.untranslated.iter().map(|message| message!("locales/zh has no Chinese for: {message}", message)),
        );
        all
    }
}

/// The messages of a result that have no Chinese. `chinese` is `None` for a suite that need not have any.
fn untranslated(result: &CaseResult, chinese: Option<&Translator>) -> Vec<String> {
    chinese.map(|chinese| result.untranslated(chinese)).unwrap_or_default()
}

/// What the suite says of a set-up in which the simulator takes a lawful choice that is not the recommended one.
pub(super) fn lawful_choice<'a>(setup: &Setup<'a>) -> Option<&'a Variant> {
    let listed = setup.merged.files().rev().flat_map(|file| &file.selftest).find(|variant| variant.name == setup.name);
    listed.filter(|variant| variant.tolerates.is_some() || !variant.warns.is_empty())
}

/// Runs such a set-up: what it lists must warn, and nothing else may.
fn prove_tolerance<'a>(
    mut job: Job<'a>,
    choice: &'a Variant,
    chinese: Option<&Translator>,
    proofs: &mut Proofs,
) -> Result<(), FileError> {
    if let Some(fault) = &choice.tolerates {
        let faults: Vec<_> = job.plan.setup.model.iter().flat_map(|model| model.faults()).collect();
        if faults.iter().all(|known| known.name != fault.value) {
            let names = faults.iter().map(|known| known.name);
            return Err(FileError::unknown("fault", fault, names).at(fault.place.as_ref()));
        }
        job.spoil(fault);
    }
    let ids =
        || job.plan.cases.iter().map(|case| &*case.blank.id).chain(job.plan.rules.iter().map(|rule| &*rule.blank.id));
    if let Some(unknown) = choice.warns.iter().find(|id| ids().all(|known| known != *id)) {
        return Err(FileError::unknown(
            message!("case under `warns` of the set-up {name}", name = choice.name),
            unknown,
            ids(),
        ));
    }
    for mut result in job.results() {
        let proof = proofs.entry(result.id.clone()).or_default();
        proof.untranslated.extend(untranslated(&result, chinese));
        match (result.verdict, choice.warns.contains(&result.id)) {
            (Verdict::Warn, true) | (Verdict::Skip, false) => {}
            (Verdict::Pass, false) => proof.has_passed = true,
            (_, is_listed) => {
                if is_listed {
                    result.reason = message!("{reason} (the set-up says that it warns)", reason = result.reason);
                }
                proof.wrong.push((choice.name.clone(), result));
            }
        }
    }
    Ok(())
}

/// Proves the selected cases and rules of a suite, in every set-up that it lists. They are given by their ids.
/// A rule that only a capture can show is left out, since no simulator can break it.
pub fn prove(suite: &Suite, selection: &Selection, depth: Depth) -> Result<Proofs, FileError> {
    let (file, mut proofs) = (DeviceFile::default(), Proofs::new());
    for setup in Setup::all(suite, &file)? {
        let mut job = Job::new(&setup, None, true)?;
        job.select(selection);
        job.work.rules.retain(|index| !job.plan.rules[*index].needs_a_capture());
        let chinese = suite.is_built_in().then(|| job.plan.record(jiff::Timestamp::default()).translator(Language::Zh));
        if let Some(choice) = lawful_choice(&setup) {
            prove_tolerance(job, choice, chinese.as_ref(), &mut proofs)?;
            continue;
        }
        let Watched { results: clean, harm } = job.watched();
        for result in &clean {
            let proof = proofs.entry(result.id.clone()).or_default();
            proof.untranslated.extend(untranslated(result, chinese.as_ref()));
            proof.has_passed |= result.verdict == Verdict::Pass;
            if !matches!(result.verdict, Verdict::Pass | Verdict::Skip) {
                proof.wrong.push((setup.name.to_owned(), result.clone()));
            }
        }
        let Work { cases, rules, .. } = std::mem::take(&mut job.work);
        writes::prove(&mut job, &cases, &clean, harm.is_some(), depth, &mut proofs);
        // `--stops` runs beside a plain selftest, which proves this.
        let tries_order = depth != Depth::EveryFrame;
        if tries_order {
            alone::prove_clean(&mut job, &cases, &clean, &mut proofs);
        }
        let everything: Vec<usize> = (0..job.plan.cases.len()).collect();
        let trials = cases.iter().map(|index| (job.plan.cases[*index].catches.clone(), vec![*index], Vec::new()));
        let trials: Vec<_> = trials
            .chain(rules.iter().map(|index| (job.plan.rules[*index].catches.clone(), Vec::new(), vec![*index])))
            .collect();
        for (faults, cases, rules) in trials {
            let case = cases.first().copied().filter(|_| tries_order);
            let pair = case.and_then(|case| Some((alone::predecessor(&job, case, &clean)?, case)));
            let unreported = if cases.is_empty() { everything.clone() } else { Vec::new() };
            job.work = Work { until_broken: cases.is_empty(), cases, unreported, rules, ..Work::default() };
            let Some(id) = job.blanks().next().map(|blank| blank.id.clone()) else { continue };
            let (skipped, proof) = (
                clean.iter().find(|result| result.id == id && result.verdict == Verdict::Skip),
                proofs.entry(id.clone()).or_default(),
            );
            for fault in faults {
                let named = setup.model.iter().flat_map(|model| model.faults()).find(|known| known.name == fault);
                let miss =
                    proof.claims.entry(fault.clone()).or_insert_with(|| Some(skipped.cloned().unwrap_or_default()));
                if miss.is_some() && skipped.is_none() {
                    job.fault = named.map(|known| known.name);
                    let Watched { results, harm } = job.watched();
                    let result = results.into_iter().find(|result| result.id == id).unwrap_or_default();
                    proof.harms.extend(
                        harm.filter(|_| !result.rule).map(|harm| message!("with {fault}, {harm}", fault, harm)),
                    );
                    proof.untranslated.extend(untranslated(&result, chinese.as_ref()));
                    if result.verdict.is_breach() {
                        let why = obscurity(&result).filter(|_| suite.is_built_in());
                        proof.obscure.extend(why.map(|why| {
                            message!(
                                "with {fault}, it {why}: {reason}",
                                fault,
                                why = Message::phrase(why),
                                reason = result.reason
                            )
                        }));
                        proof.reasons.insert(fault, result.reason.clone());
                        proof
                            .dependences
                            .extend(pair.and_then(|(before, case)| alone::miss_after(&mut job, before, case)));
                    }
                    *miss = (!result.verdict.is_breach()).then_some(result);
                }
            }
        }
    }
    Ok(proofs)
}
