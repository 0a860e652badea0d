//! The `run` command.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use super::inputs::{DeviceArgs, FilterArgs};
use super::outputs::ReportArgs;
use super::{Failure, Outcome, say};
use crate::engine::{Job, Progress};
use crate::link::{interrupt, os};
use crate::plan::Setup;
use crate::report::text::terminal;
use crate::results::{Options, Results};
use crate::rig::Rig;
use crate::suite::Library;
use crate::yaml::FileError;

#[derive(clap::Args)]
pub struct Args {
    /// Built-in names, prefixes of names, files or folders [default: every built-in suite]
    #[arg(value_name = "SUITE")]
    suites: Vec<String>,
    /// The bench: a rig file, or the URL of its one link [default: the suite's simulator]
    #[arg(long, value_name = "FILE|URL")]
    rig: Option<String>,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    filter: FilterArgs,
    /// Run the cases that change a real device
    #[arg(long)]
    allow_writes: bool,
    /// Make the simulator misbehave; `list --faults` names the ways
    #[arg(long, value_name = "NAME")]
    fault: Option<String>,
    /// Ask for real-time priority, which narrows intervals on a busy machine
    #[arg(long)]
    realtime: bool,
    #[command(flatten)]
    reports: ReportArgs,
}

pub fn run(args: &mut Args) -> Outcome {
    if args.suites.is_empty() && args.rig.is_some() {
        return Err(Failure::usage("name the suite to run on this rig; `wirecheck list` shows them"));
    }
    if args.suites.is_empty() && args.reports.paths().next().is_none() {
        args.reports.junit = Some(PathBuf::from("reports/junit.xml"));
    }
    let (suites, device) = (Library::default().select(&args.suites)?, args.device.load()?);
    let rig = args.rig.as_deref().map(Rig::load).transpose()?;
    let setups: Vec<Setup<'_>> =
        suites.iter().map(|suite| Setup::new(suite, &device, None)).collect::<Result<_, _>>()?;
    let mut jobs: Vec<Job<'_>> =
        setups.iter().map(|setup| Job::new(setup, rig.as_ref(), args.allow_writes)).collect::<Result<_, _>>()?;
    let selection = args.filter.selection();
    jobs.iter_mut().for_each(|job| job.select(&selection));
    if let Some(fault) = &args.fault {
        if jobs.iter().any(|job| !job.plan.is_simulated()) {
            return Err(Failure::usage("--fault is for a simulator, not for a rig; `simulate` also takes it"));
        }
        if jobs.iter_mut().filter_map(|job| job.spoil(fault).then_some(())).count() == 0 {
            let known =
                setups.iter().flat_map(|setup| setup.model).flat_map(|model| model.faults()).map(|fault| fault.name);
            return Err(FileError::unknown("fault", fault, known).into());
        }
    }
    jobs.retain(|job| job.blanks().next().is_some());
    if jobs.is_empty() {
        return Err(Failure::usage("no case is selected; `wirecheck list SUITE` shows their ids"));
    }
    let FilterArgs { only, skip, kind } = &args.filter;
    let options = Options {
        only: only.clone(),
        skip: skip.clone(),
        kind: *kind,
        allow_writes: args.allow_writes,
        fault: args.fault.clone(),
        ..args.reports.options()
    };
    let mut results = Results::begin(options, args.reports.lab());
    jobs.iter().try_for_each(|job| job.plan.add_standards(&mut results.standards))?;
    args.reports.prepare()?;
    interrupt::watch()?;
    if args.realtime {
        os::raise_priority().map_err(|error| {
            Failure::usage(format!("cannot get real-time priority ({error}): it takes root or CAP_SYS_NICE"))
        })?;
    }
    let bar = ProgressBar::new(jobs.iter().map(|job| job.blanks().count() as u64).sum());
    bar.set_style(
        ProgressStyle::with_template("{bar:40} {pos}/{len} {elapsed}").unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    for job in &jobs {
        job.run(None, &mut |progress| match progress {
            Progress::Suite(run) => {
                bar.suspend(|| say(terminal::heading(&run)));
                results.suites.push(*run);
            }
            Progress::Case(case) => {
                terminal::case(&case, args.reports.verbose).into_iter().for_each(|text| bar.suspend(|| say(text)));
                bar.inc(1);
                results.cases.push(*case);
            }
        });
    }
    bar.finish_and_clear();
    say(terminal::summary(&results));
    args.reports.write(&results)
}
