//! The SL/T 812.1 suites between two processes, and what they send to a device that may not be changed.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use rstest::rstest;

use crate::support::{Lab, Ran, free_port};

const WRONG: [&str; 4] = ["fail", "warn", "error", "inconclusive"];

/// Passes a stream on in pieces of random length. Now and then it waits first, so that frames run together.
fn chop(mut from: TcpStream, mut to: TcpStream, seed: u64) -> std::io::Result<()> {
    let (mut random, mut buffer) = (fastrand::Rng::with_seed(seed), [0; 256]);
    to.set_nodelay(true)?;
    loop {
        thread::sleep(Duration::from_millis(if random.u8(..4) == 0 { 8 } else { 1 }));
        let most = if random.bool() { random.usize(1..24) } else { buffer.len() };
        match from.read(&mut buffer[..most]) {
            Ok(count @ 1..) => to.write_all(&buffer[..count])?,
            _ => return to.shutdown(Shutdown::Both),
        }
    }
}

/// The address of a relay that chops both directions of each connection to `target`.
fn relay_to(target: String) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    thread::spawn(move || {
        for (near, seed) in listener.incoming().flatten().zip((0..).step_by(2)) {
            // Until the other end listens, the connection is dropped, and a station dials again.
            let Ok(far) = TcpStream::connect(&target) else { continue };
            let (near_too, far_too) = (near.try_clone().unwrap(), far.try_clone().unwrap());
            thread::spawn(move || chop(near, far, seed));
            thread::spawn(move || chop(far_too, near_too, seed + 1));
        }
    });
    address
}

/// Runs the functional cases of `suite` against its simulator, which has `fault` and reports whenever it likes.
fn against_simulator(suite: &str, keys: &str, fault: &[&str], options: &[&str]) -> Ran {
    let lab = Lab::new();
    // Half of the timeout ends a frame, and a stall of the relay must not.
    lab.write(
        "device.yaml",
        format!("format: 1\nresponse_timeout: 1s\nsimulation: {{report_interval: 700ms}}\n{keys}"),
    );
    let simulate = |rig: &str| lab.simulate(&[&[suite, "--device", "device.yaml", "--rig", rig], fault].concat());
    let (_simulator, rig) = if suite == "slt812/centre" {
        let simulator = simulate("tcp-listen://127.0.0.1:0");
        let rig = format!("tcp://{}", relay_to(simulator.address("main").to_owned()));
        (simulator, rig)
    } else {
        let ours = format!("127.0.0.1:{}", free_port());
        (simulate(&format!("tcp://{}", relay_to(ours.clone()))), format!("tcp-listen://{ours}"))
    };
    lab.report(&[&["run", suite, "--device", "device.yaml", "--rig", &rig, "--kind", "function"], options].concat())
}

#[track_caller]
fn assert_passed(ran: &Ran, ids: &[&str]) {
    assert!(ran.code == 0 && ran.with(&WRONG).is_empty(), "{}", ran.stdout);
    for id in ids {
        assert_eq!(ran.verdict(id), "pass", "{id}");
    }
}

#[rstest]
#[case::hex("frame: hex\nwritable: [clock, password]", &["answer-packet-resent", "changes-password", "sets-clock-far"])]
#[case::ascii("frame: ascii\nwork_mode: confirmed-report", &["answer-packet-resent", "reads-configuration"])]
#[case::format2("frame: format2", &["answer-packets", "fcb-counts-down", "stale-frame-ignored"])]
fn a_station_passes_with_frames_split_and_joined(#[case] keys: &str, #[case] ids: &[&str]) {
    let ran = against_simulator("slt812/station", keys, &[], &["--allow-writes"]);
    assert_passed(&ran, &[ids, &["well-formed", "repeats-at-most-twice", "bad-checksum-ignored"]].concat());
}

#[test]
fn a_centre_passes_with_frames_split_and_joined() {
    let ran = against_simulator("slt812/centre", "", &[], &["--skip", "*-length-*"]);
    assert_passed(&ran, &["confirms-timed-report", "asks-for-each-lost-packet", "bad-password-ignored"]);
}

#[test]
fn a_stray_byte_is_a_warning_and_costs_no_frame() {
    let only = ["--only", "nothing-between-frames", "--only", "answers-real-time"];
    let ran = against_simulator("slt812/station", "", &["--fault", "stray-byte"], &only);
    assert_eq!(
        (ran.verdict("nothing-between-frames"), ran.verdict("answers-real-time")),
        ("warn", "pass"),
        "{}",
        ran.stdout
    );
}

#[test]
fn a_station_that_takes_any_password_fails() {
    let ran =
        against_simulator("slt812/station", "", &["--fault", "accepts-any-password"], &["--only", "bad-password-*"]);
    assert_eq!((ran.code, ran.with(&WRONG)), (1, vec!["bad-password-ignored"]), "{}", ran.stdout);
}

const ONE_WRITABLE: &str =
    "points: [{address: 1, value: 1, restore: 0, writable: true}, {address: 2, kind: double, value: 2, restore: 1}]";

#[test]
fn only_a_writable_point_is_executed() {
    let ran = against_simulator("slt812/control", ONE_WRITABLE, &[], &["--allow-writes"]);
    assert_passed(&ran, &["single-executed", "double-selected-and-cancelled", "unselected-not-executed"]);
    assert_eq!([ran.verdict("double-executed"), ran.verdict("setpoint-executed")], ["skip"; 2]);
}

#[rstest]
#[case::not_allowed(ONE_WRITABLE, &[])]
#[case::no_state_to_return_to("points: [{address: 1, value: 1, writable: true}]", &["--allow-writes"])]
#[case::no_point_named("", &["--allow-writes"])]
fn otherwise_a_control_station_is_sent_nothing(#[case] keys: &str, #[case] options: &[&str]) {
    let (lab, listener) = (Lab::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    lab.write("device.yaml", format!("format: 1\n{keys}"));
    let rig = format!("tcp://{}", listener.local_addr().unwrap());
    let ran = lab.run(&[&["run", "slt812/control", "--device", "device.yaml", "--rig", &rig], options].concat());
    listener.set_nonblocking(true).unwrap();
    let heard = listener.accept().map_or(0, |(mut stream, _)| stream.read(&mut [0; 64]).unwrap_or(0));
    assert_eq!((ran.code, heard), (2, 0), "{}", ran.stdout);
}

#[test]
fn decode_names_each_element_in_both_languages() {
    let frame = "682668B27856341200320700050010260821F1F1785634120048F0F00010260821391A8003FF3412054C16";
    let ran = Lab::new().run(&["decode", "slt812-format2", frame]);
    assert_eq!(ran.code, 0);
    for shown in ["water level", "瞬时河道水位", "-3.80 m"] {
        assert!(ran.stdout.contains(shown), "{}", ran.stdout);
    }
}

#[test]
fn a_simulator_that_would_report_without_a_pause_is_refused() {
    let ran = Lab::new().run(&["run", "slt812/station", "--set", "simulation.report_interval=1us"]);
    assert!(ran.code == 2 && ran.stderr.contains("at least 100ms"), "{ran:?}");
}

#[rstest]
#[case::from_its_reports("functions=[0x32, 0x51]")]
#[case::when_it_only_answers("functions=[0x51]")]
fn a_station_with_the_other_crc_is_told_the_reading(#[case] functions: &str) {
    let only = ["--only", "answers-clock", "--only", "well-formed"];
    let ran = Lab::new()
        .report(&[&["run", "slt812/station", "--fault", "other-crc", "--set", functions], &only[..]].concat());
    assert_eq!([ran.verdict("well-formed"), ran.verdict("answers-clock")], ["fail", "inconclusive"], "{}", ran.stdout);
    assert!(ran.reason("well-formed").contains("`crc: forward`"), "{}", ran.stdout);
}

#[rstest]
#[case("frame=hex", &["7.3.4.3.9 a", "7.3.2.2", "7.5.3.1"], "7.3.4.2.10 a")]
#[case("frame=format2", &["7.3.4.2.10 a", "7.3.2.2"], "7.3.4.3.9 a")]
fn clauses_of_another_format_are_not_applicable(#[case] frame: &str, #[case] excluded: &[&str], #[case] passed: &str) {
    let lab = Lab::new();
    lab.run(&[
        "run",
        "slt812/station",
        "--set",
        frame,
        "--only",
        "answers-clock",
        "--only",
        "well-formed",
        "--html",
        "r.html",
    ]);
    let page = lab.read("r.html");
    let row = |id: &str| page.split("<tr>").find(|row| row.contains(&format!("812.1 {id}</th>"))).unwrap();
    for id in excluded {
        assert!(row(id).contains("Not applicable") && row(id).contains("<code>f"), "{}", row(id));
    }
    assert!(row(passed).contains("badge pass"), "{}", row(passed));
}

#[test]
fn a_centre_with_the_other_crc_is_told_the_reading_once() {
    let ran = Lab::new().report(&["run", "slt812/centre", "--fault", "wants-other-crc"]);
    assert!(ran.reason("confirms-test-report").contains("`crc: forward`"), "{}", ran.stdout);
    assert!(ran.with(&["fail"]).len() <= 2, "{}", ran.stdout);
}

#[rstest]
#[case("observed-too-early", "report-observed-recently")]
#[case("frozen-value", "report-follows-values")]
fn data_that_may_be_old_fail_only_against_a_stated_sampling_interval(#[case] fault: &str, #[case] case: &str) {
    let lab = Lab::new();
    lab.write("device.yaml", "format: 1\nquantities: [{name: Z, values: [1, 2], tolerance: 0.1}]");
    let run = ["run", "slt812/station", "--device", "device.yaml", "--fault", fault, "--only", case];
    let ran = lab.report(&run);
    assert_eq!(ran.verdict(case), "inconclusive", "{}", ran.stdout);
    assert!(ran.reason(case).contains("state `sampling_interval`"), "{}", ran.stdout);
    assert_eq!(lab.report(&[&run[..], &["--set", "sampling_interval=10min"]].concat()).verdict(case), "fail");
}

#[rstest]
#[case("{name: PIC, values: [1, 2], tolerance: 0}", "no quantity")]
#[case("{name: Z, values: [], tolerance: 0}", "two values")]
#[case("{name: Z, values: [1, 2], tolerance: 0.5}", "two values")]
fn a_quantity_that_could_not_fail_is_refused(#[case] quantity: &str, #[case] why: &str) {
    let lab = Lab::new();
    lab.write("device.yaml", format!("format: 1\nquantities: [{quantity}]"));
    let ran = lab.run(&["run", "slt812/station", "--device", "device.yaml"]);
    assert!(ran.code == 2 && ran.stderr.contains(why), "{ran:?}");
}
