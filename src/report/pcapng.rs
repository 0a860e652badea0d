//! The traffic of a run as a file that Wireshark dissects without being set up.
//!
//! Addresses, ports and TCP's own segments are made up, so that a protocol is on its usual port and shows without TLS.

use std::collections::{HashMap, HashSet};
use std::io;
use std::time::Duration;

use etherparse::PacketBuilder;
use pcap_file::DataLink;
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::{EnhancedPacketBlock, EnhancedPacketOption};
use pcap_file::pcapng::blocks::interface_description::{
    InterfaceDescriptionBlock, InterfaceDescriptionOption, InterfaceTsResolution,
};
use pcap_file::pcapng::blocks::opt_common::CommonOption;

use super::by_run;
use crate::results::{CaseResult, Direction, LinkRecord, Results, SuiteRun, Traffic, TrafficKind};
use crate::transcript::Medium;

/// From the range kept for documentation (RFC 5737): the client, then the server.
const HOSTS: [[u8; 4]; 2] = [[192, 0, 2, 1], [192, 0, 2, 2]];
/// The ports on which Wireshark looks for a protocol.
const USUAL_PORTS: &[(&str, u16)] = &[("modbus-tcp", 502), ("mqtt", 1883), ("coap", 5683)];
/// A port that no dissector claims, and the first of those for clients.
const OTHER_PORT: u16 = 49_152;
/// Protocols that have a dissector but no port, on whatever link they ran.
const DISSECTORS: &[(&str, &str)] = &[("modbus-rtu", "mbrtu")];
const MOST_IN_A_PACKET: usize = 65_000;

/// The interfaces of the file, in order.
#[derive(Clone, Copy)]
enum Interface {
    Network,
    Serial,
}

pub fn render(results: &Results) -> io::Result<Vec<u8>> {
    let mut writer = PcapNgWriter::new(Vec::new()).map_err(io::Error::other)?;
    for (linktype, name) in [(DataLink::RAW, "network"), (DataLink::WIRESHARK_UPPER_PDU, "serial")] {
        let options = vec![
            InterfaceDescriptionOption::IfName(name.into()),
            InterfaceDescriptionOption::IfTsResol(InterfaceTsResolution::NANO),
        ];
        let interface = InterfaceDescriptionBlock { linktype, snaplen: 0, options };
        writer.write_pcapng_block(interface).map_err(io::Error::other)?;
    }
    let runs = by_run(results);
    let mut connections = Connections::default();
    for Entry { run, case, traffic, at } in entries(&runs) {
        for (interface, data) in connections.packets(run, traffic)? {
            let comment = EnhancedPacketOption::Common(CommonOption::Comment(case.name().into()));
            let (interface_id, original_len) = (interface as u32, data.len() as u32);
            let (data, options) = (data.into(), vec![comment]);
            let packet = EnhancedPacketBlock { interface_id, timestamp: at, original_len, data, options };
            writer.write_pcapng_block(packet).map_err(io::Error::other)?;
        }
    }
    Ok(writer.into_inner())
}

struct Entry<'a> {
    run: &'a SuiteRun,
    case: &'a CaseResult,
    traffic: &'a Traffic,
    /// From the Unix epoch.
    at: Duration,
}

/// A bench, and a suite unless all suites saw the same traffic there, as they do in a capture.
type LineName<'a> = (&'a str, Option<&'a str>);

fn line_of(run: &SuiteRun) -> LineName<'_> {
    (&run.bench, (!run.is_of_a_capture()).then_some(&run.suite))
}

fn link_of<'a>(run: &'a SuiteRun, traffic: &Traffic) -> Option<&'a LinkRecord> {
    run.links.iter().find(|link| link.name == traffic.link).or(run.links.first())
}

/// A frame that we sent in several segments is one packet. It has the time of the last, from which an answer is due.
fn instant_us(run: &SuiteRun, traffic: &Traffic) -> f64 {
    let is_on_tcp = link_of(run, traffic).is_some_and(|link| link.medium == Medium::Stream);
    if is_on_tcp && traffic.direction == Direction::Sent { traffic.end_us[1] } else { traffic.start_us[1] }
}

/// Each line's traffic in order of time. Rules quote frames that a case or another rule already has.
fn entries<'a>(runs: &'a [(SuiteRun, Vec<&'a CaseResult>)]) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    let mut seen = HashSet::new();
    let mut starts = HashMap::new();
    for (run, cases) in runs {
        let order = starts.len();
        let order = *starts.entry(line_of(run)).or_insert(order);
        let (rules, scripted): (Vec<&CaseResult>, _) = cases.iter().partition(|case| case.rule);
        for case in scripted.into_iter().chain(rules) {
            for traffic in &case.traffic {
                let nanos =
                    run.started.as_nanosecond().saturating_add((instant_us(run, traffic) * 1e3).round() as i128);
                let at = Duration::from_nanos(u64::try_from(nanos).unwrap_or_default());
                if seen.insert((order, at, traffic.kind as u8, &traffic.hex)) || !case.rule {
                    entries.push((order, Entry { run, case, traffic, at }));
                }
            }
        }
    }
    entries.sort_by_key(|(order, entry)| (*order, entry.at));
    entries.into_iter().map(|(_, entry)| entry).collect()
}

#[derive(Default)]
struct Connections<'a> {
    known: HashMap<(LineName<'a>, &'a str, u32), Connection>,
}

/// The client's, then the server's.
struct Connection {
    ports: [u16; 2],
    sequence: [u32; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Segment {
    Syn,
    Data,
    Fin,
}

impl<'a> Connections<'a> {
    fn packets(&mut self, run: &'a SuiteRun, traffic: &'a Traffic) -> io::Result<Vec<(Interface, Vec<u8>)>> {
        let link = link_of(run, traffic);
        let protocol = link.map(|link| &link.protocol).filter(|name| !name.is_empty()).unwrap_or(&run.protocol);
        let from = usize::from((traffic.direction == Direction::Received) != run.device_is_client);
        let client_port = OTHER_PORT + 1 + (self.known.len() % 16_000) as u16;
        let ports = [client_port, lookup(USUAL_PORTS, protocol).unwrap_or(OTHER_PORT)];
        let key = (line_of(run), traffic.link.as_str(), traffic.connection);
        let connection = self.known.entry(key).or_insert(Connection { ports, sequence: [0; 2] });
        let pieces = traffic.hex.0.chunks(MOST_IN_A_PACKET);
        let dissector = lookup(DISSECTORS, protocol);
        let packets = match link.map(|link| link.medium).filter(|_| dissector.is_none()) {
            Some(Medium::Datagram) => pieces.map(|piece| connection.udp(from, piece)).collect::<io::Result<_>>()?,
            Some(Medium::Stream) => connection.tcp_entry(from, traffic)?,
            _ => {
                let plain = if traffic.is_text { "data-text-lines" } else { "data" };
                let name = dissector.filter(|_| traffic.kind == TrafficKind::Frame).unwrap_or(plain);
                return Ok(pieces.map(|piece| (Interface::Serial, connection.exported(name, from, piece))).collect());
            }
        };
        Ok(packets.into_iter().map(|packet| (Interface::Network, packet)).collect())
    }
}

fn lookup<T: Copy>(table: &[(&str, T)], protocol: &str) -> Option<T> {
    table.iter().find(|(name, _)| *name == protocol).map(|(_, value)| *value)
}

impl Connection {
    fn udp(&self, from: usize, payload: &[u8]) -> io::Result<Vec<u8>> {
        let builder = PacketBuilder::ipv4(HOSTS[from], HOSTS[1 - from], 64).udp(self.ports[from], self.ports[1 - from]);
        let mut packet = Vec::new();
        builder.write(&mut packet, payload).map(|()| packet).map_err(io::Error::other)
    }

    fn tcp_entry(&mut self, from: usize, traffic: &Traffic) -> io::Result<Vec<Vec<u8>>> {
        let mut segments: Vec<(usize, Segment, &[u8])> = Vec::new();
        if self.sequence == [0; 2] {
            segments.extend([(0, Segment::Syn, &[][..]), (1, Segment::Syn, &[]), (0, Segment::Data, &[])]);
        }
        segments.extend(traffic.hex.0.chunks(MOST_IN_A_PACKET).map(|piece| (from, Segment::Data, piece)));
        if traffic.kind == TrafficKind::Closed {
            segments.extend([(from, Segment::Fin, &[][..]), (1 - from, Segment::Fin, &[]), (from, Segment::Data, &[])]);
        }
        segments.into_iter().map(|(from, segment, payload)| self.tcp(from, segment, payload)).collect()
    }

    fn tcp(&mut self, from: usize, segment: Segment, payload: &[u8]) -> io::Result<Vec<u8>> {
        let ip = PacketBuilder::ipv4(HOSTS[from], HOSTS[1 - from], 64);
        let tcp = ip.tcp(self.ports[from], self.ports[1 - from], self.sequence[from], u16::MAX);
        let builder = match (segment, self.sequence[1 - from]) {
            (Segment::Syn, 0) => tcp.syn(),
            (Segment::Syn, heard) => tcp.syn().ack(heard),
            (Segment::Data, heard) => tcp.ack(heard),
            (Segment::Fin, heard) => tcp.fin().ack(heard),
        };
        let length = payload.len() as u32 + u32::from(segment != Segment::Data);
        self.sequence[from] = self.sequence[from].wrapping_add(length);
        let mut packet = Vec::new();
        builder.write(&mut packet, payload).map(|()| packet).map_err(io::Error::other)
    }

    /// Wireshark's "exported PDU": tags that name the dissector and the two ends, and then the bytes.
    fn exported(&self, dissector: &str, from: usize, payload: &[u8]) -> Vec<u8> {
        let [source_port, destination_port] = [from, 1 - from].map(|end| u32::from(self.ports[end]).to_be_bytes());
        let tags: [(u16, &[u8]); 7] = [
            (12, dissector.as_bytes()),
            (20, &HOSTS[from]),
            (21, &HOSTS[1 - from]),
            (25, &source_port),
            (26, &destination_port),
            // The direction, by which the Modbus dissector tells a request from an answer.
            (35, &(from as u32).to_be_bytes()),
            (0, &[]),
        ];
        let mut packet = Vec::new();
        for (tag, value) in tags {
            let padded = value.len().next_multiple_of(4);
            packet.extend([tag, padded as u16].map(u16::to_be_bytes).as_flattened());
            packet.extend(value.iter().chain(&[0; 3]).take(padded));
        }
        packet.extend(payload);
        packet
    }
}
