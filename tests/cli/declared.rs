//! Protocols and simulators that are written in YAML alone.

use std::io::Write;
use std::process::Stdio;

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Lab, project};

/// The example of HJ 212-2017, annex A.
const HJ212: &str = "##0101QN=20160801085857223;ST=32;CN=1062;PW=100000;MN=010000A8900016F000169DC0;Flag=5;\
                     CP=&&RtdInterval=30&&1C80\r\n";
/// From the manual of SmallChi's JT808 library. The serial number and the last value are escaped.
const JT808: &str =
    "7E02000026123456789012007D02000000010000000200BA7F0E07E4F11C0028003C00001810151010100104000000640202007D01137E";
/// A counter that answers `01` with `81` and its count.
const COUNTER: &str = r#"
format: 1
suite: counter
protocol: counter
links: {main: "tcp://"}
frame:
  parts: {start: {mark: AA}, command: u8, count: {type: u8, role: device}, sum: {checksum: sum-8}}
device: {step: 1}
simulator:
  state: {count: 0}
  timers: {reset: {save: {count: 0}}}
  actions: {preset: {save: {count: "{{ arguments.to | int }}"}}}
  fragments:
    count:
      - save: {count: "{{ count + device.step }}"}
      - timer: {name: reset, after: 1min}
      - send: {fields: {command: 0x81, count: "{{ count }}"}}
  serve: {name: ask, match: {fields: {command: 1}}, steps: {use: count}}
  faults:
    never-resets: {summary: Keeps its count for ever., timers: {reset: []}}
fragments:
  ask: [{send: {fields: {command: 1}}}, {expect: {fields: {command: 0x81, count: "{{ wanted }}"}}}]
cases:
  - {id: counts, steps: [{use: ask, with: {wanted: 1}}, {use: ask, with: {wanted: 2}}]}
  - {id: presets, steps: [{action: preset, with: {to: 7}, await: true}, {use: ask, with: {wanted: 8}}]}
  - {id: resets, steps: [{wait: 61s}, {use: ask, with: {wanted: 1}}]}
"#;
const COUNTING: &str = "steps: {use: count}";

fn hex(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:02X}")).collect()
}

fn encoded(protocol: &str, json: &str) -> String {
    let lab = Lab::new();
    let mut child = lab.command(&["encode", protocol]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(json.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().trim().to_owned()
}

#[rstest]
#[case(project("examples/hj212.yaml"), hex(HJ212), json!({"length": 101, "crc": "1C80"}))]
#[case(project("examples/jt808.yaml"), JT808.into(), json!({
    "message": "location", "length": 38, "phone": 123_456_789_012_u64, "serial": 126, "latitude": 12_222_222,
    "longitude": 132_444_444, "time": 181_015_101_010_u64,
    "extras": [{"id": 1, "size": 4, "value": "00000064"}, {"id": 2, "size": 2, "value": "007D"}],
}))]
// An exchange with a meter that the tests of the go645 library print.
#[case("dlt645".into(), "FEFEFEFE68080202412200681104353733372A16".into(),
    json!({"wake": 4, "address": "002241020208", "function": "read", "item": "04000402"}))]
#[case("dlt645".into(), "6808020241220068910A353733373B35357455335116".into(),
    json!({"wake": 0, "error": false, "item": "04000402", "data": "002241020208"}))]
fn public_frames_are_read_and_written_again(#[case] protocol: String, #[case] frame: String, #[case] wanted: Value) {
    let ran = Lab::new().run(&["decode", &protocol, &frame, "--json"]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    let decoded: Value = serde_json::from_str(&ran.stdout).unwrap();
    for (name, value) in wanted.as_object().unwrap() {
        assert_eq!(&decoded["fields"][name], value, "{name}");
    }
    assert_eq!(encoded(&protocol, &ran.stdout), frame);
}

#[rstest]
#[case(json!({"start": "7F"}), "7F000200000000000000010001027E")]
#[case(json!({"length": 5}), "7E000200050000000000010001077E")]
#[case(json!({"checksum": "7E"}), "7E0002000000000000000100017D027E")]
#[case(json!({"checksum": "7E", "escape": false}), "7E0002000000000000000100017E7E")]
#[case(json!({"phone": "0000000000AB"}), "7E000200000000000000AB0001A87E")]
fn each_part_can_be_sent_wrong(#[case] force: Value, #[case] frame: &str) {
    let fields = json!({"message": "heartbeat", "phone": 1, "serial": 1, "force": force});
    assert_eq!(encoded(&project("examples/jt808.yaml"), &fields.to_string()), frame);
}

#[test]
fn a_declaration_in_the_folder_is_found_by_its_name() {
    let lab = Lab::new();
    lab.write("vehicles.yaml", std::fs::read(project("examples/jt808.yaml")).unwrap());
    assert!(lab.run(&["decode", "jt808", JT808]).stdout.contains("serial: 126"));
    lab.write("log.txt", format!("RX {JT808}\nRX {}\n", JT808.replace("137E", "147E")));
    let ran = lab.report(&["analyze", "log.txt", "--protocol", "jt808"]);
    assert_eq!(ran.code, 1, "{}", ran.stdout);
    assert!(ran.stdout.contains("`checksum` is 14, and should be 13"), "{}", ran.stdout);
}

#[test]
fn a_simulator_has_state_timers_actions_and_faults() {
    let lab = Lab::new();
    lab.write("suite.yaml", COUNTER);
    assert_eq!(lab.report(&["run", "suite.yaml"]).with(&["pass"]), ["counts", "presets", "resets"]);
    assert_eq!(lab.report(&["run", "suite.yaml", "--fault", "never-resets"]).with(&["fail"]), ["resets"]);
    assert_eq!(lab.report(&["run", "suite.yaml", "--set", "step=2"]).verdict("counts"), "fail");
    let ran = lab.run(&["run", "suite.yaml", "--set", "stpe=2"]);
    assert!(ran.code == 2 && ran.stderr.contains("did you mean `step`"), "{}", ran.stderr);
}

#[test]
fn simulate_serves_it_on_a_real_port() {
    let lab = Lab::new();
    lab.write("suite.yaml", COUNTER);
    let simulator = lab.simulate(&["suite.yaml", "--rig", "tcp-listen://127.0.0.1:0"]);
    let url = format!("tcp://{}", simulator.address("main"));
    assert_eq!(lab.report(&["run", "suite.yaml", "--rig", &url, "--only", "counts"]).verdict("counts"), "pass");
}

#[rstest]
#[case("steps: {repeat: 1000000000, steps: {save: {x: 1}}}", "limit of 100000 steps")]
#[case("steps: {repeat: 99, steps: {save: {count: \"{{ count ~ count }}\"}}}", "65536")]
#[case("steps: {repeat: 9000, steps: {send: {hex: \"{{ '00' * 4000 }}\", after: 1s}}}", "limit of 2 MiB")]
#[case("steps: {save: {count: \"{{ 1 // count }}\"}}", "1 // count")]
fn a_simulator_that_breaks_down_fails_no_device(#[case] steps: &str, #[case] said: &str) {
    let lab = Lab::new();
    lab.write("suite.yaml", COUNTER.replace(COUNTING, steps));
    let ran = lab.report(&["run", "suite.yaml"]);
    assert_eq!((ran.code, ran.verdict("counts")), (3, "error"), "{}", ran.stdout);
    assert!(ran.reason("counts").contains(said) && ran.reason("counts").contains("suite.yaml:"), "{}", ran.stdout);
}

#[rstest]
#[case(COUNTING, "steps: {action: anything}", "a simulator cannot take this step")]
#[case(COUNTING, "steps: {wait: 1s}", "it never waits")]
#[case(COUNTING, "steps: {timer: {name: rest, after: 1s}}", "did you mean `reset`")]
#[case("timers: {reset: []}", "timers: {rest: []}", "did you mean `reset`")]
#[case("{wait: 61s}", "{hang: true}", "simulator")]
fn a_wrong_simulator_is_refused_with_its_place(#[case] right: &str, #[case] wrong: &str, #[case] said: &str) {
    let lab = Lab::new();
    lab.write("suite.yaml", COUNTER.replace(right, wrong));
    let ran = lab.run(&["check", "suite.yaml"]);
    assert!(ran.code == 2 && ran.stderr.contains(said) && ran.stderr.contains("suite.yaml:"), "{}", ran.stderr);
}

#[test]
fn what_init_writes_proves_itself() {
    let lab = Lab::new();
    assert_eq!(lab.run(&["init"]).code, 0);
    let ran = lab.run(&["selftest", "suite.yaml"]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    assert_eq!(lab.report(&["run", "suite.yaml", "--fault", "accepts-bad-crc"]).with(&["fail"]), ["bad-crc-ignored"]);
}

/// The values are tshark's.
#[rstest]
#[case("3F", 63)]
#[case("C0", -64)]
#[case("7E", -2)]
fn a_step_position_is_signed(#[case] byte: &str, #[case] value: i64) {
    let frame = format!("68 0F 02 00 04 00 05 01 14 00 09 00 11 00 00 {byte} 00");
    let ran = Lab::new().run(&["decode", "iec104", &frame, "--from", "station", "--json"]);
    let decoded: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
    assert_eq!(decoded["fields"]["objects"][0]["value"], value, "{decoded}");
}

/// The report takes 50 ms on the line, and the wait ends in the middle of it.
#[test]
fn a_wait_that_discards_cuts_no_frame_of_a_device_that_speaks_unasked() {
    let lab = Lab::new();
    let suite = "
format: 1
suite: s
protocol: probe
frame: {roles: [host, sensor], parts: {start: {mark: AA}, value: u32, checksum: {checksum: sum-8}}}
links: {main: 'serial://?baud=1200&frame=8N1'}
unasked: allow
simulator: {serve: {match: {}, steps: {send: {fields: {value: 7}}}}}
rules: [{id: sound, valid: true}]
cases:
  - id: waits
    steps: [send: {fields: {value: 1}}, wait: {for: 30ms, discard: true}, wait: 100ms]";
    lab.write("s.yaml", suite);
    let ran = lab.report(&["run", "s.yaml"]);
    assert_eq!((ran.verdict("sound"), &ran.case("sound")["notes"][0]), ("pass", &"judged on 1 frames".into()));
}
