//! The type of a row's value, by the many names that vendors give it.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::order::without_order;
use crate::protocol::modbus::ValueType;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// With its registers, if the name says.
    Number(Sort, Option<u32>),
    /// With the number in its name, which may count characters or registers.
    Text(Option<u32>),
    /// Bits, bytes, digits or a time: no number that could be held against a range.
    Other(Option<u32>),
    Unstated,
    Unknown,
}

/// The first that the name holds counts.
const OTHERS: [&str; 15] = [
    "bitf", "bitm", "bits", "flag", "bool", "bcd", "byte", "date", "time", "raw", "hex", "布尔", "位域", "时间", "日期",
];
const TEXTS: [&str; 6] = ["ascii", "str", "char", "text", "utf", "字符"];
const SORTS: [(Sort, &[&str]); 3] = [
    (Sort::Float, &["float", "real", "double", "single", "ieee", "fp", "浮点"]),
    (Sort::Unsigned, &["uns", "uint", "udint", "ulint", "ushort", "ulong", "uword", "word", "enum", "acc", "无符号"]),
    (Sort::Signed, &["sig", "int", "short", "long", "有符号", "整"]),
];
const WIDTHS: [(u32, &[&str]); 3] = [
    (4, &["double", "lreal", "lint", "longlong", "qword", "双精度"]),
    (2, &["dword", "dint", "long", "float", "real", "single", "浮点", "长整", "双字"]),
    (1, &["short", "word", "短整"]),
];

impl Kind {
    pub fn read(cell: &str) -> Self {
        if let Some(kind) = Self::of_struct_code(cell) {
            return kind;
        }
        let name = without_order(cell).replace("754", "").replace("doubleword", "dword").replace("utf8", "utf");
        let name = with_size_in_bits(&name);
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let digits: String =
            name.chars().skip_while(|c| !c.is_ascii_digit()).take_while(char::is_ascii_digit).collect();
        let number = digits.parse::<u32>().ok();
        let of_bits = number.filter(|bits| matches!(bits, 16 | 32 | 48 | 64)).map(|bits| bits / 16);
        let by_letter = match name.strip_suffix(&digits).filter(|_| number.is_some()) {
            Some("u" | "ui") => Some(Sort::Unsigned),
            Some("i" | "s" | "si") => Some(Sort::Signed),
            Some("f") => Some(Sort::Float),
            _ => None,
        };
        let is_signed_word = ["signed", "sword", "sdword", "sqword"].iter().any(|word| name.starts_with(word));
        let sort = SORTS.iter().find(|(_, words)| has(words)).map(|(sort, _)| *sort).or(by_letter);
        match sort.map(|sort| if is_signed_word { Sort::Signed } else { sort }) {
            _ if cell.is_empty() => Self::Unstated,
            _ if has(&TEXTS) && !has(&["unsigned", "uchar"]) => Self::Text(number),
            // Eight bits may be either half of the register.
            _ if has(&["char"])
                || has(&OTHERS)
                || (number.is_some() && of_bits.is_none() && (sort.is_some() || has(&["bit", "位"]))) =>
            {
                Self::Other(of_bits)
            }
            Some(sort) => Self::Number(
                sort,
                of_bits.or_else(|| WIDTHS.iter().find(|(_, words)| has(words)).map(|(width, _)| *width)),
            ),
            None if has(&["bit", "位"]) => Self::Other(of_bits),
            None => Self::Unknown,
        }
    }

    /// Python's `struct` codes, as VOLTTRON and Home Assistant take them. The case of the letter counts.
    fn of_struct_code(cell: &str) -> Option<Self> {
        let code = cell.strip_prefix(['>', '<', '!'])?;
        let width = match code.to_lowercase().trim_start_matches('1') {
            "h" => 1,
            "i" | "l" | "f" => 2,
            "q" | "d" => 4,
            "b" | "?" | "e" => return Some(Self::Other(Some(1))),
            _ => return Some(code.strip_suffix('s').map_or(Self::Unknown, |size| Self::Text(size.parse().ok()))),
        };
        let sort = match code.chars().last()? {
            'f' | 'd' => Sort::Float,
            letter if letter.is_uppercase() => Sort::Unsigned,
            _ => Sort::Signed,
        };
        Some(Self::Number(sort, Some(width)))
    }

    /// Its registers, if its name alone says.
    pub fn width(self) -> Option<u32> {
        match self {
            Self::Number(_, width) | Self::Other(width) => width,
            Self::Text(_) | Self::Unstated | Self::Unknown => None,
        }
    }
}

/// "4-byte float" as "32 float". A name that gives only bytes stays as it is.
fn with_size_in_bits(name: &str) -> String {
    static BYTES: LazyLock<Regex> = LazyLock::new(|| Regex::new("([248])(?:bytes?|字节)").expect("it is fixed"));
    if !SORTS.iter().flat_map(|(_, words)| *words).any(|word| name.contains(word)) {
        return name.to_owned();
    }
    BYTES.replace(name, |found: &Captures<'_>| format!("{}_", 8 * (found[1].as_bytes()[0] - b'0'))).into_owned()
}

impl Sort {
    pub fn in_registers(self, width: u32) -> Option<ValueType> {
        match (self, width) {
            (Self::Unsigned, 1) => Some(ValueType::U16),
            (Self::Unsigned, 2) => Some(ValueType::U32),
            (Self::Unsigned, 4) => Some(ValueType::U64),
            (Self::Signed, 1) => Some(ValueType::I16),
            (Self::Signed, 2) => Some(ValueType::I32),
            (Self::Signed, 4) => Some(ValueType::I64),
            (Self::Float, 2) => Some(ValueType::F32),
            (Self::Float, 4) => Some(ValueType::F64),
            _ => None,
        }
    }
}
