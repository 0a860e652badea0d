//! A value of a file in which any text may hold expressions.

use std::borrow::Cow;

use minijinja::Value;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;

use super::budget::{self, Budget};
use super::size::Size;
use super::{Expr, Scope, values, words};
use crate::message::{self, Message, message};
use crate::yaml::{FileError, Kind, Node};

#[derive(Clone, Debug)]
pub enum Template {
    /// A scalar, and its spelling.
    Plain(Json, String),
    /// Nothing but one expression, whose value keeps its type.
    Whole(Expr),
    /// Text before each expression, and after the last.
    Text(Vec<(String, Expr)>, String),
    List(Vec<Template>),
    Map(Vec<(String, Template)>),
}

/// Where the `}}` is that ends an expression: the first outside quotes and braces.
fn closing(text: &str) -> Option<usize> {
    let (mut quote, mut depth, mut escaped) = (None, 0_usize, false);
    text.bytes().enumerate().position(|(index, byte)| {
        match (quote, byte) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), b'\\') => escaped = true,
            (Some(open), _) if open == byte => quote = None,
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'{') => depth += 1,
            (None, b'}') if depth > 0 => depth -= 1,
            (None, b'}') => return text.as_bytes().get(index + 1) == Some(&b'}'),
            _ => {}
        }
        false
    })
}

impl Template {
    pub fn new(node: &Node) -> Result<Self, FileError> {
        Ok(match &node.kind {
            Kind::Scalar(text, _) if text.contains("{{") => Self::split(text, node)?,
            Kind::Null | Kind::Scalar(..) => Self::Plain(node.to_json(), node.as_text().unwrap_or_default().to_owned()),
            Kind::List(items) => Self::List(items.iter().map(Self::new).collect::<Result<_, _>>()?),
            Kind::Map(entries) => {
                let entry =
                    |(key, value): &(Node, Node)| Ok((key.as_text().unwrap_or_default().into(), Self::new(value)?));
                Self::Map(entries.iter().map(entry).collect::<Result<_, FileError>>()?)
            }
        })
    }

    fn split(mut text: &str, node: &Node) -> Result<Self, FileError> {
        let mut parts = Vec::new();
        while let Some((before, rest)) = text.split_once("{{") {
            let end = closing(rest)
                .ok_or_else(|| node.error(message!("a `{open}` has no `{close}`", open = "{{", close = "}}")))?;
            parts.push((before.to_owned(), Expr::new(&rest[..end], node.place.as_ref())?));
            text = &rest[end + 2..];
        }
        Ok(match parts.as_slice() {
            [(before, only)] if before.is_empty() && text.is_empty() => Self::Whole(only.clone()),
            _ => Self::Text(parts, text.to_owned()),
        })
    }

    /// The text around its expressions.
    pub fn fixed_text(&self) -> String {
        match self {
            Self::Plain(_, spelling) => spelling.clone(),
            Self::Text(parts, last) => {
                parts.iter().map(|(text, _)| text).chain([last]).cloned().collect::<Vec<_>>().join(" ")
            }
            Self::Whole(_) | Self::List(_) | Self::Map(_) => String::new(),
        }
    }

    pub fn is_constant(&self) -> bool {
        match self {
            Self::Plain(..) => true,
            Self::Whole(_) | Self::Text(..) => false,
            Self::List(items) => items.iter().all(Self::is_constant),
            Self::Map(entries) => entries.iter().all(|(_, value)| value.is_constant()),
        }
    }

    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Plain(..) => Vec::new(),
            Self::Whole(expr) => vec![expr],
            Self::Text(parts, _) => parts.iter().map(|(_, expr)| expr).collect(),
            Self::List(items) => items.iter().flat_map(Self::expressions).collect(),
            Self::Map(entries) => entries.iter().flat_map(|(_, value)| value.expressions()).collect(),
        }
    }

    /// The value of an expression, of which a copy is about to be made.
    fn copied(expr: &Expr, scope: &Scope) -> Result<Value, FileError> {
        let value = expr.value(scope)?;
        Size::of(&value).and_then(budget::spend).map_err(|cause| expr.error(cause))?;
        Ok(value)
    }

    fn joined(parts: &[(String, Expr)], last: &str, scope: &Scope) -> Result<String, FileError> {
        let mut text = String::new();
        for (before, expr) in parts {
            text += before;
            text += &values::shown(&Self::copied(expr, scope)?).map_err(|cause| expr.error(cause))?;
            values::check_text(&text).map_err(|cause| expr.error(cause))?;
        }
        Ok(text + last)
    }

    /// For other expressions to use.
    pub fn value(&self, scope: &Scope) -> Result<Value, FileError> {
        let _budget = Budget::open();
        match self {
            Self::Plain(Json::String(text), _) if words::are_several(text) => Ok(words::of_the_suite(text)),
            Self::Plain(value, _) => Ok(values::from_json(value)),
            Self::Whole(expr) => expr.value(scope),
            Self::Text(parts, last) => Self::joined(parts, last, scope).map(Value::from),
            Self::List(items) => {
                items.iter().map(|item| item.value(scope)).collect::<Result<Vec<_>, _>>().map(Value::from)
            }
            Self::Map(entries) => {
                let pairs = entries.iter().map(|(key, value)| Ok((key.as_str(), value.value(scope)?)));
                pairs.collect::<Result<Vec<_>, FileError>>().map(Value::from_pairs)
            }
        }
    }

    /// As JSON. A scalar under one of the keys `spelt` stays as it was typed.
    pub fn json(&self, scope: &Scope, spelt: &[&str]) -> Result<Json, FileError> {
        let _budget = Budget::open();
        match self {
            Self::Plain(value, _) => Ok(value.clone()),
            Self::Whole(expr) => values::to_json(&Self::copied(expr, scope)?).map_err(|cause| expr.error(cause)),
            Self::Text(parts, last) => Self::joined(parts, last, scope).map(Json::String),
            Self::List(items) => items.iter().map(|item| item.json(scope, spelt)).collect(),
            Self::Map(entries) => {
                let mut map = serde_json::Map::with_capacity(entries.len());
                for (key, value) in entries {
                    let value = match value {
                        Self::Plain(Json::Number(_), text) if spelt.contains(&key.as_str()) => text.as_str().into(),
                        _ => value.json(scope, spelt)?,
                    };
                    map.insert(key.clone(), value);
                }
                Ok(Json::Object(map))
            }
        }
    }

    /// As a message, whose id is its text around the expressions.
    pub fn message(&self, scope: &Scope) -> Result<Message, FileError> {
        let _budget = Budget::open();
        let argument = |expr: &Expr| words::argument(&Self::copied(expr, scope)?).map_err(|cause| expr.error(cause));
        match self {
            Self::Plain(_, spelling) => Ok(Message::phrase(spelling.clone())),
            Self::Whole(expr) => argument(expr),
            Self::Text(parts, last) => {
                let mut wording = String::new();
                let mut arguments = Vec::new();
                for (before, expr) in parts {
                    let name = expr.as_path().map_or_else(|| (arguments.len() + 1).to_string(), str::to_owned);
                    wording += &format!("{}{{{name}}}", message::Template::escaped(before));
                    arguments.push((name.into(), argument(expr)?));
                }
                let message = Message::template(wording + &message::Template::escaped(last), arguments);
                values::check_text(&message.to_string()).map_err(FileError::new)?;
                Ok(message)
            }
            Self::List(_) | Self::Map(_) => self.text(scope).map(Message::Text),
        }
    }

    /// As text, such as a name.
    pub fn text(&self, scope: &Scope) -> Result<String, FileError> {
        match self {
            Self::Plain(_, spelling) => Ok(spelling.clone()),
            _ => values::shown(&self.value(scope)?).map_err(FileError::new),
        }
    }
}

impl<'de> Deserialize<'de> for Template {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&Node::deserialize(deserializer)?).map_err(FileError::relay)
    }
}

impl JsonSchema for Template {
    fn schema_name() -> Cow<'static, str> {
        "Template".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        true.into()
    }
}
