//! Judging a suite's rules on everything that the device sends, live or in a capture.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use minijinja::value::Object;

use super::{Channel, Codecs, Finding, Mask, Matcher, Seen, Stopwatch, Symptom, value_of};
use crate::message::{Message, message};
use crate::results::{CaseResult, Direction, Measurement, SkipCause, TrafficKind, Verdict};
use crate::suite::{Rule, Subject};
use crate::template::{Expr, Scope, Value};
use crate::time::{Nanos, Window};
use crate::transcript::Port;
use crate::yaml::FileError;

/// What has been on one connection.
#[derive(Clone, Debug, Default)]
struct Last {
    event: Option<Arc<Seen>>,
    sent: Option<Arc<Seen>>,
    received: Option<Arc<Seen>>,
    spacing: Option<Arc<Seen>>,
}

impl Object for Last {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let seen = match key.as_str()? {
            "sent" => &self.sent,
            "received" => &self.received,
            "break" => &self.spacing,
            _ => return None,
        };
        Some(seen.as_ref().map(value_of).into())
    }
}

/// What every rule's expressions see of one event.
struct Names {
    previous: Value,
    last: Value,
    frame: Value,
}

/// A rule, and what it has found so far.
#[derive(Clone)]
pub struct Judged<'a> {
    rule: &'a Rule,
    scope: Scope,
    concerned: u64,
    broken: u64,
    stopwatch: Stopwatch,
    failure: Option<Finding>,
    error: Option<FileError>,
    /// The link whose protocol is known to have the codes under `valid`.
    codes_checked_on: Option<usize>,
    /// The event that broke it first, or else the one that came nearest, after the one before it.
    evidence: Vec<Arc<Seen>>,
    /// The entries of its `clause_if` that no event has met yet.
    unexercised: Vec<(&'a String, &'a Expr)>,
}

#[derive(Clone)]
pub struct Auditor<'a> {
    /// In the order in which they were given.
    pub rules: Vec<Judged<'a>>,
    codecs: Arc<Codecs>,
    ports: BTreeMap<Port, Arc<Last>>,
}

impl<'a> Auditor<'a> {
    pub fn new(rules: impl IntoIterator<Item = (&'a Rule, Scope)>, codecs: &Arc<Codecs>) -> Self {
        let judged = |(rule, scope): (&'a Rule, Scope)| Judged {
            rule,
            scope,
            concerned: 0,
            broken: 0,
            stopwatch: Stopwatch::default(),
            failure: None,
            error: None,
            codes_checked_on: None,
            evidence: Vec::new(),
            unexercised: rule.clause_if.iter().collect(),
        };
        Self { rules: rules.into_iter().map(judged).collect(), codecs: codecs.clone(), ports: BTreeMap::new() }
    }

    /// Takes the next event of either side, and judges it if it is the device's.
    pub fn observe(&mut self, seen: &Arc<Seen>) {
        if self.rules.is_empty() {
            return;
        }
        let mut rules = std::mem::take(&mut self.rules);
        self.observe_for(&mut rules, seen, false);
        self.rules = rules;
    }

    /// The same by the rules of one among several devices. If the capture may lack what came before the event, rules
    /// that look back are left out.
    pub fn observe_for(&mut self, rules: &mut [Judged<'a>], seen: &Arc<Seen>, lacks_past: bool) {
        if seen.direction == Direction::Received {
            let last = self.ports.entry(seen.port).or_default();
            let looks_back =
                |rule: &Rule| rule.mentions("last.") || (last.event.is_none() && rule.mentions("previous"));
            let names = Names {
                previous: last.event.as_ref().map(value_of).into(),
                last: Value::from_dyn_object(last.clone()),
                frame: value_of(seen),
            };
            for judged in rules.iter_mut().filter(|it| it.error.is_none() && !(lacks_past && looks_back(it.rule))) {
                judged.error = judged.observe(seen, last, &names, &self.codecs).err();
            }
        }
        self.witness(seen);
    }

    /// Takes an event that later ones may refer to, without judging it.
    pub fn witness(&mut self, seen: &Arc<Seen>) {
        let last = Arc::make_mut(self.ports.entry(seen.port).or_default());
        let slot = match (seen.kind, seen.direction) {
            (TrafficKind::Frame, Direction::Sent) => &mut last.sent,
            (TrafficKind::Frame, Direction::Received) => &mut last.received,
            (TrafficKind::Break, _) => &mut last.spacing,
            (TrafficKind::Closed, _) => return self.forget(seen.port),
            (TrafficKind::Stray | TrafficKind::Opened, _) => return,
        };
        *slot = Some(seen.clone());
        last.event = Some(seen.clone());
    }

    /// Whether one of the rules fails any frame that has this problem.
    pub fn fails_frames_with(&self, code: &str) -> bool {
        let covers = |judged: &Judged<'_>| {
            let codes = judged.rule.valid.get(&judged.scope).unwrap_or_default();
            let is_general = judged.rule.pattern.is_none() && judged.rule.when.is_none();
            is_general && codes.iter().any(|own| own.eq_ignore_ascii_case("true") || own.eq_ignore_ascii_case(code))
        };
        self.rules.iter().any(covers)
    }

    /// Takes back what the rules have found since they were `earlier`. They keep what they have saved, since later
    /// frames follow on from those.
    pub fn retract_since(&mut self, earlier: Vec<Judged<'a>>) {
        let later = std::mem::replace(&mut self.rules, earlier);
        for (rule, later) in self.rules.iter_mut().zip(later) {
            rule.scope = later.scope;
        }
    }

    /// Makes the next event on a port its first.
    pub fn forget(&mut self, port: Port) {
        self.ports.remove(&port);
    }
}

/// Refuses a code under `valid` that no frame on these links can have, since the rule could then not fail.
pub fn check_codes<'c>(codes: &[String], links: impl IntoIterator<Item = &'c Channel>) -> Result<(), FileError> {
    let of_protocols = links.into_iter().flat_map(|link| link.dialect.codec.problem_codes().iter().copied());
    let known: Vec<&str> = of_protocols.chain(["true", "unreadable", "parity"]).collect();
    let unknown = codes.iter().find(|code| !known.iter().any(|known| known.eq_ignore_ascii_case(code)));
    unknown.map_or(Ok(()), |code| Err(FileError::unknown("problem code", code, known.iter().copied())))
}

/// A rule's first failure, and how many of the `count` events that it concerns have broken it.
fn with_count(reason: Message, broken: u64, count: u64, subject: Subject) -> Message {
    let of_breaks = |what: &'static str| {
        message!("{reason} (in {broken} of {count} {what})", reason, broken, count, what = Message::phrase(what))
    };
    match (subject, count) {
        (Subject::Frame, 1) => message!("{reason} (in {broken} of {count} frame)", reason, broken, count),
        (Subject::Frame, _) => message!("{reason} (in {broken} of {count} frames)", reason, broken, count),
        (Subject::Stray, 1) => message!("{reason} (in {broken} of {count} run)", reason, broken, count),
        (Subject::Stray, _) => message!("{reason} (in {broken} of {count} runs)", reason, broken, count),
        (Subject::Break, 1) => of_breaks("break"),
        (Subject::Break, _) => of_breaks("breaks"),
    }
}

fn judged_on(count: u64, subject: Subject) -> Message {
    let what = match subject {
        Subject::Frame => return message!("judged on {count} frames", count),
        Subject::Break => Message::phrase("breaks"),
        Subject::Stray => Message::phrase("strays"),
    };
    message!("judged on {count} {what}", count, what)
}

impl Judged<'_> {
    fn observe(&mut self, seen: &Arc<Seen>, last: &Last, names: &Names, codecs: &Codecs) -> Result<(), FileError> {
        let rule = self.rule;
        let subject = match rule.on {
            Subject::Frame => TrafficKind::Frame,
            Subject::Break => TrafficKind::Break,
            Subject::Stray => TrafficKind::Stray,
        };
        if seen.kind != subject || rule.link.as_ref().is_some_and(|link| link.value != seen.channel.endpoint.name) {
            return Ok(());
        }
        self.scope.set("previous", names.previous.clone());
        self.scope.set("last", names.last.clone());
        let frame = match &rule.pattern {
            Some(pattern) => {
                Matcher::new(pattern, &seen.channel, &self.scope)?.fit_content(seen, codecs, &mut self.scope)?.ok()
            }
            None => Some(names.frame.clone()),
        };
        let Some(frame) = frame else { return Ok(()) };
        self.scope.set("frame", frame);
        // A damaged frame may lack any field. That is for `valid` to judge, and no mistake of the rule.
        self.check(seen, last).or_else(|error| if seen.damage().is_some() { Ok(()) } else { Err(error) })
    }

    fn check(&mut self, seen: &Arc<Seen>, last: &Last) -> Result<(), FileError> {
        let rule = self.rule;
        if !rule.when.as_ref().map_or(Ok(true), |when| when.holds(&self.scope))? {
            return Ok(());
        }
        let nearest =
            |stopwatch: &Stopwatch| stopwatch.measurements.iter().map(|m| m.margin_us).fold(f64::MAX, f64::min);
        let nearest_before = nearest(&self.stopwatch);
        // What was read while both ends drove one wire is not what the device sent. When it was sent is still judged.
        let overlaps =
            |sent: &Arc<Seen>| sent.start.latest < seen.end.earliest && seen.start.latest < sent.end.earliest;
        let has_collided =
            seen.channel.endpoint.half_duplex && [&last.sent, &last.spacing].into_iter().flatten().any(overlaps);
        let mut failure = if has_collided { None } else { self.invalid(seen)? };
        for assertion in rule.assert.iter().filter(|_| !has_collided) {
            if failure.is_none() {
                failure = Finding::of_assertion(assertion, &self.scope)?;
            }
        }
        if let Some(spec) = &rule.after {
            let previous = last.event.as_ref().map(|event| event.end);
            let name = match rule.on {
                Subject::Frame => "the silence before the frame",
                Subject::Break => "the silence before the break",
                Subject::Stray => "the silence before the stray",
            };
            failure = failure.or(self.stopwatch.after(spec, name.into(), previous, seen, &self.scope)?);
        }
        failure =
            failure.or(self.stopwatch.inside([&rule.gap, &rule.length], seen, &self.scope)?).or(self.off_rate(seen)?);
        let is_telling = failure.is_some() || self.concerned == 0 || nearest(&self.stopwatch) < nearest_before;
        if self.failure.is_none() && is_telling {
            self.evidence = last.event.iter().chain([seen]).cloned().collect();
        }
        (self.concerned, self.broken) = (self.concerned + 1, self.broken + u64::from(failure.is_some()));
        self.failure = self.failure.take().or(failure);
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

    pub fn is_broken(&self) -> bool {
        self.failure.is_some()
    }

    /// Writes the verdict into the rule's result.
    pub fn conclude(self, result: &mut CaseResult, mask: &mut Mask) {
        self.evidence.iter().for_each(|seen| mask.learn(seen));
        let rule = self.rule;
        let only_measures = rule.assert.is_empty() && rule.valid.get(&self.scope).is_ok_and(|codes| codes.is_empty());
        result.traffic = self.evidence.iter().map(|seen| seen.traffic()).collect();
        result.verdict = Verdict::Pass;
        result.measurements = self.stopwatch.measurements;
        if let Some(mut failure) = self.failure {
            failure.reason = with_count(failure.reason, self.broken, self.concerned, rule.on);
            let cause = rule.cause.get(&self.scope).unwrap_or_default();
            failure.named(cause).settle(result.level.verdict_of_failure(), result);
        } else if let Some(error) = self.error {
            Finding::from(error).settle(Verdict::Error, result);
        } else if let Some(doubt) = self.stopwatch.doubt {
            doubt.settle(Verdict::Inconclusive, result);
        } else if rule.on == Subject::Stray && self.concerned == 0 {
            result.notes.push("no stray bytes were seen".into());
        } else if self.concerned == 0 || (only_measures && result.measurements.is_empty()) {
            let what = Message::phrase(rule.on.to_string());
            result.skip(SkipCause::NotApplicable, message!("the device sent no {what} that this rule concerns", what));
        } else {
            result.notes.push(judged_on(self.concerned, rule.on));
        }
        if result.verdict != Verdict::Skip {
            result.unexercised_clauses = self.unexercised.iter().map(|(clause, _)| (*clause).clone()).collect();
        }
        mask.result(result);
    }
}
