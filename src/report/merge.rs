//! Several saved results as one. Nothing is dropped, and no verdict is replaced by a better one.

use std::collections::{BTreeSet, HashMap};

use super::{by_run, is_same_name};
use crate::message::{Message, message};
use crate::results::{CaseResult, FileUse, Measurement, Options, Results, SuiteRun, Verdict};

/// The suite of the case that stands for the missing parts of a sharded run.
const SHARDS: &str = "shards";
const MOST_PARTS: u32 = 10_000;

#[derive(Debug, PartialEq, Eq)]
pub enum MergeError {
    Repeated,
    BadShard(String),
    RepeatedShard(u32, u32),
    MixedShards(&'static str),
}

impl From<MergeError> for Message {
    fn from(error: MergeError) -> Self {
        match error {
            MergeError::Repeated => "the same results are given twice".into(),
            MergeError::BadShard(text) => message!("`{text}` is not a part of a run, like 2/4", text),
            MergeError::RepeatedShard(part, total) => message!("part {part} of {total} is given twice", part, total),
            MergeError::MixedShards(what) => message!(
                "these are not parts of one run: they differ in {what}; merge each sharded run by itself first",
                what = Self::phrase(what)
            ),
        }
    }
}

/// A missing part of a sharded run becomes a case with the verdict `error`, so that every report says so.
pub fn merge(parts: Vec<Results>) -> Result<Results, MergeError> {
    if parts.iter().enumerate().any(|(index, part)| parts[..index].contains(part)) {
        return Err(MergeError::Repeated);
    }
    let shards = Shards::of(&parts)?;
    let Some(mut whole) = parts.into_iter().reduce(join) else { return Ok(Results::default()) };
    whole.cases.retain(|case| case.suite != SHARDS || !case.bench.is_empty());
    whole.options.shard = None;
    if let Some(shards) = shards.filter(|shards| shards.missing().next().is_some()) {
        whole.options.shard = Some(format!("{}/{}", listed(shards.present.iter().copied(), ","), shards.total));
        whole.cases.push(CaseResult {
            id: "all-present".into(),
            suite: SHARDS.into(),
            title: "Every part of the run is in this report".into(),

            verdict: Verdict::Error,
            reason: message!(
                "missing: part {parts} of {total}",
                parts = listed(shards.missing(), ", "),
                total = shards.total
            ),
            ..CaseResult::default()
        });
    }
    Ok(whole)
}

struct Shards {
    present: BTreeSet<u32>,
    total: u32,
}

impl Shards {
    fn of(parts: &[Results]) -> Result<Option<Self>, MergeError> {
        let mut sharded = parts.iter().filter_map(|part| Some((part.options.shard.as_ref()?, part))).peekable();
        let Some((_, first)) = sharded.peek().copied() else { return Ok(None) };
        let unsharded = |part: &Results| Options { shard: None, ..part.options.clone() };
        let mut all: Option<Self> = None;
        for (text, part) in sharded {
            let Self { present, total } = Self::parse(text).ok_or_else(|| MergeError::BadShard(text.clone()))?;
            let all = all.get_or_insert(Self { present: BTreeSet::new(), total });
            let differences = [
                (total != all.total, "the number of parts"),
                (unsharded(part) != unsharded(first), "their options"),
                (part.version != first.version, "the version of wirecheck"),
                (
                    part.suites.iter().any(|run| first.suites.iter().any(|other| rivals(run, other))),
                    "their suite files or programs",
                ),
            ];
            if let Some((_, what)) = differences.into_iter().find(|(differs, _)| *differs) {
                return Err(MergeError::MixedShards(what));
            }
            if let Some(again) = present.into_iter().find(|part| !all.present.insert(*part)) {
                return Err(MergeError::RepeatedShard(again, total));
            }
        }
        Ok(all)
    }

    /// `2/4`, or `1,2/4` from an earlier merge.
    fn parse(text: &str) -> Option<Self> {
        let (present, total) = text.split_once('/')?;
        let total = total.parse().ok().filter(|total| *total <= MOST_PARTS)?;
        let number = |part: &str| part.parse().ok().filter(|part| (1..=total).contains(part));
        Some(Self { present: present.split(',').map(number).collect::<Option<_>>()?, total })
    }

    fn missing(&self) -> impl Iterator<Item = u32> {
        (1..=self.total).filter(|part| !self.present.contains(part))
    }
}

fn listed(numbers: impl Iterator<Item = u32>, separator: &str) -> String {
    numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(separator)
}

/// Whether two runs are of different editions of one suite, or of the program that stood in for one bench's device.
fn rivals(a: &SuiteRun, b: &SuiteRun) -> bool {
    let differ = |kind| a.hashes(kind) != b.hashes(kind);
    a.suite == b.suite
        && (differ(FileUse::Suite)
            || (a.bench == b.bench && (differ(FileUse::Program) || differ(FileUse::StartedProgram))))
}

fn join(mut whole: Results, part: Results) -> Results {
    for (run, cases) in by_run(&part) {
        let is_listed = part.suites.contains(&run);
        let cases = cases.into_iter().cloned().collect();
        if is_listed { add_run(&mut whole, run, cases) } else { whole.cases.extend(cases) }
    }
    whole.started = whole.started.min(part.started);
    add_text(&mut whole.version, part.version);
    part.lab.into_iter().for_each(|(key, value)| add_text(whole.lab.entry(key).or_default(), value));
    add_new(&mut whole.unrestored, part.unrestored);
    add_new(&mut whole.edited, part.edited);
    add_new(&mut whole.stations, part.stations);
    add_new(&mut whole.standards, part.standards);
    let (options, more) = (&mut whole.options, part.options);
    add_new(&mut options.only, more.only);
    add_new(&mut options.skip, more.skip);
    options.kind = options.kind.or(more.kind);
    options.allow_writes |= more.allow_writes;
    options.allow_inconclusive &= more.allow_inconclusive;
    options.strict |= more.strict;
    more.fault.into_iter().for_each(|fault| add_text(options.fault.get_or_insert_default(), fault));
    whole
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, more: Vec<T>) {
    let new: Vec<T> = more.into_iter().filter(|item| !list.contains(item)).collect();
    list.extend(new);
}

fn add_text(text: &mut String, more: String) {
    if text.is_empty() {
        *text = more;
    } else if !more.is_empty() && !text.split("; ").any(|known| known == more) {
        *text = format!("{text}; {more}");
    }
}

/// Continues the run of the same suite on the same set-up. A repeat of its cases stays a run of its own.
fn add_run(whole: &mut Results, mut run: SuiteRun, mut cases: Vec<CaseResult>) {
    let known = whole.cases.iter().enumerate().filter(|(_, case)| case.is_of(&run));
    let known: HashMap<String, usize> = known.map(|(index, case)| (case.id.clone(), index)).collect();
    let mut scripted = cases.iter().filter(|case| !case.rule);
    let goes_on = scripted.all(|case| !known.contains_key(&case.id));
    let same = |other: &&SuiteRun| **other == SuiteRun { started: other.started, ..run.clone() };
    if let Some(earlier) = whole.suites.iter().find(same).filter(|_| goes_on) {
        let shift_us = run.started.duration_since(earlier.started).as_secs_f64() * 1e6;
        for mut case in cases {
            shift(&mut case, shift_us);
            match known.get(&case.id) {
                Some(index) => combine(&mut whole.cases[*index], case),
                None => whole.cases.push(case),
            }
        }
        return;
    }
    let is_free = |bench: &String| !whole.suites.iter().any(|other| other.suite == run.suite && other.bench == *bench);
    let numbered = (2..).map(|number| format!("{} ({number})", run.bench));
    run.bench = std::iter::once(run.bench.clone()).chain(numbered).find(is_free).unwrap_or_default();
    cases.iter_mut().for_each(|case| case.bench.clone_from(&run.bench));
    whole.suites.push(run);
    whole.cases.extend(cases);
}

fn shift(case: &mut CaseResult, by_us: f64) {
    let edges = case.traffic.iter_mut().flat_map(|entry| entry.start_us.iter_mut().chain(&mut entry.end_us));
    let origins = case.measurements.iter_mut().map(|measurement| &mut measurement.origin_us);
    edges.chain(origins).for_each(|instant| *instant += by_us);
}

/// A rule is judged in every part, on that part's frames.
fn combine(rule: &mut CaseResult, mut other: CaseResult) {
    if other.verdict.outweighs(rule.verdict) {
        std::mem::swap(rule, &mut other);
    }
    rule.add_part(&other);
    for measurement in other.measurements {
        let is_same =
            |known: &&mut Measurement| is_same_name(known, &measurement) && known.window() == measurement.window();
        match rule.measurements.iter_mut().find(is_same) {
            Some(known) => known.absorb(measurement),
            None => rule.measurements.push(measurement),
        }
    }
    rule.traffic.extend(other.traffic);
    add_new(&mut rule.notes, other.notes);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::samples::{case, results};
    use crate::results::ExitStatus;

    fn shard(number: i64, rule: Verdict, measured_us: i64) -> Results {
        let rule = CaseResult { rule: true, ..case("rule", rule, measured_us) };
        let mut part = results(number, vec![case(&format!("case-{number}"), Verdict::Pass, 9_000), rule]);
        part.options.shard = Some(format!("{number}/3"));
        part
    }

    #[test]
    fn a_missing_part_is_an_error_until_it_is_merged_too() {
        let two = merge(vec![shard(1, Verdict::Pass, 9_000), shard(3, Verdict::Skip, 9_000)]).unwrap();
        assert_eq!(two.exit_status(), ExitStatus::RigBroke);
        assert_eq!(two.cases.last().unwrap().reason, "missing: part 2 of 3");
        let all = merge(vec![two, shard(2, Verdict::Pass, 9_000)]).unwrap();
        assert_eq!((all.exit_status(), all.options.shard, all.suites.len()), (ExitStatus::Passed, None, 1));
        assert_eq!(all.cases.len(), 4);
    }

    #[test]
    fn a_rule_counts_for_the_clauses_that_any_part_has_exercised() {
        let part = |verdict, unexercised: &[&str]| CaseResult {
            unexercised_clauses: unexercised.iter().map(ToString::to_string).collect(),
            ..case("rule", verdict, 0)
        };
        let mut rule = part(Verdict::Skip, &[]);
        combine(&mut rule, part(Verdict::Pass, &["a", "b"]));
        combine(&mut rule, part(Verdict::Pass, &["b", "c"]));
        combine(&mut rule, part(Verdict::Skip, &[]));
        assert_eq!(rule.unexercised_clauses, ["b"]);
    }

    #[test]
    fn a_rule_keeps_its_gravest_verdict_and_its_worst_measurement() {
        let parts = [(1, Verdict::Pass, 9_000), (2, Verdict::Fail, 16_000), (3, Verdict::Pass, 8_500)];
        let all = merge(parts.map(|(number, verdict, us)| shard(number, verdict, us)).into()).unwrap();
        let (rule, measured) = (&all.cases[1], &all.cases[1].measurements[0]);
        assert_eq!((rule.verdict, measured.count), (Verdict::Fail, 3));
        assert_eq!((measured.lowest_us, measured.earliest_us, measured.origin_us), (8_500.0, 16_000.0, 1e6));
    }

    #[test]
    fn doubt_in_one_part_does_not_hide_a_warning_in_another() {
        let parts = [(1, Verdict::Inconclusive), (2, Verdict::Warn), (3, Verdict::Inconclusive)];
        let mut all = merge(parts.map(|(number, verdict)| shard(number, verdict, 0)).into()).unwrap();
        (all.options.strict, all.options.allow_inconclusive) = (true, true);
        assert_eq!((all.cases[1].verdict, all.exit_status()), (Verdict::Warn, ExitStatus::Failed));
    }

    #[test]
    fn a_second_try_does_not_hide_a_failure() {
        let tries = [(1, Verdict::Fail), (2, Verdict::Pass)];
        let all = merge(tries.map(|(second, verdict)| results(second, vec![case("a", verdict, 0)])).into()).unwrap();
        let seen: Vec<_> = all.cases.iter().map(|case| (case.bench.as_str(), case.verdict)).collect();
        assert_eq!(seen, [("b", Verdict::Fail), ("b (2)", Verdict::Pass)]);
    }

    #[test]
    fn parts_that_do_not_belong_together_are_refused() {
        let (first, mut second) = (shard(1, Verdict::Pass, 0), shard(2, Verdict::Pass, 0));
        assert_eq!(merge(vec![first.clone(), first.clone()]), Err(MergeError::Repeated));
        assert_eq!(merge(vec![first.clone(), shard(1, Verdict::Fail, 0)]), Err(MergeError::RepeatedShard(1, 3)));
        second.options.only.push("a*".into());
        assert_eq!(merge(vec![first, second]), Err(MergeError::MixedShards("their options")));
    }
}
