//! The language in which the commands speak.

use std::io::{self, IsTerminal};

pub use crate::language::chosen as language;
use crate::language::{self, Language, Translator};
use crate::message::Message;
use crate::report::inert;

/// Takes `--lang`, or else the locale's language on a terminal: what a script reads does not depend on its machine.
pub(super) fn choose(flag: Option<Language>) {
    let of_locale = || {
        let locale = io::stdout().is_terminal().then(sys_locale::get_locale).flatten()?;
        Some(Language::of_locale(&locale))
    };
    language::choose(flag.or_else(of_locale).unwrap_or_default());
}

/// A message that belongs to no suite, in that language and safe to print.
pub(super) fn translated(message: impl Into<Message>) -> String {
    inert(&Translator::new(language()).text(&message.into()))
}
