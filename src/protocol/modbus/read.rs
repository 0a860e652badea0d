//! The bytes of a PDU to fields, by its layout.

use serde_json::Value;

use super::layout::{Dialect, Item};
use super::packing::{unpack_bits, unpack_registers};
use crate::hex;
use crate::message::message;
use crate::protocol::scalars::high_first;
use crate::protocol::{CodecError, Fields, Reader};

/// Reads items that may reach as far as the offset `end`.
pub fn items(
    layout: &[Item],
    reader: &mut Reader<'_>,
    end: usize,
    dialect: Dialect,
    fields: &mut Fields,
) -> Result<(), CodecError> {
    for (index, item) in layout.iter().enumerate() {
        let left = end.saturating_sub(reader.offset());
        let (name, value): (_, Value) = match *item {
            Item::Byte(name) => (name, reader.u8(name)?.into()),
            Item::Word(name) | Item::Quantity(name) => (name, reader.u16(name)?.into()),
            Item::Count { name, width, unit } => {
                let count = high_first(reader.take(name, width)?) as usize;
                let (size, left) = (count * unit, left.saturating_sub(width));
                if size > left {
                    return Err(CodecError(message!(
                        "`{name}` announces {size} byte(s), and {left} follow",
                        name,
                        size,
                        left
                    )));
                }
                fields.insert(name.into(), count.into());
                return filling(&layout[index + 1..], reader, reader.offset() + size, dialect, fields);
            }
            Item::Bits => ("values", unpack_bits(reader.take("values", left)?).collect()),
            Item::Registers if left == 1 && dialect == Dialect::Qingzhi => ("byte", reader.u8("byte")?.into()),
            Item::Registers if left % 2 == 1 => {
                return Err(CodecError(message!("{left} byte(s) are no whole number of registers", left)));
            }
            Item::Registers => ("values", unpack_registers(reader.take("values", left)?).collect()),
            Item::Bytes(name) => (name, hex::compact(reader.take(name, left)?).into()),
            Item::Text(name) => (name, hex::latin1(reader.take(name, left)?).into()),
            Item::List(name, group) => {
                let mut groups = Vec::new();
                while reader.offset() < end {
                    groups.push(one_group(group, reader, end, dialect)?);
                }
                (name, groups.into())
            }
            Item::Tallied { tally, name, group } => {
                let count = reader.u8(tally)?;
                fields.insert(tally.into(), count.into());
                (name, (0..count).map(|_| one_group(group, reader, end, dialect)).collect::<Result<_, _>>()?)
            }
        };
        fields.insert(name.into(), value);
    }
    Ok(())
}

/// Reads items that must reach exactly to the offset `end`.
pub fn filling(
    layout: &[Item],
    reader: &mut Reader<'_>,
    end: usize,
    dialect: Dialect,
    fields: &mut Fields,
) -> Result<(), CodecError> {
    items(layout, reader, end, dialect, fields)?;
    match reader.offset() {
        reached if reached < end => {
            Err(CodecError(message!("{left} byte(s) follow the last field", left = end - reached)))
        }
        reached if reached > end => {
            Err(CodecError(message!("the fields overrun their count by {excess}", excess = reached - end)))
        }
        _ => Ok(()),
    }
}

fn one_group(group: &[Item], reader: &mut Reader<'_>, end: usize, dialect: Dialect) -> Result<Value, CodecError> {
    let mut fields = Fields::new();
    items(group, reader, end, dialect, &mut fields)?;
    Ok(fields.into())
}
