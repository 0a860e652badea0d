//! The rows of a file's tables. A sheet may have several tables, each with its title and its header.

use std::sync::Arc;

use super::Hints;
use super::address::{Table, Written};
use super::columns::{self, Column};
use super::remarks::{Remarks, quoted};
use super::role::Role;
use super::sheet::{Line, MOST_COLUMNS, Sheet, cleaned, is_blank};
use crate::message::{Message, message};

/// A row under a header.
pub struct Row {
    /// "row 7", with its sheet if there are several.
    pub place: Message,
    pub columns: Arc<[Column]>,
    pub line: Line,
    /// What the last title, or else the sheet's name, says.
    pub titled: Option<Table>,
}

impl Row {
    pub fn cell(&self, column: &Column) -> &str {
        self.line.cell(column.index)
    }

    /// The cells of a role that are not empty, with their columns.
    pub fn all(&self, role: Role) -> impl Iterator<Item = (&Column, &str)> {
        let columns = self.columns.iter().filter(move |column| column.role == role);
        columns.map(|column| (column, self.cell(column))).filter(|(_, cell)| !is_blank(cell))
    }

    pub fn get(&self, role: Role) -> Option<&str> {
        self.all(role).next().map(|(_, cell)| cell)
    }
}

/// A header and what stands under it.
struct Block<'a> {
    /// `None` if the user has given the columns by their letters.
    header: Option<&'a Line>,
    columns: Vec<Column>,
    lines: Vec<(&'a Line, Option<Table>)>,
}

struct SheetReader<'a> {
    sheet: &'a Sheet,
    is_alone: bool,
    hints: &'a Hints,
}

impl<'a> SheetReader<'a> {
    fn place(&self, line: &Line) -> Message {
        let row = message!("row {number}", number = line.number);
        if self.is_alone { row } else { message!("sheet `{name}`", name = self.sheet.name).followed_by(", ", row) }
    }

    fn blocks(&self, remarks: &mut Remarks) -> Vec<Block<'a>> {
        let lettered = columns::lettered(&self.hints.columns);
        let mut blocks = Vec::from_iter(lettered.map(|columns| Block { header: None, columns, lines: Vec::new() }));
        let mut titled = Table::named_in(&self.sheet.name);
        let mut above = Vec::new();
        for line in &self.sheet.lines {
            let mut filled = line.cells.iter().filter(|cell| !cell.is_empty());
            let title = filled.next().filter(|cell| filled.next().is_none() && Written::read(cell).is_none());
            if let Some(columns) = columns::header(&line.cells, &self.hints.columns) {
                blocks.push(Block { header: Some(line), columns, lines: Vec::new() });
            } else if let Some(table) = title.and_then(|title| Table::named_in(title)) {
                titled = Some(table);
            } else if let Some(block) = blocks.last_mut() {
                block.lines.push((line, titled));
            } else {
                above.push(line);
            }
        }
        blocks.retain(|block| !block.lines.is_empty());
        if !blocks.is_empty() {
            above.iter().for_each(|line| remarks.about(&self.place(line), "above the header, and so not used"));
        }
        blocks
    }

    fn read(&self, rows: &mut Vec<Row>, remarks: &mut Remarks) {
        let name = &self.sheet.name;
        let blocks = self.blocks(remarks);
        if blocks.is_empty() && !self.sheet.lines.is_empty() {
            remarks.push(message!("sheet `{name}` is passed over: it has no header of addresses", name));
        } else if self.sheet.is_too_wide {
            remarks.once(message!("only the first {most} columns are looked at", most = MOST_COLUMNS));
        }
        let mut last: Option<Arc<[Column]>> = None;
        for mut block in blocks {
            let lines: Vec<&Line> = block.lines.iter().map(|(line, _)| *line).collect();
            columns::refine(&mut block.columns, &lines, &self.hints.columns);
            if let Some(header) = block.header
                && last.as_deref() != Some(&block.columns)
            {
                let found = columns::described(&block.columns);
                remarks.push(message!("{place} is a header: {found}", place = self.place(header), found));
            }
            let unused = block.unused_columns();
            if !unused.is_empty() {
                remarks.once(message!("these columns are not used: {unused}", unused = Message::join(unused, ", ")));
            }
            let columns = last.insert(block.columns.into());
            for (line, titled) in block.lines {
                let place = self.place(line);
                if line.is_hidden {
                    remarks.about(&place, "hidden, and so left out");
                } else {
                    rows.push(Row { place, columns: columns.clone(), line: line.clone(), titled });
                }
            }
        }
    }
}

impl Block<'_> {
    /// Those that hold something and have no role, each by its header, or else its letter.
    fn unused_columns(&self) -> Vec<Message> {
        let is_unused = |index: &usize| {
            self.columns.iter().all(|column| column.index != *index)
                && self.lines.iter().any(|(line, _)| !is_blank(line.cell(*index)))
        };
        let name = |index: usize| match self.header.map(|header| header.cell(index)) {
            None | Some("") => Message::text(columns::letters(index)),
            Some(title) => quoted(title),
        };
        (0..MOST_COLUMNS).filter(is_unused).map(name).collect()
    }
}

pub fn under_headers(sheets: &[Sheet], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Row>, Message> {
    let wanted = hints.sheet.as_ref().map(|name| cleaned(name).to_lowercase());
    let is_wanted = |sheet: &&Sheet| wanted.as_ref().is_none_or(|name| *name == sheet.name.to_lowercase());
    if sheets.iter().find(is_wanted).is_none() {
        let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).take(32).collect();
        return Err(message!("it has no such sheet; its sheets are `{names}`", names = names.join("`, `")));
    }
    let mut rows = Vec::new();
    for sheet in sheets.iter().filter(is_wanted) {
        if sheet.is_hidden && wanted.is_none() {
            remarks.push(message!("sheet `{name}` is passed over: it is hidden; --sheet reads it", name = sheet.name));
        } else {
            SheetReader { sheet, is_alone: sheets.len() == 1, hints }.read(&mut rows, remarks);
        }
    }
    let is_found = |role: Role| rows.iter().any(|row| row.columns.iter().any(|column| column.role == role));
    match hints.columns.iter().find(|choice| !choice.column.is_empty() && !is_found(choice.role)) {
        Some(choice) => {
            Err(message!("no header is `{column}`, or no column of addresses stands beside it", column = choice.column))
        }
        None if rows.is_empty() => {
            Err("no header names a column of addresses with rows under it: give --column address=HEADER, or its letter"
                .into())
        }
        None => Ok(rows),
    }
}
