//! The virtual line: a simulator at the other end, and time that is counted to the bit and never waited for.

mod adapter;
mod agenda;
mod ahead;
mod bench;
mod clock;
mod driver;
mod edges;
mod pod;
#[cfg(test)]
mod stamping_laws;
mod trace;
mod wire;

pub(in crate::link) use clock::EPOCH;
pub use clock::VirtualBench;
pub(super) use pod::PodModel;
pub use trace::{Strand, Trace};
