//! The coap simulators.

pub const MODELS: &[&dyn super::Model] = &[];
