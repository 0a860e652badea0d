//! A Modbus TCP server with four holding registers, whose exceptions state one byte too many.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::spawn;

use crate::support::Lab;

fn serve(mut connection: TcpStream) {
    let mut request = [0; 256];
    while let Ok(8..) = connection.read(&mut request) {
        let [start, count] = [8, 10].map(|at| usize::from(u16::from_be_bytes([request[at], request[at + 1]])));
        let exception = |code: u8| vec![4, 1, request[7] | 0x80, code];
        let answer = match request[7] {
            3 if !(1..=125).contains(&count) => exception(3),
            3 if start + count > 4 => exception(2),
            3 => [vec![3 + 2 * count as u8, 1, 3, 2 * count as u8], vec![0; 2 * count]].concat(),
            _ => exception(1),
        };
        let _ = connection.write_all(&[&request[..5], &answer].concat());
    }
}

/// Its URL.
fn server() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("tcp://{}", listener.local_addr().unwrap());
    spawn(move || listener.incoming().flatten().for_each(|connection| drop(spawn(|| serve(connection)))));
    url
}

#[test]
fn probe_names_the_damaged_answers_and_finds_the_map() {
    let ran = Lab::new().run(&["probe", "--rig", &server(), "--scan-time", "1ms", "--timeout", "200ms"]);
    assert!(ran.stdout.contains("- {start: 0, count: 4}") && !ran.stdout.contains("coils"), "{ran:?}");
    assert!(ran.stderr.contains("of its answers were damaged") && ran.stdout.contains("the length is 4"), "{ran:?}");
}

#[test]
fn run_gives_the_failures_one_cause() {
    let lab = Lab::new();
    lab.write("device.yaml", "format: 1\nfunctions: [3]\nholding_registers: [{start: 0, count: 4}]");
    let only = ["--only", "read-holding-registers-zero", "--only", "read-holding-registers-too-many"];
    let run = ["run", "modbus-tcp/slave", "--rig", &server(), "--device", "device.yaml"];
    let ran = lab.report(&[&run[..], &only].concat());
    let causes: Vec<_> = ran.json["causes"].as_array().unwrap().iter().map(|cause| &cause["id"]).collect();
    assert_eq!(causes, ["modbus-tcp/slave/frame-length"]);
    assert!(ran.with(&["fail"]).len() >= 2, "{ran:?}");
}
