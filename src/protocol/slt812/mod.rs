//! The slt812 codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
