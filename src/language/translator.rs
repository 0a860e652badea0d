//! Wording a message in Chinese, by exact look-up of its template.

use super::catalogue::Catalogue;
use super::entry::{Entry, Key};
use super::{Language, Translations, prose};
use crate::message::{Message, Piece, Template, message};
use crate::time::Interval;

/// By how many bytes a translation may be longer than its arguments. A suite's own could repeat them without end.
const MOST_ADDED: usize = 16 << 10;

/// Puts messages into one language.
#[derive(Clone, Debug, Default)]
pub struct Translator {
    pub language: Language,
    /// The names of the suite and its protocols. The catalogues of those names have its terms.
    subjects: Vec<String>,
    /// What the suite gives itself, which goes before all else.
    pub(super) own: Catalogue,
}

/// The wording of one message in Chinese.
struct Translation<'a> {
    translator: &'a Translator,
    /// A device's texts, which finished English may quote.
    quotations: &'a [String],
    /// The English that had no entry.
    lacking: Vec<String>,
}

impl Translator {
    pub fn new(language: Language) -> Self {
        Self { language, ..Self::default() }
    }

    /// One that uses the terms of a suite's standard. `subjects` are its name and protocols, the most telling first.
    pub fn of_suite(language: Language, subjects: &[&str], own: &Translations) -> Self {
        match language {
            Language::En => Self::new(language),
            Language::Zh => Self {
                language,
                subjects: subjects.iter().map(|subject| (*subject).to_owned()).collect(),
                own: Catalogue::of_suite(own),
            },
        }
    }

    /// The message in the language. A part that has no entry stays English.
    pub fn text(&self, message: &Message) -> String {
        self.quoting(message, &[])
    }

    /// The same for a message of older results, in which these texts of a device may stand.
    pub fn quoting(&self, message: &Message, quotations: &[String]) -> String {
        match self.language {
            Language::En => message.to_string(),
            Language::Zh => Translation { translator: self, quotations, lacking: Vec::new() }.word(message),
        }
    }

    /// Words of ours without arguments, in the language.
    pub fn phrase(&self, english: &str) -> String {
        self.text(&Message::phrase(english.to_owned()))
    }

    /// The translation that a file gives beside the English, or else that of the catalogues.
    pub fn given_or_text(&self, message: &Message, chinese: Option<&str>) -> String {
        match chinese {
            Some(chinese) if self.language == Language::Zh => chinese.to_owned(),
            _ => self.text(message),
        }
    }

    /// The name of a frame's field, like `byte_count`, as the standard has it.
    pub fn field(&self, name: &str) -> String {
        let words = name.replace('_', " ");
        let term = self.text(&Message::term(words.clone()));
        if term == words { name.to_owned() } else { term }
    }

    /// The templates and terms of the message that would stay English.
    pub fn lacking(&self, message: &Message, quotations: &[String]) -> Vec<String> {
        let mut translation = Translation { translator: self, quotations, lacking: Vec::new() };
        if self.language == Language::Zh {
            translation.word(message);
        }
        translation.lacking
    }

    /// Where the entry's protocol stands among the subjects.
    pub(super) fn place_of(&self, entry: &Entry) -> Option<usize> {
        self.subjects.iter().position(|subject| subject.starts_with(entry.topic))
    }

    /// A general entry goes first, so that no protocol's term takes the place of a word of ours.
    fn entry(&self, key: &Key, names: &[&str]) -> Option<&Entry> {
        let rank = |entry: &&Entry| {
            (!entry.is_general(), self.place_of(entry).unwrap_or(usize::MAX), !entry.has_the_names(names))
        };
        self.own.with_key(key).min_by_key(rank).or_else(|| Catalogue::built_in().with_key(key).min_by_key(rank))
    }

    /// The entry of the subjects' own standard, or else a general one.
    fn term(&self, key: &Key) -> Option<&Entry> {
        let built_in = Catalogue::built_in().with_key(key);
        let fitting = built_in.filter(|entry| entry.is_general() || self.place_of(entry).is_some());
        self.own.with_key(key).next().or(fitting.min_by_key(|entry| self.place_of(entry).unwrap_or(usize::MAX)))
    }
}

fn is_verbatim(message: &Message) -> bool {
    matches!(message, Message::Text(_) | Message::Number(_))
}

impl Translation<'_> {
    fn word(&mut self, message: &Message) -> String {
        match message {
            Message::Text(_) | Message::Number(_) => message.to_string(),
            Message::Time(interval) => self.time(*interval),
            Message::Term(term) => self.without_arguments(term, self.translator.term(&Key::of([&**term]))),
            Message::Phrase(phrase) => {
                self.without_arguments(phrase, self.translator.entry(&Key::of([&**phrase]), &[]))
            }
            Message::Template(template) => self.template(template),
            Message::List(list) if list.separator == ", " && list.items.iter().all(is_verbatim) => message.to_string(),
            Message::List(list) => {
                let items: Vec<String> = list.items.iter().map(|item| self.word(item)).collect();
                self.list(&items, &list.separator)
            }
            Message::Finished(english) => {
                let (chinese, is_whole) = self.translator.guess(english, self.quotations);
                if !is_whole {
                    self.lacking.push(english.clone());
                }
                chinese
            }
        }
    }

    fn time(&mut self, interval: Interval) -> String {
        let (from, to, unit) = interval.figures();
        if from == to {
            return interval.to_string();
        }
        self.word(&message!("{from} to {to} {unit}", from, to, unit))
    }

    fn without_arguments(&mut self, english: &str, entry: Option<&Entry>) -> String {
        entry.and_then(|entry| entry.filled(&[], MOST_ADDED)).unwrap_or_else(|| {
            self.note_lack(english, english);
            english.to_owned()
        })
    }

    fn template(&mut self, template: &Template) -> String {
        let mut fixed = vec![String::new()];
        let mut names = Vec::new();
        let mut values = Vec::new();
        for piece in template.pieces() {
            match piece {
                Piece::Fixed(text) => fixed[names.len()] += text,
                Piece::Argument(name, value) => {
                    names.push(name);
                    values.push(self.word(value));
                    fixed.push(String::new());
                }
            }
        }
        let values: Vec<&str> = values.iter().map(String::as_str).collect();
        let longest = values.iter().map(|value| value.len()).sum::<usize>() + MOST_ADDED;
        let entry = self.translator.entry(&Key::of(fixed.iter().map(String::as_str)), &names);
        entry.and_then(|entry| entry.filled(&values, longest)).unwrap_or_else(|| {
            self.note_lack(&template.wording, &fixed.join("0"));
            let mut text = fixed[0].clone();
            for (value, then) in values.iter().zip(&fixed[1..]) {
                // A full-width bracket has its own room.
                if value.starts_with('（') && text.ends_with(' ') {
                    text.pop();
                }
                text += value;
                text += then;
            }
            text
        })
    }

    fn list(&mut self, items: &[String], separator: &str) -> String {
        let entry = self.translator.entry(&Key::of(["", separator, ""]), &[]);
        let Some(separator) = entry.and_then(|entry| entry.filled(&["", ""], MOST_ADDED)) else {
            self.note_lack(&format!("{{a}}{separator}{{b}}"), separator);
            return items.join(separator);
        };
        let mut text = String::new();
        for (index, item) in items.iter().enumerate() {
            prose::append(&mut text, if index == 0 { "" } else { &separator });
            prose::append(&mut text, item);
        }
        text
    }

    /// Punctuation and symbols are the same in Chinese, and need no entry.
    fn note_lack(&mut self, id: &str, fixed: &str) {
        if prose::has_words(fixed) {
            self.lacking.push(id.to_owned());
        }
    }
}
