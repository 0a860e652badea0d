//! Each way in which a request, or a file of the folder, can name a file outside it.

use rstest::rstest;
use serde_json::json;

use super::{Ui, simulator};

/// With a file beside its folder, whose error would quote it.
fn beside_a_secret() -> Ui {
    let ui = Ui::start();
    ui.lab.write("outside.yaml", "format: 1\nhunter22: hunter22\n");
    ui.write("log.txt", "01 03 00 00 00 01 84 0A\n");
    ui
}

#[test]
fn a_protocol_is_no_path() {
    let ui = beside_a_secret();
    for path in ["../outside.yaml", ui.lab.path("outside.yaml").to_str().unwrap(), "../missing.yaml", ".."] {
        ui.post("api/analyze", json!({"file": "log.txt", "protocol": path})).assert_refused("not a file of the folder");
    }
}

#[cfg(unix)]
#[test]
fn a_protocol_is_not_read_through_a_link() {
    let ui = beside_a_secret();
    std::os::unix::fs::symlink("../outside.yaml", ui.lab.path("bench/link.yaml")).unwrap();
    let task = ui.perform("analyze", json!({"file": "log.txt", "protocol": "link.yaml"})).to_string();
    assert!(task.contains("not a file of the folder") && !task.contains("hunter22"), "{task}");
}

#[rstest]
fn a_suite_takes_in_nothing_from_outside(#[values("../outside.yaml", "../missing.yaml")] path: &str) {
    let ui = beside_a_secret();
    ui.write("s.yaml", &format!("format: 1\nsuite: s\ninclude: [{path}]"));
    for answer in
        [ui.get("api/suite?suite=s.yaml"), ui.post("api/run", json!({"suite": "s.yaml", "bench": simulator()}))]
    {
        answer.assert_refused("not a file of the folder");
        assert!(!answer.body.contains("hunter22"), "{}", answer.body);
    }
}

#[test]
fn a_suite_still_includes_what_is_inside_or_built_in() {
    let ui = Ui::start();
    ui.write("part.yaml", "format: 1\ninclude: ['builtin:modbus-tcp/slave.yaml']");
    ui.write("s.yaml", "format: 1\nsuite: s\ninclude: [../bench/part.yaml]");
    assert_eq!(ui.get("api/suite?suite=s.yaml").json()["protocol"], "modbus-tcp");
}
