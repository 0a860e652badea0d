//! Finding the id and the arguments of a message, and of the messages among its arguments.
//!
//! Of all ways to read a text, the best leaves the fewest letters untranslated. Of those, it is the one that puts the
//! fewest whole clauses inside an argument, and then the one whose entry comes first.

use std::collections::HashMap;
use std::rc::Rc;

use crate::language::entry::{Entry, Shape};
use crate::language::prose;

/// Past these, the rest of a text stays English. No message of ours comes near them.
const LONGEST_MESSAGE: usize = 4 << 10;
const LONGEST_TRANSLATION: usize = 16 << 10;
const MOST_STEPS: usize = 20_000;
const DEEPEST: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    letters_left: usize,
    clauses_inside: usize,
}

/// What is left in English, outside names and quotations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Left {
    #[default]
    Nothing,
    /// Single words as the values of fields. They may be a device's.
    Values,
    Prose,
}

#[derive(Clone, Debug)]
pub struct Rendering {
    pub text: String,
    pub left: Left,
    cost: Cost,
}

impl Rendering {
    fn unchanged(text: &str, left: Left) -> Self {
        let letters_left = text.bytes().filter(u8::is_ascii_lowercase).count();
        Self { text: text.to_owned(), left, cost: Cost { letters_left, clauses_inside: 0 } }
    }

    fn improve(&mut self, other: Self) {
        if other.cost < self.cost {
            *self = other;
        }
    }
}

/// An argument as it stands in the message, and as it is shown.
type Value<'a> = (&'a str, Rc<Rendering>);

pub struct Search<'a> {
    entries: &'a [&'a Entry],
    known: HashMap<&'a str, Rc<Rendering>>,
    steps: usize,
    depth: usize,
}

impl<'a> Search<'a> {
    /// `quotations` are known to be no messages, whatever they read like.
    pub fn new(entries: &'a [&'a Entry], quotations: &'a [String]) -> Self {
        let kept = |text: &'a String| {
            (text.as_str(), Rc::new(Rendering { text: text.clone(), left: Left::Nothing, cost: Cost::default() }))
        };
        Self { entries, known: quotations.iter().map(kept).collect(), steps: 0, depth: 0 }
    }

    pub fn best(mut self, text: &'a str) -> Rendering {
        Rendering::clone(&self.render(text))
    }

    fn render(&mut self, text: &'a str) -> Rc<Rendering> {
        if let Some(known) = self.known.get(text) {
            return known.clone();
        }
        let mut best = Rendering::unchanged(text, if prose::has_words(text) { Left::Prose } else { Left::Nothing });
        if text.len() <= LONGEST_MESSAGE {
            // "byte count 6" is not "byte {offset}", but one word that is also a field's name yields to any entry.
            self.fit_field(text, &[3, 2], &mut best);
            for entry in self.entries {
                if best.cost == Cost::default() {
                    break;
                }
                let ending = entry.arguments.last().map_or("", |last| &last.then);
                if let Some(rest) = text.strip_prefix(&entry.opening).filter(|rest| rest.ends_with(ending)) {
                    self.fit(entry, rest, &mut Vec::new(), &mut best);
                }
            }
            if best.left != Left::Nothing {
                self.fit_field(text, &[1], &mut best);
            }
        }
        self.known.entry(text).or_insert(Rc::new(best)).clone()
    }

    /// Goes one step deeper, if the limits allow it.
    fn descend(&mut self, step: impl FnOnce(&mut Self)) {
        if self.steps < MOST_STEPS && self.depth < DEEPEST {
            self.steps += 1;
            self.depth += 1;
            step(self);
            self.depth -= 1;
        }
    }

    /// Tries each way to cut `rest` into those arguments of the entry that follow `values`.
    fn fit(&mut self, entry: &Entry, rest: &'a str, values: &mut Vec<Value<'a>>, best: &mut Rendering) {
        let Some(argument) = entry.arguments.get(values.len()) else {
            if let Some(rendering) = rest.is_empty().then(|| compose(entry, values)).flatten() {
                best.improve(rendering);
            }
            return;
        };
        let ends: Vec<usize> = if values.len() + 1 == entry.arguments.len() {
            rest.strip_suffix(&argument.then).map(str::len).into_iter().collect()
        } else if argument.then.is_empty() {
            // Nothing tells two arguments in a row apart, so the second takes both.
            vec![0]
        } else {
            rest.match_indices(&argument.then).map(|(at, _)| at).collect()
        };
        for end in ends {
            let text = &rest[..end];
            if best.cost == Cost::default() || (entry.shape != Shape::Telling && !prose::is_closed(text)) {
                continue;
            }
            self.descend(|search| {
                let value = match argument.is_verbatim {
                    true => Rc::new(Rendering::unchanged(text, Left::Nothing)),
                    false => search.render(text),
                };
                if value.left < Left::Prose || entry.shape != Shape::Slight {
                    values.push((text, value));
                    search.fit(entry, &rest[end + argument.then.len()..], values, best);
                    values.pop();
                }
            });
        }
    }

    /// Tries the text as a field's name, of so many words, and its value.
    fn fit_field(&mut self, text: &'a str, word_counts: &[usize], best: &mut Rendering) {
        for (at, _) in word_counts.iter().filter_map(|words| text.match_indices(' ').nth(words - 1)) {
            let is_name = |entry: &&&Entry| entry.arguments.is_empty() && entry.opening == text[..at];
            let Some(name) = self.entries.iter().find(is_name) else { continue };
            let Some(name) = name.filled(&[], LONGEST_TRANSLATION) else { continue };
            self.descend(|search| {
                let value = search.render(&text[at + 1..]);
                let left = if text[at + 1..].contains(' ') { value.left } else { value.left.min(Left::Values) };
                if left < Left::Prose {
                    best.improve(Rendering { text: format!("{name} {}", value.text), left, cost: value.cost });
                }
            });
        }
    }
}

fn compose(entry: &Entry, values: &[Value<'_>]) -> Option<Rendering> {
    let mut cost = Cost::default();
    for (english, value) in values {
        cost.letters_left += value.cost.letters_left;
        cost.clauses_inside += value.cost.clauses_inside;
        if entry.shape != Shape::Joint {
            cost.clauses_inside += prose::clause_ends(english);
        }
    }
    let shown: Vec<&str> = values.iter().map(|(_, value)| value.text.as_str()).collect();
    let left = values.iter().map(|(_, value)| value.left).max().unwrap_or_default();
    Some(Rendering { text: entry.filled(&shown, LONGEST_TRANSLATION)?, left, cost })
}
