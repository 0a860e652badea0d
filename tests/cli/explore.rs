//! `explore`, on the simulators and on a slave with faults that no written case knows.

mod simulators;
mod slave;

use rstest::rstest;
use serde_json::Value;

use self::slave::{DEVICE, Quirk, Slave};
use crate::support::{Lab, Ran, free_port};

fn on_slave(lab: &Lab, slave: &Slave, arguments: &[&str]) -> Ran {
    lab.write("device.yaml", DEVICE);
    lab.report(&[arguments, &["--rig", &slave.url, "--device", "device.yaml"]].concat())
}

/// The frames that were sent in a case.
fn sent(case: &Value) -> Vec<&Value> {
    let traffic = case["traffic"].as_array().unwrap().iter();
    traffic.filter(|entry| entry["direction"] == "sent" && entry["kind"] == "frame").collect()
}

#[rstest]
#[case::one_alignment_of_a_write(Quirk::CoilAlignment, "0fh-not-read-back-by-01h", "start", 5)]
#[case::one_alignment_of_a_read(Quirk::ReadAlignment, "04h-reads-disagree", "function", 4)]
#[case::one_multiple_of_a_read(Quirk::ReadMultiple, "10h-not-read-back-by-03h", "quantity", 32)]
#[case::one_multiple_of_a_write(Quirk::WriteMultiple, "10h-valid-refused", "quantity", 16)]
#[case::one_value_of_all(Quirk::AnyValue(0x6B1D), "10h-not-read-back-by-03h", "byte_count", 2)]
#[case::one_special_value(Quirk::SpecialValue, "06h-not-read-back-by-03h", "value", 0x8000)]
#[case::across_a_boundary(Quirk::Boundary, "10h-not-read-back-by-03h", "start", 255)]
#[case::refusal_after_an_exception(Quirk::RefusesAfterException, "upset-after-exception", "start", 0)]
#[case::lost_write_after_an_exception(Quirk::ForgetsAfterException, "10h-not-read-back-by-03h", "quantity", 1)]
fn a_subtle_fault_is_found_shrunk_and_replayed(
    #[case] quirk: Quirk,
    #[case] id: &str,
    #[case] field: &str,
    #[case] plainest: u64,
) {
    let (lab, slave) = (Lab::new(), Slave::tcp(quirk));
    let before = slave.contents();
    let ran = on_slave(&lab, &slave, &["explore", "modbus-tcp/slave", "--allow-writes", "--out", "found.yaml"]);
    assert_eq!((ran.code, ran.verdict(id)), (1, "fail"), "{}", ran.stdout);
    assert_eq!(ran.with(&["pass"]), ["exploration", "put-back"], "{}", ran.stdout);
    assert!(sent(ran.case(id)).iter().any(|frame| frame["fields"][field] == plainest), "{}", ran.stdout);
    let found = ran.with(&["fail"]);
    assert!(found.iter().all(|id| sent(ran.case(id)).len() <= 5), "{}", ran.stdout);
    assert_eq!(slave.contents(), before);

    let replayed = on_slave(&lab, &Slave::tcp(quirk), &["run", "found.yaml", "--allow-writes"]);
    assert_eq!(replayed.with(&["fail"]), found, "{}", replayed.stdout);
    let mended = Slave::tcp(Quirk::None);
    let replayed = on_slave(&lab, &mended, &["run", "found.yaml", "--allow-writes"]);
    assert_eq!((replayed.code, replayed.with(&["pass"])), (0, found), "{}", replayed.stdout);
    assert_eq!(mended.contents(), before);
}

#[test]
fn a_slave_that_takes_other_lawful_choices_raises_nothing() {
    let (lab, slave) = (Lab::new(), Slave::tcp(Quirk::Restless));
    let arguments = ["explore", "modbus-tcp/slave", "--allow-writes"];
    let ran = on_slave(&lab, &slave, &arguments);
    assert_eq!((ran.code, ran.cases().len()), (0, 2), "{}", ran.stdout);
    assert!(ran.stdout.contains("change by themselves, and are not judged: holding register 7\n"), "{}", ran.stdout);
}

#[test]
fn a_suite_that_includes_none_of_ours_is_explored_and_its_slave_put_back() {
    let (lab, slave) = (Lab::new(), Slave::tcp(Quirk::None));
    let before = slave.contents();
    let header = "format: 1\nsuite: lab/slave\ntitle: Ours\nprotocol: modbus-tcp\nsimulator: modbus-tcp-slave\n";
    lab.write("own.yaml", format!("{header}links: {{main: \"tcp://\"}}\ncases: []\n"));
    let ran = on_slave(&lab, &slave, &["explore", "own.yaml", "--allow-writes", "--count", "300"]);
    assert_eq!(ran.with(&["pass"]), ["exploration", "put-back"], "{}", ran.stdout);
    assert_eq!(slave.contents(), before);
}

#[rstest]
#[case::sdi12("protocol: sdi12\nsimulator: sdi12-sensor\nlinks: {main: 'serial://?baud=1200&frame=7E1&duplex=half'}")]
#[case::slt812(
    "simulator: slt812-station\ninclude: [builtin:slt812/parts/link.yaml, builtin:slt812/parts/serving.yaml]"
)]
fn a_suite_without_fragments_that_put_back_is_explored_with_writes(#[case] header: &str) {
    let lab = Lab::new();
    lab.write("own.yaml", format!("format: 1\nsuite: own\n{header}\ncases: []\n"));
    let ran = lab.report(&["explore", "own.yaml", "--allow-writes", "--count", "600"]);
    assert_eq!((ran.code, ran.with(&["pass"])), (0, vec!["exploration", "put-back"]), "{}", ran.stdout);
}

#[test]
fn a_device_that_stops_is_brought_back_and_explored_further() {
    let (lab, slave) = (Lab::new(), Slave::tcp(Quirk::Stops));
    let ran = on_slave(&lab, &slave, &["explore", "modbus-tcp/slave", "--allow-writes", "--count", "3000"]);
    let case = ran.case("stops-the-device");
    assert_eq!((ran.code, &case["verdict"], &case["stopped_device"]), (1, &"fail".into(), &true.into()));
    assert_eq!(sent(case).len(), 2, "{}", ran.stdout);
    assert_eq!(sent(case)[0]["fields"]["value"], 0xFFFF);
    assert_eq!(ran.with(&["pass"]), ["exploration", "put-back"], "{}", ran.stdout);
}

#[test]
fn without_leave_nothing_is_sent_that_could_write() {
    let (lab, slave) = (Lab::new(), Slave::rtu());
    // Frames may run together on a busy machine, so the verdicts are not looked at.
    let ran =
        on_slave(&lab, &slave, &["explore", "modbus-rtu/slave", "--count", "1200", "--set", "response_timeout=200ms"]);
    assert_eq!(ran.case("put-back")["skip_cause"], "not-allowed");
    let heard = &slave.state().heard;
    let crc = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);
    assert!(heard.iter().any(|frame| crc.checksum(frame) != 0), "no frame was damaged");
    assert!(heard.iter().any(|frame| frame[0] == 0), "no frame was broadcast");
    for frame in heard {
        assert!([0, 9, 246].contains(&frame[0]) || frame[0] > 247, "{frame:02X?} may be another slave's");
        let is_read = [1, 2, 3, 4, 7, 0x0B, 0x0C, 0x11, 0x14, 0x18, 0x2B].contains(&frame[1]);
        let is_no_function = [0, 0x3F, 0x81, 0x82, 0x83, 0x84].contains(&frame[1]);
        assert!(is_read || is_no_function || frame[1..4] == [8, 0, 0], "{frame:02X?}");
    }
}

#[test]
fn only_what_is_marked_writable_is_ever_written() {
    let (lab, slave) = (Lab::new(), Slave::tcp(Quirk::None));
    let ran = on_slave(&lab, &slave, &["explore", "modbus-tcp/slave", "--allow-writes", "--count", "4000"]);
    assert_eq!(ran.code, 0, "{}", ran.stdout);
    let state = slave.state();
    let writes: Vec<_> = state.heard.iter().filter(|frame| [6, 16].contains(&frame[7])).collect();
    assert!(writes.len() > 500);
    for frame in writes {
        let start = usize::from(u16::from_be_bytes([frame[8], frame[9]]));
        let registers = if frame[7] == 6 { 1 } else { usize::from(frame.get(12).copied().unwrap_or(0) / 2) };
        assert!(start + registers <= 300 || start >= 320, "{frame:02X?}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_puts_everything_back() {
    use nix::sys::signal::{Signal, kill};

    let (lab, slave) = (Lab::new(), Slave::tcp(Quirk::None));
    let before = slave.contents();
    lab.write("device.yaml", DEVICE);
    let bench = ["--rig", &slave.url, "--device", "device.yaml", "--json", "results.json"];
    let mut command =
        lab.command(&[&["explore", "modbus-tcp/slave", "--allow-writes", "--for", "10min"], &bench[..]].concat());
    let mut child = command.stdout(std::process::Stdio::null()).spawn().unwrap();
    while slave.contents().0 == before.0 || slave.contents().1 == before.1 {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it wrote");
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    kill(nix::unistd::Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert_eq!(slave.contents(), before);
    let cases = &serde_json::from_str::<Value>(&lab.read("results.json")).unwrap()["cases"];
    assert_eq!((&cases[0]["reason"], &cases[1]["verdict"]), (&"the run was interrupted".into(), &"pass".into()));
}

#[test]
fn a_bench_without_a_device_is_an_error_and_no_finding() {
    let lab = Lab::new();
    lab.write("device.yaml", DEVICE);
    let url = format!("tcp://127.0.0.1:{}", free_port());
    let ran = lab.report(&["explore", "modbus-tcp/slave", "--rig", &url, "--device", "device.yaml"]);
    assert_eq!((ran.code, ran.with(&["error"]), ran.cases().len()), (3, vec!["exploration"], 1), "{}", ran.stdout);
}

#[rstest]
#[case(&["mqtt/client"], "mqtt/client cannot be explored")]
#[case(&["modbus-rtu/master"], "there are models only for modbus-rtu/slave")]
#[case(&["modbus-rtu"], "takes one suite")]
#[case(&["modbus-tcp/slave", "--rig", "tcp://127.0.0.1:1"], "takes a device file with a table")]
#[case(&["slt812/station", "--set", "work_mode=report"], "answers no query")]
#[case(&["sdi12/sensor", "--fault", "bad-checksun"], "bad-checksum")]
#[case(&["sdi12/sensor", "--for", "10"], "has no unit")]
#[case(&["sdi12/sensor", "--count", "0"], "--count")]
fn what_cannot_be_explored_is_refused(#[case] arguments: &[&str], #[case] said: &str) {
    let ran = Lab::new().run(&[&["explore"], arguments].concat());
    assert_eq!(ran.code, 2);
    assert!(ran.stderr.contains(said), "{}", ran.stderr);
}
