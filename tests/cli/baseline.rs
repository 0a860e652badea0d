//! Known failures do not set the exit code, and nothing else hides behind them.

use rstest::rstest;

use crate::support::{Lab, Ran};

/// A Modbus slave whose device file says how it answers.
const SUITE: &str = "format: 1
suite: s
protocol: modbus-rtu
timeout: 100ms
device: {code: 3, other_code: 3, delay: 5ms, hangs: false}
ready: [{send: {fields: {address: 1, function: 7}}}, {expect: {}}]
simulator:
  serve:
    - {match: {}, steps: {send: {fields: {address: 1, function: 7, exception: 1}, after: '{{ device.delay }}'}}}
    - match: {fields: {function: 3}}
      steps:
        - {when: device.hangs, hang: true, else: {send: {fields: {address: 1, function: 3, exception: '{{ device.code }}'}, after: 5ms}}}
    - {match: {fields: {function: 4}}, steps: {send: {fields: {address: 1, function: 4, exception: '{{ device.other_code }}'}, after: 5ms}}}
cases:
  - id: refuses-{{ item }}
    for_each: [3, 4]
    cause: quantity unchecked
    steps: [{send: {fields: {address: 1, function: '{{ item }}', start: 0, quantity: 0}}}, {expect: {fields: {exception: 3}}}]
  - id: in-time
    steps: [{send: {fields: {address: 1, function: 7}}}, {expect: {after: {min: 4ms, name: the silence}}}]
";
/// A wrong exception, and a silence that is 31 µs short.
const KNOWN: [&str; 2] = ["code=2", "delay=3969us"];

fn run(lab: &Lab, settings: &[&str], more: &[&str]) -> Ran {
    let set: Vec<&str> = settings.iter().flat_map(|setting| ["--set", setting]).collect();
    lab.report(&[&["run", "s.yaml", "--junit", "r.xml"], &set[..], more].concat())
}

fn lab() -> Lab {
    let lab = Lab::new();
    lab.write("s.yaml", SUITE);
    assert_eq!(run(&lab, &KNOWN, &[]).code, 1);
    assert_eq!(lab.run(&["baseline", "results.json", "--out", "known.yaml"]).code, 0);
    lab.write(
        "known.yaml",
        lab.read("known.yaml").replacen("It was there when the baseline was made.", "Due in 2.1.", 1),
    );
    lab
}

/// The element that a case has in JUnit, or `passed`, and its message.
fn in_junit(lab: &Lab, id: &str) -> (String, String) {
    let xml = lab.read("r.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let case = document.descendants().find(|node| node.attribute("name") == Some(id)).unwrap();
    match case.children().find(|node| ["failure", "skipped", "error"].contains(&node.tag_name().name())) {
        Some(node) => (node.tag_name().name().to_owned(), node.attribute("message").unwrap_or_default().to_owned()),
        None => ("passed".to_owned(), String::new()),
    }
}

#[rstest]
#[case::as_listed(&KNOWN)]
#[case::a_smaller_miss(&["code=2", "delay=3990us"])]
fn a_listed_failure_is_skipped_with_its_reason_and_keeps_its_verdict(#[case] settings: &[&str]) {
    let lab = lab();
    let ran = run(&lab, settings, &["--baseline", "known.yaml", "--strict"]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    assert_eq!(ran.with(&["fail"]), ["refuses-3", "in-time"]);
    assert_eq!(in_junit(&lab, "refuses-3"), ("skipped".to_owned(), "known: Due in 2.1.".to_owned()));
    assert_eq!(lab.run(&["report", "results.json", "--baseline", "known.yaml"]).code, 0);
    assert_eq!(lab.run(&["report", "results.json"]).code, 1);
}

#[rstest]
#[case::another_case("other_code=2", "refuses-4", "does not list these cases")]
#[case::another_way("code=4", "refuses-3", "in another way, `exception-4-instead-of-3`")]
#[case::a_stop("hangs=true", "refuses-3", "new: s/stopped-by-quantity-unchecked")]
#[case::past_its_bound("delay=3369us", "in-time", "misses its limit by 0.631 ms; the bound is 31 µs")]
fn any_other_failure_is_new(#[case] change: &str, #[case] id: &str, #[case] said: &str) {
    let lab = lab();
    lab.write("known.json", lab.read("results.json"));
    let ran = run(&lab, &[KNOWN[0], KNOWN[1], change], &["--baseline", "known.yaml"]);
    assert_eq!(lab.run(&["diff", "known.json", "results.json"]).code, 1);
    assert_eq!(ran.code, 1);
    assert!(ran.stdout.contains(said), "{}", ran.stdout);
    assert_eq!(in_junit(&lab, id).0, "failure");
}

#[test]
fn a_listed_failure_that_is_gone_is_named_and_fails_only_a_strict_run() {
    let lab = lab();
    let ran = run(&lab, &KNOWN[1..], &["--baseline", "known.yaml"]);
    assert_eq!(ran.code, 0);
    assert!(ran.stdout.contains("no longer fails: s/quantity-unchecked   refuses-3"), "{}", ran.stdout);
    assert_eq!(in_junit(&lab, "refuses-3").0, "passed");
    assert_eq!(run(&lab, &KNOWN[1..], &["--baseline", "known.yaml", "--strict"]).code, 1);
    // One that was not run is not gone.
    assert_eq!(run(&lab, &KNOWN, &["--baseline", "known.yaml", "--strict", "--only", "in-time"]).code, 0);
}

#[test]
fn making_it_again_keeps_the_reasons_and_loses_none_to_a_partial_run() {
    let lab = lab();
    run(&lab, &["code=2", "other_code=2"], &[]);
    assert_eq!(lab.run(&["baseline", "results.json", "--out", "known.yaml"]).code, 0);
    let renewed = lab.read("known.yaml");
    assert!(
        renewed.contains("Due in 2.1.") && renewed.contains("refuses-4") && !renewed.contains("in-time"),
        "{renewed}"
    );
    run(&lab, &[], &["--only", "in-time"]);
    assert_eq!(lab.run(&["baseline", "results.json", "--out", "known.yaml"]).code, 2);
    assert_eq!(lab.read("known.yaml"), renewed);
}

#[rstest]
#[case::a_misspelt_key("reason:", "reasn:", &[], "did you mean `reason`")]
#[case::an_output_over_it("", "", &["--html", "known.yaml"], "would overwrite the baseline")]
fn a_mistake_is_refused_before_the_run(
    #[case] right: &str,
    #[case] wrong: &str,
    #[case] more: &[&str],
    #[case] said: &str,
) {
    let lab = lab();
    lab.write("known.yaml", lab.read("known.yaml").replacen(right, wrong, 1));
    let ran = lab.run(&[&["run", "s.yaml", "--baseline", "known.yaml"], more].concat());
    assert!(ran.code == 2 && ran.stdout.is_empty() && ran.stderr.contains(said), "{}{}", ran.stdout, ran.stderr);
}

#[test]
fn an_exploration_takes_one_too() {
    let lab = Lab::new();
    let explore = ["explore", "modbus-tcp/slave", "--fault", "accepts-zero-quantity", "--count", "300"];
    assert_eq!(lab.report(&explore).code, 1);
    lab.run(&["baseline", "results.json", "--out", "known.yaml"]);
    assert_eq!(lab.run(&[&explore[..], &["--baseline", "known.yaml"]].concat()).code, 0);
}
