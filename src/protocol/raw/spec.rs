//! The `frame` key of a suite, as it is written.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::value::Type;
use crate::hex::Hex;
use crate::protocol::ByteOrder;
use crate::yaml::{At, Node, Short};

/// Name to part, in the order of the wire.
pub type PartSpecs = At<IndexMap<String, At<Short<PartSpec>>>>;

/// The frame of a protocol that wirecheck does not know.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FrameSpec {
    /// The byte order of numbers and checksums, unless a part states its own.
    #[serde(default = "high_first")]
    pub order: ByteOrder,
    /// The protocol's names for the end that speaks first, and for the other. Default: host and device.
    pub roles: Option<At<Vec<String>>>,
    /// Whether people read these frames as text.
    #[serde(default)]
    pub text: bool,
    pub escape: Option<At<EscapeSpec>>,
    /// Name to part, in the order of the wire.
    pub parts: PartSpecs,
}

/// Bytes that are replaced on the wire. Lengths and checksums are of the bytes before that.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct EscapeSpec {
    /// The part, or FIRST..LAST, in which they are.
    pub covers: At<String>,
    /// A byte to the two that are sent for it.
    pub bytes: IndexMap<Hex, Hex>,
}

/// A field, a length, a mark, a checksum, a preamble, or several parts together.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PartSpec {
    #[serde(rename = "type")]
    pub kind: Option<Type>,
    /// The number of bytes, where the type has none. Without it, `bytes` and `text` take what the other parts leave.
    pub size: Option<u16>,
    pub order: Option<ByteOrder>,
    /// The last byte of `bytes` or `text` is sent first.
    pub reversed: bool,
    /// What is sent if a step leaves the field out.
    pub default: Option<Node>,
    /// Names for a number's values.
    pub names: IndexMap<String, Node>,
    /// Reports mask it.
    pub secret: bool,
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
    /// A byte that comes any number of times before the first mark.
    pub preamble: Option<Hex>,
    /// The most bytes of the preamble. Default: 255.
    pub max: Option<u8>,
    /// The fields of one number, from its highest bit down.
    pub bits: Option<IndexMap<String, At<Short<BitSpec>>>>,
    /// The parts of a group.
    pub parts: Option<PartSpecs>,
    /// The group's fields stand beside the others, not under its name.
    pub inline: bool,
    /// `to-end`, a number, or an earlier field that says how often. The value is then a list.
    pub repeat: Option<At<String>>,
    /// The earlier field that chooses among `cases`. Without it, each case's first mark does.
    pub switch: Option<At<String>>,
    /// Values of that field, with commas between them, to the parts that then follow.
    pub cases: Option<IndexMap<String, PartSpecs>>,
    /// The parts for any other value.
    #[serde(rename = "else")]
    pub otherwise: Option<PartSpecs>,
    /// A byte in hex that is added to each of this part's on the wire.
    pub add: Option<Hex>,
    /// The part is only in the frames of this role.
    pub role: Option<At<String>>,
    /// The part is only there if each of these earlier fields has one of the values.
    pub when: IndexMap<String, Vec<Node>>,
}

/// Some bits of a number.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BitSpec {
    /// The number of bits, or `flag` for one that is true or false.
    pub width: String,
    /// They are a number in two's complement.
    #[serde(default)]
    pub signed: bool,
    pub default: Option<Node>,
    #[serde(default)]
    pub names: IndexMap<String, Node>,
    /// The number that they always hold.
    pub mark: Option<u64>,
    /// Makes them the length of a part, or of FIRST..LAST, in bytes.
    pub counts: Option<At<String>>,
    pub plus: Option<i32>,
}

fn high_first() -> ByteOrder {
    ByteOrder::HighFirst
}
