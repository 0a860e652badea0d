//! The farm suites against `simulate` in another process over loopback TCP, and a whole session in virtual time.

use rstest::rstest;

use crate::support::{Lab, Ran};

const LINKS: [&str; 3] = ["auth", "dispatch", "data"];

fn rig(url: impl Fn(&str) -> String) -> String {
    LINKS.iter().fold("format: 1\nlinks:\n".to_owned(), |rig, link| format!("{rig}  {link}: {}\n", url(link)))
}

fn listening() -> String {
    rig(|_| "tcp-listen://127.0.0.1:0".to_owned())
}

fn run_platform(simulated: &[&str], selection: &[&str]) -> Ran {
    let lab = Lab::new();
    lab.write("servers.yaml", listening());
    lab.write("device.yaml", "format: 1\nabsent_terminal_id: 1\nresponse_timeout: 2s\n");
    let common = ["farm/platform", "--device", "device.yaml", "--rig"];
    let simulator = lab.simulate(&[&common[..], &["servers.yaml"], simulated].concat());
    lab.write("terminal.yaml", rig(|link| format!("tcp://{}", simulator.address(link))));
    lab.report(&[&["run"], &common[..], &["terminal.yaml", "--allow-writes"], selection].concat())
}

/// The terminal is a program that the action `power-cycle` starts, and that learns our ports from its environment.
fn run_terminal(simulated: &str, selection: &[&str]) -> Ran {
    let lab = Lab::new();
    let device = "report_interval: 300ms\nphoto_interval: 1s\nconnect_timeout: 3s\nlength_counts: escaped";
    lab.write("device.yaml", format!("format: 1\n{device}\nsimulation: {{reconnect_delay: 200ms}}\n"));
    let dialling = rig(|link| format!("tcp://$WIRECHECK_LINK_{}", link.to_uppercase()));
    let simulate = format!("\"$1\" simulate farm/terminal --rig terminal.yaml --device device.yaml {simulated}");
    lab.write("terminal.sh", format!("cat > terminal.yaml <<END\n{dialling}END\nexec {simulate}\n"));
    let command = serde_json::json!(["sh", "terminal.sh", env!("CARGO_BIN_EXE_wirecheck")]);
    lab.write("servers.yaml", format!("{}actions:\n  power-cycle: {{command: {command}}}\n", listening()));
    lab.report(&[&["run", "farm/terminal", "--rig", "servers.yaml", "--device", "device.yaml"], selection].concat())
}

#[test]
fn the_platform_suite_passes_over_tcp() {
    let ran = run_platform(&[], &["--kind", "function"]);
    assert_eq!((ran.code, ran.with(&["pass"]).len()), (0, 36), "{}", ran.stdout);
}

#[test]
fn a_platform_that_takes_any_token_fails_for_that_alone() {
    let ran = run_platform(&["--fault", "accepts-any-token"], &["--only", "drops-on-*"]);
    assert_eq!(ran.with(&["fail", "error"]), ["drops-on-bad-token", "drops-on-nearly-right-token"], "{}", ran.stdout);
}

#[rstest]
#[case::joining(&["--skip", "*photo*", "--skip", "*cached*", "--skip", "re*", "--skip", "outage-*", "--skip", "sequence-carries-on"], 16)]
#[case::recovering(&["--only", "re*", "--skip", "*photo*"], 4)]
#[case::photos_and_cache(&["--only", "*photo*", "--only", "*cached*", "--skip", "photo-time"], 4)]
fn the_terminal_suite_passes_over_tcp(#[case] part: &[&str], #[case] passes: usize) {
    let ran = run_terminal("", &[&["--kind", "function"], part].concat());
    assert_eq!((ran.code, ran.with(&["pass"]).len()), (0, passes), "{}", ran.stdout);
}

#[test]
fn a_terminal_that_keeps_its_old_token_fails() {
    let ran = run_terminal("--fault keeps-old-token", &["--only", "rejoins"]);
    assert_eq!(ran.verdict("rejoins"), "fail", "{}", ran.stdout);
}

#[test]
fn a_whole_session_with_an_outage_and_lost_packets_runs_in_virtual_time() {
    let ran = Lab::new().report(&["run", "farm/terminal", "--only", "whole-session"]);
    assert_eq!(ran.verdict("whole-session"), "pass", "{}", ran.stdout);
    assert!(ran.case("whole-session")["duration_us"].as_f64().unwrap() > 16e6);
}
