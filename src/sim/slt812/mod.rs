//! SL/T 812.1 devices: a telemetry station, a control station, a centre, and the ends of the sensor link.

mod centre;
mod control;
mod device;
mod endpoint;
mod fault;
mod functions;
mod profile;
mod station;
mod telemetry;

use std::marker::PhantomData;

pub use functions::Functions;
pub(super) use telemetry::station_device;
pub use telemetry::{Carried, Telemetry};

pub const MODELS: &[&dyn super::Model] = &[
    &PhantomData::<fn() -> station::Station>,
    &PhantomData::<fn() -> control::ControlStation>,
    &PhantomData::<fn() -> centre::Centre>,
    &profile::SENSOR,
    &profile::TERMINAL,
];
