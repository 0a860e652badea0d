//! Each station's exchanges over time: a bar for the requests of each period, and a dot for its worst response time.

use serde::Serialize;

use crate::language::{Language, Translator};
use crate::results::{Results, Station};

/// The chart's plot, in its own units.
const WIDTH: f64 = 600.0;
const HEIGHT: f64 = 60.0;
/// The stations with the most trouble get a chart, and all get a row.
const MOST_CHARTS: usize = 32;
const MOST_PERIODS: usize = 1_000;

#[derive(Serialize)]
struct Bar {
    /// The verdict whose colour it has.
    tone: &'static str,
    x: f64,
    y: f64,
    height: f64,
}

#[derive(Serialize)]
struct Chart {
    bars: Vec<Bar>,
    bar_width: f64,
    dots: Vec<[f64; 2]>,
    most_requests: u64,
    length_us: f64,
}

#[derive(Serialize)]
pub struct StationView<'a> {
    #[serde(flatten)]
    station: &'a Station,
    name: String,
    chart: Option<Chart>,
}

fn rounded(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// `count` is the number of periods that the chart is wide.
fn chart(station: &Station, count: usize) -> Option<Chart> {
    let periods = &station.periods[..station.periods.len().min(count)];
    let most_requests = periods.iter().map(|period| period.counts.total()).max().filter(|most| *most > 0)?;
    let step = WIDTH / count as f64;
    let mut bars = Vec::new();
    let mut dots = Vec::new();
    for (index, period) in periods.iter().enumerate() {
        let x = index as f64 * step;
        let counts = period.counts;
        let mut top = HEIGHT;
        let parts = [
            ("pass", counts.answered),
            ("warn", counts.refused),
            ("inconclusive", counts.damaged),
            ("fail", counts.unanswered),
        ];
        for (tone, count) in parts.into_iter().filter(|(_, count)| *count > 0) {
            // One in ten thousand must still show.
            let height = (count as f64 / most_requests as f64 * HEIGHT).max(2.0);
            top -= height;
            bars.push(Bar { tone, x: rounded(x), y: rounded(top), height: rounded(height) });
        }
        if let Some((worst, highest)) = period.worst_us.zip(station.worst_us) {
            dots.push([x + step / 2.0, HEIGHT * (1.0 - worst / highest.max(1.0))].map(rounded));
        }
    }
    Some(Chart {
        bars,
        bar_width: rounded(step * 0.85),
        dots,
        most_requests,
        length_us: station.period_us * count as f64,
    })
}

pub fn views<'a>(results: &'a Results, language: Language) -> Vec<StationView<'a>> {
    let translator = results.suites.first().map_or_else(|| Translator::new(language), |run| run.translator(language));
    let count =
        results.stations.iter().map(|station| station.periods.len()).max().unwrap_or_default().min(MOST_PERIODS);
    let mut by_trouble: Vec<&Station> = results.stations.iter().collect();
    Station::sort_by_trouble(&mut by_trouble);
    by_trouble.truncate(MOST_CHARTS);
    let view = |station: &'a Station| {
        let is_charted = by_trouble.iter().any(|charted| std::ptr::eq(*charted, station));
        let name = station.name(&translator);
        StationView { station, name, chart: if is_charted { chart(station, count) } else { None } }
    };
    results.stations.iter().map(view).collect()
}
