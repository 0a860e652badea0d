//! A frame of either format: its header, and what is true of both.

use serde::{Deserialize, Serialize};
use strum::{EnumIter, IntoEnumIterator};

use super::body::Body;
use super::dialect::{Dialect, Format};
use super::tables::{find_function, function};
use super::{format1, format2};
use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::scalars::{high_first, is_bcd};
use crate::protocol::{CodecError, Context, FieldSpan, Problem, Severity, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    /// 上行, from a station.
    Up,
    /// 下行, from a centre.
    Down,
}

impl From<Side> for Direction {
    fn from(side: Side) -> Self {
        if side == Side::Client { Self::Up } else { Self::Down }
    }
}

/// The end characters of format I (table 20).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, EnumIter)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    Etx = 0x03,
    Eot = 0x04,
    Enq = 0x05,
    Ack = 0x06,
    Nak = 0x15,
    Etb = 0x17,
    Esc = 0x1B,
}

impl End {
    pub(super) fn of(byte: u8) -> Option<Self> {
        Self::iter().find(|end| *end as u8 == byte)
    }

    /// Tables 18 and 19.
    pub(super) fn suits(self, direction: Direction) -> bool {
        self == Self::Eot || matches!(self, Self::Etx | Self::Etb) == (direction == Direction::Up)
    }
}

/// What is to be sent wrong on purpose.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Force {
    /// The frame's first byte.
    pub start: Option<u8>,
    pub length: Option<u16>,
    /// STX or SYN, or the second 68H.
    pub text_start: Option<u8>,
    /// The end character, or the closing 16H.
    pub end: Option<u8>,
    /// As a frame shows it.
    pub crc: Option<Hex>,
}

impl Force {
    /// The bytes of the CRC to send, of which these are the right ones.
    pub(super) fn crc(&self, right: &[u8]) -> Result<Vec<u8>, CodecError> {
        match &self.crc {
            Some(crc) if crc.0.len() != right.len() => {
                Err(CodecError(message!("`force.crc` takes {count} byte(s)", count = right.len())))
            }
            forced => Ok(forced.as_ref().map_or(right, |crc| &crc.0).to_vec()),
        }
    }
}

/// All of a frame but its body. Each format passes over the keys of the other, so that one script serves both.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Header {
    /// That of the sender, unless given.
    pub direction: Option<Direction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre: Option<u8>,
    pub station: Hex,
    pub password: Hex,
    pub function: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<End>,
    /// After SYN: how many packets the message has, and which this is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub packets: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub packet: Option<u16>,
    /// Format II: the link mode M, 1 to 5.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mode: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fcb: Option<u8>,
    /// Format II with DIV set: the packets left, this one included.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub divs: Option<u8>,
    /// Format II: the minutes of delay that are allowed, or 0 for any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tp: Option<u8>,
    #[serde(default, skip_serializing)]
    pub force: Force,
}

impl Header {
    /// The address under rule two, as the twelve digits that a centre shows (7.3.3.2.2 b).
    pub(super) fn station_number(&self) -> Option<String> {
        let (region, number) = self.station.0.split_at_checked(3)?;
        let (is_region, number) = (is_bcd(region) && region[0] >= 0x10, high_first(number));
        (is_region && number != 0).then(|| format!("{}{number:06}", hex::compact(region)))
    }

    fn problems(&self, from: Direction) -> impl Iterator<Item = Problem> {
        let (station, code) = (&self.station, self.function);
        let rule_one = matches!(station.0.first(), Some(0x00..=0x09 | 0xA0..));
        let reserved = find_function(code).is_none() && code < function::FIRST_USER_DEFINED;
        [
            (self.direction != Some(from)).then(|| ("direction", "the frame is marked as going the other way".into())),
            (self.centre == Some(0)).then(|| ("centre", "the centre address is 0; table 18 allows 1 to 255".into())),
            (!rule_one && self.station_number().is_none()).then(|| {
                (
                    "station",
                    message!(
                        "the station address {station} follows neither rule of 7.3.3.2.2",
                        station = station.to_string()
                    ),
                )
            }),
            reserved.then(|| {
                ("function", message!("function {code}H is reserved in annex H", code = format!("{code:02X}")))
            }),
        ]
        .into_iter()
        .flatten()
        .map(|(code, message): (_, Message)| Problem::deviation(code, message))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub header: Header,
    pub body: Body,
}

/// A frame as it was received.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    pub frame: Frame,
    /// The body's bytes.
    pub text: Vec<u8>,
    pub length: u16,
    pub crc: Hex,
    pub spans: Vec<FieldSpan>,
    pub problems: Vec<Problem>,
}

impl Parsed {
    pub(super) fn damage_if(&mut self, wrong: bool, code: &'static str, message: impl FnOnce() -> Message) {
        self.problems.extend(wrong.then(|| Problem::damage(code, message())));
    }

    pub(super) fn check_crc(&mut self, expected: &[u8]) {
        self.problems.extend(Problem::of_checksum("CRC", &self.crc.0, expected));
    }

    pub(super) fn check_length(&mut self, actual: usize) {
        let stated = self.length;
        self.damage_if(usize::from(stated) != actual, "length", || {
            message!("the length field says {stated}, and {actual} byte(s) came", stated, actual)
        });
    }

    pub fn is_damaged(&self) -> bool {
        self.problems.iter().any(|problem| problem.severity == Severity::Damage)
    }
}

impl Dialect {
    /// Reads the header and the checks, and leaves the body as bytes.
    pub(super) fn open(self, bytes: &[u8]) -> Result<Parsed, CodecError> {
        if self.frame == Format::Format2 { format2::read(bytes, self) } else { format1::read(bytes, self) }
    }

    pub fn parse(self, bytes: &[u8], context: Context<'_>) -> Result<Parsed, CodecError> {
        let mut parsed = self.open(bytes)?;
        let (header, text) = (&parsed.frame.header, parsed.text.as_slice());
        let direction = header.direction.unwrap_or(context.from.into());
        let whole = || Body::read(text, header.function, direction, self);
        let follows_on = || {
            let asked = context.asked.and_then(|asked| self.open(asked).ok()).map(|asked| asked.frame.header);
            asked.is_some_and(|asked| {
                asked.function == header.function && matches!(asked.end, Some(End::Ack | End::Nak))
            })
        };
        let piece = || (Body::unread(text), Vec::new());
        // Only a message's first packet has its serial number (7.3.3.3.1), and format II does not say which that is.
        let (body, problems) = match (header.packet, header.packets) {
            _ if direction == Direction::Down => whole(),
            (Some(1), Some(1)) => whole(),
            (Some(1), _) if text.len() >= 8 * self.width() => Body::opening(text, direction, self),
            (Some(_), _) => piece(),
            _ if header.divs.is_some() => piece(),
            // Frames that are confirmed one by one may each be a message, or share one.
            _ => match whole() {
                (_, problems) if !problems.is_empty() && follows_on() => piece(),
                (_, problems) if !problems.is_empty() && header.end == Some(End::Etb) => {
                    Body::opening(text, direction, self)
                }
                read => read,
            },
        };
        parsed.problems.extend(header.problems(context.from.into()).chain(problems));
        parsed.frame.body = body;
        Ok(parsed)
    }

    pub fn build(self, frame: &Frame, from: Side) -> Result<Vec<u8>, CodecError> {
        let header = &frame.header;
        if (header.station.0.len(), header.password.0.len()) != (5, 2) {
            return Err(CodecError::new("`station` takes ten hex digits, and `password` four"));
        }
        let direction = header.direction.unwrap_or(from.into());
        let text = frame.body.write(header.function, direction, self)?;
        let write = if self.frame == Format::Format2 { format2::write } else { format1::write };
        write(header, direction, &text, self)
    }
}
