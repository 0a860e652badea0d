//! Performing a plan's steps on a bench. No protocol is known here by name.

mod action;
mod calibrate;
mod case;
mod connect;
mod echo;
mod expect;
mod host;
mod ledger;
mod log;
mod open;
mod retries;
mod script;
mod selftest;
mod send;
mod stop;
mod suite;
#[cfg(test)]
mod timing_laws;
mod watch;
mod wire;

pub use calibrate::{Calibration, calibrate};
pub use host::{Written, host};
pub use open::{Job, Progress};
pub use selftest::prove;
