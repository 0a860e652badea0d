//! The result of one case or rule.

use indexmap::IndexSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumIter};

use super::messages::Structures;
use super::{CauseId, Failure, Measurement, SuiteRun, Traffic};
use crate::message::{Argument, Message, message};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Display, EnumIter)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    /// Seen to conform.
    Pass,
    /// Seen to break a *must*.
    Fail,
    /// Seen to break a *should*.
    Warn,
    /// The rig could not decide.
    Inconclusive,
    Skip,
    /// The rig or the harness broke; says nothing of the device.
    #[default]
    Error,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum SkipCause {
    /// The device file says that the case does not concern this device.
    #[default]
    NotApplicable,
    RigCannot,
    /// The case changes the device, and `--allow-writes` was not given.
    NotAllowed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Level {
    #[default]
    Must,
    Should,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, Display, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Kind {
    #[default]
    Function,
    Timing,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, remote = "Self")]
pub struct CaseResult {
    pub id: String,
    pub suite: String,
    /// The rig's name, or `simulator`. With `suite`, it says which [`super::SuiteRun`] the case belongs to.
    pub bench: String,
    pub title: Message,
    pub title_zh: Option<String>,
    /// The clauses, joined by `; `.
    pub clause: String,
    /// Those of the clauses for which its verdict does not count, since the device did nothing that they concern.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unexercised_clauses: Vec<String>,
    pub level: Level,
    pub kind: Kind,
    /// Whether this is a rule, judged on all frames of the run.
    pub rule: bool,
    pub verdict: Verdict,
    /// Why the verdict is not a pass; empty for one. A skip's reason begins with its cause.
    pub reason: Message,
    pub skip_cause: Option<SkipCause>,
    /// A skip's reason without its cause.
    #[serde(skip_serializing_if = "Message::is_empty")]
    pub skip_reason: Message,
    /// Whether it was skipped because the run ended before it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unreached: bool,
    /// What made it fail or warn, or kept it from being judged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<CauseId>,
    /// The way in which that showed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symptom: Option<String>,
    /// If it failed over a time, by how much that was past its limit: at least, and at most.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub missed_by_us: Option<[f64; 2]>,
    /// What else it found, after the failure that gave its verdict.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub further_failures: Vec<Failure>,
    /// Of a rule: the ids of the cases during which it was broken.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub broken_in: Vec<String>,
    /// Of a rule: the ids of the cases that were run only to give it frames, and passed. They have no result.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exercised_by: Vec<String>,
    pub measurements: Vec<Measurement>,
    /// The line of the suite that gave the verdict.
    pub location: Option<Location>,
    pub difference: Option<Difference>,
    /// What was on the line, in order. Of a long exchange, the beginning and the end.
    pub traffic: Vec<Traffic>,
    /// When the device's line driver was on, where its enable pin is seen. Of a long exchange, the end.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub driver: Vec<super::DriverSpan>,
    /// How many entries were left out of the middle of `traffic`.
    pub traffic_omitted: u64,
    /// How many entries of `traffic` came before the failure. The rest are of later rows, and of the clean-up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failed_after: Option<usize>,
    /// Remarks that do not change the verdict: stray bytes, an echo, what the device said of itself.
    pub notes: Vec<Message>,
    /// What a lock-step program wrote to its standard error meanwhile, in lines. Of a long log, the end.
    pub log: Vec<String>,
    /// Whether the device stopped answering after this case.
    pub stopped_device: bool,
    /// How long the case took on the line; simulated time on the virtual line.
    pub duration_us: f64,
    /// Only while it is being read.
    #[serde(rename = "messages", skip_serializing)]
    pub structures: Option<Structures>,
}

impl Verdict {
    /// How much it stands in the way of a pass. Several cases count as the gravest of them.
    pub fn gravity(self) -> u8 {
        match self {
            Self::Skip => 0,
            Self::Pass => 1,
            Self::Warn => 2,
            Self::Inconclusive => 3,
            Self::Error => 4,
            Self::Fail => 5,
        }
    }

    /// Whether the device was seen to break a clause.
    pub fn is_breach(self) -> bool {
        matches!(self, Self::Fail | Self::Warn)
    }

    /// Whether a rule with this verdict on some frames, and `other` on the rest, has this one. No doubt undoes a breach.
    pub fn outweighs(self, other: Self) -> bool {
        (self.is_breach(), self.gravity()) > (other.is_breach(), other.gravity())
    }
}

impl Argument for Verdict {
    fn to_message(&self) -> Message {
        Message::phrase(self.to_string())
    }
}

impl Level {
    pub fn verdict_of_failure(self) -> Verdict {
        if self == Self::Must { Verdict::Fail } else { Verdict::Warn }
    }
}

impl CaseResult {
    pub fn skip(&mut self, cause: SkipCause, why: Message) {
        self.verdict = Verdict::Skip;
        self.skip_cause = Some(cause);
        self.reason = match cause {
            SkipCause::NotApplicable => message!("not-applicable: {why}", why),
            SkipCause::RigCannot => message!("rig-cannot: {why}", why),
            SkipCause::NotAllowed => message!("not-allowed: {why}", why),
        };
        self.skip_reason = why;
    }

    /// Skips a case because the run ended before it. The details of `why` are told once, by the case that met it.
    pub fn leave_unreached(&mut self, why: &Message) {
        self.skip(SkipCause::RigCannot, message!("not run, since {why}", why = why.without_details()));
        self.unreached = true;
    }

    /// The reason, less the cause with which that of a skip begins.
    pub fn reason_without_cause(&self) -> &Message {
        if self.skip_reason.is_empty() { &self.reason } else { &self.skip_reason }
    }

    /// Whether it is inconclusive through the rig, and not through something that the device did.
    pub fn is_undecided_by_the_rig(&self) -> bool {
        self.verdict == Verdict::Inconclusive && (self.cause.is_none() || self.stopped_device)
    }

    /// The traffic up to its failure. That of a case which stopped the device goes on to the silence.
    pub fn traffic_to_failure(&self) -> &[Traffic] {
        let end = self.failed_after.filter(|_| !self.stopped_device);
        end.and_then(|end| self.traffic.get(..end)).unwrap_or(&self.traffic)
    }

    pub fn was_not_reached(&self) -> bool {
        self.verdict == Verdict::Skip && self.unreached
    }

    /// Takes the place of the same case's earlier result.
    pub fn replace_in(self, results: &mut Vec<Self>) {
        let is_same =
            |known: &&mut Self| (&known.id, &known.suite, &known.bench) == (&self.id, &self.suite, &self.bench);
        match results.iter_mut().rfind(is_same) {
            Some(known) => *known = self,
            None => results.push(self),
        }
    }

    pub fn is_of(&self, run: &SuiteRun) -> bool {
        self.suite == run.suite && self.bench == run.bench
    }

    /// `suite/id`
    pub fn name(&self) -> String {
        format!("{}/{}", self.suite, self.id)
    }

    pub fn clauses(&self) -> impl Iterator<Item = &str> {
        self.clause.split("; ").filter(|clause| !clause.is_empty())
    }

    /// Counts for the clauses and the cases that the same rule has met in another part of the run, too.
    pub fn add_part(&mut self, other: &Self) {
        if other.verdict != Verdict::Skip {
            self.unexercised_clauses.retain(|clause| other.unexercised_clauses.contains(clause));
        }
        for (own, more) in [(&mut self.broken_in, &other.broken_in), (&mut self.exercised_by, &other.exercised_by)] {
            let all: IndexSet<String> = own.drain(..).chain(more.iter().cloned()).collect();
            own.extend(all);
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// The line's text.
    pub text: String,
}

/// A frame against what was expected, each as it is shown to people.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Difference {
    pub expected: Message,
    pub received: Message,
    /// The first wrong byte, counted from 0.
    pub offset: Option<usize>,
    /// Where that byte begins in `received`, in characters.
    pub column: Option<usize>,
    /// The field that holds it.
    pub field: Option<String>,
}
