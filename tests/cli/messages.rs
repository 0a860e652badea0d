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
