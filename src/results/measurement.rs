//! A measured time, kept with its limits.

use serde::{Deserialize, Serialize};

use crate::message::Message;
use crate::time::{Fit, Interval, Nanos, Window};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Pass,
    #[default]
    Inconclusive,
    Fail,
}

/// All measurements of one name and window in a case: the worst of them, and how they spread.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Measurement {
    pub name: Message,
    /// The interval that contains the worst of the durations.
    pub earliest_us: f64,
    pub latest_us: f64,
    /// The limits as the suite states them, without the tolerance.
    pub min_us: Option<f64>,
    pub max_us: Option<f64>,
    pub tolerance_us: f64,
    pub outcome: Outcome,
    /// From the worse end of the interval to the nearer limit with its tolerance; negative when past it.
    pub margin_us: f64,
    /// The instant from which the worst duration was measured, on the clock of the traffic.
    pub origin_us: f64,
    /// Whether it times our own stimulus, and so says nothing of the device.
    pub stimulus: bool,
    pub count: u64,
    /// The least `earliest_us` and the greatest `latest_us` of all.
    pub lowest_us: f64,
    pub highest_us: f64,
}

impl Measurement {
    pub fn new(name: Message, origin: Interval, seen: Interval, window: Window) -> Self {
        let [earliest_us, latest_us] = seen.as_micros();
        Self {
            name,
            earliest_us,
            latest_us,
            min_us: window.min.map(Nanos::as_micros),
            max_us: window.max.map(Nanos::as_micros),
            tolerance_us: window.tolerance.as_micros(),
            outcome: match window.fit(seen) {
                Fit::Inside => Outcome::Pass,
                Fit::Straddles => Outcome::Inconclusive,
                Fit::Outside => Outcome::Fail,
            },
            margin_us: window.margin(seen).as_micros(),
            origin_us: origin.latest.as_micros(),
            stimulus: false,
            count: 1,
            lowest_us: earliest_us,
            highest_us: latest_us,
        }
    }

    pub fn interval(&self) -> Interval {
        Interval::new(Nanos::from_micros_f64(self.earliest_us), Nanos::from_micros_f64(self.latest_us))
    }

    pub fn window(&self) -> Window {
        Window {
            min: self.min_us.map(Nanos::from_micros_f64),
            max: self.max_us.map(Nanos::from_micros_f64),
            tolerance: Nanos::from_micros_f64(self.tolerance_us),
        }
    }

    /// Takes in another measurement of the same thing.
    pub fn absorb(&mut self, other: Self) {
        let count = self.count + other.count;
        let (lowest_us, highest_us) = (self.lowest_us.min(other.lowest_us), self.highest_us.max(other.highest_us));
        if (other.outcome, -other.margin_us) > (self.outcome, -self.margin_us) {
            *self = other;
        }
        (self.count, self.lowest_us, self.highest_us) = (count, lowest_us, highest_us);
    }
}
