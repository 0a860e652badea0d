//! The `init` command.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use super::outputs::unwritable;
use super::{Failure, Outcome, say};
use crate::report::inert;
use crate::results::ExitStatus;

const FILES: [(&str, &str); 3] = [
    ("suite.yaml", include_str!("starter/suite.yaml")),
    ("device.yaml", include_str!("starter/device.yaml")),
    ("rig.yaml", include_str!("starter/rig.yaml")),
];
/// The name that the files above give the suite.
const PLACEHOLDER: &str = "my-device";

#[derive(clap::Args)]
pub struct Args {
    /// Where to put the files; the suite is named after it
    #[arg(default_value = ".")]
    folder: PathBuf,
}

pub fn run(args: &Args) -> Outcome {
    let paths = FILES.map(|(name, _)| args.folder.join(name));
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(Failure::usage(format!("{} is already there: name another folder", taken.display())));
    }
    let folder = args.folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> = folder.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    // In quotes, since a folder may be called `null`.
    let name = if words.is_empty() { PLACEHOLDER.to_owned() } else { format!("\"{}\"", words.join("-")) };
    for (path, (_, text)) in paths.iter().zip(FILES) {
        fs::create_dir_all(&args.folder)
            .and_then(|()| File::create_new(path)?.write_all(text.replace(PLACEHOLDER, &name).as_bytes()))
            .map_err(|error| Failure::usage(unwritable(path, &error)))?;
        say(inert(&format!("wrote {}", path.display())));
    }
    say("Edit them, and then in that folder: wirecheck run suite.yaml --device device.yaml --rig rig.yaml");
    Ok(ExitStatus::Passed)
}
