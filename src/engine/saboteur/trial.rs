//! Running a suite against each mutant, until a case or a rule notices it.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;
use wildmatch::WildMatch;

use super::lens::Lens;
use super::mutant::{Mutant, Repair};
use super::reasons::Reasons;
use super::survey;
use super::wrapper::{MutationRun, Post, Saboteur};
use crate::device::Running;
use crate::engine::job::Job;
use crate::engine::selftest::lawful_choice;
use crate::engine::session::Work;
use crate::message::message;
use crate::plan::{Selection, Setup};
use crate::results::{CaseResult, Direction, Kind, Verdict};
use crate::suite::{DeviceFile, Suite};
use crate::yaml::FileError;

/// So many of a suite's mutants, drawn by a seed.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub size: usize,
    pub seed: u64,
}

#[derive(Debug)]
pub enum Fate {
    /// The first result that was no pass.
    Killed(Box<CaseResult>),
    Survived,
}

impl Fate {
    fn of(results: Vec<CaseResult>) -> Self {
        match results.into_iter().find(is_noticed) {
            Some(killer) => Self::Killed(Box::new(killer)),
            None => Self::Survived,
        }
    }
}

#[derive(Debug)]
pub struct Tried {
    pub name: String,
    pub fate: Fate,
}

/// One run in which a mutant can be noticed.
struct Chance {
    mutant: Mutant,
    cases: Vec<usize>,
}

/// One set-up of the simulator, with the saboteur in front of it.
struct Stage<'a> {
    job: Job<'a>,
    lenses: Arc<[Lens]>,
    post: &'a Post,
    /// The selected cases, and the rules that a simulator can break.
    cases: Vec<usize>,
    rules: Vec<usize>,
}

fn is_noticed(result: &CaseResult) -> bool {
    !matches!(result.verdict, Verdict::Pass | Verdict::Skip)
}

impl<'a> Stage<'a> {
    fn new(job: Job<'a>, post: &'a Post, reasons: &Reasons) -> Result<Self, FileError> {
        let plan = &job.plan;
        let lenses = plan.channels.iter().map(|channel| Lens::new(channel, &plan.codecs, reasons));
        let lenses = lenses.collect::<Result<_, _>>()?;
        let rules = job.work.rules.iter().copied().filter(|index| !plan.rules[*index].needs_a_capture()).collect();
        Ok(Self { cases: job.work.cases.clone(), rules, lenses, post, job })
    }

    /// Runs these cases and rules, and gives their results and the saboteur's notes.
    fn run(&mut self, cases: &[usize], rules: &[usize], mutant: Option<Mutant>) -> (Vec<CaseResult>, MutationRun) {
        let until_failed = mutant.is_some();
        self.job.work = Work { cases: cases.to_vec(), rules: rules.to_vec(), until_failed, ..Work::default() };
        *self.post.errand() = MutationRun { lenses: self.lenses.clone(), mutant, ..MutationRun::default() };
        let results = self.job.results();
        (results, std::mem::take(&mut self.post.errand()))
    }

    /// The same without a mutant. A suite that its clean simulator fails would seem to kill every one.
    fn run_clean(&mut self, cases: &[usize]) -> Result<(Vec<CaseResult>, MutationRun), FileError> {
        let (results, errand) = self.run(cases, &self.rules.clone(), None);
        match results.iter().find(|result| is_noticed(result)) {
            None => Ok((results, errand)),
            Some(wrong) => Err(FileError::new(message!(
                "{case} does not pass on the clean simulator ({setup}): {reason}",
                case = wrong.name(),
                setup = self.job.plan.setup.name,
                reason = wrong.reason
            ))),
        }
    }

    /// What becomes of a mutant, unless it finds nothing to change.
    fn fate(&mut self, chance: &Chance) -> Option<Fate> {
        let (mut cases, mut rules) = (chance.cases.clone(), self.rules.clone());
        let (results, errand) = self.run(&cases, &rules, Some(chance.mutant.clone()));
        if !errand.has_tampered {
            return None;
        }
        let fate = Fate::of(results);
        if !errand.has_moved_an_end || !matches!(&fate, Fate::Killed(killer) if killer.kind == Kind::Timing) {
            return Some(fate);
        }
        // A frame of another length upsets the times after it, which is not the fault that is to be noticed.
        cases.retain(|index| self.job.plan.cases[*index].blank.kind != Kind::Timing);
        rules.retain(|index| self.job.plan.rules[*index].blank.kind != Kind::Timing);
        Some(Fate::of(self.run(&cases, &rules, Some(chance.mutant.clone())).0))
    }

    /// The kinds of frame that the device sent in a case.
    fn kinds_in(&self, result: &CaseResult) -> HashSet<String> {
        let received = result.traffic.iter().filter(|entry| entry.direction == Direction::Received);
        let kinds = received.filter_map(|entry| {
            let lens = self.lenses.iter().find(|lens| lens.channel.endpoint.name == entry.link)?;
            Some(lens.kind_of_reported(entry.fields.as_ref()?))
        });
        kinds.collect()
    }

    /// The damaged frames of a case that runs alone. After its end it may be run again, only to hear from the device.
    fn repairs(&mut self, case: usize) -> Result<Vec<Repair>, FileError> {
        let (results, errand) = self.run_clean(&[case])?;
        let traffic = results.iter().filter(|result| !result.rule).flat_map(|result| &result.traffic);
        let end_us = traffic.map(|entry| entry.end_us[1]).fold(0.0, f64::max);
        Ok(errand
            .repairs
            .into_iter()
            .filter(|(start, _)| start.as_micros() <= end_us)
            .map(|(_, repair)| repair)
            .collect())
    }

    /// Its mutants by name, each with the cases that can notice it, the shortest first. A name may come twice.
    fn mutants(&mut self) -> Result<Vec<(String, Chance)>, FileError> {
        let (results, errand) = self.run_clean(&self.cases.clone())?;
        let result_of = |index: usize| results.iter().find(|result| result.id == self.job.plan.cases[index].blank.id);
        let mut ran: Vec<(usize, &CaseResult)> =
            self.cases.iter().filter_map(|index| Some((*index, result_of(*index)?))).collect();
        ran.retain(|(_, result)| result.verdict == Verdict::Pass);
        ran.sort_by_key(|(_, result)| result.traffic.len());
        let kinds: Vec<HashSet<String>> = ran.iter().map(|(_, result)| self.kinds_in(result)).collect();
        let mut mutants = Vec::new();
        for (kind, tamperings) in survey::tamperings(&errand) {
            // A kind that no case lists is sent between cases, or in the middle of a long one.
            let is_listed = kinds.iter().any(|kinds| kinds.contains(&kind));
            let concerned = ran.iter().zip(&kinds).filter(|(_, kinds)| !is_listed || kinds.contains(&kind));
            let cases: Vec<usize> = concerned.map(|((index, _), _)| *index).collect();
            // A rule may hold a frame against those of other kinds, before it and after.
            let other = ran.iter().zip(&kinds).find(|(_, kinds)| !kinds.is_empty() && !kinds.contains(&kind));
            let among_others = other.zip(cases.first()).map(|(((other, _), _), own)| vec![*other, *own, *other]);
            for cases in [cases].into_iter().chain(among_others) {
                self.run_clean(&cases)?;
                for tampering in &tamperings {
                    let mutant = Mutant::Answers { kind: kind.clone(), tampering: tampering.clone() };
                    mutants.push((format!("{kind}: {tampering}"), Chance { mutant, cases: cases.clone() }));
                }
            }
        }
        for (index, result) in ran {
            let damaged =
                result.traffic.iter().find(|entry| entry.direction == Direction::Sent && !entry.problems.is_empty());
            let lens =
                damaged.and_then(|entry| self.lenses.iter().find(|lens| lens.channel.endpoint.name == entry.link));
            let Some(protocol) = lens.map(|lens| lens.channel.dialect.protocol.name) else { continue };
            for (repair, number) in self.repairs(index)?.into_iter().zip(1..) {
                let name = format!("{protocol} in {}: damaged frame {number} made sound", result.id);
                mutants.push((name, Chance { mutant: Mutant::Request(repair), cases: vec![index] }));
            }
        }
        Ok(mutants)
    }
}

/// Tries a suite's mutants, each in every set-up that has it until one kills it, and tells the fate of each.
pub fn sabotage(
    suite: &Suite,
    selection: &Selection,
    reasons: &Reasons,
    choice: &Choice<'_>,
    tell: &mut dyn FnMut(Tried),
) -> Result<(), FileError> {
    let file = DeviceFile::default();
    let setups = Setup::all(suite, &file)?;
    let post = Post::default();
    let wrap = |simulator| -> Box<dyn Running> { Box::new(Saboteur::new(simulator, post.clone())) };
    let mut stages = Vec::new();
    for setup in setups.iter().filter(|setup| lawful_choice(setup).is_none()) {
        let mut job = Job::new(setup, None, true)?;
        job.select(selection);
        job.wrap = Some(&wrap);
        stages.push(Stage::new(job, &post, reasons)?);
    }
    let mut chances = IndexMap::<String, Vec<(usize, Chance)>>::new();
    for (index, stage) in stages.iter_mut().enumerate() {
        for (name, chance) in stage.mutants()? {
            chances.entry(name).or_default().push((index, chance));
        }
    }
    let tried = choice.among(chances.keys()).into_iter().filter_map(|name| {
        let fate = fate_in_all(&mut stages, &chances[name])?;
        Some(Tried { name: name.clone(), fate })
    });
    tried.take(choice.sample.map_or(usize::MAX, |sample| sample.size)).for_each(tell);
    Ok(())
}

/// Takes each chance, on the stage of that number, until the mutant is killed. One that changes nothing has no fate.
fn fate_in_all(stages: &mut [Stage<'_>], chances: &[(usize, Chance)]) -> Option<Fate> {
    let mut fate = None;
    for (stage, chance) in chances {
        fate = stages[*stage].fate(chance).or(fate);
        if matches!(fate, Some(Fate::Killed(_))) {
            break;
        }
    }
    fate
}

/// Which of a suite's mutants are tried.
#[derive(Debug, Default)]
pub struct Choice<'a> {
    /// Globs over their names; without any, all.
    pub names: &'a [String],
    pub sample: Option<Sample>,
}

impl Choice<'_> {
    pub fn is_everything(&self) -> bool {
        self.names.is_empty() && self.sample.is_none()
    }

    /// Those that may be tried, in the order in which a sample takes them.
    fn among<'n>(&self, names: impl Iterator<Item = &'n String>) -> Vec<&'n String> {
        let globs: Vec<WildMatch> = self.names.iter().map(|glob| WildMatch::new(glob)).collect();
        let named = names.filter(|name| globs.is_empty() || globs.iter().any(|glob| glob.matches(name)));
        let mut chosen: Vec<&String> = named.collect();
        if let Some(sample) = self.sample {
            fastrand::Rng::with_seed(sample.seed).shuffle(&mut chosen);
        }
        chosen
    }
}
