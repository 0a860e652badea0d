//! Durations in units, intervals that contain an instant, and the windows they are held against.

mod character;
mod interval;
mod nanos;
mod span;

pub use character::{Character, Format, Parity};
pub use interval::{Fit, Interval, Window};
pub use nanos::Nanos;
pub use span::Span;
