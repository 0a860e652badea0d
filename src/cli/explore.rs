//! The `explore` command.

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::files::Output;
use super::inputs::DeviceArgs;
use super::outputs::ReportArgs;
use super::sources::Sources;
use super::{Failure, Outcome, language, say, translated, writes};
use crate::campaign::journal::{self, Journal};
use crate::engine::Job;
use crate::explore::{self, Explorer, News, Order};
use crate::labgrid;
use crate::link::interrupt;
use crate::message::{Argument, Message, message};
use crate::plan::{Selection, Setup};
use crate::report::text::terminal;
use crate::results::{Options, Results, Verdict};
use crate::rig::Rig;
use crate::suite::Library;
use crate::time::{Nanos, Span};
use crate::yaml::FileError;

/// The steps of the bar.
const WHOLE: f64 = 1000.0;
/// How often the bar is drawn, and how often a line is printed in its place where there is no terminal.
const REDRAW: Duration = Duration::from_millis(100);
const REPRINT: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub struct Args {
    /// The suite whose kind of device is explored
    #[arg(value_name = "SUITE")]
    suite: String,
    /// The bench: a rig file, or the URL of its one link [default: the simulator]
    #[arg(long, value_name = "FILE|URL")]
    rig: Option<String>,
    #[command(flatten)]
    device: DeviceArgs,
    /// Also write to what the device file marks writable, and put it back at the end
    #[arg(long)]
    allow_writes: bool,
    /// The same seed draws the same sequences
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Stop after about so many exchanges [default: 10000 for Modbus, 2000 for the others]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// Stop after this much real time, like 10min
    #[arg(long = "for", value_name = "TIME", value_parser = length)]
    length: Option<Duration>,
    /// Write the findings as a suite that `run` replays
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Make the simulator misbehave; `list --faults` names the ways
    #[arg(long, value_name = "NAME")]
    fault: Option<String>,
    #[command(flatten)]
    reports: ReportArgs,
}

fn length(text: &str) -> Result<Duration, Message> {
    let length = text.parse::<Span>()?.on(None).filter(|length| *length > Nanos::ZERO);
    length.map(Nanos::to_duration).ok_or_else(|| "give a time above zero, like 10min".into())
}

/// A bar on a terminal, and elsewhere a line now and then, both on standard error.
struct Meter {
    bar: ProgressBar,
    shown: Instant,
}

impl Meter {
    fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:40} {msg} {elapsed}, about {eta} to go");
        let bar = ProgressBar::new(WHOLE as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self { bar, shown: Instant::now() }
    }

    fn show(&mut self, news: News<'_>) {
        match news {
            News::Began(run) => self.bar.suspend(|| say(terminal::heading(run, &run.translator(language())))),
            News::PuttingBack => self.bar.set_message(translated("putting the device back,")),
            News::Progress { .. } if self.shown.elapsed() < if self.bar.is_hidden() { REPRINT } else { REDRAW } => {}
            News::Progress { share, exchanges, findings } => {
                let text = translated(message!("{exchanges} exchanges, {findings} finding(s),", exchanges, findings));
                if self.bar.is_hidden() {
                    let _ = writeln!(std::io::stderr(), "{text} {:.0}%", 100.0 * share);
                }
                self.bar.set_message(text);
                self.bar.set_position((WHOLE * share) as u64);
                self.shown = Instant::now();
            }
        }
    }
}

impl Args {
    fn job<'a>(&'a self, setup: &'a Setup<'a>, rig: Option<&'a Rig>) -> Result<Job<'a>, FileError> {
        let mut job = Job::new(setup, rig, self.allow_writes)?;
        let Some(fault) = &self.fault else { return Ok(job) };
        let faults = || setup.model.iter().flat_map(|model| model.faults()).map(|fault| fault.name);
        if !job.plan.is_simulated() {
            return Err(FileError::new("--fault is for a simulator, not for a rig"));
        }
        if !faults().any(|known| known == fault) {
            return Err(FileError::unknown("fault", fault, faults()));
        }
        job.spoil(fault);
        Ok(job)
    }

    fn order(&self) -> Order {
        Order { seed: self.seed, count: self.count, length: self.length }
    }

    fn explore(&self, explorer: Explorer, job: &Job<'_>) -> explore::Outcome {
        let order = self.order();
        let mut meter = Meter::new();
        let tell = &mut |news: News<'_>| meter.show(news);
        let outcome = match job.plan.rig.map_or(Ok(None), labgrid::acquire) {
            Ok(None) => explorer.run(job, &order, tell),
            Ok(Some(lease)) => match self.job(job.plan.setup, Some(&lease.rig)) {
                Ok(mut leased) => {
                    leased.changes = job.changes.clone();
                    explorer.run(&leased, &order, tell)
                }
                Err(error) => explore::Outcome::abandoned(&job.plan, &order, &error.to_message(), tell),
            },
            Err(error) => explore::Outcome::abandoned(&job.plan, &order, &error.0, tell),
        };
        meter.bar.finish_and_clear();
        outcome
    }
}

pub fn run(args: &Args) -> Outcome {
    let suites = Library::default().select(std::slice::from_ref(&args.suite))?;
    let [suite] = suites.as_slice() else {
        let names: Vec<&str> = suites.iter().map(|suite| suite.name()).collect();
        return Err(Failure::usage(message!(
            "`explore` takes one suite, and this names {names}",
            names = names.join(", ")
        )));
    };
    let device = args.device.load()?;
    let rig = args.rig.as_deref().map(Rig::load).transpose()?;
    let setup = Setup::new(suite, &device)?;
    let mut job = args.job(&setup, rig.as_ref())?;
    let explorer = Explorer::new(&job.plan)?;
    let options = Options { allow_writes: args.allow_writes, fault: args.fault.clone(), ..args.reports.options() };
    let mut results = Results::begin(options, args.reports.lab());
    job.plan.add_standards(&mut results.standards)?;
    let outputs = Output::of_flag("--out", &args.out).into_iter();
    let may_change_a_device = args.allow_writes && !job.plan.is_virtual();
    let path = may_change_a_device.then(|| args.reports.journal().unwrap_or_else(journal::spare_path));
    let sources = Sources::of_benches(&suites, &args.device, &rig);
    let claim = args.reports.claim(outputs.chain(path.as_deref().map(Output::journal)), sources)?;
    let mut journal = None;
    if let Some(path) = &path {
        let planned = explore::Outcome::planned(&job.plan, &args.order());
        let plan = Results { suites: vec![planned.run], cases: planned.cases, ..results.clone() };
        let inputs = args.device.inputs(std::slice::from_ref(&args.suite), args.rig.as_slice(), rig.as_slice());
        let begun = Journal::begin(path, &plan, &inputs)?;
        job.changes = begun.changes(Vec::new());
        journal = Some(begun);
    }
    claim.remove_earlier()?;
    interrupt::watch()?;
    // It writes where the suite's cases do.
    job.select(&Selection::default());
    writes::announce([&job].into_iter(), journal.as_deref());

    let outcome = args.explore(explorer, &job);
    let translator = outcome.run.translator(language());
    (results.suites, results.cases) = (vec![outcome.run], outcome.cases);
    results.unrestored = job.changes.unrestored();
    let mut case_lines = terminal::CaseLines::new(args.reports.verbose);
    for case in &results.cases {
        case_lines.next(case, &translator).into_iter().for_each(say);
        // The terminal shows no notes of a pass, and these say what was left out.
        let is_shown = args.reports.verbose || case.verdict != Verdict::Pass;
        if !is_shown {
            terminal::notes(case, &translator).into_iter().for_each(say);
        }
    }
    say(terminal::summary(&results, language()));
    writes::advise_restoring(&results, journal.as_deref());
    journal.into_iter().for_each(|journal| journal.discard(&results));
    let saved = args.out.as_deref().map(|path| claim.write(path, outcome.replay.as_bytes()));
    let status = args.reports.write(&claim, &results)?;
    saved.transpose().map(|_| status)
}
