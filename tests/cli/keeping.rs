//! What the built-in suites of meters, sensors and stations do not write, and do not repeat.

use rstest::rstest;
use serde_json::Value;

use crate::support::{Lab, Ran};

const METER: [&str; 4] = ["--set", "writable_item=04000103", "--set", "spare_value=30"];

fn sent<'r>(ran: &'r Ran, id: &str) -> impl Iterator<Item = &'r Value> {
    let traffic = ran.case(id)["traffic"].as_array().into_iter().flatten();
    traffic.filter(|entry| entry["direction"] == "sent").map(|entry| &entry["fields"])
}

#[test]
fn a_password_that_a_meter_refuses_is_not_repeated_to_put_an_item_back() {
    let lab = Lab::new();
    // Its password is the one that the case sends, so the device file's is refused.
    let simulated = ["dlt645/meter", "--set", "password=02777777", "--rig", "tcp-listen://127.0.0.1:0"];
    let meter = lab.simulate(&[&simulated[..], &METER].concat());
    let rig = format!("tcp://{}", meter.address("main"));
    let write = "{use: write, with: {password: '02777777', value: '30'}}";
    let case = format!("{{id: writes, writes: true, steps: [use: keep-item, {write}, expect: {{}}]}}");
    let include = "{file: 'builtin:dlt645/meter.yaml', skip: '*'}";
    lab.write("s.yaml", format!("format: 1\nsuite: s\ninclude: {include}\ncases: [{case}]"));
    let run = ["run", "s.yaml", "--rig", &rig, "--allow-writes"];
    let ran = lab.report(&[&run[..], &METER, &["--set", "password=02563412"]].concat());
    let writes = sent(&ran, "writes").filter(|fields| fields["function"] == "write");
    assert_eq!(writes.count(), 2, "the case's own, and one to put the item back:\n{}", ran.stdout);
    assert_eq!(ran.json["unrestored"][0]["old_value"], "31", "{}", ran.stdout);
    assert_ne!(ran.code, 0);
}

#[test]
fn a_meter_whose_programming_key_is_not_pressed_neither_fails_nor_passes() {
    // The meter has a key that its device file does not mention. That is no fault, so the simulator has none such.
    let lab = Lab::new();
    let keyed = "\n  faults:\n    keyed: {summary: Has a programming key., device: {programming_key: true}}\n";
    for file in std::fs::read_dir(crate::support::project("suites/dlt645")).unwrap().flatten() {
        let text = std::fs::read_to_string(file.path()).unwrap().replace("\r\n", "\n");
        lab.write(file.file_name().to_str().unwrap(), text.replace("\n  faults:\n", keyed));
    }
    let run = ["run", "meter.yaml", "--fault", "keyed", "--set", "password=02563412", "--only", "wr*"];
    let ran = lab.report(&[&run[..], &METER].concat());
    for id in ["writes-with-password", "wrong-password-refused"] {
        assert_eq!(ran.verdict(id), "inconclusive", "{}", ran.stdout);
        assert_eq!(sent(&ran, id).filter(|fields| fields["function"] == "write").count(), 1);
    }
}

#[test]
fn an_item_that_reads_short_is_not_written() {
    let run = ["run", "dlt645/meter", "--fault", "short-value", "--set", "password=02563412", "--only", "writes-*"];
    let ran = Lab::new().report(&[&run[..], &METER].concat());
    assert_eq!(ran.verdict("writes-with-password"), "inconclusive");
    assert!(sent(&ran, "writes-with-password").all(|fields| fields["function"] == "read"));
}

#[rstest]
#[case::executed("single-command", &[1, 1, 0, 0])]
#[case::rightly_refused("unselected-command-refused", &[1])]
fn a_point_is_commanded_back_only_if_it_may_have_moved(#[case] id: &str, #[case] values: &[u64]) {
    let run = ["run", "iec104/station", "--set", "command_address=7", "--set", "command_restore=0", "--only", id];
    let ran = Lab::new().report(&run);
    let commands = sent(&ran, id).filter(|fields| fields["type"] == "C_SC_NA_1");
    assert_eq!(commands.map(|fields| fields["objects"][0]["value"].as_u64().unwrap()).collect::<Vec<_>>(), values);
    assert_eq!(ran.verdict(id), "pass");
}

#[test]
fn a_point_that_is_not_writable_is_selected_only_with_the_state_that_it_has() {
    let point = "points=[{address: 2, kind: double, value: 2, restore: 1}]";
    let ran = Lab::new().report(&["run", "slt812/control", "--set", point]);
    let frames = ran.with(&["pass"]).into_iter().flat_map(|id| sent(&ran, id));
    let objects = frames.map(|fields| &fields["control"]["objects"][0]).filter(|object| object["address"] == 2);
    let values: Vec<f64> = objects.map(|object| object["value"].as_f64().unwrap()).collect();
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    assert!(!values.is_empty() && values.iter().all(|value| *value == 1.0), "{values:?}");
}
