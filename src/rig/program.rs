//! The programs that a rig names: where they are, how they are started, and which files they consist of.

use std::env::consts::EXE_EXTENSION;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::Command;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::{Endpoint, Rig, RigFile, Target};
use crate::device::POWER_CYCLE;
use crate::hex;
use crate::message::message;
use crate::time::{Nanos, Span};
use crate::yaml::{At, FileError};

fn is_bare(name: &Path) -> bool {
    name.components().count() == 1
}

/// The file at this path, which on Windows may lack its `.exe`.
fn existing(path: &Path) -> Option<PathBuf> {
    [path.to_owned(), path.with_added_extension(EXE_EXTENSION)].into_iter().find(|path| path.is_file())
}

/// A relative path counts from `folder`. A bare name is left for the system to look up in PATH.
pub fn locate(folder: &Path, name: &str) -> PathBuf {
    existing(&folder.join(name)).filter(|_| !is_bare(Path::new(name))).unwrap_or_else(|| name.into())
}

pub(super) fn check_environment(variables: &IndexMap<String, String>) -> Result<(), FileError> {
    let is_unfit = |name: &str, value: &str| name.is_empty() || name.contains(['=', '\0']) || value.contains('\0');
    let Some((name, _)) = variables.iter().find(|(name, value)| is_unfit(name, value)) else { return Ok(()) };
    Err(FileError::new(message!("`{name}` cannot be set in an environment", name))
        .help(message!("`env` is a map, like {example}", example = "{ASAN_OPTIONS: detect_leaks=0}")))
}

fn sha256_of(path: &Path) -> io::Result<String> {
    let mut file = File::open(path)?;
    let mut hash = Sha256::new();
    let mut buffer = vec![0; 1 << 16];
    while let count @ 1.. = file.read(&mut buffer)? {
        hash.update(&buffer[..count]);
    }
    Ok(hex::compact(&hash.finalize()).to_lowercase())
}

/// A device that is a program on the rig's ordinary ports and sockets.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct DeviceProgram {
    /// The program and its arguments; never a shell line.
    pub command: Vec<String>,
    /// Variables for its environment, beside ours.
    #[serde(default)]
    pub env: IndexMap<String, String>,
    /// Text that it prints once it is ready. Default: it is ready when it accepts a connection on each link that we dial.
    pub ready: Option<String>,
    /// How long it may take to get ready. Default: 30 s.
    pub timeout: Option<At<Span>>,
}

impl DeviceProgram {
    pub fn patience(&self) -> Nanos {
        self.timeout.as_ref().and_then(|span| span.on(None)).unwrap_or(Nanos::seconds(30))
    }

    /// `is_real` says whether each of the rig's links is an ordinary port or socket.
    pub(super) fn check(&self, file: &RigFile, is_real: bool) -> Result<(), FileError> {
        let wrong = [
            (self.command.is_empty(), "`program` needs a `command`"),
            (self.ready.as_deref() == Some(""), "`ready` is the text that the program prints, and cannot be empty"),
            (!is_real, "`program` goes with ordinary ports and sockets; a lockstep:// link has its own `command`"),
            (
                file.actions.contains_key(POWER_CYCLE),
                "a rig with a `program` has no action `power-cycle`, since it restarts that",
            ),
        ];
        wrong
            .into_iter()
            .find(|(is_so, _)| *is_so)
            .map_or_else(|| check_environment(&self.env), |(_, why)| Err(FileError::new(why)))
    }
}

/// How a program that is the device is started.
#[derive(Clone, Debug)]
pub struct Invocation {
    /// As the rig has it.
    pub name: String,
    pub path: PathBuf,
    pub arguments: Vec<String>,
    /// The variables that it gets beside ours.
    pub environment: IndexMap<String, String>,
    /// The rig file's, in which it runs.
    pub folder: PathBuf,
}

impl Invocation {
    /// That of a lock-step link.
    pub fn of(endpoint: &Endpoint) -> Option<Self> {
        Self::new(&endpoint.keys.command, &endpoint.keys.env, &endpoint.folder)
            .filter(|_| endpoint.target == Target::Program)
    }

    /// That of a rig's `program`.
    pub fn of_rig(rig: &Rig) -> Option<Self> {
        rig.file.program.as_ref().and_then(|keys| Self::new(&keys.command, &keys.env, &rig.folder))
    }

    fn new(command: &[String], environment: &IndexMap<String, String>, folder: &Path) -> Option<Self> {
        let (name, arguments) = command.split_first()?;
        let found = locate(folder, name);
        let path = if is_bare(&found) {
            let searched = std::env::var_os("PATH").unwrap_or_default();
            std::env::split_paths(&searched).find_map(|folder| existing(&folder.join(name)))
        } else {
            Some(found)
        };
        Some(Self {
            name: name.clone(),
            path: path.and_then(|path| std::path::absolute(path).ok()).unwrap_or_else(|| name.into()),
            arguments: arguments.to_vec(),
            environment: environment.clone(),
            folder: Path::new(".").join(folder),
        })
    }

    /// A library that the rig has preloaded by its path, and that is not there.
    pub fn missing_preload(&self) -> Option<&str> {
        let mut libraries = self.environment.get("LD_PRELOAD")?.split([' ', ':']);
        libraries.find(|path| path.contains('/') && !path.contains('$') && !self.folder.join(path).is_file())
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.arguments).current_dir(&self.folder).envs(&self.environment);
        command
    }

    /// The name and SHA-256 of the program, and of each argument that is a file, such as an emulator's firmware.
    pub fn hashes(&self) -> Vec<(String, String)> {
        let arguments = self.arguments.iter().map(|argument| (argument, self.folder.join(argument)));
        let files = [(&self.name, self.path.clone())].into_iter().chain(arguments).filter(|(_, path)| path.is_file());
        files.filter_map(|(name, path)| Some((name.clone(), sha256_of(&path).ok()?))).collect()
    }
}
