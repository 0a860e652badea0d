//! The smallest things that happen on a link.

use crate::message::{Argument, Message};
use crate::time::Interval;

/// One serial port, one connection, or one peer of a datagram socket. A number is never used twice in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Port(pub u32);

/// What a UART found wrong with a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Parity,
    Framing,
    /// One of the two; a Unix serial driver does not say which.
    #[cfg_attr(windows, allow(dead_code))]
    ParityOrFraming,
}

impl Argument for Flaw {
    fn to_message(&self) -> Message {
        Message::phrase(match self {
            Self::Parity => "a parity error",
            Self::Framing => "a framing error",
            Self::ParityOrFraming => "a parity or framing error",
        })
    }
}

impl std::fmt::Display for Flaw {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.to_message())
    }
}

/// A character, and the flaw that it has or is to be given.
pub type Char = (u8, Option<Flaw>);

/// A byte on a link, from the start of its start bit to the end of its stop bit.
///
/// Where bytes take no time, as on a pseudo-terminal or a socket, the two are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Octet {
    pub value: u8,
    pub flaw: Option<Flaw>,
    pub start: Interval,
    pub end: Interval,
}

/// What a device does with its line driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driving {
    Switched {
        at: Interval,
        on: bool,
    },
    /// Its UART has put out a character or a break, whether or not that reached the line.
    Sent {
        start: Interval,
        end: Interval,
        is_break: bool,
    },
}

impl Driving {
    pub fn of(octet: &Octet) -> Self {
        Self::Sent { start: octet.start, end: octet.end, is_break: false }
    }

    /// When it began.
    pub fn instant(self) -> Interval {
        match self {
            Self::Switched { at, .. } | Self::Sent { start: at, .. } => at,
        }
    }
}

/// Something that the other end of a port did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// A serial port is ready, or a connection is made, on the link with this index.
    Opened { link: usize, at: Interval },
    /// Bytes of a stream, or one whole datagram.
    Bytes(Vec<Octet>),
    /// Spacing that is no character.
    Break { start: Interval, end: Interval },
    /// Only where its enable pin is seen.
    Driver(Driving),
    /// The connection is gone or was refused; `cause` is given unless it was closed in order.
    Closed { at: Interval, cause: Option<Message> },
}
