//! The names that an expression looks up. minijinja's own list lacks what is sliced: `a` of `a[1:]`.

use std::collections::HashSet;

use minijinja::machinery::ast::{CallArg, Expr};
use minijinja::machinery::parse_expr;

fn argument<'a, 's>(argument: &'a CallArg<'s>) -> &'a Expr<'s> {
    let (CallArg::Pos(expr) | CallArg::Kwarg(_, expr) | CallArg::PosSplat(expr) | CallArg::KwargSplat(expr)) = argument;
    expr
}

fn operands<'a, 's>(expr: &'a Expr<'s>) -> Vec<&'a Expr<'s>> {
    match expr {
        Expr::Var(_) | Expr::Const(_) => Vec::new(),
        Expr::UnaryOp(unary) => vec![&unary.expr],
        Expr::BinOp(binary) => vec![&binary.left, &binary.right],
        Expr::GetAttr(lookup) => vec![&lookup.expr],
        Expr::GetItem(lookup) => vec![&lookup.expr, &lookup.subscript_expr],
        Expr::Compare(chain) => chain.ops.iter().map(|op| &op.expr).chain([&chain.expr]).collect(),
        Expr::IfExpr(choice) => choice.false_expr.iter().chain([&choice.true_expr, &choice.test_expr]).collect(),
        Expr::Test(test) => test.args.iter().map(argument).chain([&test.expr]).collect(),
        Expr::Filter(filter) => filter.args.iter().map(argument).chain(&filter.expr).collect(),
        Expr::Call(call) => call.args.iter().map(argument).chain([&call.expr]).collect(),
        Expr::Slice(slice) => {
            [&slice.start, &slice.stop, &slice.step].into_iter().flatten().chain([&slice.expr]).collect()
        }
        Expr::List(list) => list.items.iter().collect(),
        Expr::Tuple(tuple) => tuple.items.iter().collect(),
        Expr::Map(map) => map.keys.iter().chain(&map.values).collect(),
    }
}

pub fn roots(source: &str) -> HashSet<String> {
    let mut names = HashSet::new();
    let Ok(whole) = parse_expr(source) else { return names };
    let mut left = vec![&whole];
    while let Some(expr) = left.pop() {
        if let Expr::Var(name) = expr {
            names.insert(name.id.to_owned());
        }
        left.extend(operands(expr));
    }
    names
}

#[test]
fn every_name_is_found_and_no_attribute_or_filter() {
    let found = roots("(a ~ b.x)[-c:] | default(d) if e is divisibleby(f) else {'k': g(h=i)}");
    assert_eq!(found, HashSet::from(["a", "b", "c", "d", "e", "f", "g", "i"].map(str::to_owned)));
}
