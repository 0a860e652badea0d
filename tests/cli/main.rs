//! The command line, run as a user runs it.

mod analyze;
mod benches;
mod evidence;
mod farm;
mod files;
mod gjb10895;
mod lab;
mod modbus;
mod mqtt;
#[cfg(unix)]
mod probe;
mod run;
mod sdi12;
mod slt812;
mod support;
