//! Refusing a pattern with a field that no frame can have. It would match never, or with `null` always.

use serde_json::Value;

use super::Codecs;
use crate::protocol::{Codec, FieldNames, Fields, Side};
use crate::template::Template;
use crate::yaml::FileError;

const ONE_OF: &str = "one_of";
/// The keys of a byte field that is written as a frame.
const INNER_FRAME: [&str; 3] = ["protocol", "role", "fields"];

/// Whether a value is a map, or has one in it.
fn has_names(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(has_names),
        other => other.is_object(),
    }
}

/// Whether an expression has given a map, or the protocol of an inner frame. The other names of a pattern are checked before the run.
pub(super) fn has_computed_names(template: &Template, value: &Value) -> bool {
    match (template, value) {
        (Template::Whole(_), _) => has_names(value),
        (Template::List(items), Value::Array(values)) => {
            items.iter().zip(values).any(|(item, value)| has_computed_names(item, value))
        }
        (Template::Map(entries), Value::Object(values)) => {
            entries.iter().zip(values.values()).any(|((key, entry), value)| {
                let is_computed_protocol = key == "protocol" && value.is_string() && !entry.is_constant();
                is_computed_protocol || has_computed_names(entry, value)
            })
        }
        _ => false,
    }
}

impl Codecs {
    /// Refuses the first name, at any depth, that the protocol does not have.
    pub fn check_names(&self, codec: &dyn Codec, wanted: &Fields) -> Result<(), FileError> {
        self.check_map(codec.field_names(), wanted)
    }

    /// The same as a frame is matched. A handler or a rule may be meant for another link, with another protocol.
    pub(super) fn check_computed_names(&self, codec: &dyn Codec, wanted: &Fields) -> Result<(), FileError> {
        let Err(error) = self.check_names(codec, wanted) else { return Ok(()) };
        let is_for_another = self.in_use().iter().any(|other| self.check_names(&**other, wanted).is_ok());
        if is_for_another { Ok(()) } else { Err(error) }
    }

    fn check_map(&self, names: &FieldNames, wanted: &Fields) -> Result<(), FileError> {
        for (name, value) in wanted {
            let inner = names.inside(name).ok_or_else(|| FileError::unknown("field", name, names.names()))?;
            self.check_value(inner, value)?;
        }
        Ok(())
    }

    fn check_value(&self, names: &FieldNames, wanted: &Value) -> Result<(), FileError> {
        let map = match wanted {
            Value::Array(items) => return items.iter().try_for_each(|item| self.check_value(names, item)),
            Value::Object(map) => map,
            _ => return Ok(()),
        };
        if names.names().next().is_none() && !map.contains_key(ONE_OF) {
            return self.check_inner_frame(map);
        }
        for (name, value) in map {
            match names.inside(name) {
                Some(inner) => self.check_value(inner, value)?,
                None if name == ONE_OF => self.check_value(names, value)?,
                // One name may hold a map in one kind of frame, and bytes in another.
                None if map.contains_key("protocol") && map.contains_key("fields") => {
                    return self.check_inner_frame(map);
                }
                None => return Err(FileError::unknown("field", name, names.names().chain([ONE_OF]))),
            }
        }
        Ok(())
    }

    fn check_inner_frame(&self, map: &Fields) -> Result<(), FileError> {
        if let Some(key) = map.keys().find(|key| !INNER_FRAME.contains(&key.as_str())) {
            return Err(FileError::unknown("key", key, INNER_FRAME.into_iter().chain([ONE_OF])));
        }
        let (Some(Value::String(protocol)), Some(Value::Object(fields))) = (map.get("protocol"), map.get("fields"))
        else {
            return Ok(());
        };
        // What is wrong with the protocol itself is said when a frame is matched.
        let Ok(inner) = self.dialect(protocol, None, Side::Server) else { return Ok(()) };
        self.check_names(&*inner.codec, fields)
    }
}
