//! The device file of a declared simulator: its keys are those with a default, and each is of its default's kind.

use schemars::Schema;
use serde_json::{Value, json};

use crate::message::{Message, message};
use crate::protocol::Fields;
use crate::suite::Suite;
use crate::time::Span;
use crate::yaml::{self, FileError, Kind, Node};

/// Each key with the first default that any of the suite's files gives it.
pub fn defaults(suite: &Suite) -> Node {
    let mut all = Node { kind: Kind::Map(Vec::new()), place: None };
    for inner in &suite.included {
        add_new(&mut all, &defaults(inner));
    }
    add_new(&mut all, &Node::map_of(&suite.file.device));
    all
}

fn add_new(known: &mut Node, more: &Node) {
    let Kind::Map(entries) = &mut known.kind else { return };
    for (key, value) in more.entries() {
        match entries.iter_mut().find(|(known, _)| known.as_text() == key.as_text()) {
            Some((_, known)) => add_new(known, value),
            None => entries.push((key.clone(), value.clone())),
        }
    }
}

/// Whether a key that a map lacks takes its default. In an item of a list it does not.
#[derive(Clone, Copy, PartialEq)]
enum Absent {
    Default,
    Refused,
}

pub fn read(defaults: &Node, file: &Node) -> Result<Fields, FileError> {
    map(defaults, file, Absent::Default)
}

fn map(defaults: &Node, given: &Node, absent: Absent) -> Result<Fields, FileError> {
    if matches!(given.kind, Kind::Scalar(..) | Kind::List(_)) {
        return Err(given.error("expected a map of keys and values"));
    }
    let known = || defaults.entries().iter().filter_map(|(key, default)| Some((key.as_text()?, default)));
    for (key, value) in given.entries() {
        let name = key.as_text().unwrap_or_default();
        if defaults.get(name).is_none() {
            let error = FileError::unknown("key", name, known().map(|(name, _)| name));
            return Err(error.at(key.place.as_ref()).at(value.place.as_ref()));
        }
    }
    let entry = |(name, default): (&str, &Node)| {
        let stated = given.get(name).or((absent == Absent::Default).then_some(default));
        let stated = stated.ok_or_else(|| given.error(message!("the key `{name}` is missing", name)))?;
        let value = value(default, stated, absent).map_err(|mut error| {
            if error.place.is_none() {
                error.message = Message::text(name).followed_by(": ", error.message);
            }
            error
        });
        Ok((name.to_owned(), value?))
    };
    known().map(entry).collect()
}

fn value(default: &Node, given: &Node, absent: Absent) -> Result<Value, FileError> {
    Ok(match &default.kind {
        Kind::Null => given.to_json(),
        Kind::Map(entries) if entries.is_empty() => {
            yaml::from_node::<indexmap::IndexMap<String, Node>>(given)?.iter().map(|(k, v)| (k, v.to_json())).collect()
        }
        Kind::Map(_) => map(default, given, absent)?.into(),
        Kind::List(examples) => {
            let any = Node::default();
            let item = |item: &Node| value(examples.first().unwrap_or(&any), item, Absent::Refused);
            yaml::from_node::<Vec<Node>>(given)?.iter().map(item).collect::<Result<_, _>>()?
        }
        Kind::Scalar(text, _) => match default.to_json() {
            Value::Bool(_) => yaml::from_node::<bool>(given)?.into(),
            Value::Number(number) if number.is_f64() => yaml::from_node::<f64>(given)?.into(),
            Value::Number(_) => yaml::from_node::<i64>(given)?.into(),
            _ if text.parse::<Span>().is_ok() => {
                yaml::from_node::<Span>(given).and(yaml::from_node::<String>(given))?.into()
            }
            _ => yaml::from_node::<String>(given)?.into(),
        },
    })
}

pub fn schema(defaults: &Node) -> Schema {
    Schema::try_from(shape(defaults)).unwrap_or_default()
}

fn shape(default: &Node) -> Value {
    match (&default.kind, default.to_json()) {
        (Kind::Map(entries), _) if entries.is_empty() => json!({"type": "object"}),
        (Kind::Map(entries), _) => {
            let keys: Value =
                entries.iter().map(|(key, value)| (key.as_text().unwrap_or_default(), shape(value))).collect();
            json!({"type": "object", "properties": keys, "additionalProperties": false})
        }
        (Kind::List(examples), _) => json!({"type": "array", "items": examples.first().map_or(json!({}), shape)}),
        (_, Value::Null) => json!({}),
        (_, Value::Bool(default)) => json!({"type": "boolean", "default": default}),
        (_, Value::Number(default)) => {
            json!({"type": if default.is_f64() { "number" } else { "integer" }, "default": default})
        }
        (_, default) => json!({"type": "string", "default": default}),
    }
}
