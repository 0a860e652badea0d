//! The gjb10895 simulators.

pub const MODELS: &[&dyn super::Model] = &[];
