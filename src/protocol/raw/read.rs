//! Reading bytes by a declaration, part after part.

use std::borrow::Cow;
use std::ops::Range;

use serde_json::Value;

use super::layout::{Facts, MOST_VISITS, Places};
use super::parts::{Check, Content, Extent, Length, Part, Repeat, lengths_of};
use super::value::{Form, Type};
use crate::hex;
use crate::message::{Argument, Message, message};
use crate::protocol::{FieldSpan, Fields, Problem, Side};

const MOST_PROBLEMS: usize = 256;

/// Why the reading of a frame ends early.
pub enum Halt {
    /// The bytes end inside this part.
    Short(&'static str),
    /// A part takes what the others leave, and the frame's end is not known.
    Open,
    Wrong(Message),
}

/// Where the bytes that a part may take end.
#[derive(Clone, Copy)]
pub enum Bound {
    At(usize),
    /// With the stream so far.
    Unknown,
}

/// A checksum as it was found.
pub struct FoundCheck<'a> {
    pub check: &'a Check,
    pub place: Range<usize>,
    pub added: u8,
}

pub struct Reader<'a> {
    pub frame: &'a [u8],
    pub facts: Facts,
    /// Whether values and problems are wanted, or only where the frame ends.
    is_decoding: bool,
    /// What the parts around the present one have added to each byte.
    added: u8,
    depth: usize,
    visits: usize,
    pub spans: Vec<FieldSpan>,
    pub problems: Vec<Problem>,
    pub last_check: Option<FoundCheck<'a>>,
}

impl<'a> Reader<'a> {
    pub fn scanning(frame: &'a [u8], from: Side) -> Self {
        Self {
            frame,
            facts: Facts::new(from),
            is_decoding: false,
            added: 0,
            depth: 1,
            visits: 0,
            spans: Vec::new(),
            problems: Vec::new(),
            last_check: None,
        }
    }

    pub fn decoding(frame: &'a [u8], from: Side) -> Self {
        Self { is_decoding: true, depth: 0, ..Self::scanning(frame, from) }
    }

    fn bytes(&self, place: Range<usize>) -> Cow<'a, [u8]> {
        match self.added {
            0 => self.frame[place].into(),
            added => self.frame[place].iter().map(|byte| byte.wrapping_sub(added)).collect(),
        }
    }

    fn end(&self, bound: Bound) -> usize {
        match bound {
            Bound::At(end) => end,
            Bound::Unknown => self.frame.len(),
        }
    }

    fn damage(&mut self, code: &'static str, message: Message) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(Problem::damage(code, message));
        }
    }

    fn visit(&mut self) -> Result<(), Halt> {
        self.visits += 1;
        if self.visits > MOST_VISITS {
            return Err(Halt::Wrong(message!(
                "the frame has more than the limit of {limit} parts",
                limit = MOST_VISITS
            )));
        }
        Ok(())
    }

    /// The number of bytes that a length claims, if it has come and is a number.
    pub fn claim(&self, length: &Length, place: &Option<Range<usize>>) -> Option<i128> {
        let place = place.clone().filter(|place| place.end <= self.frame.len())?;
        Some(length.form.number(&self.bytes(place))? - i128::from(length.plus))
    }

    /// Reads a list of parts that begins at `at`, and says where it ends.
    pub fn list(&mut self, parts: &'a [Part], mut at: usize, bound: Bound, fields: &mut Fields) -> Result<usize, Halt> {
        let mut places = Places::for_list(parts);
        self.depth += 1;
        while places.0.len() < parts.len() {
            at = self.next(parts, &mut places, at, bound, fields)?;
        }
        self.depth -= 1;
        if self.is_decoding {
            places.present(parts).for_each(|(part, place)| self.verify(part, place, &places));
        }
        Ok(at)
    }

    /// Reads the first part of a list that has no place yet.
    pub fn next(
        &mut self,
        parts: &'a [Part],
        places: &mut Places,
        at: usize,
        bound: Bound,
        fields: &mut Fields,
    ) -> Result<usize, Halt> {
        let index = places.0.len();
        let part = &parts[index];
        self.visit()?;
        if !self.facts.admit(part) {
            places.0.push(None);
            return Ok(at);
        }
        let bound = if part.extent == Extent::Open { self.bound_of(parts, places, at, bound)? } else { bound };
        let place = self.part(part, at, bound, fields)?;
        places.0.push(Some(place.clone()));
        Ok(place.end)
    }

    /// Where the next part ends, which is an open one.
    fn bound_of(&self, parts: &[Part], places: &Places, at: usize, outer: Bound) -> Result<Bound, Halt> {
        let index = places.0.len();
        let left = self.facts.size_after(parts, index).map(|after| match outer {
            Bound::At(end) => Bound::At(end.saturating_sub(after).max(at)),
            Bound::Unknown => Bound::Unknown,
        });
        // A whole frame's end is known, so there a wrong length can be named as such.
        if let Some(left) = left.filter(|_| self.depth == 1 && self.is_decoding) {
            return Ok(left);
        }
        let measured = lengths_of(parts, index).find_map(|(place, length)| {
            let start = places.stretch(&length.counts).map_or(at, |bytes| bytes.start);
            let after = self.facts.size_after(&parts[..=*length.counts.end()], index)?;
            Some(start as i128 + self.claim(length, &places.0[place])? - after as i128)
        });
        let name = parts[index].name;
        match (measured, left) {
            (Some(end), _) if end > self.end(outer) as i128 => Err(Halt::Short(name)),
            (Some(end), _) => Ok(Bound::At(end.max(at as i128) as usize)),
            (None, Some(left)) => Ok(left),
            (None, None) => Err(Halt::Wrong(message!("nothing in the frame says where `{name}` ends", name))),
        }
    }

    pub fn part(&mut self, part: &'a Part, at: usize, bound: Bound, fields: &mut Fields) -> Result<Range<usize>, Halt> {
        let outer = self.added;
        self.added = outer.wrapping_add(part.add);
        let read = match part.repeat {
            Some(repeat) => self.items(part, repeat, at, bound),
            None => self.content(part, at, bound, fields),
        };
        self.added = outer;
        let (end, value) = read?;
        let place = at - part.shared()..end;
        if self.is_decoding {
            self.spans.push(FieldSpan { name: part.name, bytes: place.clone() });
            fields.extend(value.map(|value| (part.name.to_owned(), value)));
        }
        Ok(place)
    }

    fn items(
        &mut self,
        part: &'a Part,
        repeat: Repeat,
        mut at: usize,
        bound: Bound,
    ) -> Result<(usize, Option<Value>), Halt> {
        let times = self.facts.times(repeat);
        if times.is_none() && matches!(bound, Bound::Unknown) {
            return Err(Halt::Open);
        }
        let known = self.facts.numbers.len();
        let mut items = Vec::new();
        while times.map_or(at < self.end(bound), |times| items.len() < times) {
            self.visit()?;
            let (end, item) = self.content(part, at, bound, &mut Fields::new())?;
            self.facts.numbers.truncate(known);
            if end == at {
                return Err(Halt::Wrong(message!("an item of `{name}` has no bytes", name = part.name)));
            }
            items.push(item.unwrap_or_default());
            at = end;
        }
        Ok((at, Some(items.into())))
    }

    /// Where a part of this size lies.
    fn place(&self, part: &Part, size: Option<usize>, at: usize, bound: Bound) -> Result<Range<usize>, Halt> {
        let start = at - part.shared();
        match (size, bound) {
            (Some(size), _) if start + size > self.end(bound) => Err(Halt::Short(part.name)),
            (Some(size), _) => Ok(start..start + size),
            (None, Bound::At(end)) => Ok(at..end),
            (None, Bound::Unknown) => Err(Halt::Open),
        }
    }

    /// Where the content ends, and its value if it has one.
    fn content(
        &mut self,
        part: &'a Part,
        at: usize,
        bound: Bound,
        fields: &mut Fields,
    ) -> Result<(usize, Option<Value>), Halt> {
        Ok(match &part.content {
            Content::Field { form, .. } | Content::Length(Length { form, .. }) => {
                let place = self.place(part, form.size, at, bound)?;
                (place.end, self.value(part.name, form, place))
            }
            Content::Mark(mark) => (self.place(part, Some(mark.len()), at, bound)?.end, None),
            Content::Constant { form, .. } => (self.place(part, form.size, at, bound)?.end, None),
            Content::Checksum(check) => {
                let place = self.place(part, check.form.size, at, bound)?;
                (place.end, self.is_decoding.then(|| check.shown().other(&self.bytes(place))))
            }
            Content::Preamble { byte, .. } => {
                let count = self.frame[at..].iter().take_while(|found| *found == byte).count();
                (at + count, Some(count.into()))
            }
            Content::Group(group) => {
                let known = self.facts.numbers.len();
                let mut own = Fields::new();
                let end = self.list(&group.parts, at, bound, &mut own)?;
                self.facts.numbers.truncate(known);
                (end, Some(own.into()))
            }
            Content::Inline(parts) => (self.list(parts, at, bound, fields)?, None),
            Content::Switch { field, cases, otherwise } => {
                let number = self.facts.number(field);
                let case = cases.iter().find(|(values, _)| number.is_some_and(|number| values.contains(&number)));
                (self.list(case.map_or(otherwise, |(_, parts)| parts), at, bound, fields)?, None)
            }
            Content::Choice { names, cases } => {
                let index = self.choose(cases, at, bound)?;
                let index =
                    index.ok_or_else(|| Halt::Wrong(message!("`{name}` fits none of its cases", name = part.name)))?;
                self.facts.numbers.push((part.name, index as i128));
                if self.is_decoding {
                    fields.insert(part.name.to_owned(), names.value(index as i128));
                }
                (self.list(&cases[index], at, bound, fields)?, None)
            }
        })
    }

    fn value(&mut self, name: &'static str, form: &Form, place: Range<usize>) -> Option<Value> {
        if !form.kind.is_whole() {
            return self.is_decoding.then(|| form.other(&self.bytes(place)));
        }
        let bytes = self.bytes(place);
        let number = form.number(&bytes);
        self.facts.numbers.extend(number.map(|number| (name, number)));
        if !self.is_decoding {
            return None;
        }
        Some(match number {
            Some(number) => form.names.value(number),
            None => {
                let shown = if form.kind == Type::Bcd { hex::spaced(&bytes) } else { hex::printable(&bytes) };
                self.damage(
                    "digits",
                    message!(
                        "`{name}` is {found}, which is no number of the type {kind}",
                        name,
                        found = shown,
                        kind = form.kind
                    ),
                );
                form.other(&bytes)
            }
        })
    }

    /// The first case that begins with the marks that stand at `at`.
    pub fn choose(&self, cases: &[Vec<Part>], at: usize, bound: Bound) -> Result<Option<usize>, Halt> {
        for (index, parts) in cases.iter().enumerate() {
            let same_bytes = parts.iter().skip(1).take_while(|part| part.shared() > 0);
            let mut fits = true;
            for part in parts.first().into_iter().chain(same_bytes) {
                let rest = at..self.end(bound);
                fits &= match &part.content {
                    // What has come of a long mark may rule it out already.
                    Content::Mark(mark) => {
                        let found = self.bytes(at..rest.end.min(at + mark.len()));
                        if found.len() < mark.len() && mark.starts_with(&found) {
                            return Err(Halt::Short(part.name));
                        }
                        *found == **mark
                    }
                    Content::Constant { form, number } => {
                        let place = self.place(part, form.size, at + part.shared(), bound)?;
                        form.number(&self.bytes(place)) == Some(*number)
                    }
                    _ => true,
                };
            }
            if fits {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Holds a mark, a length or a checksum to what it should be, given the rest of its list.
    fn verify(&mut self, part: &'a Part, place: Range<usize>, places: &Places) {
        let name = part.name;
        let should_be = |found: &dyn Argument, right: &dyn Argument| {
            message!("`{name}` is {found}, and should be {right}", name, found, right)
        };
        let wrong_number = |form: &Form, right: i128| {
            let found = form.number(&self.bytes(place.clone()));
            found.filter(|found| *found != right).map(|found| should_be(&found, &right))
        };
        let (code, message) = match &part.content {
            Content::Mark(mark) => {
                let found = self.bytes(place);
                ("mark", (*found != **mark).then(|| should_be(&hex::spaced(&found), &hex::spaced(mark))))
            }
            Content::Constant { form, number } => ("mark", wrong_number(form, *number)),
            Content::Preamble { most, .. } if place.len() > *most => (
                "mark",
                Some(message!("`{name}` has {count} bytes; the most is {most}", name, count = place.len(), most)),
            ),
            Content::Length(length) => ("length", wrong_number(&length.form, places.count(length))),
            Content::Checksum(check) => {
                let found = self.bytes(place.clone());
                let mut right = vec![0; found.len()];
                check.put(check.algorithm.of(&self.bytes(places.stretch(&check.covers).unwrap_or(0..0))), &mut right);
                self.last_check = Some(FoundCheck { check, place, added: self.added });
                let show = if check.form.kind == Type::Bytes { hex::spaced } else { hex::printable };
                let is_wrong = check.stated(&found) != check.stated(&right);
                ("checksum", is_wrong.then(|| should_be(&show(&found), &show(&right))))
            }
            _ => return,
        };
        if let Some(message) = message {
            self.damage(code, message);
        }
    }
}
