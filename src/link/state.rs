//! The folder in which a program keeps what a device would keep in its flash.

use tempfile::TempDir;

use super::LinkError;
use crate::message::message;
use crate::rig::Invocation;

const VARIABLE: &str = "WIRECHECK_STATE";

/// Is empty at first, and is removed when this is dropped.
pub struct StateFolder {
    _folder: TempDir,
}

impl StateFolder {
    /// Makes one, and names it in the program's environment.
    pub fn for_program(invocation: &mut Invocation) -> Result<Self, LinkError> {
        let folder = TempDir::with_prefix("wirecheck-")
            .map_err(|error| LinkError(message!("cannot make a temporary folder for the program: {error}", error)))?;
        invocation.environment.entry(VARIABLE.to_owned()).or_insert(folder.path().to_string_lossy().into_owned());
        Ok(Self { _folder: folder })
    }
}
