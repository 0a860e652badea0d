//! The points of a control station, as its device file gives them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PointKind {
    #[default]
    Single = 0x52,
    Double = 0x53,
    Setpoint = 0x54,
}

/// A controlled point (信息体).
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Point {
    pub address: u32,
    #[serde(default)]
    pub kind: PointKind,
    /// The state or setpoint to command.
    pub value: f64,
    /// The state or setpoint that it has, and is put back to. A point without one gets no command.
    pub restore: Option<f64>,
    /// Whether it may be operated. If not, it is only selected, with its `restore`, and cancelled.
    #[serde(default)]
    pub writable: bool,
}

/// How a setpoint is selected, which G.5.2 leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum SetpointSelect {
    /// The first command selects, and the same again executes.
    Repeat,
    /// A byte with S/E follows the value, as in DL/T 634.5101.
    Qualifier,
}

impl Point {
    pub(super) fn is_sound(&self) -> bool {
        let allowed = |value: f64| match self.kind {
            PointKind::Single => [0.0, 1.0].contains(&value),
            PointKind::Double => [1.0, 2.0].contains(&value),
            PointKind::Setpoint => (value as f32).is_finite(),
        };
        self.address < 1 << 24 && allowed(self.value) && self.restore.is_none_or(allowed)
    }
}
