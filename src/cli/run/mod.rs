//! The `run` command.

mod job;
mod outlook;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressStyle};

use self::outlook::Outlook;
use super::files::{Claim, Output, unwritable};
use super::inputs::{DeviceArgs, FilterArgs, warn_of_unmatched_skips};
use super::outputs::ReportArgs;
use super::sources::Sources;
use super::{Failure, Outcome, language, say, tell, translated, writes};
use crate::campaign::journal::{self, Inputs, Journal, Resumed};
use crate::campaign::{Campaign, Order, Waveform, rehearsal};
use crate::engine::{Job, Progress};
use crate::job::LabJob;
use crate::language::Translator;
use crate::link::interrupt;
use crate::message::message;
use crate::plan::{Selection, Shard};
use crate::report::text::terminal;
use crate::report::{inert, shell};
use crate::results::{Options, Results, Verdict};
use crate::rig::Endpoint;
use crate::rig::Rig;
use crate::suite::{DeviceFile, Library};

#[derive(clap::Args)]
pub struct Args {
    /// Built-in names, prefixes of names, files or folders [default: every built-in suite]
    #[arg(value_name = "SUITE")]
    suites: Vec<String>,
    /// The bench: a rig file, or the URL of its one link. Several run side by side [default: the simulator]
    #[arg(long, value_name = "FILE|URL")]
    rig: Vec<String>,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    filter: FilterArgs,
    /// Run only part K of N; `report` merges the parts
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Run only what the same command left undone when it was stopped
    #[arg(long)]
    resume: bool,
    /// Run the cases that change a real device
    #[arg(long)]
    allow_writes: bool,
    /// Make the simulator misbehave; `list --faults` names the ways
    #[arg(long, value_name = "NAME")]
    fault: Option<String>,
    /// Set the simulator up as one of the suite's `selftest` entries does, which some faults need to show
    #[arg(long, value_name = "NAME", conflicts_with = "rig")]
    setup: Option<String>,
    /// List the run in this job, which also gives what no flag does; `--lab firmware=NAME` begins a round
    #[arg(long, value_name = "JOB")]
    job: Option<PathBuf>,
    /// Ask for real-time priority, which narrows intervals on a busy machine
    #[arg(long)]
    realtime: bool,
    #[command(flatten)]
    reports: ReportArgs,
    /// Write the virtual line's serial wires as VCD, for PulseView
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
}

impl Args {
    fn order(&self) -> Result<Order, Failure> {
        if self.suites.is_empty() && !self.rig.is_empty() {
            return Err(Failure::usage("name the suite to run on this rig; `wirecheck list` shows them"));
        }
        Ok(Order {
            suites: Library::default().select(&self.suites)?,
            device: self.device.load()?,
            rigs: self.rig.iter().map(|rig| Rig::load(rig)).collect::<Result<_, _>>()?,
            selection: Selection { shard: self.shard, ..self.filter.selection() },
            allow_writes: self.allow_writes,
            fault: self.fault.clone(),
            setup: self.setup.clone(),
            is_realtime: self.realtime,
        })
    }

    fn claim(&self, order: &Order, job: Option<&LabJob>, journal: Option<&Path>) -> Result<Claim, Failure> {
        let more = Output::of_flag("--vcd", &self.vcd).into_iter().chain(journal.map(Output::journal));
        let mut sources = Sources::of_benches(&order.suites, &self.device, &order.rigs);
        if let Some(job) = job {
            sources.extend_without(Sources::of_job(job), self.reports.json.as_deref().filter(|_| self.resume));
        }
        self.reports.claim(more, sources)
    }

    fn begin(&self, order: &Order, job: Option<LabJob>, campaign: &mut Campaign<'_>) -> Result<Begun, Failure> {
        let Options { allow_inconclusive, strict, .. } = self.reports.options();
        let mut results = Results::begin(Options { allow_inconclusive, strict, ..order.options() }, self.reports.lab());
        campaign.jobs().try_for_each(|job| job.plan.add_standards(&mut results.standards))?;
        let path = self.reports.journal();
        if self.resume && path.is_none() {
            return Err(Failure::usage(
                "--resume needs the report flag of that run, such as --json: its journal is beside the report",
            ));
        }
        let inputs =
            Inputs { can_be_resumed: path.is_some(), ..self.device.inputs(&self.suites, &self.rig, &order.rigs) };
        let path = path.or_else(|| campaign.may_change_a_device().then(journal::spare_path));
        let claim = self.claim(order, job.as_ref(), path.as_deref())?;
        let mut journal = None;
        if let Some(path) = path {
            let plan = campaign.plan(&results);
            if self.resume {
                return self.go_on(Journal::resume(&path, plan, &inputs)?, campaign, claim);
            }
            let begun = Journal::begin(&path, &plan, &inputs)?;
            campaign.record_changes_in(begun.changes(Vec::new()));
            journal = Some(begun);
        }
        claim.remove_earlier()?;
        // Before any case, so that a run which is killed is not lost to the job.
        if let Some(mut job) = job {
            self.enter_in(&mut job)?;
        }
        Ok(Begun { results, journal, claim })
    }

    fn go_on(&self, resumed: Resumed, campaign: &mut Campaign<'_>, claim: Claim) -> Result<Begun, Failure> {
        let Resumed { journal, changes, done, so_far } = resumed;
        campaign.record_changes_in(changes);
        // If this run is killed too, its reports are still its own, and hold what was done before it.
        self.reports.write_so_far(&claim, &so_far)?;
        let count = done.cases.iter().filter(|case| !case.rule).count();
        say(translated(message!("resuming, with {count} case(s) done", count)));
        for left in &so_far.unrestored {
            let place = left.translated(&so_far.translator_of(left, language())).place;
            say(inert(&format!("{} {place}", translated("putting back first:"))));
        }
        Ok(Begun { results: done, journal: Some(journal), claim })
    }
}

/// A run that has its files.
struct Begun {
    /// Empty, unless the run is resumed.
    results: Results,
    journal: Option<Arc<Journal>>,
    claim: Claim,
}

/// The one job whose wires a VCD file shows.
fn waveform_job<'c, 'a>(campaign: &'c Campaign<'a>) -> Result<&'c Job<'a>, Failure> {
    let is_fit = |job: &Job<'_>| {
        let has_edges = |end: &Endpoint| end.pod.is_some() || (end.is_virtual() && end.line.pace().is_some());
        job.plan.channels.iter().any(|channel| has_edges(&channel.endpoint))
    };
    match campaign.jobs().collect::<Vec<_>>().as_slice() {
        [job] if is_fit(job) => Ok(job),
        _ => Err(Failure::usage("--vcd takes one suite, with a serial link, on the virtual line or a pod")),
    }
}

/// This command again, without the cases after which the device did not come back.
fn command_without_suspects(results: &Results) -> Option<String> {
    let suspects = results.cases.iter().filter(|case| case.stopped_device && case.verdict == Verdict::Error);
    let skips: Vec<String> = suspects.flat_map(|case| ["--skip".to_owned(), case.name()]).collect();
    if skips.is_empty() {
        return None;
    }
    let typed = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).filter(|word| word != "--resume");
    Some(shell::command(typed.chain(skips)))
}

/// A pass with a fault would otherwise look like a fault that the suite misses.
fn advise_on_a_hidden_fault(order: &Order, results: &Results) {
    let has_shown = results.cases.iter().any(|case| !matches!(case.verdict, Verdict::Pass | Verdict::Skip));
    let Some(fault) = order.fault.as_ref().filter(|_| !has_shown && !results.options.is_filtered()) else { return };
    let no_keys = DeviceFile::default();
    if let Some(setup) = order.suites.iter().find_map(|suite| rehearsal::setup_that_shows(suite, &no_keys, fault)) {
        tell(message!("the fault {fault} does not show in this set-up; it does with --setup {setup}", fault, setup));
    }
}

pub fn run(args: &mut Args) -> Outcome {
    let job = args.job.as_deref().map(LabJob::open).transpose()?;
    if let Some(job) = &job {
        args.take_from(job)?;
    }
    if args.suites.is_empty() && args.reports.outputs().next().is_none() {
        args.reports.junit = Some(PathBuf::from("reports/junit.xml"));
    }
    let order = args.order()?;
    let setups = order.setups()?;
    let mut campaign = Campaign::new(&order, &setups)?;
    warn_of_unmatched_skips(&campaign.unmatched_skips);
    // Before the run, to refuse it early.
    if args.vcd.is_some() {
        waveform_job(&campaign)?;
    }
    let Begun { mut results, journal, claim } = args.begin(&order, job, &mut campaign)?;
    let selection = if args.resume { campaign.resume(&results.cases) } else { order.selection.clone() };
    interrupt::watch()?;
    writes::announce(campaign.jobs(), journal.as_deref());
    let bar = ProgressBar::new(campaign.jobs().map(|job| job.blanks().count() as u64).sum());
    bar.set_style(
        ProgressStyle::with_template("{bar:40} {pos}/{len} {elapsed} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let outlook = Outlook::begin(&campaign, &selection, &bar);
    // Several benches would print into each other, so their sections wait for the end.
    let (is_live, waveform) = (order.rigs.len() <= 1 && !args.resume, args.vcd.as_ref().map(|_| Waveform::default()));
    let mut translator = Translator::new(language());
    let mut case_lines = terminal::CaseLines::new(args.reports.verbose);
    let mut kept_in = journal.as_ref();
    campaign.run(&selection, waveform.as_ref(), &mut results, &mut |progress| {
        if let Some(Err(error)) = kept_in.map(|journal| journal.add(&progress.into())) {
            let remark = message!("the journal cannot be written ({error}), so this run cannot be resumed", error);
            bar.suspend(|| say(translated(remark)));
            kept_in = None;
        }
        let text = match progress {
            Progress::Suite(run) => {
                translator = run.translator(language());
                Some(terminal::heading(run, &translator))
            }
            Progress::Case(case) | Progress::Revised(case) => case_lines.next(case, &translator),
            Progress::RuleSoFar(_) => None,
        };
        text.into_iter().filter(|_| is_live).for_each(|text| bar.suspend(|| say(text)));
        bar.inc(u64::from(matches!(progress, Progress::Case(_))));
    });
    drop(outlook);
    bar.finish_and_clear();
    say(if is_live {
        terminal::summary(&results, language())
    } else {
        terminal::render(&results, args.reports.verbose, language())
    });
    if let Some(command) = command_without_suspects(&results) {
        say(translated("Restart the device. This goes on without the case that is suspected of stopping it:"));
        say(format!("  {command}"));
    }
    advise_on_a_hidden_fault(&order, &results);
    writes::advise_restoring(&results, journal.as_deref());
    let can_be_resumed = args.reports.journal().is_some();
    journal.iter().filter(|_| !can_be_resumed).for_each(|journal| journal.discard(&results));
    let status = args.reports.write(&claim, &results)?;
    journal.iter().filter(|_| can_be_resumed).for_each(|journal| journal.finish(&results));
    if let (Some(path), Some(waveform)) = (&args.vcd, waveform) {
        let plan = &waveform_job(&campaign)?.plan;
        claim
            .write_with(path, |out| waveform.write(plan, out))
            .map_err(|error| Failure::usage(unwritable(path, error)))?;
    }
    Ok(status)
}
