//! The `analyze` command.

use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::inputs::DeviceArgs;
use super::outputs::ReportArgs;
use super::sources::{Source, Sources};
use super::{Failure, Outcome, say, tell, translated};
use crate::analyze::{self, Request};
use crate::capture::logic::SampleRate;
use crate::capture::uart::Given;
use crate::message::{Message, message};
use crate::results::ExitStatus;
use crate::time::{Format, Nanos, Span};

const LONGEST_LATENCY: Nanos = Nanos::seconds(3_600);

#[derive(clap::Args)]
pub struct Args {
    /// A text log, or a sigrok .sr, VCD, CSV, Saleae binary, pcap or pcapng file; `-` reads standard input
    capture: PathBuf,
    /// The protocol, as `decode` names it [default: the only one that fits]
    #[arg(long)]
    protocol: Option<String>,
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
    /// The channel with the pin that turns a station's line driver on [default: one named ROLE_enable]
    #[arg(long, value_name = "[ROLE=]NAME")]
    enable: Option<String>,
    /// That driver is on while the pin is low
    #[arg(long, requires = "enable")]
    enable_low: bool,
    /// The rate at which a VCD or CSV file was recorded, like 24MHz [default: from its times]
    #[arg(long, value_name = "RATE")]
    sample_rate: Option<SampleRate>,
    /// The server's port in a packet capture [default: worked out]
    #[arg(long)]
    port: Option<u16>,
    /// The most that a log's time stamps are early or late [default: 20ms]
    #[arg(long, value_name = "TIME", value_parser = latency)]
    latency: Option<Nanos>,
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

fn latency(text: &str) -> Result<Nanos, Message> {
    let length = text.parse::<Span>()?.on(None);
    length
        .filter(|length| (Nanos::ZERO..=LONGEST_LATENCY).contains(length))
        .ok_or("write a time of at most an hour, like 20ms".into())
}

/// A capture is read more than once, so standard input is kept in a file meanwhile.
fn saved_input() -> io::Result<NamedTempFile> {
    let mut file = NamedTempFile::new()?;
    io::copy(&mut io::stdin().lock(), file.as_file_mut())?;
    Ok(file)
}

pub fn run(args: &Args) -> Outcome {
    let piped = (args.capture.as_os_str() == "-").then(saved_input).transpose();
    let piped = piped
        .map_err(|error| Failure::usage(message!("cannot keep standard input in a temporary file: {error}", error)))?;
    let mut request = Request {
        path: piped.as_ref().map_or(&args.capture, NamedTempFile::path),
        is_piped: piped.is_some(),
        protocol: args.protocol.as_deref().unwrap_or_default(),
        suites: &args.suite,
        role: args.role.as_deref(),
        device: &args.device.load()?,
        given: Given { baud: args.baud, format: args.frame, inverted: args.invert.then_some(true) },
        channels: &args.channel,
        enable: args.enable.as_deref(),
        is_enable_low: args.enable_low,
        sample_rate: args.sample_rate,
        port: args.port,
        latency: args.latency,
    };
    if args.protocol.is_none() {
        request.protocol = analyze::protocol(&request)?;
        tell(message!("taken as --protocol {name}", name = request.protocol));
    }
    if args.list {
        let (notes, cut) = analyze::list(&request, &mut BufWriter::new(io::stdout().lock()))?;
        tell(Message::join(notes, "\n"));
        return cut.map_or(Ok(ExitStatus::Passed), |cut| Err(Failure::new(ExitStatus::RigBroke, cut)));
    }
    let mut sources = Sources::of_benches(&analyze::suites(&request)?, &args.device, []);
    sources.add(Source::Capture, [if request.is_piped { Path::new("/dev/stdin") } else { request.path }]);
    let claim = args.reports.claim([], sources)?;
    let (results, notes) =
        analyze::judge(&request, args.reports.options(), args.reports.lab(), || claim.remove_earlier())?;
    say(translated(Message::join(notes, "\n")));
    args.reports.publish(&claim, &results)
}
