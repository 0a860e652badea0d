//! A declared simulator with its device file and its fault applied.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use indexmap::IndexMap;

use super::scope_of;
use crate::device::{LinkInfo, Prompting, Setting};
use crate::judge::{Channel, Codecs, add_codec_functions, add_links, length_of};
use crate::message::message;
use crate::protocol::Fields;
use crate::rig::Endpoint;
use crate::suite::{Behaviour, FaultSpec, Handler, Merged, Scripts, SimulatorSpec, Steps, Suite};
use crate::template::{Scope, Template, Value};
use crate::time::{Nanos, Span};
use crate::yaml::FileError;

pub struct Program {
    /// From the simulator's end, so that the "device" of each is the other end.
    pub channels: Vec<Arc<Channel>>,
    pub codecs: Arc<Codecs>,
    /// All that does not change.
    pub scope: Scope,
    /// The time of day that `now()` gives, in Unix microseconds.
    pub clock: Arc<AtomicI64>,
    pub state: IndexMap<String, Template>,
    pub stored: IndexMap<String, Template>,
    pub connection_state: IndexMap<String, Template>,
    pub start: Option<Arc<Steps>>,
    pub handlers: Vec<Arc<Handler>>,
    pub fragments: Scripts,
    pub timers: Scripts,
    pub connection_timers: Scripts,
    pub actions: Scripts,
}

/// A map of the simulator's, with a fault's values in the places of its own.
fn overlaid<'a, T: Clone + 'a>(
    layers: &[Behaviour<'a>],
    of: fn(&Behaviour<'a>) -> &'a IndexMap<String, T>,
) -> IndexMap<String, T> {
    layers.iter().flat_map(of).map(|(name, value)| (name.clone(), value.clone())).collect()
}

fn handlers(layers: &[Behaviour<'_>]) -> Vec<Arc<Handler>> {
    let mut all: Vec<Arc<Handler>> = Vec::new();
    for handler in layers.iter().flat_map(|layer| layer.serve) {
        match all.iter_mut().find(|other| handler.name.is_some() && other.name == handler.name) {
            Some(other) => *other = handler.clone(),
            None => all.push(handler.clone()),
        }
    }
    all.retain(|handler| !handler.off);
    all
}

fn endpoint(link: &LinkInfo) -> Result<Endpoint, FileError> {
    let usual = Endpoint::simulated(&link.name, "serial://")?;
    Ok(Endpoint { line: link.line, dials: link.dials, address: link.address.clone(), ..usual })
}

impl Program {
    pub fn new(
        suite: &Suite,
        spec: &SimulatorSpec,
        fault: Option<&FaultSpec>,
        device: Fields,
        setting: &Setting,
    ) -> Result<Self, FileError> {
        let layers: Vec<Behaviour<'_>> =
            [spec.behaviour()].into_iter().chain(fault.map(FaultSpec::behaviour)).collect();
        let mut scope = scope_of(&device);
        let merged = Merged::new(suite, Some(&scope))?;
        let codecs = Arc::new(Codecs::declaring(device, merged.declarations()));
        let endpoints: Vec<Endpoint> = setting.links.iter().map(endpoint).collect::<Result<_, _>>()?;
        let links = merged.map(|file| &file.links);
        let channel = |index: usize, frame_timeout: Nanos, scope: &Scope| {
            let endpoint = endpoints[index].clone();
            let own = links.get(endpoint.name.as_str()).map(|link| &link.0);
            let mut dialect = codecs.of_link(&merged, own, scope)?;
            dialect.device = dialect.device.other();
            Ok::<_, FileError>(Arc::new(Channel { index, endpoint, dialect, frame_timeout, nul_is_break: false }))
        };

        let clock = Arc::new(AtomicI64::new(setting.epoch.as_microsecond()));
        let read = clock.clone();
        scope.set("now", Value::from_function(move || read.load(Ordering::Relaxed) as f64 / 1e6));
        scope.set("unattended", setting.prompting == Prompting::Unattended);
        add_links(&mut scope, &endpoints);
        let first = channel(0, Nanos::ZERO, &scope)?;
        add_codec_functions(&mut scope, &first, &codecs);
        for (name, template) in overlaid(&layers, |layer| layer.vars) {
            let value = template.value(&scope)?;
            scope.keep(&name, value).map_err(|why| FileError::new(message!("vars: {name}: {why}", name, why)))?;
        }

        let stated = layers.iter().rev().find_map(|layer| layer.frame_timeout);
        let frame_timeout = stated.map_or(Ok(Span::millis(200)), |span| span.get(&scope))?;
        let frame_timeout = length_of(frame_timeout, &first)?;
        let channels = (0..endpoints.len()).map(|index| channel(index, frame_timeout, &scope));
        Ok(Self {
            channels: channels.collect::<Result<_, _>>()?,
            codecs,
            scope,
            clock,
            state: overlaid(&layers, |layer| layer.state),
            stored: spec.stored.clone(),
            connection_state: overlaid(&layers, |layer| &layer.connection.state),
            start: layers.iter().rev().find_map(|layer| layer.start).cloned(),
            handlers: handlers(&layers),
            fragments: overlaid(&layers, |layer| layer.fragments),
            timers: overlaid(&layers, |layer| layer.timers),
            connection_timers: overlaid(&layers, |layer| &layer.connection.timers),
            actions: overlaid(&layers, |layer| layer.actions),
        })
    }

    /// The link of this name, or else the first.
    pub fn channel(&self, link: &str) -> &Arc<Channel> {
        self.channels.iter().find(|channel| channel.endpoint.name == link).unwrap_or(&self.channels[0])
    }
}
