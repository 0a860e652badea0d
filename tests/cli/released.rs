//! What was released keeps working. Everything under `fixtures/released` was written by that release's binary.

use rstest::rstest;
use serde_json::Value;

use crate::run::{device, reply};
use crate::support::{Lab, project};

fn released(version: &str, name: &str) -> String {
    project(&format!("fixtures/released/{version}/{name}"))
}

fn read(version: &str, name: &str) -> String {
    std::fs::read_to_string(released(version, name)).unwrap()
}

/// The first place of `old` that `new` lacks. Without `values`, only keys and types are compared.
fn lost(old: &Value, new: &Value, values: bool) -> Option<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, value)| {
            let inner = new.get(key).map_or(Some(String::new()), |other| lost(value, other, values));
            inner.map(|rest| format!(".{key}{rest}"))
        }),
        (Value::Array(old), Value::Array(new)) if values => {
            let inner = old.iter().zip(new).find_map(|(old, new)| lost(old, new, values));
            inner.or((old.len() != new.len()).then(String::new))
        }
        (Value::Array(old), Value::Array(new)) => lost(old.first()?, new.first().unwrap_or(&Value::Null), values),
        _ if values => (old != new).then(String::new),
        _ => (!old.is_null() && std::mem::discriminant(old) != std::mem::discriminant(new)).then(String::new),
    }
}

#[rstest]
fn every_command_keeps_its_flags(#[values("0.1.0", "0.2.0")] version: &str) {
    for line in read(version, "flags.txt").lines() {
        let mut words = line.split(' ');
        let help = Lab::new().run(&[words.next().unwrap(), "--help"]);
        assert_eq!(help.code, 0, "{line}");
        assert_eq!(words.find(|flag| !help.stdout.split_whitespace().any(|word| word == *flag)), None, "{line}");
    }
}

#[rstest]
fn every_suite_keeps_its_case_ids_and_faults(#[values("0.1.0", "0.2.0")] version: &str) {
    let listed: Value = serde_json::from_str(&Lab::new().run(&["list", "--json"]).stdout).unwrap();
    for line in read(version, "names.txt").lines() {
        let words: Vec<&str> = line.split(' ').collect();
        let suite = listed["suites"].as_array().unwrap().iter().find(|suite| suite["suite"] == words[0]).unwrap();
        let key = if words[1] == "cases" { "id" } else { "name" };
        let is_there = |name: &&str| suite[words[1]].as_array().unwrap().iter().any(|entry| entry[key] == *name);
        assert_eq!(words[2..].iter().find(|name| !is_there(name)), None, "{}", words[0]);
    }
}

#[rstest]
fn the_same_command_gives_the_same_verdicts_under_the_same_keys(#[values("0.1.0", "0.2.0")] version: &str) {
    let only = ["answers-in-time", "bad-checksum-ignored", "fixed-t35", "read-coils-zero"].map(|id| ["--only", id]);
    let ran =
        Lab::new().report(&[&["run", "modbus-rtu/slave", "--fault", "answers-late"], only.as_flattened()].concat());
    let old: Value = serde_json::from_str(&read(version, "results.json")).unwrap();
    assert_eq!((ran.code, lost(&old, &ran.json, false)), (1, None));
    for case in old["cases"].as_array().unwrap() {
        assert_eq!(ran.case(case["id"].as_str().unwrap())["verdict"], case["verdict"]);
    }
}

#[rstest]
#[case("0.1.0", "results.json")]
#[case("0.2.0", "results.json")]
#[case("0.2.0", "explored-results.json")]
#[case("0.2.0", "dlt645-results.json")]
fn stored_results_open_whole(#[case] version: &str, #[case] name: &str) {
    let ran = Lab::new().report(&["report", &released(version, name), "--html", "r.html", "--junit", "r.xml"]);
    assert_eq!(lost(&serde_json::from_str(&read(version, name)).unwrap(), &ran.json, true), None);
}

#[test]
fn stored_findings_of_an_exploration_still_replay() {
    let suite = released("0.2.0", "explored.yaml");
    assert_eq!(Lab::new().run(&["run", &suite]).code, 0);
    assert_eq!(Lab::new().run(&["run", &suite, "--fault", "accepts-any-address"]).code, 1);
}

#[test]
fn a_stored_simulator_still_catches_its_faults() {
    let ran = Lab::new().run(&["selftest", &released("0.2.0", "suite.yaml")]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
}

#[rstest]
fn a_stored_suite_rig_and_device_file_still_run(#[values("0.1.0", "0.2.0")] version: &str) {
    let [suite, rig, file] = ["suite.yaml", "rig.yaml", "device.yaml"].map(|name| released(version, name));
    assert_eq!(Lab::new().run(&["check", &suite, &rig, &file]).code, 0);
    let crc = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);
    let frame =
        move |command: u8| [&[0xAA, 0x55, 2, 1, command][..], &crc.checksum(&[2, 1, command]).to_le_bytes()].concat();
    let url = device(move |asked, stream| {
        if asked == frame(0x01) {
            reply(stream, &frame(0x81));
        }
    });
    let ran = Lab::new().report(&["run", &suite, "--device", &file, "--rig", &url, "--kind", "function"]);
    assert_eq!(ran.with(&["pass"]), ["identifies-itself", "bad-crc-ignored", "frames-sound"], "{}", ran.stdout);
}

#[test]
fn the_rust_api_is_as_it_was() -> Result<(), wirecheck::Error> {
    let run = wirecheck::Run::new("modbus-rtu/slave")?.rig("virtual://")?;
    let run = run.device(project("fixtures/devices/modbus-slave.yaml"))?.set("address=9")?;
    let run = run.only("bad-checksum-ignored").skip("none").allow_writes().clone();
    let report: wirecheck::Report = run.execute()?;
    let (code, json, junit): (u8, String, String) = (report.exit_code(), report.json(), report.junit());
    assert!(report.passed() && code == 0);
    assert!([json, junit, report.to_string()].iter().all(|text| text.contains("bad-checksum-ignored")));
    assert!(run.cases()?.contains(&"modbus-rtu/slave/bad-checksum-ignored".to_owned()));
    assert_eq!(run.selftest()?, Vec::<String>::new());
    Ok(())
}
