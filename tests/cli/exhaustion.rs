//! Input that would take all memory, and devices that would keep a wait from ending.

use std::io::{Cursor, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use rstest::rstest;

use crate::support::Lab;

/// A device on loopback that does this with each connection.
fn device(serve: fn(TcpStream)) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("tcp://{}", listener.local_addr().unwrap());
    thread::spawn(move || listener.incoming().flatten().for_each(|stream| drop(thread::spawn(move || serve(stream)))));
    url
}

fn flood_with_test_frames(mut stream: TcpStream) {
    // TESTFR act, of IEC 60870-5-104 clause 5.
    // Fewer than may wait to be taken, so that this other limit cannot end the case first.
    let _ = stream.write_all(&[0x68, 4, 0x43, 0, 0, 0].repeat(19_000));
    loop {
        thread::park();
    }
}

#[rstest]
#[case::reads_our_answers(|stream: TcpStream| {
    let mut answers = stream.try_clone().unwrap();
    thread::spawn(move || std::io::copy(&mut answers, &mut std::io::sink()));
    flood_with_test_frames(stream);
})]
#[case::reads_nothing(flood_with_test_frames)]
fn a_flood_that_is_served_does_not_hold_a_wait(#[case] station: fn(TcpStream)) {
    let lab = Lab::new();
    // The sum stands for a busy machine: on any, serving all of them would take far longer than the wait.
    let suite = "
format: 1
suite: s
protocol: iec104
serve: [{match: {hex: '68 04 43 00 00 00'}, steps: [assert: range(50000) | sum > 0, send: {hex: '68 04 83 00 00 00'}]}]
cases: [{id: c, steps: [expect: {hex: '68 04 0B 00 00 00', timeout: 200ms}]}]";
    lab.write("s.yaml", suite);
    let ran = lab.report(&["run", "s.yaml", "--rig", &device(station)]);
    assert_eq!((ran.code, ran.verdict("c")), (3, "error"), "{}", ran.stdout);
    assert!(ran.reason("c").contains("faster than they can be served"), "{}", ran.stdout);
}

#[test]
fn an_exchange_that_takes_no_simulated_time_comes_to_an_end() {
    let lab = Lab::new();
    let suite = "
format: 1
suite: s
links: {main: 'udp://'}
serve: [{match: {hex: '01'}, steps: [send: {hex: '01'}]}]
simulator: {serve: [{match: {hex: '01'}, steps: [send: {hex: '01'}]}]}
cases: [{id: c, steps: [send: {hex: '01'}, expect: {hex: '02'}]}]";
    lab.write("s.yaml", suite);
    let ran = lab.report(&["run", "s.yaml"]);
    assert!(ran.reason("c").contains("while no time passed"), "{}", ran.stdout);
}

#[test]
fn a_simulator_answers_under_a_flood() {
    let lab = Lab::new();
    let simulator = lab.simulate(&["modbus-tcp/slave", "--rig", "tcp-listen://127.0.0.1:0"]);
    let mut stream = TcpStream::connect(simulator.address("main")).unwrap();
    let mut flood = stream.try_clone().unwrap();
    let requests = [0, 7, 0, 0, 0, 6, 1, 3, 0, 0, 0, 1].repeat(10_000);
    thread::spawn(move || while flood.write_all(&requests).is_ok() {});
    let mut header = [0; 9];
    stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    stream.read_exact(&mut header).unwrap();
    assert_eq!(header, [0, 7, 0, 0, 0, 5, 1, 3, 2]);
}

#[test]
fn probe_gives_up_on_a_port_that_drips() {
    let url = device(|mut stream| {
        while stream.write_all(b"U").is_ok() {
            thread::sleep(Duration::from_millis(30));
        }
    });
    // With this timeout, no stall of the drip passes for silence.
    let ran = Lab::new().run(&["probe", "--rig", &url, "--scan-time", "2s", "--timeout", "20s"]);
    assert_eq!(ran.code, 1);
    assert!(ran.stderr.contains("bytes keep coming"), "{}", ran.stderr);
}

fn numbered(line: &str, count: usize) -> String {
    (0..count).map(|index| line.replace('#', &index.to_string())).collect()
}

const BIG: &str = r#""{{ 'x' * 4000000 }}""#;

#[rstest]
#[case::one_expression(r#"vars: {v: "{{ (['x' * 4000000] * 4000) | join }}"}"#.to_owned(), "4194304 bytes")]
#[case::variables(format!("vars: {{{}}}", numbered("v#: BIG, ", 1_000)), "256 MiB")]
#[case::one_list(format!("vars: {{v: [{}]}}", numbered("BIG, ", 1_000)), "128 MiB")]
#[case::titles("rules: [{for_each: range(1000), id: 'r{{ item }}', title: BIG, valid: true}]".to_owned(), "256 MiB")]
#[case::tables(format!("rules: [{}]", numbered("{for_each: [BIG], id: r#, valid: true}, ", 1_000)), "256 MiB")]
fn check_refuses_a_suite_that_would_grow(#[case] header: String, #[case] limit: &str) {
    let lab = Lab::new();
    let header = header.replace("BIG", BIG);
    lab.write("s.yaml", format!("format: 1\nsuite: s\n{header}\ncases: [{{id: c, steps: [wait: 1ms]}}]"));
    let ran = lab.run(&["check", "s.yaml"]);
    let said = ran.stderr.split_whitespace().filter(|word| *word != "│").collect::<Vec<_>>().join(" ");
    assert_eq!(ran.code, 2, "{said}");
    assert!(said.contains(&format!("limit of {limit}")), "{said}");
}

#[rstest]
#[case::saves("", "", format!("save: {{{}}}", numbered("v#: BIG, ", 1_000)))]
#[case::arguments("fragments: {f: [{use: f, with: {a: BIG, b: BIG}}, {assert: a != b}]}", "", "use: f".to_owned())]
#[case::rules(
    "rules: [{for_each: range(100), id: 'r{{ item }}', valid: true, save: {v: BIG}}]",
    "",
    "wait: 1ms".to_owned()
)]
#[case::simulator("", &format!("{{save: {{{}}}}},", numbered(r#"v#: "{{ 'x' * 65000 }}", "#, 5_000)), "wait: 1ms".to_owned())]
fn a_run_that_would_grow_ends_in_an_error(#[case] header: &str, #[case] served: &str, #[case] step: String) {
    let lab = Lab::new();
    let simulator = format!("simulator: {{serve: [{{steps: [{served} send: {{hex: '01'}}]}}]}}");
    let case = format!("{{id: c, steps: [send: {{hex: '01'}}, expect: {{}}, {step}]}}");
    lab.write("s.yaml", format!("format: 1\nsuite: s\n{header}\n{simulator}\ncases: [{case}]").replace("BIG", BIG));
    let ran = lab.report(&["run", "s.yaml"]);
    let error = ran.with(&["error"])[0];
    assert!(ran.reason(error).contains("limit of 256 MiB"), "{}", ran.stdout);
}

/// A BIFF8 workbook of one sheet, in which each of these cells has the one shared text. Its records are those of MS-XLS 2.4.
fn xls(text: &str, cells: impl Iterator<Item = (u16, u16)>) -> Vec<u8> {
    let record = |kind: u16, data: &[u8]| [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat();
    let begin = |kind: u8| record(0x0809, &[0, 6, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let end = record(0x000A, &[]);
    let length = (text.len() as u16).to_le_bytes();
    let texts = record(0x00FC, &[&[1, 0, 0, 0, 1, 0, 0, 0][..], &length, &[0], text.as_bytes()].concat());
    let sheet_at = |offset: usize| record(0x0085, &[&(offset as u32).to_le_bytes()[..], &[0, 0, 1, 0, b'S']].concat());
    let globals = |offset| [begin(0x05), sheet_at(offset), texts.clone(), end.clone()].concat();
    let mut stream = [globals(globals(0).len()), begin(0x10)].concat();
    for (row, column) in cells {
        stream.extend(record(0x00FD, &[&row.to_le_bytes()[..], &column.to_le_bytes(), &[0; 6]].concat()));
    }
    stream.extend(end);
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}

#[rstest]
#[case::a_cell_at_iv65536(xls("a", [(0, 0), (65_535, 255)].into_iter()), "limit of 2000000 cells")]
#[case::one_text_in_every_cell(
    xls(&"a".repeat(8_000), (0..2_000).flat_map(|row| (0..100).map(move |column| (row, column)))),
    "limit of 512 MiB"
)]
fn a_workbook_that_would_grow_is_refused(#[case] workbook: Vec<u8>, #[case] limit: &str) {
    let lab = Lab::new();
    lab.write("map.xls", workbook);
    let ran = lab.run(&["import", "map.xls"]);
    assert_eq!(ran.code, 2);
    assert!(ran.stderr.contains(limit), "{}", ran.stderr);
}
