//! A measurement, from its announcement to the last of its values (4.4.5 to 4.4.8).

use std::sync::Arc;

use super::TOLERANCE;
use super::frame::{Answer, Request};
use crate::judge::Seen;
use crate::protocol::sdi12::Kind;
use crate::time::{Interval, Nanos};

#[derive(Debug)]
pub struct Announcement {
    pub request: Request,
    pub seconds: u16,
    pub count: u16,
    pub end: Interval,
}

impl Announcement {
    pub fn of(request: &Request, answer: &Answer<'_>) -> Option<Self> {
        request.command.kind.count_digits()?;
        Some(Self {
            request: request.clone(),
            seconds: answer.seconds()?,
            count: answer.count()?,
            end: answer.seen.end,
        })
    }

    fn time(&self) -> Nanos {
        Nanos::seconds(self.seconds.into())
    }

    /// Whether the sensor is now measuring.
    pub fn takes_time(&self) -> bool {
        self.seconds > 0 && self.count > 0 && !self.request.command.metadata
    }

    /// Each of its seconds has the tolerance.
    pub fn is_certainly_over(&self, now: Interval) -> bool {
        (now - self.end).earliest > self.time() + TOLERANCE * i64::from(self.seconds)
    }

    /// Whether the frame is its service request.
    pub fn is_served_by(&self, seen: &Seen) -> bool {
        *seen.bytes == [self.request.address, b'\r', b'\n']
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// No service request and no command for the sensor has come.
    Running,
    /// The same, after spacing that may have ended it.
    Disturbed {
        is_aborted: bool,
    },
    /// A command has come that aborts it if the sensor has heard it.
    Interrupted,
    Aborted,
    Ready,
    /// It may be either.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Order {
    pub announcement: Arc<Announcement>,
    pub stage: Stage,
    /// The number of the data command that is to follow.
    pub next: u16,
    /// How many values have been read.
    pub got: usize,
    /// The values of aD0!.
    pub first: Option<Arc<str>>,
}

impl Order {
    pub fn new(announcement: Arc<Announcement>) -> Self {
        Self { announcement, stage: Stage::Running, next: 0, got: 0, first: None }
    }

    pub fn is_under_way(&self) -> bool {
        matches!(self.stage, Stage::Running | Stage::Disturbed { .. } | Stage::Interrupted)
    }

    /// A sensor may be done before its time, so only what comes in the first half of it is taken to abort.
    fn is_early(&self, now: Interval) -> bool {
        (now - self.announcement.end).latest < self.announcement.time() / 2
    }

    /// Takes spacing while the recorder was to hold the line (4.4.5.1).
    pub fn spacing(&mut self, seen: &Seen, is_a_break: bool) {
        if self.is_under_way() {
            self.stage = Stage::Disturbed { is_aborted: is_a_break && self.is_early(seen.end) };
        }
    }

    pub fn service_request(&mut self) {
        self.stage = if self.stage == Stage::Running { Stage::Ready } else { Stage::Unknown };
    }

    /// Takes a command for its sensor while it is under way (4.4.7.1).
    pub fn request(&mut self, request: &Request) {
        let Announcement { request: start, end, .. } = &*self.announcement;
        let is_plain = matches!(request.command.kind, Kind::Acknowledge | Kind::Identify | Kind::Data);
        let aborts = is_plain && !start.command.kind.holds_the_line() && self.is_early(request.seen.end);
        self.stage = match self.stage {
            Stage::Disturbed { is_aborted: true } => Stage::Aborted,
            Stage::Running if (request.seen.start - *end).earliest >= self.announcement.time() => Stage::Ready,
            Stage::Running | Stage::Interrupted if aborts => Stage::Interrupted,
            _ => Stage::Unknown,
        };
    }

    pub fn answer(&mut self, request: &Request, answer: &Answer<'_>) {
        if self.stage == Stage::Interrupted {
            self.stage = Stage::Aborted;
        }
        let is_next =
            matches!(request.command.kind, Kind::Data | Kind::BinaryData) && request.command.number == self.next;
        if is_next && answer.values() > 0 {
            self.next += 1;
            self.got += answer.values();
            self.first = self.first.take().or_else(|| answer.body().map(Arc::from));
        }
    }
}
