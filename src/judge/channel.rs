//! A link together with the protocol that is spoken on it.

use super::Dialect;
use crate::message::{Message, message};
use crate::protocol::{Context, Side};
use crate::results::Direction;
use crate::rig::{Endpoint, Target};
use crate::suite::Need;
use crate::time::Nanos;
use crate::transcript::Medium;

pub struct Channel {
    /// Its place among the suite's links.
    pub index: usize,
    pub endpoint: Endpoint,
    pub dialect: Dialect,
    /// The silence that ends an unfinished frame.
    pub frame_timeout: Nanos,
    /// Whether a NUL from the device between frames is a break.
    pub nul_is_break: bool,
}

impl Channel {
    pub fn side(&self, direction: Direction) -> Side {
        if direction == Direction::Received { self.dialect.device } else { self.dialect.device.other() }
    }

    pub fn context<'a>(&self, direction: Direction, asked: Option<&'a [u8]>) -> Context<'a> {
        Context { from: self.side(direction), asked }
    }

    /// How long after a frame has begun we are sure to have heard of it.
    pub fn notice(&self) -> Nanos {
        self.endpoint.latency + self.endpoint.line.byte_time()
    }

    /// What is lacking, if the link does not meet the need.
    pub fn lacks(&self, need: Need) -> Option<Message> {
        let (endpoint, line) = (&self.endpoint, self.endpoint.line);
        let (is_met, what) = match need {
            Need::Paced => (line.pace().is_some(), "a line on which characters take time"),
            Need::Parity => (endpoint.can_spoil_parity(), "a line with parity that we can spoil"),
            Need::Break => (line.medium == Medium::Serial, "a real break"),
            Need::BreakLength => (endpoint.shows_break_length(), "to see a break's edges, as a logic analyser does"),
            Need::Connections => (line.medium.has_connections(), "connections"),
            Need::Tcp => (line.medium == Medium::Stream, "TCP"),
            Need::Udp => (line.medium == Medium::Datagram, "UDP"),
            Need::Secure => (endpoint.secure, "TLS or DTLS"),
            Need::Capture => (endpoint.target == Target::Capture, "a logic analyser's capture"),
        };
        if is_met {
            return None;
        }
        let what = Message::phrase(what);
        let medium = Message::phrase(line.medium.to_string());
        Some(message!("it needs {what}, which this {medium} link does not offer", what, medium))
    }
}
