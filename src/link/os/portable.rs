//! What stands in for the Unix calls elsewhere. Intervals get wider, and stay true.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Duration;

#[derive(Clone, Copy)]
pub struct Handle;

pub fn handle<T>(_: &T) -> Handle {
    Handle
}

pub fn wait(_: &[Handle], longest: Duration) {
    std::thread::sleep(longest);
}

pub fn mark_errors(_: Handle) -> io::Result<bool> {
    Ok(false)
}

pub fn ask_for_low_latency(_: Handle) {}

pub fn raise_priority() -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn new_terminal() -> io::Result<(File, File, PathBuf)> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn symlink(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn create_private(path: &Path) -> io::Result<File> {
    File::create_new(path)
}

pub fn spawn_group(command: &mut Command) -> io::Result<Child> {
    command.spawn()
}

pub(super) fn ask_to_end(child: &mut Child) {
    kill_group(child);
}

pub(super) fn kill_group(child: &mut Child) {
    let _ = child.kill();
}

pub struct StopSignals;

impl StopSignals {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub async fn next(&mut self) {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending().await
        }
    }
}
