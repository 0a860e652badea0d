//! The SDI-12 suites against `simulate` in another process, and their rules on drawn captures.

use std::fmt::Write;

use rstest::rstest;

use crate::support::{Lab, Ran, Simulator};

/// Starts the suite's simulator on a pseudo-terminal, and gives the URL of the other end.
fn on_terminal(lab: &Lab, arguments: &[&str]) -> (Simulator, String) {
    let path = lab.path("line").display().to_string();
    (lab.simulate(&[arguments, &["--rig", &format!("pty://{path}")]].concat()), format!("serial://{path}"))
}

fn run(suite: &str, simulated: &[&str], selection: &[&str]) -> Ran {
    let lab = Lab::new();
    let (_simulator, url) = on_terminal(&lab, &[&[suite], simulated].concat());
    lab.report(&[&["run", suite, "--rig", &url], selection].concat())
}

/// A starved simulator really is late, so only the functional cases are held to a pass.
#[rstest]
#[case::measurements(&["--only", "measure*", "--only", "concurrent*", "--only", "*-aborts-*"], 8)]
#[case::additional(&["--only", "additional-*", "--only", "continuous*", "--only", "high-volume-*"], 9)]
#[case::metadata(&["--only", "identify*"], 6)]
#[case::the_rest(&["--skip", "measure*", "--skip", "concurrent*", "--skip", "*-aborts-*", "--skip", "additional-*",
    "--skip", "continuous*", "--skip", "high-volume-*", "--skip", "identify*", "--skip", "standby-*",
    "--skip", "*-measurements-ignored", "--skip", "similar-*", "--skip", "change-address-*"], 22)]
fn the_sensor_suite_passes_over_a_pseudo_terminal(#[case] part: &[&str], #[case] passes: usize) {
    let device = ["--set", "address=7", "--set", "extended_commands=XHELP"];
    let patient = ["--set", "response_timeout=500ms", "--kind", "function", "--allow-writes"];
    let ran = run("sdi12/sensor", &device, &[&device[..], &patient, part].concat());
    assert_eq!((ran.code, ran.with(&["pass"]).len()), (0, passes), "{}", ran.stdout);
}

#[test]
fn a_late_sensor_fails_on_time_and_on_nothing_else() {
    let ran = run("sdi12/sensor", &["--fault", "answers-late"], &["--only", "answers-in-time", "--only", "identify"]);
    assert_eq!(ran.verdict("identify"), "pass", "{}", ran.stdout);
    assert!(["fail", "inconclusive"].contains(&ran.verdict("answers-in-time")), "{}", ran.stdout);
}

#[rstest]
#[case::sound(&[], "pass")]
#[case::one_too_few(&["--fault", "one-retry-too-few"], "warn")]
fn a_recorders_breaks_and_retries_are_counted_over_a_pseudo_terminal(#[case] fault: &[&str], #[case] verdict: &str) {
    let ran = run("sdi12/recorder", fault, &["--only", "retries-in-three-sequences"]);
    assert_eq!(ran.verdict("retries-in-three-sequences"), verdict, "{}", ran.stdout);
}

/// Draws a break, `0!` and its answer as a value change dump. Times are in microseconds.
fn drawn(spacing: f64, marking: f64, [recorder_baud, sensor_baud]: [f64; 2]) -> String {
    let mut dump = "$timescale 1 us $end\n$var wire 1 ! data $end\n$enddefinitions $end\n".to_owned();
    let mut now = 0.0_f64;
    let mut hold = |level: u32, length: f64| {
        writeln!(dump, "#{} {level}!", now.round()).unwrap();
        now += length;
    };
    hold(1, 50_000.0);
    hold(0, spacing);
    for (before, text, baud) in [(marking, "0!", recorder_baud), (10_000.0, "0\r\n", sensor_baud)] {
        hold(1, before);
        for byte in text.bytes().map(u32::from) {
            let character = byte << 1 | (byte.count_ones() % 2) << 8 | 1 << 9;
            (0..10).for_each(|bit| hold(character >> bit & 1, 1e6 / baud));
        }
    }
    hold(1, 50_000.0);
    hold(1, 0.0);
    dump
}

#[rstest]
#[case(drawn(12_000.0, 8_330.0, [1200.0, 1200.0]), &[])]
#[case(drawn(11_500.0, 8_330.0, [1200.0, 1200.0]), &["break-length"])]
#[case(drawn(12_000.0, 7_800.0, [1200.0, 1200.0]), &["marking-after-break", "answers-only-after-marking"])]
#[case(drawn(12_000.0, 8_330.0, [1140.0, 1200.0]), &["command-bit-rate"])]
#[case(drawn(12_000.0, 8_330.0, [1200.0, 1140.0]), &["bit-rate"])]
fn the_rules_judge_a_capture(#[case] capture: String, #[case] failures: &[&str]) {
    let lab = Lab::new();
    lab.write("bus.vcd", capture);
    let ran = lab.report(&["analyze", "bus.vcd", "--protocol", "sdi12", "--baud", "1200", "--frame", "7E1"]);
    assert_eq!(ran.with(&["fail", "error", "inconclusive"]), failures, "{}", ran.stdout);
    assert!(ran.with(&["pass"]).len() >= 10, "{}", ran.stdout);
}

/// A sensor just inside these limits misses another, so no set-up of `selftest` can show them. The data of `aC!` are
/// asked for after 1 s, the tolerance, one character that proves the silence, a break of 15 ms, 10 ms of marking and
/// the four characters of `aD0!`.
#[rstest]
#[case("awake-for-87ms", "standby_after=87.401ms", "pass")]
#[case("awake-for-87ms", "standby_after=87.399ms", "fail")]
#[case("concurrent", "measurement_time=1067.066ms", "pass")]
#[case("concurrent", "measurement_time=1067.067ms", "fail")]
fn a_microsecond_decides(#[case] id: &str, #[case] setting: &str, #[case] verdict: &str) {
    let ran = Lab::new().report(&["run", "sdi12/sensor", "--set", &format!("simulation.{setting}"), "--only", id]);
    assert_eq!(ran.verdict(id), verdict, "{}", ran.stdout);
}
