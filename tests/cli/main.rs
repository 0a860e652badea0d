//! The command line, run as a user runs it.

#[cfg(unix)]
mod actions;
#[cfg(unix)]
mod alarms;
mod analyze;
mod baseline;
mod benches;
mod causes;
mod clauses;
#[cfg(unix)]
mod connections;
mod damaged_exceptions;
mod declared;
#[cfg(unix)]
mod device_program;
#[cfg(unix)]
mod emulators;
#[cfg(unix)]
mod enable;
mod evidence;
mod exhaustion;
mod explore;
mod farm;
mod files;
mod gjb10895;
mod import;
mod init;
mod job;
mod keeping;
mod lab;
#[cfg(unix)]
mod lockstep;
mod messages;
mod modbus;
mod modbus_reach;
mod mqtt;
mod names;
mod outputs;
#[cfg(unix)]
mod pacing;
mod pod;
#[cfg(unix)]
mod probe;
mod released;
mod restore;
mod resume;
mod run;
mod sdi12;
mod selftest;
#[cfg(unix)]
mod signals;
mod slt812;
#[cfg(unix)]
mod stops;
mod support;
mod ui;
