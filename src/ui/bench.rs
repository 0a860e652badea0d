//! The bench as the page describes it, and the `--rig` that comes of that. The page can send no URL and no rig's text.

use std::path::Path;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::folder::{self, FileName, Kind};
use super::http::{Answer, Refusal, Reply};
use super::suites::SuiteName;
use super::writer::{HEADER, quoted};
use crate::link::ports;
use crate::message::{Message, message};
use crate::plan::Setup;
use crate::rig::{Address, Rig};
use crate::suite::{DeviceFile, Suite};
use crate::time::Format;

/// What a URL would read as something else in a port's path.
const SPECIAL: &AsciiSet = &CONTROLS.add(b'%').add(b'?');

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Bench {
    Simulator {},
    File {
        file: FileName,
    },
    Links {
        links: Vec<Link>,
        /// Whether the operator is asked for each of the suite's actions.
        prompts: bool,
    },
}

/// The kinds of link that name no program and make no file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
enum Via {
    Serial,
    Rfc2217,
    Tcp,
    TcpListen,
    Udp,
    UdpListen,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Link {
    name: String,
    scheme: Via,
    /// One of [`ports`], or `HOST:PORT`.
    place: String,
    baud: Option<String>,
    frame: Option<String>,
    #[serde(default)]
    echo: bool,
}

#[derive(Serialize)]
pub struct Port {
    path: String,
    adapter: Option<String>,
}

/// Whether this is a link to a pseudo-terminal, as socat, an emulator or `simulate` makes.
fn leads_to_a_terminal(name: &str) -> bool {
    Path::new(name).is_symlink() && crate::rig::is_terminal(Path::new(name))
}

/// The adapters first, then the folder's links to pseudo-terminals, then what is built in.
pub fn ports() -> Vec<Port> {
    let found = ports::found().unwrap_or_default();
    let found = found.iter().map(|port| Port { path: port.port_name.clone(), adapter: ports::adapter(port) });
    let (adapters, built_in): (Vec<Port>, Vec<Port>) = found.partition(|port| port.adapter.is_some());
    let terminals = folder::entries().into_iter().filter(|name| leads_to_a_terminal(name));
    adapters.into_iter().chain(terminals.map(|path| Port { path, adapter: None })).chain(built_in).collect()
}

impl Link {
    fn refusal(&self, field: &str, why: impl Into<Message>) -> Refusal {
        Refusal::new(why).at(["links", &self.name, field])
    }

    fn place(&self) -> Result<String, Refusal> {
        let place = self.place.trim();
        if self.scheme == Via::Serial {
            if !ports().iter().any(|port| port.path == place) {
                let why = message!("the port `{place}` is not there: plug the adapter in, and choose it again", place);
                return Err(self.refusal("place", why));
            }
            return Ok(utf8_percent_encode(place, SPECIAL).to_string());
        }
        // A Chinese keyboard types these.
        let place = place.replace('：', ":").replace('。', ".");
        let is_plain = place.chars().all(|letter| letter.is_ascii_alphanumeric() || ".:-_[]".contains(letter));
        if !is_plain || place.rsplit_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_err()) {
            return Err(self.refusal("place", "write the address and the port, like 192.168.1.20:502"));
        }
        Ok(place)
    }

    fn url(&self) -> Result<String, Refusal> {
        let mut options = Vec::new();
        if let Some(baud) = &self.baud {
            let rate = baud.trim().parse::<u32>().ok().filter(|rate| *rate > 0);
            options.push(format!("baud={}", rate.ok_or_else(|| self.refusal("baud", "write a baud rate, like 9600"))?));
        }
        if let Some(frame) = &self.frame {
            let format = frame.trim().parse::<Format>().map_err(|why| self.refusal("frame", why))?;
            options.push(format!("frame={format}"));
        }
        let mark = if options.is_empty() { "" } else { "?" };
        Ok(format!("{}://{}{mark}{}", self.scheme, self.place()?, options.join("&")))
    }
}

/// A rig file whose only actions are prompts.
fn rig_file(links: &[Link], prompts: bool, setup: &Setup<'_>) -> Result<String, Refusal> {
    let mut text = format!("{HEADER}format: 1\nlinks:\n");
    for link in links {
        let echo = if link.echo { ", echo: true" } else { "" };
        text += &format!("  {}: {{url: {}{echo}}}\n", quoted(&link.name), quoted(&link.url()?));
    }
    let actions = setup.merged.map(|file| &file.actions);
    if prompts && !actions.is_empty() {
        text += "actions:\n";
        for (name, action) in actions {
            text += &format!("  {}: {{prompt: {}}}\n", quoted(name), quoted(&action.summary));
        }
    }
    Ok(text)
}

impl Bench {
    /// What `--rig` is given: none for the simulator. A bench that no URL can describe is kept as a rig file.
    pub fn argument(&self, suite: &Suite) -> Result<Option<String>, Refusal> {
        let (links, prompts) = match self {
            Self::Simulator {} => return Ok(None),
            Self::File { file } => return file.read_as(Kind::Rig).map(|_| Some(file.as_str().to_owned())),
            Self::Links { links, prompts } => (links, *prompts),
        };
        let no_keys = DeviceFile::default();
        let setup = Setup::new(suite, &no_keys)?;
        let is_known = |link: &Link| setup.endpoints.iter().any(|endpoint| endpoint.name == link.name);
        if links.is_empty() || links.len() > setup.endpoints.len() || !links.iter().all(is_known) {
            return Err(Refusal::new("these are not the links of the suite"));
        }
        match links.as_slice() {
            [link] if !link.echo && !prompts && link.name == setup.endpoints[0].name => link.url().map(Some),
            _ => Ok(Some(folder::keep("rig", &rig_file(links, prompts, &setup)?)?.as_str().to_owned())),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    suite: SuiteName,
    bench: Bench,
}

/// Refuses a bench on which the suite cannot run, without opening it.
pub fn check(Choice { suite, bench }: &Choice) -> Answer {
    let suite = suite.load()?;
    let argument = bench.argument(&suite)?;
    if let Some(argument) = &argument {
        Rig::load(argument)?.wire(&Setup::new(&suite, &DeviceFile::default())?.endpoints)?;
    }
    Reply::json(&argument)
}

/// The line settings in the rig that `probe` has drafted.
pub fn probed(file: &FileName) -> Answer {
    let top = file.read_as(Kind::Rig)?;
    let key = |key| top.get("links")?.get("main")?.get(key)?.as_text();
    let address: Address = key("url").unwrap_or_default().parse()?;
    Reply::json(&json!({
        "baud": address.baud.map(|baud| baud.to_string()),
        "frame": address.format.map(|format| format.to_string()),
        "echo": key("echo") == Some("true"),
    }))
}
