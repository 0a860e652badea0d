//! For a run in real time: how long it will take, and where it is.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::campaign::rehearsal::{self, Rehearsal};
use crate::campaign::{Campaign, relay};
use crate::cli::tell;
use crate::engine::Job;
use crate::engine::monitor::{Activities, Activity};
use crate::message::message;
use crate::plan::Selection;
use crate::report::inert;
use crate::time::Nanos;

/// Nobody needs to be told of a shorter run.
const SHORTEST_TOLD: Nanos = Nanos::seconds(60);
/// Where there is no progress bar, a case gets a line once it has taken so long.
const LONG_CASE: Duration = Duration::from_secs(10);
const TICK: Duration = Duration::from_millis(200);

/// Shows the case that is running, for as long as this is kept.
pub struct Outlook {
    end: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

fn tell_duration(campaign: &Campaign<'_>, selection: &Selection) {
    let of_bench = |jobs: &[Job<'_>]| {
        let real = jobs.iter().filter(|job| !job.plan.is_virtual());
        let rehearsals = real.filter_map(|job| Rehearsal::of_job(job, selection));
        rehearsals.fold(Nanos::ZERO, |sum, rehearsal| sum + rehearsal.duration())
    };
    if let Some(longest) = campaign.benches().map(of_bench).max().filter(|longest| *longest >= SHORTEST_TOLD) {
        let duration = rehearsal::roughly(longest);
        tell(message!("{duration}, in real time, if the device answers as promptly as the simulator", duration));
    }
}

impl Outlook {
    /// `None` in simulated time, and under the page, which shows all this itself.
    pub fn begin(campaign: &Campaign<'_>, selection: &Selection, bar: &ProgressBar) -> Option<Self> {
        if relay::is_attached() || campaign.jobs().all(|job| job.plan.is_virtual()) {
            return None;
        }
        tell_duration(campaign, selection);
        let (activities, bar) = (Activities::install(), bar.clone());
        let (end, ended) = mpsc::channel();
        let follow = move || {
            let mut untold: Option<(String, Instant)> = None;
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                for activity in activities.latest() {
                    if let Activity::Case(case) = activity {
                        bar.set_message(inert(&case.id).to_string());
                        untold = Some((case.id, Instant::now())).filter(|_| bar.is_hidden());
                    }
                }
                if let Some((id, _)) = untold.take_if(|(_, began)| began.elapsed() > LONG_CASE) {
                    tell(message!("now in the case {id}", id));
                }
                bar.tick();
            }
        };
        Some(Self { end, thread: Some(thread::spawn(follow)) })
    }
}

impl Drop for Outlook {
    fn drop(&mut self) {
        let _ = self.end.send(());
        self.thread.take().map(JoinHandle::join);
    }
}
