//! The `frame` key of a suite, as it is written.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::value::Type;
use crate::hex::Hex;
use crate::protocol::ByteOrder;
use crate::yaml::{At, Node, Short};

/// The frame of the protocol `raw`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FrameSpec {
    /// The byte order of numbers and checksums, unless a part states its own.
    #[serde(default = "high_first")]
    pub order: ByteOrder,
    /// Name to part, in the order of the wire.
    pub parts: At<IndexMap<String, At<Short<PartSpec>>>>,
}

/// A field, a length, a mark or a checksum.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PartSpec {
    #[serde(rename = "type")]
    pub kind: Option<Type>,
    /// The number of bytes of `bytes` or `text`. Without it, they take what the other parts leave.
    pub size: Option<u16>,
    pub order: Option<ByteOrder>,
    /// What is sent if a step leaves the field out.
    pub default: Option<Node>,
    /// Bytes that are always the same.
    pub mark: Option<Hex>,
    /// Makes this the length of a part, or of FIRST..LAST, in bytes.
    pub counts: Option<At<String>>,
    /// What the length holds beyond that count.
    pub plus: Option<i32>,
    /// A CRC of the catalogue, like CRC-16/MODBUS, or a sum.
    pub checksum: Option<At<String>>,
    /// The part, or FIRST..LAST, that the checksum is of. Default: all before it.
    pub covers: Option<At<String>>,
    /// The part is only in the frames of this role.
    pub role: Option<Role>,
    /// The part is only there if each of these earlier fields has one of the values.
    pub when: IndexMap<String, Vec<i64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Host,
    Device,
}

fn high_first() -> ByteOrder {
    ByteOrder::HighFirst
}
