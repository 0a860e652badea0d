//! What a recorder sends (4.4, 5, 6).

use serde::Serialize;

use super::Address;
use crate::hex::latin1;
use crate::protocol::{CodecError, Decoded, Problem, Reader, to_fields};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Acknowledge,
    Identify,
    ChangeAddress,
    Measure,
    Verify,
    Concurrent,
    HighVolumeAscii,
    HighVolumeBinary,
    Continuous,
    Data,
    BinaryData,
    /// Anything else. The `X` that such a command begins with is only a recommendation (4.4.13).
    Extended,
}

impl Kind {
    /// The digits of the count in `atttn`, for the commands that are answered so.
    pub fn count_digits(self) -> Option<usize> {
        match self {
            Self::Measure | Self::Verify => Some(1),
            Self::Concurrent => Some(2),
            Self::HighVolumeAscii | Self::HighVolumeBinary => Some(3),
            _ => None,
        }
    }

    /// Whether the measurement ends in a service request, and a break aborts it (4.4.5.1, 4.4.6).
    pub fn holds_the_line(self) -> bool {
        matches!(self, Self::Measure | Self::Verify)
    }

    /// The most characters of values in one answer to this measurement (4.4).
    pub fn values_limit(self) -> usize {
        if self.holds_the_line() { 35 } else { 75 }
    }
}

/// The meaning of what stands between a command's address and its `!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Command {
    pub kind: Kind,
    /// Which additional measurement, or which group of data; 0 where the command has no number.
    pub number: u16,
    /// Whether the values, or the description of one, come with a CRC.
    pub with_crc: bool,
    /// Whether it only asks what the measurement would give (6).
    pub metadata: bool,
    /// Which value it asks to have described (6.2).
    pub parameter: Option<u16>,
    pub new_address: Option<Address>,
}

impl Command {
    fn of(kind: Kind) -> Self {
        Self { kind, number: 0, with_crc: false, metadata: false, parameter: None, new_address: None }
    }

    pub fn parse(body: &[u8]) -> Self {
        let known = match body {
            [] => Some(Self::of(Kind::Acknowledge)),
            [b'I'] => Some(Self::of(Kind::Identify)),
            [b'A', new] => {
                Address::new(*new).map(|new| Self { new_address: Some(new), ..Self::of(Kind::ChangeAddress) })
            }
            [b'D', b'B', digits @ ..] => Self::data(Kind::BinaryData, digits),
            [b'D', digits @ ..] => Self::data(Kind::Data, digits),
            [b'I', subject @ .., b'_', a, b, c] => Self::measurement(subject)
                .zip(decimal(&[*a, *b, *c]))
                .map(|(subject, parameter)| Self { metadata: true, parameter: Some(parameter), ..subject }),
            [b'I', subject @ ..] => Self::measurement(subject)
                .filter(|subject| subject.kind != Kind::Continuous)
                .map(|subject| Self { metadata: true, ..subject }),
            _ => Self::measurement(body),
        };
        known.unwrap_or(Self::of(Kind::Extended))
    }

    /// The address and meaning of a whole frame.
    pub fn of_frame(frame: &[u8]) -> Option<(u8, Self)> {
        let [address, body @ .., b'!'] = frame else { return None };
        Some((*address, Self::parse(body)))
    }

    /// Whether the sensor measures because of it.
    pub fn measures(self) -> bool {
        !self.metadata && (self.kind.count_digits().is_some() || self.kind == Kind::Continuous)
    }

    fn data(kind: Kind, digits: &[u8]) -> Option<Self> {
        // 5.1: no leading zeros.
        let number = decimal(digits).filter(|_| !matches!(digits, [b'0', _, ..]))?;
        Some(Self { number, ..Self::of(kind) })
    }

    fn measurement(body: &[u8]) -> Option<Self> {
        let (kind, rest) = match body {
            b"V" => return Some(Self::of(Kind::Verify)),
            b"HA" => return Some(Self { with_crc: true, ..Self::of(Kind::HighVolumeAscii) }),
            b"HB" => return Some(Self { with_crc: true, ..Self::of(Kind::HighVolumeBinary) }),
            [b'M', rest @ ..] => (Kind::Measure, rest),
            [b'C', rest @ ..] => (Kind::Concurrent, rest),
            [b'R', rest @ ..] => (Kind::Continuous, rest),
            _ => return None,
        };
        let digits = rest.strip_prefix(b"C").unwrap_or(rest);
        let number = match (kind, digits) {
            (Kind::Continuous, [b'0']) | (Kind::Measure | Kind::Concurrent, []) => 0,
            (_, [digit @ b'1'..=b'9']) => u16::from(digit - b'0'),
            _ => return None,
        };
        Some(Self { number, with_crc: digits.len() < rest.len(), ..Self::of(kind) })
    }
}

/// One to three decimal digits.
pub(super) fn decimal(digits: &[u8]) -> Option<u16> {
    let sound = (1..=3).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    sound.then(|| digits.iter().fold(0, |sum, digit| sum * 10 + u16::from(digit - b'0')))
}

#[derive(Serialize)]
struct Frame {
    address: char,
    command: String,
    #[serde(flatten)]
    meaning: Command,
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded, CodecError> {
    let mut reader = Reader::new(bytes);
    let address = reader.u8("address")?;
    if Address::new(address).is_none() && address != Address::WILDCARD {
        return Err(super::no_address(address));
    }
    let body = reader.remaining().strip_suffix(b"!").ok_or(CodecError::new("the command does not end with `!`"))?;
    if body.contains(&b'!') {
        return Err(CodecError::new("`!` ends a command, and cannot stand inside one"));
    }
    reader.take("command", body.len())?;
    reader.rest("terminator");
    let frame = Frame { address: address.into(), command: latin1(body), meaning: Command::parse(body) };
    let mut fields = to_fields(&frame);
    fields.retain(|_, value| !value.is_null());
    let problems: Vec<Problem> = super::unprintable(body).into_iter().collect();
    Ok(Decoded { fields, spans: reader.spans, problems })
}
