//! The run of identifiers and data that makes up most of a body.

mod ascii;
mod packed;

pub use self::ascii::word;

use super::dialect::Dialect;
use super::element::Element;
use super::tables::{Layout, find_class};
use crate::protocol::{CodecError, Problem};

/// An element, the bytes after it, and what is wrong with it.
type Taken<'a> = (Element, &'a [u8], Option<Problem>);

pub fn write(element: &Element, layout: Layout, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    if dialect.is_ascii() { ascii::write(element, layout, dialect) } else { packed::write(element, layout, dialect) }
}

/// The next element, if it can be read and would be written back as it came.
pub fn read(bytes: &[u8], layout: Layout, dialect: Dialect) -> Option<Taken<'_>> {
    let take = if dialect.is_ascii() { ascii::read } else { packed::read };
    let (element, rest, problem) = take(bytes, layout, dialect)?;
    let taken = bytes.get(..bytes.len() - rest.len())?;
    (write(&element, layout, dialect).ok()? == taken).then_some((element, rest, problem))
}

/// Whether the byte after an address is a class. 7.3.3.3.6 always wants one, yet most tables of G.3 have none.
fn is_class(after_address: &[u8], layout: Layout) -> bool {
    let Some((&code, rest)) = after_address.split_first() else { return false };
    match layout {
        Layout::Report => code != 0xF0,
        Layout::Version => usize::from(code) != rest.len() && find_class(code.into()).is_some(),
        Layout::Parameters | Layout::ParameterIds | Layout::Address => code.is_ascii_uppercase(),
        _ => code.is_ascii_uppercase() && matches!(rest, [] | [0xF0, 0xF0, ..] | [0x04, 0x18, ..]),
    }
}

fn class_byte(element: &Element) -> Result<Option<u8>, CodecError> {
    element.class.map(u8::try_from).transpose().map_err(|_| element.error("`class` is one ASCII character"))
}
