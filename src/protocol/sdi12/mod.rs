//! The sdi12 codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
