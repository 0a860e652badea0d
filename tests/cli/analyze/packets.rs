//! Packet captures that are lawful but unusual, and those that begin or end in the middle.

use rstest::rstest;

use super::analyze_file;
use super::logs::listed;

const REQUEST: &[u8] = &[0, 1, 0, 0, 0, 6, 0x11, 0x03, 0x00, 0x6B, 0x00, 0x01];
const ANSWER: &[u8] = &[0, 1, 0, 0, 0, 5, 0x11, 0x03, 0x02, 0x02, 0x2B];
const FRAMES: [&str; 2] = ["master 00 01 00 00 00 06 11 03 00 6B 00 01", "slave 00 01 00 00 00 05 11 03 02 02 2B"];

/// An IPv4 packet with a TCP segment to port 502, or from it.
fn packet(is_answer: bool, sequence: u8, payload: &[u8]) -> Vec<u8> {
    let (hosts, ports) = match is_answer {
        false => ([127, 0, 0, 1, 127, 0, 0, 2], [0x9C, 0x40, 0x01, 0xF6]),
        true => ([127, 0, 0, 2, 127, 0, 0, 1], [0x01, 0xF6, 0x9C, 0x40]),
    };
    let ip = [0x45, 0, 0, 40 + payload.len() as u8, 0, 0, 0, 0, 64, 6, 0, 0];
    [&ip[..], &hosts, &ports, &[0, 0, 0, sequence, 0, 0, 0, 0, 0x50, 0x08, 1, 0, 0, 0, 0, 0], payload].concat()
}

fn exchange() -> Vec<Vec<u8>> {
    vec![packet(false, 0, REQUEST), packet(true, 0, ANSWER)]
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn pcap(snap_length: u32, link: u32, packets: Vec<Vec<u8>>) -> Vec<u8> {
    let record = |packet: Vec<u8>| [words(&[1, 0, packet.len() as u32, packet.len() as u32]), packet].concat();
    words(&[0xA1B2_C3D4, 0x0004_0002, 0, 0, snap_length, link])
        .into_iter()
        .chain(packets.into_iter().flat_map(record))
        .collect()
}

/// The millisecond, whether the server sends it, and a segment.
pub type Talk = (u32, bool, Vec<u8>);

fn records(talk: &[Talk], port: u16, has_the_start: bool) -> Vec<(bool, Vec<u8>)> {
    let opening = [(0, false, Vec::new()), (0, true, Vec::new())];
    let mut next = [100, 9_000];
    let record = |(ms, is_server, payload): &Talk| {
        let (own, other) = (usize::from(*is_server), usize::from(!is_server));
        let (hosts, ports) = ([[127, 0, 0, 1], [127, 0, 0, 2]], [50_000, port]);
        let tcp =
            etherparse::PacketBuilder::ipv4(hosts[own], hosts[other], 64).tcp(ports[own], ports[other], next[own], 999);
        let tcp = match (payload.is_empty(), is_server) {
            (true, false) => tcp.syn(),
            (true, true) => tcp.syn().ack(next[other]),
            (false, _) => tcp.ack(next[other]),
        };
        next[own] += payload.len().max(1) as u32;
        let mut packet = Vec::new();
        tcp.write(&mut packet, payload).unwrap();
        (
            *is_server,
            [words(&[ms / 1_000, ms % 1_000 * 1_000, packet.len() as u32, packet.len() as u32]), packet].concat(),
        )
    };
    opening.iter().filter(|_| has_the_start).chain(talk).map(record).collect()
}

/// One connection to `port`, with its handshake or without.
pub fn pcap_of(talk: &[Talk], port: u16, has_the_start: bool) -> Vec<u8> {
    pcap(0, 101, Vec::new())
        .into_iter()
        .chain(records(talk, port, has_the_start).into_iter().flat_map(|(_, record)| record))
        .collect()
}

/// The same, from a switch port that mirrors only what the client sends.
pub fn requests_alone(talk: &[Talk], port: u16) -> Vec<u8> {
    let own = records(talk, port, false).into_iter().filter(|(is_server, _)| !is_server);
    pcap(0, 101, Vec::new()).into_iter().chain(own.flat_map(|(_, record)| record)).collect()
}

fn block(kind: u32, mut body: Vec<u8>) -> Vec<u8> {
    body.resize(body.len().next_multiple_of(4), 0);
    let length = body.len() as u32 + 12;
    [words(&[kind, length]), body, words(&[length])].concat()
}

/// `fields` gives the words before a packet of some length, in a block of this kind.
fn pcapng(options: &[u8], kind: u32, fields: fn(u32) -> Vec<u32>) -> Vec<u8> {
    let head = [block(0x0A0D_0D0A, words(&[0x1A2B_3C4D, 1, !0, !0])), block(1, [&words(&[101, 0]), options].concat())];
    let packets =
        exchange().into_iter().map(|packet| block(kind, [words(&fields(packet.len() as u32)), packet].concat()));
    head.into_iter().chain(packets).flatten().collect()
}

fn stamped(length: u32) -> Vec<u32> {
    vec![0, 0, 7, length, length]
}

fn changed(change: fn(Vec<u8>) -> Vec<u8>) -> Vec<Vec<u8>> {
    exchange().into_iter().map(change).collect()
}

#[rstest]
#[case::no_snap_length(pcap(0, 101, exchange()))]
#[case::snap_length_exceeded(pcap(20, 101, exchange()))]
#[case::link_type_12(pcap(0xFFFF, 12, exchange()))]
#[case::check_sequence(pcap(0xFFFF, 0x2400_0001, changed(|ip| [&[0; 12][..], &[8, 0], &ip, &[9; 4]].concat())))]
#[case::segmentation_offload(pcap(0xFFFF, 101, changed(|ip| [&ip[..3], &[0], &ip[4..]].concat())))]
#[case::description_in_gbk(pcapng(&[3, 0, 2, 0, 0xCD, 0xF8, 0, 0, 0, 0, 0, 0], 6, stamped))]
#[case::picoseconds(pcapng(&[9, 0, 1, 0, 12, 0, 0, 0, 0, 0, 0, 0], 6, stamped))]
#[case::obsolete_blocks(pcapng(&[], 2, stamped))]
#[case::simple_blocks(pcapng(&[], 3, |length| vec![length]))]
fn a_lawful_file_is_read(#[case] file: Vec<u8>) {
    assert_eq!(listed(&file, "modbus-tcp"), FRAMES);
}

#[test]
fn packets_without_stamps_decide_no_time() {
    let ran = analyze_file(&pcapng(&[], 3, |length| vec![length]), "modbus-tcp", &["--set", "response_timeout=1s"]);
    assert_eq!((ran.verdict("answers-well-formed"), ran.verdict("answers-in-time")), ("pass", "inconclusive"));
}

#[test]
fn the_first_frame_of_a_connection_joined_midway_is_judged() {
    let nothing_asked = [&REQUEST[..11], &[0]].concat();
    let ran = analyze_file(&pcap(0, 101, vec![packet(false, 0, &nothing_asked)]), "modbus-tcp", &[]);
    assert_eq!(ran.verdict("requests-in-range"), "fail");
}

/// An RTU frame with a wrong CRC ends only with a silence, which the capture does not show.
#[rstest]
#[case(8, "fail", false)]
#[case(5, "pass", true)]
fn the_last_frame_is_judged_if_it_is_whole_and_else_counted(
    #[case] kept: usize,
    #[case] verdict: &str,
    #[case] is_counted: bool,
) {
    let damaged = [&super::READ[..7], &[0]].concat();
    let file = pcap(0, 101, vec![packet(false, 0, super::READ), packet(false, 8, &damaged[..kept])]);
    let ran = analyze_file(&file, "modbus-rtu", &["--port", "502"]);
    assert_eq!((ran.verdict("requests-well-formed"), ran.stdout.contains("not judged: 1")), (verdict, is_counted));
}
