//! From a link's frame to a TCP segment or a UDP datagram.

use std::net::{IpAddr, SocketAddr};

use etherparse::defrag::IpDefragPool;
use etherparse::{EtherType, IpNumber, NetSlice, SlicedPacket, TcpSlice, UdpSlice};
use pcap_file::DataLink;

use crate::time::Interval;

/// A datagram is given up when this many fragments have come since one of its own.
const FRAGMENTS_KEPT: u64 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Transport {
    Tcp,
    Udp,
}

#[derive(Clone, Debug)]
pub struct Packet<'a> {
    pub at: Interval,
    pub from: SocketAddr,
    pub to: SocketAddr,
    pub payload: &'a [u8],
    /// The segment, unless this is a datagram.
    pub(super) tcp: Option<TcpSlice<'a>>,
}

impl Packet<'_> {
    pub fn transport(&self) -> Transport {
        if self.tcp.is_some() { Transport::Tcp } else { Transport::Udp }
    }
}

#[derive(Default)]
pub(super) struct Dissector {
    fragments: IpDefragPool<u64, ()>,
    fragment_count: u64,
}

impl Dissector {
    /// Passes on the packet if it is whole, and TCP or UDP. False if the kind of link is unknown.
    pub fn dissect(&mut self, link: DataLink, data: &[u8], at: Interval, sink: &mut dyn FnMut(Packet<'_>)) -> bool {
        let after = |length: usize| data.get(length..).unwrap_or_default();
        let typed = |at: usize, length: usize| {
            let ether_type = EtherType(u16::from_be_bytes(*after(at).first_chunk()?));
            SlicedPacket::from_ether_type(ether_type, after(length)).ok()
        };
        let sliced = match link {
            DataLink::ETHERNET => typed(12, 14),
            DataLink::LINUX_SLL => typed(14, 16),
            DataLink::LINUX_SLL2 => typed(0, 20),
            DataLink::NULL | DataLink::LOOP => SlicedPacket::from_ip(after(4)).ok(),
            DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 => SlicedPacket::from_ip(data).ok(),
            _ => return false,
        };
        if let Some(sliced) = sliced {
            self.network(&sliced, at, sink);
        }
        true
    }

    fn network(&mut self, sliced: &SlicedPacket<'_>, at: Interval, sink: &mut dyn FnMut(Packet<'_>)) -> Option<()> {
        let hosts: (IpAddr, IpAddr) = match sliced.net.as_ref()? {
            NetSlice::Ipv4(ip) => (ip.header().source_addr().into(), ip.header().destination_addr().into()),
            NetSlice::Ipv6(ip) => (ip.header().source_addr().into(), ip.header().destination_addr().into()),
            _ => return None,
        };
        let piece = sliced.ip_payload()?;
        if piece.fragmented {
            self.fragment_count += 1;
            let now = self.fragment_count;
            self.fragments.retain(|seen| now - seen < FRAGMENTS_KEPT);
            let whole = self.fragments.process_sliced_packet(sliced, now, ()).ok()??;
            sink(transport(hosts, whole.ip_number, &whole.payload, at)?);
        } else {
            sink(transport(hosts, piece.ip_number, piece.payload, at)?);
        }
        Some(())
    }
}

fn transport(hosts: (IpAddr, IpAddr), number: IpNumber, bytes: &[u8], at: Interval) -> Option<Packet<'_>> {
    let (from, to, payload, tcp) = match number {
        IpNumber::TCP => {
            let tcp = TcpSlice::from_slice(bytes).ok()?;
            (tcp.source_port(), tcp.destination_port(), tcp.payload(), Some(tcp))
        }
        IpNumber::UDP => {
            let udp = UdpSlice::from_slice(bytes).ok()?;
            (udp.source_port(), udp.destination_port(), udp.payload(), None)
        }
        _ => return None,
    };
    Some(Packet { at, from: (hosts.0, from).into(), to: (hosts.1, to).into(), payload, tcp })
}
