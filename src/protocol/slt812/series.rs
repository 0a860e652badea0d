//! Evenly spaced values, and the query for them. SL/T 812.1 leaves these bodies open; stations send those of SL 651-2014.

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use super::dialect::Dialect;
use super::element::Element;
use super::groups::{self, word};
use super::stamp::Stamp;
use super::tables::{Form, Layout};
use crate::hex::{self, Hex, from_digits};
use crate::protocol::CodecError;

/// The bytes of YYMMDDHH.
const HOUR: usize = 4;
/// What ASCII has for a value that is missing (6.6.4.4 d).
const MISSING: &[u8] = b"M";

/// The hours that 38H asks for, as YYMMDDHH (table 44).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Period {
    pub from: Hex,
    pub to: Hex,
}

fn read_hour(bytes: &[u8], dialect: Dialect) -> Option<(Hex, &[u8])> {
    let (hour, rest) = bytes.split_at_checked(HOUR * dialect.width())?;
    let rest = if dialect.is_ascii() { rest.strip_prefix(b" ")? } else { rest };
    let hour = dialect.unspell(hour)?.into_owned();
    Stamp(Hex([&hour[..], &[0]].concat())).time()?;
    Some((Hex(hour), rest))
}

impl Period {
    pub(super) fn read(bytes: &[u8], dialect: Dialect) -> Option<(Self, &[u8])> {
        let (from, rest) = read_hour(bytes, dialect)?;
        let (to, rest) = read_hour(rest, dialect)?;
        Some((Self { from, to }, rest))
    }

    pub(super) fn write(&self, dialect: Dialect) -> Vec<u8> {
        let space = if dialect.is_ascii() { b" ".as_slice() } else { &[] };
        [&dialect.spell(&self.from.0), space, &dialect.spell(&self.to.0), space].concat()
    }
}

fn form_of(element: &Element) -> Option<Form> {
    element.entry(Layout::Series).map(|entry| entry.form)
}

/// An identifier alone, and what follows it.
fn identifier(bytes: &[u8], dialect: Dialect) -> Option<(Element, &[u8], &[u8])> {
    let (element, rest, _) = groups::read(bytes, Layout::ElementIds, dialect)?;
    let may_repeat = matches!(form_of(&element)?, Form::Number | Form::Free | Form::Rain | Form::Levels);
    may_repeat.then(|| (element, &bytes[..bytes.len() - rest.len()], rest))
}

/// One value, read as if it had its identifier to itself.
fn value(identifier: &[u8], data: &[u8], dialect: Dialect) -> Option<Element> {
    match groups::read(&[identifier, data].concat(), Layout::Series, dialect)? {
        (element, [], None) => Some(element),
        _ => None,
    }
}

/// HEX/BCD has one identifier, whose definition gives the size of each value (6.6.4.4 b and d).
fn read_packed(bytes: &[u8], dialect: Dialect) -> Option<Vec<Element>> {
    let (element, identifier, data) = identifier(bytes, dialect)?;
    let size = dialect.bytes_in(form_of(&element)?, element.size.filter(|size| *size > 0)?.into());
    data.chunks(size).map(|data| value(identifier, data, dialect)).collect()
}

/// ASCII may have several identifiers, and then has a value of each for each time.
fn read_ascii(mut rest: &[u8], dialect: Dialect) -> Option<Vec<Element>> {
    let mut identifiers = Vec::new();
    // M is also an identifier, so only the first word can be taken for that one.
    while let Some((element, spelt, after)) = identifier(rest, dialect)
        && (identifiers.is_empty() || word(rest)?.0 != MISSING)
    {
        identifiers.push((element, spelt));
        rest = after;
    }
    let mut values = Vec::new();
    while !rest.is_empty() && !identifiers.is_empty() {
        for (element, spelt) in &identifiers {
            let (text, after) = word(rest)?;
            values.push(match text {
                MISSING => Element { missing: true, ..element.clone() },
                _ => value(spelt, &rest[..=text.len()], dialect)?,
            });
            rest = after;
        }
    }
    Some(values)
}

/// From one value to the next. An element of twelve readings fills an hour, whatever the step says.
fn step_of(value: &Element, step: &Element) -> Option<SignedDuration> {
    if matches!(form_of(value)?, Form::Rain | Form::Levels) {
        return Some(SignedDuration::from_hours(1));
    }
    let count = |at: usize| step.value.as_str()?.get(at..at + 2)?.parse::<i64>().ok();
    let minutes = (count(0)? * 24 + count(2)?) * 60 + count(4)?;
    (minutes > 0).then(|| SignedDuration::from_mins(minutes))
}

fn time_of(value: &Element, index: usize, before: &[Element]) -> Option<String> {
    let first = before.iter().rfind(|element| form_of(element) == Some(Form::Time))?;
    let first = Stamp(Hex(from_digits(first.value.as_str()?.as_bytes())?)).time()?;
    let since = step_of(value, before.last()?)?.checked_mul(index.try_into().ok()?)?;
    Some(hex::compact(&Stamp::of(first.checked_add(since).ok()?).bytes()[..5]))
}

/// The first value of each identifier.
fn first_group(series: &[Element]) -> &[Element] {
    let identity = |element: &Element| (element.id.clone(), element.code.clone());
    let again = series.iter().skip(1).position(|element| identity(element) == identity(&series[0]));
    &series[..again.map_or(series.len(), |index| index + 1)]
}

/// All that follows the step with which `before` ends, if it is a series of sound values.
pub fn read(bytes: &[u8], before: &[Element], dialect: Dialect) -> Option<Vec<Element>> {
    let mut series = if dialect.is_ascii() { read_ascii(bytes, dialect) } else { read_packed(bytes, dialect) }?;
    let width = first_group(&series).len();
    for (index, value) in series.iter_mut().enumerate() {
        value.time = time_of(value, index / width, before);
    }
    (write(&series, dialect).ok()? == bytes).then_some(series)
}

pub fn write(series: &[Element], dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    let width = first_group(series).len();
    let mut identifiers: Vec<Vec<u8>> = Vec::new();
    let mut data = Vec::new();
    for (index, element) in series.iter().enumerate() {
        let whole = groups::write(element, Layout::Series, dialect)?;
        let length = groups::write(element, Layout::ElementIds, dialect)?.len();
        let (identifier, value) = whole.split_at(length.min(whole.len()));
        if index < width {
            identifiers.push(identifier.to_vec());
        } else if identifiers[index % width] != identifier {
            return Err(element.error("a series repeats its first identifiers, with their `size` and `decimals`"));
        }
        if element.missing && element.spelling.is_none() && dialect.is_ascii() {
            data.extend([MISSING, b" "].concat());
        } else {
            data.extend(value);
        }
    }
    Ok([identifiers.concat(), data].concat())
}
