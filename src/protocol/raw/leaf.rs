//! Checking the parts that hold no others: fields, lengths, checksums, preambles and bits.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::checksum::Checksum;
use super::parts::{Check, Content, Length};
use super::resolve::refuse;
use super::spec::{BitSpec, PartSpec, PartSpecs};
use super::value::{Bits, Form, Names, Type};
use crate::message::message;
use crate::protocol::ByteOrder;
use crate::yaml::{self, At, FileError, Node, Short};

/// The places in a list of the parts that each of its entries comes to: one, or one for each field of `bits`.
pub struct Ranges<'a>(IndexMap<&'a str, RangeInclusive<usize>>);

impl<'a> Ranges<'a> {
    pub fn of(specs: &'a PartSpecs) -> Self {
        let mut ranges = IndexMap::new();
        let mut next = 0;
        for (name, spec) in specs.iter() {
            let count = spec.bits.as_ref().map_or(1, |bits| bits.len().max(1));
            ranges.insert(name.as_str(), next..=next + count - 1);
            next += count;
        }
        Self(ranges)
    }

    /// Of a part, or of FIRST..LAST.
    pub fn named(&self, text: &At<String>) -> Result<RangeInclusive<usize>, FileError> {
        let find = |name: &str| {
            let unknown = || FileError::unknown("part", name, self.0.keys().copied()).at(text.place.as_ref());
            self.0.get(name.trim()).ok_or_else(unknown)
        };
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let range = *find(first)?.start()..=*find(last)?.end();
        if range.is_empty() { Err(text.error("name the earlier part first")) } else { Ok(range) }
    }
}

fn names(written: &IndexMap<String, Node>) -> Result<Names, FileError> {
    let mut names = Names::default();
    for (name, node) in written {
        let number = Names::default().number(&node.to_json()).map_err(|error| error.at(node.place.as_ref()))?;
        if yaml::from_node::<i64>(&Node::text(name)).is_ok() || name.contains(',') {
            return Err(node.error(message!("`{name}` is no name for a value", name)).help("write NAME: NUMBER"));
        }
        if let Some((_, other)) = names.known.iter().find(|(known, _)| *known == number) {
            return Err(node.error(message!("`{other}` has the same value", other)));
        }
        names.known.push((number, name.clone()));
    }
    Ok(names)
}

fn field(form: Form, default: Option<&Node>, is_secret: bool) -> Result<Content, FileError> {
    let default = default.map(Node::to_json).or(form.names.is_flag.then_some(false.into()));
    let named = form.names.known.iter().map(|(_, name)| name.as_str().into());
    for value in named.chain(default.clone()) {
        match form.size {
            Some(size) => drop(form.set(&value, &mut vec![0; size])?),
            None => drop(form.spell(&value)?),
        }
    }
    Ok(Content::Field { form, default, tallies: Vec::new(), is_secret })
}

fn form(kind: Type, spec: &PartSpec, order: ByteOrder) -> Result<Form, FileError> {
    let size = kind.size().or(spec.size.map(usize::from));
    if let Some(most) = kind.most_digit_bytes().filter(|most| size.is_none_or(|size| size > *most)) {
        return Err(FileError::new(message!("the type {kind} takes a `size` of at most {most} bytes", kind, most)));
    }
    refuse([
        (size == Some(0), "a part has at least one byte"),
        (spec.size.is_some() && kind.size().is_some(), "`size` goes with bytes, text, bcd, decimal or hex"),
        (spec.reversed && !matches!(kind, Type::Bytes | Type::Text), "`reversed` goes with bytes or text"),
        (!spec.names.is_empty() && !kind.is_whole(), "`names` goes with a whole number"),
    ])?;
    Ok(Form { is_reversed: spec.reversed, names: names(&spec.names)?, ..Form::plain(kind, size, order) })
}

/// A field or a length.
pub fn typed(kind: Type, spec: &PartSpec, order: ByteOrder, ranges: &Ranges<'_>) -> Result<Content, FileError> {
    let form = form(kind, spec, order)?;
    match &spec.counts {
        None => field(form, spec.default.as_ref(), spec.secret),
        Some(counts) if kind.is_unsigned() => {
            Ok(Content::Length(Length { form, counts: ranges.named(counts)?, plus: spec.plus.unwrap_or(0) }))
        }
        Some(counts) => Err(counts.error("`counts` goes with an unsigned `type`, like u8")),
    }
}

pub fn checksum(
    name: &At<String>,
    spec: &PartSpec,
    order: ByteOrder,
    covers: RangeInclusive<usize>,
) -> Result<Content, FileError> {
    let algorithm = Checksum::named(name).map_err(|error| error.at(name.place.as_ref()))?;
    let largest = u128::MAX >> (128 - 8 * algorithm.size());
    let (kind, least) = match spec.kind {
        None => (Type::Bytes, algorithm.size()),
        Some(Type::Hex) => (Type::Hex, 2 * algorithm.size()),
        Some(Type::Decimal) => (Type::Decimal, largest.to_string().len()),
        Some(_) => return Err(FileError::new("a checksum is bytes, or has the `type` hex or decimal")),
    };
    refuse([
        (spec.size.is_some(), "a checksum has the size that it needs"),
        (kind.most_digit_bytes().is_some_and(|most| least > most), "this checksum is too long for that `type`"),
    ])?;
    Ok(Content::Checksum(Check { algorithm, covers, form: Form::plain(kind, Some(least), order) }))
}

pub fn preamble(bytes: &[u8], spec: &PartSpec) -> Result<Content, FileError> {
    let &[byte] = bytes else { return Err(FileError::new("`preamble` takes one byte")) };
    let most = spec.max.unwrap_or(u8::MAX);
    let default = spec.default.as_ref().map(yaml::from_node::<u8>).transpose()?.unwrap_or(0);
    refuse([(default > most, "`default` is more than `max`")])?;
    Ok(Content::Preamble { byte, most: most.into(), default: default.into() })
}

fn width(spec: &At<Short<BitSpec>>) -> Result<u32, FileError> {
    let width = if spec.width == "flag" { Some(1) } else { spec.width.parse().ok() };
    width.filter(|width| (1..=64).contains(width)).ok_or_else(|| spec.error("a width is from 1 to 64, or `flag`"))
}

fn bit_field(spec: &BitSpec, form: Form, ranges: &Ranges<'_>) -> Result<Content, FileError> {
    let is_computed = spec.mark.is_some() || spec.counts.is_some();
    refuse([
        (spec.mark.is_some() && spec.counts.is_some(), "bits take `mark` or `counts`, not both"),
        (spec.signed && (is_computed || form.names.is_flag), "`signed` goes with a field that is no flag"),
        (is_computed && spec.default.is_some(), "`default` goes with a field; other parts are computed"),
        (spec.plus.is_some() && spec.counts.is_none(), "`plus` goes with `counts`"),
    ])?;
    match (spec.mark, &spec.counts) {
        (Some(mark), _) => {
            form.put(mark.into(), &mut vec![0; form.size.unwrap_or(0)])?;
            Ok(Content::Constant { form, number: mark.into() })
        }
        (_, Some(counts)) => {
            Ok(Content::Length(Length { form, counts: ranges.named(counts)?, plus: spec.plus.unwrap_or(0) }))
        }
        (None, None) => field(form, spec.default.as_ref(), false),
    }
}

/// The fields of one number.
pub fn bits<'s>(
    specs: &'s IndexMap<String, At<Short<BitSpec>>>,
    order: ByteOrder,
    ranges: &Ranges<'_>,
) -> Result<Vec<(&'s str, Content)>, FileError> {
    let total: u32 = specs.values().map(width).sum::<Result<_, _>>()?;
    if !(8..=64).contains(&total) || !total.is_multiple_of(8) {
        return Err(FileError::new(message!(
            "these bits come to {total}; they must fill from 1 to 8 whole bytes",
            total
        )));
    }
    let mut shift = total;
    let mut fields = Vec::new();
    for (name, spec) in specs {
        let width = width(spec)?;
        shift -= width;
        let bits = Some(Bits { shift, width, is_first: fields.is_empty() });
        let names = Names { is_flag: spec.width == "flag", ..names(&spec.names)? };
        let kind = if spec.signed { Type::I64 } else { Type::U64 };
        let form = Form { bits, names, ..Form::plain(kind, Some(total as usize / 8), order) };
        fields.push((name.as_str(), bit_field(spec, form, ranges).map_err(|error| error.at(spec.place.as_ref()))?));
    }
    Ok(fields)
}
