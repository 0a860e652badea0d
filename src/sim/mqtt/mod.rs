//! Devices that are MQTT clients.

mod client;
mod device;
mod fault;
mod inbound;
mod session;

use std::marker::PhantomData;

pub use device::{Habits, KeepAlive, fixed};
pub(super) use device::{client_device, device_file};
pub use session::{Session, Timer};

pub const MODELS: &[&dyn super::Model] = &[&PhantomData::<fn() -> client::Client>];
