//! Finding the mistakes of a declared simulator before it is switched on.

use indexmap::IndexMap;

use super::{Behaviour, DeviceOp, FaultSpec, Op, SimulatorSpec, Step, Steps};
use crate::message::message;
use crate::template::Dyn;
use crate::yaml::{At, FileError};

const MOST_STATE: usize = 256;

/// Refuses a name that replaces nothing, since a fault with a misspelt one would change nothing.
fn replaces<T, U>(what: &'static str, new: &IndexMap<String, T>, own: &IndexMap<String, U>) -> Result<(), FileError> {
    let unknown = new.keys().find(|name| !own.contains_key(*name));
    unknown.map_or(Ok(()), |name| Err(FileError::unknown(what, name, own.keys().map(String::as_str))))
}

fn check_fault(fault: &FaultSpec, own: Behaviour<'_>) -> Result<(), FileError> {
    let new = fault.behaviour();
    if fault.summary.trim().is_empty() {
        return Err(FileError::new("a fault needs a `summary`"));
    }
    replaces("name under `vars`", new.vars, own.vars)?;
    replaces("name under `state`", new.state, own.state)?;
    replaces("name under `state`", &new.connection.state, &own.connection.state)?;
    replaces("fragment", new.fragments, own.fragments)?;
    replaces("timer", new.timers, own.timers)?;
    replaces("timer", &new.connection.timers, &own.connection.timers)?;
    replaces("action", new.actions, own.actions)?;
    let handlers = || own.serve.iter().filter_map(|handler| handler.name.as_deref());
    let mut named = new.serve.iter().filter_map(|handler| handler.name.as_deref());
    match named.find(|name| handlers().all(|known| known != *name)) {
        Some(name) => Err(FileError::unknown("handler", name, handlers())),
        None => Ok(()),
    }
}

fn check_step(step: &Step, own: Behaviour<'_>) -> Result<(), FileError> {
    match &step.op {
        Op::Send(send) if !matches!(send.connection, Dyn::Fixed(None)) => {
            Err(FileError::new("a simulator's connections have no names"))
        }
        Op::Device(DeviceOp::Timer(timer)) => {
            let timers = || own.timers.keys().chain(own.connection.timers.keys()).map(String::as_str);
            if timers().all(|known| known != timer.name) {
                return Err(FileError::unknown("timer", &timer.name, timers()));
            }
            if timer.after.is_some() == timer.off {
                return Err(FileError::new("`timer` takes either `after` or `off: true`"));
            }
            Ok(())
        }
        Op::Send(_) | Op::Break(_) | Op::Connect(_) | Op::Disconnect(_) | Op::Device(DeviceOp::Hang) => Ok(()),
        Op::Save(_) | Op::Assert(_) | Op::Then(_) | Op::ForEach { .. } | Op::Repeat { .. } | Op::Use { .. } => Ok(()),
        _ => Err(FileError::new("a simulator cannot take this step")
            .help("it never waits: it has handlers under `serve`, `timer`, and `after` in `send`")),
    }
}

fn check_steps(steps: &Steps, own: Behaviour<'_>) -> Result<(), FileError> {
    for step in steps {
        check_step(step, own).map_err(|error| error.at(step.place.as_ref()))?;
        step.inner().into_iter().try_for_each(|inner| check_steps(inner, own))?;
    }
    Ok(())
}

/// What a simulator has in common with a suite is checked with that.
pub fn validate_simulator(spec: &SimulatorSpec) -> Result<(), FileError> {
    let own = spec.behaviour();
    if own.state.len() + own.connection.state.len() > MOST_STATE {
        return Err(FileError::new(message!("the state has more than the limit of {limit} names", limit = MOST_STATE)));
    }
    let twice = own.connection.state.keys().find(|name| own.state.contains_key(*name));
    if let Some(name) = twice.or(own.connection.timers.keys().find(|name| own.timers.contains_key(*name))) {
        return Err(FileError::new(message!("`{name}` is both the device's and each connection's", name)));
    }
    for At { value: fault, place } in spec.faults.values() {
        check_fault(fault, own).map_err(|error| error.at(place.as_ref()))?;
    }
    spec.behaviours().flat_map(Behaviour::scripts).try_for_each(|steps| check_steps(steps, own))
}
