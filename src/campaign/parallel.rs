//! Jobs that share nothing, done on every core and reported as if one had followed the other.

use std::sync::{Mutex, PoisonError, mpsc};
use std::thread::{self, Scope};

use crate::template::STACK;

/// Starts a thread on which a suite can run.
pub fn spawn<'scope>(scope: &'scope Scope<'scope, '_>, work: impl FnOnce() + Send + 'scope) {
    thread::Builder::new()
        .stack_size(STACK)
        .spawn_scoped(scope, work)
        .expect("the system gives a thread for each bench");
}

/// Does `work` on each job. `tell` gets all that the first job says, as it says it, then all of the second, and so on.
pub fn run<Job: Sync, Word: Send>(
    jobs: &[Job],
    work: impl Fn(&Job, &mut dyn FnMut(Word)) + Sync,
    tell: &mut dyn FnMut(Word),
) {
    let (senders, receivers): (Vec<_>, Vec<_>) = jobs.iter().map(|_| mpsc::channel()).unzip();
    let waiting = Mutex::new(jobs.iter().zip(senders));
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(jobs.len()) {
            spawn(scope, || {
                // If a job panics, those that wait must let go of their channels, or the reader would wait for ever.
                let _abandon = Abandon(&next);
                while let Some((job, sender)) = next() {
                    work(job, &mut |word| drop(sender.send(word)));
                }
            });
        }
        receivers.into_iter().flatten().for_each(tell);
    });
}

struct Abandon<'a, T>(&'a dyn Fn() -> Option<T>);

impl<T> Drop for Abandon<'_, T> {
    fn drop(&mut self) {
        while self.0().is_some() {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_jobs_say_comes_in_their_order_whichever_ends_first() {
        let work = |job: &u64, say: &mut dyn FnMut((u64, u8))| {
            say((*job, 0));
            thread::sleep(std::time::Duration::from_millis(*job));
            say((*job, 1));
        };
        let mut said = Vec::new();
        run(&[30, 0, 5], work, &mut |word| said.push(word));
        assert_eq!(said, [(30, 0), (30, 1), (0, 0), (0, 1), (5, 0), (5, 1)]);
    }

    #[test]
    #[should_panic]
    fn a_panic_ends_the_run() {
        run(&[(); 300], |(), _| panic!(), &mut |()| {});
    }
}
