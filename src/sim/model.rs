//! A kind of device as the registry holds it.

use std::marker::PhantomData;

use schemars::{Schema, SchemaGenerator};

use super::driver::Driver;
use super::{FaultInfo, Faults, Simulator};
use crate::device::{Running, Setting};
use crate::message::Message;
use crate::protocol::{Fields, to_fields};
use crate::yaml::{self, FileError, Node};

/// A [`Simulator`] without its types. The registry holds `&PhantomData::<fn() -> TheSimulator>`.
pub trait Model: Sync {
    fn name(&self) -> &'static str;
    fn faults(&self) -> Vec<FaultInfo>;
    /// Checks a device file, and gives all its keys with the defaults filled in.
    fn device(&self, file: &Node) -> Result<Fields, FileError>;
    fn schema(&self, generator: &mut SchemaGenerator) -> Schema;
    fn start(&self, file: &Node, fault: Option<&str>, setting: Setting) -> Result<Box<dyn Running>, FileError>;
}

fn read<S: Simulator>(file: &Node) -> Result<S::Device, FileError> {
    let device = yaml::from_node(file)?;
    S::validate(&device)
        .map_err(|(key, why)| file.get(key).unwrap_or(file).error(Message::text(key).followed_by(": ", why)))?;
    Ok(device)
}

fn faults<S: Simulator>() -> impl Iterator<Item = (S::Fault, FaultInfo)> {
    S::Fault::all().filter(|(fault, _)| S::can_have(*fault))
}

impl<S: Simulator> Model for PhantomData<fn() -> S> {
    fn name(&self) -> &'static str {
        S::NAME
    }

    fn faults(&self) -> Vec<FaultInfo> {
        faults::<S>().map(|(_, info)| info).collect()
    }

    fn device(&self, file: &Node) -> Result<Fields, FileError> {
        read::<S>(file).map(|device| to_fields(&device))
    }

    fn schema(&self, generator: &mut SchemaGenerator) -> Schema {
        <S::Device as schemars::JsonSchema>::json_schema(generator)
    }

    fn start(&self, file: &Node, fault: Option<&str>, setting: Setting) -> Result<Box<dyn Running>, FileError> {
        let named = |name: &str| {
            let found = faults::<S>().find_map(|(fault, info)| (info.name == name).then_some(fault));
            found.ok_or_else(|| FileError::unknown("fault", name, faults::<S>().map(|(_, info)| info.name)))
        };
        let device = read::<S>(file)?;
        let fault = fault.map(named).transpose()?;
        Ok(Box::new(Driver::<S>::start(move |io| S::start(device.clone(), fault, io), setting)))
    }
}
