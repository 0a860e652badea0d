//! Sets of entries: those that are compiled in, and a suite's own.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::entry::{Entry, EntryError, Key};
use crate::message::Message;
use crate::yaml::{self, FileError, Source};

static CHINESE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/locales/zh");
/// The catalogue whose terms hold where a suite's own standard has none.
const COMMON: &str = "common";
/// The standards' tables whose names come into messages, each with its topic. A row ends in the English and the Chinese.
const TABLES: [(&str, &str); 2] = [
    ("gateway", include_str!("../protocol/gateway/parameters.tsv")),
    ("slt812", include_str!("../protocol/slt812/tables/functions.tsv")),
];

/// Each message in English, with `{name}` or `{{ expression }}` for what varies, to the same in Chinese.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "IndexMap<String, String>")]
pub struct Translations(IndexMap<String, String>);

impl TryFrom<IndexMap<String, String>> for Translations {
    type Error = EntryError;

    fn try_from(map: IndexMap<String, String>) -> Result<Self, EntryError> {
        map.iter().try_for_each(|(id, chinese)| Entry::new("", id, chinese).map(drop))?;
        Ok(Self(map))
    }
}

impl Translations {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Several as one, in which a later one wins.
    pub fn joined<'a>(all: impl Iterator<Item = &'a Self>) -> Self {
        Self(all.flat_map(|one| one.0.clone()).collect())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    entries: Vec<Entry>,
    by_key: HashMap<Key, Vec<usize>>,
    /// The entries by a word that their messages have; by the empty one if there is none.
    by_keyword: HashMap<String, Vec<usize>>,
}

/// The built-in files, the common one first.
pub fn built_in_files() -> Vec<&'static File<'static>> {
    let mut files: Vec<_> = CHINESE.files().collect();
    files.sort_by_key(|file| (topic(file) != COMMON, file.path()));
    files
}

fn topic(file: &'static File<'static>) -> &'static str {
    file.path().file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

pub fn read(file: &'static File<'static>) -> Result<Vec<Entry>, FileError> {
    let source = Source::new(file.path().to_string_lossy(), file.contents_utf8().unwrap_or_default());
    let entry = |(id, chinese): &(yaml::Node, yaml::Node)| {
        let (english, chinese) = id.as_text().zip(chinese.as_text()).ok_or_else(|| id.error("expected text"))?;
        Entry::new(topic(file), english, chinese).map_err(|why| id.error(Message::text(why)))
    };
    yaml::parse(&source)?.entries().iter().map(entry).collect()
}

fn names_in((topic, table): (&'static str, &'static str)) -> impl Iterator<Item = Entry> {
    table.lines().skip(1).filter_map(move |row| {
        let mut cells = row.rsplit('\t');
        let chinese = cells.next()?;
        Entry::new(topic, cells.next()?, chinese).ok()
    })
}

impl Catalogue {
    fn new(entries: Vec<Entry>) -> Self {
        let mut by_keyword: HashMap<String, Vec<usize>> = HashMap::new();
        let mut by_key: HashMap<Key, Vec<usize>> = HashMap::new();
        for (index, entry) in entries.iter().enumerate() {
            by_key.entry(Key::of(entry.fixed_texts())).or_default().push(index);
            by_keyword.entry(entry.keyword().unwrap_or_default().to_owned()).or_default().push(index);
        }
        Self { entries, by_key, by_keyword }
    }

    /// A test shows that every file can be read.
    pub fn built_in() -> &'static Self {
        static ALL: LazyLock<Catalogue> = LazyLock::new(|| {
            let listed = built_in_files().into_iter().flat_map(read).flatten();
            Catalogue::new(listed.chain(TABLES.into_iter().flat_map(names_in)).collect())
        });
        &ALL
    }

    pub fn of_suite(own: &Translations) -> Self {
        Self::new(own.0.iter().flat_map(|(id, chinese)| Entry::new("", id, chinese)).collect())
    }

    pub fn with_key(&self, key: &Key) -> impl Iterator<Item = &Entry> + use<'_> {
        self.by_key.get(key).into_iter().flatten().map(|index| &self.entries[*index])
    }

    /// The entries whose keyword is one of these, or that have none, in order.
    pub fn with_a_keyword_among<'a>(&self, words: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &Entry> {
        let words: BTreeSet<&str> = words.chain([""]).collect();
        let indexes: BTreeSet<&usize> =
            words.into_iter().filter_map(|word| self.by_keyword.get(word)).flatten().collect();
        indexes.into_iter().map(|index| &self.entries[*index])
    }
}
