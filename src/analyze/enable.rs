//! A capture's channel with the pin that turns one station's line driver on.

use super::Request;
use super::ear::{Heard, Place, Standing};
use super::wiring;
use crate::capture::CaptureError;
use crate::capture::logic::{Channel, Edge, Recording};
use crate::judge::DriverWatch;
use crate::message::message;
use crate::plan::Plan;
use crate::protocol::{Protocol, Side};
use crate::results::{Direction, TrafficKind};
use crate::time::Nanos;
use crate::transcript::Driving;

const MOST_EDGES: usize = 10_000_000;

pub struct EnablePin {
    pub channel: Channel,
    /// Whose it is, if that is said.
    pub side: Option<Side>,
    /// Its level at the start, and then its edges. `high` stands for on.
    edges: Vec<Edge>,
}

impl EnablePin {
    /// The one that `--enable` names, or else the one that has the name which `--vcd` gives it.
    pub fn find(
        request: &Request<'_>,
        protocol: &Protocol,
        recording: &dyn Recording,
    ) -> Result<Option<Self>, CaptureError> {
        let by_name = |side: Side| {
            let name = format!("{}_enable", protocol.role(side));
            Some((recording.channels().iter().find(|channel| channel.name == name)?.clone(), Some(side)))
        };
        let named = request.enable.map(|text| wiring::channel(text, protocol, recording.channels()));
        let named = named.transpose().map_err(CaptureError::new)?;
        let Some((channel, side)) = named.or_else(|| Side::BOTH.into_iter().find_map(by_name)) else { return Ok(None) };
        let mut edges = Vec::new();
        recording.scan(channel.bit(), &mut |_, edge| {
            edges.push(Edge { high: edge.high != request.is_enable_low, ..edge });
            if edges.len() > MOST_EDGES { 0 } else { channel.bit() }
        })?;
        if edges.len() > MOST_EDGES {
            let error = message!("the enable pin changes more than the limit of {limit} times", limit = MOST_EDGES);
            return Err(CaptureError::new(error));
        }
        Ok(Some(Self { channel, side, edges }))
    }
}

/// The pin as it would be if it were that of one plan's device.
struct Candidate<'a> {
    plan: usize,
    watch: DriverWatch,
    edges: &'a [Edge],
}

impl Candidate<'_> {
    fn take_edges_before(&mut self, until: Nanos) {
        let (due, rest) = self.edges.split_at(self.edges.partition_point(|edge| edge.at.earliest < until));
        due.iter().for_each(|edge| self.watch.take(Driving::Switched { at: edge.at, on: edge.high }));
        self.edges = rest;
    }
}

/// Judges the pin for each role that may own it.
pub struct EnableJudge<'a>(Vec<Candidate<'a>>);

impl<'a> EnableJudge<'a> {
    pub fn new(pin: Option<&'a EnablePin>, plans: &[Plan<'_>]) -> Self {
        let candidate = |(index, plan): (usize, &Plan<'_>)| {
            let pin = pin.filter(|pin| pin.side.is_none_or(|side| side == plan.channels[0].dialect.device))?;
            let mut watch = plan.driver_watch()?;
            let (first, edges) = pin.edges.split_first()?;
            if first.high {
                watch.begin_on(first.at);
            }
            Some(Candidate { plan: index, watch, edges })
        };
        Self(plans.iter().enumerate().filter_map(candidate).collect())
    }

    /// Takes what the plan with this index has heard. A frame that the driver has cut is not judged as a frame.
    pub fn hear(&mut self, plan: usize, heard: &mut Heard<'_>) {
        let Some(own) = self.0.iter_mut().find(|candidate| candidate.plan == plan) else { return };
        let (seen, Place::Wire { octets, .. }) = (&heard.seen, heard.place) else { return };
        own.take_edges_before(seen.end.latest);
        own.watch.advance(seen.start.earliest);
        own.watch.observe(seen);
        if seen.direction == Direction::Sent {
            return;
        }
        if seen.kind == TrafficKind::Break {
            own.watch.take(Driving::Sent { start: seen.start, end: seen.end, is_break: true });
        }
        own.watch.take_spoil(seen.start.earliest);
        octets.iter().for_each(|octet| own.watch.take(Driving::of(octet)));
        if own.watch.take_spoil(seen.end.earliest).is_some() && seen.damage().is_some() {
            heard.standing = Standing::Unjudged;
        }
    }

    /// The plan whose device sent the most while the pin was on, and the watch on it.
    pub fn owner(self, is_stated: bool) -> Option<(usize, DriverWatch)> {
        let mut best = self.0.into_iter().max_by_key(|candidate| candidate.watch.driven)?;
        best.take_edges_before(Nanos::NEVER);
        (is_stated || best.watch.driven > 0).then_some((best.plan, best.watch))
    }
}
