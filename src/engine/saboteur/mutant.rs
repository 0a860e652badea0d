//! The one thing that the saboteur changes in a run.

use std::fmt;

use super::edit::{Edit, Path};
use crate::transcript::Port;

/// What is done to every frame of one kind from the device.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tampering {
    Edited(Edit),
    /// The field keeps the value that it had in the frame of that kind before, and so in the first.
    Stale(Path),
    BadChecksum,
    Dropped,
    Repeated,
    /// It changes places with the next frame, where the device sends the two in one go.
    Overtaken,
}

impl fmt::Display for Tampering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edited(edit) => edit.fmt(f),
            Self::Stale(path) => write!(f, "{path} stale"),
            Self::BadChecksum => f.write_str("bad checksum"),
            Self::Dropped => f.write_str("dropped"),
            Self::Repeated => f.write_str("repeated"),
            Self::Overtaken => f.write_str("overtaken"),
        }
    }
}

/// One damaged frame of ours, and the sound one that the device hears in its place.
///
/// A simulator hears a serial frame a byte at a time, so the frame is known by its place in an earlier run. The virtual
/// line repeats that run exactly until then.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub port: Port,
    /// How many bytes came before it on that port.
    pub offset: usize,
    pub length: usize,
    pub sound: Vec<u8>,
}

impl Repair {
    /// What stands for the byte at this offset, if that is one of the frame's. Its last brings all that are left.
    pub fn replacing(&self, port: Port, offset: usize) -> Option<&[u8]> {
        let index = offset.checked_sub(self.offset).filter(|index| port == self.port && *index < self.length)?;
        let end = if index + 1 == self.length { self.sound.len() } else { index + 1 };
        Some(self.sound.get(index..end).unwrap_or_default())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mutant {
    Answers { kind: String, tampering: Tampering },
    Request(Repair),
}
