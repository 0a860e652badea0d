//! A serial line over any UART: stamping, echo, and breaks.

use std::io;
use std::time::Duration;

use super::local::LocalPort;
use super::transport::{Record, Transport, is_not_now};
use crate::link::echo::Echo;
use crate::link::os::{self, Handle, Received};
use crate::link::stamper::Stamper;
use crate::link::{LinkError, Sent, interrupt, io_error};
use crate::message::message;
use crate::rig::{Endpoint, Target};
use crate::time::{Interval, Nanos};
use crate::transcript::{Char, Event, Port};

/// How long a port may take nothing, beyond the time that the characters need.
const LONGEST_STALL: Nanos = Nanos::seconds(2);

/// A local port, a pseudo-terminal or a serial server. `WouldBlock` means that there is nothing to read, or no room.
pub trait Uart {
    fn read(&mut self, into: &mut Vec<Received>) -> io::Result<()>;
    /// Takes some of the characters, and says how many.
    fn write(&mut self, chars: &[Char]) -> io::Result<usize>;
    fn set_break(&mut self, spacing: bool) -> io::Result<()>;
    fn handle(&self) -> Handle;

    /// Switches an RS-485 driver on, or off once all is out, if the rig asks for that.
    fn drive(&mut self, _on: bool) -> io::Result<()> {
        Ok(())
    }
}

/// What stands in for a port that is gone.
struct Unplugged;

impl Uart for Unplugged {
    fn read(&mut self, _: &mut Vec<Received>) -> io::Result<()> {
        Err(io::ErrorKind::NotConnected.into())
    }

    fn write(&mut self, _: &[Char]) -> io::Result<usize> {
        Err(io::ErrorKind::NotConnected.into())
    }

    fn set_break(&mut self, _: bool) -> io::Result<()> {
        Err(io::ErrorKind::NotConnected.into())
    }

    fn handle(&self) -> Handle {
        os::NO_HANDLE
    }
}

pub struct SerialLink {
    uart: Box<dyn Uart>,
    endpoint: Endpoint,
    port: Port,
    pub stamper: Stamper,
    echo: Option<Echo>,
    received: Vec<Received>,
}

impl SerialLink {
    pub fn new(uart: Box<dyn Uart>, endpoint: &Endpoint, link: usize, record: &mut Record) -> Self {
        let port = record.new_port();
        record.events.push_back((port, Event::Opened { link, at: Interval::exact(record.now()) }));
        let (stamper, echo) =
            (Stamper::new(endpoint, Nanos::ZERO), (endpoint.keys.echo == Some(true)).then(Echo::default));
        Self { uart, endpoint: endpoint.clone(), port, stamper, echo, received: Vec::new() }
    }

    fn lost(&self, error: &io::Error) -> LinkError {
        let what = message!("{url} stopped working ({error})", url = self.endpoint.url, error);
        LinkError(what.with_details("check that it is still plugged in"))
    }

    fn is_terminal(&self) -> bool {
        self.endpoint.line.medium.is_terminal()
    }

    fn tell(&mut self, event: Event, record: &mut Record) {
        let event = match &mut self.echo {
            Some(echo) => echo.filter(event),
            None => Some(event),
        };
        record.events.extend(event.map(|event| (self.port, event)));
    }

    /// A device's own USB port, or an emulator's pseudo-terminal, goes when it is switched off and comes back with it.
    pub fn reopen_if_lost(&mut self, deadline: Nanos, record: &mut Record) -> Result<(), LinkError> {
        let Err(lost) = self.look(record) else { return Ok(()) };
        let Target::Serial(path) = self.endpoint.target.clone() else { return Err(lost) };
        // While the old port is open, the system gives the new one another name.
        self.uart = Box::new(Unplugged);
        loop {
            match LocalPort::open(&path, &self.endpoint) {
                Ok(port) => break self.uart = Box::new(port),
                Err(error) if record.now() > deadline || interrupt::count() > 0 => return Err(error),
                Err(_) => std::thread::sleep(Duration::from_millis(20)),
            }
        }
        Ok(())
    }

    /// Gives the call that began it, and when it began on the line.
    pub fn begin_break(&mut self, record: &mut Record) -> Result<(Interval, Interval), LinkError> {
        if self.is_terminal() {
            let now = Interval::exact(record.now());
            return Ok((now, now));
        }
        self.echo.iter_mut().for_each(Echo::expect_break);
        let (set, call) = record.timed(|| self.uart.drive(true).and_then(|()| self.uart.set_break(true)));
        set.map(|()| (call, self.stamper.effect(call))).map_err(|error| self.lost(&error))
    }

    /// On a pseudo-terminal the NUL is written now, since it is from the end of a break that its marking counts.
    pub fn end_break(&mut self, begun: Interval, length: Nanos, record: &mut Record) -> Result<Sent, LinkError> {
        if self.is_terminal() {
            return self.write(self.port, &[(0, None)], record).map(|nul| Sent::lasting(nul.end - length, length));
        }
        let (cleared, call) = record.timed(|| self.uart.set_break(false));
        cleared.and_then(|()| self.uart.drive(false)).map_err(|error| self.lost(&error))?;
        Ok(self.stamper.sent_break(begun, call))
    }

    fn write_all(&mut self, mut chars: &[Char], record: &Record) -> io::Result<()> {
        let deadline = record.now() + LONGEST_STALL + self.endpoint.line.byte_time() * chars.len() as i64;
        while !chars.is_empty() {
            match self.uart.write(chars) {
                Ok(taken) if taken > 0 => chars = &chars[taken..],
                Err(error) if !is_not_now(&error) => return Err(error),
                _ if record.now() > deadline => return Err(io_error("it takes no more bytes")),
                _ => std::thread::sleep(Duration::from_micros(200)),
            }
        }
        Ok(())
    }
}

impl Transport for SerialLink {
    fn owns(&self, port: Port) -> bool {
        port == self.port
    }

    fn look(&mut self, record: &mut Record) -> Result<(), LinkError> {
        let mut received = std::mem::take(&mut self.received);
        let (read, call) = record.timed(|| self.uart.read(&mut received));
        match read {
            Ok(()) => {}
            // Only a read that finds nothing proves the port empty: one that finds something may leave more in the driver.
            Err(error) if is_not_now(&error) => {
                self.stamper.seen_empty(call.earliest);
                let released = self.echo.as_mut().map(|echo| echo.expire(call.earliest - self.endpoint.latency));
                record.events.extend(released.transpose()?.flatten().map(|event| (self.port, event)));
            }
            Err(error) => return Err(self.lost(&error)),
        }
        for run in received.chunk_by(|a, b| matches!((a, b), (Received::Char(_), Received::Char(_)))) {
            let chars = run.iter().map(|item| if let Received::Char(char) = item { *char } else { (0, None) });
            let event = match run {
                [Received::Break] => self.stamper.spacing(call.latest),
                _ => Event::Bytes(self.stamper.octets(chars, call.latest)),
            };
            self.tell(event, record);
        }
        received.clear();
        self.received = received;
        Ok(())
    }

    fn handles(&self, into: &mut Vec<Handle>) {
        into.push(self.uart.handle());
    }

    fn write(&mut self, _: Port, chars: &[Char], record: &mut Record) -> Result<Sent, LinkError> {
        self.uart.drive(true).map_err(|error| self.lost(&error))?;
        let (written, call) = record.timed(|| self.write_all(chars, record));
        written.and(self.uart.drive(false)).map_err(|error| self.lost(&error))?;
        let sent = self.stamper.sent(call, chars.len());
        if let Some(echo) = &mut self.echo {
            let mask = self.endpoint.line.uart().map_or(u8::MAX, |character| character.format.mask());
            echo.expect(chars.iter().map(|(value, _)| value & mask).collect(), sent.end.latest);
        }
        Ok(sent)
    }

    fn serial(&mut self) -> Option<&mut SerialLink> {
        Some(self)
    }
}
