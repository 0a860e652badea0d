//! One connection to a serial server: what it has received, and what it has answered.

use std::collections::HashMap;
use std::io;
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use super::telnet::{self, BINARY, COM_PORT, DO, DONT, Item, SUPPRESS_GO_AHEAD, Telnet, WILL, WONT};
use crate::link::io_error;
use crate::link::os::{self, Received};
use crate::link::real::socket::Socket;
use crate::link::real::transport::is_not_now;
use crate::message::{Message, message};
use crate::transcript::{Flaw, Medium};

/// The client's commands (RFC 2217, section 3). The server's have 100 more.
#[derive(Clone, Copy, Debug)]
pub enum Command {
    Baud = 1,
    DataSize = 2,
    Parity = 3,
    StopSize = 4,
    Control = 5,
    LineState = 6,
    Suspend = 8,
    Resume = 9,
    LineStateMask = 10,
    ModemStateMask = 11,
}

const FROM_SERVER: u8 = 100;
/// Bits of the line state.
pub const BREAK_DETECTED: u8 = 16;
pub const FRAMING_ERROR: u8 = 8;
pub const PARITY_ERROR: u8 = 4;

/// All that we ask for and all that we grant.
const WANTED: [(u8, u8); 5] =
    [(WILL, COM_PORT), (WILL, BINARY), (DO, BINARY), (WILL, SUPPRESS_GO_AHEAD), (DO, SUPPRESS_GO_AHEAD)];
/// How long the server may take to answer before it counts as gone.
const PATIENCE: Duration = Duration::from_secs(10);
const TICK: Duration = Duration::from_micros(500);
/// Bounds memory against a server that sends and never answers.
const MOST_WAITING: usize = 1 << 20;

pub struct Session {
    socket: Socket,
    pub handle: os::Handle,
    telnet: Telnet,
    pub received: Vec<Received>,
    /// A line error that was reported ahead of its character.
    pub flaw: Option<(Flaw, Instant)>,
    /// Whether the server has agreed to RFC 2217.
    pub has_agreed: bool,
    /// Whether it has ever told us a line state.
    pub has_told_line_state: bool,
    /// Whether it has asked us to send nothing, neither data nor commands.
    is_suspended: bool,
    /// The last answer to each command.
    answers: HashMap<u8, Vec<u8>>,
    /// For each setting of the baud rate, or question for it, that is still to be answered: when it was sent.
    unanswered: Vec<Instant>,
}

impl Session {
    pub fn dial(peer: SocketAddr) -> io::Result<Self> {
        let mut socket = Socket::dial(Medium::Stream, &peer.to_string())?;
        socket.write(&WANTED.map(|(verb, option)| telnet::verb(verb, option)).concat())?;
        Ok(Self {
            handle: socket.handle().ok_or(io::ErrorKind::NotConnected)?,
            socket,
            telnet: Telnet::default(),
            received: Vec::new(),
            flaw: None,
            has_agreed: false,
            has_told_line_state: false,
            is_suspended: false,
            answers: HashMap::new(),
            unanswered: Vec::new(),
        })
    }

    /// Waits for as long as the server has suspended us (RFC 2217, section 5).
    fn await_leave(&mut self) -> io::Result<()> {
        self.read_until(|session| !session.is_suspended)
    }

    pub fn send(&mut self, bytes: Vec<u8>) -> io::Result<()> {
        self.await_leave()?;
        self.socket.write(&telnet::data(bytes))
    }

    pub fn order(&mut self, command: Command, value: &[u8]) -> io::Result<()> {
        self.await_leave()?;
        self.answers.remove(&(command as u8));
        self.unanswered.extend(matches!(command, Command::Baud).then(Instant::now));
        self.socket.write(&telnet::com_port(command as u8, value))
    }

    pub fn answer(&self, command: Command) -> Option<&[u8]> {
        self.answers.get(&(command as u8)).map(Vec::as_slice)
    }

    /// Asks for the baud rate, which changes nothing and which every server answers.
    pub fn ping(&mut self) -> io::Result<()> {
        self.order(Command::Baud, &[0; 4])
    }

    pub fn is_answered(&self) -> bool {
        self.unanswered.is_empty()
    }

    /// Returns once the server has dealt with all that was sent before.
    pub fn round_trip(&mut self) -> io::Result<()> {
        self.ping()?;
        self.read_until(Self::is_answered)
    }

    pub fn read_until(&mut self, is_done: impl Fn(&Self) -> bool) -> io::Result<()> {
        let began = Instant::now();
        loop {
            let has_read = self.read()?;
            if is_done(self) {
                return Ok(());
            }
            if self.unanswered.first().unwrap_or(&began).elapsed() > PATIENCE || self.received.len() > MOST_WAITING {
                let what = if self.is_suspended {
                    "has suspended us and does not resume"
                } else {
                    "does not answer RFC 2217 commands"
                };
                return Err(io_error(message!("the server {what}", what = Message::phrase(what))));
            }
            if !has_read {
                os::wait(&[self.handle], TICK);
            }
        }
    }

    /// Takes what is there, and says whether there was anything.
    fn read(&mut self) -> io::Result<bool> {
        let mut buffer = [0; 8192];
        let count = match self.socket.read(&mut buffer) {
            Err(error) if is_not_now(&error) => return Ok(false),
            read => read?
                .ok_or_else(|| io::Error::new(io::ErrorKind::ConnectionReset, Message::phrase("the server hung up")))?,
        };
        // All of it is taken even after an error, since a server that hangs up says why at the end.
        let mut result = Ok(true);
        for byte in &buffer[..count] {
            result = self.telnet.take(*byte).map_or(Ok(()), |item| self.take(item)).and(result);
        }
        result
    }

    fn take(&mut self, item: Item) -> io::Result<()> {
        match item {
            Item::Data(byte) => self.received.push(Received::Char((byte, self.flaw.take().map(|(flaw, _)| flaw)))),
            Item::Break => self.received.push(Received::Break),
            Item::Verb(DO, COM_PORT) => self.has_agreed = true,
            Item::Verb(DONT, COM_PORT) => return Err(io_error("the server refuses RFC 2217")),
            Item::Verb(DONT | WONT, BINARY) => return Err(io_error("the server refuses binary data")),
            Item::Verb(WILL, COM_PORT) => return self.socket.write(&telnet::verb(DO, COM_PORT)),
            Item::Verb(DO, option) if !WANTED.contains(&(WILL, option)) => {
                return self.socket.write(&telnet::verb(WONT, option));
            }
            Item::Verb(WILL, option) if !WANTED.contains(&(DO, option)) => {
                return self.socket.write(&telnet::verb(DONT, option));
            }
            Item::Verb(..) => {}
            Item::Sub(body) => {
                if let [COM_PORT, command @ FROM_SERVER..=u8::MAX, value @ ..] = body.as_slice() {
                    self.hear(command - FROM_SERVER, value);
                }
            }
        }
        Ok(())
    }

    fn hear(&mut self, command: u8, value: &[u8]) {
        if command == Command::Baud as u8 && !self.is_answered() {
            self.unanswered.remove(0);
        }
        if command == Command::Suspend as u8 || command == Command::Resume as u8 {
            self.is_suspended = command == Command::Suspend as u8;
        }
        self.has_told_line_state |= command == Command::LineState as u8;
        match value.first().filter(|_| command == Command::LineState as u8) {
            Some(state) if state & BREAK_DETECTED != 0 => self.received.push(Received::Break),
            Some(state) if state & FRAMING_ERROR != 0 => self.blame(Flaw::Framing),
            Some(state) if state & PARITY_ERROR != 0 => self.blame(Flaw::Parity),
            _ => drop(self.answers.insert(command, value.to_vec())),
        }
    }

    /// A report does not say which character it means: it is taken for the one that came with it, or else the next.
    fn blame(&mut self, flaw: Flaw) {
        match self.received.last_mut() {
            Some(Received::Char((_, sound @ None))) => *sound = Some(flaw),
            _ => self.flaw = Some((flaw, Instant::now())),
        }
    }
}
