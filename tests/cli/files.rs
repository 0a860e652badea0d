//! Files as people save them, and as they get them wrong.

use rstest::rstest;

use crate::support::{Lab, project};

const SUITE: &str = "format: 1
suite: 水表
protocol: modbus-rtu
simulator: modbus-rtu-slave
cases:
  - id: read
    title: 读取寄存器
    steps:
      - send: {hex: 01 03 00 00 00 01 84 0A}
      - expect: {hex: '01 03 02 ?? ?? ?? ??', after: {min: 1ms}}
";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(order).collect()
}

#[rstest]
#[case::bom(format!("\u{FEFF}{SUITE}").into_bytes())]
#[case::crlf(SUITE.replace('\n', "\r\n").into_bytes())]
#[case::utf16_le(utf16(SUITE, u16::to_le_bytes))]
#[case::utf16_be(utf16(SUITE, u16::to_be_bytes))]
#[case::gbk(encoding_rs::GBK.encode(SUITE).0.into_owned())]
#[case::hex_marks(SUITE.replace("01 03 00 00 00 01 84 0A", "'0x01,0x03 00H 00h 0001 840a'").into_bytes())]
#[case::units(SUITE.replace("1ms", "1000 µs").into_bytes())]
fn however_it_is_saved_it_gives_the_same_results(#[case] saved: Vec<u8>) {
    let lab = Lab::new();
    lab.write("clean.yaml", SUITE);
    lab.write("我的 套件.YML", saved);
    let [clean, other] = ["clean.yaml", "我的 套件.YML"].map(|name| lab.report(&["run", name]));
    assert_eq!((other.code, other.cases()), (0, clean.cases()));
}

#[rstest]
fn a_rule_fails_however_its_codes_are_spelt(#[values("true", "TRUE", "Checksum")] code: &str) {
    let lab = Lab::new();
    lab.write("s.yaml", format!("{SUITE}rules: {{id: r, valid: {code}}}"));
    lab.write("d.yaml", "format: 1\nname:\n");
    assert_eq!(lab.report(&["run", "s.yaml", "--device", "d.yaml", "--fault", "bad-checksum"]).verdict("r"), "fail");
}

#[test]
fn results_that_an_editor_has_saved_again_are_read() {
    let lab = Lab::new();
    lab.write("s.yaml", SUITE);
    let first = lab.report(&["run", "s.yaml"]);
    lab.write("wide.json", utf16(&lab.read("results.json"), u16::to_le_bytes));
    assert_eq!(lab.report(&["report", "wide.json"]).cases(), first.cases());
}

#[rstest]
#[case("title:", "titel:", "s.yaml:7:5: unknown key `titel`; did you mean `title`?")]
#[case("title: ", "title：", "full-width colon")]
#[case("    title", "\ttitle", "there is a tab here")]
#[case("1ms", "1", "s.yaml:10:60: the duration `1` has no unit")]
#[case("84 0A", "84 0", "odd number of hex digits")]
#[case(
    "protocol: modbus-rtu",
    "protocol: modbus_rtu",
    "s.yaml:3:11: unknown protocol `modbus_rtu`; did you mean `modbus-rtu`?"
)]
#[case("format: 1", "format: 2", "reads format 1, not 2")]
#[case("1ms", "'{{ device.adress }}'", "unknown device key `adress`; did you mean `address`?")]
#[case("1ms", "'{{ limit }}'", "unknown name `limit`")]
#[case("{min: 1ms}", "{min: 2ms, max: 1ms}", "the window is empty")]
#[case("cases:", "rules: {id: r, valid: cheksum}\ncases:", "s.yaml:5:23: unknown problem code `cheksum`; did you mean")]
#[case("cases:", "rules: {id: r, valid: false}\ncases:", "unknown problem code `false`")]
#[case("cases:", "rules: {id: r, when: true}\ncases:", "this rule checks nothing")]
#[case("      - expect", "        expect", "a step does one thing")]
#[case("cases:", "include: s.yaml\ncases:", "the includes form a cycle: s.yaml -> s.yaml")]
#[case("cases:", "vars: {a: \"{{ 'x' * 9000000 }}\"}\ncases:", "limit")]
#[case("    steps", "    for_each: range(99999)\n    steps", "limit")]
fn a_mistake_is_named_before_any_port_is_opened(#[case] right: &str, #[case] wrong: &str, #[case] said: &str) {
    let lab = Lab::new();
    lab.write("s.yaml", SUITE.replacen(right, wrong, 1));
    for arguments in [&["check", "s.yaml"][..], &["run", "s.yaml", "--rig", "serial://no-such-port"]] {
        let ran = lab.run(arguments);
        assert!(ran.code == 2 && ran.stderr.contains(said), "{}", ran.stderr);
    }
}

#[rstest]
#[case::large(format!("# {}", "x".repeat(5 << 20)))]
#[case::deep(format!("a: {}", "[".repeat(100_000)))]
#[case::aliases((1..30).fold("a0: &a0 [x, x]".to_owned(), |text, n| format!("{text}\na{n}: &a{n} [*a{0}, *a{0}]", n - 1)))]
fn a_file_past_a_limit_is_refused(#[case] text: String) {
    let lab = Lab::new();
    lab.write("s.yaml", text);
    let ran = lab.run(&["check", "s.yaml"]);
    assert!(ran.code == 2 && ran.stderr.contains("limit"), "{}", ran.stderr);
}

#[test]
fn every_example_rig_and_device_file_is_valid() {
    let ran = Lab::new().run(&["check", &project("fixtures/devices"), &project("rigs")]);
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
    assert!(ran.stdout.contains("modbus-slave.yaml: a device file") && ran.stdout.contains("slave.yaml: a rig"));
}

#[rstest]
#[case::of_any_built_in_suite("warning", &[], "no built-in suite uses the action `warning`", "`publish-warning`?")]
#[case::misspelt("publsh-info", &["--suite", "gateway/northbound"], "rig.yaml:4:", "did you mean `publish-info`?")]
#[case::of_another_suite("poll", &["gjb10895/sender"], "no chosen suite uses", "power-cycle, send-data, transmit")]
#[case::of_a_suite_file("pocke", &["s.yaml"], "no chosen suite uses", "did you mean `poke`?")]
#[case::named_only_in_a_step("poke", &["s.yaml"], "", "")]
#[case::of_an_included_file("subscribe", &["--suite", "gateway/northbound"], "", "")]
fn check_warns_of_an_action_that_no_suite_uses(
    #[case] action: &str,
    #[case] chosen: &[&str],
    #[case] said: &str,
    #[case] advice: &str,
) {
    let lab = Lab::new();
    lab.write("s.yaml", "format: 1\nsuite: s\ncases: [{id: it, steps: [{repeat: 2, steps: {action: poke}}]}]");
    let actions = format!("  {action}: {{prompt: Do it}}\n  power-cycle: {{prompt: Restart it}}");
    lab.write("rig.yaml", format!("format: 1\nlinks: {{main: 'tcp://:1'}}\nactions:\n{actions}"));
    let ran = lab.run(&[&["check", "rig.yaml"], chosen].concat());
    assert_eq!((ran.code, ran.stderr.lines().count()), (0, usize::from(!said.is_empty())), "{}", ran.stderr);
    assert!(ran.stderr.contains(said) && ran.stderr.contains(advice), "{}", ran.stderr);
}

#[rstest]
#[case("COM3", "serial://COM3")]
#[case("127.0.0.1:502", "tcp://127.0.0.1:502")]
fn a_port_without_its_scheme_is_told_the_url(#[case] typed: &str, #[case] url: &str) {
    let ran = Lab::new().run(&["run", "modbus-rtu/slave", "--rig", typed]);
    assert!(ran.code == 2 && ran.stderr.contains(url), "{ran:?}");
}

#[test]
fn exported_suites_pass_the_checks_that_a_user_s_own_get() {
    let lab = Lab::new();
    assert_eq!(lab.run(&["list", "--export", "mine"]).code, 0);
    let ran = lab.run(&["check", "mine"]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    assert_eq!(lab.run(&["list", "--export", "mine"]).code, 2);
}

#[test]
fn every_clause_has_a_case_or_a_reason_and_every_case_a_listed_clause() {
    let list: serde_json::Value = serde_json::from_str(&Lab::new().run(&["list", "--json"]).stdout).unwrap();
    let inner = |outer: &str, key: &'static str| {
        list[outer].as_array().unwrap().iter().flat_map(move |one| one[key].as_array().unwrap())
    };
    let open: Vec<_> = inner("standards", "clauses")
        .filter(|clause| clause["cases"][0].is_null() && clause["untested"].is_null())
        .collect();
    assert!(open.is_empty(), "{open:#?}");
    let is_listed = |id: &str| inner("standards", "clauses").any(|clause| clause["id"] == id);
    let is_whole = |case: &&serde_json::Value| {
        case["title_zh"].is_string() && case["clause"].as_str().unwrap().split("; ").all(is_listed)
    };
    let lacking: Vec<_> = inner("suites", "cases").filter(|case| !is_whole(case)).collect();
    assert!(lacking.is_empty(), "{lacking:#?}");
}
