//! Testing a suite with faults that nobody chose: a saboteur, which knows no protocol, stands between the suite and
//! its clean simulator and changes one thing.

mod edit;
mod lens;
mod mutant;
mod reasons;
mod survey;
#[cfg(test)]
mod tests;
mod trial;
mod wrapper;

pub use reasons::{Reason, Reasons, SurvivorList};
pub use trial::{Choice, Fate, Sample, Tried, sabotage};
