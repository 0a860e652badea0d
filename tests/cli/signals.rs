//! Signals to a run that is stuck, and what is left of its programs.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use rstest::rstest;
use serde_json::Value;

use crate::lockstep::{PARROT, bench};
use crate::support::Lab;

/// Only a hang takes this long: what each test is stuck in would last for an hour or more.
const PATIENCE: Duration = Duration::from_secs(120);

/// A run that is killed if the test fails.
struct Run(Child);

fn eventually<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(found) = found() {
            return found;
        }
        assert!(began.elapsed() < PATIENCE, "it did not happen");
        thread::sleep(Duration::from_millis(10));
    }
}

impl Run {
    fn start(lab: &Lab, flags: &[&str]) -> Self {
        let mut command = lab.command(&["run", "s.yaml", "--allow-writes", "--json", "r.json"]);
        Self(command.args(flags).stdout(Stdio::piped()).spawn().unwrap())
    }

    fn await_line(&mut self, start: &str) {
        let mut lines = BufReader::new(self.0.stdout.as_mut().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().starts_with(start)));
    }

    fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.0.id() as i32), signal).unwrap();
    }

    /// Two of one kind could arrive as one.
    fn signal_twice(&self) {
        self.signal(Signal::SIGINT);
        self.signal(Signal::SIGTERM);
    }

    fn code(&mut self) -> Option<i32> {
        eventually(|| self.0.try_wait().unwrap()).code()
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn cases(lab: &Lab) -> Value {
    serde_json::from_str::<Value>(&lab.read("r.json")).unwrap()["cases"].take()
}

/// A simulator with a 1 ms timer, and a case that passes before `case`.
fn ticking(on_02: &str, case: &str) -> Lab {
    let lab = Lab::new();
    let suite = format!(
        "
format: 1
suite: s
simulator:
  start: [timer: {{name: tick, after: 1ms}}]
  timers: {{tick: [timer: {{name: tick, after: 1ms}}]}}
  serve: [{{match: {{hex: '01'}}, steps: [send: {{hex: '01'}}]}}, {{match: {{hex: '02'}}, steps: [{on_02}]}}]
cases:
  - {{id: first, steps: [send: {{hex: '01'}}, expect: {{hex: '01'}}]}}
  - {{id: stuck, {case}}}"
    );
    lab.write("s.yaml", suite);
    lab
}

const LONG_LOOP: &str = "{repeat: 40000, steps: [assert: range(99999) | sum + range(99999) | sum > 0]}";

#[rstest]
#[case::wait("send: {hex: '01'}", "steps: [wait: 2000000s]")]
#[case::pause("send: {hex: '01'}", "steps: [send: {hex: '03 03', pause: [{at: 1, min: 2000000s}]}]")]
#[case::long_loop(LONG_LOOP, "steps: [send: {hex: '02'}, wait: 1s]")]
fn one_signal_ends_a_simulator_that_is_busy(#[case] on_02: &str, #[case] case: &str) {
    let lab = ticking(on_02, case);
    let mut run = Run::start(&lab, &[]);
    run.await_line("PASS s/first");
    // So that it has begun. The verdicts are the same if it has not.
    thread::sleep(Duration::from_millis(200));
    run.signal(Signal::SIGINT);
    assert_eq!(run.code(), Some(3));
    assert_eq!(cases(&lab)[0]["verdict"], "pass");
    assert!(cases(&lab)[1]["reason"].as_str().unwrap().contains("interrupted"), "{}", cases(&lab));
}

#[test]
fn a_second_signal_ends_a_finally_that_waits() {
    let lab = ticking("send: {hex: '01'}", "steps: [wait: 1ms], finally: [wait: 2000000s]");
    let mut run = Run::start(&lab, &[]);
    run.await_line("PASS s/first");
    run.signal_twice();
    assert_eq!(run.code(), Some(3));
}

/// A parrot that does this on FF, in a case whose `finally` sends 0F.
fn parrot_that(on_ff: &str, steps: &str) -> Lab {
    let program = PARROT.replace("ON_RX", &format!("echo $a >> heard; if [ $a = FF ]; then {on_ff}; fi"));
    let case = format!("steps: [send: {{hex: FF}}, {steps}], finally: [send: {{hex: 0F}}, expect: {{hex: 0F}}]");
    bench(&program, "timeout: 3600s", "", &[&case])
}

/// It is stuck in a program that it has started, as a wrapper script is.
const HANG: &str = "trap '' TERM; sleep 3600 & echo $$ $! > new; mv new pids; wait";

fn await_pids(lab: &Lab) -> String {
    eventually(|| std::fs::read_to_string(lab.path("pids")).ok())
}

fn assert_all_end(pids: &str) {
    for pid in pids.split_whitespace() {
        // In a container, nobody may collect one that has ended.
        let is_zombie = || std::fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z "));
        eventually(|| (kill(Pid::from_raw(pid.parse().unwrap()), None).is_err() || is_zombie()).then_some(()));
    }
}

#[rstest]
#[case(Signal::SIGINT, Some(3))]
#[case(Signal::SIGKILL, None)]
fn a_hung_program_does_not_outlive_one_signal(#[case] signal: Signal, #[case] code: Option<i32>) {
    let lab = parrot_that(HANG, "expect: {}");
    let mut run = Run::start(&lab, &["--rig", "rig.yaml"]);
    let pids = await_pids(&lab);
    run.signal(signal);
    assert_eq!(run.code(), code);
    assert_all_end(&pids);
}

#[test]
fn a_healthy_program_is_put_back_after_one_signal() {
    let lab = parrot_that("echo $$ > pids", "expect: {}, wait: 2000000s");
    let mut run = Run::start(&lab, &["--rig", "rig.yaml"]);
    await_pids(&lab);
    run.signal(Signal::SIGINT);
    assert_eq!(run.code(), Some(3));
    assert_eq!(lab.read("heard"), "FF\n0F\n");
}

#[test]
fn a_second_signal_ends_a_process_that_cannot_even_print() {
    let lab = Lab::new();
    lab.write("hang.sh", HANG);
    let rig = "format: 1\nlinks: {main: 'udp-listen://127.0.0.1:0'}\nactions: {poke: {command: [sh, hang.sh]}}";
    lab.write("rig.yaml", rig);
    // Nobody reads its output, and the first verdict is more than a pipe holds.
    let suite = r#"
format: 1
suite: s
actions: {poke: {summary: Poke it}}
cases:
  - {id: long, steps: [skip: {reason: "{{ 'word ' * 400000 }}"}]}
  - {id: acts, steps: [action: poke, wait: 3600s]}"#;
    lab.write("s.yaml", suite);
    let mut run = Run::start(&lab, &["--rig", "rig.yaml", "--verbose"]);
    let pids = await_pids(&lab);
    run.signal_twice();
    assert_eq!(run.code(), Some(3));
    assert_all_end(&pids);
}
