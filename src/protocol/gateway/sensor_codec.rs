//! Where a sensor frame ends, its CRC, and the reassembly of fragments.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Frame, PacketType, fragment, parameter};
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::Reading;
use crate::protocol::{
    Arguments, Codec, CodecError, Context, Decoded, FieldNames, FieldSpan, Fields, Problem, Reader, Scan, from_fields,
    to_fields, with_problems,
};

use crate::protocol::ByteOrder;
use crate::protocol::scalars::MODBUS_CRC;

/// Anything longer must travel in fragments.
pub const UNFRAGMENTED_LIMIT: usize = 1400;
/// The longest frame that is read; a parameter's length could announce 16 MB.
const LONGEST: usize = 1 << 20;

/// What the limit of 1400 bytes counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Extent {
    #[default]
    Content,
    Frame,
}

/// The sensor frame's codec, which is no more than its readings of the specification.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Readings {
    pub fragment_size_order: ByteOrder,
    pub fragment_limit_counts: Extent,
}

impl Readings {
    pub(super) fn of(device: &Fields) -> Result<Self, CodecError> {
        from_fields(device)
    }

    /// These with each choice that a device file has.
    pub(super) fn choices(self) -> [(&'static str, Self); 4] {
        [
            ("fragment_size_order: low-first", Self { fragment_size_order: ByteOrder::LowFirst, ..self }),
            ("fragment_size_order: high-first", Self { fragment_size_order: ByteOrder::HighFirst, ..self }),
            ("fragment_limit_counts: content", Self { fragment_limit_counts: Extent::Content, ..self }),
            ("fragment_limit_counts: frame", Self { fragment_limit_counts: Extent::Frame, ..self }),
        ]
    }

    /// Reads a frame that begins `base` bytes into a message. What comes with it has no fields.
    pub fn read(self, bytes: &[u8], base: usize) -> Result<(Frame, Decoded), CodecError> {
        let (checked, crc) =
            bytes.split_last_chunk::<2>().ok_or_else(|| CodecError::new("the frame ends before its CRC"))?;
        let mut reader = Reader::at(checked, base);
        let mut frame = Frame { crc: Some(crc.as_slice().into()), ..Frame::read_head(&mut reader)? };
        let content = reader.remaining().len();
        let mut problems =
            Vec::from_iter(Problem::of_checksum("CRC", crc, &MODBUS_CRC.checksum(checked).to_be_bytes()));
        problems.extend(frame.read_content(&mut reader, self.fragment_size_order));
        if !frame.sensor_id.version_letter.is_ascii_lowercase() {
            problems.push(Problem::deviation("sensor_id", "the version letter is not 1 to 26"));
        }
        let size = match self.fragment_limit_counts {
            Extent::Frame => bytes.len(),
            Extent::Content => {
                frame.fragment.as_ref().and_then(|one| one.data.as_ref()).map_or(content, |data| data.0.len())
            }
        };
        if size > UNFRAGMENTED_LIMIT {
            problems.push(Problem::deviation(
                "size",
                message!("{size} bytes are sent in one piece; the limit is 1400", size),
            ));
        }
        reader.spans.push(FieldSpan { name: "crc", bytes: base + checked.len()..base + bytes.len() });
        Ok((frame, Decoded { spans: reader.spans, problems, ..Decoded::default() }))
    }

    /// The length of the frame that starts here, or as much of it as is known to be needed.
    fn length(self, bytes: &[u8]) -> Result<Option<usize>, CodecError> {
        let mut reader = Reader::new(bytes);
        let head = Frame::read_head(&mut reader)?;
        let content = match head.kind {
            PacketType::Data | PacketType::Alarm | PacketType::File if head.fragmented => {
                let [_, _, size @ ..] = reader.array::<4>("fragment")?;
                self.fragment_size_order.read(&size) as usize
            }
            PacketType::Data | PacketType::Alarm => {
                for _ in 0..head.count.unwrap_or(0) {
                    let (_, _, length) = parameter::read_head(&mut reader)?;
                    if reader.take("parameters", length).is_err() {
                        return Ok(Some(reader.offset() + length));
                    }
                }
                0
            }
            // Nothing gives the length of a file that is not in fragments.
            PacketType::File => return Ok(None),
            PacketType::FragmentResponse => 2,
            _ => 1,
        };
        Ok(Some(reader.offset() + content + 2))
    }

    /// The frame that these fragments make, with its problems.
    fn reassemble(self, fragments: &[Hex]) -> Result<Value, CodecError> {
        let frames = fragments.iter().map(|bytes| self.read(&bytes.0, 0).map(|(frame, _)| frame));
        let frames: Vec<Frame> = frames.collect::<Result<_, _>>()?;
        let first = frames.first().ok_or_else(|| CodecError::new("there is no fragment to reassemble"))?;
        let mut whole = Frame { count: first.count, ..Frame::new(first.sensor_id, first.kind) };
        let (content, mut problems) =
            fragment::join(&Vec::from_iter(frames.into_iter().filter_map(|one| one.fragment)));
        problems.extend(whole.read_content(&mut Reader::new(&content), self.fragment_size_order));
        Ok(with_problems(&whole, &problems))
    }
}

pub(super) const PROBLEM_CODES: [&str; 10] = [
    "checksum",
    "length",
    "sensor_id",
    "parameter_type",
    "parameter_length",
    "parameter_value",
    "file_type",
    "file_name",
    "status",
    "size",
];

pub(super) fn field_names() -> FieldNames {
    FieldNames::of(["count", "fragmented", "type", "status", "content", "crc"])
        .with("sensor_id", FieldNames::of(["manufacturer", "version_letter", "version_number", "serial"]))
        .with("parameters", FieldNames::of(["code", "name", "name_zh", "length_flag", "data", "value", "unit"]))
        .with("file", FieldNames::of(["type", "name", "data"]))
        .with("fragment", FieldNames::of(["flag", "unit", "high_priority", "piece", "data"]))
}

impl Codec for Readings {
    fn readings(&self) -> Vec<Reading> {
        self.choices().into_iter().map(|(keys, readings)| Reading::new(keys, readings)).collect()
    }

    fn scan(&self, bytes: &[u8], _: Context<'_>) -> Scan {
        match self.length(bytes) {
            Ok(Some(length)) if length > LONGEST => Scan::Lost(message!(
                "the frame announces {length} bytes or more; the limit is {limit}",
                length,
                limit = LONGEST
            )),
            Ok(Some(length)) if length <= bytes.len() => Scan::Frame(length),
            _ => Scan::NotYet,
        }
    }

    fn decode(&self, bytes: &[u8], _: Context<'_>) -> Result<Decoded, CodecError> {
        self.read(bytes, 0).map(|(frame, decoded)| Decoded { fields: to_fields(&frame), ..decoded })
    }

    fn encode(&self, fields: &Fields, _: Context<'_>) -> Result<Vec<u8>, CodecError> {
        from_fields::<Frame>(fields)?.to_bytes(self.fragment_size_order)
    }

    fn with_bad_checksum(&self, frame: &[u8], _: Context<'_>) -> Option<Vec<u8>> {
        frame.split_last().map(|(last, rest)| [rest, &[!last]].concat())
    }

    fn problem_codes(&self) -> &[&str] {
        &PROBLEM_CODES
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(field_names);
        &NAMES
    }

    fn is_name(&self, field: &str, _: &str) -> bool {
        field == "type"
    }

    fn byte_fields(&self) -> &[&str] {
        &["data", "content", "crc"]
    }

    fn calculate(&self, name: &str, arguments: &[Value]) -> Option<Result<Value, CodecError>> {
        let given = Arguments(name, arguments);
        match name {
            "reassemble" => Some(given.get::<Vec<_>>(0).and_then(|fragments| self.reassemble(&fragments))),
            "crc" => Some(given.get(0).map(|Hex(bytes)| format!("{:04X}", MODBUS_CRC.checksum(&bytes)).into())),
            _ => None,
        }
    }
}
