//! The first five minutes, and serial servers that ser2net cannot stand for.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;

use rstest::rstest;

use crate::support::{Lab, project};

#[test]
fn init_writes_files_that_are_valid_and_replaces_none() {
    let lab = Lab::new();
    assert_eq!(lab.run(&["init", "My 水表"]).code, 0);
    let checked = lab.run(&["check", "My 水表/suite.yaml", "My 水表/rig.yaml", "My 水表/device.yaml"]);
    assert!(checked.code == 0 && checked.stdout.contains("suite my-水表,"), "{checked:?}");
    lab.write("rig.yaml", "mine");
    assert_eq!(lab.run(&["init"]).code, 2);
    assert_eq!((lab.read("rig.yaml").as_str(), lab.path("suite.yaml").exists()), ("mine", false));
}

#[test]
fn decode_and_encode_take_a_suites_frame() {
    let (lab, suite) = (Lab::new(), project("src/cli/starter/suite.yaml"));
    let decoded = lab.run(&["decode", &suite, "AA 55 02 01 01 10 50", "--json"]);
    let fields = std::fs::File::open(lab.write("fields.json", &decoded.stdout)).unwrap();
    assert_eq!(lab.command(&["encode", &suite]).stdin(fields).output().unwrap().stdout, b"AA550201011050\n");
    let damaged = lab.run(&["decode", &suite, "AA 55 02 01 01 10 51"]);
    assert!(damaged.code == 1 && damaged.stderr.contains("should be 10 50"), "{damaged:?}");
}

#[rstest]
fn the_saved_schemas_are_current(#[values("suite", "rig", "device", "baseline", "clauses")] kind: &str) {
    let saved = std::fs::read_to_string(project(&format!("schemas/{kind}.json"))).unwrap();
    assert!(Lab::new().run(&["schema", kind]).stdout == saved, "run: wirecheck schema {kind} > schemas/{kind}.json");
}

#[rstest]
fn completions_know_the_flags(#[values("bash", "zsh", "fish", "powershell", "elvish")] shell: &str) {
    assert!(Lab::new().run(&["completions", shell]).stdout.contains("allow-writes"));
}

#[rstest]
#[case("labgrid: bench-1", 0, "a rig with 1 link")]
#[case("links: {main: 'serial://COM3?baud=9600'}", 0, "a rig with 1 link")]
#[case("links: {main: 'labgrid://'}", 2, "`labgrid: PLACE`")]
#[case("links: {main: 'serial://COM3?pty=true'}", 2, "`pty` goes with")]
#[case("links: {main: {url: 'rfc2217://127.0.0.1:1', rts: high}}", 2, "`rts` goes with a local port")]
fn a_rig_is_checked_without_its_bench(#[case] keys: &str, #[case] code: i32, #[case] words: &str) {
    let lab = Lab::new();
    lab.write("rig.yaml", format!("format: 1\n{keys}"));
    let ran = lab.run(&["check", "rig.yaml"]);
    assert!(ran.code == code && [&ran.stdout, &ran.stderr].iter().any(|text| text.contains(words)), "{ran:?}");
}

#[test]
fn a_missing_labgrid_client_is_an_error_of_the_rig() {
    let lab = Lab::new();
    lab.write("rig.yaml", "format: 1\nlabgrid: {place: bench-1, client: ./absent}");
    let ran = lab.run(&["run", "modbus-rtu/slave", "--rig", "rig.yaml"]);
    assert!(ran.code == 3 && ran.stdout.contains("install labgrid"), "{ran:?}");
}

/// A server whose port has no odd parity, which reports line states, and which sends `answer` after `request`.
fn serial_server(request: &'static [u8], answer: &'static [u8]) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("rfc2217://{}", listener.local_addr().unwrap());
    thread::spawn(move || -> std::io::Result<()> {
        let (mut stream, _) = listener.accept()?;
        stream.set_nodelay(true)?;
        stream.write_all(b"\xFF\xFD\x2C")?;
        let (mut reader, mut piece) = (BufReader::new(stream.try_clone()?), Vec::new());
        while reader.read_until(0xF0, &mut piece)? > 0 {
            let begin = piece.windows(3).position(|bytes| bytes == b"\xFF\xFA\x2C").unwrap();
            let (data, command) = piece.split_at_mut(begin);
            match &mut command[3..] {
                [1, baud @ .., _, _] => baud.copy_from_slice(&9600_u32.to_be_bytes()),
                [3, parity @ 2, ..] => *parity = 1,
                [5, dtr @ 7, ..] => *dtr = 8,
                _ => {}
            }
            command[3] += 100;
            stream.write_all(&[if data == request { answer } else { &[] }, command].concat())?;
            piece.clear();
        }
        Ok(())
    });
    url
}

#[rstest]
#[case::a_break("8N1", b"1", b"\xFF\xFA\x2C\x6A\x10\xFF\xF0", "{event: break}", "pass", "")]
#[case::a_parity_error("8E1", b"1", b"O\xFF\xFA\x2C\x6A\x04\xFF\xF0K", "{regex: OK}", "fail", "parity error")]
#[case::seven_bits_and_parity("7E1", b"\xB1", b"\xCF\x4B", "{text: OK}", "pass", "")]
#[case::a_frame_refused("8O1", b"1", b"OK", "{text: OK}", "error", "does not take the parity")]
#[case::a_rate_refused("8N1&baud=1200", b"1", b"OK", "{text: OK}", "error", "does not take the baud rate")]
fn what_a_serial_server_reports_is_heeded(
    #[case] frame: &str,
    #[case] request: &'static [u8],
    #[case] answer: &'static [u8],
    #[case] expected: &str,
    #[case] verdict: &str,
    #[case] reason: &str,
) {
    let lab = Lab::new();
    let steps = format!("[send: {{text: '1'}}, expect: {expected}]");
    lab.write("s.yaml", format!("format: 1\nsuite: s\ntimeout: 20s\ncases: {{id: it, title: It, steps: {steps}}}"));
    let ran = lab.report(&["run", "s.yaml", "--rig", &format!("{}?frame={frame}", serial_server(request, answer))]);
    assert!(ran.verdict("it") == verdict && ran.stdout.contains(reason), "{}", ran.stdout);
}
