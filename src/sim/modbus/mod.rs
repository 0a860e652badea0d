//! The modbus simulators.

pub const MODELS: &[&dyn super::Model] = &[];
