//! What a rig makes of a suite's link: where it leads, and how much it may delay a byte.

use std::path::Path;

use super::{Adapter, Address, Endpoint, Network, Pod, RigLink, Scheme, Target};
use crate::message::message;
use crate::time::Nanos;
use crate::transcript::Medium;
use crate::yaml::FileError;

/// Above the 16 ms latency timer with which FTDI adapters are shipped.
const UNKNOWN_ADAPTER: Nanos = Nanos::millis(20);
/// A 16550 hands its receive FIFO over at eight characters, or after four of silence. So the first of seven waits for
/// ten, and we allow one more for the interrupt.
const FIFO_CHARACTERS: f64 = 11.0;
/// The longest that ser2net, as it is shipped, holds bytes back to pack them.
const UNKNOWN_SERVER: Nanos = Nanos::millis(20);
/// Above the delay of a local network, and the packing time of a serial server.
const UNKNOWN_NETWORK: Nanos = Nanos::millis(50);

/// Whether the path leads to a pseudo-terminal.
pub fn is_terminal(path: &Path) -> bool {
    // Windows has none, and would open a COM port to find its full name.
    cfg!(unix)
        && path
            .canonicalize()
            .is_ok_and(|path| path.starts_with("/dev/pts") || path.to_string_lossy().starts_with("/dev/ttys"))
}

/// `HOST:PORT`, with loopback for a host that is left out.
fn socket_address(place: &str) -> Result<String, FileError> {
    let place = place.trim_end_matches('/');
    let (host, port) = place.rsplit_once(':').unwrap_or(("", place));
    let port: u16 = port.parse().map_err(|_| {
        FileError::new(message!("`{place}` is not HOST:PORT", place))
            .help("give a port from 0 to 65535, like 127.0.0.1:502")
    })?;
    Ok(format!("{}:{port}", if host.is_empty() { "127.0.0.1" } else { host }))
}

impl Endpoint {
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
        if (is_path || address.scheme == Scheme::Pod) && address.place.is_empty() {
            return Err(FileError::new("the URL names no port").help("write serial:///dev/ttyUSB0, or serial://COM3"));
        }
        end.line.character = address.character(suite.line.character).or(end.line.character);
        end.secure = keys.tls.is_some() || keys.dtls.is_some();
        end.target = match address.scheme {
            Scheme::Serial | Scheme::Pod => Target::Serial(address.place.clone().into()),
            Scheme::Pty => Target::NewTerminal(address.place.clone().into()),
            Scheme::Rfc2217 => Target::Rfc2217,
            Scheme::Labgrid => Target::Place,
            Scheme::Lockstep => Target::Program,
            Scheme::Virtual => Target::Simulated(address.adapter),
            _ => Target::Socket,
        };
        end.pod = Pod::of(&address);
        match &end.target {
            Target::Serial(path) if end.pod.is_none() && is_terminal(path) => end.line.medium = Medium::Terminal,
            Target::Rfc2217 | Target::Socket => end.address = socket_address(&address.place)?,
            Target::Simulated(_) => {
                (end.line.medium, end.dials, end.secure) = (suite.line.medium, suite.dials, suite.secure);
                end.address.clone_from(&suite.address);
            }
            Target::Program => end.join_program(suite, &address)?,
            _ => {}
        }
        if end.is_virtual() {
            end.half_duplex = address.half_duplex.unwrap_or(suite.half_duplex);
        }
        end.line.medium = end.line.medium.with_pacing(address.paced);
        (end.latency, end.latency_basis) = end.bound()?;
        keys.tls.iter().try_for_each(|tls| tls.check(end.dials).map_err(|why| tls.error(why)))?;
        keys.dtls.iter().try_for_each(|dtls| dtls.check(end.dials).map(drop).map_err(|why| dtls.error(why)))?;
        let is_remote = matches!(address.scheme, Scheme::Rfc2217 | Scheme::Labgrid);
        let is_uart = matches!(end.line.medium, Medium::Serial | Medium::UnpacedSerial);
        let has_program_keys = !keys.command.is_empty() || keys.startup.is_some() || keys.timeout.is_some();
        let misplaced = [
            (
                has_program_keys && end.target != Target::Program,
                "`command`, `startup` and `timeout` go with lockstep://",
            ),
            (!keys.env.is_empty() && end.target != Target::Program, "`env` goes with lockstep://"),
            (
                address.network != Network::default() && end.target != Target::Program,
                "`transport`, `port` and `dials` go with lockstep://",
            ),
            (
                address.paced.is_some() && !is_path && !is_remote,
                "`paced` goes with a real serial port or a pseudo-terminal",
            ),
            (keys.tls.is_some() && end.line.medium != Medium::Stream, "`tls` goes with a TCP link"),
            (keys.dtls.is_some() && end.line.medium != Medium::Datagram, "`dtls` goes with a UDP link"),
            (keys.rts.is_some() && (is_remote || !is_uart), "`rts` goes with a local port"),
            (address.pty.is_some() && !is_remote, "`pty` goes with rfc2217:// and labgrid://"),
            (address.pod && !end.is_simulated(), "`pod=true` goes with virtual://; a board is pod://PORT"),
            (address.ppm.is_some() && end.pod.is_none(), "`ppm` goes with a pod"),
            (address.secure, "`secure` is for a suite's simulated links; a rig has `tls` and `dtls`"),
            (address.adapter != Adapter::default() && !end.is_simulated(), "adapter delays go with virtual://"),
        ];
        misplaced.into_iter().find(|(wrong, _)| *wrong).map_or(Ok(()), |(_, why)| Err(FileError::new(why)))?;
        if end.pod.is_some() {
            end.check_pod()?;
        }
        Ok(end)
    }

    fn bound(&self) -> Result<(Nanos, &'static str), FileError> {
        if let Some(stated) = &self.keys.latency {
            let bound = stated.on(self.line.character).ok_or_else(|| stated.error("this unit needs a baud rate"))?;
            return Ok((bound, "stated in the rig"));
        }
        Ok(match &self.target {
            _ if self.pod.is_some() => (Pod::LATENCY, "assumed for a pod's wiring"),
            Target::Simulated(adapter) if *adapter == Adapter::default() => (Nanos::ZERO, self.latency_basis),
            Target::Simulated(adapter) => (adapter.batch + adapter.jitter, "that of the simulated adapter"),
            Target::Program => (Nanos::ZERO, "lock-step is exact, and no hardware took part"),
            _ if self.line.medium.is_terminal() => (Nanos::ZERO, "a pseudo-terminal adds none"),
            Target::Socket if self.is_loopback() => (Nanos::ZERO, "loopback adds none"),
            Target::Socket => (UNKNOWN_NETWORK, "assumed for an unmeasured network"),
            Target::Rfc2217 | Target::Place => (
                UNKNOWN_SERVER + self.adapter_bound(),
                "assumed for a serial server; the network is measured throughout",
            ),
            _ => (self.adapter_bound(), "assumed for an uncalibrated adapter"),
        })
    }

    /// The port may be a USB adapter or a UART. At low rates the UART holds a byte back for longer.
    fn adapter_bound(&self) -> Nanos {
        match self.line.character {
            Some(character) if self.line.medium == Medium::Serial => {
                UNKNOWN_ADAPTER.max(character.chars(FIFO_CHARACTERS))
            }
            _ => UNKNOWN_ADAPTER,
        }
    }

    /// Takes note that a serial server has a pseudo-terminal behind it, and so no adapter.
    pub fn make_remote_terminal(&mut self) {
        self.line.medium = Medium::Terminal.with_pacing(self.paced);
        if self.keys.latency.is_none() {
            self.latency = UNKNOWN_SERVER;
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::yaml::At;

    #[rstest]
    #[case::usb_timer("serial://COM250?baud=9600&frame=8E1", 20)]
    #[case::fifo("serial://COM250?baud=1200&frame=7E1", 92)]
    #[case::rate_of_the_suite("serial://COM250", 50)]
    #[case::no_uart("serial://COM250?baud=1200&frame=7E1&paced=false", 20)]
    #[case::server("rfc2217://127.0.0.1:2217?baud=1200&frame=7E1", 112)]
    fn an_unknown_port_is_allowed_the_time_of_a_receive_fifo(#[case] url: &str, #[case] millis: i64) {
        let suite = Endpoint::simulated("main", "serial://?baud=2400&frame=8E1").unwrap();
        let keys = RigLink { url: At { value: url.to_owned(), place: None }, ..RigLink::default() };
        let wired = Endpoint::wired(&suite, &keys, Path::new("")).unwrap();
        assert_eq!(wired.latency.as_millis().round() as i64, millis);
    }
}
