//! The coap codec.

pub const PROTOCOLS: &[super::Protocol] = &[];
