//! Counting each station's exchanges, in memory that does not grow with their number.

use std::collections::BTreeMap;
use std::net::SocketAddr;

use indexmap::IndexMap;
use serde_json::Value;

use super::MOST_STATIONS;
use crate::judge::{Certainty, Evaluator, Exchange, Fate, Mask, Record, Seen};
use crate::protocol::{Protocol, Side};
use crate::results::{Period, RequestCounts, Station};
use crate::time::{Interval, Nanos};
use crate::yaml::spelling;

/// When a capture outgrows so many periods, they are joined in pairs.
const MOST_PERIODS: usize = 120;
const SHORTEST_PERIOD: Nanos = Nanos::millis(1);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Name {
    side: Side,
    server: Option<SocketAddr>,
    address: Option<Value>,
}

#[derive(Default)]
struct Figures {
    counts: RequestCounts,
    /// How often each response time came, rounded to three digits.
    times: BTreeMap<Nanos, u64>,
    worst: Option<Nanos>,
    periods: Vec<Period>,
}

pub struct Stations {
    record: Record,
    all: IndexMap<Name, Figures, foldhash::fast::RandomState>,
    period: Nanos,
    /// The exchanges that the traffic leaves in doubt.
    pub unsure: u64,
}

fn middle(instant: Interval) -> Nanos {
    instant.earliest + instant.width() / 2
}

/// The best guess, for people. Verdicts go by intervals.
pub fn response_time(request: &Seen, answer: &Seen, record: Record) -> Option<Nanos> {
    let time = match record {
        Record::Whole => middle(answer.start) - middle(request.end),
        Record::Log { .. } => answer.stamp? - request.stamp?,
    };
    Some(time.max(Nanos::ZERO))
}

fn to_three_digits(time: Nanos) -> Nanos {
    let unit = 10_i64.pow(time.0.max(1).ilog10().saturating_sub(2));
    Nanos((time.0 + unit / 2) / unit * unit)
}

fn join(period: &mut Period, other: Period) {
    period.counts.add(other.counts);
    period.worst_us = period.worst_us.into_iter().chain(other.worst_us).reduce(f64::max);
}

impl Stations {
    pub fn new(record: Record) -> Self {
        Self { record, all: IndexMap::default(), period: SHORTEST_PERIOD, unsure: 0 }
    }

    pub fn count(
        &mut self,
        exchange: &Exchange<'_>,
        server: Option<SocketAddr>,
        address: Option<&Value>,
        evaluator: &mut Evaluator,
    ) {
        let is_unsure = exchange.certainty == Certainty::Unsure;
        self.unsure += u64::from(is_unsure);
        let Some(request) = exchange.request().filter(|request| request.damage().is_none()) else { return };
        let mut counts = RequestCounts::default();
        match &exchange.fate {
            Fate::Answered { answer, .. } if answer.seen.damage().is_some() => counts.damaged = 1,
            Fate::Answered { answer, .. } if exchange.kind.is_refusal(&answer.seen, evaluator) => counts.refused = 1,
            Fate::Answered { .. } => counts.answered = 1,
            _ if is_unsure => return,
            _ => counts.unanswered = 1,
        }
        let time = exchange.answer().and_then(|answer| response_time(request, answer, self.record));
        let at = if self.record == Record::Whole { Some(request.start.latest) } else { request.stamp };
        let place = at.map(|at| self.place_of(at));

        let mut name = Name { side: exchange.kind.asker.other(), server, address: address.cloned() };
        if self.all.len() >= MOST_STATIONS && !self.all.contains_key(&name) {
            name = Name { server: None, address: Some("...".into()), ..name };
        }
        let figures = self.all.entry(name).or_default();
        figures.counts.add(counts);
        figures.worst = figures.worst.max(time);
        if let Some(time) = time {
            *figures.times.entry(to_three_digits(time)).or_default() += 1;
        }
        if let Some(place) = place {
            figures.periods.resize(figures.periods.len().max(place + 1), Period::default());
            join(&mut figures.periods[place], Period { counts, worst_us: time.map(Nanos::as_micros) });
        }
    }

    /// The period that holds an instant.
    fn place_of(&mut self, at: Nanos) -> usize {
        let at = at.0.max(0);
        while at / self.period.0 >= MOST_PERIODS as i64 {
            self.period = self.period * 2;
            for figures in self.all.values_mut() {
                let joined = |pair: &[Period]| {
                    let mut period = Period::default();
                    pair.iter().for_each(|half| join(&mut period, *half));
                    period
                };
                figures.periods = figures.periods.chunks(2).map(joined).collect();
            }
        }
        (at / self.period.0) as usize
    }

    pub fn conclude(self, bench: &str, protocol: &Protocol, mask: &Mask) -> Vec<Station> {
        let station = |(name, figures): (Name, Figures)| {
            let mut address = name.address.as_ref().map(spelling);
            address.iter_mut().for_each(|address| mask.text(address));
            Station {
                bench: bench.to_owned(),
                role: protocol.role(name.side).to_owned(),
                server: name.server.map(|server| server.to_string()),
                address,
                requests: figures.counts.total(),
                counts: figures.counts,
                median_us: figures.median().map(Nanos::as_micros),
                worst_us: figures.worst.map(Nanos::as_micros),
                period_us: self.period.as_micros(),
                periods: figures.periods,
            }
        };
        self.all.into_iter().map(station).collect()
    }
}

impl Figures {
    /// Of an even number of times, the lower of the two in the middle.
    fn median(&self) -> Option<Nanos> {
        let mut left = self.times.values().sum::<u64>().div_ceil(2);
        let found = self.times.iter().find(|(_, count)| {
            left = left.saturating_sub(**count);
            left == 0
        });
        found.map(|(time, _)| *time).min(self.worst)
    }
}
