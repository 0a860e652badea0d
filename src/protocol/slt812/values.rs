//! What the data of each form mean (tables E.1 to E.3, F.1 and F.2).

use serde_json::{Value, json};

use super::number::Decimal;
use super::stamp::Stamp;
use super::tables::Form;
use crate::hex::{self, Hex};
use crate::protocol::scalars::{high_first, is_bcd};

const CHANNELS: [&str; 7] = ["disabled", "sms", "ipv4", "beidou", "inmarsat", "pstn", "vhf"];
const WORK_MODES: [&str; 4] = ["report", "confirmed-report", "query", "maintenance"];
/// Table E.3: the unit's letter in ASCII, and its greatest count in BCD, in the order of the bytes.
pub const STEP_UNITS: [(char, u8); 3] = [('D', 0x31), ('H', 0x23), ('N', 0x59)];

pub fn is_missing(data: &[u8]) -> bool {
    !data.is_empty() && data.iter().all(|byte| *byte == 0xFF)
}

fn digits(data: &[u8]) -> Option<String> {
    is_bcd(data).then(|| hex::compact(data))
}

fn series(data: &[u8], width: usize, per_unit: f64) -> Value {
    data.chunks(width).map(|item| (!is_missing(item)).then(|| high_first(item) as f64 / per_unit)).collect()
}

fn channel(data: &[u8]) -> Option<Value> {
    let (kind, address) = data.split_first()?;
    let kind = *CHANNELS.get(usize::from(*kind))?;
    let text = hex::compact(address);
    // An odd number of digits is filled up with a leading A (7.3.2.3.4 e).
    let text = text.strip_prefix('A').unwrap_or(&text);
    let number = |range| text.get(range).and_then(|part: &str| part.parse::<u32>().ok());
    match kind {
        "disabled" => Some(json!({"kind": kind})),
        "ipv4" if text.len() == 18 => {
            let [a, b, c, d] = [0, 3, 6, 9].map(|at| number(at..at + 3).filter(|octet| *octet < 256));
            let port = number(12..18).filter(|port| *port < 65536)?;
            Some(json!({"kind": kind, "address": format!("{}.{}.{}.{}", a?, b?, c?, d?), "port": port}))
        }
        "ipv4" => None,
        _ => text.bytes().all(|digit| digit.is_ascii_digit()).then(|| json!({"kind": kind, "address": text})),
    }
}

fn relayed(range: &[u8]) -> Option<Value> {
    let (first, count) = range.split_at_checked(5)?;
    Some(json!({"first": hex::compact(first), "count": digits(count)?.parse::<u8>().ok()?}))
}

/// The value of data that stand high byte first, or `None` if they break their form.
pub fn interpret(form: Form, data: &[u8], decimals: u8) -> Option<Value> {
    match form {
        Form::Number | Form::Free => Decimal::from_bcd(data, decimals).map(|number| number.to_value()),
        Form::Time => Stamp(Hex::from(data)).time().map(|_| hex::compact(data).into()),
        Form::Station | Form::Bytes => Some(hex::compact(data).into()),
        Form::Rain => Some(series(data, 1, 10.0)),
        Form::Levels => Some(series(data, 2, 100.0)),
        Form::Step => {
            let in_range = data.iter().zip(STEP_UNITS).all(|(count, (_, most))| *count <= most);
            digits(data).filter(|_| in_range).map(Value::from)
        }
        Form::Text => Some(hex::printable(data).into()),
        Form::Centres => Some(data.into()),
        Form::Channel => channel(data),
        Form::WorkMode => WORK_MODES.get(usize::from(data.first()?.checked_sub(1)?)).map(|mode| (*mode).into()),
        Form::Relay => data.chunks(6).map(relayed).collect(),
        Form::Rest | Form::Picture => Some(Value::Null),
    }
}
