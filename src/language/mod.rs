//! Showing messages in the reader's language.

mod catalogue;
mod entry;
mod prose;
mod released;
#[cfg(test)]
mod tests;
mod translator;

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

pub use catalogue::Translations;
pub use translator::Translator;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Language {
    #[default]
    En,
    Zh,
}

impl Language {
    /// The language of a locale such as `zh-CN` or `en_GB.UTF-8`.
    pub fn of_locale(locale: &str) -> Self {
        let language = locale.split(['-', '_', '.', '@']).next().unwrap_or_default();
        if language.eq_ignore_ascii_case("zh") { Self::Zh } else { Self::En }
    }

    /// The Chinese text if it is wanted and there is one.
    pub fn pick<'a>(self, english: &'a str, chinese: Option<&'a str>) -> &'a str {
        chinese.filter(|_| self == Self::Zh).unwrap_or(english)
    }
}

static CHOSEN: OnceLock<Language> = OnceLock::new();

/// Settles the language in which this process speaks.
pub fn choose(language: Language) {
    CHOSEN.get_or_init(|| language);
}

/// That language. It is English unless the command line chose another.
pub fn chosen() -> Language {
    CHOSEN.get().copied().unwrap_or_default()
}
