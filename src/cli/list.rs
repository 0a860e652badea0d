//! The `list` command.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::inputs::DeviceArgs;
use super::outputs::{make_folder_for, unwritable};
use super::{Failure, Outcome, say};
use crate::plan::{Plan, Setup};
use crate::report::inert;
use crate::results::{CaseResult, ClauseList, ExitStatus, Kind, Level};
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
    let variants = Setup::variants(suite).into_iter().filter(|_| device.keys.entries().is_empty());
    for variant in [None].into_iter().chain(variants.map(Some)) {
        let setup = Setup::new(suite, device, variant)?;
        let plan = Plan::new(&setup, &setup.endpoints, None, false)?;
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

fn coverage(standard: &ClauseList, suites: &[Listed]) -> Value {
    let clause = |entry: &crate::results::ClauseEntry| {
        let cites = |case: &&ListedCase| case.clause.split("; ").any(|clause| clause == entry.id);
        let cases = suites
            .iter()
            .flat_map(|suite| suite.cases.iter().filter(cites).map(|case| format!("{}/{}", suite.suite, case.id)));
        json!({"id": entry.id, "summary": entry.summary, "cases": cases.collect::<Vec<_>>(), "untested": entry.untested})
    };
    json!({"standard": standard.standard, "clauses": standard.clauses.iter().map(clause).collect::<Vec<_>>()})
}

fn print_coverage(standard: &Value) {
    let (text, mut counts) = (|value: &Value| inert(value.as_str().unwrap_or_default()), [0; 3]);
    say(text(&standard["standard"]));
    for clause in standard["clauses"].as_array().into_iter().flatten() {
        let cases: Vec<String> = clause["cases"].as_array().into_iter().flatten().map(text).collect();
        let (class, state) = match (cases.as_slice(), clause["untested"].is_string()) {
            ([], true) => (1, format!("not tested: {}", text(&clause["untested"]))),
            ([], false) => (2, "no case in these suites".to_owned()),
            ([first, second, rest @ ..], _) if rest.len() > 1 => {
                (0, format!("{first}, {second} and {} more", rest.len()))
            }
            _ => (0, cases.join(", ")),
        };
        counts[class] += 1;
        say(format!("  {}  {}\n      {state}", text(&clause["id"]), text(&clause["summary"])));
    }
    say(format!(
        "  {} with cases, {} not tested for a stated reason, {} without a case in these suites\n",
        counts[0], counts[1], counts[2]
    ));
}

fn export(folder: &Path) -> Outcome {
    let files = built_in_files();
    if let Some(taken) = files.iter().map(|file| folder.join(file.path())).find(|path| path.exists()) {
        return Err(Failure::usage(format!(
            "{} exists already, and nothing was written: name another folder",
            taken.display()
        )));
    }
    for file in &files {
        let path = folder.join(file.path());
        make_folder_for(&path)
            .and_then(|()| std::fs::write(&path, file.contents()))
            .map_err(|error| Failure::usage(unwritable(&path, &error)))?;
    }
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
    let standards: Vec<Value> = standards.iter().map(|standard| coverage(standard, &suites)).collect();
    if args.json {
        say(format!("{:#}", json!({"format": 1, "suites": suites, "standards": standards})));
    } else if args.clauses {
        standards.iter().for_each(print_coverage);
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
