//! Conformance tests for serial and network protocols, scripted in YAML.

mod capture;
mod hex;
mod protocol;
mod report;
mod results;
mod sim;
mod time;
mod transcript;
mod yaml;
