//! Values of expressions to JSON and back, within the limits on their size.

use minijinja::Value;
use minijinja::value::{Serde, ValueKind};
use serde_json::Value as Json;

use super::size::{DEEPEST, LARGEST, too_large};
use crate::message::Message;

pub fn from_json(value: &impl serde::Serialize) -> Value {
    Value::from(Serde(value))
}

pub(super) fn check_text(text: &str) -> Result<(), Message> {
    if text.len() > LARGEST { Err(too_large(LARGEST)) } else { Ok(()) }
}

/// The value with its lazy lists worked out, since each holds all that it was made from. `None` if it has none.
pub(super) fn worked_out(value: &Value) -> Option<Value> {
    let object = value.as_object()?;
    let mut has_changed = value.kind() == ValueKind::Iterable;
    let mut work_out = |item: Value| {
        let changed = worked_out(&item);
        has_changed |= changed.is_some();
        changed.unwrap_or(item)
    };
    let whole = match value.kind() {
        ValueKind::Map => Value::from_pairs(object.try_iter_pairs()?.map(|(key, item)| (key, work_out(item)))),
        _ => object.try_iter()?.map(work_out).collect(),
    };
    has_changed.then_some(whole)
}

pub fn to_json(value: &Value) -> Result<Json, Message> {
    to_json_within(value, LARGEST)
}

pub fn to_json_within(value: &Value, largest: usize) -> Result<Json, Message> {
    convert(value, largest, &mut { largest }, 0)
}

fn convert(value: &Value, largest: usize, left: &mut usize, depth: usize) -> Result<Json, Message> {
    let cost = 1 + value.as_str().map_or(0, str::len);
    *left = left.checked_sub(cost).filter(|_| depth <= DEEPEST).ok_or_else(|| too_large(largest))?;
    let items = || value.try_iter().map_err(Message::text);
    match value.kind() {
        ValueKind::Undefined => Err("a name, key or field is not defined".into()),
        ValueKind::Seq | ValueKind::Iterable => items()?.map(|item| convert(&item, largest, left, depth + 1)).collect(),
        ValueKind::Map => items()?
            .map(|key| {
                Ok((key.to_string(), convert(&value.get_item(&key).unwrap_or_default(), largest, left, depth + 1)?))
            })
            .collect::<Result<_, _>>()
            .map(Json::Object),
        _ => serde_json::to_value(value).map_err(Message::text),
    }
}

/// A value as it appears inside text.
pub(super) fn shown(value: &Value) -> Result<String, Message> {
    Ok(match to_json(value)? {
        Json::String(text) => text,
        Json::Null => "none".to_owned(),
        // Written without an exponent, so that a unit can follow it.
        Json::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    })
}
