//! A serial port behind a server that speaks RFC 2217.
//!
//! No delay of the network is assumed. A write lasts until the server is known to have it, and the port counts as
//! empty only once the server has answered a later question without sending anything first.

mod claim;
mod pulse;
mod session;
mod setup;
mod telnet;

use std::io;
use std::net::ToSocketAddrs;
use std::time::{Duration, Instant};

#[cfg(fuzzing)]
pub use telnet::Telnet;

use self::claim::Claim;
use self::pulse::Pulse;
use self::session::{Command, Session};
use self::setup::BreakReports;
use super::serial::Uart;
use crate::link::os::{self, Received};
use crate::link::{LinkError, io_error};
use crate::message::message;
use crate::rig::Endpoint;
use crate::time::Format;
use crate::transcript::{Char, with_parity, without_parity};

/// The server is asked no more often than this.
const REST: Duration = Duration::from_millis(1);

pub struct RemotePort {
    session: Session,
    _claim: Claim,
    pulse: Pulse,
    /// A format of seven bits and parity, which travels as eight, with the parity done here.
    packed: Option<Format>,
}

impl RemotePort {
    /// Writes into `endpoint` what the port turns out to be.
    pub fn open(endpoint: &mut Endpoint) -> Result<Self, LinkError> {
        Self::try_open(endpoint).map_err(|error| {
            let advice = "check that the server runs, that RFC 2217 is on, and that nobody else has the port";
            let address = &endpoint.address;
            let what = message!("cannot open the serial server {address} ({error})", address, error);
            LinkError(what.with_details(advice))
        })
    }

    fn try_open(endpoint: &mut Endpoint) -> io::Result<Self> {
        let mut connected = Err(io_error("the name has no address"));
        for peer in endpoint.address.to_socket_addrs()? {
            let claim = Claim::take(peer)?;
            connected = setup::connect(peer).map(|session| (session, claim));
            if connected.is_ok() {
                break;
            }
        }
        let (mut session, claim) = connected?;
        let character = endpoint.line.character.ok_or_else(|| io_error("the link has no baud rate"))?;
        let found = setup::configure(&mut session, character, endpoint.pty)?;
        if found.is_terminal {
            endpoint.make_remote_terminal();
        }
        endpoint.misses_breaks = found.reports_breaks == BreakReports::None;
        endpoint.may_miss_breaks = found.reports_breaks == BreakReports::Promised;
        let packed = endpoint.line.packed();
        Ok(Self { session, _claim: claim, pulse: Pulse::new(endpoint.latency.to_duration()), packed })
    }

    /// Twice, since a server may answer the first question before it has acted on what came with it.
    fn confirm(&mut self) -> io::Result<()> {
        for _ in 0..2 {
            self.session.round_trip()?;
            let now = Instant::now();
            self.pulse.beat(now, now);
        }
        Ok(())
    }

    /// Returns when something has come, or the port is proved to have been empty.
    fn listen(&mut self) -> io::Result<()> {
        let (asked, has_news) = (Instant::now(), |session: &Session| !session.received.is_empty());
        loop {
            let due = self.pulse.last().map_or(asked, |last| last + REST);
            self.session.read_until(|session| has_news(session) || (session.is_answered() && Instant::now() >= due))?;
            if has_news(&self.session) {
                return Ok(());
            }
            self.session.ping()?;
            self.session.read_until(|session| has_news(session) || session.is_answered())?;
            if has_news(&self.session) || self.pulse.beat(Instant::now(), asked) {
                return Ok(());
            }
        }
    }
}

impl Uart for RemotePort {
    fn read(&mut self, into: &mut Vec<Received>) -> io::Result<()> {
        self.listen()?;
        // A server may report a bad character and drop it.
        if let Some((flaw, _)) = self.session.flaw.take_if(|(_, since)| since.elapsed() > self.pulse.bound) {
            self.session.received.push(Received::Char((0, Some(flaw))));
        }
        if self.session.received.is_empty() {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        into.extend(self.session.received.drain(..).map(|received| match (received, self.packed) {
            (Received::Char(char), Some(format)) => Received::Char(without_parity(format, char)),
            _ => received,
        }));
        Ok(())
    }

    fn write(&mut self, chars: &[Char]) -> io::Result<usize> {
        let byte = |char: &Char| match (self.packed, char) {
            (Some(format), _) => Ok(with_parity(format, *char)),
            (None, (value, None)) => Ok(*value),
            (None, _) => Err(io_error("a serial server cannot send one character with the wrong parity")),
        };
        let bytes = chars.iter().map(byte).collect::<io::Result<_>>()?;
        self.session.send(bytes)?;
        self.confirm().map(|()| chars.len())
    }

    fn set_break(&mut self, spacing: bool) -> io::Result<()> {
        self.session.order(Command::Control, &[if spacing { setup::BREAK_ON } else { setup::BREAK_OFF }])?;
        self.confirm()
    }

    fn handle(&self) -> os::Handle {
        self.session.handle
    }
}
