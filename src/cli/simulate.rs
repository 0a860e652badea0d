//! The `simulate` command.

use std::io::Write;
use std::path::PathBuf;

use serde_json::json;

use super::files::{Claim, Output};
use super::inputs::DeviceArgs;
use super::sources::Sources;
use super::{Failure, Outcome, say, translated};
use crate::device::{Prompting, Setting};
use crate::engine::{Written, host};
use crate::hex;
use crate::link::real::RealBench;
use crate::link::{Bench, interrupt};
use crate::message::message;
use crate::plan::Setup;
use crate::results::ExitStatus;
use crate::rig::{Endpoint, Rig, Target};
use crate::suite::Library;
use crate::time::Interval;

#[derive(clap::Args)]
pub struct Args {
    /// The suite whose device to be
    suite: String,
    /// The device's end of the bench: a rig file, or the URL of its one link
    #[arg(long, value_name = "FILE|URL")]
    rig: String,
    #[command(flatten)]
    device: DeviceArgs,
    /// Misbehave; `list --faults` names the ways
    #[arg(long, value_name = "NAME")]
    fault: Option<String>,
    /// Do this action once, with its arguments from WIRECHECK_* variables, instead of acting unasked
    #[arg(long, value_name = "NAME")]
    action: Option<String>,
    /// Write a line of JSON for each transmission, with when it was made
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let (suites, device) = (Library::default().select(std::slice::from_ref(&args.suite))?, args.device.load()?);
    let [suite] = suites.as_slice() else {
        let names: Vec<&str> = suites.iter().map(|suite| suite.name()).collect();
        return Err(Failure::usage(message!("name one suite of: {names}", names = names.join(", "))));
    };
    let (setup, rig) = (Setup::new(suite, &device)?, Rig::load(&args.rig)?);
    let model = setup
        .model
        .ok_or_else(|| Failure::usage(message!("the suite {suite} has no simulator", suite = suite.name())))?;
    let mut endpoints = rig.wire(&setup.endpoints)?;
    endpoints.retain(|endpoint| endpoint.target != Target::Absent);
    let prompting = if args.action.is_some() { Prompting::Actions } else { Prompting::Unattended };
    let setting = |endpoints: &[Endpoint], epoch| Setting {
        links: endpoints.iter().map(Endpoint::for_simulator).collect(),
        prompting,
        epoch,
    };
    // Once before any port is opened, to refuse an unknown fault.
    model.start(&setup.keys, args.fault.as_deref(), setting(&endpoints, jiff::Timestamp::now()))?;
    let claim = Claim::take(Output::of_flag("--log", &args.log), &Sources::of_benches(&suites, &args.device, [&rig]))?;
    let mut log = args.log.as_deref().map(|path| claim.begin_log(path)).transpose()?;
    interrupt::watch()?;
    let mut bench = RealBench::open(&rig, endpoints)?.without_spinning();
    let epoch = bench.epoch();
    let mut simulator = model.start(&setup.keys, args.fault.as_deref(), setting(bench.endpoints(), epoch))?;
    let place =
        |end: &Endpoint| format!("{}={}", end.name, if end.address.is_empty() { &end.url } else { &end.address });
    let places = bench.endpoints().iter().map(place).collect::<Vec<_>>().join(" ");
    say(translated(message!("simulating {suite} on {places}", suite = suite.name(), places)));
    let variables =
        std::env::vars_os().filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_string().ok()?)));
    let arguments =
        variables.filter_map(|(name, value)| Some((name.strip_prefix("WIRECHECK_")?.to_lowercase(), value)));
    let action = args.action.as_deref().map(|name| (name, arguments.collect()));
    host(&mut bench, &mut *simulator, action, &mut |Written { chars, sent }| {
        let Some(log) = &mut log else { return };
        let bytes: Vec<u8> = chars.iter().map(|(value, _)| *value).collect();
        let [start, end] = [sent.start, sent.end].map(Interval::as_micros);
        let line = json!({"started": epoch, "hex": hex::compact(&bytes), "start_us": start, "end_us": end});
        let _ = log.write_all(format!("{line}\n").as_bytes());
    })?;
    Ok(ExitStatus::Passed)
}
