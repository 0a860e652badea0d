//! A bench of real ports and sockets, watched and driven by one thread.

mod actions;
mod bench;
mod connection;
mod device_program;
mod hub;
mod local;
mod open;
mod rfc2217;
mod serial;
mod socket;
mod terminal;
mod transport;

pub use bench::RealBench;
#[cfg(fuzzing)]
pub use rfc2217::Telnet;
