//! What a suite asks of the device's line driver.

use super::Plan;
use crate::judge::{Channel, DriverLimits, DriverWatch, Mask, window_of};
use crate::protocol::Side;
use crate::results::CaseResult;
use crate::suite::Merged;
use crate::template::{Dyn, Scope};
use crate::time::{Nanos, Window};
use crate::yaml::FileError;

/// How long a driver may stay on where the suite does not say, in characters: the silence that ends a Modbus frame.
const USUAL_RELEASE: f64 = 3.5;

/// `None` on a link without characters.
pub(super) fn limits(
    merged: &Merged<'_>,
    scope: &Scope,
    channel: &Channel,
    turnaround: Nanos,
) -> Result<Option<DriverLimits>, FileError> {
    let Some(character) = channel.endpoint.line.pace() else { return Ok(None) };
    let release = match merged.key(|file| &file.driver) {
        Some(spec) => window_of([&Dyn::Fixed(None), &spec.release, &spec.tolerance], scope, channel)?,
        None => Window::default(),
    };
    let release = Window { max: release.max.or(Some(turnaround.max(character.chars(USUAL_RELEASE)))), ..release };
    Ok(Some(DriverLimits { character, release, is_asker: channel.dialect.device == Side::Client }))
}

impl Plan<'_> {
    /// For the link on which the pin is seen, if it is on any.
    pub fn driver_watch(&self) -> Option<DriverWatch> {
        let channel = self.channels.iter().find(|channel| channel.endpoint.has_enable)?;
        Some(DriverWatch::new(channel, self.driver?))
    }

    pub fn driver_results(&self, watch: DriverWatch, now: Nanos, mask: &mut Mask) -> Vec<CaseResult> {
        let spec = self.setup.merged.key(|file| &file.driver);
        let blank = CaseResult {
            suite: self.setup.suite.name().to_owned(),
            bench: self.bench.to_owned(),
            clause: spec.and_then(|spec| spec.clause.clone()).unwrap_or_default(),
            ..CaseResult::default()
        };
        let is_stated = spec.is_some_and(|spec| spec.release.get(&self.scope).is_ok_and(|span| span.is_some()));
        watch.conclude(now, &blank, is_stated, mask)
    }
}
