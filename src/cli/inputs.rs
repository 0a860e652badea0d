//! The flags that say what the device is, and which cases are wanted.

use std::path::PathBuf;

use super::tell;
use crate::campaign::journal::Inputs;
use crate::message::message;
use crate::plan::Selection;
use crate::results::Kind;
use crate::rig::Rig;
use crate::suite::DeviceFile;
use crate::yaml::FileError;

#[derive(clap::Args, Default)]
pub struct DeviceArgs {
    /// The device file: what the vendor claims
    #[arg(long, value_name = "FILE")]
    pub device: Option<PathBuf>,
    /// Override a key of the device file
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
}

impl DeviceArgs {
    /// For a journal. `rigs` are as they were typed, and `loaded` the same when read.
    pub fn inputs(&self, suites: &[String], rigs: &[String], loaded: &[Rig]) -> Inputs {
        Inputs {
            suites: suites.to_vec(),
            device: self.device.clone(),
            set: self.set.clone(),
            rigs: rigs.to_vec(),
            benches: loaded.iter().map(|rig| rig.name.clone()).collect(),
            ..Inputs::default()
        }
    }

    pub fn load(&self) -> Result<DeviceFile, FileError> {
        let mut file = self.device.as_deref().map(DeviceFile::read).transpose()?.unwrap_or_default();
        self.set.iter().try_for_each(|assignment| file.set(assignment)).map(|()| file)
    }
}

#[derive(clap::Args, Default)]
pub struct FilterArgs {
    /// Take only the cases whose id, or suite/id, matches
    #[arg(long, value_name = "GLOB")]
    pub only: Vec<String>,
    /// Leave out the cases whose id, or suite/id, matches
    #[arg(long, value_name = "GLOB")]
    pub skip: Vec<String>,
    /// Take only the cases of this kind
    #[arg(long, ignore_case = true)]
    pub kind: Option<Kind>,
}

impl FilterArgs {
    pub fn selection(&self) -> Selection {
        Selection { only: self.only.clone(), skip: self.skip.clone(), kind: self.kind, ..Selection::default() }
    }
}

/// It is no error, since a script may give one list of cases to skip to several suites.
pub fn warn_of_unmatched_skips(globs: &[String]) {
    for glob in globs {
        tell(message!("warning: --skip {glob} matches no case or rule", glob));
    }
}
