//! The codec of a frame that a file declares.

use serde_json::Value;

use super::escape::Escape;
use super::leaf::Ranges;
use super::parts::{Content, Group, Part};
use super::read::{Bound, FoundCheck, Halt, Reader};
use super::spec::FrameSpec;
use super::value::{Names, Type};
use super::write::{FORCE, write};
use super::{resolve, scan};
use crate::message::message;
use crate::protocol::{Codec, CodecError, Context, Decoded, FieldNames, Fields, Problem, Scan, Side};
use crate::yaml::{self, FileError};

/// The key under `force` that sends a frame without its escapes.
const ESCAPE: &str = "escape";

pub struct Declared {
    top: Group,
    escape: Option<Escape>,
    is_text: bool,
    field_names: FieldNames,
    byte_fields: Vec<&'static str>,
    secret_fields: Vec<&'static str>,
    /// The fields that have names for their values in any place, with those of each place.
    named: Vec<(&'static str, Option<Names>)>,
}

fn field_names(group: &Group) -> FieldNames {
    let mut names = FieldNames::default();
    for part in group.parts.iter().flat_map(Part::beside) {
        let has_no_value = matches!(
            part.content,
            Content::Mark(_) | Content::Constant { .. } | Content::Inline(_) | Content::Switch { .. }
        );
        match &part.content {
            Content::Group(inner) => names.add(part.name, field_names(inner)),
            _ if has_no_value && part.repeat.is_none() => {}
            _ => names.add(part.name, FieldNames::default()),
        }
    }
    names
}

fn holds_bytes(part: &Part) -> bool {
    match &part.content {
        Content::Field { form, .. } => form.kind == Type::Bytes,
        Content::Checksum(check) => check.form.kind != Type::Decimal,
        content => matches!(content, Content::Mark(_)),
    }
}

/// What the values of a field are called, if it is a number or a choice.
fn names_of(part: &Part) -> Option<&Names> {
    match &part.content {
        Content::Field { form, .. } if form.kind.is_whole() => Some(&form.names),
        Content::Choice { names, .. } => Some(names),
        _ => None,
    }
}

impl Declared {
    pub fn new(spec: &FrameSpec) -> Result<Self, FileError> {
        let top = resolve::resolve(spec, spec.role_names()?)?;
        let escape = spec.escape.as_ref().map(|escape| {
            let covers = Ranges::of(&spec.parts).named(&escape.covers)?;
            if top.names.contains(&ESCAPE) {
                return Err(escape.error("no part of an escaped frame is called `escape`"));
            }
            Escape::new(escape, &top.parts, &covers).map_err(|error| error.at(escape.place.as_ref()))
        });
        let escape = escape.transpose()?;
        let all: Vec<&Part> = top.parts.iter().flat_map(Part::all).collect();
        let those = |fits: fn(&Part) -> bool| all.iter().filter(|part| fits(part)).map(|part| part.name).collect();
        let byte_fields = those(holds_bytes);
        let secret_fields = those(|part| matches!(part.content, Content::Field { is_secret: true, .. }));
        let with_names: Vec<&str> = those(|part| names_of(part).is_some_and(|it| it.is_flag || !it.known.is_empty()));
        let named = all.iter().filter(|part| with_names.contains(&part.name));
        let named = named.map(|part| (part.name, names_of(part).cloned())).collect();
        let field_names = field_names(&top);
        Ok(Self { top, escape, is_text: spec.text, field_names, byte_fields, secret_fields, named })
    }

    /// Reads a frame that is without escapes.
    fn read<'a>(&'a self, frame: &'a [u8], from: Side) -> Result<(Reader<'a>, Fields), CodecError> {
        let mut reader = Reader::decoding(frame, from);
        let mut fields = Fields::with_capacity(self.top.parts.len());
        let size = frame.len();
        match reader.list(&self.top.parts, 0, Bound::At(size), &mut fields) {
            Ok(end) if end == size => Ok((reader, fields)),
            Ok(end) => Err(CodecError(message!(
                "the frame has {size} bytes, and its declared parts {declared}",
                size,
                declared = end
            ))),
            Err(Halt::Short(name)) => {
                Err(CodecError(message!("the frame ends inside `{name}`, after {size} byte(s)", name, size)))
            }
            Err(Halt::Wrong(why)) => Err(CodecError(why)),
            Err(Halt::Open) => Err(CodecError::new("nothing says where the frame ends")),
        }
    }

    fn decode_plain(&self, frame: &[u8], from: Side) -> Result<Decoded, CodecError> {
        let (reader, fields) = self.read(frame, from)?;
        Ok(Decoded { fields, spans: reader.spans, problems: reader.problems })
    }

    fn scan_escaped(&self, escape: &Escape, bytes: &[u8], from: Side) -> Scan {
        if escape.has_end_mark() {
            return match escape.end(bytes) {
                // Between two flags that follow each other is no frame: the first ended one that we missed.
                Some((mark, _))
                    if mark > 0 && mark == escape.start(bytes) && self.begins_again(&bytes[mark..], from) =>
                {
                    Scan::Stray(mark)
                }
                Some((_, end)) if end <= bytes.len() => Scan::Frame(end),
                _ => Scan::NotYet,
            };
        }
        // The stream may hold many frames, so no more of it is unescaped than twice the first.
        let mut window = 256;
        loop {
            let wire = &bytes[..window.min(bytes.len())];
            let mut plain = escape.undo(wire);
            let is_half_an_escape = plain.origins.ends_with(&[wire.len() - 1, wire.len()])
                && wire.len() > escape.start(wire)
                && escape.begins_escape(wire[wire.len() - 1]);
            plain.bytes.truncate(plain.bytes.len() - usize::from(is_half_an_escape));
            match scan::scan(&self.top.parts, &plain.bytes, from) {
                Scan::Frame(size) => return Scan::Frame(plain.origins[size]),
                Scan::NotYet if window < bytes.len() => window *= 2,
                other => return other,
            }
        }
    }

    fn begins_again(&self, rest: &[u8], from: Side) -> bool {
        scan::stray(&self.top.parts, &rest[..1], from) == 0
    }

    fn with_wrong_sum(&self, frame: &[u8], from: Side) -> Option<Vec<u8>> {
        let FoundCheck { check, place, added } = self.read(frame, from).ok()?.0.last_check?;
        let mut frame = frame.to_vec();
        let sum = &mut frame[place];
        sum.iter_mut().for_each(|byte| *byte = byte.wrapping_sub(added));
        check.put(check.stated(sum)? ^ 1, sum);
        sum.iter_mut().for_each(|byte| *byte = byte.wrapping_add(added));
        Some(frame)
    }
}

impl Codec for Declared {
    fn scan(&self, bytes: &[u8], context: Context<'_>) -> Scan {
        match (scan::stray(&self.top.parts, bytes, context.from), &self.escape) {
            (0, None) => scan::scan(&self.top.parts, bytes, context.from),
            (0, Some(escape)) => self.scan_escaped(escape, bytes, context.from),
            (stray, _) => Scan::Stray(stray),
        }
    }

    fn decode(&self, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError> {
        let Some(escape) = &self.escape else { return self.decode_plain(bytes, context.from) };
        let plain = escape.undo(bytes);
        let decoded = self.decode_plain(&plain.bytes, context.from);
        let mut decoded = decoded.map_err(|error| plain.flaw.clone().map_or(error, CodecError))?;
        for span in &mut decoded.spans {
            span.bytes = plain.origins[span.bytes.start]..plain.origins[span.bytes.end];
        }
        if let Some(flaw) = plain.flaw {
            decoded.problems.insert(0, Problem::damage("escape", flaw));
        }
        Ok(decoded)
    }

    fn encode(&self, fields: &Fields, context: Context<'_>) -> Result<Vec<u8>, CodecError> {
        let Some(escape) = &self.escape else { return Ok(write(&self.top, fields, context.from)?) };
        let mut fields = fields.clone();
        let wanted = fields.get_mut(FORCE).and_then(|forced| forced.as_object_mut()?.shift_remove(ESCAPE));
        let is_escaped = wanted.as_ref().map_or(Ok(true), yaml::from_json::<bool>)?;
        let plain = write(&self.top, &fields, context.from)?;
        Ok(if is_escaped { escape.apply(&plain) } else { plain })
    }

    fn with_bad_checksum(&self, frame: &[u8], context: Context<'_>) -> Option<Vec<u8>> {
        match &self.escape {
            Some(escape) => Some(escape.apply(&self.with_wrong_sum(&escape.undo(frame).bytes, context.from)?)),
            None => self.with_wrong_sum(frame, context.from),
        }
    }

    fn problem_codes(&self) -> &[&str] {
        &["mark", "length", "checksum", "digits", "escape"]
    }

    fn field_names(&self) -> &FieldNames {
        &self.field_names
    }

    fn is_name(&self, field: &str, text: &str) -> bool {
        let places = self.named.iter().filter(|(name, _)| *name == field);
        let has_it = |names: &Names| names.known.iter().any(|(_, name)| name == text);
        let places: Vec<Option<&Names>> = places.map(|(_, names)| names.as_ref()).collect();
        // In a place without names, the text may be the device's own.
        places.iter().all(Option::is_some) && places.into_iter().flatten().any(has_it)
    }

    fn byte_fields(&self) -> &[&str] {
        &self.byte_fields
    }

    fn secret_fields(&self) -> &[&str] {
        &self.secret_fields
    }

    fn is_same(&self, field: &str, wanted: &Value, found: &Value) -> Option<Result<bool, FileError>> {
        let is_scalar = |value: &Value| value.is_string() || value.is_number() || value.is_boolean();
        let places = || self.named.iter().filter(|(name, _)| *name == field).map(|(_, names)| names.as_ref());
        if !is_scalar(wanted) || !is_scalar(found) {
            return None;
        }
        let is_same = |names: &Names| names.number(wanted).map(|number| names.value(number) == *found);
        let mut outcomes = places().flatten().map(is_same);
        if outcomes.any(|outcome| matches!(outcome, Ok(true))) {
            return Some(Ok(true));
        }
        // Where the name is also that of other data, those are compared as usual.
        places().all(|names| names.is_some()).then(|| places().flatten().map(is_same).reduce(Result::or))?
    }

    fn is_text(&self) -> bool {
        self.is_text
    }
}
