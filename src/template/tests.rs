//! The limits on memory: what they refuse, and that they change nothing else.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use minijinja::value::{Enumerator, Object, ValueKind};
use minijinja::{Environment, Value, context};
use rstest::rstest;

use super::{Expr, Scope, Template, to_json};
use crate::message::Message;
use crate::yaml::{self, Source};

fn value(source: &str, scope: &Scope) -> Result<Value, Message> {
    Expr::new(source, None).and_then(|expr| expr.value(scope)).map_err(|error| error.message)
}

/// `big` is 4 MB of text.
fn scope() -> Scope {
    let mut scope = Scope::default();
    scope.set("big", "x".repeat(4_000_000));
    scope
}

#[rstest]
#[case("n * 2 + n * (n + 1) - -n * 3")]
#[case("(s ~ n) * 2 ~ ((s)) ~ '*' ~ n / 2 * n ** 2")]
#[case("(l + [n, s])[1:][0] + l[:2][1:] | length * n")]
#[case("[s * n if n * n > 3 else s + s, s ~ s if not l]  [0]")]
#[case("{'é~' ~ s: (n, l + l), s: [] + l * 2}")]
#[case("n is divisibleby 3 and [n] is eq [n] and l[1:] is not eq l[:1] and 0 < n * n < n + 9")]
#[case("l | map('string') | select('in', ['1', s, '3']) | join(s ~ '-') | replace('b', s * 2, 1) ~ s | upper")]
#[case("'%s %04d' | format(s, n * n) ~ l | tojson(indent=2) | indent(n) ~ l | batch(2, 0) | list")]
#[case("dict(a=s + s).a ~ range(n * 2)[1:3] | list ~ (missing | default(s)) * true")]
#[case("s if(n)*2 else(s)~s")]
fn an_expression_gives_what_it_gives_without_limits(#[case] source: &str) {
    let mut scope = Scope::default();
    scope.set("n", 3);
    scope.set("s", "ab");
    scope.set("l", vec![1, 2, 3]);
    let plain = Environment::new();
    let expected = plain.compile_expression(source).unwrap().eval(context! {n => 3, s => "ab", l => vec![1, 2, 3]});
    assert_eq!(to_json(&value(source, &scope).unwrap()).unwrap(), to_json(&expected.unwrap()).unwrap());
}

/// Each would take gigabytes, or minutes.
#[rstest]
#[case("(['x' * 4000000] * 4000) | join")]
#[case("((0,) * 99000000) | length")]
#[case("(99000000 * [0]) | list | length")]
#[case("range(9000) | join(big) | length")]
#[case("range(9000) | join(d=big) | length")]
#[case("big | replace('x', big) | length")]
#[case("big | replace('', new=big) | length")]
#[case("'a' | indent(9000000000, true) | length")]
#[case("[[1]] | tojson(indent=9000000000) | length")]
#[case("'%9000000000d' | format(1) | length")]
#[case("('%(a)s' * 9000) | format(a=big) | length")]
#[case("[1] | batch(900000000, 0) | length")]
#[case("[1] | slice(900000000) | length")]
#[case("range(9000) | map('string') | map('indent', 4000000, true) | length")]
#[case("range(9000) | map(attribute='a', default=big) | string | length")]
#[case("range(99999) | select('in', range(99999)) | length")]
#[case(&format!("({}) | length", ["big"; 400].join("~")))]
#[case(&format!("({}) | length", ["big"; 400].join("+")))]
#[case(&format!("[{}] | length", ["big[1:]"; 200].join(",")))]
#[case(&format!("[{}] | length", ["big|upper"; 150].join(",")))]
#[case(&format!("[{}] | length", ["'x'*4000000"; 150].join(",")))]
#[case(&format!("[{}] in 'x'", ["big"; 400].join(",")))]
fn an_expression_that_would_grow_is_refused(#[case] source: &str) {
    let error = value(source, &scope()).unwrap_err();
    assert!(error.contains("the limit of"), "{error}");
}

#[test]
fn a_value_near_the_limit_can_be_worked_on_again_and_again() {
    let scope = scope();
    for _ in 0..20 {
        assert_eq!(value("(big[1:] ~ 'y') | replace('y', 'zz') | length", &scope), Ok(4_000_001.into()));
    }
}

#[rstest]
fn the_expressions_of_one_template_count_together(#[values("{{ big[1:] }}", "-{{ big }}")] item: &str) {
    let node = yaml::parse(&Source::new("list", &format!("- '{item}'\n").repeat(1_000))).unwrap();
    let template = Template::new(&node).unwrap();
    for error in [template.value(&scope()).unwrap_err(), template.json(&scope(), &[]).unwrap_err()] {
        assert!(error.message.contains("limit of 128 MiB"), "{error}");
    }
}

#[test]
fn what_is_kept_counts_until_it_is_replaced_or_dropped() {
    let mut scope = scope();
    let big = scope.get("big").unwrap().clone();
    let fill =
        |mut clone: Scope| (0..).take_while(|index| clone.keep(&format!("v{index}"), big.clone()).is_ok()).count();
    // 256 MiB hold 67 of 4 MB.
    assert_eq!(fill(scope.clone()), 67);
    (0..100).for_each(|_| scope.keep("same", big.clone()).unwrap());
    assert_eq!(fill(scope.clone()), 66);
}

#[test]
fn a_table_is_not_read_again_each_time_that_it_is_saved() {
    #[derive(Debug)]
    struct Row(Arc<AtomicUsize>);

    impl Object for Row {
        fn enumerate(self: &Arc<Self>) -> Enumerator {
            self.0.fetch_add(1, Ordering::Relaxed);
            // For one reading of a map, MiniJinja asks twice for any other kind of enumerator.
            Enumerator::KeyValueIter(Box::new(std::iter::empty()))
        }
    }

    let reads = Arc::new(AtomicUsize::new(0));
    let mut scope = Scope::default();
    scope.set("ranges", Value::from_iter((0..1_000).map(|_| Value::from_object(Row(reads.clone())))));
    for _ in 0..1_000 {
        scope.keep("undo", value("{'table': ranges}", &scope).unwrap()).unwrap();
    }
    assert_eq!(reads.load(Ordering::Relaxed), 1_000);
}

#[test]
fn a_kept_list_does_not_hold_its_earlier_selves() {
    let mut scope = Scope::default();
    scope.set("last", vec![1, 2]);
    scope.keep("kept", value("{'last': (last + [3])[1:]}", &scope).unwrap()).unwrap();
    let kept = value("kept.last", &scope).unwrap();
    assert_eq!((kept.kind(), kept), (ValueKind::Seq, vec![2, 3].into()));
}
