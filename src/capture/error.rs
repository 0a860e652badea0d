//! Why a file cannot be used as a capture.

use crate::hex;
use crate::message::{Argument, Message, message};

const FORMATS: &str = "text logs, sigrok .sr, VCD, CSV of levels, Saleae's binary export, pcap and pcapng";

/// Files that people take for one of the formats, by their first bytes, and what to do with each.
const NEAR_MISSES: &[(&[u8], &str)] = &[
    (b"\x1F\x8B", "it is compressed with gzip: unpack it first"),
    (b"name,type,start_time", "it is the table of a Saleae analyser: export the raw digital data as CSV"),
];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CaptureError(Message);

impl CaptureError {
    pub fn new(reason: impl Into<Message>) -> Self {
        Self(reason.into())
    }

    /// For a file that begins with `head`, if that shows that it cannot be read.
    pub(super) fn foreign(head: &[u8]) -> Option<Self> {
        let is_control = |byte: &&u8| matches!(byte, 1..=8 | 0x0E..=0x1A | 0x1C..=0x1F);
        let is_wide = matches!(head, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [_, 0, _, 0, ..] | [0, _, 0, ..]);
        let is_binary =
            head.starts_with(b"\x89PNG") || (!is_wide && 20 * head.iter().filter(is_control).count() > head.len());
        match NEAR_MISSES.iter().find(|(magic, _)| head.starts_with(magic)) {
            Some((_, advice)) => Some(Self::new(*advice)),
            None if head.is_empty() => Some(Self::new("the file is empty")),
            None => is_binary.then(|| {
                Self(message!(
                    "it is not a capture: it begins `{head}`, and the formats are {formats}",
                    head = excerpt(head),
                    formats = Message::phrase(FORMATS)
                ))
            }),
        }
    }
}

impl From<std::io::Error> for CaptureError {
    fn from(error: std::io::Error) -> Self {
        Self(Message::text(error))
    }
}

impl Argument for CaptureError {
    fn to_message(&self) -> Message {
        self.0.clone()
    }
}

impl From<CaptureError> for Message {
    fn from(error: CaptureError) -> Self {
        error.0
    }
}

/// The start of some text from a file, safe to print.
pub(super) fn excerpt(bytes: &[u8]) -> String {
    hex::printable(&bytes[..bytes.len().min(24)])
}
