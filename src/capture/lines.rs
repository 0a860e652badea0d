//! The lines of a text file, one at a time and of bounded length, however the file was saved.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::CaptureError;
use crate::encoding;
use crate::message::{Message, message};

const LONGEST: usize = 1 << 20;
const BUFFER: usize = 1 << 16;

pub struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    line: Vec<u8>,
    number: u64,
    /// What ended the current line: CR, LF, or at the end of the file nothing.
    end: Option<u8>,
}

impl<'a> Lines<'a> {
    pub fn open(path: &Path) -> Result<Self, CaptureError> {
        Self::of(File::open(path)?)
    }

    pub fn of(source: impl Read + 'a) -> Result<Self, CaptureError> {
        let source: Box<dyn Read> = Box::new(encoding::narrowed(BufReader::new(source))?);
        Ok(Self { reader: BufReader::with_capacity(BUFFER, source), line: Vec::new(), number: 0, end: None })
    }

    /// Moves to the next line, if there is one.
    pub fn advance(&mut self) -> Result<bool, CaptureError> {
        self.line.clear();
        if self.end.take() == Some(b'\r') && self.reader.fill_buf()?.first() == Some(&b'\n') {
            self.reader.consume(1);
        }
        self.number += 1;
        while self.end.is_none() {
            let bytes = self.reader.fill_buf()?;
            if bytes.is_empty() {
                return Ok(!self.line.is_empty());
            }
            let length = memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
            self.line.extend_from_slice(&bytes[..length]);
            self.end = bytes.get(length).copied();
            self.reader.consume(length + usize::from(self.end.is_some()));
            if self.line.len() > LONGEST {
                return Err(self.error("it is longer than 1 MiB, which is the limit"));
            }
        }
        Ok(true)
    }

    /// Counted from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Whether the line has its end, which the last of a file that is cut short has not.
    pub fn is_ended(&self) -> bool {
        self.end.is_some()
    }

    /// The line without the spaces around it.
    pub fn text(&self) -> &[u8] {
        self.line.trim_ascii()
    }

    /// The whole line.
    pub fn decoded(&self) -> Cow<'_, str> {
        encoding::decode_line(&self.line)
    }

    pub fn error(&self, reason: impl Into<Message>) -> CaptureError {
        CaptureError::new(message!("line {number}", number = self.number).followed_by(": ", reason))
    }
}
