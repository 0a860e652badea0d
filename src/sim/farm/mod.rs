//! The farm simulators.

pub const MODELS: &[&dyn super::Model] = &[];
