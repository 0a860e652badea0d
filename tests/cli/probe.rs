//! `probe` on a pseudo-terminal: against the simulator, and through an adapter that hears itself.

use std::fs::File;
use std::io::{Read, Write};
use std::thread::{sleep, spawn};
use std::time::Duration;

use nix::pty::openpty;
use nix::unistd::ttyname;
use rstest::rstest;

use crate::support::{Lab, Ran};

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

/// Probes a terminal whose other end gives each request's `answer`, after the request itself if it `echoes`.
fn probe_mock(
    lab: &Lab,
    protocol: &str,
    echoes: bool,
    mut answer: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static,
) -> Ran {
    let terminal = openpty(None, None).unwrap();
    let path = ttyname(&terminal.slave).unwrap();
    let mut line = File::from(terminal.master);
    spawn(move || {
        let mut buffer = [0; 256];
        while let Ok(count @ 1..) = line.read(&mut buffer) {
            // A UART hands over an echo in pieces.
            for piece in buffer[..count].chunks(3).filter(|_| echoes) {
                line.write_all(piece).unwrap();
                sleep(Duration::from_millis(2));
            }
            line.write_all(&answer(&buffer[..count])).unwrap();
        }
    });
    // As with a USB adapter, an answer can be in before our request is known to be out.
    let link = format!("{{url: 'serial://{}', latency: 100ms}}", path.display());
    lab.write("probed.yaml", format!("format: 1\nlinks: {{main: {link}}}"));
    let limits = ["--address", "1", "--timeout", "500ms", "--scan-time", "1ms", "--out", "."];
    lab.run(&[&["probe", "--rig", "probed.yaml", "--protocol", protocol], &limits[..]].concat())
}

/// A slave whose only function is 08, which is answered with the request's own bytes (AP 6.8.1).
fn slave(request: &[u8]) -> Vec<u8> {
    let refusal = [request[0], request[1] | 0x80, 1];
    if request[1] == 8 { request.to_vec() } else { [&refusal[..], &CRC.checksum(&refusal).to_le_bytes()].concat() }
}

#[rstest]
fn an_echo_is_told_from_an_answer_with_the_same_bytes(#[values(false, true)] echoes: bool) {
    let lab = Lab::new();
    let ran = probe_mock(&lab, "modbus-rtu", echoes, slave);
    assert_eq!((ran.code, lab.read("rig.yaml").contains("echo: true")), (0, echoes), "{ran:?}");
    assert!(lab.read("device.yaml").contains("functions: [8]\n"), "{}", lab.read("device.yaml"));
}

#[test]
fn an_echo_does_not_hide_that_a_slave_is_slow() {
    let (lab, mut delay) = (Lab::new(), Duration::from_millis(700));
    let slow_at_first = move |request: &[u8]| {
        sleep(std::mem::take(&mut delay));
        slave(request)
    };
    assert_eq!(probe_mock(&lab, "modbus-rtu", true, slow_at_first).code, 0);
    assert!(!lab.read("device.yaml").contains("response_timeout: 500ms"), "{}", lab.read("device.yaml"));
}

#[test]
fn a_slave_whose_every_answer_is_damaged_is_named() {
    let ran = probe_mock(&Lab::new(), "modbus-rtu", false, |_| vec![1, 0x83, 1, 0, 0]);
    assert!(ran.code == 1 && ran.stderr.contains("only damaged answers came"), "{ran:?}");
}

#[test]
fn an_echo_alone_is_no_device() {
    let ran = probe_mock(&Lab::new(), "modbus-rtu", true, |_| Vec::new());
    assert!(ran.code == 1 && ran.stderr.contains("nothing answered"), "{ran:?}");
}

#[test]
fn a_sensor_is_found_behind_the_echo_of_a_break_and_a_command() {
    let lab = Lab::new();
    let sensor = |command: &[u8]| match command {
        [.., b'?', b'!'] => b"3\r\n".to_vec(),
        [.., b'3', b'I', b'!'] => b"314ACME    PROBE 100\r\n".to_vec(),
        _ => Vec::new(),
    };
    let ran = probe_mock(&lab, "sdi12", true, sensor);
    assert!(ran.code == 0 && lab.read("rig.yaml").contains("echo: true"), "{ran:?}");
    assert!(lab.read("device.yaml").contains("address: \"3\""));
}

#[test]
fn drafts_files_for_a_sensor_and_replaces_none() {
    let lab = Lab::new();
    lab.write("sensor.yaml", "format: 1\naddress: b");
    let _simulator = lab.simulate(&["sdi12/sensor", "--rig", "pty://line", "--device", "sensor.yaml"]);
    let probe = ["probe", "--rig", "serial://line", "--protocol", "sdi12", "--out", "."];
    let ran = lab.run(&probe);
    assert!(ran.code == 0 && ran.stdout.starts_with("wirecheck run sdi12/sensor"), "{ran:?}");
    assert!(lab.read("device.yaml").contains("address: \"b\"") && lab.read("rig.yaml").contains("baud=1200&frame=7E1"));
    assert_eq!(lab.run(&["check", "device.yaml", "rig.yaml"]).code, 0);

    let again = lab.run(&probe);
    assert!(again.code == 2 && again.stderr.contains("replaces nothing"), "{again:?}");
}
