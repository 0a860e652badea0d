//! One suite's rules over a capture, and what their verdicts are worth there.

use super::ear::Heard;
use crate::judge::{Auditor, Mask};
use crate::plan::Plan;
use crate::results::{CaseResult, SuiteRun, Verdict};
use crate::suite::Rule;

pub struct Juror<'a> {
    plan: &'a Plan<'a>,
    /// For each rule of the plan, its result so far and whether it is judged.
    results: Vec<(CaseResult, bool)>,
    auditor: Auditor<'a>,
    mask: Mask,
}

impl<'a> Juror<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        let (results, auditor) = plan.audit(&Vec::from_iter(0..plan.rules.len()), &plan.scope, true);
        Self { plan, results, auditor, mask: plan.mask(&plan.scope) }
    }

    pub fn hear(&mut self, heard: &Heard<'_>) {
        if heard.is_judged { self.auditor.observe(&heard.seen) } else { self.auditor.witness(&heard.seen) }
    }

    /// `doubt` is a reason to trust no byte of the capture.
    pub fn conclude(mut self, run: &SuiteRun, doubt: Option<&str>) -> Vec<CaseResult> {
        let mut judged = self.auditor.rules.into_iter();
        let mut results = Vec::new();
        for (rule, (mut result, is_judged)) in self.plan.rules.iter().zip(self.results) {
            result.bench.clone_from(&run.bench);
            let judged = is_judged.then(|| judged.next()).flatten();
            if let Some(doubt) = doubt.filter(|_| is_judged) {
                (result.verdict, result.reason) = (Verdict::Inconclusive, doubt.to_owned());
            } else if let Some(judged) = judged {
                judged.conclude(&mut result, &mut self.mask);
            }
            if let Some(key) = assumed_key(self.plan, rule.body, &result, run) {
                result.verdict = Verdict::Inconclusive;
                result.reason += &format!(". That rests on the default of `{key}`: state it with --set or --device");
            }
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
    let keys: Vec<String> =
        text.split("device.").skip(1).map(key_of).filter(|key| !run.readings.contains_key(key)).collect();
    let file = plan.setup.file;
    let is_stated = file.source.is_some() || keys.iter().any(|key| file.keys.get(key).is_some());
    keys.into_iter().next().filter(|_| !is_stated)
}
