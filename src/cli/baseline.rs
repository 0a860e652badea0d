//! The `baseline` command.

use std::path::PathBuf;

use super::files::{Claim, Output};
use super::sources::{Source, Sources};
use super::{Failure, Outcome, say, translated};
use crate::baseline::Baseline;
use crate::campaign::journal;
use crate::disk;
use crate::message::message;
use crate::report::merge::merge;
use crate::results::{ExitStatus, Verdict};

#[derive(clap::Args)]
pub struct Args {
    /// Files that --json wrote
    #[arg(value_name = "RESULTS", required = true)]
    files: Vec<PathBuf>,
    /// The baseline to write. Of one that is there, the reasons are kept
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(args: &Args) -> Outcome {
    let mut sources = Sources::default();
    sources.add(Source::Results, &args.files);
    let claim = Claim::take([Output::new("--out", &args.out)], &sources)?;
    let parts = args.files.iter().map(|path| journal::read_results(path)).collect::<Result<_, _>>()?;
    let results = merge(parts).map_err(Failure::usage)?;
    let is_there = !disk::is_stream(&args.out) && args.out.metadata().is_ok_and(|about| about.len() > 0);
    let earlier = if is_there { Baseline::read(&args.out)? } else { Baseline::default() };
    let is_whole = !results.options.is_filtered() && results.cases.iter().all(|case| case.verdict != Verdict::Error);
    if !is_whole && !earlier.causes.is_empty() {
        let why =
            "these results are of only a part of a run, so entries and their reasons would be lost: name another file";
        return Err(Failure::usage(why));
    }
    claim.write(&args.out, earlier.renewed(&results).as_bytes())?;
    if !disk::is_stream(&args.out) {
        say(translated(message!(
            "{path} lists {count} cause(s); give each its reason",
            path = args.out,
            count = results.causes().len()
        )));
    }
    Ok(ExitStatus::Passed)
}
