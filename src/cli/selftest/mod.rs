//! The `selftest` command.

mod mutate;

use std::collections::HashSet;
use std::sync::Arc;

use super::inputs::{FilterArgs, warn_of_unmatched_skips};
use super::{Failure, Outcome, say};
use crate::engine::{Depth, prove};
use crate::language::Translator;
use crate::message::message;
use crate::plan::{Selection, Setup};
use crate::report::inert;
use crate::report::text::terminal;
use crate::results::ExitStatus;
use crate::suite::{DeviceFile, Library, Suite};
use crate::yaml::FileError;

#[derive(clap::Args)]
pub struct Args {
    /// Built-in names, prefixes of names, files or folders [default: every built-in suite]
    #[arg(value_name = "SUITE")]
    suites: Vec<String>,
    #[command(flatten)]
    filter: FilterArgs,
    /// Show each case with the faults that it caught, and the exchange of each that went wrong; or each mutant's fate
    #[arg(long, short)]
    verbose: bool,
    /// Stop each case that writes at each of its frames, by an interrupt, a kill and a dropped link
    #[arg(long, conflicts_with = "mutate")]
    stops: bool,
    #[command(flatten)]
    saboteur: mutate::MutateArgs,
}

fn takes_every_case(selection: &Selection) -> bool {
    selection.only.is_empty() && selection.skip.is_empty() && selection.kind.is_none()
}

fn unmatched_skips(suites: &[Arc<Suite>], selection: &Selection) -> Result<Vec<String>, FileError> {
    let mut globs = selection.skip.clone();
    let device = DeviceFile::default();
    for suite in suites {
        if globs.is_empty() {
            break;
        }
        for setup in &Setup::all(suite, &device)? {
            Selection::keep_unmatched(&mut globs, &setup.plan()?);
        }
    }
    Ok(globs)
}

pub fn run(args: &Args) -> Outcome {
    let (suites, selection) = (Library::default().select(&args.suites)?, args.filter.selection());
    warn_of_unmatched_skips(&unmatched_skips(&suites, &selection)?);
    if args.saboteur.mutate {
        return mutate::run(&args.saboteur, &suites, &selection, args.verbose);
    }
    let (mut problems, mut cases, mut claimed, mut faults) = (0, 0, HashSet::new(), Vec::new());
    let depth = if args.stops { Depth::EveryFrame } else { Depth::EveryFault };
    let english = Translator::default();
    for suite in &suites {
        let device = DeviceFile::default();
        let (proofs, setup) = (prove(suite, &selection, depth)?, Setup::new(suite, &device)?);
        let model = setup.model;
        for (id, proof) in &proofs {
            let name = inert(&format!("{}/{id}", suite.name()));
            let objections = proof.objections();
            objections.iter().for_each(|objection| say(format!("WRONG {name}: {}", inert(&objection.to_string()))));
            let shown = proof.wrong.iter().map(|(_, result)| result).take(1).chain(proof.claims.values().flatten());
            shown.filter(|_| args.verbose).filter_map(|result| terminal::case(result, true, &english)).for_each(say);
            if args.verbose && objections.is_empty() {
                say(format!("ok {name} catches {}", proof.claims.keys().cloned().collect::<Vec<_>>().join(", ")));
            }
            for (fault, reason) in proof.reasons.iter().filter(|_| args.verbose) {
                say(inert(&format!("  {fault}: {reason}")));
            }
            problems += objections.len();
            claimed.extend(proof.claims.keys().map(|fault| (model.map(|model| model.name()), fault.clone())));
        }
        let claims = || proofs.values().flat_map(|proof| proof.claims.values());
        let (caught, claims) = (claims().filter(|miss| miss.is_none()).count(), claims().count());
        say(format!(
            "{}: {} cases and rules; {caught} of {claims} claims on faults hold",
            inert(suite.name()),
            proofs.len()
        ));
        let stops: usize = proofs.values().map(|proof| proof.stops).sum();
        if stops > 0 {
            let restored: usize = proofs.values().map(|proof| proof.restored).sum();
            say(format!("  stopped {stops} times; {restored} of those left a change that `restore` put back"));
        }
        let plan = setup.plan()?;
        for rule in plan.rules.iter().filter(|rule| rule.needs_a_capture()) {
            say(inert(&format!("  not proved here, since it only judges captures: {}", rule.blank.id)));
        }
        cases += proofs.len();
        let tolerated = setup.merged.files().flat_map(|file| &file.selftest).flat_map(|variant| &variant.tolerates);
        claimed.extend(tolerated.map(|fault| (model.map(|model| model.name()), fault.value.clone())));
        faults.extend(
            model
                .iter()
                .flat_map(|model| model.faults().into_iter().map(|fault| (Some(model.name()), fault.name.to_owned()))),
        );
    }
    // Another suite may claim a simulator's fault, so only all of them together can show one unclaimed.
    let is_everything = args.suites.is_empty() && takes_every_case(&selection);
    for (simulator, fault) in faults.into_iter().filter(|fault| is_everything && claimed.insert(fault.clone())) {
        say(format!("WRONG simulator {}: no case claims the fault {fault}", simulator.unwrap_or_default()));
        problems += 1;
    }
    match (cases, problems) {
        (0, _) => Err(Failure::usage("no case is selected")),
        (_, 0) => {
            say("selftest passed: clean simulators pass, and every fault is caught by each case that claims it");
            Ok(ExitStatus::Passed)
        }
        _ => Err(Failure::new(ExitStatus::Failed, message!("selftest found {problems} problem(s)", problems))),
    }
}
