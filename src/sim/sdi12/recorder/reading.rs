//! Whether a recorder takes an answer (7.2).

use serde::Deserialize;

use super::Fault;
use crate::protocol::sdi12::{Command, Kind, Sdi12, answer};
use crate::protocol::{Codec, Context, Scan, Side, from_fields};
use crate::time::Nanos;
use crate::transcript::Octet;

/// What a recorder goes on from.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct AcceptedAnswer {
    address: Option<char>,
    pub seconds: Option<u16>,
    pub count: usize,
    pub values: Vec<serde_json::Value>,
    crc: Option<String>,
}

pub(super) struct Reception<'a> {
    pub command: &'a [u8],
    pub octets: &'a [Octet],
    pub fault: Option<Fault>,
}

impl Reception<'_> {
    fn context(&self) -> Context<'_> {
        Context { from: Side::Server, asked: Some(self.command) }
    }

    fn bytes(&self) -> Vec<u8> {
        let kept = |byte: &u8| *byte != 0x7F || self.fault != Some(Fault::LosesDel);
        let mut bytes: Vec<u8> = self.octets.iter().map(|octet| octet.value).filter(kept).collect();
        if let (Some(Fault::ChecksEndOfChecksum), [address, body @ .., first, _, _, b'\r', b'\n']) =
            (self.fault, &mut bytes[..])
            && (b'@'..=b'O').contains(first)
        {
            *first = answer::compose(*address, body, true)[1 + body.len()];
        }
        bytes
    }

    pub(super) fn is_complete(&self) -> bool {
        matches!(Sdi12.scan(&self.bytes(), self.context()), Scan::Frame(_))
    }

    /// The answer, unless it calls for a retry. `with_crc` is whether the measurement asked for one.
    pub(super) fn accept(&self, with_crc: bool, tolerated_gap: Nanos) -> Option<AcceptedAnswer> {
        let despite = |wrong: bool, fault: Fault| (!wrong || self.fault == Some(fault)).then_some(());
        let stalled = self.octets.windows(2).any(|pair| (pair[1].start - pair[0].end).earliest > tolerated_gap);
        despite(stalled, Fault::AcceptsStalledAnswer)?;
        despite(self.octets.iter().any(|octet| octet.flaw.is_some()), Fault::AcceptsBadParity)?;
        if self.octets.len() > 32 && self.fault == Some(Fault::SmallBuffer) {
            return None;
        }
        let (address, command) = Command::of_frame(self.command)?;
        let malformed = || despite(true, Fault::AcceptsBadSyntax).map(|()| AcceptedAnswer::default());
        let Ok(decoded) = Sdi12.decode(&self.bytes(), self.context()) else { return malformed() };
        let reading: AcceptedAnswer = from_fields(&decoded.fields).ok()?;
        let unannounced =
            command.kind.count_digits().is_some() && command.parameter.is_none() && reading.seconds.is_none();
        if unannounced || decoded.problems.iter().any(|problem| problem.code != "checksum") {
            return malformed();
        }
        despite(decoded.damage().is_some(), Fault::AcceptsBadChecksum)?;
        despite(reading.address != Some(address.into()), Fault::AcceptsAnyAddress)?;
        let holds_values = matches!(command.kind, Kind::Data | Kind::Continuous);
        despite(with_crc && holds_values && reading.crc.is_none(), Fault::AcceptsMissingCrc)?;
        Some(reading)
    }
}
