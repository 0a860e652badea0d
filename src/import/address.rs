//! Addresses as tables write them, and what it takes to know them as they travel.

use std::sync::LazyLock;

use regex::Regex;

use super::columns::squeezed;
use super::kind::Kind;
use super::notation::is_date;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, clap::ValueEnum)]
pub enum Table {
    Coils,
    Discrete,
    Holding,
    Input,
}

/// The number that a table gives to the address 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Base {
    #[value(name = "0")]
    Zero,
    #[value(name = "1")]
    One,
    /// From 1, after a digit that names the table: 40001 or 400001, 30001, 10001, 00001
    #[value(name = "40001", alias = "400001")]
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Radix {
    #[value(name = "10")]
    Decimal = 10,
    #[value(name = "16")]
    Hex = 16,
}

const WORDS: [(Table, &[&str]); 4] = [
    (Table::Discrete, &["discreteinput", "inputstatus", "离散", "输入状态", "输入线圈"]),
    (Table::Holding, &["holding", "保持"]),
    (Table::Input, &["inputreg", "输入寄存器"]),
    (Table::Coils, &["coil", "线圈"]),
];

impl Table {
    /// The one table that a title names.
    pub fn named_in(text: &str) -> Option<Self> {
        let text = squeezed(text).replace("输入线圈", "离散");
        let mut named = WORDS.iter().filter(|(_, words)| words.iter().any(|word| text.contains(word)));
        named.next().filter(|_| named.next().is_none()).map(|(table, _)| *table)
    }

    /// From a cell that names it, or the functions that serve it.
    pub fn of_cell(cell: &str) -> Option<Self> {
        let by_name = match squeezed(cell).as_str() {
            "input" | "ir" | "3x" => Some(Self::Input),
            "discrete" | "di" | "1x" => Some(Self::Discrete),
            "hr" | "4x" => Some(Self::Holding),
            "0x" => Some(Self::Coils),
            _ => Self::named_in(cell),
        };
        // The 16 of `uint16` is no function.
        static CODE: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"(?:^|[^a-z0-9]|fc?|[rw]|read|write|function)(?:0x)?0*([0-9]+)(-?\s?bit|位)?")
                .expect("it is fixed")
        });
        let lower = cell.to_lowercase();
        let is_type = matches!(Kind::read(cell), Kind::Number(_, Some(_)));
        let found = CODE.captures_iter(&lower).filter(|found| found.get(2).is_none());
        let codes: Vec<&str> = found.filter_map(|found| Some(found.get(1)?.as_str())).collect();
        let by_code = [("3", Self::Holding), ("4", Self::Input), ("1", Self::Coils), ("2", Self::Discrete)]
            .into_iter()
            .chain([
                ("6", Self::Holding),
                ("16", Self::Holding),
                ("10", Self::Holding),
                ("5", Self::Coils),
                ("15", Self::Coils),
            ])
            .find(|(code, _)| codes.contains(code));
        let is_plain = !is_date(cell) && (!is_type || lower.starts_with(|c: char| c.is_ascii_digit()));
        by_name.or(by_code.filter(|_| is_plain).map(|(_, table)| table))
    }

    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Coils | Self::Discrete)
    }

    /// Its key in a device file.
    pub fn key(self) -> &'static str {
        match self {
            Self::Coils => "coils",
            Self::Discrete => "discrete_inputs",
            Self::Holding => "holding_registers",
            Self::Input => "input_registers",
        }
    }
}

/// A cell of addresses, before it is known how its column counts.
#[derive(Clone, Debug)]
pub struct Written {
    first: String,
    /// Of a range.
    last: Option<String>,
    /// Whether it has `0x` or `H`.
    pub is_marked: bool,
    /// Whether it names a bit or a byte of the register.
    pub is_part: bool,
}

impl Written {
    pub fn read(cell: &str) -> Option<Self> {
        static FORM: LazyLock<Regex> = LazyLock::new(|| {
            let number = r"(0x|x|16#|\$|&h|4x|3x)?([0-9a-f]{1,6})(h?)";
            let part = r"(?:[.:] ?(?:bit|b)? ?[0-9]{1,2}(?:[-~][0-9]{1,2})?| ?\(?(?:bit ?[0-9]{1,2}|[高低].{0,3})\)?)";
            let between = r" ?(?:[-~–—…至到,/]|\.\.\.?|--|to) ?";
            Regex::new(&format!(r"^{number}(?:\.0+)?(?:{between}{number}|({part}))?(?: ?\([^)]*\))?$"))
                .expect("it is fixed")
        });
        if is_date(cell) {
            return None;
        }
        let lower = cell.to_lowercase();
        let found = FORM.captures(&lower)?;
        let text = |group: usize| found.get(group).map_or("", |text| text.as_str());
        let digits = |prefix: usize| match text(prefix) {
            table @ ("4x" | "3x") => format!("{}{:0>5}", &table[..1], text(prefix + 1)),
            _ => text(prefix + 1).to_owned(),
        };
        let is_marked = [1, 3, 4, 6].iter().any(|group| !["", "4x", "3x"].contains(&text(*group)));
        let last = found.get(5).map(|_| digits(4));
        // 40,001 has a separator of thousands, and "add" is a word.
        let (first, last) = match last {
            Some(last)
                if !is_marked
                    && lower.contains(',')
                    && last.len() == 3
                    && text(2).len() < 4
                    && text(2) != last.get(..text(2).len())? =>
            {
                (digits(1) + &last, None)
            }
            last => (digits(1), last),
        };
        let is_number = is_marked || first.contains(|c: char| c.is_ascii_digit()) || first.starts_with("ff");
        is_number.then_some(Self { first, last, is_marked, is_part: found.get(7).is_some() })
    }

    pub fn has_letters(&self) -> bool {
        [Some(&self.first), self.last.as_ref()]
            .into_iter()
            .flatten()
            .any(|digits| digits.contains(|c: char| c.is_ascii_alphabetic()))
    }

    /// Whether its digits mean one number in hex and another in decimal.
    pub fn needs_radix(&self) -> bool {
        !self.is_marked && self.last.as_ref().unwrap_or(&self.first).trim_start_matches('0').len() > 1
    }

    /// `0010`, as hex is written more often than decimal is.
    pub fn is_padded(&self) -> bool {
        !self.is_marked && self.first.len() == 4 && self.first.starts_with('0')
    }

    /// Its first and last number. `40001-02` leaves out the digits that stay.
    pub fn numbers(&self, radix: Radix) -> Option<(u32, u32)> {
        let radix = if self.is_marked { Radix::Hex } else { radix };
        let number = |digits: &str| u32::from_str_radix(digits, radix as u32).ok();
        let first = number(&self.first)?;
        let Some(last) = &self.last else { return Some((first, first)) };
        let kept = &self.first[..self.first.len().saturating_sub(last.len())];
        let last = number(last).filter(|last| *last >= first).or_else(|| number(&format!("{kept}{last}")))?;
        (last >= first).then_some((first, last))
    }

    /// Whether it has the five or six digits of a reference.
    pub fn is_long(&self) -> bool {
        !self.is_marked && self.first.len() >= 5
    }
}

/// The table and the address that a reference such as 40001 stands for.
pub fn reference(number: u32) -> Option<(Table, u32)> {
    let size = if number >= 100_000 { 100_000 } else { 10_000 };
    let table = match number / size {
        0 => Table::Coils,
        1 => Table::Discrete,
        3 => Table::Input,
        4 => Table::Holding,
        _ => return None,
    };
    Some((table, (number % size).checked_sub(1)?))
}
