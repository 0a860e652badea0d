//! Characters and breaks from the edges of a wire, and the settings of a wire from its edges.

mod pace;
mod receiver;
mod survey;
#[cfg(test)]
mod tests;
mod waveform;

pub use pace::Pace;
pub use receiver::{Char, Receiver, Settings, Signal};
pub use survey::{Given, Head, heads};
pub use waveform::waveform;
