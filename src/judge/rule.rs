//! One rule, held against what it concerns.

use std::borrow::Cow;
use std::sync::Arc;

use super::fields::{Detail, Disagreement, rules_out};
use super::occasion::Reach;
use super::tally::Tally;
use super::{
    Certainty, Channel, Conversation, Exchange, Fate, Finding, Mask, Matcher, Occasion, Seen, Stopwatch, Symptom, Turn,
    Wait, words,
};
use crate::message::message;
use crate::protocol::{Fields, field};
use crate::results::{CaseResult, Measurement, SkipCause, Verdict};
use crate::suite::{Rule, Subject};
use crate::template::{Expr, Scope};
use crate::time::{Nanos, Window};
use crate::yaml::{At, FileError};

/// A rule, and what it has found so far.
#[derive(Clone)]
pub struct Judged<'a> {
    rule: &'a Rule,
    pub(super) scope: Scope,
    pub(super) subject: Subject,
    pub(super) takes_flawless_requests: bool,
    reach: Reach,
    /// The kind of sound frame that its pattern wants, if that is given outright.
    fixed_fields: Option<Fields>,
    tally: Tally,
    stopwatch: Stopwatch,
    error: Option<FileError>,
    /// The link whose protocol is known to have the codes under `valid`.
    codes_checked_on: Option<usize>,
    /// The entries of its `clause_if` that no event has met yet.
    unexercised: Vec<(&'a String, &'a Expr)>,
}

/// Refuses a code that no frame on these links can have, since the rule could then not fail.
pub fn check_codes<'c>(codes: &[String], links: impl IntoIterator<Item = &'c Channel>) -> Result<(), FileError> {
    let of_protocols = links.into_iter().flat_map(|link| link.dialect.codec.problem_codes().iter().copied());
    let known: Vec<&str> = of_protocols.chain(["true", "unreadable", "parity"]).collect();
    let unknown = codes.iter().find(|code| !known.iter().any(|known| known.eq_ignore_ascii_case(code)));
    unknown.map_or(Ok(()), |code| Err(FileError::unknown("problem code", code, known.iter().copied())))
}

/// Whether the rule concerns the answers to a request that has a problem.
fn takes_flawed(rule: &Rule, request: &Seen) -> bool {
    rule.to.iter().any(|code| match request.decoded() {
        _ if code.as_str() == Rule::ANY_REQUEST => true,
        Ok(decoded) => decoded.problems.iter().any(|problem| problem.code.eq_ignore_ascii_case(code)),
        Err(_) => code.eq_ignore_ascii_case("unreadable"),
    })
}

fn fixed_fields(rule: &Rule, scope: &Scope) -> Option<Fields> {
    let pattern = rule
        .pattern
        .as_ref()
        .filter(|pattern| pattern.event.is_none() && pattern.hex.is_none() && pattern.text.is_none())?;
    let fields = pattern.fields.as_ref().filter(|fields| fields.is_constant())?;
    let mut fields = fields.json(scope, &[]).ok()?.as_object()?.clone();
    // The spelling of bytes depends on the protocol.
    fields.retain(|name, _| words::KINDS.contains(&name.as_str()));
    Some(fields)
}

/// Whether both ends drove one wire, so that what was read is not what the device sent.
fn has_collided(Turn { seen, before }: &Turn) -> bool {
    let overlaps = |sent: &Arc<Seen>| sent.start.latest < seen.end.earliest && seen.start.latest < sent.end.earliest;
    seen.channel.endpoint.half_duplex && [&before.sent, &before.spacing].into_iter().flatten().any(overlaps)
}

impl<'a> Judged<'a> {
    pub fn new(rule: &'a Rule, scope: Scope) -> Self {
        let takes_flawless = |code: &At<String>| [Rule::ANY_REQUEST, Rule::FLAWLESS_REQUEST].contains(&code.as_str());
        let (tally, stopwatch) = Default::default();
        Self {
            rule,
            fixed_fields: fixed_fields(rule, &scope),
            scope,
            subject: rule.on,
            takes_flawless_requests: rule.to.is_empty() || rule.to.iter().any(takes_flawless),
            reach: Reach::of(rule),
            tally,
            stopwatch,
            error: None,
            codes_checked_on: None,
            unexercised: rule.clause_if.iter().collect(),
        }
    }

    /// Takes for its own a mistake in the suite's `exchanges` or `session`, if it rests on those.
    pub(super) fn share_in(&mut self, error: Option<&FileError>) {
        if let Some(error) = error.filter(|_| self.subject.is_of_an_exchange() || self.reach.session) {
            self.error.get_or_insert_with(|| error.clone());
        }
    }

    pub(super) fn observe(&mut self, occasion: &Occasion<'_, '_>, turn: &Turn, conversation: &Conversation<'_>) {
        if self.error.is_some() || self.is_of_another_kind(&turn.seen) || !self.is_provable(occasion, turn) {
            return;
        }
        // A damaged frame may lack any field. That is for `valid` to judge, and no mistake of the rule.
        if let Err(error) = self.judge(occasion, turn, conversation)
            && !self.sees_damage(occasion, turn)
        {
            self.error = Some(error);
        }
    }

    /// Most frames are not of the kind that a rule is about, and this tells so without any expression.
    fn is_of_another_kind(&self, seen: &Seen) -> bool {
        let Some(fields) = &self.fixed_fields else { return false };
        let sound = seen.undamaged();
        sound.is_none_or(|sound| rules_out(&*seen.channel.dialect.codec, fields, &sound.fields))
    }

    fn sees_damage(&self, occasion: &Occasion<'_, '_>, Turn { seen, before }: &Turn) -> bool {
        let previous = before.event.iter().filter(|event| self.reach.previous && event.is_frame());
        let last = before.sent.iter().chain(&before.received).filter(|_| self.reach.last);
        previous.chain(last).chain([seen]).chain(occasion.request()).any(|frame| frame.damage().is_some())
    }

    /// Whether it is about this link and request, and enough is known of what it looks at.
    fn is_provable(&self, occasion: &Occasion<'_, '_>, turn: &Turn) -> bool {
        let (rule, reach) = (self.rule, self.reach);
        if rule.link.as_ref().is_some_and(|link| link.value != turn.seen.channel.endpoint.name) {
            return false;
        }
        if self.lacks_its_past(occasion, turn) && rule.lost_line.is_none() {
            return false;
        }
        if !occasion.is_provable() && (occasion.exchange.is_some() || reach.session) {
            return false;
        }
        occasion.request().is_none_or(|request| request.is_flawless() || takes_flawed(rule, request))
    }

    fn lacks_its_past(&self, occasion: &Occasion<'_, '_>, turn: &Turn) -> bool {
        occasion.lacks_past && (self.reach.last || (self.reach.previous && turn.before.event.is_none()))
    }

    fn judge(
        &mut self,
        occasion: &Occasion<'_, '_>,
        turn: &Turn,
        conversation: &Conversation<'_>,
    ) -> Result<(), FileError> {
        let rule = self.rule;
        let seen = &turn.seen;
        let is_answered = rule.on == Subject::Request && occasion.exchange.is_some_and(|it| it.answer().is_some());
        if is_answered && rule.pattern.is_none() && self.unexercised.is_empty() {
            self.tally.pass(|| evidence(occasion, turn), false);
            return Ok(());
        }
        // What a damaged answer says cannot be held against its request.
        let has_content = !has_collided(turn) && (rule.on != Subject::Answer || seen.damage().is_none());
        if rule.on == Subject::Answer && !has_content && !rule.measures() {
            return Ok(());
        }
        let codecs = &conversation.evaluator.codecs;
        occasion.name(self.reach, turn, &mut self.scope);
        if let Some(pattern) = &rule.pattern {
            let matcher = Matcher::new(pattern, &seen.channel, &self.scope)?;
            let Ok(frame) = matcher.fit_content(seen, codecs, &mut self.scope)? else { return Ok(()) };
            self.scope.set("frame", frame);
        }
        if let Some(when) = rule.when.as_ref().filter(|_| !is_answered)
            && !when.holds(&self.scope)?
        {
            return Ok(());
        }
        // What came before the capture is lost as a log's line is.
        if self.lacks_its_past(occasion, turn) && self.a_lost_line_would_explain(occasion)? {
            return Ok(());
        }
        let nearest_before = self.stopwatch.least_margin();
        let mut failure = occasion.exchange.filter(|_| rule.on == Subject::Request).and_then(|it| self.unanswered(it));
        if has_content {
            failure = failure.or(self.wrong_content(occasion, seen)?);
        }
        failure = failure.or(self.wrong_time(occasion, turn)?);
        match failure {
            Some(failure) => {
                let is_doubtful = conversation.record.may_lose_lines()
                    && (conversation.may_be_misread(turn) || self.a_lost_line_would_explain(occasion)?);
                self.tally.fail(failure, is_doubtful, || evidence(occasion, turn));
            }
            None => self.tally.pass(|| evidence(occasion, turn), self.stopwatch.least_margin() < nearest_before),
        }
        for (name, template) in &rule.save {
            let value = template.value(&self.scope)?;
            self.scope.keep(name, value)?;
        }
        for at in (0..self.unexercised.len()).rev() {
            let (_, condition) = self.unexercised[at];
            if condition.holds(&self.scope)? {
                self.unexercised.remove(at);
            }
        }
        Ok(())
    }

    fn a_lost_line_would_explain(&self, occasion: &Occasion<'_, '_>) -> Result<bool, FileError> {
        let (rule, reach) = (self.rule, self.reach);
        if occasion.exchange.is_some() && occasion.certainty != Certainty::Sure {
            return Ok(true);
        }
        if let Some(lost_line) = &rule.lost_line {
            return lost_line.holds(&self.scope);
        }
        let has_deadline = rule.on != Subject::Answer && rule.after.as_ref().is_some_and(|after| after.has_max());
        Ok(reach.previous || reach.last || reach.session || has_deadline || !rule.save.is_empty())
    }

    fn unanswered(&mut self, exchange: &Exchange<'_>) -> Option<Finding> {
        let Fate::Unanswered { wait, .. } = exchange.fate else { return None };
        let timeout = exchange.kind.timeout;
        let place = exchange.kind.spec.timeout.place.as_ref();
        let finding = match wait {
            Wait::StillSilent if !self.is_broken() => return None,
            Wait::PastTheTimeout | Wait::StillSilent => {
                Finding::new(message!("no answer within {timeout}", timeout), place)
            }
            Wait::Untimed => Finding::new("no answer came before the next request", None),
            Wait::CutShort(waited) => {
                let reason = message!(
                    "a request got no answer, but the next came within {waited}, and the timeout is {timeout}",
                    waited,
                    timeout
                );
                self.stopwatch.doubt.get_or_insert(Finding::new(reason, place));
                return None;
            }
        };
        Some(finding.of(Symptom::Absent { about: Some("answer".into()) }))
    }

    fn wrong_content(&mut self, occasion: &Occasion<'_, '_>, seen: &Seen) -> Result<Option<Finding>, FileError> {
        let mut failure = self.invalid(seen)?.or_else(|| self.not_echoed(occasion.request()?, seen));
        for assertion in &self.rule.assert {
            if failure.is_none() {
                failure = Finding::of_assertion(assertion, &self.scope)?;
            }
        }
        Ok(failure)
    }

    fn not_echoed(&self, request: &Seen, answer: &Seen) -> Option<Finding> {
        let asked = &request.decoded().ok()?.fields;
        let answered = &answer.decoded().ok()?.fields;
        let (name, wanted, found) = self.rule.echoes.iter().find_map(|name| {
            let wanted = field(asked, name)?;
            let found = field(answered, name).filter(|found| *found != wanted)?;
            Some((name, wanted, found))
        })?;
        let codec = &*answer.channel.dialect.codec;
        let detail = Detail::Differs { found: found.clone(), wanted: wanted.clone() };
        let reason = Disagreement { path: vec![name.value.clone()], detail }.sentence(codec);
        let finding = Finding::new(reason.followed_by(", ", "as in the request"), name.place.as_ref());
        Some(finding.of(Symptom::of_field(codec, name, found, wanted)))
    }

    fn wrong_time(&mut self, occasion: &Occasion<'_, '_>, turn: &Turn) -> Result<Option<Finding>, FileError> {
        let (rule, seen) = (self.rule, &turn.seen);
        let mut failure = None;
        if let Some(spec) = &rule.after {
            let origin = match (rule.on, occasion.exchange.map(|exchange| &exchange.fate)) {
                (Subject::Answer, Some(Fate::Answered { free_since, .. })) => Some(*free_since),
                _ => turn.before.event.as_ref().map(|event| event.end),
            };
            let name = match rule.on {
                Subject::Frame | Subject::Request | Subject::Unasked => "the silence before the frame",
                Subject::Answer => "the response time",
                Subject::Break => "the silence before the break",
                Subject::Stray => "the silence before the stray",
                Subject::Close => "the silence before the close",
            };
            failure = self.stopwatch.after(spec, name.into(), origin, seen, &self.scope)?;
        }
        Ok(failure.or(self.stopwatch.inside([&rule.gap, &rule.length], seen, &self.scope)?).or(self.off_rate(seen)?))
    }

    fn invalid(&mut self, seen: &Seen) -> Result<Option<Finding>, FileError> {
        let valid = &self.rule.valid;
        let codes = valid.lend(&self.scope)?;
        if matches!(codes, Cow::Owned(_)) || self.codes_checked_on != Some(seen.channel.index) {
            check_codes(&codes, [&*seen.channel]).map_err(|error| error.at(valid.place.as_ref()))?;
            self.codes_checked_on = Some(seen.channel.index);
        }
        let problem = codes.iter().find_map(|code| match seen.decoded() {
            _ if code.eq_ignore_ascii_case("true") => seen.damage().zip(Symptom::of_damage(seen)),
            Ok(decoded) => {
                let problem = decoded.problems.iter().find(|problem| problem.code.eq_ignore_ascii_case(code));
                problem.map(|problem| (&problem.message, Symptom::Problem(problem.code.to_owned())))
            }
            Err(_) => seen.damage().filter(|_| code.eq_ignore_ascii_case("unreadable")).zip(Symptom::of_damage(seen)),
        });
        Ok(problem.map(|(problem, symptom)| Finding::new(problem.clone(), self.rule.valid.place.as_ref()).of(symptom)))
    }

    fn off_rate(&mut self, seen: &Seen) -> Result<Option<Finding>, FileError> {
        let line = seen.channel.endpoint.line;
        let (Some(limit), Some(pace), Some(character)) = (&self.rule.bit_rate, seen.pace, line.pace()) else {
            return Ok(None);
        };
        let share = limit.get(&self.scope)? / 100.0;
        let [min, max] = [1.0 + share, 1.0 - share].map(|rate| Some(character.time().scaled(1.0 / rate)));
        let measurement = Measurement::new(
            "the length of a character".into(),
            seen.start,
            pace,
            Window { min, max, tolerance: Nanos::ZERO },
        );
        Ok(self.stopwatch.judge(measurement, &seen.channel, limit.place.as_ref()))
    }

    pub(super) fn charge_to(&mut self, case: &str) {
        self.tally.charge_to(case);
    }

    pub fn is_broken(&self) -> bool {
        self.tally.is_broken()
    }

    /// Whether it fails frames that have this problem. One that excuses some frames must have failed another.
    pub(super) fn fails_frames_with(&self, code: &str) -> bool {
        let codes = self.rule.valid.get(&self.scope).unwrap_or_default();
        let is_general = self.rule.pattern.is_none() && (self.rule.when.is_none() || self.is_broken());
        is_general && codes.iter().any(|own| own.eq_ignore_ascii_case("true") || own.eq_ignore_ascii_case(code))
    }

    /// Writes the verdict into the rule's result.
    pub fn conclude(self, result: &mut CaseResult, mask: &mut Mask) {
        let Self { rule, scope, tally, stopwatch, error, unexercised, .. } = self;
        tally.evidence.iter().for_each(|seen| mask.learn(seen));
        let only_measures = rule.measures()
            && rule.assert.is_empty()
            && rule.echoes.is_empty()
            && rule.valid.get(&scope).is_ok_and(|codes| codes.is_empty());
        result.traffic = tally.evidence.iter().map(|seen| seen.traffic()).collect();
        result.verdict = Verdict::Pass;
        result.measurements = stopwatch.measurements;
        let has_measured_nothing = only_measures && result.measurements.is_empty();
        if let Some(failure) = tally.failure(rule.on) {
            result.broken_in = tally.broken_in.iter().map(ToString::to_string).collect();
            let cause = rule.cause.get(&scope).unwrap_or_default();
            failure.named(cause).settle(result.level.verdict_of_failure(), result);
        } else if let Some(error) = error {
            Finding::from(error).settle(Verdict::Error, result);
        } else if let Some(doubt) = tally.doubt(rule.on).or(stopwatch.doubt) {
            doubt.settle(Verdict::Inconclusive, result);
        } else {
            match tally.remark(rule.on).filter(|_| !has_measured_nothing || rule.on == Subject::Stray) {
                Some(remark) => result.notes.push(remark),
                None => result.skip(SkipCause::NotApplicable, Tally::nothing_concerned(rule.on)),
            }
        }
        if result.verdict != Verdict::Skip {
            result.unexercised_clauses = unexercised.iter().map(|(clause, _)| (*clause).clone()).collect();
        }
        mask.result(result);
    }
}

/// The exchange, or else the event after the one before it.
fn evidence(occasion: &Occasion<'_, '_>, turn: &Turn) -> Vec<Arc<Seen>> {
    match occasion.exchange.filter(|exchange| exchange.request().is_some()) {
        Some(exchange) => exchange.request().into_iter().chain(exchange.answer()).cloned().collect(),
        None => turn.before.event.iter().chain([&turn.seen]).cloned().collect(),
    }
}
