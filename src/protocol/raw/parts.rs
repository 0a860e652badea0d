//! A declared frame, checked, with its names resolved.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use serde_json::Value;

use super::checksum::Checksum;
use super::spec::{FrameSpec, PartSpec, Role};
use super::value::Type;
use crate::protocol::ByteOrder;
use crate::protocol::Side;
use crate::yaml::{At, FileError};

const MOST_PARTS: usize = 256;
/// Templates and `send` have their own use for these names.
const RESERVED: [&str; 8] = ["hex", "text", "bytes", "fields", "problems", "groups", "wire", "force"];

pub struct Part {
    pub name: &'static str,
    /// `None` is an open part, which takes what the others leave.
    pub size: Option<usize>,
    pub order: ByteOrder,
    pub content: Content,
    pub from: Option<Side>,
    /// Earlier fields by their places, each with the values for which this part is there.
    pub when: Vec<(usize, Vec<i64>)>,
}

pub enum Content {
    Field { kind: Type, default: Option<Value> },
    Mark(Vec<u8>),
    Length { kind: Type, counts: RangeInclusive<usize>, plus: i32 },
    Checksum { algorithm: Checksum, covers: RangeInclusive<usize> },
}

/// Codecs name their fields for the life of the program, so each declared name is kept, once.
fn lasting(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(kept);
    kept
}

fn refuse<const N: usize>(mistakes: [(bool, &str); N]) -> Result<(), FileError> {
    mistakes.into_iter().find(|(is_made, _)| *is_made).map_or(Ok(()), |(_, why)| Err(FileError::new(why)))
}

impl FrameSpec {
    pub(super) fn resolve(&self) -> Result<Vec<Part>, FileError> {
        if !(1..=MOST_PARTS).contains(&self.parts.len()) {
            return Err(self.parts.error(format!("a frame has from 1 to {MOST_PARTS} parts")));
        }
        let mut parts = Vec::new();
        for (name, spec) in self.parts.iter() {
            parts.push(self.part(name, spec, &parts).map_err(|error| error.at(spec.place.as_ref()))?);
        }
        Ok(parts)
    }

    fn place(&self, name: &str) -> Result<usize, FileError> {
        let unknown = || FileError::unknown("part", name, self.parts.keys().map(String::as_str));
        self.parts.get_index_of(name.trim()).ok_or_else(unknown)
    }

    fn range(&self, text: &At<String>) -> Result<RangeInclusive<usize>, FileError> {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let [first, last] = [first, last].map(|name| self.place(name).map_err(|error| error.at(text.place.as_ref())));
        Some(first?..=last?).filter(|range| !range.is_empty()).ok_or_else(|| text.error("name the earlier part first"))
    }

    /// With its size.
    fn content(&self, spec: &PartSpec, place: usize) -> Result<(Content, Option<usize>), FileError> {
        Ok(match (spec.kind, &spec.counts, &spec.mark, &spec.checksum) {
            (Some(kind), None, None, None) => {
                let default = spec.default.as_ref().map(|node| node.to_json());
                (Content::Field { kind, default }, kind.size().or(spec.size.map(usize::from)))
            }
            (Some(kind), Some(counts), None, None) if kind.is_unsigned() => {
                (Content::Length { kind, counts: self.range(counts)?, plus: spec.plus.unwrap_or(0) }, kind.size())
            }
            (_, Some(counts), ..) => return Err(counts.error("`counts` goes with an unsigned `type`, like u8")),
            (None, None, Some(mark), None) => (Content::Mark(mark.0.clone()), Some(mark.0.len())),
            (None, None, None, Some(name)) => {
                let algorithm = Checksum::named(name).map_err(|error| error.at(name.place.as_ref()))?;
                let covers = spec.covers.as_ref().map_or(Ok(0..=place.saturating_sub(1)), |text| self.range(text))?;
                refuse([(*covers.end() >= place, "a checksum covers only parts that come before it")])?;
                let size = algorithm.size();
                (Content::Checksum { algorithm, covers }, Some(size))
            }
            _ => return Err(FileError::new("a part takes exactly one of `type`, `mark` and `checksum`")),
        })
    }

    fn part(&self, name: &str, spec: &PartSpec, earlier: &[Part]) -> Result<Part, FileError> {
        let (content, size) = self.content(spec, earlier.len())?;
        let from = spec.role.map(|role| if role == Role::Host { Side::Client } else { Side::Server });
        let alongside = || earlier.iter().filter(|part| part.from.zip(from).is_none_or(|(a, b)| a == b));
        let (is_field, is_length) = (matches!(content, Content::Field { .. }), spec.counts.is_some());
        let is_open = |part: &Part| part.size.is_none();
        refuse([
            (RESERVED.contains(&name), &format!("these names are taken: {}", RESERVED.join(", "))),
            (size == Some(0), "a part has at least one byte"),
            (
                spec.size.is_some() && spec.kind.is_none_or(|kind| kind.size().is_some()),
                "`size` goes with bytes or text",
            ),
            (spec.default.is_some() && !is_field, "`default` goes with a field; other parts are computed"),
            (spec.plus.is_some() && !is_length, "`plus` goes with `counts`"),
            (spec.covers.is_some() && spec.checksum.is_none(), "`covers` goes with `checksum`"),
            (is_length && alongside().any(is_open), "a length comes before any part without a size"),
            (
                size.is_none() && alongside().any(|part| is_open(part) && part.when.is_empty()),
                "an earlier part takes all the rest already: give one of the two a `size`",
            ),
        ])?;
        let known = || earlier.iter().take_while(|part| !is_open(part));
        let condition = |(name, values): (&String, &Vec<i64>)| {
            let place = self.place(name)?;
            match known().nth(place).map(|part| &part.content) {
                Some(Content::Field { kind, .. }) if kind.is_whole() => Ok((place, values.clone())),
                _ => Err(FileError::new(format!("`when` cannot ask for `{name}`"))
                    .help("it takes whole-number fields that come earlier, and before any part without a size")),
            }
        };
        let when = spec.when.iter().map(condition).collect::<Result<_, _>>()?;
        let part = Part { name: lasting(name), size, order: spec.order.unwrap_or(self.order), content, from, when };
        if let Content::Field { kind, default: Some(value) } = &part.content {
            part.write(*kind, value)?;
        }
        Ok(part)
    }
}

impl Part {
    /// The bytes of a value in this part.
    pub fn write(&self, kind: Type, value: &Value) -> Result<Vec<u8>, FileError> {
        let bytes = kind.write(value, self.order).map_err(|error| FileError::new(format!("{}: {error}", self.name)))?;
        match self.size.filter(|size| *size != bytes.len()) {
            Some(size) => Err(FileError::new(format!("{}: it takes {size} byte(s), not {}", self.name, bytes.len()))),
            None => Ok(bytes),
        }
    }
}
