//! The lock-step link: a vendor's program as the device on the virtual line.

mod backoff;
mod links;
mod listening;
mod order;
mod pending_edges;
mod process;
mod program;
mod reply;
mod running;
mod shared_core;
mod stepping;

use self::links::Links;
use self::program::Program;
use super::LinkError;
use super::simulated::{Trace, VirtualBench};
use crate::rig::{Endpoint, Invocation};
use crate::time::Nanos;

/// Firmware is often deaf for a while after reset, and a device on a bench has been on for longer than that.
const USUAL_STARTUP: Nanos = Nanos::seconds(2);

/// Starts the program to which the links lead. A device that speaks first is heard from its first instant.
pub fn open(
    mut endpoints: Vec<Endpoint>,
    only_answers: bool,
    trace: Option<Trace<'_>>,
) -> Result<VirtualBench<'_>, LinkError> {
    let found = endpoints.iter().enumerate().find_map(|(link, end)| Some((link, Invocation::of(end)?)));
    let (link, invocation) = found.ok_or_else(|| LinkError("the rig has no lockstep:// link".into()))?;
    let usual = if only_answers { USUAL_STARTUP } else { Nanos::ZERO };
    let startup = endpoints[link].keys.startup.as_ref().and_then(|span| span.on(None)).unwrap_or(usual);
    let program = Program::start(invocation, &endpoints[link], Links::new(&endpoints), startup);
    let program = program.map_err(|why| LinkError(why.0))?;
    program.describe(&mut endpoints, link);
    Ok(VirtualBench::new(endpoints, Box::new(program), trace))
}
