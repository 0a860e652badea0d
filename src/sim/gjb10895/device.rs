//! The device file, which is the same for both ends of a link.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::message::message;
use crate::protocol::ByteOrder;
use crate::protocol::gjb10895::{FcsForm, Gjb10895, LONGEST_DATA};
use crate::sim::InvalidKey;
use crate::time::Span;

/// A sender or a receiver that frames as in annex A.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Device {
    /// Whether the FCS is the complement of what annex B computes, or that itself.
    pub fcs: FcsForm,
    /// Which byte of the FCS is sent first.
    pub fcs_order: ByteOrder,
    /// The most bytes of data that it takes in a frame: 21 to 16384.
    pub longest_data: usize,
    /// How long it may take to pass data on.
    pub response_timeout: Span,
    /// A silence on the link `source` that is long enough to end a sender's block of data.
    pub block_gap: Span,
    /// What a receiver puts on the link `delivery` for each frame that it accepts.
    pub delivery: Delivery,
    /// Over how many of a sender's frames the rate of its data is averaged: a whole cycle of its traffic or more.
    pub rate_frames: u16,
    /// How the simulator behaves. It says nothing of a real device.
    pub simulation: Simulation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Delivery {
    /// The data alone.
    Data,
    /// The data, framed again.
    Frame,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Gjb10895Simulation")]
pub struct Simulation {
    /// From one of a sender's own frames, which hold 72 bytes, to the next.
    pub frame_interval: Span,
}

impl Default for Simulation {
    fn default() -> Self {
        Self { frame_interval: Span::Chars(120.0) }
    }
}

impl Default for Device {
    fn default() -> Self {
        Self {
            fcs: FcsForm::default(),
            fcs_order: ByteOrder::default(),
            longest_data: 256,
            response_timeout: Span::seconds(1),
            block_gap: Span::millis(50),
            delivery: Delivery::Data,
            rate_frames: 20,
            simulation: Simulation::default(),
        }
    }
}

impl Device {
    pub(super) fn codec(&self) -> Gjb10895 {
        Gjb10895 { fcs: self.fcs, fcs_order: self.fcs_order }
    }

    pub(super) fn validate(&self) -> Result<(), InvalidKey> {
        if !(21..=LONGEST_DATA).contains(&self.longest_data) {
            return Err(("longest_data", message!("the suites take 21 to {limit} bytes", limit = LONGEST_DATA)));
        }
        if !(1..=10_000).contains(&self.rate_frames) {
            return Err(("rate_frames", "give 1 to 10000 frames".into()));
        }
        Ok(())
    }
}
