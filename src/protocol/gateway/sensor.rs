//! The sensor frame (负载数据): table 5-4 and the content of its seven packet types.

use serde::{Deserialize, Serialize};

use super::{Flag, Fragment, Parameter, SensorId};
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::ByteOrder;
use crate::protocol::scalars::MODBUS_CRC;
use crate::protocol::{CodecError, Problem, Reader};

const NAME_LENGTH: usize = 64;
/// The type and the name, which come before a file's data.
pub const FILE_HEAD_LENGTH: usize = 1 + NAME_LENGTH;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::FromRepr, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[repr(u8)]
pub enum PacketType {
    Data,
    DataResponse,
    Alarm,
    AlarmResponse,
    File,
    FileResponse,
    FragmentResponse,
}

impl PacketType {
    pub fn all() -> Vec<Self> {
        (0..).map_while(Self::from_repr).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    /// 1 to 10, as in table 5-13.
    #[serde(rename = "type")]
    pub kind: u8,
    pub name: String,
    pub data: Hex,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    pub sensor_id: SensorId,
    /// The number of parameters. By default that of `parameters`.
    pub count: Option<u8>,
    #[serde(default)]
    pub fragmented: bool,
    #[serde(rename = "type")]
    pub kind: PacketType,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parameters: Option<Vec<Parameter>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<File>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fragment: Option<Fragment>,
    /// The content as bytes, where the fields above cannot give it. It is sent in their place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub content: Option<Hex>,
    /// As received; it is computed when sending.
    pub crc: Option<Hex>,
}

impl File {
    fn read(reader: &mut Reader<'_>, problems: &mut Vec<Problem>) -> Result<Self, CodecError> {
        let kind = reader.u8("file_type")?;
        if !(1..=10).contains(&kind) {
            problems.push(Problem::deviation(
                "file_type",
                message!("the file type is {kind}H, not 01H to 0AH", kind = format!("{kind:02X}")),
            ));
        }
        let mut parts = reader.take("file_name", NAME_LENGTH)?.split(|byte| *byte == 0);
        let name = String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned();
        if name.is_empty() || parts.any(|part| !part.is_empty()) {
            problems.push(Problem::deviation("file_name", "the file name is empty, or its unused bytes are not 0"));
        }
        Ok(Self { kind, name, data: reader.rest("file").into() })
    }

    fn to_bytes(&self) -> Result<Vec<u8>, CodecError> {
        let padding = NAME_LENGTH.checked_sub(self.name.len());
        let padding = padding.ok_or_else(|| CodecError::new("a file name has at most 64 bytes"))?;
        Ok([&[self.kind], self.name.as_bytes(), &vec![0; padding], &self.data.0].concat())
    }
}

impl Frame {
    pub fn new(sensor_id: SensorId, kind: PacketType) -> Self {
        let (parameters, status, file, fragment, content, crc) = Default::default();
        Self { sensor_id, count: None, fragmented: false, kind, parameters, status, file, fragment, content, crc }
    }

    /// Reads the seven bytes before the content.
    pub(super) fn read_head(reader: &mut Reader<'_>) -> Result<Self, CodecError> {
        let (sensor_id, byte) = (SensorId::from_bytes(reader.array("sensor_id")?), reader.u8("type")?);
        let kind = PacketType::from_repr(byte & 7).ok_or_else(|| CodecError::new("packet type 111 is not defined"))?;
        Ok(Self { count: Some(byte >> 4), fragmented: byte & 8 != 0, ..Self::new(sensor_id, kind) })
    }

    /// Reads all that is left as the content that the head announces.
    pub(super) fn read_content(&mut self, reader: &mut Reader<'_>, order: ByteOrder) -> Vec<Problem> {
        let (content, mut problems) = (reader.remaining(), Vec::new());
        if let Err(error) = self.read_fields(reader, order, &mut problems).and_then(|()| reader.finish()) {
            problems.push(Problem::damage("length", error.0));
        }
        if self.content_bytes(order).ok().is_none_or(|rebuilt| rebuilt != content) {
            self.content = Some(content.into());
        }
        problems
    }

    fn read_fields(
        &mut self,
        reader: &mut Reader<'_>,
        order: ByteOrder,
        problems: &mut Vec<Problem>,
    ) -> Result<(), CodecError> {
        match self.kind {
            PacketType::Data | PacketType::Alarm | PacketType::File if self.fragmented => {
                self.fragment = Some(Fragment::read(reader, order)?);
            }
            PacketType::Data | PacketType::Alarm => {
                let parameters = (0..self.count.unwrap_or(0)).map(|_| Parameter::read(reader, problems));
                self.parameters = Some(parameters.collect::<Result<_, _>>()?);
            }
            PacketType::File => self.file = Some(File::read(reader, problems)?),
            PacketType::FragmentResponse => {
                let answer = self.fragment.insert(Fragment::read_acknowledgement(reader)?);
                if !matches!(answer.flag, Flag::Right | Flag::Wrong) {
                    problems.push(Problem::deviation("status", "ACK is neither 00 nor 11"));
                }
            }
            _ => {
                if !matches!(self.status.insert(reader.u8("status")?), 0x00 | 0xFF) || self.fragmented {
                    problems
                        .push(Problem::deviation("status", "a response has the status 00H or FFH, and no fragment"));
                }
            }
        }
        Ok(())
    }

    pub fn content_bytes(&self, order: ByteOrder) -> Result<Vec<u8>, CodecError> {
        match self {
            Self { content: Some(content), .. } => Ok(content.0.clone()),
            Self { fragment: Some(fragment), .. } => fragment.to_bytes(order),
            Self { file: Some(file), .. } => file.to_bytes(),
            Self { status: Some(status), .. } => Ok(vec![*status]),
            Self { parameters: Some(parameters), .. } => {
                Ok(parameters.iter().map(Parameter::to_bytes).collect::<Result<Vec<_>, _>>()?.concat())
            }
            _ => Err(CodecError::new("a sensor frame needs `parameters`, `status`, `file`, `fragment` or `content`")),
        }
    }

    pub fn to_bytes(&self, order: ByteOrder) -> Result<Vec<u8>, CodecError> {
        let count = self.count.map_or(self.parameters.as_ref().map_or(0, Vec::len), usize::from);
        if count > 15 {
            return Err(CodecError(message!("a sensor frame counts at most 15 parameters, not {count}", count)));
        }
        let mut bytes = self.sensor_id.to_bytes()?;
        bytes.push((count as u8) << 4 | u8::from(self.fragmented) << 3 | self.kind as u8);
        bytes.extend(self.content_bytes(order)?);
        bytes.extend(MODBUS_CRC.checksum(&bytes).to_be_bytes());
        Ok(bytes)
    }
}
