//! Suite files: what they may hold, where they are found, and how they include each other.

mod actions;
mod case;
mod control;
mod conversation;
mod damage;
mod device;
mod exchange;
mod file;
mod keep;
mod library;
mod lookup;
mod merge;
mod origin;
mod simulator;
mod step;
mod timing;
mod validate;
mod validate_simulator;
mod validate_with;

pub use case::{Case, Head, Need, Rule, Subject};
pub use control::{Assertion, Branch, Connect, Disconnect, Handler, Items, Retries, Same, Skip};
pub use conversation::{BuiltInSession, ExchangeSpec, OutOfScope, Sender, SessionKey, SessionSpec};
pub use damage::position;
pub use device::DeviceFile;
pub use exchange::{Content, Damage, EventKind, Expect, Pattern, Transmit};
pub use file::{LinkSpec, SuiteFile, Unasked, Variant};
pub use keep::Keep;
pub use library::{Library, Suite, yaml_files};
pub use lookup::NamedProtocol;
pub use merge::{Entry, Merged};
pub use simulator::{Behaviour, DeviceOp, FaultSpec, Scripts, SetTimer, SimulatorKey, SimulatorSpec};
pub use step::{Names, Op, Step, Steps, all_steps};
pub use timing::{Measure, Pause, Placement, SendBreak, Silence, Wait, WindowSpec};
pub use validate::validate;

pub use crate::built_in::files as built_in_files;
