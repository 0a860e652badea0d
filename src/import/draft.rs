//! Registers as the text of a device file. It is written by hand, since a serialiser would lose the remarks.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use super::address::Table;
use super::map::{Register, Value};
use super::sheet::cleaned;
use crate::protocol::modbus::Order;

const HEAD: &str = "\
# Imported from a table of registers, for modbus-rtu/slave, modbus-ascii/slave and modbus-tcp/slave. A table does not say:
# - the device's `address`, which is 1 unless it is given here;
# - whether the addresses that it leaves out are refused. If they are, make `unlisted` `refused`;
# - whether a setting is safe to overwrite. Add `writable: true` to one that is;
# - mostly, the `order` of a value's words, which is high first unless it is given.
# `min` and `max` are after scaling.
format: 1
";
const SETTING: &str = "  # R/W in the table";
const LONGEST_NAME: usize = 48;
const LONGEST_UNIT: usize = 16;
/// The widest value that is read only as a whole.
const WIDEST_STEP: u32 = 4;

/// A JSON string is a YAML one.
fn quoted(text: &str) -> serde_json::Value {
    text.into()
}

#[derive(Clone, Copy)]
struct Range {
    start: u32,
    end: u32,
    step: u32,
    is_setting: bool,
}

/// Neighbours of one width share a range, so that no case asks for half of a value.
fn ranges(table: Table, registers: &[&Register]) -> Vec<Range> {
    let mut sorted = registers.to_vec();
    sorted.sort_by_key(|register| (register.start, u32::MAX - register.count));
    let mut ranges: Vec<Range> = Vec::new();
    for register in sorted {
        let step = if register.count <= WIDEST_STEP && !table.holds_bits() { register.count } else { 1 };
        let range = Range {
            start: register.start,
            end: register.start + register.count,
            step,
            is_setting: register.is_setting,
        };
        match ranges.last_mut() {
            Some(last) if range.end <= last.end => {}
            Some(last) if range.start < last.end => (last.end, last.step) = (range.end, 1),
            Some(last) if (last.end, last.step, last.is_setting) == (range.start, step, range.is_setting) => {
                last.end = range.end
            }
            _ => ranges.push(range),
        }
    }
    ranges
}

/// A name that can be part of a case's id, and that no other value has.
fn slug(register: &Register, name: &str, taken: &mut HashSet<String>) -> String {
    let words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let slug: String = words.join("-").to_lowercase().chars().take(LONGEST_NAME).collect();
    let slug = slug.trim_end_matches('-');
    let placed = format!("{}-{}", if slug.is_empty() { "register" } else { slug }, register.start);
    let numbered = format!("{placed}-{}", taken.len());
    let mut name =
        [slug, &placed].into_iter().find(|it| !it.is_empty() && !taken.contains(*it)).unwrap_or(&numbered).to_owned();
    // A case that writes a value has its id with this ending.
    while taken.contains(&name) || name.ends_with("-written") {
        name.push('_');
    }
    taken.insert(name.clone());
    name
}

fn spelling(word: impl serde::Serialize) -> String {
    serde_json::to_value(word).map(|word| crate::yaml::spelling(&word)).unwrap_or_default()
}

fn value_line(register: &Register, value: &Value, name: &str) -> String {
    let number = |number: f64| serde_json::Value::from(number).to_string().trim_end_matches(".0").to_owned();
    let kind = spelling(value.kind);
    let mut keys = vec![format!("name: {}", quoted(name))];
    keys.extend((register.table == Table::Input).then(|| "table: input".to_owned()));
    keys.push(format!("start: {}, type: {kind}", register.start));
    if value.order != Order::Abcd {
        keys.push(format!("order: {}", spelling(value.order)));
    }
    keys.extend((value.scale != 1.0).then(|| format!("scale: {}", number(value.scale))));
    for (key, limit) in ["min", "max"].into_iter().zip(value.limits) {
        keys.extend(limit.map(|limit| format!("{key}: {}", number(limit))));
    }
    let unit: String = value.unit.chars().take(LONGEST_UNIT).collect();
    keys.extend((!unit.is_empty()).then(|| format!("unit: {}", quoted(&unit))));
    format!("  - {{{}}}{}\n", keys.join(", "), if register.is_setting { SETTING } else { "" })
}

pub fn device_file(name: &str, address: Option<u32>, registers: &[Register]) -> String {
    let mut text = format!("{HEAD}name: {}\nunlisted: unknown\n", quoted(&cleaned(name)));
    if let Some(address) = address {
        let _ = writeln!(text, "address: {address}");
    }
    let mut tables: BTreeMap<Table, Vec<&Register>> = BTreeMap::new();
    registers.iter().for_each(|register| tables.entry(register.table).or_default().push(register));
    for (table, registers) in tables {
        let _ = writeln!(text, "{}:", table.key());
        for Range { start, end, step, is_setting } in ranges(table, &registers) {
            let step = if step > 1 { format!(", step: {step}") } else { String::new() };
            let _ = writeln!(
                text,
                "  - {{start: {start}, count: {}{step}}}{}",
                end - start,
                if is_setting { SETTING } else { "" }
            );
        }
    }
    let mut taken = HashSet::new();
    let line = |register: &Register| {
        let value = register.value.as_ref()?;
        Some(value_line(register, value, &slug(register, &value.name, &mut taken)))
    };
    let values: String = registers.iter().filter_map(line).collect();
    if values.is_empty() { text } else { format!("{text}values:\n{values}") }
}
