//! What happened in a case, in lines that the terminal and JUnit share.

use crate::report::inert;
use crate::results::{CaseResult, Measurement, SuiteRun, Traffic};

/// How much of the end of an exchange is shown, unless all of it is asked for.
const LAST_SHOWN: usize = 12;
const WIDEST: usize = 900;

fn traffic_line(traffic: &Traffic, names_link: bool) -> String {
    let (shown, link) = (traffic.shown(), if names_link { format!("[{}] ", traffic.link) } else { String::new() });
    let cut = if shown.len() > WIDEST { format!("... ({} bytes)", traffic.hex.0.len()) } else { String::new() };
    format!("{:<9} {link}{}{cut}", traffic.direction, &shown[..shown.floor_char_boundary(WIDEST)])
}

fn measurement_line(measurement: &Measurement) -> String {
    let times = if measurement.count > 1 { format!(", the worst of {}", measurement.count) } else { String::new() };
    format!("measured  {}: {}{times}; the limit is {}", measurement.name, measurement.interval(), measurement.window())
}

/// The exchange, what was wrong with it, and the line of the suite that says so. Nothing in it acts on a terminal.
pub fn story(case: &CaseResult, is_whole: bool) -> Vec<String> {
    let skipped = if is_whole { 0 } else { case.traffic.len().saturating_sub(LAST_SHOWN) };
    let left_out = skipped as u64 + case.traffic_omitted;
    let mut lines: Vec<String> =
        (left_out > 0).then(|| format!("({left_out} entries are left out)")).into_iter().collect();
    let names_link = case.traffic.windows(2).any(|pair| pair[0].link != pair[1].link);
    lines.extend(case.traffic[skipped..].iter().map(|traffic| traffic_line(traffic, names_link)));
    if let Some(difference) = &case.difference {
        lines.extend([format!("expected  {}", difference.expected), format!("got       {}", difference.received)]);
        let field = difference.field.as_ref().map(|field| format!(" ({field})")).unwrap_or_default();
        let place = difference.column.zip(difference.offset);
        lines.extend(
            place.map(|(column, offset)| format!("{}^ byte {offset}{field}", " ".repeat(column.min(WIDEST) + 10))),
        );
    }
    lines.extend(case.measurements.iter().filter(|_| is_whole).map(measurement_line));
    lines.extend(case.notes.iter().map(|note| format!("note      {note}")));
    lines.extend((!case.reason.is_empty()).then(|| case.reason.clone()));
    if let Some(location) = &case.location {
        lines.push(format!("╭─[{}:{}:{}]", location.file, location.line, location.column));
        lines.push(format!("│  {}", location.text.trim()));
    }
    lines.iter().map(|line| inert(line).replace('\n', "\\n")).collect()
}

/// What a suite ran on, as names and values.
pub fn provenance(run: &SuiteRun) -> Vec<(String, String)> {
    let mut all = vec![("device".to_owned(), run.device.clone()), ("bench".to_owned(), run.bench.clone())];
    for link in &run.links {
        let bound = crate::time::Nanos::from_micros_f64(link.latency_us);
        all.push((
            format!("link.{}", link.name),
            format!("{} ({}; latency bound {bound}: {})", link.url, link.medium, link.latency_basis),
        ));
    }
    all.extend(run.readings.iter().map(|(key, value)| (format!("reading.{key}"), value.clone())));
    all
}
