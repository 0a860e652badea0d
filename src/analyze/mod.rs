//! Judging a capture: the rules of each role's suite, on the frames that the capture holds.

mod addresses;
mod bus;
mod cut;
mod detect;
mod ear;
mod enable;
mod listing;
mod log;
mod network;
mod relay;
mod remarks;
mod roles;
mod rule_checker;
mod sections;
mod serial;
mod source;
mod stations;
mod wiring;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use crate::capture::logic::SampleRate;
use crate::capture::uart::Given;
use crate::judge::{Codecs, Conversation, Dialect, Finding, Matcher, Seen};
use crate::message::{Argument, Message, message};
use crate::plan::{Plan, Setup};
use crate::protocol::Side;
use crate::results::{Direction, Options, Results, Verdict};
use crate::suite::{DeviceFile, NamedProtocol, Suite};
use crate::time::Nanos;
use crate::transcript::{Line, Port};
use crate::yaml::FileError;
pub use detect::protocol;
use enable::EnableJudge;
use listing::Listing;
use rule_checker::CaptureRuleChecker;
use source::Source;

/// The silence that ends a frame, where no suite says.
const FRAME_TIMEOUT: Nanos = Nanos::millis(200);

/// Stations beyond so many share a section, and a row.
const MOST_STATIONS: usize = 1_000;

/// What the user asks for, and what they know of the capture.
#[derive(Clone, Copy)]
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
    /// `NAME` or `ROLE=NAME` of the channel with a line driver's enable pin.
    pub enable: Option<&'a str>,
    /// Whether that driver is on while the pin is low.
    pub is_enable_low: bool,
    pub sample_rate: Option<SampleRate>,
    /// The server's port in a packet capture.
    pub port: Option<u16>,
    /// The most that a log's stamp is early or late.
    pub latency: Option<Nanos>,
}

impl Request<'_> {
    fn refusal(&self, error: impl Argument) -> FileError {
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

/// The capture, unless it is of another protocol. `plan` knows whose frames are whose, where the codec does not.
fn open(
    request: &Request<'_>,
    dialect: &Dialect,
    usual: Option<Line>,
    plan: Option<&Plan<'_>>,
) -> Result<Source, FileError> {
    let mut patterns = Vec::new();
    if let Some(plan) = plan {
        for (role, pattern) in plan.setup.merged.map(|file| &file.only_from) {
            patterns.push((dialect.protocol.side(role)?, Matcher::new(pattern, &plan.channels[0], &plan.scope)?));
        }
    }
    let hint = |bytes: &[u8]| {
        let plan = plan.filter(|_| !patterns.is_empty())?;
        let mut seen = Seen::frame(Direction::Received, &plan.channels[0], Port(0), &[], None);
        seen.bytes = bytes.into();
        let seen = Arc::new(seen);
        let fits =
            |matcher: &Matcher<'_>| matches!(matcher.fit(&seen, &plan.codecs, &mut plan.scope.clone()), Ok(Ok(_)));
        patterns.iter().find(|(_, matcher)| fits(matcher)).map(|(side, _)| *side)
    };
    let opened = Source::open(request, dialect, usual, &hint);
    let fit = opened.as_ref().map(|source| source.fit);
    if dialect.codec.is_framed()
        && !fit.is_ok_and(|fit| !fit.is_poor())
        && let Some(refusal) = detect::refusal(request, fit.unwrap_or_default())
    {
        return Err(refusal);
    }
    opened.map_err(|error| request.refusal(error))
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
    let live = Plan::new(first, &first.endpoints, None, false)?;
    let usual = &live.channels[0];
    let source = open(request, &usual.dialect, Some(usual.endpoint.line), Some(&live))?;

    let plan = |setup| Plan::new(setup, &source.endpoints(&setup.endpoints), None, false);
    let plans = setups.iter().map(plan).collect::<Result<Vec<_>, _>>()?;
    let channels: Vec<_> = plans.iter().map(|plan| plan.channels[0].clone()).collect();
    // A server's device file says how long its answers may take.
    let counting = channels.iter().position(|channel| channel.dialect.device == Side::Server).unwrap_or_default();
    let checker = |(index, plan)| CaptureRuleChecker::new(plan, &source, index == counting);
    let mut checkers = plans.iter().enumerate().map(checker).collect::<Result<Vec<_>, _>>()?;
    begin()?;
    let refused = |error| request.refusal(error);
    let mut enable = EnableJudge::new(source.enable.as_ref(), &plans);
    let report = relay::read(&source, &channels, &mut checkers, &mut enable).map_err(refused)?;
    let mut driver = enable.owner(source.enable.as_ref().is_some_and(|pin| pin.side.is_some()));
    checkers.iter_mut().for_each(|checker| checker.finish(report.end));

    let mut results = Results::begin(options, lab);
    let file = source.record().map_err(refused)?;
    let mut unjudged = Vec::new();
    let mut never_heard = Vec::new();
    let protocol = usual.dialect.protocol;
    if let Some(stations) = checkers[counting].stations.take() {
        unjudged.extend(counted([(stations.unsure, "exchanges that the traffic leaves in doubt, not judged".into())]));
        results.stations = stations.conclude(&file.name, protocol, &plans[counting].mask(&plans[counting].scope));
    }
    let other = usual.dialect.device.other();
    if channels.iter().all(|channel| channel.dialect.device != other) {
        let what = message!("frames of the {role}, not judged", role = Message::term(protocol.role(other)));
        unjudged.extend(counted([(checkers[0].others_frames, what)]));
    }
    unjudged.extend(report.unjudged);
    if let Some(pin) = source.enable.as_ref().filter(|_| driver.is_none()) {
        unjudged
            .push(message!("the enable pin {name}, which is that of no role that is judged", name = pin.channel.name));
    }
    for (index, (plan, checker)) in plans.iter().zip(checkers).enumerate() {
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
        never_heard.extend(verdicts.never_heard);
        let stations = verdicts.runs.len();
        for (run, cases) in verdicts.runs {
            results.suites.push(run);
            results.cases.extend(cases);
        }
        if let Some((pin, (_, watch))) = source.enable.as_ref().zip(driver.take_if(|(owner, _)| *owner == index)) {
            // Of several stations, nothing says whose pin it is.
            if stations != 1 {
                run.bench = format!("{}, {}", run.bench, pin.channel.name);
                results.suites.push(run.clone());
            }
            for mut result in plan.driver_results(watch, report.end, &mut plan.mask(&plan.scope)) {
                result.bench.clone_from(&run.bench);
                if let Some(doubt) = &report.doubt {
                    Finding::new(doubt.clone(), None).settle(Verdict::Inconclusive, &mut result);
                }
                results.cases.push(result);
            }
        }
        plan.add_standards(&mut results.standards)?;
    }
    let remarks = [
        remarks::silent_stations(&file.name, &never_heard),
        remarks::unjudged_requirements(&file.name, &plans, &results.cases),
        remarks::unjudged_traffic(&file.name, unjudged),
        report.cut.map(|why| remarks::cut_short(&file.name, why)),
    ];
    results.cases.extend(remarks.into_iter().flatten());
    Ok((results, source.introduced(report.notes)))
}

/// Writes a line for each frame and judges nothing. Gives the notes, and why the file was cut short if it was.
pub fn list(request: &Request<'_>, out: &mut dyn Write) -> Result<(Vec<Message>, Option<Message>), FileError> {
    let keys = request.device.keys.to_json().as_object().cloned().unwrap_or_default();
    let named = NamedProtocol::find(request.protocol, &[], request.device)?;
    let codecs = Arc::new(Codecs::declaring(keys, named.declarations));
    let dialect = codecs.dialect(named.protocol.name, None, Side::Server)?;
    // Frames are listed with any device keys, and their exchanges if a suite takes those keys.
    let roles = roles::of(request).unwrap_or_default();
    let setup = roles.last().and_then(|role| Setup::new(&role.suite, &role.device).ok());
    let plan = setup.as_ref().and_then(|setup| setup.plan().ok());
    let source = open(request, &dialect, None, plan.as_ref())?;
    let channel = listing::channel(&source, dialect)?;
    let mut conversation = plan.as_ref().map_or_else(|| Conversation::new(&codecs), Plan::conversation);
    conversation.record = source.kind_of_record();
    let mut listing = Listing::new(out, conversation);
    let mut written = Ok(());
    let mut write = |_, heard: ear::Heard<'_>| {
        if written.is_ok() {
            written = listing.hear(&heard);
        }
    };
    let report = source.read(&[channel], &mut write).map_err(|error| request.refusal(error))?;
    match written.and_then(|()| listing.finish(report.end)) {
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
