//! The lines of a text file, one at a time and of bounded length, however the file was saved.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Decoder, Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE};

use super::CaptureError;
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

    /// UTF-16 is told by its mark, or else by the zero in its first character.
    pub fn of(source: impl Read + 'a) -> Result<Self, CaptureError> {
        let mut source = BufReader::with_capacity(BUFFER, source);
        let head = source.fill_buf()?;
        let (encoding, mark) = match (Encoding::for_bom(head), head) {
            (Some(marked), _) => marked,
            (None, [1..=255, 0, _, 0, ..]) => (UTF_16LE, 0),
            (None, [0, 1..=255, 0, ..]) => (UTF_16BE, 0),
            (None, _) => (UTF_8, 0),
        };
        source.consume(mark);
        let source: Box<dyn Read> = match encoding == UTF_8 {
            true => Box::new(source),
            false => Box::new(Transcoder { source, decoder: encoding.new_decoder_without_bom_handling() }),
        };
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

    /// The whole line as UTF-8, or else as Chinese Windows saves it. Logs are pasted together, so each may differ.
    pub fn decoded(&self) -> Cow<'_, str> {
        match std::str::from_utf8(&self.line) {
            Ok(text) => text.into(),
            Err(_) => GB18030.decode_without_bom_handling(&self.line).0,
        }
    }

    pub fn error(&self, reason: impl Into<Message>) -> CaptureError {
        CaptureError::new(message!("line {number}", number = self.number).followed_by(": ", reason))
    }
}

/// Gives UTF-8, to a reader whose buffer has room for a character.
struct Transcoder<R> {
    source: R,
    decoder: Decoder,
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (_, read, written, _) = self.decoder.decode_to_utf8(self.source.fill_buf()?, buffer, false);
            self.source.consume(read);
            if written > 0 || read == 0 {
                return Ok(written);
            }
        }
    }
}
