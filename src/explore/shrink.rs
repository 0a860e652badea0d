//! From a sequence that shows a deviation to the fewest and plainest steps that still do.
//!
//! Each try costs exchanges with a device, so steps are left out and simplified directly, within a budget.

use std::time::{Duration, Instant};

use super::attempt::{Runner, Sighting};
use super::subject::{Deviation, Subject};
use crate::engine::Flow;

const MOST_TRIES: usize = 2_000;
/// Of real time, which only a real device uses up.
const LONGEST: Duration = Duration::from_secs(60);
/// Each may take a power cycle, or an operator.
const MOST_STOPS: u64 = 12;

struct Shrinker<'r, 'a, S: Subject> {
    runner: &'r mut Runner<'a, S>,
    best: &'r mut Sighting<S::Step>,
    tries: usize,
    began: Instant,
    stops_before: u64,
}

/// Makes `best` as small as it gets. It stays a true sighting if the bench breaks meanwhile.
pub fn shrink<S: Subject>(runner: &mut Runner<'_, S>, best: &mut Sighting<S::Step>) -> Flow {
    let stops_before = runner.stops;
    let mut shrinker = Shrinker { runner, best, tries: 0, began: Instant::now(), stops_before };
    shrinker.leave_out()?;
    while shrinker.simplify()? && shrinker.leave_out()? {}
    Ok(())
}

impl<S: Subject> Shrinker<'_, '_, S> {
    fn is_spent(&self) -> bool {
        let is_real = !self.runner.trial.talk.plan().is_virtual();
        let stops = self.runner.stops - self.stops_before;
        self.tries >= MOST_TRIES || (is_real && (self.began.elapsed() > LONGEST || stops >= MOST_STOPS))
    }

    /// Takes these steps for the best, if they show a deviation that is like the best's.
    fn take_if(&mut self, steps: &[S::Step], is_like: fn(&Deviation, &Deviation) -> bool) -> Flow<bool> {
        if steps.is_empty() || self.is_spent() {
            return Ok(false);
        }
        self.tries += 1;
        let sighting = self.runner.attempt(steps, self.best.manner)?;
        let Some(better) = sighting.filter(|other| is_like(&other.deviation, &self.best.deviation)) else {
            return Ok(false);
        };
        *self.best = better;
        Ok(true)
    }

    /// Leaves out runs of steps, long ones first. Says whether any could go.
    fn leave_out(&mut self) -> Flow<bool> {
        let before = self.best.steps.len();
        let mut length = before.div_ceil(2);
        loop {
            let count = self.best.steps.len();
            let mut start = 0;
            while start + length <= self.best.steps.len() {
                let rest = [&self.best.steps[..start], &self.best.steps[start + length..]].concat();
                // A step that is no cause may have had a share in the id.
                if !self.take_if(&rest, Deviation::is_like)? {
                    start += length;
                }
            }
            match length {
                0 | 1 if self.best.steps.len() == count => return Ok(count < before),
                _ => length = length.div_ceil(2),
            }
        }
    }

    /// Replaces steps by plainer ones, the last first, until none can be. Says whether any was.
    fn simplify(&mut self) -> Flow<bool> {
        let mut is_plainer = false;
        loop {
            let mut is_changed = false;
            for index in (0..self.best.steps.len()).rev() {
                while self.simplify_step(index)? {
                    is_changed = true;
                }
            }
            while self.simplify_together()? {
                is_changed = true;
            }
            if !is_changed {
                return Ok(is_plainer);
            }
            is_plainer = true;
        }
    }

    fn simplify_together(&mut self) -> Flow<bool> {
        for steps in self.runner.subject.plainer_together(&self.best.steps) {
            if self.take_if(&steps, |a, b| a.id == b.id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn simplify_step(&mut self, index: usize) -> Flow<bool> {
        let mut steps = self.best.steps.clone();
        let Some(step) = steps.get(index).cloned() else { return Ok(false) };
        let mut tried = vec![step.clone()];
        for plainer in self.runner.subject.plainer(&step) {
            if tried.contains(&plainer) {
                continue;
            }
            tried.push(plainer.clone());
            steps[index] = plainer;
            // Another id would be another fault, behind which this one would be lost.
            if self.take_if(&steps, |a, b| a.id == b.id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
