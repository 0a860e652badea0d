//! A table's rows as registers: where each is, how many addresses it takes, and what number it holds.

use std::collections::HashSet;
use std::sync::Arc;

use super::Hints;
use super::address::{Base, Table};
use super::columns::{Role, Row, squeezed};
use super::kind::{Kind, Sort, order_in};
use super::numbering::{Located, Numbering};
use super::quantity::Quantity;
use crate::message::{Message, message};
use crate::protocol::modbus::{TABLE_END, ValueType};

pub struct Register {
    pub table: Table,
    pub start: u32,
    pub count: u32,
    /// Whether the table says that it can be written.
    pub is_setting: bool,
    pub value: Option<Value>,
}

pub struct Value {
    pub name: String,
    pub kind: ValueType,
    pub order: Option<&'static str>,
    pub scale: f64,
    pub limits: [Option<f64>; 2],
    pub unit: String,
}

/// What the user is told of the table.
struct Remarks<'a> {
    all: &'a mut Vec<Message>,
    /// Empty while no row is left out.
    first_left_out: Message,
}

impl Remarks<'_> {
    fn leave_out(&mut self, row: &Row<'_>, why: Message) {
        let remark = message!("{place} is left out: {why}", place = row.place, why);
        if self.first_left_out.is_empty() {
            self.first_left_out = remark.clone();
        }
        self.all.push(remark);
    }
}

/// A row with its cells read, before the other rows have shown how to take them.
struct Listed<'a> {
    row: &'a Row<'a>,
    table: Table,
    at: Located,
    kind: Kind,
    /// In registers or in bytes.
    length: Option<u32>,
    quantity: Quantity,
}

#[derive(PartialEq, Eq)]
enum Access {
    Read,
    ReadWrite,
    WriteOnly,
}

fn access(row: &Row<'_>) -> Access {
    let Some((column, cell)) = row.all(Role::Access).next() else { return Access::Read };
    let asks_whether = column.header.contains("writ") && !column.header.contains("read");
    match squeezed(cell).as_str() {
        "w" | "wo" | "write" | "writeonly" | "只写" | "写" if !asks_whether => Access::WriteOnly,
        "yes" | "y" | "true" | "1" | "是" => Access::ReadWrite,
        text if text.contains(['w', '写']) => Access::ReadWrite,
        _ => Access::Read,
    }
}

fn listed<'a>(rows: &'a [Row<'a>], hints: &Hints, remarks: &mut Remarks<'_>) -> Result<Vec<Listed<'a>>, Message> {
    let mut all = Vec::new();
    let mut told = HashSet::new();
    let titles = |row: &Row<'_>| row.columns.iter().map(|column| column.title.clone()).collect::<Vec<_>>();
    // A header that is repeated on each page begins no new table.
    for block in rows.chunk_by(|a, b| Arc::ptr_eq(&a.columns, &b.columns) || titles(a) == titles(b)) {
        let Some(numbering) = Numbering::of(block, hints)? else {
            for row in block {
                remarks.leave_out(row, "it has no address".into());
            }
            continue;
        };
        let how = match numbering.base {
            Base::Zero => "as they travel, from 0",
            Base::One => "from 1, so each travels as one less",
            Base::Reference => "as references: 40001 is the holding register 0",
        };
        let how = Message::phrase(how);
        let remark = message!("`{title}` gives the addresses {how}", title = numbering.column.title, how);
        remarks.all.extend(told.insert(remark.to_string()).then_some(remark));
        for row in block {
            let at = match numbering.locate(row) {
                Ok(_) if access(row) == Access::WriteOnly => Err("it can only be written, and cases read".into()),
                other => other,
            };
            let Ok(at) = at.map_err(|why| remarks.leave_out(row, why)) else {
                continue;
            };
            let stated =
                row.get(Role::Table).and_then(Table::of_cell).or_else(|| Table::named_in(row.get(Role::Type)?));
            let by_header = || Table::named_in(&numbering.column.title);
            let table = stated.or(at.table).or(hints.table).or_else(by_header).or(row.titled).ok_or_else(|| {
                message!(
                    "nothing says which table {place} is in: give --table holding, input, coils or discrete",
                    place = row.place
                )
            })?;
            let digits =
                row.get(Role::Count).map(|cell| cell.chars().take_while(char::is_ascii_digit).collect::<String>());
            let length =
                digits.and_then(|digits| digits.parse().ok()).filter(|length| (1..=TABLE_END).contains(length));
            let kind = Kind::read(row.get(Role::Type).unwrap_or_default());
            all.push(Listed { row, table, at, kind, length, quantity: Quantity::read(row) });
        }
    }
    Ok(all)
}

/// What the rows together show.
struct Habits {
    /// Whether a length counts bytes, and not registers.
    counts_bytes: bool,
    factors_divide: bool,
}

impl Habits {
    fn of(all: &[Listed<'_>]) -> Self {
        let says_bytes = |one: &Listed<'_>| {
            let (column, cell) = one.row.all(Role::Count).next()?;
            Some(["byte", "字节"].iter().any(|word| column.header.contains(word) || cell.to_lowercase().contains(word)))
        };
        let length_vote = |(index, one): (usize, &Listed<'_>)| {
            let to_next = all.get(index + 1).and_then(|next| next.at.first.checked_sub(one.at.first));
            match (one.length, one.kind.width().or(to_next)) {
                (Some(length), Some(width)) => i32::from(length == 2 * width) - i32::from(length == width),
                _ => 0,
            }
        };
        let factor_vote = |one: &Listed<'_>| match one.kind {
            Kind::Number(sort, Some(width)) => sort.in_registers(width).map_or(0, |kind| one.quantity.vote(kind)),
            _ => 0,
        };
        Self {
            counts_bytes: all.iter().find_map(says_bytes) == Some(true)
                || all.iter().enumerate().map(length_vote).sum::<i32>() > 0,
            factors_divide: all.iter().map(factor_vote).sum::<i32>() > 0,
        }
    }
}

impl Listed<'_> {
    /// Where it is in doubt, the fewer: nothing is claimed of an address that is left out.
    fn count(&self, habits: &Habits, next: Option<&Self>) -> u32 {
        let stated = self.length.map(|length| if habits.counts_bytes { length.div_ceil(2) } else { length });
        let to_next = next.and_then(|next| next.at.first.checked_sub(self.at.first));
        match self.kind {
            _ if self.at.last > self.at.first => self.at.last - self.at.first + 1,
            _ if self.at.is_part => 1,
            _ if self.table.holds_bits() => self.length.filter(|_| !habits.counts_bytes).unwrap_or(1),
            Kind::Text(Some(size @ 1..)) if stated.is_none() => {
                if to_next == Some(size) {
                    size
                } else {
                    size.div_ceil(2)
                }
            }
            _ => stated.max(self.kind.width()).unwrap_or(1),
        }
    }

    /// The number that it holds, if it holds one. An error says why only its addresses are taken.
    fn value(&self, count: u32, habits: &Habits, remarks: &mut Vec<Message>) -> Result<Option<Value>, Message> {
        let name = self.row.get(Role::Name).unwrap_or_default();
        let is_reserved = ["reserve", "保留", "预留", "备用"].iter().any(|word| squeezed(name).starts_with(word));
        let quantity = &self.quantity;
        let says_more = quantity.min.or(quantity.max).is_some() || !quantity.unit.is_empty();
        let written = self.row.get(Role::Type).unwrap_or_default();
        let (sort, width) = match self.kind {
            _ if self.table.holds_bits() || self.at.is_part || is_reserved => return Ok(None),
            Kind::Number(sort, width) => (sort, width.unwrap_or(count)),
            Kind::Unstated if count == 1 && says_more => {
                (if quantity.min.is_some_and(|min| min < 0.0) { Sort::Signed } else { Sort::Unsigned }, 1)
            }
            Kind::Text(_) | Kind::Other(_) | Kind::Unstated => return Ok(None),
            Kind::Unknown => return Err(message!("`{written}` is no type that is known", written)),
        };
        let kind = sort.in_registers(width).filter(|_| width == count);
        let kind = kind.ok_or_else(|| message!("its {count} registers are not one `{written}`", count, written))?;
        if let Some(why) = &quantity.unread {
            return Err(why.clone());
        }
        let scale = quantity.scale(habits.factors_divide);
        let limits = quantity.limits(kind, scale).unwrap_or_else(|why| {
            remarks.push(message!("{place} gives no limits: {why}", place = self.row.place, why));
            [None; 2]
        });
        let order = self.row.get(Role::Order).and_then(order_in).or_else(|| order_in(written));
        Ok(Some(Value { name: name.to_owned(), kind, order, scale, limits, unit: quantity.unit.clone() }))
    }
}

/// In the order of the table. There is at least one.
pub fn registers(rows: &[Row<'_>], hints: &Hints, remarks: &mut Vec<Message>) -> Result<Vec<Register>, Message> {
    let mut remarks = Remarks { all: remarks, first_left_out: Message::default() };
    let all = listed(rows, hints, &mut remarks)?;
    let habits = Habits::of(&all);
    if habits.factors_divide {
        remarks
            .all
            .push("the ranges show that the table's factors divide, so each scale is the inverse of its factor".into());
    }
    let parted: HashSet<(Table, u32)> =
        all.iter().filter(|one| one.at.is_part).map(|one| (one.table, one.at.first)).collect();
    let mut registers = Vec::new();
    for (index, one) in all.iter().enumerate() {
        let (place, start) = (&one.row.place, one.at.first);
        let count = one.count(&habits, all.get(index + 1));
        if start.saturating_add(count) > TABLE_END {
            remarks.leave_out(one.row, "its addresses go past 65535".into());
            continue;
        }
        let value =
            if parted.contains(&(one.table, start)) { Ok(None) } else { one.value(count, &habits, remarks.all) };
        let value =
            value.inspect_err(|why| remarks.all.push(message!("{place} gives only its addresses: {why}", place, why)));
        let is_setting = access(one.row) == Access::ReadWrite && matches!(one.table, Table::Holding | Table::Coils);
        registers.push(Register { table: one.table, start, count, is_setting, value: value.unwrap_or_default() });
    }
    if registers.is_empty() {
        return Err(message!("no row can be used; {why}", why = remarks.first_left_out));
    }
    Ok(registers)
}
