//! The device file of a recorder.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::micros;
use crate::protocol::sdi12::Address;
use crate::time::Span;

/// An SDI-12 data recorder.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Device {
    /// The address of the sensor that it reads, which the suite plays.
    pub address: Address,
    /// How late an answer may start and still be taken. More than 15 ms lets a slower rig play the sensor.
    pub response_timeout: Span,
    /// How often it repeats an unanswered command in all, if the vendor states that. The standard asks for 8 or more.
    pub retries: Option<u16>,
    /// The silence after which it is taken to have given up: longer than its pause between sequences of tries.
    pub give_up_after: Span,
    /// How the simulator behaves. It says nothing of a real recorder.
    pub simulation: Simulation,
}

impl Default for Device {
    fn default() -> Self {
        Self {
            address: Address::default(),
            response_timeout: Span::millis(15),
            retries: None,
            give_up_after: Span::millis(500),
            simulation: Simulation::default(),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Sdi12RecorderSimulation")]
pub struct Simulation {
    /// The measurement that it asks for, without address and `!`.
    pub command: String,
    /// A sensor that it greets with `a!` before each measurement: the same one, or another.
    pub greets: Option<Address>,
    /// The length of its breaks.
    pub break_length: Span,
    /// The marking after a break.
    pub marking: Span,
    /// The marking between the characters that it sends.
    pub character_gap: Span,
    /// The longest marking that it puts up with inside an answer.
    pub tolerated_gap: Span,
    /// From the end of a command to its retry.
    pub first_retry_after: Span,
    /// The same, when the try before went unanswered too.
    pub retry_after: Span,
    /// From the end of an answer to the next command, which has no break.
    pub request_delay: Span,
    /// How long it waits for each second that a sensor announces.
    pub second: Span,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            command: "M".to_owned(),
            greets: None,
            break_length: Span::millis(14),
            marking: Span::millis(12),
            character_gap: micros(0),
            tolerated_gap: Span::millis(8),
            first_retry_after: Span::millis(55),
            retry_after: Span::millis(55),
            request_delay: Span::millis(15),
            second: Span::millis(1010),
        }
    }
}
