//! Logic-analyser and network captures, read as events.

mod error;
pub mod logic;
pub mod network;
pub mod uart;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::CaptureError;
pub use logic::VcdWriter;

use crate::time::Nanos;

/// An opened file. Each kind is read afresh for every pass over it, and never held in memory.
pub enum Capture {
    Logic(Box<dyn logic::Recording>),
    Network(network::PacketFile),
}

/// Where a pass over a capture ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ending {
    pub at: Nanos,
    /// Why the rest of the file could not be read.
    pub cut: Option<String>,
}

impl Capture {
    /// Tells the format from the first bytes. `sample_rate` stands in for what a text format does not state.
    pub fn open(path: &Path, sample_rate: Option<logic::SampleRate>) -> Result<Self, CaptureError> {
        if !path.metadata()?.is_file() {
            return Err(CaptureError::new("it is not a file; a capture is read twice, so save it first"));
        }
        let mut head = Vec::new();
        File::open(path)?.take(4096).read_to_end(&mut head)?;
        if let Some(container) = network::Container::recognise(&head) {
            return Ok(Self::Network(network::PacketFile::new(path, container)));
        }
        let text = String::from_utf8_lossy(&head).to_ascii_lowercase();
        let text = text.trim_start_matches(['\u{feff}', '"', ' ', '\t', '\r', '\n']);
        Ok(Self::Logic(if head.starts_with(b"PK\x03\x04") {
            Box::new(logic::Sigrok::open(path)?)
        } else if text.starts_with('$') || text.starts_with("meta ") {
            Box::new(logic::Vcd::open(path, sample_rate)?)
        } else if text.starts_with("time") {
            Box::new(logic::Saleae::open(path, sample_rate)?)
        } else {
            return Err(CaptureError::foreign(&head));
        }))
    }
}
