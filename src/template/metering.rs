//! Holding the operators of an expression to its budget.
//!
//! minijinja counts operations but not memory, and has no hook in its operators. So an expression is compiled with
//! filters put in that pass their values through and count them: `a * b` becomes `(a)|_factor * (b)|_times`.

use std::cell::RefCell;

use minijinja::machinery::ast::{BinOp, BinOpKind, CallArg, Expr};
use minijinja::machinery::{Span, parse_expr};
use minijinja::{Environment, Error, Value};

use super::size::Size;
use super::{budget, refusal};

/// The filters that give a number, whatever they are given.
const NUMERIC: [&str; 10] = ["length", "count", "int", "float", "number", "ms", "ord", "bit_and", "bit_or", "bit_xor"];
/// Those that give one of their arguments, a part of one, or a small value.
const MAKING_NOTHING: [&str; 9] = ["default", "d", "first", "last", "min", "max", "abs", "round", "matches"];

thread_local! {
    /// The left operands of the products whose right ones are being worked out.
    static FACTORS: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

pub fn add_to(environment: &mut Environment<'static>) {
    environment.add_filter("_made", made);
    environment.add_filter("_factor", |left: Value| {
        FACTORS.with_borrow_mut(|factors| factors.push(left.clone()));
        left
    });
    environment.add_filter("_times", times);
}

/// Drops what an expression that has failed may have left.
pub fn forget_factors() {
    FACTORS.with_borrow_mut(Vec::clear);
}

fn made(value: Value) -> Result<Value, Error> {
    Size::of(&value).and_then(budget::spend).map_err(refusal)?;
    Ok(value)
}

/// Counts a repeated text or list before it is made.
fn times(right: Value) -> Result<Value, Error> {
    let left = FACTORS.with_borrow_mut(Vec::pop).unwrap_or_default();
    for (repeated, count) in [(&left, &right), (&right, &left)] {
        let is_repeatable = repeated.as_str().is_some() || repeated.as_object().is_some();
        if is_repeatable && let Ok(count) = i128::try_from(count.clone()) {
            let count = usize::try_from(count.max(0)).unwrap_or(usize::MAX);
            Size::of(repeated).and_then(|size| size.times(count)).and_then(budget::spend).map_err(refusal)?;
        }
    }
    Ok(right)
}

/// The source with those filters in it.
pub fn metered(source: &str) -> Result<String, Error> {
    let mut meter = Meter { source, insertions: Vec::new() };
    meter.visit(&parse_expr(source)?);
    let mut text = String::new();
    let mut copied = 0;
    for (offset, insertion) in meter.insertions {
        text += &source[copied..offset];
        text += insertion;
        copied = offset;
    }
    Ok(text + &source[copied..])
}

/// Whether it gives a number, or else fails.
fn is_numeric(expr: &Expr<'_>) -> bool {
    match expr {
        Expr::Const(constant) => constant.value.is_number(),
        Expr::Filter(filter) => NUMERIC.contains(&filter.name),
        Expr::BinOp(binary) => match binary.op {
            BinOpKind::Sub | BinOpKind::Div | BinOpKind::FloorDiv | BinOpKind::Rem | BinOpKind::Pow => true,
            BinOpKind::Add => is_numeric(&binary.right) || is_numeric(&binary.left),
            BinOpKind::Mul => is_numeric(&binary.right) && is_numeric(&binary.left),
            _ => false,
        },
        _ => false,
    }
}

/// Whether an operand of `+` or `~` has been counted already, or is no longer than the source.
fn is_counted(expr: &Expr<'_>) -> bool {
    match expr {
        Expr::Const(_) => true,
        Expr::BinOp(binary) => matches!(binary.op, BinOpKind::Add | BinOpKind::Concat | BinOpKind::Mul),
        Expr::Filter(filter) => !MAKING_NOTHING.contains(&filter.name),
        _ => false,
    }
}

struct Meter<'s> {
    source: &'s str,
    /// In the order of their offsets.
    insertions: Vec<(usize, &'static str)>,
}

impl Meter<'_> {
    fn visit(&mut self, expr: &Expr<'_>) {
        match expr {
            Expr::Var(_) | Expr::Const(_) => {}
            Expr::UnaryOp(unary) => self.visit(&unary.expr),
            Expr::BinOp(binary) => self.binary(binary, binary.span()),
            Expr::GetAttr(lookup) => self.visit(&lookup.expr),
            Expr::GetItem(lookup) => self.visit_all([&lookup.expr, &lookup.subscript_expr]),
            Expr::Compare(chain) => {
                self.visit_all([&chain.expr].into_iter().chain(chain.ops.iter().map(|op| &op.expr)))
            }
            Expr::IfExpr(choice) => {
                self.visit_all([&choice.true_expr, &choice.test_expr].into_iter().chain(&choice.false_expr));
            }
            Expr::Test(test) => {
                self.visit(&test.expr);
                self.arguments(&test.args);
            }
            Expr::Filter(filter) => {
                self.visit_all(&filter.expr);
                self.arguments(&filter.args);
                if !NUMERIC.contains(&filter.name) && !MAKING_NOTHING.contains(&filter.name) {
                    self.count(expr);
                }
            }
            Expr::Call(call) => {
                self.visit(&call.expr);
                self.arguments(&call.args);
                self.count(expr);
            }
            Expr::Slice(slice) => {
                self.visit(&slice.expr);
                self.visit_all([&slice.start, &slice.stop, &slice.step].into_iter().flatten());
                self.count(expr);
            }
            Expr::List(list) => self.collection(expr, list.items.iter()),
            Expr::Tuple(tuple) => self.collection(expr, tuple.items.iter()),
            Expr::Map(map) => {
                self.collection(expr, map.keys.iter().zip(&map.values).flat_map(|(key, value)| [key, value]))
            }
        }
    }

    fn visit_all<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr<'e>>) {
        all.into_iter().for_each(|expr| self.visit(expr));
    }

    fn arguments(&mut self, arguments: &[CallArg<'_>]) {
        for CallArg::Pos(expr) | CallArg::Kwarg(_, expr) | CallArg::PosSplat(expr) | CallArg::KwargSplat(expr) in
            arguments
        {
            self.visit(expr);
        }
    }

    fn collection<'e>(&mut self, whole: &Expr<'_>, mut items: impl Iterator<Item = &'e Expr<'e>> + Clone) {
        self.visit_all(items.clone());
        if !items.all(|item| matches!(item, Expr::Const(_))) {
            self.count(whole);
        }
    }

    /// Counts the value that ends here. If only a part of it is taken, as in `a[1:][0]`, the rest does not last.
    fn count(&mut self, expr: &Expr<'_>) {
        let end = expr.span().end_offset as usize;
        if !self.source[end..].trim_start().starts_with(['.', '[', '(']) {
            self.insertions.push((end, "|_made "));
        }
    }

    fn binary(&mut self, binary: &BinOp<'_>, span: Span) {
        let BinOp { op, left, right } = binary;
        let counted = |operand| if is_counted(operand) { None } else { Some(")|_made ") };
        let [after_left, after_right] = match op {
            BinOpKind::Mul if !is_numeric(left) || !is_numeric(right) => [Some(")|_factor "), Some(")|_times ")],
            BinOpKind::Add if !is_numeric(left) && !is_numeric(right) => [counted(left), counted(right)],
            BinOpKind::Concat => [counted(left), counted(right)],
            _ => return self.visit_all([left, right]),
        };
        // An operand's own span leaves out its brackets.
        let left_end = left.span().end_offset as usize;
        let operator = left_end + self.source[left_end..].find(['*', '+', '~']).unwrap_or_default();
        self.operand(left, span.start_offset as usize..operator, after_left);
        self.operand(right, operator + 1..span.end_offset as usize, after_right);
    }

    fn operand(&mut self, expr: &Expr<'_>, place: std::ops::Range<usize>, closing: Option<&'static str>) {
        let Some(closing) = closing else { return self.visit(expr) };
        self.insertions.push((place.start, " ("));
        self.visit(expr);
        self.insertions.push((place.end, closing));
    }
}
