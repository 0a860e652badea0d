//! The geometry of a timing diagram: frames on two lanes, and below them a window and a measured time.

use serde::Serialize;

use super::case::shortened;
use crate::language::{Language, Translator};
use crate::results::{CaseResult, Direction, Measurement, Traffic, TrafficKind};
use crate::time::Nanos;

/// The plot's edges, in the units of the drawing.
const LEFT: f64 = 78.0;
const RIGHT: f64 = 712.0;
const CHARACTER_WIDTH: f64 = 6.1;
const THINNEST: f64 = 1.5;
/// A limit further off than this many times the rest is pointed at instead of drawn.
const FARTHEST: f64 = 10.0;

#[derive(Serialize)]
pub struct Diagram {
    blocks: Vec<Block>,
    /// When the device's driver was on, if its pin was seen.
    driver: Option<Vec<Bar>>,
    ticks: Vec<Mark>,
    gauge: Option<Gauge>,
}

#[derive(Clone, Copy, Serialize)]
struct Bar {
    x: f64,
    width: f64,
}

#[derive(Serialize)]
struct Block {
    #[serde(flatten)]
    bar: Bar,
    direction: Direction,
    kind: TrafficKind,
    is_damaged: bool,
    label: String,
    /// The measured time, if it is a silence inside this frame.
    gap: Option<Bar>,
}

#[derive(Serialize)]
struct Mark {
    x: f64,
    label: String,
}

#[derive(Serialize)]
struct Gauge {
    origin: f64,
    window: Bar,
    tolerated: Bar,
    min: Option<Mark>,
    max: Option<Mark>,
    is_max_beyond: bool,
    worst: Bar,
    spread: Option<Bar>,
}

/// Microseconds from `zero_us`, to positions.
struct Axis {
    zero_us: f64,
    from: f64,
    to: f64,
}

impl Diagram {
    pub fn of_exchange(case: &CaseResult, language: Language) -> Option<Self> {
        let traffic = &case.traffic;
        let zero_us = traffic.iter().map(|entry| entry.start_us[1]).reduce(f64::min)?;
        let length = traffic.iter().map(|entry| entry.end_us[1] - zero_us).fold(0.0, f64::max);
        let axis = Axis { zero_us, from: -0.01 * length, to: 1.03 * length };
        (traffic.len() > 1 && length > 0.0).then(|| axis.diagram(case, None, language))
    }

    pub fn of_measurement(measurement: &Measurement, case: &CaseResult, language: Language) -> Self {
        let Measurement { origin_us, min_us, max_us, tolerance_us, earliest_us, latest_us, .. } = *measurement;
        let near = latest_us.max(min_us.unwrap_or(0.0));
        let drawn_max = max_us.filter(|max| *max <= FARTHEST * near || min_us.is_none());
        let length = near.max(-earliest_us).max(drawn_max.map_or(0.0, |max| max + tolerance_us)).max(1.0);
        // The spread may stretch the axis a little, but not so far that the limit is lost.
        let length = length.max(measurement.highest_us.min(2.0 * length));
        let axis = Axis { zero_us: origin_us, from: earliest_us.min(0.0) - 0.4 * length, to: 1.45 * length };
        let (least, most) = (min_us.unwrap_or(0.0), max_us.unwrap_or(f64::MAX));
        let limit = |us: f64| Mark { x: axis.x(us), label: Nanos::from_micros_f64(us).to_string() };
        let gauge = Gauge {
            origin: axis.x(0.0),
            window: axis.bar(least, most),
            tolerated: axis.bar(min_us.map_or(0.0, |min| min - tolerance_us), most + tolerance_us),
            min: min_us.map(limit),
            max: max_us.map(limit),
            is_max_beyond: most > axis.to,
            worst: axis.bar(earliest_us, latest_us),
            spread: (measurement.count > 1).then(|| axis.bar(measurement.lowest_us, measurement.highest_us)),
        };
        axis.diagram(case, Some(gauge), language)
    }
}

impl Axis {
    fn x(&self, us: f64) -> f64 {
        let share = ((us - self.from) / (self.to - self.from)).clamp(0.0, 1.0);
        if share.is_nan() { LEFT } else { tenths(LEFT + share * (RIGHT - LEFT)) }
    }

    fn bar(&self, from: f64, to: f64) -> Bar {
        Bar { x: self.x(from), width: tenths(self.x(to) - self.x(from)).max(THINNEST) }
    }

    fn diagram(&self, case: &CaseResult, gauge: Option<Gauge>, language: Language) -> Diagram {
        let spans =
            case.driver.iter().map(|span| [span.on_us, span.off_us.unwrap_or(f64::MAX)].map(|us| us - self.zero_us));
        let shown = spans.filter(|[on, off]| *off >= self.from && *on <= self.to).map(|[on, off]| self.bar(on, off));
        Diagram {
            driver: (!case.driver.is_empty()).then(|| shown.collect()),
            blocks: case.traffic.iter().filter_map(|entry| self.block(entry, gauge.as_ref(), language)).collect(),
            ticks: self.ticks(),
            gauge,
        }
    }

    fn block(&self, entry: &Traffic, gauge: Option<&Gauge>, language: Language) -> Option<Block> {
        let (start, end) = (entry.start_us[1] - self.zero_us, entry.end_us[1] - self.zero_us);
        (end >= self.from && start <= self.to).then(|| {
            let bar = self.bar(start, end);
            let gap = gauge
                .filter(|_| start < -1.0 && end > 1.0)
                .map(|gauge| Bar { x: gauge.origin, width: tenths(gauge.worst.x - gauge.origin) });
            let gap = gap.filter(|gap| gap.width > 0.0 && gap.x + gap.width < bar.x + bar.width);
            let room = ((gap.map_or(bar.width, |gap| gap.x - bar.x) - 8.0) / CHARACTER_WIDTH) as usize;
            let shown = Translator::new(language).text(&entry.shown());
            // A Chinese character takes the room of two.
            let room = if shown.is_ascii() { room } else { room / 2 };
            let label = if room >= 3 { shortened(&shown, room) } else { String::new() };
            Block {
                bar,
                direction: entry.direction,
                kind: entry.kind,
                is_damaged: !entry.problems.is_empty(),
                label,
                gap,
            }
        })
    }

    /// Four to ten, at multiples of 1, 2 or 5.
    fn ticks(&self) -> Vec<Mark> {
        let rough = (self.to - self.from) / 9.0;
        let power = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|step| *step >= rough);
        let step = step.unwrap_or(10.0 * power);
        let (unit, symbol) =
            [(1e6, "s"), (1e3, "ms")].into_iter().find(|(unit, _)| self.to >= *unit).unwrap_or((1.0, "µs"));
        let instants = (0..12).map(|index| ((self.from / step).ceil() + f64::from(index)) * step);
        let label =
            |us: f64| if us == 0.0 { "0".to_owned() } else { format!("{} {symbol}", (us / unit * 1e3).round() / 1e3) };
        instants.filter(|us| *us <= self.to).map(|us| Mark { x: self.x(us), label: label(us) }).collect()
    }
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::report::samples::case;
    use crate::results::Verdict;

    #[rstest]
    #[case(14_000, true)]
    #[case(15_500, false)]
    fn a_time_is_drawn_on_its_side_of_the_limit(#[case] us: i64, #[case] is_inside: bool) {
        let gauge = Diagram::of_measurement(
            &case("a", Verdict::Pass, us).measurements[0],
            &CaseResult::default(),
            Language::En,
        )
        .gauge
        .unwrap();
        let limit = gauge.max.unwrap().x;
        assert_eq!(gauge.worst.x < limit, is_inside);
        let drawn_us = (gauge.worst.x - gauge.origin) / (limit - gauge.origin) * 15_000.0;
        assert!((drawn_us - us as f64).abs() < 20.0, "{drawn_us}");
    }
}
