//! Conformance tests for serial and network protocols, scripted in YAML.

mod capture;
mod cli;
mod engine;
mod hex;
mod judge;
mod labgrid;
mod link;
mod plan;
mod probe;
mod protocol;
mod report;
mod results;
mod rig;
mod sim;
mod suite;
mod template;
mod time;
mod transcript;
mod yaml;

#[doc(hidden)]
pub use cli::main;
