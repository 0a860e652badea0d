mod completeness;
mod wording;

use indexmap::IndexMap;

use super::{Language, Translations, Translator};

pub(super) fn own(entries: &[(&str, &str)]) -> Result<Translations, String> {
    let map: IndexMap<String, String> = entries.iter().map(|(id, zh)| ((*id).to_owned(), (*zh).to_owned())).collect();
    Translations::try_from(map).map_err(|error| error.to_string())
}

pub(super) fn chinese(suite: &str) -> Translator {
    Translator::of_suite(Language::Zh, &[suite], &Translations::default())
}
