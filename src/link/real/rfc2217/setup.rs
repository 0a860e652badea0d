//! Connecting to a serial server, and setting its port.

use std::io;
use std::net::SocketAddr;
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::session::{BREAK_DETECTED, Command, FRAMING_ERROR, PARITY_ERROR, Session};
use crate::link::io_error;
use crate::link::os::Received;
use crate::message::{Message, message};
use crate::time::{Character, Format, Parity};

/// A server may take this long to free its port after the last client, who is often the suite before this one.
const CHANGEOVER: Duration = Duration::from_secs(3);
/// A UART still reads a sender whose rate is off by a fiftieth.
const BAUD_PARTS: u32 = 50;

/// Values of [`Command::Control`].
const NO_FLOW_CONTROL: u8 = 1;
pub const BREAK_ON: u8 = 5;
pub const BREAK_OFF: u8 = 6;
const ASK_DTR: u8 = 7;

#[derive(PartialEq, Eq)]
pub enum BreakReports {
    Made,
    Promised,
    None,
}

/// What a server turns out to have.
pub struct Findings {
    pub is_terminal: bool,
    pub reports_breaks: BreakReports,
}

/// Gives a session in which the server has taken a first command.
pub fn connect(peer: SocketAddr) -> io::Result<Session> {
    let began = Instant::now();
    loop {
        let mut session = Session::dial(peer)?;
        let Err(error) = session.read_until(|session| session.has_agreed).and_then(|()| session.round_trip()) else {
            return Ok(session);
        };
        if error.kind() == io::ErrorKind::Other || began.elapsed() > CHANGEOVER {
            // ser2net says in words why it turns a client away.
            let letter = |item: &Received| if let Received::Char((byte, _)) = item { Some(*byte) } else { None };
            let words = session.received.iter().filter_map(letter).filter(|byte| (b' '..=b'~').contains(byte));
            let words: String = words.take(100).map(char::from).collect();
            return Err(if words.is_empty() {
                error
            } else {
                io_error(message!("{error}, saying \"{words}\"", error, words))
            });
        }
        sleep(CHANGEOVER / 20);
    }
}

fn parity_code(parity: Parity) -> u8 {
    match parity {
        Parity::None => 1,
        Parity::Odd => 2,
        Parity::Even => 3,
    }
}

/// `pty` is what the rig says of the port.
pub fn configure(session: &mut Session, character: Character, pty: Option<bool>) -> io::Result<Findings> {
    let mut format = character.format;
    if format.fits_a_byte() {
        format = Format { stop_bits: format.stop_bits, ..Format::PLAIN };
    }
    let settings = [
        (Command::DataSize, format.data_bits, "data bits"),
        (Command::Parity, parity_code(format.parity), "parity"),
        (Command::StopSize, format.stop_bits, "stop bits"),
    ];
    session.order(Command::Baud, &character.baud.to_be_bytes())?;
    settings.iter().try_for_each(|(command, value, _)| session.order(*command, &[*value]))?;
    session.order(Command::Control, &[NO_FLOW_CONTROL])?;
    session.order(Command::ModemStateMask, &[0])?;
    session.order(Command::LineStateMask, &[BREAK_DETECTED | FRAMING_ERROR | PARITY_ERROR])?;
    session.round_trip()?;
    session.order(Command::Control, &[ASK_DTR])?;
    session.round_trip()?;
    // A pseudo-terminal has no modem lines. ser2net then answers that DTR is neither on nor off.
    let is_terminal = pty.unwrap_or(session.answer(Command::Control) == Some(&[ASK_DTR]));
    let baud = session.answer(Command::Baud).and_then(|bytes| bytes.try_into().ok()).map_or(0, u32::from_be_bytes);
    let refused = settings.iter().find(|(command, value, _)| session.answer(*command) != Some(&[*value]));
    let is_off = baud.abs_diff(character.baud) > character.baud / BAUD_PARTS;
    if let Some(what) = refused.map(|(.., what)| *what).or(is_off.then_some("baud rate")).filter(|_| !is_terminal) {
        return Err(io_error(message!(
            "its port does not take the {what} of {baud} {format}",
            what = Message::phrase(what),
            baud = character.baud,
            format
        )));
    }
    let mask = session.answer(Command::LineStateMask).and_then(<[u8]>::first);
    let reports_breaks = match mask.is_some_and(|mask| mask & BREAK_DETECTED != 0) {
        _ if is_terminal => BreakReports::Made,
        true if session.has_told_line_state => BreakReports::Made,
        // ser2net 3.5 repeats any mask, and never sends a line state.
        true => BreakReports::Promised,
        false => BreakReports::None,
    };
    // What came before was read with other settings.
    (session.received, session.flaw) = (Vec::new(), None);
    Ok(Findings { is_terminal, reports_breaks })
}
