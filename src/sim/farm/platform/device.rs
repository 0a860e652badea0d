//! The device file of a platform.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::EXAMPLE_ID;
use crate::protocol::farm::{Identifier, LengthCounts};
use crate::time::Span;

/// A platform that receives the data of terminals (数据接收平台).
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Device {
    /// The manufacturer's code of the terminal that the suite plays.
    pub manufacturer: u16,
    /// That terminal's number, which the platform knows.
    pub terminal_id: Identifier,
    /// A number whose registration it refuses, if it refuses any.
    pub absent_terminal_id: Option<Identifier>,
    /// Whether its length field counts the data before or after escaping.
    pub length_counts: LengthCounts,
    /// How far it may be from the 90 s after which it drops an idle terminal.
    pub timer_tolerance: Span,
    /// How long to wait for a late reply, or for a connection to be dropped. The 3 s limit is judged apart.
    pub response_timeout: Span,
    /// How the simulator behaves. It says nothing of a real platform.
    pub simulation: Simulation,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "FarmPlatformSimulation")]
pub struct Simulation {
    /// From a message to its reply.
    pub answer_delay: Span,
    /// The silence after which it drops a terminal.
    pub drop_after: Span,
}

impl Default for Simulation {
    fn default() -> Self {
        Self { answer_delay: Span::millis(0), drop_after: Span::seconds(90) }
    }
}

impl Default for Device {
    fn default() -> Self {
        Self {
            manufacturer: 1,
            terminal_id: EXAMPLE_ID,
            absent_terminal_id: None,
            length_counts: LengthCounts::Either,
            timer_tolerance: Span::seconds(2),
            response_timeout: Span::seconds(5),
            simulation: Simulation::default(),
        }
    }
}
