//! Frames, their instants and their codecs, as templates see them.

use std::sync::Arc;

use minijinja::value::{Enumerator, Object};
use minijinja::{Error, State};
use serde_json::Value as Json;

use super::{Channel, Codecs, Seen};
use crate::hex;
use crate::message::message;
use crate::protocol::{Codec, field};
use crate::results::Direction;
use crate::template::{Expr, Scope, Value, from_json, refusal, to_json};
use crate::time::Interval;
use crate::transcript::Port;
use crate::yaml::FileError;

#[derive(Debug)]
struct Frame {
    seen: Arc<Seen>,
    groups: Option<Value>,
}

#[derive(Debug)]
struct WireFacts(Arc<Seen>);

#[derive(Debug)]
struct Instant(Interval);

pub(super) fn with_groups(seen: &Arc<Seen>, groups: Option<Value>) -> Value {
    Value::from_object(Frame { seen: seen.clone(), groups })
}

pub fn value_of(seen: &Arc<Seen>) -> Value {
    with_groups(seen, None)
}

pub fn instant(interval: Interval) -> Value {
    Value::from_object(Instant(interval))
}

/// The same as `from_json`, which takes several times as long over the usual fields.
fn field_value(value: &Json) -> Value {
    match value {
        Json::Bool(flag) => (*flag).into(),
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => items.iter().map(field_value).collect(),
        _ => value.as_u64().map_or_else(|| from_json(value), Value::from),
    }
}

pub fn seen_in(value: &Value) -> Option<&Arc<Seen>> {
    value.downcast_object_ref::<Frame>().map(|frame| &frame.seen)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Start,
    End,
}

/// The instant that an expression names: an edge of an event, or this edge of a whole one. `None` for `none`.
pub fn edge_of(expr: &Expr, edge: Edge, scope: &Scope) -> Result<Option<Interval>, FileError> {
    let value = expr.value(scope)?;
    match (seen_in(&value), value.downcast_object_ref::<Instant>()) {
        (Some(seen), _) => Ok(Some(if edge == Edge::Start { seen.start } else { seen.end })),
        (_, Some(instant)) => Ok(Some(instant.0)),
        _ if value.is_none() => Ok(None),
        _ => Err(expr.error("this is not a saved event")),
    }
}

impl Object for Frame {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, key: &str) -> Option<Value> {
        let (seen, decoded) = (&self.seen, || self.seen.decoded().ok());
        Some(match key {
            "hex" => hex::compact(&seen.bytes).into(),
            "text" => hex::latin1(&seen.bytes).into(),
            "bytes" => seen.bytes.iter().copied().collect(),
            "fields" => {
                decoded().map_or_else(|| from_json(&serde_json::Map::new()), |decoded| from_json(&decoded.fields))
            }
            "problems" => {
                decoded().map_or_else(|| Value::from(["unreadable"]), |d| d.problems.iter().map(|p| p.code).collect())
            }
            "groups" => self.groups.clone()?,
            "wire" => Value::from_object(WireFacts(seen.clone())),
            name => field_value(field(&decoded()?.fields, name)?),
        })
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        let names: Vec<Value> =
            self.seen.decoded().iter().flat_map(|decoded| decoded.fields.keys()).map(Value::from).collect();
        Enumerator::Iter(Box::new(names.into_iter()))
    }

    fn is_true(self: &Arc<Self>) -> bool {
        true
    }
}

impl Object for WireFacts {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, key: &str) -> Option<Value> {
        Some(match key {
            "kind" => <&str>::from(self.0.kind).into(),
            "direction" => <&str>::from(self.0.direction).into(),
            "link" => self.0.channel.endpoint.name.as_str().into(),
            "connection" => self.0.port.0.into(),
            "break" => self.0.after_break.as_ref().map(value_of).into(),
            "gap" => self.0.octets.longest_gap.map(|(gap, _)| instant(gap)).into(),
            "start" => instant(self.0.start),
            "end" => instant(self.0.end),
            _ => return None,
        })
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Str(&["kind", "direction", "link", "connection", "start", "end"])
    }
}

impl Object for Instant {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        match key.as_str()? {
            "earliest_ms" => Some(self.0.earliest.as_millis().into()),
            "latest_ms" => Some(self.0.latest.as_millis().into()),
            _ => None,
        }
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Str(&["earliest_ms", "latest_ms"])
    }
}

/// The calculations of a link's protocol, and then those of the other links' protocols.
struct Calculator(Arc<Channel>, Arc<Codecs>);

impl std::fmt::Debug for Calculator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0.dialect.protocol.name)
    }
}

impl Object for Calculator {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        (key.as_str()? == "name").then(|| self.0.dialect.protocol.name.into())
    }

    fn call_method(self: &Arc<Self>, _: &mut State<'_, '_>, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let arguments: Vec<_> = arguments.iter().map(to_json).collect::<Result<_, _>>().map_err(refusal)?;
        let calculate = |codec: &Arc<dyn Codec>| codec.calculate(name, &arguments);
        calculate(&self.0.dialect.codec)
            .or_else(|| self.1.in_use().iter().find_map(calculate))
            .ok_or_else(|| {
                refusal(message!(
                    "{protocol} has no calculation `{name}`",
                    protocol = self.0.dialect.protocol.name,
                    name
                ))
            })?
            .map(|value| from_json(&value))
            .map_err(refusal)
    }
}

/// Gives templates `encode`, `decode` and `protocol`, with the protocol of `channel` as their default.
pub fn add_codec_functions(scope: &mut Scope, channel: &Arc<Channel>, codecs: &Arc<Codecs>) {
    scope.set("protocol", Value::from_object(Calculator(channel.clone(), codecs.clone())));
    let (first, all) = (channel.clone(), codecs.clone());
    let encode = move |fields: Value, protocol: Option<String>, role: Option<String>| {
        let name = protocol.as_deref().unwrap_or(first.dialect.protocol.name);
        let sender = all.dialect(name, role.as_deref(), first.side(Direction::Sent)).map_err(refusal)?;
        let bytes = all.encode(&*sender.codec, to_json(&fields).map_err(refusal)?, sender.device.into());
        bytes.map(|bytes| hex::compact(&bytes)).map_err(refusal)
    };
    scope.set("encode", Value::from_function(encode));
    let (first, all) = (channel.clone(), codecs.clone());
    let decode = move |text: String, protocol: Option<String>, role: Option<String>| {
        let name = protocol.as_deref().unwrap_or(first.dialect.protocol.name);
        let dialect = all.dialect(name, role.as_deref(), first.dialect.device).map_err(refusal)?;
        let channel = Arc::new(Channel { dialect, endpoint: first.endpoint.clone(), ..*first });
        let mut seen = Seen::frame(Direction::Received, &channel, Port(0), &[], None);
        seen.bytes = hex::parse(&text).map_err(refusal)?.into();
        let is_readable = !seen.bytes.is_empty() && seen.decoded().is_ok();
        Ok::<_, Error>(Value::from(is_readable.then(|| value_of(&Arc::new(seen)))))
    };
    scope.set("decode", Value::from_function(decode));
}
