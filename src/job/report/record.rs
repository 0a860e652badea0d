//! What a job's report says of how the sample was tested: rounds, benches, files and traffic.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::findings::exchange;
use super::{NOTHING, tally, word};
use crate::job::declaration::Declaration;
use crate::job::runs::{Origin, Run, SetAsideRun};
use crate::job::values::{day, local};
use crate::job::{Conclusion, LabJob, Runs};
use crate::language::{Language, Translator};
use crate::message::{Message, message};
use crate::report::text::left_changed;
use crate::results::{Counts, FileUse, LinkRecord, SIMULATOR, SetupChange, SuiteRun, base_name};
use crate::rig::Endpoint;
use crate::time::Nanos;

/// Of a frame in the annex, in characters. The results have all of it.
const LONGEST_FRAME: usize = 3 * 260;

#[derive(Serialize)]
struct RoundRow {
    number: usize,
    /// Whether it is the first test or a retest, in words.
    name: String,
    firmware: String,
    note: String,
    results: Vec<String>,
    dates: String,
    counts: Counts,
    tally: String,
}

#[derive(Serialize)]
struct SetAsideRow {
    name: String,
    round: usize,
    reason: String,
    tally: String,
}

#[derive(Serialize, PartialEq, Eq, Hash)]
struct LinkRow {
    name: String,
    line: String,
    /// By how much each measured instant is widened, and why.
    uncertainty: String,
}

#[derive(Serialize, PartialEq, Eq, Hash)]
struct FileRow {
    name: String,
    sha256: String,
    remark: String,
}

#[derive(Serialize)]
struct TrafficRow {
    round: usize,
    id: String,
    title: String,
    verdict: String,
    lines: String,
}

#[derive(Serialize)]
pub struct Record {
    /// The first day of testing, and the last.
    tested: String,
    /// The releases of wirecheck that ran the tests.
    version: String,
    /// What the first page must say.
    notices: Vec<String>,
    rounds: Vec<RoundRow>,
    set_aside: Vec<SetAsideRow>,
    /// How the declaration and the bench changed from run to run.
    changes: IndexSet<String>,
    links: IndexSet<LinkRow>,
    files: IndexSet<FileRow>,
    /// Empty, unless it is asked for.
    traffic: Vec<TrafficRow>,
}

fn dates<'a>(runs: impl Iterator<Item = &'a Run> + Clone, translator: &Translator) -> String {
    let starts = runs.map(|run| run.results.started);
    match starts.clone().min().map(day).zip(starts.max().map(day)) {
        None => NOTHING.to_owned(),
        Some((first, last)) if first == last => first,
        Some((first, last)) => translator.text(&message!("{first} until {last}", first, last)),
    }
}

/// Whether a link leads to a program on the same machine.
fn is_local(link: &LinkRecord) -> bool {
    let place = link.url.split_once("://").map(|(_, rest)| rest.split('?').next().unwrap_or(rest)).unwrap_or_default();
    let is_loopback = link.medium.has_connections() && Endpoint::is_loopback_address(place);
    link.medium.is_terminal() || is_loopback
}

fn hardware_notice(run: &SuiteRun) -> Option<&'static str> {
    if run.device == SIMULATOR {
        Some("No hardware took part: a built-in simulator was tested, which says nothing of the sample")
    } else if run.programs().next().is_some() {
        Some("No hardware took part: a program stood in for the device, in simulated time")
    } else if run.is_of_a_capture() {
        Some("A capture was analysed: only the rules for every frame were judged, on the traffic that it holds")
    } else if !run.links.is_empty() && run.links.iter().all(is_local) {
        Some("No hardware is known to have taken part: the link was a pseudo-terminal or the computer's own loopback")
    } else {
        None
    }
}

impl LabJob {
    pub(super) fn firmware_name(&self, round: usize, translator: &Translator) -> String {
        match &*self.file.rounds[round].firmware {
            "" => translator.phrase("an unnamed firmware"),
            name => name.to_owned(),
        }
    }

    /// What nobody may miss who reads the conclusion.
    pub fn notices(&self, runs: &Runs, conclusion: &Conclusion<'_>, language: Language) -> Vec<String> {
        let translator = Translator::new(language);
        let mut notices = Vec::new();
        let results = &conclusion.results;
        for left in &results.unrestored {
            let lines = left_changed::lines(left, &results.translator_of(left, language)).join("\n");
            notices.push(format!("{} {lines}", translator.phrase("The device may be left changed:")));
        }
        let mut rounds: IndexMap<&str, IndexSet<usize>> = IndexMap::new();
        for run in &runs.counted {
            for notice in run.results.suites.iter().filter_map(hardware_notice) {
                rounds.entry(notice).or_default().insert(run.round + 1);
            }
        }
        let mut said: Vec<Message> = Vec::new();
        for (notice, numbers) in rounds {
            let notice = Message::phrase(notice);
            said.push(message!("{notice} (round {numbers}).", notice, numbers = Message::join(numbers, ", ")));
        }
        for suite in &conclusion.selected_suites {
            said.push(message!("Only a selection of the cases of {suite} was run.", suite));
        }
        if let count @ 1.. = conclusion.unreached().count() {
            said.push(message!("{count} agreed case(s) have not been run.", count));
        }
        let has_example = |run: &SuiteRun| run.device != SIMULATOR && run.settings.get("example") == Some(&true.into());
        if results.suites.iter().any(has_example) {
            said.push("The device file describes no registers, so an example map was assumed.".into());
        }
        notices.extend(said.iter().map(|notice| translator.text(notice)));
        notices
    }
}

fn round_row(job: &LabJob, runs: &Runs, index: usize, translator: &Translator) -> RoundRow {
    let own = runs.counted.iter().filter(|run| run.round == index);
    let cases = Conclusion::of_runs(job, own.clone()).results.cases;
    let name = if index == 0 { "First test" } else { "Retest" };
    RoundRow {
        number: index + 1,
        name: translator.phrase(name),
        firmware: job.firmware_name(index, translator),
        note: job.file.rounds[index].note.to_string(),
        results: own.clone().map(|run| base_name(&run.name).to_owned()).collect(),
        dates: dates(own, translator),
        counts: Counts::of(&cases),
        tally: translator.text(&tally(&cases)),
    }
}

fn set_aside_row(aside: &SetAsideRun, translator: &Translator) -> SetAsideRow {
    let found = match &aside.run {
        None => "its file cannot be read".into(),
        Some(run) if !run.results.edited.is_empty() => "its file has been edited".into(),
        Some(run) => tally(&run.results.cases),
    };
    let name = base_name(&aside.name).to_owned();
    SetAsideRow { name, round: aside.round + 1, reason: aside.reason.clone(), tally: translator.text(&found) }
}

fn changes(runs: &Runs, language: Language) -> IndexSet<String> {
    let translator = Translator::new(language);
    let mut last: IndexMap<&str, Declaration> = IndexMap::new();
    let mut changes = IndexSet::new();
    for run in &runs.counted {
        let round = run.round + 1;
        for suite in run.results.suites.iter().filter(|suite| !suite.is_of_a_capture()) {
            let declaration = Declaration::of(suite, language);
            for change in last.get(suite.suite.as_str()).map(|old| declaration.changes_from(old)).unwrap_or_default() {
                changes.insert(translator.text(&message!(
                    "The declaration changed in round {round}: {change}",
                    round,
                    change
                )));
            }
            for change in suite.changes.iter().flat_map(SetupChange::lines) {
                changes.insert(translator.text(&message!(
                    "A run of round {round} was resumed: {change}",
                    round,
                    change
                )));
            }
            last.insert(&suite.suite, declaration);
        }
    }
    changes
}

/// Without its URL, which means nothing outside the lab.
fn link_row(link: &LinkRecord, translator: &Translator) -> LinkRow {
    let settings = link.baud.zip(link.frame.as_ref()).map(|(baud, frame)| format!("{baud} {frame}"));
    let line = Message::phrase(link.medium.to_string()).followed_by(", ", Message::Text(settings.unwrap_or_default()));
    let bound = Nanos::from_micros_f64(link.latency_us);
    let uncertainty = message!("{bound} ({basis})", bound, basis = link.latency_basis);
    LinkRow { name: link.name.clone(), line: translator.text(&line), uncertainty: translator.text(&uncertainty) }
}

fn file_rows(run: &Run, is_set_aside: bool, translator: &Translator) -> Vec<FileRow> {
    let started = local(run.results.started, "%Y-%m-%d %H:%M %:z");
    let what = message!("results of round {round}, begun {started}", round = run.round + 1, started);
    let caveat = match run.origin {
        _ if is_set_aside => "set aside",
        Origin::Saved => "",
        Origin::Older => "written before results had a digest",
        Origin::Journal => "the journal of a run that did not end, which has no digest",
    };
    let row = |name: &str, sha256: &str, remark: Message| FileRow {
        name: base_name(name).to_owned(),
        sha256: sha256.to_owned(),
        remark: translator.text(&remark),
    };
    let mut rows = vec![row(&run.name, &run.sha256, what.followed_by("; ", caveat))];
    for file in run.results.suites.iter().flat_map(|suite| &suite.files).filter(|_| !is_set_aside) {
        let remark = match file.kind {
            FileUse::Suite => continue,
            FileUse::Device => "the declaration",
            FileUse::Rig => "the bench",
            FileUse::Capture => "a capture",
            FileUse::Program | FileUse::StartedProgram => "the program that was tested",
        };
        rows.push(row(&file.name, &file.sha256, remark.into()));
    }
    rows
}

fn traffic_rows(run: &Run, language: Language) -> Vec<TrafficRow> {
    let translator = Translator::new(language);
    let results = run.results.translated(language);
    let with_traffic = results.cases.iter().filter(|case| !case.traffic.is_empty());
    let rows = with_traffic.map(|case| {
        let mut lines = exchange(&case.traffic, LONGEST_FRAME, &translator);
        if case.traffic_omitted > 0 {
            lines += &format!("\n{} {}", case.traffic_omitted, translator.phrase("entries left out"));
        }
        let verdict = word(case.verdict, language);
        TrafficRow { round: run.round + 1, id: case.id.clone(), title: case.title.to_string(), verdict, lines }
    });
    rows.collect()
}

impl Record {
    pub fn new(job: &LabJob, runs: &Runs, conclusion: &Conclusion<'_>, with_traffic: bool, language: Language) -> Self {
        let translator = Translator::new(language);
        let counted = runs.counted.iter();
        let versions: IndexSet<&str> = counted.clone().map(|run| run.results.version.as_str()).collect();
        let links = counted.clone().flat_map(|run| &run.results.suites).flat_map(|suite| &suite.links);
        let set_aside = runs.set_aside.iter().filter_map(|aside| aside.run.as_ref());
        let files = counted.clone().map(|run| (run, false)).chain(set_aside.map(|run| (run, true)));
        Self {
            tested: dates(counted.clone(), &translator),
            version: Vec::from_iter(versions).join(", "),
            notices: job.notices(runs, conclusion, language),
            rounds: (0..job.file.rounds.len()).map(|index| round_row(job, runs, index, &translator)).collect(),
            set_aside: runs.set_aside.iter().map(|aside| set_aside_row(aside, &translator)).collect(),
            changes: changes(runs, language),
            links: links.map(|link| link_row(link, &translator)).collect(),
            files: files.flat_map(|(run, is_set_aside)| file_rows(run, is_set_aside, &translator)).collect(),
            traffic: counted.filter(|_| with_traffic).flat_map(|run| traffic_rows(run, language)).collect(),
        }
    }
}
