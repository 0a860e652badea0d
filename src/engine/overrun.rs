//! Telling when a flood, which handlers keep serving, holds a wait past its end.
//!
//! What is still unread then may have come in time, so the wait can end in no verdict on the device.

use super::stop::{Flow, Stop};
use crate::message::message;
use crate::time::Nanos;

/// A wait is given up when it has worked past its end for this long, and on this many frames. Neither alone would do:
/// a stall of ours makes the time, and a quick device the frames.
const LONGEST: Nanos = Nanos::seconds(1);
const MOST_LATE: usize = 256;
/// In simulated time, an exchange without delays never gets to the end. This is twice what may wait to be taken.
const MOST_AT_ONCE: usize = 40_000;

/// The frames that one wait has passed over.
pub struct Overrun {
    end: Nanos,
    late: usize,
    first_late: Option<Nanos>,
    at_once: usize,
    latest: Nanos,
}

impl Overrun {
    pub fn after(end: Nanos) -> Self {
        Self { end, late: 0, first_late: None, at_once: 0, latest: -Nanos::NEVER }
    }

    /// Counts one more, at the instant `now`.
    pub fn count(&mut self, now: Nanos) -> Flow {
        self.at_once = if now == self.latest { self.at_once + 1 } else { 1 };
        self.latest = now;
        if self.at_once > MOST_AT_ONCE {
            return Err(Stop::Broken(message!(
                "more than the limit of {most} frames came while no time passed: give the device's answers a delay",
                most = MOST_AT_ONCE
            )));
        }
        if now <= self.end {
            return Ok(());
        }
        self.late += 1;
        let first_late = *self.first_late.get_or_insert(now);
        if self.late > MOST_LATE && now > first_late + LONGEST {
            return Err(Stop::Broken(
                "the line is flooded, with frames coming faster than they can be served: \
                 check what the device is sending"
                    .into(),
            ));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    /// How many frames are served, one at each `period`, in a wait of 2 s.
    fn served(from: Nanos, period: Nanos, frames: i64) -> usize {
        let mut overrun = Overrun::after(Nanos::seconds(2));
        (0..frames).take_while(|index| overrun.count(from + period * *index).is_ok()).count()
    }

    #[rstest]
    #[case::flood(Nanos::ZERO, Nanos::millis(1), 1_000_000, 3_002)]
    #[case::flood_on_a_busy_machine(Nanos::ZERO, Nanos::millis(10), 1_000_000, 201 + 256)]
    #[case::backlog_after_a_stall(Nanos::seconds(60), Nanos::micros(50), 20_000, 20_000)]
    #[case::few_frames_and_many_stalls(Nanos::seconds(60), Nanos::seconds(5), 200, 200)]
    fn a_flood_is_given_up_and_a_backlog_is_not(
        #[case] from: Nanos,
        #[case] period: Nanos,
        #[case] frames: i64,
        #[case] expected: usize,
    ) {
        assert_eq!(served(from, period, frames), expected);
    }
}
