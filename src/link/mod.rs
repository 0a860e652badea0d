//! Moving bytes and stamping them: real ports and sockets, and the virtual line.

mod bench;
mod cause;
mod echo;
pub mod interrupt;
pub mod lockstep;
mod log;
mod open;
pub mod operator;
pub mod os;
pub mod pod;
pub mod ports;
pub mod real;
mod secure;
pub mod simulated;
mod stamper;
mod state;

pub use bench::{Bench, LinkError, Sent};
pub use cause::{exit_status, io_error};
pub use open::{open_real, open_virtual};
