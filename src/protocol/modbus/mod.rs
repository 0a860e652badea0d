//! The modbus codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
