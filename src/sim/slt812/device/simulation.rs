//! The keys of a device file that set up the simulator.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::point::{Point, PointKind};
use crate::time::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Limit {
    Early,
    Late,
}

/// What only the simulator takes.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Slt812Simulation")]
pub struct Simulation {
    /// Does everything as early, or as late, as still conforms.
    pub at_limit: Option<Limit>,
    /// A station reports this often unasked; unattended, every 2 s if this is not given.
    pub report_interval: Option<Span>,
    /// A centre queries the station after each report.
    pub polls: bool,
    /// A centre closes the connection after each report.
    pub hangs_up: bool,
    /// The points of a device file that names none.
    pub points: Vec<Point>,
}

impl Default for Simulation {
    fn default() -> Self {
        let point =
            |address, kind, value, restore| Point { address, kind, value, restore: Some(restore), writable: true };
        let points = vec![
            point(0x6001, PointKind::Single, 1.0, 0.0),
            point(0x6002, PointKind::Single, 1.0, 0.0),
            point(0x6101, PointKind::Double, 2.0, 1.0),
            point(0x6201, PointKind::Setpoint, 1.25, 0.5),
        ];
        Self { at_limit: None, report_interval: None, polls: false, hangs_up: false, points }
    }
}
