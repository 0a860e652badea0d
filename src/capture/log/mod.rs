//! The text logs of terminals, pollers and libraries, read as the time, the direction and the bytes of each line.
//!
//! Nothing here knows a protocol. Which spelling a log has, and which of its lines count, shows only in the frames
//! that they make.

mod exported;
mod hex;
mod mark;
mod pasted;
mod stamp;
mod tag;
#[cfg(test)]
mod tests;
mod text;

use std::borrow::Cow;
use std::ops::Range;

pub use mark::{Mark, Way};
pub use pasted::{Pasted, pasted};
pub use stamp::Stamp;
pub use tag::tag;

use super::CaptureError;
use super::lines::Lines;
use crate::message::{Argument, Message};

/// How a log writes bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Spelling {
    #[strum(to_string = "hex")]
    Hex,
    /// `1 3 0 A`, as Arduino's `print` has it.
    #[strum(to_string = "hex without leading zeros")]
    Unpadded,
    #[strum(to_string = "decimal")]
    Decimal,
    #[strum(to_string = "text")]
    Text,
}

impl Argument for Spelling {
    fn to_message(&self) -> Message {
        Message::phrase(self.to_string())
    }
}

/// How far the line itself shows that its bytes are traffic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// They are all that it holds, but for a time, a counter and a column of their characters.
    Bare,
    /// They follow a mark of their direction at once.
    Introduced,
    /// They stand among words.
    Embedded,
}

/// A line that has bytes, with what the lines above it say of them.
#[derive(Clone, Debug)]
pub struct Entry {
    pub line: u64,
    pub stamp: Option<Stamp>,
    pub mark: Option<Mark>,
    pub bytes: Vec<u8>,
    pub setting: Setting,
    /// The same for lines that have the same words before their bytes.
    pub signature: u64,
    /// Whether the line has no letter or digit besides its bytes.
    pub is_alone: bool,
    /// Whether the first byte could as well be a counter.
    pub may_count: bool,
    /// Whether it is all of a receive buffer, which the lines before have shown in part.
    pub is_cumulative: bool,
    /// Whether the file goes on after it.
    pub is_ended: bool,
}

/// What a line hands down to bytes that stand alone on the next.
#[derive(Clone, Copy, Default)]
struct Heading {
    stamp: Option<Stamp>,
    mark: Option<Mark>,
    /// Whether a mere number there is bytes too.
    wants_number: bool,
}

pub struct Entries<'a> {
    lines: Lines<'a>,
    spelling: Spelling,
    /// What is dropped from the end of each line.
    tag: String,
    heading: Heading,
    /// If the first line was the header of one.
    export: Option<exported::Runs>,
    /// The lines read so far, but for empty ones.
    pub lines_read: u64,
}

/// Bytes in a line, and what surrounds them.
struct Found {
    bytes: Vec<u8>,
    place: Range<usize>,
    mark: Option<Mark>,
    setting: Setting,
    /// Whether they are one word of digits, which may be a date or a count.
    is_number: bool,
    is_word: bool,
    may_count: bool,
}

impl<'a> Entries<'a> {
    pub fn new(lines: Lines<'a>, spelling: Spelling) -> Self {
        Self { lines, spelling, tag: String::new(), heading: Heading::default(), export: None, lines_read: 0 }
    }

    pub fn without(self, tag: &str) -> Self {
        Self { tag: tag.to_owned(), ..self }
    }

    /// The next entry among the lines up to the number `last`.
    pub fn next(&mut self, last: u64) -> Result<Option<Entry>, CaptureError> {
        while self.export.is_none() && self.lines.number() < last && self.lines.advance()? {
            if self.lines.text().is_empty() {
                continue;
            }
            self.lines_read += 1;
            let decoded = self.lines.decoded();
            if self.lines.number() == 1 {
                self.export = exported::Runs::under(&decoded);
            }
            let line = plain(&decoded);
            let untagged = if self.tag.is_empty() { None } else { line.trim_end().strip_suffix(&self.tag) };
            if let Some(entry) = read(untagged.unwrap_or(&line), self.spelling, &mut self.heading) {
                return Ok(Some(Entry { line: self.lines.number(), is_ended: self.lines.is_ended(), ..entry }));
            }
        }
        self.next_exported(last)
    }
}

/// The line without the colours of a terminal.
fn plain(line: &str) -> Cow<'_, str> {
    if line.contains('\u{1b}') { console::strip_ansi_codes(line) } else { line.into() }
}

fn read(line: &str, spelling: Spelling, heading: &mut Heading) -> Option<Entry> {
    let (stamp, place) = stamp::find(line).map_or((None, 0..0), |(stamp, place)| (Some(stamp), place));
    let (before, after) = (&line[..place.start], &line[place.end..]);
    let find = |part| if spelling == Spelling::Text { text::find(part) } else { hex::find(part, spelling) };
    // A few logs have the time last.
    let is_last = spelling != Spelling::Text && !after.contains(is_in_a_word);
    let (part, outer_mark) = match is_last {
        true => (before, None),
        false => (after, mark::last(before).map(|found| found.mark)),
    };
    let found = find(part).filter(|found| !(is_last && found.bytes.len() < 4));
    let is_taken = |found: &Found| !found.is_number || found.mark.or(outer_mark).is_some() || found.bytes.len() > 3;
    let Some(mut found) = found.filter(|found| is_taken(found) || heading.wants_number) else {
        let mark = mark::last(line).map(|found| found.mark);
        *heading = Heading { stamp, mark, wants_number: mark.is_some() };
        return None;
    };
    let mut entry_mark = found.mark.or(outer_mark);
    let mut entry_stamp = stamp;
    if found.setting == Setting::Bare && stamp.is_none() && found.mark.is_none() {
        entry_mark = heading.mark;
        if found.is_number && !heading.wants_number {
            found.setting = Setting::Embedded;
        }
    }
    if stamp.is_none() && (heading.mark.is_none() || heading.mark.map(Mark::way) == entry_mark.map(Mark::way)) {
        entry_stamp = heading.stamp;
    }
    *heading =
        Heading { stamp: entry_stamp.filter(|_| entry_mark.is_some()), mark: entry_mark, wants_number: found.is_word };
    let (lead, rest) = (&part[..found.place.start], &part[found.place.end..]);
    Some(Entry {
        line: 0,
        stamp: entry_stamp,
        mark: entry_mark,
        bytes: found.bytes,
        setting: found.setting,
        signature: signature(lead),
        is_alone: stamp.is_none() && ![lead, rest].iter().any(|text| text.contains(is_in_a_word)),
        may_count: found.may_count,
        // As pymodbus has it.
        is_cumulative: lead.ends_with("Processing: ") || lead.ends_with("Handling data: "),
        is_ended: true,
    })
}

/// A letter or a digit. Chinese logs have characters and arrows in every line, and Unicode's tables are slow to search.
fn is_in_a_word(sign: char) -> bool {
    match sign {
        '\u{4E00}'..='\u{9FFF}' => true,
        '←'..='↿' | '■'..='◿' => false,
        _ => sign.is_alphanumeric(),
    }
}

/// FNV-1a of the letters.
fn signature(words: &str) -> u64 {
    let letters = words.bytes().filter(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
    letters.fold(0xCBF2_9CE4_8422_2325, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}
