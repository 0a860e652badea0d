//! One suite's rules over a capture, and what their verdicts are worth there.

use super::ear::Heard;
use crate::judge::{Auditor, Mask};
use crate::plan::Plan;
use crate::results::{CaseResult, SkipCause, SuiteRun, Verdict};
use crate::suite::Rule;
use crate::yaml::FileError;

pub struct Juror<'a> {
    plan: &'a Plan<'a>,
    /// For each rule of the plan, why it is not judged.
    obstacles: Vec<Option<(SkipCause, String)>>,
    auditor: Auditor<'a>,
    mask: Mask,
}

impl<'a> Juror<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Result<Self, FileError> {
        let (mut obstacles, mut rules) = (Vec::new(), Vec::new());
        for rule in &plan.rules {
            let scope = rule.scope(&plan.scope);
            let obstacle = rule.obstacle(&scope, &plan.channels[0])?;
            rules.extend(obstacle.is_none().then_some((rule.body, scope)));
            obstacles.push(obstacle);
        }
        Ok(Self { plan, obstacles, auditor: Auditor::new(rules, &plan.codecs), mask: plan.mask(&plan.scope) })
    }

    pub fn hear(&mut self, heard: &Heard<'_>) {
        self.mask.learn(&heard.seen);
        if heard.is_judged { self.auditor.observe(&heard.seen) } else { self.auditor.witness(&heard.seen) }
    }

    /// `doubt` is a reason to trust no byte of the capture.
    pub fn conclude(self, run: &SuiteRun, doubt: Option<&str>) -> Vec<CaseResult> {
        let mut judged = self.auditor.rules.into_iter();
        let mut results = Vec::new();
        for (rule, obstacle) in self.plan.rules.iter().zip(self.obstacles) {
            let mut result = CaseResult { bench: run.bench.clone(), ..rule.blank.clone() };
            if let Some((cause, why)) = obstacle {
                result.skip(cause, &why);
            } else if let Some(doubt) = judged.next().map(|judged| judged.conclude(&mut result)).and(doubt) {
                result = CaseResult { bench: result.bench, reason: doubt.to_owned(), ..rule.blank.clone() };
                result.verdict = Verdict::Inconclusive;
            } else if let Some(key) = assumed_key(self.plan, rule.body, &result, run) {
                result.verdict = Verdict::Inconclusive;
                result.reason += &format!(". That rests on the default of `{key}`: state it with --set or --device");
            }
            self.mask.result(&mut result);
            results.push(result);
        }
        results
    }
}

/// A claim of the vendor's that a rule failed on, and that nobody made. Live, a wrong address gets no answer at all.
fn assumed_key(plan: &Plan<'_>, rule: &Rule, result: &CaseResult, run: &SuiteRun) -> Option<String> {
    let location = result.location.as_ref().filter(|_| matches!(result.verdict, Verdict::Fail | Verdict::Warn))?;
    let failed = rule.assert.iter().filter(|it| it.that.place().is_some_and(|place| place.line() == location.line));
    let sources: Vec<&str> = failed.map(|it| it.that.source()).collect();
    let text = if sources.is_empty() { location.text.clone() } else { sources.join(" ") };
    let key_of = |rest: &'_ str| rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect::<String>();
    let keys: Vec<String> = text.split("device.").skip(1).map(key_of).filter(|key| !run.readings.contains_key(key)).collect();
    let file = plan.setup.file;
    let is_stated = file.source.is_some() || keys.iter().any(|key| file.keys.get(key).is_some());
    keys.into_iter().next().filter(|_| !is_stated)
}
