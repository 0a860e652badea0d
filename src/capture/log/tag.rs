//! The words that a program puts after every line that it logs, such as the name of its port.

use super::{Way, mark, plain};
use crate::capture::Lines;

const LINES_READ: usize = 200;

/// What follows the last space, with that space.
fn last_word(line: &str) -> Option<&str> {
    line.rfind([' ', '\t']).map(|at| &line[at..])
}

/// The words with which the first lines of both directions all end. Empty if there are none.
pub fn tag(mut lines: Lines<'_>) -> String {
    let mut marked: Vec<(Way, String)> = Vec::new();
    while lines.number() < LINES_READ as u64 && lines.advance().unwrap_or(false) {
        let line = plain(&lines.decoded()).trim_end().to_owned();
        marked.extend(mark::all(&line).next().map(|found| (found.mark.way(), line.clone())));
    }
    let mut tag = String::new();
    loop {
        let rest = |line: &'_ str| line.strip_suffix(&tag).and_then(last_word).map(str::to_owned);
        let Some(word) = marked.last().and_then(|(_, line)| rest(line)) else { return tag };
        let sharing: Vec<Way> =
            marked.iter().filter(|(_, line)| rest(line).as_ref() == Some(&word)).map(|(way, _)| *way).collect();
        let has_both_ways = sharing.contains(&Way::Sent) && sharing.contains(&Way::Received);
        if !has_both_ways || 5 * sharing.len() < 4 * marked.len() || tag.len() > 200 {
            return tag;
        }
        tag.insert_str(0, &word);
    }
}
