//! Failures are grouped by what went wrong, and a case fails only over what it is about.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Lab, Ran};

/// A device that answers 01, 02 and 03 with the next byte, and has a table of faults.
const COUNTER: &str = "format: 1
suite: counter
timeout: 1s
preparation: log-in
simulator:
  vars: {wrong: [], mute: []}
  serve:
    - match: {hex: '??'}
      steps:
        - when: frame.bytes[0] not in mute
          send: {hex: '{{ (frame.bytes[0] + (2 if frame.bytes[0] in wrong else 1)) | hex(1) }}', after: 1ms}
  faults:
    bad-login: {summary: As its name says., vars: {wrong: [16]}}
    bad-logout: {summary: As its name says., vars: {wrong: [32]}}
    two-rows: {summary: As its name says., vars: {wrong: [1], mute: [3]}}
fragments:
  log-in: [{send: {hex: '10'}}, {expect: {hex: '11'}}]
  count: [{send: {hex: '{{ n | hex(1) }}'}}, {expect: {hex: '{{ (n + 1) | hex(1) }}'}}]
cases:
  - {id: logs-in, about: log-in, steps: {use: log-in}}
  - {id: counts, steps: [{use: log-in}, {use: count, with: {n: 2}}], finally: [{send: {hex: '20'}}, {expect: {hex: '21'}}]}
  - {id: table, steps: {for_each: [1, 2, 3], as: n, independent: true, steps: {use: count}}}
  - {id: named, cause: Counts wrongly, steps: {use: count, with: {n: 1}}}
";

fn counter(fault: &str, more: &[&str]) -> Ran {
    let lab = Lab::new();
    lab.write("counter.yaml", COUNTER);
    lab.report(&[&["run", "counter.yaml", "--fault", fault], more].concat())
}

fn causes(ran: &Ran) -> Vec<(&str, &Value)> {
    ran.json["causes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|cause| (cause["id"].as_str().unwrap(), &cause["cases"]))
        .collect()
}

#[test]
fn only_the_case_that_is_about_a_preparation_fails_over_it() {
    let ran = counter("bad-login", &[]);
    assert_eq!(ran.with(&["fail"]), ["logs-in"]);
    assert_eq!(ran.with(&["inconclusive"]), ["counts"]);
    assert_eq!(causes(&ran), [("counter/other-frame-log-in", &json!(["logs-in", "counts"]))]);
    assert_eq!(ran.case("counts")["cause"], "counter/other-frame-log-in");
    assert!(ran.stdout.contains("seen in 1 case(s), and keeps 1 from being judged: logs-in, counts"), "{}", ran.stdout);
}

#[test]
fn a_fault_that_only_blocks_cases_is_never_an_exit_code_of_0() {
    let ran = counter("bad-logout", &["--allow-inconclusive"]);
    assert_eq!(ran.with(&["fail", "inconclusive"]), ["counts"]);
    assert_eq!(ran.verdict("counts"), "inconclusive");
    assert_eq!(ran.code, 4);
}

#[test]
fn a_table_goes_on_after_a_row_that_fails() {
    let ran = counter("two-rows", &[]);
    let expected = [
        ("counter/other-frame-count", &json!(["table"])),
        ("counter/no-frame-count", &json!(["table"])),
        ("counter/counts-wrongly", &json!(["named"])),
    ];
    assert_eq!(causes(&ran), expected);
    let shown = ran.stdout.split("1. counter/other-frame-count").nth(1).unwrap().split("2. counter/").next().unwrap();
    assert!(shown.contains("sent      01\n  received  03\n  expected") && !shown.contains("sent      02"), "{shown}");
    assert!(ran.json["causes"][1]["summary"].as_str().unwrap().contains("expected 04"));
}

#[rstest]
#[case("preparation: log-in", "preparation: login", "did you mean `log-in`")]
#[case("about: log-in", "about: log-on", "did you mean `log-in`")]
#[case("for_each: [1, 2, 3], as: n,", "repeat: 3,", "`independent` goes with `for_each`")]
fn a_mistake_in_these_keys_is_an_error(#[case] right: &str, #[case] wrong: &str, #[case] said: &str) {
    let lab = Lab::new();
    lab.write("counter.yaml", COUNTER.replace(right, wrong));
    let ran = lab.run(&["run", "counter.yaml"]);
    assert!(ran.code == 2 && ran.stderr.contains(said), "{}", ran.stderr);
}

#[test]
fn a_wrong_checksum_is_one_cause_on_one_screen_in_either_language() {
    let lab = Lab::new();
    let command = ["run", "modbus-rtu/slave", "--fault", "bad-checksum"];
    let english = lab.report(&[&command[..], &["--html", "r.html"]].concat());
    assert_eq!(english.with(&["fail", "warn"]), ["frame-layout", "answers-well-formed"]);
    assert_eq!(causes(&english).len(), 1);
    assert_eq!(causes(&english)[0].0, "modbus-rtu/slave/frame-checksum");
    assert_eq!(causes(&english)[0].1[0], "frame-layout");
    assert!(english.with(&["inconclusive"]).len() > 100);
    assert!(english.stdout.lines().count() <= 50, "{}", english.stdout);
    assert_eq!(lab.read("r.html").split("</section>").next().unwrap().matches("Seen:").count(), 1);

    let chinese = lab.run(&["report", "results.json", "--lang", "zh", "--json", "zh.json"]);
    assert!(chinese.stdout.contains("共 1 个原因"), "{}", chinese.stdout);
    assert_eq!(serde_json::from_str::<Value>(&lab.read("zh.json")).unwrap()["causes"], english.json["causes"]);
}

#[test]
fn each_failure_of_older_results_is_a_cause_of_its_own() {
    let ran = Lab::new().report(&["report", &crate::support::project("fixtures/released/0.2.0/results.json")]);
    assert_eq!(causes(&ran), [("modbus-rtu/slave/answers-in-time", &json!(["answers-in-time"]))]);
}

/// A station that counts digits, as the examples of SL/T 812.1 G.4.2 do, against a device file that counts bytes.
#[test]
fn a_cause_names_the_reading_under_which_it_would_go_away() {
    let lab = Lab::new();
    let port = crate::support::free_port();
    let keys = ["--set", "simulation.report_interval=500ms", "--set", "data_length=digits"];
    let _station =
        lab.simulate(&[&["slt812/station", "--rig", &format!("tcp://127.0.0.1:{port}")], &keys[..]].concat());
    let head = "format: 1\nsuite: s\nprotocol: slt812-hex\nrole: station\ndevice: {data_length: bytes}";
    let case = "{id: a, steps: [expect: {fields: {function: 0x32}, skip_others: true, timeout: 20s}]}";
    lab.write(
        "s.yaml",
        format!("{head}\nunasked: allow\nrules: [{{id: sound, valid: [true, structure]}}]\ncases: [{case}]"),
    );
    let run = |more: &[&str]| {
        lab.report(&[&["run", "s.yaml", "--rig", &format!("tcp-listen://127.0.0.1:{port}")], more].concat())
    };
    let ran = run(&[]);
    assert!(ran.reason("sound").contains("it is right for a device file with `data_length: digits`"), "{}", ran.stdout);
    assert_eq!(run(&["--set", "data_length=digits"]).verdict("sound"), "pass");
}

#[rstest]
#[case("300ms", &[])]
#[case("700ms", &["an answer came after 700 ms; if the device may take so long, raise the timeout in its device file"])]
fn an_answer_that_came_too_late_is_named(#[case] delay: &str, #[case] notes: &[&str]) {
    let lab = Lab::new();
    let head = "format: 1\nsuite: s\nprotocol: modbus-rtu\nsimulator: modbus-rtu-slave\ntimeout: 500ms";
    let steps = "send: {fields: {address: 1, function: 3, start: 0, quantity: 1}}, expect: {fields: {exception: 1}}";
    lab.write("s.yaml", format!("{head}\ncases: [{{id: a, steps: [{steps}]}}]"));
    let ran = lab.report(&["run", "s.yaml", "--set", &format!("simulation.answer_delay={delay}")]);
    assert_eq!(ran.verdict("a"), "fail");
    assert_eq!(ran.case("a")["notes"], serde_json::json!(notes));
}
