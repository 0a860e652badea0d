//! The gjb10895 codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
