//! The `calibrate` command.

use super::{Failure, Outcome, say};
use crate::engine::{Calibration, calibrate};
use crate::link::interrupt;
use crate::link::real::RealBench;
use crate::link::simulated::VirtualBench;
use crate::report::inert;
use crate::results::ExitStatus;
use crate::rig::{Endpoint, Rig};

#[derive(clap::Args)]
pub struct Args {
    /// The bench, with the link's transmit line joined to its receive line and no device on it
    #[arg(long, value_name = "FILE|URL")]
    rig: String,
    /// The link to measure [default: the rig's first]
    #[arg(long, value_name = "NAME")]
    link: Option<String>,
    /// How many round trips to time
    #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u32).range(20..=1_000_000))]
    rounds: u32,
}

pub fn run(args: &Args) -> Outcome {
    let rig = Rig::load(&args.rig)?;
    let name = args.link.as_ref().or(rig.file.links.keys().next()).cloned().unwrap_or_default();
    if !rig.file.links.contains_key(&name) {
        return Err(crate::yaml::FileError::unknown("link", &name, rig.file.links.keys().map(String::as_str)).into());
    }
    let mut endpoints = rig.wire(&[Endpoint::simulated(&name, "serial://")?])?;
    let stated = endpoints[0].clone();
    if stated.line.medium.has_connections() && !stated.dials {
        return Err(Failure::usage("calibrate needs a serial link, or one that it dials"));
    }
    // The echo is what is measured.
    endpoints[0].keys.echo = None;
    interrupt::watch()?;
    let Calibration { fastest, median, slowest, bound } = if stated.is_simulated() {
        calibrate(&mut VirtualBench::looped(endpoints), args.rounds)
    } else {
        calibrate(&mut RealBench::open(&rig, endpoints)?, args.rounds)
    }?;
    say(format!(
        "# {} round trips, less the time on the wire: fastest {fastest}, median {median}, slowest {slowest}",
        args.rounds
    ));
    say("# The bound is the slowest and a quarter more. It holds for this adapter, port, driver and baud rate.");
    say(inert(&format!("links:\n  {name}:\n    url: {}", serde_json::Value::from(stated.url))));
    say(format!("    latency: {}ms", bound.as_millis()));
    say("    # Add `echo: true` if the adapter hears itself without a loopback plug.");
    Ok(ExitStatus::Passed)
}
