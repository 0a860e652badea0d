//! The saboteur on the line: a simulator with one thing changed in what it sends or hears.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexSet;
use serde_json::Value;

use super::lens::{Answer, Lens};
use super::mutant::{Mutant, Repair, Tampering};
use crate::device::{Arguments, Output, Running};
use crate::message::Message;
use crate::protocol::Scan;
use crate::results::Direction;
use crate::time::Nanos;
use crate::transcript::{Burst, Event, Medium, Octet, Port, Symbol, with_parity};

/// The characters of silence before a repeated frame, so that it is one of its own on any serial line.
const REPEAT_GAP: i64 = 5;

/// What the saboteur is to do in a run, and what it has seen there.
#[derive(Default)]
pub struct MutationRun {
    /// One for each link.
    pub lenses: Arc<[Lens]>,
    /// Without one, it only takes notes.
    pub mutant: Option<Mutant>,
    /// The device's frames, each with its link.
    pub answers: Vec<(usize, Answer)>,
    /// The kinds of frame after which the device has sent another in one go.
    pub followed_kinds: IndexSet<String>,
    /// The value that a stale field keeps.
    pub stale_value: Option<Value>,
    /// Whether the mutant has changed anything.
    pub has_tampered: bool,
    /// Our damaged frames, each with when it began.
    pub repairs: Vec<(Nanos, Repair)>,
    /// Whether a frame has taken another time on the line than the simulator counted on for its timers.
    pub has_moved_an_end: bool,
}

/// Where whoever starts a run and the saboteur in it both find the errand.
#[derive(Clone, Default)]
pub struct Post(Arc<Mutex<MutationRun>>);

impl Post {
    pub fn errand(&self) -> MutexGuard<'_, MutationRun> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What has passed on one port.
#[derive(Default)]
struct Talk {
    link: usize,
    /// How many bytes we have sent, and those of them that make no frame yet.
    count: usize,
    pending: Vec<Octet>,
    our_last: Option<Vec<u8>>,
    its_last: Option<Vec<u8>>,
}

/// A frame of the device's that is about to go out.
struct Outgoing {
    kind: String,
    /// Its place among the outputs, and that of its first symbol in its burst.
    index: usize,
    start: usize,
}

/// Lets two frames change places, if they differ. The pauses and breaks before each stay where they are.
fn exchange(outputs: &mut [Output], first: &Outgoing, second: &Outgoing) -> bool {
    let Ok([Output::Transmit { burst: early, .. }, Output::Transmit { burst: late, .. }]) =
        outputs.get_disjoint_mut([first.index, second.index])
    else {
        return false;
    };
    let early_frame = early.0.split_off(first.start);
    let late_frame = late.0.split_off(second.start);
    early.0.extend(&late_frame);
    late.0.extend(&early_frame);
    early_frame != late_frame
}

pub struct Saboteur {
    simulator: Box<dyn Running>,
    lenses: Arc<[Lens]>,
    post: Post,
    talks: HashMap<Port, Talk>,
}

/// A burst with other characters from the symbol at `start` on, and its pauses where they were.
fn with_characters(burst: &Burst, start: usize, characters: Burst) -> Burst {
    let mut characters = characters.0.into_iter();
    let mut symbols = burst.0[..start].to_vec();
    for symbol in &burst.0[start..] {
        symbols.extend(if matches!(symbol, Symbol::Char(..)) { characters.next() } else { Some(*symbol) });
    }
    symbols.extend(characters);
    Burst(symbols)
}

impl Talk {
    fn bytes(&self) -> Vec<u8> {
        self.pending.iter().map(|octet| octet.value).collect()
    }

    /// Takes so many pending bytes as a frame of ours.
    fn cut(&mut self, length: usize, port: Port, lens: &Lens, errand: &mut MutationRun) {
        let offset = self.count - self.pending.len();
        let octets: Vec<Octet> = self.pending.drain(..length).collect();
        let bytes: Vec<u8> = octets.iter().map(|octet| octet.value).collect();
        if errand.mutant.is_none() {
            let has_flaw = octets.iter().any(|octet| octet.flaw.is_some());
            let sound = lens.mended(&bytes, has_flaw, self.its_last.as_deref());
            let repair = sound.map(|sound| Repair { port, offset, length, sound });
            errand.repairs.extend(octets.first().map(|first| first.start.earliest).zip(repair));
        }
        self.our_last = Some(bytes);
    }

    fn flush(&mut self, port: Port, lens: &Lens, errand: &mut MutationRun) {
        if !self.pending.is_empty() {
            self.cut(self.pending.len(), port, lens, errand);
        }
    }

    /// Follows our own bytes. A silence ends a frame.
    fn overhear(&mut self, octets: &[Octet], port: Port, lens: &Lens, errand: &mut MutationRun) {
        let line = lens.channel.endpoint.line;
        if self.pending.last().zip(octets.first()).is_some_and(|(last, next)| next.start.earliest > last.end.latest) {
            self.flush(port, lens, errand);
        }
        let context = lens.channel.context(Direction::Sent, self.its_last.as_deref());
        let is_eight_bit = lens.codec().is_eight_bit(context);
        self.pending.extend(octets.iter().map(|octet| if is_eight_bit { line.as_eight_bits(*octet) } else { *octet }));
        self.count += octets.len();
        if line.medium == Medium::Datagram {
            return self.flush(port, lens, errand);
        }
        while !self.pending.is_empty() {
            let context = lens.channel.context(Direction::Sent, self.its_last.as_deref());
            match lens.codec().scan(&self.bytes(), context) {
                Scan::Frame(length) => self.cut(length.clamp(1, self.pending.len()), port, lens, errand),
                Scan::Stray(length) => drop(self.pending.drain(..length.clamp(1, self.pending.len()))),
                Scan::NotYet | Scan::Lost(_) => break,
            }
        }
    }

    /// The frame in a burst of the device's: the place of its first symbol, and the frame as the codec reads it.
    fn frame_in(&self, burst: &Burst, lens: &Lens) -> Option<(usize, Answer)> {
        let (line, context) = (lens.channel.endpoint.line, lens.context(self.our_last.as_deref()));
        let packed = line.packed().filter(|_| lens.codec().is_eight_bit(context));
        let byte = |(place, symbol): (usize, &Symbol)| match *symbol {
            Symbol::Char(value, flaw) => {
                Some((place, packed.map_or(value, |format| with_parity(format, (value, flaw)))))
            }
            Symbol::Pause(_) | Symbol::Break(_) => None,
        };
        let (places, bytes): (Vec<usize>, Vec<u8>) = burst.0.iter().enumerate().filter_map(byte).unzip();
        let start = match (!bytes.is_empty()).then(|| lens.codec().scan(&bytes, context))? {
            Scan::Stray(length) => length,
            _ => 0,
        };
        Some((*places.get(start)?, lens.read(&bytes[start..], context.asked)?))
    }

    /// The bursts that go out in the place of one of the device's, which has this frame from the symbol at `start` on.
    fn pass_on(
        &mut self,
        burst: Burst,
        start: usize,
        answer: Answer,
        lens: &Lens,
        errand: &mut MutationRun,
    ) -> Vec<Burst> {
        self.its_last = Some(answer.bytes.clone());
        let tampering = match &errand.mutant {
            Some(Mutant::Answers { kind, tampering }) if *kind == answer.kind => tampering,
            Some(_) => return vec![burst],
            None => {
                errand.answers.push((self.link, answer));
                return vec![burst];
            }
        };
        let (line, context) = (lens.channel.endpoint.line, lens.context(answer.asked.as_deref()));
        let sent_as = |bytes: Vec<u8>| {
            let is_eight_bit = lens.codec().is_eight_bit(context);
            let frame = if is_eight_bit { Burst::eight_bit(line, &bytes) } else { Burst::of(&bytes) };
            vec![with_characters(&burst, start, frame)]
        };
        let changed = match tampering {
            Tampering::Edited(edit) => lens.edited(&answer, edit).map(sent_as),
            Tampering::Stale(path) => path.find(&answer.fields).and_then(|value| {
                let earlier = errand.stale_value.get_or_insert_with(|| value.clone());
                lens.with_value(&answer, path, earlier).map(sent_as)
            }),
            Tampering::Overtaken => None,
            Tampering::BadChecksum => lens.codec().with_bad_checksum(&answer.bytes, context).map(sent_as),
            Tampering::Dropped => Some(Vec::new()),
            Tampering::Repeated => {
                let gap = Symbol::Pause(line.byte_time() * REPEAT_GAP);
                Some(vec![burst.clone(), Burst([&[gap], burst.0.as_slice()].concat())])
            }
        };
        errand.has_tampered |= changed.is_some();
        if let Some([other]) = changed.as_deref() {
            errand.has_moved_an_end |= other.length(line) != burst.length(line);
        }
        changed.unwrap_or_else(|| vec![burst])
    }
}

impl Saboteur {
    pub fn new(simulator: Box<dyn Running>, post: Post) -> Self {
        let lenses = post.errand().lenses.clone();
        Self { simulator, lenses, post, talks: HashMap::new() }
    }

    /// Our bytes as the device is to hear them.
    fn hear(&mut self, port: Port, octets: Vec<Octet>) -> Vec<Octet> {
        let Some(talk) = self.talks.get_mut(&port) else { return octets };
        let (lens, errand) = (&self.lenses[talk.link], &mut *self.post.errand());
        let offset = talk.count;
        let is_eight_bit = lens.codec().is_eight_bit(lens.channel.context(Direction::Sent, talk.its_last.as_deref()));
        talk.overhear(&octets, port, lens, errand);
        let Some(Mutant::Request(repair)) = &errand.mutant else { return octets };
        let mut heard = Vec::new();
        for (index, octet) in octets.into_iter().enumerate() {
            let Some(bytes) = repair.replacing(port, offset + index) else {
                heard.push(octet);
                continue;
            };
            errand.has_tampered = true;
            for byte in bytes {
                let (value, flaw) =
                    if is_eight_bit { lens.channel.endpoint.line.eight_bits(*byte) } else { (*byte, None) };
                heard.push(Octet { value, flaw, ..octet });
            }
        }
        heard
    }

    fn end_frame(&mut self, port: Port) {
        if let Some(talk) = self.talks.get_mut(&port) {
            talk.flush(port, &self.lenses[talk.link], &mut self.post.errand());
        }
    }

    /// Takes note of a frame that another follows at once, or lets that one overtake it. Says whether it did.
    fn overtake(&self, outputs: &mut [Output], first: &Outgoing, second: &Outgoing) -> bool {
        let errand = &mut *self.post.errand();
        match &errand.mutant {
            None => {
                errand.followed_kinds.insert(first.kind.clone());
                false
            }
            Some(Mutant::Answers { kind, tampering: Tampering::Overtaken }) if *kind == first.kind => {
                errand.has_tampered |= exchange(outputs, first, second);
                true
            }
            Some(_) => false,
        }
    }

    fn open(&mut self, port: Port, link: usize) {
        self.talks.entry(port).or_insert_with(|| Talk { link, ..Talk::default() });
    }
}

impl Running for Saboteur {
    fn event(&mut self, now: Nanos, port: Port, mut event: Event) {
        match &mut event {
            Event::Opened { link, .. } => self.open(port, *link),
            Event::Break { .. } | Event::Closed { .. } => self.end_frame(port),
            Event::Driver(_) => {}
            Event::Bytes(octets) => {
                *octets = self.hear(port, std::mem::take(octets));
                if octets.is_empty() {
                    return;
                }
            }
        }
        self.simulator.event(now, port, event);
    }

    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments) {
        self.simulator.action(now, name, arguments);
    }

    fn end_actions(&mut self, now: Nanos) {
        let mut ports: Vec<Port> = self.talks.keys().copied().collect();
        ports.sort();
        ports.into_iter().for_each(|port| self.end_frame(port));
        self.simulator.end_actions(now);
    }

    fn restart(&mut self, now: Nanos) {
        self.simulator.restart(now);
    }

    fn breakdown(&self) -> Option<&Message> {
        self.simulator.breakdown()
    }

    fn next_timer(&self) -> Option<Nanos> {
        self.simulator.next_timer()
    }

    fn fire(&mut self, now: Nanos) {
        self.simulator.fire(now);
    }

    fn outputs(&mut self) -> Vec<Output> {
        let mut outputs = Vec::new();
        let mut last_frames = HashMap::<Port, Outgoing>::new();
        for output in self.simulator.outputs() {
            match output {
                Output::Transmit { port, at, burst } => {
                    self.end_frame(port);
                    let talk = self.talks.entry(port).or_default();
                    let lens = &self.lenses[talk.link];
                    let Some((start, answer)) = talk.frame_in(&burst, lens) else {
                        outputs.push(Output::Transmit { port, at, burst });
                        continue;
                    };
                    let frame = Outgoing { kind: answer.kind.clone(), index: outputs.len(), start };
                    let bursts = talk.pass_on(burst, start, answer, lens, &mut self.post.errand());
                    outputs.extend(bursts.into_iter().map(|burst| Output::Transmit { port, at, burst }));
                    let last = last_frames.remove(&port);
                    if !last.is_some_and(|last| self.overtake(&mut outputs, &last, &frame)) {
                        last_frames.insert(port, frame);
                    }
                }
                Output::Connect { port, link, .. } => {
                    self.open(port, link);
                    outputs.push(output);
                }
                _ => outputs.push(output),
            }
        }
        outputs
    }
}
