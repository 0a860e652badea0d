//! Drawing sequences until the count or the time is up, and looking into each new kind of deviation.

use std::collections::{HashMap, VecDeque};
use std::time::Instant;

use super::attempt::{Runner, Sighting};
use super::dice::Dice;
use super::found::Findings;
use super::shrink::shrink;
use super::subject::{Subject, Symptom};
use super::trial::Manner;
use super::{News, Order};
use crate::engine::Flow;

/// How many earlier sequences are kept, since one may have left the device in the state that matters.
const REMEMBERED: usize = 4;
/// How often a deviation that does not come again is looked into. Shrinking one to another id counts for more.
const MOST_INQUIRIES: u32 = 12;
const SHRINKING_COUNTS: u32 = 3;
/// A kind of step that has had a part in so many deviations, and in most of its tries, is then seldom sent.
const WELL_KNOWN: u64 = 5;
const SELDOM_PERCENT: u32 = 3;

#[derive(Clone, Copy, Default)]
struct Tally {
    tried: u64,
    deviated: u64,
}

pub struct Search<'a, S: Subject> {
    pub runner: Runner<'a, S>,
    pub findings: Findings<S::Step>,
    /// Those of the search itself, without what it took to confirm and shrink.
    pub exchanges: u64,
    pub sequences: u64,
    dice: Dice,
    history: VecDeque<Vec<S::Step>>,
    tallies: HashMap<S::Kind, Tally>,
    inquiries: HashMap<String, u32>,
}

impl<'a, S: Subject> Search<'a, S> {
    pub fn new(runner: Runner<'a, S>, seed: u64) -> Self {
        Self {
            runner,
            findings: Findings::default(),
            exchanges: 0,
            sequences: 0,
            dice: Dice::new(seed),
            history: VecDeque::new(),
            tallies: HashMap::new(),
            inquiries: HashMap::new(),
        }
    }

    pub fn run(&mut self, order: &Order, tell: &mut dyn FnMut(News<'_>)) -> Flow {
        let began = Instant::now();
        let count = order.count.or(order.length.is_none().then_some(S::USUAL_COUNT));
        loop {
            let by_count = count.map(|count| self.exchanges as f64 / count as f64);
            let by_time = order.length.map(|length| began.elapsed().div_duration_f64(length));
            let share = by_count.into_iter().chain(by_time).fold(0.0, f64::max);
            tell(News::Progress { share, exchanges: self.exchanges, findings: self.findings.len() });
            if share >= 1.0 && self.exchanges > 0 {
                return Ok(());
            }
            self.try_one()?;
        }
    }

    /// Draws a sequence. Time on the line goes to what is still unknown, not to meeting one fault again and again.
    fn draw(&mut self) -> Vec<S::Step> {
        let mut steps = self.runner.subject.draw(&mut self.dice);
        steps.retain(|step| {
            let tally = self.tallies.entry(self.runner.subject.kind(step)).or_default();
            let is_known = tally.deviated >= WELL_KNOWN && 2 * tally.deviated > tally.tried;
            let is_kept = !is_known || self.dice.chance(SELDOM_PERCENT);
            tally.tried += u64::from(is_kept);
            is_kept
        });
        steps
    }

    fn try_one(&mut self) -> Flow {
        let steps = self.draw();
        let before = self.runner.trial.exchanges;
        let alarms_before = self.runner.alarms.count();
        let sighting = self.runner.attempt(&steps, Manner::SEARCHING);
        self.exchanges += self.runner.trial.exchanges - before;
        self.sequences += 1;
        let Some(sighting) = sighting? else {
            self.history.push_back(steps);
            self.history.drain(..self.history.len().saturating_sub(REMEMBERED));
            return Ok(());
        };
        for step in sighting.steps.iter().rev().take(2) {
            self.tallies.entry(self.runner.subject.kind(step)).or_default().deviated += 1;
        }
        let earlier: Vec<S::Step> = self.history.drain(..).flatten().collect();
        self.inquire(sighting, &earlier)?;
        self.runner.alarms.sought = None;
        // An alarm that came beside another deviation has to come again to be looked into.
        if self.runner.alarms.has_news_since(alarms_before) {
            self.runner.restart()?;
        }
        Ok(())
    }

    /// Counts a deviation that is known. One that is new has to come again before it is held against the device.
    fn inquire(&mut self, first: Sighting<S::Step>, earlier: &[S::Step]) -> Flow {
        let inquiries = self.inquiries.entry(first.deviation.id.clone()).or_default();
        // All stops have one id, so only shrinking can tell whether this one has another cause.
        let is_known = self.findings.is_confirmed(&first.deviation.id) && first.deviation.symptom != Symptom::Stopped;
        if is_known || *inquiries >= MOST_INQUIRIES {
            self.findings.count(&first.deviation.id);
            return Ok(());
        }
        *inquiries += 1;
        self.runner.alarms.seek(&first.deviation);
        let again = self.repeat(&first, earlier);
        let Ok(Some(mut best)) = again else {
            self.findings.add_unconfirmed(first);
            return again.map(drop);
        };
        *self.inquiries.entry(first.deviation.id.clone()).or_default() += SHRINKING_COUNTS;
        self.runner.alarms.seek(&best.deviation);
        let shrunk = shrink(&mut self.runner, &mut best);
        let subject = &self.runner.subject;
        self.findings.add_confirmed(best, &first.deviation.id, |a, b| subject.kind(a) == subject.kind(b));
        shrunk
    }

    fn repeat(&mut self, first: &Sighting<S::Step>, earlier: &[S::Step]) -> Flow<Option<Sighting<S::Step>>> {
        let with_earlier = [earlier, &first.steps].concat();
        for steps in [&first.steps, &with_earlier] {
            for manner in Manner::CONFIRMING {
                let Some(again) = self.runner.attempt(steps, manner)? else { continue };
                if first.deviation.symptom != Symptom::Alarm || again.deviation.is_like(&first.deviation) {
                    return Ok(Some(again));
                }
            }
        }
        Ok(None)
    }
}
