//! The page's own files, which are compiled in.

use include_dir::{Dir, include_dir};
use indexmap::IndexMap;

use super::http::{Answer, HTML, Reply};
use crate::yaml::{self, Source};

static PAGE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/ui/page");

/// The catalogues that hold the page's words. It calls verdicts and much else what the report does.
const CATALOGUES: [&str; 2] = [include_str!("../../locales/zh/reports.yaml"), include_str!("../../locales/zh/ui.yaml")];

/// The Chinese for the page, by its English.
pub fn chinese() -> Answer {
    let mut words = IndexMap::new();
    for text in CATALOGUES {
        let entries: IndexMap<String, String> = yaml::from_node(&yaml::parse(&Source::new("catalogue", text))?)?;
        words.extend(entries);
    }
    Reply::json(&words)
}

pub fn find(path: &str) -> Option<Reply> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let kind = match name.rsplit_once('.')?.1 {
        "html" => HTML,
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        _ => return None,
    };
    Some(Reply::new(kind, PAGE.get_file(name)?.contents()))
}
