//! What happened in a case, in lines that the terminal and JUnit share.

use console::{Alignment, pad_str};

use crate::hex;
use crate::language::Translator;
use crate::message::{Argument, Message, message};
use crate::report::{inert, words};
use crate::results::{
    CaseResult, Difference, Direction, FileUse, Measurement, SIMULATOR, SetupChange, SuiteRun, Traffic,
};
use crate::time::Nanos;

/// How much of the end of an exchange is shown, unless all of it is asked for.
const LAST_SHOWN: usize = 12;
const LAST_LOGGED: usize = 10;
/// The most characters of one frame, unless all of the exchange is asked for.
const WIDEST: usize = 100;
const WIDEST_WHOLE: usize = 900;

const LABEL_WIDTH: usize = 10;

fn labelled(label: &str, text: &str, translator: &Translator) -> String {
    let label = words::in_context(label, "label", translator.language);
    format!("{}{text}", pad_str(&label, LABEL_WIDTH, Alignment::Left, None))
}

/// A note that is in the language already.
pub fn note_line(note: &str, translator: &Translator) -> String {
    labelled("note", note, translator)
}

fn traffic_line(traffic: &Traffic, names_link: bool, widest: usize, translator: &Translator) -> String {
    let link = if names_link { format!("[{}] ", traffic.link) } else { String::new() };
    let whole = translator.text(&traffic.shown());
    let mut text = format!("{link}{}", hex::elided(&whole, widest));
    if whole.len() > widest {
        text += &format!(" {}", translator.text(&message!("({count} bytes)", count = traffic.hex.0.len())));
    }
    let label = if traffic.direction == Direction::Sent { "sent" } else { "received" };
    labelled(label, &text, translator)
}

/// What was expected, what came, and a mark under the first wrong byte, around which a long frame is shown.
fn difference_lines(difference: &Difference, widest: usize, translator: &Translator) -> Vec<String> {
    let expected = labelled("expected", &hex::elided(&difference.expected.to_string(), 2 * widest), translator);
    let received = difference.received.to_string();
    let Some((column, offset)) = difference.column.zip(difference.offset) else {
        return vec![expected, labelled("got", &hex::elided(&received, widest), translator)];
    };
    let column = column.min(received.chars().count());
    // A multiple of three, so that hex is cut between bytes.
    let passed = if column < widest / 2 || received.len() <= widest { 0 } else { (column - 30) / 3 * 3 };
    let lead = if passed > 0 { "... " } else { "" };
    let rest: String = received.chars().skip(passed).collect();
    let field = difference.field.as_ref().map(|field| format!(" ({field})")).unwrap_or_default();
    let indent = " ".repeat(LABEL_WIDTH + lead.len() + column - passed);
    let got = labelled("got", &format!("{lead}{}", hex::elided(&rest, widest)), translator);
    let byte = translator.text(&message!("byte {offset}", offset));
    vec![expected, got, format!("{indent}^ {byte}{field}")]
}

fn measurement_line(measurement: &Measurement, translator: &Translator) -> String {
    let interval = measurement.interval();
    let found = match measurement.count {
        count @ 2.. => message!("{interval}, the worst of {count}", interval, count),
        _ => interval.to_message(),
    };
    let found = found.followed_by("; ", message!("the limit is {window}", window = measurement.window()));
    labelled("measured", &format!("{}: {}", measurement.name, translator.text(&found)), translator)
}

/// The exchange, what was wrong with it, and the line of the suite that says so. Nothing in it acts on a terminal.
/// `case` is in the language already.
pub fn story(case: &CaseResult, is_whole: bool, translator: &Translator) -> Vec<String> {
    let traffic = if is_whole { &case.traffic } else { case.traffic_to_failure() };
    let skipped = if is_whole { 0 } else { traffic.len().saturating_sub(LAST_SHOWN) };
    let is_cut_short = traffic.len() < case.traffic.len();
    let left_out = skipped as u64 + if is_cut_short { 0 } else { case.traffic_omitted };
    let mut lines: Vec<String> = (left_out > 0)
        .then(|| translator.text(&message!("({left_out} entries are left out)", left_out)))
        .into_iter()
        .collect();
    let names_link = case.traffic.windows(2).any(|pair| pair[0].link != pair[1].link);
    let widest = if is_whole { WIDEST_WHOLE } else { WIDEST };
    lines.extend(traffic[skipped..].iter().map(|traffic| traffic_line(traffic, names_link, widest, translator)));
    lines.extend(case.difference.iter().flat_map(|difference| difference_lines(difference, widest, translator)));
    lines.extend(case.measurements.iter().filter(|_| is_whole).map(|each| measurement_line(each, translator)));
    let unshown = if is_whole { 0 } else { case.log.len().saturating_sub(LAST_LOGGED) };
    lines.extend(case.log[unshown..].iter().map(|line| labelled("log", &hex::elided(line, 2 * widest), translator)));
    lines.extend(case.notes.iter().map(|note| note_line(&note.to_string(), translator)));
    lines.extend(case.further_failures.iter().map(|failure| labelled("also", &failure.reason.to_string(), translator)));
    lines.extend((!case.reason.is_empty()).then(|| case.reason.to_string()));
    if let Some(location) = &case.location {
        lines.push(format!("╭─[{}:{}:{}]", location.file, location.line, location.column));
        lines.push(format!("│  {}", hex::elided(location.text.trim(), 2 * widest)));
    }
    lines.iter().map(|line| inert(line).replace('\n', "\\n")).collect()
}

/// What a suite ran on, a line for each fact.
pub fn provenance(run: &SuiteRun, names_bench: bool) -> Vec<Message> {
    let fact = |name: &'static str, value: Message| Message::join([name.into(), value], ": ");
    let mut all = vec![fact("device", run.device_name())];
    if names_bench {
        all.push(fact("bench", name_of(&run.bench)));
    }
    for program in run.files.iter().filter(|file| matches!(file.kind, FileUse::Program | FileUse::StartedProgram)) {
        let hash = format!("SHA-256 {}", program.sha256);
        all.push(fact("program", message!("{name} ({hash})", name = program.name, hash)));
    }
    if run.programs().next().is_some() {
        all.push(fact("hardware", "none took part: the program ran in simulated time".into()));
    }
    for link in &run.links {
        all.push(message!(
            "link.{name}: {url} ({medium}; latency bound {bound}: {basis})",
            name = link.name,
            url = link.url,
            medium = Message::phrase(link.medium.to_string()),
            bound = Nanos::from_micros_f64(link.latency_us),
            basis = link.latency_basis,
        ));
    }
    all.extend(run.readings.iter().map(|(key, value)| message!("reading.{key}: {value}", key, value)));
    all.extend(run.changes.iter().flat_map(SetupChange::lines).map(|line| fact("resumed", line)));
    all
}

/// That of a bench or a device. Only the simulator's is a word of ours.
pub fn name_of(name: &str) -> Message {
    if name == SIMULATOR { Message::phrase(SIMULATOR) } else { Message::text(name) }
}
