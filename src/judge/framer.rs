//! Cutting what one side sends on one port into frames, each with its times.

use std::sync::Arc;

use super::{Channel, Seen};
use crate::protocol::{Context, Scan};
use crate::results::{Direction, TrafficKind};
use crate::time::Nanos;
use crate::transcript::{Event, Medium, Octet, Port};

/// The most bytes of one frame: a mebibyte and room for a header.
const LONGEST: usize = (1 << 20) + 1024;

pub struct Framer {
    channel: Arc<Channel>,
    port: Port,
    direction: Direction,
    /// The unfinished frame.
    octets: Vec<Octet>,
    bytes: Vec<u8>,
    /// The last frame from the other side.
    pub asked: Option<Arc<[u8]>>,
    last_break: Option<Arc<Seen>>,
}

impl Framer {
    pub fn new(channel: &Arc<Channel>, port: Port, direction: Direction) -> Self {
        Self {
            channel: channel.clone(),
            port,
            direction,
            octets: Vec::new(),
            bytes: Vec::new(),
            asked: None,
            last_break: None,
        }
    }

    /// The bytes of the unfinished frame.
    pub fn pending(&self) -> &[u8] {
        &self.bytes
    }

    /// When the unfinished frame can have begun.
    pub fn pending_since(&self) -> Option<Nanos> {
        self.octets.first().map(|octet| octet.start.earliest)
    }

    /// When silence will have ended the unfinished frame for certain.
    pub fn deadline(&self) -> Option<Nanos> {
        self.octets.last().map(|octet| octet.end.latest + self.channel.frame_timeout + self.channel.notice())
    }

    /// Adds to `done` whatever the event completes.
    pub fn push(&mut self, event: Event, done: &mut Vec<Arc<Seen>>) {
        let (kind, edges, cause) = match event {
            Event::Bytes(octets) => return self.take(octets, done),
            Event::Driver(_) => return,
            Event::Opened { at, .. } => (TrafficKind::Opened, [at; 2], None),
            Event::Break { start, end } => (TrafficKind::Break, [start, end], None),
            Event::Closed { at, cause } => (TrafficKind::Closed, [at; 2], cause),
        };
        done.extend(self.flush());
        let mut seen = Seen::event(kind, self.direction, &self.channel, self.port, edges);
        seen.cause = cause;
        let seen = Arc::new(seen);
        self.last_break = (kind == TrafficKind::Break).then(|| seen.clone());
        done.push(seen);
    }

    fn context(&self) -> Context<'_> {
        self.channel.context(self.direction, self.asked.as_deref())
    }

    fn take(&mut self, mut octets: Vec<Octet>, done: &mut Vec<Arc<Seen>>) {
        let line = self.channel.endpoint.line;
        let is_eight_bit = self.channel.dialect.codec.is_eight_bit(self.context());
        if is_eight_bit {
            octets.iter_mut().for_each(|octet| *octet = line.as_eight_bits(*octet));
        }
        self.bytes.extend(octets.iter().map(|octet| octet.value));
        self.octets.append(&mut octets);
        if line.medium == Medium::Datagram {
            return done.extend(self.flush());
        }
        let has_breaks = self.channel.nul_is_break && self.direction == Direction::Received && !is_eight_bit;
        while let Some(first) = self.octets.first().copied() {
            let nul = has_breaks.then(|| self.bytes.iter().position(|byte| *byte == 0)).flatten();
            if nul == Some(0) {
                self.bytes.remove(0);
                self.octets.remove(0);
                self.last_break = Some(Arc::new(Seen::event(
                    TrafficKind::Break,
                    self.direction,
                    &self.channel,
                    self.port,
                    [first.end; 2],
                )));
                done.extend(self.last_break.clone());
                continue;
            }
            let whole = nul.unwrap_or(self.bytes.len());
            let seen = match self.channel.dialect.codec.scan(&self.bytes[..whole], self.context()) {
                Scan::Frame(length) => self.cut(length.clamp(1, whole)),
                Scan::Stray(length) => self.part(length.clamp(1, whole), |seen| seen.kind = TrafficKind::Stray),
                Scan::Lost(cause) => self.part(whole, |seen| seen.cause = Some(cause)),
                Scan::NotYet if nul.is_some() => self.cut(whole),
                Scan::NotYet if whole > LONGEST => {
                    self.part(whole, |seen| seen.cause = Some("a frame is longer than the limit of 1 MiB".into()))
                }
                Scan::NotYet => break,
            };
            done.push(seen);
        }
    }

    fn part(&mut self, length: usize, amend: impl FnOnce(&mut Seen)) -> Arc<Seen> {
        let mut seen =
            Seen::frame(self.direction, &self.channel, self.port, &self.octets[..length], self.asked.clone());
        self.octets.drain(..length);
        self.bytes.drain(..length);
        amend(&mut seen);
        seen.after_break = self.last_break.take_if(|_| seen.is_frame());
        Arc::new(seen)
    }

    /// Makes a frame of so many of the pending bytes.
    pub fn cut(&mut self, length: usize) -> Arc<Seen> {
        self.part(length, |_| {})
    }

    /// Makes a frame of all pending bytes, if there are any.
    pub fn flush(&mut self) -> Option<Arc<Seen>> {
        (!self.bytes.is_empty()).then(|| self.cut(self.bytes.len()))
    }
}
