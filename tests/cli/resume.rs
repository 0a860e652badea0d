//! A run that was killed: what its journal is good for, and with which changes it can go on.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rstest::rstest;
use serde_json::{Value, json};

use crate::run::{device, reply};
use crate::support::{Lab, Ran, project};

pub const SUITE: &str = "
format: 1
suite: s
device: {answer_timeout: 10min, address: 1}
timeout: '{{ device.answer_timeout }}'
rules: [{id: short, assert: frame.text | length == 1}]
cases:
  - {id: first, steps: [send: {text: '1'}, expect: {text: '1'}]}
  - {id: second, steps: [send: {text: '2'}, expect: {text: '2'}]}
  - {id: third, steps: [send: {text: '3'}, expect: {text: '3'}]}
";

/// A device that repeats what it is asked, except the first time that this is one of some bytes.
pub struct Parrot {
    pub url: String,
    asked: Arc<Mutex<String>>,
}

impl Parrot {
    pub fn start() -> Self {
        Self::missing("2")
    }

    fn slow() -> Self {
        Self::with("2", Duration::from_millis(200))
    }

    fn missing(once: &'static str) -> Self {
        Self::with(once, Duration::ZERO)
    }

    fn with(once: &'static str, delay: Duration) -> Self {
        let asked = Arc::new(Mutex::new(String::new()));
        let log = asked.clone();
        let url = device(move |bytes, stream| {
            std::thread::sleep(delay);
            let letter = char::from(bytes[0]);
            let mut log = log.lock().unwrap();
            if !once.contains(letter) || log.contains(letter) {
                reply(stream, bytes);
            }
            log.push(letter);
        });
        Self { url, asked }
    }

    pub fn asked(&self) -> String {
        self.asked.lock().unwrap().clone()
    }

    pub fn wait_to_be_asked(&self, letter: char) {
        wait_until(|| self.asked().contains(letter));
    }
}

fn wait_until(holds: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !holds() {
        assert!(Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A run that lives for as long as this is kept.
pub struct Live(Child);

impl Live {
    pub fn kill(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Starts a run, and returns when it has printed a line that begins so.
pub fn stalled(lab: &Lab, arguments: &[&str], line: &str) -> Live {
    let mut live = Live(lab.command(arguments).stdout(Stdio::piped()).spawn().unwrap());
    assert!(BufReader::new(live.0.stdout.take().unwrap()).lines().any(|printed| printed.unwrap().starts_with(line)));
    live
}

struct Killed {
    lab: Lab,
    parrot: Parrot,
}

impl Killed {
    /// A run that was killed in its second case.
    fn new() -> Self {
        Self::of(SUITE, "format: 1\nanswer_timeout: 10min", Parrot::start(), "PASS s/first", '2')
    }

    fn of(suite: &str, device_file: &str, parrot: Parrot, printed: &str, asked: char) -> Self {
        let killed = Self { lab: Lab::new(), parrot };
        killed.lab.write("s.yaml", suite);
        killed.lab.write("d.yaml", device_file);
        killed.lab.write("rig.yaml", format!("format: 1\nlinks: {{main: '{}'}}", killed.parrot.url));
        killed.lab.write("r.json", "the results of an earlier run");
        let _live = stalled(&killed.lab, &Self::RUN, printed);
        killed.parrot.wait_to_be_asked(asked);
        killed
    }

    const RUN: [&str; 8] = ["run", "s.yaml", "--rig", "rig.yaml", "--device", "d.yaml", "--json", "r.json"];

    fn resume(&self, more: &[&str]) -> Ran {
        let ran = self.lab.run(&[&Self::RUN[..], &["--resume"], more].concat());
        let json = std::fs::read(self.lab.path("r.json")).map(|bytes| serde_json::from_slice(&bytes).unwrap());
        Ran { json: json.unwrap_or_default(), ..ran }
    }

    fn edit(&self, file: &str, old: &str, new: &str) {
        self.lab.write(file, self.lab.read(file).replace(old, new));
    }
}

fn verdicts(ran: &Ran) -> Vec<&str> {
    ran.cases().iter().map(|case| case["verdict"].as_str().unwrap()).collect()
}

/// The only change that the results record, without its time.
fn change(ran: &Ran) -> Value {
    let [change] = ran.json["suites"][0]["changes"].as_array().unwrap().as_slice() else { panic!("{ran:?}") };
    let mut change = change.clone();
    assert!(change.as_object_mut().unwrap().remove("time").is_some());
    change
}

#[rstest]
fn a_journal_alone_gives_every_report_and_none_is_a_pass(#[values("r.json", "r.json.journal")] name: &str) {
    let killed = Killed::new();
    let lab = &killed.lab;
    assert!(!lab.path("r.json").exists());
    // As a kill in the middle of a line leaves it.
    lab.write("r.json.journal", lab.read("r.json.journal") + r#"{"case":{"id":"sec"#);
    let ran = lab.report(&["report", name, "--html", "r.html", "--junit", "r.xml", "--allow-inconclusive"]);
    assert_eq!((ran.code, verdicts(&ran)), (3, vec!["pass", "error", "skip", "skip"]), "{ran:?}");
    assert_eq!(ran.reason("third"), "rig-cannot: not run, since the run has not finished");
    assert!(lab.read("r.xml").contains(r#"errors="1""#) && lab.read("r.html").contains("it was killed"));

    std::fs::copy(lab.path("r.json.journal"), lab.path("kept.journal")).unwrap();
    assert_eq!(killed.resume(&[]).code, 0);
    let diff = lab.run(&["diff", "r.json", "kept.journal"]);
    assert!(diff.code == 1 && diff.stdout.contains("3 worse"), "{diff:?}");
}

#[test]
fn a_resumed_run_that_is_killed_has_lost_nothing() {
    let killed = Killed::of(SUITE, "format: 1", Parrot::missing("23"), "PASS s/first", '2');
    let lab = &killed.lab;
    let mut live = stalled(lab, &[&Killed::RUN[..], &["--resume"]].concat(), "resuming");
    wait_until(|| lab.read("r.json.journal").contains(r#"{"case":{"id":"second""#));
    killed.parrot.wait_to_be_asked('3');
    live.kill();

    let saved: Value = serde_json::from_str(&lab.read("r.json")).unwrap();
    assert_eq!([0, 1].map(|index| &saved["cases"][index]["verdict"]), ["pass", "error"]);
    assert_eq!(verdicts(&lab.report(&["report", "r.json"])), ["pass", "pass", "error", "skip"]);
    assert_eq!(verdicts(&killed.resume(&[])), ["pass"; 4]);
    assert_eq!(killed.parrot.asked(), "12233");
}

#[test]
fn later_results_are_not_taken_for_those_of_an_earlier_journal() {
    let killed = Killed::new();
    let journal = killed.lab.read("r.json.journal");
    killed.lab.run(&["run", "modbus-rtu/slave", "--only", "read-coils-zero", "--json", "r.json"]);
    killed.lab.write("r.json.journal", journal);
    assert_eq!(killed.lab.report(&["report", "r.json"]).with(&["pass"]), ["read-coils-zero"]);
}

#[test]
fn the_journal_of_a_release_opens_beside_its_empty_results() {
    let lab = Lab::new();
    lab.write("r.json", "");
    std::fs::copy(project("fixtures/released/0.2.0/killed.json.journal"), lab.path("r.json.journal")).unwrap();
    let ran = lab.report(&["report", "r.json"]);
    assert_eq!((ran.code, ran.with(&["pass"]), ran.with(&["error"])), (3, vec!["first"], vec!["all-run"]));
}

#[test]
fn a_raised_timeout_is_recorded_from_its_case_on() {
    let killed = Killed::new();
    killed.edit("d.yaml", "10min", "20min");
    let ran = killed.resume(&["--html", "r.html", "--junit", "r.xml"]);
    assert_eq!((ran.code, killed.parrot.asked()), (0, "1223".to_owned()), "{ran:?}");
    let expected = json!({
        "file": "d.yaml", "key": "answer_timeout", "old": "10min", "new": "20min", "from_case": "second", "repeated": {},
    });
    assert_eq!(change(&ran), expected);
    assert_eq!(ran.json["suites"][0]["settings"]["answer_timeout"], "20min");
    for report in [ran.stdout, killed.lab.read("r.html"), killed.lab.read("r.xml")] {
        assert!(report.contains("from the case second on, `answer_timeout` of d.yaml was 10min, and is now 20min"));
    }
    let chinese = killed.lab.run(&["report", "r.json", "--lang", "zh"]).stdout;
    assert!(chinese.contains("自用例") && !chinese.contains("is now"), "{chinese}");
}

#[test]
fn a_case_that_waited_the_old_timeout_out_is_run_again() {
    // The device misses the first question, which passes for silence, and answers it when it is asked again.
    let suite = SUITE.replace("expect: {text: '1'}", "silence: '{{ device.quiet_timeout }}'");
    let suite = suite.replace("{id: second", "{id: between, steps: [send: {text: b}, expect: {}]}\n  - {id: second");
    let killed = Killed::of(&suite, "format: 1\nquiet_timeout: 200ms", Parrot::missing("12"), "PASS s/between", '2');
    killed.edit("d.yaml", "200ms", "1min");
    let ran = killed.resume(&[]);
    assert_eq!((ran.code, ran.verdict("first")), (1, "fail"), "{ran:?}");
    assert_eq!((&change(&ran)["from_case"], &change(&ran)["repeated"]["first"]), (&json!("first"), &json!("pass")));
}

#[test]
fn a_rule_s_objection_under_the_old_timeout_cannot_be_carried_over() {
    let rule = "{id: prompt, after: {max: '{{ device.reply_timeout }}'}}";
    let suite = SUITE.replace("{id: short, assert: frame.text | length == 1}", rule);
    let killed = Killed::of(&suite, "format: 1\nreply_timeout: 1ms", Parrot::slow(), "PASS s/first", '2');
    killed.edit("d.yaml", "1ms", "1min");
    let ran = killed.resume(&[]);
    assert!(ran.code == 2 && ran.stderr.contains("the rule s/prompt may rest on the old timeout"), "{ran:?}");
}

#[test]
fn benches_that_have_swapped_places_are_refused() {
    let lab = Lab::new();
    lab.write("s.yaml", SUITE);
    let [a, b] = ["serial://absent-a", "serial://absent-b"];
    assert_eq!(lab.run(&["run", "s.yaml", "--rig", a, "--rig", b, "--json", "r.json"]).code, 3);
    let ran = lab.run(&["run", "s.yaml", "--rig", b, "--rig", a, "--json", "r.json", "--resume"]);
    assert!(ran.code == 2 && ran.stderr.contains(&format!("`--rig` was {a}, {b}, and is now {b}, {a}")), "{ran:?}");
}

#[test]
fn a_wrong_link_can_be_mended_while_there_is_no_verdict() {
    let lab = Lab::new();
    lab.write("s.yaml", SUITE);
    assert_eq!(lab.run(&["run", "s.yaml", "--rig", "serial://absent", "--json", "results.json"]).code, 3);
    let ran = lab.report(&["run", "s.yaml", "--rig", &Parrot::missing("").url, "--resume"]);
    assert_eq!((verdicts(&ran), &change(&ran)["from_case"]), (vec!["pass"; 4], &json!("first")));
}

#[rstest]
#[case("d.yaml", "10min", "5min", "`answer_timeout` of d.yaml was 10min, and is now 5min")]
#[case("d.yaml", "10min", "20min\naddress: 2", "`address` of d.yaml was 1, and is now 2")]
#[case("d.yaml", "10min", "10min\nname: Other", "`name` of d.yaml was absent, and is now Other")]
#[case("s.yaml", "'3'", "'4'", "a suite file has changed since that run: `SHA-256` of s.yaml was ")]
#[case("rig.yaml", "127.0.0.1", "localhost", "`links.main` of rig.yaml was tcp://127.0.0.1:")]
#[case("rig.yaml", "links", "name: other\nlinks", "`name` of rig.yaml was rig.yaml, and is now other")]
fn any_other_edit_is_refused_by_name(#[case] file: &str, #[case] old: &str, #[case] new: &str, #[case] said: &str) {
    let killed = Killed::new();
    let journal = killed.lab.read("r.json.journal");
    killed.edit(file, old, new);
    let ran = killed.resume(&[]);
    assert!(ran.code == 2 && ran.stderr.contains(said), "{ran:?}");
    assert_eq!((killed.lab.read("r.json.journal"), killed.parrot.asked()), (journal, "12".to_owned()));
    let chinese = killed.resume(&["--lang", "zh"]).stderr;
    assert!(chinese.contains("现为") && !chinese.contains("changed"), "{chinese}");
}

#[test]
fn a_refusal_names_a_flag_and_shows_no_secret() {
    let suite = format!("{SUITE}secrets: ['{{{{ device.password }}}}']");
    let killed = Killed::of(&suite, "format: 1\npassword: hunter22", Parrot::start(), "PASS s/first", '2');
    assert!(killed.resume(&["--allow-writes"]).stderr.contains("`--allow-writes` was false, and is now true"));
    assert!(killed.resume(&["--set", "address=7"]).stderr.contains("`address` was 1, and is now 7"));
    for (old, new, said) in [("hunter22", "hunter33", "a secret or a comment"), ("33", "4444", "`password` of d.yaml")]
    {
        killed.edit("d.yaml", old, new);
        let ran = killed.resume(&[]);
        assert!(ran.code == 2 && ran.stderr.contains(said) && !ran.stderr.contains("hunter"), "{ran:?}");
    }
}

#[cfg(unix)]
#[rstest]
fn an_adapter_may_come_back_under_another_name(#[values(false, true)] is_in_a_file: bool) {
    let lab = Lab::new();
    let ask = "send: {hex: 01 03 00 00 00 01 84 0A}, expect: {timeout: 60s}";
    lab.write(
        "s.yaml",
        format!(
            "format: 1\nsuite: s\nprotocol: modbus-rtu\ncases: [{{id: a, steps: [{ask}]}}, {{id: b, steps: [{ask}]}}]"
        ),
    );
    let rig = |url: &str| {
        lab.write("rig.yaml", format!("format: 1\nlinks: {{main: '{url}'}}"));
        if is_in_a_file { "rig.yaml".to_owned() } else { url.to_owned() }
    };
    let resume = |url: &str| lab.run(&["run", "s.yaml", "--rig", &rig(url), "--json", "r.json", "--resume"]);

    // An adapter behind which the first question is answered, and the second is not.
    let adapter = nix::pty::openpty(None, None).unwrap();
    std::os::unix::fs::symlink(nix::unistd::ttyname(&adapter.slave).unwrap(), lab.path("ttyUSB0")).unwrap();
    let mut line = std::fs::File::from(adapter.master);
    let mut live = Live(
        lab.command(&["run", "s.yaml", "--rig", &rig("serial://ttyUSB0"), "--json", "r.json"])
            .stdout(Stdio::null())
            .spawn()
            .unwrap(),
    );
    std::io::Read::read_exact(&mut line, &mut [0; 8]).unwrap();
    std::io::Write::write_all(&mut line, &[0x01, 0x03, 0x02, 0x00, 0x00, 0xB8, 0x44]).unwrap();
    std::io::Read::read_exact(&mut line, &mut [0; 8]).unwrap();
    wait_until(|| lab.read("r.json.journal").contains(r#"{"case":{"id":"a""#));
    live.kill();
    std::fs::remove_file(lab.path("ttyUSB0")).unwrap();

    let _slave = lab.simulate(&["modbus-rtu/slave", "--rig", "pty://ttyUSB1"]);
    let faster = resume("serial://ttyUSB1?baud=19200");
    assert!(faster.code == 2 && faster.stderr.contains("was serial://ttyUSB0, and is now serial://ttyUSB1?baud=19200"));
    assert_eq!(resume("serial://ttyUSB2").code, 3);
    let resumed = resume("serial://ttyUSB1");
    assert!(resumed.code == 0 && resumed.stdout.contains("with 1 case(s) done"), "{resumed:?}");

    let ran = lab.report(&["report", "r.json"]);
    assert_eq!((verdicts(&ran), ran.json["suites"].as_array().unwrap().len()), (vec!["pass"; 2], 1));
    let changes = ran.json["suites"][0]["changes"].as_array().unwrap();
    let seen: Vec<_> = changes.iter().map(|change| [&change["old"], &change["new"], &change["from_case"]]).collect();
    assert_eq!(seen, [["serial://ttyUSB0", "serial://ttyUSB2", "b"], ["serial://ttyUSB2", "serial://ttyUSB1", "b"]]);
}
