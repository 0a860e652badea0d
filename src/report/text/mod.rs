//! The reports that are plain text: the terminal's, and JUnit.

pub mod causes;
pub mod junit;
pub mod left_changed;
mod story;
pub mod terminal;
