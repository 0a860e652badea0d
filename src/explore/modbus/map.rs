//! What a device file claims: the functions, the addresses, and which of them may be written.

use std::ops::Range;

use serde::Deserialize;

use crate::message::{Message, message};
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::{AddressRange, Dialect, RegisterTable, TABLE_END, TypedValue, Unlisted, ValueType};
use crate::time;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Table {
    Holding,
    Input,
    Coils,
    Discrete,
    File(u16),
}

impl Table {
    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Coils | Self::Discrete)
    }

    pub fn reader(self) -> u8 {
        match self {
            Self::Coils => READ_COILS,
            Self::Discrete => READ_DISCRETE_INPUTS,
            Self::Holding => READ_HOLDING_REGISTERS,
            Self::Input => READ_INPUT_REGISTERS,
            Self::File(_) => READ_FILE_RECORD,
        }
    }

    /// AP 6.1 to 6.4; in 6.14 the answer's length is at most F5H.
    pub fn most_read(self) -> u16 {
        match self {
            Self::Coils | Self::Discrete => 2000,
            Self::Holding | Self::Input => 125,
            Self::File(_) => 121,
        }
    }

    /// The bytes that so many values take.
    pub fn size(self, quantity: u16) -> usize {
        if self.holds_bits() { usize::from(quantity).div_ceil(8) } else { 2 * usize::from(quantity) }
    }

    pub fn cell(self, address: u32) -> Message {
        match self {
            Self::Coils => message!("coil {address}", address),
            Self::Discrete => message!("discrete input {address}", address),
            Self::Holding => message!("holding register {address}", address),
            Self::Input => message!("input register {address}", address),
            Self::File(number) => message!("record {address} of file {number}", address, number),
        }
    }
}

/// Addresses as a request names them, which need not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub table: Table,
    pub start: u16,
    pub quantity: u16,
}

impl Span {
    pub fn of(table: Table, addresses: Range<u32>) -> Self {
        Self { table, start: addresses.start as u16, quantity: addresses.len().min(u16::MAX.into()) as u16 }
    }

    pub fn addresses(self) -> Range<u32> {
        u32::from(self.start)..u32::from(self.start) + u32::from(self.quantity)
    }
}

pub fn overlap(a: &Range<u32>, b: &Range<u32>) -> Range<u32> {
    a.start.max(b.start)..a.end.min(b.end)
}

/// Addresses that exist and can be taken in one request, `step` at a time.
#[derive(Clone, Debug)]
pub struct Block {
    pub table: Table,
    pub addresses: Range<u32>,
    pub step: u32,
    /// The typed value that it is, if it takes only the numbers of a range.
    pub setting: Option<TypedValue>,
}

impl Block {
    /// The whole steps of it that hold any of these addresses.
    pub fn around(&self, addresses: &Range<u32>) -> Range<u32> {
        let Range { start, end } = overlap(&self.addresses, addresses);
        let first = self.addresses.start;
        if start >= end {
            return first..first;
        }
        let end = first + (end - first).next_multiple_of(self.step);
        start - (start - first) % self.step..end.min(self.addresses.end)
    }

    /// Some addresses of it, in spans of at most `most`.
    pub fn pieces(&self, addresses: Range<u32>, most: u16) -> impl Iterator<Item = Span> + use<> {
        let length = (u32::from(most) / self.step).max(1) * self.step;
        let (table, end) = (self.table, addresses.end);
        addresses.step_by(length as usize).map(move |start| Span::of(table, start..end.min(start + length)))
    }
}

/// Whether the addresses of a request exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Inside,
    /// A device may serve them or not: half of a value, two ranges at once, or addresses of which nothing is claimed.
    Doubtful,
    Outside,
}

#[derive(Deserialize)]
pub struct File {
    pub number: u16,
    records: u16,
    writable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ByteAnswer {
    Either,
    Byte,
    Word,
}

/// The keys of the device file that bear on what the device may do.
#[derive(Deserialize)]
pub struct Claims {
    pub address: u8,
    pub functions: Vec<u8>,
    pub response_timeout: time::Span,
    pub turnaround_delay: time::Span,
    coils: Vec<AddressRange>,
    discrete_inputs: Vec<AddressRange>,
    holding_registers: Vec<AddressRange>,
    input_registers: Vec<AddressRange>,
    values: Vec<TypedValue>,
    unlisted: Unlisted,
    pub diagnostics: Vec<u16>,
    files: Vec<File>,
    pub fifos: Vec<u16>,
    pub absent_address: u8,
    pub absent_function: u8,
    pub alone: bool,
    pub shares_its_line: bool,
    pub dialect: Dialect,
    pub byte_answer: ByteAnswer,
    /// The file gave no map, and this one is the simulator's.
    pub example: bool,
}

pub struct Map {
    pub claims: Claims,
    /// Every range that can be read.
    pub readable: Vec<Block>,
    /// What may be written, and can be read and put back.
    pub writable: Vec<Block>,
    /// Addresses in no range, of which a read has been refused. Only to these is a write sent that must be refused.
    pub holes: Vec<(Table, u32)>,
    pub may_write: bool,
    /// Whether it is known to be the only slave on its line.
    pub is_alone: bool,
    /// Whether a read sent to `absent_address` has gone unanswered.
    pub is_absent_address_free: bool,
}

impl Map {
    pub fn new(claims: Claims, may_write: bool, is_virtual: bool) -> Self {
        let tables = [
            (Table::Holding, &claims.holding_registers),
            (Table::Input, &claims.input_registers),
            (Table::Coils, &claims.coils),
            (Table::Discrete, &claims.discrete_inputs),
        ];
        let ranges = tables.into_iter().flat_map(|(table, ranges)| ranges.iter().map(move |range| (table, *range)));
        let records =
            |file: &File| (Table::File(file.number), AddressRange::new(0, file.records.into(), file.writable));
        let ranges: Vec<_> = ranges.chain(claims.files.iter().map(records)).collect();
        let is_alone = claims.alone || (is_virtual && !claims.shares_its_line);
        let mut map = Self {
            claims,
            readable: Vec::new(),
            writable: Vec::new(),
            holes: Vec::new(),
            may_write,
            is_alone,
            is_absent_address_free: false,
        };
        for (table, range) in ranges {
            let addresses = range.start.into()..range.end();
            let block = Block { table, addresses, step: range.step.into(), setting: None };
            if map.has(table.reader()) {
                if may_write {
                    map.add_writable(&block, range.writable);
                }
                map.readable.push(block);
            }
        }
        map
    }

    /// Adds the settings that lie in a range, and if the range takes any value, what is between them.
    fn add_writable(&mut self, range: &Block, takes_anything: bool) {
        let is_here = |value: &&TypedValue| value.writable && range.addresses.contains(&value.start.into());
        let mut settings: Vec<&TypedValue> = self.claims.values.iter().filter(is_here).collect();
        settings.retain(|_| range.table == Table::Holding);
        settings.sort_by_key(|value| value.start);
        let mut blocks = Vec::new();
        let mut from = range.addresses.start;
        for value in settings {
            let addresses = value.addresses();
            let taken = range.around(&addresses);
            blocks.push(Block { addresses: from..taken.start, ..range.clone() });
            if taken == addresses && from <= taken.start {
                let step = addresses.len() as u32;
                blocks.push(Block { addresses, step, setting: Some(value.clone()), ..range.clone() });
            }
            from = from.max(taken.end);
        }
        blocks.push(Block { addresses: from..range.addresses.end, ..range.clone() });
        blocks.retain(|block| !block.addresses.is_empty() && (takes_anything || block.setting.is_some()));
        blocks.retain(|block| self.restorer(block).is_some());
        self.writable.extend(blocks);
    }

    pub fn has(&self, function: u8) -> bool {
        self.claims.functions.contains(&function)
    }

    pub fn is_qingzhi(&self) -> bool {
        self.claims.dialect == Dialect::Qingzhi
    }

    /// The function that writes the most of a block at once.
    pub fn restorer(&self, block: &Block) -> Option<u8> {
        let is_single = block.step == 1 && !self.is_byte(Span::of(block.table, block.addresses.clone()));
        let functions = match block.table {
            Table::Coils => [Some(WRITE_COILS), None, is_single.then_some(WRITE_COIL)],
            Table::Holding => [
                Some(WRITE_REGISTERS),
                self.is_qingzhi().then_some(MASK_WRITE_REGISTER),
                is_single.then_some(WRITE_REGISTER),
            ],
            Table::File(_) => [Some(WRITE_FILE_RECORD), None, None],
            Table::Input | Table::Discrete => [None; 3],
        };
        functions.into_iter().flatten().find(|function| self.has(*function))
    }

    /// Whether any of these addresses is a value of one byte, of which only the register's low byte counts.
    pub fn holds_a_byte(&self, span: Span) -> bool {
        let is_there = |value: &TypedValue| {
            let table = if value.table == RegisterTable::Holding { Table::Holding } else { Table::Input };
            value.kind == ValueType::U8 && table == span.table && span.addresses().contains(&value.start.into())
        };
        self.claims.values.iter().any(is_there)
    }

    /// Whether this is a value that travels as one byte (Qingzhi 2).
    pub fn is_byte(&self, span: Span) -> bool {
        self.is_qingzhi() && span.quantity == 1 && self.holds_a_byte(span)
    }

    /// An empty span is placed by its start.
    pub fn place(&self, span: Span) -> Place {
        let asked = Span { quantity: span.quantity.max(1), ..span }.addresses();
        let blocks = || self.readable.iter().filter(|block| block.table == span.table);
        let listed: usize = blocks().map(|block| overlap(&block.addresses, &asked).len()).sum();
        let is_claimed = self.claims.unlisted == Unlisted::Refused && blocks().next().is_some();
        if blocks().any(|block| block.around(&asked) == asked) {
            Place::Inside
        } else if asked.end > TABLE_END || (listed < asked.len() && is_claimed) {
            Place::Outside
        } else {
            Place::Doubtful
        }
    }

    /// The writable block that has an address.
    pub fn writable_at(&self, table: Table, address: u32) -> Option<&Block> {
        self.writable.iter().find(|block| block.table == table && block.addresses.contains(&address))
    }

    /// Whether a write that runs on through these addresses ends, or meets a hole, before any that must not be spoilt.
    pub fn is_fenced(&self, table: Table, addresses: Range<u32>) -> bool {
        let mut address = addresses.start;
        while address < addresses.end {
            let wrapped = address % TABLE_END;
            match self.writable_at(table, wrapped) {
                Some(block) if block.setting.is_none() => address += block.addresses.end - wrapped,
                _ => return self.holes.contains(&(table, wrapped)),
            }
        }
        true
    }

    /// Whether no harm can come of any data for these addresses, even from a device that wraps past 65535.
    pub fn takes_anything(&self, span: Span) -> bool {
        let mut addresses = span.addresses();
        while let Some(address) = addresses.next() {
            let wrapped = address % TABLE_END;
            match self.writable_at(span.table, wrapped) {
                Some(block) if block.setting.is_none() => addresses.start = address + block.addresses.end - wrapped,
                None if self.holes.contains(&(span.table, wrapped)) => {}
                _ => return false,
            }
        }
        true
    }
}
