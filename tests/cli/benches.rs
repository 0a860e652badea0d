//! Long runs and many benches: signals, resuming, shards and several rigs.

use std::process::Stdio;
use std::sync::mpsc::{Receiver, channel};

use crate::run::{device, reply};
use crate::support::{Lab, free_port};

const SUITE: &str = "
format: 1
suite: s
timeout: 60s
rules: [{id: lower-case, assert: frame.text != 'OK'}]
cases:
  - {id: first, steps: [send: {text: '1'}, expect: {hex: ?? ??}]}
  - {id: second, steps: [send: {text: '{{ device.word }}'}, expect: {text: ok}], finally: [send: {text: r}, expect: {text: ok}]}
  - {id: third, steps: [send: {text: '3'}, expect: {text: ok}]}
";

/// A device that tells what it is asked. It answers `1` in capitals, and `2` only the second time.
fn hesitant() -> (String, Receiver<u8>) {
    let (tell, asked) = channel();
    let seen = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let url = device(move |bytes, stream| {
        tell.send(bytes[0]).unwrap();
        if bytes != b"2" || seen.swap(true, std::sync::atomic::Ordering::SeqCst) {
            reply(stream, if bytes == b"1" { b"OK" } else { b"ok" });
        }
    });
    (url, asked)
}

fn lab() -> Lab {
    let lab = Lab::new();
    lab.write("s.yaml", SUITE.replace("?? ??", "'?? ??'"));
    lab
}

#[cfg(unix)]
#[rstest::rstest]
fn a_signal_runs_finally_and_keeps_the_results(#[values(libc::SIGINT, libc::SIGTERM)] signal: i32) {
    let (lab, (url, asked)) = (lab(), hesitant());
    let arguments = ["run", "s.yaml", "--rig", &url, "--set", "word=2", "--skip", "lower-case", "--json", "r.json"];
    let mut child = lab.command(&arguments).stdout(Stdio::null()).spawn().unwrap();
    assert_eq!(asked.iter().take(2).collect::<Vec<_>>(), b"12");
    nix::sys::signal::kill(
        nix::unistd::Pid::from_raw(child.id() as i32),
        nix::sys::signal::Signal::try_from(signal).unwrap(),
    )
    .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert_eq!(asked.try_iter().collect::<Vec<_>>(), b"r");
    let report: serde_json::Value = serde_json::from_str(&lab.read("r.json")).unwrap();
    assert_eq!([0, 1, 2].map(|index| &report["cases"][index]["verdict"]), ["pass", "error", "skip"]);
}

#[test]
fn a_killed_run_is_resumed_without_losing_what_its_rules_found() {
    let (lab, (url, asked)) = (lab(), hesitant());
    let arguments = ["run", "s.yaml", "--rig", &url, "--set", "word=2"];
    let mut child = lab.command(&arguments).args(["--json", "results.json"]).stdout(Stdio::piped()).spawn().unwrap();
    assert_eq!(asked.iter().take(2).collect::<Vec<_>>(), b"12");
    let mut lines = std::io::BufRead::lines(std::io::BufReader::new(child.stdout.take().unwrap()));
    assert!(lines.any(|line| line.unwrap().starts_with("PASS s/first")));
    child.kill().unwrap();
    child.wait().unwrap();

    let resume = |more: &[&str]| lab.run(&[&arguments, more, &["--json", "results.json", "--resume"]].concat());
    assert!(resume(&["--set", "word=x"]).stderr.contains("the device file has changed"));
    let original = lab.read("s.yaml");
    lab.write("s.yaml", format!("{original}\n# edited"));
    assert!(resume(&[]).stderr.contains("a suite file has changed"));
    lab.write("s.yaml", original);

    let ran = lab.report(&[&arguments[..], &["--resume"]].concat());
    assert_eq!(asked.try_iter().collect::<Vec<_>>(), b"2r3");
    assert_eq!((ran.with(&["pass"]), ran.with(&["fail"])), (vec!["first", "second", "third"], vec!["lower-case"]));
    assert!(!lab.path("results.json.journal").exists());
}

#[test]
fn one_broken_bench_does_not_stop_the_rest() {
    let (lab, good) = (lab(), || device(|_, stream| reply(stream, b"ok")));
    let urls = [good(), format!("tcp://127.0.0.1:{}", free_port()), good()];
    let ran =
        lab.report(&["run", "s.yaml", "--set", "word=2", "--rig", &urls[0], "--rig", &urls[1], "--rig", &urls[2]]);
    let passes =
        |url: &String| ran.cases().iter().filter(|case| case["bench"] == **url && case["verdict"] == "pass").count();
    assert_eq!((urls.each_ref().map(passes), ran.code), ([4, 0, 4], 3));
    let twice = lab.run(&["run", "s.yaml", "--set", "word=2", "--rig", &urls[0], "--rig", &urls[0]]);
    assert!(twice.code == 2 && twice.stderr.contains("two rigs share"));
}

#[test]
fn shards_merge_into_the_whole_run() {
    let lab = Lab::new();
    let whole = lab.report(&["run", "modbus-tcp/slave"]);
    for part in ["1", "2", "3"] {
        assert_eq!(lab.run(&["run", "modbus-tcp/slave", "--shard", &format!("{part}/3"), "--json", part]).code, 0);
    }
    let merged = lab.report(&["report", "1", "2", "3"]);
    for verdict in ["pass", "skip"] {
        let [mut ours, mut theirs] = [merged.with(&[verdict]), whole.with(&[verdict])];
        ours.sort_unstable();
        theirs.sort_unstable();
        assert_eq!(ours, theirs);
    }
    assert_eq!(lab.run(&["report", "1", "3"]).code, 3);
}
