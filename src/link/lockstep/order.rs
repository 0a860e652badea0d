//! The lines that we say to a lock-step program.

use std::fmt;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::device::Arguments;
use crate::hex;
use crate::rig::{Dialler, Endpoint};
use crate::time::{Character, Nanos};
use crate::transcript::{Char, Flaw, Line};

/// All but the unreserved characters of RFC 3986, 2.3.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// What we say.
pub enum Order<'a> {
    /// With the first serial link, or else the first link.
    Greeting(Line),
    /// The time of day at its instant zero, in Unix nanoseconds.
    Time(i128),
    Link(&'a Endpoint),
    Run(Nanos),
    /// To a program that batches: until when, and for how long it goes on after its first output.
    RunOn(Nanos, Nanos),
    /// To a program that batches: an edge of ours that is yet to come.
    Edge {
        at: Nanos,
        marking: bool,
    },
    Receive(Char),
    /// To a program that batches: a character that its UART has within the next `run`.
    Character(Nanos, Char),
    Line {
        marking: bool,
    },
    Action(&'a str, &'a Arguments),
    Reset,
    Open(Connection, &'a str),
    Data(Connection, &'a [u8]),
    Close(Connection),
    /// The `Close` that follows is a refusal.
    Refused(Connection),
    /// A character on a serial link other than the first.
    ReceiveOn(&'a str, Char),
}

/// The number by which both sides know a connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Connection(pub u32);

/// A link's name as one word.
pub fn link_word(name: &str) -> String {
    utf8_percent_encode(name, ESCAPED).to_string()
}

fn suffix(flaw: Option<Flaw>) -> &'static str {
    match flaw {
        None => "",
        Some(Flaw::Parity) => " parity",
        Some(_) => " framing",
    }
}

impl fmt::Display for Order<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Greeting(line) => match line.pace() {
                Some(Character { baud, format }) => write!(f, "wirecheck 1 baud={baud} frame={format}"),
                None => write!(f, "wirecheck 1 transport={}", line.medium),
            },
            Self::Time(nanoseconds) => write!(f, "time {nanoseconds}"),
            Self::Link(end) => {
                write!(f, "link {} transport={}", link_word(&end.name), end.line.medium)?;
                let dials = if end.dials { Dialler::Wirecheck } else { Dialler::Program };
                match end.line.pace() {
                    Some(Character { baud, format }) => write!(f, " baud={baud} frame={format}"),
                    None => write!(f, " dials={dials} port={}", end.port().unwrap_or_default()),
                }
            }
            Self::Reset => write!(f, "reset"),
            Self::Open(Connection(number), link) => write!(f, "open {number} {link}"),
            Self::Data(Connection(number), bytes) => write!(f, "data {number} {}", hex::spaced(bytes)),
            Self::Close(Connection(number)) => write!(f, "close {number}"),
            Self::Refused(Connection(number)) => write!(f, "refused {number}"),
            Self::ReceiveOn(link, char) => write!(f, "on {link} {}", Self::Receive(*char)),
            Self::Run(until) => write!(f, "run {}", until.0),
            Self::RunOn(until, span) => write!(f, "run {} {}", until.0, span.0),
            Self::Edge { at, marking } => write!(f, "edge {} {}", at.0, u8::from(*marking)),
            Self::Receive((value, flaw)) => write!(f, "rx {value:02X}{}", suffix(*flaw)),
            Self::Character(at, (value, flaw)) => write!(f, "character {} {value:02X}{}", at.0, suffix(*flaw)),
            Self::Line { marking } => write!(f, "line {}", u8::from(*marking)),
            Self::Action(name, arguments) => {
                write!(f, "action {name}")?;
                arguments.iter().try_for_each(|(key, value)| {
                    write!(f, " {}={}", utf8_percent_encode(key, ESCAPED), utf8_percent_encode(value, ESCAPED))
                })
            }
        }
    }
}

#[test]
fn an_argument_cannot_make_a_line_of_its_own() {
    let arguments = Arguments::from([("text".to_owned(), "a b\nrun 1=é".to_owned())]);
    assert_eq!(Order::Action("poll", &arguments).to_string(), "action poll text=a%20b%0Arun%201%3D%C3%A9");
}
