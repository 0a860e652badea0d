//! The binary packets of a high-volume measurement (5.2).

use serde::Serialize;
use serde_json::Value;

use super::Address;
use super::checksum::crc;
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::scalars::{low_first, widened};
use crate::protocol::{CodecError, Decoded, Problem, Reader, to_fields};

const LARGEST_PAYLOAD: usize = 1000;
/// Address, size, type and CRC.
const OVERHEAD: usize = 6;

/// How to read one value of a type: its width, and its number from its bits.
type DataType = (usize, fn(u64) -> Value);

/// Table 16, from type 1.
const DATA_TYPES: [DataType; 10] = [
    (1, |bits| (bits as i8).into()),
    (1, Value::from),
    (2, |bits| (bits as i16).into()),
    (2, Value::from),
    (4, |bits| (bits as i32).into()),
    (4, Value::from),
    (8, |bits| (bits as i64).into()),
    (8, Value::from),
    (4, |bits| widened(f32::from_bits(bits as u32)).into()),
    (8, |bits| f64::from_bits(bits).into()),
];

#[derive(Serialize)]
struct Packet {
    address: Address,
    size: u16,
    data_type: u8,
    payload: Hex,
    values: Vec<Value>,
    crc: u16,
}

/// The length of the packet that begins so, once its size has arrived.
pub(super) fn length(bytes: &[u8]) -> Option<usize> {
    let [_, low, high, ..] = *bytes else { return None };
    Some(usize::from(u16::from_le_bytes([low, high])) + OVERHEAD)
}

/// A packet that states `size`, whatever the payload holds.
pub fn compose(address: u8, size: u16, data_type: u8, payload: &[u8]) -> Vec<u8> {
    let mut packet = [&[address][..], &size.to_le_bytes(), &[data_type], payload].concat();
    packet.extend(crc(&packet).to_le_bytes());
    packet
}

fn values(data_type: u8, payload: &[u8]) -> Result<Vec<Value>, Problem> {
    if data_type == 0 && payload.is_empty() {
        return Ok(Vec::new());
    }
    let known = usize::from(data_type).checked_sub(1).and_then(|index| DATA_TYPES.get(index));
    let unknown = || {
        Problem::deviation("data_type", message!("the data type is {data_type}; values have types 1 to 10", data_type))
    };
    let &(width, read) = known.ok_or_else(unknown)?;
    if !payload.len().is_multiple_of(width) {
        return Err(Problem::deviation(
            "size",
            message!("{count} bytes are no whole number of {width}-byte values", count = payload.len(), width),
        ));
    }
    Ok(payload.chunks(width).map(low_first).map(read).collect())
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded, CodecError> {
    let mut reader = Reader::new(bytes);
    let first = reader.u8("address")?;
    let address = Address::new(first).ok_or_else(|| super::no_address(first))?;
    let size = u16::from_le_bytes(reader.array("size")?);
    let data_type = reader.u8("data_type")?;
    let payload = reader.take("payload", size.into())?;
    let right = crc(&bytes[..reader.offset()]);
    let crc = u16::from_le_bytes(reader.array("crc")?);
    reader.finish()?;
    let mut problems = Vec::from_iter(Problem::of_checksum("CRC", &crc.to_le_bytes(), &right.to_le_bytes()));
    if payload.len() > LARGEST_PAYLOAD {
        problems.push(Problem::deviation(
            "size",
            message!("the payload has {size} bytes; the limit is {limit}", size, limit = LARGEST_PAYLOAD),
        ));
    }
    let values = values(data_type, payload).map_err(|problem| problems.push(problem)).unwrap_or_default();
    let packet = Packet { address, size, data_type, payload: payload.into(), values, crc };
    Ok(Decoded { fields: to_fields(&packet), spans: reader.spans, problems })
}
