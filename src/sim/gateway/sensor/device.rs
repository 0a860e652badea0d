//! The device file of a substation sensor.

use crate::protocol::ByteOrder;
use crate::protocol::gateway::{Extent, PacketType, SensorId};
use crate::sim::device_file;
use crate::time::Span;

device_file! {
    /// What the vendor of a substation sensor states.
    Device {
        /// Its id (传感器ID). If absent, any is accepted.
        sensor_id: Option<SensorId> = None,
        /// The types of the parameters that it reports, in order. If absent, any are accepted.
        parameters: Option<Vec<u16>> = None,
        /// The packet types (报文类型) that it supports: those that it sends, and the responses that it acts on.
        packet_types: Vec<PacketType> = PacketType::all(),
        /// The values that are plausible for its parameters during the test.
        plausible: Vec<Plausible> = Vec::new(),
        /// The longest that it takes to go on after an answer, and the longest that it waits for one.
        response_timeout: Span = Span::seconds(2),
        /// How often it repeats a frame that has no answer. The specification sets no number; if absent, none is tested.
        retries: Option<u8> = None,
        /// The longest time between the reports that it sends unasked.
        report_interval: Span = Span::seconds(60),
        /// The byte order of a fragment's SIZE.
        fragment_size_order: ByteOrder = ByteOrder::LowFirst,
        /// Whether the limit of 1400 bytes is for the `content` or the whole `frame`.
        fragment_limit_counts: Extent = Extent::Content,
        /// Whether the answer to a fragment has the fragment indicator (分片指示) set.
        fragment_response_flagged: bool = false,
        /// How the simulator behaves. It says nothing of a real sensor.
        simulation: Simulation = Simulation::default(),
    }
}

/// The range of one type of parameter, in the unit of the table.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "PlausibleParameter")]
pub struct Plausible {
    /// The type of the parameter (参量类型).
    pub parameter: u16,
    /// The least plausible value.
    pub min: f64,
    /// The greatest plausible value.
    pub max: f64,
}

device_file! {
    /// The choices of a simulated sensor.
    #[schemars(rename = "GatewaySensorSimulation")]
    Simulation {
        /// It also reports by itself at each `report_interval`, and goes on repeating a report after a case has ended.
        unprompted: bool = false,
    }
}
