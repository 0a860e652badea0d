//! What Saleae's Async Serial analyser exports: a byte to a row, each with the time of its start bit.
//!
//! It does not say the baud rate or the frame, so it is read as a log and not as levels.

use std::collections::VecDeque;

use super::columns::{cells, time};
use crate::capture::CaptureError;
use crate::capture::error::excerpt;
use crate::capture::lines::Lines;
use crate::message::{Message, message};
use crate::time::Nanos;

/// So many rows show whether `3` is a number or a character.
const ROWS_AHEAD: usize = 64;
/// The table of any other analyser has more.
const TABLE_COLUMNS: [&str; 6] = ["name", "type", "start_time", "duration", "data", "error"];

pub struct SerialExport {
    separator: char,
    time: usize,
    value: usize,
    /// The analyser's name, in Logic 2's table.
    name: Option<usize>,
    errors: Vec<usize>,
    /// Rows that are read and not yet given, with their numbers.
    ahead: VecDeque<(u64, String)>,
    is_decimal: Option<bool>,
    /// The first row's time, which a trigger makes negative.
    zero: Option<i128>,
}

pub struct ExportedByte {
    pub line: u64,
    /// From the first row.
    pub at: Nanos,
    /// How far a spreadsheet may have rounded that.
    pub doubt: Nanos,
    pub analyser: String,
    pub value: u8,
}

/// In any radix that Logic offers. A character that cannot be printed is `'3'` in Logic 1, and `\x03` in Logic 2.
fn byte(cell: &str, is_decimal: bool) -> Option<u8> {
    let radix = |digits: &str, radix| u8::from_str_radix(&digits.replace(' ', ""), radix).ok();
    if let Some((_, digits)) = cell.strip_suffix(')').and_then(|cell| cell.rsplit_once("(0x")) {
        return radix(digits, 16);
    }
    match cell.as_bytes() {
        [character] if !is_decimal => Some(*character),
        [b'0' | b'\\', b'x', ..] => radix(&cell[2..], 16),
        [b'0', b'b', ..] => radix(&cell[2..], 2),
        b"\\0" => Some(0),
        b"\\t" => Some(b'\t'),
        b"\\n" => Some(b'\n'),
        b"\\r" => Some(b'\r'),
        b"\\\\" => Some(b'\\'),
        b"COMMA" => Some(b','),
        b"' '" | b"(SP)" => Some(b' '),
        _ => radix(cell.trim_matches('\''), 10),
    }
}

impl SerialExport {
    /// If the line is the header of Logic's text export, or of Logic 2's data table.
    pub fn under(header: &str) -> Option<Self> {
        [',', ';', '\t'].into_iter().find_map(|separator| {
            let names: Vec<String> = cells(header, separator).map(str::to_lowercase).collect();
            let place = |name: &str| names.iter().position(|other| other == name);
            let errors: Vec<usize> = (0..names.len()).filter(|place| names[*place].ends_with("error")).collect();
            let of_text = place("time [s]").zip(place("value")).filter(|_| !errors.is_empty());
            let is_serial = names.iter().all(|name| TABLE_COLUMNS.contains(&name.as_str()));
            let of_table = place("start_time").zip(place("data")).filter(|_| is_serial);
            let (time, value) = of_text.or(of_table)?;
            let name = place("name");
            Some(Self { separator, time, value, name, errors, ahead: VecDeque::new(), is_decimal: None, zero: None })
        })
    }

    /// Logic 1 quotes nothing, not even the character `"`. Logic 2's table quotes as CSV does.
    fn split(&self, row: &str) -> Vec<String> {
        let unquoted = |cell: &str| match cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')) {
            Some(inside) => inside.replace("\"\"", "\""),
            None => cell.to_owned(),
        };
        let has_pairs = row.matches('"').count().is_multiple_of(2);
        let mut is_quoted = false;
        let ends_cell = |character: char| {
            is_quoted ^= has_pairs && character == '"';
            character == self.separator && !is_quoted
        };
        row.split(ends_cell).map(unquoted).collect()
    }

    /// The next byte. One with a parity or framing error is left out, as a receiver drops it, so its frame is damaged.
    pub fn next(&mut self, lines: &mut Lines<'_>) -> Result<Option<ExportedByte>, CaptureError> {
        loop {
            while self.ahead.len() < ROWS_AHEAD && lines.advance()? {
                if lines.text().iter().any(u8::is_ascii_digit) {
                    self.ahead.push_back((lines.number(), lines.decoded().into_owned()));
                }
            }
            let is_decimal = self.is_decimal.unwrap_or_else(|| self.shows_decimal());
            self.is_decimal = Some(is_decimal);
            let Some((line, row)) = self.ahead.pop_front() else { return Ok(None) };
            let cells = self.split(&row);
            let cell = |place: usize| cells.get(place).map_or("", String::as_str);
            if self.errors.iter().any(|place| !cell(*place).trim().is_empty()) {
                continue;
            }
            let wrong =
                |why: Message| CaptureError::new(message!("line {number}", number = line).followed_by(": ", why));
            let found = |place: usize| excerpt(cell(place).as_bytes());
            let (at, doubt) = time(cell(self.time).trim(), 1e9)
                .ok_or_else(|| wrong(message!("`{found}` is not a time", found = found(self.time))))?;
            let value = byte(cell(self.value), is_decimal)
                .ok_or_else(|| wrong(message!("`{found}` is not a byte: export in hex", found = found(self.value))))?;
            let at = (at - *self.zero.get_or_insert(at)).clamp(0, (Nanos::NEVER / 2).0.into());
            let analyser = self.name.map(cell).unwrap_or_default().to_owned();
            return Ok(Some(ExportedByte { line, at: Nanos(at as i64), doubt, analyser, value }));
        }
    }

    fn shows_decimal(&self) -> bool {
        let is_number = |cell: &String| cell.len() > 1 && cell.bytes().all(|byte| byte.is_ascii_digit());
        self.ahead.iter().any(|(_, row)| self.split(row).get(self.value).is_some_and(is_number))
    }
}
