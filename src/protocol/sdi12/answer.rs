//! What a sensor sends as text (4.4, 6).

use serde::Serialize;

use super::checksum::crc_characters;
use super::command::decimal;
use super::{Address, Command, Kind};
use crate::hex::{latin1, printable};
use crate::message::{Message, message};
use crate::protocol::{CodecError, Decoded, Problem, Reader, to_fields};

/// These two enclose an answer of several lines (4.4.13.1).
pub const STX: u8 = 2;
pub const ETX: u8 = 3;
const LONGEST_TEXT: usize = 75;

/// An answer with its CRC, if wanted, and its CR LF.
pub fn compose(address: u8, body: &[u8], with_crc: bool) -> Vec<u8> {
    let mut frame = [&[address], body].concat();
    if with_crc {
        frame.extend(crc_characters(&frame));
    }
    frame.extend(b"\r\n");
    if body.first() == Some(&STX) {
        frame.push(ETX);
    }
    frame
}

#[derive(Serialize)]
struct Answer {
    address: Address,
    body: String,
    #[serde(flatten)]
    content: Option<Content>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crc: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Content {
    Announcement { seconds: u16, count: u16 },
    Values { values: Vec<String> },
    Identification { version: u16, vendor: String, model: String, firmware: String, serial: String },
    Description { description: Vec<String> },
    Lines { lines: Vec<String> },
}

/// What a command is to be answered with.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Bare,
    /// With so many digits in its count.
    Announcement(usize),
    Values,
    Identification,
    Description,
    Free,
}

impl Form {
    fn of(command: Command) -> Self {
        match (command.kind, command.kind.count_digits()) {
            _ if command.parameter.is_some() => Self::Description,
            (_, Some(digits)) => Self::Announcement(digits),
            (Kind::Data | Kind::Continuous, _) => Self::Values,
            (Kind::Identify, _) => Self::Identification,
            (Kind::Extended, _) => Self::Free,
            _ => Self::Bare,
        }
    }

    /// For an answer whose command is not known.
    fn guess(text: &[u8]) -> Self {
        match text {
            [] | [b'+' | b'-', ..] | [0x40..=0x4F, 0x40..=0x7F, 0x40..=0x7F] => Self::Values,
            [b',', ..] => Self::Description,
            _ if (4..=6).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) => {
                Self::Announcement(text.len() - 3)
            }
            [b'1', b'0'..=b'9', rest @ ..] if rest.len() >= 17 => Self::Identification,
            _ => Self::Free,
        }
    }

    /// No value or description ends in a letter, so a CRC shows by its characters alone.
    fn ends_in_crc(self, text: &[u8]) -> bool {
        match (self, text) {
            (Self::Values | Self::Description, [] | [_] | [_, _]) => false,
            (Self::Values | Self::Description, [.., a, b, c]) => {
                [a, b, c].iter().all(|byte| (0x40..=0x7F).contains(*byte))
            }
            _ => false,
        }
    }

    /// Whether the end of `text` was meant as a CRC, right or wrong. A word such as `UNKN` ends in its characters too.
    fn has_crc(self, address: u8, text: &[u8], asked: Option<Command>) -> bool {
        if !self.ends_in_crc(text) {
            return false;
        }
        let (body, crc) = text.split_at(text.len() - 3);
        match asked {
            _ if crc == crc_characters(&[&[address], body].concat()) => true,
            // aD0! has one if the measurement before it asked for one, which is not known here.
            Some(command) if command.kind != Kind::Data => command.with_crc,
            _ => matches!(body, [] | [b'+' | b'-' | b',', ..]),
        }
    }

    fn read(self, body: &[u8]) -> Result<Option<Content>, Message> {
        let split = |text: &[u8], mark: &str| latin1(text).split(mark).map(str::to_owned).collect::<Vec<_>>();
        match (self, body) {
            (Self::Values, _) => Ok(Some(Content::Values { values: split_values(body) })),
            // After M or V the address alone is the service request.
            (Self::Bare | Self::Announcement(1) | Self::Description, []) => Ok(None),
            (Self::Bare, _) => Err("the address alone".into()),
            (Self::Announcement(digits), _) => {
                let parts = body.split_at_checked(3).filter(|(_, count)| count.len() == digits);
                let numbers = parts.and_then(|(seconds, count)| decimal(seconds).zip(decimal(count)));
                let (seconds, count) = numbers
                    .ok_or("three digits of seconds and a count: one digit after M or V, two after C, three after H")?;
                Ok(Some(Content::Announcement { seconds, count }))
            }
            (Self::Identification, _) => {
                let version = body.get(..2).and_then(decimal).filter(|_| (19..=32).contains(&body.len()));
                let version = version.ok_or("two digits of version, then 8, 6 and 3 characters and at most 13 more")?;
                let [vendor, model, firmware, serial] =
                    [2..10, 10..16, 16..19, 19..body.len()].map(|at| latin1(&body[at]));
                Ok(Some(Content::Identification { version, vendor, model, firmware, serial }))
            }
            (Self::Description, [b',', list @ .., b';'])
                if list.contains(&b',') && !list.contains(&b';') && body.len() <= LONGEST_TEXT =>
            {
                Ok(Some(Content::Description { description: split(list, ",") }))
            }
            (Self::Description, _) => Err("`,name,unit;` with any further fields, in at most 75 characters".into()),
            (Self::Free, [STX, text @ ..]) => match split(text, "\r\n") {
                lines if lines.iter().all(|line| line.len() <= LONGEST_TEXT) => Ok(Some(Content::Lines { lines })),
                _ => Err("lines of at most 75 characters".into()),
            },
            (Self::Free, _) => Ok(None),
        }
    }
}

fn split_values(body: &[u8]) -> Vec<String> {
    body.chunk_by(|_, next| !matches!(next, b'+' | b'-')).map(latin1).collect()
}

/// 4.4.8: a sign, then one to seven digits with at most one point.
fn is_value(value: &str) -> bool {
    let digits = value.strip_prefix(['+', '-']).unwrap_or_default().replacen('.', "", 1);
    (1..=7).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn problems_of(content: Option<&Content>, body: &[u8]) -> Vec<Problem> {
    match content {
        Some(Content::Lines { lines }) => super::unprintable(lines.concat().as_bytes()).into_iter().collect(),
        Some(Content::Values { values }) => {
            let wrong = values.iter().find(|value| !is_value(value)).map(|value| {
                let value = value.escape_debug().to_string();
                Problem::deviation(
                    "values",
                    message!("`{value}` is no value: a sign, then 1 to 7 digits with at most one point", value),
                )
            });
            wrong.into_iter().chain(super::unprintable(body)).collect()
        }
        _ => super::unprintable(body).into_iter().collect(),
    }
}

pub(super) fn decode(bytes: &[u8], asked: Option<Command>) -> Result<Decoded, CodecError> {
    let mut reader = Reader::new(bytes);
    let first = reader.u8("address")?;
    let address = Address::new(first).ok_or_else(|| super::no_address(first))?;
    let several_lines = reader.remaining().first() == Some(&STX);
    let terminator: &[u8] = if several_lines { &[b'\r', b'\n', ETX] } else { b"\r\n" };
    let unterminated =
        || CodecError(message!("the answer does not end with {terminator}", terminator = printable(terminator)));
    let text = reader.remaining().strip_suffix(terminator).ok_or_else(unterminated)?;
    if !several_lines && text.contains(&b'\n') {
        return Err(CodecError::new("<LF> ends an answer, and cannot stand inside one"));
    }
    let form = asked.map_or_else(|| Form::guess(text), Form::of);
    let crc_length = if form.has_crc(first, text, asked) { 3 } else { 0 };
    let body = reader.take(if form == Form::Values { "values" } else { "body" }, text.len() - crc_length)?;
    let (covered, crc) = (&bytes[..reader.offset()], reader.take("crc", crc_length)?);
    reader.rest("terminator");

    let mut problems = Vec::new();
    if !crc.is_empty() && crc != crc_characters(covered) {
        let (found, right) = (printable(crc), printable(&crc_characters(covered)));
        problems.push(Problem::damage(
            "checksum",
            message!("the {name} is {found}, and should be {right}", name = "CRC", found, right),
        ));
    }
    let content = form.read(body).unwrap_or_else(|wanted| {
        let message = message!("`{body}` follows the address; expected {wanted}", body = printable(body), wanted);
        problems.push(Problem::deviation("body", message));
        None
    });
    problems.extend(problems_of(content.as_ref(), body));
    let answer = Answer { address, body: latin1(body), content, crc: (!crc.is_empty()).then(|| latin1(crc)) };
    Ok(Decoded { fields: to_fields(&answer), spans: reader.spans, problems })
}
