//! A protocol that wirecheck does not know: plain bytes, or the frame that a file declares.

mod checksum;
mod declared;
mod escape;
mod extent;
mod layout;
mod leaf;
mod naming;
mod parts;
#[cfg(test)]
mod properties;
mod read;
mod resolve;
mod scan;
mod spec;
#[cfg(test)]
mod tests;
mod value;
mod write;

use std::sync::{Arc, LazyLock};

pub use declared::Declared;
pub use naming::{Declaration, FILE_NAME, built_in_protocols};
pub use spec::FrameSpec;

use super::{Codec, CodecError, Context, Decoded, FieldNames, Fields, Protocol, Scan, from_fields, to_fields};
use crate::hex::Hex;

pub const NAME: &str = "raw";
pub const PROTOCOLS: &[Protocol] = &[Protocol { name: NAME, roles: ["host", "device"], codec: &|_| Ok(Arc::new(Raw)) }];

struct Raw;

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Bytes {
    data: Hex,
}

impl Codec for Raw {
    fn scan(&self, _: &[u8], _: Context<'_>) -> Scan {
        Scan::NotYet
    }

    fn decode(&self, bytes: &[u8], _: Context<'_>) -> Result<Decoded, CodecError> {
        Ok(Decoded { fields: to_fields(&Bytes { data: bytes.into() }), ..Decoded::default() })
    }

    fn encode(&self, fields: &Fields, _: Context<'_>) -> Result<Vec<u8>, CodecError> {
        from_fields(fields).map(|bytes: Bytes| bytes.data.0)
    }

    fn problem_codes(&self) -> &[&str] {
        &[]
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| FieldNames::of(["data"]));
        &NAMES
    }

    fn byte_fields(&self) -> &[&str] {
        &["data"]
    }

    fn is_framed(&self) -> bool {
        false
    }
}
