//! The device file of a sensor.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::micros;
use crate::message::{Message, message};
use crate::protocol::sdi12::{Address, Command, Kind};
use crate::time::Span;

/// An SDI-12 sensor. The suite learns the rest from its answers.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Device {
    /// The sensor's address: 0-9, A-Z or a-z.
    pub address: Address,
    /// An address that nothing on the line has. By default 1, or 2 for a sensor at 1; on a shared line, the first free digit.
    pub spare_address: Option<Address>,
    /// Whether it is the only sensor on the line, so that `?!` can be sent.
    pub alone: bool,
    /// How long to wait for a late answer before taking it as missing. The 15 ms limit is judged apart.
    pub response_timeout: Span,
    /// Extended commands that change nothing, without address and `!`.
    pub extended_commands: Vec<String>,
    /// What the data sheet says of its measurements. The suite holds the sensor to it.
    pub measurements: Vec<Stated>,
    /// Whether the data sheet says that `aAb!` changes its address. If not, it may refuse.
    pub changes_address: bool,
    /// Whether a sensor that answers when it should be in standby gets a warning or fails.
    pub standby: Standby,
    /// How the simulator behaves. It says nothing of a real sensor.
    pub simulation: Simulation,
}

impl Default for Device {
    fn default() -> Self {
        Self {
            address: Address::default(),
            spare_address: None,
            alone: true,
            response_timeout: Span::millis(250),
            extended_commands: Vec::new(),
            measurements: Vec::new(),
            changes_address: false,
            standby: Standby::Advised,
            simulation: Simulation::default(),
        }
    }
}

/// A measurement as the data sheet has it.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Sdi12Measurement")]
pub struct Stated {
    /// M, M1 to M9, C, C1 to C9, V, or R0 to R9.
    pub command: String,
    /// How many values it gives.
    pub values: u8,
    /// The most seconds that it announces.
    #[serde(default)]
    pub seconds: Option<u16>,
}

impl Stated {
    pub(super) fn is_about(&self, asked: Command) -> bool {
        let own = Command::parse(self.command.as_bytes());
        (own.kind, own.number) == (asked.kind, asked.number)
    }

    pub(super) fn check(&self) -> Result<(), Message> {
        let own = Command::parse(self.command.as_bytes());
        let command = self.command.escape_debug().to_string();
        let most = match own.kind {
            _ if own.with_crc || own.metadata => None,
            Kind::Measure | Kind::Verify => Some(9),
            Kind::Concurrent => Some(99),
            // One answer has 75 characters, and a value at least two.
            Kind::Continuous => Some(37),
            _ => None,
        };
        let Some(most) = most else {
            return Err(message!(
                "`{command}` is no measurement: write M, M1 to M9, C, C1 to C9, V, or R0 to R9",
                command
            ));
        };
        if self.values > most || self.seconds > Some(999) {
            return Err(message!("`{command}` can have at most {most} values and 999 seconds", command, most));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Standby {
    Advised,
    Required,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Sdi12SensorSimulation")]
pub struct Simulation {
    /// The version that it states and keeps to: 10 to 14.
    pub version: u8,
    /// Whether it has high-volume measurements.
    pub high_volume: bool,
    /// From the end of a command to the start of its answer.
    pub answer_delay: Span,
    /// The marking between the characters that it sends.
    pub character_gap: Span,
    /// The longest marking that it puts up with inside a command.
    pub tolerated_gap: Span,
    /// The shortest spacing that it takes for a break.
    pub shortest_break: Span,
    /// The marking that it needs before an address.
    pub marking: Span,
    /// From the end of a break until it hears.
    pub wake_time: Span,
    /// The marking after which it goes to standby.
    pub standby_after: Span,
    /// From announcing a measurement of one second to the end of its service request, or to its data being ready.
    pub measurement_time: Span,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            version: 14,
            high_volume: true,
            answer_delay: micros(9_500),
            character_gap: micros(0),
            tolerated_gap: Span::millis(8),
            shortest_break: Span::millis(9),
            marking: Span::millis(8),
            wake_time: micros(0),
            standby_after: Span::millis(100),
            measurement_time: Span::millis(250),
        }
    }
}
