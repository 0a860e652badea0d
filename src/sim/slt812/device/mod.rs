//! The device file of a station or a centre. Both ends of a link take the same one.

mod point;
mod simulation;
mod validate;

use point::{Point, SetpointSelect};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
pub use simulation::Limit;
use simulation::Simulation;

use super::functions::Functions;
use crate::hex::Hex;
use crate::protocol::slt812::{ByteOrder, CrcKind, DataLength, Dialect, Format, Resolution};
use crate::sim::Quantity;
use crate::time::Span;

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

/// How much annex G binds, which the standard marks as informative (资料性).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum AnnexG {
    /// Behaviour that only annex G describes is a recommendation.
    Informative,
    /// It is demanded, as where a purchase or a later part of the standard cites it.
    Binding,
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
    /// The elements that the station measures, by their ASCII identifiers of annex E, like `Z`.
    pub elements: Vec<String>,
    /// The longest that the station goes without measuring. Without it, data that may be old are inconclusive.
    pub sampling_interval: Option<Span>,
    /// What the rig can set, each by its ASCII identifier of annex E and in that annex's unit.
    pub quantities: Vec<Quantity>,
    /// The addresses of other stations whose data it passes on (7.3.3.3.4 b).
    pub relayed_stations: Vec<Hex>,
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
    /// The CRC-16 of format I.
    pub crc: CrcKind,
    /// What the data-definition byte counts.
    pub data_length: DataLength,
    /// Which parts of format II go low byte first.
    pub byte_order: ByteOrder,
    /// The last unit of an observation time.
    pub observation_time: Resolution,
    /// Whether format II's length takes two bytes.
    pub long_length: bool,
    /// Whether behaviour that only annex G describes is demanded.
    pub annex_g: AnnexG,
    /// How often a frame may be repeated: 2 (6.3.3.3 a and b) or 3 (6.3.3.3 c).
    pub most_repeats: u8,
    /// What only the simulator heeds.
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
            elements: Vec::new(),
            sampling_interval: None,
            quantities: Vec::new(),
            relayed_stations: Vec::new(),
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
            crc: CrcKind::default(),
            data_length: DataLength::default(),
            byte_order: ByteOrder::default(),
            observation_time: Resolution::default(),
            long_length: false,
            annex_g: AnnexG::Informative,
            most_repeats: 2,
            simulation: Simulation::default(),
        }
    }
}

impl Device {
    pub fn dialect(&self) -> Dialect {
        let Self { frame, crc, data_length, byte_order, observation_time, long_length, .. } = *self;
        Dialect { frame, crc, data_length, byte_order, observation_time, long_length }
    }

    pub fn points(&self) -> &[Point] {
        if self.points.is_empty() { &self.simulation.points } else { &self.points }
    }
}
