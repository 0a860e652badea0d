//! Fields as a suite writes them, against those of a frame, with frames inside frames.

use serde::Deserialize;
use serde_json::Value;

use super::{Codecs, Dialect, words};
use crate::hex;
use crate::message::{Message, message};
use crate::protocol::{Codec, Context, Fields, Side, decode_with_hint, field};
use crate::yaml::{self, FileError, spelling};

/// A byte field that is written as a frame.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Inner {
    protocol: String,
    role: Option<String>,
    #[serde(rename = "fields")]
    _fields: serde::de::IgnoredAny,
}

/// The first field that is not as expected.
pub struct Disagreement {
    /// The names and indexes that lead to it.
    pub path: Vec<String>,
    pub detail: Detail,
}

pub enum Detail {
    /// The field's value, which is `null` if it is absent, and what the pattern has.
    Differs { found: Value, wanted: Value },
    /// What is wrong with the frame that the field should hold.
    Holds(Message),
}

impl Disagreement {
    /// "the byte count is 4; expected 6"
    pub fn sentence(&self, codec: &dyn Codec) -> Message {
        let name = words::name(&self.path);
        let field = self.path.iter().rfind(|part| part.parse::<usize>().is_err()).map_or("", String::as_str);
        let said = |value: &Value| words::value(codec, field, value);
        match &self.detail {
            Detail::Holds(what) => message!("the {name} holds {what}", name, what),
            Detail::Differs { found: Value::Null, wanted } => {
                words::against(message!("the frame has no {name}", name), said(wanted))
            }
            Detail::Differs { found: Value::Array(found), wanted: Value::Array(wanted) } => {
                message!(
                    "the number of {name} is {found}; expected {wanted}",
                    name,
                    found = found.len(),
                    wanted = wanted.len()
                )
            }
            Detail::Differs { found: found @ Value::Bool(_), wanted } if codec.term(field, found).is_none() => {
                message!(
                    "the {name} flag is {found}; expected {wanted}",
                    name,
                    found = said(found),
                    wanted = said(wanted)
                )
            }
            Detail::Differs { found: found @ Value::Array(_), wanted } => {
                message!("the {name} are {found}; expected {wanted}", name, found = said(found), wanted = said(wanted))
            }
            Detail::Differs { found, wanted } => {
                message!("the {name} is {found}; expected {wanted}", name, found = said(found), wanted = said(wanted))
            }
        }
    }
}

/// Whether a plain number or word of `wanted` shows that the frame is another. It is quicker than a comparison, which
/// also says how they differ.
pub(super) fn rules_out(codec: &dyn Codec, wanted: &Fields, found: &Fields) -> bool {
    wanted.iter().any(|(name, wanted)| {
        let found = field(found, name);
        let is_other = |choice: &Value| {
            let Some(found) = found else { return choice.is_number() || choice.is_string() };
            if let Some(is_same) = codec.is_same(name, choice, found) {
                return matches!(is_same, Ok(false));
            }
            let are_words = choice.is_string() && found.is_string() && !codec.byte_fields().contains(&name.as_str());
            (are_words || (choice.is_u64() && found.is_u64())) && choice != found
        };
        match wanted.as_object().and_then(|wanted| field(wanted, "one_of")) {
            Some(Value::Array(choices)) => choices.iter().all(is_other),
            _ => is_other(wanted),
        }
    })
}

impl Codecs {
    /// The frame that a byte field is written as, if it is: its codec, its sender and its fields.
    fn inner<'a>(&self, value: &'a Value, from: Side) -> Result<Option<(Dialect, &'a Fields)>, FileError> {
        let (Some(_), Some(Value::Object(fields))) = (value.get("protocol"), value.get("fields")) else {
            return Ok(None);
        };
        let inner: Inner = yaml::from_json(value)?;
        Ok(Some((self.dialect(&inner.protocol, inner.role.as_deref(), from)?, fields)))
    }

    pub fn encode(&self, codec: &dyn Codec, fields: Value, context: Context<'_>) -> Result<Vec<u8>, FileError> {
        let Value::Object(mut fields) = fields else { return Err(FileError::new("`fields` takes a map")) };
        fields.iter_mut().try_for_each(|(name, value)| self.spell_out(codec, name, value, context.from))?;
        codec
            .encode(&fields, context)
            .map_err(|error| FileError::new(message!("these fields make no frame: {error}", error)))
    }

    /// Turns into hex whatever else stands for bytes: an inner frame, or a list of numbers.
    fn spell_out(&self, codec: &dyn Codec, name: &str, value: &mut Value, from: Side) -> Result<(), FileError> {
        if let Some((inner, fields)) = self.inner(value, from)? {
            *value = hex::compact(&self.encode(&*inner.codec, fields.clone().into(), inner.device.into())?).into();
        }
        match value {
            Value::Array(items) if codec.byte_fields().contains(&name) && items.iter().all(Value::is_u64) => {
                *value = hex::compact(&yaml::from_json::<Vec<u8>>(value)?).into();
                Ok(())
            }
            Value::Array(items) => items.iter_mut().try_for_each(|item| self.spell_out(codec, "", item, from)),
            Value::Object(map) => map.iter_mut().try_for_each(|(name, value)| self.spell_out(codec, name, value, from)),
            _ => Ok(()),
        }
    }

    /// Whether `found` has every field of `wanted`.
    pub fn compare(
        &self,
        codec: &dyn Codec,
        wanted: &Fields,
        found: &Fields,
        from: Side,
    ) -> Result<Option<Disagreement>, FileError> {
        for (name, value) in wanted {
            if let Some(mut wrong) = self.compare_one(codec, name, value, field(found, name), from)? {
                wrong.path.insert(0, name.clone());
                return Ok(Some(wrong));
            }
        }
        Ok(None)
    }

    fn compare_one(
        &self,
        codec: &dyn Codec,
        name: &str,
        wanted: &Value,
        found: Option<&Value>,
        from: Side,
    ) -> Result<Option<Disagreement>, FileError> {
        let wrong = |detail| Ok(Some(Disagreement { path: Vec::new(), detail }));
        let differs = || wrong(Detail::Differs { found: found.cloned().unwrap_or_default(), wanted: wanted.clone() });
        if let Some(is_same) = found.and_then(|found| codec.is_same(name, wanted, found)) {
            return if is_same? { Ok(None) } else { differs() };
        }
        let is_bytes = codec.byte_fields().contains(&name);
        if let (Some((inner, fields)), Some(Value::String(text))) = (self.inner(wanted, from)?, found) {
            let bytes = hex::parse(text).map_err(FileError::new)?;
            return match decode_with_hint(&*inner.codec, &bytes, inner.device.into()) {
                Ok(decoded) => match decoded.damage() {
                    Some(problem) => {
                        wrong(Detail::Holds(message!("a damaged frame: {problem}", problem = problem.message)))
                    }
                    None => self.compare(&*inner.codec, fields, &decoded.fields, inner.device),
                },
                Err(error) => wrong(Detail::Holds(message!(
                    "no {protocol} frame: {error}",
                    protocol = inner.protocol.name,
                    error
                ))),
            };
        }
        if let Some(Value::Array(choices)) = wanted.get("one_of") {
            for choice in choices {
                if self.compare_one(codec, name, choice, found, from)?.is_none() {
                    return Ok(None);
                }
            }
            return differs();
        }
        let agrees = match (wanted, found.unwrap_or(&Value::Null)) {
            (Value::Object(wanted), Value::Object(found)) => return self.compare(codec, wanted, found, from),
            (Value::Array(wanted), Value::Array(found)) if wanted.len() == found.len() => {
                for (index, (wanted, found)) in wanted.iter().zip(found).enumerate() {
                    if let Some(mut wrong) = self.compare_one(codec, name, wanted, Some(found), from)? {
                        wrong.path.insert(0, index.to_string());
                        return Ok(Some(wrong));
                    }
                }
                true
            }
            (Value::Null, found) => found.is_null(),
            (Value::Array(_), Value::String(found)) if is_bytes => {
                hex::compact(&yaml::from_json::<Vec<u8>>(wanted)?) == *found
            }
            (Value::String(_) | Value::Number(_), Value::String(found)) if is_bytes => {
                let pattern = hex::parse_pattern(&spelling(wanted)).map_err(FileError::new)?;
                hex::parse(found).is_ok_and(|bytes| super::matcher::first_difference(&pattern, &bytes).is_none())
            }
            (Value::Number(wanted), Value::Number(found)) if wanted.is_f64() || found.is_f64() => {
                wanted.as_f64() == found.as_f64()
            }
            (Value::String(_), Value::Number(found)) => {
                yaml::from_json::<i64>(wanted).map(|whole| whole as f64).or_else(|_| yaml::from_json(wanted)).ok()
                    == found.as_f64()
            }
            (Value::Number(_) | Value::Bool(_), Value::String(found)) => spelling(wanted) == *found,
            (wanted, found) => wanted == found,
        };
        if agrees { Ok(None) } else { differs() }
    }
}
