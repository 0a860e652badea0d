//! Conformance tests for serial and network protocols, scripted in YAML.
//!
//! The product is the command line and its three file formats. [`Run`] runs suites from a Rust test.

mod analyze;
mod api;
mod baseline;
mod built_in;
mod campaign;
mod capture;
mod cli;
mod device;
mod disk;
mod document;
mod encoding;
mod engine;
mod explore;
#[cfg(fuzzing)]
pub mod fuzzing;
mod hex;
mod import;
mod interpreter;
mod job;
mod judge;
mod labgrid;
mod language;
mod link;
mod message;
mod plan;
mod probe;
mod protocol;
mod report;
mod results;
mod rig;
mod schema;
mod scripted;
mod sim;
mod stopping;
mod suite;
mod template;
mod time;
mod tracker;
mod transcript;
mod ui;
mod yaml;

pub use api::{Error, Report, Run};
#[doc(hidden)]
pub use cli::main;
