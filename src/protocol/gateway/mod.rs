//! The gateway codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
