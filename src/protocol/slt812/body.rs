//! The message body (报文正文): 7.3.3, and the layouts of G.3.

use encoding_rs::GB18030;
use serde::{Deserialize, Serialize};

use super::control::Command;
use super::dialect::Dialect;
use super::element::Element;
use super::frame::Direction;
use super::groups;
use super::series::{self, Period};
use super::stamp::Stamp;
use super::tables::{Form, Layout, find_function};
use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::scalars::high_first;
use crate::protocol::{CodecError, Problem};

/// The parts follow each other in this order, and any may be absent.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Body {
    /// 流水号
    #[serde(skip_serializing_if = "Option::is_none")]
    pub serial: Option<u16>,
    /// 发报时间
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sent_at: Option<Stamp>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<Period>,
    pub elements: Vec<Element>,
    /// The values that follow a time step, in order. Their identifiers are sent once, before them all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub series: Vec<Element>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub control: Option<Command>,
    /// Bytes that are not read any further: a packet's share of a message, or what has no known layout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Hex>,
}

/// Where the addresses, times and time step with which a body opens end.
struct Opening<'a> {
    elements: usize,
    problems: usize,
    rest: &'a [u8],
    has_step: bool,
}

fn layout(function: u8, direction: Direction) -> Layout {
    find_function(function).map_or(Layout::Open, |row| if direction == Direction::Up { row.up } else { row.down })
}

fn structure(message: impl Into<Message>) -> Problem {
    Problem::deviation("structure", message)
}

impl Body {
    pub(super) const KEYS: [&str; 8] =
        ["serial", "sent_at", "period", "elements", "series", "version", "control", "data"];

    pub fn new(serial: u16, sent_at: Stamp, elements: Vec<Element>) -> Self {
        Self { serial: Some(serial), sent_at: Some(sent_at), elements, ..Self::default() }
    }

    pub(super) fn unread(bytes: &[u8]) -> Self {
        Self { data: (!bytes.is_empty()).then(|| bytes.into()), ..Self::default() }
    }

    /// Reads the serial number and the time, and leaves the rest as `data`.
    pub(super) fn opening(bytes: &[u8], direction: Direction, dialect: Dialect) -> (Self, Vec<Problem>) {
        let mut rest = bytes;
        let mut take = |size: usize| dialect.unspell(rest.split_off(..size * dialect.width())?);
        let Some((serial, time)) = take(2).zip(take(6)) else {
            return (Self::unread(bytes), vec![structure("the body does not begin with a serial number and a time")]);
        };
        let (serial, time) = (high_first(&serial) as u16, Stamp(Hex(time.into())));
        let zero = serial == 0 && direction == Direction::Up;
        let zero =
            zero.then(|| Problem::deviation("serial", "the serial number is 0; a station's run from 1 to 65535"));
        let problems = zero.into_iter().chain(time.problem("the time of sending")).collect();
        (Self { serial: Some(serial), sent_at: Some(time), ..Self::unread(rest) }, problems)
    }

    /// Reads a whole message, and says what is wrong with it.
    pub fn read(bytes: &[u8], function: u8, direction: Direction, dialect: Dialect) -> (Self, Vec<Problem>) {
        let layout = layout(function, direction);
        if layout.is_control() {
            let Some(command) = Command::read(bytes, layout, dialect) else {
                return (Self::unread(bytes), vec![structure("the body is no control command of table 25")]);
            };
            let problems = command.problems(layout).collect();
            return (Self { control: Some(command), ..Self::default() }, problems);
        }
        let (mut body, mut problems) = Self::opening(bytes, direction, dialect);
        if body.serial.is_some() {
            let found = body.read_groups(layout, dialect);
            if layout.is_specified() {
                problems.extend(found.into_iter().chain(body.shape_problem(layout, direction, dialect)));
            }
        }
        (body, problems)
    }

    fn read_groups(&mut self, layout: Layout, dialect: Dialect) -> Vec<Problem> {
        let Hex(data) = self.data.take().unwrap_or_default();
        let mut rest = data.as_slice();
        let mut problems = Vec::new();
        if layout == Layout::Period {
            let Some((period, after)) = Period::read(rest, dialect) else {
                self.data = Self::unread(rest).data;
                return problems;
            };
            self.period = Some(period);
            rest = after;
        }
        let mut opening = Opening { elements: 0, problems: 0, rest, has_step: false };
        while let Some((element, after, problem)) = groups::read(rest, layout, dialect) {
            let only_address = matches!(layout, Layout::Version | Layout::Opaque);
            if only_address && (!self.elements.is_empty() || element.guide() != Some(0xF1)) {
                break;
            }
            let form = element.entry(layout).map(|entry| entry.form);
            let is_opening = opening.elements == self.elements.len();
            problems.extend(problem);
            self.elements.push(element);
            if is_opening && matches!(form, Some(Form::Station | Form::Time | Form::Step)) {
                let has_step = form == Some(Form::Step);
                opening = Opening { elements: self.elements.len(), problems: problems.len(), rest: after, has_step };
            }
            rest = after;
            if layout == Layout::Series && form == Some(Form::Step) {
                self.series = series::read(rest, &self.elements, dialect).unwrap_or_default();
                rest = if self.series.is_empty() { rest } else { &[] };
                break;
            }
        }
        // Nearly any bytes begin like elements. Where no table gives the body, or a time step may announce a series, they
        // count only if they make up all of it.
        let is_doubtful = !rest.is_empty()
            || problems.iter().any(|problem| problem.code == "bcd")
            || self.elements.iter().any(|element| element.guide() == Some(0));
        if is_doubtful && (opening.has_step || !layout.is_specified()) {
            problems.truncate(opening.problems);
            self.elements.truncate(opening.elements);
            rest = opening.rest;
        }
        if layout == Layout::Version {
            let text = if dialect.is_ascii() { rest.get(3..rest.len().saturating_sub(1)) } else { rest.get(1..) };
            let text = text.map(|text| GB18030.decode_without_bom_handling(text).0.into_owned());
            self.version = text.filter(|text| write_version(text, dialect).is_ok_and(|again| again == rest));
        }
        self.data = (self.version.is_none() && !rest.is_empty()).then(|| rest.into());
        problems
    }

    fn shape_problem(&self, layout: Layout, direction: Direction, dialect: Dialect) -> Option<Problem> {
        let form = |element: &Element| element.entry(layout).map(|entry| entry.form);
        let rest = self.data.as_ref().map_or([].as_slice(), |data| &data.0);
        if layout == Layout::Bare {
            return (!self.elements.is_empty() || !rest.is_empty())
                .then(|| structure("more follows the time of sending"));
        } else if direction == Direction::Up && self.elements.first().and_then(form) != Some(Form::Station) {
            return Some(structure("the station's address does not follow the time of sending"));
        } else if layout == Layout::Version {
            // How the count and the text are spaced in ASCII is not laid down, and neither is the character set.
            let counted = dialect.is_ascii() || rest.first().is_some_and(|count| usize::from(*count) + 1 == rest.len());
            let sound = self.version.is_some() || (counted && !rest.is_empty());
            return (!sound)
                .then(|| structure("the address is not followed by a count and that many bytes of version"));
        } else if !rest.is_empty() {
            let start = rest.get(..12).unwrap_or(rest);
            let start = if dialect.is_ascii() { hex::printable(start) } else { hex::spaced(start) };
            return Some(structure(message!(
                "no element can be read from `{start}` on; see the device keys data_length and observation_time",
                start
            )));
        }
        let mut timed = false;
        self.elements.iter().filter(|_| layout == Layout::Report).find_map(|element| {
            match form(element) {
                Some(Form::Station) if element.class.is_none() => {
                    return Some(structure("no class follows the address; table 13 puts one there"));
                }
                Some(Form::Station) => timed = false,
                Some(Form::Time) => timed = true,
                _ if !timed => {
                    return Some(structure(message!(
                        "{label} precedes its observation time; the time must come first",
                        label = element.label()
                    )));
                }
                _ => {}
            }
            None
        })
    }

    pub fn write(&self, function: u8, direction: Direction, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
        let layout = layout(function, direction);
        let mut bytes = self.serial.map(|serial| dialect.spell(&serial.to_be_bytes())).unwrap_or_default();
        match self.sent_at.as_ref().map(Stamp::bytes) {
            Some(time) if time.len() != 6 => return Err(CodecError::new("`sent_at` is twelve digits, YYMMDDHHmmSS")),
            time => bytes.extend(dialect.spell(time.unwrap_or_default())),
        }
        if let Some(period) = &self.period {
            bytes.extend(period.write(dialect));
        }
        for element in &self.elements {
            bytes.extend(groups::write(element, layout, dialect)?);
        }
        bytes.extend(series::write(&self.series, dialect)?);
        if let Some(version) = &self.version {
            bytes.extend(write_version(version, dialect)?);
        }
        match &self.control {
            Some(command) if layout.is_control() => bytes.extend(command.write(layout, dialect)?),
            Some(_) => return Err(CodecError::new("only functions 52H, 53H and 54H take `control`")),
            None => {}
        }
        bytes.extend(self.data.iter().flat_map(|data| &data.0));
        Ok(bytes)
    }
}

/// Table G.17.
fn write_version(version: &str, dialect: Dialect) -> Result<Vec<u8>, CodecError> {
    let text = GB18030.encode(version).0;
    let count = u8::try_from(text.len()).map_err(|_| CodecError::new("`version` is at most 255 bytes"))?;
    let space = if dialect.is_ascii() { b" ".as_slice() } else { &[] };
    Ok([&dialect.spell(&[count]), space, &text, space].concat())
}
