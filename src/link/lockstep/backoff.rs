//! Whether to watch for a program's answer, or to sleep until it comes.
//!
//! In a virtual machine, waking a core can take longer than the program takes to answer. Watching saves that, and between
//! two looks we give way to a program on our own core. It is tried ever more rarely while it comes to nothing.

use std::time::Duration;

const LONGEST_WATCH: Duration = Duration::from_millis(2);
const MOST_SLEEPS: u32 = 4096;

#[derive(Default)]
pub struct SpinBackoff {
    /// For how many answers we sleep before we watch again.
    sleeps_left: u32,
    /// The same, after the next watch that comes to nothing.
    penalty: u32,
}

impl SpinBackoff {
    /// Asks `has_come` again and again for a short while, unless it is our turn to sleep. Gives its last answer.
    pub fn watch(&mut self, mut has_come: impl FnMut() -> bool) -> bool {
        if let Some(left) = self.sleeps_left.checked_sub(1) {
            self.sleeps_left = left;
            return false;
        }
        // On a shared core the program may have run in our stead, which says nothing for watching.
        if has_come() {
            return true;
        }
        let began = std::time::Instant::now();
        while began.elapsed() < LONGEST_WATCH {
            if has_come() {
                self.penalty -= self.penalty.div_ceil(8);
                return true;
            }
            std::thread::yield_now();
        }
        self.sleeps_left = self.penalty;
        self.penalty = (self.penalty * 2 + 1).min(MOST_SLEEPS);
        false
    }
}

#[test]
fn watching_in_vain_becomes_rare() {
    let mut backoff = SpinBackoff::default();
    let mut is_watching = || {
        let mut has_asked = false;
        backoff.watch(|| {
            has_asked = true;
            false
        });
        has_asked
    };
    assert!((0..1000).filter(|_| is_watching()).count() <= 10);
}

#[test]
fn an_answer_that_was_there_at_once_is_no_reason_to_watch_more() {
    let mut backoff = SpinBackoff { sleeps_left: 0, penalty: 100 };
    assert!(backoff.watch(|| true));
    assert_eq!(backoff.penalty, 100);
}
