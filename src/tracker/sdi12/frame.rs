//! A sound frame as a command or an answer.

use std::sync::Arc;

use serde_json::Value as Json;

use crate::judge::Seen;
use crate::protocol::sdi12::{Address, Command, Kind};
use crate::protocol::{Fields, Side, field};

pub enum Frame<'s> {
    Request(Request),
    Answer(Answer<'s>),
}

impl<'s> Frame<'s> {
    /// `None` for a damaged one.
    pub fn of(seen: &'s Arc<Seen>) -> Option<Self> {
        let fields = &seen.undamaged()?.fields;
        if seen.channel.side(seen.direction) == Side::Server {
            return Some(Self::Answer(Answer { address: *seen.bytes.first()?, seen, fields }));
        }
        let (address, command) = Command::of_frame(&seen.bytes)?;
        Some(Self::Request(Request { address, command, seen: seen.clone() }))
    }
}

#[derive(Clone, Debug)]
pub struct Request {
    pub address: u8,
    pub command: Command,
    pub seen: Arc<Seen>,
}

impl Request {
    pub fn is_for_anyone(&self) -> bool {
        self.address == Address::WILDCARD
    }

    /// Whether the sensor measures, and keeps the values for data commands.
    pub fn starts_a_measurement(&self) -> bool {
        self.command.kind.count_digits().is_some() && !self.command.metadata
    }

    /// Whether both are about one measurement, with or without a CRC, or as its metadata.
    pub fn measures_as(&self, other: &Self) -> bool {
        (self.command.kind, self.command.number) == (other.command.kind, other.command.number)
    }

    /// The version from which every sensor must answer it, if there is one.
    pub fn since_version(&self) -> Option<u16> {
        let Command { kind, number, with_crc, metadata, parameter, .. } = self.command;
        let of_kind = match kind {
            _ if parameter.is_some() => return None,
            Kind::Acknowledge | Kind::Identify | Kind::Measure | Kind::Verify | Kind::Data => 10,
            Kind::Concurrent | Kind::Continuous => 12,
            _ => return None,
        };
        let additions = [(number > 0, 12), (with_crc, 13), (metadata, 14)];
        additions.into_iter().filter(|(is_used, _)| *is_used).map(|(_, since)| since).chain([of_kind]).max()
    }
}

pub struct Answer<'s> {
    pub address: u8,
    pub seen: &'s Seen,
    fields: &'s Fields,
}

impl Answer<'_> {
    fn number(&self, name: &str) -> Option<u16> {
        field(self.fields, name)?.as_u64()?.try_into().ok()
    }

    pub fn version(&self) -> Option<u16> {
        self.number("version")
    }

    pub fn seconds(&self) -> Option<u16> {
        self.number("seconds")
    }

    pub fn count(&self) -> Option<u16> {
        self.number("count")
    }

    pub fn body(&self) -> Option<&str> {
        field(self.fields, "body")?.as_str()
    }

    /// How many it gives.
    pub fn values(&self) -> usize {
        field(self.fields, "values").and_then(Json::as_array).map_or(0, Vec::len)
    }

    pub fn has_several_lines(&self) -> bool {
        field(self.fields, "lines").is_some()
    }
}
