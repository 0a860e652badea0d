//! A file may list several slaves, and a device file is for one.

use indexmap::IndexSet;

use super::Hints;
use super::notation::whole_number;
use super::remarks::{Remarks, listed};
use super::role::Role;
use super::rows::Row;
use crate::message::{Message, message};

const HIGHEST_ADDRESS: u32 = 247;

/// `0x03`, `03`, `3#` and `3` are one slave.
fn label(text: &str) -> String {
    whole_number(text.trim_matches(['#', '号'])).map_or_else(|| text.to_owned(), |number| number.to_string())
}

/// The rows of the one slave, and its address if the file gives it. A row that names none is of the slave above it.
pub fn choose(rows: Vec<Row>, hints: &Hints, remarks: &mut Remarks) -> Result<(Option<u32>, Vec<Row>), Message> {
    let slaves: IndexSet<String> = rows.iter().filter_map(|row| row.get(Role::Slave)).map(label).collect();
    let all = || listed(slaves.iter().map(Message::text).collect());
    let chosen = match (hints.slave.as_deref().map(label), slaves.first()) {
        (Some(slave), Some(_)) if !slaves.contains(&slave) => {
            return Err(message!("it has no slave {slave}; its slaves are {all}", slave, all = all()));
        }
        (Some(slave), _) => slave,
        (None, Some(_)) if slaves.len() > 1 => {
            return Err(message!("it lists the slaves {all}: choose one with --slave", all = all()));
        }
        (None, Some(only)) => only.clone(),
        (None, None) => return Ok((None, rows)),
    };
    let mut current = slaves.first().unwrap_or(&chosen).clone();
    let mut kept = Vec::new();
    for row in rows {
        match row.get(Role::Slave) {
            Some(slave) => current = label(slave),
            None if slaves.len() > 1 => remarks.about(&row.place, "without a slave, and so taken for the one above"),
            None => {}
        }
        if current == chosen {
            kept.push(row);
        } else {
            remarks.about(&row.place, "of another slave, and so left out");
        }
    }
    // A configuration with several lines puts the line's name first.
    let address = chosen.rsplit('/').next().and_then(whole_number).filter(|it| (1..=HIGHEST_ADDRESS).contains(it));
    if address.is_none() {
        remarks.push(message!("the slave `{chosen}` is no address from 1 to 247: add `address` yourself", chosen));
    }
    Ok((address, kept))
}
