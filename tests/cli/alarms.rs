//! A lock-step program's own alarms. The program replays the logs of real sanitizers.

use rstest::rstest;
use serde_json::json;

use crate::lockstep::{PARROT, bench, run};
use crate::support::{Lab, project};

const READY: &str = "ready: [send: {hex: 5A}, expect: {hex: 5A}]";

fn printing(log: &str) -> String {
    format!("cat '{}' >&2", project(&format!("fixtures/alarms/{log}.log")))
}

/// The case `c1` makes the program do its misdeed, and `c0` and `c2` do not.
fn three_cases(misdeed: &str, header: &str) -> Lab {
    let ask = |hex: &str| format!("steps: [send: {{hex: {hex}}}, expect: {{hex: {hex}}}]");
    let program = PARROT.replace("ON_RX", &format!("[ $a = 5A ] || {{ {misdeed}; }}"));
    bench(&program, "", header, &[&ask("5A"), &ask("5B"), &ask("5A")])
}

fn one_case(program: &str, link_keys: &str) -> Lab {
    bench(
        &program.replace("PARROT", &PARROT.replace("ON_RX", ":")),
        link_keys,
        READY,
        &[&READY.replace("ready", "steps")],
    )
}

#[rstest]
#[case::lives_on("undefined", ":", "a.c:12", "signed integer overflow")]
#[case::floods_its_log_afterwards("undefined", "seq 9000 >&2", "a.c:12", "signed integer overflow")]
#[case::crashes("overflow", "exit 1", "copy (a.c:7)", "heap-buffer-overflow")]
#[case::aborts("assertion", "exit 134", "a.c:14", "Assertion ")]
#[case::panics("panic", "exit 101", "p::get (p.rs:1)", "index out of bounds")]
fn an_alarm_fails_the_case_that_caused_it(
    #[case] log: &str,
    #[case] then: &str,
    #[case] place: &str,
    #[case] summary: &str,
    #[values(READY, "")] header: &str,
) {
    let lab = three_cases(&format!("{}; {then}", printing(log)), header);
    let ran = lab.report(&["run", "s.yaml", "--rig", "rig.yaml", "--junit", "r.xml"]);
    assert_eq!(
        (ran.code, ran.with(&["fail"]), ran.with(&["pass"])),
        (1, vec!["c1"], vec!["c0", "c2"]),
        "{}",
        ran.stdout
    );
    assert_eq!(ran.case("c1")["stopped_device"], then.starts_with("exit"));
    assert_eq!(ran.json["causes"].as_array().unwrap().len(), 1, "{}", ran.stdout);
    for report in [ran.reason("c1"), &ran.stdout, &lab.read("r.xml")] {
        assert!(report.contains(place) && report.contains(summary) && !report.contains("redzone"), "{report}");
    }
}

#[test]
fn each_source_line_is_one_cause_and_none_hides_another_failure() {
    let program = PARROT.replace("ON_RX", &format!("{}; [ $a = 5A ] || {}", printing("undefined"), printing("panic")));
    let cases = ["steps: [send: {hex: 5A}, expect: {hex: 5A}]", "steps: [send: {hex: 5B}, expect: {hex: '00'}]"];
    let ran = run(&bench(&program, "", "", &cases));
    let causes = ran.json["causes"].as_array().unwrap();
    let cases_of = |id: &str| causes.iter().find(|cause| cause["id"] == id).map(|cause| cause["cases"].clone());
    assert_eq!(cases_of("s/alarm-a.c-12"), Some(json!(["c0", "c1"])), "{causes:?}");
    assert_eq!((cases_of("s/alarm-p.rs-1"), causes.len()), (Some(json!(["c1"])), 3));
}

#[test]
fn an_alarm_that_does_not_come_again_still_counts() {
    let ran = run(&three_cases(&format!("[ -e once ] || {{ : > once; {}; exit 1; }}", printing("overflow")), READY));
    assert_eq!((ran.with(&["fail"]), &ran.case("c1")["cause"]), (vec!["c1"], &json!("s/alarm-a.c-7")));
}

#[rstest]
#[case::at_its_start(format!("{}\nPARROT", printing("undefined")), &["alarm-a.c-12"])]
#[case::leaks(format!("PARROT\n{}; exit 1", printing("leaks")), &["alarm-a.c-8", "alarm-a.c-9"])]
#[case::bad_status_after_a_while("PARROT\nsleep 1; exit 5".to_owned(), &["program-exit"])]
#[case::much_output_at_its_end("PARROT\nseq 50000; exit 5".to_owned(), &["program-exit"])]
#[case::nothing("PARROT".to_owned(), &[])]
fn what_no_case_has_caused_is_a_failure_of_its_own(#[case] program: String, #[case] failures: &[&str]) {
    let ran = run(&one_case(&program, "timeout: 60s"));
    assert_eq!((ran.with(&["fail"]), ran.verdict("c0")), (failures.to_vec(), "pass"), "{}", ran.stdout);
    assert_eq!(ran.code, i32::from(!failures.is_empty()));
}

#[test]
fn a_program_that_crashes_as_it_starts_is_quoted_by_its_alarm() {
    let ran = run(&one_case(&format!("{}; exit 1", printing("overflow")), ""));
    assert!(ran.code == 3 && ran.reason("c0").contains("WRITE of size 12` at a.c:7"), "{}", ran.stdout);
}

#[test]
fn an_alarm_s_own_words_are_not_translated() {
    let ran = three_cases(&printing("undefined"), READY).run(&["run", "s.yaml", "--rig", "rig.yaml", "--lang", "zh"]);
    let line = ran.stdout.lines().find(|line| line.contains("报告故障")).unwrap_or_else(|| panic!("{}", ran.stdout));
    assert!(line.contains("`runtime error: signed integer overflow: 2 + 2147483647 cannot be represented in type"));
}

#[test]
fn a_link_s_env_reaches_its_program() {
    let lab =
        one_case("echo \"$UNIT $UBSAN_OPTIONS\" > seen\nPARROT", "env: {UNIT: 017, UBSAN_OPTIONS: halt_on_error=1}");
    assert_eq!((run(&lab).code, lab.read("seen").trim()), (0, "017 halt_on_error=1"));
}

#[rstest]
#[case("{url: 'pty://line', env: {A: b}}", "`env` goes with lockstep://")]
#[case("{url: 'lockstep://', command: [sh], env: {A=b: c}}", "`A=b` cannot be set")]
fn an_env_that_makes_no_sense_is_refused(#[case] link: &str, #[case] said: &str) {
    let lab = Lab::new();
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: {link}}}"));
    let ran = lab.run(&["check", "rig.yaml"]);
    assert!(ran.code == 2 && ran.stderr.contains(said), "{}", ran.stderr);
}
