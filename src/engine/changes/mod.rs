//! Leaving a device as it was found: what is about to change is recorded first, and then put back and read back.

mod keep;
mod log;
mod put_back;
mod saved_names;

pub use keep::Keeping;
use log::Change;
pub(super) use log::Undo;
pub use log::{ChangeEntry, ChangeId, ChangeLog, ChangeStore};
pub(super) use saved_names::SavedNames;
