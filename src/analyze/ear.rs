//! What is on a captured line, as the suite of one role sees it.

use std::collections::HashMap;
use std::sync::Arc;

use super::bus::Piece;
use super::cut::Shape;
use super::network::begins_soundly;
use crate::capture::network::{Happening, Transport};
use crate::judge::{Channel, Framer, Seen};
use crate::protocol::Side;
use crate::results::{Direction, TrafficKind};
use crate::time::Interval;
use crate::transcript::{Event, Octet, Port};

pub struct Heard<'a> {
    pub seen: Arc<Seen>,
    /// Whether it is known well enough to be held against its sender.
    pub is_judged: bool,
    /// The analyser's channel, if it is from one.
    pub wire: Option<&'a str>,
}

fn direction(channel: &Channel, from: Side) -> Direction {
    if from == channel.dialect.device { Direction::Received } else { Direction::Sent }
}

/// Takes the pieces of a serial line.
pub struct SerialEar {
    channel: Arc<Channel>,
    /// The last frame from each side.
    last: [Option<Arc<[u8]>>; 2],
    last_break: Option<Arc<Seen>>,
}

impl SerialEar {
    pub fn new(channel: &Arc<Channel>) -> Self {
        Self { channel: channel.clone(), last: [None, None], last_break: None }
    }

    pub fn hear<'a>(&mut self, piece: &Piece, wire: &'a str) -> Option<Heard<'a>> {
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
            Event::Opened { .. } | Event::Closed { .. } => return None,
        };
        Some(Heard { seen, is_judged: !piece.is_clipped && piece.shape != Shape::Ambiguous, wire: Some(wire) })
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
    connections: HashMap<Port, [Half; 2]>,
}

impl NetworkEar {
    pub fn new(channel: &Arc<Channel>) -> Self {
        Self { channel: channel.clone(), connections: HashMap::new() }
    }

    pub fn hear(&mut self, port: Port, at: Interval, happening: &Happening, sink: &mut dyn FnMut(Heard<'_>)) {
        let channel = &self.channel;
        if let Happening::Opened { midway } = *happening {
            let half = |side| Half { framer: Framer::new(channel, port, direction(channel, side)), is_joining: midway };
            self.connections.insert(port, Side::BOTH.map(half));
        }
        let Some(halves) = self.connections.get_mut(&port) else { return };
        let is_closed = matches!(happening, Happening::Closed(_));
        for side in Side::BOTH {
            let framer = &mut halves[side.index()].framer;
            let is_over = framer.deadline().is_some_and(|deadline| is_closed || deadline < at.earliest);
            if is_over && *happening != Happening::Lost {
                let unfinished = framer.flush();
                give(halves, side, unfinished, sink);
            }
        }
        let (from, event) = match happening {
            Happening::Opened { .. } => return,
            Happening::Sent(from, bytes) => {
                let half = &halves[from.index()];
                let is_adrift = half.is_joining && half.framer.pending().is_empty();
                if is_adrift && !begins_soundly(channel.dialect.codec.as_ref(), Transport::Tcp, *from, bytes) {
                    return;
                }
                (
                    *from,
                    Event::Bytes(bytes.iter().map(|&value| Octet { value, flaw: None, start: at, end: at }).collect()),
                )
            }
            Happening::Closed(side) => (*side, Event::Closed { at, cause: None }),
            Happening::Lost => {
                self.connections.remove(&port);
                let seen = Seen::event(TrafficKind::Closed, Direction::Sent, channel, port, [at; 2]);
                return sink(Heard { seen: Arc::new(seen), is_judged: false, wire: None });
            }
        };
        let mut done = Vec::new();
        halves[from.index()].framer.push(event, &mut done);
        give(halves, from, done, sink);
        if is_closed {
            self.connections.remove(&port);
        }
    }
}

fn give(
    halves: &mut [Half; 2],
    from: Side,
    done: impl IntoIterator<Item = Arc<Seen>>,
    sink: &mut dyn FnMut(Heard<'_>),
) {
    for seen in done {
        // Rules about what came before cannot hold for the first frame that the capture has.
        let is_judged = !halves[from.index()].is_joining;
        if seen.is_frame() {
            halves[from.index()].is_joining = false;
            halves[from.other().index()].framer.asked = Some(seen.bytes.clone());
        }
        sink(Heard { seen, is_judged, wire: None });
    }
}
