//! Each message that is written in the source or in a built-in suite has Chinese.
//!
//! `selftest` holds the messages that really come about to the same rule, with their arguments.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use regex::{Captures, Regex};

use crate::language::{Language, Translator, catalogue, prose};
use crate::message::{Message, Template};
use crate::results::Results;
use crate::yaml::{self, Kind, Node, Source};

/// The parts of `src` whose texts come into results, or tell why a run cannot be made.
#[rustfmt::skip]
const SPEAKING: &[&str] = &[
    "analyze", "campaign", "capture", "cli/job.rs", "document", "encoding.rs", "engine", "explore", "hex.rs", "import",
    "interpreter.rs", "job", "judge", "labgrid", "link", "plan",
    "probe", "protocol", "report/diff.rs", "report/merge.rs", "report/saved.rs", "report/text/terminal.rs", "results",
    "rig", "time", "transcript", "ui", "yaml",
];
/// Parts of the paths of those among them that are tests, serve a suite's author, or write files and ids for programs.
const SILENT: &[&str] = &[
    "tests",
    "laws.rs",
    "judge/symptom.rs",
    "explore/stops.rs",
    "saboteur",
    "selftest",
    "replay.rs",
    "draft.rs",
    "lockstep/order.rs",
    "results/released.rs",
    "vcd_writer.rs",
    "properties.rs",
    "yaml/write.rs",
    "document/html.rs",
    "document/layout.rs",
    "document/word/build.rs",
];
/// Texts of theirs that are no messages. A line each.
const NO_MESSAGES: &str = include_str!("no-messages.txt");

/// The keys of a suite under which text is no message, or has its Chinese beside it.
#[rustfmt::skip]
const UNSPOKEN: &[&str] = &[
    "after", "assert", "blame", "cause", "cite", "clause", "declaration", "for_each", "from", "hex", "id", "misshapen", "more",
    "of", "regex", "requires", "secrets", "selftest", "standard", "text", "that", "title", "to", "until", "when", "where",
    "due", "fits", "lost_line", "since", "writes",
];
/// The keys under which even one word is a message.
const SPOKEN: &[&str] = &["because", "inconclusive", "message", "note", "reason", "requirement", "summary", "untested"];

/// Stands for an argument.
const ARGUMENT: &str = "\u{FFFC}";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_below(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_below(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

fn name_of(path: &Path) -> String {
    path.strip_prefix(root()).unwrap().to_string_lossy().replace('\\', "/")
}

fn lacks_chinese(marked: &str) -> bool {
    let wording = Template::escaped(marked).replace(ARGUMENT, "{a}");
    let message = Message::template(wording, vec![("a".into(), Message::text(0))]);
    !Translator::new(Language::Zh).lacking(&message, &[]).is_empty()
}

fn assert_none(lacking: &BTreeSet<String>) {
    let lines: Vec<&str> = lacking.iter().map(String::as_str).collect();
    assert!(lines.is_empty(), "locales/zh has no Chinese for:\n{}", lines.join("\n"));
}

/// The string literals of Rust source, up to its tests, but for what `expect` and the like say of a bug.
/// With each, the code before it.
fn literals<'a>(source: &'a str, token: &Regex) -> Vec<(&'a str, String)> {
    let end = ["\n#[cfg(test)]\nmod tests {", "\n#[test]"].iter().filter_map(|mark| source.find(mark)).min();
    let code = &source[..end.unwrap_or(source.len())];
    let is_of_a_bug =
        |at: usize| [".expect(", "unreachable!("].iter().any(|call| code[..at].trim_end().ends_with(call));
    let found = token.captures_iter(code).filter_map(|found| found.name("text"));
    let unescaped = |text: &str| {
        let joined: String =
            text.split("\\\n").enumerate().map(|(n, part)| if n > 0 { part.trim_start() } else { part }).collect();
        joined.replace("\\\"", "\"").replace("\\n", "\n").replace("\\\\", "\\")
    };
    let found = found.filter(|text| !is_of_a_bug(text.start() - 1));
    found.map(|text| (code[..text.start() - 1].trim_end(), unescaped(text.as_str()))).collect()
}

#[test]
fn each_message_in_the_source_has_chinese() {
    let token =
        r##"//.*|r#"(?s:.*?)"#|\br"[^"]*"|'(?:\\.[^']*|[^'\\])'|b"(?:\\.|[^"\\])*"|"(?<text>(?:\\(?s:.)|[^"\\])*)""##;
    let token = Regex::new(token).unwrap();
    let argument = Regex::new(r"\{\{|\}\}|\{\w*(:[^{}]*)?\}").unwrap();
    let expression =
        Regex::new(r"^[a-z_]+: [a-z-]+(, [a-z_]+: [a-z-]+)?$|^default-src|format: 1|==|<=| \| |^\{\{| is (none|defined)|\b(answer|frame)\.[a-z]").unwrap();
    let filled = |found: &Captures<'_>| {
        if matches!(&found[0], "{{" | "}}") { found[0][..1].to_owned() } else { ARGUMENT.to_owned() }
    };
    let mut lacking = BTreeSet::new();
    let mut unused: BTreeSet<&str> = NO_MESSAGES.lines().collect();
    for path in SPEAKING.iter().flat_map(|part| files_below(root().join("src").join(part))) {
        let name = name_of(&path);
        if !name.ends_with(".rs") || SILENT.iter().any(|part| name.contains(part)) {
            continue;
        }
        let source = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        for (before, text) in literals(&source, &token) {
            unused.remove(text.trim());
            let is_template = before.ends_with("message!(");
            let is_prose = text.trim().contains(' ') && !expression.is_match(&text);
            if !(is_template || is_prose) || NO_MESSAGES.lines().any(|line| line == text.trim()) {
                continue;
            }
            let is_string = ["format!(", "write!(f,"].iter().any(|call| before.ends_with(call));
            let marked = if is_template || is_string { argument.replace_all(&text, filled) } else { (&text).into() };
            if is_string && prose::has_words(&marked) {
                lacking.insert(format!("{name}: {text} (this is finished English, and should be a `message!`)"));
            } else if lacks_chinese(&marked) {
                lacking.insert(format!("{name}: {text}"));
            }
        }
    }
    assert_none(&lacking);
    assert!(unused.is_empty(), "no-messages.txt has texts that the source lacks: {unused:?}");
}

fn gather_messages<'a>(node: &'a Node, key: &str, found: &mut Vec<&'a str>) {
    match &node.kind {
        Kind::Map(entries) => {
            for (name, value) in entries {
                let name = name.as_text().unwrap();
                let has_chinese = node.get(&format!("{name}_zh")).is_some();
                if !has_chinese
                    && !name.ends_with("zh")
                    && !matches!(name, "cite" | "clause_if" | "faults" | "selftest" | "topics")
                {
                    gather_messages(value, name, found);
                }
            }
        }
        Kind::List(items) => items.iter().for_each(|item| gather_messages(item, key, found)),
        Kind::Scalar(text, _) if SPOKEN.contains(&key) || (text.contains(' ') && !UNSPOKEN.contains(&key)) => {
            found.push(text);
        }
        _ => {}
    }
}

#[test]
fn each_message_and_clause_of_the_built_in_suites_has_chinese() {
    let template = Regex::new(r"(?s)\{\{ .*? \}\}").unwrap();
    let mut lacking = BTreeSet::new();
    let mut count = 0;
    for path in files_below(root().join("suites")).iter().filter(|path| !path.ends_with("survivors.yaml")) {
        let top = yaml::parse(&Source::read(path).unwrap()).unwrap();
        let mut messages = Vec::new();
        gather_messages(&top, "", &mut messages);
        count += messages.len();
        messages.retain(|text| lacks_chinese(&template.replace_all(text, ARGUMENT)));
        lacking.extend(messages.iter().map(|text| format!("{}: {text}", name_of(path))));
    }
    assert_none(&lacking);
    assert!(count > 1000, "only {count} messages were found");
}

/// Saved results hold the wording of their day, so an entry stays when a message is reworded.
#[test]
fn the_messages_of_released_results_keep_their_chinese() {
    let mut lacking = BTreeSet::new();
    for path in files_below(root().join("fixtures/released")).iter().filter(|path| path.ends_with("results.json")) {
        let results: Results = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
        for case in &results.cases {
            let run = results.suites.iter().find(|run| run.suite == case.suite).unwrap();
            let missing = case.untranslated(&run.translator(Language::Zh));
            lacking.extend(missing.into_iter().filter(|message| *message != case.title.to_string()));
        }
    }
    assert_none(&lacking);
}

#[test]
fn each_catalogue_can_be_read_and_no_translation_drops_an_argument() {
    for file in catalogue::built_in_files() {
        let entries = catalogue::read(file).unwrap_or_else(|error| panic!("{error}"));
        let dropping: Vec<_> = entries.iter().filter(|entry| entry.drops_an_argument()).collect();
        assert!(!entries.is_empty() && dropping.is_empty(), "{}: {dropping:?}", file.path().display());
    }
}
