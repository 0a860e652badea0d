//! Suite files: what they may hold, where they are found, and how they include each other.

mod case;
mod control;
mod device;
mod exchange;
mod file;
mod library;
mod merge;
mod origin;
mod step;
mod timing;
mod validate;

pub use case::{Case, Head, Need, Rule, Subject};
pub use control::{Assertion, Branch, Connect, Disconnect, Handler, Items, Retries, Same, Skip};
pub use device::DeviceFile;
pub use exchange::{Content, Damage, EventKind, Expect, Pattern, Transmit};
pub use file::{LinkSpec, SuiteFile, Unasked, Variant};
pub use library::{Library, Suite, yaml_files};
pub use merge::{Entry, Merged};
pub use origin::built_in_files;
pub use step::{Op, Step, Steps};
pub use timing::{Measure, Pause, Placement, SendBreak, Silence, Wait, WindowSpec};
pub use validate::validate;
