//! Finding a table's header, and what each of its columns holds.

use std::str::FromStr;

use strum::VariantNames;

use super::address::{Table, Written};
use super::kind::Kind;
use super::role::{Role, role_of};
use super::sheet::{Line, cleaned, is_blank};
use crate::message::{Message, message};

/// A `--column ROLE=HEADER`.
#[derive(Clone, Debug)]
pub struct Choice {
    pub role: Role,
    /// A header, a column's letter, or nothing for no column.
    pub column: String,
}

impl FromStr for Choice {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let wrong = || {
            message!(
                "write ROLE=HEADER or ROLE=LETTER, where ROLE is one of {variants}",
                variants = Role::VARIANTS.join(", ")
            )
        };
        let (role, column) = text.split_once('=').ok_or_else(wrong)?;
        Ok(Self { role: role.trim().parse().map_err(|_| wrong())?, column: cleaned(column) })
    }
}

impl Choice {
    fn by_letter(&self) -> Option<usize> {
        let letters = self.column.as_bytes();
        let is_letter = (1..=2).contains(&letters.len()) && letters.iter().all(u8::is_ascii_uppercase);
        is_letter.then(|| letters.iter().fold(0, |sum, letter| sum * 26 + usize::from(letter - b'A') + 1) - 1)
    }

    fn among(&self, headers: &[String]) -> Option<usize> {
        let named =
            headers.iter().position(|header| !header.is_empty() && header.to_lowercase() == self.column.to_lowercase());
        named.or_else(|| self.by_letter())
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Column {
    pub role: Role,
    pub index: usize,
    /// In lower case, without spaces and signs.
    pub header: String,
    /// As the table has it.
    pub title: String,
}

pub fn squeezed(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The columns, if these cells are a header: one names the addresses, another something else, and none is an address.
pub fn header(cells: &[String], choices: &[Choice]) -> Option<Vec<Column>> {
    let column = |role, index: usize| {
        let title = cells.get(index).cloned().unwrap_or_default();
        Column { role, index, header: squeezed(&title), title }
    };
    let chosen: Vec<Column> = choices.iter().filter_map(|it| Some(column(it.role, it.among(cells)?))).collect();
    let is_free = |role, index| choices.iter().all(|it| it.role != role) && chosen.iter().all(|it| it.index != index);
    let mut found: Vec<(usize, Column)> = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        let role = role_of(&squeezed(cell)).filter(|(role, _)| is_free(*role, index));
        found.extend(role.map(|(role, rank)| (rank, column(role, index))));
    }
    found.sort_by_key(|(rank, _)| *rank);
    let is_named = |it: &Choice| it.among(cells) != it.by_letter();
    let known = found.len() + choices.iter().filter(|it| is_named(it)).count();
    let columns: Vec<Column> = chosen.into_iter().chain(found.into_iter().map(|(_, column)| column)).collect();
    let has_addresses = columns.iter().any(|column| column.role == Role::Address);
    let is_data =
        cells.iter().any(|cell| Written::read(cell).is_some() && cell.starts_with(|c: char| c.is_ascii_digit()));
    let is_named = choices.iter().any(|it| it.role == Role::Address && is_named(it));
    (has_addresses && !is_data && (known >= 2 || is_named)).then_some(columns)
}

/// The columns of a table without a header, if the user has given their letters.
pub fn lettered(choices: &[Choice]) -> Option<Vec<Column>> {
    let column = |it: &Choice| {
        Some(Column { role: it.role, index: it.by_letter()?, header: String::new(), title: it.column.clone() })
    };
    let columns: Vec<Column> = choices.iter().filter_map(column).collect();
    columns.iter().any(|column| column.role == Role::Address).then_some(columns)
}

/// Puts right what the headers alone get wrong. `lines` are those under them.
pub fn refine(columns: &mut Vec<Column>, lines: &[&Line], choices: &[Choice]) {
    let is_chosen = |role: Role| choices.iter().any(|choice| choice.role == role);
    let cells = |column: &Column| -> Vec<&str> {
        lines.iter().map(|line| line.cell(column.index)).filter(|cell| !is_blank(cell)).collect()
    };
    let addresses = columns.iter().filter(|column| column.role == Role::Address).count();
    let has_types = is_chosen(Role::Type) || columns.iter().any(|it| it.role == Role::Type && are_types(&cells(it)));
    for column in columns.iter_mut().filter(|column| !is_chosen(column.role)) {
        let may_be_types = column.role == Role::Table || (column.role == Role::Address && addresses > 1);
        let says_offset = column.header.contains("offset") || column.header.contains("偏移");
        if may_be_types && !has_types && are_types(&cells(column)) {
            column.role = Role::Type;
        } else if column.role == Role::Address && addresses > 1 && says_offset && !are_addresses(&cells(column)) {
            column.role = Role::Offset;
        }
    }
    // "Order" may number the rows.
    let counts_rows = |column: &Column| cells(column).iter().all(|cell| cell.parse::<u16>().is_ok_and(|it| it < 1000));
    let says_little = |column: &Column| ["order", "sortorder", "顺序"].contains(&column.header.as_str());
    columns.retain(|it| it.role != Role::Order || is_chosen(Role::Order) || !says_little(it) || !counts_rows(it));
}

fn are_types(cells: &[&str]) -> bool {
    let is_type = |cell: &str| matches!(Kind::read(cell), Kind::Number(..)) && Table::of_cell(cell).is_none();
    2 * cells.iter().filter(|cell| is_type(cell)).count() > cells.len()
}

/// Addresses change from row to row. What is added to a value mostly stays, and may be negative.
fn are_addresses(cells: &[&str]) -> bool {
    let repeats = cells.windows(2).filter(|pair| pair[0] == pair[1]).count();
    let is_signed_or_fraction = |cell: &&str| cell.parse::<f64>().is_ok_and(|it| it < 0.0 || it.fract() != 0.0);
    2 * repeats + 1 < cells.len().max(2) && !cells.iter().any(is_signed_or_fraction)
}

pub fn described(columns: &[Column]) -> Message {
    let describe = |column: &Column| {
        let wording = format!("{} from `{{title}}`", column.role);
        Message::template(wording, vec![("title".into(), Message::text(&column.title))])
    };
    Message::join(columns.iter().map(describe), ", ")
}

/// As a spreadsheet names the column.
pub fn letters(index: usize) -> String {
    let letter = |index: usize| char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter(index).into() } else { [letter(index / 26 - 1), letter(index)].iter().collect() }
}
