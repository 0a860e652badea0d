//! Working out the common forms of expression without the interpreter.
//!
//! Rules and sessions ask small questions of every frame, and to start minijinja's machine takes several times as long as
//! their answer. Expressions have no side effects, so this gives up at anything that is wrong, large or unusual, and
//! minijinja then says what the expression comes to.

use std::cmp::Ordering;

use minijinja::Value;
use minijinja::machinery::ast::{BinOpKind, CallArg, Expr, UnaryOpKind};
use minijinja::machinery::parse_expr;
use minijinja::value::ValueKind;

use super::{Scope, is_global};

/// The most bytes or items that are compared here. minijinja counts the work on more.
const SMALL: usize = 256;

pub enum Direct {
    Constant(Value),
    Name(Box<str>),
    Attribute(Box<Self>, Box<str>),
    Item(Box<[Self; 2]>),
    Not(Box<Self>),
    And(Box<[Self; 2]>),
    Or(Box<[Self; 2]>),
    /// The condition comes first.
    Choice(Box<[Self; 3]>),
    Equal(Box<[Self; 2]>),
    Order(fn(Ordering) -> bool, Box<[Self; 2]>),
    In(Box<[Self; 2]>),
    InList(Box<Self>, Vec<Self>),
    Arithmetic(Operator, Box<[Self; 2]>),
    IsDefined(Box<Self>),
    IsNone(Box<Self>),
    Default(Box<[Self; 2]>),
    Length(Box<Self>),
    Other,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
}

impl Direct {
    pub fn new(source: &str) -> Self {
        parse_expr(source).map_or(Self::Other, |expr| Self::of(&expr))
    }

    fn of(expr: &Expr<'_>) -> Self {
        let one = |expr| Box::new(Self::of(expr));
        match expr {
            Expr::Const(_) | Expr::List(_) | Expr::Map(_) => expr.as_const().map_or(Self::Other, Self::Constant),
            Expr::Var(name) if !is_global(name.id) => Self::Name(name.id.into()),
            Expr::GetAttr(lookup) => Self::Attribute(one(&lookup.expr), lookup.name.into()),
            Expr::GetItem(lookup) => Self::Item(Self::all([&lookup.expr, &lookup.subscript_expr])),
            Expr::UnaryOp(unary) if matches!(unary.op, UnaryOpKind::Not) => Self::Not(one(&unary.expr)),
            Expr::BinOp(binary) => Self::binary(&binary.op, &binary.left, &binary.right),
            Expr::IfExpr(choice) => match &choice.false_expr {
                Some(otherwise) => Self::Choice(Self::all([&choice.test_expr, &choice.true_expr, otherwise])),
                None => Self::Other,
            },
            Expr::Test(test) => match (test.name, test.args.as_slice()) {
                ("defined", []) => Self::IsDefined(one(&test.expr)),
                ("none", []) => Self::IsNone(one(&test.expr)),
                _ => Self::Other,
            },
            Expr::Filter(filter) => match (filter.name, &filter.expr, filter.args.as_slice()) {
                ("default", Some(value), [CallArg::Pos(other)]) => Self::Default(Self::all([value, other])),
                ("length", Some(value), []) => Self::Length(one(value)),
                _ => Self::Other,
            },
            _ => Self::Other,
        }
    }

    fn all<const N: usize>(operands: [&Expr<'_>; N]) -> Box<[Self; N]> {
        Box::new(operands.map(Self::of))
    }

    fn binary(operator: &BinOpKind, left: &Expr<'_>, right: &Expr<'_>) -> Self {
        if let (BinOpKind::In, Expr::List(list)) = (operator, right) {
            return Self::InList(Box::new(Self::of(left)), list.items.iter().map(Self::of).collect());
        }
        let both = Self::all([left, right]);
        match operator {
            BinOpKind::ScAnd => Self::And(both),
            BinOpKind::ScOr => Self::Or(both),
            BinOpKind::Eq => Self::Equal(both),
            BinOpKind::Ne => Self::Not(Box::new(Self::Equal(both))),
            BinOpKind::Lt => Self::Order(Ordering::is_lt, both),
            BinOpKind::Lte => Self::Order(Ordering::is_le, both),
            BinOpKind::Gt => Self::Order(Ordering::is_gt, both),
            BinOpKind::Gte => Self::Order(Ordering::is_ge, both),
            BinOpKind::In => Self::In(both),
            BinOpKind::Add => Self::Arithmetic(Operator::Add, both),
            BinOpKind::Sub => Self::Arithmetic(Operator::Subtract, both),
            BinOpKind::Mul => Self::Arithmetic(Operator::Multiply, both),
            BinOpKind::FloorDiv => Self::Arithmetic(Operator::Quotient, both),
            BinOpKind::Rem => Self::Arithmetic(Operator::Remainder, both),
            BinOpKind::Div | BinOpKind::Pow | BinOpKind::Concat => Self::Other,
        }
    }

    /// Whether it is only a name and its attributes.
    pub fn is_path(&self) -> bool {
        match self {
            Self::Attribute(whole, _) => whole.is_path(),
            _ => matches!(self, Self::Name(_)),
        }
    }

    /// `None` leaves it to minijinja.
    pub fn value(&self, scope: &Scope) -> Option<Value> {
        Some(match self {
            Self::Constant(value) => value.clone(),
            Self::Name(name) => valid(scope.get(name).cloned().unwrap_or_default())?,
            Self::Attribute(whole, name) => valid(match &**whole {
                Self::Name(whole) => scope.get(whole)?.get_attr(name).ok()?,
                _ => whole.value(scope)?.get_attr(name).ok()?,
            })?,
            Self::Item(both) => item(&both[0].value(scope)?, &both[1].scalar(scope)?)?,
            Self::Not(operand) => (!operand.holds(scope)?).into(),
            Self::And(both) => match both[0].defined(scope)? {
                left if left.is_true() => both[1].value(scope)?,
                left => left,
            },
            Self::Or(both) => match both[0].defined(scope)? {
                left if left.is_true() => left,
                _ => both[1].value(scope)?,
            },
            Self::Choice(all) => all[if all[0].holds(scope)? { 1 } else { 2 }].value(scope)?,
            Self::Equal(_) | Self::IsDefined(_) => self.holds(scope)?.into(),
            Self::Order(holds, both) => holds(both[0].scalar(scope)?.cmp(&both[1].scalar(scope)?)).into(),
            Self::In(both) => contains(&both[1].value(scope)?, &both[0].scalar(scope)?)?.into(),
            Self::InList(wanted, items) => {
                let wanted = wanted.scalar(scope)?;
                items.iter().try_fold(false, |is_found, item| Some(is_found | (item.scalar(scope)? == wanted)))?.into()
            }
            Self::Arithmetic(operator, both) => operator.apply(both[0].value(scope)?, both[1].value(scope)?)?,
            Self::IsNone(operand) => operand.defined(scope)?.is_none().into(),
            Self::Default(both) => {
                let (value, other) = (both[0].value(scope)?, both[1].defined(scope)?);
                if value.is_undefined() { other } else { value }
            }
            Self::Length(operand) => operand.defined(scope)?.len()?.into(),
            Self::Other => return None,
        })
    }

    /// The same for a condition, whose value need not be made.
    pub fn holds(&self, scope: &Scope) -> Option<bool> {
        Some(match self {
            Self::Name(name) => truth(scope.get(name)?)?,
            Self::Not(operand) => !operand.holds(scope)?,
            Self::And(both) => both[0].holds(scope)? && both[1].holds(scope)?,
            Self::Or(both) => both[0].holds(scope)? || both[1].holds(scope)?,
            Self::Equal(both) => match &both[1] {
                Self::Constant(right) if is_scalar(right) => both[0].scalar(scope)? == *right,
                right => both[0].scalar(scope)? == right.scalar(scope)?,
            },
            Self::IsDefined(operand) => !operand.value(scope)?.is_undefined(),
            _ => truth(&self.value(scope)?)?,
        })
    }

    fn defined(&self, scope: &Scope) -> Option<Value> {
        self.value(scope).filter(|value| !value.is_undefined())
    }

    fn scalar(&self, scope: &Scope) -> Option<Value> {
        self.value(scope).filter(is_scalar)
    }
}

fn is_scalar(value: &Value) -> bool {
    match value.kind() {
        ValueKind::None | ValueKind::Bool | ValueKind::Number => true,
        ValueKind::String => value.as_str().is_some_and(|text| text.len() <= SMALL),
        _ => false,
    }
}

fn truth(value: &Value) -> Option<bool> {
    (!matches!(value.kind(), ValueKind::Undefined | ValueKind::Invalid)).then(|| value.is_true())
}

fn valid(value: Value) -> Option<Value> {
    (value.kind() != ValueKind::Invalid).then_some(value)
}

fn item(whole: &Value, key: &Value) -> Option<Value> {
    matches!(whole.kind(), ValueKind::Map | ValueKind::Seq).then(|| valid(whole.get_item(key).ok()?))?
}

fn contains(whole: &Value, wanted: &Value) -> Option<bool> {
    if whole.kind() == ValueKind::Map {
        return Some(whole.as_object()?.get_value(wanted).is_some());
    }
    let items = whole.downcast_object_ref::<Vec<Value>>().filter(|items| items.len() <= SMALL)?;
    items.iter().all(is_scalar).then(|| items.contains(wanted))
}

impl Operator {
    fn apply(self, left: Value, right: Value) -> Option<Value> {
        if !left.is_number() || !right.is_number() {
            return None;
        }
        if left.is_integer() && right.is_integer() {
            return self.on_integers(left.as_i64()?, right.as_i64()?).map(Value::from);
        }
        let (left, right) = (f64::try_from(left).ok()?, f64::try_from(right).ok()?);
        match self {
            Self::Add => Some((left + right).into()),
            Self::Subtract => Some((left - right).into()),
            Self::Multiply => Some((left * right).into()),
            Self::Quotient | Self::Remainder => None,
        }
    }

    fn on_integers(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Quotient => (right > 0).then(|| left.div_euclid(right)),
            Self::Remainder => (right > 0).then(|| left.rem_euclid(right)),
        }
    }
}

#[cfg(test)]
mod tests {
    use minijinja::{Environment, UndefinedBehavior, context};
    use proptest::prelude::*;
    use proptest::strategy::ValueTree;
    use proptest::test_runner::TestRunner;

    use super::*;

    const LEAVES: &str =
        "n minus half big s l m nothing missing range 0 1 3 2.5 true false none 'ab' '' [] [1,'ab'] {} m.k m.no";
    const UNARY: [&str; 7] = ["not @", "@.k", "@ is defined", "@ is not defined", "@ is none", "@ | length", "-@"];
    const BINARY: &str = "and or == != < <= > >= in + - * // % ~";

    fn expressions() -> impl Strategy<Value = String> {
        let words = |all: &'static str| prop::sample::select(all.split(' ').collect::<Vec<_>>());
        words(LEAVES).prop_map(str::to_owned).prop_recursive(3, 8, 3, move |inner| {
            let part = inner.prop_map(|part| format!("({part})")).boxed();
            let three = (part.clone(), part.clone(), part.clone());
            prop_oneof![
                2 => (prop::sample::select(&UNARY[..]), part.clone()).prop_map(|(form, a)| form.replace('@', &a)),
                6 => (words(BINARY), three.clone()).prop_map(|(operator, (a, b, _))| format!("{a} {operator} {b}")),
                1 => three.clone().prop_map(|(a, b, _)| format!("{a}[{b}]")),
                1 => three.clone().prop_map(|(a, b, _)| format!("{a} | default({b})")),
                1 => three.clone().prop_map(|(a, b, c)| format!("{a} not in [{b}, {c}]")),
                1 => three.prop_map(|(a, b, c)| format!("{a} if {b} else {c}")),
            ]
        })
    }

    #[test]
    fn what_it_gives_is_what_minijinja_gives() {
        let names = context! {
            n => 7_u64, minus => -3, half => 0.5, big => u64::MAX, s => "ab", nothing => (),
            l => vec![Value::from(1), Value::from("ab")], m => context! {k => 3, ab => ()},
        };
        let mut scope = Scope::default();
        for (name, value) in names.as_object().unwrap().try_iter_pairs().unwrap() {
            scope.set(name.as_str().unwrap(), value);
        }
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        let (mut runner, expressions) = (TestRunner::deterministic(), expressions());
        let mut answered = 0;
        for _ in 0..20_000 {
            let source = expressions.new_tree(&mut runner).unwrap().current();
            let direct = Direct::new(&source);
            let wanted = || environment.compile_expression_owned(source.clone()).unwrap().eval(names.clone());
            if let Some(found) = direct.value(&scope) {
                assert_eq!(format!("Ok({found:?})"), format!("{:?}", wanted()), "{source}");
                answered += 1;
            }
            if let Some(holds) = direct.holds(&scope) {
                assert_eq!(Some(holds), truth(&wanted().unwrap()), "{source}");
            }
        }
        assert!(answered > 5_000, "{answered}");
    }
}
