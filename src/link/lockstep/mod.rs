//! The lock-step link: a vendor's program as the device on the virtual line.

mod alarms;
mod backoff;
mod log;
mod message;
mod pending_edges;
mod process;
mod program;
mod shared_core;
mod stack_frame;

use self::program::Program;
use super::LinkError;
use super::simulated::{Trace, VirtualBench};
use crate::rig::{Endpoint, Invocation};
use crate::time::Nanos;

/// Firmware is often deaf for a while after reset, and a device on a bench has been on for longer than that.
const USUAL_STARTUP: Nanos = Nanos::seconds(2);

/// Starts the program of the one link that has any. A device that speaks first is heard from its first instant.
pub fn open(
    mut endpoints: Vec<Endpoint>,
    only_answers: bool,
    trace: Option<Trace<'_>>,
) -> Result<VirtualBench<'_>, LinkError> {
    let found = endpoints.iter().enumerate().find_map(|(link, end)| Some((link, Invocation::of(end)?)));
    let (link, invocation) = found.ok_or_else(|| LinkError("the rig has no lockstep:// link".into()))?;
    let usual = if only_answers { USUAL_STARTUP } else { Nanos::ZERO };
    let startup = endpoints[link].keys.startup.as_ref().and_then(|span| span.on(None)).unwrap_or(usual);
    let program = Program::start(invocation, &endpoints[link], link, startup).map_err(|why| LinkError(why.0))?;
    endpoints[link].offers = program.actions();
    Ok(VirtualBench::new(endpoints, Box::new(program), trace))
}
