//! Writing fields by a declaration, with any part wrong on purpose.

use std::ops::Range;

use serde_json::Value;

use super::layout::{Facts, MOST_VISITS, Places};
use super::parts::{Content, Extent, Group, Length, Part, Repeat};
use super::value::{Form, Type};
use crate::message::message;
use crate::protocol::{ByteOrder, Fields, Side};
use crate::yaml::{self, FileError};

pub const FORCE: &str = "force";
const LONGEST: usize = 16 << 20;

/// The values for the parts of one group.
struct Given<'a> {
    fields: &'a Fields,
    forced: Option<&'a Fields>,
    /// The parts that the frame turned out to have.
    used: Vec<&'static str>,
}

impl<'a> Given<'a> {
    fn forced(&self, name: &str) -> Option<&'a Value> {
        self.forced?.get(name).filter(|value| !value.is_null())
    }

    fn value(&self, name: &str) -> Option<&'a Value> {
        self.forced.and_then(|forced| forced.get(name)).or_else(|| self.fields.get(name)).filter(|it| !it.is_null())
    }

    fn names(&self) -> impl Iterator<Item = &'a String> + use<'a> {
        self.fields.keys().chain(self.forced.into_iter().flat_map(Fields::keys)).filter(|name| *name != FORCE)
    }
}

struct Writer {
    frame: Vec<u8>,
    facts: Facts,
    /// The numbers of items that are sent wrong.
    forced_counts: Vec<&'static str>,
    visits: usize,
}

/// The frame before any escaping.
pub fn write(top: &Group, fields: &Fields, from: Side) -> Result<Vec<u8>, FileError> {
    let frame = Vec::with_capacity(64);
    let mut writer = Writer { frame, facts: Facts::new(from), forced_counts: Vec::new(), visits: 0 };
    writer.group(top, fields)?;
    Ok(writer.frame)
}

fn of_part(part: &Part) -> impl Fn(FileError) -> FileError {
    |error| FileError::new(message!("{part}: {error}", part = part.name, error))
}

fn missing(part: &Part) -> FileError {
    FileError::new(message!("the field `{name}` is missing", name = part.name))
}

fn hex_of(size: Option<usize>) -> Form {
    Form::plain(Type::Bytes, size, ByteOrder::HighFirst)
}

impl Writer {
    fn group(&mut self, group: &Group, fields: &Fields) -> Result<(), FileError> {
        let forced = fields.get(FORCE).map(|forced| forced.as_object().ok_or("`force` takes a map of parts"));
        let forced = forced.transpose().map_err(FileError::new)?;
        let mut given = Given { fields, forced, used: Vec::with_capacity(group.parts.len()) };
        if let Some(name) = given.names().find(|name| !group.names.contains(&name.as_str())) {
            return Err(FileError::unknown("field", name, group.names.iter().copied()));
        }
        let known = self.facts.numbers.len();
        self.list(&group.parts, &mut given)?;
        self.facts.numbers.truncate(known);
        match given.names().find(|name| !given.used.contains(&name.as_str()) && given.value(name).is_some()) {
            Some(name) => Err(FileError::new(message!("by its `role` or `when`, this frame has no `{name}`", name))),
            None => Ok(()),
        }
    }

    fn visit(&mut self) -> Result<(), FileError> {
        self.visits += 1;
        if self.visits > MOST_VISITS || self.frame.len() > LONGEST {
            return Err(FileError::new(message!(
                "the frame is past the limit of {limit} parts or 16 MiB",
                limit = MOST_VISITS
            )));
        }
        Ok(())
    }

    fn list(&mut self, parts: &[Part], given: &mut Given<'_>) -> Result<(), FileError> {
        let mut places = Places::for_list(parts);
        for part in parts {
            self.visit()?;
            let place = self.facts.admit(part).then(|| self.part(part, given)).transpose()?;
            places.0.push(place);
        }
        // In the order of the wire, so that each checksum sees what it covers as it will be sent.
        for (part, place) in places.present(parts) {
            self.compute(part, place, &places, given.forced(part.name)).map_err(of_part(part))?;
        }
        Ok(())
    }

    fn part(&mut self, part: &Part, given: &mut Given<'_>) -> Result<Range<usize>, FileError> {
        let start = self.frame.len();
        given.used.push(part.name);
        let has_parts = part.repeat.is_some() || matches!(part.content, Content::Group(_) | Content::Inline(_));
        let has_parts = has_parts || matches!(part.content, Content::Switch { .. });
        let forced_bytes = given.forced(part.name).filter(|value| has_parts && !value.is_array() && !value.is_object());
        if let Some(bytes) = forced_bytes {
            self.frame.extend(hex_of(None).spell(bytes).map_err(of_part(part))?);
            given.used.extend(part.beside().iter().map(|inner| inner.name));
            return Ok(start..self.frame.len());
        }
        match part.repeat {
            Some(repeat) => self.items(part, repeat, given)?,
            None => self.content(part, given.value(part.name), given)?,
        }
        if part.add != 0 {
            self.frame[start..].iter_mut().for_each(|byte| *byte = byte.wrapping_add(part.add));
        }
        Ok(start - part.shared()..self.frame.len())
    }

    fn items(&mut self, part: &Part, repeat: Repeat, given: &mut Given<'_>) -> Result<(), FileError> {
        let items = items_of(given.value(part.name));
        let is_forced = matches!(repeat, Repeat::By(field) if self.forced_counts.contains(&field));
        let times = self.facts.times(repeat).filter(|_| !is_forced && given.forced(part.name).is_none());
        if let Some(times) = times.filter(|times| *times != items.len()) {
            let error = FileError::new(message!("it takes {times} item(s), not {count}", times, count = items.len()));
            return Err(of_part(part)(error));
        }
        let known = self.facts.numbers.len();
        for item in items {
            self.visit()?;
            self.content(part, Some(item), given)?;
            self.facts.numbers.truncate(known);
        }
        Ok(())
    }

    /// Makes room for a value, unless the bits before it have, and gives that place.
    fn room(&mut self, part: &Part, size: usize) -> &mut [u8] {
        let start = self.frame.len() - part.shared();
        self.frame.resize(start + size, 0);
        &mut self.frame[start..]
    }

    fn content(&mut self, part: &Part, value: Option<&Value>, given: &mut Given<'_>) -> Result<(), FileError> {
        match &part.content {
            Content::Field { form, default, tallies, .. } if !tallies.is_empty() => {
                let forced = given.forced(part.name);
                self.forced_counts.extend(forced.map(|_| part.name));
                let list = tallies.iter().find_map(|list| given.value(list));
                let count = list.map(|list| Value::from(items_of(Some(list)).len()));
                self.field(part, form, forced.or(count.as_ref()).or(value).or(default.as_ref()).or(Some(&0.into())))?;
            }
            Content::Field { form, default, .. } => self.field(part, form, value.or(default.as_ref()))?,
            Content::Mark(_) | Content::Constant { .. } | Content::Length(_) | Content::Checksum(_) => {
                if let Extent::Fixed(size) = part.extent {
                    self.frame.resize(self.frame.len() + size, 0);
                }
            }
            Content::Preamble { byte, default, .. } => {
                let count = value.map(yaml::from_json::<u16>).transpose().map_err(of_part(part))?;
                self.room(part, count.map_or(*default, usize::from)).fill(*byte);
            }
            Content::Group(group) => match value {
                None => self.group(group, &Fields::new()).map_err(of_part(part))?,
                Some(Value::Object(fields)) => self.group(group, fields).map_err(of_part(part))?,
                Some(_) => return Err(of_part(part)(FileError::new("it takes a map of its fields"))),
            },
            Content::Inline(_) | Content::Switch { .. } if value.is_some() => {
                return Err(FileError::new(message!(
                    "`{name}` is no field: give those that it holds",
                    name = part.name
                )));
            }
            Content::Inline(parts) => self.list(parts, given)?,
            Content::Switch { field, cases, otherwise } => {
                let number = self.facts.number(field);
                let case = cases.iter().find(|(values, _)| number.is_some_and(|number| values.contains(&number)));
                self.list(case.map_or(otherwise, |(_, parts)| parts), given)?;
            }
            Content::Choice { names, cases } => {
                let name = yaml::spelling(value.ok_or_else(|| missing(part))?);
                let known = || names.known.iter().map(|(_, name)| name.as_str());
                let index = known().position(|known| known == name);
                let index = index.ok_or_else(|| of_part(part)(FileError::unknown("value", &name, known())))?;
                self.facts.numbers.push((part.name, index as i128));
                self.list(&cases[index], given)?;
            }
        }
        Ok(())
    }

    fn field(&mut self, part: &Part, form: &Form, value: Option<&Value>) -> Result<(), FileError> {
        match (value, form.size) {
            (Some(value), Some(size)) => {
                let number = form.set(value, self.room(part, size)).map_err(of_part(part))?;
                self.facts.numbers.extend(number.map(|number| (part.name, number)));
            }
            (Some(value), None) => self.frame.extend(form.spell(value).map_err(of_part(part))?),
            (None, Some(_)) => return Err(missing(part)),
            (None, None) => {}
        }
        Ok(())
    }

    /// Fills in a mark, a length or a checksum.
    fn compute(
        &mut self,
        part: &Part,
        place: Range<usize>,
        places: &Places,
        forced: Option<&Value>,
    ) -> Result<(), FileError> {
        match (&part.content, forced) {
            (Content::Mark(mark), None) => self.frame[place].copy_from_slice(mark),
            (Content::Constant { form, number }, None) => form.put(*number, &mut self.frame[place])?,
            (Content::Length(length), None) => length.form.put(places.count(length), &mut self.frame[place])?,
            (Content::Checksum(check), None) => {
                let sum = check.algorithm.of(&self.frame[places.stretch(&check.covers).unwrap_or(0..0)]);
                check.put(sum, &mut self.frame[place]);
            }
            (Content::Mark(mark), Some(value)) => drop(hex_of(Some(mark.len())).set(value, &mut self.frame[place])?),
            (Content::Constant { form, .. } | Content::Length(Length { form, .. }), Some(value)) => {
                form.set(value, &mut self.frame[place])?;
            }
            (Content::Checksum(check), Some(value)) => drop(check.shown().set(value, &mut self.frame[place])?),
            _ => {}
        }
        Ok(())
    }
}

/// One item stands for a list of one, and no bytes for none.
fn items_of(value: Option<&Value>) -> &[Value] {
    match value {
        Some(Value::Array(items)) => items,
        Some(one) if one != "" => std::slice::from_ref(one),
        _ => &[],
    }
}
