//! Which of the devices on a bus, or of the stations of a centre, a frame concerns.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use crate::judge::{Conversation, Evaluator, Exchange, Seen};
use crate::plan::Plan;
use crate::protocol::Side;
use crate::results::{Direction, TrafficKind};
use crate::transcript::Port;

/// For a suite whose `exchanges` name no station, the protocols in which devices share a link: the start of their
/// names, the field and device key that holds the address, and the sides whose frames are sorted by it.
const KEYS: [(&str, &str, &[Side]); 3] =
    [("modbus", "address", &[Side::Server]), ("sdi12", "address", &[Side::Server]), ("slt812", "station", &Side::BOTH)];

/// What has been on one connection.
#[derive(Default)]
struct Talk {
    /// The other side's last frame, if the device has sent none since.
    asked: Option<Arc<Seen>>,
    last: Option<Value>,
}

pub struct Addresses<'a> {
    pub key: &'a str,
    /// Those that the user has stated for the device.
    pub picked: Vec<Value>,
    talks: BTreeMap<Port, Talk>,
}

/// The station of an exchange. An answer under a wrong address is the fault of the station that was asked, unless the
/// request named none in particular.
pub fn station_of<'e>(exchange: &'e Exchange<'_>, evaluator: &mut Evaluator) -> Option<&'e Value> {
    let kind = &exchange.kind;
    let own = exchange.answer().and_then(|answer| kind.station(answer));
    let Some(request) = exchange.request() else { return own };
    match kind.station(request) {
        Some(asked) if own == Some(asked) || kind.is_due(request, evaluator) => Some(asked),
        _ => own,
    }
}

impl<'a> Addresses<'a> {
    pub fn of(plan: &Plan<'_>, conversation: &Conversation<'a>) -> Option<Self> {
        let dialect = &plan.channels[0].dialect;
        let mut answered = conversation.kinds.iter().filter(|kind| kind.asker != dialect.device);
        let declared = answered.find_map(|kind| kind.spec.station.as_ref()).map(|field| field.as_str());
        let fits = |(name, _, sides): &&(&str, &str, &[Side])| {
            dialect.protocol.name.starts_with(name) && sides.contains(&dialect.device)
        };
        let key = declared.or(KEYS.iter().find(fits).map(|(_, key, _)| *key))?;
        let is_stated = plan.setup.file.keys.get(key).is_some();
        let stated = [key.to_owned(), format!("spare_{key}")].map(|key| plan.setup.device.get(&key).cloned());
        Some(Self { key, picked: stated.into_iter().flatten().filter(|_| is_stated).collect(), talks: BTreeMap::new() })
    }

    /// Takes the next event, and gives the address of the device if the event is its own and one is known.
    /// `paired` is the station of the exchange that it ends. `is_known` says whether a sound frame has had an address.
    pub fn hear(
        &mut self,
        seen: &Arc<Seen>,
        paired: Option<&Value>,
        is_known: impl Fn(&Value) -> bool,
    ) -> Option<Value> {
        if seen.kind == TrafficKind::Closed {
            return self.talks.remove(&seen.port)?.last;
        }
        let talk = self.talks.entry(seen.port).or_default();
        if seen.direction == Direction::Sent {
            talk.asked = Some(seen.clone()).filter(|seen| seen.is_frame());
            return None;
        }
        let request = talk.asked.take_if(|_| seen.is_frame()).or_else(|| talk.asked.clone());
        let address = |seen: &Seen| seen.decoded().ok()?.fields.get(self.key).cloned();
        let answers = seen.channel.dialect.device == Side::Server;
        let asked = || request.as_deref().filter(|asked| answers && asked.damage().is_none()).and_then(address);
        let is_bus = !seen.channel.endpoint.line.medium.has_connections();
        let found = match paired {
            Some(paired) => Some(paired.clone()),
            None if !seen.is_frame() => asked().or_else(|| talk.last.clone()),
            None if seen.damage().is_none() => {
                let own = address(seen);
                let is_anothers = own.as_ref().is_some_and(|own| !self.picked.is_empty() && !self.picked.contains(own));
                asked().filter(|asked| is_anothers && self.picked.contains(asked)).or(own).or_else(|| talk.last.clone())
            }
            // A damaged frame's address may be damaged too, so it can only name a device that is known.
            None => {
                let own = asked().or_else(|| address(seen).filter(|own| self.picked.contains(own) || is_known(own)));
                own.or_else(|| talk.last.clone().filter(|_| !(is_bus && answers)))
            }
        };
        if found.is_some() {
            talk.last.clone_from(&found);
        }
        found
    }
}
