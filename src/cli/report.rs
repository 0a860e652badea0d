//! The `report` command.

use std::path::PathBuf;

use super::outputs::ReportArgs;
use super::{Failure, Outcome};
use crate::report::merge::merge;
use crate::report::saved;

#[derive(clap::Args)]
pub struct Args {
    /// Files that --json wrote
    #[arg(value_name = "RESULTS", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reports: ReportArgs,
}

pub fn run(args: &Args) -> Outcome {
    let parts = args.files.iter().map(|path| saved::read(path)).collect::<Result<_, _>>()?;
    let mut results = merge(parts).map_err(Failure::usage)?;
    results.lab.extend(args.reports.lab());
    results.options.strict |= args.reports.strict;
    results.options.allow_inconclusive |= args.reports.allow_inconclusive;
    args.reports.publish(&results)
}
