//! The traffic of one case, kept within a bound.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::judge::{Mask, Seen};
use crate::results::{CaseResult, Direction};
use crate::time::Interval;

/// How many entries are kept of the beginning, and as many of the end.
const KEPT: usize = 100;
/// The most bytes in either part.
const KEPT_BYTES: usize = 2 << 20;

#[derive(Default)]
pub struct Log {
    head: Vec<Arc<Seen>>,
    tail: VecDeque<Arc<Seen>>,
    bytes: [usize; 2],
    omitted: u64,
}

impl Log {
    pub fn push(&mut self, seen: &Arc<Seen>) {
        if self.head.len() < KEPT && self.bytes[0] < KEPT_BYTES {
            self.bytes[0] += seen.bytes.len();
            return self.head.push(seen.clone());
        }
        while let Some(oldest) =
            (self.tail.len() >= KEPT || self.bytes[1] > KEPT_BYTES).then(|| self.tail.pop_front()).flatten()
        {
            (self.bytes[1], self.omitted) = (self.bytes[1] - oldest.bytes.len(), self.omitted + 1);
        }
        self.bytes[1] += seen.bytes.len();
        self.tail.push_back(seen.clone());
    }

    /// How many entries it has been given.
    pub fn count(&self) -> u64 {
        (self.head.len() + self.tail.len()) as u64 + self.omitted
    }

    /// How many of the first `count` entries it still has, if it has the last of them.
    pub fn kept_of(&self, count: u64) -> Option<usize> {
        let head = self.head.len() as u64;
        let kept = if count <= head { count } else { count.checked_sub(self.omitted).filter(|kept| *kept > head)? };
        usize::try_from(kept).ok()
    }

    /// How long after our last frame an answer came, if that was the next thing after the first `count` entries.
    pub fn late_answer(&self, count: u64) -> Option<Interval> {
        let mut entries = self.head.iter().chain(&self.tail).skip(self.kept_of(count)?.checked_sub(1)?);
        let request = entries.next().filter(|seen| seen.direction == Direction::Sent)?;
        let answer = entries.next().filter(|seen| seen.direction == Direction::Received)?;
        (answer.is_frame() && answer.damage().is_none()).then(|| answer.start - request.end)
    }

    pub fn write_to(self, result: &mut CaseResult, mask: &mut Mask) {
        let entries = self.head.iter().chain(&self.tail).inspect(|seen| mask.learn(seen));
        (result.traffic, result.traffic_omitted) = (entries.map(|seen| seen.traffic()).collect(), self.omitted);
    }
}
