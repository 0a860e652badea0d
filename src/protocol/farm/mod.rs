//! The farm codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
