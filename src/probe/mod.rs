//! Finding an unknown device's settings, address and map by reading only, and drafting its files.

mod draft;
mod modbus;
mod ranges;
mod sdi12;
mod search;
#[cfg(test)]
mod tests;
mod wire;

pub use draft::Draft;
pub use search::{Family, Search};

use crate::link::LinkError;

#[derive(Debug, thiserror::Error)]
pub enum ProbeError {
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error("nothing answered. Check the power and the wiring, swap A and B, or try a longer --timeout")]
    Silence,
    #[error("bytes came back at {0}, but no answer. Check for a second master, or give the baud rate and frame")]
    Garbled(String),
    #[error("bytes keep coming that make no answer. Check for a second master, or a device that sends by itself")]
    Babble,
    #[error("the device answered at first, and then no more. Try a longer --timeout")]
    Gone,
}
