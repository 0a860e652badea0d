//! The device file of a Modbus slave.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::protocol::modbus::{AddressRange, Dialect, TypedValue, Unlisted};
use crate::time::Span;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "ModbusSlave")]
pub struct Device {
    /// Its address on a serial line, or the unit id to use on TCP.
    pub address: u8,
    /// The function codes that it has. If none are listed, those that its tables need.
    pub functions: Vec<u8>,
    /// The longest that it takes to begin an answer.
    pub response_timeout: Span,
    /// The longest that it needs after a frame that it does not answer.
    pub turnaround_delay: Span,
    /// Every range of coils that it has.
    pub coils: Vec<AddressRange>,
    /// Every range of discrete inputs that it has.
    pub discrete_inputs: Vec<AddressRange>,
    /// Every range of holding registers that it has.
    pub holding_registers: Vec<AddressRange>,
    /// Every range of input registers that it has.
    pub input_registers: Vec<AddressRange>,
    /// Whether an address in no range must be refused, or nothing is claimed of it.
    pub unlisted: Unlisted,
    /// Numbers in those registers, with their types and plausible ranges.
    pub values: Vec<TypedValue>,
    /// The sub-functions of function 08H that it has.
    pub diagnostics: Vec<u16>,
    /// The bytes before the run indicator in its answer to function 11H.
    pub server_id: Option<Hex>,
    /// Its files, for functions 14H and 15H.
    pub files: Vec<File>,
    /// The addresses of its queues, for function 18H.
    pub fifos: Vec<u16>,
    /// How many TCP connections it serves at once.
    pub connections: u8,
    /// An address that nothing on its serial line has.
    pub absent_address: u8,
    /// Whether it is the only slave on its serial line, so that writes may be broadcast and any other address must go
    /// unanswered. Unless this is given, only a simulator or a lock-step program is taken to be.
    #[serde(serialize_with = "only_if_stated")]
    #[schemars(with = "Option<bool>")]
    pub alone: Option<bool>,
    /// Set when the file says `alone: false`.
    #[serde(skip_deserializing)]
    pub shares_its_line: bool,
    /// A function code that it does not have.
    pub absent_function: u8,
    /// Whose Modbus it speaks.
    pub dialect: Dialect,
    /// How a Qingzhi meter answers a read of a one-byte value.
    pub byte_answer: ByteAnswer,
    /// What its t1.5 limits, in RTU.
    pub t15_measures: T15Measures,
    /// What only the simulator heeds.
    pub simulation: Simulation,
    /// Set when the file gives no functions and no tables: they are then the simulator's, and no real device's.
    #[serde(skip_deserializing)]
    pub example: bool,
}

/// Suites and reports have `alone` as true or false.
fn only_if_stated<S: serde::Serializer>(alone: &Option<bool>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bool(*alone == Some(true))
}

impl Default for Device {
    fn default() -> Self {
        Self {
            address: 1,
            functions: Vec::new(),
            response_timeout: Span::millis(500),
            turnaround_delay: Span::millis(100),
            coils: Vec::new(),
            discrete_inputs: Vec::new(),
            holding_registers: Vec::new(),
            input_registers: Vec::new(),
            unlisted: Unlisted::Refused,
            values: Vec::new(),
            diagnostics: vec![0],
            server_id: None,
            files: Vec::new(),
            fifos: Vec::new(),
            connections: 1,
            absent_address: 246,
            alone: None,
            shares_its_line: false,
            absent_function: 0x3F,
            dialect: Dialect::Standard,
            byte_answer: ByteAnswer::Either,
            t15_measures: T15Measures::Either,
            simulation: Simulation::default(),
            example: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "ModbusFile")]
pub struct File {
    pub number: u16,
    /// How many records it has, from 0.
    pub records: u16,
    /// Whether cases may write to it.
    #[serde(default)]
    pub writable: bool,
}

/// The manual says both that data come back in words and that this type takes one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ByteAnswer {
    Either,
    Byte,
    Word,
}

/// The text of SL 2.5.1.1 limits the silence between characters, and its figure 14 the time between their arrivals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum T15Measures {
    Either,
    Silence,
    Arrivals,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "ModbusSlaveSimulation")]
pub struct Simulation {
    /// From the end of a request to the start of its answer. By default a little over t3.5.
    pub answer_delay: Option<Span>,
    /// A silence in the middle of each answer.
    pub character_gap: Option<Span>,
    /// Wherever the specification allows two behaviours, it takes the less usual one.
    pub other_choices: bool,
}
