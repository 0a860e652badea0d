//! Chinese for the results of 0.1.0 and 0.2.0, which hold finished English alone.
//!
//! This is the only code that takes a message apart. It guesses the entry and its arguments from the text.

mod search;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use super::catalogue::Catalogue;
use super::entry::Entry;
use super::{Translator, prose};
use search::{Left, Rendering, Search};

/// The entries whose fixed texts the line has.
fn candidates<'a>(catalogue: &'a Catalogue, line: &str) -> Vec<&'a Entry> {
    let entries = catalogue.with_a_keyword_among(prose::runs_of_letters(line));
    entries.filter(|entry| entry.fixed_texts().all(|text| line.contains(text))).collect()
}

impl Translator {
    /// The Chinese, and whether it is whole. `quotations` are a device's texts, which stay as they are.
    pub(super) fn guess(&self, english: &str, quotations: &[String]) -> (String, bool) {
        let mut lines = Vec::new();
        let mut is_whole = true;
        for line in english.split('\n') {
            let (indent, rest) = line.split_at(line.len() - line.trim_start().len());
            let rendering = self.guess_line(rest, quotations);
            is_whole &= rendering.left == Left::Nothing;
            lines.push(indent.to_owned() + &rendering.text);
        }
        (lines.join("\n"), is_whole)
    }

    fn guess_line(&self, line: &str, quotations: &[String]) -> Rendering {
        let mut built_in = candidates(Catalogue::built_in(), line);
        built_in.sort_by_key(|entry| (Reverse(entry.fixed_length), self.place_of(entry).unwrap_or(usize::MAX)));
        let mut entries = candidates(&self.own, line);
        entries.sort_by_key(|entry| Reverse(entry.fixed_length));
        entries.extend(built_in);
        let quoted: Vec<String> = quotations.iter().filter(|text| line.contains(*text)).cloned().collect();
        Search::new(&entries, &quoted).best(line)
    }
}
