//! The reports that are plain text: the terminal's, and JUnit.

pub mod causes;
pub mod junit;
pub mod left_changed;
mod story;
pub mod terminal;

use crate::language::Translator;

/// The first `most` of some ids, and how many more there are.
pub fn first_few<'a>(ids: impl ExactSizeIterator<Item = &'a str>, most: usize, translator: &Translator) -> String {
    let more = ids.len().saturating_sub(most);
    let mut text = ids.take(most).collect::<Vec<_>>().join(", ");
    if more > 0 {
        text += &translator.text(&format!(" and {more} more"));
    }
    text
}
