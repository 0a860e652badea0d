//! The results that are about the capture itself: what it lacks, and what it leaves unjudged.

use std::collections::HashSet;

use crate::message::{Message, message};
use crate::plan::Plan;
use crate::results::{CaseResult, SkipCause, Verdict};

const STATIONS_NAMED: usize = 8;

fn blank(bench: &str, id: &str, title: &'static str, title_zh: &str) -> CaseResult {
    CaseResult {
        id: id.into(),
        suite: "capture".into(),
        bench: bench.to_owned(),
        title: title.into(),
        title_zh: Some(title_zh.into()),
        ..CaseResult::default()
    }
}

fn skipped(mut result: CaseResult, reasons: Vec<Message>) -> Option<CaseResult> {
    if reasons.is_empty() {
        return None;
    }
    result.skip(SkipCause::RigCannot, Message::join(reasons, "; "));
    Some(result)
}

/// `counts` are of the frames and lines that were left out.
pub fn unjudged_traffic(bench: &str, counts: Vec<Message>) -> Option<CaseResult> {
    skipped(blank(bench, "all-judged", "Everything in the capture is judged", "捕获文件中的全部内容均已判定"), counts)
}

/// What the suites demand and only their scripts can try.
pub fn unjudged_requirements(bench: &str, plans: &[Plan<'_>], judged: &[CaseResult]) -> Option<CaseResult> {
    let count = |plan: &Plan<'_>| {
        let suite = plan.setup.suite.name();
        let of_cases = plan.cases.iter().map(|case| &case.blank);
        let cited = of_cases.chain(plan.rules.iter().map(|rule| &rule.blank)).flat_map(CaseResult::clauses);
        let mut clauses: HashSet<&str> = cited.filter(|id| !plan.excluded_clauses.contains_key(*id)).collect();
        let all = clauses.len();
        for result in judged.iter().filter(|result| result.suite == suite && result.verdict != Verdict::Skip) {
            result.clauses().for_each(|id| _ = clauses.remove(id));
        }
        message!(
            "{suite}: not judged are {cases} scripted cases, and {clauses} of {all} clauses",
            suite,
            cases = plan.cases.len(),
            clauses = clauses.len(),
            all
        )
    };
    let counts = plans.iter().filter(|plan| !plan.cases.is_empty()).map(count).collect();
    skipped(
        blank(bench, "all-requirements-judged", "Every requirement of the suites is judged", "套件的全部要求均已判定"),
        counts,
    )
}

/// A station that never answers may be dead, or may not exist.
pub fn silent_stations(bench: &str, names: &[Message]) -> Option<CaseResult> {
    let mut stations = Message::join(names.iter().take(STATIONS_NAMED), "; ");
    if names.len() > STATIONS_NAMED {
        stations = message!("{items} ... ({count} in all)", items = stations, count = names.len());
    }
    let reason = message!(
        "no answer ever came from {stations}. If a device should be there, state its address with --set or --device",
        stations
    );
    let result = blank(bench, "all-stations-heard", "Every station that is asked is heard", "每个被请求的站均有响应");
    Some(CaseResult { verdict: Verdict::Inconclusive, reason, ..result }).filter(|_| !names.is_empty())
}

pub fn cut_short(bench: &str, reason: Message) -> CaseResult {
    let result = blank(bench, "whole", "The capture can be read to its end", "捕获文件可完整读取");
    CaseResult { verdict: Verdict::Error, reason, ..result }
}
