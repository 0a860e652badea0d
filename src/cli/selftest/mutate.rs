//! `selftest --mutate`: what the saboteur gets past the suites, held against the reasons on file.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::cli::{Failure, Outcome, say};
use crate::engine::saboteur::{Choice, Fate, Reason, Reasons, Sample, Tried, sabotage};
use crate::message::message;
use crate::plan::Selection;
use crate::report::inert;
use crate::results::{ExitStatus, Verdict};
use crate::suite::Suite;
use crate::yaml::At;

#[derive(clap::Args)]
pub struct MutateArgs {
    /// Have a saboteur change one thing at a time in the clean simulator's traffic, and list what no case notices
    #[arg(long)]
    pub mutate: bool,
    /// Try only the mutants whose name matches
    #[arg(long, value_name = "GLOB", requires = "mutate")]
    mutant: Vec<String>,
    /// Try only so many mutants of each suite
    #[arg(long, value_name = "N", requires = "mutate")]
    sample: Option<usize>,
    /// The seed that draws the sample
    #[arg(long, value_name = "N", requires = "sample", default_value_t = 1)]
    seed: u64,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    killed: usize,
    /// Those of the killed that ended in an error or no verdict, as when the device seems to be gone.
    unjudged: usize,
    allowed: usize,
    untested: usize,
    unexplained: usize,
}

impl Tally {
    fn tried(self) -> usize {
        self.killed + self.allowed + self.untested + self.unexplained
    }

    fn add(&mut self, other: Self) {
        self.killed += other.killed;
        self.unjudged += other.unjudged;
        self.allowed += other.allowed;
        self.untested += other.untested;
        self.unexplained += other.unexplained;
    }

    fn say(self, subject: &str) {
        let Self { killed, unjudged, allowed, untested, unexplained } = self;
        say(format!(
            "{}: {} mutants; {killed} killed ({unjudged} without a verdict), {allowed} allowed, \
             {untested} not tested, {unexplained} unexplained",
            inert(subject),
            self.tried()
        ));
    }
}

/// Whether each glob on file has explained a survivor, by its place and text. Only those are listed of which all
/// suites are run.
type Uses = IndexMap<String, bool>;

fn citation(glob: &At<String>) -> String {
    let place = glob.place.as_ref().map(|place| format!("{}:{}: ", place.source.name, place.line()));
    format!("{}`{}`", place.unwrap_or_default(), glob.value)
}

fn count(tried: &Tried, suite: &str, reasons: &Reasons, uses: &mut Uses, verbose: bool) -> Tally {
    let name = inert(&format!("{suite}: {}", tried.name));
    if let Fate::Killed(result) = &tried.fate {
        if verbose {
            say(format!("killed {name}: {}", inert(&format!("{} {}: {}", result.verdict, result.id, result.reason))));
        }
        let is_judged = matches!(result.verdict, Verdict::Fail | Verdict::Warn);
        return Tally { killed: 1, unjudged: usize::from(!is_judged), ..Tally::default() };
    }
    let mut fitting: Vec<&Reason> = Vec::new();
    for (glob, reason) in reasons.explaining(suite, &tried.name) {
        uses.entry(citation(glob)).and_modify(|is_used| *is_used = true);
        fitting.push(reason);
    }
    // A gap is not hidden by a wider glob that allows it.
    let Some(reason) = fitting.iter().find(|reason| reason.is_untested()).or(fitting.first()) else {
        say(format!("SURVIVED {name}"));
        return Tally { unexplained: 1, ..Tally::default() };
    };
    let (label, tally) = if reason.is_untested() {
        ("not tested", Tally { untested: 1, ..Tally::default() })
    } else {
        ("allowed", Tally { allowed: 1, ..Tally::default() })
    };
    if verbose {
        say(format!("{label} {name}: {}", inert(reason.text())));
    }
    tally
}

pub fn run(args: &MutateArgs, suites: &[Arc<Suite>], selection: &Selection, verbose: bool) -> Outcome {
    let choice = Choice { names: &args.mutant, sample: args.sample.map(|size| Sample { size, seed: args.seed }) };
    let is_whole = choice.is_everything() && super::takes_every_case(selection);
    let is_run = |name: &String| suites.iter().any(|suite| suite.name() == name);
    let mut uses = Uses::new();
    let mut total = Tally::default();
    for suite in suites {
        let reasons = Reasons::of(suite)?;
        for (glob, reason) in reasons.globs(suite.name()) {
            if is_whole && reason.suites.iter().all(is_run) {
                uses.entry(citation(glob)).or_default();
            }
        }
        let mut tally = Tally::default();
        sabotage(suite, selection, &reasons, &choice, &mut |tried| {
            tally.add(count(&tried, suite.name(), &reasons, &mut uses, verbose));
        })?;
        tally.say(suite.name());
        total.add(tally);
    }
    if suites.len() > 1 {
        total.say("in all");
    }
    uses.retain(|_, is_used| !*is_used);
    for glob in uses.keys() {
        say(format!("WRONG {} explains no survivor", inert(glob)));
    }
    match (total.tried(), total.unexplained, uses.len()) {
        (0, ..) => Err(Failure::usage("no mutant is selected")),
        (_, 0, 0) => {
            say("selftest passed: every mutant is killed, or has a reason on file");
            Ok(ExitStatus::Passed)
        }
        (_, survivors, idle) => Err(Failure::new(
            ExitStatus::Failed,
            message!(
                "selftest found {survivors} unexplained survivor(s) and {idle} reason(s) that explain none",
                survivors,
                idle
            ),
        )),
    }
}
