//! Results against a baseline: which failures are known, which are not, and which no longer happen.

use indexmap::{IndexMap, IndexSet};

use super::Baseline;
use super::file::Entry;
use crate::language::Translator;
use crate::message::message;
use crate::report::inert;
use crate::report::text::first_few;
use crate::results::{CaseResult, CauseId, ExitStatus, Failure, Results, Verdict};
use crate::time::Nanos;

const CASES_NAMED: usize = 4;

/// Why a failure is not the known one.
#[derive(Clone, PartialEq, Eq, Hash)]
enum News {
    Cause,
    Case,
    Symptom(String),
    PastBound { miss: Nanos, bound: Nanos },
}

pub struct Comparison<'a> {
    results: &'a Results,
    /// By the place of each case whose every failure is known, the entry of its first.
    known: IndexMap<usize, &'a Entry>,
    new: IndexMap<(CauseId, News), IndexSet<&'a str>>,
    /// Listed cases that have passed.
    mended: IndexMap<&'a CauseId, IndexSet<&'a str>>,
}

fn entry_for<'a>(baseline: &'a Baseline, case: &CaseResult, failure: &Failure) -> Result<&'a Entry, News> {
    let entry = baseline.entry(&failure.cause).ok_or(News::Cause)?;
    // Which cases a cause keeps from being judged says nothing more of the device.
    if !case.verdict.is_breach() {
        return Ok(entry);
    }
    if !entry.cases.contains(&case.id) {
        return Err(News::Case);
    }
    if !entry.symptoms.is_empty() && !entry.symptoms.contains(&failure.symptom) {
        return Err(News::Symptom(failure.symptom.clone()));
    }
    let missed = case.missed_by_us.filter(|_| case.cause.as_ref() == Some(&failure.cause));
    // Only what is certain counts, so that a wide interval cannot pass the bound.
    match (missed.map(|[least, _]| Nanos::from_micros_f64(least)), entry.bound()) {
        (Some(miss), Some(bound)) if miss > bound => Err(News::PastBound { miss, bound }),
        _ => Ok(entry),
    }
}

fn listed(cases: &IndexSet<&str>, translator: &Translator) -> String {
    first_few(cases.iter().copied(), CASES_NAMED, translator)
}

impl<'a> Comparison<'a> {
    pub fn new(baseline: &'a Baseline, results: &'a Results) -> Self {
        let mut comparison = Self { results, known: IndexMap::new(), new: IndexMap::new(), mended: IndexMap::new() };
        for (place, case) in results.cases.iter().enumerate() {
            match case.verdict {
                Verdict::Pass => comparison.note_a_pass(baseline, case),
                Verdict::Fail | Verdict::Warn | Verdict::Inconclusive => {
                    comparison.note_failures(baseline, place, case)
                }
                Verdict::Skip | Verdict::Error => {}
            }
        }
        comparison
    }

    fn note_a_pass(&mut self, baseline: &'a Baseline, case: &'a CaseResult) {
        let is_listed = |entry: &&Entry| entry.id.is_of(&case.suite) && entry.cases.contains(&case.id);
        for entry in baseline.causes.iter().map(|entry| &entry.value).filter(is_listed) {
            self.mended.entry(&entry.id).or_default().insert(&case.id);
        }
    }

    fn note_failures(&mut self, baseline: &'a Baseline, place: usize, case: &'a CaseResult) {
        let mut entries = Vec::new();
        let mut is_known = true;
        for failure in case.failures() {
            match entry_for(baseline, case, &failure) {
                Ok(entry) => entries.push(entry),
                Err(news) => {
                    is_known = false;
                    self.new.entry((failure.cause, news)).or_default().insert(&case.id);
                }
            }
        }
        if let Some(first) = entries.first().filter(|_| is_known) {
            self.known.insert(place, first);
        }
    }

    /// The results as CI counts them: each known failure is skipped, with its reason.
    pub fn counted(&self) -> Results {
        let mut results = self.results.clone();
        for (place, entry) in &self.known {
            let case = &mut results.cases[*place];
            case.notes.push(std::mem::replace(&mut case.reason, message!("known: {reason}", reason = entry.reason)));
            case.verdict = Verdict::Skip;
            case.cause = Some(entry.id.clone());
        }
        results
    }

    pub fn exit_status(&self) -> ExitStatus {
        let status = self.counted().exit_status();
        match status {
            _ if self.results.options.strict && !self.mended.is_empty() => ExitStatus::Failed,
            ExitStatus::Unusable if !self.known.is_empty() => ExitStatus::Passed,
            _ => status,
        }
    }

    /// A line for each cause that is new, known or mended.
    pub fn lines(&self, translator: &Translator) -> Vec<String> {
        let mut lines = Vec::new();
        let mut add = |label: &str, id: &CauseId, detail: String| {
            lines.push(inert(&format!("  {} {}   {detail}", translator.phrase(label), id.as_str())).replace('\n', " "));
        };
        let known: IndexMap<&CauseId, &Entry> = self.known.values().map(|entry| (&entry.id, *entry)).collect();
        for (id, entry) in known {
            add("known:", id, entry.reason.clone());
        }
        for (id, cases) in &self.mended {
            add("no longer fails:", id, listed(cases, translator));
        }
        for ((id, news), cases) in &self.new {
            let how = translator.text(&match news {
                News::Cause => "the baseline does not list it".into(),
                News::Case => "the baseline does not list these cases under it".into(),
                News::Symptom(symptom) => message!("it fails in another way, `{symptom}`", symptom),
                News::PastBound { miss, bound } => {
                    message!("it misses its limit by {miss}; the bound is {bound}", miss, bound)
                }
            });
            add("new:", id, format!("{how} ({})", listed(cases, translator)));
        }
        let heading = if lines.is_empty() { "Against the baseline: nothing fails." } else { "Against the baseline:" };
        lines.insert(0, translator.phrase(heading));
        lines
    }
}
