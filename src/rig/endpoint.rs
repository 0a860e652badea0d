//! Our end of a link, with all that is known of it before it is opened.

use std::net::IpAddr;
use std::path::{Path, PathBuf};

use super::{Adapter, Address, RigLink, Scheme};
use crate::sim::LinkInfo;
use crate::time::{Character, Format, Nanos, Parity};
use crate::transcript::{Line, Medium};
use crate::yaml::FileError;

const USUAL: Character = Character { baud: 9600, format: Format::PLAIN };
/// Above the 16 ms latency timer with which FTDI adapters are shipped.
const UNKNOWN_ADAPTER: Nanos = Nanos::millis(20);
/// The longest that ser2net, as it is shipped, holds bytes back to pack them.
const UNKNOWN_SERVER: Nanos = Nanos::millis(20);
/// Above the delay of a local network, and the packing time of a serial server.
const UNKNOWN_NETWORK: Nanos = Nanos::millis(50);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// The virtual line, with a simulator at its other end.
    Simulated(Adapter),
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
    pub half_duplex: bool,
    pub secure: bool,
    /// Whether a serial server's port is a pseudo-terminal, if the rig says.
    pub pty: Option<bool>,
    /// Whether a break from the device goes unnoticed, as it does behind many serial servers.
    pub misses_breaks: bool,
    /// The most that the rig delays a byte, each way.
    pub latency: Nanos,
    pub latency_basis: &'static str,
    /// The rig's keys.
    pub keys: RigLink,
    /// Where the relative paths among them start.
    pub folder: PathBuf,
}

fn is_terminal(path: &Path) -> bool {
    path.canonicalize()
        .is_ok_and(|path| path.starts_with("/dev/pts") || path.to_string_lossy().starts_with("/dev/ttys"))
}

/// `HOST:PORT`, with loopback for a host that is left out.
fn socket_address(place: &str) -> Result<String, FileError> {
    let place = place.trim_end_matches('/');
    let (host, port) = place.rsplit_once(':').unwrap_or(("", place));
    let port: u16 = port.parse().map_err(|_| {
        FileError::new(format!("`{place}` is not HOST:PORT")).help("give a port from 0 to 65535, like 127.0.0.1:502")
    })?;
    Ok(format!("{}:{port}", if host.is_empty() { "127.0.0.1" } else { host }))
}

impl Endpoint {
    /// The virtual line that a suite's URL describes.
    pub fn simulated(name: &str, url: &str) -> Result<Self, FileError> {
        let address: Address = url.parse()?;
        let medium = match address.scheme {
            Scheme::Serial | Scheme::Rfc2217 | Scheme::Labgrid | Scheme::Virtual => Medium::Serial,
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
            half_duplex: address.half_duplex,
            secure: address.secure,
            pty: address.pty,
            misses_breaks: false,
            latency: Nanos::ZERO,
            latency_basis: "the virtual line is exact",
            keys: RigLink::default(),
            folder: PathBuf::new(),
        })
    }

    pub(super) fn absent(&self) -> Self {
        Self { target: Target::Absent, url: String::new(), address: String::new(), ..self.clone() }
    }

    /// A rig's link. What its URL leaves out of baud rate and frame is taken from the suite's.
    pub(super) fn wired(suite: &Self, keys: &RigLink, folder: &Path) -> Result<Self, FileError> {
        Self::wire(suite, keys, folder).map_err(|error| error.at(keys.url.place.as_ref()))
    }

    fn wire(suite: &Self, keys: &RigLink, folder: &Path) -> Result<Self, FileError> {
        let address: Address = keys.url.parse()?;
        let mut end =
            Self { keys: keys.clone(), folder: folder.to_owned(), ..Self::simulated(&suite.name, &keys.url)? };
        let is_path = matches!(address.scheme, Scheme::Serial | Scheme::Pty);
        if is_path && address.place.is_empty() {
            return Err(FileError::new("the URL names no port").help("write serial:///dev/ttyUSB0, or serial://COM3"));
        }
        end.line.character = address.character(suite.line.character).or(end.line.character);
        end.secure = keys.tls.is_some() || keys.dtls.is_some();
        end.target = match address.scheme {
            Scheme::Serial => Target::Serial(address.place.clone().into()),
            Scheme::Pty => Target::NewTerminal(address.place.clone().into()),
            Scheme::Rfc2217 => Target::Rfc2217,
            Scheme::Labgrid => Target::Place,
            Scheme::Virtual => Target::Simulated(address.adapter),
            _ => Target::Socket,
        };
        match &end.target {
            Target::Serial(path) if is_terminal(path) => end.line.medium = Medium::Terminal,
            Target::Rfc2217 | Target::Socket => end.address = socket_address(&address.place)?,
            Target::Simulated(_) => {
                (end.line.medium, end.dials, end.secure) = (suite.line.medium, suite.dials, suite.secure);
                end.address.clone_from(&suite.address);
                end.half_duplex |= suite.half_duplex;
            }
            _ => {}
        }
        (end.latency, end.latency_basis) = end.bound()?;
        keys.tls.iter().try_for_each(|tls| tls.check(end.dials).map_err(|why| tls.error(why)))?;
        keys.dtls.iter().try_for_each(|dtls| dtls.check(end.dials).map(drop).map_err(|why| dtls.error(why)))?;
        let is_remote = matches!(address.scheme, Scheme::Rfc2217 | Scheme::Labgrid);
        let misplaced = [
            (keys.tls.is_some() && end.line.medium != Medium::Stream, "`tls` goes with a TCP link"),
            (keys.dtls.is_some() && end.line.medium != Medium::Datagram, "`dtls` goes with a UDP link"),
            (keys.rts.is_some() && (is_remote || end.line.medium != Medium::Serial), "`rts` goes with a local port"),
            (address.pty.is_some() && !is_remote, "`pty` goes with rfc2217:// and labgrid://"),
            (address.secure, "`secure` is for a suite's simulated links; a rig has `tls` and `dtls`"),
            (address.adapter != Adapter::default() && !end.is_simulated(), "adapter delays go with virtual://"),
        ];
        misplaced.into_iter().find(|(wrong, _)| *wrong).map_or(Ok(end), |(_, why)| Err(FileError::new(why)))
    }

    fn bound(&self) -> Result<(Nanos, &'static str), FileError> {
        if let Some(stated) = &self.keys.latency {
            let bound = stated.on(self.line.character).ok_or_else(|| stated.error("this unit needs a baud rate"))?;
            return Ok((bound, "stated in the rig"));
        }
        Ok(match &self.target {
            Target::Simulated(adapter) if *adapter == Adapter::default() => (Nanos::ZERO, self.latency_basis),
            Target::Simulated(adapter) => (adapter.batch + adapter.jitter, "that of the simulated adapter"),
            _ if self.line.medium == Medium::Terminal => (Nanos::ZERO, "a pseudo-terminal adds none"),
            Target::Socket if self.is_loopback() => (Nanos::ZERO, "loopback adds none"),
            Target::Socket => (UNKNOWN_NETWORK, "assumed for an unmeasured network"),
            Target::Rfc2217 | Target::Place => {
                (UNKNOWN_SERVER + UNKNOWN_ADAPTER, "assumed for a serial server; the network is measured throughout")
            }
            _ => (UNKNOWN_ADAPTER, "assumed for an uncalibrated adapter"),
        })
    }

    /// Takes note that a serial server has a pseudo-terminal behind it, and so no adapter.
    pub fn make_remote_terminal(&mut self) {
        self.line.medium = Medium::Terminal;
        if self.keys.latency.is_none() {
            self.latency = UNKNOWN_SERVER;
        }
    }

    pub fn is_simulated(&self) -> bool {
        matches!(self.target, Target::Simulated(_))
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

    pub fn is_loopback(&self) -> bool {
        let host = self.host().trim_matches(['[', ']']);
        host.eq_ignore_ascii_case("localhost") || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
    }

    /// Whether both edges of a break can be seen. A UART only tells that there was one.
    pub fn shows_break_length(&self) -> bool {
        self.line.medium == Medium::Serial
            && [Target::Capture, Target::Simulated(Adapter::default())].contains(&self.target)
    }

    /// Whether one character of a frame can be given the wrong parity. A serial server would take longer to switch
    /// than a frame may pause, so there it takes a format whose parity we work out ourselves.
    pub fn can_spoil_parity(&self) -> bool {
        let is_remote = matches!(self.target, Target::Rfc2217 | Target::Place);
        self.line
            .pace()
            .is_some_and(|pace| pace.format.fits_a_byte() || (pace.format.parity != Parity::None && !is_remote))
    }

    /// What would make this link's intervals narrower.
    pub fn remedy(&self) -> String {
        let bound = format!("the latency bound is {} ({})", self.latency, self.latency_basis);
        match &self.target {
            Target::Capture => "a higher sample rate would decide it".to_owned(),
            _ if self.latency == Nanos::ZERO => "an idle machine, or --realtime, would narrow it".to_owned(),
            Target::Socket => {
                format!("{bound}: a smaller `latency` in the rig, if the network keeps to it, would narrow it")
            }
            _ => format!(
                "{bound}: `wirecheck calibrate` and a faster adapter narrow it, and `wirecheck analyze` decides it from a logic analyser"
            ),
        }
    }
}
