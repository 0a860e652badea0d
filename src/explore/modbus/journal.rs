//! Addresses as the suite's own fragments keep them, so that a replay or another process can put them back.

use serde_json::{Value, json};

use super::map::{Block, Span, Table};
use crate::engine::Keeping;
use crate::message::{Message, message};
use crate::protocol::Fields;

const READ: &str = "read-at";
const WRITE: &str = "write-at";

pub fn place(span: Span) -> Message {
    let start = span.start;
    let last = span.addresses().end - 1;
    match span.table {
        Table::Coils => message!("coils {start} to {last}", start, last),
        Table::File(number) => message!("records {start} to {last} of file {file}", start, last, file = number),
        _ => message!("holding registers {start} to {last}", start, last),
    }
}

/// The names that the two fragments take.
fn names(block: &Block, span: Span) -> Fields {
    let file = if let Table::File(number) = span.table { Some(number) } else { None };
    let bits = span.table.holds_bits();
    let at = json!({"bits": bits, "file": file, "start": span.start, "count": span.quantity, "step": block.step});
    Fields::from_iter([("at".to_owned(), at)])
}

pub fn keeping(block: &Block, span: Span, values: &[u16]) -> Keeping {
    Keeping {
        place: place(span),
        value: Some(json!(values)),
        read: Some(READ.to_owned()),
        write: Some(WRITE.to_owned()),
        with: names(block, span),
        is_secret: false,
    }
}

/// The step of a suite that reads a span and keeps it.
pub fn keep_step(block: &Block, span: Span) -> Value {
    json!({"keep": {"where": place(span), "read": READ, "write": WRITE, "with": names(block, span)}})
}
