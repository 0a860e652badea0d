//! What the page asks for, as the command that someone would type for it.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

use super::bench::Bench;
use super::folder::{self, FileName, Kind};
use super::http::{Refusal, checked_name};
use super::run_name::RunName;
use super::suites::SuiteName;
use crate::message::{Message, message};
use crate::report::shell;

const RESULTS: &str = "results";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Verb {
    Run,
    Probe,
    Import,
    Analyze,
    Report,
    Diff,
}

/// The arguments of one of our commands. The page's text can be a flag's value, but never a flag.
pub struct CommandLine {
    pub verb: Verb,
    pub words: Vec<String>,
    /// The file or folder that it writes.
    pub product: String,
}

impl CommandLine {
    pub fn new(verb: Verb) -> Self {
        Self { verb, words: vec![verb.to_string()], product: String::new() }
    }

    pub fn file(mut self, file: &FileName) -> Self {
        self.words.push(file.as_str().to_owned());
        self
    }

    pub fn run(mut self, run: &RunName) -> Self {
        self.words.push(run.as_str().to_owned());
        self
    }

    fn suite(mut self, suite: &SuiteName) -> Self {
        self.words.push(suite.as_str().to_owned());
        self
    }

    fn switch(mut self, flag: &'static str, is_on: bool) -> Self {
        self.words.extend(is_on.then(|| flag.to_owned()));
        self
    }

    /// The flag once for each value.
    pub fn with(mut self, flag: &'static str, values: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        for value in values {
            match value.as_ref() {
                value if value.starts_with('-') => self.words.push(format!("{flag}={value}")),
                value => self.words.extend([flag.to_owned(), value.to_owned()]),
            }
        }
        self
    }

    fn writing(self, flag: &'static str, product: String) -> Self {
        let line = self.with(flag, [&product]);
        Self { product, ..line }
    }

    /// As this system's shell takes it.
    pub fn shown(&self) -> String {
        shell::command(["wirecheck"].into_iter().chain(self.words.iter().map(String::as_str)))
    }
}

/// A name for results that sorts by time.
fn new_results(subject: &str) -> Result<String, Refusal> {
    folder::make(RESULTS)?;
    let now = jiff::ZonedDateTime::now().strftime("%Y-%m-%d-%H%M%S");
    Ok(folder::free_name(&format!("{RESULTS}/{now}-{}", folder::stem_from(subject, "run")), ".json"))
}

fn device_file(file: Option<&FileName>) -> Result<Option<&str>, Refusal> {
    file.map(|file| file.read_as(Kind::Device).map(|_| file.as_str())).transpose()
}

fn lab_fields(lab: &BTreeMap<String, String>) -> impl Iterator<Item = String> {
    lab.iter().filter(|(_, value)| !value.is_empty()).map(|(key, value)| format!("{key}={value}"))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct RunOrder {
    pub suite: SuiteName,
    pub bench: Bench,
    pub device: Option<FileName>,
    #[serde(default)]
    pub only: Vec<String>,
    #[serde(default)]
    pub skip: Vec<String>,
    #[serde(default)]
    pub allow_writes: bool,
    pub fault: Option<String>,
    #[serde(default)]
    lab: BTreeMap<String, String>,
    /// The results of a run that was stopped, to go on with.
    resume: Option<RunName>,
}

pub fn run(order: &RunOrder) -> Result<CommandLine, Refusal> {
    let suite = order.suite.load()?;
    let results = match &order.resume {
        Some(file) if file.can_be_resumed() => file.as_str().to_owned(),
        Some(file) => return Err(Refusal::new(message!("nothing is left to run of {file}", file = file.as_str()))),
        None => new_results(suite.name())?,
    };
    Ok(CommandLine::new(Verb::Run)
        .suite(&order.suite)
        .with("--rig", order.bench.argument(&suite)?)
        .with("--device", device_file(order.device.as_ref())?)
        .with("--only", &order.only)
        .with("--skip", &order.skip)
        .switch("--allow-writes", order.allow_writes)
        .with("--fault", &order.fault)
        .with("--lab", lab_fields(&order.lab))
        .switch("--resume", order.resume.is_some())
        .writing("--json", results))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProbeOrder {
    suite: SuiteName,
    bench: Bench,
    protocol: String,
    address: Option<u8>,
    /// How long to look for ranges.
    seconds: u16,
}

pub fn probe(order: &ProbeOrder) -> Result<CommandLine, Refusal> {
    let rig = order.bench.argument(&*order.suite.load()?)?;
    Ok(CommandLine::new(Verb::Probe)
        .with("--rig", [rig.ok_or_else(|| Refusal::new("the simulator cannot be probed"))?])
        .with("--protocol", [&order.protocol])
        .with("--address", order.address.map(|address| address.to_string()))
        .with("--scan-time", [format!("{}s", order.seconds)])
        .writing("--out", folder::free_name("probed", "")))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ImportOrder {
    file: FileName,
    table: Option<String>,
    base: Option<String>,
    radix: Option<String>,
    slave: Option<String>,
}

pub fn import(order: &ImportOrder) -> Result<CommandLine, Refusal> {
    Ok(CommandLine::new(Verb::Import)
        .file(&order.file)
        .with("--table", &order.table)
        .with("--base", &order.base)
        .with("--radix", &order.radix)
        .with("--slave", &order.slave)
        .writing("--out", folder::free_name(&folder::stem_from(order.file.stem(), "device"), ".yaml")))
}

/// The name of a protocol, or a file of the folder that declares one. The command would take any path.
struct ProtocolName(String);

impl<'de> Deserialize<'de> for ProtocolName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        checked_name(deserializer)
    }
}

impl TryFrom<String> for ProtocolName {
    type Error = Message;

    fn try_from(name: String) -> Result<Self, Message> {
        if !name.contains(['/', '\\', ':']) && !name.starts_with('.') {
            return Ok(Self(name));
        }
        FileName::try_from(name).map(|file| Self(file.as_str().to_owned()))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AnalyzeOrder {
    file: FileName,
    protocol: ProtocolName,
    baud: Option<String>,
    frame: Option<String>,
    device: Option<FileName>,
    #[serde(default)]
    lab: BTreeMap<String, String>,
}

pub fn analyze(order: &AnalyzeOrder) -> Result<CommandLine, Refusal> {
    Ok(CommandLine::new(Verb::Analyze)
        .file(&order.file)
        .with("--protocol", [&order.protocol.0])
        .with("--baud", &order.baud)
        .with("--frame", &order.frame)
        .with("--device", device_file(order.device.as_ref())?)
        .with("--lab", lab_fields(&order.lab))
        .writing("--json", new_results(order.file.stem())?))
}
