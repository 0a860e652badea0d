//! Fields to frames.

use serde::Deserialize;
use serde_json::Value;

use super::{answer, packet};
use crate::hex::Hex;
use crate::protocol::scalars::from_latin1;
use crate::protocol::{CodecError, Fields, Side, from_fields};

/// The fields that make a frame. The others only spell out what these hold.
pub(super) const SOURCES: [&str; 8] = ["address", "command", "body", "crc", "size", "data_type", "payload", "force"];

#[derive(Deserialize)]
struct Sources {
    address: char,
    command: Option<String>,
    body: Option<String>,
    /// Anything but `false` asks for a CRC.
    crc: Option<Value>,
    data_type: Option<u8>,
    payload: Option<Hex>,
    #[serde(default)]
    force: Force,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Force {
    /// Three characters in an answer, a number in a packet.
    crc: Option<String>,
    size: Option<u16>,
}

pub(super) fn encode(fields: &Fields, from: Side) -> Result<Vec<u8>, CodecError> {
    let Sources { address, command, body, crc, data_type, payload, force } = from_fields(fields)?;
    let address = from_latin1(&address.to_string())?[0];
    match (from, command, body, data_type, payload) {
        (Side::Client, command, None, None, None) => {
            Ok([vec![address], from_latin1(&command.unwrap_or_default())?, vec![b'!']].concat())
        }
        (Side::Server, None, body, None, None) => {
            let with_crc = force.crc.is_none() && crc.is_some_and(|crc| crc != Value::Bool(false));
            let text = body.unwrap_or_default() + &force.crc.unwrap_or_default();
            Ok(answer::compose(address, &from_latin1(&text)?, with_crc))
        }
        (Side::Server, None, None, Some(data_type), payload) => {
            let payload = payload.unwrap_or_default().0;
            let size = u16::try_from(payload.len()).map_err(|_| CodecError::new("payload: more than 65535 bytes"))?;
            let mut packet = packet::compose(address, force.size.unwrap_or(size), data_type, &payload);
            if let Some(crc) = force.crc {
                let crc: u16 = crate::yaml::from_json(&crc.into())?;
                packet.splice(packet.len() - 2.., crc.to_le_bytes());
            }
            Ok(packet)
        }
        _ => Err(CodecError::new("a recorder sends `command`; a sensor sends `body`, or `data_type` and `payload`")),
    }
}
