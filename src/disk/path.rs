//! Where a path leads, however it is spelt, and whether or not the file exists yet.

use std::path::{Component, Path, PathBuf, Prefix};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Names for what the process already has open, which may be a plain file.
const DESCRIPTORS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];

/// Whether its name alone shows that it is no file in a folder. On Windows, `NUL` and `CON` are such names.
fn has_a_stream_s_name(path: &Path) -> bool {
    let Ok(path) = std::path::absolute(path) else { return false };
    match path.components().next() {
        Some(Component::Prefix(prefix)) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        _ => DESCRIPTORS.iter().any(|name| path.starts_with(name)),
    }
}

fn link_target(path: &Path) -> Option<PathBuf> {
    Some(path.parent()?.join(path.read_link().ok()?))
}

/// Whether it is a terminal, a pipe or the like, which can be written but not replaced.
pub fn is_stream(path: &Path) -> bool {
    let mut links = std::iter::successors(Some(path.to_owned()), |path| link_target(path)).take(MOST_LINKS);
    links.any(|path| has_a_stream_s_name(&path))
        || path.metadata().is_ok_and(|about| !about.is_file() && !about.is_dir())
}

/// The absolute path without links. Unlike `canonicalize`, it takes parts that do not exist yet.
pub fn resolve(path: &Path) -> PathBuf {
    let mut links_left = MOST_LINKS;
    follow(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()), &mut links_left)
}

fn follow(path: &Path, links_left: &mut usize) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let Some(parent) = path.parent() else { return path.to_owned() };
    let mut folder = follow(parent, links_left);
    let Some(name) = path.file_name() else {
        // It ends in `..`.
        folder.pop();
        return folder;
    };
    let path = folder.join(name);
    match link_target(&path) {
        Some(target) if *links_left > 0 => {
            *links_left -= 1;
            follow(&target, links_left)
        }
        _ => path,
    }
}

/// Whether two paths name one file, or will once it is made.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    // Windows would open a COM port to find its full name.
    if cfg!(windows) && (has_a_stream_s_name(a) || has_a_stream_s_name(b)) {
        return std::path::absolute(a).ok() == std::path::absolute(b).ok();
    }
    let a = resolve(a);
    let b = resolve(b);
    // Hard links are told by opening both, which a pipe or a port would notice.
    a == b || (a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false))
}
