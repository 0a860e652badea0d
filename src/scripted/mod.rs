//! A simulator that a suite declares in YAML, with the suite's own patterns, steps and templates. No I/O and no clock.

mod keys;
mod machine;
mod program;
mod sending;
mod steps;

use std::rc::Rc;
use std::sync::Arc;

use schemars::{Schema, SchemaGenerator};

use crate::device::{Running, Setting};
use crate::protocol::{Fields, intern};
use crate::sim::{self, Driver, FaultInfo, Model};
use crate::suite::{Library, SimulatorSpec, Suite};
use crate::template::{Scope, from_json};
use crate::yaml::{FileError, Node};
use machine::Scripted;
use program::Program;

/// The built-in suites whose simulators are declared.
pub fn built_in_models() -> Result<Vec<Arc<Suite>>, FileError> {
    let mut suites = Library::default().of_declared_protocols()?;
    suites.retain(|suite| suite.declared_simulator().is_some());
    Ok(suites)
}

/// Every built-in kind of device, given the [`built_in_models`].
pub fn with_those_in_rust(declared: &[Arc<Suite>]) -> impl Iterator<Item = &dyn Model> {
    sim::all().map(|model| model as &dyn Model).chain(declared.iter().map(|suite| &**suite as &dyn Model))
}

fn scope_of(device: &Fields) -> Scope {
    let mut scope = Scope::default();
    scope.set("device", from_json(device));
    scope
}

fn spec_of(suite: &Suite) -> Result<&SimulatorSpec, FileError> {
    suite.declared_simulator().ok_or_else(|| FileError::new("a simulator is not declared in an include with `when`"))
}

/// A suite that declares its simulator is that kind of device: its header has the links and the device's keys.
impl Model for Suite {
    fn name(&self) -> &'static str {
        intern(Suite::name(self))
    }

    fn faults(&self) -> Vec<FaultInfo> {
        let faults = self.declared_simulator().into_iter().flat_map(|spec| &spec.faults);
        faults.map(|(name, fault)| FaultInfo { name: intern(name), summary: fault.summary.clone() }).collect()
    }

    fn device(&self, file: &Node) -> Result<Fields, FileError> {
        let device = keys::read(&keys::defaults(self), file)?;
        let scope = scope_of(&device);
        for requirement in &spec_of(self)?.requires {
            if let Some(why) = requirement.objection(&scope)? {
                let names = requirement.that.names();
                let key = device.keys().find(|key| names.contains(&format!("device.{key}")));
                return Err(key.and_then(|key| file.get(key)).unwrap_or(file).error(why));
            }
        }
        Ok(device)
    }

    fn schema(&self, _: &mut SchemaGenerator) -> Schema {
        keys::schema(&keys::defaults(self))
    }

    fn start(&self, file: &Node, fault: Option<&str>, setting: Setting) -> Result<Box<dyn Running>, FileError> {
        let spec = spec_of(self)?;
        let named = |name: &str| {
            let unknown = || FileError::unknown("fault", name, spec.faults.keys().map(String::as_str));
            spec.faults.get(name).map(|fault| &fault.value).ok_or_else(unknown)
        };
        let fault = fault.map(named).transpose()?;
        let mut keys = file.clone();
        keys.overlay(&Node::map_of(fault.into_iter().flat_map(|fault| &fault.device)));
        let device = keys::read(&keys::defaults(self), &keys)?;
        let program = Rc::new(Program::new(self, spec, fault, device, &setting)?);
        Ok(Box::new(Driver::start(move |io| Scripted::start(program.clone(), io), setting)))
    }
}
