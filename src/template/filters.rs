//! The filters that wirecheck adds to minijinja's own.

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::fmt::strtime;
use jiff::tz::Offset;
use minijinja::value::ValueKind;
use minijinja::{Environment, Error, ErrorKind, Value};
use sha2::Sha256;

use super::{patterns, values, words};
use crate::message::{Message, message};
use crate::time::Span;
use crate::{hex, yaml};

/// The error of a filter or function that cannot work on what it was given.
pub fn refusal(cause: impl Into<Message>) -> Error {
    let cause = cause.into();
    Error::new(ErrorKind::InvalidOperation, cause.to_string()).with_source(cause)
}

fn library_refusal(error: impl ToString) -> Error {
    refusal(Message::text(error))
}

pub(super) fn add_to(environment: &mut Environment<'static>) {
    environment.add_filter("hex", to_hex);
    environment.add_filter("bytes", |text: Value| bytes(&text).map(Value::from_iter));
    environment
        .add_filter("text", |text: Value| bytes(&text).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()));
    environment.add_filter("number", number);
    environment.add_filter("ms", milliseconds);
    environment.add_filter("matches", matches);
    environment.add_test("matches", matches);
    environment.add_filter("findall", find_all);
    environment.add_filter("bit_and", |a: u64, b: u64| a & b);
    environment.add_filter("bit_or", |a: u64, b: u64| a | b);
    environment.add_filter("bit_xor", |a: u64, b: u64| a ^ b);
    environment.add_filter("ord", |c: char| u32::from(c));
    environment.add_filter("chr", |code: u32| char::from_u32(code).ok_or_else(|| refusal("no such character")));
    environment.add_filter("merge", merge);
    environment.add_filter("hmac_sha256", hmac_sha256);
    environment.add_filter("base64", |bytes: Vec<u8>| BASE64_STANDARD.encode(bytes));
    environment.add_filter("words", words::filter);
    environment.add_filter("date", date);
    environment.add_filter("timestamp", timestamp);
}

fn to_hex(value: Value, width: Option<usize>) -> Result<String, Error> {
    if let Some(text) = value.as_str() {
        return Ok(hex::compact(text.as_bytes()));
    }
    if value.kind() != ValueKind::Number {
        let items = values::to_json(&value).map_err(refusal)?;
        return yaml::from_json(&items).map(|bytes: Vec<u8>| hex::compact(&bytes)).map_err(refusal);
    }
    let number = i128::try_from(value)?;
    let needed = (128 - number.unsigned_abs().leading_zeros() as usize).div_ceil(8).max(1);
    match width.unwrap_or(needed) {
        width if (needed..=16).contains(&width) => Ok(hex::compact(&number.to_be_bytes()[16 - width..])),
        width => Err(refusal(message!("{number} cannot be written in {width} byte(s)", number, width))),
    }
}

fn bytes(text: &Value) -> Result<Vec<u8>, Error> {
    hex::parse(&values::shown(text).map_err(refusal)?).map_err(refusal)
}

fn number(text: Value) -> Result<u64, Error> {
    let sum = bytes(&text)?.into_iter().try_fold(0_u64, |sum, byte| Some(sum.checked_mul(256)? + u64::from(byte)));
    sum.ok_or_else(|| refusal("a number has at most 8 bytes"))
}

fn milliseconds(text: &str) -> Result<f64, Error> {
    let length = text.parse::<Span>().map_err(refusal)?.on(None);
    length.map(|length| length.as_millis()).ok_or_else(|| refusal("use link.char_ms or link.bit_ms for this unit"))
}

fn matches(text: &str, regex: &str) -> Result<bool, Error> {
    Ok(patterns::whole_regex(regex).map_err(refusal)?.is_match(text))
}

fn find_all(text: &str, regex: &str) -> Result<Value, Error> {
    Ok(patterns::regex(regex).map_err(refusal)?.find_iter(text).map(|found| found.as_str()).collect())
}

fn merge(first: Value, second: Value) -> Result<Value, Error> {
    let mut pairs = Vec::new();
    for map in [first, second] {
        for key in map.try_iter()? {
            pairs.push((key.clone(), map.get_item(&key)?));
        }
    }
    Ok(Value::from_pairs(pairs))
}

fn hmac_sha256(text: String, key: String) -> Result<String, Error> {
    let mut mac = Hmac::<Sha256>::new_from_slice(key.as_bytes()).map_err(library_refusal)?;
    mac.update(text.as_bytes());
    Ok(hex::compact(&mac.finalize().into_bytes()).to_lowercase())
}

fn zone(hours: Option<f64>) -> Result<Offset, Error> {
    Offset::from_seconds((hours.unwrap_or(0.0) * 3600.0) as i32).map_err(library_refusal)
}

fn date(seconds: f64, format: &str, hours: Option<f64>) -> Result<String, Error> {
    let instant = Timestamp::from_millisecond((seconds * 1e3) as i64).map_err(library_refusal)?;
    strtime::format(format, zone(hours)?.to_datetime(instant)).map_err(library_refusal)
}

/// `none` for text that is no time, since it usually comes from a device.
fn timestamp(text: String, format: &str, hours: Option<f64>) -> Result<Option<i64>, Error> {
    let zone = zone(hours)?;
    let time = DateTime::strptime(format, text).and_then(|time| zone.to_timestamp(time));
    Ok(time.ok().map(|time| time.as_second()))
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::template::{Scope, Template};
    use crate::yaml::Node;

    fn text(template: &str) -> Result<String, String> {
        Template::new(&Node::text(template)).and_then(|t| t.text(&Scope::default())).map_err(|error| error.to_string())
    }

    #[rstest]
    #[case("{{ 258 | hex(3) }} {{ -2 | hex(2) }} {{ [1, 255] | hex }} {{ 'A' | hex }}", "000102 FFFE 01FF 41")]
    #[case("{{ '01 02' | number }} {{ '4142' | text }} {{ '0A0B' | bytes }}", "258 AB [10,11]")]
    #[case("{{ 3 * ('0.5s' | ms) }}ms", "1500ms")]
    #[case("{{ '+1-2' | findall('[+-]\\\\d') | length }} {{ 'ab' | matches('a') }}", "2 false")]
    #[case("{{ {'a': {'b': 1}} | merge({'c': '}}'}) }}", r#"{"a":{"b":1},"c":"}}"}"#)]
    #[case("{{ 0 | date('%y%m%d%H', 8) }} {{ '1970-01-01 09' | timestamp('%Y-%m-%d %H', 8) }}", "70010108 3600")]
    // RFC 4231, test case 2.
    #[case("{{ ('what do ya want for nothing?' | hmac_sha256('Jefe'))[:16] }}", "5bdcc146bf60754e")]
    // RFC 4648, section 10.
    #[case("{{ '66' | bytes | base64 }} {{ '666F' | bytes | base64 }}", "Zg== Zm8=")]
    #[case("{{ 'foobar' | hex | bytes | base64 }}", "Zm9vYmFy")]
    fn computes(#[case] template: &str, #[case] expected: &str) {
        assert_eq!(text(template).unwrap(), expected);
    }

    #[rstest]
    #[case("{{ missing }}", "not defined")]
    #[case("{{ 1 ", "has no `}}`")]
    #[case("{{ 256 | hex(1) }}", "cannot be written")]
    #[case("{{ 'x' * 5000000 }}", "limit")]
    #[case("{{ [[0] * 90000] * 90000 }}", "limit")]
    #[case("{{ env('HOME') }}", "unknown")]
    fn refuses(#[case] template: &str, #[case] cause: &str) {
        let error = text(template).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
