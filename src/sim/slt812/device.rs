//! The device file of a station or a centre. Both ends of a link take the same one.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::functions::Functions;
use crate::hex::Hex;
use crate::protocol::slt812::{ByteOrder, DataLength, Dialect, Format, Resolution};
use crate::time::{Nanos, Span};

/// 工作方式, parameter 0CH of table F.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum WorkMode {
    /// Reports in M1, and does not listen.
    Report = 1,
    /// Reports in M2, and listens only while ESC holds it.
    ConfirmedReport = 2,
    /// Always listens.
    Query = 3,
}

/// What cases may change on a real device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Writable {
    Clock,
    Password,
    Station,
    /// The vendor vouches that the station can still be reached after it.
    FactoryReset,
}

/// A parameter of table F.1 that may be written, and a value for it other than the present one.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    pub id: Hex,
    pub data: Hex,
}

/// What follows the time of sending in a request whose body the standard does not give.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Request {
    pub function: u8,
    #[serde(default)]
    pub data: Hex,
}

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
    /// The state or setpoint to command afterwards.
    pub restore: Option<f64>,
    /// Whether it may be operated. If not, it is only selected and cancelled.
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

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Device {
    /// The frame format.
    pub frame: Format,
    /// The station's address (遥测站地址), ten hex digits.
    pub station: Hex,
    /// The centre's address (中心站地址), 1 to 255.
    pub centre: u8,
    /// The password (传输密码), four hex digits.
    pub password: Hex,
    /// The function codes that the device supports.
    pub functions: Functions,
    /// The system's timeout (6.3.3.2 a): either end answers within it, and repeats a frame after it.
    pub response_timeout: Span,
    /// How far the device's timers may be off, but never more than half their length.
    pub timer_tolerance: Span,
    /// The interval of keep-alives, if the vendor states one.
    pub keep_alive: Option<Span>,
    /// The longest that a station goes without reporting. A rig without the action `report` waits this long.
    pub report_interval: Span,
    /// How long ESC holds a station online.
    pub hold_time: Span,
    /// The least idle time between frames on a serial line (6.3.3.1 c).
    pub frame_gap: Span,
    /// The station's work mode.
    pub work_mode: WorkMode,
    /// The station's class (分类码), a letter of annex A or the vendor's own.
    pub class: Option<char>,
    /// The hours by which the system's clocks are ahead of UTC.
    pub utc_offset: i8,
    /// What cases may change.
    pub writable: Vec<Writable>,
    /// The parameters that cases may write.
    pub writable_parameters: Vec<Parameter>,
    /// The password that is set for a while when `password` is writable.
    pub spare_password: Hex,
    /// An address that no station on the bench has. It is set for a while when `station` is writable.
    pub spare_station: Hex,
    /// Requests for the claimed functions that have no body in the standard.
    pub requests: Vec<Request>,
    /// The guide that goes with function 48H, which table G.22 does not give.
    pub reset_id: Hex,
    /// The points that may be selected.
    pub points: Vec<Point>,
    /// An address at which the station has no point.
    pub absent_point: u32,
    /// Whether one command may hold several points.
    pub multi_point: bool,
    /// How long a selection stands, if the vendor states it.
    pub select_timeout: Option<Span>,
    /// How a setpoint is selected.
    pub setpoint_select: SetpointSelect,
    /// What the data-definition byte counts.
    pub data_length: DataLength,
    /// Which parts of format II go low byte first.
    pub byte_order: ByteOrder,
    /// The last unit of an observation time.
    pub observation_time: Resolution,
    /// Whether format II's length takes two bytes.
    pub long_length: bool,
    pub simulation: Simulation,
}

impl Default for Device {
    fn default() -> Self {
        Self {
            frame: Format::Hex,
            station: Hex(vec![0x00, 0x12, 0x34, 0x56, 0x78]),
            centre: 1,
            password: Hex(vec![0x12, 0x34]),
            functions: Functions(vec![0x2F, 0x30, 0x32, 0x36, 0x37, 0x40, 0x41, 0x45, 0x48, 0x49, 0x4A, 0x51]),
            response_timeout: Span::seconds(2),
            timer_tolerance: Span::seconds(1),
            keep_alive: None,
            report_interval: Span::seconds(360),
            hold_time: Span::seconds(600),
            frame_gap: Span::Chars(1.0),
            work_mode: WorkMode::Query,
            class: None,
            utc_offset: 8,
            writable: Vec::new(),
            writable_parameters: Vec::new(),
            spare_password: Hex(vec![0x08, 0x12]),
            spare_station: Hex(vec![0x00, 0x99, 0x99, 0x08, 0x12]),
            requests: Vec::new(),
            reset_id: Hex(vec![0x98]),
            points: Vec::new(),
            absent_point: 0xFF_FFFE,
            multi_point: false,
            select_timeout: None,
            setpoint_select: SetpointSelect::Repeat,
            data_length: DataLength::default(),
            byte_order: ByteOrder::default(),
            observation_time: Resolution::default(),
            long_length: false,
            simulation: Simulation::default(),
        }
    }
}

/// The length of a duration that [`Device::validate`] has found to need no baud rate.
pub fn fixed(span: Span) -> Nanos {
    span.on(None).unwrap_or(Nanos::ZERO)
}

impl Point {
    fn is_sound(&self) -> bool {
        let allowed = |value: f64| match self.kind {
            PointKind::Single => [0.0, 1.0].contains(&value),
            PointKind::Double => [1.0, 2.0].contains(&value),
            PointKind::Setpoint => (value as f32).is_finite(),
        };
        self.address < 1 << 24 && allowed(self.value) && self.restore.is_none_or(allowed)
    }
}

impl Device {
    pub fn dialect(&self) -> Dialect {
        let Self { frame, data_length, byte_order, observation_time, long_length, .. } = *self;
        Dialect { frame, data_length, byte_order, observation_time, long_length }
    }

    pub fn points(&self) -> &[Point] {
        if self.points.is_empty() { &self.simulation.points } else { &self.points }
    }

    pub fn validate(&self) -> Result<(), (&'static str, String)> {
        const TIME: &str = "takes a time above 0, in ms, s or min";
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
            ("response_timeout", is_time(self.response_timeout), TIME),
            ("timer_tolerance", is_time(self.timer_tolerance), TIME),
            ("report_interval", is_time(self.report_interval), TIME),
            ("hold_time", is_time(self.hold_time), TIME),
            ("select_timeout", self.select_timeout.is_none_or(is_time), TIME),
            (
                "simulation",
                self.simulation.report_interval.is_none_or(is_time),
                "`report_interval` takes a time above 0",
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
        demands.into_iter().find(|(_, met, _)| !met).map_or(Ok(()), |(key, _, why)| Err((key, why.to_owned())))
    }
}
