//! One turn of a device's line driver, and what its instants show.

use super::{Finding, Symptom};
use crate::message::{Message, message};
use crate::results::{Measurement, Outcome};
use crate::time::{Character, Interval, Nanos, Window};

/// Two clocks round the length of a character differently.
const ROUNDING: Nanos = Nanos::micros(1);
/// A UART looks at a bit near its middle, so it loses one of which more than this share is missing.
const BEARABLE_BITS: f64 = 0.45;

/// What is asked of a driver. Each is a rule in the results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    OnFirst,
    Held,
    Released,
    OnlyWhenAsked,
}

impl Duty {
    pub const ALL: [Self; 4] = [Self::OnFirst, Self::Held, Self::Released, Self::OnlyWhenAsked];

    pub fn id(self) -> &'static str {
        match self {
            Self::OnFirst => "driver-on-first",
            Self::Held => "driver-held",
            Self::Released => "driver-released",
            Self::OnlyWhenAsked => "driver-only-when-asked",
        }
    }

    pub fn title(self) -> Message {
        Message::phrase(match self {
            Self::OnFirst => "Switches its driver on before its first start bit",
            Self::Held => "Keeps its driver on until its last stop bit has ended",
            Self::Released => "Switches its driver off before the other side may send",
            Self::OnlyWhenAsked => "Switches its driver on only to send",
        })
    }

    pub fn cause(self) -> &'static str {
        match self {
            Self::OnFirst => "driver-on-late",
            Self::Held => "driver-released-early",
            Self::Released => "driver-released-late",
            Self::OnlyWhenAsked => "driver-on-unasked",
        }
    }
}

/// What a suite allows a driver on a link.
#[derive(Clone, Copy, Debug)]
pub struct DriverLimits {
    pub character: Character,
    /// From the end of the last stop bit to the release.
    pub release: Window,
    /// Whether the device begins the exchanges, and so may hold a line that nobody else wants.
    pub is_asker: bool,
}

/// What the UART put out in one turn.
#[derive(Clone, Copy, Debug)]
pub struct Output {
    pub start: Interval,
    pub end: Interval,
    pub ends_with_a_break: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Drive {
    pub on: Option<Interval>,
    pub off: Option<Interval>,
    pub output: Option<Output>,
    /// When the other side last began to send with the driver on, if it has since the last character.
    pub crossed: Option<Interval>,
    /// How far a real device's release may be from that of an emulator.
    pub doubt: Nanos,
    /// Whether it was on when the capture began.
    pub is_clipped: bool,
}

/// How a turn did at one duty.
pub struct Reading {
    pub duty: Duty,
    pub measurement: Option<Measurement>,
    pub failure: Option<Finding>,
    /// Whether that failure has cost either side a bit.
    pub spoils: bool,
}

impl Reading {
    fn kept(duty: Duty) -> Self {
        Self { duty, measurement: None, failure: None, spoils: false }
    }

    fn broken(duty: Duty, reason: Message, spoils: bool) -> Self {
        let failure = Finding::new(reason, None).of(Symptom::Driver(duty.cause()));
        Self { duty, measurement: None, failure: Some(failure), spoils }
    }

    fn of(duty: Duty, measurement: Measurement, reason: impl FnOnce() -> Message, spoils: bool) -> Self {
        let reading =
            if measurement.outcome == Outcome::Fail { Self::broken(duty, reason(), spoils) } else { Self::kept(duty) };
        Self { measurement: Some(measurement), ..reading }
    }
}

/// In whole microseconds, as a firmware's author thinks of it, if that is all there is to say.
fn brief(time: Interval) -> Message {
    let [earliest, latest] = time.as_micros().map(f64::round);
    let is_plain = earliest == latest && (10.0..1000.0).contains(&latest);
    if is_plain { Message::Text(format!("{latest} µs")) } else { Message::Time(time) }
}

fn not_negative(name: &'static str, from: Interval, to: Interval) -> Measurement {
    let window = Window { min: Some(Nanos::ZERO), max: None, tolerance: ROUNDING };
    Measurement::new(Message::phrase(name), from, to - from, window)
}

impl Drive {
    pub fn is_on(&self) -> bool {
        self.on.is_some() && self.off.is_none()
    }

    /// All that can be said of it at `now`, which stands for the release of a driver that is still on.
    pub fn readings(&self, limits: &DriverLimits, now: Interval) -> impl Iterator<Item = Reading> {
        [self.lead(limits), self.hold(limits), self.release(limits, now), self.purpose(limits, now)]
            .into_iter()
            .flatten()
    }

    fn lead(&self, limits: &DriverLimits) -> Option<Reading> {
        let start = self.output.filter(|_| !self.is_clipped)?.start;
        let Some(on) = self.on else {
            return Some(Reading::broken(
                Duty::OnFirst,
                "sent with the driver off, which nobody can hear".into(),
                true,
            ));
        };
        let late = on - start;
        let reason = || message!("switched the driver on {late} after its first start bit began", late = brief(late));
        let measurement = not_negative("the time from the driver's switching on to the first start bit", on, start);
        Some(Reading::of(Duty::OnFirst, measurement, reason, late.latest > limits.character.bits(BEARABLE_BITS)))
    }

    fn hold(&self, limits: &DriverLimits) -> Option<Reading> {
        let (end, off) = (self.output?.end, self.off?);
        let early = end - off;
        let reason = || message!("released the driver {early} before its last stop bit ended", early = brief(early));
        let measurement = not_negative("the time from the last stop bit to the driver's release", end, off);
        let harmless = limits.character.bits(f64::from(limits.character.format.stop_bits) + BEARABLE_BITS);
        Some(Reading::of(Duty::Held, measurement, reason, early.latest > harmless))
    }

    fn release(&self, limits: &DriverLimits, now: Interval) -> Option<Reading> {
        let end = self.output.filter(|output| !output.ends_with_a_break && self.on.is_some())?.end;
        let limit = limits.release;
        let name = Message::phrase("the time from the last stop bit to the driver's release");
        let held = (self.off.unwrap_or(now) - end).widened(self.doubt);
        let measurement = Measurement::new(name, end, held, limit);
        let was_lawful = |at: Interval| at.latest - end.earliest >= limit.max.unwrap_or_default() - ROUNDING;
        let reason = || match self.off {
            Some(_) => {
                message!("released the driver {held} after its last stop bit ended; the limit is {limit}", held, limit)
            }
            None => message!(
                "still had the driver on {held} after its last stop bit ended; the limit is {limit}",
                held,
                limit
            ),
        };
        let is_known = self.off.is_some() || measurement.outcome == Outcome::Fail;
        is_known.then(|| Reading::of(Duty::Released, measurement, reason, self.crossed.is_some_and(was_lawful)))
    }

    fn purpose(&self, limits: &DriverLimits, now: Interval) -> Option<Reading> {
        let length = self.off.unwrap_or(now) - self.on?;
        let reason = match (self.output, self.crossed) {
            (Some(_), _) => return Some(Reading::kept(Duty::OnlyWhenAsked)),
            (None, Some(_)) => {
                message!("had the driver on for {length} and sent nothing, while the other side did", length)
            }
            (None, None) if limits.is_asker || self.is_clipped || self.off.is_none() => return None,
            (None, None) => message!("had the driver on for {length} and sent nothing", length),
        };
        Some(Reading::broken(Duty::OnlyWhenAsked, reason, self.crossed.is_some()))
    }
}
