//! The slt812 simulators.

pub const MODELS: &[&dyn super::Model] = &[];
