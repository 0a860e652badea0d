//! The one unit of time inside wirecheck.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::time::Duration;

/// A duration, or an instant counted from the start of a run. Arithmetic saturates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Nanos(pub i64);

impl Nanos {
    pub const ZERO: Self = Self(0);
    /// Later than any run lasts, with room left to add to it.
    pub const NEVER: Self = Self(i64::MAX / 4);

    pub const fn micros(count: i64) -> Self {
        Self(count.saturating_mul(1_000))
    }

    pub const fn millis(count: i64) -> Self {
        Self(count.saturating_mul(1_000_000))
    }

    pub const fn seconds(count: i64) -> Self {
        Self(count.saturating_mul(1_000_000_000))
    }

    pub fn from_micros_f64(count: f64) -> Self {
        Self((count * 1e3).round() as i64)
    }

    pub fn as_micros(self) -> f64 {
        self.0 as f64 / 1e3
    }

    pub fn as_millis(self) -> f64 {
        self.0 as f64 / 1e6
    }

    pub fn as_seconds(self) -> f64 {
        self.0 as f64 / 1e9
    }

    /// This duration times `factor`, to the nearest nanosecond.
    pub fn scaled(self, factor: f64) -> Self {
        Self((self.0 as f64 * factor).round() as i64)
    }

    /// As a standard duration; a negative one becomes zero.
    pub fn to_duration(self) -> Duration {
        Duration::from_nanos(self.0.max(0).unsigned_abs())
    }

    /// The unit that shows this duration best: its size in nanoseconds and its symbol.
    pub(super) fn unit(self) -> (f64, &'static str) {
        match self.0.unsigned_abs() {
            0 => (1e6, "ms"),
            1..100_000 => (1e3, "µs"),
            100_000..10_000_000_000 => (1e6, "ms"),
            _ => (1e9, "s"),
        }
    }

    /// The number of `unit`s, to the microsecond or finer, without trailing zeros.
    pub(super) fn digits(self, unit: f64) -> String {
        let decimals = if unit > 1e6 { 6 } else { 3 };
        let text = format!("{:.decimals$}", self.0 as f64 / unit);
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

impl From<Duration> for Nanos {
    fn from(duration: Duration) -> Self {
        Self(i64::try_from(duration.as_nanos()).unwrap_or(i64::MAX))
    }
}

impl fmt::Display for Nanos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (unit, symbol) = self.unit();
        write!(f, "{} {symbol}", self.digits(unit))
    }
}

impl Add for Nanos {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Nanos {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Nanos {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Neg for Nanos {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

impl Mul<i64> for Nanos {
    type Output = Self;
    fn mul(self, factor: i64) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl Div<i64> for Nanos {
    type Output = Self;
    fn div(self, divisor: i64) -> Self {
        Self(self.0 / divisor)
    }
}
