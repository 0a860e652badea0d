//! What a rig file holds.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{DeviceProgram, Dtls, Endpoint, Target, Tls, program};
use crate::message::message;
use crate::time::{Nanos, Span};
use crate::yaml::{self, At, FileError, FormatVersion, Short, Source};

/// How a bench is wired.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "wirecheck rig")]
pub struct RigFile {
    #[serde(rename = "format")]
    _format: FormatVersion,
    /// What reports call the bench.
    pub name: Option<String>,
    /// The labgrid place that has the bench.
    pub labgrid: Option<Short<Labgrid>>,
    /// Name to link. With `labgrid`, the default is the place's serial port.
    #[serde(default)]
    pub links: IndexMap<String, Short<RigLink>>,
    /// The device, if it is a program that the rig is to start.
    pub program: Option<At<DeviceProgram>>,
    /// How to make the device do something.
    #[serde(default)]
    pub actions: IndexMap<String, At<Action>>,
    /// How long a device that has stopped is given to answer again, by its watchdog or after a restart. Default: 10 s.
    pub recovery: Option<At<Span>>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Labgrid {
    /// Its name or alias, or `+` for the reservation in LG_TOKEN.
    pub place: String,
    /// `HOST:PORT`. Default: LG_COORDINATOR.
    pub coordinator: Option<String>,
    /// The program to call. Default: `labgrid-client`.
    pub client: Option<String>,
    /// The name of the power switch, if the place has several.
    pub power: Option<String>,
}

/// The level of RTS while we transmit, for an RS-485 driver that it switches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Rts {
    High,
    Low,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct RigLink {
    pub url: At<String>,
    /// The most that the rig delays a byte, each way.
    pub latency: Option<At<Span>>,
    /// Whether the adapter hears its own transmissions.
    pub echo: Option<bool>,
    pub rts: Option<Rts>,
    /// The `HOST:PORT` by which the device reaches a link that listens.
    pub advertise: Option<String>,
    pub tls: Option<At<Tls>>,
    pub dtls: Option<At<Dtls>>,
    /// The program of the lockstep:// links, and its arguments; never a shell line.
    #[serde(default)]
    pub command: Vec<String>,
    /// Variables for that program's environment, beside ours.
    #[serde(default)]
    pub env: IndexMap<String, String>,
    /// For how long, in simulated time, that program runs before it joins the line.
    pub startup: Option<At<Span>>,
    /// How long, in real time, that program may take to answer. Default: 10 s.
    pub timeout: Option<At<Span>>,
}

impl RigLink {
    fn only(url: &str) -> IndexMap<String, Short<Self>> {
        [("main".to_owned(), Short(Self { url: At { value: url.to_owned(), place: None }, ..Self::default() }))].into()
    }
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Action {
    /// A program and its arguments; never a shell line.
    pub command: Vec<String>,
    /// What to ask of the operator.
    pub prompt: Option<String>,
    /// How long it may take to have its effect.
    pub timeout: Option<Span>,
    /// Those of our environment that its program is not to see.
    #[serde(skip)]
    pub hidden_variables: &'static [&'static str],
}

impl Action {
    pub fn patience(&self) -> Nanos {
        let usual = Nanos::seconds(if self.prompt.is_some() { 300 } else { 10 });
        self.timeout.and_then(|timeout| timeout.on(None)).unwrap_or(usual)
    }
}

#[derive(Clone, Debug)]
pub struct Rig {
    pub name: String,
    pub file: RigFile,
    pub source: Option<Arc<Source>>,
    /// Where its relative paths start.
    pub folder: PathBuf,
    /// The values that came from the environment, which no report shows.
    pub secrets: Vec<String>,
}

impl Rig {
    /// Above the longest watchdog period of an AVR, 8 s, and the time that it then takes to start.
    pub const USUAL_RECOVERY: Nanos = Nanos::seconds(10);

    /// How long a device that has stopped is given to answer again.
    pub fn recovery(&self) -> Nanos {
        self.file.recovery.as_ref().and_then(|span| span.on(None)).unwrap_or(Self::USUAL_RECOVERY)
    }

    /// The rig that `--rig` names: a URL or a file.
    pub fn load(argument: &str) -> Result<Self, FileError> {
        let path = Path::new(argument);
        if argument.contains("://") {
            Self::of_url(argument)
        } else if argument.starts_with("/dev/") || (argument.to_uppercase().starts_with("COM") && !path.exists()) {
            Err(FileError::new(message!("{argument} is not a rig file", argument))
                .help(message!("for a port, write serial://{argument}", argument)))
        } else if !path.exists() && argument.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok()) {
            Err(FileError::new(message!("{argument} is not a rig file", argument))
                .help(message!("for a device on the network, write tcp://{argument}", argument)))
        } else {
            Self::parse(Source::read(path)?, path.parent().unwrap_or(path))
        }
    }

    fn of_url(url: &str) -> Result<Self, FileError> {
        let file = RigFile { links: RigLink::only(url), ..RigFile::default() };
        Self { name: url.to_owned(), file, source: None, folder: PathBuf::new(), secrets: Vec::new() }.checked()
    }

    pub fn parse(source: Arc<Source>, folder: &Path) -> Result<Self, FileError> {
        let (mut top, mut secrets) = (yaml::parse(&source)?, Vec::new());
        yaml::take_from_environment(&mut top, &mut secrets)?;
        let mut file: RigFile = yaml::from_node(&top)?;
        if file.links.is_empty() {
            let missing = || top.error("a rig needs at least one link, under `links`");
            file.links = file.labgrid.as_ref().map(|_| RigLink::only("labgrid://")).ok_or_else(missing)?;
        }
        let name = file.name.clone().unwrap_or_else(|| source.name.clone());
        Self { name, file, source: Some(source), folder: folder.to_owned(), secrets }.checked()
    }

    fn checked(mut self) -> Result<Self, FileError> {
        self.file.share_the_program()?;
        for (name, link) in &self.file.links {
            let end = Endpoint::wired(&Endpoint::of_any_suite(name)?, link, &self.folder)?;
            if end.target == Target::Place && self.file.labgrid.is_none() {
                return Err(link.url.error("a labgrid:// link needs a rig file that has `labgrid: PLACE`"));
            }
            if let Some(program) = &self.file.program {
                let is_real = !end.is_virtual() && end.pod.is_none();
                program.check(&self.file, is_real).map_err(|error| error.at(program.place.as_ref()))?;
            }
            if end.pod.is_some() && self.file.links.len() > 1 {
                return Err(link.url.error("a pod is the only link of its rig, since it keeps its own time"));
            }
        }
        let commands = self.file.actions.values().map(|action| (&action.command, &action.place));
        let commands = commands.chain(self.file.program.iter().map(|program| (&program.command, &program.place)));
        for (command, place) in commands.chain(self.file.links.values().map(|link| (&link.command, &link.url.place))) {
            if command.first().is_some_and(|program| program.contains(char::is_control)) {
                let error = FileError::new("the program's name holds a control character").at(place.as_ref());
                return Err(error.help(r"between double quotes, \t and \r are escapes: write 'C:\tools\relay.exe'"));
            }
        }
        let lengths = self.file.links.values().flat_map(|link| [&link.startup, &link.timeout]);
        let lengths = lengths.chain(self.file.program.iter().map(|program| &program.timeout));
        if let Some(length) = lengths.chain([&self.file.recovery]).flatten().find(|length| length.on(None).is_none()) {
            return Err(length.error("expected a time in us, ms, s or min"));
        }
        match self.file.actions.values().find(|action| action.command.is_empty() == action.prompt.is_none()) {
            Some(action) => Err(action.error("an action takes either `command` or `prompt`")),
            None => Ok(self),
        }
    }

    /// A program that the rig names: a relative path counts from the rig file, and a bare name is looked up in PATH.
    pub fn program(&self, name: &str) -> PathBuf {
        program::locate(&self.folder, name)
    }

    /// The rig's end of each of a suite's links. Where each has only one, their names need not agree.
    pub fn wire(&self, wanted: &[Endpoint]) -> Result<Vec<Endpoint>, FileError> {
        let links = &self.file.links;
        let is_wanted = |name: &String| wanted.iter().any(|endpoint| endpoint.name == *name);
        let only = links.first().filter(|(name, _)| links.len() == 1 && !is_wanted(name)).map(|(_, link)| link);
        if only.is_none() && !links.keys().any(is_wanted) {
            let names: Vec<&str> = wanted.iter().map(|endpoint| endpoint.name.as_str()).collect();
            return Err(FileError::new(message!(
                "{name} has none of the suite's links: {names}",
                name = self.name,
                names = names.join(", ")
            )));
        }
        let wire =
            |(index, endpoint): (usize, &Endpoint)| match links.get(&endpoint.name).or(only.filter(|_| index == 0)) {
                Some(link) => Endpoint::wired(endpoint, link, &self.folder),
                None => Ok(endpoint.absent()),
            };
        wanted.iter().enumerate().map(wire).collect()
    }
}
