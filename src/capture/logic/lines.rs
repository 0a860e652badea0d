//! The lines of a text capture, one at a time and of bounded length.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::capture::CaptureError;

const LONGEST: u64 = 1 << 20;

pub(super) struct Lines {
    reader: BufReader<File>,
    line: Vec<u8>,
    number: u64,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self, CaptureError> {
        Ok(Self { reader: BufReader::with_capacity(1 << 16, File::open(path)?), line: Vec::new(), number: 0 })
    }

    /// Moves to the next line, if there is one.
    pub fn advance(&mut self) -> Result<bool, CaptureError> {
        self.line.clear();
        self.number += 1;
        match (&mut self.reader).take(LONGEST).read_until(b'\n', &mut self.line)? as u64 {
            LONGEST => Err(self.error("it is longer than 1 MiB, which is the limit")),
            length => Ok(length > 0),
        }
    }

    pub fn text(&self) -> &[u8] {
        self.line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.line).trim_ascii()
    }

    pub fn error(&self, reason: impl Display) -> CaptureError {
        CaptureError::new(format!("line {}: {reason}", self.number))
    }
}
