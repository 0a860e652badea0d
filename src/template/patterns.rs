//! Regular expressions, compiled once.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use regex::{Regex, RegexBuilder};

use crate::message::{Message, message};

const MOST_KEPT: usize = 512;
/// In bytes, compiled. Of larger ones, which take up to 10 MiB each, fewer are kept.
const USUAL_SIZE: usize = 128 << 10;
const MOST_LARGE: usize = 8;

thread_local! {
    static KEPT: RefCell<HashMap<String, Arc<Regex>>> = RefCell::default();
    static LARGE: Cell<usize> = const { Cell::new(0) };
}

/// A regular expression in which `.` also matches a line end.
pub(super) fn regex(source: &str) -> Result<Arc<Regex>, Message> {
    KEPT.with_borrow_mut(|kept| {
        if let Some(regex) = kept.get(source) {
            return Ok(regex.clone());
        }
        // Unicode classes take far longer to compile, and a digit on the wire is an ASCII one.
        let ascii = source.replace(r"\\", r"\x5C").replace(r"\d", "[0-9]");
        let mut builder = RegexBuilder::new(&ascii);
        builder.dot_matches_new_line(true);
        let usual = builder.clone().size_limit(USUAL_SIZE).build();
        LARGE.set(LARGE.get() + usize::from(usual.is_err()));
        let regex = usual.or_else(|_| builder.build()).map_err(|error| {
            let error = error.to_string();
            message!("not a regular expression: {why}", why = error.lines().last().unwrap_or_default())
        })?;
        if kept.len() >= MOST_KEPT || LARGE.get() > MOST_LARGE {
            kept.clear();
            LARGE.set(0);
        }
        Ok(kept.entry(source.to_owned()).or_insert(Arc::new(regex)).clone())
    })
}

/// One that must match all of a text.
pub fn whole_regex(source: &str) -> Result<Arc<Regex>, Message> {
    regex(&format!(r"\A(?:{source})\z"))
}
