//! The device file of a gateway.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::protocol::ByteOrder;
use crate::protocol::gateway::{Message, PacketType, SensorId};
use crate::sim::mqtt::client_device;
use crate::sim::{InvalidKey, device_file};
use crate::time::Span;

client_device! {
    /// What the vendor of a substation IoT gateway states.
    Device {
        /// Its deviceId (设备ID).
        device_id: String = "gateway-0001".into(),
        /// Its nodeId, if it logs in with that.
        node_id: Option<String> = None,
        /// The secret from which it makes its password.
        secret: String = "example-secret".into(),
        /// How it writes the HMAC as its password, which table 4-17 does not say.
        password_encoding: PasswordEncoding = PasswordEncoding::Hex,
        /// Where its id stands in the topics that it subscribes to.
        topic_order: TopicOrder = TopicOrder::Tables,
        /// How far its timestamps may be from this computer's clock.
        clock_tolerance: Span = Span::seconds(300),
        /// Its commands, which the specification leaves to the vendor.
        commands: Vec<Command> = Vec::new(),
        /// Whether to send it a packet with wrong flags, on which table 4-3 has it close the connection.
        malformed_packets: bool = false,
        /// The byte order of a fragment's SIZE in a sensor frame.
        fragment_size_order: ByteOrder = ByteOrder::LowFirst,
        /// The PSEQ of a unit's first fragment, which table 5-15 does not give: 0 or 1.
        first_fragment_number: u8 = 1,
        /// The sensors that we play, which it must serve. No real sensor in its reach may have one of these ids.
        sensor_ids: Vec<SensorId> = vec![SensorId::EXAMPLE, OTHER_SENSOR],
        /// The packet types (报文类型) that it supports: those that it takes from sensors, and the responses that it sends.
        packet_types: Vec<PacketType> = PacketType::all(),
        /// How it handles its sensors' frames (数据处理方式): 1 partly parsed, 2 fully parsed or 3 transparent.
        handling: u16 = Message::PARTLY_PARSED,
        /// The device code (设备代号ID) of the link on which we play the sensors: 0, 2 or 3.
        sensor_device_code: u16 = Message::WIRELESS,
        /// The longest that it takes to forward data, in either direction.
        forward_timeout: Span = Span::seconds(5),
        /// The silence that it needs after a frame to which it sends no response.
        frame_gap: Span = Span::millis(200),
        /// Whether it keeps what its sensors send while it has no connection, and publishes that later.
        keeps_data_offline: bool = false,
    }
}

/// Each bit of its id differs from the example's, but for one that keeps the version letter within a to z.
const OTHER_SENSOR: SensorId =
    SensorId { manufacturer: 62_526, version_letter: 'z', version_number: 62, serial: 2_033_308 };

impl Device {
    pub(super) fn validate(&self) -> Result<(), InvalidKey> {
        if self.device_id.is_empty() || self.device_id.contains(['/', '+', '#']) {
            return Err(("device_id", "it is a level of a topic, so it cannot be empty or hold /, + or #".into()));
        }
        let ids = &self.sensor_ids;
        if !(1..=16).contains(&ids.len()) || (1..ids.len()).any(|index| ids[..index].contains(&ids[index])) {
            return Err(("sensor_ids", "give 1 to 16 different ids".into()));
        }
        for id in ids {
            id.to_bytes().map_err(|error| ("sensor_ids", error.0))?;
        }
        if !self.packet_types.contains(&PacketType::Data) {
            return Err(("packet_types", "the suites need `data` among them".into()));
        }
        if self.first_fragment_number > 1 {
            return Err(("first_fragment_number", "give 0 or 1".into()));
        }
        if !(Message::PARTLY_PARSED..=Message::TRANSPARENT).contains(&self.handling) {
            return Err(("handling", "give 1 (partly parsed), 2 (fully parsed) or 3 (transparent)".into()));
        }
        if ![0, 2, 3].contains(&self.sensor_device_code) {
            return Err(("sensor_device_code", "give 0 (unknown), 2 (wireless) or 3 (NT500)".into()));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TopicOrder {
    /// `app/gw/ID/v1/cmd`, as in table 4-16.
    Tables,
    /// `app/gw/v1/ID/cmd`, as in the sentence above it.
    Prose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PasswordEncoding {
    /// 64 hex digits, in either case.
    Hex,
    /// 44 characters of Base64, with the padding.
    Base64,
}

/// The last level of a topic to which a gateway publishes (table 4-15).
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Topic {
    Data,
    Info,
    Warning,
}

device_file! {
    /// A command and its reply.
    Command {
        /// A slug for the case's id.
        name: String = "command".into(),
        /// The header's payload type (协议类型).
        payload_type: u16 = Message::JSON,
        /// What follows the header.
        request: Hex = Hex::default(),
        /// The last level of the reply's topic.
        reply_topic: Topic = Topic::Info,
        /// What the reply begins with after its header.
        reply: Hex = Hex::default(),
        /// Whether it changes the gateway.
        writes: bool = true,
    }
}
