//! Each timing limit of Modbus and SDI-12, two sample periods to either side.

use rstest::rstest;

use super::wave::{Format, Wave};
use super::{PAUSE, READ, VALUES, analyze_file, asked, findings};

const CHAR: f64 = 11.0 / 9_600.0;
/// A limit with its tolerance, and the side of it that conforms.
#[derive(Clone, Copy)]
enum Limit {
    AtLeast(f64),
    AtMost(f64),
}
use Limit::{AtLeast, AtMost};

fn rtu(baud: f64) -> Wave {
    Wave::modbus(baud).send(READ)
}

fn split(wave: Wave, frame: &[u8], gap: f64) -> Wave {
    wave.send(&frame[..2]).idle(gap).send(&frame[2..])
}

fn ascii() -> Wave {
    Wave::modbus(9_600.0).with_seven_bits()
}

fn answered(wave: Wave) -> Wave {
    wave.idle(PAUSE).send(b"0\r\n")
}

fn judged(rule: &str, wave: Wave, format: Format, rate: f64) -> Vec<String> {
    let protocol = rule.split('/').next().unwrap();
    let claim: &[&str] = if protocol == "sdi12" { &[] } else { &["--set", "response_timeout=200ms"] };
    let ran = analyze_file(&wave.idle(0.02).saved(format, rate), protocol, claim);
    let is_passed = |case: &serde_json::Value| {
        case["verdict"] == "pass"
            && rule == format!("{}/{}", case["suite"].as_str().unwrap(), case["id"].as_str().unwrap())
    };
    findings(&ran).into_iter().chain(ran.cases().iter().any(is_passed).then(|| format!("{rule} pass"))).collect()
}

#[rstest]
#[case("modbus-rtu/slave/silence-before-frames", AtLeast(3.5 * CHAR), |t| rtu(9_600.0).idle(t).send(VALUES))]
#[case("modbus-rtu/slave/character-gap", AtMost(1.5 * CHAR), |t| split(rtu(9_600.0).idle(PAUSE), VALUES, t))]
#[case("modbus-rtu/slave/character-gap", AtMost(750e-6), |t| split(rtu(38_400.0).idle(PAUSE), VALUES, t))]
#[case("modbus-rtu/slave/answers-in-time", AtMost(0.2), |t| rtu(9_600.0).idle(t).send(VALUES))]
#[case("modbus-rtu/master/silence-before-frames", AtLeast(3.5 * CHAR), |t| rtu(9_600.0).idle(PAUSE).send(VALUES).idle(t).send(READ))]
#[case("modbus-rtu/master/character-gap", AtMost(1.5 * CHAR), |t| split(Wave::modbus(9_600.0), READ, t))]
#[case("modbus-rtu/master/character-gap", AtMost(750e-6), |t| split(Wave::modbus(38_400.0), READ, t))]
#[case("modbus-ascii/master/character-gap", AtMost(1.0), |t| split(ascii(), b":010300000001FB\r\n", t))]
#[case("modbus-ascii/slave/character-gap", AtMost(1.0), |t| split(ascii().send(b":010300000001FB\r\n").idle(PAUSE), b":0103020001F9\r\n", t))]
#[case("sdi12/recorder/break-length", AtLeast(11.6e-3), |t| answered(Wave::sdi12().spacing(t).idle(0.009).send(b"0!")))]
#[case("sdi12/recorder/marking-after-break", AtLeast(7.93e-3), |t| answered(Wave::sdi12().spacing(0.0125).idle(t).send(b"0!")))]
#[case("sdi12/recorder/command-character-gap", AtMost(1.66e-3), |t| answered(asked(b"0").idle(t).send(b"!")))]
#[case("sdi12/recorder/break-after-idle", AtMost(87.4e-3), |t| answered(asked(b"0!").idle(t).send(b"0!")))]
#[case("sdi12/recorder/waits-for-answer", AtLeast(16.27e-3), |t| answered(asked(b"0!").idle(t).send(b"0!")))]
#[case("sdi12/recorder/waits-for-release", AtLeast(7.1e-3), |t| answered(answered(asked(b"0!")).idle(t).send(b"0!")))]
#[case("sdi12/sensor/response-time", AtLeast(7.93e-3), |t| asked(b"0!").idle(t).send(b"0\r\n"))]
#[case("sdi12/sensor/response-time", AtMost(15.4e-3), |t| asked(b"0!").idle(t).send(b"0\r\n"))]
#[case("sdi12/sensor/character-gap", AtMost(1.66e-3), |t| split(asked(b"0D0!").idle(PAUSE), b"0+3.14\r\n", t))]
fn two_sample_periods_decide_a_limit(#[case] rule: &str, #[case] limit: Limit, #[case] line: fn(f64) -> Wave) {
    let broken = if rule.ends_with("waits-for-release") { "warn" } else { "fail" };
    for (format, rate) in [(Format::Sigrok, 400e3), (Format::Vcd, 1e6), (Format::Saleae, 24e6)] {
        let (at, inwards) = match limit {
            AtLeast(at) => (at, 2.0 / rate),
            AtMost(at) => (at, -2.0 / rate),
        };
        for (time, verdict) in [(at + inwards, "pass"), (at - inwards, broken)] {
            let mut expected = vec![format!("{rule} {verdict}")];
            // The sensor must not answer such a command either.
            if rule.ends_with("marking-after-break") && verdict == broken {
                expected.push("sdi12/sensor/answers-only-after-marking fail".to_owned());
            }
            assert_eq!(judged(rule, line(time), format, rate), expected, "{format:?}, {time} s");
        }
    }
}

/// The same line is decided at 1 MHz, and not at a rate whose period is many times its distance from the limit.
#[rstest]
#[case("sdi12/sensor/response-time", 10e3, asked(b"0!").idle(15.405e-3).send(b"0\r\n"))]
#[case("sdi12/recorder/break-length", 8e3, answered(Wave::sdi12().spacing(11.595e-3).idle(0.009).send(b"0!")))]
#[case("modbus-rtu/slave/silence-before-frames", 50e3, rtu(9_600.0).idle(3.5 * CHAR - 3e-6).send(VALUES))]
fn a_coarse_capture_leaves_a_near_miss_undecided(#[case] rule: &str, #[case] rate: f64, #[case] wave: Wave) {
    assert_eq!(judged(rule, wave.clone(), Format::Saleae, 1e6), [format!("{rule} fail")]);
    for format in [Format::Sigrok, Format::Vcd, Format::Saleae] {
        let verdicts = judged(rule, wave.clone(), format, rate);
        assert!(verdicts.contains(&format!("{rule} inconclusive")), "{format:?}: {verdicts:?}");
        assert!(verdicts.iter().all(|verdict| verdict.ends_with("inconclusive")), "{format:?}: {verdicts:?}");
    }
}

#[test]
fn too_few_samples_for_a_bit_fail_nobody() {
    let capture = rtu(9_600.0).idle(PAUSE).send(VALUES).idle(PAUSE).saved(Format::Sigrok, 12.5e3);
    let ran = analyze_file(&capture, "modbus-rtu", &["--baud", "9600", "--frame", "8E1"]);
    assert_eq!((ran.code, ran.with(&["pass", "fail", "warn", "error"])), (4, vec![]));
    assert!(ran.stdout.contains("1.3 samples"), "{}", ran.stdout);
}
