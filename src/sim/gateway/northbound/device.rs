//! The device file of a gateway.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::protocol::ByteOrder;
use crate::protocol::gateway::Message;
use crate::sim::device_file;
use crate::sim::mqtt::client_device;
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
        /// The byte order of a fragment's SIZE in the sensor frames that it forwards.
        fragment_size_order: ByteOrder = ByteOrder::LowFirst,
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
