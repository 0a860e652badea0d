//! Text logs, in the layouts of the programs that write them.

use std::io::Write;
use std::process::Stdio;

use rstest::rstest;

use super::{READ, VALUES, WRITE, analyze_file, findings};
use crate::support::Lab;

/// `VALUES` with a wrong CRC.
const DAMAGED: &[u8] = &[0x11, 0x03, 0x06, 0x02, 0x2B, 0x00, 0x00, 0x00, 0x64, 0xC8, 0xBB];
/// The master's frames have even places.
const TALK: [&[u8]; 6] = [READ, VALUES, WRITE, WRITE, READ, DAMAGED];

fn spelt(bytes: &[u8], each: fn(&u8) -> String, between: &str) -> String {
    bytes.iter().map(each).collect::<Vec<_>>().join(between)
}

fn spaced(bytes: &[u8]) -> String {
    spelt(bytes, |byte| format!("{byte:02X}"), " ")
}

fn log(line: fn(usize, &[u8]) -> String) -> String {
    TALK.iter().enumerate().map(|(index, frame)| line(index, frame) + "\n").collect()
}

/// The sender and the bytes of each frame.
pub fn listed(bytes: &[u8], protocol: &str) -> Vec<String> {
    let lab = Lab::new();
    lab.write("log", bytes);
    let ran = lab.run(&["analyze", "log", "--protocol", protocol, "--list"]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stdout.lines().map(|line| line.split('\t').skip(2).take(2).collect::<Vec<_>>().join(" ")).collect()
}

fn assert_holds_the_talk(bytes: &[u8]) {
    let said = |(index, frame): (usize, &&[u8])| format!("{} {}", ["master", "slave"][index % 2], spaced(frame));
    assert_eq!(listed(bytes, "modbus-rtu"), TALK.iter().enumerate().map(said).collect::<Vec<_>>());
    assert_eq!(findings(&analyze_file(bytes, "modbus-rtu", &[])), ["modbus-rtu/slave/answers-well-formed fail"]);
}

fn chinese(index: usize, frame: &[u8]) -> String {
    format!("[09:14:01.{:03}]{}{} □", 37 * index, ["发→◇", "收←◆"][index % 2], spaced(frame))
}

#[rstest]
#[case::bare(|_, frame: &[u8]| spaced(frame))]
#[case::counted(|index, frame: &[u8]| format!("{} {}", index + 8, spaced(frame)))]
#[case::the_slaves_own(|index, frame: &[u8]| format!("{}: {}", ["RX", "TX"][index % 2], spaced(frame)))]
#[case::a_listeners(|index, frame: &[u8]| format!("10:00:00.{index:03} RX {}", spaced(frame)))]
#[case::chinese(chinese)]
#[case::dollars(|index, frame: &[u8]| format!("{} {}", ["TX", "RX"][index % 2], spelt(frame, |byte| format!("${byte:02X}"), " ")))]
#[case::on_the_next_line(|index, frame: &[u8]| format!("[2026-03-02 09:14:01.10{index}]# {} HEX>\n{}\n", ["SEND", "RECV"][index % 2], spaced(frame)))]
#[case::in_pieces(|index, frame: &[u8]| frame.chunks(3).map(|piece| format!("{} {}\n", [">>>", "<<<"][index % 2], spaced(piece))).collect())]
#[case::a_byte_to_a_line(|index, frame: &[u8]| frame.iter().map(|byte| format!("{}: 0x{byte:02x}\n", ["tx", "rx"][index % 2])).collect())]
#[case::unpadded(|_, frame: &[u8]| spelt(frame, |byte| format!("{byte:X}"), " "))]
#[case::among_chatter(|index, frame: &[u8]| format!(
    "2026-03-02 09:14:01,10{index} DEBUG io:12 {}: {}\nMAC 10:20:30:4A:5B:6C\nGetting Frame - 0x3 0x6 0x2 0x2b\n[12]: 4619\n20260302",
    ["SEND", "RECV"][index % 2], spelt(frame, |byte| format!("{byte:#x}"), " ")
))]
fn every_layout_gives_the_same_frames(#[case] line: fn(usize, &[u8]) -> String) {
    assert_holds_the_talk(log(line).as_bytes());
}

/// A row for each byte, at 9600 baud with 30 ms between the frames, from before the trigger.
fn exported(header: &str, row: fn(usize, f64, u8) -> String) -> String {
    let mut text = format!("{header}\n");
    for (index, frame) in TALK.iter().enumerate() {
        for (place, byte) in frame.iter().enumerate() {
            text += &(row(index, 0.03 * index as f64 + 0.001_146 * place as f64 - 0.05, *byte) + "\n");
        }
    }
    text
}

fn as_logic_1(byte: u8) -> String {
    if byte.is_ascii_graphic() { char::from(byte).into() } else { format!("'{byte}'") }
}

const TEXT_EXPORT: &str = "Time [s],Value,Parity Error,Framing Error";
const DATA_TABLE: &str = r#"name,type,start_time,duration,"data","error""#;

#[rstest]
#[case::hex(TEXT_EXPORT, |_, at, byte| format!("{at:.9},0x{byte:02X},,"))]
#[case::decimal(TEXT_EXPORT, |_, at, byte| format!("{at:.9},{byte},,"))]
#[case::ascii(TEXT_EXPORT, |_, at, byte| format!("{at:.15},{},,", as_logic_1(byte)))]
#[case::ascii_and_hex(TEXT_EXPORT, |_, at, byte| format!("{at:.15},{} (0x{byte:02X}),,", as_logic_1(byte)))]
#[case::table(DATA_TABLE, |_, at, byte| format!(r#""Async Serial","data",{at:.8},0.00109,0x{byte:02X},"#))]
#[case::two_analysers(DATA_TABLE, |index, at: f64, byte| format!(r#""{}","data",2026-03-02T09:14:0{:.9}+00:00,0.00109,"\x{byte:02X}","#, ["TX", "RX"][index % 2], at + 1.0))]
fn saleaes_serial_export_gives_the_same_frames(#[case] header: &str, #[case] row: fn(usize, f64, u8) -> String) {
    assert_holds_the_talk(exported(header, row).as_bytes());
}

#[test]
fn a_byte_that_the_analyser_flags_damages_its_frame() {
    let text = exported(TEXT_EXPORT, |_, at, byte| format!("{at:.9},0x{byte:02X},,")).replace("0xBB", "0xBA");
    assert_eq!(analyze_file(text.as_bytes(), "modbus-rtu", &[]).verdict("answers-well-formed"), "pass");
    let flagged = text.replacen("0x2B,,", "0x2B,Error,", 1);
    assert_eq!(analyze_file(flagged.as_bytes(), "modbus-rtu", &[]).verdict("answers-well-formed"), "fail");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_frames() {
    let text = log(chinese);
    let wide =
        |to_bytes: fn(u16) -> [u8; 2], mark: &str| format!("{mark}{text}").encode_utf16().flat_map(to_bytes).collect();
    let gbk = encoding_rs::GBK.encode(&text.replace('\n', "\r\n")).0.into_owned();
    let old_mac = format!("\u{feff}{}", text.replace('\n', "\r")).into_bytes();
    for bytes in [gbk, old_mac, wide(u16::to_le_bytes, "\u{feff}"), wide(u16::to_be_bytes, "")] {
        assert_holds_the_talk(&bytes);
    }
}

#[test]
fn a_listeners_line_may_hold_a_request_and_its_answer() {
    let text = format!("RX 64 C8 BA\nRX {} {}\n", spaced(READ), spaced(VALUES));
    let ran = analyze_file(text.as_bytes(), "modbus-rtu", &[]);
    assert_eq!(
        (ran.code, ran.verdict("answers-well-formed"), ran.verdict("requests-well-formed")),
        (0, "pass", "pass")
    );
    assert!(ran.case("all-judged")["reason"].as_str().unwrap().ends_with("may have cut, not judged: 1"));
}

#[rstest]
#[case("23:59:59.990", "00:00:00.030", &[], "pass")]
#[case("10:00:00.000", "10:00:00.510", &[], "inconclusive")]
#[case("10:00:00.000", "10:00:00.600", &[], "inconclusive")]
#[case("10:00:00.000", "10:00:00.600", &["--baud", "9600"], "fail")]
#[case("10:00:00.000", "10:00:00.600", &["--baud", "9600", "--latency", "100ms"], "inconclusive")]
#[case("23:59:59.500", "00:00:00.900", &[], "fail")]
#[case("10:00:00", "10:00:01", &[], "skip")]
#[case("", "", &[], "skip")]
fn a_stamp_is_only_as_good_as_a_pc(
    #[case] asked: &str,
    #[case] answered: &str,
    #[case] flags: &[&str],
    #[case] verdict: &str,
) {
    let text = format!("{asked} TX {}\n{answered} RX {}\n", spaced(READ), spaced(VALUES));
    let ran = analyze_file(text.as_bytes(), "modbus-rtu", &[flags, &["--set", "response_timeout=500ms"]].concat());
    assert_eq!((ran.verdict("answers-in-time"), ran.verdict("character-gap")), (verdict, "skip"), "{}", ran.stdout);
}

#[rstest]
#[case(">>> 4I!\n<<< 413EXAMPLE PROBE1101\n>>> 4M!\n<<< 40012\n<<< 4\n>>> 4D0!\n<<< 4+21.40+0.312\n")]
#[case("Opening the port\n4I!413EXAMPLE PROBE1101\n4M!40012\n4\n4D0!4+21.40+0.312\n")]
#[case(
    "TX \"4I!\"\nRX \"413EXAMPLE PROBE1101\\r\\n\"\nTX \"4M!\"\nRX \"40012\\r\\n4\\r\\n\"\nTX \"4D0!\"\nRX \"4+21.4\"\nRX \"0+0.312\\r\\n\"\n"
)]
fn text_frames_are_read_as_text(#[case] text: &str) {
    let frames = ["4I!", "413EXAMPLE PROBE1101\r\n", "4M!", "40012\r\n", "4\r\n", "4D0!", "4+21.40+0.312\r\n"];
    let said = frames.map(|frame| {
        format!("{} {}", if frame.ends_with('!') { "recorder" } else { "sensor" }, spaced(frame.as_bytes()))
    });
    assert_eq!(listed(text.as_bytes(), "sdi12"), said);
    let ran = analyze_file(text.as_bytes(), "sdi12", &[]);
    assert_eq!((ran.code, ran.verdict("answer-syntax"), ran.verdict("break-on-new-address")), (0, "pass", "skip"));
}

/// Slave 17 answers soundly, and slave 7 with a wrong CRC.
#[rstest]
#[case(&[], 1, &[("capture, address 17", "pass"), ("capture, address 7", "fail")])]
#[case(&["--set", "address=17"], 0, &[("capture", "pass")])]
#[case(&["--set", "address=7"], 1, &[("capture", "fail")])]
#[case(&["--set", "address=9"], 1, &[("capture", "fail")])]
fn each_address_has_its_own_verdict(#[case] flags: &[&str], #[case] code: i32, #[case] sections: &[(&str, &str)]) {
    let text =
        format!("TX {}\nRX {}\nTX 07 04 00 00 00 01 31 AC\nRX 17 04 02 03 09 F1 C6\n", spaced(READ), spaced(VALUES));
    let ran = analyze_file(text.as_bytes(), "modbus-rtu", flags);
    let cases = ran.cases().iter().filter(|case| case["id"] == "answers-well-formed");
    let found: Vec<_> =
        cases.map(|case| (case["bench"].as_str().unwrap(), case["verdict"].as_str().unwrap())).collect();
    assert_eq!((ran.code, found.as_slice()), (code, sections));
    assert_eq!(
        ran.stdout.contains("slave frames with another address, not judged: 1"),
        flags.last().is_some_and(|it| it.ends_with('7'))
    );
}

#[test]
fn standard_input_is_read_and_the_reading_is_told() {
    let lab = Lab::new();
    let mut command = lab.command(&["analyze", "-", "--protocol", "modbus-rtu"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(format!("port open\n{}", log(chinese)).as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let told = "read as a text log in hex, sent by the master and received from the slave, with times to 1 ms\n\
                6 frames in 6 of 7 lines; 1 passed over\n";
    assert!(String::from_utf8_lossy(&output.stdout).starts_with(told), "{output:?}");
    assert_eq!(output.status.code(), Some(1));
}

#[rstest]
#[case("Dear vendor,\nit fails at 10:00:00.\n", "holds a modbus-rtu frame")]
#[case("port open\nTX 00 01 00 00 00 06 11 03 00 6B 00 03\n", "give --protocol modbus-tcp")]
#[case("port open\nTX 11 03 00 6B 00 03 12 34\n", "line 2 has 11 03 00 6B")]
fn a_log_without_a_sound_frame_is_refused(#[case] text: &str, #[case] cause: &str) {
    let lab = Lab::new();
    lab.write("log", text);
    let ran = lab.run(&["analyze", "log", "--protocol", "modbus-rtu"]);
    assert!(
        ran.code == 2 && ran.stderr.split_whitespace().collect::<Vec<_>>().join(" ").contains(cause),
        "{}",
        ran.stderr
    );
}

#[rstest]
#[case("modbus-rtu", "11.03.00.6B.00.03.76.87", 0, "start: 107")]
#[case("modbus-rtu", "<11><03><00><6B><00><03><76><87>", 0, "start: 107")]
#[case("modbus-rtu", "{0x11, 0x03, 0x00, 0x6B, 0x00, 0x03, 0x76, 0x87};", 0, "start: 107")]
#[case("modbus-rtu", r"b'\x11\x03\x00k\x00\x03v\x87'", 0, "start: 107")]
#[case("modbus-rtu", "09:14:01 11 03 00 6B 00 03 76 87", 0, "start: 107")]
#[case("modbus-rtu", "[09:14:01.102]发→◇11 03 00 6B 00 03 76 88 □", 1, "should be 76 87")]
#[case("modbus-rtu", "FF 11 03 00 6B 00 03 76 87", 1, "sound frame without the first byte")]
#[case("modbus-rtu", "11 03 00 6B 00 O3 76 87", 2, "not a hex digit")]
#[case("modbus-rtu", "11 3 00 6B 00 03 76 88", 2, "odd number")]
#[case("sdi12", "0I!", 0, "kind: identify")]
#[case("sdi12", "30 49 21", 0, "kind: identify")]
#[case("sdi12", "<<< 40012", 0, "count: 2")]
#[case("modbus-ascii", ":010300000001FB", 0, "one was supplied")]
#[case("modbus-ascii", ":010300000001FC", 1, "should be FB")]
fn decode_takes_a_frame_as_it_is_pasted(
    #[case] protocol: &str,
    #[case] text: &str,
    #[case] code: i32,
    #[case] said: &str,
) {
    let ran = Lab::new().run(&["decode", protocol, text]);
    let output = (ran.stdout + &ran.stderr).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(ran.code == code && output.contains(said), "{}: {output}", ran.code);
}
