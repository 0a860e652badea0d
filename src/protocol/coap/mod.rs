//! CoAP messages over UDP (RFC 7252, section 3).

mod code;
mod message;
mod options;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};

pub use code::Code;
pub use message::{Kind, Message};
pub use options::OptionValue;

use super::{Codec, CodecError, Context, Decoded, FieldNames, Fields, Protocol, Scan, from_fields, to_fields};

pub const PROTOCOLS: &[Protocol] =
    &[Protocol { name: "coap", roles: ["client", "server"], codec: &|_| Ok(Arc::new(Coap)) }];

struct Coap;

impl Codec for Coap {
    /// A message has no length of its own: its datagram ends it.
    fn scan(&self, _: &[u8], _: Context<'_>) -> Scan {
        Scan::NotYet
    }

    fn decode(&self, bytes: &[u8], _: Context<'_>) -> Result<Decoded, CodecError> {
        Message::read(bytes).map(|(message, decoded)| Decoded { fields: to_fields(&message), ..decoded })
    }

    fn encode(&self, fields: &Fields, _: Context<'_>) -> Result<Vec<u8>, CodecError> {
        from_fields::<Message>(fields)?.to_bytes()
    }

    fn problem_codes(&self) -> &[&str] {
        &["version", "token", "empty", "code", "options"]
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| {
            FieldNames::of(["version", "type", "code", "message_id", "token", "location", "path", "query", "payload"])
                .with("options", FieldNames::of(["number", "name", "data"]))
        });
        &NAMES
    }

    fn is_name(&self, field: &str, _: &str) -> bool {
        matches!(field, "type" | "code")
    }

    fn byte_fields(&self) -> &[&str] {
        &["token", "payload", "data"]
    }
}
