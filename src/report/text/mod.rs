//! The reports that are plain text: the terminal's, and JUnit.

pub mod junit;
mod story;
pub mod terminal;
