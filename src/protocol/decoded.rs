//! A frame as suites and reports see it.

use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{ByteOrder, CodecError};
use crate::hex;
use crate::message::structure::Structure;
use crate::message::{Message, message};
use crate::yaml::{self, Node};

/// A frame's fields by name, in wire order. Codecs work on their own types and convert at this edge.
///
/// Templates keep `hex`, `text`, `bytes`, `fields`, `problems`, `groups` and `wire` for themselves, so no field
/// at the top level has one of those names.
pub type Fields = serde_json::Map<String, Value>;

/// The same as `fields.get(name)`. Most frames have so few fields that hashing the name takes longer than a search.
pub fn field<'f>(fields: &'f Fields, name: &str) -> Option<&'f Value> {
    const FEW: usize = 24;
    if fields.len() > FEW {
        return fields.get(name);
    }
    fields.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
}

/// The fields of a struct.
pub fn to_fields(value: &impl Serialize) -> Fields {
    match serde_json::to_value(value) {
        Ok(Value::Object(fields)) => fields,
        _ => Fields::new(),
    }
}

/// A struct from fields, taking `3`, `"03"` and `"0x03"` for a number, and a number's digits for text.
pub fn from_fields<T: DeserializeOwned>(fields: &Fields) -> Result<T, CodecError> {
    Ok(yaml::from_node(&Node::from(fields))?)
}

/// The fields of a struct for a template, with its problems in English under `problems`, and as the filter
/// `words` takes them under `problem_messages`.
pub fn with_problems(value: &impl Serialize, problems: &[Problem]) -> Value {
    let mut fields = to_fields(value);
    fields.insert("problems".into(), problems.iter().map(|problem| problem.message.to_string()).collect());
    let structures: Vec<Structure> = problems.iter().map(|problem| Structure::of(&problem.message)).collect();
    fields.insert("problem_messages".into(), json!(structures));
    fields.into()
}

/// If the field is a checksum, its bytes in hex, in the order of the wire. Protocols differ in how the field holds them.
pub fn checksum_as_sent(name: &str, value: &Value, frame: &[u8]) -> Option<String> {
    let bytes = match (name, value) {
        ("crc" | "fcs" | "checksum", Value::String(digits)) => hex::parse(digits).ok()?,
        ("lrc", Value::Number(number)) => vec![u8::try_from(number.as_u64()?).ok()?],
        ("crc" | "fcs" | "checksum", Value::Number(number)) => {
            let number = u128::from(number.as_u64()?);
            let sizes: &[usize] = if name == "checksum" { &[1, 2, 4] } else { &[2, 1, 4] };
            let sizes = sizes.iter().filter(|size| number >> (8 * **size) == 0);
            let orders = [ByteOrder::LowFirst, ByteOrder::HighFirst];
            let forms: Vec<Vec<u8>> = sizes.flat_map(|size| orders.map(|order| order.write(number, *size))).collect();
            // A declared frame may have any of them. Where escapes hide it, it is the usual one.
            let end_in_frame =
                |form: &&Vec<u8>| frame.windows(form.len()).rposition(|it| it == *form).map(|at| at + form.len());
            forms.iter().rev().max_by_key(end_in_frame)?.clone()
        }
        _ => return None,
    };
    Some(hex::spaced(&bytes))
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Decoded {
    pub fields: Fields,
    pub spans: Vec<FieldSpan>,
    pub problems: Vec<Problem>,
}

impl Decoded {
    /// The narrowest field that holds the byte at `offset`.
    pub fn field_at(&self, offset: usize) -> Option<&'static str> {
        let holding = self.spans.iter().filter(|span| span.bytes.contains(&offset));
        holding.min_by_key(|span| span.bytes.len()).map(|span| span.name)
    }

    /// The first problem for which a receiver would discard the frame.
    pub fn damage(&self) -> Option<&Problem> {
        self.problems.iter().find(|problem| problem.severity == Severity::Damage)
    }
}

/// Which bytes of a frame hold a field, so that a failure can name and mark it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldSpan {
    pub name: &'static str,
    pub bytes: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    /// The frame cannot be trusted: a wrong checksum or length. No `expect` takes it, and `decode` exits 1.
    Damage,
    /// The frame arrived whole but breaks a clause. A suite's rules judge it by its code.
    Deviation,
}

/// Something wrong with a frame that could still be read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Problem {
    /// What rules refer to it by, spelt as fields are. A wrong checksum is `checksum`, and is marked at the field
    /// `crc`, `lrc`, `fcs` or `checksum`; another code is marked at the field of its own name.
    pub code: &'static str,
    pub severity: Severity,
    /// What was found, and what was expected.
    pub message: Message,
}

impl Problem {
    pub fn damage(code: &'static str, message: impl Into<Message>) -> Self {
        Self { code, severity: Severity::Damage, message: message.into() }
    }

    /// The damage, if the check called `name` is not the right one. Both are in the order of the wire.
    pub fn of_checksum(name: &str, found: &[u8], right: &[u8]) -> Option<Self> {
        if found == right {
            return None;
        }
        let mut message = message!(
            "the {name} is {found}, and should be {right}",
            name,
            found = hex::spaced(found),
            right = hex::spaced(right)
        );
        if found.iter().eq(right.iter().rev()) {
            message = message.followed_by(": ", "its bytes are swapped");
        }
        Some(Self::damage("checksum", message))
    }

    pub fn deviation(code: &'static str, message: impl Into<Message>) -> Self {
        Self { code, severity: Severity::Deviation, message: message.into() }
    }
}
