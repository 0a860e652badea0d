//! A vendor's table of registers as a Modbus device file.
//!
//! `sheet` gives cells, `rows` finds the headers and `columns` what stands under them; `configuration` makes the same
//! rows of another program's YAML. `numbering`, `kind`, `order` and `quantity` read a row's cells for `listed`, `map` puts
//! the rows together, and `draft` writes them. Whatever is not used goes to `remarks`.

mod address;
mod columns;
mod configuration;
mod draft;
mod kind;
mod layout;
mod listed;
mod map;
mod notation;
mod numbering;
mod order;
mod quantity;
mod remarks;
mod role;
mod rows;
mod sheet;
mod slave;
mod watchdog;
mod workbook;

use std::path::Path;

pub use address::{Base, Radix, Table};
pub use columns::Choice;

use self::remarks::Remarks;
use self::sheet::Content;
use crate::message::{Message, message};
use crate::yaml::{FileError, Source};

/// What the user says of a table.
#[derive(Debug, Default)]
pub struct Hints {
    /// Of the rows that name none.
    pub table: Option<Table>,
    pub base: Option<Base>,
    pub radix: Option<Radix>,
    pub sheet: Option<String>,
    pub slave: Option<String>,
    pub columns: Vec<Choice>,
}

pub struct Imported {
    pub device_file: String,
    /// How the table was read, and each row, column and cell that was not used.
    pub remarks: Vec<Message>,
}

pub fn import(path: &Path, hints: &Hints) -> Result<Imported, FileError> {
    let refused = |why: Message| FileError::new(message!("cannot import {path}: {why}", path = path.display(), why));
    let mut remarks = Remarks::default();
    let content = sheet::read(path).map_err(refused)?;
    let rows = match &content {
        Content::Sheets(sheets) => rows::under_headers(sheets, hints, &mut remarks).map_err(refused)?,
        Content::Configuration(text) => {
            configuration::rows(&Source::new(path.display().to_string(), text), &mut remarks)?
        }
    };
    let (address, rows) = slave::choose(rows, hints, &mut remarks).map_err(refused)?;
    let registers = map::registers(&rows, hints, &mut remarks).map_err(refused)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    Ok(Imported { device_file: draft::device_file(&name, address, &registers), remarks: remarks.finish() })
}
