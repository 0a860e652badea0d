//! The SDI-12 suites against `simulate` in another process, and their rules on drawn captures.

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
#[case::metadata(&["--only", "identify*"], 4)]
#[case::the_rest(&["--skip", "measure*", "--skip", "concurrent*", "--skip", "*-aborts-*", "--skip", "additional-*",
    "--skip", "continuous*", "--skip", "high-volume-*", "--skip", "identify*", "--skip", "standby-*"], 17)]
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
#[case::one_too_few(&["--fault", "one-retry-too-few"], "fail")]
fn a_recorders_breaks_and_retries_are_counted_over_a_pseudo_terminal(#[case] fault: &[&str], #[case] verdict: &str) {
    let ran = run("sdi12/recorder", fault, &["--only", "retries-on-silence"]);
    assert_eq!(ran.verdict("retries-on-silence"), verdict, "{}", ran.stdout);
}
