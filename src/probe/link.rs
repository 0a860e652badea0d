//! Sending bytes on a link and taking the frame that comes back.

use super::ProbeError;
use crate::hex;
use crate::link::{Bench, LinkError, interrupt};
use crate::message::{Argument, Message};
use crate::protocol::modbus::rtu::Silences;
use crate::protocol::{Codec, Context, Side, Splitter};
use crate::time::Nanos;
use crate::transcript::{Event, Line, Port};

/// More than any answer has: a line that gives this much is babbling.
const MOST_BYTES: usize = 2048;
/// So is one that still gives bytes this long after the first, and the time of so many characters. The longest answer
/// takes less, also from a serial server at 1,200 baud.
const LONGEST_ANSWER: Nanos = Nanos::seconds(3);
const LONGEST_FRAME: i64 = 513;
/// Events other than bytes do not prolong a wait by more than this many.
const MOST_OVERDUE: usize = 256;
/// How long a damaged answer may pause before its last bytes, once it is expected.
const LONGEST_PAUSE: Nanos = Nanos::millis(50);

#[derive(Clone, Debug)]
pub struct Damaged {
    pub bytes: Vec<u8>,
    pub why: Message,
}

impl Damaged {
    fn read(codec: &dyn Codec, bytes: &[u8], context: Context<'_>) -> Option<Self> {
        let why = codec.decode(bytes, context).ok()?.damage()?.message.clone();
        Some(Self { bytes: bytes.to_vec(), why })
    }
}

impl Argument for Damaged {
    fn to_message(&self) -> Message {
        Message::text(hex::elided(&hex::spaced(&self.bytes), 80)).followed_by(": ", self.why.clone())
    }
}

pub struct ProbeLink<'a> {
    bench: Box<dyn Bench + 'a>,
    port: Option<Port>,
    /// When the line may carry our next frame.
    free_at: Nanos,
    /// The adapter hears what we send.
    pub echoes: bool,
    /// Bytes came that were neither an echo nor an answer.
    pub garbled: bool,
    /// What came for the last request instead of a sound answer, if it reads as a damaged one.
    pub damaged: Option<Damaged>,
    /// The first damaged answer to a greeting.
    pub first_damaged: Option<Damaged>,
    /// The device is known to damage some answers, so none is awaited after such a one.
    pub expects_damage: bool,
    /// The longest that an answer took to begin, once there has been one.
    pub slowest: Option<Nanos>,
}

impl<'a> ProbeLink<'a> {
    pub fn new(bench: Box<dyn Bench + 'a>) -> Self {
        Self {
            bench,
            port: None,
            free_at: Nanos::ZERO,
            echoes: false,
            garbled: false,
            damaged: None,
            first_damaged: None,
            expects_damage: false,
            slowest: None,
        }
    }

    pub fn now(&self) -> Nanos {
        self.bench.now()
    }

    fn line(&self) -> Line {
        self.bench.endpoints()[0].line
    }

    /// The next bytes before `until`, and whether they were all received well.
    fn hear(&mut self, until: Nanos) -> Result<Option<(Vec<u8>, bool)>, ProbeError> {
        let mut overdue = 0;
        while overdue < MOST_OVERDUE {
            overdue += usize::from(self.now() > until);
            if interrupt::count() > 0 {
                return Err(LinkError(interrupt::REASON.into()).into());
            }
            match self.bench.poll(until)? {
                None => return Ok(None),
                Some((port, Event::Opened { .. })) => self.port = Some(port),
                Some((_, Event::Closed { .. })) => self.port = None,
                Some((_, Event::Break { .. } | Event::Driver(_))) => {}
                Some((_, Event::Bytes(octets))) => {
                    let clean = octets.iter().all(|octet| octet.flaw.is_none());
                    return Ok(Some((octets.iter().map(|octet| octet.value).collect(), clean)));
                }
            }
        }
        Ok(None)
    }

    /// Lets time pass, and drops what comes.
    pub fn rest(&mut self, length: Nanos) -> Result<(), ProbeError> {
        let until = self.now() + length;
        while self.hear(until)?.is_some() && self.now() <= until {}
        Ok(())
    }

    fn port(&mut self) -> Result<Port, ProbeError> {
        if self.port.is_none() {
            self.rest(Nanos::ZERO)?;
        }
        match self.port {
            Some(port) => Ok(port),
            None if self.bench.endpoints()[0].dials => Ok(*self.port.insert(self.bench.dial(0, None)?)),
            None => Err(ProbeError::Silence),
        }
    }

    /// Sends a break, and keeps the line marking for a while after it.
    pub fn wake(&mut self, length: Nanos, marking: Nanos) -> Result<(), ProbeError> {
        let port = self.port()?;
        self.free_at = self.bench.send_break(port, self.free_at, length)?.end.latest + marking;
        Ok(())
    }

    /// Sends a request, and gives the first sound frame after it that is `wanted`.
    pub fn ask(
        &mut self,
        codec: &dyn Codec,
        request: &[u8],
        patience: Nanos,
        wanted: impl Fn(&[u8]) -> bool,
    ) -> Result<Option<Vec<u8>>, ProbeError> {
        let (port, line) = (self.port()?, self.line());
        let chars: Vec<_> = request.iter().map(|byte| (*byte, None)).collect();
        let sent = self.bench.transmit(port, self.free_at, &chars)?.end.latest;
        let spacing = if line.medium.has_connections() { Nanos::ZERO } else { Silences::on(line.character).between };
        let context = Context { from: Side::Server, asked: Some(request) };
        // `arrivals` has the time of each byte of `heard`.
        let (mut heard, mut arrivals, mut until) = (Vec::new(), Vec::new(), sent + patience + line.byte_time());
        self.free_at = sent + spacing;
        self.damaged = None;
        while let Some((bytes, clean)) = self.hear(until)?.filter(|_| heard.len() < MOST_BYTES) {
            let now = self.now();
            (self.free_at, until) = (now + spacing, now + patience + line.byte_time());
            if !clean {
                // Parity or framing errors mean the wrong frame, even if the bytes are right.
                self.garbled = true;
                return self.rest(patience).map(|()| None);
            }
            heard.extend(bytes);
            arrivals.resize(heard.len(), now);
            let rest = self.without_echo(&heard, request);
            let mut splitter = Splitter::default();
            splitter.push(rest.iter().copied());
            let mut frames = std::iter::from_fn(|| splitter.next(codec, context));
            if let Some(frame) = frames.find(|frame| codec.decode_sound(frame, context).is_some() && wanted(frame)) {
                self.slowest = self.slowest.max(Some(arrivals[heard.len() - rest.len()] - sent));
                return Ok(Some(frame));
            }
            self.damaged = Damaged::read(codec, rest, context).filter(|damaged| wanted(&damaged.bytes));
            if self.expects_damage && self.damaged.is_some() {
                until = until.min(now + LONGEST_PAUSE + spacing);
            }
            // An echo comes before the answer begins.
            let first = arrivals.get(heard.len() - rest.len()).copied().unwrap_or(now);
            if now > first + LONGEST_ANSWER + line.byte_time() * LONGEST_FRAME {
                return Err(ProbeError::Babble);
            }
        }
        self.garbled |= !self.without_echo(&heard, request).is_empty();
        Ok(None)
    }

    /// An echo shows only before the first answer: a later request may rightly be answered with its own bytes.
    fn without_echo<'h>(&mut self, heard: &'h [u8], request: &[u8]) -> &'h [u8] {
        // On a pseudo-terminal the echo of a break is a NUL.
        let rest = heard.strip_prefix(request).or_else(|| heard.strip_prefix(&[0])?.strip_prefix(request));
        self.echoes |= rest.is_some() && self.slowest.is_none();
        rest.filter(|_| self.echoes).unwrap_or(heard)
    }
}
