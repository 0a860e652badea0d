//! SL/T 812.1-2021: frame format I in HEX/BCD and in ASCII, frame format II, and the message body that they share.

mod body;
mod codec;
mod control;
mod dialect;
mod element;
mod format1;
mod format2;
mod frame;
mod groups;
mod number;
mod packets;
mod scan;
mod series;
mod stamp;
mod tables;
#[cfg(test)]
mod tests;
mod values;

pub use body::Body;
pub use control::{Cause, Command, Object};
pub use dialect::{ByteOrder, CrcKind, DataLength, Dialect, Format, Resolution};
pub use element::Element;
pub use frame::{Direction, End, Frame, Header, Parsed};
pub use stamp::Stamp;
pub use tables::{decimals_of, function, parameter};

use super::Protocol;

const ROLES: [&str; 2] = ["station", "centre"];

pub const PROTOCOLS: &[Protocol] = &[
    Protocol { name: "slt812-hex", roles: ROLES, codec: &|device| codec::framed(Format::Hex, device) },
    Protocol { name: "slt812-ascii", roles: ROLES, codec: &|device| codec::framed(Format::Ascii, device) },
    Protocol { name: "slt812-format2", roles: ROLES, codec: &|device| codec::framed(Format::Format2, device) },
];
