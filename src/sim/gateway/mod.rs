//! The substation IoT gateway, and a sensor that reports to one.

mod device;
mod northbound;
mod sensor;
mod southbound;

use std::marker::PhantomData;

pub const MODELS: &[&dyn super::Model] = &[
    &PhantomData::<fn() -> northbound::Gateway>,
    &PhantomData::<fn() -> southbound::Forwarder>,
    &PhantomData::<fn() -> sensor::Sensor>,
];
