//! The device file of a Modbus master, and what can be wrong with one.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use strum::{EnumIter, EnumMessage, IntoStaticStr};

use crate::sim::modbus::variant::{Faults, Kind};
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Polls the address after the stated one.
    WrongAddress,
    /// Asks for 126 registers.
    QuantityTooLarge,
    /// Repeats a request once less than stated.
    OneRetryTooFew,
    /// Repeats a request once more than stated.
    OneRetryTooMany,
    /// Asks for another register when it repeats a request.
    RetryDiffers,
    /// Waits half its timeout.
    RetriesEarly,
    /// Waits 1 µs less than its timeout and tolerance allow.
    RetriesJustEarly,
    /// Waits 1 µs more than its timeout and tolerance allow.
    RetriesJustLate,
    /// Repeats a request that was answered.
    IgnoresAnswer,
    /// Repeats a request that was refused with an exception.
    RetriesException,
    /// Takes an answer from any address.
    AcceptsAnyAddress,
    /// Takes an answer with another function code.
    AcceptsAnyFunction,
    /// Takes an answer that is cut short.
    AcceptsShortAnswer,
    /// Takes an answer with fewer values than it asked for.
    AcceptsWrongCount,
    /// Sends its checksum wrong: a CRC high byte first, an LRC not negated.
    BadChecksum,
    /// Takes an answer with a wrong checksum.
    AcceptsBadChecksum,
    /// Takes an answer with a parity error.
    AcceptsBadParity,
    /// Stops its timeout at another slave's answer, and repeats the request at once.
    OtherAnswerEndsWait,
    /// Sends a second request while the first is open.
    OverlapsRequests,
    /// Repeats a broadcast, since nothing answers it.
    RetriesBroadcast,
    /// Does not wait after a broadcast.
    NoTurnaround,
    /// Waits 1 µs less after a broadcast than its delay and tolerance allow.
    TurnaroundJustShort,
    /// Pauses inside each request for far longer than is allowed.
    LongCharacterGap,
    /// Pauses inside each request for 1 µs longer than is allowed.
    CharacterGapJustLong,
    /// Sends its next request without waiting for t3.5.
    RequestsEarly,
    /// Sends its next request 1 µs before t3.5.
    RequestsJustEarly,
    /// Sends the hex digits a to f.
    LowerCaseHex,
    /// Sends protocol id 1.
    WrongProtocol,
    /// Counts the header in the length of a request.
    WrongLength,
    /// Takes an answer with any transaction id.
    AcceptsAnyTransaction,
    /// Takes an answer with any protocol id.
    AcceptsAnyProtocol,
    /// Takes each segment for a whole answer.
    NoReassembly,
    /// Never dials again once the slave has closed the connection.
    NoReconnect,
}

impl Faults for Fault {
    fn concerns(self, kind: Kind) -> bool {
        use Fault::*;
        match self {
            WrongProtocol | WrongLength | AcceptsAnyTransaction | AcceptsAnyProtocol | NoReassembly | NoReconnect => {
                kind == Kind::Tcp
            }
            LowerCaseHex => kind == Kind::Ascii,
            RequestsEarly | RequestsJustEarly => kind == Kind::Rtu,
            AcceptsAnyAddress | BadChecksum | AcceptsBadChecksum | AcceptsBadParity | OtherAnswerEndsWait
            | OverlapsRequests | RetriesBroadcast | NoTurnaround | TurnaroundJustShort | LongCharacterGap
            | CharacterGapJustLong => kind != Kind::Tcp,
            _ => true,
        }
    }
}
