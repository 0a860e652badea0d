//! A vendor's table of registers as a Modbus device file.
//!
//! `sheet` gives cells, `columns` finds the header, `numbering`, `kind` and `quantity` read a row's cells, `map` puts
//! the rows together, and `draft` writes them.

mod address;
mod columns;
mod draft;
mod kind;
mod map;
mod numbering;
mod quantity;
mod sheet;
mod watchdog;
mod workbook;

use std::path::Path;

pub use address::{Base, Radix, Table};
pub use columns::Choice;

use crate::message::{Message, message};
use crate::yaml::FileError;

/// What the user says of a table.
#[derive(Debug, Default)]
pub struct Hints {
    /// Of the rows that name none.
    pub table: Option<Table>,
    pub base: Option<Base>,
    pub radix: Option<Radix>,
    pub sheet: Option<String>,
    pub columns: Vec<Choice>,
}

pub struct Imported {
    pub device_file: String,
    /// How the table was read, and each row that could not be used in full.
    pub remarks: Vec<Message>,
}

pub fn import(path: &Path, hints: &Hints) -> Result<Imported, FileError> {
    let refused = |why: Message| FileError::new(message!("cannot import {path}: {why}", path = path.display(), why));
    let sheets = sheet::read(path).map_err(refused)?;
    let mut remarks = Vec::new();
    let rows = columns::rows(&sheets, hints, &mut remarks).map_err(refused)?;
    let registers = map::registers(&rows, hints, &mut remarks).map_err(refused)?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    Ok(Imported { device_file: draft::device_file(&name, &registers), remarks })
}
