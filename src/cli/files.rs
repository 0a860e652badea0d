//! Making the files that commands write.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::link::os;

pub fn unwritable(path: &Path, cause: impl std::fmt::Display) -> String {
    format!("cannot write {}: {cause}", path.display())
}

fn make_folder_for(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

/// Makes or empties a file, and makes its folder.
pub fn create(path: &Path) -> io::Result<File> {
    make_folder_for(path).and_then(|()| File::create(path))
}

/// The same, for a file that a flag names.
pub fn create_named(path: &Path) -> Result<File, Failure> {
    create(path).map_err(|error| Failure::usage(unwritable(path, error)))
}

/// Refuses paths of which any is taken.
pub fn make_room<'a>(paths: impl IntoIterator<Item = &'a PathBuf> + Clone) -> Result<(), Failure> {
    if let Some(taken) = paths.clone().into_iter().find(|path| path.symlink_metadata().is_ok()) {
        let taken = taken.display();
        return Err(Failure::usage(format!("{taken} exists, and this command replaces nothing: name another folder")));
    }
    paths
        .into_iter()
        .try_for_each(|path| make_folder_for(path).map_err(|error| Failure::usage(unwritable(path, error))))
}

/// Writes new files, or none if any exists. Only its owner can read one that is named `*.key`.
pub fn write_new(files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<(), Failure> {
    make_room(files.iter().map(|(path, _)| path))?;
    files.iter().try_for_each(|(path, content)| {
        let is_key = path.extension().is_some_and(|extension| extension == "key");
        let file = if is_key { os::create_private(path) } else { File::create_new(path) };
        file.and_then(|mut file| file.write_all(content.as_ref()))
            .map_err(|error| Failure::usage(unwritable(path, error)))
    })
}
