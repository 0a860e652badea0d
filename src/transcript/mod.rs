//! The record of a run or a capture: what was on each line, and when.

mod event;
mod line;

pub use event::{Event, Flaw, Octet, Port};
pub use line::{Burst, Line, Medium, Symbol};
