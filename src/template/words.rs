//! Values as the arguments of a suite's messages.
//!
//! Text stays as it is, unless the suite spells it out as several words, or marks it with the filter `words`.

use std::fmt;
use std::sync::Arc;

use minijinja::value::{Kwargs, Object, ObjectRepr, ValueKind};
use minijinja::{Error, Value};
use serde_json::Value as Json;

use super::{refusal, values};
use crate::message::structure::Structure;
use crate::message::{List, Message};

/// A message as a value, which `with` and `save` can pass on.
#[derive(Debug)]
struct Words(Message);

impl Object for Words {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

/// Whether text of a suite reads as words. One for the filter `format` is left out, since the mark changes its work.
pub(super) fn are_several(text: &str) -> bool {
    text.contains(' ') && !text.contains('%')
}

/// Text that is known to be the suite's own wherever it is passed. The mark is minijinja's for what needs no escaping.
pub(super) fn of_the_suite(text: &str) -> Value {
    Value::from_safe_string(text.to_owned())
}

pub(super) fn argument(value: &Value) -> Result<Message, Message> {
    if let Some(Words(message)) = value.downcast_object_ref() {
        return Ok(message.clone());
    }
    Ok(match values::to_json(value)? {
        Json::Null => "none".into(),
        Json::Number(number) => Message::Number(number),
        Json::String(text) if value.is_safe() && are_several(&text) => Message::phrase(text),
        Json::String(text) => Message::Text(text),
        other => Message::text(other),
    })
}

/// `item.what | words`, `names | words(' or ')`, or `'function {code}' | words(code=3)`. A map is a message's structure.
pub(super) fn filter(value: Value, separator: Option<&str>, given: Kwargs) -> Result<Value, Error> {
    let mut arguments = Vec::new();
    for name in given.args() {
        arguments.push((name.to_owned().into(), argument(&given.get::<Value>(name)?).map_err(refusal)?));
    }
    let message = match value.as_str() {
        Some(wording) if !arguments.is_empty() => Message::template(wording.to_owned(), arguments),
        _ if matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable) => {
            let items: Result<Vec<Message>, Message> = value.try_iter()?.map(|item| marked(&item)).collect();
            let separator = separator.unwrap_or(", ").to_owned().into();
            Message::List(Box::new(List { items: items.map_err(refusal)?, separator }))
        }
        _ => marked(&value).map_err(refusal)?,
    };
    let bounded = Structure::of(&message).into_message().ok_or_else(|| refusal("it is too long"))?;
    Ok(Value::from_object(Words(bounded)))
}

fn marked(value: &Value) -> Result<Message, Message> {
    if let Some(term) = value.as_str() {
        return Ok(Message::term(term.to_owned()));
    }
    if value.kind() != ValueKind::Map {
        return argument(value);
    }
    let structure = serde_json::from_value::<Structure>(values::to_json(value)?).ok();
    structure.and_then(Structure::into_message).ok_or_else(|| "`words` takes text, or a list of texts".into())
}
