//! The file of known failures, which people edit and review.

use std::collections::HashSet;
use std::fmt::Write;
use std::path::Path;

use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::message::message;
use crate::results::{CauseId, Results};
use crate::time::{Nanos, Span};
use crate::yaml::{self, At, FileError, FormatVersion, Source};

const HEAD: &str = "# Known failures. Give each its reason, and delete it when it is mended.\nformat: 1\n";
const FIRST_REASON: &str = "It was there when the baseline was made.";

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "wirecheck baseline")]
pub struct Baseline {
    #[serde(rename = "format")]
    _format: FormatVersion,
    #[serde(default)]
    pub causes: Vec<At<Entry>>,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub id: CauseId,
    /// What was seen, for the reader. It is not compared.
    #[serde(default)]
    pub summary: String,
    /// Why it is accepted for now.
    pub reason: String,
    /// The ids of the cases that fail over it.
    pub cases: Vec<String>,
    /// The ways in which they fail. Without any, every way is known.
    #[serde(default)]
    pub symptoms: Vec<String>,
    /// By how much a time may be past its limit.
    pub bound: Option<Span>,
}

impl Entry {
    pub fn bound(&self) -> Option<Nanos> {
        self.bound?.on(None)
    }

    fn written(&self) -> String {
        // JSON's strings are YAML's too.
        let quoted = |text: &str| Value::from(text).to_string();
        let mut text = format!("\n  - id: {}\n", quoted(self.id.as_str()));
        let _ = writeln!(text, "    summary: {}", quoted(&crate::report::inert(&self.summary)));
        let _ = writeln!(text, "    reason: {}", quoted(&self.reason));
        if let Some(bound) = self.bound {
            let _ = writeln!(text, "    bound: {bound}");
        }
        for (key, items) in [("symptoms", &self.symptoms), ("cases", &self.cases)] {
            let _ = writeln!(text, "    {key}:{}", if items.is_empty() { " []" } else { "" });
            for item in items {
                let _ = writeln!(text, "      - {}", quoted(item));
            }
        }
        text
    }
}

/// What the cases of one cause have shown, on any bench.
#[derive(Default)]
struct Shown {
    summary: String,
    cases: IndexSet<String>,
    symptoms: IndexSet<String>,
    miss_us: Option<f64>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let baseline: Self = yaml::from_node(&yaml::parse(&Source::read(path)?)?)?;
        let mut ids = HashSet::new();
        for entry in &baseline.causes {
            if !ids.insert(&entry.id) {
                return Err(entry.error(message!("the id `{id}` is used twice", id = entry.id.as_str())));
            }
            if entry.bound.is_some() && entry.bound().is_none() {
                return Err(entry.error("a `bound` takes a unit of time, like 50us"));
            }
        }
        Ok(baseline)
    }

    pub fn entry(&self, id: &CauseId) -> Option<&Entry> {
        self.causes.iter().map(|entry| &entry.value).find(|entry| entry.id == *id)
    }

    /// The text of one that lists all causes of these results. Those that this one lists keep their reasons, and
    /// their bounds where those still hold.
    pub fn renewed(&self, results: &Results) -> String {
        let mut all: IndexMap<CauseId, Shown> = IndexMap::new();
        for cause in results.causes() {
            let shown = all
                .entry(cause.id.clone())
                .or_insert_with(|| Shown { summary: cause.summary.to_string(), ..Shown::default() });
            for case in cause.cases.iter().filter(|case| case.verdict.is_breach()) {
                shown.cases.insert(case.id.clone());
                let own = case.failures().filter(|failure| failure.cause == cause.id);
                shown.symptoms.extend(own.map(|failure| failure.symptom).filter(|symptom| !symptom.is_empty()));
                if let Some([_, most]) = case.missed_by_us.filter(|_| case.cause.as_ref() == Some(&cause.id)) {
                    shown.miss_us = Some(most.max(shown.miss_us.unwrap_or_default()));
                }
            }
        }
        let mut text = format!("{HEAD}causes:{}", if all.is_empty() { " []\n" } else { "" });
        for (id, Shown { summary, mut cases, mut symptoms, miss_us }) in all {
            let earlier = self.entry(&id);
            let miss = miss_us.map(|miss| Nanos::from_micros_f64(miss.ceil()));
            let bound = miss.map(|miss| Span::Fixed(miss.max(earlier.and_then(Entry::bound).unwrap_or_default())));
            let reason = earlier.map_or(FIRST_REASON, |entry| &entry.reason).to_owned();
            cases.sort();
            symptoms.sort();
            let cases = cases.into_iter().collect();
            let symptoms = symptoms.into_iter().collect();
            text += &Entry { id, summary, reason, cases, symptoms, bound }.written();
        }
        text
    }
}
