//! One core for us and the program.
//!
//! The two take turns, so a second core gains nothing, and waking it at every turn can take longer than the turn.

use std::process::Child;
use std::time::{Duration, Instant};

use crate::link::os::Pinning;

/// After so long the system may move us, since another core may have become the better one.
const STAY: Duration = Duration::from_millis(100);
/// The system chooses a core as it wakes us, so it is given a few turns.
const FREE_TURNS: u32 = 4;

enum State {
    Pinned { until: Instant },
    Free { turns_left: u32 },
}

pub struct SharedCore {
    pinning: Pinning,
    state: State,
}

impl SharedCore {
    pub fn with(program: &Child) -> Option<Self> {
        Pinning::of(program).map(|pinning| Self { pinning, state: State::Free { turns_left: 0 } })
    }

    /// Is called each time before we wait for the program.
    pub fn take_turn(&mut self) {
        let now = Instant::now();
        match &mut self.state {
            State::Pinned { until } if now < *until => {}
            State::Pinned { .. } => {
                self.pinning.release();
                self.state = State::Free { turns_left: FREE_TURNS };
            }
            State::Free { turns_left: 0 } => {
                self.pinning.pin();
                self.state = State::Pinned { until: now + STAY };
            }
            State::Free { turns_left } => *turns_left -= 1,
        }
    }
}
