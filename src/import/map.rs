//! A table's rows as registers: where each is, how many addresses it takes, and what number it holds.

use std::collections::{HashMap, HashSet};

use super::Hints;
use super::address::Table;
use super::columns::squeezed;
use super::kind::{Kind, Sort};
use super::listed::{Access, Listed, listed};
use super::order;
use super::remarks::Remarks;
use super::role::Role;
use super::rows::Row;
use crate::message::{Message, message};
use crate::protocol::modbus::{Order, TABLE_END, ValueType};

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
    pub order: Order,
    pub scale: f64,
    pub limits: [Option<f64>; 2],
    pub unit: String,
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
    fn value(&self, count: u32, habits: &Habits, remarks: &mut Remarks) -> Result<Option<Value>, Message> {
        let name = self.row.get(Role::Name).unwrap_or_default();
        let is_reserved = ["reserve", "保留", "预留", "备用"].iter().any(|word| squeezed(name).starts_with(word));
        let quantity = &self.quantity;
        let written = self.type_name;
        let (sort, width) = match self.kind {
            _ if self.table.holds_bits() || self.at.is_part || is_reserved => return Ok(None),
            Kind::Number(sort, width) => (sort, width.unwrap_or(count)),
            Kind::Unstated if count == 1 && quantity.is_stated() => {
                remarks.about(&self.row.place, "without a type, and so taken for 16 bits, signed if the range is");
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
        let order = match (order::of_row(self.row, written)?, width) {
            (Order::Cdab, 1) => Order::Abcd,
            (Order::Dcba, 1) => Order::Badc,
            (order, _) => order,
        };
        let scale = quantity.scale(habits.factors_divide);
        let limits = quantity.limits(kind, scale).unwrap_or_else(|why| {
            remarks.push(message!("{place} gives no limits: {why}", place = self.row.place, why));
            [None; 2]
        });
        Ok(Some(Value { name: name.to_owned(), kind, order, scale, limits, unit: quantity.unit.clone() }))
    }

    /// Whether it is the second word of the value above, as when a type's cell is merged over both their rows.
    fn continues(&self, above: &Self, count: u32) -> bool {
        let is_inside = self.at.first > above.at.first && self.at.first - above.at.first < count;
        is_inside && self.table == above.table && self.kind == above.kind && self.kind.width().is_some()
    }
}

/// In the order of the table. There is at least one.
pub fn registers(rows: &[Row], hints: &Hints, remarks: &mut Remarks) -> Result<Vec<Register>, Message> {
    let all = listed(rows, hints, remarks)?;
    let habits = Habits::of(&all);
    if habits.factors_divide {
        remarks.push("the ranges show that the table's factors divide, so each scale is the inverse of its factor");
    }
    let parted: HashSet<(Table, u32)> =
        all.iter().filter(|one| one.at.is_part).map(|one| (one.table, one.at.first)).collect();
    let mut registers = Vec::new();
    let mut valued: HashMap<(Table, u32), &Message> = HashMap::new();
    let mut above: Option<(&Listed<'_>, u32)> = None;
    for (index, one) in all.iter().enumerate() {
        let (place, start) = (&one.row.place, one.at.first);
        let count = one.count(&habits, all.get(index + 1));
        if start.saturating_add(count) > TABLE_END {
            remarks.leave_out(place, "its addresses go past 65535");
            continue;
        }
        if above.is_some_and(|(above, count)| one.continues(above, count)) {
            remarks.about(place, "taken for a further word of the value above");
            continue;
        }
        above = Some((one, count));
        let value = if parted.contains(&(one.table, start)) { Ok(None) } else { one.value(count, &habits, remarks) };
        match &value {
            Ok(Some(_)) => {
                if let Some(other) = valued.insert((one.table, start), place) {
                    remarks.push(message!("{place} has the address of {other}; both values are kept", place, other));
                }
            }
            Ok(None) if one.table.holds_bits() => {}
            Ok(None) => remarks.about(place, "text, bits, reserved or without a type, so only the addresses are used"),
            Err(why) => remarks.push(message!("{place} gives only its addresses: {why}", place, why)),
        }
        let is_setting = one.access == Access::ReadWrite && matches!(one.table, Table::Holding | Table::Coils);
        registers.push(Register { table: one.table, start, count, is_setting, value: value.unwrap_or_default() });
    }
    if registers.is_empty() {
        return Err(message!("no row can be used; {why}", why = remarks.first_left_out));
    }
    Ok(registers)
}
