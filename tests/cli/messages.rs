//! What a failure says to someone who has never seen a suite.

use rstest::rstest;

use crate::support::{Lab, Ran};

/// Runs steps against the simulated Modbus RTU slave, whose address is 1.
fn modbus(steps: &str) -> Ran {
    let lab = Lab::new();
    let head = "format: 1\nsuite: s\nprotocol: modbus-rtu\nsimulator: modbus-rtu-slave\ntimeout: 500ms";
    lab.write("s.yaml", format!("{head}\ncases: [{{id: a, title: Refuses it, steps: [{steps}]}}]"));
    let mut ran = lab.report(&["run", "s.yaml", "--html", "page.html"]);
    ran.stderr = lab.read("page.html");
    ran
}

const READ: &str = "send: {fields: {address: 1, function: 3, start: 0, quantity: 2}}";

#[rstest]
#[case(
    "expect: {fields: {exception: 3}}",
    "received a normal answer to function 03 (read holding registers), with 4 bytes of data; \
     expected exception 03 (illegal data value)"
)]
#[case("expect: {fields: {byte_count: {one_of: [2, 6]}}}", "the byte count is 4; expected 2 or 6")]
#[case(
    "expect: {}, expect: {fields: {exception: 1}}",
    "nothing came within 500 ms; expected exception 01 (illegal function)"
)]
#[case(
    "expect: {regex: x, message: the answer must be an x}",
    "the answer must be an x: received a normal answer to function 03 (read holding registers), with 4 bytes of data"
)]
#[case("{repeat: 2, until: {that: false, message: it never settles}, steps: [wait: 1ms]}", "it never settles")]
fn a_reason_says_what_came_and_what_should_have(#[case] steps: &str, #[case] reason: &str) {
    assert_eq!(modbus(&format!("{READ}, {steps}")).case("a")["reason"], reason);
}

#[test]
fn the_first_page_and_the_last_lines_show_what_was_required_and_seen() {
    let ran = modbus(&format!(
        "{READ}, expect: {{}}, send: {{hex: 09 03 00 00 00 01 85 42}}, expect: {{fields: {{exception: 1}}}}"
    ));
    let reason = "no answer within 500 ms; expected exception 01 (illegal function)";
    let causes = ran.stdout.split_once("1 cause(s):").unwrap().1;
    assert!(causes.contains("FAIL s/a   Refuses it") && causes.contains(&format!("\n  {reason}\n")), "{causes}");
    let first_page = ran.stderr.split("</section>").next().unwrap();
    let finding = first_page.split_once("Required:").unwrap().1.split_once("Seen:").unwrap();
    assert!(finding.0.contains("Refuses it") && finding.1.contains(reason));
}

#[test]
fn a_long_frame_is_shown_around_its_wrong_byte() {
    let ran = modbus(&format!(
        "send: {{fields: {{address: 1, function: 3, start: 0, quantity: 100}}}}, expect: {{hex: '{}FF ??'}}",
        "?? ".repeat(203)
    ));
    assert!(ran.stdout.lines().all(|line| line.chars().count() < 220), "{}", ran.stdout);
    let line = |part: &str| ran.stdout.lines().find(|line| line.contains(part)).unwrap();
    let (received, column) = (line("  received "), line("^ byte 203").find('^').unwrap());
    assert!(received.len() < 130 && received.ends_with("(205 bytes)"), "{received}");
    assert!(received.ends_with(&format!("{} (205 bytes)", &line("  got ")[column..])));
}

#[test]
fn cases_that_are_skipped_for_one_reason_share_a_line() {
    let lab = Lab::new();
    let cases =
        "[{id: 'a{{ item }}', for_each: [1, 2, 3, 4, 5], steps: [skip: it has no coils]}, {id: b, steps: [note: x]}]";
    lab.write(
        "s.yaml",
        format!("format: 1\nsuite: s\nprotocol: modbus-rtu\nsimulator: modbus-rtu-slave\ncases: {cases}"),
    );
    let ran = lab.run(&["run", "s.yaml"]);
    let skips: Vec<&str> = ran.stdout.lines().filter(|line| line.contains("SKIP")).collect();
    assert_eq!(skips, ["SKIP s/a1, a2, a3 and 2 more   not-applicable: it has no coils"]);
}

#[test]
fn a_short_secret_is_masked_where_it_stands_and_nowhere_else() {
    let lab = Lab::new();
    lab.write("device.yaml", "format: 1\naddress: {env: A}");
    let arguments = ["run", "modbus-rtu/slave", "--only", "frame-layout", "--device", "device.yaml", "--json", "j"];
    let output = lab.command(&arguments).env("A", "1").output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains("frame=8E1"));
    let json: serde_json::Value = serde_json::from_str(&lab.read("j")).unwrap();
    let request = &json["cases"][0]["traffic"][0]["fields"];
    assert_eq!(json["suites"][0]["settings"]["address"], "***");
    assert_eq!((&request["address"], &request["quantity"]), (&"***".into(), &1.into()));
}

#[rstest]
#[case("0R0!", "0UNKN\r\n", Some("values"))]
#[case("0D0!", "0UNKN\r\n", Some("values"))]
#[case("0RC0!", "0+3.14OqY\r\n", Some("checksum"))]
#[case("0D0!", "0+3.14OqY\r\n", Some("checksum"))]
#[case("0D0!", "0+3.14OqZ\r\n", None)]
fn letters_are_a_wrong_crc_only_where_one_can_be_meant(
    #[case] command: &str,
    #[case] answer: &str,
    #[case] problem: Option<&str>,
) {
    let hex = |text: &str| text.bytes().map(|byte| format!("{byte:02X}")).collect::<String>();
    let ran = Lab::new().run(&["decode", "sdi12", &hex(answer), "--asked", &hex(command), "--json"]);
    let json: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(json["problems"][0]["code"].as_str(), problem);
}

#[test]
fn a_checksum_is_shown_as_it_travels_and_keeps_its_type_in_json() {
    let lab = Lab::new();
    let frame = ["decode", "modbus-rtu", "07 03 00 10 00 02 C5 A8"];
    assert!(lab.run(&frame).stdout.contains("  crc: C5 A8\n"));
    assert!(lab.run(&[&frame[..], &["--json"]].concat()).stdout.contains("\"crc\": 43205"));
}

/// A device that answers with this text, and a suite that quotes it.
fn quoting(text: &str) -> Lab {
    let lab = Lab::new();
    let suite = format!(
        r#"
format: 1
suite: s
messages_zh:
  "the {{part}} said {{text}} {{when}}": "{{when}}{{part}}回答{{text}}"
  lid: 盖
  after a knock: 敲击之后
  closed: 已关闭
secrets: [device.password]
device: {{password: hunter22}}
links: {{main: 'udp://'}}
simulator: {{serve: [{{match: {{text: '?'}}, steps: [send: {{text: '{text}'}}]}}]}}
fragments:
  ask:
    - send: {{text: '?'}}
    - expect: {{regex: '.+', save: answer}}
    - assert: {{that: answer.text == 'open', message: "the {{{{ part | words }}}} said {{{{ answer.text }}}} {{{{ moment }}}}"}}
cases:
  - {{id: own, steps: [{{use: ask, with: {{part: lid, moment: after a knock}}}}]}}
  - {{id: built-in, steps: [send: {{text: '?'}}, expect: {{text: open}}]}}"#
    );
    lab.write("s.yaml", suite);
    lab
}

#[rstest]
fn a_devices_text_is_never_translated(#[values("closed", "error", "no answer", "after a knock")] text: &str) {
    let lab = quoting(text);
    let live = lab.run(&["run", "s.yaml", "--lang", "zh", "--json", "r.json"]).stdout;
    let saved = lab.run(&["report", "r.json", "--lang", "zh"]).stdout;
    for shown in [live, saved] {
        assert!(shown.contains(&format!("敲击之后盖回答 {text}\n")), "{shown}");
        assert!(shown.contains(&format!("收到 {text}；应为 open")), "{shown}");
    }
}

#[test]
fn the_json_has_a_reasons_structure_without_its_secrets() {
    let lab = quoting("hunter22");
    let ran = lab.report(&["run", "s.yaml"]);
    assert_eq!(ran.reason("own"), "the lid said ******** after a knock");
    let expected = serde_json::json!({
        "template": "the {1} said {answer.text} {moment}",
        "arguments": {"1": {"term": "lid"}, "answer.text": {"text": "********"}, "moment": {"template": "after a knock"}},
    });
    assert_eq!(ran.case("own")["messages"]["reason"], expected);
    assert!(!ran.case("built-in").to_string().contains("hunter22"));
}

#[test]
fn a_reason_that_was_edited_is_shown_as_edited_in_either_language() {
    let lab = quoting("shut");
    lab.run(&["run", "s.yaml", "--json", "r.json"]);
    lab.write("r.json", lab.read("r.json").replace("the lid said shut after a knock", "see the lab's note"));
    assert!(lab.run(&["report", "r.json", "--lang", "zh"]).stdout.contains("see the lab's note"));
}

#[test]
fn a_replayed_finding_is_in_chinese() {
    let lab = Lab::new();
    let fault = ["--fault", "undefined-exception"];
    lab.run(&[&["explore", "modbus-rtu/slave", "--count", "500", "--out", "found.yaml"], &fault[..]].concat());
    let ran = lab.run(&[&["run", "found.yaml", "--lang", "zh"], &fault[..]].concat());
    assert_eq!(ran.code, 1, "{ran:?}");
    let told = ran.stdout.lines().filter(|line| !line.contains(['│', '╭']));
    let english: Vec<&str> = told.filter(|line| line.contains(" the ") || line.contains("expected")).collect();
    assert!(english.is_empty(), "{english:?}");
}
