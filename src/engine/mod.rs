//! Performing a plan's steps on a bench. No protocol is known here by name.

mod action;
mod alarm;
mod attempt;
mod calibrate;
mod changes;
mod connect;
mod diagnosis;
mod echo;
mod emulator;
mod expect;
mod host;
mod job;
mod ledger;
#[cfg(all(test, unix))]
mod lockstep_laws;
mod log;
pub mod monitor;
mod overrun;
mod pacing;
mod pod_check;
mod presence;
mod recovery;
mod remedy;
mod retries;
pub mod saboteur;
mod script;
mod selftest;
mod send;
mod session;
mod silence;
mod steps;
mod stop;
mod talk;
#[cfg(test)]
mod timing_laws;
mod watch;
mod wire;

pub use alarm::AlarmCase;
pub use calibrate::{Calibration, calibrate};
pub use changes::{ChangeEntry, ChangeId, ChangeLog, ChangeStore, Keeping};
pub use host::{Written, host};
pub use job::{Job, Progress};
pub use pod_check::PodCheck;
pub use remedy::Remedy;
pub use selftest::{Depth, prove};
pub use stop::{Flow, Stop};
pub use talk::{EXPLORATION, Record, Talk};
