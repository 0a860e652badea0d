//! The `report` command.

use std::path::PathBuf;

use super::outputs::ReportArgs;
use super::sources::{Source, Sources};
use super::{Failure, Outcome};
use crate::campaign::journal;
use crate::report::merge::merge;

#[derive(clap::Args)]
pub struct Args {
    /// Files that --json wrote, or the journals of runs that have not finished
    #[arg(value_name = "RESULTS", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reports: ReportArgs,
}

pub fn run(args: &Args) -> Outcome {
    let mut sources = Sources::default();
    sources.add(Source::Results, &args.files);
    let claim = args.reports.claim([], sources)?;
    let parts = args.files.iter().map(|path| journal::read_results(path)).collect::<Result<_, _>>()?;
    let mut results = merge(parts).map_err(Failure::usage)?;
    results.lab.extend(args.reports.lab());
    results.options.strict |= args.reports.strict;
    results.options.allow_inconclusive |= args.reports.allow_inconclusive;
    args.reports.publish(&claim, &results)
}
