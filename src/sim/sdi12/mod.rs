//! The sdi12 simulators.

pub const MODELS: &[&dyn super::Model] = &[];
