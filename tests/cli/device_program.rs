//! A device that the rig starts as a program on ordinary sockets.

use std::net::{TcpListener, TcpStream};

use rstest::rstest;

use crate::support::{Lab, Ran, free_port};

const READ: &str = "send: {hex: 00 01 00 00 00 06 01 03 00 00 00 01}, expect: {fields: {function: 3}}";
/// Our simulator, after a pause in which nothing listens.
const SERVER: &str = r#"
echo x >> "$WIRECHECK_STATE/starts"; echo "start $(grep -c x "$WIRECHECK_STATE/starts")"
sleep 1; echo $$ > pid
exec "$1" simulate modbus-tcp/slave --rig "tcp-listen://$WIRECHECK_LINK_MAIN"
"#;

fn run(lab: &Lab, port: u16, script: &str, keys: &str, cases: &[&str]) -> Ran {
    lab.write("device.sh", script);
    let command = serde_json::json!(["sh", "device.sh", env!("CARGO_BIN_EXE_wirecheck")]);
    lab.write(
        "rig.yaml",
        format!("format: 1\nlinks: {{main: 'tcp://127.0.0.1:{port}'}}\nprogram: {{command: {command}, {keys}}}"),
    );
    let cases: String =
        cases.iter().enumerate().map(|(n, steps)| format!("  - {{id: c{n}, steps: [{steps}]}}\n")).collect();
    let header = "format: 1\nsuite: s\nprotocol: modbus-tcp\nrole: slave\nlinks: {main: 'tcp://'}\ntimeout: 20s";
    lab.write("s.yaml", format!("{header}\ncases:\n{cases}"));
    lab.report(&["run", "s.yaml", "--rig", "rig.yaml"])
}

#[test]
fn it_is_awaited_logged_restarted_and_ended() {
    let (lab, port) = (Lab::new(), free_port());
    let restart = format!("disconnect: {{}}, action: power-cycle, {READ}");
    let ran = run(&lab, port, SERVER, "timeout: 2min", &[READ, &restart]);
    assert_eq!(ran.with(&["pass"]), ["c0", "c1"], "{}{}", ran.stdout, ran.stderr);
    assert_eq!(ran.case("c0")["log"][0], "start 1");
    assert!(ran.case("c1")["log"].as_array().unwrap().contains(&"start 2".into()));
    assert!(ran.json["suites"][0]["files"].to_string().contains("device.sh"));
    assert!(!ran.stdout.contains("simulated time"));
    assert!(TcpStream::connect(("127.0.0.1", port)).is_err());
    assert!(!std::path::Path::new(&format!("/proc/{}", lab.read("pid").trim())).exists());
}

#[rstest]
#[case("echo no such module >&2; exit 1", "", "ended with exit status: 1 while it was starting")]
#[case("sleep 600", "timeout: 1s", "did not listen at 127.0.0.1:")]
#[case(
    "echo loading; sleep 600",
    "timeout: 1s, ready: serving",
    "did not print `serving` within its `timeout` of 1000 ms"
)]
fn one_that_does_not_get_ready_is_a_broken_rig(#[case] script: &str, #[case] keys: &str, #[case] said: &str) {
    let ran = run(&Lab::new(), free_port(), script, keys, &[READ]);
    assert!(ran.code == 3 && ran.reason("c0").contains(said), "{}{}", ran.stdout, ran.stderr);
}

#[test]
fn another_program_on_its_port_is_not_judged_in_its_place() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let ran = run(&Lab::new(), listener.local_addr().unwrap().port(), SERVER, "", &[READ]);
    assert!(ran.code == 3 && ran.reason("c0").contains("before the rig's program is started"), "{}", ran.stdout);
}

#[test]
fn a_long_run_in_real_time_says_how_long() {
    let lab = Lab::new();
    let include =
        "format: 1\nsuite: s\nprotocol: modbus-tcp\nrole: slave\nsimulator: modbus-tcp-slave\nlinks: {main: 'tcp://'}";
    lab.write("s.yaml", format!("{include}\ncases: [{{id: c, steps: [{READ}, wait: 170s]}}]"));
    // Nothing listens there, so the run itself ends at once.
    let ran = lab.run(&["run", "s.yaml", "--rig", &format!("tcp://127.0.0.1:{}", free_port())]);
    assert!(ran.stderr.contains("About 3 min, in real time"), "{}", ran.stderr);
    assert!(!lab.run(&["run", "s.yaml"]).stderr.contains("real time"));
}

#[test]
fn a_long_case_is_named_while_it_runs() {
    let (lab, port) = (Lab::new(), free_port());
    let ran = run(&lab, port, SERVER, "timeout: 2min", &[&format!("{READ}, wait: 15s, {READ}")]);
    assert!(ran.stderr.contains("now in the case c0"), "{}", ran.stderr);
}
