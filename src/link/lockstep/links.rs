//! A program's links and connections, by its names and numbers and by ours.

use std::collections::BTreeMap;

use super::order::{Connection, Order, link_word};
use super::process::Process;
use super::reply::Deed;
use crate::device::{FIRST_DIALLED, Output};
use crate::link::log::quoted;
use crate::message::{Message, message};
use crate::rig::{Endpoint, Target};
use crate::time::{Character, Nanos};
use crate::transcript::{Burst, Event, Flaw, Port};

const MOST_CONNECTIONS: usize = 256;
/// That of an IP packet. Longer ones of ours are cut.
const LONGEST_SEGMENT: usize = 65_535;
/// The most characters that may wait to go out on a serial link.
const MOST_QUEUED: i64 = 65_536;
/// The most that it may do on its connections within `FLOOD_SPAN`, unless we send something.
const MOST_SEGMENTS: usize = 20_000;
const MOST_BYTES: usize = 2 << 20;
const FLOOD_SPAN: Nanos = Nanos::seconds(1);

struct Link {
    /// Its place among the suite's.
    index: usize,
    word: String,
    endpoint: Endpoint,
}

struct Serial {
    link: Link,
    character: Character,
    /// `None` until the line has opened it.
    port: Option<Port>,
    /// What it did at instant zero, before the line told it its port.
    first_deeds: Vec<Deed>,
    /// When its characters are out.
    busy_until: Nanos,
}

#[derive(Default)]
struct Volume {
    since: Nanos,
    segments: usize,
    bytes: usize,
}

pub struct Links {
    /// The protocol's plain lines are about the first.
    serial: Vec<Serial>,
    network: Vec<Link>,
    open: BTreeMap<Connection, Port>,
    /// The highest number that each side has used: the program's, and ours.
    last_numbers: [u32; 2],
    dialled: u32,
    volume: Volume,
    pub is_driver_on: bool,
    /// While it starts, what it sends on a serial link reaches nobody.
    is_joined: bool,
    pub outputs: Vec<Output>,
}

impl Links {
    pub fn new(endpoints: &[Endpoint]) -> Self {
        let (mut serial, mut network) = (Vec::new(), Vec::new());
        for (index, endpoint) in endpoints.iter().enumerate().filter(|(_, end)| end.target == Target::Program) {
            let link = Link { index, word: link_word(&endpoint.name), endpoint: endpoint.clone() };
            match endpoint.line.pace() {
                Some(character) => serial.push(Serial {
                    link,
                    character,
                    port: None,
                    first_deeds: Vec::new(),
                    busy_until: -Nanos::NEVER,
                }),
                None => network.push(link),
            }
        }
        Self {
            serial,
            network,
            open: BTreeMap::new(),
            last_numbers: [0; 2],
            dialled: 0,
            volume: Volume::default(),
            is_driver_on: false,
            is_joined: false,
            outputs: Vec::new(),
        }
    }

    pub fn has_connections(&self) -> bool {
        !self.network.is_empty()
    }

    pub fn has_further_lines(&self) -> bool {
        self.serial.len() > 1
    }

    /// The place and the character of the first serial link.
    pub fn first_line(&self) -> Option<(usize, Character)> {
        self.serial.first().map(|first| (first.link.index, first.character))
    }

    /// When its characters are out, if a serial link is all that it has.
    pub fn only_line_busy_until(&self) -> Option<Nanos> {
        self.serial.first().filter(|_| self.serial.len() + self.network.len() == 1).map(|only| only.busy_until)
    }

    fn all(&self) -> impl Iterator<Item = &Link> {
        self.serial.iter().map(|serial| &serial.link).chain(&self.network)
    }

    pub fn greet(&mut self, process: &mut Process, time: i128) {
        self.last_numbers = [0; 2];
        let mut links: Vec<&Link> = self.all().collect();
        links.iter().take(1).for_each(|first| process.say(&Order::Greeting(first.endpoint.line)));
        process.say(&Order::Time(time));
        links.sort_by_key(|link| link.index);
        links.iter().for_each(|link| process.say(&Order::Link(&link.endpoint)));
    }

    /// The device has lost its power: it lets go of its line, and its connections close.
    pub fn switch_off(&mut self, now: Nanos) {
        if let Some(Serial { port: Some(port), busy_until, .. }) = self.serial.first().filter(|_| self.is_joined) {
            let at = now.max(*busy_until);
            self.outputs.push(Output::Level { port: *port, at, marking: true });
            self.outputs.extend(self.is_driver_on.then_some(Output::Enable { port: *port, at, on: false }));
        }
        self.is_driver_on = false;
        self.is_joined = false;
        let open = std::mem::take(&mut self.open);
        self.outputs.extend(open.into_values().map(|port| Output::Close { port, at: now }));
    }

    /// Its start-up is over.
    pub fn join(&mut self, at: Nanos) {
        self.is_joined = true;
        if let Some(Serial { port: Some(port), busy_until, .. }) = self.serial.first().filter(|_| self.is_driver_on) {
            self.outputs.push(Output::Enable { port: *port, at: at.max(*busy_until), on: true });
        }
    }

    fn number_of(&self, port: Port) -> Option<Connection> {
        self.open.iter().find(|(_, own)| **own == port).map(|(number, _)| *number)
    }

    /// Tells it of something that we have done. Without a process, nobody listens.
    pub fn tell(&mut self, mut process: Option<&mut Process>, now: Nanos, port: Port, event: Event) {
        let is_running = process.is_some();
        let mut say = |order: Order<'_>| process.iter_mut().for_each(|process| process.say(&order));
        let line = self.serial.iter().position(|serial| serial.port == Some(port));
        match (event, line, self.number_of(port)) {
            (Event::Opened { link, .. }, ..) if port.0 < FIRST_DIALLED => {
                if let Some(line) = self.serial.iter().position(|serial| serial.link.index == link) {
                    self.serial[line].port = Some(port);
                    if line == 0 {
                        self.join(now);
                    }
                    for deed in std::mem::take(&mut self.serial[line].first_deeds) {
                        self.put_on_line(line, deed, now);
                    }
                } else if let Some(link) = self.network.iter().find(|own| own.index == link).filter(|_| is_running) {
                    let number = Connection((self.last_numbers[1] + 1) | 1);
                    self.last_numbers[1] = number.0;
                    self.open.insert(number, port);
                    say(Order::Open(number, &link.word));
                } else {
                    self.outputs.extend(self.has_connections().then_some(Output::Close { port, at: now }));
                }
            }
            (Event::Bytes(octets), Some(0), _) => octets.iter().for_each(|it| say(Order::Receive((it.value, it.flaw)))),
            (Event::Bytes(octets), Some(line), _) => {
                octets.iter().for_each(|it| say(Order::ReceiveOn(&self.serial[line].link.word, (it.value, it.flaw))));
            }
            (Event::Break { .. }, Some(line), _) => {
                say(Order::ReceiveOn(&self.serial[line].link.word, (0, Some(Flaw::Framing))));
            }
            (Event::Bytes(octets), _, Some(number)) => {
                self.volume = Volume { since: now, ..Volume::default() };
                let bytes: Vec<u8> = octets.iter().map(|octet| octet.value).collect();
                bytes.chunks(LONGEST_SEGMENT).for_each(|segment| say(Order::Data(number, segment)));
            }
            (Event::Closed { cause, .. }, _, Some(number)) => {
                self.open.remove(&number);
                if cause.is_some() {
                    say(Order::Refused(number));
                }
                say(Order::Close(number));
            }
            _ => {}
        }
    }

    /// Counts a deed of the answer that is being read against the limits on floods. `queued` is the answer's own count.
    pub fn admit(&mut self, deed: &Deed, now: Nanos, queued: &mut i64) -> Result<(), Message> {
        let bytes = match deed {
            Deed::Transmit(bytes) | Deed::TransmitOn(_, bytes) => {
                *queued += bytes.len() as i64;
                let waiting = |line: &Serial| (line.busy_until.max(now) - now).0 / line.character.time().0.max(1);
                if self.serial.iter().map(waiting).max().unwrap_or(0) + *queued > MOST_QUEUED {
                    return Err(message!(
                        "floods the line, with more than the limit of {limit} characters waiting to go out",
                        limit = MOST_QUEUED
                    ));
                }
                return Ok(());
            }
            Deed::Line { .. } | Deed::Enable { .. } => return Ok(()),
            Deed::Open(..) | Deed::Close(_) => 0,
            Deed::Data(_, bytes) => bytes.len(),
        };
        if bytes > LONGEST_SEGMENT {
            return Err(message!("sent a segment longer than the limit of {limit} bytes", limit = LONGEST_SEGMENT));
        }
        if now > self.volume.since + FLOOD_SPAN {
            self.volume = Volume { since: now, ..Volume::default() };
        }
        self.volume.segments += 1;
        self.volume.bytes += bytes;
        if self.volume.segments > MOST_SEGMENTS || self.volume.bytes > MOST_BYTES {
            return Err(message!(
                "floods its connections, past the limit of {count} lines or {size} MiB in a second",
                count = MOST_SEGMENTS,
                size = MOST_BYTES >> 20
            ));
        }
        Ok(())
    }

    /// Carries out what it does at `now`. An error says how that breaks the protocol.
    pub fn perform(&mut self, deed: Deed, now: Nanos) -> Result<(), Message> {
        match deed {
            Deed::Open(number, link) => self.open_for_it(number, &link, now),
            Deed::Data(number, bytes) => {
                let port = self.port_of(number)?.filter(|_| !bytes.is_empty());
                self.outputs.extend(port.map(|port| Output::Transmit { port, at: now, burst: Burst::of(&bytes) }));
                Ok(())
            }
            Deed::Close(number) => {
                self.outputs.extend(self.port_of(number)?.map(|port| Output::Close { port, at: now }));
                self.open.remove(&number);
                Ok(())
            }
            Deed::TransmitOn(link, bytes) => {
                let line = self.serial.iter().position(|serial| serial.link.word == link);
                self.put_on_line(line.ok_or_else(|| self.lacks(&link))?, Deed::Transmit(bytes), now);
                Ok(())
            }
            Deed::Transmit(_) if self.serial.is_empty() => Err("said `tx`, but the rig gives it no serial link".into()),
            Deed::Transmit(_) | Deed::Line { .. } | Deed::Enable { .. } => {
                self.put_on_line(0, deed, now);
                Ok(())
            }
        }
    }

    fn put_on_line(&mut self, line: usize, deed: Deed, now: Nanos) {
        if let Deed::Enable { on } = deed {
            self.is_driver_on = on;
        }
        let Some(serial) = self.serial.get_mut(line).filter(|_| self.is_joined) else { return };
        let Some(port) = serial.port else { return serial.first_deeds.push(deed) };
        let at = now.max(serial.busy_until);
        match deed {
            Deed::Transmit(bytes) => {
                serial.busy_until = at + serial.character.time() * bytes.len() as i64;
                self.outputs.push(Output::Transmit { port, at, burst: Burst::of(&bytes) });
            }
            Deed::Line { marking } => self.outputs.push(Output::Level { port, at, marking }),
            Deed::Enable { on } => self.outputs.push(Output::Enable { port, at: now, on }),
            _ => {}
        }
    }

    fn lacks(&self, link: &str) -> Message {
        let names: Vec<&str> = self.all().map(|link| link.word.as_str()).collect();
        let link = quoted(link);
        message!("named the link {link}, which is not one of that kind among {names}", link, names = names.join(", "))
    }

    /// `None` for a connection that is closed.
    fn port_of(&self, Connection(number): Connection) -> Result<Option<Port>, Message> {
        if number == 0 || number > self.last_numbers[number as usize % 2] {
            return Err(message!("used the connection {number}, which was never opened", number));
        }
        Ok(self.open.get(&Connection(number)).copied())
    }

    fn open_for_it(&mut self, Connection(number): Connection, word: &str, now: Nanos) -> Result<(), Message> {
        let link = self.network.iter().find(|link| link.word == word).ok_or_else(|| self.lacks(word))?;
        if link.endpoint.dials {
            return Err(message!("opened a connection on the link {link}, where wirecheck dials", link = word));
        }
        if number % 2 == 1 || number <= self.last_numbers[0] {
            return Err(message!(
                "opened the connection {number}, where its next number is an even one above {last}",
                number,
                last = self.last_numbers[0]
            ));
        }
        if self.open.len() >= MOST_CONNECTIONS {
            return Err(message!("holds more than the limit of {limit} connections open", limit = MOST_CONNECTIONS));
        }
        let port = Port(FIRST_DIALLED + self.dialled);
        self.dialled = (self.dialled + 1) % FIRST_DIALLED;
        self.last_numbers[0] = number;
        self.open.insert(Connection(number), port);
        self.outputs.push(Output::Connect { port, link: link.index, at: now });
        Ok(())
    }
}
