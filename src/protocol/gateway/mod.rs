//! The substation IoT gateway's messages (变电站物联网设备通信标准检测技术规范): the header that it puts on an MQTT
//! payload, and the frame of its sensors.

mod fragment;
mod login;
mod message;
mod parameter;
mod sensor;
mod sensor_codec;
mod sensor_id;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use fragment::{Flag, Fragment};
pub use login::password;
pub use message::Message;
pub use parameter::Parameter;
pub use sensor::{FILE_HEAD_LENGTH, File, Frame, PacketType};
pub use sensor_codec::{Extent, Readings, UNFRAGMENTED_LIMIT};
pub use sensor_id::SensorId;

use super::Protocol;

pub const PROTOCOLS: &[Protocol] = &[
    Protocol {
        name: "gateway",
        roles: ["gateway", "platform"],
        codec: &|device| Ok(Arc::new(message::Gateway(Readings::of(device)?))),
    },
    Protocol {
        name: "gateway-sensor",
        roles: ["sensor", "gateway"],
        codec: &|device| Ok(Arc::new(Readings::of(device)?)),
    },
];
