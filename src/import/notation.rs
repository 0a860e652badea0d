//! Numbers as a table writes them, and the dates that a spreadsheet makes of other cells.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::role::Role;
use super::rows::Row;

/// `3`, `0x03` or `03H`.
pub fn whole_number(text: &str) -> Option<u32> {
    let text = text.trim().to_lowercase();
    match text.strip_prefix("0x").or_else(|| text.strip_suffix('h')) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => text.strip_suffix(".0").unwrap_or(&text).parse().ok(),
    }
}

/// `1-2` becomes `2-Jan`, `1-Feb` or `2026-01-02`, and `Feb` is hex.
pub fn is_date(cell: &str) -> bool {
    static FORM: LazyLock<Regex> = LazyLock::new(|| {
        let month = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
        let named = format!(r"[0-9]{{1,2}}[-.]\s?{month}(?:-[0-9]+)?|{month}-[0-9]{{1,4}}|[0-9年]+月(?:[0-9]+日)?");
        let numeric =
            r"(?:19|20)[0-9]{2}[-/][0-9]{1,2}[-/][0-9]{1,2}(?:T.*)?|[0-9]{1,2}[./][0-9]{1,2}[./](?:19|20)[0-9]{2}";
        Regex::new(&format!("^(?:{named}|{numeric})$")).expect("it is fixed")
    });
    FORM.is_match(cell)
}

/// What stands before a fraction. `12,000` is twelve or twelve thousand, and only other cells can tell which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
    Unknown,
}

/// Digits with the marks between them. An ellipsis or a comma with a space ends them.
static DIGITS: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"[0-9]+(?:[.,][0-9]+|[\s'’][0-9]{3}\b)+").expect("it is fixed"));

/// Whether this is a whole number with `separator` between its thousands.
fn is_grouped(digits: &str, separator: char) -> bool {
    let Some((first, rest)) = digits.split_once(separator) else { return false };
    let is_plain = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&first.len())
        && is_plain(first)
        && !first.starts_with('0')
        && rest.split(separator).all(|group| group.len() == 3 && is_plain(group))
}

impl DecimalMark {
    /// What one number shows by itself.
    fn shown_by(digits: &str) -> Self {
        let Some(at) = digits.rfind(['.', ',']) else { return Self::Unknown };
        let last = char::from(digits.as_bytes()[at]);
        let (same, other) = if last == '.' { (Self::Point, Self::Comma) } else { (Self::Comma, Self::Point) };
        match (is_grouped(digits, last), digits[..at].contains(last)) {
            (true, true) => other,
            (false, false) => same,
            _ => Self::Unknown,
        }
    }

    pub fn of(rows: &[Row]) -> Self {
        let roles = [Role::Scale, Role::Divisor, Role::Offset, Role::Unit, Role::Min, Role::Max, Role::Range];
        let cells = rows.iter().flat_map(|row| roles.iter().filter_map(|role| row.get(*role)));
        // A list such as `0,1,2` or `0:off,1:on` shows nothing.
        let cells = cells.filter(|cell| !cell.contains([':', '=', '[', '{']));
        let shown = cells.flat_map(|cell| DIGITS.find_iter(cell)).map(|digits| Self::shown_by(digits.as_str()));
        let mut shown = shown.filter(|mark| *mark != Self::Unknown);
        match shown.next() {
            Some(first) if shown.all(|mark| mark == first) => first,
            _ => Self::Unknown,
        }
    }

    /// The cell without what stands between thousands.
    pub fn ungrouped(self, cell: &str) -> String {
        let plain = |found: &Captures<'_>| {
            let digits = &found[0];
            let own = Self::shown_by(digits);
            let (point, separators): (char, &[char]) = match if own == Self::Unknown { self } else { own } {
                Self::Point => ('.', &[',', ' ', '\'', '’']),
                Self::Comma => (',', &['.', ' ', '\'', '’']),
                Self::Unknown => ('.', &[' ', '\'', '’']),
            };
            let (whole, fraction) = digits.split_at(digits.find(point).unwrap_or(digits.len()));
            let grouping = separators.iter().find(|separator| is_grouped(whole, **separator));
            let whole = grouping.map_or_else(|| whole.to_owned(), |separator| whole.replace(*separator, ""));
            if fraction.len() == 4 { whole + &fraction.replace(point, ".") } else { whole + fraction }
        };
        DIGITS.replace_all(cell, plain).into_owned()
    }
}
