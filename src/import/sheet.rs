//! The cells of a file, as text.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::layout::Layout;
use super::{configuration, watchdog, workbook};
use crate::encoding::decode_text;
use crate::message::{Message, message};

const LARGEST: u64 = 16 << 20;
pub const MOST_ROWS: usize = 20_000;
/// Further columns, and the rest of a longer cell, are not looked at.
pub const MOST_COLUMNS: usize = 64;
const LONGEST_CELL: usize = 200;
/// The separator of a CSV file is told from so many lines.
const LINES_TRIED: usize = 50;

pub enum Content {
    Sheets(Vec<Sheet>),
    /// The YAML of a program that polls a device.
    Configuration(String),
}

#[derive(Default)]
pub struct Sheet {
    /// Empty for CSV.
    pub name: String,
    /// Those that are not empty.
    pub lines: Vec<Line>,
    pub is_hidden: bool,
    /// Whether it has cells beyond [`MOST_COLUMNS`].
    pub is_too_wide: bool,
}

/// A row as the file has it.
#[derive(Clone, Default)]
pub struct Line {
    /// From 1.
    pub number: usize,
    pub cells: Vec<String>,
    /// The columns in which a merged cell comes down from the row above.
    pub merged: Vec<usize>,
    pub is_hidden: bool,
}

impl Line {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn set(&mut self, column: usize, text: String) {
        self.cells.resize(self.cells.len().max(column + 1), String::new());
        self.cells[column] = text;
    }
}

/// Whether a cell is empty, or says that it is.
pub fn is_blank(cell: &str) -> bool {
    ["", "-", "/", "\\", "--", "—", "——", "–", "N/A", "n/a", "无"].contains(&cell)
}

/// Sheets as they are filled, in the order of their cells.
#[derive(Default)]
pub struct Book {
    sheets: Vec<Sheet>,
    rows: usize,
}

/// Full-width forms, which Chinese keyboards give, as ASCII; and no character that is not seen.
fn plain(c: char) -> char {
    match c {
        '！'..='～' => char::from((c as u32 - 0xFEE0) as u8),
        '−' => '-',
        '\u{200B}'..='\u{200F}'
        | '\u{202A}'..='\u{202E}'
        | '\u{2066}'..='\u{2069}'
        | '\u{FEFF}'
        | '\u{FFFE}'
        | '\u{FFFF}' => ' ',
        _ if c.is_whitespace() || c.is_control() => ' ',
        _ => c,
    }
}

/// An accent is one character with its letter, however the file spells it.
pub fn cleaned(text: &str) -> String {
    text.trim().chars().take(LONGEST_CELL).map(plain).nfc().collect::<String>().trim().to_owned()
}

impl Book {
    pub fn begin(&mut self, name: &str, is_hidden: bool) {
        self.sheets.push(Sheet { name: cleaned(name), is_hidden, ..Sheet::default() });
    }

    /// Ends a sheet. A merged cell counts in each of its rows that has a cell of its own.
    pub fn lay_out(&mut self, layout: &Layout) {
        let Some(Sheet { lines, .. }) = self.sheets.last_mut() else { return };
        lines.sort_by_key(|line| line.number);
        let within = |lines: &[Line], rows: &Range<usize>| {
            let first = lines.partition_point(|line| line.number <= rows.start);
            first..lines.partition_point(|line| line.number <= rows.end).max(first)
        };
        for rows in &layout.hidden {
            let hidden = within(lines, rows);
            lines[hidden].iter_mut().for_each(|line| line.is_hidden = true);
        }
        for (rows, column) in &layout.merged {
            let covered = within(lines, rows);
            let [top, below @ ..] = &mut lines[covered] else { continue };
            if top.number != rows.start + 1 || top.cell(*column).is_empty() {
                continue;
            }
            for line in below {
                line.set(*column, top.cell(*column).to_owned());
                line.merged.push(*column);
            }
        }
    }

    /// Rows and columns count from 0.
    pub fn put(&mut self, row: usize, column: usize, text: &str) -> Result<(), Message> {
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        if column >= MOST_COLUMNS {
            sheet.is_too_wide |= !text.is_empty();
            return Ok(());
        }
        let text = cleaned(text);
        if text.is_empty() {
            return Ok(());
        }
        if sheet.lines.last().is_none_or(|line| line.number != row + 1) {
            sheet.lines.push(Line { number: row + 1, ..Line::default() });
            self.rows += 1;
        }
        if let Some(line) = sheet.lines.last_mut() {
            line.set(column, text);
        }
        if self.rows > MOST_ROWS {
            Err(message!("it has more than the limit of {limit} rows", limit = MOST_ROWS))
        } else {
            Ok(())
        }
    }
}

pub fn read(path: &Path) -> Result<Content, Message> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes)).map_err(Message::text)?;
    if bytes.len() as u64 > LARGEST {
        return Err(message!("it is larger than the limit of {largest} MiB", largest = LARGEST >> 20));
    }
    watchdog::within_limits(move || content_of(&bytes))
}

fn content_of(bytes: &[u8]) -> Result<Content, Message> {
    let mut book = Book::default();
    match bytes {
        [b'P', b'K', 3, 4, ..] => workbook::read_zipped(bytes, &mut book)?,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::read_xls(bytes, &mut book)?,
        [b'%', b'P', b'D', b'F', ..] => return Err("it is a PDF: copy its table into a spreadsheet".into()),
        _ => {
            let text = decode_text(bytes).map_err(|cause| message!("it {cause}", cause))?;
            if configuration::is_one(&text) {
                return Ok(Content::Configuration(text));
            }
            read_csv(&text, &mut book)?;
        }
    }
    Ok(Content::Sheets(book.sheets))
}

fn records(text: &str, separator: u8) -> csv::StringRecordsIntoIter<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes()).into_records()
}

fn read_csv(text: &str, book: &mut Book) -> Result<(), Message> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // The right one gives many rows of the same width; a wrong one is in some cells only.
    let merit = |separator: &u8| {
        let widths: Vec<usize> =
            records(&text, *separator).take(LINES_TRIED).flatten().map(|record| record.len()).collect();
        let rows_of = |width: usize| widths.iter().filter(|other| **other == width).count();
        widths.iter().filter(|width| **width > 1).map(|width| (rows_of(*width), *width)).max()
    };
    let separator = b"|,;\t".iter().copied().max_by_key(merit).unwrap_or(b',');
    book.begin("", false);
    for record in records(&text, separator) {
        let record = record.map_err(Message::text)?;
        // The position is that of any empty lines before the record.
        let (line, at) =
            record.position().map_or((1, 0), |position| (position.line() as usize, position.byte() as usize));
        let row = line - 1 + text.as_bytes().iter().skip(at).take_while(|byte| **byte == b'\n').count();
        record.iter().enumerate().try_for_each(|(column, cell)| book.put(row, column, cell))?;
    }
    Ok(())
}
