//! What the user is told of a table: how it was read, and each row, column and cell that was not used.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::columns::Column;
use super::rows::Row;
use crate::message::{Message, message};

/// A remark on more places than this counts the rest.
const MOST_PLACES: usize = 12;
const LONGEST_QUOTE: usize = 32;

#[derive(Default)]
pub struct Remarks {
    single: Vec<Message>,
    /// What holds for several places, and those places.
    shared: IndexMap<String, (Message, Vec<Message>)>,
    said_once: HashSet<String>,
    /// Empty while no row is left out.
    pub first_left_out: Message,
}

impl Remarks {
    pub fn push(&mut self, remark: impl Into<Message>) {
        self.single.push(remark.into());
    }

    /// For what is true of the whole table, however many pages it has.
    pub fn once(&mut self, remark: Message) {
        if self.said_once.insert(remark.to_string()) {
            self.single.push(remark);
        }
    }

    /// One line lists all the places of which the same is said.
    pub fn about(&mut self, place: &Message, what: impl Into<Message>) {
        let what = what.into();
        let (_, places) = self.shared.entry(what.to_string()).or_insert((what, Vec::new()));
        places.push(place.clone());
    }

    pub fn leave_out(&mut self, place: &Message, why: impl Into<Message>) {
        let remark = message!("{place} is left out: {why}", place, why = why.into());
        if self.first_left_out.is_empty() {
            self.first_left_out = remark.clone();
        }
        self.single.push(remark);
    }

    pub fn cell_unused(&mut self, row: &Row, column: &Column, why: impl Into<Message>) {
        let cell = row.cell(column);
        let quote = match cell.char_indices().nth(LONGEST_QUOTE) {
            Some((end, _)) => format!("(`{}…`)", &cell[..end]),
            None => format!("(`{cell}`)"),
        };
        let place = row.place.clone().followed_by(" ", Message::text(quote));
        self.about(&place, message!("not used under `{title}`, since {why}", title = column.title, why = why.into()));
    }

    pub fn finish(mut self) -> Vec<Message> {
        for (what, places) in self.shared.into_values() {
            self.single.push(what.followed_by(": ", listed(places)));
        }
        self.single
    }
}

pub fn listed(mut items: Vec<Message>) -> Message {
    if items.len() > MOST_PLACES {
        let more = items.len() - MOST_PLACES;
        items.truncate(MOST_PLACES);
        items.push(message!("and {more} more", more));
    }
    Message::join(items, ", ")
}

pub fn quoted(text: &str) -> Message {
    Message::text(format!("`{text}`"))
}
