//! Devices that are MQTT clients.

mod client;
mod device;
mod fault;
mod inbound;
mod session;
mod station;

use std::marker::PhantomData;

pub(super) use device::client_device;
pub use device::{KeepAlive, Simulation};
pub use fault::Fault as ClientFault;
pub use session::{Session, Timer};

pub const MODELS: &[&dyn super::Model] =
    &[&PhantomData::<fn() -> client::Client>, &PhantomData::<fn() -> station::Station>];
