//! What a run found. Serialised, this is the JSON report, and every other report is made from it.

mod case;
mod measurement;
mod run;
mod traffic;

pub use case::{CaseResult, Difference, Kind, Level, Location, SkipCause, Verdict};
pub use measurement::{Measurement, Outcome};
pub use run::{ClauseEntry, ClauseList, Counts, ExitStatus, FileRecord, LinkRecord, Options, Results, SuiteRun};
pub use traffic::{Direction, Traffic, TrafficKind};
