//! How a table's columns of addresses count. Where they could count in two ways, the user must say which.

use super::Hints;
use super::address::{Base, Radix, Table, Written, reference};
use super::columns::Column;
use super::notation::is_date;
use super::role::Role;
use super::rows::Row;
use crate::message::{Message, message};

/// One column of addresses.
pub struct Numbering<'a> {
    pub column: &'a Column,
    pub radix: Radix,
    pub base: Base,
}

/// The first and last address of a row as they travel, and the table if the number names it.
pub struct Located {
    pub table: Option<Table>,
    pub first: u32,
    pub last: u32,
    pub is_part: bool,
}

/// What a column holds.
struct Survey<'a> {
    column: &'a Column,
    cells: Vec<Option<Written>>,
    radix: Result<Radix, Message>,
}

/// Whether the addresses go from 9 to 10 or from 18 to 20 so often that in hex some would have a letter.
fn runs_in_tens(cells: &[Option<Written>]) -> bool {
    const WIDEST_VALUE: u32 = 4;
    const ENOUGH: usize = 3;
    let unmarked = cells.iter().flatten().filter(|cell| !cell.is_marked);
    let numbers: Vec<(u32, u32)> = unmarked.filter_map(|cell| cell.numbers(Radix::Decimal)).collect();
    let passes_a_ten = |pair: &&[(u32, u32)]| {
        let (last, next) = (pair[0].1, pair[1].0);
        next / 10 > last / 10 && next - last <= WIDEST_VALUE
    };
    numbers.windows(2).filter(passes_a_ten).count() >= ENOUGH
}

impl<'a> Survey<'a> {
    fn of(column: &'a Column, rows: &[Row], hints: &Hints) -> Self {
        let cells: Vec<Option<Written>> = rows.iter().map(|row| Written::read(row.cell(column))).collect();
        let any = |has: fn(&Written) -> bool| cells.iter().flatten().any(has);
        let says = |words: &[&str]| words.iter().any(|word| column.header.contains(word));
        let radix = match hints.radix {
            _ if says(&["plc"]) => Ok(Radix::Decimal),
            Some(radix) => Ok(radix),
            None if says(&["hex", "十六进制", "16进制"]) || column.title.contains("(H)") => Ok(Radix::Hex),
            None if any(|cell| !cell.is_marked && cell.has_letters()) => Ok(Radix::Hex),
            None if says(&["dec", "十进制", "10进制"]) => Ok(Radix::Decimal),
            None if runs_in_tens(&cells) => Ok(Radix::Decimal),
            None if any(Written::needs_radix) && (any(Written::is_padded) || any(|cell| cell.is_marked)) => {
                Err(message!(
                    "the numbers under `{title}` may be decimal or hex: give --radix 10 or --radix 16",
                    title = column.title
                ))
            }
            None => Ok(Radix::Decimal),
        };
        Self { column, cells, radix }
    }

    fn firsts(&self) -> impl Iterator<Item = Option<u32>> {
        self.cells.iter().map(|cell| Some(cell.as_ref()?.numbers(self.radix.clone().ok()?)?.0))
    }

    fn is_hex(&self) -> bool {
        self.radix == Ok(Radix::Hex) || self.cells.iter().flatten().all(|cell| cell.is_marked)
    }

    /// Whether every number has the form of 40001.
    fn may_refer(&self) -> bool {
        let numbers: Vec<u32> = self.firsts().flatten().collect();
        let is_plc = self.column.header.contains("plc");
        let is_long = is_plc || self.cells.iter().flatten().all(Written::is_long);
        !self.is_hex() && is_long && !numbers.is_empty() && numbers.iter().all(|number| reference(*number).is_some())
    }

    /// Some devices do have their registers at 30000 or 40000 as they travel, so it takes more than the form.
    fn surely_refers(&self) -> bool {
        let is_telling = |number: u32| number > 0xFFFF || number == 40_001 || number == 30_001;
        self.may_refer() && (self.column.header.contains("plc") || self.firsts().flatten().any(is_telling))
    }

    /// Whether this column is the other's references as they travel, in every row that has both.
    fn matches(&self, references: &Self) -> bool {
        let mut pairs = self.firsts().zip(references.firsts()).filter_map(|(own, other)| own.zip(other)).peekable();
        pairs.peek().is_some() && pairs.all(|(own, other)| reference(other).is_some_and(|(_, address)| address == own))
    }

    fn equals(&self, other: &Self) -> bool {
        self.firsts().zip(other.firsts()).all(|pair| matches!(pair, (None, _) | (_, None)) || pair.0 == pair.1)
    }

    fn begins_at_zero(&self) -> bool {
        self.firsts().any(|number| number == Some(0))
    }

    fn numbering(&self, base: Base) -> Result<Numbering<'a>, Message> {
        Ok(Numbering { column: self.column, radix: self.radix.clone()?, base })
    }
}

impl<'a> Numbering<'a> {
    /// Of rows under one header, of which there is at least one. `None` if they hold no address.
    pub fn of(rows: &'a [Row], hints: &Hints) -> Result<Option<Self>, Message> {
        let columns = rows[0].columns.iter().filter(|column| column.role == Role::Address);
        let mut surveys: Vec<Survey<'a>> = columns.map(|column| Survey::of(column, rows, hints)).collect();
        let count = |survey: &Survey<'_>| survey.cells.iter().flatten().count();
        let most = surveys.iter().map(count).max().unwrap_or_default();
        surveys.retain(|survey| 2 * count(survey) > most);
        surveys.sort_by_key(|survey| survey.radix.is_err());
        let Some(first) = surveys.first() else { return Ok(None) };
        let referring = surveys.iter().find(|survey| survey.may_refer());
        let plain = surveys.iter().find(|survey| !survey.may_refer());
        let differ = |a: &Survey<'_>, b: &Survey<'_>| {
            let (a, b) = (&a.column.title, &b.column.title);
            message!(
                "`{a}` and `{b}` do not give the same addresses: choose with --column address=HEADER and --base",
                a,
                b
            )
        };
        let others = || surveys.iter().filter(|survey| !survey.may_refer() && survey.radix.is_ok());
        if let Some((plain, rival)) =
            plain.and_then(|plain| Some((plain, others().find(|other| !other.equals(plain))?)))
        {
            return Err(differ(plain, rival));
        }
        let numbering = match (hints.base, referring, plain) {
            (Some(Base::Reference), ..) => referring.unwrap_or(first).numbering(Base::Reference),
            (None | Some(Base::Zero), Some(referring), Some(plain)) if plain.matches(referring) => {
                referring.numbering(Base::Reference)
            }
            (Some(base), ..) => plain.unwrap_or(first).numbering(base),
            (None, Some(referring), Some(plain)) if plain.radix.is_ok() => Err(differ(plain, referring)),
            (None, Some(referring), _) if referring.surely_refers() => referring.numbering(Base::Reference),
            (None, Some(referring), _) => Err(message!(
                "under `{title}`, {first} may be a reference like 40001 or the address as it travels: \
                 give --base 40001 or --base 0",
                title = referring.column.title,
                first = referring.firsts().flatten().next().unwrap_or_default()
            )),
            (None, None, _) => Self::of_plain(first, &surveys),
        };
        numbering.map(Some)
    }

    /// A table that has the address 0, or writes hex, gives addresses as they travel.
    fn of_plain(survey: &Survey<'a>, all: &[Survey<'a>]) -> Result<Self, Message> {
        let numbering = survey.numbering(Base::Zero)?;
        let lowest = survey.firsts().flatten().min().unwrap_or_default();
        let is_shifted = !survey.is_hex()
            && survey.firsts().flatten().all(|number| number >= 30_000)
            && lowest.is_multiple_of(10_000);
        if !is_shifted && all.iter().any(|survey| survey.begins_at_zero() || survey.is_hex()) {
            return Ok(numbering);
        }
        let title = &survey.column.title;
        Err(message!(
            "the lowest address under `{title}` is {lowest}, which travels as {lowest} or as {one_less}: \
             give --base 0 or --base 1",
            title,
            lowest,
            one_less = lowest.saturating_sub(1)
        ))
    }

    /// The number in the row's column of last addresses.
    pub fn end_of(&self, row: &Row) -> Option<u32> {
        Some(Written::read(row.get(Role::End)?)?.numbers(self.radix)?.0)
    }

    /// Why the row's cell is of no use, otherwise.
    pub fn locate(&self, row: &Row) -> Result<Located, Message> {
        let cell = row.cell(self.column);
        let wrong = || why_no_address(cell);
        let written = Written::read(cell).ok_or_else(wrong)?;
        let (first, last) = written.numbers(self.radix).ok_or_else(wrong)?;
        let more = self.end_of(row).unwrap_or(last).max(last) - first;
        let (table, first) = match self.base {
            Base::Zero => (None, first),
            Base::One => (None, first.checked_sub(1).ok_or("it has the address 0, and the base is 1")?),
            Base::Reference => {
                let (table, first) =
                    reference(first).ok_or_else(|| message!("`{cell}` is not a reference like 40001", cell))?;
                (Some(table), first)
            }
        };
        Ok(Located { table, first, last: first + more, is_part: written.is_part })
    }
}

pub fn why_no_address(cell: &str) -> Message {
    match cell {
        "" => "it has no address".into(),
        _ if is_date(cell) => message!("`{cell}` is a date, which a spreadsheet makes of a range such as 1-2", cell),
        _ => message!("`{cell}` is not an address", cell),
    }
}
