//! Putting a whole file in place in one step, so that a crash leaves either the old one or the new.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::resolve;

/// A hidden file in the same folder, complete and on the disk.
fn draft(
    target: &Path,
    create: impl Fn(&Path) -> io::Result<File>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new().prefix(".wirecheck-").make_in(folder, create)?;
    let mut writer = BufWriter::new(draft.as_file());
    fill(&mut writer)?;
    writer.flush()?;
    drop(writer);
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// Keeps a new name against a power cut. Windows, and some file systems, cannot be asked to.
fn sync_folder_of(target: &Path) {
    if let Some(Ok(folder)) = target.parent().map(File::open) {
        let _ = folder.sync_all();
    }
}

/// Replaces the file that the path leads to, so a link stays a link. Without `permissions`, it has a new file's.
pub fn replace(
    path: &Path,
    permissions: Option<&Permissions>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let target = resolve(path);
    let create = |path: &Path| {
        let file = File::create_new(path)?;
        if let Some(permissions) = permissions {
            // A memory stick's file system has none to set.
            let _ = file.set_permissions(permissions.clone());
        }
        Ok(file)
    };
    draft(&target, create, fill)?.persist(&target)?;
    sync_folder_of(&target);
    Ok(())
}

/// Replaces a file that exists, and keeps its permissions.
pub fn rewrite(path: &Path, content: &[u8]) -> io::Result<()> {
    let permissions = File::options().write(true).open(path)?.metadata()?.permissions();
    replace(path, Some(&permissions), |out| out.write_all(content))
}

/// Writes a file that must not exist. `create` opens it, and so decides who may read it.
pub fn create_new(path: &Path, create: impl Fn(&Path) -> io::Result<File>, content: &[u8]) -> io::Result<()> {
    let target = resolve(path);
    draft(&target, create, |out| out.write_all(content))?.persist_noclobber(&target)?;
    sync_folder_of(&target);
    Ok(())
}

/// Removes the file that the path leads to, if there is one.
pub fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_file(resolve(path)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        other => other,
    }
}
