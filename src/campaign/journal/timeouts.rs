//! Which earlier verdicts a raised timeout could make untrue.
//!
//! A suite may use a timeout as a wait, a silence or a limit. Each of those bears on a verdict only in a case that
//! lasts about that long. So a case that was over well within the old timeout would end the same under a longer one.

use std::collections::BTreeMap;

use crate::results::{CaseResult, SetupChange, Verdict};
use crate::time::{Nanos, Span};

/// A case that lasted this share of the timeout may have depended on it, since a limit can have a tolerance.
const NEAR: f64 = 0.5;

pub struct RaisedTimeout {
    near_us: f64,
}

fn length(text: Option<&str>) -> Option<Nanos> {
    text?.parse::<Span>().ok()?.on(None)
}

impl RaisedTimeout {
    /// None for any other change of a device's key.
    pub fn of(change: &SetupChange) -> Option<Self> {
        let old = length(change.old.as_deref())?;
        let new = length(change.new.as_deref())?;
        if !change.key.ends_with("timeout") || change.key.starts_with("simulation.") || new < old {
            return None;
        }
        Some(Self { near_us: old.as_micros() * NEAR })
    }

    /// The cases to run again, with their verdicts so far. `standing` is in the order in which they ran.
    pub fn cases_in_doubt(&self, standing: &[&CaseResult]) -> BTreeMap<String, Verdict> {
        let mut in_doubt = BTreeMap::new();
        for case in standing.iter().filter(|case| !case.rule) {
            // An answer that came too late for one case may have spoilt a later one.
            let may_be_spoilt = !in_doubt.is_empty() && !matches!(case.verdict, Verdict::Pass | Verdict::Skip);
            if case.duration_us >= self.near_us || may_be_spoilt {
                in_doubt.insert(case.id.clone(), case.verdict);
            }
        }
        in_doubt
    }

    /// A rule that has objected to so long a time. It cannot be judged again, since the frames are gone.
    pub fn rule_in_doubt<'a>(&self, standing: &[&'a CaseResult]) -> Option<&'a CaseResult> {
        let is_near = |rule: &CaseResult| rule.measurements.iter().any(|measured| measured.latest_us >= self.near_us);
        standing.iter().copied().find(|case| case.rule && case.verdict != Verdict::Pass && is_near(case))
    }
}
