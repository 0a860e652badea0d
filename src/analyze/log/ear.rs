//! A log's frames as each role's suite sees them, with the instants that their stamps allow.

use std::sync::Arc;

use super::cutter::Frame;
use crate::analyze::cut::Shape;
use crate::analyze::ear::{Heard, Place, Standing, direction};
use crate::analyze::source::Sink;
use crate::judge::{Channel, Seen};
use crate::results::{Direction, TrafficKind};
use crate::time::{Interval, Nanos};
use crate::transcript::Port;

const DAY: Nanos = Nanos::seconds(86_400);
/// A time of day that goes back by more than this has passed midnight.
const MIDNIGHT: Nanos = Nanos::seconds(13 * 3_600);

/// How a stamp stands to the bytes of its line.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// The most that it is early or late.
    pub latency: Nanos,
    /// The most that a byte takes. A program may stamp a line before its first byte, or after its last.
    pub byte_time: Nanos,
}

pub struct Ears<'a> {
    channels: &'a [Arc<Channel>],
    clock: Option<Clock>,
    /// What is added to a stamp to count from the first, and never backwards.
    shift: Option<Nanos>,
    pub last: Nanos,
    was_unstamped: bool,
    pub restarts: u64,
}

impl<'a> Ears<'a> {
    pub fn new(channels: &'a [Arc<Channel>], clock: Option<Clock>) -> Self {
        Self { channels, clock, shift: None, last: Nanos::ZERO, was_unstamped: false, restarts: 0 }
    }

    /// The frame's start and end, and whether they can be held against those of the frame before.
    fn edges(&mut self, frame: &Frame) -> ([Interval; 2], bool) {
        let (Some(clock), Some([first, last])) = (self.clock, frame.stamps) else {
            self.was_unstamped = true;
            return ([Interval::exact(self.last); 2], self.clock.is_none());
        };
        let shift = self.shift.get_or_insert(-first.at);
        let back = self.last - (first.at + *shift);
        let has_jumped = back > clock.latency + first.step && !(MIDNIGHT..=DAY).contains(&back);
        if back > clock.latency + first.step {
            *shift = (*shift + if has_jumped { back } else { DAY }).min(Nanos::NEVER / 4);
        }
        let began = first.at + *shift;
        let ended = began.max(last.at + *shift);
        self.last = ended;
        let travel = clock.byte_time * frame.around as i64;
        let (early, late) = (clock.latency + travel, clock.latency + first.step + travel);
        let own = clock.byte_time * frame.bytes.len().min(frame.around) as i64;
        let edges =
            [Interval::new(began - early, began + late - own), Interval::new(ended - early + own, ended + late)];
        (edges, !has_jumped && !std::mem::take(&mut self.was_unstamped))
    }

    pub fn hear(&mut self, mut frame: Frame, sink: Sink<'_>) {
        let (edges, follows_on) = self.edges(&frame);
        self.restarts += u64::from(!follows_on);
        let kind = if frame.shape == Shape::Stray { TrafficKind::Stray } else { TrafficKind::Frame };
        let standing = match frame.shape {
            _ if frame.is_clipped => Standing::Unjudged,
            Shape::Ambiguous => Standing::Unjudged,
            Shape::Sound if frame.is_inferred => Standing::Inferred,
            _ => Standing::Judged,
        };
        let decoded = frame.decoded.take().map(Arc::new);
        let stamp = self.clock.and(frame.stamps).map(|_| self.last);
        let place = Place::Line { number: frame.line, at: self.clock.map(|_| self.last) };
        for (index, channel) in self.channels.iter().enumerate() {
            if !follows_on {
                let seen = Seen::event(TrafficKind::Closed, Direction::Sent, channel, Port(0), edges);
                sink(index, Heard { seen: Arc::new(seen), standing: Standing::Unjudged, place });
            }
            let direction = direction(channel, frame.from);
            let mut seen = Seen::event(kind, direction, channel, Port(0), edges);
            seen.bytes = frame.bytes.clone();
            seen.asked.clone_from(&frame.asked);
            seen.stamp = stamp;
            if let Some(decoded) = &decoded {
                seen.remember(decoded);
            }
            sink(index, Heard { seen: Arc::new(seen), standing, place });
        }
    }
}
