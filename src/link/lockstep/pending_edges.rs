//! Our edges that a program's clock has not reached yet.

use std::collections::VecDeque;

use super::order::Order;
use crate::time::Nanos;

/// The most edges, and the most characters, that a program has to keep.
pub const MOST_AHEAD: usize = 256;

#[derive(Default)]
pub struct PendingEdges {
    /// In order: the instant on the line's clock, and whether it is to marking.
    edges: VecDeque<(Nanos, bool)>,
    /// How many of the first the program has been told.
    told: usize,
}

impl PendingEdges {
    pub fn add(&mut self, at: Nanos, marking: bool) {
        self.edges.push_back((at, marking));
    }

    /// A program that starts at `now` has missed the earlier edges, and knows of none.
    pub fn start_anew(&mut self, now: Nanos) {
        self.edges.retain(|(at, _)| *at >= now);
        self.told = 0;
    }

    /// The order for an edge that is due, and that the program does not know of.
    pub fn next_due(&mut self, now: Nanos) -> Option<Order<'static>> {
        loop {
            let (_, marking) = self.edges.pop_front_if(|(at, _)| *at <= now)?;
            match self.told.checked_sub(1) {
                Some(left) => self.told = left,
                None => return Some(Order::Line { marking }),
            }
        }
    }

    /// The order for one more edge up to `until`, to a program whose clock began at `started`.
    pub fn next_ahead(&mut self, until: Nanos, started: Nanos) -> Option<Order<'static>> {
        let &(at, marking) = self.edges.get(self.told).filter(|(at, _)| *at <= until && self.told < MOST_AHEAD)?;
        self.told += 1;
        Some(Order::Edge { at: at - started, marking })
    }

    /// The first edge that the program does not know of. It may not run past that.
    pub fn first_untold(&self) -> Nanos {
        self.edges.get(self.told).map_or(Nanos::NEVER, |(at, _)| *at)
    }
}
