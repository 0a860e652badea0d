//! Keeping a second process from writing a file that one is going to write.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

/// Held until it is dropped, or the process ends in any way.
///
/// The lock is on a hidden file beside the one that is held. That one is replaced when it is written, and on Windows
/// a locked file cannot be read.
pub struct Lock {
    path: PathBuf,
    _locked: Handle,
}

fn open(path: &Path) -> io::Result<File> {
    let opened = File::options().read(true).write(true).create(true).truncate(false).open(path);
    // Another user's file can still be read, which is enough to lock it.
    opened.or_else(|error| File::open(path).map_err(|_| error))
}

impl Lock {
    /// `None` if it is held already. The path is a resolved one.
    pub fn take(held: &Path) -> io::Result<Option<Self>> {
        let mut name = OsString::from(".");
        name.push(held.file_name().unwrap_or_default());
        name.push(".lock");
        let path = held.with_file_name(name);
        loop {
            let file = open(&path)?;
            match file.try_lock() {
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => return Ok(None),
                Err(TryLockError::Error(error)) => return Err(error),
            }
            // The last holder may have removed the file since we opened it.
            let locked = Handle::from_file(file)?;
            match Handle::from_path(&path) {
                Ok(current) if current == locked => return Ok(Some(Self { path, _locked: locked })),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => {}
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
