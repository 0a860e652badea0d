//! The `init` command.

mod adapters;
mod firmware;

use std::path::PathBuf;

use self::firmware::{Starter, Way};
use super::files::write_new;
use super::{Outcome, say, translated};
use crate::message::message;
use crate::results::ExitStatus;

const FILES: &[(&str, &str)] = &[
    ("suite.yaml", include_str!("../starter/suite.yaml")),
    ("simulator.yaml", include_str!("../starter/simulator.yaml")),
    ("device.yaml", include_str!("../starter/device.yaml")),
    ("rig.yaml", include_str!("../starter/rig.yaml")),
];
/// The name that the files above give the suite.
const PLACEHOLDER: &str = "my-device";

#[derive(clap::Args)]
pub struct Args {
    /// Where to put the files; the suite is named after it
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// Write a C header, a stub and a rig instead, for testing firmware in lock-step
    #[arg(long)]
    firmware: bool,
    #[command(flatten)]
    way: Way,
}

fn write_starter(args: &Args) -> Outcome {
    let Starter { files, command } = args.way.starter();
    // An adapter's many sources are named by their folder.
    let mut told: Vec<&str> = files.iter().filter_map(|(path, _)| path.split_inclusive('/').next()).collect();
    told.dedup();
    write_new(&files.iter().map(|(path, text)| (args.folder.join(path), text)).collect::<Vec<_>>())?;
    told.iter().for_each(|name| say(translated(message!("wrote {path}", path = args.folder.join(name)))));
    say(translated(message!("In that folder: {command}", command)));
    Ok(ExitStatus::Passed)
}

pub fn run(args: &Args) -> Outcome {
    if args.firmware {
        return write_starter(args);
    }
    let folder = args.folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> = folder.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    // In quotes, since a folder may be called `null`.
    let name = if words.is_empty() { PLACEHOLDER.to_owned() } else { format!("\"{}\"", words.join("-")) };
    let files: Vec<_> =
        FILES.iter().map(|(file, text)| (args.folder.join(file), text.replace(PLACEHOLDER, &name))).collect();
    write_new(&files)?;
    files.iter().for_each(|(path, _)| say(translated(message!("wrote {path}", path))));
    say(translated("In that folder, this proves the suite on its simulator: wirecheck selftest suite.yaml"));
    let command = "wirecheck run suite.yaml --device device.yaml --rig rig.yaml";
    say(translated(message!("Edit the files, and test the device: {command}", command)));
    Ok(ExitStatus::Passed)
}
