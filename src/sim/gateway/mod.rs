//! The substation IoT gateway, and a sensor that reports to one.

mod northbound;
mod sensor;

use std::marker::PhantomData;

pub const MODELS: &[&dyn super::Model] =
    &[&PhantomData::<fn() -> northbound::Gateway>, &PhantomData::<fn() -> sensor::Sensor>];
