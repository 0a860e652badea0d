//! Requests paired with their answers: what is held against whom, and what a gap in the record must not cause.

use rstest::rstest;
use serde_json::{Value, json};

use super::packets::{Talk, pcap_of};
use super::{analyze_file, findings};
use crate::support::{Lab, Ran};

const TIMEOUT: [&str; 2] = ["--set", "response_timeout=500ms"];

/// A read of `count` holding registers from unit 9.
fn read(id: u8, count: u8) -> Vec<u8> {
    vec![0, id, 0, 0, 0, 6, 9, 3, 0, 0, 0, count]
}

fn values(id: u8, count: u8) -> Vec<u8> {
    [vec![0, id, 0, 0, 0, 3 + 2 * count, 9, 3, 2 * count], vec![7; 2 * usize::from(count)]].concat()
}

fn exception(id: u8) -> Vec<u8> {
    vec![0, id, 0, 0, 0, 3, 9, 0x83, 2]
}

fn rtu(frame: &[u8]) -> Vec<u8> {
    [frame, &crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(frame).to_le_bytes()].concat()
}

/// The client's log.
fn log_of(talk: &[Talk]) -> Vec<u8> {
    let line = |(ms, is_server, bytes): &Talk| {
        let bytes: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        let time = format!("08:{:02}:{:02}.{:03}", ms / 60_000, ms / 1_000 % 60, ms % 1_000);
        format!("{time} {} {}\n", if *is_server { "RX" } else { "TX" }, bytes.join(" "))
    };
    talk.iter().map(line).collect::<String>().into_bytes()
}

fn text(log: &str, protocol: &str) -> Ran {
    analyze_file(log.as_bytes(), protocol, &[])
}

/// Requests, answered, refused, damaged and unanswered.
fn counts(station: &Value) -> [u64; 5] {
    ["requests", "answered", "refused", "damaged", "unanswered"].map(|key| station[key].as_u64().unwrap())
}

fn failures(ran: &Ran) -> Vec<String> {
    findings(ran).into_iter().filter(|finding| !finding.ends_with("inconclusive")).collect()
}

/// Each second a request, and 20 ms later what `answer` gives.
fn polling(rounds: u8, answer: impl Fn(u8) -> Vec<Vec<u8>>) -> Vec<Talk> {
    let round = |id: u8| {
        let at = 1_000 * u32::from(id);
        std::iter::once((at, false, read(id, 2))).chain(answer(id).into_iter().map(move |bytes| (at + 20, true, bytes)))
    };
    (1..=rounds).flat_map(round).collect()
}

#[rstest]
#[case::swapped_id(|id| vec![[&[id, 0], &values(id, 2)[2..]].concat()], "answers-echo-requests", "the transaction is 256; expected 1")]
#[case::other_function(|id| vec![[&values(id, 2)[..7], &[4], &values(id, 2)[8..]].concat()], "answers-echo-requests", "the function is 04 (read input registers); expected 03")]
#[case::other_unit(|id| vec![[&values(id, 2)[..6], &[8], &values(id, 2)[7..]].concat()], "answers-under-the-address", "the address is 8; expected 9")]
#[case::too_few(|id| vec![values(id, 1)], "answers-hold-what-was-asked", "the byte count is 2")]
#[case::twice(|id| vec![values(id, 2); 2], "answers-only-when-asked", "no request was waiting")]
#[case::falls_silent(|id| Vec::from_iter((id == 1).then(|| values(id, 2))), "requests-answered", "for 6 of 7 requests")]
fn a_wrong_answer_is_the_slaves_fault(
    #[case] answer: fn(u8) -> Vec<Vec<u8>>,
    #[case] rule: &str,
    #[case] said: &str,
    #[values(log_of, |talk: &[Talk]| pcap_of(talk, 502, true))] saved: fn(&[Talk]) -> Vec<u8>,
) {
    let ran = analyze_file(&saved(&polling(7, answer)), "modbus-tcp", &TIMEOUT);
    assert_eq!(findings(&ran), [format!("modbus-tcp/slave/{rule} fail")], "{}", ran.stdout);
    assert!(ran.case(rule)["reason"].as_str().unwrap().contains(said), "{}", ran.case(rule)["reason"]);
    assert_eq!(ran.json["stations"].as_array().unwrap().len(), 1);
}

/// A log does not show that nothing was asked before it began, so there each answer may as well be late.
#[test]
fn the_id_of_the_request_before_is_a_wrong_id_or_a_late_answer() {
    let talk = polling(7, |id| vec![values(id - 1, 2)]);
    let found = |file: Vec<u8>| findings(&analyze_file(&file, "modbus-tcp", &TIMEOUT));
    assert_eq!(found(pcap_of(&talk, 502, true)), ["modbus-tcp/slave/answers-echo-requests fail"]);
    assert_eq!(found(log_of(&talk)), ["modbus-tcp/slave/answers-in-time fail"]);
}

/// Three requests at a time, answered last first.
fn overlapping() -> Vec<Talk> {
    let burst = |round: u8| {
        let at = 1_000 * u32::from(round);
        let requests = (1..=3).map(move |n| (at + u32::from(n), false, read(3 * round + n, n)));
        requests.chain((1..=3).rev().map(move |n| (at + 40 - u32::from(n), true, values(3 * round + n, n))))
    };
    (0..4).flat_map(burst).collect()
}

/// Slaves 4 and 6 are read and written in turn, and nobody has the address 5.
fn bus() -> Vec<Talk> {
    let round = |number: u8| {
        let at = 3_000 * u32::from(number);
        let write = rtu(&[6, 6, 0, 1, 0, number]);
        [
            (at, false, rtu(&[4, 3, 0, 0, 0, 1])),
            (at + 30, true, rtu(&[4, 3, 2, 0, number])),
            (at + 200, false, rtu(&[5, 3, 0, 0, 0, 1])),
            (at + 1_200, false, rtu(&[6, 3, 0, 0, 0, 2])),
            (at + 1_230, true, rtu(&[6, 3, 4, 0, 0, 0, number])),
            (at + 1_400, false, write.clone()),
            (at + 1_430, true, write),
        ]
    };
    (0..3).flat_map(round).collect()
}

#[test]
fn answers_may_come_in_any_order() {
    let ran = analyze_file(&pcap_of(&overlapping(), 502, true), "modbus-tcp", &TIMEOUT);
    assert_eq!((ran.code, counts(&ran.json["stations"][0])), (0, [12, 12, 0, 0, 0]), "{}", ran.stdout);
    assert_eq!(ran.case("answers-hold-what-was-asked")["notes"], json!(["judged on 12 answers"]));
}

#[rstest]
fn a_capture_may_begin_and_end_anywhere(#[values(0, 1, 2, 3, 4, 5)] start: usize) {
    let talk = overlapping();
    for end in start + 1..start + 9 {
        let ran = analyze_file(&pcap_of(&talk[start..end], 502, false), "modbus-tcp", &TIMEOUT);
        assert_eq!(failures(&ran), [""; 0], "{start}..{end}: {}", ran.stdout);
    }
}

#[rstest]
#[case(overlapping(), "modbus-tcp", 6..12)]
#[case(bus(), "modbus-rtu", 7..14)]
#[case(interrogated(), "iec104", 0..12)]
fn a_log_may_lose_any_line(#[case] talk: Vec<Talk>, #[case] protocol: &str, #[case] lines: std::ops::Range<usize>) {
    for lost in lines {
        let mut talk = talk.clone();
        talk.remove(lost);
        let flags = [TIMEOUT, ["--set", if protocol == "iec104" { "k=4" } else { "retries=0" }], ["--set", "w=3"]];
        let ran = analyze_file(&log_of(&talk), protocol, &flags[..if protocol == "iec104" { 3 } else { 2 }].concat());
        assert_eq!(failures(&ran), [""; 0], "without line {lost}: {}", ran.stdout);
    }
}

#[test]
fn one_missing_answer_fails_in_a_capture_and_is_undecided_in_a_log() {
    let talk = polling(7, |id| Vec::from_iter((id != 4).then(|| values(id, 2))));
    let verdict = |file: Vec<u8>| analyze_file(&file, "modbus-tcp", &TIMEOUT).verdict("requests-answered").to_owned();
    assert_eq!([verdict(pcap_of(&talk, 502, true)), verdict(log_of(&talk))], ["fail", "inconclusive"]);
}

#[test]
fn a_capture_of_one_direction_shows_no_unanswered_request() {
    let whole = polling(7, |id| vec![values(id, 2)]);
    let ran = analyze_file(&super::packets::requests_alone(&whole, 502), "modbus-tcp", &TIMEOUT);
    assert_eq!((findings(&ran), ran.json.get("stations")), (vec![], None), "{}", ran.stdout);
}

#[test]
fn a_late_answer_is_charged_to_its_own_slave() {
    let talk = [
        (0, false, rtu(&[4, 3, 0, 0, 0, 1])),
        (700, false, rtu(&[6, 3, 0, 0, 0, 1])),
        (730, true, rtu(&[6, 3, 2, 0, 1])),
        (1_500, true, rtu(&[4, 3, 2, 0, 1])),
    ];
    let ran = analyze_file(&pcap_of(&talk, 4001, true), "modbus-rtu", &TIMEOUT);
    assert_eq!(findings(&ran), ["modbus-rtu/slave/answers-in-time fail"]);
    assert_eq!(ran.json["causes"][0]["bench"], "capture, address 4");
}

#[test]
fn an_answer_from_the_wrong_slave_makes_no_station() {
    let ran = analyze_file(
        &log_of(&[(0, false, rtu(&[4, 3, 0, 0, 0, 1])), (30, true, rtu(&[6, 3, 2, 0, 1]))]),
        "modbus-rtu",
        &[],
    );
    assert_eq!(findings(&ran), ["modbus-rtu/slave/answers-under-the-address fail"]);
    assert_eq!(ran.json["suites"][1]["settings"]["address"], 4);
}

#[test]
fn a_slave_that_never_answers_is_named_and_fails_only_if_it_is_stated() {
    let ran = analyze_file(&log_of(&bus()), "modbus-rtu", &TIMEOUT);
    assert_eq!((ran.code, findings(&ran)), (4, vec!["capture/all-stations-heard inconclusive".to_owned()]));
    assert!(ran.stdout.contains("no answer ever came from address 5."), "{}", ran.stdout);
    let stated =
        analyze_file(&log_of(&bus()), "modbus-rtu", &[TIMEOUT, ["--set", "address=5"], ["--role", "slave"]].concat());
    assert_eq!(findings(&stated), ["modbus-rtu/slave/requests-answered fail"]);
}

#[test]
fn the_summary_counts_and_times_each_stations_requests() {
    let delays = [10, 30, 20, 250];
    let mut talk: Vec<Talk> = (0..5).map(|id| (1_000 * u32::from(id), false, read(id, 1))).collect();
    talk.extend((0..3).map(|id| (1_000 * u32::from(id) + delays[usize::from(id)], true, values(id, 1))));
    talk.push((4_000 + delays[3], true, exception(4)));
    talk.sort();
    let lab = Lab::new();
    lab.write("log", log_of(&talk));
    let ran = lab.report(&["analyze", "log", "--html", "page.html"]);
    let station = &ran.json["stations"][0];
    assert_eq!(
        (counts(station), &station["median_us"], &station["worst_us"]),
        ([5, 3, 1, 0, 1], &json!(20e3), &json!(250e3))
    );
    let row = ran.stdout.lines().find(|line| line.starts_with("slave 9")).unwrap();
    assert_eq!(row.split_whitespace().collect::<Vec<_>>().join(" "), "slave 9 5 3 1 0 1 20 ms 250 ms");
    let page = lab.read("page.html");
    let bars = ["pass", "warn", "fail"].map(|tone| {
        page.split("id=\"stations\"")
            .nth(1)
            .unwrap()
            .split("</section>")
            .next()
            .unwrap()
            .matches(&format!("<rect class=\"{tone}\""))
            .count()
    });
    assert_eq!(bars, [3, 1, 1]);

    let listing = lab.run(&["analyze", "log", "--list"]).stdout;
    let parts: Vec<&str> = listing.lines().map(|line| line.rsplit('\t').next().unwrap()).collect();
    assert_eq!(
        parts[4..],
        [
            "answered by line 6",
            "answers line 5 after 20 ms",
            "unanswered",
            "refused by line 9",
            "answers line 8 after 250 ms"
        ]
    );
}

/// An I frame with one object at address 0.
fn numbered(send: u16, receive: u16, kind: u8, cause: u8) -> Vec<u8> {
    let asdu = [kind, 1, cause, 0, 1, 0, 0, 0, 0, if kind == 100 { 20 } else { 1 }];
    [&[0x68, 14][..], &(2 * send).to_le_bytes(), &(2 * receive).to_le_bytes(), &asdu].concat()
}

/// A start, an interrogation, and events that are acknowledged in threes.
fn interrogated() -> Vec<Talk> {
    let mut frames =
        vec![(false, vec![0x68, 4, 7, 0, 0, 0]), (true, vec![0x68, 4, 11, 0, 0, 0]), (false, numbered(0, 0, 100, 6))];
    for send in 0..12 {
        let (kind, cause) = [(100, 7), (1, 20), (100, 10)].get(usize::from(send)).copied().unwrap_or((1, 3));
        frames.push((true, numbered(send, 1, kind, cause)));
        if send % 3 == 2 {
            frames.push((false, vec![0x68, 4, 1, 0, 2 * (send as u8 + 1), 0]));
        }
    }
    frames.into_iter().zip(0..).map(|((is_server, bytes), place)| (10 * place, is_server, bytes)).collect()
}

#[rstest]
#[case::sound(|_: &mut Vec<Talk>| (), &[])]
#[case::acknowledges_unsent(|talk: &mut Vec<Talk>| talk[3].2 = numbered(0, 30, 100, 7), &["iec104/station/receive-numbers fail"])]
#[case::acknowledges_one_unsent(|talk: &mut Vec<Talk>| talk[18].2[4] += 2, &["iec104/control/receive-numbers fail"])]
#[case::sends_before_the_start(|talk: &mut Vec<Talk>| talk.swap(1, 2), &["iec104/control/numbered-only-when-started fail"])]
#[case::exceeds_k(|talk: &mut Vec<Talk>| drop(talk.remove(6)), &["iec104/station/never-past-k fail"])]
fn both_ends_of_iec_104_are_held_to_their_numbers(#[case] change: fn(&mut Vec<Talk>), #[case] found: &[&str]) {
    let mut talk = interrogated();
    change(&mut talk);
    talk.iter_mut().zip(0..).for_each(|(frame, place)| frame.0 = 10 * place);
    let ran = analyze_file(&pcap_of(&talk, 2404, true), "iec104", &["--set", "k=4", "--set", "w=3"]);
    assert_eq!(findings(&ran), found, "{}", ran.stdout);
}

#[test]
fn the_content_says_whose_log_it_is() {
    let talk =
        [(0, false, numbered(50, 3, 1, 3)), (9, false, numbered(58, 3, 1, 3)), (20, true, numbered(3, 51, 100, 6))];
    let ran = analyze_file(&log_of(&talk), "iec104", &[]);
    assert!(ran.stdout.contains("sent by the station and received from the control"), "{}", ran.stdout);
    assert_eq!(findings(&ran), ["iec104/station/send-numbers fail"]);
}

/// The answer's first twelve bytes are a sound request.
#[rstest]
#[case("query 00 01 00 00 00 06 09 03 00 00 00 02\nreply 00 01 00 00 00 06 09 03 04 00 01 00 02\n")]
#[case("RX 00 01 00 00 00 06 09 03 00 00 00 02\nTX 00 01 00 00 00 06 09 03 04 00 01 00 02\n")]
#[case("应答 00 01 00 00 00 06 09 03 04 00 01 00 02\n请求 00 02 00 00 00 06 09 03 00 00 00 02\n")]
fn a_logs_marks_outrank_the_shape_of_a_damaged_frame(#[case] log: &str) {
    assert_eq!(findings(&text(log, "modbus-tcp")), ["modbus-tcp/slave/answers-well-formed fail"]);
}

#[test]
fn noise_makes_no_station() {
    let mut talk = bus();
    talk.retain(|(_, _, frame)| frame[0] == 4);
    talk.insert(0, (0, true, vec![0xE3, 0xFF, 0x91, 0x77, 0xFE, 0xC0, 0x1B]));
    let ran = analyze_file(&log_of(&talk), "modbus-rtu", &[]);
    assert_eq!((ran.code, ran.json["suites"].as_array().unwrap().len()), (0, 2), "{}", ran.stdout);
    assert!(ran.stdout.contains("have no known address, not judged: 1"), "{}", ran.stdout);
}

#[rstest]
fn a_tag_after_each_line_is_no_part_of_a_frame(#[values("<--Logger", "[bus 2]", "// uart1")] tag: &str
) {
    let log: String =
        ["Starting", ">>> 8M!", "<<< 80011", ">>> 8D0!", "<<< 87.25"].map(|line| format!("{line} {tag}\n")).concat();
    let ran = text(&log, "sdi12");
    assert_eq!(findings(&ran), ["sdi12/sensor/answer-syntax fail"]);
    assert_eq!((&ran.json["stations"][0]["address"], counts(&ran.json["stations"][0])), (&json!("8"), [2, 2, 0, 0, 0]));
}

/// To the meter 000000000012, with 33H added to the data.
fn dlt645(control: u8, data: &[u8]) -> Vec<u8> {
    let mut frame = vec![0x68, 0x12, 0, 0, 0, 0, 0, 0x68, control, data.len() as u8];
    frame.extend(data.iter().map(|byte| byte.wrapping_add(0x33)));
    frame.extend([frame.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte)), 0x16]);
    [vec![0xFE; 4], frame].concat()
}

#[test]
fn a_masters_damaged_frame_is_its_own_fault() {
    let request = dlt645(0x11, &[0, 0, 1, 0]);
    let mut damaged = request.clone();
    damaged[18] ^= 0x40;
    let talk = [(0, false, damaged), (900, false, request), (990, true, dlt645(0x91, &[0, 0, 1, 0, 1, 2, 3, 4]))];
    assert_eq!(failures(&analyze_file(&log_of(&talk), "dlt645", &[])), ["dlt645/master/frames-sound fail"]);
}

#[test]
fn frames_of_the_1997_edition_are_named_and_pass_nothing() {
    let talk = [(0, false, dlt645(0x01, &[0x11, 0xB6])), (90, true, dlt645(0x81, &[0x11, 0xB6, 0x20, 0x02]))];
    let ran = analyze_file(&log_of(&talk), "dlt645", &[]);
    assert_eq!((ran.code, ran.with(&["pass"])), (2, vec![]));
    assert!(ran.stdout.contains("DL/T 645-1997"), "{}", ran.stdout);
    let hex: String = talk[1].2.iter().map(|byte| format!("{byte:02X}")).collect();
    let decoded = Lab::new().run(&["decode", "dlt645", &hex]).stdout;
    assert!(decoded.contains("read-1997") && decoded.contains("B611"), "{decoded}");
}

#[rstest]
#[case(log_of(&bus()), "modbus-rtu")]
#[case(log_of(&overlapping()), "modbus-tcp")]
#[case(pcap_of(&overlapping(), 7000, true), "modbus-tcp")]
#[case(pcap_of(&interrogated(), 502, false), "iec104")]
#[case(log_of(&[(0, false, dlt645(0x11, &[0, 0, 1, 0]))]), "dlt645")]
#[case(b">>> 8M!\n<<< 80011\n".to_vec(), "sdi12")]
fn the_protocol_is_told_from_the_file(#[case] file: Vec<u8>, #[case] protocol: &str) {
    let lab = Lab::new();
    lab.write("file", file);
    assert_eq!(lab.report(&["analyze", "file"]).json["suites"][0]["protocol"], protocol);
    for wrong in ["modbus-rtu", "mqtt", "sdi12"].into_iter().filter(|wrong| *wrong != protocol) {
        let ran = lab.run(&["analyze", "file", "--protocol", wrong]);
        let said = ran.stderr.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            ran.code == 2 && said.contains(&format!("give --protocol {protocol}")),
            "{wrong}: {said}{}",
            ran.stdout
        );
    }
}

#[test]
fn what_is_not_judged_is_counted() {
    let ran = analyze_file(&log_of(&overlapping()), "modbus-tcp", &["--role", "slave"]);
    assert!(ran.case("all-judged")["reason"].as_str().unwrap().contains("frames of the master, not judged: 12"));
    assert!(ran.case("all-requirements-judged")["reason"].as_str().unwrap().contains("scripted cases"));
}

#[test]
fn a_slave_without_frames_passes_nothing() {
    let ran = analyze_file(&log_of(&bus()[..1]), "modbus-rtu", &[]);
    let passed =
        ran.cases().iter().filter(|case| case["verdict"] == "pass").map(|case| case["suite"].as_str().unwrap());
    assert_eq!(passed.collect::<std::collections::BTreeSet<_>>(), ["modbus-rtu/master"].into());
}

const PROBE: &str = "
format: 1
suite: probe/sensor
protocol: probe
frame:
  roles: [host, sensor]
  parts: {start: {mark: AA}, tag: u8, channel: u8, checksum: {checksum: sum-8}}
links: {main: 'tcp://'}
simulator:
  serve: {match: {}, steps: {send: {fields: {tag: '{{ frame.tag }}', channel: '{{ frame.channel + shift }}'}}}}
  vars: {shift: 0}
  faults: {next-channel: {summary: Answers for the next channel., vars: {shift: 1}}}
exchanges: {key: tag, overlap: true, timeout: 200ms}
rules:
  - {id: echoes, on: answer, echoes: channel, catches: next-channel}
  - {id: answered, on: request, captures_only: true}
cases:
  - {id: asks, steps: [{send: {fields: {tag: 1, channel: 4}}}, {expect: {}}]}
";

#[test]
fn a_labs_own_protocol_has_one_rule_for_runs_and_captures() {
    let lab = Lab::new();
    lab.write("probe.yaml", PROBE);
    let ran = lab.report(&["run", "probe.yaml", "--fault", "next-channel", "--pcap", "run.pcapng"]);
    let analysed = lab.report(&["analyze", "run.pcapng", "--suite", "probe.yaml"]);
    for ran in [&ran, &analysed] {
        assert_eq!(ran.case("echoes")["reason"], "the channel is 5; expected 4, as in the request (in 1 of 1 answer)");
    }
    assert_eq!((ran.cases().len(), analysed.verdict("answered")), (2, "pass"));
}

#[rstest]
#[case("key: tag", "key: tga", "unknown field `tga`")]
#[case("echoes: channel", "echoes: chanel", "`channel`")]
#[case("key: tag", "asker: hots", "`host`")]
#[case("echoes: channel", "echoes: channel, to: cheksum", "`checksum`")]
#[case("on: answer, ", "", "`echoes` goes with `on: answer`")]
#[case("exchanges: {key: tag, overlap: true, timeout: 200ms}", "", "needs `exchanges`")]
fn a_mistake_about_exchanges_is_refused(#[case] right: &str, #[case] wrong: &str, #[case] said: &str) {
    let lab = Lab::new();
    lab.write("probe.yaml", PROBE.replace(right, wrong));
    let ran = lab.run(&["check", "probe.yaml"]);
    let output = (ran.stdout + &ran.stderr).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(ran.code == 2 && output.contains(said), "{output}");
}

/// Some masters give every open request the same id.
#[test]
fn of_requests_with_one_id_each_gets_the_answer_that_fits() {
    let write = |value| vec![0, 1, 0, 0, 0, 6, 9, 6, 0, 4, 0, value];
    let talk = [
        (0, false, write(5)),
        (1, false, write(6)),
        (2, false, read(1, 1)),
        (9, true, write(5)),
        (10, true, write(6)),
        (11, true, values(1, 1)),
    ];
    let ran = analyze_file(&pcap_of(&talk, 502, true), "modbus-tcp", &TIMEOUT);
    assert_eq!((findings(&ran), counts(&ran.json["stations"][0])), (vec![], [3, 3, 0, 0, 0]));
}

#[test]
fn without_a_handshake_the_frames_say_which_end_is_the_server() {
    let ran = analyze_file(&pcap_of(&interrogated()[3..], 60_000, false), "iec104", &[]);
    assert!(ran.stdout.starts_with("read as tcp port 60000"), "{}", ran.stdout);
}

/// MQTT 3.1.1, 3.1.2.10: a client sends some packet within every keep-alive. This one sends none after which to tell.
#[test]
fn a_silence_that_lasts_until_the_close_is_judged() {
    let lab = Lab::new();
    let verdict = |fault: &[&str]| {
        lab.run(&[&["run", "mqtt/client", "--only", "keep-alive*", "--pcap", "run.pcapng"], fault].concat());
        lab.report(&["analyze", "run.pcapng"]).verdict("alive-until-the-close").to_owned()
    };
    assert_eq!([verdict(&[]), verdict(&["--fault", "never-pings"])], ["pass", "warn"]);
}

/// Only what a rule reads is remembered, so a name must not be lost that is read through another, or in a message.
#[test]
fn a_session_keeps_what_a_rule_reads_in_any_way() {
    let lab = Lab::new();
    let remembering = "
session:
  - {from: peer, save: {asked: '{{ frame.channel }}', tag: '{{ frame.tag }}'}}
  - {from: peer, save: {doubled: '{{ 2 * session.asked }}'}}
rules:
  - {id: recalls, assert: {that: session.doubled != 8, message: 'the tag was {{ session.tag }}'}}";
    lab.write("probe.yaml", PROBE.replace("\nrules:", remembering));
    assert_eq!(lab.report(&["run", "probe.yaml"]).case("recalls")["reason"], "the tag was 1 (in 1 of 1 frame)");
}

#[test]
fn the_first_answer_of_a_capture_is_held_to_its_form() {
    let mut damaged = values(1, 2);
    damaged[8] += 2;
    let talk = [(0, false, read(1, 2)), (20, true, values(1, 2)), (900, false, read(2, 2)), (920, true, damaged)];
    let ran = analyze_file(&pcap_of(&talk, 502, false), "modbus-tcp", &TIMEOUT);
    let said = ran.case("answers-well-formed")["reason"].to_string();
    assert!(said.contains("in 1 of 2 frames"), "{}", ran.stdout);
}

/// The requests of both answers came before the capture.
#[test]
fn two_answers_with_one_id_at_the_start_of_a_capture_are_no_repeat() {
    let talk = [(0, true, values(1, 1)), (1, true, exception(1)), (200, false, read(1, 1)), (220, true, values(1, 1))];
    assert_eq!(failures(&analyze_file(&pcap_of(&talk, 502, false), "modbus-tcp", &TIMEOUT)), [""; 0]);
}

/// A write and its answer look alike, and this log begins with an answer.
#[test]
fn the_echoes_say_whose_log_of_writes_it_is() {
    let write = |value: u8| {
        let (at, frame) = (1_000 * u32::from(value), rtu(&[6, 6, 0, 1, 0, value]));
        [(at, false, frame.clone()), (at + 30, true, frame)]
    };
    let talk: Vec<Talk> = (0..4).flat_map(write).skip(1).collect();
    let ran = analyze_file(&log_of(&talk), "modbus-rtu", &TIMEOUT);
    assert_eq!((failures(&ran), counts(&ran.json["stations"][0])), (vec![], [3, 3, 0, 0, 0]), "{}", ran.stdout);
}

#[rstest]
#[case::mqtt("mqtt/client", "resend-without-dup", "each-resend-as-it-was-left")]
#[case::farm("farm/terminal", "keeps-old-token", "each-connection-with-the-last-token")]
fn what_an_earlier_connection_left_is_held_against_the_next(
    #[case] suite: &str,
    #[case] fault: &str,
    #[case] rule: &str,
) {
    let lab = Lab::new();
    for (flags, verdict) in [(&[][..], "pass"), (&["--fault", fault], "fail")] {
        lab.run(&[&["run", suite, "--pcap", "run.pcapng"], flags].concat());
        let ran = lab.report(&["analyze", "run.pcapng", "--suite", suite]);
        assert_eq!(ran.verdict(rule), verdict, "{}{}", ran.stdout, ran.stderr);
    }
}

#[test]
fn a_frame_found_by_chance_in_damaged_ones_names_no_other_protocol() {
    let lab = Lab::new();
    lab.run(&["run", "gjb10895/sender", "--fault", "swapped-checksum", "--vcd", "run.vcd"]);
    let line = ["--baud", "9600", "--frame", "8N1", "--channel", "sender=main_sender"];
    let ran = lab.report(&[&["analyze", "run.vcd", "--suite", "gjb10895/sender"], &line[..]].concat());
    assert_eq!(ran.verdict("well-formed"), "fail", "{}{}", ran.stdout, ran.stderr);
}

#[rstest]
#[case::in_time(20, &["modbus-rtu/slave/answers-under-the-address fail"])]
#[case::after_the_timeout(620, &[])]
fn another_slaves_answer_may_be_to_a_lost_request_once_the_timeout_is_over(#[case] at: u32, #[case] expected: &[&str]) {
    let (request, answer) = (|slave| rtu(&[slave, 3, 0, 0, 0, 1]), |slave| rtu(&[slave, 3, 2, 0, 7]));
    let talk =
        [(0, false, request(4)), (20, true, answer(4)), (1_000, false, request(4)), (1_000 + at, true, answer(5))];
    assert_eq!(failures(&analyze_file(&log_of(&talk), "modbus-rtu", &TIMEOUT)), expected);
}

#[test]
fn a_finding_of_the_html_report_names_its_station() {
    let exchange = |at, slave, data: &[u8]| {
        [(at, false, rtu(&[slave, 3, 0, 0, 0, 2])), (at + 20, true, rtu(&[&[slave, 3], data].concat()))]
    };
    let lab = Lab::new();
    lab.write("log", log_of(&[exchange(0, 4, &[4, 0, 1, 0, 2]), exchange(1_000, 5, &[2, 0, 1])].concat()));
    lab.run(&["analyze", "log", "--protocol", "modbus-rtu", "--html", "page.html"]);
    assert!(lab.read("page.html").contains("each read asks for</a> <b>log, address 5</b>"));
}

#[test]
fn a_log_of_frames_that_both_roles_may_send_blames_neither_for_a_timer() {
    let log =
        "08:00:00.000 RX 68 04 43 00 00 00\n08:00:05.000 TX 68 04 43 00 00 00\n08:00:05.010 RX 68 04 83 00 00 00\n";
    let judged = |log: &str| failures(&analyze_file(log.as_bytes(), "iec104", &["--set", "t3=20s"]));
    assert_eq!(judged(log), [""; 0]);
    let started = format!("07:59:39.000 TX 68 04 07 00 00 00\n07:59:40.000 RX 68 04 0B 00 00 00\n{log}");
    assert_eq!(judged(&started), ["iec104/control/no-test-before-t3 fail"]);
}

#[test]
fn another_protocol_whose_header_fits_by_chance_is_named_and_not_judged() {
    const FILE_HEADER: usize = 24;
    let lookalike = |at: u32| (at, at % 2 == 1, [vec![0x36, 0, 0, 0, 0, 18], vec![0; 18]].concat());
    let other = pcap_of(&(9_000..9_006).map(lookalike).collect::<Vec<_>>(), 5_026, true);
    let file = [&pcap_of(&polling(3, |id| vec![values(id, 2)]), 502, true), &other[FILE_HEADER..]].concat();
    let ran = analyze_file(&file, "modbus-tcp", &[]);
    assert_eq!(findings(&ran), [""; 0]);
    assert!(ran.stdout.contains("tcp port 502; not tcp port 5026"), "{}", ran.stdout);
    let named = analyze_file(&file, "modbus-tcp", &["--port", "5026"]);
    assert!(findings(&named).contains(&"modbus-tcp/master/requests-in-range fail".to_owned()));
}
