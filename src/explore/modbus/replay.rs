//! Exchanges as the steps of a suite, which expect what the model does.

use serde_json::{Value, json};

use super::allowed::{Allowed, Normal};
use super::envelope::{Ask, Frame};
use super::map::{Span, Table};
use super::{Slave, Step, journal};
use crate::explore::subject::Surround;
use crate::explore::trial::spelt;
use crate::hex;
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::{Adu, Framing};
use crate::time::Nanos;

/// What is wanted of an answer besides its content.
pub struct Wanted {
    /// A silence of this length will do too.
    pub silence: Option<Nanos>,
    pub within: Option<Nanos>,
}

fn content(framing: Framing, bytes: &[u8]) -> Value {
    if framing == Framing::Ascii { json!({"text": hex::latin1(bytes)}) } else { json!({"hex": hex::spaced(bytes)}) }
}

pub fn send(framing: Framing, frame: &Frame) -> Value {
    let mut send = content(framing, &frame.bytes);
    if let Some(index) = frame.bad_parity {
        send["damage"] = json!({"parity": index});
    }
    json!({"send": send})
}

/// An expression for the values in the answer to a read.
pub fn values_of(span: Span, is_byte: bool) -> &'static str {
    match span.table {
        Table::File(_) => "frame.records[0]['values']",
        _ if is_byte => "([frame.byte] if frame.byte is defined else frame['values'])",
        _ => "frame['values']",
    }
}

fn header(slave: &Slave, function: u8, transaction: u16) -> Value {
    let mut fields = json!({"address": slave.map.claims.address, "function": function});
    if slave.framing == Framing::Tcp {
        (fields["transaction"], fields["protocol"]) = (transaction.into(), 0.into());
    }
    fields
}

/// A condition for each run of values that are known, the padding of bits among them.
fn known_values(slave: &Slave, span: Span) -> Vec<String> {
    let mut expected = slave.expected(span);
    if span.table.holds_bits() {
        expected.resize(expected.len().next_multiple_of(8), Some(0));
    }
    let values = values_of(span, slave.map.is_byte(span));
    let is_low_byte = |index: usize| {
        let address = span.addresses().start + index as u32;
        slave.map.holds_a_byte(Span::of(span.table, address..address + 1))
    };
    let known: Vec<(usize, u16)> =
        expected.into_iter().enumerate().filter_map(|(index, value)| Some((index, value?))).collect();
    let condition = |run: &[(usize, u16)]| match *run {
        [(index, value)] if is_low_byte(index) => format!("{values}[{index}] % 256 == {value}"),
        [(index, value)] => format!("{values}[{index}] == {value}"),
        _ => {
            let right: Vec<u16> = run.iter().map(|(_, value)| *value).collect();
            format!("{values}[{}:{}] | list == {right:?}", run[0].0, run[0].0 + run.len())
        }
    };
    known.chunk_by(|a, b| a.0 + 1 == b.0 && !is_low_byte(a.0) && !is_low_byte(b.0)).map(condition).collect()
}

fn normal_pattern(slave: &Slave, ask: &Ask, normal: &Normal) -> Value {
    let function = ask.request.function();
    let mut fields = header(slave, function, ask.transaction);
    fields["exception"] = Value::Null;
    let mut conditions = Vec::new();
    match (normal, function) {
        (Normal::Exactly(data), _) => {
            let adu = Adu::new(slave.map.claims.address, [&[function], &data[..]].concat());
            return content(slave.framing, &slave.framing.wrap(&Adu { transaction: ask.transaction, ..adu }));
        }
        (Normal::Values(span), READ_FILE_RECORD) => {
            fields["records"] = json!([{"length": 1 + span.table.size(span.quantity), "reference": FILE_REFERENCE}]);
            conditions = known_values(slave, *span);
        }
        (Normal::Values(span), _) => {
            let sizes: Vec<usize> = slave.sizes(*span).collect();
            fields["byte_count"] = one_of(&sizes);
            conditions = known_values(slave, *span);
        }
        (Normal::Beginning(data), _) => match (function, &data[..]) {
            (DIAGNOSTICS, &[high, low]) => fields["sub_function"] = u16::from_be_bytes([high, low]).into(),
            (ENCAPSULATED, &[_, access]) => fields["access"] = access.into(),
            _ => {}
        },
    }
    pattern(slave, fields, conditions)
}

fn one_of<T: serde::Serialize>(values: &[T]) -> Value {
    if let [only] = values { json!(only) } else { json!({"one_of": values}) }
}

fn pattern(slave: &Slave, fields: Value, mut conditions: Vec<String>) -> Value {
    if slave.framing == Framing::Ascii {
        conditions.push("'lower_case' not in frame.problems".to_owned());
    }
    let mut pattern = json!({"fields": fields});
    if !conditions.is_empty() {
        pattern["where"] = conditions.join(" and ").into();
    }
    pattern
}

pub fn expect(slave: &Slave, ask: &Ask, allowed: &Allowed, wanted: Wanted) -> Value {
    let codes = allowed.exceptions.list();
    let refusal = (!codes.is_empty()).then(|| {
        let mut fields = header(slave, ask.request.function(), ask.transaction);
        fields["exception"] = one_of(&codes);
        pattern(slave, fields, Vec::new())
    });
    let normal = allowed.normal.as_ref().map(|normal| normal_pattern(slave, ask, normal));
    let step = |mut pattern: Value| {
        if let Some(limit) = wanted.within {
            pattern["after"] = json!({"max": spelt(limit)});
        }
        json!({"expect": pattern})
    };
    let mut branches: Vec<Value> = normal.into_iter().chain(refusal).map(step).collect();
    branches.extend(wanted.silence.map(|length| json!({"silence": spelt(length)})));
    if branches.len() == 1 { branches.remove(0) } else { json!({"one_of": branches}) }
}

/// Takes silence, or any frame but one of this length.
pub fn not_served(length: usize, patience: Nanos) -> Value {
    let check = json!({
        "that": format!("frame.bytes | length != {length}"),
        "message": "it answered as if the function were its own; expected an exception or silence",
    });
    json!({"one_of": [{"expect": {"event": "any"}, "then": [{"assert": check}]}, {"silence": spelt(patience)}]})
}

/// Keeps what the steps may change, before them.
pub fn surround(slave: &Slave, steps: &[Step]) -> Surround {
    let writes = steps.iter().any(|step| matches!(step, Step::Ask(ask) if ask.may_write()));
    let touched = slave.touched(steps);
    let before = touched.iter().map(|(block, span)| journal::keep_step(block, *span)).collect();
    let messages = touched.iter().map(|(_, span)| journal::place(*span)).collect();
    Surround { writes, before, messages }
}
