//! `analyze` on captures whose true edges are known.

mod exchanges;
mod files;
mod formats;
mod limits;
mod logs;
mod packets;
mod sdi12;
mod shared;
mod wave;

use rstest::rstest;

use self::wave::{Format, Wave};
use crate::support::{Lab, Ran};

/// The examples of the Modbus application protocol, 6.3 and 6.6, for slave 17.
const READ: &[u8] = &[0x11, 0x03, 0x00, 0x6B, 0x00, 0x03, 0x76, 0x87];
const VALUES: &[u8] = &[0x11, 0x03, 0x06, 0x02, 0x2B, 0x00, 0x00, 0x00, 0x64, 0xC8, 0xBA];
const WRITE: &[u8] = &[0x11, 0x06, 0x00, 0x01, 0x00, 0x03, 0x9A, 0x9B];
const PAUSE: f64 = 0.01;

fn analyze_file(bytes: &[u8], protocol: &str, flags: &[&str]) -> Ran {
    let lab = Lab::new();
    lab.write("capture", bytes);
    lab.report(&[&["analyze", "capture", "--protocol", protocol], flags].concat())
}

fn analyze(wave: Wave, protocol: &str, flags: &[&str]) -> Ran {
    analyze_file(&wave.saved(Format::Vcd, 1e6), protocol, flags)
}

/// `suite/id` and the verdict of each case that neither passed nor was skipped.
fn findings(ran: &Ran) -> Vec<String> {
    let text = |case: &serde_json::Value, key: &str| case[key].as_str().unwrap().to_owned();
    let found = ran.cases().iter().filter(|case| case["verdict"] != "pass" && case["verdict"] != "skip");
    found.map(|case| format!("{}/{} {}", text(case, "suite"), text(case, "id"), text(case, "verdict"))).collect()
}

fn exchange(wave: Wave, slave_wire: usize) -> Wave {
    wave.on(0).send(READ).idle(PAUSE).on(slave_wire).send(VALUES).idle(PAUSE)
}

#[rstest]
fn the_line_is_worked_out(
    #[values(Format::Sigrok, Format::Vcd, Format::Saleae)] format: Format,
    #[values(0, 1)] slave_wire: usize,
) {
    let wave = exchange(exchange(Wave::modbus(19_200.0), slave_wire), slave_wire);
    let ran = analyze_file(&wave.saved(format, 3e6), "modbus-rtu", &[]);
    let channels = ["--channel D0,", "--channel master=D0 --channel slave=D1,"][slave_wire];
    assert!(ran.stdout.contains(&format!("--baud 19200 --frame 8E1 {channels} sampled at 3 MHz")), "{}", ran.stdout);
    assert_eq!(
        (ran.code, ran.verdict("answers-well-formed"), ran.verdict("requests-well-formed")),
        (0, "pass", "pass")
    );
    assert_eq!(ran.json["suites"][0]["files"].as_array().unwrap().last().unwrap()["kind"], "capture");
}

#[rstest]
#[case::bad_crc(|wave: Wave| wave.send(&VALUES[..10]).send(&[0]))]
#[case::bad_parity(|wave: Wave| wave.send(&VALUES[..10]).character(0xBA, false))]
#[case::cut_short(|wave: Wave| wave.send(&VALUES[..7]))]
fn a_damaged_answer_on_a_shared_wire_is_charged_to_the_slave(#[case] answer: fn(Wave) -> Wave) {
    let wave = exchange(answer(exchange(Wave::modbus(9_600.0), 0).send(READ).idle(PAUSE)).idle(PAUSE), 0);
    assert_eq!(findings(&analyze(wave, "modbus-rtu", &[])), ["modbus-rtu/slave/answers-well-formed fail"]);
}

#[test]
fn a_repeated_write_is_not_taken_for_a_late_answer() {
    let wave = Wave::modbus(9_600.0).send(WRITE).idle(PAUSE).send(WRITE).idle(PAUSE).send(WRITE).idle(2.0).send(WRITE);
    let ran = analyze(wave.idle(PAUSE), "modbus-rtu", &["--set", "response_timeout=500ms"]);
    assert_eq!((ran.code, &ran.case("answers-in-time")["measurements"][0]["count"]), (0, &1.into()));
    assert!(ran.stdout.contains("not judged: 1"), "{}", ran.stdout);
}

#[rstest]
#[case(&[], "inconclusive")]
#[case(&["--set", "response_timeout=1s"], "fail")]
#[case(&["--set", "response_timeout=4s"], "pass")]
fn a_device_is_held_only_to_what_was_claimed_for_it(#[case] flags: &[&str], #[case] verdict: &str) {
    let wave = Wave::modbus(9_600.0).send(READ).idle(3.0).send(VALUES).idle(PAUSE);
    assert_eq!(analyze(wave, "modbus-rtu", flags).verdict("answers-in-time"), verdict);
}

#[rstest]
fn frames_cut_by_the_start_and_the_end_are_not_judged(#[values(1.3, 2.5, 4.05, 6.8)] characters: f64) {
    let (first, inside) = (Wave::modbus(9_600.0), characters * 11.0 / 9_600.0);
    let third = exchange(exchange(first.clone(), 0), 0);
    let wave = exchange(third.clone(), 0).clipped(first.now() + inside, third.now() + inside);
    let ran = analyze(wave, "modbus-rtu", &[]);
    assert_eq!((findings(&ran), ran.verdict("answers-well-formed")), (vec![], "pass"));
    assert!(ran.stdout.contains("may have cut"), "{}", ran.stdout);
}

fn asked(command: &[u8]) -> Wave {
    Wave::sdi12().spacing(0.0125).idle(0.009).send(command)
}

#[test]
fn a_whole_sdi12_measurement_passes() {
    let retried = asked(b"0M!").idle(0.03).send(b"0M!").idle(PAUSE).send(b"00011\r\n").idle(0.5).send(b"0\r\n");
    let read = retried.idle(0.02).send(b"0D0!").idle(PAUSE).send(b"0+3.14\r\n").idle(0.02);
    let ran = analyze(read.send(b"0I!").idle(PAUSE).send(b"014YES!    PROBE 100\r\n").idle(0.3), "sdi12", &[]);
    assert!(ran.stdout.contains("--baud 1200 --frame 7E1 --channel D0 --invert"), "{}", ran.stdout);
    assert_eq!((findings(&ran), &ran.case("response-time")["measurements"][0]["count"]), (vec![], &3.into()));
}

#[test]
fn an_sdi12_binary_packet_is_read_with_eight_bits() {
    let packet = [0x31, 0x04, 0x00, 0x03, 0xFF, 0xFF, 0x01, 0x00, 0xC2, 0xAC];
    let wave = packet.into_iter().fold(asked(b"1DB0!").idle(PAUSE), |wave, byte| wave.character(byte, byte > 0x7F));
    let ran = analyze(wave.idle(0.3), "sdi12", &[]);
    assert_eq!(findings(&ran), [""; 0]);
    assert_eq!(ran.case("response-time")["traffic"][1]["hex"], "31040003FFFF0100C2AC");
}

#[rstest]
#[case(1_164.0, "pass")]
#[case(1_236.0, "pass")]
#[case(1_260.0, "fail")]
fn a_sensor_off_its_rate_is_read_and_measured(#[case] baud: f64, #[case] verdict: &str) {
    let ran = analyze(asked(b"0D0!").idle(PAUSE).at_baud(baud).send(b"0+3.14\r\n").idle(0.3), "sdi12", &[]);
    let measured = &ran.case("bit-rate")["measurements"][0];
    assert!(
        (measured["earliest_us"].as_f64().unwrap()..=measured["latest_us"].as_f64().unwrap()).contains(&(1e7 / baud))
    );
    assert_eq!((ran.verdict("bit-rate"), ran.verdict("command-bit-rate")), (verdict, "pass"));
}

/// A character of 11 bits; the limit of SL 3.2 is 1 %.
#[rstest]
#[case(9_480.0, true)]
#[case(9_530.0, false)]
#[case(9_670.0, false)]
#[case(9_720.0, true)]
fn a_modbus_end_off_its_rate_is_the_one_that_fails(
    #[case] baud: f64,
    #[case] fails: bool,
    #[values("master", "slave")] role: &str,
) {
    let [master, slave] = ["master", "slave"].map(|end| if end == role { baud } else { 9_600.0 });
    let wave = Wave::modbus(master).send(READ).idle(PAUSE).at_baud(slave).send(VALUES).idle(PAUSE);
    let ran = analyze(wave, "modbus-rtu", &["--baud", "9600"]);
    assert_eq!(findings(&ran), Vec::from_iter(fails.then(|| format!("modbus-rtu/{role}/bit-rate fail"))));
    assert_eq!(ran.with(&["pass"]).into_iter().filter(|id| *id == "bit-rate").count(), 2 - usize::from(fails));
}

#[test]
fn roles_that_frames_do_not_show_go_by_the_names_of_the_channels() {
    let lab = Lab::new();
    assert_eq!(lab.run(&["run", "gateway/sensor", "--vcd", "line.vcd"]).code, 0);
    let ran = lab.run(&["analyze", "line.vcd", "--protocol", "gateway-sensor"]);
    assert!(ran.stdout.contains("--channel sensor=sensor --channel gateway=gateway"), "{}", ran.stdout);
}

#[rstest]
#[case("byte_count", "pass")]
// Spelt out, it would be refused with the file.
#[case("\"{{ 'byte-count' }}\"", "error")]
fn a_rule_that_names_no_problem_of_its_protocol_does_not_pass(#[case] code: &str, #[case] verdict: &str) {
    let lab = Lab::new();
    lab.write("capture", exchange(Wave::modbus(9_600.0), 1).saved(Format::Vcd, 1e6));
    lab.write(
        "mine.yaml",
        format!("format: 1\nsuite: mine\nprotocol: modbus-rtu\nrules: [{{id: a, valid: [{code}]}}]"),
    );
    let ran = lab.report(&["analyze", "capture", "--protocol", "modbus-rtu", "--suite", "mine.yaml"]);
    assert_eq!(
        (ran.verdict("a"), ran.stdout.contains("`byte_count`")),
        (verdict, verdict == "error"),
        "{}",
        ran.stdout
    );
}

#[test]
fn a_labs_own_rules_are_judged() {
    let lab = Lab::new();
    lab.write("capture", exchange(Wave::modbus(9_600.0), 1).saved(Format::Saleae, 1e6));
    lab.write("mine.yaml", "format: 1\nsuite: mine\nrules:\n  - {id: quick, after: {max: 9ms}}\n");
    let channels = ["--channel", "D0", "--channel", "D1"];
    let ran =
        lab.report(&[&["analyze", "capture", "--protocol", "raw", "--suite", "mine.yaml"], &channels[..]].concat());
    assert_eq!(findings(&ran), ["mine/quick fail"]);
}
