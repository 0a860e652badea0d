//! The `diff` command.

use std::path::PathBuf;

use super::{Failure, Outcome, say};
use crate::report::diff::Diff;
use crate::report::saved;
use crate::results::ExitStatus;

#[derive(clap::Args)]
pub struct Args {
    /// The earlier results, as --json wrote them
    old: PathBuf,
    /// The later results
    new: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Outcome {
    let diff = Diff::between(&saved::read(&args.old)?, &saved::read(&args.new)?);
    let text = if args.json { serde_json::to_string_pretty(&diff).map_err(Failure::usage)? } else { diff.to_string() };
    say(text.trim_end());
    Ok(if diff.worse.is_empty() { ExitStatus::Passed } else { ExitStatus::Failed })
}
