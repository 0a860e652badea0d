//! The codec of a frame that a suite declares.

use serde_json::Value;

use super::layout::Layout;
use super::parts::{Content, Part};
use super::spec::FrameSpec;
use super::value::Type;
use crate::hex;
use crate::protocol::{Codec, CodecError, Context, Decoded, FieldSpan, Fields, Problem, Scan};
use crate::yaml::FileError;

const LONGEST: i128 = 1 << 20;

pub struct Declared {
    parts: Vec<Part>,
    byte_fields: Vec<&'static str>,
}

fn find(mark: &[u8], bytes: &[u8]) -> Option<usize> {
    bytes.windows(mark.len()).position(|window| window == mark)
}

/// What a mark, length or checksum should hold, given the rest of the frame.
fn computed(part: &Part, layout: &Layout<'_>, frame: &[u8]) -> Option<Result<Vec<u8>, FileError>> {
    Some(match &part.content {
        Content::Field { .. } => return None,
        Content::Mark(mark) => Ok(mark.clone()),
        Content::Length { kind, counts, plus } => part.write(*kind, &(layout.count(counts, *plus) as i64).into()),
        Content::Checksum { algorithm, covers } => {
            Ok(part.order.write(algorithm.of(&frame[layout.stretch(covers)]), algorithm.size()))
        }
    })
}

fn kind_of(part: &Part) -> Type {
    match part.content {
        Content::Field { kind, .. } | Content::Length { kind, .. } => kind,
        Content::Mark(_) | Content::Checksum { .. } => Type::Bytes,
    }
}

impl Declared {
    pub fn new(spec: &FrameSpec) -> Result<Self, FileError> {
        let parts = spec.resolve()?;
        let byte_fields = parts.iter().filter(|part| kind_of(part) == Type::Bytes).map(|part| part.name).collect();
        Ok(Self { parts, byte_fields })
    }

    fn lay_out(&self, frame: &[u8], context: Context<'_>) -> Result<Layout<'_>, CodecError> {
        let mut layout = Layout::least(&self.parts, frame, context.from);
        if let Some((part, _)) = layout.present().find(|(_, place)| place.end > frame.len()) {
            return Err(CodecError(format!("the frame ends inside `{}`, after {} byte(s)", part.name, frame.len())));
        }
        layout.fill(frame.len() - layout.size());
        match layout.size() {
            size if size == frame.len() => Ok(layout),
            size => Err(CodecError(format!("the frame has {} bytes, and its declared parts {size}", frame.len()))),
        }
    }

    fn refuse_unknown(&self, fields: &Fields) -> Result<(), FileError> {
        let names = || self.parts.iter().map(|part| part.name);
        let unknown = fields.keys().find(|name| *name != "force" && names().all(|known| known != *name));
        unknown.map_or(Ok(()), |name| Err(FileError::unknown("field", name, names())))
    }
}

impl Codec for Declared {
    fn scan(&self, bytes: &[u8], context: Context<'_>) -> Scan {
        let layout = Layout::least(&self.parts, bytes, context.from);
        if let Some((Part { content: Content::Mark(mark), .. }, _)) = layout.present().next() {
            let may_begin = |at: &usize| bytes[*at..].iter().zip(mark).all(|(byte, wanted)| byte == wanted);
            if let stray @ 1.. = (0..bytes.len()).find(may_begin).unwrap_or(bytes.len()) {
                return Scan::Stray(stray);
            }
        }
        let least = layout.size();
        // How many bytes a length claims beyond the parts that have a size.
        let claimed = layout.present().find_map(|(part, place)| match &part.content {
            Content::Length { counts, plus, .. } if layout.open.is_none_or(|open| counts.contains(&open)) => {
                Some(part.order.read(bytes.get(place)?) as i128 - layout.count(counts, *plus))
            }
            _ => None,
        });
        let more = match (claimed, layout.open, layout.present().next_back()) {
            (Some(more), ..) if more > LONGEST => return Scan::Lost("a length is beyond the limit of 1 MiB".into()),
            (Some(more), ..) => Some(more.max(0) as usize),
            (None, None, _) => Some(0),
            (None, Some(_), Some((Part { content: Content::Mark(mark), .. }, place))) => {
                bytes.get(place.start..).and_then(|rest| find(mark, rest))
            }
            (None, Some(_), _) => None,
        };
        more.map(|more| least + more).filter(|size| (1..=bytes.len()).contains(size)).map_or(Scan::NotYet, Scan::Frame)
    }

    fn decode(&self, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError> {
        let (layout, mut decoded) = (self.lay_out(bytes, context)?, Decoded::default());
        for (part, place) in layout.present() {
            let (name, found) = (part.name, &bytes[place.clone()]);
            let value = kind_of(part).read(found, part.order);
            let right = computed(part, &layout, bytes).map(Result::unwrap_or_default);
            if let Some(right) = right.filter(|right| right != found) {
                let in_hex = format!("`{name}` is {}, and should be {}", hex::spaced(found), hex::spaced(&right));
                decoded.problems.push(match &part.content {
                    Content::Length { counts, plus, .. } => {
                        let count = layout.count(counts, *plus);
                        Problem::damage("length", format!("`{name}` is {value}, and should be {count}"))
                    }
                    Content::Mark(_) => Problem::damage("mark", in_hex),
                    _ => Problem::damage("checksum", in_hex),
                });
            }
            if !matches!(part.content, Content::Mark(_)) {
                decoded.fields.insert(name.to_owned(), value);
            }
            decoded.spans.push(FieldSpan { name, bytes: place });
        }
        Ok(decoded)
    }

    fn encode(&self, fields: &Fields, context: Context<'_>) -> Result<Vec<u8>, CodecError> {
        let nothing = Fields::new();
        let forced = fields.get("force").map_or(Some(&nothing), Value::as_object);
        let forced = forced.ok_or_else(|| CodecError::new("`force` takes a map of parts"))?;
        self.refuse_unknown(fields).and(self.refuse_unknown(forced))?;
        let (mut layout, mut frame) = (Layout::new(&self.parts), Vec::new());
        for part in &self.parts {
            let given = forced.get(part.name).or(fields.get(part.name)).filter(|value| !value.is_null());
            let (is_there, start) = (layout.admits(part, &frame, context.from), frame.len());
            match (&part.content, part.size) {
                _ if !is_there && given.is_some() => {
                    return Err(CodecError(format!("by its `role` or `when`, this frame has no `{}`", part.name)));
                }
                _ if !is_there => {}
                (Content::Field { kind, default }, size) => match (given.or(default.as_ref()), size) {
                    (Some(value), _) => frame.extend(part.write(*kind, value)?),
                    (None, Some(_)) => return Err(CodecError(format!("the field `{}` is missing", part.name))),
                    (None, None) => {}
                },
                (_, size) => frame.resize(start + size.unwrap_or(0), 0),
            }
            layout.places.push(is_there.then_some(start..frame.len()));
        }
        // In the order of the wire, so that each checksum sees what it covers as it will be sent.
        for (part, place) in layout.present() {
            let forced = forced.get(part.name).filter(|value| !value.is_null());
            let bytes = forced.map(|value| part.write(kind_of(part), value));
            if let Some(bytes) = bytes.or_else(|| computed(part, &layout, &frame)) {
                frame[place].copy_from_slice(&bytes?);
            }
        }
        Ok(frame)
    }

    fn with_bad_checksum(&self, frame: &[u8], context: Context<'_>) -> Option<Vec<u8>> {
        let layout = self.lay_out(frame, context).ok()?;
        let (part, place) = layout.present().rfind(|(part, _)| matches!(part.content, Content::Checksum { .. }))?;
        let wrong = part.order.write(part.order.read(&frame[place.clone()]) ^ 1, place.len());
        Some([&frame[..place.start], &wrong, &frame[place.end..]].concat())
    }

    fn problem_codes(&self) -> &[&str] {
        &["mark", "length", "checksum"]
    }

    fn byte_fields(&self) -> &[&str] {
        &self.byte_fields
    }
}
