//! The device file of a Modbus master.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::time::Span;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "ModbusMaster")]
pub struct Device {
    /// The address, or unit id, of the slave that it polls.
    pub address: u8,
    /// How long it waits for an answer.
    pub response_timeout: Span,
    /// How often it repeats a request that gets no answer, not counting the first transmission.
    pub retries: u8,
    /// How long it waits after a timeout before it repeats the request.
    pub retry_delay: Span,
    /// Whether it also repeats a request after a damaged answer, which the specification leaves open.
    pub retries_on_error: bool,
    /// How long it waits after a broadcast.
    pub turnaround_delay: Span,
    /// How far its timers may be off.
    pub timer_tolerance: Span,
    /// What only the simulator heeds.
    pub simulation: Simulation,
}

impl Default for Device {
    fn default() -> Self {
        Self {
            address: 1,
            response_timeout: Span::millis(500),
            retries: 2,
            retry_delay: Span::millis(0),
            retries_on_error: true,
            turnaround_delay: Span::millis(100),
            timer_tolerance: Span::millis(20),
            simulation: Simulation::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "ModbusMasterSimulation")]
pub struct Simulation {
    /// From the end of a frame to the start of its next request. By default a little over t3.5.
    pub request_delay: Option<Span>,
    /// A silence in the middle of each request.
    pub character_gap: Option<Span>,
    /// How long it really waits for an answer.
    pub response_timeout: Option<Span>,
    /// How long it really waits after a broadcast.
    pub turnaround_delay: Option<Span>,
}
