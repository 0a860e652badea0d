//! The scale, the unit and the range of a row's value.

use std::sync::LazyLock;

use regex::Regex;

use super::columns::{Role, Row};
use crate::message::{Message, message};
use crate::protocol::modbus::ValueType;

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
    /// A cell that says something of these, and is not understood.
    pub unread: Option<Message>,
}

/// `1,000` could be one or a thousand, so it is neither.
fn number(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    if let Some(digits) = text.strip_prefix("0x") {
        return u32::from_str_radix(digits, 16).ok().map(f64::from);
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
    pub fn read(row: &Row<'_>) -> Self {
        let mut quantity = Self::default();
        let unit = row.get(Role::Unit).unwrap_or_default();
        // `0.1V` is a scale and a unit, but `1/min` is a unit and `0=off` a legend.
        match leading(unit).filter(|(factor, rest)| factor.is_normal() && !rest.starts_with(['/', '=', ':', '-', '~']))
        {
            Some((factor, rest)) => (quantity.factor, quantity.unit) = (Some(factor), rest.to_owned()),
            None => unit.clone_into(&mut quantity.unit),
        }
        if let Some(cell) = row.get(Role::Scale) {
            let plain = leading(cell.trim_start_matches(['x', 'X', '×', '*', ' ']))
                .filter(|(_, rest)| !rest.contains(|c: char| c.is_ascii_digit()));
            quantity.scale = explicit_scale(cell).filter(|scale| scale.is_normal());
            // SunSpec and others leave a 0 where there is no scale.
            let factor =
                plain.map(|(factor, _)| if factor == 0.0 { 1.0 } else { factor }).filter(|factor| factor.is_normal());
            quantity.factor = factor.filter(|factor| *factor != 1.0).or(quantity.factor);
            quantity.unread = (quantity.scale.or(factor).is_none()).then(|| message!("`{cell}` is not a scale", cell));
        }
        if let Some(cell) = row.get(Role::Divisor) {
            quantity.scale = number(cell).map(f64::recip).filter(|scale| scale.is_normal());
            quantity.unread = quantity.scale.is_none().then(|| message!("`{cell}` is not a divisor", cell));
        }
        let limits = row.get(Role::Range).and_then(range);
        quantity.min = row.get(Role::Min).and_then(number).or(limits.map(|(min, _)| min));
        quantity.max = row.get(Role::Max).and_then(number).or(limits.map(|(_, max)| max));
        quantity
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
            _ if self.spans(kind, scale) || self.spans(kind, 1.0) => Ok([None; 2]),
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
