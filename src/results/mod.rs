//! What a run found. Serialised, this is the JSON report, and every other report is made from it.

mod case;
mod cause;
mod change;
mod clauses;
pub mod digest;
mod measurement;
mod messages;
mod released;
mod retest;
mod run;
mod station;
mod traffic;
mod translated;
mod unrestored;

pub use case::{CaseResult, Difference, Kind, Level, Location, SkipCause, Verdict};
pub use cause::{Cause, CauseId, Failure};
pub use change::SetupChange;
pub use clauses::{ClauseEntry, ClauseList, UntestedRequirement};
pub use measurement::{Measurement, Outcome};
pub use retest::Breach;
pub use run::{Counts, ExitStatus, FileRecord, FileUse, LinkRecord, Options, Results, SIMULATOR, SuiteRun, base_name};
pub use station::{Period, RequestCounts, Station};
pub use traffic::{Direction, DriverSpan, Traffic, TrafficKind};
pub use unrestored::Unrestored;
