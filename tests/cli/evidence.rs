//! Saved results: rendering them again, merging and comparing them, and reading our own pcapng back.

use rstest::rstest;
use serde_json::Value;

use crate::support::Lab;

fn saved(lab: &Lab, name: &str, flags: &[&str]) -> i32 {
    lab.run(&[&["run", "sdi12/sensor", "--json", name], flags].concat()).code
}

#[test]
fn saved_results_give_the_same_reports_as_the_run() {
    let lab = Lab::new();
    let flags = |name: &'static [&'static str; 3]| ["--html", name[0], "--pcap", name[1], "--junit", name[2]];
    let (first, again) = (&["1.html", "1.pcapng", "1.xml"], &["2.html", "2.pcapng", "2.xml"]);
    assert_eq!(saved(&lab, "run.json", &[&flags(first)[..], &["--fault", "answers-just-late"]].concat()), 1);
    assert_eq!(lab.run(&[&["report", "run.json"], &flags(again)[..]].concat()).code, 1);
    for (first, again) in first.iter().zip(again) {
        assert!(std::fs::read(lab.path(first)).unwrap() == std::fs::read(lab.path(again)).unwrap(), "{first}");
    }
}

#[rstest]
#[case("en", "title", ["Overall verdict", "Only a selection", "against a simulator", "Serial number"])]
#[case("zh", "title_zh", ["总体结论", "仅执行了部分用例", "模拟器", "序列号"])]
fn the_page_says_what_was_run_and_how(#[case] language: &str, #[case] title: &str, #[case] words: [&str; 4]) {
    let lab = Lab::new();
    let flags = ["--only", "acknowledge", "--lab", "serial_number=SN-0042", "--lang", language, "--html", "page.html"];
    let ran = lab.report(&[&["run", "sdi12/sensor"], &flags[..]].concat());
    let (page, hash) = (lab.read("page.html"), ran.json["suites"][0]["files"][0]["sha256"].as_str().unwrap());
    let facts = ["--only acknowledge", "SN-0042", hash, ran.case("acknowledge")[title].as_str().unwrap()];
    for text in words.into_iter().chain(facts) {
        assert!(page.contains(text), "{text}");
    }
}

#[test]
fn runs_of_two_suites_merge_into_one_report() {
    let lab = Lab::new();
    assert_eq!(saved(&lab, "a.json", &["--only", "acknowledge", "--lab", "operator=Li"]), 0);
    assert_eq!(lab.run(&["run", "modbus-rtu/slave", "--fault", "answers-early", "--json", "b.json"]).code, 1);
    let merged = lab.report(&["report", "a.json", "b.json"]);
    assert_eq!(
        (merged.code, merged.verdict("acknowledge"), merged.verdict("silence-before-frames")),
        (1, "pass", "fail")
    );
    assert_eq!(merged.json["lab"]["operator"], "Li");
    assert!(lab.run(&["report", "a.json", "a.json"]).stderr.contains("twice"));
}

#[test]
fn diff_shows_what_a_change_did_to_verdicts_and_margins() {
    let lab = Lab::new();
    assert_eq!(saved(&lab, "old.json", &["--lab", "firmware=1.2"]), 0);
    assert_eq!(saved(&lab, "new.json", &["--lab", "firmware=1.3", "--fault", "answers-just-late"]), 1);
    let worse = lab.run(&["diff", "old.json", "new.json"]);
    assert_eq!(worse.code, 1);
    for line in ["firmware: 1.2 -> 1.3", "sdi12/sensor/response-time: pass -> fail", "-> -1 µs"] {
        assert!(worse.stdout.contains(line), "{line}:\n{}", worse.stdout);
    }
    let mended = lab.run(&["diff", "new.json", "old.json", "--json"]);
    let better = serde_json::from_str::<Value>(&mended.stdout).unwrap()["better"].to_string();
    assert!(mended.code == 0 && better.contains("response-time"), "{}", mended.stdout);
}

#[rstest]
#[case("", "holds no results")]
#[case(r#"{"format": 1, "cases": [{"verdict": "fine"}]}"#, "line 1 column")]
#[case(r#"{"format": 2, "cases": []}"#, "format")]
#[case(r#"{"format": 1, "cases": []}"#, "nothing was tested")]
fn a_file_without_results_is_refused(#[case] text: &str, #[case] cause: &str) {
    let lab = Lab::new();
    lab.write("odd.json", text);
    let ran = lab.run(&["report", "odd.json"]);
    assert!(ran.code == 2 && ran.stderr.contains(cause), "{}", ran.stderr);
}

#[rstest]
#[case("modbus-tcp/slave", "modbus-tcp", "read-holding-registers-most", "answers-well-formed")]
#[case("mqtt/client", "mqtt", "*", "well-formed")]
#[case("slt812/coap", "coap", "new-message-id", "well-formed")]
fn analyze_reads_our_own_pcapng(#[case] suite: &str, #[case] protocol: &str, #[case] only: &str, #[case] rule: &str) {
    let lab = Lab::new();
    assert_eq!(lab.run(&["run", suite, "--only", only, "--pcap", "run.pcapng"]).code, 0);
    let ran = lab.report(&["analyze", "run.pcapng", "--protocol", protocol]);
    assert_eq!((ran.code, ran.verdict(rule)), (0, "pass"), "{}", ran.stdout);
}

#[test]
fn two_suites_in_one_pcapng_keep_their_connections_apart() {
    let lab = Lab::new();
    let only = ["--only", "read-holding-registers-most", "--only", "mqtt/client/*"];
    assert_eq!(lab.run(&[&["run", "modbus-tcp/slave", "mqtt/client", "--pcap", "both"], &only[..]].concat()).code, 0);
    for (protocol, port) in [("modbus-tcp", "port 502\n"), ("mqtt", "port 1883\n")] {
        let ran = lab.run(&["analyze", "both", "--protocol", protocol]);
        assert!(ran.code == 0 && ran.stdout.contains(port), "{}{}", ran.stdout, ran.stderr);
    }
}

#[test]
fn the_parts_of_a_sharded_run_add_up_to_the_whole() {
    let lab = Lab::new();
    for part in ["1", "2", "3"] {
        assert_eq!(saved(&lab, part, &["--shard", &format!("{part}/3")]), 0);
    }
    let short = lab.report(&["report", "1", "3"]);
    assert_eq!((short.code, &short.case("all-present")["reason"]), (3, &"missing: part 2 of 3".into()));
    let (merged, whole) = (lab.report(&["report", "3", "1", "2"]), lab.report(&["run", "sdi12/sensor"]));
    assert_eq!((merged.code, merged.cases().len()), (0, whole.cases().len()));
    for case in whole.cases() {
        assert_eq!(case["verdict"], merged.verdict(case["id"].as_str().unwrap()));
    }
}
