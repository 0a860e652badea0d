//! Results for someone who watches a run. Colour is used only on a terminal, and never with `NO_COLOR`.

use console::{Style, style};

use super::story::{provenance, story};
use crate::report::{by_run, inert};
use crate::results::{CaseResult, Counts, Results, SuiteRun, Verdict};

fn label(verdict: Verdict) -> String {
    let colour = match verdict {
        Verdict::Pass => Style::new().green(),
        Verdict::Fail | Verdict::Error => Style::new().red().bold(),
        Verdict::Warn | Verdict::Inconclusive => Style::new().yellow().bold(),
        Verdict::Skip => Style::new().dim(),
    };
    colour.apply_to(verdict.to_string().to_uppercase()).to_string()
}

pub fn heading(run: &SuiteRun) -> String {
    let mut text = format!("\n{}  {}", style(inert(&run.suite)).bold(), inert(&run.title));
    for (name, value) in provenance(run).into_iter().filter(|(name, value)| name != "bench" || *value != run.device) {
        text += &format!("\n  {}", style(inert(&format!("{name}: {value}"))).dim());
    }
    text
}

/// A line for the case, and the whole story unless it passed or was skipped. Cases that were never reached have none.
pub fn case(case: &CaseResult, is_verbose: bool) -> Option<String> {
    if case.was_not_reached() && !is_verbose {
        return None;
    }
    let clause = if case.clause.is_empty() { String::new() } else { format!("   ({})", case.clause) };
    let mut text = format!("{} {}", label(case.verdict), inert(&format!("{}   {}{clause}", case.name(), case.title)));
    let lines = match case.verdict {
        Verdict::Pass if !is_verbose => Vec::new(),
        Verdict::Skip if !is_verbose => vec![inert(&case.reason)],
        _ => story(case, is_verbose),
    };
    lines.iter().for_each(|line| text += &format!("\n  {line}"));
    Some(text)
}

fn tally(counts: Counts) -> String {
    let Counts { pass, fail, warn, inconclusive, skip, error } = counts;
    format!(
        "{pass} passed, {fail} failed, {warn} warned, {inconclusive} inconclusive, {skip} skipped, {error} in error"
    )
}

/// The counts: of each suite if there are several, and of all.
pub fn summary(results: &Results) -> String {
    let (runs, mut text) = (by_run(results), String::from("\n"));
    for (run, cases) in runs.iter().filter(|_| runs.len() > 1) {
        text += &format!(
            "{:<22} on {}: {}\n",
            inert(&run.suite),
            inert(&run.bench),
            tally(Counts::of(cases.iter().copied()))
        );
    }
    if results.options.is_filtered() {
        text += "This is a filtered run: not every case was selected.\n";
    }
    text + &style(tally(Counts::of(&results.cases))).bold().to_string()
}

/// All of the above, for results that are complete.
pub fn render(results: &Results, is_verbose: bool) -> String {
    let lines = by_run(results).into_iter().flat_map(|(run, cases)| {
        [heading(&run)].into_iter().chain(cases.into_iter().filter_map(move |one| case(one, is_verbose)))
    });
    lines.chain([summary(results)]).collect::<Vec<_>>().join("\n")
}
