//! A capture's frames as lines: the time, the channel or connection, the sender, the bytes, and what they mean.

use std::io::{self, Write};
use std::sync::Arc;

use super::ear::{Heard, Place};
use super::source::Source;
use crate::hex;
use crate::judge::{Channel, Dialect};
use crate::results::TrafficKind;
use crate::rig::Endpoint;

use super::FRAME_TIMEOUT;
use crate::yaml::FileError;

/// The captured link, for want of a suite that describes it.
pub fn channel(source: &Source, dialect: Dialect) -> Result<Arc<Channel>, FileError> {
    let endpoint = source.endpoint(&Endpoint::simulated("main", "serial://")?);
    Ok(Arc::new(Channel { index: 0, endpoint, dialect, frame_timeout: FRAME_TIMEOUT, nul_is_break: false }))
}

pub fn write(out: &mut dyn Write, heard: &Heard<'_>) -> io::Result<()> {
    let (seen, dialect) = (&heard.seen, &heard.seen.channel.dialect);
    let meaning = match (seen.kind, seen.decoded()) {
        (TrafficKind::Opened | TrafficKind::Closed, _) => return Ok(()),
        (TrafficKind::Break, _) => format!("break of {}", seen.length()),
        (TrafficKind::Stray, _) => "stray".to_owned(),
        (TrafficKind::Frame, Err(error)) => error.to_string(),
        (TrafficKind::Frame, Ok(decoded)) => {
            let fields = dialect.codec.is_framed().then(|| serde_json::Value::from(decoded.fields.clone()).to_string());
            let problems = decoded.problems.iter().map(|problem| problem.message.to_string());
            fields.into_iter().chain(problems).collect::<Vec<_>>().join("; ")
        }
    };
    let (place, at) = match heard.place {
        Place::Wire(name) => (name.to_owned(), Some(seen.start.latest)),
        Place::Connection => (format!("connection {}", seen.port.0), Some(seen.start.latest)),
        Place::Line { number, at } => (format!("line {number}"), at),
    };
    let is_guess = !matches!(heard.place, Place::Connection) && !dialect.codec.is_framed();
    let sender = if is_guess { "-" } else { dialect.protocol.role(seen.channel.side(seen.direction)) };
    let seconds = at.map_or_else(|| "-".to_owned(), |at| format!("{:.6}", at.as_seconds()));
    let meaning = meaning.replace(char::is_control, "?");
    writeln!(out, "{seconds}\t{place}\t{sender}\t{}\t{meaning}", hex::spaced(&seen.bytes))
}
