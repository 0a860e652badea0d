//! Each row with its cells read, before the other rows have shown how to take them.

use std::sync::Arc;

use super::Hints;
use super::address::{Base, Radix, Table, Written};
use super::columns::squeezed;
use super::kind::Kind;
use super::notation::{DecimalMark, is_date, whole_number};
use super::numbering::{Located, Numbering, why_no_address};
use super::quantity::Quantity;
use super::remarks::Remarks;
use super::role::Role;
use super::rows::Row;
use crate::message::{Message, message};
use crate::protocol::modbus::TABLE_END;

/// Of each of these a row can have one cell only.
const SINGLE: [Role; 10] = [
    Role::End,
    Role::Count,
    Role::Scale,
    Role::Divisor,
    Role::Decimals,
    Role::Offset,
    Role::Unit,
    Role::Range,
    Role::Min,
    Role::Max,
];

pub struct Listed<'a> {
    pub row: &'a Row,
    pub table: Table,
    pub at: Located,
    pub type_name: &'a str,
    pub kind: Kind,
    /// In registers or in bytes.
    pub length: Option<u32>,
    pub quantity: Quantity,
    pub access: Access,
}

#[derive(PartialEq, Eq)]
pub enum Access {
    Read,
    ReadWrite,
    WriteOnly,
}

fn access(row: &Row, remarks: &mut Remarks) -> Access {
    let Some((column, cell)) = row.all(Role::Access).next() else { return Access::Read };
    let asks_whether = column.header.contains("writ") && !column.header.contains("read");
    match squeezed(cell).as_str() {
        "w" | "wo" | "write" | "writeonly" | "只写" | "写" if !asks_whether => Access::WriteOnly,
        "yes" | "y" | "true" | "1" | "是" => Access::ReadWrite,
        "r" | "ro" | "rd" | "read" | "readonly" | "no" | "n" | "false" | "0" | "只读" | "读" | "可读" | "否" => {
            Access::Read
        }
        text if text.contains(['w', '写']) => Access::ReadWrite,
        _ => {
            remarks.cell_unused(row, column, "it is none of R, W and R/W");
            Access::Read
        }
    }
}

fn length(row: &Row, remarks: &mut Remarks) -> Option<u32> {
    let (column, cell) = row.all(Role::Count).next()?;
    let digits: String = cell.chars().take_while(char::is_ascii_digit).collect();
    let rest = cell[digits.len()..].trim_start_matches(".0").to_lowercase();
    let is_plain = !is_date(cell) && !rest.contains(|c: char| c.is_ascii_digit() || c == '位') && !rest.contains("bit");
    let length = whole_number(cell).or(digits.parse().ok().filter(|_| is_plain));
    let length = length.filter(|length| (1..=TABLE_END).contains(length));
    if length.is_none() {
        remarks.cell_unused(row, column, "it is not a number of registers or bytes");
    }
    length
}

/// Of several columns of types, one may name the table.
fn type_name<'a>(row: &'a Row, remarks: &mut Remarks) -> &'a str {
    let mut cells: Vec<_> = row.all(Role::Type).filter(|(_, cell)| !names_table(cell)).collect();
    cells.sort_by_key(|(_, cell)| Kind::read(cell) == Kind::Unknown);
    for (column, _) in cells.iter().skip(1) {
        remarks.cell_unused(row, column, "another column gives that");
    }
    cells.first().map_or("", |(_, cell)| cell)
}

fn names_table(type_name: &str) -> bool {
    Table::named_in(type_name).is_some() && Kind::read(type_name).width().is_none()
}

fn table(row: &Row, at: &Located, title: &str, hints: &Hints, remarks: &mut Remarks) -> Result<Table, Message> {
    let mut stated = None;
    for (column, cell) in row.all(Role::Table) {
        match Table::of_cell(cell) {
            Some(table) => stated = stated.or(Some(table)),
            None => remarks.cell_unused(row, column, "it names no function and no table"),
        }
    }
    let stated = stated.or_else(|| row.all(Role::Type).find_map(|(_, cell)| Table::named_in(cell)));
    if let Some(table) = stated.or(at.table) {
        if at.table.is_some_and(|referred| referred != table) {
            remarks.about(&row.place, "in the table that the row names, though the reference is to another");
        }
        return Ok(table);
    }
    if hints.table.is_some() && row.columns.iter().any(|column| column.role == Role::Table) {
        remarks.about(&row.place, "without a table, and so in that of --table");
    }
    hints.table.or_else(|| Table::named_in(title)).or(row.titled).ok_or_else(|| {
        message!(
            "nothing says which table {place} is in: give --table holding, input, coils or discrete",
            place = row.place
        )
    })
}

fn describe(numbering: &Numbering<'_>, remarks: &mut Remarks) {
    let title = &numbering.column.title;
    let how = match numbering.base {
        Base::Zero => "as they travel, from 0",
        Base::One => "from 1, so each travels as one less",
        Base::Reference => "as references: 40001 is the holding register 0",
    };
    remarks.once(message!("`{title}` gives the addresses {how}", title, how = Message::phrase(how)));
    if numbering.radix == Radix::Hex {
        remarks.once(message!("the numbers under `{title}` are taken as hex", title));
    }
}

/// What a row that is used holds beside the cells that are read.
fn name_unread_cells(row: &Row, numbering: &Numbering<'_>, remarks: &mut Remarks) {
    for (column, _) in SINGLE.iter().flat_map(|role| row.all(*role).skip(1)) {
        remarks.cell_unused(row, column, "another column gives that");
    }
    for (column, cell) in row.all(Role::Address).chain(row.all(Role::End)) {
        if Written::read(cell).is_none() || (column.role == Role::End && numbering.end_of(row).is_none()) {
            remarks.cell_unused(row, column, "it is not an address");
        }
    }
}

pub fn listed<'a>(rows: &'a [Row], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Listed<'a>>, Message> {
    let mut all = Vec::new();
    let mark = DecimalMark::of(rows);
    // A header that is repeated on each page begins no new table.
    for block in rows.chunk_by(|a, b| Arc::ptr_eq(&a.columns, &b.columns) || a.columns == b.columns) {
        let Some(numbering) = Numbering::of(block, hints)? else {
            for row in block {
                remarks.leave_out(&row.place, why_no_address(row.get(Role::Address).unwrap_or_default()));
            }
            continue;
        };
        describe(&numbering, remarks);
        for row in block {
            if row.line.merged.contains(&numbering.column.index) {
                remarks.about(&row.place, "under the merged address of the row above, and so not used");
                continue;
            }
            let at = match numbering.locate(row) {
                Ok(at) => at,
                Err(why) => {
                    remarks.leave_out(&row.place, why);
                    continue;
                }
            };
            let access = access(row, remarks);
            if access == Access::WriteOnly {
                remarks.leave_out(&row.place, "it can only be written, and cases read");
                continue;
            }
            name_unread_cells(row, &numbering, remarks);
            let table = table(row, &at, &numbering.column.title, hints, remarks)?;
            let type_name = type_name(row, remarks);
            let length = length(row, remarks);
            let quantity = Quantity::read(row, mark, remarks);
            all.push(Listed { row, table, at, type_name, kind: Kind::read(type_name), length, quantity, access });
        }
    }
    Ok(all)
}
