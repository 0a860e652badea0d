//! Kinds of device: the keys of each one's device file, its behaviour, and its named faults.
//!
//! A simulator does no I/O and reads no clock, so the same one runs on the virtual line and on a real port.

mod device_file;
mod driver;
mod fault;
mod io;
mod model;
mod neighbour;
mod quantity;

pub mod coap;
pub mod farm;
pub mod gateway;
pub mod gjb10895;
pub mod modbus;
pub mod mqtt;
pub mod sdi12;
pub mod slt812;

use device_file::{device_file, fixed};
pub use driver::{Driver, Machine};
pub use fault::{FaultInfo, Faults};
use fault::{JUST, Layered};
pub use io::{Input, InvalidKey, Io, Simulator};
pub use model::Model;
pub use neighbour::{NEIGHBOUR, SharedLine};
use quantity::Quantity;

pub use crate::device::{Arguments, Prompting, Running, Setting};
use crate::yaml::FileError;

const REGISTRY: &[&[&dyn Model]] = &[
    modbus::MODELS,
    sdi12::MODELS,
    slt812::MODELS,
    mqtt::MODELS,
    coap::MODELS,
    gateway::MODELS,
    farm::MODELS,
    gjb10895::MODELS,
];

pub fn all() -> impl Iterator<Item = &'static dyn Model> {
    REGISTRY.iter().copied().flatten().copied()
}

pub fn find(name: &str) -> Result<&'static dyn Model, FileError> {
    all()
        .find(|model| model.name() == name)
        .ok_or_else(|| FileError::unknown("simulator", name, all().map(Model::name)))
}
