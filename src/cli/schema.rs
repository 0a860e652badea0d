//! The `schema` command.

use super::{Outcome, say};
use crate::results::ExitStatus;
use crate::schema::FileKind;

#[derive(clap::Args)]
pub struct Args {
    #[arg(ignore_case = true)]
    kind: FileKind,
}

pub fn run(args: &Args) -> Outcome {
    say(format!("{:#}", args.kind.schema()));
    Ok(ExitStatus::Passed)
}
