//! What wirecheck has to say, as data. It is worded last: in English by `Display`, and otherwise by `language`.

mod argument;
pub mod structure;
mod template;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use argument::Argument;
pub use template::{Piece, Template};

use crate::time::Interval;

const BEFORE_DETAILS: &str = ": ";

/// Text that the source spells out, or that a suite gives.
pub type Wording = Cow<'static, str>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    /// A device's text, a name or a dump. It is never translated.
    Text(String),
    Number(serde_json::Number),
    Time(Interval),
    /// A protocol's name for something, such as a field. Another protocol's Chinese for the same words does not hold.
    Term(Wording),
    /// Words of ours without arguments.
    Phrase(Wording),
    Template(Box<Template>),
    List(Box<List>),
    /// The finished English of results that were saved without structure.
    Finished(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List {
    pub items: Vec<Message>,
    pub separator: Wording,
}

/// `message!("no answer within {timeout} from {address}", timeout, address = device.address)`
///
/// The English is the id in the catalogues. Each argument is an [`Argument`], and is borrowed.
macro_rules! message {
    ($template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        // The compiler checks that the names agree. Through `concat!`, none is taken from the surroundings.
        let _ = || format!(concat!($template) $(, $name = 0)*);
        let arguments = vec![$((stringify!($name).into(), $crate::message::message!(@value $name $($value)?))),*];
        $crate::message::Message::template($template, arguments)
    }};
    (@value $name:ident) => { $crate::message::Argument::to_message(&$name) };
    (@value $name:ident $value:expr) => { $crate::message::Argument::to_message(&$value) };
}
pub(crate) use message;

impl Message {
    /// Text that stays as it is in every language, such as the system's word on an error.
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn term(term: impl Into<Wording>) -> Self {
        Self::Term(term.into())
    }

    /// For words that come from a table or a suite. Never for a device's.
    pub fn phrase(phrase: impl Into<Wording>) -> Self {
        Self::Phrase(phrase.into())
    }

    /// `wording` has `{name}` for each argument, and doubles its own braces.
    pub fn template(wording: impl Into<Wording>, arguments: Vec<(Wording, Self)>) -> Self {
        let wording = wording.into();
        if !wording.contains(['{', '}']) {
            return Self::Phrase(wording);
        }
        Self::Template(Box::new(Template { wording, arguments }))
    }

    /// The items with `separator` between them, such as `", "`, `" or "`, `"; "` or `"\n"`.
    pub fn join(items: impl IntoIterator<Item = impl Argument>, separator: &'static str) -> Self {
        let mut items: Vec<Self> = items.into_iter().map(Argument::into_message).collect();
        match items.len() {
            0 => Self::default(),
            1 => items.remove(0),
            _ => Self::List(Box::new(List { items, separator: separator.into() })),
        }
    }

    /// This, and then `more`. If either is empty, it is the other alone.
    pub fn followed_by(self, separator: &'static str, more: impl Into<Self>) -> Self {
        let more = more.into();
        match self {
            _ if more.is_empty() => self,
            _ if self.is_empty() => more,
            Self::List(mut list) if list.separator == separator => {
                list.items.push(more);
                Self::List(list)
            }
            _ => Self::join([self, more], separator),
        }
    }

    /// This, and after a colon what a summary may leave out.
    pub fn with_details(self, details: impl Into<Self>) -> Self {
        self.followed_by(BEFORE_DETAILS, details)
    }

    pub fn without_details(&self) -> &Self {
        match self {
            Self::List(list) if list.separator == BEFORE_DETAILS => list.items.first().unwrap_or(self),
            _ => self,
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) | Self::Finished(text) => text.is_empty(),
            Self::Term(words) | Self::Phrase(words) => words.is_empty(),
            Self::Number(_) | Self::Time(_) | Self::Template(_) | Self::List(_) => false,
        }
    }

    /// The messages directly inside it.
    pub fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Template(template) => template.arguments.iter_mut().map(|(_, value)| value).collect(),
            Self::List(list) => list.items.iter_mut().collect(),
            _ => Vec::new(),
        }
    }
}

impl Default for Message {
    fn default() -> Self {
        Self::Phrase(Wording::default())
    }
}

/// Only text of the source converts by itself. For a `String`, say whether it is [`Message::text`] or words of ours.
impl From<&'static str> for Message {
    fn from(phrase: &'static str) -> Self {
        Self::phrase(phrase)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) | Self::Finished(text) => f.write_str(text),
            // Without an exponent, so that a unit can follow it.
            Self::Number(number) if number.is_f64() => write!(f, "{}", number.as_f64().unwrap_or_default()),
            Self::Number(number) => write!(f, "{number}"),
            Self::Time(interval) => write!(f, "{interval}"),
            Self::Term(words) | Self::Phrase(words) => f.write_str(words),
            Self::Template(template) => write!(f, "{template}"),
            Self::List(list) => {
                for (index, item) in list.items.iter().enumerate() {
                    let separator = if index == 0 { "" } else { &*list.separator };
                    write!(f, "{separator}{item}")?;
                }
                Ok(())
            }
        }
    }
}

impl std::error::Error for Message {}

/// As its English. [`structure`] saves the rest.
impl Serialize for Message {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Message {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::Finished)
    }
}
