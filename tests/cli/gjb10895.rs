//! The GJB 10895 suites against `simulate` in another process, over two pseudo-terminals.

use rstest::rstest;

use crate::support::{Lab, Ran};

fn run(suite: &str, second_link: &str, simulated: &[&str], selection: &[&str]) -> Ran {
    let lab = Lab::new();
    let [main, second] = ["main", "second"].map(|name| lab.path(name).display().to_string());
    for (file, scheme) in [("device-end.yaml", "pty"), ("our-end.yaml", "serial")] {
        lab.write(
            file,
            format!("format: 1\nlinks:\n  main: {scheme}://{main}\n  {second_link}: {scheme}://{second}\n"),
        );
    }
    let _simulator = lab.simulate(&[&[suite, "--rig", "device-end.yaml"], simulated].concat());
    lab.report(&[&["run", suite, "--rig", "our-end.yaml"], selection].concat())
}

#[rstest]
#[case("gjb10895/sender", "source", 15)]
#[case("gjb10895/receiver", "delivery", 25)]
fn each_suite_passes(#[case] suite: &str, #[case] second_link: &str, #[case] passes: usize) {
    let ran = run(suite, second_link, &[], &["--kind", "function"]);
    assert_eq!((ran.code, ran.with(&["pass"]).len()), (0, passes), "{}", ran.stdout);
}

#[test]
fn a_sender_of_the_other_reading_fails_and_is_told_which_key_to_set() {
    let selection = ["--only", "own-frames"];
    let ran = run("gjb10895/sender", "source", &["--set", "fcs=uncomplemented"], &selection);
    assert_eq!(ran.verdict("own-frames"), "fail");
    assert!(ran.stdout.contains("fcs: uncomplemented"), "{}", ran.stdout);
}

#[test]
fn a_sender_without_a_source_link_is_given_its_data_by_the_action() {
    let lab = Lab::new();
    // The frame of annex C, with the FCS 7E 1D.
    let frame = b"\x8A\x02\x00\x02\x1F\x40\0\0\0\x06\0\x20\x27\x07\x12\x50\0\0\x1C\x2C\x07\x70\x74\xFB";
    lab.write("040011F80000000C010270E4A800007160", frame);
    let action = "send-data: {command: [sh, -c, 'cat $WIRECHECK_DATA > line']}";
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: 'pty://line'}}\nactions: {{{action}}}"));
    let ran = lab.report(&["run", "gjb10895/sender", "--rig", "rig.yaml", "--only", "annex-c-data"]);
    assert_eq!(ran.verdict("annex-c-data"), "pass", "{}", ran.stdout);
}

#[test]
fn a_receiver_that_skips_one_check_fails_that_case_alone() {
    let ran = run("gjb10895/receiver", "delivery", &["--fault", "accepts-bad-padding"], &["--only", "*-ignored"]);
    assert_eq!(ran.with(&["fail", "error"]), ["bad-padding-ignored"], "{}", ran.stdout);
}

#[test]
fn the_frame_of_annex_c_is_reported_for_its_fcs() {
    let ran = Lab::new().run(&["decode", "gjb10895", "8A0200021F400000000600202707125000001C2C044918FB"]);
    assert_eq!(ran.code, 1);
    assert!((ran.stdout + &ran.stderr).contains("the FCS is 49 26, and should be 7E 1D"));
}
