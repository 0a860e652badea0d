//! Where the simulated terminal is, and what the rig has applied to its sensors.

use std::collections::BTreeMap;

use super::device::Position;
use super::{Fault, Terminal};
use crate::protocol::Fields;
use crate::protocol::farm::Kind;
use crate::sim::{Arguments, Quantity};

/// The fields of table 12 that a rig can set. Each is sent in tenths of its unit.
pub const QUANTITIES: [&str; 4] = ["speed", "heading", "altitude", "voltage"];
/// Near Beijing. In millionths of a degree, both have bytes that must be escaped.
const HOME: Position = Position { longitude: 0x06F0_7D40 as f64 / 1e6, latitude: 0x0261_407D as f64 / 1e6 };
/// About how far east GCJ-02 puts Beijing, in degrees.
const DATUM_SHIFT: f64 = 0.006;

/// What a power cycle does not change.
#[derive(Default)]
pub(super) struct Sensors {
    position: Option<Position>,
    values: BTreeMap<String, f64>,
}

impl Sensors {
    pub fn move_to(&mut self, arguments: &Arguments) {
        let degrees = |key: &str| arguments.get(key)?.parse().ok();
        if let (Some(longitude), Some(latitude)) = (degrees("longitude"), degrees("latitude")) {
            self.position = Some(Position { longitude, latitude });
        }
    }

    pub fn apply(&mut self, arguments: &Arguments) {
        self.values.extend(Quantity::applied_by(arguments));
    }
}

impl Terminal {
    /// The position that it gives in a message of this kind.
    pub(super) fn position(&self, kind: Kind) -> Position {
        let declared = Position {
            longitude: self.device.longitude.unwrap_or(HOME.longitude),
            latitude: self.device.latitude.unwrap_or(HOME.latitude),
        };
        let Position { longitude, latitude } = self.sensors.position.unwrap_or(declared);
        let as_minutes = |degrees: f64| degrees.trunc() + degrees.fract() * 0.6;
        match (self.fault, kind) {
            (Some(Fault::FrozenPosition), _) | (Some(Fault::PhotoKeepsPosition), Kind::Photo) => declared,
            (Some(Fault::ShiftedDatum), _) => Position { longitude: longitude + DATUM_SHIFT, latitude },
            (Some(Fault::NoHemisphere), _) => Position { longitude: longitude.abs(), latitude: latitude.abs() },
            (Some(Fault::PositionInMinutes), _) => {
                Position { longitude: as_minutes(longitude), latitude: as_minutes(latitude) }
            }
            _ => Position { longitude, latitude },
        }
    }

    /// Puts what the rig has applied into a report.
    pub(super) fn measure(&self, report: &mut Fields) {
        if self.has(Fault::FrozenValues) {
            return;
        }
        let scale = if self.has(Fault::WholeUnits) { 1.0 } else { 10.0 };
        for (name, value) in &self.sensors.values {
            report.insert(name.clone(), ((value * scale).round() as i64).into());
        }
    }
}

impl Position {
    /// The longitude and the latitude, in millionths of a degree and without their signs.
    pub(super) fn millionths(self) -> [u32; 2] {
        [self.longitude, self.latitude].map(|degrees| (degrees.abs() * 1e6).round() as u32)
    }
}
