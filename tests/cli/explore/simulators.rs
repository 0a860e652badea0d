//! `explore` on the virtual line.

use rstest::rstest;

use crate::support::Lab;

fn set(keys: &[&'static str]) -> Vec<&'static str> {
    keys.iter().flat_map(|key| ["--set", key]).collect()
}

#[rstest]
#[case("modbus-rtu/slave", &[])]
#[case("modbus-rtu/slave", &["unlisted=unknown", "simulation.answer_delay=500ms"])]
#[case("modbus-ascii/slave", &[])]
#[case("modbus-tcp/slave", &[])]
#[case("modbus-tcp/slave", &["functions=[1, 3, 5, 6]", "coils=[{start: 65530, count: 6, writable: true}]", "holding_registers=[{start: 3, count: 1, writable: true}, {start: 4, count: 8, step: 4}]"])]
#[case("qingzhi/meter", &[])]
#[case("qingzhi/meter", &["byte_answer=byte", "address=255"])]
#[case("sdi12/sensor", &[])]
#[case("sdi12/sensor", &["address=z", "extended_commands=[XHELP]", "simulation.wake_time=100.4ms", "simulation.measurement_time=1000.4ms"])]
#[case("sdi12/sensor", &["simulation.version=12"])]
#[case("slt812/station", &[])]
#[case("slt812/station", &["frame=ascii", "work_mode=confirmed-report"])]
#[case("slt812/station", &["frame=format2"])]
#[case("slt812/station", &["keep_alive=1s", "simulation.report_interval=3.7s"])]
fn a_clean_simulator_raises_nothing(#[case] suite: &str, #[case] keys: &[&'static str]) {
    let ran = Lab::new().report(&[&["explore", suite, "--count", "2000"], &set(keys)[..]].concat());
    assert_eq!((ran.code, ran.cases().len()), (0, 2), "{}", ran.stdout);
}

#[rstest]
#[case("modbus-rtu/slave", "accepts-bad-checksum", "answers-bad-checksum")]
#[case("modbus-rtu/slave", "swallows-next-request", "upset-after-other-address")]
#[case("modbus-rtu/slave", "ignores-broadcast", "10h-broadcast-not-written")]
#[case("modbus-rtu/slave", "partial-write", "17h-refused-but-written")]
#[case("modbus-rtu/slave", "ignores-function-bit-7", "similar-function-served")]
#[case("modbus-ascii/slave", "mask-write-wrong", "16h-not-read-back-by-03h")]
#[case("modbus-ascii/slave", "lower-case-hex", "damaged-answer")]
#[case("modbus-tcp/slave", "transaction-not-echoed", "wrong-transaction")]
#[case("modbus-tcp/slave", "answers-just-late", "answers-late")]
#[case("qingzhi/meter", "standard-exceptions", "03h-bad-value-wrong-exception")]
#[case("qingzhi/meter", "write-lost", "10h-not-read-back-by-03h")]
#[case("sdi12/sensor", "data-read-once", "measure-miscounted")]
#[case("sdi12/sensor", "metadata-measures", "data-after-abort")]
#[case("sdi12/sensor", "break-does-not-abort", "break-does-not-abort")]
#[case("sdi12/sensor", "forgets-new-address", "new-address-unanswered")]
#[case("slt812/station", "accepts-any-password", "answers-bad-password")]
#[case("slt812/station", "changes-unconfirmed", "password-changed-unconfirmed")]
#[case("slt812/station", "forgets-changes", "not-read-back")]
fn findings_fail_again_in_their_replay_and_pass_without_the_fault(
    #[case] suite: &str,
    #[case] fault: &str,
    #[case] id: &str,
) {
    let lab = Lab::new();
    let ran = lab.report(&["explore", suite, "--fault", fault, "--count", "3000", "--out", "found.yaml"]);
    assert_eq!((ran.code, ran.verdict(id)), (1, "fail"), "{}", ran.stdout);
    let found = ran.with(&["fail", "warn"]);
    let replayed = lab.report(&["run", "found.yaml", "--fault", fault]);
    assert_eq!(replayed.with(&["fail", "warn"]), found, "{}", replayed.stdout);
    let clean = lab.report(&["run", "found.yaml"]);
    assert_eq!(clean.with(&["pass"]), found, "{}", clean.stdout);
}

#[test]
fn a_modbus_slave_with_three_functions_is_tried_on_each_bit_of_the_function_code() {
    let keys = set(&["functions=[3, 6, 16]", "holding_registers=[{start: 1, count: 4, writable: true}]"]);
    for bit in 0..8 {
        let fault = format!("ignores-function-bit-{bit}");
        let arguments = [&["modbus-rtu/slave", "--fault", &fault], &keys[..]].concat();
        let explored = Lab::new().report(&[&["explore", "--count", "1000"], &arguments[..]].concat());
        assert_eq!(explored.verdict("similar-function-served"), "fail", "{fault}: {}", explored.stdout);
        let ran = Lab::new().report(&[&["run", "--only", "similar-functions-*"], &arguments[..]].concat());
        assert_eq!(ran.code, 1, "{fault}: {}", ran.stdout);
    }
}

#[test]
fn a_seed_gives_the_same_run_and_another_seed_another() {
    let lab = Lab::new();
    let cases = |seed| {
        let ran =
            lab.report(&["explore", "modbus-tcp/slave", "--fault", "write-lost", "--count", "300", "--seed", seed]);
        ran.cases().iter().filter(|case| case["verdict"] == "fail").cloned().collect::<Vec<_>>()
    };
    assert_eq!(cases("5"), cases("5"));
    assert_ne!(cases("5"), cases("6"));
}

#[test]
fn a_run_without_findings_writes_a_suite_without_cases_and_every_report() {
    let lab = Lab::new();
    let reports = ["--out", "found.yaml", "--junit", "junit.xml", "--html", "report.html"];
    let ran = lab.report(&[&["explore", "sdi12/sensor", "--for", "50ms"], &reports[..]].concat());
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    assert!(lab.read("junit.xml").contains("exploration") && lab.read("report.html").contains("sensor, explored"));
    assert!(lab.read("found.yaml").ends_with("cases: []\n"));
}
