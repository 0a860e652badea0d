//! The `analyze` command.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::inputs::DeviceArgs;
use super::outputs::ReportArgs;
use super::{Failure, Outcome};
use crate::analyze::{self, Request};
use crate::capture::logic::SampleRate;
use crate::capture::uart::Given;
use crate::report::inert;
use crate::results::ExitStatus;
use crate::time::Format;

#[derive(clap::Args)]
pub struct Args {
    /// A sigrok .sr, VCD, Saleae CSV, pcap or pcapng file
    capture: PathBuf,
    /// The protocol, as `decode` names it
    #[arg(long)]
    protocol: String,
    /// The nominal baud rate [default: worked out]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    baud: Option<u32>,
    /// Data bits, parity and stop bits, like 8E1 [default: worked out]
    #[arg(long)]
    frame: Option<Format>,
    /// Once for a shared wire, twice for a wire each way [default: worked out]
    #[arg(long, value_name = "[ROLE=]NAME")]
    channel: Vec<String>,
    /// Marking is low, as on SDI-12 [default: worked out]
    #[arg(long)]
    invert: bool,
    /// The rate at which a VCD or CSV file was recorded, like 24MHz [default: from its times]
    #[arg(long, value_name = "RATE")]
    sample_rate: Option<SampleRate>,
    /// The server's port in a packet capture [default: worked out]
    #[arg(long)]
    port: Option<u16>,
    /// Judge only this side [default: both]
    #[arg(long)]
    role: Option<String>,
    /// Take the rules from this suite [default: the protocol's own]
    #[arg(long)]
    suite: Vec<String>,
    /// Print the frames, and judge nothing
    #[arg(long, conflicts_with_all = ["junit", "json", "html", "pcap", "suite", "role"])]
    list: bool,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    reports: ReportArgs,
}

pub fn run(args: &Args) -> Outcome {
    let request = Request {
        path: &args.capture,
        protocol: &args.protocol,
        suites: &args.suite,
        role: args.role.as_deref(),
        device: &args.device.load()?,
        given: Given { baud: args.baud, format: args.frame, inverted: args.invert.then_some(true) },
        channels: &args.channel,
        sample_rate: args.sample_rate,
        port: args.port,
    };
    if args.list {
        let (notes, cut) = analyze::list(&request, &mut BufWriter::new(io::stdout().lock()))?;
        tell(&mut io::stderr(), &notes);
        return cut.map_or(Ok(ExitStatus::Passed), |cut| Err(Failure::new(ExitStatus::RigBroke, cut)));
    }
    let capture = args.capture.canonicalize().ok();
    if args.reports.paths().any(|path| capture.is_some() && path.canonicalize().ok() == capture) {
        return Err(Failure::usage("a report would overwrite the capture; give it another name"));
    }
    args.reports.prepare()?;
    let (results, notes) = analyze::judge(&request, args.reports.options(), args.reports.lab())?;
    tell(&mut io::stdout(), &notes);
    args.reports.publish(&results)
}

fn tell(out: &mut dyn Write, notes: &[String]) {
    let _ = writeln!(out, "{}", inert(&notes.join("\n")));
}
