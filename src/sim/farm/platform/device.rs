//! The device file of a platform, and what can be wrong with one.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use strum::{EnumIter, EnumMessage, IntoStaticStr};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Replies after 4 s.
    AnswersLate,
    /// Replies 1 µs later than 3 s.
    AnswersJustLate,
    /// Drops an idle terminal 1 µs sooner than 90 s less the tolerance.
    DropsJustEarly,
    /// Drops an idle terminal 1 µs later than 90 s and the tolerance.
    DropsJustLate,
    /// Never drops an idle terminal.
    KeepsIdle,
    /// Drops a terminal 90 s after it connected, whatever it has sent since.
    IgnoresActivity,
    /// Sends the CRC high byte first.
    SwappedChecksum,
    /// Does not escape its data.
    NoEscaping,
    /// Does not undo the escapes of the terminal.
    NoUnescaping,
    /// Takes each TCP segment for one whole frame.
    NoReassembly,
    /// Takes a message whose CRC is wrong.
    AcceptsBadChecksum,
    /// Gives its replies the sequence number 0.
    WrongSequence,
    /// Hands out a token of 16 characters.
    ShortToken,
    /// Registers any terminal.
    RegistersAnyone,
    /// Hands out a host name without a port.
    BadAddress,
    /// Serves a terminal whose token is wrong.
    AcceptsAnyToken,
    /// Keeps the connection after a packet type that table 3 does not have.
    KeepsBadPacketType,
    /// Serves another type of terminal.
    AcceptsBadTerminalType,
    /// Names packet type 0 in its general replies.
    WrongReplyType,
    /// Replies with a result of 2.
    BadResult,
    /// Replies to messages that have no reply.
    RepliesToData,
    /// Drops a terminal that sends a job's body or text that is not ASCII.
    DropsValidData,
    /// Never asks for a packet of a photo.
    NoResendList,
    /// Answers the end of a cached photo with A0H.
    WrongPhotoReply,
}
