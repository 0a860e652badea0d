//! What the page asks for, as the command that someone would type for it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize};

use super::bench::{Bench, RigArgument};
use super::folder::{self, FileName, Kind};
use super::http::{Refusal, checked_name};
use super::jobs::JobName;
use super::run_name::RunName;
use super::suites::SuiteName;
use crate::campaign::{Order, rehearsal};
use crate::job::RESULTS;
use crate::message::{Message, message};
use crate::plan::{Selection, Setup};
use crate::report::shell;
use crate::suite::DeviceFile;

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
    rig: Option<RigArgument>,
}

impl CommandLine {
    pub fn new(verb: Verb) -> Self {
        Self { verb, words: vec![verb.to_string()], product: String::new(), rig: None }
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

    fn on(self, rig: Option<RigArgument>) -> Self {
        let line = self.with("--rig", rig.as_ref().map(|rig| &rig.word));
        Self { rig, ..line }
    }

    /// Makes the files and folders that it needs.
    pub fn prepare(&self) -> Result<(), Refusal> {
        if let Some((above, _)) = self.product.rsplit_once('/') {
            folder::make(above)?;
        }
        self.rig.iter().try_for_each(RigArgument::keep)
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

/// A name for results that sorts by time, in the folder `prefix`.
fn new_results(prefix: &str, subject: &str) -> String {
    let now = jiff::ZonedDateTime::now().strftime("%Y-%m-%d-%H%M%S");
    folder::free_name(&format!("{prefix}{RESULTS}/{now}-{}", folder::stem_from(subject, "run")), ".json")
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
    suite: SuiteName,
    bench: Bench,
    device: Option<FileName>,
    #[serde(default)]
    only: Vec<String>,
    #[serde(default)]
    skip: Vec<String>,
    /// The terms of the preview for which writes are allowed.
    pub allow_writes: Option<String>,
    fault: Option<String>,
    #[serde(default)]
    lab: BTreeMap<String, String>,
    job: Option<JobName>,
    /// The results of a run that was stopped, to go on with.
    pub resume: Option<RunName>,
    /// Those of a run that this one repeats.
    retry_of: Option<RunName>,
}

impl RunOrder {
    /// The run that this one follows.
    pub fn origin(&self) -> Option<&RunName> {
        self.resume.as_ref().or(self.retry_of.as_ref())
    }

    /// A run that follows another has that one's fields, and one of a job the job's. Only its firmware may be new.
    pub fn lab_fields(&self) -> Result<BTreeMap<String, String>, Refusal> {
        let mut fields = match (&self.resume, &self.job, &self.retry_of) {
            (Some(origin), ..) => return Ok(origin.read()?.lab),
            (None, Some(job), _) => job.open()?.lab_fields(),
            (None, None, Some(origin)) => origin.read()?.lab,
            (None, None, None) => return Ok(self.lab.clone()),
        };
        fields.extend(self.lab.get_key_value("firmware").map(|(key, value)| (key.clone(), value.clone())));
        Ok(fields)
    }

    fn prefix(&self) -> &str {
        self.job.as_ref().map(JobName::prefix).unwrap_or_default()
    }

    /// With a fault, the simulator is set up so that it shows, if the device file leaves that open.
    pub fn order(&self) -> Result<Order, Refusal> {
        let suite = self.suite.load()?;
        let device = device_file(self.device.as_ref())?.map(|name| DeviceFile::read(Path::new(name))).transpose()?;
        let device = device.unwrap_or_default();
        let job = self.job.as_ref().filter(|_| self.resume.is_none()).map(JobName::open).transpose()?;
        let skip = [self.skip.clone(), job.map(|job| job.excluded()).unwrap_or_default()].concat();
        Ok(Order {
            rigs: self
                .bench
                .argument(&suite, self.prefix())?
                .iter()
                .map(RigArgument::load)
                .collect::<Result<_, _>>()?,
            setup: self.fault.as_ref().and_then(|fault| rehearsal::setup_that_shows(&suite, &device, fault)),
            suites: vec![suite],
            device,
            selection: Selection { only: self.only.clone(), skip, ..Selection::default() },
            allow_writes: self.allow_writes.is_some(),
            fault: self.fault.clone(),
            is_realtime: false,
        })
    }
}

pub fn run(asked: &RunOrder) -> Result<CommandLine, Refusal> {
    let order = asked.order()?;
    let suite = &order.suites[0];
    let results = match &asked.resume {
        Some(file) if file.can_be_resumed() => file.as_str().to_owned(),
        Some(file) => return Err(Refusal::new(message!("nothing is left to run of {file}", file = file.as_str()))),
        None => new_results(asked.prefix(), suite.name()),
    };
    // With `--job`, the job's own bench would stand in for none.
    if let Some(job) = asked.job.as_ref().filter(|_| order.rigs.is_empty())
        && job.open()?.file.rig.is_some()
    {
        return Err(Refusal::new("the job names a rig, so it cannot be run on the simulator"));
    }
    Ok(CommandLine::new(Verb::Run)
        .suite(&asked.suite)
        .with("--job", asked.job.as_ref().filter(|_| asked.resume.is_none()).map(JobName::as_str))
        .on(asked.bench.argument(suite, asked.prefix())?)
        .with("--device", device_file(asked.device.as_ref())?)
        .with("--only", &asked.only)
        .with("--skip", &asked.skip)
        .switch("--allow-writes", order.allow_writes)
        .with("--fault", &order.fault)
        .with("--setup", order.setup.as_ref().filter(|name| *name != Setup::USUAL))
        .with("--lab", lab_fields(&asked.lab_fields()?))
        .switch("--resume", asked.resume.is_some())
        .writing("--json", results))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProbeOrder {
    suite: SuiteName,
    bench: Bench,
    protocol: String,
    address: Option<u8>,
    timeout: Option<String>,
    /// How long to look for ranges.
    seconds: u16,
}

pub fn probe(order: &ProbeOrder) -> Result<CommandLine, Refusal> {
    let rig = order.bench.argument(&*order.suite.load()?, "")?;
    Ok(CommandLine::new(Verb::Probe)
        .on(Some(rig.ok_or_else(|| Refusal::new("the simulator cannot be probed"))?))
        .with("--timeout", &order.timeout)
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
    sheet: Option<String>,
    #[serde(default)]
    column: Vec<String>,
}

pub fn import(order: &ImportOrder) -> Result<CommandLine, Refusal> {
    Ok(CommandLine::new(Verb::Import)
        .file(&order.file)
        .with("--table", &order.table)
        .with("--base", &order.base)
        .with("--radix", &order.radix)
        .with("--slave", &order.slave)
        .with("--sheet", &order.sheet)
        .with("--column", &order.column)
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
    protocol: Option<ProtocolName>,
    #[serde(default)]
    channel: Vec<String>,
    #[serde(default)]
    invert: bool,
    enable: Option<String>,
    #[serde(default, rename = "enable-low")]
    enable_low: bool,
    #[serde(rename = "sample-rate")]
    sample_rate: Option<String>,
    port: Option<String>,
    latency: Option<String>,
    role: Option<String>,
    suite: Option<SuiteName>,
    baud: Option<String>,
    frame: Option<String>,
    device: Option<FileName>,
    #[serde(default)]
    lab: BTreeMap<String, String>,
}

pub fn analyze(order: &AnalyzeOrder) -> Result<CommandLine, Refusal> {
    Ok(CommandLine::new(Verb::Analyze)
        .file(&order.file)
        .with("--protocol", order.protocol.as_ref().map(|name| &name.0))
        .with("--channel", &order.channel)
        .switch("--invert", order.invert)
        .with("--enable", &order.enable)
        .switch("--enable-low", order.enable_low)
        .with("--sample-rate", &order.sample_rate)
        .with("--port", &order.port)
        .with("--latency", &order.latency)
        .with("--role", &order.role)
        .with("--suite", order.suite.as_ref().map(SuiteName::as_str))
        .with("--baud", &order.baud)
        .with("--frame", &order.frame)
        .with("--device", device_file(order.device.as_ref())?)
        .with("--lab", lab_fields(&order.lab))
        .writing("--json", new_results("", order.file.stem())))
}
