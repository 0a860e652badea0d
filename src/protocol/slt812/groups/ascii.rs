//! Elements in ASCII: identifier, space, data, space (7.3.2.2).

use super::{Taken, class_byte};
use crate::hex::from_digits;
use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::scalars::from_latin1;
use crate::protocol::slt812::dialect::Dialect;
use crate::protocol::slt812::element::Element;
use crate::protocol::slt812::number::Decimal;
use crate::protocol::slt812::tables::{Entry, Form, Layout};
use crate::protocol::slt812::values::STEP_UNITS;
use crate::protocol::{CodecError, Problem};

/// The word before the next space, and what follows that space.
pub fn word(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (word, rest) = bytes.split_at(bytes.iter().position(|byte| *byte == b' ').filter(|length| *length > 0)?);
    Some((word, rest.get(1..)?))
}

/// `DRN05` as the three bytes of table E.3.
fn step_data(code: &[u8]) -> Option<Vec<u8>> {
    let [b'D', b'R', unit, count @ ..] = code else { return None };
    let [count] = *from_digits(count)?.as_slice() else { return None };
    let place = STEP_UNITS.iter().position(|(letter, _)| *letter == char::from(*unit))?;
    Some((0..STEP_UNITS.len()).map(|index| if index == place { count } else { 0 }).collect())
}

/// The inverse; all zeros are `DRH00` (table E.1, note g).
fn step_code(data: &[u8]) -> String {
    let (count, (unit, _)) = data.iter().zip(STEP_UNITS).find(|(count, _)| **count != 0).unwrap_or((&0, STEP_UNITS[1]));
    format!("DR{unit}{count:02X}")
}

pub fn read(bytes: &[u8], layout: Layout, dialect: Dialect) -> Option<Taken<'_>> {
    let (code, rest) = word(bytes)?;
    let step = step_data(code);
    let is_named =
        |entry: &&Entry| if step.is_some() { entry.form == Form::Step } else { entry.code.as_bytes() == code };
    let entry = layout.entries().find(is_named);
    let form = entry.map_or(Form::Free, |entry| entry.form);
    let mut element = Element::named(entry);
    element.code.get_or_insert_with(|| hex::latin1(code));
    if layout.omits_data(form) {
        return Some((element, rest, None));
    }
    if let Form::Step | Form::Rest | Form::Picture = form {
        let (data, rest) = step.as_deref().map_or((rest, [].as_slice()), |step| (step, rest));
        let problem = element.set_data(entry, data, dialect);
        return Some((element, rest, problem));
    }
    let (text, mut rest) = word(rest)?;
    let problem = take_text(&mut element, entry, text, dialect);
    if spell(&element, form, dialect).ok().as_deref() != Some(text) {
        element.spelling = Some(hex::latin1(text));
    }
    if let (Form::Station, Some(([class], after))) = (form, word(rest)) {
        element.set_class(*class);
        rest = after;
    }
    Some((element, rest, problem))
}

fn take_text(element: &mut Element, entry: Option<&Entry>, text: &[u8], dialect: Dialect) -> Option<Problem> {
    let form = entry.map_or(Form::Free, |entry| entry.form);
    let (code, what) = match form {
        Form::Number | Form::Free => {
            element.missing = text.iter().all(|byte| *byte == b'F');
            element.spelling = entry.is_none().then(|| hex::latin1(text));
            match Decimal::from_text(&hex::latin1(text)) {
                Some(number) => return element.set_number(entry, &number),
                None if element.missing || form == Form::Free => return None,
                None => ("bcd", "no decimal number"),
            }
        }
        // Text may come as it is or, like all other data, as hex.
        Form::Text => {
            return element.set_data(
                entry,
                &from_digits(text).filter(|_| text.len() == 2).unwrap_or(text.into()),
                dialect,
            );
        }
        _ => match from_digits(text) {
            Some(data) => return element.set_data(entry, &data, dialect),
            None => (if form == Form::Time { "time" } else { "bcd" }, "not pairs of digits"),
        },
    };
    Some(Problem::deviation(
        code,
        message!(
            "{label} is `{text}`, which is {what}",
            label = element.label(),
            text = hex::printable(text),
            what = Message::phrase(what)
        ),
    ))
}

fn spell(element: &Element, form: Form, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    if let Some(spelling) = &element.spelling {
        return from_latin1(spelling).map_err(|why| element.error(why));
    }
    match form {
        Form::Number | Form::Free if !element.value.is_null() => Ok(element.number()?.to_string().into_bytes()),
        Form::Text | Form::Rest | Form::Picture => Ok(element.to_data(form, dialect)?.bytes),
        _ => Ok(hex::compact(&element.to_data(form, dialect)?.bytes).into_bytes()),
    }
}

pub fn write(element: &Element, layout: Layout, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    let entry = element.entry(layout);
    let form = entry.map_or(Form::Free, |entry| entry.form);
    let has_data = !layout.omits_data(form);
    if form == Form::Step && has_data {
        return Ok(format!("{} ", step_code(&element.to_data(form, dialect)?.bytes)).into_bytes());
    }
    let code =
        entry.map(|entry| entry.code.clone()).or(element.code.clone()).or(element.id.as_ref().map(Hex::to_string));
    let mut bytes = from_latin1(&code.ok_or_else(|| element.error("it needs `id` or `code`"))?)?;
    bytes.push(b' ');
    if has_data {
        bytes.extend(spell(element, form, dialect)?);
        bytes.extend((!matches!(form, Form::Rest | Form::Picture)).then_some(b' '));
    }
    bytes.extend(class_byte(element)?.into_iter().flat_map(|class| [class, b' ']));
    Ok(bytes)
}
