//! Judging a capture: the rules of each role's suite, on the frames that the capture holds.

mod addresses;
mod bus;
mod cut;
mod ear;
mod listing;
mod log;
mod network;
mod roles;
mod rule_checker;
mod serial;
mod source;
mod wiring;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use crate::capture::CaptureError;
use crate::capture::logic::SampleRate;
use crate::capture::uart::Given;
use crate::judge::Codecs;
use crate::message::{Message, message};
use crate::plan::{Plan, Setup};
use crate::protocol::Side;
use crate::results::{CaseResult, Options, Results, SkipCause, Verdict};
use crate::suite::{DeviceFile, NamedProtocol, Suite};
use crate::time::Nanos;
use crate::yaml::FileError;
use rule_checker::CaptureRuleChecker;
use source::Source;

/// The silence that ends a frame, where no suite says.
const FRAME_TIMEOUT: Nanos = Nanos::millis(200);

/// What the user asks for, and what they know of the capture.
pub struct Request<'a> {
    pub path: &'a Path,
    /// Whether that file is a copy of standard input.
    pub is_piped: bool,
    pub protocol: &'a str,
    /// Instead of the protocol's built-in suites.
    pub suites: &'a [String],
    /// The only role to judge.
    pub role: Option<&'a str>,
    pub device: &'a DeviceFile,
    pub given: Given,
    pub channels: &'a [String],
    pub sample_rate: Option<SampleRate>,
    /// The server's port in a packet capture.
    pub port: Option<u16>,
    /// The most that a log's stamp is early or late.
    pub latency: Option<Nanos>,
}

impl Request<'_> {
    fn refusal(&self, error: &CaptureError) -> FileError {
        let place = if self.is_piped { self.name() } else { Message::text(self.path.display()) };
        FileError::new(message!("cannot analyse {place}: {error}", place, error))
    }

    /// What reports call the capture.
    fn name(&self) -> Message {
        match self.path.file_name() {
            Some(name) if !self.is_piped => Message::text(name.to_string_lossy()),
            _ => "standard input".into(),
        }
    }
}

/// The suites whose rules are to judge.
pub fn suites(request: &Request<'_>) -> Result<Vec<Arc<Suite>>, FileError> {
    Ok(roles::of(request)?.into_iter().map(|role| role.suite).collect())
}

/// The results, and what the user should know of how the capture was read.
/// `begin` is called once the request and the capture are found fit.
pub fn judge(
    request: &Request<'_>,
    options: Options,
    lab: BTreeMap<String, String>,
    begin: impl FnOnce() -> Result<(), FileError>,
) -> Result<(Results, Vec<Message>), FileError> {
    let roles = roles::of(request)?;
    let setups = roles.iter().map(|role| Setup::new(&role.suite, &role.device)).collect::<Result<Vec<_>, _>>()?;
    let no_role =
        || FileError::new(message!("no suite has rules for this role of {protocol}", protocol = request.protocol));
    let first = setups.first().ok_or_else(|| no_role().help("name one with --suite, or see the frames with --list"))?;
    let usual = Plan::new(first, &first.endpoints, None, false)?.channels[0].clone();
    let refused = |error| request.refusal(&error);
    let source = Source::open(request, &usual.dialect, Some(usual.endpoint.line)).map_err(refused)?;

    let plan = |setup| Plan::new(setup, &source.endpoints(&setup.endpoints), None, false);
    let plans = setups.iter().map(plan).collect::<Result<Vec<_>, _>>()?;
    begin()?;
    let mut jurors: Vec<CaptureRuleChecker<'_>> =
        plans.iter().map(|plan| CaptureRuleChecker::new(plan, &source)).collect();
    let channels: Vec<_> = plans.iter().map(|plan| plan.channels[0].clone()).collect();
    let report = source.read(&channels, &mut |index, heard| jurors[index].hear(&heard)).map_err(refused)?;

    let mut results = Results::begin(options, lab);
    let file = source.record().map_err(refused)?;
    let mut unjudged = report.unjudged;
    for (plan, checker) in plans.iter().zip(jurors) {
        let mut run = plan.record(source.started().unwrap_or(results.started));
        if request.device.name.is_none() && request.device.source.is_none() {
            run.device = message!("as captured in {name}", name = file.name).to_string();
        }
        run.bench.clone_from(&file.name);
        run.files.push(file.clone());
        for link in &mut run.links {
            let basis = std::mem::take(&mut link.latency_basis);
            link.latency_basis = Message::join(std::iter::once(&basis).chain(&report.notes), "; ");
        }
        let verdicts = checker.conclude(&run, report.doubt.as_ref());
        unjudged.extend(verdicts.unjudged);
        for (run, cases) in verdicts.runs {
            results.suites.push(run);
            results.cases.extend(cases);
        }
        plan.add_standards(&mut results.standards)?;
    }
    if !unjudged.is_empty() {
        let mut result = CaseResult {
            id: "all-judged".into(),
            suite: "capture".into(),
            bench: file.name.clone(),
            title: "Everything in the capture is judged".into(),
            title_zh: Some("捕获文件中的全部内容均已判定".into()),
            ..CaseResult::default()
        };
        result.skip(SkipCause::RigCannot, Message::join(unjudged, "; "));
        results.cases.push(result);
    }
    results.cases.extend(report.cut.map(|cut| CaseResult {
        id: "whole".into(),
        suite: "capture".into(),
        bench: file.name.clone(),
        title: "The capture can be read to its end".into(),
        title_zh: Some("捕获文件可完整读取".into()),
        verdict: Verdict::Error,
        reason: cut,
        ..CaseResult::default()
    }));
    Ok((results, source.introduced(report.notes)))
}

/// Writes a line for each frame and judges nothing. Gives the notes, and why the file was cut short if it was.
pub fn list(request: &Request<'_>, out: &mut dyn Write) -> Result<(Vec<Message>, Option<Message>), FileError> {
    let keys = request.device.keys.to_json().as_object().cloned().unwrap_or_default();
    let named = NamedProtocol::find(request.protocol, &[], request.device)?;
    let dialect = Codecs::declaring(keys, named.declarations).dialect(named.protocol.name, None, Side::Server)?;
    let refused = |error| request.refusal(&error);
    let source = Source::open(request, &dialect, None).map_err(refused)?;
    let channel = listing::channel(&source, dialect)?;
    let mut written = Ok(());
    let mut write = |_, heard: ear::Heard<'_>| {
        if written.is_ok() {
            written = listing::write(out, &heard);
        }
    };
    let report = source.read(&[channel], &mut write).map_err(refused)?;
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(FileError::new(message!("cannot write: {error}", error)))
        }
        _ => Ok((source.introduced(report.notes.into_iter().chain(report.unjudged).chain(report.doubt)), report.cut)),
    }
}

/// A note for each count that is not zero.
fn counted<const N: usize>(counts: [(u64, Message); N]) -> Vec<Message> {
    let met = counts.into_iter().filter(|(count, _)| *count > 0);
    met.map(|(count, what)| message!("{what}: {count}", what, count)).collect()
}
