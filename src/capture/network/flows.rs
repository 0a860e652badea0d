//! Packets sorted into connections, each with a client and a server.

use std::collections::{BTreeSet, HashMap};
use std::net::SocketAddr;

use super::stream::Stream;
use super::{Packet, Transport};
use crate::message::{Argument, Message, message};
use crate::protocol::Side;
use crate::time::Nanos;
use crate::transcript::Port;

/// Beyond this many open connections, the quieter half is dropped.
const MOST_OPEN: usize = 1024;
/// Systems pick a client's port from here upwards.
const FIRST_EPHEMERAL: u16 = 32768;

/// What a server listens on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Service {
    pub transport: Transport,
    pub port: u16,
}

impl Argument for Service {
    fn to_message(&self) -> Message {
        message!("{transport} port {port}", transport = Message::term(self.transport.to_string()), port = self.port)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Happening {
    /// `midway` if the capture lacks the start of the connection, or takes it up again after missing packets.
    Opened { midway: bool, client: SocketAddr, server: SocketAddr },
    /// Bytes of the stream in order, or a datagram.
    Sent(Side, Vec<u8>),
    /// An end closed the connection.
    Closed(Side),
    /// The capture lacks some of what came next on the connection.
    Lost,
    /// The capture ends, with all that was sent on the connection so far.
    Outlasts,
}

type Sink<'a> = &'a mut dyn FnMut(Service, Port, Happening);
type Key = (Transport, SocketAddr, SocketAddr);

struct Flow {
    port: Port,
    service: Service,
    server: SocketAddr,
    /// The client's, then the server's.
    streams: [Option<Stream>; 2],
    /// The sequence number of the client's SYN.
    opening: Option<u32>,
    /// What each side first acknowledged.
    first_acknowledged: [Option<u32>; 2],
    finished: [bool; 2],
    heard: Nanos,
}

#[derive(Default)]
pub struct Flows {
    /// The server's port, if the user named it. Other traffic is then passed over.
    server_port: Option<u16>,
    /// Ports that are known to be a server's, for connections whose start the capture lacks.
    known_servers: BTreeSet<u16>,
    open: HashMap<Key, Flow>,
    count: u32,
    /// How often packets were missing from a connection.
    pub holes: u64,
}

impl Flows {
    pub fn new(server_port: Option<u16>, known_servers: BTreeSet<u16>) -> Self {
        Self { server_port, known_servers, ..Self::default() }
    }

    pub fn packet(&mut self, packet: &Packet<'_>, sink: Sink<'_>) {
        if self.server_port.is_some_and(|port| packet.from.port() != port && packet.to.port() != port) {
            return;
        }
        let key = (packet.transport(), packet.from.min(packet.to), packet.from.max(packet.to));
        let opening = packet.tcp.as_ref().filter(|tcp| tcp.syn() && !tcp.ack()).map(|tcp| tcp.sequence_number());
        let mut server = None;
        if let Some(flow) = self.open.get_mut(&key) {
            if opening.is_none() || opening == flow.opening {
                if flow.take(packet, sink) {
                    return;
                }
                self.holes += 1;
                server = Some(flow.server);
            }
            flow.end(Happening::Lost, sink);
            self.open.remove(&key);
        }
        if opening.is_some() || server.is_some() || !packet.payload.is_empty() {
            self.make_room(sink);
            let server = server.unwrap_or_else(|| self.server_of(packet, opening.is_some()));
            self.count = self.count.wrapping_add(1);
            let (port, service) = (Port(self.count), Service { transport: key.0, port: server.port() });
            let (streams, finished, heard) = ([None, None], [false; 2], packet.at.latest);
            let mut flow =
                Flow { port, service, server, streams, opening, first_acknowledged: [None; 2], finished, heard };
            let client = if packet.from == server { packet.to } else { packet.from };
            sink(
                service,
                port,
                Happening::Opened { midway: packet.tcp.is_some() && opening.is_none(), client, server },
            );
            flow.take(packet, sink);
            self.open.insert(key, flow);
        }
    }

    /// Ends the connections that outlast the capture.
    pub fn finish(&mut self, sink: Sink<'_>) {
        self.drop_quietest(self.open.len(), Happening::Outlasts, sink);
    }

    fn server_of(&self, packet: &Packet<'_>, is_opening: bool) -> SocketAddr {
        let (from, to) = (packet.from.port(), packet.to.port());
        let answers = match self.server_port {
            Some(port) => to != port,
            None if is_opening || self.known_servers.contains(&to) => false,
            None if self.known_servers.contains(&from) => true,
            None => from < to && (from < 1024 || (from < FIRST_EPHEMERAL && to >= FIRST_EPHEMERAL)),
        };
        if answers { packet.from } else { packet.to }
    }

    fn make_room(&mut self, sink: Sink<'_>) {
        if self.open.len() >= MOST_OPEN {
            self.drop_quietest(MOST_OPEN / 2, Happening::Lost, sink);
        }
    }

    /// `ending` is that of a connection which lacks nothing so far.
    fn drop_quietest(&mut self, count: usize, ending: Happening, sink: Sink<'_>) {
        let mut keys: Vec<_> = self.open.iter().map(|(key, flow)| (!flow.is_over(), flow.heard, *key)).collect();
        keys.sort_unstable();
        for flow in keys.iter().take(count).filter_map(|(.., key)| self.open.remove(key)) {
            let has_a_hole = flow.streams.iter().flatten().any(Stream::is_waiting);
            self.holes += u64::from(has_a_hole);
            flow.end(if has_a_hole { Happening::Lost } else { ending.clone() }, sink);
        }
    }
}

impl Flow {
    fn is_over(&self) -> bool {
        self.finished == [true; 2]
    }

    fn end(&self, ending: Happening, sink: Sink<'_>) {
        if !self.is_over() {
            sink(self.service, self.port, ending);
        }
    }

    /// False if the packet shows that the capture has missed some bytes.
    fn take(&mut self, packet: &Packet<'_>, sink: Sink<'_>) -> bool {
        self.heard = packet.at.latest;
        let side = if packet.from == self.server { Side::Server } else { Side::Client };
        let (own, other) = (side.index(), side.other().index());
        let Some(tcp) = &packet.tcp else {
            if !packet.payload.is_empty() {
                sink(self.service, self.port, Happening::Sent(side, packet.payload.to_vec()));
            }
            return true;
        };
        if self.is_over() {
            return true;
        }
        // What was acknowledged will not be sent again. A FIN takes a sequence number too.
        let unseen = |theirs: &Stream| theirs.ahead(tcp.acknowledgment_number()) > i32::from(self.finished[other]);
        if tcp.ack() && !tcp.rst() {
            // A capture may hold one direction only.
            let acknowledged = tcp.acknowledgment_number();
            let first = *self.first_acknowledged[own].get_or_insert(acknowledged);
            if self.streams[other].as_ref().map_or(first != acknowledged, unseen) {
                return false;
            }
        }
        let sequence = tcp.sequence_number().wrapping_add(u32::from(tcp.syn()));
        let stream = self.streams[own].get_or_insert_with(|| Stream::starting_at(sequence));
        let Ok(bytes) = stream.segment(sequence, packet.payload) else { return false };
        if !bytes.is_empty() {
            sink(self.service, self.port, Happening::Sent(side, bytes));
        }
        self.finished[own] |= tcp.fin() && stream.ahead(sequence) <= 0;
        if tcp.rst() || self.is_over() {
            self.finished = [true; 2];
            sink(self.service, self.port, Happening::Closed(if tcp.rst() { side } else { side.other() }));
        }
        true
    }
}
