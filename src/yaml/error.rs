//! What is wrong with a file, where, and what to try.

use std::cell::Cell;
use std::fmt;

use serde::de::{Expected, Unexpected};

use super::Place;
use crate::message::{Argument, Message, message};

#[derive(Clone, Debug)]
pub struct FileError {
    pub message: Message,
    pub help: Option<Message>,
    pub place: Option<Place>,
}

thread_local! {
    /// Carries a whole error through serde, which passes on only a message.
    static RELAYED: Cell<Option<FileError>> = const { Cell::new(None) };
}

impl FileError {
    /// As the error of a deserializer, keeping its place and help if that is the reader of this module.
    pub fn relay<E: serde::de::Error>(self) -> E {
        let message = self.message.clone();
        RELAYED.set(Some(self));
        let error = E::custom(message);
        RELAYED.take();
        error
    }

    pub fn new(message: impl Into<Message>) -> Self {
        Self { message: message.into(), help: None, place: None }
    }

    /// An error for a name that is none of `known`, with the nearest suggested.
    pub fn unknown<'a>(what: impl Into<Message>, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self::new(message!("unknown {what} `{name}`", what = what.into(), name)).help(suggest(name, known))
    }

    /// Gives the error a place, unless it has a more exact one.
    pub fn at(mut self, place: Option<&Place>) -> Self {
        self.place = self.place.or_else(|| place.cloned());
        self
    }

    pub fn help(mut self, help: impl Into<Message>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// Advice for a name that is none of `known`: the nearest, or else all of them.
pub fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Message {
    if name.contains('：') {
        return "it holds a full-width colon (：); YAML needs an ASCII colon and a space".into();
    }
    let known: Vec<&str> = known.into_iter().collect();
    let typed: String = name.to_lowercase().chars().take(64).collect();
    let likeness = |candidate: &str| strsim::jaro_winkler(&typed, candidate);
    let alike = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).filter(|best| likeness(best) > 0.8);
    // That measure favours a common start, so it misses `warning` for `publish-warning`.
    let longer = known.iter().find(|candidate| candidate.ends_with(&format!("-{typed}")));
    match alike.or(longer) {
        Some(nearest) => message!("did you mean `{nearest}`?", nearest),
        None if known.is_empty() => "there are none here".into(),
        None => message!("use one of: {known}", known = known.join(", ")),
    }
}

/// A value of the wrong type, in serde's words unless YAML has better ones.
fn described(found: Unexpected<'_>) -> Message {
    match found {
        Unexpected::Seq => "a list".into(),
        Unexpected::Map => "a map".into(),
        Unexpected::Unsigned(number) => message!("integer `{number}`", number),
        Unexpected::Signed(number) => message!("integer `{number}`", number),
        Unexpected::Str(text) => {
            let quoted = format!("{text:?}");
            message!("string \"{text}\"", text = quoted[1..quoted.len() - 1])
        }
        other => Message::text(other),
    }
}

impl Argument for FileError {
    fn to_message(&self) -> Message {
        let place = self.place.as_ref().map(Message::text).unwrap_or_default();
        place.followed_by(": ", self.message.clone()).followed_by("; ", self.help.clone().unwrap_or_default())
    }
}

impl From<FileError> for Message {
    fn from(error: FileError) -> Self {
        error.to_message()
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.to_message())
    }
}

impl std::error::Error for FileError {}

impl serde::de::Error for FileError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        RELAYED.take().unwrap_or_else(|| Self::new(Message::phrase(message.to_string())))
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        let expected = match expected.as_str() {
            "u8" => "a whole number from 0 to 255",
            "u16" => "a whole number from 0 to 65535",
            "u32" | "u64" | "usize" => "a whole number, not negative",
            "i8" | "i16" | "i32" | "i64" => "a whole number",
            "f32" | "f64" => "a number",
            "a boolean" => "true or false",
            "a string" => "text",
            other if other.starts_with("struct ") => "a map of keys and values",
            other => other,
        };
        let expected = Message::phrase(expected.to_owned());
        let error = match found {
            Unexpected::Unit => Self::new(message!("expected {expected}, found nothing", expected)),
            _ => Self::new(message!("expected {expected}, found {found}", expected, found = described(found))),
        };
        match found {
            Unexpected::Str(text) if text.contains('：') => error.help(suggest(text, [])),
            _ => error,
        }
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn unknown_variant(variant: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("value", variant, known.iter().copied())
    }

    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("key", field, known.iter().copied())
    }

    fn missing_field(field: &'static str) -> Self {
        let error = Self::new(message!("the key `{field}` is missing", field));
        if field == "format" { error.help("begin the file with `format: 1`") } else { error }
    }
}
