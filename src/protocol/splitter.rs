//! Cutting a stream into frames, for those who need no timestamps.

use super::{Codec, Context, Scan};

/// The most bytes kept while waiting for a frame to end.
const LONGEST: usize = 2 << 20;

#[derive(Debug, Default)]
pub struct Splitter {
    pending: Vec<u8>,
}

impl Splitter {
    pub fn push(&mut self, bytes: impl IntoIterator<Item = u8>) {
        self.pending.extend(bytes);
    }

    /// The next whole frame, with stray bytes before it dropped. A stream that is lost comes out as it stands.
    pub fn next(&mut self, codec: &dyn Codec, context: Context<'_>) -> Option<Vec<u8>> {
        while !self.pending.is_empty() {
            match codec.scan(&self.pending, context) {
                Scan::NotYet if self.pending.len() <= LONGEST => return None,
                Scan::NotYet | Scan::Lost(_) => return Some(self.flush()),
                Scan::Frame(length) => return Some(self.pending.drain(..length).collect()),
                Scan::Stray(length) => drop(self.pending.drain(..length)),
            }
        }
        None
    }

    /// Takes the bytes of the unfinished frame.
    pub fn flush(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.pending)
    }
}
