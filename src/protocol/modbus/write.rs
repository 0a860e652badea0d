//! Fields to the bytes of a PDU, by its layout.

use super::given::Given;
use super::layout::Item;
use super::packing::{pack_bits, pack_registers};
use crate::message::message;
use crate::protocol::CodecError;

fn put_count(name: &str, count: usize, place: &mut [u8]) -> Result<(), CodecError> {
    if count >> (8 * place.len()) != 0 {
        return Err(CodecError(message!(
            "`{name}` would be {count}, which does not fit {width} byte(s)",
            name,
            count,
            width = place.len()
        )));
    }
    place.copy_from_slice(&count.to_be_bytes()[size_of::<usize>() - place.len()..]);
    Ok(())
}

pub fn items(layout: &[Item], given: Given<'_>, out: &mut Vec<u8>) -> Result<(), CodecError> {
    for (index, item) in layout.iter().enumerate() {
        let at = out.len();
        match *item {
            Item::Byte(name) => out.push(given.number(name)?),
            Item::Quantity(name) if given.get(name).is_none() => {
                let count = if given.get("byte").is_some() { 1 } else { given.list("values")?.len() };
                out.extend([0, 0]);
                put_count(name, count, &mut out[at..])?;
            }
            Item::Word(name) | Item::Quantity(name) => out.extend(given.number::<u16>(name)?.to_be_bytes()),
            Item::Count { name, width, unit } => {
                out.resize(at + width, 0);
                items(&layout[index + 1..], given, out)?;
                let count = given.forced(name)?.unwrap_or((out.len() - at - width) / unit);
                return put_count(name, count, &mut out[at..at + width]);
            }
            Item::Bits => out.extend(pack_bits(&given.values()?)),
            Item::Registers => match given.optional("byte")? {
                Some(byte) => out.push(byte),
                None => out.extend(pack_registers(&given.values()?)),
            },
            Item::Bytes(name) => out.extend(given.bytes(name)?),
            Item::Text(name) => out.extend(given.text(name)?),
            Item::List(name, group) => groups(name, group, given, out)?,
            Item::Tallied { tally, name, group } => {
                out.push(0);
                put_count(tally, given.forced(tally)?.unwrap_or(given.list(name)?.len()), &mut out[at..])?;
                groups(name, group, given, out)?;
            }
        }
    }
    Ok(())
}

fn groups(name: &str, group: &[Item], given: Given<'_>, out: &mut Vec<u8>) -> Result<(), CodecError> {
    given.list(name)?.iter().try_for_each(|entry| {
        let entry =
            Given(entry.as_object().ok_or_else(|| CodecError(message!("{name}: expected maps of fields", name)))?);
        entry.refuse_unknown(group, &[])?;
        items(group, entry, out)
    })
}
