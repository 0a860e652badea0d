//! What AP 6 and 7 call the functions and the exceptions.

use serde_json::Value;

use super::Dialect;
use crate::message::{Message, message};
use crate::protocol::{Fields, Side};

const FUNCTIONS: [(u8, &str); 19] = [
    (0x01, "read coils"),
    (0x02, "read discrete inputs"),
    (0x03, "read holding registers"),
    (0x04, "read input registers"),
    (0x05, "write single coil"),
    (0x06, "write single register"),
    (0x07, "read exception status"),
    (0x08, "diagnostics"),
    (0x0B, "get comm event counter"),
    (0x0C, "get comm event log"),
    (0x0F, "write multiple coils"),
    (0x10, "write multiple registers"),
    (0x11, "report server ID"),
    (0x14, "read file record"),
    (0x15, "write file record"),
    (0x16, "mask write register"),
    (0x17, "read/write multiple registers"),
    (0x18, "read FIFO queue"),
    (0x2B, "encapsulated interface transport"),
];

const EXCEPTIONS: [(u8, &str); 9] = [
    (0x01, "illegal function"),
    (0x02, "illegal data address"),
    (0x03, "illegal data value"),
    (0x04, "server device failure"),
    (0x05, "acknowledge"),
    (0x06, "server device busy"),
    (0x08, "memory parity error"),
    (0x0A, "gateway path unavailable"),
    (0x0B, "gateway target device failed to respond"),
];

/// "03 (illegal data value)", for a function or an exception.
pub(super) fn term(field: &str, value: &Value, dialect: Dialect) -> Option<Message> {
    if let Some(Value::Array(choices)) = value.get("one_of") {
        let terms: Option<Vec<Message>> = choices.iter().map(|choice| term(field, choice, dialect)).collect();
        return terms.map(|terms| Message::join(terms, " or "));
    }
    let code = u8::try_from(value.as_u64()?).ok()?;
    let (names, meant): (&[(u8, &'static str)], u8) = match field {
        "function" => (&FUNCTIONS, dialect.meaning(code)),
        "exception" => (&EXCEPTIONS, code),
        _ => return None,
    };
    let digits = if code < 10 { format!("{code:02}") } else { format!("{code:02X}H") };
    Some(match names.iter().find(|(known, _)| *known == meant) {
        Some((_, name)) => message!("{code} ({name})", code = digits, name = Message::term(*name)),
        None => Message::Text(digits),
    })
}

/// Whether it is a request, a normal answer or an exception, and to what.
pub(super) fn summary(fields: &Fields, from: Side, dialect: Dialect) -> Option<Message> {
    let named = |field: &str| term(field, fields.get(field)?, dialect);
    if let Some(exception) = named("exception") {
        return Some(message!("exception {exception}", exception));
    }
    let function = named("function")?;
    if from == Side::Client {
        return Some(message!("a request for function {function}", function));
    }
    let is_normal = fields.keys().any(|field| !matches!(field.as_str(), "address" | "function" | "transaction"));
    let answer = if is_normal {
        message!("a normal answer to function {function}", function)
    } else {
        message!("an answer to function {function}", function)
    };
    Some(match fields.get("byte_count").and_then(Value::as_u64) {
        Some(1) => answer.followed_by(", ", "with 1 byte of data"),
        Some(count) => answer.followed_by(", ", message!("with {count} bytes of data", count)),
        None => answer,
    })
}
