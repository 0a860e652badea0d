//! What the virtual line tells of its wires, for a waveform.

use crate::time::Nanos;
use crate::transcript::Burst;

/// One wire of a serial link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strand {
    Ours,
    Device,
    /// The pin of the device's driver, which has no symbols, and goes to this state.
    Enable {
        on: bool,
    },
}

impl Strand {
    pub fn of(is_device: bool) -> Self {
        if is_device { Self::Device } else { Self::Ours }
    }
}

/// Is told of every burst on a serial link: the link, the wire, its start, and its symbols.
pub type Trace<'a> = Box<dyn FnMut(usize, Strand, Nanos, &Burst) + 'a>;
