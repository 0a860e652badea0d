//! What is on a captured line, as the suite of one role sees it.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::sync::Arc;

use super::bus::Piece;
use super::cut::{Shape, is_whole};
use super::network::begins_with_frame;
use crate::capture::network::Happening;
use crate::judge::{Certainty, Channel, Conversation, Framer, Seen, Turn};
use crate::protocol::Side;
use crate::results::{Direction, TrafficKind};
use crate::time::{Interval, Nanos};
use crate::transcript::{Event, Medium, Octet, Port};

pub struct Heard<'a> {
    pub seen: Arc<Seen>,
    pub standing: Standing,
    pub place: Place<'a>,
}

/// Whether it is known well enough to be held against its sender.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Judged,
    /// Its side's first on a connection that began before the capture, so only it is known, and not what led to it.
    First,
    /// It could be the other side's too.
    Inferred,
    Unjudged,
}

impl Standing {
    fn of(is_judged: bool) -> Self {
        if is_judged { Self::Judged } else { Self::Unjudged }
    }

    pub fn certainty(self) -> Certainty {
        if self == Self::Inferred { Certainty::Unsure } else { Certainty::Sure }
    }

    /// Gives the conversation an event of this standing. A close that is not judged is a hole in the capture.
    pub fn follow(self, seen: &Arc<Seen>, conversation: &mut Conversation<'_>) -> Option<Turn> {
        match (self, seen.kind) {
            (Self::Unjudged, TrafficKind::Closed) => conversation.forget(seen.port),
            (Self::Unjudged, _) => conversation.overhear(seen),
            _ => return Some(conversation.hear(seen, self.certainty())),
        }
        None
    }
}

/// Where in the capture it is.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    /// The analyser's channel, and the characters on it.
    Wire {
        name: &'a str,
        octets: &'a [Octet],
    },
    Connection {
        server: SocketAddr,
    },
    /// A log's line, and its stamp from the first.
    Line {
        number: u64,
        at: Option<Nanos>,
    },
}

pub fn direction(channel: &Channel, from: Side) -> Direction {
    if from == channel.dialect.device { Direction::Received } else { Direction::Sent }
}

/// Takes the pieces of a serial line.
pub struct SerialFrameReader {
    channel: Arc<Channel>,
    /// The last frame from each side.
    last: [Option<Arc<[u8]>>; 2],
    last_break: Option<Arc<Seen>>,
}

impl SerialFrameReader {
    pub fn new(channel: &Arc<Channel>) -> Self {
        Self { channel: channel.clone(), last: [None, None], last_break: None }
    }

    pub fn hear<'a>(&mut self, piece: &'a Piece, wire: &'a str) -> Option<Heard<'a>> {
        let (channel, port) = (&self.channel, Port(0));
        let direction = direction(channel, piece.from);
        let seen = match &piece.event {
            Event::Break { start, end } => {
                let seen = Seen::event(TrafficKind::Break, direction, channel, port, [*start, *end]);
                self.last_break.insert(Arc::new(seen)).clone()
            }
            Event::Bytes(octets) => {
                let asked = self.last[piece.from.other().index()].clone();
                let is_eight_bit = channel.dialect.codec.is_eight_bit(channel.context(direction, asked.as_deref()));
                let widened = || octets.iter().map(|octet| channel.endpoint.line.as_eight_bits(*octet)).collect();
                let widened: Option<Vec<Octet>> = is_eight_bit.then(widened);
                let mut seen = Seen::frame(direction, channel, port, widened.as_ref().unwrap_or(octets), asked);
                seen.pace = piece.pace;
                if piece.shape == Shape::Stray {
                    seen.kind = TrafficKind::Stray;
                } else {
                    seen.after_break = self.last_break.take();
                    self.last[piece.from.index()] = (!piece.is_clipped).then(|| seen.bytes.clone());
                }
                Arc::new(seen)
            }
            Event::Opened { .. } | Event::Driver(_) | Event::Closed { .. } => return None,
        };
        let standing = Standing::of(!piece.is_clipped && piece.shape != Shape::Ambiguous);
        let octets = if let Event::Bytes(octets) = &piece.event { &octets[..] } else { &[] };
        Some(Heard { seen, standing, place: Place::Wire { name: wire, octets } })
    }
}

/// One direction of a connection.
struct Half {
    framer: Framer,
    /// Whether the capture began after the connection, and this side has sent no frame since.
    is_joining: bool,
}

/// Takes what happens on the connections of a packet capture.
pub struct NetworkEar {
    channel: Arc<Channel>,
    connections: HashMap<Port, ([Half; 2], Place<'static>)>,
    /// The segments before the first sound frame of a connection that was joined midway.
    pub adrift: u64,
    /// The frames inside which the capture loses a connection.
    pub clipped: u64,
}

impl NetworkEar {
    pub fn new(channel: &Arc<Channel>) -> Self {
        Self { channel: channel.clone(), connections: HashMap::new(), adrift: 0, clipped: 0 }
    }

    pub fn hear(&mut self, port: Port, at: Interval, happening: &Happening, sink: &mut dyn FnMut(Heard<'_>)) {
        let channel = &self.channel;
        if let Happening::Opened { midway, server, .. } = *happening {
            let half = |side| Half { framer: Framer::new(channel, port, direction(channel, side)), is_joining: midway };
            self.connections.insert(port, (Side::BOTH.map(half), Place::Connection { server }));
        }
        let Some(&mut (ref mut halves, place)) = self.connections.get_mut(&port) else { return };
        let is_closed = matches!(happening, Happening::Closed(_));
        let is_lost = matches!(happening, Happening::Lost | Happening::Outlasts);
        let mut has_lost_a_frame = false;
        for side in Side::BOTH {
            let framer = &mut halves[side.index()].framer;
            let is_over = framer.deadline().is_some_and(|deadline| is_closed || deadline < at.earliest);
            if is_over || is_lost {
                // The rest may have come after the capture, unless there is no rest.
                let mut unfinished = framer.flush();
                let clipped = unfinished.take_if(|seen| is_lost && !seen.decoded().is_ok_and(is_whole));
                self.clipped += u64::from(clipped.is_some());
                has_lost_a_frame |= clipped.is_some();
                give(halves, side, unfinished, place, sink);
            }
        }
        let (from, event) = match happening {
            Happening::Opened { midway: false, .. } if channel.endpoint.line.medium == Medium::Stream => {
                let seen = Seen::event(TrafficKind::Opened, direction(channel, Side::Client), channel, port, [at; 2]);
                return sink(Heard { seen: Arc::new(seen), standing: Standing::Judged, place });
            }
            Happening::Opened { .. } => return,
            Happening::Outlasts if !has_lost_a_frame => return,
            Happening::Sent(from, bytes) => {
                let half = &halves[from.index()];
                let is_adrift = half.is_joining && half.framer.pending().is_empty();
                if is_adrift && !begins_with_frame(channel.dialect.codec.as_ref(), *from, bytes) {
                    self.adrift += 1;
                    return;
                }
                (
                    *from,
                    Event::Bytes(bytes.iter().map(|&value| Octet { value, flaw: None, start: at, end: at }).collect()),
                )
            }
            Happening::Closed(side) => (*side, Event::Closed { at, cause: None }),
            Happening::Lost | Happening::Outlasts => {
                self.connections.remove(&port);
                let seen = Seen::event(TrafficKind::Closed, Direction::Sent, channel, port, [at; 2]);
                return sink(Heard { seen: Arc::new(seen), standing: Standing::Unjudged, place });
            }
        };
        let mut done = Vec::new();
        halves[from.index()].framer.push(event, &mut done);
        give(halves, from, done, place, sink);
        if is_closed {
            self.connections.remove(&port);
        }
    }
}

fn give(
    halves: &mut [Half; 2],
    from: Side,
    done: impl IntoIterator<Item = Arc<Seen>>,
    place: Place<'_>,
    sink: &mut dyn FnMut(Heard<'_>),
) {
    for seen in done {
        let standing = if halves[from.index()].is_joining { Standing::First } else { Standing::Judged };
        if seen.is_frame() {
            halves[from.index()].is_joining = false;
            halves[from.other().index()].framer.asked = Some(seen.bytes.clone());
        }
        sink(Heard { seen, standing, place });
    }
}
