//! What is due on the virtual line, by instant and then in the order in which it was scheduled.

use std::collections::{BTreeMap, VecDeque};

use crate::time::Nanos;

/// Nearly everything is scheduled in the order in which it is due, and so needs no sorting.
pub(super) struct Agenda<T> {
    in_order: VecDeque<(Turn, T)>,
    others: BTreeMap<Turn, T>,
    scheduled: u64,
}

type Turn = (Nanos, u64);

impl<T> Default for Agenda<T> {
    fn default() -> Self {
        Self { in_order: VecDeque::new(), others: BTreeMap::new(), scheduled: 0 }
    }
}

impl<T> Agenda<T> {
    #[inline]
    pub fn add(&mut self, at: Nanos, item: T) {
        self.scheduled += 1;
        let turn = (at, self.scheduled);
        if self.in_order.back().is_none_or(|(last, _)| *last < turn) {
            self.in_order.push_back((turn, item));
        } else {
            self.others.insert(turn, item);
        }
    }

    fn first(&self) -> Option<Turn> {
        let queued = self.in_order.front().map(|(turn, _)| *turn);
        match self.others.first_key_value() {
            Some((other, _)) if queued.is_none_or(|queued| *other < queued) => Some(*other),
            _ => queued,
        }
    }

    /// The first items, as far as they were scheduled in order.
    pub fn foremost(&self) -> impl Iterator<Item = (Nanos, &T)> {
        let other = self.others.keys().next();
        let items = self.in_order.iter().take_while(move |(turn, _)| other.is_none_or(|other| turn < other));
        items.map(|((at, _), item)| (*at, item))
    }

    /// When the item is due that follows this many of the `foremost`.
    pub fn next_after(&self, count: usize) -> Option<Nanos> {
        let queued = self.in_order.get(count).map(|(turn, _)| turn);
        queued.into_iter().chain(self.others.keys().next()).min().map(|(at, _)| *at)
    }

    /// The first item, if it is due by `until`.
    pub fn take(&mut self, until: Nanos) -> Option<(Nanos, T)> {
        let first = self.first().filter(|(at, _)| *at <= until)?;
        let is_queued = self.in_order.front().is_some_and(|(turn, _)| *turn == first);
        let (_, item) = if is_queued { self.in_order.pop_front() } else { self.others.pop_first() }?;
        Some((first.0, item))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_as_a_stable_sort_gives_them() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut items: Vec<(Nanos, i64)> = (0..500).map(|index| (Nanos(index / 4 + random.i64(0..9)), index)).collect();
        let mut agenda = Agenda::default();
        for (at, item) in &items {
            agenda.add(*at, *item);
        }
        items.sort_by_key(|(at, _)| *at);
        let foremost: Vec<_> = agenda.foremost().map(|(at, item)| (at, *item)).collect();
        assert!(items.starts_with(&foremost));
        assert_eq!(agenda.next_after(foremost.len()), Some(items[foremost.len()].0));
        assert_eq!(agenda.take(items[0].0 - Nanos(1)), None);
        assert_eq!(std::iter::from_fn(|| agenda.take(Nanos::NEVER)).collect::<Vec<_>>(), items);
    }
}
