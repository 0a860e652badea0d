//! The Modbus part of another program's YAML, as the rows of a table.

mod esphome;
mod home_assistant;
mod keys;

use std::collections::HashSet;
use std::sync::{Arc, LazyLock};

use regex::Regex;

use self::keys::{Document, Keys};
use super::columns::Column;
use super::notation::whole_number;
use super::remarks::{Remarks, quoted};
use super::role::Role;
use super::rows::Row;
use super::sheet::{Line, MOST_ROWS, cleaned};
use crate::message::{Message, message};
use crate::yaml::{self, FileError, Source};

/// YAML is told from so many lines.
const LINES_TRIED: usize = 50;

/// What one entry polls. Its texts are as a table would have them.
#[derive(Clone, Default)]
struct Entity {
    line: usize,
    name: String,
    /// The hub or the bus.
    connection: String,
    slave: String,
    table: String,
    address: String,
    /// How far from `address` it begins.
    skipped: u32,
    /// Its registers, unless its type says.
    count: Option<u32>,
    kind: String,
    order: String,
    scale: String,
    offset: String,
    unit: String,
    is_setting: bool,
}

const COLUMNS: [(Role, &str); 11] = [
    (Role::Name, "name"),
    (Role::Slave, "slave"),
    (Role::Table, "type"),
    (Role::Address, "address"),
    (Role::End, "count"),
    (Role::Type, "type"),
    (Role::Order, "swap"),
    (Role::Scale, "scale"),
    (Role::Offset, "offset"),
    (Role::Unit, "unit"),
    (Role::Access, "access"),
];

impl Entity {
    fn new(keys: &Keys<'_>) -> Self {
        Self {
            line: keys.line(),
            name: keys.text("name").or_else(|| keys.text("id")).unwrap_or_default(),
            ..Self::default()
        }
    }

    /// In the order of [`COLUMNS`]. Addresses are in hex, which a table gives only as they travel.
    fn cells(self, names_connection: bool) -> Vec<String> {
        let first = whole_number(&self.address).map(|address| address.saturating_add(self.skipped));
        let last = first.zip(self.count).map(|(first, count)| first.saturating_add(count.saturating_sub(1)));
        let hex = |number: u32| format!("{number:#x}");
        let slave = whole_number(&self.slave).map_or(self.slave, |slave| slave.to_string());
        let cells = [
            self.name,
            if names_connection { format!("{}/{slave}", self.connection) } else { slave },
            self.table,
            first.map_or(self.address, hex),
            last.map(hex).unwrap_or_default(),
            self.kind,
            self.order,
            self.scale,
            self.offset,
            self.unit,
            if self.is_setting { "R/W" } else { "R" }.to_owned(),
        ];
        cells.iter().map(|cell| cleaned(cell)).collect()
    }
}

fn place(line: usize) -> Message {
    message!("line {number}", number = line)
}

/// Whether the text is YAML with a key of these programs.
pub fn is_one(text: &str) -> bool {
    static LINE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"^(?:-\s|[\w.<]+:(?:\s|$))").expect("it is fixed"));
    static KEY: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?:^|[\r\n{,])[\x20-]*(?:address|modbus\w*|platform):\s").expect("it is fixed"));
    let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let head: Vec<&str> = lines.take(LINES_TRIED).collect();
    // The rest may be the code of lambdas.
    4 * head.iter().filter(|line| LINE.is_match(line)).count() > head.len() && KEY.is_match(text)
}

pub fn rows(source: &Arc<Source>, remarks: &mut Remarks) -> Result<Vec<Row>, FileError> {
    let root = yaml::parse_foreign(source)?;
    let document = Document::new(&root);
    let mut entities = esphome::entities(&document, remarks);
    if entities.is_empty() {
        entities = home_assistant::entities(&document, remarks);
    }
    let includes = document.includes();
    for (line, file) in &includes {
        remarks.push(message!("{place} includes `{file}`, which is not read", place = place(*line), file));
    }
    let refused = |why: Message| FileError::new(message!("cannot import {path}: {why}", path = source.name, why));
    if entities.is_empty() {
        return Err(refused(match includes.first() {
            Some((_, file)) => {
                message!("it polls no register itself: import the file that it includes, such as `{file}`", file)
            }
            None => {
                "it has no entity of Home Assistant's `modbus` or ESPHome's `modbus_controller` that is polled".into()
            }
        }));
    }
    if entities.len() > MOST_ROWS {
        return Err(refused(message!("it has more than the limit of {limit} rows", limit = MOST_ROWS)));
    }
    let unused = document.unused_keys();
    if !unused.is_empty() {
        let unused = Message::join(unused.iter().map(|key| quoted(&cleaned(key))), ", ");
        remarks.push(message!("these keys are not used: {unused}", unused));
    }
    let column = |(index, (role, title)): (usize, &(Role, &str))| Column {
        role: *role,
        index,
        header: (*title).to_owned(),
        title: (*title).to_owned(),
    };
    let columns: Arc<[Column]> = COLUMNS.iter().enumerate().map(column).collect();
    let connections: HashSet<&String> = entities.iter().map(|entity| &entity.connection).collect();
    let names_connection = connections.len() > 1;
    let row = |entity: Entity| Row {
        place: place(entity.line),
        columns: columns.clone(),
        line: Line { cells: entity.cells(names_connection), ..Line::default() },
        titled: None,
    };
    Ok(entities.into_iter().map(row).collect())
}
