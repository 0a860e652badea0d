//! The end of what a program has logged, and the alarms in all of it.

mod alarms;
mod stack_frame;

use std::collections::VecDeque;

use self::alarms::AlarmReader;
use crate::hex;
use crate::message::{Message, message};

const MOST_BYTES: usize = 16 << 10;

#[derive(Default)]
pub struct Log {
    tail: VecDeque<u8>,
    omitted: usize,
    pub alarms: AlarmReader,
}

/// Leaves out AddressSanitizer's map of shadow bytes and its legend, which would be all that the end of a log shows.
fn without_shadow_bytes<'a>(lines: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    let mut is_in_map = false;
    lines.filter(move |line| {
        let goes_on = is_in_map && (line.starts_with(' ') || line.starts_with("=>"));
        is_in_map = goes_on || line.starts_with("Shadow byte");
        !is_in_map
    })
}

/// A line from a program, short and harmless enough for a message.
pub fn quoted(line: &str) -> String {
    let shown = &line.as_bytes()[..line.floor_char_boundary(120)];
    format!("`{}{}`", hex::printable(shown.trim_ascii_end()), if shown.len() < line.len() { "..." } else { "" })
}

impl Log {
    pub fn add(&mut self, bytes: &[u8]) {
        self.alarms.add(bytes);
        self.tail.extend(bytes);
        let excess = self.tail.len().saturating_sub(MOST_BYTES);
        self.tail.drain(..excess);
        self.omitted += excess;
    }

    fn lines(&mut self) -> Vec<String> {
        let text = String::from_utf8_lossy(self.tail.make_contiguous());
        without_shadow_bytes(text.lines()).filter(|line| !line.trim().is_empty()).map(str::to_owned).collect()
    }

    /// Its last line, for an error.
    pub fn ending(&mut self) -> Option<Message> {
        self.lines().pop().map(|line| message!("its log ends with {line}", line = quoted(&line)))
    }

    pub fn take(&mut self) -> Vec<String> {
        let mut lines = self.lines();
        if self.omitted > 0 {
            lines.insert(0, format!("({} earlier bytes are left out)", self.omitted));
        }
        self.tail.clear();
        self.omitted = 0;
        lines
    }
}
