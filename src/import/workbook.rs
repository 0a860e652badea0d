//! XLSX, ODS and XLS, read by calamine once it is known that they are of a size that it can hold.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::sync::LazyLock;

use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};
use regex::bytes::Regex;
use zip::ZipArchive;

use super::layout::{self, Layout};
use super::sheet::Book;
use crate::message::{Message, message};

const LARGEST_UNPACKED: u64 = 64 << 20;
/// calamine gives a sheet of ODS or XLS as a rectangle, with each repeated cell written out.
const MOST_CELLS: u64 = 2_000_000;

pub fn damaged(error: impl Display) -> Message {
    let error: String = error.to_string().chars().take(200).collect();
    message!("the workbook is damaged, or locked with a password: {error}", error)
}

fn too_large() -> Message {
    message!("unpacked, it is larger than the limit of {limit} MiB", limit = LARGEST_UNPACKED >> 20)
}

pub fn read_zipped(bytes: &[u8], book: &mut Book) -> Result<(), Message> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > LARGEST_UNPACKED.into()) {
        return Err(too_large());
    }
    // The sizes that a file states may be false.
    let (mut left, mut content) = (LARGEST_UNPACKED, None);
    let ods = archive.index_for_name("content.xml");
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(left + 1);
        let size = match ods == Some(index) {
            true => io::copy(&mut part, content.insert(Vec::new())),
            false => io::copy(&mut part, &mut io::sink()),
        };
        left = left.checked_sub(size.map_err(damaged)?).ok_or_else(too_large)?;
    }
    match content {
        Some(content) => {
            check_repeats(&content)?;
            read_ranges(Ods::new(Cursor::new(bytes)).map_err(damaged)?, layout::of_ods(&content)?, book)
        }
        None if archive.index_for_name("word/document.xml").is_some() => {
            Err("it is a Word document: copy its table into a spreadsheet".into())
        }
        None => read_xlsx(bytes, layout::of_xlsx(&mut archive)?, book),
    }
}

pub fn read_xls(bytes: &[u8], book: &mut Book) -> Result<(), Message> {
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS as usize;
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Ok(workbook) => {
            let mut layouts: HashMap<String, Layout> = HashMap::new();
            for (name, mut layout) in workbook.sheet_names().into_iter().zip(layout::of_xls(bytes)?) {
                layout.add_merged(&workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?);
                layouts.insert(name, layout);
            }
            read_ranges(workbook, layouts, book)
        }
        Err(XlsError::CellLimitExceeded { .. }) => Err(message!(
            "it spans more than the limit of {limit} cells: delete what lies far from the table, or save it as XLSX",
            limit = MOST_CELLS
        )),
        Err(error) => Err(damaged(error)),
    }
}

/// Cell by cell, since two cells far apart would make a vast rectangle.
fn read_xlsx(bytes: &[u8], mut layouts: HashMap<String, Layout>, book: &mut Book) -> Result<(), Message> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut count = 0;
    for calamine::Sheet { name, visible, .. } in sheets {
        book.begin(&name, visible != SheetVisible::Visible);
        let mut layout = layouts.remove(&name).unwrap_or_default();
        layout.add_merged(&workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?);
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            match cell.get_value() {
                DataRef::SharedString(text) => book.put(row as usize, column as usize, text)?,
                other => book.put(row as usize, column as usize, &text_of(&Data::from(other.clone())))?,
            }
            count += 1;
            if count > MOST_CELLS {
                return Err(too_many_cells());
            }
        }
        book.lay_out(&layout);
    }
    Ok(())
}

/// A date is stored as a count of days, which must not pass for an address.
fn text_of(cell: &Data) -> String {
    match cell {
        Data::DateTime(date) => {
            let (year, month, day, hour, minute, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}").replace("T00:00", "")
        }
        other => other.to_string(),
    }
}

fn read_ranges<'a, W: Reader<Cursor<&'a [u8]>>>(
    mut workbook: W,
    mut layouts: HashMap<String, Layout>,
    book: &mut Book,
) -> Result<(), Message>
where
    W::Error: Display,
{
    let sheets = workbook.sheets_metadata().to_vec();
    for calamine::Sheet { name, visible, .. } in sheets {
        book.begin(&name, visible != SheetVisible::Visible);
        let range = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, cell) in range.used_cells() {
            book.put(top as usize + row, left as usize + column, &text_of(cell))?;
        }
        book.lay_out(&layouts.remove(&name).unwrap_or_default());
    }
    Ok(())
}

fn too_many_cells() -> Message {
    message!("it has more than the limit of {limit} cells", limit = MOST_CELLS)
}

/// Refuses an ODS file that says in a few bytes that a row or a cell is there a million times.
fn check_repeats(content: &[u8]) -> Result<(), Message> {
    static TAG: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(
            r#"(?-u)<table:(table|table-row|table-cell|covered-table-cell)((?:\s(?:[^>"']|"[^"]*"|'[^']*')*)?)/?>"#,
        )
        .expect("it is fixed")
    });
    static REPEATS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?-u)number-(?:rows|columns)-repeated\s*=\s*["']([^"']*)"#).expect("it is fixed")
    });
    let (mut cells, mut size) = (0_u64, 0_u64);
    let (mut rows, mut row_repeats, mut columns, mut widest, mut area) = (0_u64, 1, 0_u64, 0, 0);
    let mut tags = TAG.captures_iter(content).peekable();
    while let Some(tag) = tags.next() {
        let count = |found: regex::bytes::Captures<'_>| String::from_utf8_lossy(&found[1]).parse().unwrap_or(u32::MAX);
        let repeats = u64::from(REPEATS.captures(&tag[2]).map_or(1, count));
        match &tag[1] {
            b"table" => (cells, rows, widest, area) = (cells + area, 0, 0, 0),
            b"table-row" => (rows, row_repeats, columns) = (rows + repeats, repeats, 0),
            _ => {
                columns += repeats;
                if [&b"value"[..], b"formula"].iter().any(|key| memchr::memmem::find(&tag[2], key).is_some()) {
                    let end = tags.peek().map_or(content.len(), |next| next.get_match().start());
                    let length = (end - tag.get_match().start()) as u64;
                    size = size.saturating_add(length.saturating_mul(repeats).saturating_mul(row_repeats));
                    widest = widest.max(columns);
                    area = rows.saturating_mul(widest);
                }
            }
        }
        if cells.saturating_add(area) > MOST_CELLS {
            return Err(too_many_cells());
        }
    }
    if size > LARGEST_UNPACKED { Err(too_large()) } else { Ok(()) }
}
