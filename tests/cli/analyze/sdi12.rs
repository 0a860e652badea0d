//! What a sensor owes to what came earlier on the line (SDI-12 4.4, 7).

use rstest::rstest;

use super::wave::{Format, Wave};
use super::{PAUSE, analyze_file, asked, findings};

const RATE: f64 = 1e6;

fn of_the_sensor(file: &[u8]) -> Vec<String> {
    let found = findings(&analyze_file(file, "sdi12", &[]));
    found.iter().filter_map(|finding| finding.strip_prefix("sdi12/sensor/")).map(str::to_owned).collect()
}

fn judged(wave: Wave) -> Vec<String> {
    of_the_sensor(&wave.idle(0.3).saved(Format::Vcd, RATE))
}

fn heard_from() -> Wave {
    asked(b"0!").idle(PAUSE).send(b"0\r\n")
}

fn woken(wave: Wave) -> Wave {
    wave.spacing(0.015).idle(PAUSE)
}

fn exchange(wave: Wave, command: &[u8], answer: &[u8]) -> Wave {
    woken(wave).send(command).idle(PAUSE).send(answer)
}

/// The first try may go unheard, and keeps the sensor from standby. The second begins `wait` after the break.
fn two_tries(spacing: f64, wait: f64) -> Wave {
    let wave = heard_from().idle(0.2).spacing(spacing);
    let end = wave.now();
    let wave = wave.idle(0.03).send(b"0!");
    let left = end + wait - wave.now();
    wave.idle(left).send(b"0!")
}

/// Each line ends in a command that gets no answer. `owed` is the side of the limit on which the sensor had to give one.
#[rstest]
#[case::waking(100.4e-3, 1.0, |t| two_tries(0.015, t))]
#[case::a_break(12.4e-3, 1.0, |t| two_tries(t, 0.11))]
#[case::marking(8.73e-3, 1.0, |t| heard_from().idle(t).send(b"0!"))]
#[case::a_gap(1.66e-3, -1.0, |t| heard_from().idle(PAUSE).send(b"0").idle(t).send(b"!"))]
fn silence_fails_only_where_an_answer_was_owed(#[case] limit: f64, #[case] owed: f64, #[case] line: fn(f64) -> Wave) {
    let step = owed * 3.0 / RATE;
    assert_eq!(judged(line(limit + step)), ["answers-while-awake fail"]);
    assert_eq!(judged(line(limit - step)), [""; 0]);
}

#[rstest]
#[case(87.397e-3, &["answers-while-awake fail"])]
#[case(87.403e-3, &["awake-until-standby warn"])]
#[case(99.597e-3, &["awake-until-standby warn"])]
#[case(99.603e-3, &[])]
fn a_sensor_stays_awake_on_an_idle_line(#[case] idle: f64, #[case] expected: &[&str]) {
    assert_eq!(judged(heard_from().idle(idle).send(b"0!")), expected);
}

#[rstest]
#[case(100.397e-3, &[])]
#[case(100.403e-3, &["answers-not-from-standby warn"])]
fn and_then_goes_to_standby(#[case] idle: f64, #[case] expected: &[&str]) {
    assert_eq!(judged(heard_from().idle(idle).send(b"0!").idle(PAUSE).send(b"0\r\n")), expected);
}

#[test]
fn short_spacing_does_not_wake_it() {
    let wave = heard_from().idle(0.15).spacing(0.006).idle(PAUSE).send(b"0!").idle(PAUSE).send(b"0\r\n");
    assert_eq!(judged(wave), ["answers-not-from-standby warn"]);
}

#[rstest]
#[case::by_a_break(b"0M!", b"00021\r\n", 0.2, b"0+1.5\r\n", &["no-values-after-abort warn"])]
#[case::by_a_command(b"0C!", b"000201\r\n", 0.2, b"0+1.5\r\n", &["no-values-after-abort warn"])]
#[case::and_no_values(b"0M!", b"00021\r\n", 0.2, b"0\r\n", &[])]
#[case::perhaps_done(b"0C!", b"000201\r\n", 1.9, b"0+1.5\r\n", &[])]
#[case::done(b"0C!", b"000201\r\n", 2.1, b"0+1.5\r\n", &[])]
#[case::done_at_once(b"0M!", b"00001\r\n", 0.2, b"0+1.5\r\n", &[])]
#[case::done_at_once_and_no_values(b"0M!", b"00001\r\n", 0.2, b"0\r\n", &["values-as-announced fail"])]
#[case::done_unannounced(b"0M!", b"00021\r\n", 2.1, b"0+1.5\r\n", &["service-requests-sent fail"])]
fn an_aborted_measurement_has_no_values(
    #[case] command: &[u8],
    #[case] announcement: &[u8],
    #[case] wait: f64,
    #[case] data: &[u8],
    #[case] expected: &[&str],
) {
    let started = exchange(Wave::sdi12(), command, announcement).idle(wait);
    assert_eq!(judged(exchange(started, b"0D0!", data)), expected);
}

#[test]
fn a_break_ends_an_unfinished_command() {
    let cut = || woken(heard_from().idle(PAUSE).send(b"0I")).send(b"!");
    assert_eq!(judged(cut()), [""; 0]);
    assert_eq!(judged(cut().idle(PAUSE).send(b"014VENDOR  MODEL 100\r\n")), ["answers-only-whole-commands fail"]);
}

#[test]
fn a_sensor_that_confirms_a_new_address_moves_there() {
    let moved = || exchange(Wave::sdi12(), b"0A1!", b"1\r\n").idle(1.2);
    let unanswered = woken(moved()).send(b"1!").idle(0.08).send(b"1!").idle(0.2);
    assert!(judged(exchange(unanswered, b"0!", b"0\r\n")).contains(&"takes-confirmed-address warn".to_owned()));
    // The next sensor, which comes with the address 0.
    assert_eq!(judged(exchange(moved(), b"0!", b"0\r\n")), [""; 0]);
}

#[test]
fn a_log_that_lacks_a_command_holds_no_new_values_against_the_old_measurement() {
    let data = |value: u8| format!(">>> 0D0!\n<<< 0+{value}\n");
    let log = format!(">>> 0M!\n<<< 00001\n{}<<< 00001\n{}", data(1), data(2).repeat(4));
    assert!(of_the_sensor(log.as_bytes()).iter().all(|finding| finding.ends_with("inconclusive")));
}

#[rstest]
#[case::its_own("0I!", "answer-syntax fail")]
#[case::perhaps_anothers("1I!", "answer-syntax inconclusive")]
fn an_answer_is_held_to_the_form_of_a_command_only_if_that_is_its_own(#[case] command: &str, #[case] finding: &str) {
    let log = format!(">>> 0!\n<<< 0\n>>> {command}\n<<< 0\n");
    assert!(of_the_sensor(log.as_bytes()).contains(&finding.to_owned()));
}
