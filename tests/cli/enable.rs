//! The pin that turns a device's line driver on: in a run, and in the capture of that run.

use rstest::rstest;

use crate::lockstep::{bench, run};
use crate::support::{Lab, Ran};

/// Answers a character with 00 00, 20 ms after its UART had it. That takes 22 ms. `ON` and `OFF` are the instants of
/// its driver, in µs from the start of the answer.
const PROGRAM: &str = r#"
echo ready characters; echo has enable
now=0
while read -r word a b; do
  case $word in
    rx) start=$((now / 1000 + 20000))
        set -- $(printf '%s\n' "$((start + ON)):enable:1" "$start:tx:00:00" "$((start + OFF)):enable:0" | sort -n) ;;
    run) if [ $# != 0 ] && [ "${1%%:*}000" -le "$a" ]; then now=${1%%:*}000; echo "${1#*:}" | tr : ' '; shift; else now=$a; fi
         echo "at $now" ;;
  esac
done
"#;
const EXCHANGE: &str = "steps: [send: {hex: '01'}, expect: {hex: 00 00}]";
const RULES: [&str; 4] = ["driver-on-first", "driver-held", "driver-released", "driver-only-when-asked"];

fn driven(on: i64, off: i64) -> Lab {
    let program = PROGRAM.replace("ON", &on.to_string()).replace("OFF", &off.to_string());
    let header = "driver: {release: 7.5ms, tolerance: 0.4ms, clause: the release}\ntimeout: 200ms\nframe_timeout: 30ms";
    bench(&program, "", header, &[EXCHANGE, EXCHANGE])
}

fn causes(ran: &Ran) -> Vec<&str> {
    ran.json["causes"].as_array().unwrap().iter().map(|cause| cause["id"].as_str().unwrap()).collect()
}

#[rstest]
#[case::at_the_very_edges(0, 22_000)]
#[case::at_the_limit(-5_000, 29_900)]
fn a_sound_driver_passes(#[case] on: i64, #[case] off: i64) {
    let ran = run(&driven(on, off));
    assert_eq!(ran.with(&["pass"]), [&["c0", "c1"], &RULES[..]].concat(), "{}", ran.stdout);
    assert_eq!(ran.case("driver-held")["clause"], "the release");
}

#[rstest]
#[case::late_by_a_little(20, 22_000, &["driver-on-first"], "on-late", "switched the driver on 20 µs after its first start bit")]
#[case::late(3_000, 22_000, &["c0", "c1", "driver-on-first"], "on-late", "switched the driver on 3 ms after")]
#[case::in_the_stop_bit(0, 21_427, &["driver-held"], "released-early", "released the driver 573 µs before its last stop bit ended")]
#[case::a_character_early(0, 11_000, &["c0", "c1", "driver-held"], "released-early", "released the driver 11 ms before")]
#[case::past_the_limit(0, 29_901, &["driver-released"], "released-late", "released the driver 7.901 ms after")]
#[case::never(0, 900_000_000, &["c1", "driver-released"], "released-late", "still had the driver on")]
#[case::never_on(800_000_000, 900_000_000, &["c0", "c1", "driver-on-first"], "on-late", "sent with the driver off")]
fn a_fault_of_the_driver_is_one_cause(
    #[case] on: i64,
    #[case] off: i64,
    #[case] failed: &[&str],
    #[case] cause: &str,
    #[case] said: &str,
) {
    let ran = run(&driven(on, off));
    assert_eq!(ran.with(&["fail"]), failed, "{}", ran.stdout);
    assert_eq!(causes(&ran), [format!("s/driver-{cause}")]);
    assert!(failed.iter().all(|id| ran.reason(id).starts_with(said)), "{}", ran.stdout);
}

#[test]
fn a_driver_that_is_on_for_nothing_fails() {
    let program = PROGRAM.replace("ON", "0").replace("OFF", "1000").replace("tx:00:00", "idle");
    let ran = run(&bench(&program, "", "", &["steps: [send: {hex: '01'}, wait: 100ms]"]));
    assert_eq!(ran.with(&["fail"]), ["driver-only-when-asked"], "{}", ran.stdout);
    assert!(ran.reason("driver-only-when-asked").starts_with("had the driver on for 1 ms and sent nothing"));
}

#[test]
fn a_program_without_the_pin_has_no_verdicts_on_it() {
    let program = PROGRAM.replace("; echo has enable", "").replace("ON", "3000").replace("OFF", "4000");
    assert_eq!(run(&bench(&program, "", "", &[EXCHANGE])).with(&["pass", "fail", "skip"]), ["c0"]);
}

/// A Modbus read and its answer at 9600 8N1, on one wire, as a VCD in µs. The pin is the channel `de`.
fn capture(release_us: f64, is_active_low: bool) -> String {
    const BIT: f64 = 1e6 / 9600.0;
    // The frames of MODBUS Application Protocol 6.3, for slave 17.
    let request = [0x11, 0x03, 0x00, 0x6B, 0x00, 0x03, 0x76, 0x87];
    let answer = [0x11, 0x03, 0x06, 0x02, 0x2B, 0x00, 0x00, 0x00, 0x64, 0xC8, 0xBA];
    let pin = |on: bool| format!("{}p", u8::from(on != is_active_low));
    let mut changes = vec![(0.0, "1w".to_owned()), (0.0, pin(false))];
    for begin in [50_000.0, 150_000.0] {
        let (on, off) = (begin + 20_000.0, begin + 20_000.0 + 110.0 * BIT + release_us);
        changes.extend([(on - 10.0, pin(true)), (off, pin(false))]);
        for (start, frame, until) in [(begin, &request[..], f64::MAX), (on, &answer[..], off)] {
            let bits = frame.iter().flat_map(|byte: &u16| (0..10).map(move |bit| (byte << 1 | 0x200) >> bit & 1));
            let timed = bits.enumerate().map(|(index, level)| (start + index as f64 * BIT, level));
            changes.extend(
                timed.map(|(at, level)| if at < until { (at, format!("{level}w")) } else { (until, "1w".into()) }),
            );
        }
    }
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let body: String = changes.iter().map(|(at, change)| format!("#{}\n{change}\n", at.round())).collect();
    format!(
        "$timescale 1 us $end\n$var wire 1 w bus $end\n$var wire 1 p de $end\n$enddefinitions $end\n{body}#900000\n"
    )
}

#[rstest]
#[case::sound(50.0, &[], &[])]
#[case::active_low(50.0, &["--enable-low"], &[])]
#[case::cut(-573.0, &[], &["driver-held"])]
#[case::late(4_000.0, &[], &["driver-released"])]
fn a_capture_s_third_channel_is_judged(#[case] release_us: f64, #[case] flags: &[&str], #[case] failed: &[&str]) {
    let lab = Lab::new();
    lab.write("bus.vcd", capture(release_us, !flags.is_empty()));
    let line = ["analyze", "bus.vcd", "--protocol", "modbus-rtu", "--baud", "9600", "--frame", "8N1", "--enable", "de"];
    let ran = lab.report(&[&line, flags].concat());
    assert_eq!(ran.with(&["fail"]), failed, "{}{}", ran.stdout, ran.stderr);
    assert_eq!(
        (ran.verdict("driver-on-first"), &ran.case("driver-held")["suite"]),
        ("pass", &"modbus-rtu/slave".into())
    );
}

#[test]
fn the_waveform_and_the_diagram_show_the_pin() {
    let lab = driven(-1_000, 11_000);
    lab.run(&["run", "s.yaml", "--rig", "rig.yaml", "--vcd", "run.vcd", "--html", "run.html"]);
    assert!(lab.read("run.html").contains(r#"<rect class="driver""#));
    let vcd = lab.read("run.vcd");
    assert!(vcd.contains("_enable $end"), "{vcd}");
    let mut now = 0;
    let mut switches = Vec::new();
    for line in vcd.lines() {
        now = line.strip_prefix('#').map_or(now, |ticks| ticks.parse().unwrap());
        switches.extend(line.strip_suffix('#').map(|level| (level, now)));
    }
    assert_eq!((switches[0], switches[1].0, switches[2].0), (("0", 0), "1", "0"));
    assert_eq!(switches[2].1 - switches[1].1, 120_000, "12 ms in ticks of 100 ns");
}
