//! Whether something that was seen fits a pattern, and if not, where it first differs.

use std::rc::Rc;
use std::sync::Arc;

use regex::Regex;
use serde_json::Value as Json;

use super::{Channel, Codecs, Finding, Seen, objects};
use crate::hex;
use crate::protocol::Fields;
use crate::results::{Difference, TrafficKind};
use crate::suite::{EventKind, Pattern};
use crate::template::{Scope, Value, whole_regex};
use crate::yaml::{FileError, Place};

/// A pattern with its templates worked out.
pub struct Matcher<'a> {
    pattern: &'a Pattern,
    pub bytes: Option<Vec<Option<u8>>>,
    regex: Option<(Rc<Regex>, String)>,
    fields: Option<Fields>,
}

/// How something fails to fit. Most are never shown, so the words come later, from [`Matcher::explain`].
pub enum Misfit {
    Kind,
    Byte(usize),
    Damage,
    Regex,
    Field(super::fields::Disagreement),
    Condition,
}

pub(super) fn first_difference(pattern: &[Option<u8>], bytes: &[u8]) -> Option<usize> {
    let wrong = pattern.iter().zip(bytes).position(|(wanted, found)| wanted.is_some_and(|wanted| wanted != *found));
    wrong.or((pattern.len() != bytes.len()).then_some(pattern.len().min(bytes.len())))
}

impl<'a> Matcher<'a> {
    pub fn new(pattern: &'a Pattern, channel: &Channel, scope: &Scope) -> Result<Self, FileError> {
        let bytes = match (&pattern.hex, &pattern.text) {
            (Some(hex), _) => Some(hex.get(scope)?.0),
            (_, Some(text)) => Some(text.get(scope)?.bytes().map(Some).collect()),
            _ => None,
        };
        let regex = pattern.regex.as_ref().map(|regex| {
            let source = regex.get(scope)?;
            whole_regex(&source).map(|compiled| (compiled, source)).map_err(|why| regex.error(why))
        });
        let fields =
            pattern.fields.as_ref().map(|fields| match fields.json(scope, channel.dialect.codec.byte_fields())? {
                Json::Object(map) => Ok(map),
                _ => Err(fields.error("`fields` takes a map")),
            });
        Ok(Self { pattern, bytes, regex: regex.transpose()?, fields: fields.transpose()? })
    }

    /// The kind of event that it asks for.
    pub fn kind(&self) -> TrafficKind {
        match self.pattern.event {
            Some(EventKind::Break) => TrafficKind::Break,
            Some(EventKind::Closed) => TrafficKind::Closed,
            Some(EventKind::Opened) => TrafficKind::Opened,
            Some(EventKind::Any) | None => TrafficKind::Frame,
        }
    }

    /// The event as templates see it, if it fits.
    pub fn fit(
        &self,
        seen: &Arc<Seen>,
        codecs: &Codecs,
        scope: &mut Scope,
    ) -> Result<Result<Value, Misfit>, FileError> {
        if seen.kind != self.kind() {
            return Ok(Err(Misfit::Kind));
        }
        self.fit_content(seen, codecs, scope)
    }

    /// The same, whatever kind of event it is.
    pub fn fit_content(
        &self,
        seen: &Arc<Seen>,
        codecs: &Codecs,
        scope: &mut Scope,
    ) -> Result<Result<Value, Misfit>, FileError> {
        if let Some(offset) = self.bytes.as_ref().and_then(|bytes| first_difference(bytes, &seen.bytes)) {
            return Ok(Err(Misfit::Byte(offset)));
        }
        let gives_every_byte =
            seen.octets.flaw.is_none() && self.bytes.as_ref().is_some_and(|bytes| !bytes.contains(&None));
        if self.pattern.event != Some(EventKind::Any) && !gives_every_byte && seen.damage().is_some() {
            return Ok(Err(Misfit::Damage));
        }
        let mut groups = None;
        if let Some((regex, _)) = &self.regex {
            let text = hex::latin1(&seen.bytes);
            let Some(found) = regex.captures(&text) else { return Ok(Err(Misfit::Regex)) };
            let group = |index: usize| Value::from(found.get(index).map(|group| group.as_str()));
            let numbered = (0..found.len()).map(|index| (Value::from(index), group(index)));
            let named =
                regex.capture_names().enumerate().filter_map(|(index, name)| Some((Value::from(name?), group(index))));
            groups = Some(Value::from_pairs(numbered.chain(named)));
        }
        if let Some(wanted) = &self.fields {
            let Ok(decoded) = seen.decoded() else { return Ok(Err(Misfit::Damage)) };
            let compared = codecs.compare(
                &*seen.channel.dialect.codec,
                wanted,
                &decoded.fields,
                seen.channel.side(seen.direction),
            );
            if let Some(wrong) = compared.map_err(|error| error.at(self.place()))? {
                return Ok(Err(Misfit::Field(wrong)));
            }
        }
        let value = objects::with_groups(seen, groups);
        let Some(condition) = &self.pattern.condition else { return Ok(Ok(value)) };
        let held = scope.set("frame", value.clone());
        let holds = condition.holds(scope);
        scope.restore("frame", held);
        Ok(if holds? { Ok(value) } else { Err(Misfit::Condition) })
    }

    fn place(&self) -> Option<&'a Place> {
        let Pattern { hex, text, regex, fields, .. } = self.pattern;
        let places =
            [hex.as_ref().map(|at| &at.place), text.as_ref().map(|at| &at.place), regex.as_ref().map(|at| &at.place)];
        places.into_iter().flatten().chain(fields.as_ref().map(|at| &at.place)).next()?.as_ref()
    }

    /// What it asks for, in a line.
    pub fn shown(&self) -> String {
        let pair = |byte: &Option<u8>| byte.map_or_else(|| "??".to_owned(), |byte| hex::compact(&[byte]));
        let bytes = self.bytes.as_ref().map(|bytes| match self.pattern.text {
            Some(_) => hex::printable(&bytes.iter().flatten().copied().take(300).collect::<Vec<u8>>()),
            None => bytes.iter().take(300).map(pair).collect::<Vec<_>>().join(" "),
        });
        let regex = self.regex.as_ref().map(|(_, source)| format!("/{}/", hex::printable(source.as_bytes())));
        let fields =
            self.fields.as_ref().map(|fields| Json::Object(fields.clone()).to_string().chars().take(600).collect());
        let condition = self.pattern.condition.as_ref().map(|condition| format!("where {}", condition.source()));
        let parts: Vec<String> = [bytes, regex, fields, condition].into_iter().flatten().collect();
        match (self.kind(), parts.is_empty()) {
            (TrafficKind::Closed, _) => "the connection to be closed".to_owned(),
            (TrafficKind::Opened, _) => "a connection".to_owned(),
            (kind, true) => format!("a {kind}"),
            (_, false) => parts.join(", "),
        }
    }

    pub fn explain(&self, misfit: &Misfit, seen: &Seen) -> Finding {
        let decoded = seen.decoded().ok();
        let start_of =
            |names: &[&str]| Some(decoded?.spans.iter().find(|span| names.contains(&span.name))?.bytes.start);
        let field_at = |offset: usize| decoded.and_then(|decoded| decoded.field_at(offset));
        let mut place = self.place();
        let (reason, offset) = match misfit {
            Misfit::Kind => (format!("a {} came, where {} was expected", seen.kind, self.shown()), None),
            Misfit::Byte(offset) => {
                let wanted = self.bytes.as_deref().unwrap_or_default();
                let field = field_at(*offset).map(|name| format!(" ({name})")).unwrap_or_default();
                let reason = match (wanted.get(*offset), seen.bytes.get(*offset)) {
                    (Some(Some(wanted)), Some(found)) => {
                        format!("byte {offset}{field} is {found:02X}, not {wanted:02X}")
                    }
                    _ => format!("the frame has {} bytes, not {}", seen.bytes.len(), wanted.len()),
                };
                (reason, Some(*offset))
            }
            Misfit::Damage => {
                let marked = match decoded.and_then(|decoded| decoded.damage()).map(|problem| problem.code) {
                    Some("checksum") => start_of(&["crc", "lrc", "fcs", "checksum"]),
                    code => code.and_then(|code| start_of(&[code])),
                };
                let reason = format!("the frame is not sound: {}", seen.damage().unwrap_or_default());
                (reason, seen.octets.flaw.map(|(index, _)| index).or(marked))
            }
            Misfit::Regex => ("the frame does not match the regular expression".to_owned(), None),
            Misfit::Field(wrong) => {
                let offset = wrong.path.iter().rev().find_map(|name| start_of(&[name]));
                (format!("`{}` {}", wrong.path.join("."), wrong.detail), offset)
            }
            Misfit::Condition => {
                let condition = self.pattern.condition.as_ref();
                place = condition.and_then(|condition| condition.place());
                (format!("`{}` does not hold", condition.map_or("", |condition| condition.source())), None)
            }
        };
        let is_text =
            self.pattern.text.is_some() || (self.pattern.hex.is_none() && (seen.is_text() || self.regex.is_some()));
        let show = if is_text { hex::printable } else { hex::spaced };
        let difference = Difference {
            expected: self.shown(),
            received: show(&seen.bytes[..seen.bytes.len().min(300)]),
            offset,
            column: offset
                .filter(|offset| *offset <= seen.bytes.len().min(300))
                .map(|offset| if is_text { show(&seen.bytes[..offset]).len() } else { offset * 3 }),
            field: offset.and_then(field_at).map(str::to_owned),
        };
        Finding { difference: Some(Box::new(difference)), ..Finding::new(reason, place) }
    }
}
