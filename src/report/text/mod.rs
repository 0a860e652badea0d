//! The reports that are plain text: the terminal's, and JUnit.

pub mod causes;
pub mod junit;
pub mod left_changed;
mod stations;
mod story;
pub mod terminal;

pub use self::story::name_of;
use crate::language::Translator;
use crate::message::message;

/// The first `most` of some ids, and how many more there are.
pub fn first_few<'a>(ids: impl ExactSizeIterator<Item = &'a str>, most: usize, translator: &Translator) -> String {
    let more = ids.len().saturating_sub(most);
    let named = ids.take(most).collect::<Vec<_>>().join(", ");
    if more == 0 { named } else { translator.text(&message!("{named} and {more} more", named, more)) }
}
