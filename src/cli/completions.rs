//! The `completions` command.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Outcome, say};
use crate::results::ExitStatus;

#[derive(clap::Args)]
pub struct Args {
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(args: &Args) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "wirecheck", &mut script);
    say(String::from_utf8_lossy(&script).trim_end());
    Ok(ExitStatus::Passed)
}
