//! One suite over a capture: each event and each exchange goes to the rules of the device that it concerns.

use std::collections::{HashMap, HashSet};
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use jiff::Timestamp;
use serde_json::Value;

use super::MOST_STATIONS;
use super::addresses::{Addresses, station_of};
use super::ear::Standing;
use super::sections::{Owner, Sections, Verdicts, Who};
use super::source::Source;
use super::stations::Stations;
use crate::judge::{Conversation, Exchange, Matcher, Occasion, Seen, Turn};
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::protocol::Side;
use crate::results::{Direction, SuiteRun, TrafficKind};
use crate::time::{Interval, Nanos};
use crate::transcript::Port;
use crate::yaml::FileError;

/// Frames that the suite is not about, and how many of them the device has sent.
struct LeftOut<'a> {
    matcher: Matcher<'a>,
    summary: Message,
    count: u64,
}

pub struct CaptureRuleChecker<'a> {
    device: Side,
    /// What `now()` reads, and its reading at instant zero, where the capture has a date.
    clock: Option<(&'a AtomicI64, Timestamp)>,
    conversation: Conversation<'a>,
    addresses: Option<Addresses<'a>>,
    sections: Sections<'a>,
    left_out: Vec<LeftOut<'a>>,
    servers: HashMap<Port, SocketAddr, foldhash::fast::RandomState>,
    /// The addresses that requests are known to mean one station by.
    real_stations: HashSet<Value, foldhash::fast::RandomState>,
    /// The damaged frames on a bus that nothing ties to a device.
    ownerless: u64,
    /// The frames of the other side.
    pub others_frames: u64,
    /// One checker counts the exchanges for all.
    pub stations: Option<Stations>,
}

impl<'a> CaptureRuleChecker<'a> {
    pub fn new(plan: &'a Plan<'a>, source: &'a Source, counts_exchanges: bool) -> Result<Self, FileError> {
        let mut conversation = plan.conversation();
        conversation.record = source.kind_of_record();
        let channel = &plan.channels[0];
        let judged = plan.rules.iter().filter(|rule| source.obstacle(rule.body, rule.blank.kind, channel).is_none());
        conversation.remember_only_for(judged.map(|rule| rule.body));
        conversation.kinds.retain(|kind| counts_exchanges || kind.asker != channel.dialect.device);
        let addresses = Addresses::of(plan, &conversation);
        let mut left_out = Vec::new();
        for spec in plan.setup.merged.files().flat_map(|file| &file.out_of_scope) {
            let matcher = Matcher::new(&spec.pattern, channel, &plan.scope)?;
            left_out.push(LeftOut { matcher, summary: spec.summary.message(&plan.scope)?, count: 0 });
        }
        Ok(Self {
            device: channel.dialect.device,
            clock: source.started().map(|started| (&*plan.clock, started)),
            sections: Sections::new(plan, source, addresses.as_ref().map_or("", |addresses| addresses.key)),
            conversation,
            addresses,
            left_out,
            servers: HashMap::default(),
            real_stations: HashSet::default(),
            ownerless: 0,
            others_frames: 0,
            stations: counts_exchanges.then(|| Stations::new(source.kind_of_record())),
        })
    }

    /// `server` is that of the event's connection, in a packet capture.
    pub fn hear(&mut self, seen: &Arc<Seen>, standing: Standing, server: Option<SocketAddr>) {
        if let Some((clock, started)) = self.clock {
            clock.store(started.as_millisecond() + seen.start.latest.as_millis() as i64, Ordering::Relaxed);
        }
        if let Some(server) = server {
            self.servers.insert(seen.port, server);
        }
        self.others_frames += u64::from(seen.is_frame() && seen.direction == Direction::Sent);
        let standing = if self.is_left_out(seen) { Standing::Unjudged } else { standing };
        let turn = standing.follow(seen, &mut self.conversation);
        let paired = self.judge_exchanges(Some(seen));
        let owner = self.owner_of_event(seen, paired.as_ref().and_then(Option::as_ref));
        let owner = if paired == Some(None) { Some(self.owner(seen.port, None)) } else { owner };
        if let Some((turn, owner)) = turn.zip(owner) {
            self.judge_event(&turn, owner, standing);
        }
        if seen.kind == TrafficKind::Closed {
            self.servers.remove(&seen.port);
        }
    }

    fn is_left_out(&mut self, seen: &Arc<Seen>) -> bool {
        let evaluator = &mut self.conversation.evaluator;
        let Some(group) = self.left_out.iter_mut().find(|group| evaluator.fits(&group.matcher, seen)) else {
            return false;
        };
        group.count += u64::from(seen.direction == Direction::Received);
        true
    }

    fn judge_event(&mut self, turn: &Turn, owner: Owner, standing: Standing) {
        let Some(mut occasion) = Occasion::of_event(turn, standing.certainty()) else { return };
        // A connection on which the device has said nothing makes no section.
        let is_known = || turn.before.received.is_some() && self.sections.has(&owner);
        if turn.seen.kind == TrafficKind::Opened || (turn.seen.kind == TrafficKind::Closed && !is_known()) {
            return;
        }
        occasion.lacks_past = standing == Standing::First;
        let section = self.sections.of(owner);
        section.frames += u64::from(turn.seen.is_frame());
        occasion.judge(&mut section.rules, &self.conversation);
    }

    /// Whether an answer has merely copied the address of a request that names no station, such as a broadcast.
    fn is_a_wildcard(&mut self, station: &Value, exchange: &Exchange<'_>) -> bool {
        let Some(request) = exchange.request().filter(|_| exchange.answer().is_some()) else { return false };
        if self.real_stations.contains(station) || exchange.kind.station(request) != Some(station) {
            return false;
        }
        let is_due = exchange.kind.is_due(request, &mut self.conversation.evaluator);
        if is_due && self.real_stations.len() < MOST_STATIONS {
            self.real_stations.insert(station.clone());
        }
        !is_due
    }

    /// If `latest` answers a request, gives its station, which is `None` if the answer names none that can exist.
    fn judge_exchanges(&mut self, latest: Option<&Arc<Seen>>) -> Option<Option<Value>> {
        let mut paired = None;
        let mut done = std::mem::take(&mut self.conversation.done);
        for exchange in done.drain(..) {
            let occasion = Occasion::of_exchange(&exchange);
            if occasion.is_none() && self.stations.is_none() {
                continue;
            }
            let port = exchange.last_turn().seen.port;
            let mut station = station_of(&exchange, &mut self.conversation.evaluator);
            if station.is_some_and(|station| self.is_a_wildcard(station, &exchange)) {
                station = None;
            }
            if let Some(stations) = &mut self.stations {
                stations.count(&exchange, self.servers.get(&port).copied(), station, &mut self.conversation.evaluator);
            }
            let Some(occasion) = occasion.filter(|occasion| occasion.is_provable()) else { continue };
            // The stated device answers for what it sends, whoever was asked.
            let own = exchange.answer().and_then(|answer| exchange.kind.station(answer));
            if own.zip(self.addresses.as_ref()).is_some_and(|(own, addresses)| addresses.picked.contains(own)) {
                station = own;
            }
            if exchange.answer().zip(latest).is_some_and(|(answer, latest)| Arc::ptr_eq(answer, latest)) {
                paired = Some(station.cloned()).filter(|station| station.is_some() || own.is_some());
            }
            let owner = self.owner(port, station.cloned());
            // A request to another address than the stated one says nothing of the device.
            if exchange.answer().is_some() || owner.who != Who::Others {
                occasion.judge(&mut self.sections.of(owner).rules, &self.conversation);
            }
        }
        self.conversation.done = done;
        paired
    }

    /// Where the device listens, if it is the server of this connection.
    fn own_server(&self, port: Port) -> Option<SocketAddr> {
        self.servers.get(&port).copied().filter(|_| self.device == Side::Server)
    }

    fn owner(&self, port: Port, address: Option<Value>) -> Owner {
        let who = match (&self.addresses, address) {
            (Some(addresses), Some(address)) if addresses.picked.is_empty() => Who::Address(address),
            (Some(addresses), Some(address)) if !addresses.picked.contains(&address) => Who::Others,
            _ => Who::Described,
        };
        Owner { server: self.own_server(port), who }
    }

    /// `None` for the other side's events, and for noise.
    fn owner_of_event(&mut self, seen: &Arc<Seen>, paired: Option<&Value>) -> Option<Owner> {
        let server = self.own_server(seen.port);
        let Some(addresses) = &mut self.addresses else { return Some(self.owner(seen.port, None)) };
        let is_known = |address: &Value| self.sections.has(&Owner { server, who: Who::Address(address.clone()) });
        let address = addresses.hear(seen, paired, is_known);
        if seen.direction == Direction::Sent && seen.kind != TrafficKind::Closed {
            return None;
        }
        let is_on_a_bus = self.device == Side::Server && !seen.channel.endpoint.line.medium.has_connections();
        if address.is_none() && is_on_a_bus && seen.is_frame() && seen.damage().is_some() {
            self.ownerless += 1;
            return None;
        }
        Some(self.owner(seen.port, address))
    }

    /// Judges the requests that are still open when the capture ends.
    pub fn finish(&mut self, end: Nanos) {
        self.conversation.finish(Interval::exact(end));
        self.judge_exchanges(None);
    }

    pub fn conclude(self, run: &SuiteRun, doubt: Option<&Message>) -> Verdicts {
        let is_picking = self.addresses.is_some_and(|addresses| !addresses.picked.is_empty());
        let mut verdicts = self.sections.conclude(run, doubt, is_picking);
        verdicts.unjudged.extend(super::counted([(
            self.ownerless,
            "damaged frames that answer no request and have no known address, not judged".into(),
        )]));
        for LeftOut { summary, count, .. } in self.left_out.into_iter().filter(|group| group.count > 0) {
            let role = Message::term(run.role.clone());
            verdicts.unjudged.push(message!("{summary}, from the {role}, not judged: {count}", summary, role, count));
        }
        verdicts
    }
}
