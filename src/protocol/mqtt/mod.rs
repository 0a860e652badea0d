//! MQTT 3.1.1 control packets.

mod checks;
mod decode;
mod encode;
mod filter;
mod packet;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};

use serde_json::Value;

pub use decode::read;
pub use packet::{Kind, Packet, Subscription, Will};

use super::{
    Arguments, Codec, CodecError, Context, Decoded, FieldNames, Fields, Protocol, Scan, from_fields, to_fields,
};
use crate::message::{Message, message};

pub const PROTOCOLS: &[Protocol] =
    &[Protocol { name: "mqtt", roles: ["client", "server"], codec: &|_| Ok(Arc::new(Mqtt)) }];

/// The longest remaining length that is read. MQTT allows 256 MB, which would let a peer fill the memory.
const LONGEST: usize = 1 << 20;

pub struct Mqtt;

/// The sizes of the fixed header and of what follows it (2.2.3), or `None` while the header is incomplete.
fn sizes(bytes: &[u8]) -> Result<Option<(usize, usize)>, Message> {
    let mut remaining = 0;
    for (index, byte) in bytes.iter().skip(1).take(4).enumerate() {
        remaining |= usize::from(byte & 0x7F) << (7 * index);
        if byte & 0x80 == 0 {
            return Ok(Some((index + 2, remaining)));
        }
    }
    if bytes.len() < 5 { Ok(None) } else { Err("the remaining length goes on past its fourth byte".into()) }
}

impl Codec for Mqtt {
    fn scan(&self, bytes: &[u8], _: Context<'_>) -> Scan {
        if bytes.starts_with(&[0x16, 0x03]) {
            return Scan::Lost(
                "this is the start of a TLS handshake, not MQTT: give the rig's link a `tls` key".into(),
            );
        }
        match sizes(bytes) {
            Err(reason) => Scan::Lost(reason),
            Ok(Some((_, remaining))) if remaining > LONGEST => Scan::Lost(message!(
                "the packet announces {remaining} bytes; the limit is {limit}",
                remaining,
                limit = LONGEST
            )),
            Ok(Some((header, remaining))) if bytes.len() >= header + remaining => Scan::Frame(header + remaining),
            Ok(_) => Scan::NotYet,
        }
    }

    fn decode(&self, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError> {
        let (packet, decoded) = read(bytes, context.from)?;
        Ok(Decoded { fields: to_fields(&packet), ..decoded })
    }

    fn encode(&self, fields: &Fields, _: Context<'_>) -> Result<Vec<u8>, CodecError> {
        from_fields::<Packet>(fields)?.to_bytes()
    }

    fn problem_codes(&self) -> &[&str] {
        &[
            "length",
            "remaining_length",
            "type",
            "flags",
            "utf8",
            "null_character",
            "packet_id",
            "qos",
            "dup",
            "topic",
            "filter",
            "no_filter",
            "requested_qos",
            "reserved_flag",
            "will",
            "username",
            "client_id",
            "return_code",
        ]
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| {
            let header = ["type", "dup", "qos", "retain", "packet_id"];
            let connect =
                ["protocol_name", "protocol_level", "clean_session", "keep_alive", "client_id", "username", "password"];
            let others = ["session_present", "return_code", "topic", "payload", "return_codes", "filters"];
            FieldNames::of(header.into_iter().chain(connect).chain(others))
                .with("will", FieldNames::of(["topic", "payload", "qos", "retain"]))
                .with("subscriptions", FieldNames::of(["filter", "qos"]))
                .with("force", FieldNames::of(["flags", "length", "connect_flags", "body"]))
        });
        &NAMES
    }

    fn byte_fields(&self) -> &[&str] {
        &["payload", "password", "body", "length"]
    }

    fn term(&self, field: &str, value: &Value) -> Option<Message> {
        value.as_str().filter(|_| field == "type").map(|kind| Message::term(kind.to_uppercase()))
    }

    fn secret_fields(&self) -> &[&str] {
        &["password"]
    }

    fn calculate(&self, name: &str, arguments: &[Value]) -> Option<Result<Value, CodecError>> {
        (name == "covers").then(|| {
            let given = Arguments(name, arguments);
            let (filters, topic): (Vec<String>, String) = (given.get(0)?, given.get(1)?);
            Ok(filters.iter().any(|filter| filter::covers(filter, &topic)).into())
        })
    }
}
