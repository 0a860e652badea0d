//! What is wrong with a file, where, and what to try.

use std::cell::Cell;
use std::fmt;

use serde::de::{Expected, Unexpected};

use super::Place;

#[derive(Clone, Debug)]
pub struct FileError {
    pub message: String,
    pub help: Option<String>,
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

    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, place: None }
    }

    /// An error for a name that is none of `known`, with the nearest suggested.
    pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self::new(format!("unknown {what} `{name}`")).help(suggest(name, known))
    }

    /// Gives the error a place, unless it has a more exact one.
    pub fn at(mut self, place: Option<&Place>) -> Self {
        self.place = self.place.or_else(|| place.cloned());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// Advice for a name that is none of `known`: the nearest, or else all of them.
fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    if name.contains('：') {
        return "it holds a full-width colon (：); YAML needs an ASCII colon and a space".to_owned();
    }
    let known: Vec<&str> = known.into_iter().collect();
    let typed: String = name.to_lowercase().chars().take(64).collect();
    let likeness = |candidate: &str| strsim::jaro_winkler(&typed, candidate);
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) > 0.8 => format!("did you mean `{nearest}`?"),
        Some(_) => format!("use one of: {}", known.join(", ")),
        None => "there are none here".to_owned(),
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for FileError {}

impl serde::de::Error for FileError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        RELAYED.take().unwrap_or_else(|| Self::new(message.to_string()))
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
        let error = match found {
            Unexpected::Unit => Self::new(format!("expected {expected}, found nothing")),
            Unexpected::Seq => Self::new(format!("expected {expected}, found a list")),
            Unexpected::Map => Self::new(format!("expected {expected}, found a map")),
            _ => Self::new(format!("expected {expected}, found {found}")),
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
        let error = Self::new(format!("the key `{field}` is missing"));
        if field == "format" { error.help("begin the file with `format: 1`") } else { error }
    }
}
