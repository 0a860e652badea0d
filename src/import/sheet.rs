//! The cells of a file, as text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::{watchdog, workbook};
use crate::message::{Message, message};
use crate::yaml::decode_text;

const LARGEST: u64 = 16 << 20;
const MOST_ROWS: usize = 20_000;
/// Further columns, and the rest of a longer cell, are not looked at.
const MOST_COLUMNS: usize = 64;
const LONGEST_CELL: usize = 200;
/// The separator of a CSV file is told from so many lines.
const LINES_TRIED: usize = 50;

pub struct Sheet {
    /// Empty for CSV.
    pub name: String,
    /// Those that are not empty, each with its number from 1.
    pub rows: Vec<(usize, Vec<String>)>,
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
    pub fn begin(&mut self, name: &str) {
        self.sheets.push(Sheet { name: cleaned(name), rows: Vec::new() });
    }

    /// Rows and columns count from 0.
    pub fn put(&mut self, row: usize, column: usize, text: &str) -> Result<(), Message> {
        let (Some(sheet), true) = (self.sheets.last_mut(), column < MOST_COLUMNS) else { return Ok(()) };
        let text = cleaned(text);
        if text.is_empty() {
            return Ok(());
        }
        if sheet.rows.last().is_none_or(|(number, _)| *number != row + 1) {
            sheet.rows.push((row + 1, Vec::new()));
            self.rows += 1;
        }
        if let Some((_, cells)) = sheet.rows.last_mut() {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        if self.rows > MOST_ROWS {
            Err(message!("it has more than the limit of {limit} rows", limit = MOST_ROWS))
        } else {
            Ok(())
        }
    }
}

pub fn read(path: &Path) -> Result<Vec<Sheet>, Message> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes)).map_err(Message::text)?;
    if bytes.len() as u64 > LARGEST {
        return Err(message!("it is larger than the limit of {largest} MiB", largest = LARGEST >> 20));
    }
    watchdog::within_limits(move || sheets_in(&bytes))
}

fn sheets_in(bytes: &[u8]) -> Result<Vec<Sheet>, Message> {
    let mut book = Book::default();
    match bytes {
        [b'P', b'K', 3, 4, ..] => workbook::read_zipped(bytes, &mut book)?,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::read_xls(bytes, &mut book)?,
        [b'%', b'P', b'D', b'F', ..] => return Err("it is a PDF: copy its table into a spreadsheet".into()),
        _ => read_csv(&decode_text(bytes).map_err(|cause| message!("it {cause}", cause))?, &mut book)?,
    }
    Ok(book.sheets)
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
    book.begin("");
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
