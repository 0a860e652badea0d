//! One entry of a catalogue: a message's id, which is its English wording with named arguments, and its translation.

use super::prose;

/// An id with fewer letters than this, like `{a} or {b}`, also fits sentences that it was not written for.
const FEWEST_TELLING_LETTERS: usize = 8;

/// The catalogues that belong to no protocol.
#[rustfmt::skip]
const GENERAL: &[&str] = &[
    "captures", "causes", "clauses", "commands", "common", "declared", "exchanges", "explore", "faults", "files", "jobs",
    "links", "lockstep", "pod", "reports", "ui", "writes",
];

/// An id without the names of its arguments, by which an entry is found.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key(String);

impl Key {
    /// From the texts before, between and after the arguments.
    pub fn of<'a>(fixed_texts: impl IntoIterator<Item = &'a str>) -> Self {
        Self(fixed_texts.into_iter().collect::<Vec<_>>().join("\0").trim().to_owned())
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum EntryError {
    #[error("the message `{0}` has no text of its own to be known by")]
    NoText(String),
    #[error("the Chinese for `{id}` has the argument `{name}`, which the English lacks")]
    UnknownArgument { id: String, name: String },
}

/// How far an id can be trusted to be the message that it fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Its words tell it from other messages, whatever its arguments hold.
    Telling,
    /// It holds only if its arguments are known too.
    Slight,
    /// Punctuation between two clauses, each of which is a message.
    Joint,
}

#[derive(Clone, Debug)]
pub struct Argument {
    name: String,
    /// Whether it is a name or a device's text, and so never translated.
    pub is_verbatim: bool,
    /// The fixed text up to the next argument.
    pub then: String,
}

#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    Argument(usize),
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// The name of its catalogue.
    pub topic: &'static str,
    /// The fixed text before the first argument.
    pub opening: String,
    pub arguments: Vec<Argument>,
    pub fixed_length: usize,
    pub shape: Shape,
    translation: Vec<Piece>,
}

/// Text cut at its arguments: what comes before the first, and each one's name with what follows it.
struct Cut<'a> {
    opening: &'a str,
    rest: Vec<(&'a str, &'a str)>,
}

/// The name and the length of the `{name}`, `{=name}` or `{{ expression }}` with which the text begins.
fn argument_at(text: &str) -> Option<(&str, usize)> {
    if let Some(inside) = text.strip_prefix("{{") {
        let end = inside.find("}}")?;
        return Some((inside[..end].trim(), end + 4));
    }
    let inside = text.strip_prefix('{')?;
    let end = inside.find(|c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '='))?;
    (end > 0 && inside[end..].starts_with('}')).then(|| (&inside[..end], end + 2))
}

fn cut(text: &str) -> Cut<'_> {
    let mut cut = Cut { opening: text, rest: Vec::new() };
    let mut from = 0;
    for (at, _) in text.match_indices('{') {
        if at < from {
            continue;
        }
        let Some((name, length)) = argument_at(&text[at..]) else { continue };
        *cut.rest.last_mut().map_or(&mut cut.opening, |(_, then)| then) = &text[from..at];
        from = at + length;
        cut.rest.push((name, &text[from..]));
    }
    cut
}

impl Entry {
    pub fn new(topic: &'static str, id: &str, translation: &str) -> Result<Self, EntryError> {
        let english = cut(id.trim());
        let fixed: String = [english.opening].into_iter().chain(english.rest.iter().map(|(_, then)| *then)).collect();
        if fixed.trim().is_empty() {
            return Err(EntryError::NoText(id.to_owned()));
        }
        let mut arguments = Vec::new();
        let mut is_quoted = english.opening.matches('`').count() % 2 == 1;
        for (name, then) in &english.rest {
            arguments.push(Argument {
                name: name.trim_start_matches('=').to_owned(),
                is_verbatim: is_quoted || name.starts_with('='),
                then: (*then).to_owned(),
            });
            is_quoted ^= then.matches('`').count() % 2 == 1;
        }
        let translated = cut(translation.trim());
        let mut pieces = vec![Piece::Text(translated.opening.to_owned())];
        for (name, then) in translated.rest {
            let index = english.rest.iter().position(|(known, _)| known.trim_start_matches('=') == name);
            let unknown = || EntryError::UnknownArgument { id: id.to_owned(), name: name.to_owned() };
            pieces.extend([Piece::Argument(index.ok_or_else(unknown)?), Piece::Text(then.to_owned())]);
        }
        let shape = match fixed.chars().filter(|c| c.is_alphabetic()).count() {
            _ if prose::CLAUSE_ENDS.contains(&fixed.as_str()) => Shape::Joint,
            ..FEWEST_TELLING_LETTERS => Shape::Slight,
            _ => Shape::Telling,
        };
        let opening = english.opening.to_owned();
        Ok(Self { topic, opening, arguments, fixed_length: fixed.len(), shape, translation: pieces })
    }

    pub fn is_general(&self) -> bool {
        GENERAL.contains(&self.topic)
    }

    /// Two entries of one key may differ in Chinese. The names of their arguments then tell them apart.
    pub fn has_the_names(&self, names: &[&str]) -> bool {
        self.arguments.iter().map(|argument| argument.name.as_str()).eq(names.iter().copied())
    }

    pub fn fixed_texts(&self) -> impl Iterator<Item = &str> {
        [self.opening.as_str()].into_iter().chain(self.arguments.iter().map(|argument| argument.then.as_str()))
    }

    /// The longest word that every message of this id has. One that touches an argument may be part of a longer one.
    pub fn keyword(&self) -> Option<&str> {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let sure = self.fixed_texts().enumerate().map(|(index, text)| {
            let text = if index > 0 { text.trim_start_matches(is_letter) } else { text };
            if index < self.arguments.len() { text.trim_end_matches(is_letter) } else { text }
        });
        sure.flat_map(prose::runs_of_letters).max_by_key(|word| word.len())
    }

    /// Whether the translation leaves out an argument.
    #[cfg(test)]
    pub fn drops_an_argument(&self) -> bool {
        let is_used = |argument: &Argument| {
            let names_it =
                |piece: &Piece| matches!(piece, Piece::Argument(at) if self.arguments[*at].name == argument.name);
            self.translation.iter().any(names_it)
        };
        !self.arguments.iter().all(is_used)
    }

    /// The translation with these arguments, unless it is longer than `longest` bytes.
    pub fn filled(&self, values: &[&str], longest: usize) -> Option<String> {
        let mut text = String::new();
        for piece in &self.translation {
            match piece {
                Piece::Text(fixed) => prose::append(&mut text, fixed),
                Piece::Argument(index) => prose::append(&mut text, values.get(*index)?),
            }
            if text.len() > longest {
                return None;
            }
        }
        Some(text)
    }
}
