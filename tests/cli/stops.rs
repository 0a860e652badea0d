//! A device that stops answering.

use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rstest::rstest;

use crate::lockstep::{PARROT, bench, run};
use crate::run::{device, reply};
use crate::support::{Lab, Ran, project};

const READY: &str = "ready: [send: {hex: '01'}, expect: {hex: '01'}]";

fn ask(hex: &str) -> String {
    format!("steps: [send: {{hex: '{hex}'}}, expect: {{hex: '{hex}'}}]")
}

fn verdicts(ran: &Ran) -> Vec<&str> {
    ran.cases().iter().map(|case| case["verdict"].as_str().unwrap()).collect()
}

/// Runs seven cases, of which the third sends FF, on a parrot that does `on_ff`.
fn parrot_that(on_ff: &str, header: &str, third: &str) -> Ran {
    let program = PARROT.replace("ON_RX", &format!("if [ $a = FF ]; then {on_ff}; fi; [ -z \"$dead\" ] || due="));
    let program = format!("[ ! -e broken ] || dead=1\n{program}");
    let cases = [ask("02"), ask("03"), third.to_owned(), ask("04"), ask("05"), ask("06"), ask("07")];
    run(&bench(&program, "", header, &cases.each_ref().map(String::as_str)))
}

#[rstest]
fn the_case_that_stops_the_device_fails_and_all_others_run(
    #[values("dead=1", "exit 9")] on_ff: &str,
    #[values(READY, "")] header: &str,
    #[values("steps: [send: {hex: FF}, expect: {}]", "level: should, steps: [send: {hex: FF}, silence: 50ms]")]
    third: &str,
) {
    let ran = parrot_that(on_ff, header, third);
    assert_eq!(
        (ran.code, verdicts(&ran)),
        (1, vec!["pass", "pass", "fail", "pass", "pass", "pass", "pass"]),
        "{}",
        ran.stdout
    );
    assert!(ran.reason("c2").starts_with("stops the device") && ran.reason("c2").contains("FF"), "{}", ran.stdout);
    assert_eq!(ran.reason("c2").contains("exit status: 9"), on_ff == "exit 9");
    assert_eq!(ran.case("c2")["stopped_device"], true);
}

#[rstest]
fn a_case_that_is_answered_and_then_stops_the_device_fails(#[values(READY, "")] header: &str) {
    let on_ff = "echo tx FF; dead=1";
    let ran = parrot_that(on_ff, header, &ask("FF"));
    assert_eq!(verdicts(&ran), ["pass", "pass", "fail", "pass", "pass", "pass", "pass"], "{}", ran.stdout);
}

#[rstest]
fn a_stop_that_does_not_happen_again_is_inconclusive(#[values(READY, "")] header: &str) {
    let ran = parrot_that("[ -e once ] || dead=1; : > once", header, &ask("FF"));
    assert_eq!((ran.code, verdicts(&ran)), (4, vec!["pass", "pass", "inconclusive", "pass", "pass", "pass", "pass"]));
    // The frames are those of the run in which it stopped.
    assert_eq!(ran.case("c2")["traffic"].as_array().unwrap().len(), 1, "{}", ran.stdout);
}

#[rstest]
fn a_device_that_stays_away_ends_the_run_with_the_suspect_and_the_next_command(#[values(READY, "")] header: &str) {
    let ran = parrot_that(": > broken; dead=1", header, &ask("FF"));
    assert_eq!(ran.with(&["pass"]), ["c0", "c1"], "{}", ran.stdout);
    assert_eq!((ran.code, ran.with(&["error"])), (3, vec!["c2"]), "{}", ran.stdout);
    assert!(ran.reason("c2").contains("since we sent FF") && !ran.reason("c2").contains("wiring"), "{}", ran.stdout);
    assert!(ran.stdout.contains("run s.yaml --rig rig.yaml --allow-writes --json results.json --skip s/c2"));
}

#[rstest]
#[case::sound("09", "pass")]
#[case::skips_after_its_return("04", "fail")]
fn a_rule_follows_on_from_the_frames_of_a_device_that_is_brought_back(#[case] skips_on: &str, #[case] verdict: &str) {
    // It numbers its answers from 1 at each start.
    let on_rx = format!(
        "count=$((count + 1)); [ $a != {skips_on} ] || count=$((count + 1)); pending=$(printf %02X $count)
         [ $a != FF ] || dead=1; [ -z \"$dead\" ] || due="
    );
    let header = "
frame: {parts: {number: u8}}
ready: [send: {hex: '01'}, expect: {}]
rules: [{id: counts, assert: latest is undefined or frame.number == latest + 1, save: {latest: '{{ frame.number }}'}}]";
    let cases = ["02", "03", "FF", "04"].map(|hex| format!("steps: [send: {{hex: '{hex}'}}, expect: {{}}]"));
    let ran = run(&bench(&PARROT.replace("ON_RX", &on_rx), "", header, &cases.each_ref().map(String::as_str)));
    assert_eq!(verdicts(&ran), ["pass", "pass", "fail", "pass", verdict], "{}", ran.stdout);
}

#[test]
fn after_its_watchdog_a_device_is_set_up_again_and_put_back() {
    let (value, deaf_until) = (Arc::new(AtomicU8::new(b'0')), Arc::new(Mutex::new(None::<Instant>)));
    let (stored, logged_in) = (value.clone(), Arc::new(AtomicU8::new(0)));
    // It is deaf for 8 s, while `ready` is tried for 3.
    let url = device(move |asked, stream| match asked {
        _ if deaf_until.lock().unwrap().is_some_and(|until| Instant::now() < until) => {}
        b"login" => {
            logged_in.store(1, Ordering::SeqCst);
            reply(stream, b"ok");
        }
        _ if logged_in.load(Ordering::SeqCst) == 0 => {}
        b"get" => reply(stream, &[stored.load(Ordering::SeqCst)]),
        [b'=', new] => {
            stored.store(*new, Ordering::SeqCst);
            reply(stream, b"ok");
        }
        _ => {
            logged_in.store(0, Ordering::SeqCst);
            *deaf_until.lock().unwrap() = Some(Instant::now() + Duration::from_secs(8));
        }
    });
    let lab = Lab::new();
    let suite = r#"
format: 1
suite: s
setup: [send: {text: login}, expect: {text: ok}]
ready: [send: {text: get}, expect: {hex: "??"}]
cases:
  - id: kills
    writes: true
    steps: [send: {text: get}, expect: {hex: "??", save: old}, send: {text: "=1"}, expect: {text: ok}, send: {text: boom}, expect: {}]
    finally: [send: {text: "={{ old.text }}"}, expect: {text: ok}]
  - {id: after, steps: [send: {text: get}, expect: {text: "0"}]}
"#;
    lab.write("s.yaml", suite);
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: '{url}'}}\nrecovery: 60s"));
    let ran = run(&lab);
    assert_eq!(
        (ran.code, verdicts(&ran), value.load(Ordering::SeqCst)),
        (1, vec!["fail", "pass"], b'0'),
        "{}",
        ran.stdout
    );
    assert!(ran.reason("kills").contains("It came back by itself"), "{}", ran.stdout);
    assert!(!ran.case("kills")["notes"].to_string().contains("may not be as it was"));
}

#[test]
fn a_slave_on_a_pseudo_terminal_is_brought_back_by_the_rig_s_command() {
    const FAULT: &str = "hangs-past-last-address";
    let lab = Lab::new();
    let (binary, file) = (env!("CARGO_BIN_EXE_wirecheck"), project("fixtures/devices/modbus-slave.yaml"));
    // The terminal goes with the simulator, as a device's own USB port does.
    let script = format!(
        "[ ! -e pid ] || {{ kill $(cat pid); while [ -L line ]; do sleep 0.1; done; }}
         [ -z \"$1\" ] || exit 0
         '{binary}' simulate modbus-rtu/slave --rig pty://line --device '{file}' --fault {FAULT} >/dev/null 2>&1 &
         echo $! > pid; until [ -L line ] || ! kill -0 $!; do sleep 0.1; done"
    );
    lab.write("cycle.sh", script);
    lab.write("rig.yaml", "format: 1\nlinks: {main: 'serial://line?paced=false'}\nactions: {power-cycle: {command: [sh, cycle.sh], timeout: 60s}}");
    let switch = |words: &[&str]| {
        std::process::Command::new("sh").arg("cycle.sh").args(words).current_dir(lab.path("")).status()
    };
    assert!(switch(&[]).unwrap().success());
    let only = ["--only", "read-holding-registers-*", "--only", "read-input-registers-first"];
    let ran = lab.report(&[&["run", "modbus-rtu/slave", "--rig", "rig.yaml", "--device", &file], &only[..]].concat());
    switch(&["off"]).unwrap();
    // The cases that send such a request, by their traffic on a slave that does not hang.
    let sound = lab.report(&[&["run", "modbus-rtu/slave", "--device", &file], &only[..]].concat());
    let is_past = |fields: &serde_json::Value| {
        fields["start"].as_u64().unwrap_or(0) + fields["quantity"].as_u64().unwrap_or(0) > 65_536
    };
    let sends_it =
        |case: &&serde_json::Value| case["traffic"].as_array().unwrap().iter().any(|entry| is_past(&entry["fields"]));
    let senders: Vec<&str> = sound.cases().iter().filter(sends_it).map(|case| case["id"].as_str().unwrap()).collect();
    assert!(!senders.is_empty());
    assert_eq!((ran.code, ran.with(&["fail", "warn", "inconclusive", "error"])), (1, senders), "{}", ran.stdout);
    assert_eq!(ran.with(&["skip"]), sound.with(&["skip"]));
}
