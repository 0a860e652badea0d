//! `run` against devices that are scripted here, on loopback TCP.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use rstest::rstest;

use crate::support::{Lab, Ran, free_port};

/// The URL of a device that calls `answer` for each piece that it reads, on any number of connections.
pub fn device(answer: impl Fn(&[u8], &mut TcpStream) + Clone + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("tcp://{}", listener.local_addr().unwrap());
    let serve = move |mut stream: TcpStream| {
        let mut buffer = [0; 256];
        while let Ok(count @ 1..) = stream.read(&mut buffer) {
            answer(&buffer[..count], &mut stream);
        }
    };
    thread::spawn(move || {
        listener.incoming().flatten().for_each(|stream| {
            drop(thread::spawn({
                let serve = serve.clone();
                move || serve(stream)
            }))
        })
    });
    url
}

pub fn reply(stream: &mut TcpStream, bytes: &[u8]) {
    let _ = stream.write_all(bytes);
}

/// Answers `a` with `ok`, and nothing else.
fn polite(asked: &[u8], stream: &mut TcpStream) {
    if asked == b"a" {
        reply(stream, b"ok");
    }
}

const ASK: &str = "send: {text: a}, expect: {text: ok}";

fn run(url: &str, header: &str, cases: &[&str], flags: &[&str]) -> Ran {
    let lab = Lab::new();
    let cases: String =
        cases.iter().enumerate().map(|(index, case)| format!("  - {{id: c{index}, {case}}}\n")).collect();
    lab.write("s.yaml", format!("format: 1\nsuite: s\n{header}\ncases:\n{}", cases.replace("ASK", ASK)));
    lab.report(&[&["run", "s.yaml", "--rig", url], flags].concat())
}

fn verdicts(ran: &Ran) -> Vec<&str> {
    ran.cases().iter().map(|case| case["verdict"].as_str().unwrap()).collect()
}

#[test]
fn with_no_arguments_every_suite_passes_and_junit_is_written() {
    let lab = Lab::new();
    let ran = lab.run(&["run"]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    assert!(!ran.stdout.contains('\x1b'));
    let xml = lab.read("reports/junit.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let suites: Vec<_> = document.descendants().filter(|node| node.has_tag_name("testsuite")).collect();
    assert!(suites.len() >= 22 && suites.iter().all(|suite| suite.attribute("hostname") == Some("simulator")));
}

#[test]
fn a_failure_explains_itself() {
    let ran = Lab::new().run(&["run", "modbus-rtu/slave", "--fault", "bad-checksum", "--only", "frame-layout"]);
    assert_eq!(ran.code, 1);
    insta::with_settings!({filters => vec![(r"yaml:\d+:\d+", "yaml:LINE:COLUMN")]}, { insta::assert_snapshot!(ran.stdout) });
}

#[rstest]
#[case::right(b"ok", "pass")]
#[case::wrong(b"oK", "fail")]
#[case::short(b"o", "fail")]
#[case::long(b"ok!", "fail")]
fn a_byte_more_or_less_is_a_failure(#[case] answer: &'static [u8], #[case] verdict: &str) {
    let ran = run(&device(move |_, stream| reply(stream, answer)), "", &["steps: [ASK]"], &[]);
    assert_eq!((verdicts(&ran), ran.code), (vec![verdict], i32::from(verdict == "fail")));
}

#[rstest]
#[case::should("level: should, steps: [ASK, assert: false]", &[], "warn", 0)]
#[case::strict("level: should, steps: [ASK, assert: false]", &["--strict"], "warn", 1)]
#[case::undecided("steps: [ASK, inconclusive: unsure]", &[], "inconclusive", 4)]
#[case::allowed("steps: [ASK, inconclusive: unsure]", &["--allow-inconclusive"], "inconclusive", 0)]
#[case::writes("writes: true, steps: [ASK]", &[], "skip", 2)]
#[case::may_write("writes: true, steps: [ASK]", &["--allow-writes"], "pass", 0)]
#[case::no_action("steps: [action: poll, ASK]", &[], "skip", 2)]
#[case::no_break("steps: [break: 12ms, ASK]", &[], "skip", 2)]
#[case::script_error("steps: [ASK, assert: frame.nothing == 1]", &[], "error", 3)]
#[case::silence_alone("steps: [send: {text: b}, silence: 10ms]", &[], "inconclusive", 4)]
#[case::silence_then_alive("steps: [send: {text: b}, silence: 300ms, ASK]", &[], "pass", 0)]
#[case::endless_loop("steps: [{repeat: 999999999, steps: []}]", &[], "error", 3)]
fn verdicts_and_exit_codes(#[case] case: &str, #[case] flags: &[&str], #[case] verdict: &str, #[case] code: i32) {
    let ran = run(&device(polite), "timeout: 10s", &[case], flags);
    assert_eq!((verdicts(&ran), ran.code), (vec![verdict], code), "{}", ran.stdout);
}

#[rstest]
fn a_device_that_never_answers_is_one_error_and_passes_nothing(#[values("", "ready: [ASK]")] header: &str) {
    let cases = [["steps: [send: {text: b}, silence: 5ms]"].as_slice(), &["steps: [ASK]"; 20]].concat();
    let ran = run(&device(|_, _| {}), &format!("timeout: 30ms\n{}", header.replace("ASK", ASK)), &cases, &[]);
    assert_eq!((ran.code, ran.with(&["error"]).len(), ran.with(&["skip"]).len()), (3, 1, 20));
    assert_eq!(
        ran.stdout.split("Not passed:").next().unwrap().matches("the device never answered: we sent").count(),
        1
    );
}

#[test]
fn a_late_answer_does_not_count_in_the_next_case() {
    let url = device(|asked, stream| {
        if asked == b"s" {
            thread::sleep(Duration::from_millis(600));
        }
        reply(stream, if asked == b"s" { b"late" } else { b"ok" });
    });
    let slow = "steps: [send: {text: s}, expect: {text: late, timeout: 20ms}]";
    let ran = run(&url, "timeout: 10s", &[slow, "steps: [wait: 700ms, ASK]"], &[]);
    assert_eq!(ran.verdict("c1"), "pass");
}

#[test]
fn a_device_that_babbles_ends_the_run() {
    let url = device(|_, stream| while stream.write_all(&[0x55; 4096]).is_ok() {});
    let ran = run(&url, "", &["steps: [ASK]"; 5], &[]);
    assert!(matches!(ran.code, 1 | 3) && ran.with(&["pass"]).is_empty(), "{}", ran.stdout);
}

#[test]
fn a_refused_connection_says_what_to_do() {
    let ran = run(&format!("tcp://127.0.0.1:{}", free_port()), "", &["steps: [ASK]"; 3], &[]);
    assert_eq!((verdicts(&ran), ran.code), (vec!["error", "skip", "skip"], 3));
    assert!(ran.case("c0")["reason"].as_str().unwrap().contains("check the address"));
}

#[test]
fn a_missing_port_says_what_to_do() {
    let ran = run("serial://no-such-port", "", &["steps: [ASK]"], &[]);
    assert!(ran.code == 3 && ran.stdout.contains("check that the adapter is plugged in"));
}

#[rstest]
#[case::unstated("", 3, "the adapter echoes")]
#[case::stated(", echo: true", 3, "the device never answered")]
#[cfg(unix)]
fn an_echo_is_never_an_answer(#[case] key: &str, #[case] code: i32, #[case] said: &str) {
    use std::os::unix::fs::OpenOptionsExt;

    let lab = Lab::new();
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: {{url: 'pty://line'{key}}}}}"));
    let path = lab.path("line");
    thread::spawn(move || {
        let open = || std::fs::File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(&path);
        let line =
            (0..30_000).find_map(|_| open().inspect_err(|_| thread::sleep(Duration::from_millis(1))).ok()).unwrap();
        let _ = std::io::copy(&mut &line, &mut &line);
    });
    let ran = lab.report(&["run", "modbus-rtu/slave", "--rig", "rig.yaml", "--allow-writes"]);
    assert!(ran.code == code && ran.stdout.contains(said) && ran.with(&["pass", "fail"]).is_empty(), "{}", ran.stdout);
}

#[test]
#[cfg(unix)]
fn a_busy_port_is_refused_and_one_that_is_unplugged_keeps_the_results() {
    use std::io::{BufRead, BufReader};

    let lab = Lab::new();
    let simulator = lab.simulate(&["modbus-rtu/slave", "--rig", "pty://line"]);
    let ask = "send: {hex: 01 03 00 00 00 01 84 0A}, expect: {timeout: 10s}";
    lab.write("s.yaml", format!("format: 1\nsuite: s\nprotocol: modbus-rtu\ncases: [{{id: a, steps: [{ask}]}}, {{id: b, steps: [wait: 60s]}}]"));
    let arguments = ["run", "s.yaml", "--rig", "serial://line"];
    let mut first =
        lab.command(&arguments).args(["--json", "first.json"]).stdout(std::process::Stdio::piped()).spawn().unwrap();
    assert!(BufReader::new(first.stdout.take().unwrap()).lines().any(|line| line.unwrap().starts_with("PASS")));
    assert!(lab.run(&arguments).stdout.contains("it is in use"));
    drop(simulator);
    assert_eq!(first.wait().unwrap().code(), Some(3));
    let report: serde_json::Value = serde_json::from_str(&lab.read("first.json")).unwrap();
    assert_eq!([&report["cases"][0]["verdict"], &report["cases"][1]["verdict"]], ["pass", "error"]);
}

#[test]
fn a_secret_from_the_environment_is_in_no_report() {
    let lab = Lab::new();
    lab.write("device.yaml", "format: 1\nkey: {env: THE_KEY}");
    lab.write(
        "s.yaml",
        "format: 1\nsuite: s\ncases: [{id: a, steps: [send: {text: '{{ device.key }}'}, expect: {hex: 00}]}]",
    );
    let url = device(|asked, stream| reply(stream, asked));
    let arguments =
        ["run", "s.yaml", "--rig", &url, "--device", "device.yaml", "--json", "j", "--junit", "x", "--html", "h"];
    let output = lab.command(&arguments).env("THE_KEY", "swordfish").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    for text in [String::from_utf8(output.stdout).unwrap(), lab.read("j"), lab.read("x"), lab.read("h")] {
        assert!(
            text.contains("*********") && !["swordfish", "73776F", "73 77 6F"].iter().any(|form| text.contains(form)),
            "{text}"
        );
    }
}

#[test]
fn calibrate_bounds_the_delay_of_a_simulated_adapter() {
    let ran = Lab::new().run(&["calibrate", "--rig", "virtual://?baud=9600&batch=4ms&jitter=1ms"]);
    let bound: f64 = ran
        .stdout
        .lines()
        .find_map(|line| line.trim().strip_prefix("latency: ")?.strip_suffix("ms"))
        .unwrap()
        .parse()
        .unwrap();
    // The adapter delays by up to 5 ms each way.
    assert!((5.0..=12.6).contains(&bound), "{bound}");
}

#[test]
fn a_url_from_the_environment_is_in_no_report_of_a_broken_rig() {
    let lab = Lab::new();
    lab.write("rig.yaml", "format: 1\nlinks: {main: {url: {env: THE_URL}}}");
    lab.write("device.yaml", "format: 1\nname: {env: THE_NAME}");
    let mut command = lab.command(&["run", "modbus-rtu/slave", "--rig=rig.yaml", "--device=device.yaml", "--json=j"]);
    let output = command.env("THE_URL", "serial://./nowhere?baud=1234").env("THE_NAME", "Unit 5").output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(lab.read("j").contains("Unit 5") && !lab.read("j").contains("nowhere?baud"));
}

#[test]
fn repeats_are_not_compared_in_a_field_that_the_frame_lacks() {
    let lab = Lab::new();
    let case = "{id: a, steps: [action: poll, expect: {}, retries: {same: [adress]}]}";
    lab.write(
        "s.yaml",
        format!("format: 1\nsuite: s\ninclude: {{file: 'builtin:modbus-rtu/master.yaml', skip: '*'}}\ncases: [{case}]"),
    );
    let ran = lab.report(&["run", "s.yaml"]);
    assert!(ran.verdict("a") == "error" && ran.stdout.contains("did you mean `address`?"), "{}", ran.stdout);
}

#[test]
fn a_rule_remembers_a_frame_that_came_between_two_cases() {
    let url = device(|asked, stream| {
        reply(stream, asked);
        if asked == [1] {
            thread::sleep(Duration::from_millis(100));
            reply(stream, &[2]);
        }
    });
    let suite = "
format: 1
suite: s
frame: {parts: {number: u8}}
unasked: allow
quiet: 500ms
timeout: 60s
rules: [{id: counts, assert: latest is undefined or frame.number == latest + 1, save: {latest: '{{ frame.number }}'}}]
cases:
  - {id: first, steps: [send: {fields: {number: 1}}, expect: {fields: {number: 1}}]}
  - {id: second, steps: [send: {fields: {number: 3}}, expect: {fields: {number: 3}}]}
";
    let lab = Lab::new();
    lab.write("s.yaml", suite);
    let ran = lab.report(&["run", "s.yaml", "--rig", &url]);
    assert_eq!(ran.with(&["pass"]), ["first", "second", "counts"], "{}", ran.stdout);
}
