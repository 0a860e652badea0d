//! Frames and their fields in the words of their protocol, for someone who has never seen a suite.

use serde_json::Value;

use super::Seen;
use crate::hex;
use crate::message::{Message, message};
use crate::protocol::{Codec, FieldNames, Fields, Side};

/// The most characters of one value in a sentence.
const LONGEST_VALUE: usize = 96;
const MOST_ITEMS: usize = 12;
/// The fields by which protocols say what a frame is for.
pub(super) const KINDS: [&str; 4] = ["type", "kind", "function", "code"];

/// What may be expected, with a clause that has Chinese of its own.
const EXPECTATIONS: [(&str, &str); 4] = [
    ("a frame", "expected a frame"),
    ("a break", "expected a break"),
    ("a connection", "expected a connection"),
    ("the connection to be closed", "expected the connection to be closed"),
];

/// `byte_count` as "byte count", and the path `values`, `0` as "value no. 1".
pub fn name(path: &[impl AsRef<str>]) -> Message {
    let index_at = |place: usize| path.get(place)?.as_ref().parse::<usize>().ok();
    let mut words = Message::default();
    // The list and the number of an item, while `words` are only those.
    let mut item = None;
    for (place, part) in path.iter().map(AsRef::as_ref).enumerate() {
        if let Some(index) = index_at(place) {
            let number = index + 1;
            if words.is_empty() {
                words = message!("no. {number}", number);
            } else {
                item = Some((words.clone(), number));
                words = message!("{name} no. {number}", name = words, number);
            }
            continue;
        }
        let is_a_list = index_at(place + 1).is_some();
        let singular = if is_a_list { part.strip_suffix('s').unwrap_or(part) } else { part };
        let field = Message::term(singular.replace('_', " "));
        words = match item.take() {
            Some((name, number)) => message!("{name} no. {number} {field}", name, number, field),
            None => words.followed_by(" ", field),
        };
    }
    words
}

/// The value of a field, or the values that a pattern allows it.
pub fn value(codec: &dyn Codec, field: &str, value: &Value) -> Message {
    if let Some(term) = codec.term(field, value) {
        return term;
    }
    let each = |items: &[Value], separator| {
        Message::join(items.iter().take(MOST_ITEMS).map(|item| self::value(codec, field, item)), separator)
    };
    match value {
        Value::Null => "none".into(),
        Value::Bool(true) => "set".into(),
        Value::Bool(false) => "clear".into(),
        // The standards write function codes in hex.
        Value::Number(code) if field == "function" => {
            Message::Text(code.as_u64().map_or(code.to_string(), |code| format!("{code:02X}H")))
        }
        // As JSON spells it, which tells 1.0 from 1.
        Value::Number(number) if number.is_f64() => Message::text(number),
        Value::Number(number) => Message::Number(number.clone()),
        Value::String(text) if text.is_empty() => "empty".into(),
        Value::String(text) if codec.is_name(field, text) => Message::term(text.clone()),
        Value::String(text) => {
            let bytes = hex::parse(text).ok().filter(|_| codec.byte_fields().contains(&field));
            let text = bytes.map_or_else(|| text.replace('\r', "<CR>").replace('\n', "<LF>"), |it| hex::spaced(&it));
            Message::Text(hex::elided(&text, LONGEST_VALUE))
        }
        Value::Array(items) if items.is_empty() => "empty".into(),
        Value::Array(items) if items.len() > MOST_ITEMS => {
            message!("{items} ... ({count} in all)", items = each(items, ", "), count = items.len())
        }
        Value::Array(items) => each(items, ", "),
        Value::Object(map) => match (map.get("one_of"), map.get("protocol"), map.get("fields")) {
            (Some(Value::Array(choices)), ..) => each(choices, " or "),
            (_, Some(Value::String(protocol)), Some(Value::Object(inner))) => {
                message!("a {protocol} frame ({fields})", protocol, fields = fields(codec, inner))
            }
            _ => message!("({fields})", fields = entries(codec, map, |key| name_in_a_value(codec, key))),
        },
    }
}

fn has_at_any_depth(names: &FieldNames, key: &str) -> bool {
    names.names().any(|name| name == key || names.inside(name).is_some_and(|inner| has_at_any_depth(inner, key)))
}

/// A key that the protocol does not have is the device's own text.
fn name_in_a_value(codec: &dyn Codec, key: &str) -> Message {
    let words = name(&[key]);
    if has_at_any_depth(codec.field_names(), key) { words } else { Message::text(words) }
}

fn entries(codec: &dyn Codec, map: &Fields, name_of: impl Fn(&str) -> Message) -> Message {
    let one = |(field, given): (&String, &Value)| match given {
        Value::Null => message!("no {name}", name = name_of(field)),
        _ => message!("{name} {value}", name = name_of(field), value = value(codec, field, given)),
    };
    Message::join(map.iter().map(one), ", ")
}

/// "address 1, function 3, no exception"
pub fn fields(codec: &dyn Codec, fields: &Fields) -> Message {
    entries(codec, fields, |field| name(&[field]))
}

/// A frame with these fields, as something that is expected.
pub fn wanted(codec: &dyn Codec, wanted: &Fields, from: Side) -> Message {
    match codec.summary(wanted, from) {
        Some(summary) => summary,
        None if wanted.is_empty() => "a frame".into(),
        None => message!("a frame with {fields}", fields = fields(codec, wanted)),
    }
}

/// What was seen, and then what was expected.
pub fn against(seen: Message, wanted: Message) -> Message {
    let expected = match EXPECTATIONS.into_iter().find(|(what, _)| wanted == Message::phrase(*what)) {
        Some((_, clause)) => clause.into(),
        None => message!("expected {wanted}", wanted),
    };
    seen.followed_by("; ", expected)
}

pub fn received(seen: &Seen) -> Message {
    message!("received {seen}", seen = self::seen(seen))
}

/// What a frame is for, by the field that says so: "function 3".
pub fn kind(seen: &Seen) -> Option<String> {
    let fields = &seen.decoded().ok()?.fields;
    let (field, kind) = KINDS.iter().find_map(|field| fields.get_key_value(*field))?;
    Some(format!("{field} {}", crate::yaml::spelling(kind)))
}

/// What came, in a few words.
pub fn seen(seen: &Seen) -> Message {
    if !seen.is_frame() {
        return message!("({kind})", kind = seen.kind);
    }
    let codec = &*seen.channel.dialect.codec;
    let described = |found: &Fields| {
        codec.summary(found, seen.channel.side(seen.direction)).or_else(|| {
            let (field, kind) = KINDS.iter().find_map(|field| found.get_key_value(*field))?;
            if seen.is_text() {
                return None;
            }
            let kind = message!("{name} {value}", name = name(&[field]), value = value(codec, field, kind));
            Some(message!("a frame with {kind}", kind))
        })
    };
    let sound = seen.undamaged();
    sound.and_then(|decoded| described(&decoded.fields)).unwrap_or_else(|| seen.elided(LONGEST_VALUE))
}

/// "once", "twice", "3 times"
pub fn times(count: u64) -> Message {
    match count {
        1 => "once".into(),
        2 => "twice".into(),
        _ => message!("{count} times", count),
    }
}
