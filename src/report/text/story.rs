//! What happened in a case, in lines that the terminal and JUnit share.

use console::{Alignment, pad_str};

use crate::hex;
use crate::language::Translator;
use crate::report::inert;
use crate::results::{CaseResult, Difference, Direction, Measurement, SetupChange, SuiteRun, Traffic};

/// How much of the end of an exchange is shown, unless all of it is asked for.
const LAST_SHOWN: usize = 12;
const LAST_LOGGED: usize = 10;
/// The most characters of one frame, unless all of the exchange is asked for.
const WIDEST: usize = 100;
const WIDEST_WHOLE: usize = 900;

/// What a line holds, in English and in Chinese.
#[derive(Clone, Copy)]
struct Label(&'static str, &'static str);

const SENT: Label = Label("sent", "发往设备");
const RECEIVED: Label = Label("received", "来自设备");
const EXPECTED: Label = Label("expected", "期望");
const GOT: Label = Label("got", "实收");
const MEASURED: Label = Label("measured", "实测");
const LOG: Label = Label("log", "日志");
const NOTE: Label = Label("note", "备注");
const ALSO: Label = Label("also", "另有");
const LABEL_WIDTH: usize = 10;

fn labelled(Label(english, chinese): Label, text: &str, translator: &Translator) -> String {
    let label = translator.language.pick(english, Some(chinese));
    format!("{}{text}", pad_str(label, LABEL_WIDTH, Alignment::Left, None))
}

/// A note that is in the language already.
pub fn note_line(note: &str, translator: &Translator) -> String {
    labelled(NOTE, note, translator)
}

fn traffic_line(traffic: &Traffic, names_link: bool, widest: usize, translator: &Translator) -> String {
    let link = if names_link { format!("[{}] ", traffic.link) } else { String::new() };
    let whole = traffic.shown_in(translator.language);
    let size = if whole.len() > widest { format!(" ({} bytes)", traffic.hex.0.len()) } else { String::new() };
    let label = if traffic.direction == Direction::Sent { SENT } else { RECEIVED };
    labelled(label, &format!("{link}{}{}", hex::elided(&whole, widest), translator.text(&size)), translator)
}

/// What was expected, what came, and a mark under the first wrong byte, around which a long frame is shown.
fn difference_lines(difference: &Difference, widest: usize, translator: &Translator) -> Vec<String> {
    let expected = labelled(EXPECTED, &hex::elided(&difference.expected, 2 * widest), translator);
    let Some((column, offset)) = difference.column.zip(difference.offset) else {
        return vec![expected, labelled(GOT, &hex::elided(&difference.received, widest), translator)];
    };
    let column = column.min(difference.received.chars().count());
    // A multiple of three, so that hex is cut between bytes.
    let passed = if column < widest / 2 || difference.received.len() <= widest { 0 } else { (column - 30) / 3 * 3 };
    let lead = if passed > 0 { "... " } else { "" };
    let rest: String = difference.received.chars().skip(passed).collect();
    let field = difference.field.as_ref().map(|field| format!(" ({field})")).unwrap_or_default();
    let indent = " ".repeat(LABEL_WIDTH + lead.len() + column - passed);
    let got = labelled(GOT, &format!("{lead}{}", hex::elided(&rest, widest)), translator);
    let byte = translator.text(&format!("byte {offset}"));
    vec![expected, got, format!("{indent}^ {byte}{field}")]
}

fn measurement_line(measurement: &Measurement, translator: &Translator) -> String {
    let times = if measurement.count > 1 { format!(", the worst of {}", measurement.count) } else { String::new() };
    let found = format!("{}{times}; the limit is {}", measurement.interval(), measurement.window());
    labelled(MEASURED, &format!("{}: {}", measurement.name, translator.text(&found)), translator)
}

/// The exchange, what was wrong with it, and the line of the suite that says so. Nothing in it acts on a terminal.
/// `case` is in the language already.
pub fn story(case: &CaseResult, is_whole: bool, translator: &Translator) -> Vec<String> {
    let traffic = if is_whole { &case.traffic } else { case.traffic_to_failure() };
    let skipped = if is_whole { 0 } else { traffic.len().saturating_sub(LAST_SHOWN) };
    let is_cut_short = traffic.len() < case.traffic.len();
    let left_out = skipped as u64 + if is_cut_short { 0 } else { case.traffic_omitted };
    let mut lines: Vec<String> =
        (left_out > 0).then(|| translator.text(&format!("({left_out} entries are left out)"))).into_iter().collect();
    let names_link = case.traffic.windows(2).any(|pair| pair[0].link != pair[1].link);
    let widest = if is_whole { WIDEST_WHOLE } else { WIDEST };
    lines.extend(traffic[skipped..].iter().map(|traffic| traffic_line(traffic, names_link, widest, translator)));
    lines.extend(case.difference.iter().flat_map(|difference| difference_lines(difference, widest, translator)));
    lines.extend(case.measurements.iter().filter(|_| is_whole).map(|each| measurement_line(each, translator)));
    let unshown = if is_whole { 0 } else { case.log.len().saturating_sub(LAST_LOGGED) };
    lines.extend(case.log[unshown..].iter().map(|line| labelled(LOG, &hex::elided(line, 2 * widest), translator)));
    lines.extend(case.notes.iter().map(|note| note_line(note, translator)));
    lines.extend(case.further_failures.iter().map(|failure| labelled(ALSO, &failure.reason, translator)));
    lines.extend((!case.reason.is_empty()).then(|| case.reason.clone()));
    if let Some(location) = &case.location {
        lines.push(format!("╭─[{}:{}:{}]", location.file, location.line, location.column));
        lines.push(format!("│  {}", hex::elided(location.text.trim(), 2 * widest)));
    }
    lines.iter().map(|line| inert(line).replace('\n', "\\n")).collect()
}

/// What a suite ran on, as names and values.
pub fn provenance(run: &SuiteRun) -> Vec<(String, String)> {
    let mut all = vec![("device".to_owned(), run.device.clone()), ("bench".to_owned(), run.bench.clone())];
    for program in run.programs() {
        all.push(("program".to_owned(), format!("{} (SHA-256 {})", program.name, program.sha256)));
    }
    if run.programs().next().is_some() {
        all.push(("hardware".to_owned(), "none took part: the program ran in simulated time".to_owned()));
    }
    for link in &run.links {
        let bound = crate::time::Nanos::from_micros_f64(link.latency_us);
        all.push((
            format!("link.{}", link.name),
            format!("{} ({}; latency bound {bound}: {})", link.url, link.medium, link.latency_basis),
        ));
    }
    all.extend(run.readings.iter().map(|(key, value)| (format!("reading.{key}"), value.clone())));
    all.extend(run.changes.iter().flat_map(SetupChange::lines).map(|line| ("resumed".to_owned(), line)));
    all
}
