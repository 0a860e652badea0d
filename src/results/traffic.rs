//! What was on the line during a case.

use serde::{Deserialize, Serialize};

use crate::hex::{self, Hex};
use crate::message::{Argument, Message, message};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Direction {
    /// From us; in a capture, from the device's counterpart.
    #[default]
    Sent,
    /// From the device.
    Received,
}

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    schemars::JsonSchema,
    strum::Display,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum TrafficKind {
    #[default]
    Frame,
    Break,
    /// Bytes that belong to no frame.
    Stray,
    Opened,
    Closed,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Traffic {
    pub kind: TrafficKind,
    pub direction: Direction,
    pub link: String,
    /// Tells the connections of a link apart.
    pub connection: u32,
    /// The bytes, with those of a secret overwritten by `*`.
    pub hex: Hex,
    /// Whether people read the bytes as text.
    pub is_text: bool,
    /// The decoded frame, if it could be read.
    pub fields: Option<serde_json::Map<String, serde_json::Value>>,
    pub problems: Vec<Message>,
    /// The earliest and latest instant of its start and of its end, from the suite's `started`.
    pub start_us: [f64; 2],
    pub end_us: [f64; 2],
}

/// A time for which the device had its line driver on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct DriverSpan {
    /// On the clock of the traffic.
    pub on_us: f64,
    /// `None` if it stayed on.
    pub off_us: Option<f64>,
}

impl Argument for TrafficKind {
    fn to_message(&self) -> Message {
        Message::phrase(self.to_string())
    }
}

impl Traffic {
    /// The entry in one line, with nothing in it that a terminal would act on.
    pub fn shown(&self) -> Message {
        match self.kind {
            TrafficKind::Frame if self.is_text => Message::Text(hex::printable(&self.hex.0)),
            TrafficKind::Frame => Message::Text(hex::spaced(&self.hex.0)),
            TrafficKind::Stray => message!("{bytes} (stray)", bytes = hex::spaced(&self.hex.0)),
            TrafficKind::Break => "(break)".into(),
            TrafficKind::Opened => "(connected)".into(),
            TrafficKind::Closed => "(closed)".into(),
        }
    }
}
