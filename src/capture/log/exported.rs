//! The bytes that a logic analyser has decoded, as the entries of a log: one for each run of them without a pause.

use super::{Entries, Entry, Lines, Setting, Stamp, mark, signature};
use crate::capture::CaptureError;
use crate::capture::logic::{ExportedByte, SerialExport};
use crate::time::Nanos;

/// An analyser's times are finer, but a log's are not used more closely than this.
const STEP: Nanos = Nanos(1_000);
/// A run ends where the next byte starts more than so many characters after the last one did.
const PAUSE: i64 = 4;
const LONGEST_RUN: usize = 4096;

pub(super) struct Runs {
    export: SerialExport,
    /// The first byte of the next run.
    held: Option<ExportedByte>,
    /// The shortest time so far from one byte to the next.
    character: Option<Nanos>,
}

impl Runs {
    /// If the line is the header of an export.
    pub fn under(header: &str) -> Option<Self> {
        Some(Self { export: SerialExport::under(header)?, held: None, character: None })
    }

    /// An analyser that is named TX or RX gives its bytes that mark.
    fn next(&mut self, lines: &mut Lines<'_>) -> Result<Option<Entry>, CaptureError> {
        if self.held.is_none() {
            self.held = self.export.next(lines)?;
        }
        let Some(first) = self.held.take() else { return Ok(None) };
        let mut bytes = vec![first.value];
        let mut last_at = first.at;
        while let Some(byte) = self.export.next(lines)? {
            let spacing = byte.at - last_at;
            let is_pause = self.character.is_some_and(|character| spacing > character * PAUSE);
            if is_pause || byte.analyser != first.analyser || bytes.len() == LONGEST_RUN {
                self.held = Some(byte);
                break;
            }
            if spacing > Nanos::ZERO {
                self.character = Some(self.character.unwrap_or(spacing).min(spacing));
            }
            bytes.push(byte.value);
            last_at = byte.at;
        }
        let mark = mark::last(&first.analyser).map(|found| found.mark);
        Ok(Some(Entry {
            line: first.line,
            stamp: Some(Stamp { at: first.at, step: STEP.max(first.doubt * 2) }),
            mark,
            bytes,
            setting: if mark.is_some() { Setting::Introduced } else { Setting::Bare },
            signature: signature(&first.analyser),
            is_alone: false,
            may_count: false,
            is_cumulative: false,
            is_ended: self.held.is_some(),
        }))
    }
}

impl Entries<'_> {
    /// `None` too if the file is no export. Each run counts as a line.
    pub(super) fn next_exported(&mut self, last: u64) -> Result<Option<Entry>, CaptureError> {
        let Some(runs) = &mut self.export else { return Ok(None) };
        let entry = runs.next(&mut self.lines)?.filter(|entry| entry.line <= last);
        self.lines_read += u64::from(entry.is_some());
        Ok(entry)
    }
}
