//! The `list` command.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::json;

use super::files::write_new;
use super::inputs::DeviceArgs;
use super::{Outcome, say};
use crate::plan::Setup;
use crate::report::inert;
use crate::results::{CaseResult, ClauseEntry, ClauseList, ExitStatus, Kind, Level};
use crate::sim::FaultInfo;
use crate::suite::{DeviceFile, Library, Suite, built_in_files};
use crate::yaml::FileError;

#[derive(clap::Args)]
pub struct Args {
    /// The suites whose cases to show [default: the built-in suites, without their cases]
    #[arg(value_name = "SUITE")]
    suites: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// List the faults of the suites' simulators
    #[arg(long, conflicts_with = "clauses")]
    faults: bool,
    /// List each clause of the standards with its cases, or the reason that it has none
    #[arg(long)]
    clauses: bool,
    /// Write the built-in suites into a folder, to edit
    #[arg(long, value_name = "DIR", conflicts_with_all = ["json", "faults", "clauses", "suites"])]
    export: Option<PathBuf>,
    #[command(flatten)]
    device: DeviceArgs,
}

#[derive(Serialize)]
struct Listed {
    suite: String,
    title: String,
    protocol: String,
    role: String,
    cases: Vec<ListedCase>,
    faults: Vec<FaultInfo>,
}

#[derive(Serialize)]
struct ListedCase {
    id: String,
    title: String,
    title_zh: Option<String>,
    clause: String,
    level: Level,
    kind: Kind,
    rule: bool,
    catches: Vec<String>,
}

/// A suite with the cases of all its set-ups.
fn listed(suite: &Suite, device: &DeviceFile, standards: &mut Vec<ClauseList>) -> Result<Listed, FileError> {
    let (mut cases, mut first) = (IndexMap::new(), None);
    for setup in Setup::all(suite, device)? {
        let plan = setup.plan()?;
        plan.add_standards(standards)?;
        let all = plan
            .cases
            .iter()
            .map(|case| (&case.blank, &case.catches))
            .chain(plan.rules.iter().map(|rule| (&rule.blank, &rule.catches)));
        for (blank, catches) in all {
            let CaseResult { id, title, title_zh, clause, level, kind, rule, .. } = blank.clone();
            cases.entry(id.clone()).or_insert_with(|| ListedCase {
                id,
                title,
                title_zh,
                clause,
                level,
                kind,
                rule,
                catches: catches.clone(),
            });
        }
        first.get_or_insert_with(|| (plan.record(jiff::Timestamp::default()), setup.model.map(|model| model.faults())));
    }
    let (run, faults) = first.unwrap_or_default();
    let (cases, faults) = (cases.into_values().collect(), faults.unwrap_or_default());
    Ok(Listed { suite: run.suite, title: run.title, protocol: run.protocol, role: run.role, cases, faults })
}

/// A standard's clauses, each with the cases that cite it.
#[derive(Serialize)]
struct Coverage<'a> {
    standard: &'a str,
    clauses: Vec<Covered<'a>>,
}

#[derive(Serialize)]
struct Covered<'a> {
    #[serde(flatten)]
    entry: &'a ClauseEntry,
    cases: Vec<String>,
}

impl<'a> Coverage<'a> {
    fn of(list: &'a ClauseList, suites: &[Listed]) -> Self {
        let covered = |entry: &'a ClauseEntry| {
            let cites = |case: &&ListedCase| case.clause.split("; ").any(|clause| clause == entry.id);
            let cases = suites
                .iter()
                .flat_map(|suite| suite.cases.iter().filter(cites).map(|case| format!("{}/{}", suite.suite, case.id)));
            Covered { entry, cases: cases.collect() }
        };
        Self { standard: &list.standard, clauses: list.clauses.iter().map(covered).collect() }
    }

    fn print(&self) {
        let (mut tested, mut excused, mut left) = (0, 0, 0);
        say(inert(self.standard));
        for Covered { entry, cases } in &self.clauses {
            let (count, state) = match (cases.as_slice(), &entry.untested) {
                ([], Some(why)) => (&mut excused, format!("not tested: {why}")),
                ([], None) => (&mut left, "no case in these suites".to_owned()),
                ([first, second, rest @ ..], _) if rest.len() > 1 => {
                    (&mut tested, format!("{first}, {second} and {} more", rest.len()))
                }
                _ => (&mut tested, cases.join(", ")),
            };
            *count += 1;
            say(inert(&format!("  {}  {}\n      {state}", entry.id, entry.summary)));
        }
        say(format!(
            "  {tested} with cases, {excused} not tested for a stated reason, {left} without a case in these suites\n"
        ));
    }
}

fn export(folder: &Path) -> Outcome {
    let files: Vec<_> = built_in_files().iter().map(|file| (folder.join(file.path()), file.contents())).collect();
    write_new(&files)?;
    say(format!("wrote {} files to {}", files.len(), folder.display()));
    Ok(ExitStatus::Passed)
}

pub fn run(args: &Args) -> Outcome {
    if let Some(folder) = &args.export {
        return export(folder);
    }
    let (device, mut standards) = (args.device.load()?, Vec::new());
    let suites = Library::default().select(&args.suites)?;
    let suites: Vec<Listed> =
        suites.iter().map(|suite| listed(suite, &device, &mut standards)).collect::<Result<_, _>>()?;
    let standards: Vec<Coverage<'_>> = standards.iter().map(|standard| Coverage::of(standard, &suites)).collect();
    if args.json {
        say(format!("{:#}", json!({"format": 1, "suites": suites, "standards": standards})));
    } else if args.clauses {
        standards.iter().for_each(Coverage::print);
    } else {
        for suite in &suites {
            say(inert(&format!("{:<22} {:>4} cases   {}", suite.suite, suite.cases.len(), suite.title)));
            if args.faults {
                suite.faults.iter().for_each(|fault| say(format!("  {:<34} {}", fault.name, fault.summary)));
            } else if !args.suites.is_empty() {
                suite
                    .cases
                    .iter()
                    .for_each(|case| say(inert(&format!("  {:<44} {}   ({})", case.id, case.title, case.clause))));
            }
        }
    }
    Ok(ExitStatus::Passed)
}
