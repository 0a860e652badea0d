//! What has happened on an SDI-12 line, for the rules that judge either end. Numbers are clauses of version 1.4.

mod facts;
mod frame;
mod order;
mod tries;
mod waking;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::judge::{Seen, Tracker};
use crate::protocol::sdi12::Kind;
use crate::results::TrafficKind;
use crate::template::{Scope, Value};
use crate::time::{Interval, Nanos, Span};
use frame::{Answer, Frame, Request};
use order::{Announcement, Order};
use tries::Tries;
use waking::Waking;

/// Of every time in clause 7.
const TOLERANCE: Nanos = Nanos::micros(400);
/// Spacing so long is certainly a break.
const BREAK: Nanos = Nanos(Nanos::millis(12).0 + TOLERANCE.0);
const USUAL_PATIENCE: Nanos = Nanos::millis(500);
/// Over a longer time, a sensor may have been set up anew.
const SAME_SET_UP: Nanos = Nanos::seconds(60);
/// Over a longer time, another sensor may have been put at the address that one has left.
const SAME_SENSORS: Nanos = Nanos::seconds(10);

/// What is known of the sensor at one address.
#[derive(Clone, Debug, Default)]
struct Sensor {
    /// `None` until it has answered, and then 10 until it has identified itself.
    version: Option<u16>,
    /// Whether its last measurement was one whose values come 35 characters at a time.
    has_short_answers: bool,
    order: Option<Arc<Order>>,
    /// The last of each kind and number.
    announcements: Vec<Arc<Announcement>>,
}

/// By address.
#[derive(Clone, Debug, Default)]
struct Sensors(BTreeMap<u8, Arc<Sensor>>);

impl Sensors {
    fn version(&self, address: u8) -> Option<u16> {
        self.0.get(&address)?.version
    }

    fn order(&self, address: u8) -> Option<&Arc<Order>> {
        self.0.get(&address)?.order.as_ref()
    }
}

/// The announcement after which the recorder keeps the line free for a service request.
#[derive(Clone, Debug)]
struct Holding {
    announcement: Arc<Announcement>,
    is_disturbed: bool,
    /// The end of the first break since.
    broken_at: Option<Interval>,
}

/// A change of address that a sensor has confirmed, until it has answered at the new one.
#[derive(Clone, Copy, Debug)]
struct Move {
    from: u8,
    to: u8,
    end: Interval,
    /// Whether it has since missed a command there that it had to answer.
    is_missed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// After so long without a try, the recorder has given a command up.
    patience: Nanos,
    waking: Waking,
    /// The command that waits for its answer, and whether that is owed.
    asked: Option<(Request, bool)>,
    sensors: Arc<Sensors>,
    holding: Option<Holding>,
    /// The sensor whose announced time has passed on a quiet line without a service request.
    overdue: Option<u8>,
    moved: Option<Move>,
    /// Whether nothing but the `!` that ends a command has come since a break.
    has_only_an_end: bool,
    is_after_a_break: bool,
    /// Tries are counted only once an answer has been seen.
    has_answers: bool,
    tries: Option<Arc<Tries>>,
}

impl Tracker for Line {
    fn after(&self, seen: &Arc<Seen>) -> Arc<dyn Tracker> {
        let mut line = self.clone();
        line.hear(seen);
        Arc::new(line)
    }

    fn facts(self: Arc<Self>) -> Value {
        Value::from_dyn_object(self)
    }
}

impl Line {
    pub fn new(scope: &Scope) -> Self {
        let stated = scope.get("device").and_then(|device| device.get_attr("give_up_after").ok());
        let patience = stated.and_then(|stated| stated.as_str()?.parse::<Span>().ok()?.on(None));
        Self { patience: patience.unwrap_or(USUAL_PATIENCE), ..Self::default() }
    }

    fn hear(&mut self, seen: &Arc<Seen>) {
        if seen.is_float() {
            return;
        }
        let was_after_a_break = std::mem::take(&mut self.is_after_a_break);
        self.has_only_an_end = was_after_a_break && seen.kind == TrafficKind::Stray && *seen.bytes == *b"!";
        match seen.kind {
            TrafficKind::Break => self.spacing(seen),
            TrafficKind::Frame => self.frame(seen),
            TrafficKind::Stray => self.lose_track(),
            TrafficKind::Opened | TrafficKind::Closed => return,
        }
        self.waking.traffic(seen);
    }

    fn frame(&mut self, seen: &Arc<Seen>) {
        if !seen.is_flawless() {
            self.lose_track();
        }
        match Frame::of(seen) {
            Some(Frame::Request(request)) => self.request(request),
            Some(Frame::Answer(answer)) => self.answer(&answer),
            None => self.tries.iter_mut().for_each(|tries| Arc::make_mut(tries).is_silent = false),
        }
    }

    /// Nobody knows what a sensor has made of a damaged frame.
    fn lose_track(&mut self) {
        (self.asked, self.holding, self.overdue, self.moved) = Default::default();
        self.waking.forget();
        self.change_sensors(|sensor| sensor.order = None);
    }

    fn spacing(&mut self, seen: &Seen) {
        let is_a_break = (seen.end - seen.start).earliest >= BREAK;
        self.is_after_a_break = is_a_break;
        self.waking.spacing(seen, is_a_break);
        self.note_if_overdue(seen);
        let Some(holding) = self.holding.as_mut().filter(|holding| holding.broken_at.is_none()) else { return };
        holding.is_disturbed = true;
        holding.broken_at = Some(seen.end).filter(|_| is_a_break);
        let announcement = holding.announcement.clone();
        if announcement.takes_time() && self.overdue != Some(announcement.request.address) {
            self.change_order(announcement.request.address, |order| order.spacing(seen, is_a_break));
        }
    }

    fn note_if_overdue(&mut self, seen: &Seen) {
        let quiet = self.holding.as_ref().filter(|holding| !holding.is_disturbed).map(|holding| &holding.announcement);
        if let Some(announcement) = quiet.filter(|it| it.takes_time() && it.is_certainly_over(seen.start)) {
            self.overdue = Some(announcement.request.address);
        }
    }

    fn request(&mut self, request: Request) {
        let Request { address, command, ref seen } = request;
        self.note_if_overdue(seen);
        self.holding = None;
        if let Some((moved, (missed, true))) = self.moved.as_mut().zip(self.asked.as_ref()) {
            moved.is_missed |= missed.address == moved.to;
        }
        self.moved.take_if(|moved| (seen.start - moved.end).latest > SAME_SENSORS);
        let is_owed = self.owes_an_answer(&request) && self.waking.needs_no_break(seen);
        self.waking.request(&request);
        // Any of these may change the data, also where no answer is seen.
        if command.kind == Kind::ChangeAddress {
            self.moved = None;
            self.change_sensors(|sensor| sensor.version = None);
        }
        if matches!(command.kind, Kind::Extended | Kind::ChangeAddress) || request.is_for_anyone() {
            self.change_sensors(|sensor| (sensor.order, sensor.announcements) = Default::default());
        }
        if request.starts_a_measurement() {
            self.sensor(address).order = None;
        } else if self.sensors.order(address).is_some_and(|order| order.is_under_way()) {
            self.change_order(address, |order| order.request(&request));
        }
        if self.has_answers {
            self.tries = Some(Arc::new(Tries::with(self.tries.as_deref(), &request, self.patience)));
        }
        self.asked = seen.is_flawless().then_some((request, is_owed));
    }

    /// Whether the sensor has answered before, knows the command, and is awake unless the line was idle too long.
    fn owes_an_answer(&self, request: &Request) -> bool {
        let version = self.sensors.version(request.address);
        let is_known = version.zip(request.since_version()).is_some_and(|(version, since)| version >= since);
        is_known && self.waking.hears(request)
    }

    fn answer(&mut self, answer: &Answer<'_>) {
        let (holding, asked) = (self.holding.take(), self.asked.take().map(|(request, _)| request));
        if let Some(mut tries) = self.tries.take().filter(|tries| !tries.is_ended_by(answer)) {
            Arc::make_mut(&mut tries).is_silent = false;
            self.tries = Some(tries);
        }
        if !answer.seen.is_flawless() {
            return;
        }
        self.has_answers = true;
        self.overdue = None;
        self.waking.answer(answer);
        self.moved.take_if(|moved| moved.to == answer.address || (moved.from == answer.address && moved.is_missed));
        let known = self.sensors.version(answer.address);
        let version = answer.version().or(known).or(Some(10));
        if version != known {
            self.sensor(answer.address).version = version;
        }
        if holding.is_some_and(|it| it.announcement.takes_time() && it.announcement.is_served_by(answer.seen)) {
            self.change_order(answer.address, Order::service_request);
        }
        let Some(request) = asked else {
            // The command is missing from the record, and may have begun another measurement.
            if answer.body() != Some("") {
                self.sensor(answer.address).order = None;
            }
            return;
        };
        if request.address == answer.address {
            self.own_answer(request, answer);
        } else if request.command.new_address.is_some_and(|new| new.byte() == answer.address) {
            self.moved =
                Some(Move { from: request.address, to: answer.address, end: answer.seen.end, is_missed: false });
        }
    }

    fn own_answer(&mut self, request: Request, answer: &Answer<'_>) {
        let Some(announcement) = Announcement::of(&request, answer).map(Arc::new) else {
            return self.change_order(answer.address, |order| order.answer(&request, answer));
        };
        let command = request.command;
        if command.kind.holds_the_line() {
            self.holding = Some(Holding { announcement: announcement.clone(), is_disturbed: false, broken_at: None });
        }
        let sensor = self.sensor(answer.address);
        if !command.metadata {
            sensor.has_short_answers = command.kind.holds_the_line();
            sensor.order = (announcement.count > 0).then(|| Arc::new(Order::new(announcement.clone())));
        }
        sensor.announcements.retain(|earlier| !earlier.request.measures_as(&request));
        sensor.announcements.push(announcement);
    }

    /// A recent announcement of the measurement that is asked for, to another form of its command.
    fn counterpart(&self) -> Option<&Arc<Announcement>> {
        let (asked, _) = self.asked.as_ref()?;
        let earlier =
            self.sensors.0.get(&asked.address)?.announcements.iter().find(|it| it.request.measures_as(asked))?;
        let is_recent = (asked.seen.end - earlier.end).latest < SAME_SET_UP;
        (is_recent && earlier.request.command != asked.command).then_some(earlier)
    }

    fn sensor(&mut self, address: u8) -> &mut Sensor {
        Arc::make_mut(Arc::make_mut(&mut self.sensors).0.entry(address).or_default())
    }

    fn change_sensors(&mut self, change: impl Fn(&mut Sensor)) {
        Arc::make_mut(&mut self.sensors).0.values_mut().for_each(|sensor| change(Arc::make_mut(sensor)));
    }

    fn change_order(&mut self, address: u8, change: impl FnOnce(&mut Order)) {
        if let Some(order) = self.sensors.order(address) {
            let mut order = Order::clone(order);
            change(&mut order);
            self.sensor(address).order = Some(Arc::new(order));
        }
    }
}
