//! The protocol of Beidou work terminals on farm machinery (车载北斗作业终端数据直传协议), V1.0.13.

mod body;
mod framing;
mod identifier;
pub mod jpeg;
mod kind;
mod layout;
mod message;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};

use serde::Deserialize;
use serde_json::{Value, json};

pub use identifier::Identifier;
pub use kind::Kind;
pub use message::{LengthCounts, Message, TERMINAL_TYPE};

use super::{Arguments, Codec, CodecError, Context, Decoded, FieldNames, Fields, Protocol, Scan, from_fields};
use crate::hex::{self, Hex};
use crate::protocol::Reading;

pub const PROTOCOLS: &[Protocol] = &[Protocol {
    name: "farm",
    roles: ["terminal", "platform"],
    codec: &|device| Ok(Arc::new(from_fields::<Farm>(device)?)),
}];

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub struct Farm {
    pub length_counts: LengthCounts,
}

/// The job types of table 13.
pub fn job_types() -> Vec<u8> {
    layout::JOBS.iter().map(|(code, ..)| *code).collect()
}

/// A job of this type with plausible values, none of which needs an escape.
pub fn sample_job(code: u8) -> Fields {
    let layout = layout::of_job(code).unwrap_or_default();
    let values = layout.iter().zip(200..).map(|((name, _), value)| ((*name).to_owned(), json!(value)));
    [("type".to_owned(), json!(code))].into_iter().chain(values).collect()
}

impl Codec for Farm {
    fn readings(&self) -> Vec<Reading> {
        vec![
            Reading::new("length_counts: unescaped", Self { length_counts: LengthCounts::Unescaped }),
            Reading::new("length_counts: escaped", Self { length_counts: LengthCounts::Escaped }),
        ]
    }

    fn scan(&self, bytes: &[u8], context: Context<'_>) -> Scan {
        framing::scan(bytes, context.from, |frame| self.decode_sound(frame, context).is_some())
    }

    fn decode(&self, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError> {
        Message::read(bytes, context.from, self.length_counts).map(|(_, decoded)| decoded)
    }

    fn encode(&self, fields: &Fields, _: Context<'_>) -> Result<Vec<u8>, CodecError> {
        from_fields::<Message>(fields)?.write(self.length_counts)
    }

    fn with_bad_checksum(&self, frame: &[u8], _: Context<'_>) -> Option<Vec<u8>> {
        let mut spoilt = frame.to_vec();
        spoilt[frame.len().checked_sub(2 + framing::TAIL.len())?] ^= 1;
        Some(spoilt)
    }

    fn problem_codes(&self) -> &[&str] {
        &["checksum", "length", "escape", "token", "terminal_id", "packet_type", "data", "range", "job"]
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| {
            let header = ["sequence", "manufacturer", "terminal_type", "terminal_id", "packet_type", "kind", "token"];
            let rest = ["length", "length_counts", "data", "crc"];
            FieldNames::of(header.into_iter().chain(rest)).with("body", layout::field_names())
        });
        &NAMES
    }

    fn is_name(&self, field: &str, _: &str) -> bool {
        field == "kind"
    }

    fn byte_fields(&self) -> &[&str] {
        &["data", "part"]
    }

    fn calculate(&self, name: &str, arguments: &[Value]) -> Option<Result<Value, CodecError>> {
        let given = Arguments(name, arguments);
        Some(match name {
            "sample_job" => given.get(0).map(|code| sample_job(code).into()),
            "sample_photo" => {
                given.get(0).map(|Hex(comment)| hex::compact(&jpeg::grey_picture(640, 480, &comment)).into())
            }
            "photo_size" => given.get(0).map(|Hex(picture)| json!(jpeg::dimensions(&picture))),
            _ => return None,
        })
    }
}
