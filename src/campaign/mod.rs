//! A whole run: every suite on every bench, side by side, with its results kept as they are made.

pub mod journal;
mod parallel;
pub mod rehearsal;
pub mod relay;
mod waveform;

use std::sync::{Arc, mpsc};

use self::relay::Event;
pub use self::waveform::Waveform;
use crate::engine::{ChangeLog, Job, Progress};
use crate::labgrid;
use crate::link::{LinkError, os};
use crate::message::{Message, message};
use crate::plan::{Selection, Setup};
use crate::results::{CaseResult, Options, Results, SuiteRun};
use crate::rig::{Endpoint, Rig, Target};
use crate::suite::{DeviceFile, Suite};
use crate::yaml::FileError;

type Leased = Result<Option<labgrid::Lease>, LinkError>;

/// What is asked for.
#[derive(Clone, Default)]
pub struct Order {
    pub suites: Vec<Arc<Suite>>,
    pub device: DeviceFile,
    /// None means the simulators.
    pub rigs: Vec<Rig>,
    pub selection: Selection,
    pub allow_writes: bool,
    pub fault: Option<String>,
    /// The name of the simulator's set-up, if it is not the usual one.
    pub setup: Option<String>,
    pub is_realtime: bool,
}

/// An order that has been checked as far as it can be without opening a port.
pub struct Campaign<'a> {
    order: &'a Order,
    /// The jobs of each bench that has any.
    benches: Vec<Vec<Job<'a>>>,
    changes: Arc<ChangeLog>,
    /// The globs to skip that match nothing on any bench.
    pub unmatched_skips: Vec<String>,
}

impl Order {
    pub fn setups(&self) -> Result<Vec<Setup<'_>>, FileError> {
        self.suites.iter().map(|suite| Setup::named(suite, &self.device, self.setup.as_deref())).collect()
    }

    /// As a report states them.
    pub fn options(&self) -> Options {
        let Selection { only, skip, kind, shard, .. } = self.selection.clone();
        let (shard, fault) = (shard.map(|shard| shard.to_string()), self.fault.clone());
        Options {
            only,
            skip,
            kind,
            shard,
            allow_writes: self.allow_writes,
            fault,
            setup: self.setup.clone(),
            ..Options::default()
        }
    }

    fn job<'a>(
        &'a self,
        setup: &'a Setup<'a>,
        rig: Option<&'a Rig>,
        selection: &Selection,
    ) -> Result<Job<'a>, FileError> {
        let mut job = Job::new(setup, rig, self.allow_writes)?;
        job.select(selection);
        if let Some(fault) = &self.fault {
            if !job.plan.is_simulated() {
                return Err(FileError::new("--fault is for a simulator, not for a rig")
                    .help("`wirecheck simulate` also takes it"));
            }
            job.spoil(fault);
        }
        Ok(job)
    }
}

/// What no two benches may have in common.
fn port_of(endpoint: &Endpoint) -> Option<String> {
    match &endpoint.target {
        // Windows would open a COM port to find its full name.
        Target::Serial(path) if cfg!(windows) => {
            Some(path.to_string_lossy().trim_start_matches(['/', '\\', '.']).to_uppercase())
        }
        Target::Serial(path) | Target::NewTerminal(path) => {
            Some(path.canonicalize().unwrap_or_else(|_| path.clone()).display().to_string())
        }
        _ if endpoint.is_virtual() || endpoint.address.is_empty() || endpoint.address.ends_with(":0") => None,
        _ => Some(format!("{} {}", endpoint.line.medium, endpoint.address)),
    }
}

impl<'a> Campaign<'a> {
    pub fn new(order: &'a Order, setups: &'a [Setup<'a>]) -> Result<Self, FileError> {
        let rigs: Vec<Option<&Rig>> =
            if order.rigs.is_empty() { vec![None] } else { order.rigs.iter().map(Some).collect() };
        let (mut benches, mut taken) = (Vec::new(), Vec::new());
        let mut unmatched_skips = order.selection.skip.clone();
        for rig in rigs {
            let mut jobs: Vec<Job<'a>> =
                setups.iter().map(|setup| order.job(setup, rig, &order.selection)).collect::<Result<_, _>>()?;
            jobs.iter().for_each(|job| Selection::keep_unmatched(&mut unmatched_skips, &job.plan));
            jobs.retain(|job| job.blanks().next().is_some());
            let names =
                jobs.iter().flat_map(Job::blanks).take(1).map(|blank| message!("the name {name}", name = blank.bench));
            let ports = jobs.iter().flat_map(|job| &job.plan.channels).filter_map(|channel| port_of(&channel.endpoint));
            let own: Vec<Message> = ports.map(Message::Text).chain(names).collect();
            if let Some(shared) = own.iter().find(|thing| taken.contains(*thing)) {
                return Err(
                    FileError::new(message!("two rigs share {shared}", shared)).help("each bench needs its own")
                );
            }
            taken.extend(own);
            benches.extend((!jobs.is_empty()).then_some(jobs));
        }
        let faults =
            || setups.iter().flat_map(|setup| setup.model).flat_map(|model| model.faults()).map(|fault| fault.name);
        match &order.fault {
            Some(fault) if !faults().any(|known| known == fault) => Err(FileError::unknown("fault", fault, faults())),
            _ if benches.is_empty() => {
                Err(FileError::new("no case is selected").help("`wirecheck list SUITE` shows their ids"))
            }
            _ => {
                let mut campaign = Self { order, benches, changes: Arc::default(), unmatched_skips };
                campaign.record_changes_in(Arc::default());
                Ok(campaign)
            }
        }
    }

    pub fn jobs(&self) -> impl Iterator<Item = &Job<'a>> {
        self.benches.iter().flatten()
    }

    /// The jobs of each bench, which run one after another.
    pub fn benches(&self) -> impl Iterator<Item = &[Job<'a>]> {
        self.benches.iter().map(Vec::as_slice)
    }

    pub fn record_changes_in(&mut self, changes: Arc<ChangeLog>) {
        self.benches.iter_mut().flatten().for_each(|job| job.changes = changes.clone());
        self.changes = changes;
    }

    /// Whether it may change a device that outlasts it.
    pub fn may_change_a_device(&self) -> bool {
        self.jobs().any(|job| !job.plan.is_virtual() && !job.may_change().is_empty())
    }

    /// The run as its journal first notes it: every suite as it is planned, and every case without its verdict.
    pub fn plan(&self, begun: &Results) -> Results {
        Results {
            suites: self.jobs().map(|job| job.plan.record(begun.started)).collect(),
            cases: self.jobs().flat_map(Job::blanks).cloned().collect(),
            ..begun.clone()
        }
    }

    /// Leaves out the cases that an earlier run has done.
    pub fn resume(&mut self, done: &[CaseResult]) -> Selection {
        let done = done.iter().filter(|case| !case.rule).map(|case| (case.bench.clone(), case.name())).collect();
        let selection = Selection { done, ..self.order.selection.clone() };
        for jobs in &mut self.benches {
            jobs.iter_mut().for_each(|job| job.select(&selection));
            jobs.retain(|job| job.blanks().next().is_some() || job.has_left_any());
        }
        selection
    }

    fn run_bench(
        &self,
        jobs: &[Job<'a>],
        selection: &Selection,
        waveform: Option<&Waveform>,
        tell: &mut dyn FnMut(Progress),
    ) {
        let raised = if self.order.is_realtime { os::raise_priority() } else { Ok(()) };
        let raised = raised.map_err(|error| {
            LinkError(message!("cannot get real-time priority ({error}): it takes root or CAP_SYS_NICE", error))
        });
        let rig = jobs.first().and_then(|job| job.plan.rig);
        // A waveform and the page show one line's traffic, so there simulators take turns.
        if rig.is_none() && waveform.is_none() && !self.order.is_realtime && !relay::is_attached() {
            return parallel::run(jobs, |job, tell| job.run(None, tell), tell);
        }
        let lease = raised.and_then(|()| rig.map_or(Ok(None), labgrid::acquire));
        self.restore_bench(jobs, &lease);
        for job in jobs.iter().filter(|job| job.blanks().next().is_some()) {
            match self.on_lease(job, &lease, selection) {
                Ok(None) => job.run(waveform.map(Waveform::trace), tell),
                Ok(Some(leased)) => leased.run(None, tell),
                Err(why) => job.abandon(&why, tell),
            }
        }
    }

    /// The job on the ports that a lease has given, if there is one.
    fn on_lease<'l>(&self, job: &Job<'a>, lease: &'l Leased, selection: &Selection) -> Result<Option<Job<'l>>, Message>
    where
        'a: 'l,
    {
        let Some(lease) = lease.as_ref().map_err(|error| error.0.clone())? else { return Ok(None) };
        let mut leased = self.order.job(job.plan.setup, Some(&lease.rig), selection)?;
        leased.changes = self.changes.clone();
        Ok(Some(leased))
    }

    fn restore_bench(&self, jobs: &[Job<'a>], lease: &Leased) {
        for job in jobs.iter().filter(|job| job.has_left_any()) {
            match self.on_lease(job, lease, &self.order.selection) {
                Ok(leased) => leased.as_ref().unwrap_or(job).restore(),
                Err(why) => self.changes.explain(&job.plan, why),
            }
        }
    }

    /// Puts back what an earlier process has left changed, and runs no case.
    pub fn restore(&self) {
        for jobs in &self.benches {
            if let Some(rig) = jobs.iter().find(|job| job.has_left_any()).and_then(|job| job.plan.rig) {
                self.restore_bench(jobs, &labgrid::acquire(rig));
            }
        }
    }

    /// Runs each bench on a thread that does nothing else, and gathers into `results` what `watch` is also shown.
    pub fn run(
        &self,
        selection: &Selection,
        waveform: Option<&Waveform>,
        results: &mut Results,
        watch: &mut dyn FnMut(&Progress),
    ) {
        let (sender, receiver) = mpsc::channel();
        relay::tell(&Event::Planned(self.jobs().flat_map(Job::blanks).count()));
        std::thread::scope(|scope| {
            for jobs in &self.benches {
                let sender = sender.clone();
                let work =
                    move || self.run_bench(jobs, selection, waveform, &mut |progress| drop(sender.send(progress)));
                parallel::spawn(scope, work);
            }
            drop(sender);
            let mut rules = journal::RuleIndex::of(&results.cases);
            for progress in receiver {
                watch(&progress);
                if !matches!(progress, Progress::RuleSoFar(_)) {
                    relay::tell(&Event::Progress(&progress));
                }
                match progress {
                    Progress::Suite(run) => journal::add_run(&mut results.suites, *run),
                    Progress::Case(case) if case.rule => rules.add(&mut results.cases, *case),
                    Progress::Case(case) => results.cases.push(*case),
                    Progress::Revised(case) => case.replace_in(&mut results.cases),
                    Progress::RuleSoFar(_) => {}
                }
            }
        });
        relay::pass_on_traffic();
        results.unrestored = self.changes.unrestored();
        self.sort(results);
    }

    /// Puts results in the order of the benches, the suites, and cases before rules.
    fn sort(&self, results: &mut Results) {
        let place = |bench: &str, suite: &str| {
            let bench = self.order.rigs.iter().position(|rig| rig.name == bench);
            (bench, self.order.suites.iter().position(|known| known.name() == suite))
        };
        results.suites.sort_by_key(|run: &SuiteRun| place(&run.bench, &run.suite));
        results.unrestored.sort_by_cached_key(|left| place(&left.bench, &left.suite));
        results.cases.sort_by_cached_key(|case| (place(&case.bench, &case.suite), case.rule));
    }
}
