//! The mqtt simulators.

pub const MODELS: &[&dyn super::Model] = &[];
