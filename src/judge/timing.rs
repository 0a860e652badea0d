//! Holding measured times against their windows.

use super::{Channel, Edge, Finding, Seen, Symptom, edge_of};
use crate::message::{Message, message};
use crate::results::{Measurement, Outcome};
use crate::suite::WindowSpec;
use crate::template::{Dyn, Scope};
use crate::time::{Interval, Nanos, Span, Window};
use crate::yaml::{At, FileError, Place};

/// The most measurements of different names or windows that one result keeps, but for those that do not pass.
const MOST_KEPT: usize = 200;

/// The length of a duration on a link.
pub fn length_of(span: Span, channel: &Channel) -> Result<Nanos, FileError> {
    span.on(channel.endpoint.line.character).ok_or_else(|| {
        FileError::new(message!("`{span}` has no length on a link without a baud rate", span))
            .help("add ?baud=9600 to the link's URL")
    })
}

/// A window from its `min`, `max` and `tolerance`.
pub fn window_of(limits: [&Dyn<Option<Span>>; 3], scope: &Scope, channel: &Channel) -> Result<Window, FileError> {
    let [min, max, tolerance] = limits.map(|limit| limit.get(scope)?.map(|span| length_of(span, channel)).transpose());
    Ok(Window { min: min?, max: max?, tolerance: tolerance?.unwrap_or_default() })
}

/// The measurements of one case or rule.
#[derive(Clone, Debug, Default)]
pub struct Stopwatch {
    pub measurements: Vec<Measurement>,
    /// The first that the rig could not decide.
    pub doubt: Option<Finding>,
}

impl Stopwatch {
    pub fn keep(&mut self, measurement: Measurement) {
        let is_same = |kept: &&mut Measurement| kept.name == measurement.name && kept.window() == measurement.window();
        let room = if measurement.outcome == Outcome::Pass { MOST_KEPT } else { MOST_KEPT * 2 };
        if let Some(kept) = self.measurements.iter_mut().find(is_same) {
            kept.absorb(measurement);
        } else if self.measurements.len() < room {
            self.measurements.push(measurement);
        }
    }

    /// How near any measurement has come to a limit, in microseconds.
    pub fn least_margin(&self) -> f64 {
        self.measurements.iter().map(|measurement| measurement.margin_us).fold(f64::MAX, f64::min)
    }

    /// Keeps a measurement, and gives the failure if it is one. Its name tells its cause from others.
    pub fn judge(&mut self, measurement: Measurement, channel: &Channel, place: Option<&Place>) -> Option<Finding> {
        self.judge_named(measurement, true, channel, place)
    }

    fn judge_named(
        &mut self,
        measurement: Measurement,
        has_its_own_name: bool,
        channel: &Channel,
        place: Option<&Place>,
    ) -> Option<Finding> {
        let (outcome, seen, window) = (measurement.outcome, measurement.interval(), measurement.window());
        let said = || message!("{name} was {seen}; the limit is {window}", name = measurement.name, seen, window);
        let mut failure = None;
        if outcome == Outcome::Fail {
            let name = Some(measurement.name.to_string()).filter(|_| has_its_own_name);
            let is_early = window.min.is_some_and(|min| seen.latest < min);
            let symptom = if is_early { Symptom::Early(name) } else { Symptom::Late(name) };
            failure = Some(Finding::new(said(), place).of(symptom));
        }
        if outcome == Outcome::Inconclusive && self.doubt.is_none() {
            let why = message!("The interval is {width} wide and straddles it", width = seen.width());
            let reason = said().followed_by(". ", why).followed_by("; ", channel.endpoint.remedy());
            self.doubt = Some(Finding::new(reason, place));
        }
        self.keep(measurement);
        failure
    }

    fn against(
        &mut self,
        spec: &At<WindowSpec>,
        usual_name: Message,
        scope: &Scope,
        channel: &Channel,
        measure: impl FnOnce(Window) -> Option<(Interval, Interval)>,
    ) -> Result<Option<Finding>, FileError> {
        let window = window_of([&spec.min, &spec.max, &spec.tolerance], scope, channel)
            .map_err(|error| error.at(spec.place.as_ref()))?;
        let Some((origin, seen)) = measure(window).filter(|_| window.min.or(window.max).is_some()) else {
            return Ok(None);
        };
        let name = spec.name.message(scope)?;
        let has_its_own_name = name.is_some();
        let measurement = Measurement::new(name.unwrap_or(usual_name), origin, seen, window);
        Ok(self.judge_named(measurement, has_its_own_name, channel, spec.place.as_ref()))
    }

    /// The instant from which a window counts, if there is one.
    pub fn origin(spec: &WindowSpec, previous: Option<Interval>, scope: &Scope) -> Result<Option<Interval>, FileError> {
        spec.since.as_ref().map_or(Ok(previous), |since| edge_of(since, Edge::End, scope))
    }

    /// Judges the time from the end of the previous event to the start of this one.
    pub fn after(
        &mut self,
        spec: &At<WindowSpec>,
        usual_name: Message,
        previous: Option<Interval>,
        seen: &Seen,
        scope: &Scope,
    ) -> Result<Option<Finding>, FileError> {
        let origin = Self::origin(spec, previous, scope)?;
        let since = |origin| (origin, seen.channel.endpoint.true_length(seen.start - origin));
        self.against(spec, usual_name, scope, &seen.channel, |_| origin.map(since))
    }

    /// Judges the windows that concern an event alone: the gaps in it, and its length.
    pub fn inside(
        &mut self,
        [gap, length]: [&Option<At<WindowSpec>>; 2],
        seen: &Seen,
        scope: &Scope,
    ) -> Result<Option<Finding>, FileError> {
        let endpoint = &seen.channel.endpoint;
        let mut failure = None;
        if let Some(spec) = gap {
            failure = self.against(spec, "the gap between bytes".into(), scope, &seen.channel, |window| {
                let ((longest, origin), shortest) = (seen.octets.longest_gap?, seen.octets.shortest_gap?);
                let worse = |gap: Interval| (window.fit(gap), -window.margin(gap));
                let worst = if worse(shortest) > worse(longest) { shortest } else { longest };
                Some((origin, endpoint.own_length(worst).widened(endpoint.remarks.gap_doubt())))
            })?;
        }
        if let Some(spec) = length {
            let name = message!("the length of the {kind}", kind = seen.kind);
            failure = failure.or(self.against(spec, name, scope, &seen.channel, |_| {
                Some((seen.start, endpoint.true_length(seen.length())))
            })?);
        }
        Ok(failure)
    }
}
