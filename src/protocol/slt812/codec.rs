//! Frames as fields, and the calculations that suites may call.

use std::sync::{Arc, LazyLock};

use serde_json::{Value, json};

use super::body::Body;
use super::dialect::{ByteOrder, CrcKind, DataLength, Resolution};
use super::dialect::{Dialect, Format};
use super::element::Element;
use super::format1;
use super::frame::Frame;
use super::tables::find_function;
use crate::hex::Hex;
use crate::message::{Message, message};
use crate::protocol::Reading;
use crate::protocol::{
    Codec, CodecError, Context, Decoded, FieldNames, Fields, Problem, Scan, from_fields, to_fields, with_problems,
};
use crate::yaml::from_json;

/// Fields that `decode` works out from the others.
const DERIVED: [&str; 5] = ["station_number", "function_name", "function_name_zh", "length", "crc"];
const BYTE_FIELDS: [&str; 7] = ["station", "password", "sent_at", "id", "data", "common_address", "crc"];

pub fn framed(frame: Format, device: &Fields) -> Result<Arc<dyn Codec>, CodecError> {
    let mut device = device.clone();
    device.remove("frame");
    Ok(Arc::new(Dialect { frame, ..from_fields(&device)? }))
}

fn field_names() -> FieldNames {
    let header = ["direction", "centre", "station", "password", "function", "end", "packets", "packet"];
    let format2 = ["mode", "fcb", "divs", "tp"];
    let identity = ["id", "code", "name", "name_zh", "unit", "class", "class_name", "camera"];
    let content = ["reading", "time", "missing", "size", "decimals", "data", "spelling"];
    let channel_or_relay = FieldNames::of(["kind", "address", "port", "first", "count"]);
    let element = FieldNames::of(identity.into_iter().chain(content)).with("value", channel_or_relay);
    let object = FieldNames::of(["address", "select", "value", "integer", "spare", "time"]);
    let control = FieldNames::of(["sequence", "test", "negative", "cause", "extension", "common_address"]);
    FieldNames::of(header.into_iter().chain(format2).chain(DERIVED).chain(Body::KEYS))
        .with("period", FieldNames::of(["from", "to"]))
        .with("series", element.clone())
        .with("elements", element)
        .with("control", control.with("objects", object))
}

fn frame_of(fields: &Fields) -> Result<Frame, CodecError> {
    let given = fields.clone().into_iter().filter(|(key, _)| !DERIVED.contains(&key.as_str()));
    let (body, header): (Fields, Fields) = given.partition(|(key, _)| Body::KEYS.contains(&key.as_str()));
    Ok(Frame { header: from_fields(&header)?, body: from_fields(&body)? })
}

impl Dialect {
    fn call(self, name: &str, arguments: &[Value]) -> Result<Option<Value>, CodecError> {
        Ok(Some(match (name, arguments) {
            ("split", [Value::Object(fields), size]) => {
                let packets = self.split(&frame_of(fields)?, from_json(size)?)?.into_iter();
                let fields = |packet: Frame| to_fields(&packet.header).into_iter().chain(to_fields(&packet.body));
                packets.map(|packet| Value::Object(fields(packet).collect())).collect()
            }
            ("join", [frames]) => {
                let frames: Vec<Hex> = from_json(frames)?;
                let packets: Result<Vec<_>, _> = frames.iter().map(|frame| self.open(&frame.0)).collect();
                let joined = packets.and_then(|packets| self.join(&packets));
                match joined {
                    Ok((body, problems)) => with_problems(&body, &problems),
                    Err(error) => with_problems(&json!({"elements": []}), &[Problem::damage("packet", error)]),
                }
            }
            ("padded", [elements]) => {
                let elements: Vec<Element> = from_json(elements)?;
                elements.iter().filter(|element| element.is_padded(self)).map(Element::label).collect()
            }
            ("with_other_crc", [frame]) => {
                let frame: Hex = from_json(frame)?;
                Hex(format1::with_other_crc(&frame.0, self)).to_string().into()
            }
            ("split" | "join" | "padded", _) => {
                return Err(CodecError::new("these are split(fields, size), join(frames) and padded(elements)"));
            }
            _ => return Ok(None),
        }))
    }
}

impl Codec for Dialect {
    fn readings(&self) -> Vec<Reading> {
        let forward = Self { crc: CrcKind::Forward, ..*self };
        vec![
            Reading::new("crc: modbus", Self { crc: CrcKind::Modbus, ..*self }),
            Reading::new("crc: forward", forward),
            Reading::new("data_length: bytes", Self { data_length: DataLength::Bytes, ..*self }),
            Reading::new("data_length: digits", Self { data_length: DataLength::Digits, ..*self }),
            Reading::new("observation_time: minute", Self { observation_time: Resolution::Minute, ..*self }),
            Reading::new("observation_time: second", Self { observation_time: Resolution::Second, ..*self }),
            Reading::new("byte_order: low-first", Self { byte_order: ByteOrder::LowFirst, ..*self }),
            Reading::new("byte_order: high-first-body", Self { byte_order: ByteOrder::HighFirstBody, ..*self }),
            Reading::new("byte_order: high-first", Self { byte_order: ByteOrder::HighFirst, ..*self }),
            Reading::new("long_length: false", Self { long_length: false, ..*self }),
            Reading::new("long_length: true", Self { long_length: true, ..*self }),
            // A station that is built to the text alone may well differ from SL 651 in more than its CRC.
            Reading::new("crc: forward, data_length: digits", Self { data_length: DataLength::Digits, ..forward }),
            Reading::new(
                "crc: forward, observation_time: second",
                Self { observation_time: Resolution::Second, ..forward },
            ),
        ]
    }

    fn scan(&self, bytes: &[u8], _: Context<'_>) -> Scan {
        self.find_frame(bytes)
    }

    fn decode(&self, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError> {
        let parsed = self.parse(bytes, context)?;
        let Frame { header, body } = &parsed.frame;
        let function = find_function(header.function);
        let derived = [
            header.station_number().map(Value::from),
            function.map(|function| function.name.as_str().into()),
            function.map(|function| function.name_zh.as_str().into()),
            Some(parsed.length.into()),
            Some(parsed.crc.to_string().into()),
        ];
        let mut fields = to_fields(header);
        fields.extend(DERIVED.into_iter().zip(derived).filter_map(|(key, value)| Some((key.to_owned(), value?))));
        fields.extend(to_fields(body));
        Ok(Decoded { fields, spans: parsed.spans, problems: parsed.problems })
    }

    fn encode(&self, fields: &Fields, context: Context<'_>) -> Result<Vec<u8>, CodecError> {
        self.build(&frame_of(fields)?, context.from)
    }

    fn with_bad_checksum(&self, frame: &[u8], _: Context<'_>) -> Option<Vec<u8>> {
        let mut spoilt = frame.to_vec();
        let byte = spoilt.iter_mut().rev().nth(usize::from(self.frame == Format::Format2))?;
        *byte = if self.is_ascii() { b'0' + u8::from(*byte == b'0') } else { *byte ^ 1 };
        Some(spoilt)
    }

    fn problem_codes(&self) -> &[&str] {
        &[
            "start",
            "length",
            "text_start",
            "end",
            "checksum",
            "direction",
            "centre",
            "station",
            "function",
            "packet",
            "mode",
            "serial",
            "time",
            "bcd",
            "range",
            "structure",
            "control",
        ]
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(field_names);
        &NAMES
    }

    fn byte_fields(&self) -> &[&str] {
        &BYTE_FIELDS
    }

    fn term(&self, field: &str, value: &Value) -> Option<Message> {
        match field {
            "function" => {
                let code: u8 = from_json(value).ok()?;
                let digits = format!("{code:02X}H");
                Some(match find_function(code) {
                    Some(function) => {
                        message!("{code} ({name})", code = digits, name = Message::term(function.name.as_str()))
                    }
                    None => Message::Text(digits),
                })
            }
            "end" => value.as_str().map(|end| Message::term(end.to_uppercase())),
            _ => None,
        }
    }

    fn is_text(&self) -> bool {
        self.is_ascii()
    }

    fn calculate(&self, name: &str, arguments: &[Value]) -> Option<Result<Value, CodecError>> {
        self.call(name, arguments).transpose()
    }
}
