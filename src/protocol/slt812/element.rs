//! An information element (信息元素) or a parameter: an identifier and its data (7.3.2).

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::dialect::{DataLength, Dialect};
use super::number::Decimal;
use super::tables::{Entry, Form, Layout, find_class};
use super::values::{interpret, is_missing};
use crate::hex::from_digits;
use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::{CodecError, Problem};

/// To be sent, it needs `id` or `code`, and `value`, `missing` or `data`. Names, unit and reading are for people.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Element {
    /// The guide (标识符引导符): one byte, or two from FF.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Hex>,
    /// The identifier in ASCII.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name_zh: Option<String>,
    #[serde(skip_serializing_if = "Value::is_null")]
    pub value: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// A number with all its decimals, and its unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// Of a value in a series, as YYMMDDHHmm: the observation time and so many steps. It is not sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<String>,
    /// The data are all FF.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub missing: bool,
    /// The two parts of the data-definition byte.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimals: Option<u8>,
    /// The data, high byte first, where `value` would not give them back.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Hex>,
    /// The data in an ASCII frame, where they are not written as we would write them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spelling: Option<String>,
    /// The class (分类码) that follows a station's address.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<char>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class_name: Option<String>,
    /// Which camera took a picture (table E.1, note d).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub camera: Option<u8>,
}

/// An element's data, high byte first, and the two parts of its definition.
pub(super) struct Data {
    pub bytes: Vec<u8>,
    pub size: usize,
    pub decimals: u8,
}

impl Element {
    /// The element of annex E with this ASCII identifier.
    pub fn new(code: &str, value: impl Into<Value>) -> Self {
        Self { code: Some(code.to_owned()), value: value.into(), ..Self::default() }
    }

    pub fn raw(id: u8, data: &[u8]) -> Self {
        Self { id: Some(Hex(vec![id])), data: Some(data.into()), ..Self::default() }
    }

    pub fn address(station: &Hex, class: Option<char>) -> Self {
        Self { class, ..Self::new("ST", station.to_string()) }
    }

    /// The guide, if it is one byte.
    pub fn guide(&self) -> Option<u8> {
        self.id.as_ref().and_then(|id| <[u8; 1]>::try_from(id.0.as_slice()).ok()).map(|[guide]| guide)
    }

    pub(super) fn named(entry: Option<&Entry>) -> Self {
        entry.map_or_else(Self::default, |entry| Self {
            id: Some(entry.id.clone()),
            code: Some(entry.code.clone()),
            name: Some(entry.name.clone()),
            name_zh: Some(entry.name_zh.clone()),
            unit: entry.unit.clone(),
            ..Self::default()
        })
    }

    pub(super) fn entry(&self, layout: Layout) -> Option<&'static Entry> {
        layout.entries().find(|entry| match &self.id {
            Some(id) => entry.id == *id,
            None => self.code.as_ref() == Some(&entry.code),
        })
    }

    pub(super) fn label(&self) -> String {
        let code = self.code.as_ref().map(|code| code.escape_debug().to_string());
        code.or_else(|| self.id.as_ref().map(Hex::to_string)).unwrap_or_default()
    }

    pub(super) fn error(&self, reason: impl Into<Message>) -> CodecError {
        CodecError(message!("element {label}: {reason}", label = self.label(), reason = reason.into()))
    }

    pub(super) fn set_class(&mut self, code: u8) {
        self.class = Some(char::from(code));
        self.class_name = find_class(char::from(code)).map(|class| format!("{} ({})", class.name, class.name_zh));
    }

    /// Takes a number, and says if it is longer than table E.1 allows.
    pub(super) fn set_number(&mut self, entry: Option<&Entry>, number: &Decimal) -> Option<Problem> {
        (self.value, self.decimals) = (number.to_value(), Some(number.decimals));
        self.reading = Some(self.unit.as_ref().map_or_else(|| number.to_string(), |unit| format!("{number} {unit}")));
        let (digits, decimals) = entry.and_then(|entry| entry.digits.zip(entry.decimals))?;
        (number.decimals > decimals || number.whole_digits() > usize::from(digits - decimals)).then(|| {
            Problem::deviation(
                "range",
                message!(
                    "{label} is {number}, longer than N({digits},{decimals})",
                    label = self.label(),
                    number = number.to_string(),
                    digits,
                    decimals
                ),
            )
        })
    }

    /// Takes data that stand high byte first, and says what is wrong with them.
    pub(super) fn set_data(&mut self, entry: Option<&Entry>, data: &[u8], dialect: Dialect) -> Option<Problem> {
        let form = entry.map_or(Form::Free, |entry| entry.form);
        let problem = self.interpret(entry, form, data);
        if form == Form::Free || !self.to_data(form, dialect).is_ok_and(|again| again.bytes == data) {
            self.data = Some(data.into());
        }
        let size = entry.and_then(|entry| entry.size).filter(|size| usize::from(*size) != data.len());
        let message = |size: u8| {
            message!(
                "{label} has {count} byte(s) of data, and takes {size}",
                label = self.label(),
                count = data.len(),
                size
            )
        };
        size.map(|size| Problem::deviation("range", message(size))).or(problem)
    }

    fn interpret(&mut self, entry: Option<&Entry>, form: Form, data: &[u8]) -> Option<Problem> {
        let decimals = self.decimals.unwrap_or(0);
        if matches!(form, Form::Number | Form::Free) {
            self.missing = is_missing(data);
            if let Some(number) = Decimal::from_bcd(data, decimals) {
                return self.set_number(entry, &number);
            } else if self.missing || form == Form::Free {
                return None;
            }
        }
        let Some(value) = interpret(form, data, decimals) else {
            let (code, what) = match form {
                Form::Time => ("time", "no date and time in BCD"),
                Form::Number => ("bcd", "no number in BCD"),
                _ => ("range", "not among the values that the standard gives it"),
            };
            return Some(Problem::deviation(
                code,
                message!(
                    "{label} is {data}, which is {what}",
                    label = self.label(),
                    data = hex::compact(data),
                    what = Message::phrase(what)
                ),
            ));
        };
        self.value = value;
        None
    }

    /// The value as a number with as many places as `decimals` asks.
    pub(super) fn number(&self) -> Result<Decimal, CodecError> {
        let number = Decimal::from_value(&self.value).ok_or_else(|| self.error("`value` is no decimal number"))?;
        let places = self.decimals.unwrap_or(number.decimals);
        number.with_decimals(places).ok_or_else(|| self.error("`value` has more places than `decimals`"))
    }

    /// Whether the number has a byte of leading zeros that it could do without (7.3.2.3.4 a).
    pub(super) fn is_padded(&self, dialect: Dialect) -> bool {
        let size = self.size.map(|size| dialect.bytes_in(Form::Number, size.into()));
        self.data.is_none() && self.number().is_ok_and(|number| size > Some(number.nibbles().div_ceil(2)))
    }

    pub(super) fn to_data(&self, form: Form, dialect: Dialect) -> Result<Data, CodecError> {
        let decimals = self.decimals.unwrap_or(0);
        let stated = self.size.map(usize::from);
        let unit = if dialect.counts_digits(form) { 2 } else { 1 };
        let whole = |bytes: Vec<u8>| Ok(Data { size: stated.unwrap_or(bytes.len() * unit), bytes, decimals });
        match (&self.data, form) {
            (Some(Hex(data)), _) => {
                let held = interpret(form, data, decimals).unwrap_or_default();
                let same_number = held.as_f64().is_some() && held.as_f64() == self.value.as_f64();
                if !self.value.is_null() && self.value != held && !same_number {
                    return Err(self.error("`value` is not what `data` holds: give one of the two"));
                }
                whole(data.clone())
            }
            _ if self.missing => whole(vec![0xFF; stated.map_or(2, |size| dialect.bytes_in(form, size))]),
            (None, Form::Number | Form::Free) => {
                let number = self.number()?;
                let size = stated.unwrap_or((number.nibbles() * unit).div_ceil(2));
                let bytes = number.to_bcd(dialect.bytes_in(form, size));
                let bytes = bytes.ok_or_else(|| self.error("`value` does not fit in `size`"))?;
                Ok(Data { bytes, size, decimals: number.decimals })
            }
            (None, Form::Time | Form::Station | Form::Step) => {
                let text = self.value.as_str().map_or_else(|| self.value.to_string(), str::to_owned);
                whole(from_digits(text.as_bytes()).ok_or_else(|| self.error("`value` takes pairs of digits"))?)
            }
            (None, _) => Err(self.error("give its bytes as `data`")),
        }
    }
}

impl Dialect {
    fn counts_digits(self, form: Form) -> bool {
        self.data_length == DataLength::Digits && matches!(form, Form::Number | Form::Free)
    }

    /// The bytes of data that a definition of this size announces.
    pub(super) fn bytes_in(self, form: Form, size: usize) -> usize {
        if self.counts_digits(form) { size.div_ceil(2) } else { size }
    }
}
