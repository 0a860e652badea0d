//! Which of the devices on a bus, or of the stations of a centre, a frame concerns.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

use crate::judge::Seen;
use crate::plan::Plan;
use crate::protocol::Side;
use crate::results::{Direction, TrafficKind};
use crate::transcript::Port;

/// The protocols in which devices share a link: the start of their names, the field and device key that holds the
/// address, and the sides whose frames are sorted by it.
const KEYS: [(&str, &str, &[Side]); 3] =
    [("modbus", "address", &[Side::Server]), ("sdi12", "address", &[Side::Server]), ("slt812", "station", &Side::BOTH)];

/// What has been on one connection.
#[derive(Default)]
struct Talk {
    /// The other side's last frame, if the device has sent none since.
    asked: Option<Arc<Seen>>,
    last: Option<Value>,
}

pub struct Addresses {
    pub key: &'static str,
    /// Those that the user has stated for the device.
    pub picked: Vec<Value>,
    talks: BTreeMap<Port, Talk>,
}

impl Addresses {
    pub fn of(plan: &Plan<'_>) -> Option<Self> {
        let dialect = &plan.channels[0].dialect;
        let fits = |(name, _, sides): &&(&str, &str, &[Side])| {
            dialect.protocol.name.starts_with(name) && sides.contains(&dialect.device)
        };
        let (_, key, _) = KEYS.iter().find(fits)?;
        let is_stated = plan.setup.file.keys.get(key).is_some();
        let stated = [(*key).to_owned(), format!("spare_{key}")].map(|key| plan.setup.device.get(&key).cloned());
        Some(Self { key, picked: stated.into_iter().flatten().filter(|_| is_stated).collect(), talks: BTreeMap::new() })
    }

    /// Takes the next event, and gives the address of the device if the event is its own and one is known.
    /// `is_known` says whether a sound frame has had an address.
    pub fn hear(&mut self, seen: &Arc<Seen>, is_known: impl Fn(&Value) -> bool) -> Option<Value> {
        if seen.kind == TrafficKind::Closed {
            return self.talks.remove(&seen.port)?.last;
        }
        let talk = self.talks.entry(seen.port).or_default();
        if seen.direction == Direction::Sent {
            talk.asked = Some(seen.clone()).filter(|seen| seen.is_frame());
            return None;
        }
        let address = |seen: &Seen| seen.decoded().ok()?.fields.get(self.key).cloned();
        let request = talk.asked.take_if(|_| seen.is_frame()).or_else(|| talk.asked.clone());
        let answers = seen.channel.dialect.device == Side::Server;
        let asked = || request.as_deref().filter(|asked| answers && asked.damage().is_none()).and_then(address);
        let found = match address(seen) {
            // An answer under a wrong address is the fault of the device that was asked.
            Some(own) if seen.damage().is_none() => match self.picked.is_empty() || self.picked.contains(&own) {
                true => Some(own),
                false => asked().filter(|asked| self.picked.contains(asked)).or(Some(own)),
            },
            own if answers => asked().or(own).or_else(|| talk.last.clone()),
            Some(own) if is_known(&own) => Some(own),
            own => talk.last.clone().or(own),
        };
        talk.last.clone_from(&found);
        found
    }
}
