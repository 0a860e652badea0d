//! The scale, the unit and the range of a row's value.

use std::sync::LazyLock;

use regex::Regex;

use super::kind::{Kind, Sort};
use super::notation::{DecimalMark, is_date, whole_number};
use super::remarks::Remarks;
use super::role::Role;
use super::rows::Row;
use crate::message::{Message, message};
use crate::protocol::modbus::ValueType;

const MOST_DECIMALS: u32 = 9;
const NUMBER: &str = r"[-+]?(?:0[xX][0-9a-fA-F]{1,8}|[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]{1,2})?)";

/// As the table has them.
#[derive(Debug, Default)]
pub struct Quantity {
    /// A multiplier, unless the table's ranges show that it divides by these.
    factor: Option<f64>,
    /// One that says itself which way it goes.
    scale: Option<f64>,
    pub unit: String,
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// Whether something is added to the value, which a device file cannot say.
    has_offset: bool,
    /// A cell that says something of these, and is not understood.
    pub unread: Option<Message>,
}

/// `1,000` could be one or a thousand, so it is neither.
fn number(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    if text.starts_with("0x") {
        return whole_number(&text).map(f64::from);
    }
    let is_grouped = text
        .split_once(',')
        .is_some_and(|(whole, part)| part.len() == 3 && !whole.trim_start_matches(['-', '0']).is_empty());
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && !is_grouped)
}

/// The number with which a text begins, and the rest.
fn leading(text: &str) -> Option<(f64, &str)> {
    static FORM: LazyLock<Regex> = LazyLock::new(|| Regex::new(&format!("^{NUMBER}")).expect("it is fixed"));
    let found = FORM.find(text)?;
    Some((number(found.as_str())?, text[found.end()..].trim()))
}

/// `/10`, `1/10`, `÷10` and `10^-1` say which way they go; `x10` and `10` do not.
fn explicit_scale(cell: &str) -> Option<f64> {
    let cell = cell.replace(' ', "");
    let divisor = ["1/", "/", "÷"].iter().find_map(|sign| cell.strip_prefix(sign)).and_then(number);
    divisor.map(f64::recip).or_else(|| Some(10_f64.powf(number(cell.strip_prefix("10^")?.trim_matches(['(', ')']))?)))
}

fn range(cell: &str) -> Option<(f64, f64)> {
    static FORM: LazyLock<Regex> = LazyLock::new(|| {
        let between = r"(?:\.\.\.?|[-~–—…至到]|to|, )";
        Regex::new(&format!(r"^[\[(]? ?({NUMBER}) ?[^0-9~.,:=-]{{0,5}}? ?{between} ?({NUMBER})[^0-9:=]{{0,8}}$"))
            .expect("it is fixed")
    });
    if let Some(limit) = cell.strip_prefix('±').and_then(leading) {
        return Some((-limit.0, limit.0));
    }
    let found = FORM.captures(cell)?;
    let (from, to) = (number(&found[1])?, number(&found[2])?);
    Some((from.min(to), from.max(to)))
}

/// The least and the most that a type can hold.
fn extremes(kind: ValueType) -> (f64, f64) {
    let half = 2_f64.powi(16 * i32::from(kind.registers()) - 1);
    match kind {
        ValueType::F32 | ValueType::F64 => (f64::MIN, f64::MAX),
        ValueType::I16 | ValueType::I32 | ValueType::I64 => (-half, half - 1.0),
        _ => (0.0, 2.0 * half - 1.0),
    }
}

/// To twelve digits, so that a tenth of 3 is 0.3.
fn tidy(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap_or(number)
}

impl Quantity {
    pub fn read(row: &Row, mark: DecimalMark, remarks: &mut Remarks) -> Self {
        let mut quantity = Self::default();
        let unit = mark.ungrouped(row.get(Role::Unit).unwrap_or_default());
        // `0.1V` is a scale and a unit, but `1/min` is a unit and `0=off` a legend.
        match leading(&unit).filter(|(factor, rest)| factor.is_normal() && !rest.starts_with(['/', '=', ':', '-', '~']))
        {
            Some((factor, rest)) => (quantity.factor, quantity.unit) = (Some(factor), rest.to_owned()),
            None => quantity.unit = unit,
        }
        quantity.unread = quantity.read_scale(row, mark, remarks).err();
        if let Some((column, cell)) = row.all(Role::Offset).next()
            && number(cell) != Some(0.0)
        {
            quantity.has_offset = true;
            remarks.cell_unused(
                row,
                column,
                "a device file has no offset; the value goes without it, and without limits",
            );
        }
        quantity.read_limits(row, mark, remarks);
        quantity
    }

    fn read_scale(&mut self, row: &Row, mark: DecimalMark, remarks: &mut Remarks) -> Result<(), Message> {
        if let Some(cell) = row.get(Role::Scale) {
            let text = mark.ungrouped(cell);
            let plain = leading(text.trim_start_matches(['x', 'X', '×', '*', ' ']))
                .filter(|(_, rest)| !rest.contains(|c: char| c.is_ascii_digit()) && !is_date(cell));
            self.scale = explicit_scale(&text).filter(|scale| scale.is_normal());
            // SunSpec and others leave a 0 where there is no scale.
            let factor =
                plain.map(|(factor, _)| if factor == 0.0 { 1.0 } else { factor }).filter(|factor| factor.is_normal());
            if self.scale.or(factor).is_none() {
                return Err(message!("`{cell}` is not a scale", cell));
            }
            if let Some(factor) = factor.filter(|factor| *factor != 1.0)
                && self.factor.replace(factor).is_some_and(|of_unit| of_unit != factor && of_unit != 1.0)
            {
                remarks.about(&row.place, "with a scale, so the other factor in the unit is not used");
            }
        }
        if let Some(cell) = row.get(Role::Divisor) {
            let divisor = number(&mark.ungrouped(cell)).filter(|divisor| divisor.recip().is_normal());
            let divisor = divisor.ok_or_else(|| message!("`{cell}` is not a divisor", cell))?;
            let multiplier = if row.get(Role::Scale).is_some() { self.scale.or(self.factor) } else { None };
            self.scale = Some(multiplier.unwrap_or(1.0) / divisor);
        }
        if let Some((column, cell)) = row.all(Role::Decimals).next() {
            let places = whole_number(cell.trim_end_matches('位')).filter(|places| *places <= MOST_DECIMALS);
            let places = places.ok_or_else(|| message!("`{cell}` is not a number of decimals", cell))?;
            let scale = tidy(0.1_f64.powi(places as i32));
            let is_float = row.get(Role::Type).is_some_and(|it| matches!(Kind::read(it), Kind::Number(Sort::Float, _)));
            match self.scale.or(self.factor).filter(|scale| *scale != 1.0) {
                _ if is_float => remarks.cell_unused(row, column, "a float has its own point"),
                None => self.scale = Some(scale),
                Some(other) if tidy(other) == scale => {}
                Some(_) => remarks.cell_unused(row, column, "the row has a scale"),
            }
        }
        Ok(())
    }

    fn read_limits(&mut self, row: &Row, mark: DecimalMark, remarks: &mut Remarks) {
        if let Some((column, cell)) = row.all(Role::Range).next() {
            match range(&mark.ungrouped(cell)) {
                Some((min, max)) => (self.min, self.max) = (Some(min), Some(max)),
                None => remarks.cell_unused(row, column, "it is not a range such as 0~100"),
            }
        }
        for (role, limit) in [(Role::Min, &mut self.min), (Role::Max, &mut self.max)] {
            let Some((column, cell)) = row.all(role).next() else { continue };
            let text = mark.ungrouped(cell);
            match number(text.strip_suffix(&self.unit).unwrap_or(&text)) {
                Some(number) => *limit = Some(number),
                None => remarks.cell_unused(row, column, "it is not a number, or could be two different ones"),
            }
        }
    }

    /// Whether the row has a scale, a unit or a limit.
    pub fn is_stated(&self) -> bool {
        self.min.or(self.max).is_some() || !self.unit.is_empty() || self.scale(false) != 1.0
    }

    /// Whether the range is all that the type can hold at this scale, and so says nothing.
    fn spans(&self, kind: ValueType, scale: f64) -> bool {
        let reach = self.min.zip(self.max).map(|(min, max)| (max - min) / scale.abs());
        let (least, most) = extremes(kind);
        reach.is_some_and(|reach| (reach / (most - least) - 1.0).abs() < 1e-3)
    }

    /// 1 if the range shows that the factor is a divisor, and -1 if that it is a multiplier.
    pub fn vote(&self, kind: ValueType) -> i32 {
        self.factor
            .map_or(0, |factor| i32::from(self.spans(kind, factor.recip())) - i32::from(self.spans(kind, factor)))
    }

    /// What the stored number is multiplied by.
    pub fn scale(&self, factors_divide: bool) -> f64 {
        let by_factor = self.factor.map(|factor| if factors_divide { factor.recip() } else { factor });
        self.scale.or(by_factor).map(tidy).filter(|scale| scale.is_normal()).unwrap_or(1.0)
    }

    /// The limits after scaling, or why they are left out. They are taken as scaled unless the type cannot hold them so.
    pub fn limits(&self, kind: ValueType, scale: f64) -> Result<[Option<f64>; 2], Message> {
        let (least, most) = extremes(kind);
        let limits = [self.min, self.max];
        let fits =
            |scale: f64| limits.iter().flatten().all(|limit| (least - 1.5..=most + 1.5).contains(&(limit / scale)));
        match limits {
            _ if self.has_offset || self.spans(kind, scale) || self.spans(kind, 1.0) => Ok([None; 2]),
            [Some(min), Some(max)] if min > max => {
                Err(message!("its least value, {min}, is above its most, {max}", min, max))
            }
            _ if fits(scale) => Ok(limits),
            _ if fits(1.0) && scale > 0.0 => {
                Ok(limits.map(|limit| limit.map(|limit| tidy(limit * scale)).filter(|it| it.is_finite())))
            }
            _ => Err("its range does not fit its type".into()),
        }
    }
}
