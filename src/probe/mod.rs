//! Finding an unknown device's settings, address and map by reading only, and drafting its files.

mod draft;
mod link;
mod modbus;
mod ranges;
mod sdi12;
mod search;
#[cfg(test)]
mod tests;

use std::fmt;

pub use draft::Draft;
pub use search::{Family, Search};

use crate::link::LinkError;
use crate::message::{Argument, Message, message};

#[derive(Debug)]
pub enum ProbeError {
    Link(LinkError),
    Silence,
    /// With the protocol and line setting at which that was.
    Garbled(String),
    /// The same, with the only kind of answer that came.
    Damaged(String, link::Damaged),
    Babble,
    Gone,
}

impl Argument for ProbeError {
    fn to_message(&self) -> Message {
        match self {
            Self::Link(error) => error.to_message(),
            Self::Silence => {
                "nothing answered. Check the power and the wiring, swap A and B, or try a longer --timeout".into()
            }
            Self::Garbled(attempt) => message!(
                "bytes came back at {attempt}, but no answer. Check for a second master, or give the baud rate and \
                 frame",
                attempt
            ),
            Self::Damaged(attempt, answer) => {
                message!("only damaged answers came, such as this at {attempt}: {answer}", attempt, answer)
            }
            Self::Babble => {
                "bytes keep coming that make no answer. Check for a second master, or a device that sends by itself"
                    .into()
            }
            Self::Gone => "the device answered at first, and then no more. Try a longer --timeout".into(),
        }
    }
}

impl From<LinkError> for ProbeError {
    fn from(error: LinkError) -> Self {
        Self::Link(error)
    }
}

impl From<ProbeError> for Message {
    fn from(error: ProbeError) -> Self {
        error.to_message()
    }
}

impl fmt::Display for ProbeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.to_message())
    }
}

impl std::error::Error for ProbeError {}
