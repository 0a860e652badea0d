//! Elements in HEX/BCD (7.3.2.3).

use super::{Taken, class_byte, is_class};
use crate::protocol::CodecError;
use crate::protocol::slt812::dialect::Dialect;
use crate::protocol::slt812::element::Element;
use crate::protocol::slt812::tables::{Form, Layout};

const LAST_PLAIN: u8 = 0xFE;
const EXTENDED: u8 = 0xFF;
const BATCH: u8 = 0xFD;
/// Note f of table E.1 prints this as the batch's definition byte.
const BATCH_AS_PRINTED: u8 = 0xF6;

/// Turns data to the order on the wire, or back: a value as a whole, a series item by item, bytes and text not at all.
fn ordered(form: Form, data: &[u8], dialect: Dialect) -> Vec<u8> {
    match form {
        Form::Rest | Form::Picture | Form::Rain | Form::Text | Form::Centres | Form::Relay => data.to_vec(),
        Form::Levels => data.chunks(2).flat_map(|level| dialect.ordered(level)).collect(),
        _ => dialect.ordered(data),
    }
}

pub fn read(bytes: &[u8], layout: Layout, dialect: Dialect) -> Option<Taken<'_>> {
    let guide = *bytes.first()?;
    let (id, rest) = bytes.split_at_checked(1 + usize::from(guide == EXTENDED))?;
    let (&definition, rest) = rest.split_first()?;
    let entry = layout.entries().find(|entry| entry.id.0 == id);
    let form = entry.map_or(Form::Free, |entry| entry.form);
    let mut element = Element { id: Some(id.into()), ..Element::named(entry) };
    let length = match form {
        Form::Time => dialect.observation_time.size(),
        Form::Station => 5,
        Form::Rest | Form::Picture => {
            let usual = definition == guide;
            element.camera = (form == Form::Picture && !usual).then_some(definition);
            element.size = (guide == BATCH && definition == BATCH_AS_PRINTED).then_some(definition);
            rest.len()
        }
        Form::Relay => usize::from(*element.size.insert(definition)),
        _ => {
            (element.size, element.decimals) = (Some(definition >> 3), Some(definition & 7));
            dialect.bytes_in(form, usize::from(definition >> 3))
        }
    };
    if layout.omits_data(form) {
        return Some((element, rest, None));
    }
    let (data, mut rest) = rest.split_at_checked(length)?;
    let problem = element.set_data(entry, &ordered(form, data, dialect), dialect);
    if form == Form::Station && is_class(rest, layout) {
        element.set_class(*rest.split_off_first()?);
    }
    Some((element, rest, problem))
}

pub fn write(element: &Element, layout: Layout, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    let entry = element.entry(layout);
    let form = entry.map_or(Form::Free, |entry| entry.form);
    let id = element.id.as_ref().or(entry.map(|entry| &entry.id));
    let mut bytes = id.ok_or_else(|| element.error("this function has no such `code`: give its `id`"))?.0.clone();
    let ([guide @ ..=LAST_PLAIN] | [guide @ EXTENDED, _]) = *bytes.as_slice() else {
        return Err(element.error("`id` is one byte, or FF and one more"));
    };
    let (data, size, decimals) = if layout.omits_data(form) {
        let size = element.size.or(entry.and_then(|entry| entry.size)).unwrap_or(0);
        (Vec::new(), usize::from(size), element.decimals.unwrap_or(0))
    } else {
        element.to_data(form, dialect).map(|data| (data.bytes, data.size, data.decimals))?
    };
    bytes.push(match (form, u8::try_from(size)) {
        (Form::Time | Form::Station, _) => guide,
        (Form::Rest, _) => element.size.unwrap_or(guide),
        (Form::Picture, _) => element.camera.unwrap_or(guide),
        (Form::Relay, Ok(size)) => size,
        (_, Ok(size @ ..32)) if decimals < 8 => size << 3 | decimals,
        _ => return Err(element.error("the definition byte holds a size up to 31, and up to 7 decimals")),
    });
    bytes.extend(ordered(form, &data, dialect));
    bytes.extend(class_byte(element)?);
    Ok(bytes)
}
