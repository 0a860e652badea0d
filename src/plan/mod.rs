//! A suite, a device file and a rig worked out together, before any port is opened.

mod build;
mod driver;
mod field_names;
mod items;
mod record;
mod selection;
mod setup;

pub use build::Plan;
pub use items::Item;
pub use selection::{Selection, Shard};
pub use setup::Setup;
