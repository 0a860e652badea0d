//! Names from files, for the places that hold names for the life of the program.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// Each name is kept once, however often its file is read.
pub fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(kept);
    kept
}
