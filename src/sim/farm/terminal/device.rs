//! The device file of a terminal.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::super::EXAMPLE_ID;
use crate::protocol::farm::{Identifier, LengthCounts, job_types};
use crate::sim::Quantity;
use crate::time::Span;

/// A Beidou work terminal (车载北斗作业终端).
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Device {
    /// The code of its manufacturer (终端生产企业).
    pub manufacturer: u16,
    /// Its number (终端编号), of up to 30 digits.
    pub terminal_id: Identifier,
    /// Whether its length field counts the data before or after escaping.
    pub length_counts: LengthCounts,
    /// How "a period of at most 1 s" for cached data is read.
    pub cached_period: CachedPeriod,
    /// How far it may be from any time that the standard states, which gives no tolerance.
    pub timer_tolerance: Span,
    /// The longest it takes to register, after power-up or after losing its connection.
    pub connect_timeout: Span,
    /// The period of its reports on a straight run.
    pub report_interval: Span,
    /// How often it takes a photo by itself. Without this, photos are tested only through the action `take-photo`.
    pub photo_interval: Option<Span>,
    /// Whether it keeps what it cannot send, and sends it later.
    pub caches: bool,
    /// The job types (table 13) that the action `start-job` can make it report.
    pub job_types: Vec<u8>,
    /// Where it is during the test, in degrees east; west is negative. If absent, the position is not judged.
    pub longitude: Option<f64>,
    /// Where it is during the test, in degrees north; south is negative. If absent, the position is not judged.
    pub latitude: Option<f64>,
    /// The WGS84 positions to which the action `set-position` can bring it.
    pub positions: Vec<Position>,
    /// How far a reported longitude or latitude may be from one of the `positions`, in degrees.
    pub position_tolerance: f64,
    /// What the rig can set: `speed` in km/h, `heading` in degrees, `altitude` in m or `voltage` in V.
    pub quantities: Vec<Quantity>,
    /// The ICCID of its SIM card. If absent, only its form is judged.
    pub iccid: Option<String>,
    /// How the simulator behaves. It says nothing of a real terminal.
    pub simulation: Simulation,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Position {
    /// In degrees east; west is negative.
    pub longitude: f64,
    /// In degrees north; south is negative.
    pub latitude: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CachedPeriod {
    /// Cached reports come at most 1 s apart.
    AtMost,
    /// They come at most once a second.
    AtLeast,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "FarmTerminalSimulation")]
pub struct Simulation {
    /// How much later than due it sends whatever a time is stated for.
    pub late_by: Span,
    /// How much sooner.
    pub early_by: Span,
    /// How long it waits before it registers again.
    pub reconnect_delay: Span,
}

impl Default for Simulation {
    fn default() -> Self {
        Self { late_by: Span::millis(0), early_by: Span::millis(0), reconnect_delay: Span::seconds(1) }
    }
}

impl Default for Device {
    fn default() -> Self {
        Self {
            manufacturer: 1,
            terminal_id: EXAMPLE_ID,
            length_counts: LengthCounts::Either,
            cached_period: CachedPeriod::AtMost,
            timer_tolerance: Span::millis(500),
            connect_timeout: Span::seconds(60),
            report_interval: Span::seconds(5),
            photo_interval: None,
            caches: true,
            job_types: job_types(),
            longitude: None,
            latitude: None,
            positions: Vec::new(),
            position_tolerance: 0.0005,
            quantities: Vec::new(),
            iccid: None,
            simulation: Simulation::default(),
        }
    }
}
