//! Rig files: how a bench is wired, and how to make its device do things.

mod address;
mod endpoint;
mod file;
mod lockstep;
mod pod;
mod program;
mod security;
mod wiring;

pub use address::{Adapter, Address, Dialler, Network, Scheme};
pub use endpoint::{Endpoint, Target};
pub use file::{Action, Labgrid, Rig, RigFile, RigLink, Rts};
pub use pod::Pod;
pub use program::{DeviceProgram, Invocation, locate};
pub use security::{Dtls, Tls};
pub use wiring::is_terminal;
