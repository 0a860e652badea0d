//! Which of the declared parts a frame has, and where they are.

use std::ops::{Range, RangeInclusive};

use super::parts::{Content, Part};
use crate::protocol::Side;

pub struct Layout<'a> {
    parts: &'a [Part],
    /// One for each part; `None` for one that this frame lacks.
    pub places: Vec<Option<Range<usize>>>,
    /// The part that takes what the others leave.
    pub open: Option<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(parts: &'a [Part]) -> Self {
        Self { parts, places: Vec::with_capacity(parts.len()), open: None }
    }

    /// Of the frame that `bytes` begins, with its open part empty. A condition on a field yet to come is false.
    pub fn least(parts: &'a [Part], bytes: &[u8], from: Side) -> Self {
        let (mut layout, mut end) = (Self::new(parts), 0);
        for (index, part) in parts.iter().enumerate() {
            let place = layout.admits(part, bytes, from).then(|| end..end + part.size.unwrap_or(0));
            if let Some(place) = &place {
                end = place.end;
                layout.open = layout.open.or(part.size.is_none().then_some(index));
            }
            layout.places.push(place);
        }
        layout
    }

    /// Whether the frame has this part, all earlier ones being placed.
    pub fn admits(&self, part: &Part, bytes: &[u8], from: Side) -> bool {
        let holds =
            |(field, values): &(usize, Vec<i64>)| self.number(*field, bytes).is_some_and(|n| values.contains(&n));
        part.from.is_none_or(|side| side == from) && part.when.iter().all(holds)
    }

    fn number(&self, index: usize, bytes: &[u8]) -> Option<i64> {
        let Part { content: Content::Field { kind, .. }, order, .. } = &self.parts[index] else { return None };
        kind.read(bytes.get(self.places[index].clone()?)?, *order).as_i64()
    }

    /// Gives the open part so many bytes.
    pub fn fill(&mut self, size: usize) {
        let Some(open) = self.open else { return };
        for (index, place) in self.places[open..].iter_mut().flatten().enumerate() {
            *place = place.start + if index > 0 { size } else { 0 }..place.end + size;
        }
    }

    pub fn present(&self) -> impl DoubleEndedIterator<Item = (&'a Part, Range<usize>)> {
        self.parts.iter().zip(&self.places).filter_map(|(part, place)| Some((part, place.clone()?)))
    }

    pub fn size(&self) -> usize {
        self.present().next_back().map_or(0, |(_, place)| place.end)
    }

    /// The bytes of a run of parts.
    pub fn stretch(&self, parts: &RangeInclusive<usize>) -> Range<usize> {
        let places = self.places[parts.clone()].iter().flatten().cloned();
        places.reduce(|first, last| first.start..last.end).unwrap_or(0..0)
    }

    /// What a length should hold.
    pub fn count(&self, counts: &RangeInclusive<usize>, plus: i32) -> i128 {
        self.stretch(counts).len() as i128 + i128::from(plus)
    }
}
