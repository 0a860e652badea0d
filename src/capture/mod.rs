//! Logic-analyser files, packet captures and text logs, read as events.

mod error;
mod lines;
pub mod log;
pub mod logic;
pub mod network;
pub mod uart;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::CaptureError;
pub use lines::Lines;
pub use logic::VcdWriter;

use crate::message::Message;
use crate::time::Nanos;

/// An opened file. Each kind is read afresh for every pass over it, and never held in memory.
pub enum Capture {
    Logic(Box<dyn logic::Recording>),
    Network(network::PacketFile),
    /// Any other text.
    Log,
}

/// Where a pass over a capture ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ending {
    pub at: Nanos,
    /// Why the rest of the file could not be read.
    pub cut: Option<Message>,
}

impl Capture {
    /// Tells the format from the first bytes. `sample_rate` stands in for what a text format does not state.
    pub fn open(path: &Path, sample_rate: Option<logic::SampleRate>) -> Result<Self, CaptureError> {
        if !path.metadata()?.is_file() {
            return Err(CaptureError::new("it is not a file; to read from a pipe, give `-`"));
        }
        let mut head = Vec::new();
        File::open(path)?.take(4096).read_to_end(&mut head)?;
        if let Some(container) = network::Container::recognise(&head) {
            return Ok(Self::Network(network::PacketFile::new(path, container)));
        }
        if head.starts_with(b"PK\x03\x04") {
            return Ok(Self::Logic(Box::new(logic::Sigrok::open(path)?)));
        }
        if head.starts_with(logic::Saleae::MAGIC) {
            return Ok(Self::Logic(Box::new(logic::Saleae::open(path, sample_rate)?)));
        }
        if is_serial_export(&head) {
            return Ok(Self::Log);
        }
        if let Some(error) = CaptureError::foreign(&head) {
            return Err(error);
        }
        if is_vcd(&head)? {
            return Ok(Self::Logic(Box::new(logic::Vcd::open(path, sample_rate)?)));
        }
        Ok(logic::Table::open(path, sample_rate)?.map_or(Self::Log, |table| Self::Logic(Box::new(table))))
    }
}

/// Whether the first line is a declaration. sigrok puts lines of its own before that.
fn is_vcd(head: &[u8]) -> Result<bool, CaptureError> {
    let mut lines = Lines::of(head)?;
    while lines.advance()? && (lines.text().is_empty() || lines.text().starts_with(b"META ")) {}
    let keywords = ["$date", "$version", "$comment", "$timescale", "$scope", "$var", "$enddefinitions"];
    Ok(keywords.iter().any(|keyword| lines.text().starts_with(keyword.as_bytes())))
}

fn is_serial_export(head: &[u8]) -> bool {
    let Ok(mut lines) = Lines::of(head) else { return false };
    lines.advance().is_ok() && logic::SerialExport::under(&lines.decoded()).is_some()
}
