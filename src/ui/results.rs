//! The folder's saved results: listing, reading and comparing them, and their reports.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::http::{Answer, Refusal, Reply};
use super::locked;
use super::orders::{CommandLine, Verb};
use super::run_name::{RunName, Stamp};
use crate::language::{Language, Translator};
use crate::message::{Message, message};
use crate::report::diff::{Diff, MarginChange};
use crate::report::text::{causes, junit, left_changed, name_of};
use crate::report::{clause_names, html, inert, pcapng};
use crate::results::{
    CaseResult, Cause, Counts, FileUse, Results, SIMULATOR, SetupChange, SkipCause, SuiteRun, Verdict,
};

/// A case in a list.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Row {
    index: usize,
    id: String,
    title: String,
    clause: String,
    verdict: Verdict,
    reason: String,
    skip_cause: Option<SkipCause>,
    /// Whose case it is, where the results are of several suites or devices.
    section: Option<String>,
}

impl Row {
    pub fn new(index: usize, case: &CaseResult, translator: &Translator) -> Self {
        let CaseResult { id, title, clause, verdict, reason, skip_cause, .. } = case.translated(translator);
        Self {
            index,
            id,
            title: inert(&title.to_string()),
            clause: inert(&clause_names(&clause, translator)),
            verdict,
            reason: inert(&reason.to_string()),
            skip_cause,
            section: None,
        }
    }
}

/// A run in a list.
#[derive(Clone)]
struct Summary {
    started: jiff::Timestamp,
    runs: Vec<SuiteRun>,
    counts: Counts,
    verdict: Verdict,
}

impl Summary {
    fn of(results: &Results) -> Self {
        Self {
            started: results.started,
            runs: results.suites.clone(),
            counts: Counts::of(&results.cases),
            verdict: results.verdict(),
        }
    }

    /// What each run has to say, once.
    fn of_all(&self, words: impl Fn(&SuiteRun) -> String) -> String {
        let all: IndexSet<_> = self.runs.iter().map(words).collect();
        Vec::from_iter(all).join(" + ")
    }

    fn shown(&self, file: &RunName, language: Language) -> Value {
        json!({
            "file": file,
            "started": self.started,
            "suite": self.of_all(|run| run.suite.clone()),
            "title": self.of_all(|run| title_of(run, language)),
            "device": self.of_all(|run| device_of(run, language)),
            "counts": self.counts,
            "verdict": self.verdict,
        })
    }
}

fn title_of(run: &SuiteRun, language: Language) -> String {
    inert(language.pick(&run.title, run.title_zh.as_deref()))
}

/// What `analyze` calls a device that has no name. Where a capture has several, the bench's name tells which.
fn as_captured(run: &SuiteRun) -> Option<Message> {
    let file = run.files.iter().find(|file| file.kind == FileUse::Capture)?;
    let one_of_several = run.bench.strip_prefix(&file.name)?.trim_start_matches(", ");
    let name = Message::text(one_of_several).followed_by(", ", message!("as captured in {name}", name = file.name));
    Some(name).filter(|name| name.to_string() == run.device)
}

fn device_of(run: &SuiteRun, language: Language) -> String {
    let name = as_captured(run).unwrap_or_else(|| name_of(&run.device));
    inert(&Translator::new(language).text(&name))
}

struct Open {
    file: RunName,
    stamp: Stamp,
    results: Arc<Results>,
}

/// Keeps what has been read, since results can be large.
#[derive(Default)]
pub struct ResultsCache {
    /// None for a file that holds no results.
    summaries: Mutex<HashMap<RunName, (Stamp, Option<Summary>)>>,
    open: Mutex<Option<Open>>,
}

impl ResultsCache {
    fn read(&self, file: &RunName) -> Result<Arc<Results>, Refusal> {
        let stamp = file.stamp();
        let mut open = locked(&self.open);
        if let Some(open) = open.as_ref().filter(|open| open.file == *file && open.stamp == stamp) {
            return Ok(open.results.clone());
        }
        let results = Arc::new(file.read()?);
        *open = Some(Open { file: file.clone(), stamp, results: results.clone() });
        Ok(results)
    }

    fn summary(&self, file: &RunName) -> Option<Summary> {
        let stamp = file.stamp();
        let mut summaries = locked(&self.summaries);
        if summaries.get(file).is_none_or(|(known, _)| *known != stamp) {
            summaries.insert(file.clone(), (stamp, file.read().ok().as_ref().map(Summary::of)));
        }
        summaries.get(file)?.1.clone()
    }

    /// The latest first, but for the one that the page is showing as it runs.
    pub fn list(&self, running: Option<&str>, language: Language) -> Answer {
        let mut files = RunName::all();
        files.retain(|file| Some(file.as_str()) != running);
        let mut found: Vec<_> = files.iter().filter_map(|file| Some((file, self.summary(file)?))).collect();
        found.sort_by_key(|(_, summary)| std::cmp::Reverse(summary.started));
        Reply::json(&found.iter().map(|(file, summary)| summary.shown(file, language)).collect::<Vec<_>>())
    }
}

/// What it takes to set a run up again. Of the files and links that a resumed run has had, the last count.
fn setup_of(run: &SuiteRun) -> Value {
    let files = |kind| run.files.iter().filter(move |file| file.kind == kind).map(|file| &file.name);
    let main = run.links.first().and_then(|first| run.links.iter().rfind(|link| link.name == first.name));
    json!({
        "suiteFile": files(FileUse::Suite).next(),
        "deviceFile": files(FileUse::Device).next_back(),
        "rigFile": files(FileUse::Rig).next_back(),
        "url": main.map(|link| &link.url),
    })
}

fn translator_for(case: &CaseResult, results: &Results, language: Language) -> Translator {
    let run = results.suites.iter().find(|run| case.is_of(run));
    run.map_or_else(|| Translator::new(language), |run| run.translator(language))
}

fn section_of(run: &SuiteRun, results: &Results, language: Language) -> Option<String> {
    let has_siblings = results.suites.iter().any(|other| other.suite == run.suite && other.bench != run.bench);
    let title = title_of(run, language);
    (results.suites.len() > 1).then(|| if has_siblings { format!("{title} · {}", inert(&run.bench)) } else { title })
}

fn rows(results: &Results, language: Language) -> Vec<Row> {
    let describe = |run| (run, SuiteRun::translator(run, language), section_of(run, results, language));
    let runs: Vec<_> = results.suites.iter().map(describe).collect();
    let row = |(index, case): (usize, &CaseResult)| match runs.iter().find(|(run, ..)| case.is_of(run)) {
        Some((_, translator, section)) => Row { section: section.clone(), ..Row::new(index, case, translator) },
        None => Row::new(index, case, &Translator::new(language)),
    };
    results.cases.iter().enumerate().map(row).collect()
}

/// What changed when the run was resumed, in words.
fn changes(results: &Results, language: Language) -> IndexSet<String> {
    let translator = Translator::new(language);
    let lines = results.suites.iter().flat_map(|run| &run.changes).flat_map(SetupChange::lines);
    lines.map(|line| inert(&translator.text(&line))).collect()
}

/// What is wrong, each with the place of its clearest case among the rows.
fn cause_rows(results: &Results, language: Language) -> Vec<Value> {
    let results = results.translated(language);
    let translator = Translator::new(language);
    let row = |cause: &Cause<'_>| {
        json!({
            "index": results.cases.iter().position(|case| std::ptr::eq(case, cause.clearest())),
            "verdict": cause.verdict,
            "summary": inert(&cause.summary.to_string()),
            "clause": inert(&clause_names(cause.clause, &translator)),
            "extent": causes::extent(cause, &translator),
        })
    };
    results.causes().iter().map(row).collect()
}

pub fn view(cache: &ResultsCache, file: &RunName, language: Language) -> Answer {
    let results = cache.read(file)?;
    let summary = Summary::of(&results);
    let first = results.suites.first().cloned().unwrap_or_default();
    let report = CommandLine::new(Verb::Report).run(file).with("--html", ["report.html"]);
    let is_capture = first.is_of_a_capture();
    let lines = |left| left_changed::lines(left, &results.translator_of(left, language)).join("\n");
    let unrestored: Vec<String> = results.unrestored.iter().map(lines).collect();
    let reading = first.links.first().filter(|_| is_capture).map(|link| &link.latency_basis);
    Reply::json(&json!({
        "summary": summary.shown(file, language),
        "rows": rows(&results, language),
        "options": results.options,
        "isSimulated": first.bench == SIMULATOR,
        "reading": reading.map(|reading| inert(&first.translator(language).text(reading))),
        "setup": (results.suites.len() == 1 && !is_capture).then(|| setup_of(&first)),
        "changes": changes(&results, language),
        "causes": cause_rows(&results, language),
        "clausesTestedInPart": html::count_tested_in_part(&results),
        "unrestored": unrestored,
        "canBeResumed": file.can_be_resumed(),
        "command": report.with("--lang", json!(language).as_str()).shown(),
    }))
}

/// One case as the report has it, with its timing diagram.
pub fn case(cache: &ResultsCache, file: &RunName, index: usize, language: Language) -> Answer {
    let results = cache.read(file)?;
    let case = results.cases.get(index).ok_or_else(|| Refusal::new("there is no such case"))?;
    Ok(Reply::report(html::excerpt(case, &translator_for(case, &results, language))))
}

pub fn compare(cache: &ResultsCache, old: &RunName, new: &RunName, language: Language) -> Answer {
    let earlier = old.read()?.translated(language);
    let later = cache.read(new)?.translated(language);
    let diff = Diff::between(&earlier, &later);
    let titles = earlier.cases.iter().chain(&later.cases).map(|case| (case.name(), inert(&case.title.to_string())));
    let time = |change: &MarginChange| {
        let [old, new] = [&change.old, &change.new].map(|measurement| measurement.interval().to_string());
        json!({"name": change.name, "measurement": change.new.name, "old": old, "new": new})
    };
    Reply::json(&json!({
        "cases": {"worse": diff.worse, "better": diff.better, "other": diff.other},
        "unchanged": diff.unchanged,
        "setup": diff.setup,
        "times": diff.margins.iter().map(time).collect::<Vec<_>>(),
        "titles": titles.collect::<HashMap<_, _>>(),
        "command": CommandLine::new(Verb::Diff).run(old).run(new).shown(),
    }))
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ReportKind {
    /// The HTML report, to be shown and not saved.
    View,
    Html,
    Junit,
    Json,
    Pcap,
}

pub fn report(cache: &ResultsCache, file: &RunName, kind: ReportKind, language: Language) -> Answer {
    let results = cache.read(file)?;
    let (extension, bytes) = match kind {
        ReportKind::View => return Ok(Reply::report(html::render(&results, language))),
        ReportKind::Html => ("html", Ok(html::render(&results, language).into_bytes())),
        ReportKind::Junit => ("xml", junit::render(&results)),
        ReportKind::Json if file.can_be_resumed() => ("json", results.to_json().map_err(Into::into)),
        ReportKind::Json => ("json", std::fs::read(file.path())),
        ReportKind::Pcap => ("pcapng", pcapng::render(&results)),
    };
    Ok(Reply::download(&format!("{}.{extension}", file.stem()), bytes.map_err(Refusal::verbatim)?))
}
