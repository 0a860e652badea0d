//! The bytes in a line that shows them as text.

use super::{Found, Setting, mark};
use crate::hex::from_digits;

/// How programs name the characters that they cannot show.
const NAMED: [(&str, u8); 16] = [
    ("\\r", b'\r'),
    ("\\n", b'\n'),
    ("\\t", b'\t'),
    ("\\0", 0),
    ("\\\\", b'\\'),
    ("\\'", b'\''),
    ("\\\"", b'"'),
    ("<CR>", b'\r'),
    ("<LF>", b'\n'),
    ("[CR]", b'\r'),
    ("[LF]", b'\n'),
    ("<STX>", 2),
    ("<ETX>", 3),
    ("<DEL>", 0x7F),
    ("␍", b'\r'),
    ("␊", b'\n'),
];

pub(super) fn unescaped(text: &str) -> Vec<u8> {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::with_capacity(text.len()));
    while let Some(first) = rest.first() {
        let by_number = match rest {
            [b'\\', b'x', a, b, ..] | [b'<', a, b, b'>', ..] => from_digits(&[*a, *b]).map(|byte| (4, byte[0])),
            _ => None,
        };
        let by_name = || {
            let is_here = |(name, _): &&(&str, u8)| {
                rest.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name.as_bytes()))
            };
            NAMED.iter().find(is_here).map(|(name, byte)| (name.len(), *byte))
        };
        let (length, byte) =
            if first.is_ascii_alphanumeric() { None } else { by_number.or_else(by_name) }.unwrap_or((1, *first));
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}

/// What stands between the quote that begins the text and its match.
pub(super) fn quoted(text: &str) -> Option<&str> {
    let quote = *text.as_bytes().first().filter(|byte| matches!(byte, b'"' | b'\''))?;
    let mut at = 1;
    while *text.as_bytes().get(at)? != quote {
        at += if text.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    text.get(1..at)
}

/// Where the text begins after a mark. A colon that touches a word belongs to it; another may begin a frame.
fn after_mark(line: &str, found: mark::Found) -> Option<usize> {
    let rest = &line[found.end..];
    let rest = rest.trim_start_matches([']', ')', '→', '←', '◇', '◆']);
    let is_introduced = rest.len() < line.len() - found.end || rest.starts_with([':', '：', '>']);
    let is_short =
        line[..found.end].rsplit(|c: char| !c.is_ascii_alphabetic()).next().is_some_and(|word| word.len() <= 4);
    if found.is_word && !is_introduced && !(found.is_plain && is_short && rest.starts_with([' ', '\t', ',', ';'])) {
        return None;
    }
    let touches = found.is_word && line[..line.len() - rest.len()].ends_with(|c: char| c.is_alphabetic() || c == ']');
    let rest = rest.strip_prefix([':', '：', '>', ',', ';']).filter(|_| touches).unwrap_or(rest).trim_start();
    let rest = [": ", "-> ", "<- ", ">> ", "<< "].iter().find_map(|sign| rest.strip_prefix(sign)).unwrap_or(rest);
    Some(line.len() - rest.trim_start().len())
}

pub(super) fn find(line: &str) -> Option<Found> {
    // The text itself may hold anything, so a mark stands at the start of a word.
    let stands_apart = |found: &mark::Found| {
        let word = line[..found.end].rsplit([' ', '\t', '[', ']', '-', ',', ';', '_', '(']).next().unwrap_or_default();
        !word.contains(|c: char| c.is_ascii_digit() || matches!(c, '+' | '!'))
    };
    let marked =
        mark::all(line).filter(stands_apart).take(4).find_map(|found| Some((found.mark, after_mark(line, found)?)));
    let unmarked = line.len() - line.trim_start_matches([']', ')', ' ', '\t']).len();
    let start = marked.map_or(unmarked, |(_, start)| start);
    let written = line[start..].trim_end_matches([' ', '\t', '□']);
    let inside = quoted(written.strip_prefix('b').unwrap_or(written));
    // Outside quotes, a backslash in the last three characters may be one of a checksum's.
    let is_escaped =
        inside.is_some() || written.ends_with("\\r\\n") || !written.contains('\\') || written.contains("\\x");
    let bytes = if is_escaped { unescaped(inside.unwrap_or(written)) } else { written.as_bytes().to_vec() };
    (!bytes.is_empty()).then(|| Found {
        bytes,
        place: start..line.len(),
        mark: marked.map(|(mark, _)| mark),
        setting: if marked.is_some() { Setting::Introduced } else { Setting::Bare },
        is_number: false,
        is_word: false,
        may_count: false,
    })
}
