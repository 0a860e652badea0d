//! A message in JSON, with its structure. As a module for `#[serde(with)]`, it saves a field that way.

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{List, Message, Piece, Template, Wording};
use crate::time::{Interval, Nanos};

/// What lies deeper is saved as text. A JSON reader's own limit is 128 levels, and a message takes two.
const DEEPEST: usize = 32;
/// A template that repeats its argument, inside another that does, doubles the English at each level.
const LONGEST: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Structure {
    Template {
        template: Wording,
        #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
        arguments: IndexMap<Wording, Self>,
    },
    Text {
        text: String,
    },
    Number {
        number: serde_json::Number,
    },
    Time {
        time_us: [f64; 2],
    },
    Term {
        term: Wording,
    },
    List {
        list: Vec<Self>,
        separator: Wording,
    },
    Finished(String),
}

impl Structure {
    pub fn of(message: &Message) -> Self {
        Self::at_depth(message, 0)
    }

    fn at_depth(message: &Message, depth: usize) -> Self {
        let inner = |part| Self::at_depth(part, depth + 1);
        match message {
            _ if depth == DEEPEST => Self::Text { text: message.to_string() },
            Message::Text(text) => Self::Text { text: text.clone() },
            Message::Number(number) => Self::Number { number: number.clone() },
            Message::Time(interval) => Self::Time { time_us: interval.as_micros() },
            Message::Term(term) => Self::Term { term: term.clone() },
            Message::Phrase(phrase) => {
                Self::Template { template: Template::escaped(phrase).into(), arguments: IndexMap::new() }
            }
            Message::Template(template) => Self::Template {
                template: template.wording.clone(),
                arguments: template.arguments.iter().map(|(name, value)| (name.clone(), inner(value))).collect(),
            },
            Message::List(list) => {
                Self::List { list: list.items.iter().map(inner).collect(), separator: list.separator.clone() }
            }
            Message::Finished(text) => Self::Finished(text.clone()),
        }
    }

    /// The message, unless its English would be longer than any that we write.
    pub fn into_message(self) -> Option<Message> {
        let message = self.into_any_message();
        (size(&message) <= LONGEST).then_some(message)
    }

    fn into_any_message(self) -> Message {
        match self {
            Self::Template { template, arguments } => {
                let arguments = arguments.into_iter().map(|(name, value)| (name, value.into_any_message()));
                Message::template(template, arguments.collect())
            }
            Self::Text { text } => Message::Text(text),
            Self::Number { number } => Message::Number(number),
            Self::Time { time_us } => {
                let [earliest, latest] = time_us.map(Nanos::from_micros_f64);
                Message::Time(Interval::new(earliest, latest))
            }
            Self::Term { term } => Message::Term(term),
            Self::List { list, separator } => {
                let items = list.into_iter().map(Self::into_any_message).collect();
                Message::List(Box::new(List { items, separator }))
            }
            Self::Finished(text) => Message::Finished(text),
        }
    }
}

/// About the work of wording it. Each argument is measured once, however often it is used.
fn size(message: &Message) -> usize {
    match message {
        Message::Template(template) => {
            let uses = |name: &str| {
                template.pieces().filter(|it| matches!(it, Piece::Argument(used, _) if *used == name)).count()
            };
            let search = template.wording.len().saturating_mul(template.arguments.len().pow(2).max(1));
            if search > LONGEST {
                return usize::MAX;
            }
            let sizes = template.arguments.iter().map(|(name, value)| size(value).saturating_mul(uses(name)));
            sizes.fold(template.wording.len(), usize::saturating_add)
        }
        Message::List(list) => {
            let separators = list.separator.len().saturating_mul(list.items.len());
            list.items.iter().map(size).fold(separators, usize::saturating_add)
        }
        _ => message.to_string().len() + 1,
    }
}

pub fn serialize<S: Serializer>(message: &Message, serializer: S) -> Result<S::Ok, S::Error> {
    Structure::of(message).serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Message, D::Error> {
    let message = Structure::deserialize(deserializer)?.into_message();
    message.ok_or_else(|| serde::de::Error::custom(format_args!("a message is past the limit of {LONGEST} bytes")))
}
