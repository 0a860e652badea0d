//! For how long a server is known to have been running.
//!
//! A server that was kept waiting may answer a question before it turns to its port. Its latency bound is therefore
//! counted only over time in which it was seen to answer.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// One answer vouches for at most this part of the bound.
const SLICES: u32 = 4;

pub struct Pulse {
    pub bound: Duration,
    /// Each answer, with the time before it that it vouches for.
    beats: VecDeque<(Instant, Duration)>,
}

impl Pulse {
    pub fn new(bound: Duration) -> Self {
        Self { bound, beats: VecDeque::new() }
    }

    pub fn last(&self) -> Option<Instant> {
        self.beats.back().map(|(at, _)| *at)
    }

    /// The server answered at `at`. Says whether it has now had the time to pass on whatever its port received
    /// longer than the bound before `asked`.
    pub fn beat(&mut self, at: Instant, asked: Instant) -> bool {
        let gap = self.last().map_or(Duration::ZERO, |last| at - last);
        self.beats.push_back((at, gap.min(self.bound / SLICES)));
        while self.beats.pop_front_if(|(at, _)| *at + self.bound < asked).is_some() {}
        let within = |(at, vouched): &(Instant, Duration)| (*vouched).min(*at + self.bound - asked);
        self.beats.iter().map(within).sum::<Duration>() >= self.bound
    }
}

#[test]
fn after_a_stall_the_server_gets_its_bound_again() {
    let (zero, mut pulse) = (Instant::now(), Pulse::new(Duration::from_millis(40)));
    let mut beat = |at, asked| pulse.beat(zero + Duration::from_millis(at), zero + Duration::from_millis(asked));
    assert_eq!((1..=100).find(|at| beat(*at, at - 1)), Some(41));
    assert!(beat(42, 41));
    // The late answer vouches for 10 ms, so 30 ms more are wanted.
    assert_eq!((500..600).find(|at| beat(*at, 500)), Some(530));
}
