//! Whether something that was seen fits a pattern, and if not, where it first differs.

use std::sync::Arc;

use regex::Regex;
use serde_json::Value as Json;

use super::fields::{Detail, Disagreement, rules_out};
use super::{Channel, Codecs, Dialect, Finding, Seen, Symptom, names, objects, words};
use crate::hex;
use crate::message::{Argument, Message, message};
use crate::protocol::Fields;
use crate::results::{Difference, TrafficKind};
use crate::suite::{EventKind, Pattern};
use crate::template::{Scope, Template, Value, whole_regex};
use crate::yaml::{FileError, Place};

/// A pattern with its templates worked out.
pub struct Matcher<'a> {
    pattern: &'a Pattern,
    pub bytes: Option<Vec<Option<u8>>>,
    regex: Option<(Arc<Regex>, String)>,
    fields: Option<Fields>,
    has_computed_names: bool,
}

/// How something fails to fit. Most are never shown, so the words come later, from [`Matcher::explain`].
pub enum Misfit {
    Kind,
    Byte(usize),
    Damage,
    Regex,
    Field(Disagreement),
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
        let mut has_computed_names = false;
        let fields = pattern.fields.as_ref().map(|fields| {
            let value = fields.json(scope, channel.dialect.codec.byte_fields())?;
            has_computed_names = names::has_computed_names(fields, &value);
            match value {
                Json::Object(map) => Ok(map),
                _ => Err(fields.error("`fields` takes a map")),
            }
        });
        Ok(Self { pattern, bytes, regex: regex.transpose()?, fields: fields.transpose()?, has_computed_names })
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

    /// The same, for a caller that does not ask why it does not fit.
    pub fn take(&self, seen: &Arc<Seen>, codecs: &Codecs, scope: &mut Scope) -> Result<Option<Value>, FileError> {
        let both = self.fields.as_ref().filter(|_| !self.has_computed_names).zip(seen.decoded().ok());
        if both.is_some_and(|(wanted, found)| rules_out(&*seen.channel.dialect.codec, wanted, &found.fields)) {
            return Ok(None);
        }
        self.fit(seen, codecs, scope).map(Result::ok)
    }

    /// As [`Self::fit`], whatever kind of event it is.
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
            if self.has_computed_names {
                let checked = codecs.check_computed_names(&*seen.channel.dialect.codec, wanted);
                checked.map_err(|error| error.at(self.place()))?;
            }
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

    /// The bytes that it asks for, if it gives them.
    fn spelt(&self) -> Option<String> {
        let pair = |byte: &Option<u8>| byte.map_or_else(|| "??".to_owned(), |byte| hex::compact(&[byte]));
        self.bytes.as_ref().map(|bytes| match self.pattern.text {
            Some(_) => hex::printable(&bytes.iter().flatten().copied().take(300).collect::<Vec<u8>>()),
            None => bytes.iter().take(300).map(pair).collect::<Vec<_>>().join(" "),
        })
    }

    /// The regular expression and the condition, which only a suite's `message` can put into words.
    fn formulas(&self) -> Vec<Message> {
        let regex = self.regex.as_ref().map(|(_, source)| format!("/{}/", hex::printable(source.as_bytes())));
        let condition =
            self.pattern.condition.as_ref().map(|condition| message!("where `{source}`", source = condition.source()));
        regex.map(Message::Text).into_iter().chain(condition).collect()
    }

    /// What it asks for, in full. `message` stands in for its formulas.
    pub fn shown(&self, channel: &Channel, message: Option<&Message>) -> Message {
        let fields = self.fields.as_ref().filter(|fields| !fields.is_empty());
        let fields = fields.map(|fields| words::fields(&*channel.dialect.codec, fields));
        let mut parts: Vec<Message> = self.spelt().map(Message::Text).into_iter().chain(fields).collect();
        match message {
            Some(message) if parts.is_empty() && !self.formulas().is_empty() => parts.push(message.clone()),
            Some(_) => {}
            None => parts.extend(self.formulas()),
        }
        if parts.is_empty() { self.event() } else { Message::join(parts, ", ") }
    }

    fn event(&self) -> Message {
        Message::phrase(match self.kind() {
            TrafficKind::Closed => "the connection to be closed",
            TrafficKind::Opened => "a connection",
            TrafficKind::Break => "a break",
            TrafficKind::Frame | TrafficKind::Stray => "a frame",
        })
    }

    /// What it asks for, to follow "expected". `None` if it takes any frame, or only a formula says which.
    pub fn wanted(&self, channel: &Channel) -> Option<Message> {
        if self.kind() != TrafficKind::Frame {
            return Some(self.event());
        }
        let Dialect { codec, device, .. } = &channel.dialect;
        let spelt = self.spelt().map(|bytes| Message::Text(hex::elided(&bytes, 96)));
        spelt.or_else(|| self.fields.as_ref().map(|fields| words::wanted(&**codec, fields, *device)))
    }

    /// A frame of another kind is named as a whole; one of the right kind by the field that is wrong.
    fn contrast(&self, wrong: &Disagreement, seen: &Seen) -> Message {
        let (codec, from) = (&*seen.channel.dialect.codec, seen.channel.side(seen.direction));
        let is_one_absent =
            matches!(&wrong.detail, Detail::Differs { found, wanted } if found.is_null() || wanted.is_null());
        match self.fields.as_ref().and_then(|fields| codec.summary(fields, from)) {
            Some(wanted) if is_one_absent && wanted.to_string() != words::seen(seen).to_string() => {
                words::against(words::received(seen), wanted)
            }
            _ => wrong.sentence(codec),
        }
    }

    /// `message` is the suite's template for what the pattern means.
    pub fn symptom(&self, misfit: &Misfit, seen: &Seen, message: Option<&Template>) -> Symptom {
        if let Some(damage) = Symptom::of_damage(seen) {
            return damage;
        }
        let codec = &*seen.channel.dialect.codec;
        match (misfit, &self.regex, &self.pattern.condition) {
            (Misfit::Field(Disagreement { path, detail }), ..) => {
                let name = path.iter().rfind(|part| part.parse::<usize>().is_err()).map_or("", String::as_str);
                match detail {
                    Detail::Differs { found, wanted } => Symptom::of_field(codec, name, found, wanted),
                    Detail::Holds(_) => Symptom::Field { name: name.to_owned(), values: None },
                }
            }
            (Misfit::Regex, Some((_, source)), _) => Symptom::of_check(source, message),
            (Misfit::Condition, _, Some(condition)) => Symptom::of_check(condition.source(), message),
            _ => Symptom::OtherFrame,
        }
    }

    /// That of nothing having come after our `request`.
    pub fn symptom_of_absence(&self, channel: &Channel, request: Option<&Seen>) -> Symptom {
        let request = request.filter(|_| self.kind() == TrafficKind::Frame);
        Symptom::of_absence(&*channel.dialect.codec, self.fields.as_ref(), request)
    }

    /// `message` is what the suite says that the pattern means.
    pub fn explain(&self, misfit: &Misfit, seen: &Seen, message: Option<&Message>) -> Finding {
        let decoded = seen.decoded().ok();
        let start_of =
            |names: &[&str]| Some(decoded?.spans.iter().find(|span| names.contains(&span.name))?.bytes.start);
        let field_at = |offset: usize| decoded.and_then(|decoded| decoded.field_at(offset));
        let mut place = self.place();
        // A byte may hold several fields.
        let mut wrong_field = None;
        let against_formula = || match message {
            Some(_) => words::received(seen),
            None => words::against(words::received(seen), self.shown(&seen.channel, None)),
        };
        let (reason, offset) = match misfit {
            Misfit::Kind => (words::against(words::received(seen), self.event()), None),
            Misfit::Byte(offset) => {
                let wanted = self.bytes.as_deref().unwrap_or_default();
                let byte = match field_at(*offset) {
                    Some(field) => message!("{offset} ({field})", offset, field = Message::term(field)),
                    None => offset.to_message(),
                };
                let reason = match (wanted.get(*offset), seen.bytes.get(*offset)) {
                    _ if self.pattern.text.is_some() => {
                        words::against(words::received(seen), self.wanted(&seen.channel).unwrap_or_default())
                    }
                    (Some(Some(wanted)), Some(found)) => {
                        message!(
                            "byte {offset} is {found}; expected {wanted}",
                            offset = byte,
                            found = format!("{found:02X}"),
                            wanted = format!("{wanted:02X}")
                        )
                    }
                    _ => message!(
                        "the frame has {count} bytes; expected {wanted}",
                        count = seen.bytes.len(),
                        wanted = wanted.len()
                    ),
                };
                (reason, Some(*offset))
            }
            Misfit::Damage => {
                let marked = match decoded.and_then(|decoded| decoded.damage()).map(|problem| problem.code) {
                    Some("checksum") => start_of(&["crc", "lrc", "fcs", "checksum"]),
                    code => code.and_then(|code| start_of(&[code])),
                };
                let reason =
                    message!("the frame is damaged: {damage}", damage = seen.damage().cloned().unwrap_or_default());
                (reason, seen.octets.flaw.map(|(index, _)| index).or(marked))
            }
            Misfit::Regex => (against_formula(), None),
            Misfit::Field(wrong) => {
                wrong_field = wrong.path.iter().map(String::as_str).rfind(|name| start_of(&[name]).is_some());
                (self.contrast(wrong, seen), wrong_field.and_then(|name| start_of(&[name])))
            }
            Misfit::Condition => {
                place = self.pattern.condition.as_ref().and_then(|condition| condition.place());
                (against_formula(), None)
            }
        };
        let is_text =
            self.pattern.text.is_some() || (self.pattern.hex.is_none() && (seen.is_text() || self.regex.is_some()));
        let show = if is_text { hex::printable } else { hex::spaced };
        let difference = Difference {
            expected: self.shown(&seen.channel, message),
            received: Message::Text(show(&seen.bytes[..seen.bytes.len().min(300)])),
            offset,
            column: offset
                .filter(|offset| *offset <= seen.bytes.len().min(300))
                .map(|offset| if is_text { show(&seen.bytes[..offset]).len() } else { offset * 3 }),
            field: wrong_field.or(offset.and_then(field_at)).map(str::to_owned),
        };
        Finding { difference: Some(Box::new(difference)), ..Finding::new(reason, place) }
    }
}
