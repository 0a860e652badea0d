//! How often an analyser looked, and so how well the time of an edge is known.

use std::fmt;
use std::str::FromStr;

use crate::message::{Argument, Message, message};
use crate::time::{Interval, Nanos};

/// Rates of common analysers whose period is no whole number of nanoseconds, so that their stamps are rounded.
const ROUNDED_MEGAHERTZ: [f64; 8] = [1.5, 3.0, 6.0, 12.0, 16.0, 24.0, 32.0, 48.0];
/// How many stamps are looked at to find the rate. More could only show a finer one.
pub(super) const STAMPS_TO_SURVEY: usize = 4096;
const PREFIXES: [(&str, f64); 4] = [("G", 1e9), ("M", 1e6), ("k", 1e3), ("", 1.0)];

/// Samples a second.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct SampleRate(f64);

impl SampleRate {
    pub fn period(self) -> Nanos {
        Nanos(self.period_ns().round().max(1.0) as i64)
    }

    pub fn samples_per_bit(self, baud: u32) -> f64 {
        self.0 / f64::from(baud)
    }

    fn period_ns(self) -> f64 {
        1e9 / self.0
    }

    /// When an edge came that first shows in the sample with this number.
    pub(super) fn edge_before(self, sample: u64) -> Interval {
        let at = sample as f64 * self.period_ns();
        outwards(at - self.period_ns(), at)
    }
}

/// The stamps of a text format: ticks of some unit, on the grid of a sample rate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stamps {
    pub rate: SampleRate,
    tick_ns: f64,
    /// How far the writer may have moved a stamp to make it a whole tick.
    rounding_ns: f64,
}

impl Stamps {
    /// Without a stated rate, takes the lowest that can explain `ticks`: never finer than the truth.
    pub fn new(tick_ns: f64, stated: Option<SampleRate>, ticks: &[u64]) -> Self {
        let rate = stated.unwrap_or_else(|| lowest_rate(tick_ns, ticks));
        let period = rate.period_ns() / tick_ns;
        let rounding_ns = if (period - period.round()).abs() < 1e-6 && period > 0.5 { 0.0 } else { tick_ns };
        Self { rate, tick_ns, rounding_ns }
    }

    /// For ticks that are the samples themselves.
    pub fn of_samples(rate: SampleRate) -> Self {
        Self { rate, tick_ns: rate.period_ns(), rounding_ns: 0.0 }
    }

    pub fn edge_before(self, tick: u64) -> Interval {
        let at = tick as f64 * self.tick_ns;
        outwards(at - self.rate.period_ns() - self.rounding_ns, at + self.rounding_ns)
    }
}

fn outwards(earliest_ns: f64, latest_ns: f64) -> Interval {
    let bounded = |ns: f64| Nanos(ns as i64).min(Nanos::NEVER / 2);
    // The thousandth keeps an error in the last binary place from costing a nanosecond.
    Interval::new(bounded((earliest_ns + 1e-3).floor()), bounded((latest_ns - 1e-3).ceil()))
}

fn lowest_rate(tick_ns: f64, ticks: &[u64]) -> SampleRate {
    let steps = || ticks.windows(2).map(|pair| pair[1].abs_diff(pair[0]));
    let whole = steps().fold(0, greatest_common_divisor).max(1) as f64;
    let fits = |period: f64| steps().all(|step| (step as f64 - (step as f64 / period).round() * period).abs() <= 1.0);
    let mut rounded = ROUNDED_MEGAHERTZ.iter().map(|megahertz| 1e3 / megahertz / tick_ns);
    let period = rounded.find(|period| *period > whole.max(8.0) && fits(*period)).unwrap_or(whole);
    SampleRate(1e9 / (period * tick_ns))
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

impl FromStr for SampleRate {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let lower = text.trim().to_ascii_lowercase();
        let bare = lower.trim_end_matches("hz").trim_end_matches("s/s");
        let scaled = |(prefix, factor): &(&str, f64)| {
            Some(bare.strip_suffix(&prefix.to_ascii_lowercase())?.trim().parse::<f64>().ok()? * factor)
        };
        let hertz = PREFIXES.iter().find_map(scaled).filter(|hertz| (1.0..=1e12).contains(hertz));
        hertz.map(Self).ok_or_else(|| {
            message!("`{text}` is not a sample rate, like 24MHz", text = text.escape_debug().to_string())
        })
    }
}

impl Argument for SampleRate {
    fn to_message(&self) -> Message {
        Message::text(self)
    }
}

impl fmt::Display for SampleRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, factor) = PREFIXES.into_iter().find(|(_, factor)| self.0 >= factor * 0.9999).unwrap_or(("", 1.0));
        write!(f, "{} {prefix}Hz", (self.0 / factor * 1e4).round() / 1e4)
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case(1e6, "1 MHz")]
    #[case(24e6, "24 MHz")]
    #[case(16e6, "16 MHz")]
    #[case(3e6, "3 MHz")]
    #[case(20e3, "20 kHz")]
    #[case(500e6, "500 MHz")]
    fn the_rate_shows_in_stamps_rounded_to_nanoseconds(#[case] hertz: f64, #[case] shown: &str) {
        let samples = [0_u32, 1_003, 1_107, 5_210, 5_521, 90_001, 90_314, 91_000, 2_000_003];
        let ticks = samples.map(|sample| (f64::from(sample) * 1e9 / hertz).round() as u64);
        let stamps = Stamps::new(1.0, None, &ticks);
        assert_eq!(stamps.rate.to_string(), shown);
        assert_eq!(shown.parse::<SampleRate>().unwrap().period(), stamps.rate.period());
        let (edge, truth) = (stamps.edge_before(ticks[1]), stamps.rate.edge_before(1_003));
        assert!(edge.earliest <= truth.earliest && edge.latest >= truth.latest, "{edge} against {truth}");
    }
}
