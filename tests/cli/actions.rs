//! A rig's action that goes wrong is an error of the rig, and no failure of the device.

use std::net::UdpSocket;

use rstest::rstest;

use crate::support::{Lab, Ran};

/// The device sends back what it is sent, and nothing else.
fn run(action: &str, steps: &str) -> Ran {
    let device = UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = device.local_addr().unwrap();
    std::thread::spawn(move || {
        let mut buffer = [0; 16];
        while let Ok((count, from)) = device.recv_from(&mut buffer) {
            device.send_to(&buffer[..count], from).unwrap();
        }
    });
    let lab = Lab::new();
    lab.write("broken.sh", "echo no relay board >&2; exit 4");
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: 'udp://{address}'}}\nactions: {{poke: {{{action}}}}}"));
    let ask = "send: {hex: 5A}, expect: {hex: 5A, timeout: 30s}";
    let cases = format!("[{{id: it, steps: [{}]}}, {{id: next, steps: [{ask}]}}]", steps.replace("ASK", ask));
    lab.write("s.yaml", format!("format: 1\nsuite: s\ntimeout: 200ms\nready: [{ask}]\ncases: {cases}"));
    lab.report(&["run", "s.yaml", "--rig", "rig.yaml"])
}

const BROKEN: &str = "command: [sh, broken.sh], timeout: 3s";

#[rstest]
#[case::in_the_place_of_a_failure(BROKEN, "action: poke, expect: {}", "exit status: 4")]
#[case::in_the_place_of_a_pass_that_tried_nothing(BROKEN, "action: poke, silence: 3s", "exit status: 4")]
#[case::awaited("command: [sh, broken.sh], timeout: 60s", "{action: poke, await: true}, ASK", "exit status: 4")]
#[case::too_slow("command: [sleep, '600'], timeout: 100ms", "action: poke, expect: {}", "did not end within")]
fn an_action_that_goes_wrong_is_an_error(#[case] action: &str, #[case] steps: &str, #[case] said: &str) {
    let ran = run(action, steps);
    assert_eq!((ran.code, ran.verdict("it"), ran.verdict("next")), (3, "error", "pass"), "{}", ran.stdout);
    assert!(ran.reason("it").contains(said), "{}", ran.reason("it"));
}

#[rstest]
#[case::it_went_well("command: ['true'], timeout: 30s", "{action: poke, await: true}, ASK, expect: {}", "fail")]
#[case::it_runs_on("command: [sleep, '600'], timeout: 100ms", "action: poke, ASK, expect: {}", "fail")]
#[case::it_failed_after_its_effect(BROKEN, "action: poke, ASK, wait: 1s", "pass")]
fn a_verdict_stands_if_the_action_has_done_its_job(#[case] action: &str, #[case] steps: &str, #[case] verdict: &str) {
    let ran = run(action, steps);
    assert_eq!(ran.verdict("it"), verdict, "{}", ran.stdout);
}
