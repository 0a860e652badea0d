//! The gateway simulators.

pub const MODELS: &[&dyn super::Model] = &[];
