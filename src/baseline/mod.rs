//! Known failures, which do not set the exit code. A baseline changes no verdict.

mod comparison;
mod file;

pub use comparison::Comparison;
pub use file::Baseline;
