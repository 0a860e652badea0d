//! A whole run: its cases, what they were run on and how, and the exit status they add up to.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::messages::Structures;
use super::{CaseResult, ClauseList, Kind, SetupChange, Station, Unrestored, Verdict};
use crate::language::Translations;
use crate::message::{Message, message};
use crate::transcript::Medium;
use crate::yaml::FormatVersion;

/// What a report calls the bench and the device on the virtual line.
pub const SIMULATOR: &str = "simulator";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub format: FormatVersion,
    /// The version of wirecheck.
    #[serde(default)]
    pub version: String,
    #[serde(default)]
    pub started: Timestamp,
    #[serde(default)]
    pub options: Options,
    /// The lab's own fields, such as `operator`, `serial_number` and `firmware`.
    #[serde(default)]
    pub lab: BTreeMap<String, String>,
    #[serde(default)]
    pub suites: Vec<SuiteRun>,
    /// The clause lists of the suites' standards.
    #[serde(default)]
    pub standards: Vec<ClauseList>,
    pub cases: Vec<CaseResult>,
    /// What is still changed on the devices.
    #[serde(default)]
    pub unrestored: Vec<Unrestored>,
    /// What became of each station's requests, in a capture.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stations: Vec<Station>,
    /// The files from which these results are made, and which did not match their digests.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub edited: Vec<String>,
}

/// The options that bear on which cases ran and what their verdicts count for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub only: Vec<String>,
    pub skip: Vec<String>,
    pub kind: Option<Kind>,
    /// `K/N`
    pub shard: Option<String>,
    pub allow_writes: bool,
    pub allow_inconclusive: bool,
    pub strict: bool,
    pub fault: Option<String>,
    /// The simulator's set-up, if it is not the usual one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub setup: Option<String>,
}

impl Options {
    /// Whether this inconclusive case does not set the exit code. One that a fault of the device has blocked always does.
    pub fn allows(&self, case: &CaseResult) -> bool {
        self.allow_inconclusive && case.is_undecided_by_the_rig()
    }

    /// Whether they can leave cases out.
    pub fn is_filtered(&self) -> bool {
        !self.only.is_empty() || !self.skip.is_empty() || self.kind.is_some() || self.shard.is_some()
    }
}

/// One suite on one bench.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SuiteRun {
    pub suite: String,
    pub title: String,
    pub title_zh: Option<String>,
    pub protocol: String,
    /// The device's role in the protocol.
    pub role: String,
    /// Whether that role is the one that speaks first.
    pub device_is_client: bool,
    /// The rig's name, the capture's, or `simulator`.
    pub bench: String,
    /// What was tested: the device file's `name`, or `simulator`.
    pub device: String,
    /// The time of day at the traffic's instant zero.
    pub started: Timestamp,
    /// Every key of the device file as it was used, with secrets masked.
    pub settings: serde_json::Map<String, serde_json::Value>,
    /// Those keys that choose between two readings of the standard.
    pub readings: BTreeMap<String, String>,
    /// The clauses that do not apply to this device, each with the declaration that excludes it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub excluded_clauses: BTreeMap<String, String>,
    pub links: Vec<LinkRecord>,
    pub files: Vec<FileRecord>,
    /// What was different when the run was resumed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<SetupChange>,
    /// The Chinese that the suite gives for its own messages.
    #[serde(skip_serializing_if = "Translations::is_empty")]
    pub messages_zh: Translations,
}

impl SuiteRun {
    /// Those of its files of one kind, in order.
    pub fn hashes(&self, kind: FileUse) -> Vec<&str> {
        self.files.iter().filter(|file| file.kind == kind).map(|file| file.sha256.as_str()).collect()
    }

    pub fn is_of_a_capture(&self) -> bool {
        !self.hashes(FileUse::Capture).is_empty()
    }

    /// What was tested. `analyze` has words of ours for a device without a name, after its station if there are several.
    pub fn device_name(&self) -> Message {
        let as_captured = self.files.iter().find(|file| file.kind == FileUse::Capture).and_then(|file| {
            let station = self.bench.strip_prefix(&file.name)?.trim_start_matches(", ");
            Some(Message::text(station).followed_by(", ", message!("as captured in {name}", name = file.name)))
        });
        match as_captured {
            Some(name) if name.to_string() == self.device => name,
            _ if self.device == SIMULATOR => Message::phrase(SIMULATOR),
            _ => Message::text(&self.device),
        }
    }

    /// Its settings as a report that leaves the lab has them. A password that is on the line in the clear is masked too.
    pub fn public_settings(&self) -> serde_json::Map<String, serde_json::Value> {
        let mut settings = self.settings.clone();
        for (key, value) in &mut settings {
            if key.ends_with("password") && !value.is_null() && !value.is_boolean() {
                *value = "********".into();
            }
        }
        settings
    }

    /// The files of the program that stood in for the device, in lock-step.
    pub fn programs(&self) -> impl Iterator<Item = &FileRecord> {
        self.files.iter().filter(|file| file.kind == FileUse::Program)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, remote = "Self")]
pub struct LinkRecord {
    pub name: String,
    pub url: String,
    pub medium: Medium,
    pub protocol: String,
    /// Of a serial link, also where the URL leaves them to the suite.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baud: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame: Option<String>,
    /// The bound on the rig's delay that widened every interval.
    pub latency_us: f64,
    /// Where that bound came from, in words.
    pub latency_basis: Message,
    /// Only while it is being read.
    #[serde(rename = "messages", skip_serializing)]
    pub structures: Option<Structures>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FileRecord {
    pub kind: FileUse,
    pub name: String,
    pub sha256: String,
}

/// A path without its folders, whichever system it is from.
pub fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// What a file was read as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum FileUse {
    #[default]
    Suite,
    Device,
    Rig,
    Capture,
    /// A lock-step program, or a file among its arguments.
    Program,
    /// One that the rig starts on ordinary ports and sockets, and so in real time.
    StartedProgram,
}

/// How many cases got each verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Counts {
    pub pass: usize,
    pub fail: usize,
    pub warn: usize,
    pub inconclusive: usize,
    pub skip: usize,
    pub error: usize,
}

impl Counts {
    pub fn of<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Self {
        let mut counts = Self::default();
        for case in cases {
            *match case.verdict {
                Verdict::Pass => &mut counts.pass,
                Verdict::Fail => &mut counts.fail,
                Verdict::Warn => &mut counts.warn,
                Verdict::Inconclusive => &mut counts.inconclusive,
                Verdict::Skip => &mut counts.skip,
                Verdict::Error => &mut counts.error,
            } += 1;
        }
        counts
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExitStatus {
    Passed = 0,
    Failed = 1,
    /// Bad usage, an invalid file, or no case that ran.
    Unusable = 2,
    RigBroke = 3,
    Inconclusive = 4,
}

impl Results {
    /// An empty run that starts now.
    pub fn begin(options: Options, lab: BTreeMap<String, String>) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            started: Timestamp::now(),
            options,
            lab,
            ..Self::default()
        }
    }

    /// A warning for each file that did not match its digest.
    pub fn edit_warnings(&self) -> impl Iterator<Item = Message> {
        self.edited
            .iter()
            .map(|name| message!("{name} was changed after wirecheck wrote it: do not rely on this report", name))
    }

    pub fn has_several_benches(&self) -> bool {
        self.suites.windows(2).any(|pair| pair[0].bench != pair[1].bench)
    }

    /// The gravest of any case. A device that is left changed is an error.
    pub fn verdict(&self) -> Verdict {
        let counted = |case: &CaseResult| match case.verdict {
            Verdict::Warn if self.options.strict => Verdict::Fail,
            other => other,
        };
        let of_the_device = self.unrestored.iter().map(|_| Verdict::Error);
        self.cases
            .iter()
            .map(counted)
            .chain(of_the_device)
            .max_by_key(|verdict| verdict.gravity())
            .unwrap_or(Verdict::Skip)
    }

    pub fn exit_status(&self) -> ExitStatus {
        let counts = Counts::of(&self.cases);
        if counts.skip == self.cases.len() && self.unrestored.is_empty() {
            ExitStatus::Unusable
        } else if counts.fail > 0 || (self.options.strict && counts.warn > 0) {
            ExitStatus::Failed
        } else if counts.error > 0 || !self.unrestored.is_empty() {
            ExitStatus::RigBroke
        } else if self.cases.iter().any(|case| case.verdict == Verdict::Inconclusive && !self.options.allows(case)) {
            ExitStatus::Inconclusive
        } else {
            ExitStatus::Passed
        }
    }
}
