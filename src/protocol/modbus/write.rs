//! Fields to the bytes of a PDU, by its layout.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::function::{pack_bits, pack_registers};
use super::layout::Item;
use crate::hex::Hex;
use crate::protocol::scalars::from_latin1;
use crate::protocol::{CodecError, Fields};
use crate::yaml::{self, FileError};

/// The fields that a suite gave, read leniently.
#[derive(Clone, Copy)]
pub struct Given<'a>(pub &'a Fields);

fn lenient<T: DeserializeOwned>(name: &str, value: &Value) -> Result<T, CodecError> {
    yaml::from_json(value).map_err(|error| CodecError(format!("{name}: {error}")))
}

/// Skips the lenient reader for a plain number, which nearly every one is.
fn whole<T: DeserializeOwned + TryFrom<u64>>(name: &str, value: &Value) -> Result<T, CodecError> {
    value.as_u64().and_then(|number| T::try_from(number).ok()).map_or_else(|| lenient(name, value), Ok)
}

fn missing(name: &str) -> CodecError {
    CodecError(format!("the field `{name}` is missing"))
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

    /// A length or checksum that is to be sent wrong.
    pub fn forced<T: DeserializeOwned + TryFrom<u64>>(self, name: &str) -> Result<Option<T>, CodecError> {
        self.get("force").and_then(Value::as_object).map_or(Ok(None), |force| Given(force).optional(name))
    }

    fn list(self, name: &str) -> Result<&'a [Value], CodecError> {
        let value = self.get(name).ok_or_else(|| missing(name))?;
        Ok(value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
    }

    fn values(self) -> Result<Vec<u16>, CodecError> {
        let one = |value: &Value| value.as_bool().map_or_else(|| whole("values", value), |bit| Ok(bit.into()));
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

fn put_count(name: &str, count: usize, place: &mut [u8]) -> Result<(), CodecError> {
    if count >> (8 * place.len()) != 0 {
        return Err(CodecError(format!("`{name}` would be {count}, which does not fit {} byte(s)", place.len())));
    }
    place.copy_from_slice(&count.to_be_bytes()[size_of::<usize>() - place.len()..]);
    Ok(())
}

pub fn items(layout: &[Item], given: Given<'_>, out: &mut Vec<u8>) -> Result<(), CodecError> {
    for (index, item) in layout.iter().enumerate() {
        let at = out.len();
        match *item {
            Item::Byte(name) => out.push(given.number(name)?),
            Item::Quantity(name) if given.get(name).is_none() => {
                let count = if given.get("byte").is_some() { 1 } else { given.list("values")?.len() };
                out.extend([0, 0]);
                put_count(name, count, &mut out[at..])?;
            }
            Item::Word(name) | Item::Quantity(name) => out.extend(given.number::<u16>(name)?.to_be_bytes()),
            Item::Count { name, width, unit } => {
                out.resize(at + width, 0);
                items(&layout[index + 1..], given, out)?;
                let count = given.forced(name)?.unwrap_or((out.len() - at - width) / unit);
                return put_count(name, count, &mut out[at..at + width]);
            }
            Item::Bits => out.extend(pack_bits(&given.values()?)),
            Item::Registers => match given.optional("byte")? {
                Some(byte) => out.push(byte),
                None => out.extend(pack_registers(&given.values()?)),
            },
            Item::Bytes(name) => {
                out.extend(given.get(name).map(|value| lenient::<Hex>(name, value)).transpose()?.unwrap_or_default().0);
            }
            Item::Text(name) => {
                let text: String = lenient(name, given.get(name).ok_or_else(|| missing(name))?)?;
                out.extend(from_latin1(&text).map_err(|why| CodecError(format!("{name}: {why}")))?);
            }
            Item::List(name, group) => groups(name, group, given, out)?,
            Item::Tallied { tally, name, group } => {
                out.push(0);
                put_count(tally, given.forced(tally)?.unwrap_or(given.list(name)?.len()), &mut out[at..])?;
                groups(name, group, given, out)?;
            }
        }
    }
    Ok(())
}

fn groups(name: &str, group: &[Item], given: Given<'_>, out: &mut Vec<u8>) -> Result<(), CodecError> {
    given.list(name)?.iter().try_for_each(|entry| {
        let entry = Given(entry.as_object().ok_or_else(|| CodecError(format!("{name}: expected maps of fields")))?);
        entry.refuse_unknown(group, &[])?;
        items(group, entry, out)
    })
}
