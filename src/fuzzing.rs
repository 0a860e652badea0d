//! What the targets in `fuzz/` call. Each function takes any bytes, and panics only on a bug.

use std::path::PathBuf;
use std::sync::LazyLock;

use serde_json::json;
use tempfile::TempDir;

use crate::campaign::journal::{Inputs, Journal};
use crate::capture::network::Flows;
use crate::capture::uart::{self, Given, Pace, Receiver, Signal};
use crate::capture::{Capture, logic};
use crate::encoding::decode_text;
use crate::import::{self, Base, Hints, Table};
use crate::language::Language;
use crate::link::real::Telnet;
use crate::plan::Setup;
use crate::protocol::raw::Declared;
use crate::protocol::{self, Codec, Context, Fields, Scan, Side, Splitter};
use crate::report::{self, text};
use crate::results::Results;
use crate::rig::Rig;
use crate::suite::{DeviceFile, Library, SuiteFile};
use crate::yaml::{self, Source};
use crate::{analyze, hex, sim};

/// The input as a file, for the readers that take a path.
fn saved(input: &[u8]) -> Option<PathBuf> {
    static FOLDER: LazyLock<Option<TempDir>> = LazyLock::new(|| TempDir::new().ok());
    let path = FOLDER.as_ref()?.path().join("input");
    std::fs::write(&path, input).ok().map(|()| path)
}

fn source(input: &[u8]) -> Option<std::sync::Arc<Source>> {
    Some(Source::new("input", &decode_text(input).ok()?))
}

/// The input is a byte whose lowest bit is the sender, a byte for the size of the question, that, and the frame.
fn exercise(codec: &dyn Codec, input: &[u8]) -> Option<()> {
    let ([side, size], rest) = input.split_first_chunk()?;
    let (asked, frame) = rest.split_at_checked(usize::from(*size)).filter(|(_, frame)| !frame.is_empty())?;
    let context = Context { from: Side::BOTH[usize::from(side & 1)], asked: (*size > 0).then_some(asked) };
    if let Scan::Frame(length) | Scan::Stray(length) = codec.scan(frame, context) {
        assert!((1..=frame.len()).contains(&length), "a scan runs past its bytes");
    }
    let mut splitter = Splitter::default();
    splitter.push(frame.iter().copied());
    while splitter.next(codec, context).is_some() {}
    codec.with_bad_checksum(frame, context);
    let decoded = codec.decode(frame, context).ok()?;
    assert!(decoded.spans.iter().all(|span| span.bytes.end <= frame.len()), "a field lies outside its frame");
    let encoded = codec.encode(&decoded.fields, context).ok().filter(|_| decoded.problems.is_empty())?;
    let again = codec.decode(&encoded, context).expect("a sound frame is encoded as one that cannot be read");
    assert_eq!(again.damage(), None, "a sound frame is encoded as a damaged one");
    Some(())
}

/// Between them, these give every reading of a device file that a codec takes each of its values.
static READINGS: LazyLock<[Fields; 3]> = LazyLock::new(|| {
    let second = json!({
        "dialect": "qingzhi", "data_length": "digits", "byte_order": "high-first-body", "long_length": true,
        "fragment_size_order": "high-first", "length_counts": "escaped", "fcs": "uncomplemented",
    });
    let third = json!({
        "byte_order": "high-first", "observation_time": "second", "fragment_limit_counts": "frame",
        "length_counts": "unescaped", "fcs_order": "high-first",
    });
    [Fields::new(), protocol::to_fields(&second), protocol::to_fields(&third)]
});

/// Every protocol whose name begins with one of `families`. The rest of the first byte chooses the readings.
pub fn frames(families: &[&str], input: &[u8]) -> Option<()> {
    let readings = &READINGS[usize::from(input.first()? >> 1) % READINGS.len()];
    for protocol in protocol::all().filter(|protocol| families.iter().any(|name| protocol.name.starts_with(name))) {
        exercise(&*(protocol.codec)(readings).expect("these readings exist"), input);
    }
    Some(())
}

/// The input is a `frame` declaration, a NUL, and what [`exercise`] takes.
pub fn declared_frames(input: &[u8]) -> Option<()> {
    let (declaration, rest) = input.split_at(input.iter().position(|byte| *byte == 0)?);
    let spec = yaml::from_node(&yaml::parse(&source(declaration)?).ok()?).ok()?;
    exercise(&Declared::new(&spec).ok()?, &rest[1..])
}

/// Typed hex, and a serial server's stream.
pub fn streams(input: &[u8]) -> Option<()> {
    let mut telnet = Telnet::default();
    input.iter().for_each(|byte| drop(telnet.take(*byte)));
    let bytes = hex::parse(&decode_text(input).ok()?).ok()?;
    assert_eq!(hex::parse(&hex::spaced(&bytes)), Ok(bytes));
    Some(())
}

/// As `check` does. A suite that names a file of this machine is left out.
pub fn suite_file(input: &[u8]) -> Option<()> {
    let file: SuiteFile = yaml::from_node(&yaml::parse(&source(input)?).ok()?).ok()?;
    let mut named = file.include.iter().map(|include| &include.file).chain(&file.clauses);
    named.all(|path| path.starts_with("builtin:")).then_some(())?;
    let (suite, device) = (Library::default().load_file(&saved(input)?).ok()?, DeviceFile::default());
    let setup = Setup::new(&suite, &device).ok()?;
    setup.plan().ok().map(drop)
}

/// As a rig, a device file of every kind, and a clause list. Nothing is opened.
pub fn bench_files(input: &[u8]) -> Option<()> {
    let source = source(input)?;
    let _ = Rig::parse(source.clone(), "".as_ref()).map_err(|error| error.to_string());
    let _ = yaml::from_node::<crate::results::ClauseList>(&yaml::parse(&source).ok()?);
    let file = DeviceFile::parse(source).ok()?;
    for keys in sim::all().filter_map(|model| model.device(&file.keys).ok()) {
        protocol::all().for_each(|protocol| drop((protocol.codec)(&keys)));
    }
    Some(())
}

/// As `report` and `diff` do; or, if the input has several lines, as `--resume` does first.
pub fn results_file(input: &[u8]) -> Option<()> {
    let mut lines = input.splitn(2, |byte| *byte == b'\n');
    let mut results: Results = serde_json::from_slice(lines.next()?).ok()?;
    if lines.next().is_some() {
        results = Journal::resume(&saved(input)?, results, &Inputs::default()).ok()?.so_far;
    }
    report::html::render(&results, Language::Zh);
    text::terminal::render(&results, true, Language::Zh);
    let _ = (text::junit::render(&results), report::pcapng::render(&results));
    report::diff::Diff::between(&results, &results, Language::Zh);
    report::merge::merge(vec![results.clone(), results]).ok().map(drop)
}

fn characters(recording: &dyn logic::Recording) -> Option<()> {
    let heads = uart::heads(recording, recording.channels(), Given::default()).ok()?;
    let (head, settings) = heads.iter().find_map(|head| Some((head, *head.candidates(Given::default()).first()?)))?;
    let (mut receiver, mut chars, wanted) = (Receiver::new(settings), Vec::new(), head.channel.bit());
    let mut keep = |signal| chars.extend(if let Signal::Char(char) = signal { Some(char) } else { None });
    let mut take = |_, edge| {
        receiver.edge(edge, &mut keep);
        wanted
    };
    let ending = recording.scan(wanted, &mut take).ok()?;
    receiver.advance(ending.at, &mut keep);
    let pace = Pace::of(&chars, settings.character);
    let octets: Vec<_> = chars.iter().map(|char| pace.octet(char)).collect();
    octets.last().map(drop)
}

/// Any capture, as far as its characters or its streams.
pub fn capture(input: &[u8]) -> Option<()> {
    match Capture::open(&saved(input)?, None).ok()? {
        Capture::Logic(recording) => characters(&*recording),
        Capture::Log => None,
        Capture::Network(file) => {
            let mut flows = Flows::new(None, Default::default());
            file.scan(&mut |packet| flows.packet(&packet, &mut |_, _, _| {})).ok()?;
            flows.finish(&mut |_, _, _| {});
            Some(())
        }
    }
}

/// The first byte chooses the protocol, and the rest is a log, and a frame that is pasted into `decode`.
pub fn text_log(input: &[u8]) -> Option<()> {
    let (choice, log) = input.split_first()?;
    let protocol = protocol::all().nth(usize::from(*choice) % protocol::all().count())?;
    crate::capture::log::pasted(&String::from_utf8_lossy(log), true);
    let request = analyze::Request {
        path: &saved(log)?,
        is_piped: false,
        protocol: protocol.name,
        suites: &[],
        role: None,
        device: &DeviceFile::default(),
        given: Given::default(),
        channels: &[],
        enable: None,
        is_enable_low: false,
        sample_rate: None,
        port: None,
        latency: None,
    };
    matches!(Capture::open(request.path, None), Ok(Capture::Log)).then_some(())?;
    analyze::list(&request, &mut std::io::sink()).ok().map(drop)
}

/// The first byte chooses the flags, and the rest is a table. Whatever is imported must be a valid device file.
pub fn register_table(input: &[u8]) -> Option<()> {
    let (choice, table) = input.split_first()?;
    let hints = Hints {
        table: (choice & 4 == 0).then_some(Table::Holding),
        base: [None, Some(Base::Zero), Some(Base::One), Some(Base::Reference)][usize::from(choice & 3)],
        ..Hints::default()
    };
    let text = import::import(&saved(table)?, &hints).ok()?.device_file;
    let slave = sim::find("modbus-rtu-slave").expect("it is built in");
    let device = DeviceFile::parse(Source::new("imported", &text)).and_then(|file| slave.device(&file.keys));
    assert!(device.is_ok(), "{:?} in {text}", device.err());
    Some(())
}
