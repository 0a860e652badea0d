//! A serial port of this machine.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use super::serial::Uart;
use crate::link::LinkError;
use crate::link::os::{self, Received, SerialPort};
use crate::message::message;
use crate::rig::{Endpoint, Rts};
use crate::time::{Character, Format, Parity};
use crate::transcript::{Char, with_parity, without_parity};

pub struct LocalPort {
    port: SerialPort,
    /// The format, on a port that has one. Seven bits and parity travel as eight, with the parity done here.
    format: Option<Format>,
    rts: Option<Rts>,
    byte_time: Duration,
    /// The soonest that all that was written can be out.
    out_at: Instant,
}

fn advice(path: &Path, error: &io::Error) -> LinkError {
    let advice = match error.kind() {
        io::ErrorKind::NotFound => "check that the adapter is plugged in; `wirecheck ports` lists them",
        io::ErrorKind::PermissionDenied => "join the group that owns it (often dialout), and log in again",
        io::ErrorKind::ResourceBusy => "it is in use or gone: close the other program that has it open",
        _ => "check that it is a serial port, and that it can do this baud rate and frame",
    };
    LinkError(message!("cannot open {path} ({error})", path, error).with_details(advice))
}

impl LocalPort {
    pub fn open(path: &Path, endpoint: &Endpoint) -> Result<Self, LinkError> {
        Self::try_open(path, endpoint).map_err(|error| advice(path, &error))
    }

    fn try_open(path: &Path, endpoint: &Endpoint) -> io::Result<Self> {
        let line = endpoint.line;
        let as_set = |character: Character| match line.packed() {
            Some(format) => Character { format: Format { stop_bits: format.stop_bits, ..Format::PLAIN }, ..character },
            None => character,
        };
        let character = line.character.filter(|_| !line.medium.is_terminal()).map(as_set);
        let mut port = Self {
            port: SerialPort::open(path, character, line.uart().is_some())?,
            format: line.uart().map(|character| character.format),
            rts: endpoint.keys.rts,
            byte_time: line.byte_time().to_duration(),
            out_at: Instant::now(),
        };
        port.drive(false)?;
        Ok(port)
    }

    fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let began = Instant::now();
        let count = self.port.write(bytes)?;
        self.out_at = self.out_at.max(began) + self.byte_time * count as u32;
        Ok(count)
    }

    /// Many drivers call a write done when the adapter has it, so this also waits for as long as the line takes.
    fn drain(&mut self) -> io::Result<()> {
        self.port.drain()?;
        std::thread::sleep(self.out_at.saturating_duration_since(Instant::now()));
        Ok(())
    }

    /// Sends one character with the wrong parity, by changing the port's for that long.
    fn write_with_wrong_parity(&mut self, value: u8, parity: Parity) -> io::Result<usize> {
        let wrong = match parity {
            Parity::None => Parity::None,
            Parity::Even => Parity::Odd,
            Parity::Odd => Parity::Even,
        };
        self.drain()?;
        self.port.set_parity(wrong)?;
        let written = self.write_bytes(&[value]).and_then(|count| self.drain().map(|()| count));
        self.port.set_parity(parity).and(written)
    }
}

impl Uart for LocalPort {
    fn read(&mut self, into: &mut Vec<Received>) -> io::Result<()> {
        let known = into.len();
        self.port.read(into)?;
        if let Some(format) = self.format.filter(|format| format.fits_a_byte()) {
            for received in &mut into[known..] {
                if let Received::Char(char) = received {
                    *char = without_parity(format, *char);
                }
            }
        }
        Ok(())
    }

    fn write(&mut self, chars: &[Char]) -> io::Result<usize> {
        let bytes: Vec<u8> = match (self.format, chars) {
            (Some(format), _) if format.fits_a_byte() => chars.iter().map(|char| with_parity(format, *char)).collect(),
            (Some(format), [(value, Some(_)), ..]) => return self.write_with_wrong_parity(*value, format.parity),
            (Some(_), _) => chars.iter().take_while(|(_, flaw)| flaw.is_none()).map(|(value, _)| *value).collect(),
            (None, _) => chars.iter().map(|(value, _)| *value).collect(),
        };
        self.write_bytes(&bytes)
    }

    fn set_break(&mut self, spacing: bool) -> io::Result<()> {
        self.port.set_break(spacing)
    }

    fn handle(&self) -> os::Handle {
        self.port.handle()
    }

    fn drive(&mut self, on: bool) -> io::Result<()> {
        let Some(rts) = self.rts else { return Ok(()) };
        if !on {
            self.drain()?;
        }
        self.port.set_rts(on == (rts == Rts::High))
    }
}
