//! Devices that are MQTT clients.

mod client;
mod device;
mod fault;
mod inbound;
mod layered;
mod session;
mod station;
mod telemetry;

use std::marker::PhantomData;

pub use device::{KeepAlive, Simulation, fixed};
pub(super) use device::{client_device, device_file};
pub use fault::Fault as ClientFault;
pub use layered::{Layered, OwnFault};
pub use session::{Session, Timer};
pub(super) use telemetry::station_device;
pub use telemetry::{Carried, TIMED_REPORT, Telemetry};

pub const MODELS: &[&dyn super::Model] =
    &[&PhantomData::<fn() -> client::Client>, &PhantomData::<fn() -> station::Station>];
