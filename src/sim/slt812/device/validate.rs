//! Whether a device file makes sense.

use super::{Device, Parameter, Point};
use crate::protocol::slt812::decimals_of;
use crate::sim::{InvalidKey, Quantity, fixed};
use crate::time::{Nanos, Span};

impl Device {
    pub fn validate(&self) -> Result<(), InvalidKey> {
        const TIME: &str = "takes a time above 0, in ms, s or min";
        Quantity::validate_all(&self.quantities, |code| decimals_of(code).is_some())?;
        let is_time = |span: Span| fixed(span) > Nanos::ZERO;
        let is_interval = |span| (Nanos::seconds(1)..=Nanos::seconds(255)).contains(&fixed(span));
        let is_parameter = |parameter: &Parameter| matches!(parameter.id.0[..], [0x01 | 0x04..=0x1F]);
        let is_absent =
            self.absent_point < 1 << 24 && self.points.iter().all(|point| point.address != self.absent_point);
        let demands = [
            ("station", self.station.0.len() == 5, "takes ten hex digits"),
            ("password", self.password.0.len() == 2, "takes four hex digits"),
            ("spare_station", self.spare_station.0.len() == 5, "takes ten hex digits"),
            ("spare_password", self.spare_password.0.len() == 2, "takes four hex digits"),
            ("station", self.station != self.spare_station, "equals `spare_station`; give that another value"),
            ("password", self.password != self.spare_password, "equals `spare_password`; give that another value"),
            ("centre", self.centre != 0, "is 1 to 255"),
            ("most_repeats", matches!(self.most_repeats, 2 | 3), "is 2 or 3"),
            ("response_timeout", is_time(self.response_timeout), TIME),
            ("timer_tolerance", is_time(self.timer_tolerance), TIME),
            ("report_interval", is_time(self.report_interval), TIME),
            ("sampling_interval", self.sampling_interval.is_none_or(is_time), TIME),
            (
                "relayed_stations",
                self.relayed_stations.iter().all(|address| address.0.len() == 5),
                "takes ten hex digits",
            ),
            ("hold_time", is_time(self.hold_time), TIME),
            ("select_timeout", self.select_timeout.is_none_or(is_time), TIME),
            (
                "simulation",
                self.simulation.report_interval.is_none_or(|span| fixed(span) >= Nanos::millis(100)),
                "`report_interval` takes at least 100ms",
            ),
            ("keep_alive", self.keep_alive.is_none_or(is_interval), "is 1s to 255s (G.3.2)"),
            ("utc_offset", (-12..=14).contains(&self.utc_offset), "is -12 to 14"),
            ("class", self.class.is_none_or(|class| class.is_ascii_graphic()), "is one ASCII character"),
            (
                "writable_parameters",
                self.writable_parameters.iter().all(is_parameter),
                "takes ids 01 and 04 to 1F; the address and the password go under `writable`",
            ),
            (
                "points",
                self.points.iter().all(Point::is_sound),
                "an address has three bytes; a single point takes 0 or 1, and a double point 1 or 2",
            ),
            ("absent_point", is_absent, "has three bytes, and is not among `points`"),
        ];
        demands.into_iter().find(|(_, met, _)| !met).map_or(Ok(()), |(key, _, why)| Err((key, why.into())))
    }
}
