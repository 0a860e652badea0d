//! Logic-analyser files, read as changes of level.

mod columns;
mod rate;
mod saleae;
mod serial_export;
mod sigrok;
mod table;
mod vcd;
mod vcd_writer;

pub use rate::SampleRate;
pub use saleae::Saleae;
pub use serial_export::{ExportedByte, SerialExport};
pub use sigrok::Sigrok;
pub use table::Table;
pub use vcd::Vcd;
pub use vcd_writer::VcdWriter;

use super::{CaptureError, Ending};
use crate::message::message;
use crate::time::Interval;

/// A set of channels is one bit for each.
pub type ChannelSet = u64;
const MOST_CHANNELS: usize = ChannelSet::BITS as usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channel {
    /// Its bit in a [`ChannelSet`].
    pub index: usize,
    pub name: String,
    /// Other names by which the file knows it.
    pub aliases: Vec<String>,
}

/// A channel took a level, after the last sample without it and not after the first sample with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub at: Interval,
    pub high: bool,
}

/// Takes a channel's index and its edge, and says which channels it still wants. None ends the pass.
pub type EdgeSink<'a> = &'a mut dyn FnMut(usize, Edge) -> ChannelSet;

pub trait Recording: Sync {
    fn channels(&self) -> &[Channel];

    fn sample_rate(&self) -> SampleRate;

    /// Gives the edges of the `wanted` channels in order of time. A channel's first is its level at the start.
    fn scan(&self, wanted: ChannelSet, sink: EdgeSink<'_>) -> Result<Ending, CaptureError>;
}

impl Channel {
    fn new(index: usize, name: &str) -> Result<Self, CaptureError> {
        if index >= MOST_CHANNELS {
            return Err(CaptureError::new(message!(
                "it has more than {limit} channels, which is the limit",
                limit = MOST_CHANNELS
            )));
        }
        Ok(Self {
            index,
            name: name.trim().chars().filter(|c| !c.is_control()).take(128).collect(),
            aliases: Vec::new(),
        })
    }

    pub fn bit(&self) -> ChannelSet {
        1 << self.index
    }
}

/// Passes on only those levels that are wanted and new.
struct Changes<'a> {
    sink: EdgeSink<'a>,
    wanted: ChannelSet,
    known: ChannelSet,
    /// The channels that have had more than one level.
    changed: ChannelSet,
    levels: ChannelSet,
}

impl<'a> Changes<'a> {
    fn new(wanted: ChannelSet, sink: EdgeSink<'a>) -> Self {
        Self { sink, wanted, known: 0, changed: 0, levels: 0 }
    }

    /// The wanted channels for which `levels` is news.
    fn differing(&self, levels: ChannelSet) -> ChannelSet {
        ((self.levels ^ levels) | !self.known) & self.wanted
    }

    /// Takes the levels of the channels in `given`.
    fn set(&mut self, given: ChannelSet, levels: ChannelSet, at: Interval) {
        let mut changed = self.differing(levels) & given;
        self.levels = self.levels & !given | levels & given;
        self.changed |= changed & self.known;
        self.known |= given;
        while changed != 0 {
            let index = changed.trailing_zeros() as usize;
            self.wanted &= (self.sink)(index, Edge { at, high: levels >> index & 1 == 1 });
            changed &= (changed - 1) & self.wanted;
        }
    }

    fn has_changed(&self, channels: ChannelSet) -> bool {
        self.changed & channels != 0
    }

    fn is_done(&self) -> bool {
        self.wanted == 0
    }
}
