//! Bytes to fields and back, and where a frame ends. No I/O and no clock.

mod arguments;
mod codec;
mod decoded;
mod field_names;
mod intern;
#[cfg(test)]
pub mod laws;
mod reader;
mod readings;
mod scalars;
mod splitter;
mod tsv;

pub mod coap;
pub mod farm;
pub mod gateway;
pub mod gjb10895;
pub mod modbus;
pub mod mqtt;
pub mod raw;
pub mod sdi12;
pub mod slt812;

use arguments::Arguments;
pub use codec::{Codec, CodecError, Context, Protocol, Scan, Side};
use decoded::with_problems;
pub use decoded::{Decoded, FieldSpan, Fields, Problem, Severity, checksum_as_sent, field, from_fields, to_fields};
pub use field_names::FieldNames;
pub use intern::intern;
pub use reader::Reader;
pub use readings::{Reading, decode_with_hint};
pub use scalars::ByteOrder;
pub use splitter::Splitter;

use crate::yaml::FileError;

const REGISTRY: &[&[Protocol]] = &[
    modbus::PROTOCOLS,
    sdi12::PROTOCOLS,
    slt812::PROTOCOLS,
    mqtt::PROTOCOLS,
    coap::PROTOCOLS,
    gateway::PROTOCOLS,
    farm::PROTOCOLS,
    gjb10895::PROTOCOLS,
    raw::PROTOCOLS,
];

fn in_rust() -> impl Iterator<Item = &'static Protocol> {
    REGISTRY.iter().copied().flatten()
}

fn is_in_rust(name: &str) -> bool {
    in_rust().any(|protocol| protocol.name.eq_ignore_ascii_case(name))
}

pub fn all() -> impl Iterator<Item = &'static Protocol> {
    in_rust().chain(std::iter::once_with(raw::built_in_protocols).flatten())
}

pub fn find(name: &str) -> Result<&'static Protocol, FileError> {
    let found = all().find(|protocol| protocol.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| FileError::unknown("protocol", name, all().map(|protocol| protocol.name)))
}
