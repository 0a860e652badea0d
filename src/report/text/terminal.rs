//! Results for someone who watches a run. Colour is used only on a terminal, and never with `NO_COLOR`.

use std::collections::HashMap;

use console::{Style, style};
use indexmap::{IndexMap, IndexSet};

use super::first_few;
use super::story::{name_of, note_line, provenance, story};
use super::{causes, left_changed, stations};
use crate::hex;
use crate::language::{Language, Translator};
use crate::message::{Argument, Message, message};
use crate::report::{by_run, clause_names, inert};
use crate::results::{CaseResult, CauseId, Counts, Results, SuiteRun, Verdict};

/// How many cases of one cause get a line as they end.
const CASES_SHOWN: usize = 3;
const SKIPS_NAMED: usize = 3;
const WIDEST_REASON: usize = 200;

fn label(verdict: Verdict, language: Language) -> String {
    let colour = match verdict {
        Verdict::Pass => Style::new().green(),
        Verdict::Fail | Verdict::Error => Style::new().red().bold(),
        Verdict::Warn | Verdict::Inconclusive => Style::new().yellow().bold(),
        Verdict::Skip => Style::new().dim(),
    };
    // A suite's own Chinese has no say in a verdict.
    let word = Translator::new(language).text(&verdict.to_message());
    colour.apply_to(word.to_uppercase()).to_string()
}

pub fn heading(run: &SuiteRun, translator: &Translator) -> String {
    let title = translator.given_or_text(&Message::phrase(run.title.clone()), run.title_zh.as_deref());
    let mut text = format!("\n{}  {}", style(inert(&run.suite)).bold(), inert(&title));
    for line in provenance(run, run.bench != run.device) {
        text += &format!("\n  {}", style(inert(&translator.text(&line))).dim());
    }
    text
}

/// `case` is in the language already.
pub(super) fn headline(case: &CaseResult, translator: &Translator) -> String {
    let verdict = label(case.verdict, translator.language);
    let clause =
        if case.clause.is_empty() { String::new() } else { format!("   ({})", clause_names(&case.clause, translator)) };
    format!("{verdict} {}", inert(&format!("{}   {}{clause}", case.name(), case.title)))
}

/// A line for the case, and the whole story unless it passed. Skipped cases are left to the summary.
pub fn case(case: &CaseResult, is_verbose: bool, translator: &Translator) -> Option<String> {
    if case.verdict == Verdict::Skip && !is_verbose {
        return None;
    }
    let case = &case.translated(translator);
    let mut text = headline(case, translator);
    let lines = match case.verdict {
        Verdict::Pass if !is_verbose => Vec::new(),
        _ => story(case, is_verbose, translator),
    };
    lines.iter().for_each(|line| text += &format!("\n  {line}"));
    Some(text)
}

/// Shows cases as they end. The exchange of a cause is left to the summary, and so are all but its first few cases.
pub struct CaseLines {
    is_verbose: bool,
    shown: HashMap<(String, CauseId), usize>,
}

impl CaseLines {
    pub fn new(is_verbose: bool) -> Self {
        Self { is_verbose, shown: HashMap::new() }
    }

    pub fn next(&mut self, result: &CaseResult, translator: &Translator) -> Option<String> {
        let is_brief = !self.is_verbose && result.verdict != Verdict::Skip;
        let Some(failure) = result.failures().next().filter(|_| is_brief) else {
            return case(result, self.is_verbose, translator);
        };
        let shown = self.shown.entry((result.bench.clone(), failure.cause)).or_default();
        *shown += 1;
        if *shown > CASES_SHOWN {
            return None;
        }
        let result = result.translated(translator);
        let reason = hex::elided(&result.reason.to_string(), WIDEST_REASON);
        Some(format!("{}\n  {}", headline(&result, translator), one_line(&reason)))
    }
}

/// The notes of a case, for when its story is not shown.
pub fn notes(case: &CaseResult, translator: &Translator) -> Vec<String> {
    case.notes.iter().map(|note| format!("  {}", one_line(&note_line(&translator.text(note), translator)))).collect()
}

fn tally(counts: Counts, translator: &Translator) -> String {
    let Counts { pass, fail, warn, inconclusive, skip, error } = counts;
    translator.text(&message!(
        "{pass} passed, {fail} failed, {warn} warned, {inconclusive} inconclusive, {skip} skipped, {error} in error",
        pass,
        fail,
        warn,
        inconclusive,
        skip,
        error
    ))
}

/// A case that did not pass, with its reason in the reader's language.
struct Shown<'a> {
    case: &'a CaseResult,
    reason: String,
}

/// The cases that did not pass, but for those that the run never reached.
fn not_passed(results: &Results, language: Language) -> Vec<Shown<'_>> {
    let runs = by_run(results);
    let translators: HashMap<(&str, &str), Translator> =
        runs.iter().map(|(run, _)| ((run.suite.as_str(), run.bench.as_str()), run.translator(language))).collect();
    let cases = results.cases.iter().filter(|case| case.verdict != Verdict::Pass && !case.was_not_reached());
    cases
        .map(|case| Shown {
            case,
            reason: case.translated(&translators[&(&*case.suite, &*case.bench)]).reason.to_string(),
        })
        .collect()
}

/// A line for each reason for which cases of a suite were skipped.
fn skips(cases: &[Shown<'_>], translator: &Translator) -> String {
    let mut groups: IndexMap<(&str, &str), IndexSet<&str>> = IndexMap::new();
    for Shown { case, reason } in cases.iter().filter(|shown| shown.case.verdict == Verdict::Skip) {
        groups.entry((&case.suite, reason)).or_default().insert(&case.id);
    }
    let mut text = String::new();
    for ((suite, reason), ids) in groups {
        let named = first_few(ids.into_iter(), SKIPS_NAMED, translator);
        text += &format!(
            "{} {}\n",
            label(Verdict::Skip, translator.language),
            one_line(&format!("{suite}/{named}   {reason}"))
        );
    }
    text
}

/// A line for each case that stands in the way of a pass and has no cause in the device, the gravest last.
fn findings(cases: &[Shown<'_>], has_benches: bool, translator: &Translator) -> String {
    let mut cases: Vec<&Shown<'_>> = cases.iter().filter(|shown| shown.case.verdict != Verdict::Skip).collect();
    cases.retain(|shown| shown.case.failures().next().is_none());
    cases.sort_by_key(|shown| shown.case.verdict.gravity());
    let line = |Shown { case, reason }: &&Shown<'_>| {
        let name = if has_benches { on_bench(&case.name(), &case.bench, translator) } else { case.name() };
        let said = format!("{name}: {}", hex::elided(reason, WIDEST_REASON));
        format!("  {} {}\n", label(case.verdict, translator.language), one_line(&said))
    };
    let lines: String = cases.iter().map(line).collect();
    if lines.is_empty() { lines } else { translator.phrase("Not passed:") + "\n" + &lines }
}

pub(super) fn on_bench(subject: &str, bench: &str, translator: &Translator) -> String {
    translator.text(&message!("{subject} on {bench}", subject, bench = name_of(bench)))
}

pub(super) fn one_line(text: &str) -> String {
    inert(text).replace('\n', "\\n")
}

/// The skipped cases, the counts of each suite if there are several, what did not pass, and the counts of all.
pub fn summary(results: &Results, language: Language) -> String {
    let runs = by_run(results);
    let translator = Translator::new(language);
    let not_passed = not_passed(results, language);
    let mut text = skips(&not_passed, &translator) + "\n";
    text += &stations::block(results, language);
    for (run, cases) in runs.iter().filter(|_| runs.len() > 1) {
        let name = on_bench(&format!("{:<22}", inert(&run.suite)), &run.bench, &translator);
        text += &format!("{}: {}\n", inert(&name), tally(Counts::of(cases.iter().copied()), &translator));
    }
    let has_benches = results.has_several_benches();
    text += &causes::block(results, has_benches, language);
    text += &findings(&not_passed, has_benches, &translator);
    text += &left_changed::block(results, language);
    for warning in results.edit_warnings() {
        text += &format!("{}\n", style(one_line(&translator.text(&warning))).red().bold());
    }
    if results.options.is_filtered() {
        text += &translator.phrase("This is a filtered run: not every case was selected.");
        text.push('\n');
    }
    text + &style(tally(Counts::of(&results.cases), &translator)).bold().to_string()
}

/// All of the above, for results that are complete.
pub fn render(results: &Results, is_verbose: bool, language: Language) -> String {
    let mut lines = Vec::new();
    let mut case_lines = CaseLines::new(is_verbose);
    for (run, cases) in by_run(results) {
        let translator = run.translator(language);
        let shown: Vec<String> = cases.into_iter().filter_map(|one| case_lines.next(one, &translator)).collect();
        // What is said of a capture itself belongs to no suite's run.
        if !shown.is_empty() || !run.protocol.is_empty() {
            lines.push(heading(&run, &translator));
        }
        lines.extend(shown);
    }
    let warning = Some(left_changed::block(results, language)).filter(|block| !block.is_empty());
    warning.into_iter().chain(lines).chain([summary(results, language)]).collect::<Vec<_>>().join("\n")
}
