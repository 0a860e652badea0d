//! Modbus in its three framings: RTU, ASCII and TCP.
//!
//! AP is the Application Protocol V1.1b3, SL is Modbus over Serial Line V1.02, and TCP is the Messaging on TCP/IP
//! Implementation Guide V1.0b.

mod answer;
mod ascii;
mod calculate;
mod codec;
mod deviations;
mod framing;
pub mod function;
mod given;
mod layout;
pub mod packing;
mod range;
mod read;
pub mod rtu;
mod tcp;
#[cfg(test)]
mod tests;
mod value;
mod words;
mod write;

pub use codec::Modbus;
pub use framing::{Adu, BROADCAST, Framing, LAST_ADDRESS, LONGEST_PDU};
pub use layout::Dialect;
pub use range::{AddressRange, TABLE_END, Unlisted};
pub use value::{Order, RegisterTable, TypedValue, ValueType};

use super::Protocol;

const ROLES: [&str; 2] = ["master", "slave"];

pub const PROTOCOLS: &[Protocol] = &[
    Protocol { name: "modbus-rtu", roles: ROLES, codec: &|device| Modbus::for_device(Framing::Rtu, device) },
    Protocol { name: "modbus-ascii", roles: ROLES, codec: &|device| Modbus::for_device(Framing::Ascii, device) },
    Protocol { name: "modbus-tcp", roles: ROLES, codec: &|device| Modbus::for_device(Framing::Tcp, device) },
];
