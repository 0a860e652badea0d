//! Our end of a link, with all that is known of it before it is opened.

use std::net::IpAddr;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Adapter, Address, Pod, RigLink, Scheme};
use crate::device::{LinkInfo, Remarks};
use crate::message::{Message, message};
use crate::time::{Character, Format, Nanos, Parity};
use crate::transcript::{Line, Medium};
use crate::yaml::FileError;

const USUAL: Character = Character { baud: 9600, format: Format::PLAIN };

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The virtual line, with a simulator at its other end.
    Simulated(Adapter),
    /// The virtual line, with the link's program at its other end.
    Program,
    Serial(PathBuf),
    NewTerminal(PathBuf),
    /// A serial server at `address`.
    Rfc2217,
    /// A serial port of a labgrid place that is yet to be acquired.
    Place,
    /// TCP or UDP at `address`, as the line's medium says.
    Socket,
    Capture,
    /// The rig lacks this link.
    Absent,
}

#[derive(Clone, Debug)]
pub struct Endpoint {
    pub name: String,
    pub url: String,
    pub target: Target,
    pub line: Line,
    /// Whether we make the connections, and not the device.
    pub dials: bool,
    /// `HOST:PORT` of the listening end; empty for a local serial link.
    pub address: String,
    /// Whether the suite's protocol has no serial form.
    pub needs_network: bool,
    pub half_duplex: bool,
    pub secure: bool,
    /// Whether a serial server's port is a pseudo-terminal, if the rig says.
    pub pty: Option<bool>,
    /// Whether characters take their time, if the rig says.
    pub paced: Option<bool>,
    /// The actions of a lock-step program, once it has started.
    pub offers: Vec<String>,
    /// What that program says of itself, as it runs.
    pub remarks: Arc<Remarks>,
    /// Whether we see the pin that turns the device's driver on.
    pub has_enable: bool,
    /// The port that it has on the virtual line if it has connections there, and the rig names none.
    pub usual_port: u16,
    /// Whether a break from the device goes unnoticed, as it does behind many serial servers.
    pub misses_breaks: bool,
    /// Whether a serial server has agreed to report breaks, and is yet to be seen to.
    pub may_miss_breaks: bool,
    /// The most that the rig delays a byte, each way.
    pub latency: Nanos,
    pub latency_basis: &'static str,
    /// The timing pod through which the line is reached.
    pub pod: Option<Pod>,
    /// The rig's keys.
    pub keys: RigLink,
    /// Where the relative paths among them start.
    pub folder: PathBuf,
}

impl Endpoint {
    /// The simulated network links listen on loopback from this port up.
    pub const FIRST_PORT: u16 = 10_000;

    /// The virtual line that a suite's URL describes.
    pub fn simulated(name: &str, url: &str) -> Result<Self, FileError> {
        let address: Address = url.parse()?;
        let medium = match address.scheme {
            Scheme::Serial | Scheme::Pod | Scheme::Rfc2217 | Scheme::Labgrid | Scheme::Virtual | Scheme::Lockstep => {
                Medium::Serial
            }
            Scheme::Pty => Medium::Terminal,
            Scheme::Tcp | Scheme::TcpListen => Medium::Stream,
            Scheme::Udp | Scheme::UdpListen => Medium::Datagram,
        };
        Ok(Self {
            name: name.to_owned(),
            url: url.to_owned(),
            target: Target::Simulated(Adapter::default()),
            line: Line { medium, character: address.character(Some(USUAL).filter(|_| !medium.has_connections())) },
            dials: matches!(address.scheme, Scheme::Tcp | Scheme::Udp),
            address: String::new(),
            half_duplex: address.half_duplex.unwrap_or(false),
            secure: address.secure,
            pty: address.pty,
            paced: address.paced,
            offers: Vec::new(),
            remarks: Arc::default(),
            has_enable: false,
            usual_port: Self::FIRST_PORT,
            needs_network: false,
            misses_breaks: false,
            may_miss_breaks: false,
            latency: Nanos::ZERO,
            latency_basis: "the virtual line is exact",
            pod: None,
            keys: RigLink::default(),
            folder: PathBuf::new(),
        })
    }

    /// Stands for the suite's link where a rig is read without one. It is serial, and yet says who would dial.
    pub fn of_any_suite(name: &str) -> Result<Self, FileError> {
        Ok(Self { dials: true, ..Self::simulated(name, "serial://")? })
    }

    /// Whether the device is one of our simulators.
    pub fn is_simulated(&self) -> bool {
        matches!(self.target, Target::Simulated(_))
    }

    /// Whether this is the virtual line, whatever is at its other end.
    pub fn is_virtual(&self) -> bool {
        matches!(self.target, Target::Simulated(_) | Target::Program)
    }

    /// The address by which the other end reaches the one that listens.
    pub fn advertised(&self) -> &str {
        self.keys.advertise.as_deref().unwrap_or(&self.address)
    }

    /// As a simulator at this end sees it.
    pub fn for_simulator(&self) -> LinkInfo {
        LinkInfo { name: self.name.clone(), line: self.line, dials: self.dials, address: self.advertised().to_owned() }
    }

    pub fn host(&self) -> &str {
        self.address.rsplit_once(':').map_or("", |(host, _)| host)
    }

    pub fn port(&self) -> Option<u16> {
        self.address.rsplit_once(':')?.1.parse().ok()
    }

    pub fn is_loopback(&self) -> bool {
        Self::is_loopback_address(&self.address)
    }

    /// Of `HOST:PORT`.
    pub fn is_loopback_address(address: &str) -> bool {
        let host = address.rsplit_once(':').map_or("", |(host, _)| host).trim_matches(['[', ']']);
        host.eq_ignore_ascii_case("localhost") || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
    }

    /// Whether both edges of a break can be seen. A UART only tells that there was one.
    pub fn shows_break_length(&self) -> bool {
        let has_edges =
            [Target::Capture, Target::Program, Target::Simulated(Adapter::default())].contains(&self.target);
        self.line.medium == Medium::Serial && (has_edges || self.pod.is_some())
    }

    /// Whether one character of a frame can be given the wrong parity. A serial server would take longer to switch
    /// than a frame may pause, so there it takes a format whose parity we work out ourselves.
    pub fn can_spoil_parity(&self) -> bool {
        let is_remote = matches!(self.target, Target::Rfc2217 | Target::Place);
        self.line
            .uart()
            .is_some_and(|pace| pace.format.fits_a_byte() || (pace.format.parity != Parity::None && !is_remote))
    }

    /// What would make this link's intervals narrower.
    pub fn remedy(&self) -> Message {
        let bound = message!(
            "the latency bound is {latency} ({basis})",
            latency = self.latency,
            basis = Message::phrase(self.latency_basis)
        );
        match &self.target {
            Target::Capture => "a higher sample rate would decide it".into(),
            Target::Program if self.remarks.doubt() > Nanos::ZERO => message!(
                "the emulator's instruction times leave {doubt} in doubt, which takes hardware to decide",
                doubt = self.remarks.doubt()
            ),
            Target::Program => "the program's bit rate is too unsteady to tell where its characters end".into(),
            _ if self.pod.is_some() => {
                "a pod decides all but the last microseconds, and places more on an idle PC with a quick USB port"
                    .into()
            }
            _ if self.line.medium == Medium::PacedTerminal && self.keys.latency.is_none() => {
                "an emulator may pass a character on as it begins or as it ends; a lockstep:// link is exact".into()
            }
            _ if self.latency == Nanos::ZERO => "an idle machine, or --realtime, would narrow it".into(),
            Target::Socket => {
                bound.followed_by(": ", "a smaller `latency` in the rig, if the network keeps to it, would narrow it")
            }
            _ if self.line.uart().is_some_and(|character| Pod::can_do(character.baud)) => bound.followed_by(
                ": ",
                "a timing pod on an Arduino would decide it (`wirecheck pod`), and `wirecheck calibrate` narrows it",
            ),
            _ => bound.followed_by(
                ": ",
                "`wirecheck calibrate` and a faster adapter narrow it, \
                 and `wirecheck analyze` decides it from a logic analyser",
            ),
        }
    }
}
