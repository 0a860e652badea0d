//! The mqtt codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
