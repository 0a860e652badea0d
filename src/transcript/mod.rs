//! The record of a run or a capture: what was on each line, and when.

mod event;
mod line;
mod parity;

pub use event::{Char, Driving, Event, Flaw, Octet, Port};
pub use line::{Burst, Line, Medium, Symbol};
pub use parity::{with_parity, without_parity};
