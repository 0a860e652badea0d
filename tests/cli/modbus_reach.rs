//! What the Modbus cases that write do to a faulty slave that has more than its device file says, and to its neighbours.

use rstest::rstest;
use serde_json::Value;

use crate::support::{Lab, Ran};

/// The slave as it is: it takes a write anywhere.
const WHOLE: &str = "format: 1
functions: [1, 3, 5, 6, 15, 16, 23]
coils: [{start: 0, count: 2000, writable: true}]
holding_registers: [{start: 0, count: 125, writable: true}]";

const UNLISTED: &str = "format: 1
functions: [1, 3, 5, 6, 15, 16, 23]
alone: true
coils: [{start: 0, count: 8, writable: true}]
holding_registers: [{start: 0, count: 1, writable: true}]";

const READ_ONLY: &str = "format: 1
functions: [3, 6, 16, 23]
alone: true
holding_registers: [{start: 0, count: 1, writable: true}, {start: 1, count: 124}]";

const READ_ALL: &str = "format: 1
suite: read-all
include: {file: 'builtin:modbus-rtu/slave.yaml', skip: '*'}
cases:
  - id: all
    steps:
      - {use: read, with: {table: '{{ coils }}', start: 0, quantity: 2000}}
      - note: '{{ values | join }}'
      - {use: read, with: {table: '{{ holding }}', start: 0, quantity: 125}}
      - note: '{{ values | join(\" \") }}'";

#[rstest]
#[case("quantity-unlimited", UNLISTED, "write-coils-too-many", "fail")]
#[case("trusts-byte-count", UNLISTED, "write-coils-byte-count", "fail")]
#[case("trusts-byte-count", UNLISTED, "write-registers-byte-count", "fail")]
#[case("trusts-byte-count", UNLISTED, "broadcast-refused-unanswered", "fail")]
#[case("trusts-byte-count", READ_ONLY, "broadcast-refused-unanswered", "fail")]
#[case("trusts-byte-count", READ_ONLY, "read-write-surplus-bytes", "fail")]
#[case("trusts-quantity", UNLISTED, "write-registers-too-many", "skip")]
#[case("trusts-quantity", READ_ONLY, "read-write-write-too-many", "skip")]
fn a_write_that_is_wrongly_obeyed_leaves_nothing_changed(
    #[case] fault: &str,
    #[case] device: &str,
    #[case] id: &str,
    #[case] verdict: &str,
) {
    let lab = Lab::new();
    lab.write("whole.yaml", WHOLE);
    lab.write("device.yaml", device);
    lab.write("read-all.yaml", READ_ALL);
    let own = ["--rig", "tcp-listen://127.0.0.1:0", "--device", "whole.yaml", "--fault", fault];
    let simulator = lab.simulate(&[&["modbus-rtu/slave"][..], &own].concat());
    let url = format!("tcp://{}", simulator.address("main"));
    let contents = || {
        let ran = lab.report(&["run", "read-all.yaml", "--rig", &url, "--device", "whole.yaml"]);
        assert_eq!(ran.verdict("all"), "pass", "{}", ran.stdout);
        ran.case("all")["notes"].as_array().unwrap().clone()
    };
    let before = contents();
    let chosen = ["--device", "device.yaml", "--allow-writes", "--only", id];
    let ran = lab.report(&[&["run", "modbus-rtu/slave", "--rig", &url][..], &chosen].concat());
    assert_eq!(ran.verdict(id), verdict, "{}", ran.stdout);
    assert_eq!(contents(), before);
}

/// The addresses to which a run has sent a write, or the function that the slave lacks.
fn addresses_written(ran: &Ran) -> Vec<u64> {
    let traffic = ran.cases().iter().filter_map(|case| case["traffic"].as_array()).flatten();
    let fields = traffic.filter(|entry| entry["direction"] == "sent").map(|entry| &entry["fields"]);
    let may_change = |fields: &&Value| [5, 6, 15, 16, 21, 22, 23, 0x3F].iter().any(|code| fields["function"] == *code);
    let mut addresses: Vec<u64> = fields.filter(may_change).filter_map(|fields| fields["address"].as_u64()).collect();
    addresses.sort_unstable();
    addresses.dedup();
    addresses
}

#[rstest]
#[case("alone=true", &[0, 1, 246, 248])]
#[case("alone=false", &[246])]
fn only_a_slave_that_is_alone_is_sent_writes_that_others_would_take(#[case] key: &str, #[case] addresses: &[u64]) {
    let chosen = ["--only", "*broadcast*", "--only", "*-address-*"];
    let ran = Lab::new().report(&[&["run", "modbus-rtu/slave", "--set", key][..], &chosen].concat());
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    assert_eq!(addresses_written(&ran), addresses);
}

#[test]
fn nothing_is_written_to_an_absent_address_that_answers() {
    let id = "other-address-writes-ignored";
    let shared = ["--set", "alone=false", "--fault", "accepts-any-address"];
    let ran = Lab::new().report(&[&["run", "modbus-rtu/slave", "--only", id][..], &shared].concat());
    assert_eq!(ran.verdict(id), "inconclusive", "{}", ran.stdout);
    assert_eq!(addresses_written(&ran), [0; 0]);
}

/// Only a write that is broadcast can show this fault.
#[rstest]
#[case("alone=true", 1)]
#[case("alone=false", 0)]
fn explore_broadcasts_no_write_on_a_virtual_line_that_is_said_to_be_shared(#[case] key: &str, #[case] code: i32) {
    let lab = Lab::new();
    lab.write("device.yaml", "format: 1\nholding_registers: [{start: 0, count: 8, writable: true}]");
    let bench = ["--device", "device.yaml", "--set", key, "--fault", "ignores-broadcast"];
    let ran = lab.report(&[&["explore", "modbus-rtu/slave", "--count", "2000"][..], &bench].concat());
    assert_eq!(ran.code, code, "{}", ran.stdout);
}

#[test]
fn a_suite_that_puts_back_in_finally_still_does() {
    let lab = Lab::new();
    let suite = "format: 1
suite: own
include: {file: 'builtin:modbus-rtu/slave.yaml', skip: '*'}
cases:
  - id: writes
    writes: true
    steps:
      - {use: keep, with: {table: '{{ holding }}', start: 2, quantity: 1}}
      - {use: ask, with: {request: {function: 6, start: 2, value: '{{ new[0] }}'}}}
      - {use: holds, with: {wanted: '{{ new }}'}}
    finally: [{use: restore}]
  - id: is-back
    steps:
      - {use: read, with: {table: '{{ holding }}', start: 2, quantity: 1}}
      - assert: values == [4610]";
    lab.write("own.yaml", suite);
    let ran = lab.report(&["run", "own.yaml"]);
    assert_eq!(ran.with(&["pass"]), ["writes", "is-back"], "{}", ran.stdout);
}
