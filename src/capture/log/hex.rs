//! The bytes in a line that spells them as numbers, told from the dates, counters and lengths around them.

use std::ops::Range;

use super::{Found, Mark, Setting, Spelling, mark, text};

/// So many bytes in a row are hardly anything else.
const CONVINCING: usize = 4;
/// No line is searched beyond so many runs of numbers.
const MOST_RUNS: usize = 32;
/// A number before one of these is no byte, nor is one after one of those.
const UNITS: [&str; 6] = ["ms", "byte", "bytes", "字节", "个字节", "%"];
const LABELS: [&str; 6] = ["len", "length", "size", "count", "长度", "#"];
/// What may stand between a mark and its bytes.
const FILLERS: [&str; 11] = ["data", "hex", "byte", "bytes", "frame", "raw", "buf", "buffer", "len", "com", "字节"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    /// `07`
    Pair,
    /// `0703`
    Word,
    /// `0x7`, `\x07`, `$07`, `07H`
    Marked,
    /// `[07]` or `<07>`, with its first character.
    Bracketed(u8),
}

struct Token {
    style: Style,
    digits: Range<usize>,
    end: usize,
}

struct Run {
    bytes: Vec<u8>,
    place: Range<usize>,
    style: Style,
    tokens: usize,
}

impl Run {
    /// Most of most logs: a pair between spaces, with another after it, can be nothing but a byte.
    fn take_plain_pairs(&mut self, line: &[u8]) {
        while let [b' ', a, b, b' ', c, d, ..] = line[self.place.end..]
            && [a, b, c, d].iter().all(u8::is_ascii_hexdigit)
        {
            self.bytes.push(crate::hex::value_of(&[a, b]));
            self.place.end += 3;
            self.tokens += 1;
        }
    }

    /// The same for `0x7` and `0x1f`.
    fn take_plain_marked(&mut self, line: &[u8]) {
        while let [b' ', b'0', b'x', ref rest @ ..] = line[self.place.end..]
            && let Some(length @ 1..=2) = rest.iter().take(3).position(|byte| !byte.is_ascii_hexdigit())
            && rest[length] == b' '
        {
            self.bytes.push(crate::hex::value_of(&rest[..length]));
            self.place.end += 3 + length;
            self.tokens += 1;
        }
    }
}

fn is_in_word(byte: Option<&u8>) -> bool {
    byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
}

fn token(line: &[u8], at: usize, spelling: Spelling) -> Option<Token> {
    let hex_from = |start: usize| start..start + line[start..].iter().take_while(|it| it.is_ascii_hexdigit()).count();
    let (style, digits, end) = match line[at..] {
        [open @ (b'[' | b'<' | b'{'), a, b, close, ..] if close == open + 2 && spelling == Spelling::Hex => {
            let is_hex = a.is_ascii_hexdigit() && b.is_ascii_hexdigit();
            return is_hex.then_some(Token { style: Style::Bracketed(open), digits: at + 1..at + 3, end: at + 4 });
        }
        [b'0' | b'\\', b'x' | b'X', ..] if spelling == Spelling::Hex => {
            let digits = hex_from(at + 2);
            (if digits.len() > 2 { Style::Word } else { Style::Marked }, digits.clone(), digits.end)
        }
        [b'$', ..] if spelling == Spelling::Hex && hex_from(at + 1).len() <= 2 => {
            let digits = hex_from(at + 1);
            (Style::Marked, digits.clone(), digits.end)
        }
        _ => {
            let digits = hex_from(at);
            match (spelling, digits.len(), line.get(digits.end)) {
                (Spelling::Hex, 2, Some(b'h' | b'H')) => (Style::Marked, digits.clone(), digits.end + 1),
                (Spelling::Hex, 2, _) | (Spelling::Unpadded, 1..=2, _) => (Style::Pair, digits.clone(), digits.end),
                (Spelling::Hex, 4.., _) => (Style::Word, digits.clone(), digits.end),
                (Spelling::Decimal, 1..=3, _) if decimal(&line[digits.clone()]).is_some() => {
                    (Style::Pair, digits.clone(), digits.end)
                }
                _ => return None,
            }
        }
    };
    let is_whole = !digits.is_empty() && (style != Style::Word || digits.len() % 2 == 0);
    // 2026-03-02, 02/03/26, 12.345
    let begins_date = match (style, &line[end..]) {
        (Style::Word, [b'-' | b'/' | b'.', b'0'..=b'9', ..]) | (Style::Pair, [b'/', b'0'..=b'9', ..]) => true,
        (Style::Word | Style::Pair, rest) => rest.starts_with("年".as_bytes()) || rest.starts_with("月".as_bytes()),
        _ => false,
    };
    (is_whole && !begins_date && !is_in_word(line.get(end))).then_some(Token { style, digits, end })
}

fn decimal(digits: &[u8]) -> Option<u8> {
    std::str::from_utf8(digits).ok()?.parse().ok()
}

fn push(bytes: &mut Vec<u8>, digits: &[u8], spelling: Spelling) {
    match spelling {
        Spelling::Decimal => bytes.extend(decimal(digits)),
        _ => bytes.extend(digits.chunks(2).map(crate::hex::value_of)),
    }
}

/// What stands between two numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Gap {
    sign: Option<u8>,
    spaces: usize,
}

const SPACE: Gap = Gap { sign: None, spaces: 1 };

fn gap(line: &[u8], mut at: usize) -> (Gap, usize) {
    let mut gap = Gap::default();
    loop {
        match line[at..] {
            [b' ' | b'\t', ..] => gap.spaces += 1,
            [b'\'' | b'"', ..] if gap.sign.is_some() || line.get(at + 1) == Some(&b',') => {}
            [sign @ (b',' | b':' | b'-' | b'.' | b';'), ..] if gap.sign.is_none() => gap.sign = Some(sign),
            // A Chinese comma, and a space that does not break.
            [0xEF, 0xBC, 0x8C, ..] if gap.sign.is_none() => (gap.sign, at) = (Some(b','), at + 2),
            [0xC2, 0xA0, ..] => (gap.spaces, at) = (gap.spaces + 1, at + 1),
            _ => return (gap, at),
        }
        at += 1;
    }
}

/// Whether a run of `count` bytes goes on over this gap. A dump has a wider one after 8, and its characters after 16.
fn continues(first: Gap, gap: Gap, count: usize) -> bool {
    let is_halfway = count % 16 == 8 && first.sign.is_none() && gap.sign == Some(b'-') && gap.spaces == 2;
    let widest = first.spaces.max(if count.is_multiple_of(16) { 1 } else { 2 });
    is_halfway || (gap.sign == first.sign && gap.spaces <= widest)
}

fn is_decimal(text: &[u8]) -> bool {
    text.iter().all(|byte| !byte.is_ascii_alphabetic())
}

fn begins_with_unit(text: &[u8]) -> bool {
    let after = |unit: &&str| text.trim_ascii_start().strip_prefix(unit.as_bytes());
    UNITS.iter().filter_map(after).any(|rest| !is_in_word(rest.first()))
}

/// The run that begins with this token, unless it is a date, an address or an offset; and where to search on.
fn run(line: &[u8], start: usize, first: &Token, spelling: Spelling) -> Result<Run, usize> {
    let mut run = Run { bytes: Vec::with_capacity(32), place: start..first.end, style: first.style, tokens: 1 };
    push(&mut run.bytes, &line[first.digits.clone()], spelling);
    let mut first_gap: Option<Gap> = None;
    loop {
        if run.tokens > 2 && spelling == Spelling::Hex && first_gap == Some(SPACE) {
            match run.style {
                Style::Pair => run.take_plain_pairs(line),
                Style::Marked => run.take_plain_marked(line),
                Style::Word | Style::Bracketed(_) => {}
            }
        }
        let (gap, at) = gap(line, run.place.end);
        let Some(next) = token(line, at, spelling).filter(|_| gap.spaces < 5) else { break };
        let usual = *first_gap.get_or_insert(gap);
        let is_plain = |style| matches!(style, Style::Pair | Style::Word);
        if run.tokens == 1 && run.style == Style::Word && (next.style != Style::Word || gap.sign == Some(b':')) {
            return Err(at);
        }
        if run.tokens == 2 && usual.sign.is_some() && gap.sign.is_none() && next.style == Style::Pair {
            return Err(first.end);
        }
        let is_alike = next.style == run.style || (is_plain(next.style) && is_plain(run.style) && gap.sign.is_none());
        let has_unit = is_decimal(&line[at..next.end]) && begins_with_unit(&line[next.end..]);
        if !is_alike || has_unit || !continues(usual, gap, run.bytes.len()) {
            break;
        }
        push(&mut run.bytes, &line[next.digits], spelling);
        run.place.end = next.end;
        run.tokens += 1;
    }
    let is_dotted = first_gap.is_some_and(|gap| matches!(gap.sign, Some(b'.' | b'-' | b':')));
    let is_date = is_dotted && run.style == Style::Pair && (2..=4).contains(&run.tokens);
    let is_piece = line[..start].trim_ascii_end().ends_with(b">") || line[..start].trim_ascii_end().ends_with(b"<");
    if is_date && !is_piece && is_decimal(&line[run.place.clone()]) { Err(run.place.end) } else { Ok(run) }
}

/// Whether the number at `at` is the end of a date, or is named as a length or counted in a unit.
fn is_no_byte(line: &str, at: usize, end: usize) -> bool {
    let (before, after) = (&line[..at], &line[end..]);
    let label = before.trim_end_matches([' ', '=', ':', '：']).as_bytes();
    let is_label = |name: &&str| {
        label.len().checked_sub(name.len()).is_some_and(|from| label[from..].eq_ignore_ascii_case(name.as_bytes()))
    };
    let is_offset = before.ends_with("from=") || before.ends_with("to=");
    let is_named = is_offset || (LABELS.iter().any(is_label) && !before.ends_with("# "));
    matches!(before.as_bytes(), [.., b'0'..=b'9', b'/' | b'.'])
        || before.ends_with(['年', '月'])
        || (is_decimal(&line.as_bytes()[at..end]) && (is_named || begins_with_unit(after.as_bytes())))
}

/// The first convincing run, or else the likeliest.
fn best_run(line: &str, spelling: Spelling) -> Option<Run> {
    let bytes = line.as_bytes();
    let (mut at, mut runs, mut best) = (0, 0, None::<Run>);
    while at < bytes.len() && runs < MOST_RUNS {
        let Some(first) = token(bytes, at, spelling) else {
            at += bytes[at..].iter().take_while(|byte| is_in_word(Some(byte))).count().max(1);
            continue;
        };
        runs += 1;
        let found = if is_no_byte(line, at, first.end) { Err(first.end) } else { run(bytes, at, &first, spelling) };
        match found {
            Err(end) => at = end,
            Ok(run) if run.tokens >= CONVINCING => return Some(run),
            Ok(run) => {
                at = run.place.end;
                let is_column = best.as_ref().is_some_and(|best| line[best.place.end..run.place.start].contains("   "));
                let rank =
                    |run: &Run| (mark::last(&line[..run.place.start]).is_some(), run.tokens > 1, run.bytes.len());
                if !is_column && best.as_ref().is_none_or(|best| rank(&run) >= rank(best)) {
                    best = Some(run);
                }
            }
        }
    }
    best
}

/// Python's `b'\x07\x03'`, or the same around hex digits.
fn literal(line: &str) -> Option<Run> {
    let bytes = line.as_bytes();
    let is_opening = |at: &usize| matches!(&bytes[..*at], [before @ .., b'b'] if !is_in_word(before.last()));
    let quote = memchr::memchr2_iter(b'\'', b'"', bytes).find(is_opening)?;
    let inside = text::quoted(&line[quote..])?;
    let digits = crate::hex::parse(inside).ok().filter(|_| inside.len() >= 2 * CONVINCING && !inside.starts_with(':'));
    let bytes = digits.unwrap_or_else(|| text::unescaped(inside));
    Some(Run { tokens: bytes.len(), bytes, place: quote - 1..quote + inside.len() + 2, style: Style::Marked })
}

fn has_words(text: &str, but: &[&str]) -> bool {
    let mut words = text.split(|c: char| c.is_ascii_digit() || !super::is_in_a_word(c)).filter(|word| !word.is_empty());
    words.any(|word| !but.iter().any(|filler| word.eq_ignore_ascii_case(filler)))
}

pub(super) fn find(line: &str, spelling: Spelling) -> Option<Found> {
    let run = literal(line).or_else(|| best_run(line, spelling)).filter(|run| !run.bytes.is_empty())?;
    let (before, after) = (&line[..run.place.start], &line[run.place.end..]);
    let found = mark::last(before);
    let ends_well = after.starts_with("  ") || !after.contains(char::is_alphanumeric);
    let is_convincing = run.tokens >= CONVINCING;
    let (mark, setting) = match (found, run.style) {
        (Some(found), _)
            if found.is_plain && (ends_well || is_convincing) && !has_words(&before[found.end..], &FILLERS) =>
        {
            (Some(found.mark), Setting::Introduced)
        }
        (Some(found), _) => (Some(found.mark), Setting::Embedded),
        // libmodbus sends in one kind of brackets and receives in the other.
        (None, Style::Bracketed(open)) if run.tokens > 1 || !after.contains(char::is_alphanumeric) => {
            let setting = if has_words(before, &[]) { Setting::Embedded } else { Setting::Introduced };
            (Some(if open == b'<' { Mark::Received } else { Mark::Sent }), setting)
        }
        (None, _) if ends_well && !has_words(before, &[]) => (None, Setting::Bare),
        (None, _) => (None, Setting::Embedded),
    };
    let written = &line.as_bytes()[run.place.clone()];
    let follows_number = before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let first_word = written.split(|byte| !byte.is_ascii_alphanumeric()).next().unwrap_or_default();
    Some(Found {
        mark,
        setting,
        is_number: run.tokens == 1 && run.style == Style::Word && is_decimal(written),
        is_word: run.style == Style::Word,
        may_count: run.style == Style::Pair && !follows_number && is_decimal(first_word),
        bytes: run.bytes,
        place: run.place,
    })
}
