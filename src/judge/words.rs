//! Frames and their fields in the words of their protocol, for someone who has never seen a suite.

use serde_json::Value;

use super::Seen;
use crate::hex;
use crate::protocol::{Codec, Fields, Side};

/// The most characters of one value in a sentence.
const LONGEST_VALUE: usize = 96;
const MOST_ITEMS: usize = 12;
/// The fields by which protocols say what a frame is for.
pub(super) const KINDS: [&str; 4] = ["type", "kind", "function", "code"];

/// `byte_count` as "byte count", and the path `values`, `0` as "value no. 1".
pub fn name(path: &[impl AsRef<str>]) -> String {
    let mut words = String::new();
    for part in path.iter().map(AsRef::as_ref) {
        match part.parse::<usize>() {
            Ok(index) => words = format!("{} no. {}", words.strip_suffix('s').unwrap_or(&words), index + 1),
            Err(_) => words = format!("{words} {}", part.replace('_', " ")),
        }
    }
    words.trim_start().to_owned()
}

/// The value of a field, or the values that a pattern allows it.
pub fn value(codec: &dyn Codec, field: &str, value: &Value) -> String {
    if let Some(term) = codec.term(field, value) {
        return term;
    }
    let each = |items: &[Value]| -> Vec<String> {
        items.iter().take(MOST_ITEMS).map(|item| self::value(codec, field, item)).collect()
    };
    match value {
        Value::Null => "none".to_owned(),
        Value::Bool(true) => "set".to_owned(),
        Value::Bool(false) => "clear".to_owned(),
        // The standards write function codes in hex.
        Value::Number(code) if field == "function" => {
            code.as_u64().map_or(code.to_string(), |code| format!("{code:02X}H"))
        }
        Value::Number(number) => number.to_string(),
        Value::String(text) if text.is_empty() => "empty".to_owned(),
        Value::String(text) => {
            let bytes = hex::parse(text).ok().filter(|_| codec.byte_fields().contains(&field));
            let text = bytes.map_or_else(|| text.replace('\r', "<CR>").replace('\n', "<LF>"), |it| hex::spaced(&it));
            hex::elided(&text, LONGEST_VALUE)
        }
        Value::Array(items) if items.is_empty() => "empty".to_owned(),
        Value::Array(items) => {
            let rest = if items.len() > MOST_ITEMS { format!(" ... ({} in all)", items.len()) } else { String::new() };
            each(items).join(", ") + &rest
        }
        Value::Object(map) => match (map.get("one_of"), map.get("protocol"), map.get("fields")) {
            (Some(Value::Array(choices)), ..) => each(choices).join(" or "),
            (_, Some(Value::String(protocol)), Some(Value::Object(inner))) => {
                format!("a {protocol} frame ({})", fields(codec, inner))
            }
            _ => format!("({})", fields(codec, map)),
        },
    }
}

/// "address 1, function 3, no exception"
pub fn fields(codec: &dyn Codec, fields: &Fields) -> String {
    let one = |(field, given): (&String, &Value)| match given {
        Value::Null => format!("no {}", name(&[field])),
        _ => format!("{} {}", name(&[field]), value(codec, field, given)),
    };
    fields.iter().map(one).collect::<Vec<_>>().join(", ")
}

/// A frame with these fields, as something that is expected.
pub fn wanted(codec: &dyn Codec, wanted: &Fields, from: Side) -> String {
    match codec.summary(wanted, from) {
        Some(summary) => summary,
        None if wanted.is_empty() => "a frame".to_owned(),
        None => format!("a frame with {}", fields(codec, wanted)),
    }
}

/// What a frame is for, by the field that says so: "function 3".
pub fn kind(seen: &Seen) -> Option<String> {
    let fields = &seen.decoded().ok()?.fields;
    let (field, kind) = KINDS.iter().find_map(|field| fields.get_key_value(*field))?;
    Some(format!("{field} {}", crate::yaml::spelling(kind)))
}

/// What came, in a few words.
pub fn seen(seen: &Seen) -> String {
    if !seen.is_frame() {
        return format!("({})", seen.kind);
    }
    let codec = &*seen.channel.dialect.codec;
    let described = |found: &Fields| {
        codec.summary(found, seen.channel.side(seen.direction)).or_else(|| {
            let (field, kind) = KINDS.iter().find_map(|field| found.get_key_value(*field))?;
            (!seen.is_text()).then(|| format!("a frame with {field} {}", value(codec, field, kind)))
        })
    };
    let sound = seen.decoded().ok().filter(|decoded| decoded.damage().is_none());
    sound.and_then(|decoded| described(&decoded.fields)).unwrap_or_else(|| hex::elided(&seen.shown(), LONGEST_VALUE))
}

/// "once", "twice", "3 times"
pub fn times(count: u64) -> String {
    match count {
        1 => "once".to_owned(),
        2 => "twice".to_owned(),
        _ => format!("{count} times"),
    }
}
