//! The `list` command.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::json;

use super::files::write_new;
use super::inputs::DeviceArgs;
use super::{Outcome, language, say, translated};
use crate::language::{Translations, Translator};
use crate::message::{Message, message};
use crate::plan::Setup;
use crate::report::{clause_names, inert};
use crate::results::{CaseResult, ClauseEntry, ClauseList, ExitStatus, Kind, Level, SuiteRun, UntestedRequirement};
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
    #[serde(skip)]
    title_zh: Option<String>,
    #[serde(skip)]
    messages_zh: Translations,
    #[serde(skip)]
    translator: Translator,
}

impl Listed {
    fn print_heading(&self) {
        let title = self.translator.given_or_text(&Message::phrase(self.title.clone()), self.title_zh.as_deref());
        let count = self.translator.text(&message!("{count} cases", count = format!("{:>4}", self.cases.len())));
        say(inert(&format!("{:<22} {count}   {title}", self.suite)));
    }

    fn print_faults(&self) {
        for fault in &self.faults {
            say(inert(&format!("  {:<34} {}", fault.name, self.translator.phrase(&fault.summary))));
        }
    }

    fn print_cases(&self) {
        for case in &self.cases {
            let title = self.translator.given_or_text(&case.title, case.title_zh.as_deref());
            say(inert(&format!("  {:<44} {title}   ({})", case.id, clause_names(&case.clause, &self.translator))));
        }
    }
}

#[derive(Serialize)]
struct ListedCase {
    id: String,
    title: Message,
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
    let translator = run.translator(language());
    let SuiteRun { suite, title, title_zh, protocol, role, messages_zh, .. } = run;
    Ok(Listed { suite, title, protocol, role, cases, faults, title_zh, messages_zh, translator })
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

    /// The list is in the language already.
    fn print(&self, translator: &Translator) {
        let mut tested = 0;
        let mut excused = 0;
        let mut left = 0;
        say(inert(self.standard));
        for Covered { entry, cases } in &self.clauses {
            let (count, state) = match (cases.as_slice(), &entry.untested) {
                ([], Some(why)) => (&mut excused, message!("not tested: {why}", why)),
                ([], None) => (&mut left, "no case in these suites".into()),
                ([first, second, rest @ ..], _) if rest.len() > 1 => {
                    (&mut tested, message!("{first}, {second} and {more} more", first, second, more = rest.len()))
                }
                _ => (&mut tested, Message::Text(cases.join(", "))),
            };
            *count += 1;
            let name = translator.phrase(&entry.id);
            say(inert(&format!("  {name}  {}\n      {}", entry.summary, translator.text(&state))));
            for UntestedRequirement { requirement, because, .. } in &entry.not_tested {
                let line = message!("not tested: {requirement} ({because})", requirement, because);
                say(inert(&format!("      {}", translator.text(&line))));
            }
        }
        let tally = message!(
            "{tested} with cases, {excused} not tested for a stated reason, {left} without a case in these suites",
            tested,
            excused,
            left
        );
        say(format!("  {}\n", translator.text(&tally)));
    }
}

fn export(folder: &Path) -> Outcome {
    let files: Vec<_> = built_in_files().iter().map(|file| (folder.join(file.path()), file.contents())).collect();
    write_new(&files)?;
    say(translated(message!("wrote {count} files to {folder}", count = files.len(), folder)));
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
    if args.json {
        let standards: Vec<Coverage<'_>> = standards.iter().map(|standard| Coverage::of(standard, &suites)).collect();
        say(format!("{:#}", json!({"format": 1, "suites": suites, "standards": standards})));
    } else if args.clauses {
        let own = Translations::joined(suites.iter().map(|suite| &suite.messages_zh));
        let translator = Translator::of_suite(language(), &[], &own);
        for standard in &standards {
            Coverage::of(&standard.translated(&translator), &suites).print(&translator);
        }
    } else {
        for suite in &suites {
            suite.print_heading();
            if args.faults {
                suite.print_faults();
            } else if !args.suites.is_empty() {
                suite.print_cases();
            }
        }
    }
    Ok(ExitStatus::Passed)
}
