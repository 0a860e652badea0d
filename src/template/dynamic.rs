//! A typed value that a file gives outright or by a template.

use std::borrow::Cow;
use std::sync::OnceLock;

use minijinja::value::ValueKind;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use super::{Expr, Scope, Template, words};
use crate::message::Message;
use crate::yaml::{self, At, FileError, Node};

/// One that is given outright is checked as the file is read.
#[derive(Clone, Debug)]
pub enum Dyn<T> {
    Fixed(T),
    Computed(Box<Computed<T>>),
}

impl<T: Default> Default for Dyn<T> {
    fn default() -> Self {
        Self::Fixed(T::default())
    }
}

impl<T> Dyn<T> {
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Fixed(_) => Vec::new(),
            Self::Computed(computed) => computed.template.expressions(),
        }
    }
}

impl<T: Clone + DeserializeOwned> Dyn<T> {
    pub fn get(&self, scope: &Scope) -> Result<T, FileError> {
        self.lend(scope).map(Cow::into_owned)
    }

    /// The same, with no copy of one that is given outright.
    pub fn lend(&self, scope: &Scope) -> Result<Cow<'_, T>, FileError> {
        match self {
            Self::Fixed(value) => Ok(Cow::Borrowed(value)),
            Self::Computed(computed) => {
                computed.get(scope).map(Cow::Owned).map_err(|error| error.at(computed.template.place.as_ref()))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Computed<T> {
    template: At<Template>,
    /// The first text that it gave, as it was read. A rule's limit is mostly the same text for every frame.
    first: OnceLock<(String, T)>,
}

impl<T: Clone + DeserializeOwned> Computed<T> {
    fn get(&self, scope: &Scope) -> Result<T, FileError> {
        if let (Template::Whole(expr), Some((first, read))) = (&self.template.value, self.first.get())
            && expr.value(scope)?.as_str() == Some(first)
        {
            return Ok(read.clone());
        }
        let value = self.template.json(scope, &[])?;
        let Some(text) = value.as_str() else { return yaml::from_json(&value) };
        if let Some((_, read)) = self.first.get().filter(|(first, _)| first == text) {
            return Ok(read.clone());
        }
        let read: T = yaml::from_json(&value)?;
        self.first.get_or_init(|| (text.to_owned(), read.clone()));
        Ok(read)
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Dyn<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let node = Node::deserialize(deserializer)?;
        let value = Template::new(&node).map_err(FileError::relay)?;
        if value.is_constant() {
            yaml::from_node(&node).map(Self::Fixed).map_err(FileError::relay)
        } else {
            Ok(Self::Computed(Box::new(Computed { template: At { value, place: node.place }, first: OnceLock::new() })))
        }
    }
}

impl<T: JsonSchema> JsonSchema for Dyn<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("Templated{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [generator.subschema_for::<T>(), {"type": "string", "pattern": "\\{\\{"}]})
    }
}

impl Dyn<String> {
    /// As words for people, which a catalogue can translate.
    pub fn message(&self, scope: &Scope) -> Result<Message, FileError> {
        match self {
            Self::Fixed(text) => Ok(Message::phrase(text.clone())),
            Self::Computed(computed) => computed.template.message(scope),
        }
    }
}

impl Dyn<Option<String>> {
    /// As words for people, which a catalogue can translate.
    pub fn message(&self, scope: &Scope) -> Result<Option<Message>, FileError> {
        match self {
            Self::Fixed(text) => Ok(text.clone().map(Message::phrase)),
            Self::Computed(computed) => {
                let is_sure_to_be_text = matches!(computed.template.value, Template::Text(..));
                if !is_sure_to_be_text && self.lend(scope)?.is_none() {
                    return Ok(None);
                }
                computed.template.message(scope).map(Some)
            }
        }
    }
}

impl Dyn<Vec<String>> {
    /// As words for people. They must not depend on what a device has sent, since each is looked up in the catalogues.
    pub fn messages(&self, scope: &Scope) -> Result<Vec<Message>, FileError> {
        let texts = self.get(scope)?;
        let mut marked = Vec::new();
        if let Self::Computed(computed) = self {
            let template = &computed.template;
            if matches!(template.value, Template::Text(..)) {
                return Ok(vec![template.message(scope)?]);
            }
            let value = Template::value(template, scope)?;
            let items = match value.kind() {
                ValueKind::Seq | ValueKind::Iterable => value.try_iter().into_iter().flatten().collect(),
                _ => vec![value],
            };
            marked.extend(items.iter().filter_map(|item| words::argument(item).ok()));
        }
        let worded = |text: String| match marked.iter().find(|message| message.to_string() == text) {
            None | Some(Message::Text(_)) => Message::phrase(text),
            Some(message) => message.clone(),
        };
        Ok(texts.into_iter().map(worded).collect())
    }
}
