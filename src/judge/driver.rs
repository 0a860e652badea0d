//! Following the pin that turns a device's line driver on, turn by turn, to the verdicts on it.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::drive::{Drive, DriverLimits, Duty, Output, Reading};
use super::tally::Tally;
use super::{Channel, Finding, Mask, Seen, Stopwatch};
use crate::results::{CaseResult, Direction, DriverSpan, Kind, Level, Measurement, SkipCause, Verdict};
use crate::rig::Target;
use crate::suite::Subject;
use crate::time::{Interval, Nanos};
use crate::transcript::Driving;

/// Characters that are closer than so many of their lengths are one transmission.
const LONGEST_GAP: f64 = 1.5;
/// How many characters late we may learn of one.
const DELAY: f64 = 2.0;
const FRAMES_KEPT: usize = 8;
const SPANS_KEPT: usize = 200;

enum Input {
    Own(Driving),
    /// The other side begins to send, and sends until then.
    Other {
        start: Interval,
        end: Interval,
    },
}

#[derive(Default)]
struct Record {
    tally: Tally,
    stopwatch: Stopwatch,
    /// The turn that the tally's evidence shows.
    span: Option<DriverSpan>,
}

/// A fault of the driver that has kept either side from hearing the other.
pub struct Spoil {
    pub finding: Finding,
    pub measurement: Option<Measurement>,
}

pub struct DriverWatch {
    channel: Arc<Channel>,
    limits: DriverLimits,
    /// Inputs come when they are complete, and are taken in the order in which they began.
    pending: BTreeMap<(Nanos, u64), Input>,
    inputs: u64,
    drive: Option<Drive>,
    /// When the other side's last transmission ends.
    other_until: Nanos,
    frames: VecDeque<Arc<Seen>>,
    records: [Record; 4],
    spoil: Option<Spoil>,
    /// Whether the last crossing has been taken as a spoil, by whichever case made it.
    is_crossing_told: bool,
    spans: VecDeque<DriverSpan>,
    /// How many of the device's characters began with the driver on.
    pub driven: u64,
}

impl DriverWatch {
    pub fn new(channel: &Arc<Channel>, limits: DriverLimits) -> Self {
        Self {
            channel: channel.clone(),
            limits,
            pending: BTreeMap::new(),
            inputs: 0,
            drive: None,
            other_until: -Nanos::NEVER,
            frames: VecDeque::new(),
            records: Default::default(),
            spoil: None,
            is_crossing_told: false,
            spans: VecDeque::new(),
            driven: 0,
        }
    }

    /// For a capture that begins with the driver on.
    pub fn begin_on(&mut self, at: Interval) {
        self.drive = Some(Drive { on: Some(at), is_clipped: true, ..Drive::default() });
    }

    fn add(&mut self, at: Nanos, input: Input) {
        self.inputs += 1;
        self.pending.insert((at, self.inputs), input);
    }

    pub fn take(&mut self, driving: Driving) {
        match driving {
            Driving::Switched { at, .. } => self.add(at.earliest, Input::Own(driving)),
            Driving::Sent { start, .. } => self.add(start.latest, Input::Own(driving)),
        }
    }

    /// Takes a frame or a break of either side.
    pub fn observe(&mut self, seen: &Arc<Seen>) {
        if seen.channel.index != self.channel.index {
            return;
        }
        if seen.direction == Direction::Sent {
            self.add(seen.start.latest, Input::Other { start: seen.start, end: seen.end });
        }
        if self.frames.len() == FRAMES_KEPT {
            self.frames.pop_front();
        }
        self.frames.push_back(seen.clone());
    }

    /// Goes as far as all has been told by `now`.
    pub fn keep_up(&mut self, now: Nanos) {
        self.advance(now - self.limits.character.chars(DELAY));
    }

    /// Takes in all that began before `until`.
    pub fn advance(&mut self, until: Nanos) {
        while let Some(entry) = self.pending.first_entry().filter(|entry| entry.key().0 < until) {
            match entry.remove() {
                Input::Own(Driving::Switched { at, on: true }) => self.switch_on(at),
                Input::Own(Driving::Switched { at, on: false }) => self.switch_off(at),
                Input::Own(Driving::Sent { start, end, is_break }) => {
                    self.send(Output { start, end, ends_with_a_break: is_break });
                }
                Input::Other { start, end } => self.cross(start, end),
            }
        }
    }

    fn follows(&self, earlier: Interval, later: Interval) -> bool {
        later.earliest < earlier.latest + self.limits.character.chars(LONGEST_GAP)
    }

    fn switch_on(&mut self, at: Interval) {
        match self.drive {
            Some(drive) if drive.is_on() => return,
            Some(drive @ Drive { on: None, output: Some(output), .. }) if at.earliest < output.end.latest => {
                self.drive = Some(Drive { on: Some(at), ..drive });
                self.note_spoil(at);
            }
            _ => {
                self.conclude_turn(at);
                // A UART has a character in the middle of its stop bit, and may answer from then on.
                let crossed = Some(at).filter(|_| at.latest < self.other_until - self.limits.character.time());
                self.is_crossing_told = false;
                self.drive = Some(Drive { on: Some(at), crossed, ..Drive::default() });
            }
        }
        if self.spans.len() == SPANS_KEPT {
            self.spans.pop_front();
        }
        self.spans.push_back(DriverSpan { on_us: at.latest.as_micros(), off_us: None });
    }

    fn switch_off(&mut self, at: Interval) {
        let Some(drive) = self.drive.as_mut().filter(|drive| drive.is_on()) else { return };
        drive.off = Some(at);
        drive.doubt = self.channel.endpoint.remarks.doubt();
        if !self.is_crossing_told {
            self.note_spoil(at);
        }
        if let Some(span) = self.spans.back_mut() {
            span.off_us = Some(at.latest.as_micros());
        }
    }

    fn send(&mut self, sent: Output) {
        let goes_on = self.drive.is_some_and(|drive| {
            let last = drive.output.map(|output| output.end).or(drive.off);
            drive.is_on() || last.is_some_and(|last| self.follows(last, sent.start))
        });
        if !goes_on {
            self.conclude_turn(sent.start);
        }
        let drive = self.drive.get_or_insert_default();
        drive.output = Some(Output { start: drive.output.map_or(sent.start, |first| first.start), ..sent });
        drive.crossed = None;
        self.is_crossing_told = false;
        self.driven += u64::from(drive.is_on());
        if drive.off.is_some() {
            self.note_spoil(sent.end);
        }
    }

    fn cross(&mut self, start: Interval, end: Interval) {
        self.other_until = self.other_until.max(end.latest);
        match &mut self.drive {
            Some(drive) if drive.is_on() => {
                drive.crossed = Some(start);
                self.is_crossing_told = false;
                // One that has sent nothing may be about to.
                if drive.output.is_some() {
                    self.note_spoil(start);
                }
            }
            Some(drive) if drive.output.is_some_and(|output| start.earliest < output.end.latest) => {}
            _ => self.conclude_turn(start),
        }
    }

    fn readings(&self, drive: &Drive, now: Interval) -> Vec<Reading> {
        // On a captured bus, another station may have sent it.
        let is_anothers = drive.on.is_none() && self.channel.endpoint.target == Target::Capture;
        drive.readings(&self.limits, now).filter(|_| !is_anothers).collect()
    }

    fn note_spoil(&mut self, now: Interval) {
        let readings = self.drive.map(|drive| self.readings(&drive, now)).unwrap_or_default();
        if let Some(Reading { failure: Some(finding), measurement, .. }) = readings.into_iter().find(|it| it.spoils) {
            self.spoil = Some(Spoil { finding, measurement });
        }
    }

    fn conclude_turn(&mut self, now: Interval) {
        if self.drive.is_some_and(|drive| drive.on.is_none()) {
            self.note_spoil(now);
        }
        let Some(drive) = self.drive.take() else { return };
        let begin = drive.on.or(drive.output.map(|output| output.start)).unwrap_or(now);
        let end = drive.off.unwrap_or(now).later(drive.output.map_or(begin, |output| output.end));
        let first = self.frames.iter().position(|seen| seen.end.latest > begin.latest).unwrap_or(self.frames.len());
        let near = self.frames.iter().skip(first.saturating_sub(1)).filter(|seen| seen.start.earliest < end.latest);
        for Reading { duty, measurement, failure, .. } in self.readings(&drive, now) {
            let record = &mut self.records[duty as usize];
            let nearest_before = record.stopwatch.least_margin();
            if let Some(measurement) = measurement {
                record.stopwatch.judge(measurement, &self.channel, None);
            }
            let evidence = || {
                let off_us = drive.off.map(|off| off.latest.as_micros());
                record.span = drive.on.map(|on| DriverSpan { on_us: on.latest.as_micros(), off_us });
                near.clone().cloned().collect()
            };
            match failure {
                Some(failure) => record.tally.fail(failure, false, evidence),
                None => record.tally.pass(evidence, record.stopwatch.least_margin() < nearest_before),
            }
        }
    }

    /// What has spoilt the traffic since the last call, if anything has. The line has come to rest at `now`.
    pub fn take_spoil(&mut self, now: Nanos) -> Option<Spoil> {
        self.advance(now);
        if let Some(drive) = self.drive {
            let is_in_the_way = drive.is_on() && drive.crossed.is_some() && !self.is_crossing_told;
            if is_in_the_way {
                self.note_spoil(Interval::exact(now));
            } else if drive.on.is_none() {
                self.conclude_turn(Interval::exact(now));
            }
        }
        self.is_crossing_told |= self.spoil.is_some();
        self.spoil.take()
    }

    /// When the driver was on since the last call.
    pub fn take_spans(&mut self) -> Vec<DriverSpan> {
        let spans = Vec::from(std::mem::take(&mut self.spans));
        self.spans.extend(spans.last().filter(|span| span.off_us.is_none()));
        spans
    }

    /// A result for each duty, from `blank`. `is_release_stated` says whether that limit is a standard's.
    pub fn conclude(
        mut self,
        now: Nanos,
        blank: &CaseResult,
        is_release_stated: bool,
        mask: &mut Mask,
    ) -> Vec<CaseResult> {
        self.advance(Nanos::NEVER);
        self.conclude_turn(Interval::exact(now));
        let result = |(duty, Record { tally, stopwatch, span }): (Duty, Record)| {
            tally.evidence.iter().for_each(|seen| mask.learn(seen));
            let mut result = CaseResult {
                id: duty.id().to_owned(),
                title: duty.title(),
                level: if duty == Duty::Released && !is_release_stated { Level::Should } else { Level::Must },
                kind: Kind::Timing,
                rule: true,
                verdict: Verdict::Pass,
                traffic: tally.evidence.iter().map(|seen| seen.traffic()).collect(),
                driver: span.into_iter().collect(),
                measurements: stopwatch.measurements,
                ..blank.clone()
            };
            match (tally.failure(Subject::Frame), stopwatch.doubt, tally.remark(Subject::Frame)) {
                (Some(failure), ..) => failure.settle(result.level.verdict_of_failure(), &mut result),
                (None, Some(doubt), _) => doubt.settle(Verdict::Inconclusive, &mut result),
                (None, None, Some(remark)) => result.notes.push(remark),
                (None, None, None) => result.skip(SkipCause::NotApplicable, Tally::nothing_concerned(Subject::Frame)),
            }
            mask.result(&mut result);
            result
        };
        Duty::ALL.into_iter().zip(self.records).map(result).collect()
    }
}
