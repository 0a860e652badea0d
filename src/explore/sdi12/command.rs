//! The commands that measure, and the forms of answers (4.4, 5 and 6).

use std::fmt;

use crate::message::{Argument, Message, message};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Measure,
    Verify,
    Concurrent,
    Continuous,
    HighVolumeAscii,
    HighVolumeBinary,
}

/// A measurement, as a command names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub family: Family,
    /// 0 to 9.
    pub number: u8,
    pub with_crc: bool,
}

impl Order {
    pub const PLAINEST: Self = Self { family: Family::Measure, number: 0, with_crc: false };

    /// The version from which a sensor has it, like 13 for 1.3.
    pub fn since(self) -> u32 {
        match self.family {
            Family::HighVolumeAscii | Family::HighVolumeBinary => 14,
            _ if self.with_crc => 13,
            Family::Concurrent | Family::Continuous => 12,
            Family::Measure | Family::Verify => 10,
        }
    }

    /// Whether it ends with a service request, and a break aborts it.
    pub fn holds_the_line(self) -> bool {
        matches!(self.family, Family::Measure | Family::Verify)
    }

    pub fn is_high_volume(self) -> bool {
        matches!(self.family, Family::HighVolumeAscii | Family::HighVolumeBinary)
    }

    pub fn count_digits(self) -> u32 {
        1 + u32::from(!self.holds_the_line()) + u32::from(self.is_high_volume())
    }

    /// Whether its values come with a CRC in text.
    pub fn has_crc(self) -> bool {
        self.with_crc || self.family == Family::HighVolumeAscii
    }

    /// The most characters of values in one answer (4.4.8).
    pub fn longest_values(self) -> usize {
        if self.holds_the_line() { 35 } else { 75 }
    }

    pub fn most_pages(self) -> usize {
        if self.is_high_volume() { 1000 } else { 10 }
    }

    pub fn page_command(self, page: usize) -> String {
        format!("D{}{page}", if self.family == Family::HighVolumeBinary { "B" } else { "" })
    }

    pub fn slug(self) -> &'static str {
        match self.family {
            Family::Measure => "measure",
            Family::Verify => "verify",
            Family::Concurrent => "concurrent",
            Family::Continuous => "continuous",
            Family::HighVolumeAscii => "high-volume-ascii",
            Family::HighVolumeBinary => "high-volume-binary",
        }
    }

    pub fn clause(self) -> &'static str {
        match (self.family, self.number) {
            (Family::Measure, 0) => "SDI-12 4.4.5",
            (Family::Measure, _) => "SDI-12 4.4.9",
            (Family::Verify, _) => "SDI-12 4.4.11",
            (Family::Concurrent, 0) => "SDI-12 4.4.7",
            (Family::Concurrent, _) => "SDI-12 4.4.10",
            (Family::Continuous, _) => "SDI-12 4.4.8.1",
            (Family::HighVolumeAscii, _) => "SDI-12 5.1",
            (Family::HighVolumeBinary, _) => "SDI-12 5.2",
        }
    }
}

/// What stands between the address and the `!`.
impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.family {
            Family::Verify => return f.write_str("V"),
            Family::HighVolumeAscii => return f.write_str("HA"),
            Family::HighVolumeBinary => return f.write_str("HB"),
            Family::Measure => 'M',
            Family::Concurrent => 'C',
            Family::Continuous => 'R',
        };
        write!(f, "{letter}{}", if self.with_crc { "C" } else { "" })?;
        if self.number > 0 || self.family == Family::Continuous { write!(f, "{}", self.number) } else { Ok(()) }
    }
}

impl Argument for Order {
    fn to_message(&self) -> Message {
        Message::text(self)
    }
}

/// Whether an answer ends in a CRC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Crc {
    With,
    Without,
    Either,
}

impl From<bool> for Crc {
    fn from(has_crc: bool) -> Self {
        if has_crc { Self::With } else { Self::Without }
    }
}

/// What follows the address in an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Bare(Crc),
    Identity,
    /// With so many digits of count.
    Announcement(u32),
    Values(Crc),
    Description(Crc),
    Packet,
    Extended,
}

impl Form {
    /// The regular expression that it matches, a character to a byte.
    pub fn pattern(self) -> String {
        let ending = |crc| match crc {
            Crc::With => r"[@-O][@-\x7F]{2}\r\n",
            Crc::Without => r"\r\n",
            Crc::Either => r"([@-O][@-\x7F]{2})?\r\n",
        };
        match self {
            Self::Bare(crc) => ending(crc).to_owned(),
            Self::Identity => r"1[0-9][ -~]{17,30}\r\n".to_owned(),
            Self::Announcement(digits) => format!(r"[0-9]{{{}}}\r\n", 3 + digits),
            Self::Values(crc) => format!("([+-][0-9.]+)*{}", ending(crc)),
            Self::Description(crc) => format!(r",[ -+\--:<-~]*,[ -:<-~]*;{}", ending(crc)),
            Self::Packet => r"(?s:.[\x00-\x03].{3,})".to_owned(),
            Self::Extended => r"([ -\x7F]*\r\n|\x02([ -~]{0,75}\r\n)+\x03)".to_owned(),
        }
    }

    pub fn expectation(self) -> Message {
        message!("expected {answer}", answer = self.words())
    }

    fn words(self) -> Message {
        let (body, crc) = match self {
            Self::Bare(crc) => ("the address alone", crc),
            Self::Values(crc) => ("the address and signed values", crc),
            Self::Description(crc) => ("the address and `,name,unit;`", crc),
            Self::Identity => return "the address, the version, 8 + 6 + 3 characters and at most 13 more".into(),
            Self::Announcement(digits) => {
                return message!("the address, 3 digits of seconds and {digits} of count", digits);
            }
            Self::Packet => return "a binary packet".into(),
            Self::Extended => return "the address, printable characters and CR LF".into(),
        };
        if crc == Crc::With { Message::from(body).followed_by(", ", "with a CRC") } else { body.into() }
    }
}

/// The signed values at the start of a body, without the CRC and the CR LF.
pub fn values_in(body: &str) -> &str {
    &body[..body.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)).unwrap_or(body.len())]
}

/// Whether what follows a sign is one to seven digits, with at most one point (4.4.8).
pub fn is_value(unsigned: &str) -> bool {
    let points = unsigned.matches('.').count();
    points <= 1 && (1..=7).contains(&(unsigned.len() - points))
}
