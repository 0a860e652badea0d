//! One case: its verdict, its times and its exchange.

use serde::Serialize;

use super::diagram::Diagram;
use crate::language::{Language, Translator};
use crate::message::{Argument, Message};
use crate::protocol::checksum_as_sent;
use crate::report::clause_names;
use crate::results::{CaseResult, Direction, Level, Location, Measurement, Outcome, Traffic, Verdict};
use crate::yaml::spelling;

/// The JSON report has all of a longer frame or value.
const MOST_FRAME_CHARACTERS: usize = 3 * 260;
const MOST_VALUE_CHARACTERS: usize = 120;

/// A link to a case.
#[derive(Serialize)]
pub struct Reference<'a> {
    anchor: String,
    id: &'a str,
    pub verdict: Verdict,
    #[serde(skip)]
    pub case: &'a CaseResult,
}

impl<'a> Reference<'a> {
    pub fn to(case: &'a CaseResult) -> Self {
        let anchor = format!("{}/{}", case.bench, case.name()).replace(|c: char| !c.is_alphanumeric(), "-");
        Self { anchor, id: &case.id, verdict: case.verdict, case }
    }
}

#[derive(Serialize)]
pub struct CaseView<'a> {
    #[serde(flatten)]
    reference: Reference<'a>,
    title: &'a Message,
    clause: String,
    level: Level,
    rule: bool,
    reason: &'a Message,
    notes: &'a [Message],
    log: &'a [String],
    location: Option<&'a Location>,
    difference: Option<DifferenceView<'a>>,
    measurements: Vec<MeasurementView<'a>>,
    /// The whole exchange, for a case that has no measurement to draw.
    overview: Option<Diagram>,
    traffic: Vec<Row<'a>>,
    omitted: u64,
}

#[derive(Serialize)]
struct DifferenceView<'a> {
    expected: &'a Message,
    /// What was received, before the first wrong byte and from it.
    right: String,
    wrong: String,
    field: Option<&'a str>,
}

#[derive(Serialize)]
struct MeasurementView<'a> {
    #[serde(flatten)]
    measurement: &'a Measurement,
    interval: String,
    window: String,
    spread: Option<String>,
    diagram: Option<Diagram>,
}

#[derive(Serialize)]
struct Row<'a> {
    /// Milliseconds from the first entry.
    at: String,
    direction: Direction,
    link: Option<&'a str>,
    shown: String,
    fields: Vec<(String, String)>,
    problems: &'a [Message],
}

impl<'a> CaseView<'a> {
    pub fn new(case: &'a CaseResult, translator: &Translator) -> Self {
        let measurements: Vec<_> =
            case.measurements.iter().map(|each| MeasurementView::new(each, case, translator)).collect();
        let is_drawn = measurements.iter().any(|view| view.diagram.is_some());
        let mut traffic: Vec<&Traffic> = case.traffic.iter().collect();
        traffic.sort_by(|a, b| a.start_us[1].total_cmp(&b.start_us[1]));
        let zero_us = traffic.first().map_or(0.0, |first| first.start_us[1]);
        let has_links = case.traffic.windows(2).any(|pair| pair[0].link != pair[1].link);
        Self {
            reference: Reference::to(case),
            title: &case.title,
            clause: clause_names(&case.clause, translator),
            level: case.level,
            rule: case.rule,
            reason: &case.reason,
            notes: &case.notes,
            log: &case.log,
            location: case.location.as_ref().filter(|_| !matches!(case.verdict, Verdict::Pass | Verdict::Skip)),
            difference: case.difference.as_ref().map(|difference| {
                let column = difference.column.unwrap_or(usize::MAX);
                let received = difference.received.to_string();
                DifferenceView {
                    expected: &difference.expected,
                    right: received.chars().take(column).collect(),
                    wrong: received.chars().skip(column).collect(),
                    field: difference.field.as_deref(),
                }
            }),
            measurements,
            overview: Diagram::of_exchange(case, translator.language).filter(|_| !is_drawn && !case.rule),
            traffic: traffic.into_iter().map(|entry| Row::new(entry, zero_us, has_links, translator)).collect(),
            omitted: case.traffic_omitted,
        }
    }
}

impl<'a> MeasurementView<'a> {
    fn new(measurement: &'a Measurement, case: &CaseResult, translator: &Translator) -> Self {
        let all =
            Measurement { earliest_us: measurement.lowest_us, latest_us: measurement.highest_us, ..Default::default() };
        let matters = !measurement.stimulus || measurement.outcome != Outcome::Pass;
        Self {
            measurement,
            interval: translator.text(&measurement.interval().to_message()),
            window: translator.text(&measurement.window().to_message()),
            spread: (measurement.count > 1).then(|| translator.text(&all.interval().to_message())),
            diagram: matters.then(|| Diagram::of_measurement(measurement, case, translator.language)),
        }
    }
}

impl<'a> Row<'a> {
    fn new(entry: &'a Traffic, zero_us: f64, has_links: bool, translator: &Translator) -> Self {
        let spelt = |name: &str, value| checksum_as_sent(name, value, &entry.hex.0).unwrap_or_else(|| spelling(value));
        let fields = entry.fields.iter().flatten().filter(|(_, value)| !value.is_null() && *value != "");
        // Where a frame has a name in both languages, a Chinese report needs only the one.
        let is_doubled = |name: &str| {
            translator.language == Language::Zh
                && entry.fields.iter().any(|all| all.contains_key(&format!("{name}_zh")))
        };
        let fields = fields.filter(|(name, _)| !is_doubled(name));
        Self {
            at: format!("{:.3}", (entry.start_us[1] - zero_us) / 1e3),
            direction: entry.direction,
            link: has_links.then_some(&entry.link),
            shown: shortened(&translator.text(&entry.shown()), MOST_FRAME_CHARACTERS),
            fields: fields
                .map(|(name, value)| (translator.field(name), shortened(&spelt(name, value), MOST_VALUE_CHARACTERS)))
                .collect(),
            problems: &entry.problems,
        }
    }
}

pub fn shortened(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
}
