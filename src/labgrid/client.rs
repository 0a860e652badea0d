//! Calling `labgrid-client`.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::link::{exit_status, io_error, os};
use crate::message::{Message, message};
use crate::rig::{Labgrid, Rig};

const PATIENCE: Duration = Duration::from_secs(60);
const TICK: Duration = Duration::from_millis(10);
/// For a call to take down any tunnel of its own.
const GRACE: Duration = Duration::from_secs(2);
/// With these set, the client would drive the target into a state, or else refuse to work.
pub const STATE_VARIABLES: [&str; 3] = ["STATE", "LG_STATE", "LG_INITIAL_STATE"];

pub struct Client {
    program: PathBuf,
    coordinator: Option<String>,
    pub place: String,
    /// Holds what the client reads and writes.
    folder: TempDir,
}

/// A call that is ended when this is dropped.
pub struct Call(os::Group);

impl Drop for Call {
    fn drop(&mut self) {
        if matches!(self.0.child.try_wait(), Ok(None)) {
            self.0.end(GRACE);
        }
    }
}

impl Client {
    pub fn new(rig: &Rig, keys: &Labgrid) -> io::Result<Self> {
        Ok(Self {
            program: rig.program(keys.client.as_deref().unwrap_or("labgrid-client")),
            coordinator: keys.coordinator.clone(),
            place: keys.place.clone(),
            folder: tempfile::Builder::new().prefix("wirecheck-").tempdir()?,
        })
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The program and its arguments. The empty `--config` sets aside LG_ENV, whose every place would be acquired.
    pub fn words(&self, arguments: &[&str]) -> Vec<String> {
        let mut words = vec![self.program.to_string_lossy().into_owned(), "--config=".to_owned()];
        words.extend(self.coordinator.iter().map(|address| format!("--coordinator={address}")));
        words.push(format!("--place={}", self.place));
        words.extend(arguments.iter().map(|&argument| argument.to_owned()));
        words
    }

    /// Starts a call, and waits until it ends or `is_done`. Ctrl-C does not reach it, so its outcome is always known.
    pub fn start(&self, arguments: &[&str], is_done: impl Fn() -> bool) -> io::Result<Call> {
        let mut command = Command::new(&self.program);
        command.args(&self.words(arguments)[1..]).stdin(Stdio::null());
        command.stdout(File::create(self.file("output"))?).stderr(File::create(self.file("errors"))?);
        for name in STATE_VARIABLES {
            command.env_remove(name);
        }
        let child = os::Group::spawn(&mut command).map_err(|error| {
            let program = self.program.display();
            io_error(message!(
                "cannot run {program} ({error}); install labgrid, or name it under `client`",
                program,
                error
            ))
        })?;
        let (mut call, began) = (Call(child), Instant::now());
        while !is_done() {
            match call.0.child.try_wait()? {
                Some(status) if status.success() => break,
                Some(status) => return Err(io_error(self.complaint().unwrap_or_else(|| exit_status(status)))),
                None if began.elapsed() > PATIENCE => {
                    return Err(io::Error::new(
                        io::ErrorKind::TimedOut,
                        Message::phrase("labgrid-client did not finish in a minute"),
                    ));
                }
                None => sleep(TICK),
            }
        }
        Ok(call)
    }

    /// Gives what the call printed.
    pub fn run(&self, arguments: &[&str]) -> io::Result<String> {
        self.start(arguments, || false)?;
        Ok(String::from_utf8_lossy(&fs::read(self.file("output"))?).into_owned())
    }

    /// The line that names the cause: the client's own, or else the last of a traceback.
    fn complaint(&self) -> Option<Message> {
        let errors = String::from_utf8_lossy(&fs::read(self.file("errors")).ok()?).into_owned();
        let own = errors.lines().find_map(|line| line.strip_prefix("labgrid-client: "));
        let line = own.or_else(|| errors.lines().rfind(|line| !line.trim().is_empty()))?;
        Some(Message::Text(line.trim_start_matches("error: ").chars().take(300).collect()))
    }
}
