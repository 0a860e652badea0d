//! Logs and captures as people bring them, from the folder `WIRECHECK_SHARED`.

use rstest::rstest;

use super::logs::listed;
use super::{analyze_file, findings};

fn sample(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/field/{path}", std::env::var("WIRECHECK_SHARED").unwrap())).unwrap()
}

#[rstest]
#[ignore = "reads WIRECHECK_SHARED"]
fn six_logs_hold_the_same_frames(
    #[values("bare-lines", "esphome", "libmodbus-debug", "modbus-poll", "pymodbus-debug", "sscom-gbk")] name: &str,
) {
    let frames = [
        "master 07 03 00 10 00 02 C5 A8",
        "slave 07 03 04 01 2C 00 41 9C 36",
        "master 07 06 00 20 00 07 C9 A4",
        "slave 07 06 00 20 00 07 C9 A4",
        "master 07 04 00 00 00 01 31 AC",
        "slave 07 04 02 03 09 F1 D6",
    ];
    let log = sample(&format!("logs/{name}.txt"));
    assert_eq!(listed(&log, "modbus-rtu"), frames);
    let ran = analyze_file(&log, "modbus-rtu", &[]);
    assert_eq!(findings(&ran), ["modbus-rtu/slave/answers-well-formed fail"]);
    assert!(ran.stdout.contains("(in 1 of 3 frames)"));
}

#[test]
#[ignore = "reads WIRECHECK_SHARED"]
fn a_loggers_exchange_with_a_sensor_is_sound() {
    let log = sample("logs/sdi12-terminal.txt");
    assert_eq!((listed(&log, "sdi12").len(), analyze_file(&log, "sdi12", &[]).code), (7, 0));
}

#[rstest]
#[ignore = "reads WIRECHECK_SHARED"]
fn five_exports_hold_three_sound_exchanges(
    #[values("saleae-v0.bin", "dsview.csv", "spreadsheet-semicolons.csv", "spreadsheet-utf16-tabs.csv")] name: &str,
) {
    let (capture, original) =
        (sample(&format!("captures/{name}")), listed(&sample("captures/saleae.csv"), "modbus-rtu"));
    assert_eq!((original.len(), listed(&capture, "modbus-rtu")), (6, original));
    assert_eq!(analyze_file(&capture, "modbus-rtu", &[]).code, 0);
}

#[test]
#[ignore = "reads WIRECHECK_SHARED"]
fn only_the_third_station_sends_a_damaged_report() {
    let ran = analyze_file(&sample("captures/three-stations.pcap"), "slt812-hex", &["--role", "station"]);
    let cases = ran.cases().iter().filter(|case| case["id"] == "well-formed");
    let verdicts: Vec<String> =
        cases.map(|case| format!("{} {} {}", case["bench"], case["verdict"], case["notes"][0])).collect();
    let expected = [
        r#""capture, station 0099880001" "pass" "judged on 2 frames""#,
        r#""capture, station 0099880002" "pass" "judged on 2 frames""#,
        r#""capture, station 0099880003" "fail" null"#,
    ];
    assert_eq!(verdicts, expected);
}

#[rstest]
#[case("01-swapped-transaction.log", "modbus-tcp", &[], &["modbus-tcp/slave/answers-echo-requests fail"], "10752")]
#[case("02-server-goes-quiet.pcap", "modbus-tcp", &["--set", "response_timeout=500ms"], &["modbus-tcp/slave/requests-answered fail"], "6 of 7")]
#[case("03-acknowledges-unsent.pcap", "iec104", &["--set", "common_address=7"], &["iec104/station/receive-numbers fail", "iec104/station/interrogations-bring-data warn"], "is 41")]
#[case("04-station-log.txt", "iec104", &[], &["iec104/station/send-numbers fail"], "is 205")]
#[case("05-master-bad-sum.txt", "dlt645", &[], &["dlt645/master/frames-sound fail"], "checksum")]
#[case("06-copied-length.txt", "modbus-tcp", &[], &["modbus-tcp/slave/answers-well-formed fail"], "length")]
#[case("07-tagged-lines.txt", "sdi12", &[], &["sdi12/sensor/answer-syntax fail"], "sensor 3")]
#[case("16-edition-1997.txt", "dlt645", &[], &[], "DL/T 645-1997")]
#[case("17-noise-esphome.log", "modbus-rtu", &[], &[], "slave 7")]
#[ignore = "reads WIRECHECK_SHARED"]
fn the_fault_of_a_bug_report_is_found(
    #[case] name: &str,
    #[case] protocol: &str,
    #[case] flags: &[&str],
    #[case] found: &[&str],
    #[case] said: &str,
) {
    let ran = analyze_file(&sample(&format!("faults/{name}")), protocol, flags);
    assert_eq!(findings(&ran), found, "{}", ran.stdout);
    assert!(ran.stdout.contains(said), "{}", ran.stdout);
}
