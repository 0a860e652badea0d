//! What an emulator says of itself in lock-step.

use rstest::rstest;

use crate::lockstep::{PARROT, bench, run};

/// The parrot answers 2.5 ms after our stop bit.
fn parrot(before_ready: &str, on_rx: &str) -> String {
    PARROT.replace("echo ready", &format!("echo has remarks; {before_ready}; echo ready")).replace("ON_RX", on_rx)
}

fn timed(limit: &str) -> String {
    format!("steps: [send: {{hex: 5A}}, expect: {{hex: 5A, after: {{max: {limit}}}}}]")
}

#[rstest]
#[case("2.52ms", "pass")]
#[case("2.51ms", "inconclusive")]
#[case("2.49ms", "inconclusive")]
#[case("2.479ms", "fail")]
fn a_doubt_widens_what_is_measured_of_the_device(#[case] limit: &str, #[case] verdict: &str) {
    let ran = run(&bench(&parrot("echo doubt 20000", ":"), "", "", &[&timed(limit)]));
    assert_eq!(ran.verdict("c0"), verdict, "{}", ran.stdout);
}

#[test]
fn a_doubt_does_not_keep_us_from_placing_a_frame() {
    let case = "steps: [send: {hex: 5A}, expect: {hex: 5A}, send: {hex: 5A, after: {min: 5ms, max: 5.01ms}}, expect: {hex: 5A}]";
    let ran = run(&bench(&parrot("echo doubt 20000", ":"), "", "", &[case]));
    assert_eq!(ran.verdict("c0"), "pass", "{}", ran.stdout);
}

#[test]
fn a_clock_that_is_not_trusted_decides_nothing_on_time() {
    let plain = "steps: [send: {hex: 5A}, expect: {hex: 5A}]";
    let wrong = "steps: [send: {hex: 5A}, expect: {hex: 5B}]";
    let program = parrot("echo note SYSCLK 8 MHz", "echo unsure read 0x40001400; echo note PLL on");
    let ran = run(&bench(&program, "", "", &[&timed("9ms"), &timed("1ms"), plain, wrong]));
    assert_eq!(["c0", "c1", "c2", "c3"].map(|id| ran.verdict(id)), ["inconclusive", "inconclusive", "pass", "fail"]);
    assert!(ran.reason("c1").contains("read 0x40001400") && ran.stdout.contains("SYSCLK 8 MHz"), "{}", ran.stdout);
    assert_eq!(ran.case("c0")["notes"][0], "PLL on");
}

#[test]
fn a_program_that_gives_up_is_an_error_with_its_reason() {
    let ran = run(&bench(&parrot(":", "echo abort hangs in HAL_Delay"), "", "", &[&timed("9ms")]));
    assert!(ran.code == 3 && ran.reason("c0").contains("cannot go on: hangs in HAL_Delay"), "{}", ran.stdout);
}

#[test]
fn a_reset_takes_the_place_of_a_restart() {
    let case = "steps: [action: power-cycle, send: {hex: 5A}, expect: {hex: 5A, after: {min: 2.5ms, max: 2.5ms}}]";
    let lab = bench(&parrot("echo has reset; echo x >> starts", ":"), "", "", &[case]);
    let ran = run(&lab);
    assert_eq!((ran.verdict("c0"), lab.read("starts").as_str()), ("pass", "x\n"), "{}", ran.stdout);
    assert!(ran.case("c0")["log"].to_string().contains(" reset"));
}

#[test]
fn a_program_says_how_long_it_needs() {
    let ran = run(&bench(&parrot("echo has timeout 1; sleep 600", ":"), "", "", &[&timed("9ms")]));
    assert!(ran.reason("c0").contains("within 1000 ms of real time"), "{}", ran.stdout);
}
