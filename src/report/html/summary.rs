//! The first page: what was tested, with what result, and what was not.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::case::{Reference, shortened};
use crate::language::{Language, Translator};
use crate::message::Message;
use crate::report::clause_names;
use crate::report::coverage::Standard;
use crate::report::text::causes;
use crate::results::{
    CaseResult, Cause, Counts, Direction, Options, Results, SIMULATOR, SkipCause, SuiteRun, Traffic, Unrestored,
    Verdict, base_name,
};

/// The case's own section has all of a longer one.
const MOST_REASON_CHARACTERS: usize = 180;
const MOST_FRAME_CHARACTERS: usize = 72;
const LONGEST_EXCHANGE: usize = 4;

#[derive(Serialize)]
pub struct Summary<'a> {
    verdict: Verdict,
    counts: Counts,
    total: usize,
    devices: IndexSet<&'a str>,
    benches: IndexSet<&'a str>,
    started: String,
    lab: &'a std::collections::BTreeMap<String, String>,
    is_simulated: bool,
    is_capture: bool,
    /// The name and the SHA-256 of each file of a program that stood in for the device.
    programs: IndexSet<(&'a str, &'a str)>,
    /// The options that left cases out, and the others, as they are typed.
    selection: Vec<String>,
    options: Vec<String>,
    findings: Vec<Finding<'a>>,
    gaps: Vec<Gap<'a>>,
    unrestored: Vec<LeftChanged<'a>>,
    edited: Vec<String>,
}

#[derive(Serialize)]
struct LeftChanged<'a> {
    place: &'a Message,
    bench: &'a str,
    case: &'a str,
    old_value: String,
    found: Option<String>,
    reason: &'a Message,
}

impl<'a> LeftChanged<'a> {
    fn new(left: &'a Unrestored) -> Self {
        Self {
            place: &left.place,
            bench: &left.bench,
            case: &left.case,
            old_value: Unrestored::shown(&left.old_value),
            found: left.found.as_ref().map(Unrestored::shown),
            reason: &left.reason,
        }
    }
}

#[derive(Serialize)]
struct Finding<'a> {
    #[serde(flatten)]
    case: Reference<'a>,
    title: &'a Message,
    clause: String,
    seen: String,
    /// The end of its clearest exchange.
    exchange: Vec<Line>,
    extent: String,
    /// Where there are several, such as the stations of a capture.
    bench: Option<&'a str>,
}

#[derive(Serialize)]
struct Line {
    direction: Direction,
    shown: String,
}

impl<'a> Finding<'a> {
    fn new(cause: &Cause<'a>, has_benches: bool, translator: &Translator) -> Self {
        let case = cause.clearest();
        let line = |entry: &Traffic| Line {
            direction: entry.direction,
            shown: shortened(&translator.text(&entry.shown()), MOST_FRAME_CHARACTERS),
        };
        let traffic = if cause.has_its_exchange { case.traffic_to_failure() } else { &[] };
        Self {
            case: Reference::to(case),
            title: &case.title,
            clause: clause_names(&case.clause, translator),
            seen: shortened(&cause.summary.to_string(), MOST_REASON_CHARACTERS),
            exchange: traffic[traffic.len().saturating_sub(LONGEST_EXCHANGE)..].iter().map(line).collect(),
            extent: causes::extent(cause, translator),
            bench: has_benches.then_some(cause.bench),
        }
    }
}

/// Things that were not tested for one kind of reason.
#[derive(Serialize)]
struct Gap<'a> {
    /// A key of the words.
    kind: &'static str,
    count: usize,
    /// Each reason and the ids that it is given for, the commonest first.
    reasons: Vec<(String, Vec<&'a str>)>,
}

impl<'a> Summary<'a> {
    pub fn new(results: &'a Results, standards: &'a [Standard<'a>], language: Language) -> Self {
        let translator = Translator::new(language);
        let programs = results.suites.iter().flat_map(SuiteRun::programs);
        let has_benches = results.has_several_benches();
        let (selection, options) = flags(&results.options);
        Self {
            verdict: results.verdict(),
            counts: Counts::of(&results.cases),
            total: results.cases.len(),
            devices: results.suites.iter().map(|run| run.device.as_str()).collect(),
            benches: results.suites.iter().map(|run| run.bench.as_str()).collect(),
            started: results.started.strftime("%Y-%m-%d %H:%M:%S UTC").to_string(),
            lab: &results.lab,
            is_simulated: results.suites.iter().any(|run| run.device == SIMULATOR),
            is_capture: results.suites.iter().any(SuiteRun::is_of_a_capture),
            programs: programs.map(|file| (base_name(&file.name), file.sha256.as_str())).collect(),
            selection,
            options,
            findings: results.causes().iter().map(|cause| Finding::new(cause, has_benches, &translator)).collect(),
            gaps: gaps(results, standards),
            edited: results.edit_warnings().map(|warning| translator.text(&warning)).collect(),
            unrestored: results.unrestored.iter().map(LeftChanged::new).collect(),
        }
    }
}

fn flags(options: &Options) -> (Vec<String>, Vec<String>) {
    let valued = |flag: &str, values: &[String]| values.iter().map(|value| format!("--{flag} {value}")).collect();
    let kind = options.kind.map(|kind| kind.to_string());
    let selection: [Vec<String>; 4] = [
        valued("only", &options.only),
        valued("skip", &options.skip),
        valued("kind", kind.as_slice()),
        valued("shard", options.shard.as_slice()),
    ];
    let switches = [
        ("--allow-writes", options.allow_writes),
        ("--allow-inconclusive", options.allow_inconclusive),
        ("--strict", options.strict),
    ];
    let mut others: Vec<String> = valued("fault", options.fault.as_slice());
    others.extend(valued("setup", options.setup.as_slice()));
    others.extend(switches.into_iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag.to_owned()));
    (selection.concat(), others)
}

fn gaps<'a>(results: &'a Results, standards: &'a [Standard<'a>]) -> Vec<Gap<'a>> {
    let of_case = |case: &'a CaseResult| {
        let cause = case.skip_cause.unwrap_or_default();
        let kind = match (case.verdict, cause) {
            (Verdict::Error, _) => "broken",
            (Verdict::Inconclusive, _) => "undecided",
            (Verdict::Skip, SkipCause::NotApplicable) => "not-applicable",
            (Verdict::Skip, SkipCause::RigCannot) => "rig-cannot",
            (Verdict::Skip, SkipCause::NotAllowed) => "not-allowed",
            _ => return None,
        };
        Some((kind, case.reason_without_cause().to_string(), case.id.as_str()))
    };
    let clauses = standards.iter().flat_map(|standard| &standard.clauses);
    let in_part = clauses.clone().filter(|clause| clause.is_tested_in_part());
    let of_parts = in_part.map(|clause| ("tested-in-part", String::new(), clause.id));
    let unjudged = clauses.filter(|clause| clause.verdict.is_none());
    let of_clauses = unjudged.map(|clause| match (clause.excluded_by, clause.untested) {
        (Some(declaration), _) => ("excluded-clauses", declaration.to_owned(), clause.id),
        (None, Some(why)) => ("untestable", why.to_owned(), clause.id),
        (None, None) => ("unexercised", String::new(), clause.id),
    });
    let mut kinds: IndexMap<&str, IndexMap<String, Vec<&str>>> = IndexMap::new();
    for (kind, reason, id) in results.cases.iter().filter_map(of_case).chain(of_parts).chain(of_clauses) {
        kinds.entry(kind).or_default().entry(reason).or_default().push(id);
    }
    let gap = |(kind, reasons): (&'static str, IndexMap<String, Vec<&'a str>>)| Gap {
        kind,
        count: reasons.values().map(Vec::len).sum(),
        reasons: reasons.sorted_by(|_, a, _, b| b.len().cmp(&a.len())).collect(),
    };
    kinds.into_iter().map(gap).collect()
}
