//! What an SL/T 812.1 station puts in an MQTT or CoAP payload (7.4.1).

use jiff::Timestamp;
use jiff::tz::Offset;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::protocol::Side;
use crate::protocol::slt812::{Body, Dialect, Direction, Element, End, Frame, Header, Stamp};
use crate::sim::InvalidKey;

const OBSERVATION_TIME: u8 = 0xF0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Carried {
    /// The message body (报文正文) alone, as 7.4.1.2 d) says.
    Body,
    /// A whole frame of 7.3.4.
    Frame,
}

/// Declares, with the macro that is named first, the device file of a station on an IoT protocol.
macro_rules! station_device {
    ($declare:ident, $(#[$about:meta])* $name:ident { $($own:tt)* }) => {
        $declare! {
            $(#[$about])*
            $name {
                /// The station's address (遥测站地址): ten hex digits.
                station: $crate::hex::Hex = $crate::hex::Hex(vec![0x00, 0x12, 0x34, 0x56, 0x78]),
                /// The centre's address (中心站地址).
                centre: u8 = 1,
                /// The transmission password (传输密码), which only a whole frame carries.
                password: $crate::hex::Hex = $crate::hex::Hex(vec![0x12, 0x34]),
                /// The coding of the payload.
                frame: $crate::protocol::slt812::Format = Default::default(),
                /// Whether a payload is the message `body` or a whole `frame`.
                payload: $crate::sim::slt812::Carried = $crate::sim::slt812::Carried::Body,
                /// The CRC-16 of a whole frame of format I.
                crc: $crate::protocol::slt812::CrcKind = Default::default(),
                /// What a number's data-definition byte counts.
                data_length: $crate::protocol::slt812::DataLength = Default::default(),
                /// How far format II's "low byte first" reaches.
                byte_order: $crate::protocol::slt812::ByteOrder = Default::default(),
                /// The last unit of an observation time.
                observation_time: $crate::protocol::slt812::Resolution = Default::default(),
                $($own)*
            }
        }

        impl $name {
            fn telemetry(&self) -> $crate::sim::slt812::Telemetry {
                let Self { frame, crc, data_length, byte_order, observation_time, .. } = *self;
                $crate::sim::slt812::Telemetry {
                    dialect: $crate::protocol::slt812::Dialect { frame, crc, data_length, byte_order, observation_time, long_length: false },
                    carried: self.payload,
                    header: $crate::protocol::slt812::Header {
                        centre: Some(self.centre),
                        station: self.station.clone(),
                        password: self.password.clone(),
                        ..Default::default()
                    },
                    serial: 0,
                    step: 1,
                }
            }
        }
    };
}

pub(crate) use station_device;

pub struct Telemetry {
    pub dialect: Dialect,
    pub carried: Carried,
    pub header: Header,
    /// The last serial number, and what is added for the next.
    pub serial: u16,
    pub step: u16,
}

impl Telemetry {
    pub fn validate(&self) -> Result<(), InvalidKey> {
        match (self.header.station.0.len(), self.header.password.0.len()) {
            (5, 2) => Ok(()),
            (5, _) => Err(("password", "it takes four hex digits".into())),
            _ => Err(("station", "it takes ten hex digits".into())),
        }
    }

    /// The next report of a water level, under this function code.
    pub fn report(&mut self, function: u8, now: Timestamp) -> Vec<u8> {
        self.serial = self.serial.checked_add(self.step).unwrap_or(1);
        let time = Stamp::of(Offset::constant(8).to_datetime(now));
        let observed = Element::raw(OBSERVATION_TIME, &time.bytes()[..self.dialect.observation_time.size()]);
        let elements = vec![Element::address(&self.header.station, Some('H')), observed, Element::new("Z", "12.34")];
        let body = Body::new(self.serial, time, elements);
        let bytes = match self.carried {
            Carried::Body => body.write(function, Direction::Up, self.dialect),
            Carried::Frame => {
                let header = Header { function, end: Some(End::Etx), mode: Some(2), ..self.header.clone() };
                self.dialect.build(&Frame { header, body }, Side::Client)
            }
        };
        bytes.unwrap_or_default()
    }
}
