//! The URL of a link.

use std::str::FromStr;

use percent_encoding::percent_decode_str;
use strum::VariantNames;

use crate::message::{Message, message};
use crate::time::{Character, Format, Nanos, Span};
use crate::transcript::Medium;
use crate::yaml::FileError;

const OPTIONS: [&str; 15] = [
    "baud",
    "frame",
    "duplex",
    "paced",
    "pty",
    "secure",
    "pod",
    "ppm",
    "batch",
    "jitter",
    "stall",
    "seed",
    "transport",
    "port",
    "dials",
];
const FASTEST: u32 = 50_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::Display, VariantNames)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Scheme {
    Serial,
    /// A new pseudo-terminal, whose other end is linked at the path.
    Pty,
    /// A timing pod, at its serial port.
    Pod,
    Rfc2217,
    /// A serial port of the rig's labgrid place.
    Labgrid,
    Tcp,
    TcpListen,
    Udp,
    UdpListen,
    Virtual,
    /// A program on the virtual line.
    Lockstep,
}

/// The delays of a simulated serial adapter and its host.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Adapter {
    /// It hands over what it has received at this period.
    pub batch: Nanos,
    /// The most that it adds at random.
    pub jitter: Nanos,
    /// The longest that the host is kept from looking at the port.
    pub stall: Nanos,
    pub seed: u64,
}

/// Who makes the connections of a lock-step link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::Display)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Dialler {
    Program,
    Wirecheck,
}

/// What a lock-step link's URL says of its connections.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Network {
    pub transport: Option<Medium>,
    pub port: Option<u16>,
    pub dials: Option<Dialler>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    pub scheme: Scheme,
    /// A path, or `HOST:PORT`; empty in a suite.
    pub place: String,
    pub baud: Option<u32>,
    pub format: Option<Format>,
    /// Whether both ends share one wire, on which their transmissions collide.
    pub half_duplex: Option<bool>,
    /// Whether characters take their time, if that is not left to the kind of port.
    pub paced: Option<bool>,
    /// Whether a serial server's port is a pseudo-terminal, if that is not left to be found out.
    pub pty: Option<bool>,
    pub secure: bool,
    /// Whether the virtual line has a model of the timing pod.
    pub pod: bool,
    /// The most that a pod's clock is off, if that is not left to be measured.
    pub ppm: Option<u16>,
    pub adapter: Adapter,
    pub network: Network,
}

impl Address {
    /// Its baud rate and frame, with what it leaves out taken from `default`.
    pub fn character(&self, default: Option<Character>) -> Option<Character> {
        let baud = self.baud.or(default.map(|character| character.baud))?;
        Some(Character {
            baud,
            format: self.format.or(default.map(|character| character.format)).unwrap_or(Format::PLAIN),
        })
    }

    fn set(&mut self, option: &str, value: &str) -> Result<(), FileError> {
        let wrong = |wanted: &'static str| {
            FileError::new(message!(
                "`{option}={value}`: expected {wanted}",
                option,
                value,
                wanted = Message::phrase(wanted)
            ))
        };
        let time =
            || value.parse::<Span>().map_err(FileError::new)?.on(None).ok_or_else(|| wrong("a time in us, ms or s"));
        match option.to_lowercase().as_str() {
            "baud" => {
                let baud = value.parse().ok().filter(|baud| (1..=FASTEST).contains(baud));
                self.baud = Some(baud.ok_or_else(|| wrong("a baud rate, like 9600"))?);
            }
            "frame" => self.format = Some(value.parse().map_err(FileError::new)?),
            "duplex" if matches!(value, "half" | "full") => self.half_duplex = Some(value == "half"),
            "duplex" => return Err(wrong("half or full")),
            "paced" => self.paced = Some(value.parse().map_err(|_| wrong("true or false"))?),
            "pty" => self.pty = Some(value.parse().map_err(|_| wrong("true or false"))?),
            "secure" => self.secure = value.parse().map_err(|_| wrong("true or false"))?,
            "pod" => self.pod = value.parse().map_err(|_| wrong("true or false"))?,
            "ppm" => self.ppm = Some(value.parse().map_err(|_| wrong("parts per million, like 100"))?),
            "batch" => self.adapter.batch = time()?,
            "jitter" => self.adapter.jitter = time()?,
            "stall" => self.adapter.stall = time()?,
            "seed" => self.adapter.seed = value.parse().map_err(|_| wrong("a whole number"))?,
            "transport" if value.eq_ignore_ascii_case("tcp") => self.network.transport = Some(Medium::Stream),
            "transport" if value.eq_ignore_ascii_case("udp") => self.network.transport = Some(Medium::Datagram),
            "transport" => return Err(wrong("tcp or udp")),
            "port" => self.network.port = Some(value.parse().map_err(|_| wrong("a port, like 502"))?),
            "dials" => self.network.dials = Some(value.parse().map_err(|_| wrong("program or wirecheck"))?),
            _ => return Err(FileError::unknown("URL option", option, OPTIONS)),
        }
        Ok(())
    }
}

impl FromStr for Address {
    type Err = FileError;

    /// Not a general URL parser: those would take `COM3` for a host, and escape the spaces of a path.
    fn from_str(url: &str) -> Result<Self, FileError> {
        let (scheme, rest) = url.trim().split_once("://").ok_or_else(|| {
            let error = FileError::new(message!("`{url}` is not the URL of a link", url));
            error.help("write one like serial:///dev/ttyUSB0?baud=9600&frame=8E1 or tcp://HOST:PORT")
        })?;
        let known = Scheme::VARIANTS.iter().copied();
        let scheme = scheme.parse().map_err(|_| FileError::unknown("kind of link", scheme, known))?;
        let (place, query) = rest.split_once('?').unwrap_or((rest, ""));
        let mut address = Self {
            scheme,
            place: percent_decode_str(place).decode_utf8_lossy().into_owned(),
            baud: None,
            format: None,
            half_duplex: None,
            paced: None,
            pty: None,
            secure: false,
            pod: false,
            ppm: None,
            adapter: Adapter::default(),
            network: Network::default(),
        };
        form_urlencoded::parse(query.as_bytes()).try_for_each(|(option, value)| address.set(&option, &value))?;
        Ok(address)
    }
}
