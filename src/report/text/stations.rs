//! What became of each station's requests, as a table.

use console::{Alignment, measure_text_width, pad_str};

use crate::language::{Language, Translator};
use crate::message::message;
use crate::report::inert;
use crate::report::words;
use crate::results::{Results, Station};
use crate::time::Nanos;

/// The others are in the JSON and the HTML.
const MOST_ROWS: usize = 40;
/// Among the words of the HTML report.
const HEADINGS: [&str; 8] = ["station", "requests", "answered", "refused", "damaged", "unanswered", "median", "worst"];

fn row(station: &Station, translator: &Translator) -> [String; 8] {
    let time = |us: Option<f64>| us.map_or("-".to_owned(), |us| Nanos::from_micros_f64(us).to_string());
    let counts = station.counts;
    [
        inert(station.name(translator).trim_end()).replace('\n', " "),
        station.requests.to_string(),
        counts.answered.to_string(),
        counts.refused.to_string(),
        counts.damaged.to_string(),
        counts.unanswered.to_string(),
        time(station.median_us),
        time(station.worst_us),
    ]
}

/// Empty unless the results are of a capture with requests.
pub fn block(results: &Results, language: Language) -> String {
    if results.stations.is_empty() {
        return String::new();
    }
    let mut stations: Vec<&Station> = results.stations.iter().collect();
    if stations.len() > MOST_ROWS {
        Station::sort_by_trouble(&mut stations);
    }
    let translator = results.suites.first().map_or_else(|| Translator::new(language), |run| run.translator(language));
    let words = words::table(language);
    let mut rows = vec![HEADINGS.map(|key| words[key].clone())];
    for station in stations.iter().take(MOST_ROWS) {
        rows.push(row(station, &translator));
    }
    let width = |column: usize| rows.iter().map(|row| measure_text_width(&row[column])).max().unwrap_or_default();
    let mut text = String::new();
    for row in &rows {
        let cell = |(column, cell): (usize, &String)| {
            pad_str(cell, width(column), if column == 0 { Alignment::Left } else { Alignment::Right }, None)
                .into_owned()
        };
        text += &row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ");
        text.push('\n');
    }
    if stations.len() > MOST_ROWS {
        text += &translator.text(&message!(
            "and {count} more stations, in the JSON and HTML reports",
            count = stations.len() - MOST_ROWS
        ));
        text.push('\n');
    }
    text + "\n"
}
