//! The fields that a suite gave, read leniently.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::layout::Item;
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::scalars::from_latin1;
use crate::protocol::{CodecError, Fields};
use crate::yaml::{self, FileError};

#[derive(Clone, Copy)]
pub struct Given<'a>(pub &'a Fields);

fn lenient<T: DeserializeOwned>(name: &str, value: &Value) -> Result<T, CodecError> {
    yaml::from_json(value).map_err(|error| CodecError::of_field(name, error))
}

/// Skips the lenient reader for a plain number, which nearly every one is.
fn whole<T: DeserializeOwned + TryFrom<u64>>(name: &str, value: &Value) -> Result<T, CodecError> {
    value.as_u64().and_then(|number| T::try_from(number).ok()).map_or_else(|| lenient(name, value), Ok)
}

fn missing(name: &str) -> CodecError {
    CodecError(message!("the field `{name}` is missing", name))
}

impl<'a> Given<'a> {
    pub fn get(self, name: &str) -> Option<&'a Value> {
        self.0.get(name).filter(|value| !value.is_null())
    }

    pub fn optional<T: DeserializeOwned + TryFrom<u64>>(self, name: &str) -> Result<Option<T>, CodecError> {
        self.get(name).map(|value| whole(name, value)).transpose()
    }

    pub fn number<T: DeserializeOwned + TryFrom<u64>>(self, name: &str) -> Result<T, CodecError> {
        self.optional(name)?.ok_or_else(|| missing(name))
    }

    pub fn bytes(self, name: &str) -> Result<Vec<u8>, CodecError> {
        self.get(name).map_or(Ok(Vec::new()), |value| lenient(name, value).map(|Hex(bytes)| bytes))
    }

    pub fn text(self, name: &str) -> Result<Vec<u8>, CodecError> {
        let text: String = lenient(name, self.get(name).ok_or_else(|| missing(name))?)?;
        from_latin1(&text).map_err(|why| CodecError::of_field(name, why))
    }

    /// A length or checksum that is to be sent wrong.
    pub fn forced<T: DeserializeOwned + TryFrom<u64>>(self, name: &str) -> Result<Option<T>, CodecError> {
        self.get("force").and_then(Value::as_object).map_or(Ok(None), |force| Given(force).optional(name))
    }

    pub fn list(self, name: &str) -> Result<&'a [Value], CodecError> {
        let value = self.get(name).ok_or_else(|| missing(name))?;
        Ok(value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
    }

    pub fn values(self) -> Result<Vec<u16>, CodecError> {
        let one = |value: &Value| {
            value.as_bool().map_or_else(|| whole::<u16>("values", value), |bit| Ok(u8::from(bit).into()))
        };
        self.list("values")?.iter().map(one).collect()
    }

    /// Refuses a field that is neither one of `others` nor in the layout, and a forced one that is not computed.
    pub fn refuse_unknown(self, layout: &[Item], others: &[&'static str]) -> Result<(), CodecError> {
        let known = || layout.iter().flat_map(names).chain(others).copied();
        let mut given = self.0.iter().filter(|(name, value)| *name != "force" && !value.is_null());
        if let Some((name, _)) = given.find(|(name, _)| !known().any(|known| known == *name)) {
            return Err(FileError::unknown("field", name, known()).into());
        }
        let Some(force) = self.get("force") else { return Ok(()) };
        let force = force.as_object().ok_or_else(|| CodecError::new("force: expected a map of fields"))?;
        let counts = layout.iter().filter_map(|item| match item {
            Item::Count { name, .. } | Item::Tallied { tally: name, .. } => Some(*name),
            _ => None,
        });
        let computed = counts.chain(others.iter().copied().filter(|name| matches!(*name, "length" | "crc" | "lrc")));
        match force.keys().find(|name| !computed.clone().any(|known| known == *name)) {
            Some(name) => Err(FileError::unknown("computed field", name, computed).into()),
            None => Ok(()),
        }
    }
}

fn names(item: &Item) -> impl Iterator<Item = &&'static str> {
    let (first, second) = match item {
        Item::Byte(name) | Item::Word(name) | Item::Quantity(name) | Item::Count { name, .. } => (name, None),
        Item::Bytes(name) | Item::Text(name) | Item::List(name, _) => (name, None),
        Item::Bits => (&"values", None),
        Item::Registers => (&"values", Some(&"byte")),
        Item::Tallied { tally, name, .. } => (tally, Some(name)),
    };
    std::iter::once(first).chain(second)
}
