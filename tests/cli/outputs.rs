//! No command destroys a file: not an input, another output, a journal, or what a live run holds.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rstest::rstest;

use crate::resume::{Parrot, SUITE, stalled};
use crate::support::Lab;

/// Every file below a folder with its content, and every folder.
fn tree(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.is_symlink() {
            found.extend(tree(&path));
        }
        found.insert(path.clone(), fs::read(&path).unwrap_or_default());
    }
    found
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

#[track_caller]
fn assert_refused(lab: &Lab, command: &str, said: &str) {
    let before = tree(&lab.path(""));
    let ran = lab.run(&words(command));
    assert!(ran.code == 2 && ran.stderr.contains(said), "{command}: {ran:?}");
    assert!(tree(&lab.path("")) == before, "{command} has changed a file");
}

const QUICK: &str = "run modbus-rtu/slave --only read-coils-zero";

fn lab() -> Lab {
    let lab = Lab::new();
    lab.write("s.yaml", "format: 1\nsuite: s\ninclude: part.yaml");
    lab.write("part.yaml", "format: 1\nclauses: clauses.yaml\ncases: [{id: a, steps: [wait: 1ms]}]");
    lab.write("clauses.yaml", "format: 1\nstandard: X\nclauses: []");
    lab.write("d.yaml", "format: 1");
    lab.write("program.yaml", "format: 1\nlinks: {main: {url: 'lockstep://', command: [./emulator, image.hex]}}");
    lab.write(
        "tls.yaml",
        "format: 1
links: {main: {url: 'tcp-listen://127.0.0.1:0', tls: {certificate: server.pem, key: server.key}}}
actions: {power-cycle: {command: [sh, cycle.sh]}}",
    );
    for name in ["emulator", "image.hex", "server.pem", "server.key", "cycle.sh", "earlier.html"] {
        lab.write(name, name);
    }
    lab.write("capture.log", "TX: 11 03 00 6B 00 03 76 87\nRX: 11 03 06 02 2B 00 00 00 64 C8 BA\n");
    lab.write("map.csv", "address,name\n40001,level\n");
    lab.write("a.json", r#"{"format": 1, "cases": [{"id": "a", "suite": "s", "verdict": "pass"}]}"#);
    lab
}

#[rstest]
#[case("run s.yaml --rig tls.yaml --json s.yaml", "the suite file s.yaml")]
#[case("run s.yaml --rig tls.yaml --html earlier.html --junit part.yaml", "the suite file part.yaml")]
#[case("run s.yaml --rig tls.yaml --pcap clauses.yaml", "the suite file clauses.yaml")]
#[case("run s.yaml --rig tls.yaml --json tls.yaml", "the rig file tls.yaml")]
#[case("run s.yaml --rig tls.yaml --json server.key", "certificate or key")]
#[case("run s.yaml --rig tls.yaml --json cycle.sh", "the rig's program")]
#[case("run s.yaml --rig program.yaml --json emulator", "the rig's program")]
#[case("run s.yaml --rig program.yaml --vcd image.hex", "the rig's program")]
#[case("run modbus-rtu/slave --device d.yaml --json d.yaml", "--json d.yaml would overwrite the device file")]
#[case("explore modbus-rtu/slave --device d.yaml --out d.yaml", "--out d.yaml would overwrite the device file")]
#[case("simulate modbus-tcp/slave --rig tls.yaml --log server.pem", "certificate or key")]
#[case("simulate modbus-rtu/slave --rig pty://line --log line", "the rig's port")]
#[case("analyze capture.log --protocol modbus-rtu --pcap capture.log", "the capture")]
#[case("analyze capture.log --protocol modbus-rtu --device d.yaml --json d.yaml", "the device file")]
#[case("import map.csv --out map.csv", "the table")]
#[case("report a.json --html a.json", "--html a.json would overwrite the results")]
#[case("run modbus-rtu/slave --json x --html x", "--html x would overwrite the file of --json x")]
#[case("run modbus-rtu/slave --json new/x --vcd new/../new/./x", "the file of --json new/x")]
#[case("explore modbus-rtu/slave --junit x --out ./x", "the file of --junit x")]
#[case("report a.json --json x --junit x", "the file of --json x")]
#[case("run modbus-rtu/slave --json x --html x.journal", "names a run's journal")]
#[case("import map.csv --out other.json.journal", "names a run's journal")]
#[case("run modbus-rtu/slave --html earlier.html --json .", "cannot write .")]
#[case("analyze missing.log --protocol modbus-rtu --html earlier.html", "missing.log")]
#[case("run modbus-rtu/slave --html earlier.html --resume", "cannot resume")]
fn a_refusal_touches_nothing(#[case] command: &str, #[case] said: &str) {
    assert_refused(&lab(), command, said);
}

#[cfg(unix)]
#[test]
fn no_spelling_gets_past() {
    use std::os::unix::fs::symlink;

    let lab = lab();
    symlink("d.yaml", lab.path("soft")).unwrap();
    symlink(".", lab.path("here")).unwrap();
    symlink("later", lab.path("dangling")).unwrap();
    symlink("r.json.journal", lab.path("to-journal")).unwrap();
    fs::hard_link(lab.path("d.yaml"), lab.path("hard")).unwrap();
    for name in ["soft", "hard", "./d.yaml", "here/d.yaml", "absent/../hard", lab.path("d.yaml").to_str().unwrap()] {
        assert_refused(&lab, &format!("{QUICK} --device d.yaml --json {name}"), "the device file");
    }
    assert_refused(&lab, &format!("{QUICK} --json here/later --html dangling"), "the file of --json");
    assert_refused(&lab, &format!("{QUICK} --html to-journal"), "names a run's journal");
}

#[test]
fn a_refusal_is_also_in_chinese() {
    assert_refused(&lab(), "report a.json --html a.json --lang zh", "会覆盖测试结果");
}

#[test]
fn report_may_rewrite_its_own_json() {
    let lab = lab();
    assert_eq!(lab.run(&words("report a.json --lab operator=Li --json a.json")).code, 0);
    let results: serde_json::Value = serde_json::from_str(&lab.read("a.json")).unwrap();
    assert_eq!([&results["lab"]["operator"], &results["cases"][0]["id"]], ["Li", "a"]);
}

#[cfg(unix)]
#[test]
fn streams_are_written_and_not_replaced() {
    let lab = Lab::new();
    let command = format!("{QUICK} --json /dev/stdout --html /dev/null --junit /dev/null");
    let ran = lab.run(&words(&command));
    assert!(ran.code == 0 && ran.stdout.contains(r#"{"format":1"#), "{ran:?}");
    assert!(tree(&lab.path("")).is_empty());

    let log = lab.write("capture.log", "TX: 11 03 00 6B 00 03 76 87\n");
    assert_refused(&lab, "analyze - --protocol modbus-rtu --json /dev/null", "cannot analyse");
    let mut piped = lab.command(&words("analyze - --protocol modbus-rtu --json capture.log"));
    assert_eq!(piped.stdin(fs::File::open(log).unwrap()).output().unwrap().status.code(), Some(2));

    let redirected = fs::File::create(lab.path("out")).unwrap();
    assert!(lab.command(&words(&command)).stdout(redirected.try_clone().unwrap()).status().unwrap().success());
    assert!(lab.read("out").contains(r#"{"format":1"#));
    assert_eq!(redirected.metadata().unwrap().len(), lab.read("out").len() as u64);
}

#[cfg(unix)]
#[rstest]
#[case("run modbus-rtu/slave --only read-coils-zero --json")]
#[case("run modbus-rtu/slave --only read-coils-zero --vcd")]
#[case("explore modbus-rtu/slave --count 10 --out")]
#[case("analyze capture.log --protocol modbus-rtu --junit")]
#[case("report a.json --html")]
#[case("import map.csv --out")]
fn a_file_is_replaced_whole_and_keeps_its_link_and_permissions(#[case] command: &str) {
    use std::io::read_to_string;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let lab = lab();
    fs::set_permissions(lab.write("real", "old"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", lab.path("link")).unwrap();
    let names = Vec::from_iter(tree(&lab.path("")).into_keys());
    let reader = fs::File::open(lab.path("real")).unwrap();
    let mode = |name| lab.path(name).metadata().unwrap().permissions().mode() & 0o777;

    assert_eq!(lab.run(&words(&format!("{command} link"))).code, 0);
    assert_eq!(read_to_string(reader).unwrap(), "old");
    assert!(lab.path("link").is_symlink() && lab.read("real").len() > 3);
    assert_eq!(mode("real"), 0o640);
    assert_eq!(Vec::from_iter(tree(&lab.path("")).into_keys()), names);

    assert_eq!(lab.run(&words(&format!("{command} new"))).code, 0);
    assert_eq!(mode("new"), mode("d.yaml"));
}

#[test]
fn a_live_run_holds_its_files_until_it_dies() {
    let lab = lab();
    lab.write("s.yaml", SUITE);
    let parrot = Parrot::start();
    let run = format!("run s.yaml --rig {} --json r.json --html earlier.html", parrot.url);
    let mut live = stalled(&lab, &words(&run), "PASS s/first");
    parrot.wait_to_be_asked('2');
    let others = [
        format!("{QUICK} --json r.json"),
        format!("{QUICK} --html new/x --junit ./earlier.html"),
        format!("{run} --resume"),
        "explore modbus-rtu/slave --out r.json".to_owned(),
        "analyze capture.log --protocol modbus-rtu --json r.json".to_owned(),
        "report r.json --json r.json".to_owned(),
        "import map.csv --out earlier.html".to_owned(),
    ];
    for command in &others {
        let ran = lab.run(&words(command));
        assert!(ran.code == 2 && ran.stderr.contains("another run holds it"), "{command}: {ran:?}");
    }
    assert!(!lab.path("new").exists());
    assert_eq!(lab.report(&["report", "r.json"]).with(&["pass"]), ["first"]);

    live.kill();
    assert!(!lab.path("earlier.html").exists(), "an earlier report would pass for the killed run's");
    assert_eq!(lab.run(&words(&format!("{run} --resume"))).code, 0);
}

#[test]
fn a_simulator_holds_its_log() {
    let lab = lab();
    let _simulator = lab.simulate(&words("modbus-tcp/slave --rig tcp-listen://127.0.0.1:0 --log rig.yaml"));
    let ran = lab.run(&words("import map.csv --out rig.yaml"));
    assert!(ran.code == 2 && ran.stderr.contains("another run holds it"), "{ran:?}");
}

#[test]
fn init_writes_nothing_where_a_live_run_is_going_to() {
    let lab = Lab::new();
    lab.write("s.yaml", SUITE);
    let parrot = Parrot::start();
    let _live = stalled(&lab, &["run", "s.yaml", "--rig", &parrot.url, "--json", "rig.yaml"], "PASS s/first");
    let ran = lab.run(&["init"]);
    assert!(ran.code == 2 && ran.stderr.contains("another run holds it"), "{ran:?}");
    assert!(!lab.path("suite.yaml").exists());
}

#[test]
fn a_killed_exploration_leaves_no_earlier_or_empty_report() {
    let lab = lab();
    let explore = "explore modbus-rtu/slave --for 10min --count 1000000000 --json a.json --out earlier.html";
    let mut live = stalled(&lab, &words(explore), "modbus-rtu/slave");
    assert!(lab.run(&words(&format!("{QUICK} --json a.json"))).stderr.contains("another run holds it"));
    live.kill();
    assert!(!lab.path("a.json").exists() && !lab.path("earlier.html").exists());
}
