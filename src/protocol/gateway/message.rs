//! What a gateway and its platform publish: a header of 16 bytes (协议头部) and a payload.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::{Frame, Readings, sensor_codec};
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::ByteOrder;
use crate::protocol::Reading;
use crate::protocol::{
    Codec, CodecError, Context, Decoded, FieldNames, Fields, Problem, Reader, Scan, from_fields, to_fields,
};

/// Tables 5-1, 5-2 and 5-3, each from 0.
const HANDLINGS: &[&str] = &["undefined", "partly-parsed", "fully-parsed", "transparent", "own-data", "file"];
const DEVICES: &[&str] = &["unknown", "this-device", "wireless", "nt500"];
const PAYLOAD_TYPES: &[&str] = &[
    "unknown",
    "tcp",
    "udp",
    "sensor-frame",
    "nt500",
    "modbus-tcp",
    "modbus-rtu",
    "modbus-ascii",
    "serial",
    "json",
    "ascii",
    "binary",
];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Message {
    /// 数据处理方式. Each `_name` is for the reader; the number decides.
    pub handling: u16,
    pub handling_name: Option<String>,
    /// 设备代号ID: the source going up, the destination going down.
    pub device_code: u16,
    pub device_code_name: Option<String>,
    /// 协议类型.
    pub payload_type: u16,
    pub payload_type_name: Option<String>,
    pub reserved: u16,
    /// Seconds since 1970.
    pub timestamp: u64,
    /// The payload, if it is a sensor frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sensor: Option<Frame>,
    /// Any other payload.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub payload: Option<Hex>,
}

impl Message {
    pub const HEADER_LENGTH: usize = 16;
    pub const PARTLY_PARSED: u16 = 1;
    pub const FULLY_PARSED: u16 = 2;
    pub const TRANSPARENT: u16 = 3;
    pub const OWN_DATA: u16 = 4;
    pub const FILE: u16 = 5;
    pub const THIS_DEVICE: u16 = 1;
    pub const WIRELESS: u16 = 2;
    pub const SENSOR_FRAME: u16 = 3;
    pub const JSON: u16 = 9;
    const ASCII: u16 = 10;
    pub const BINARY: u16 = 11;

    pub fn to_bytes(&self, order: ByteOrder) -> Result<Vec<u8>, CodecError> {
        let words = [self.handling, self.device_code, self.payload_type, self.reserved].map(u16::to_be_bytes);
        let payload = match (&self.sensor, &self.payload) {
            (Some(_), Some(_)) => return Err(CodecError::new("give `sensor` or `payload`, not both")),
            (Some(sensor), None) => sensor.to_bytes(order)?,
            (None, payload) => payload.clone().unwrap_or_default().0,
        };
        Ok([words.as_flattened(), &self.timestamp.to_be_bytes(), &payload].concat())
    }
}

pub(super) struct Gateway(pub Readings);

/// Reads a number of the header and finds its name.
fn listed(
    reader: &mut Reader<'_>,
    (code, names): (&'static str, &[&str]),
    problems: &mut Vec<Problem>,
) -> Result<(u16, Option<String>), CodecError> {
    let number = reader.u16(code)?;
    let name = names.get(usize::from(number)).map(|name| (*name).to_owned());
    if name.is_none() {
        let field = crate::message::Message::term(code);
        let message = message!("{field} is {number}; its table ends at {last}", field, number, last = names.len() - 1);
        problems.push(Problem::deviation(code, message));
    }
    Ok((number, name))
}

impl Gateway {
    fn read_payload(&self, message: &mut Message, payload: &[u8], decoded: &mut Decoded) {
        let is_as_declared = match message.payload_type {
            Message::JSON => serde_json::from_slice::<serde::de::IgnoredAny>(payload).is_ok(),
            Message::ASCII => payload.is_ascii(),
            _ => true,
        };
        if !is_as_declared {
            decoded
                .problems
                .push(Problem::deviation("payload", "the payload is not of the type that the header names"));
        }
        // What is passed on untouched may still have the radio's own header and trailer.
        let is_bare = message.handling != Message::TRANSPARENT;
        match (message.payload_type == Message::SENSOR_FRAME).then(|| self.0.read(payload, Message::HEADER_LENGTH)) {
            Some(Ok((frame, inner))) if is_bare || inner.damage().is_none() => {
                message.sensor = Some(frame);
                decoded.spans.extend(inner.spans);
                return decoded.problems.extend(inner.problems);
            }
            Some(Err(error)) if is_bare => decoded.problems.push(Problem::damage("length", error.0)),
            _ => {}
        }
        message.payload = Some(payload.into());
    }
}

impl Codec for Gateway {
    fn readings(&self) -> Vec<Reading> {
        self.0.choices().into_iter().map(|(keys, readings)| Reading::new(keys, Self(readings))).collect()
    }

    /// The MQTT packet that carries a message ends it.
    fn scan(&self, _: &[u8], _: Context<'_>) -> Scan {
        Scan::NotYet
    }

    fn decode(&self, bytes: &[u8], _: Context<'_>) -> Result<Decoded, CodecError> {
        let (mut reader, mut problems, mut message) = (Reader::new(bytes), Vec::new(), Message::default());
        (message.handling, message.handling_name) = listed(&mut reader, ("handling", HANDLINGS), &mut problems)?;
        (message.device_code, message.device_code_name) = listed(&mut reader, ("device_code", DEVICES), &mut problems)?;
        (message.payload_type, message.payload_type_name) =
            listed(&mut reader, ("payload_type", PAYLOAD_TYPES), &mut problems)?;
        message.reserved = reader.u16("reserved")?;
        if message.reserved != 0 {
            problems.push(Problem::deviation(
                "reserved",
                message!("the reserved field is {reserved}H", reserved = format!("{:04X}", message.reserved)),
            ));
        }
        message.timestamp = u64::from_be_bytes(reader.array("timestamp")?);
        let payload = reader.rest("payload");
        let mut decoded = Decoded { spans: reader.spans, problems, ..Decoded::default() };
        self.read_payload(&mut message, payload, &mut decoded);
        Ok(Decoded { fields: to_fields(&message), ..decoded })
    }

    fn encode(&self, fields: &Fields, _: Context<'_>) -> Result<Vec<u8>, CodecError> {
        from_fields::<Message>(fields)?.to_bytes(self.0.fragment_size_order)
    }

    fn with_bad_checksum(&self, frame: &[u8], context: Context<'_>) -> Option<Vec<u8>> {
        self.decode(frame, context).ok()?.fields.get("sensor")?;
        self.0.with_bad_checksum(frame, context)
    }

    fn problem_codes(&self) -> &[&str] {
        const OWN: [&str; 5] = ["handling", "device_code", "payload_type", "reserved", "payload"];
        static ALL: LazyLock<Vec<&str>> = LazyLock::new(|| [&OWN[..], &sensor_codec::PROBLEM_CODES].concat());
        &ALL
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| {
            let codes = ["handling", "device_code", "payload_type"];
            let their_names = ["handling_name", "device_code_name", "payload_type_name"];
            let rest = ["reserved", "timestamp", "payload"];
            FieldNames::of(codes.into_iter().chain(their_names).chain(rest)).with("sensor", sensor_codec::field_names())
        });
        &NAMES
    }

    fn is_name(&self, field: &str, _: &str) -> bool {
        field == "type"
    }

    fn byte_fields(&self) -> &[&str] {
        &["payload", "data", "content", "crc"]
    }
}
