//! From a declaration as it is written to its parts, with every mistake named.

use serde_json::Value;

use super::extent::{self, cannot_ask};
use super::leaf::{self, Ranges};
use super::parts::{Condition, Content, Group, Part, Repeat};
use super::spec::{FrameSpec, PartSpec, PartSpecs};
use super::value::Names;
use super::write::FORCE;
use crate::message::message;
use crate::protocol::{ByteOrder, Side, intern};
use crate::yaml::{self, At, FileError, Node};

const MOST_IN_A_LIST: usize = 256;
const MOST_PARTS: usize = 4096;
const DEEPEST: usize = 16;
/// Templates and `send` have their own use for these names.
const RESERVED: [&str; 8] = ["hex", "text", "bytes", "fields", "problems", "groups", "wire", FORCE];

pub fn refuse<const N: usize>(mistakes: [(bool, &'static str); N]) -> Result<(), FileError> {
    mistakes.into_iter().find(|(is_made, _)| *is_made).map_or(Ok(()), |(_, why)| Err(FileError::new(why)))
}

fn name_is_taken() -> FileError {
    FileError::new(message!("these names are taken: {names}", names = RESERVED.join(", ")))
}

/// A part that later ones can see.
struct Earlier {
    name: &'static str,
    from: Option<Side>,
    /// If it is a whole number that they can ask for.
    names: Option<Names>,
}

struct Resolver {
    roles: [&'static str; 2],
    earlier: Vec<Earlier>,
    /// Where those of the present group begin.
    group_start: usize,
    depth: usize,
    count: usize,
}

/// What a part hands down to those inside it.
#[derive(Clone, Copy)]
struct Around {
    order: ByteOrder,
    from: Option<Side>,
}

pub fn resolve(spec: &FrameSpec, roles: [&'static str; 2]) -> Result<Group, FileError> {
    let mut resolver = Resolver { roles, earlier: Vec::new(), group_start: 0, depth: 0, count: 0 };
    let top = resolver.group(&spec.parts, Around { order: spec.order, from: None })?;
    if let Some(name) = top.names.iter().find(|name| RESERVED.contains(name)) {
        let error = name_is_taken();
        return Err(error.at(spec.parts.get(*name).and_then(|part| part.place.as_ref())).at(spec.parts.place.as_ref()));
    }
    if let Content::Preamble { byte, .. } = top.parts[0].content {
        let is_mark = |part: &Part| matches!(&part.content, Content::Mark(mark) if mark[0] != byte);
        if !top.parts.get(1).is_some_and(|next| is_mark(next) && !next.is_conditional()) {
            return Err(spec.parts.error("after a preamble comes a mark that begins with another byte"));
        }
    }
    Ok(top)
}

/// Tells each field that gives the number of a list's items the name of that list.
fn tally(parts: &mut [Part], lists: &[(&'static str, &'static str)]) {
    for part in parts {
        if let Content::Field { tallies, .. } = &mut part.content {
            tallies.extend(lists.iter().filter(|(count, _)| *count == part.name).map(|(_, list)| *list));
        }
        part.content.inline_mut().into_iter().for_each(|inner| tally(inner, lists));
    }
}

fn refuse_stray_keys(spec: &PartSpec) -> Result<(), FileError> {
    let is_field = spec.kind.is_some() && spec.counts.is_none() && spec.checksum.is_none();
    let has_parts = spec.parts.is_some() || spec.cases.is_some();
    let shapes_a_field = spec.reversed || spec.secret || !spec.names.is_empty();
    refuse([
        (spec.counts.is_some() && spec.kind.is_none(), "`counts` goes with an unsigned `type`, like u8"),
        (spec.counts.is_some() && spec.checksum.is_some(), "a part takes `counts` or `checksum`, not both"),
        (spec.size.is_some() && spec.kind.is_none(), "`size` goes with bytes, text, bcd, decimal or hex"),
        (
            spec.default.is_some() && !is_field && spec.preamble.is_none(),
            "`default` goes with a field; other parts are computed",
        ),
        (shapes_a_field && !is_field, "`names`, `reversed` and `secret` go with a field"),
        (spec.plus.is_some() && spec.counts.is_none(), "`plus` goes with `counts`"),
        (spec.covers.is_some() && spec.checksum.is_none(), "`covers` goes with `checksum`"),
        (spec.max.is_some() && spec.preamble.is_none(), "`max` goes with `preamble`"),
        (spec.inline && (spec.parts.is_none() || spec.repeat.is_some()), "`inline` goes with `parts` that come once"),
        (spec.repeat.is_some() && !is_field && spec.parts.is_none(), "`repeat` goes with a field or with `parts`"),
        (spec.add.is_some() && !is_field && !has_parts, "`add` goes with a field, `parts` or `cases`"),
        (spec.add.as_ref().is_some_and(|add| add.0.len() != 1), "`add` takes one byte in hex"),
        (spec.switch.is_some() && spec.cases.is_none(), "`switch` goes with `cases`"),
        (spec.otherwise.is_some() && spec.switch.is_none(), "`else` goes with `switch`"),
        (spec.mark.as_ref().is_some_and(|mark| mark.0.is_empty()), "a part has at least one byte"),
    ])
}

impl Resolver {
    fn group(&mut self, specs: &PartSpecs, around: Around) -> Result<Group, FileError> {
        if specs.is_empty() {
            return Err(specs.error(message!("a frame or a group has from 1 to {most} parts", most = MOST_IN_A_LIST)));
        }
        let outer = std::mem::replace(&mut self.group_start, self.earlier.len());
        let mut parts = self.list(specs, around)?;
        self.earlier.truncate(std::mem::replace(&mut self.group_start, outer));
        let beside = || parts.iter().flat_map(Part::beside);
        let names = indexmap::IndexSet::<_>::from_iter(beside().map(|part| part.name)).into_iter().collect();
        let counted =
            |part: &Part| if let Some(Repeat::By(count)) = part.repeat { Some((count, part.name)) } else { None };
        let lists: Vec<_> = beside().filter_map(counted).collect();
        tally(&mut parts, &lists);
        Ok(Group { parts, names })
    }

    fn list(&mut self, specs: &PartSpecs, around: Around) -> Result<Vec<Part>, FileError> {
        if specs.len() > MOST_IN_A_LIST {
            return Err(specs.error(message!("a frame or a group has from 1 to {most} parts", most = MOST_IN_A_LIST)));
        }
        if self.depth >= DEEPEST {
            return Err(specs.error(message!("parts are nested deeper than the limit of {limit}", limit = DEEPEST)));
        }
        let ranges = Ranges::of(specs);
        let mut parts = Vec::new();
        self.depth += 1;
        for (name, spec) in specs.iter() {
            self.entry(name, spec, around, &ranges, &mut parts).map_err(|error| error.at(spec.place.as_ref()))?;
        }
        self.depth -= 1;
        Ok(parts)
    }

    /// Adds the parts that one entry of a list comes to.
    fn entry(
        &mut self,
        name: &str,
        spec: &PartSpec,
        around: Around,
        ranges: &Ranges<'_>,
        parts: &mut Vec<Part>,
    ) -> Result<(), FileError> {
        refuse_stray_keys(spec)?;
        let from = spec.role.as_ref().map(|role| self.side(role)).transpose()?;
        let around = Around { order: spec.order.unwrap_or(around.order), from: from.or(around.from) };
        let when = spec.when.iter().map(|(field, values)| self.condition(field, values.iter().map(Node::to_json)));
        let when: Vec<Condition> = when.collect::<Result<_, _>>()?;
        let is_asked = |part: &&Part| when.iter().any(|condition| condition.field == part.name);
        let depends_on = parts.iter().rposition(|part| !when.is_empty() && part.beside().iter().any(is_asked));
        let repeat = spec.repeat.as_ref().map(|repeat| self.repeat(repeat)).transpose()?;
        let add = spec.add.as_ref().map_or(0, |add| add.0[0]);
        for (name, content) in self.contents(name, spec, around, ranges, parts)? {
            let extent = extent::of(&content, repeat)?;
            let part = Part { name: intern(name), content, repeat, add, from, when: when.clone(), depends_on, extent };
            self.note(&part, around.from)?;
            parts.push(part);
            extent::check_last(parts)?;
        }
        Ok(())
    }

    fn contents<'s>(
        &mut self,
        name: &'s str,
        spec: &'s PartSpec,
        around: Around,
        ranges: &Ranges<'_>,
        before: &[Part],
    ) -> Result<Vec<(&'s str, Content)>, FileError> {
        let kind = spec.kind.filter(|_| spec.checksum.is_none());
        let content = match (kind, &spec.mark, &spec.checksum, &spec.preamble, &spec.bits, &spec.parts, &spec.cases) {
            (Some(kind), None, None, None, None, None, None) => leaf::typed(kind, spec, around.order, ranges)?,
            (None, Some(mark), None, None, None, None, None) => Content::Mark(mark.0.clone()),
            (None, None, Some(algorithm), None, None, None, None) => {
                let first = before.iter().take_while(|part| matches!(part.content, Content::Preamble { .. })).count();
                let all = first..=before.len().saturating_sub(1);
                let covers = spec.covers.as_ref().map_or(Ok(all), |text| ranges.named(text))?;
                let is_early = *covers.end() >= before.len();
                let content = leaf::checksum(algorithm, spec, around.order, covers)?;
                refuse([(is_early, "a checksum covers only parts that come before it")])?;
                content
            }
            (None, None, None, Some(byte), None, None, None) => {
                refuse([(self.depth > 1 || !before.is_empty(), "a preamble is the first part of a frame")])?;
                leaf::preamble(&byte.0, spec)?
            }
            (None, None, None, None, Some(bits), None, None) => return leaf::bits(bits, around.order, ranges),
            (None, None, None, None, None, Some(parts), None) if spec.inline => {
                Content::Inline(self.list(parts, around)?)
            }
            (None, None, None, None, None, Some(parts), None) => Content::Group(self.group(parts, around)?),
            (None, None, None, None, None, None, Some(_)) => self.cases(spec, around)?,
            _ => {
                return Err(FileError::new(
                    "a part takes exactly one of `type`, `mark`, `checksum`, `preamble`, `bits`, `parts` and `cases`",
                ));
            }
        };
        Ok(vec![(name, content)])
    }

    fn cases(&mut self, spec: &PartSpec, around: Around) -> Result<Content, FileError> {
        let written = || spec.cases.iter().flatten();
        let mut values: Vec<Vec<i128>> = Vec::new();
        for (field, (key, parts)) in spec.switch.iter().flat_map(|field| written().map(move |case| (field, case))) {
            let condition = self.condition(field, key.split(',').map(|value| value.trim().into()));
            let condition = condition.map_err(|error| error.at(parts.place.as_ref()))?;
            if condition.values.iter().any(|value| values.iter().any(|taken| taken.contains(value))) {
                return Err(parts.error(message!("an earlier case has a value of `{key}` already", key)));
            }
            values.push(condition.values);
        }
        // No case sees the parts of another, and what follows sees those of all.
        let start = self.earlier.len();
        let mut of_all = Vec::new();
        let mut lists = Vec::new();
        for parts in written().map(|(_, parts)| parts).chain(&spec.otherwise) {
            self.count_one()?;
            lists.push(self.list(parts, around)?);
            of_all.extend(self.earlier.drain(start..));
        }
        self.earlier.extend(of_all);
        refuse([(written().next().is_none(), "`cases` is empty")])?;
        if let Some(field) = &spec.switch {
            let otherwise = spec.otherwise.as_ref().and_then(|_| lists.pop()).unwrap_or_default();
            return Ok(Content::Switch {
                field: intern(field),
                cases: values.into_iter().zip(lists).collect(),
                otherwise,
            });
        }
        if lists[..lists.len() - 1].iter().any(|parts| !begins_with_a_mark(parts)) {
            return Err(FileError::new(
                "without `switch`, each case but the last begins with a mark, or bits with one",
            ));
        }
        let known = written().enumerate().map(|(index, (name, _))| (index as i128, name.clone())).collect();
        Ok(Content::Choice { names: Names { known, is_flag: false }, cases: lists })
    }

    fn count_one(&mut self) -> Result<(), FileError> {
        self.count += 1;
        if self.count > MOST_PARTS {
            return Err(FileError::new(message!(
                "the declaration has more than the limit of {limit} parts",
                limit = MOST_PARTS
            )));
        }
        Ok(())
    }

    /// Lets later parts see this one.
    fn note(&mut self, part: &Part, from: Option<Side>) -> Result<(), FileError> {
        self.count_one()?;
        let clashes = |other: &Earlier| other.name == part.name && other.from.zip(from).is_none_or(|(a, b)| a == b);
        if self.earlier[self.group_start..].iter().any(clashes) {
            return Err(FileError::new(message!(
                "another part of the same frame or group is called `{name}`",
                name = part.name
            )));
        }
        if part.name == FORCE {
            return Err(name_is_taken());
        }
        let names = match &part.content {
            Content::Field { form, .. } if form.kind.is_whole() && part.repeat.is_none() => Some(form.names.clone()),
            Content::Choice { names, .. } => Some(names.clone()),
            _ => None,
        };
        self.earlier.push(Earlier { name: part.name, from, names });
        Ok(())
    }

    fn side(&self, role: &At<String>) -> Result<Side, FileError> {
        let found = Side::BOTH.into_iter().find(|side| self.roles[side.index()].eq_ignore_ascii_case(role));
        found.ok_or_else(|| FileError::unknown("role", role, self.roles).at(role.place.as_ref()))
    }

    fn condition(&self, field: &str, values: impl Iterator<Item = Value>) -> Result<Condition, FileError> {
        let field = field.trim();
        let namesakes = self.earlier.iter().rev().filter(|earlier| earlier.name == field);
        let all: Vec<&Names> = namesakes.filter_map(|earlier| earlier.names.as_ref()).collect();
        let nearest = all.first().ok_or_else(|| cannot_ask(field))?;
        let number = |value: Value| match all.iter().find_map(|names| names.number(&value).ok()) {
            Some(number) => Ok(number),
            None => nearest.number(&value),
        };
        Ok(Condition { field: intern(field), values: values.map(number).collect::<Result<_, _>>()? })
    }

    fn repeat(&self, text: &At<String>) -> Result<Repeat, FileError> {
        match yaml::from_node::<u16>(&Node::text(text.as_str())) {
            _ if text.as_str() == "to-end" => Ok(Repeat::ToEnd),
            Ok(times) => Ok(Repeat::Times(times.into())),
            Err(_) => self.condition(text, std::iter::empty()).map(|count| Repeat::By(count.field)).map_err(|error| {
                error
                    .at(text.place.as_ref())
                    .help("`repeat` takes `to-end`, a number, or an earlier whole-number field")
            }),
        }
    }
}

fn begins_with_a_mark(parts: &[Part]) -> bool {
    let same_bytes = parts.iter().skip(1).take_while(|part| part.shared() > 0);
    let is_mark = |part: &Part| matches!(part.content, Content::Mark(_) | Content::Constant { .. });
    parts.first().into_iter().chain(same_bytes).any(|part| is_mark(part) && !part.is_conditional())
}
