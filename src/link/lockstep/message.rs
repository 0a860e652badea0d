//! The lines of the lock-step protocol.

use std::fmt;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::device::{Arguments, Hearing};
use crate::time::{Character, Nanos};
use crate::transcript::{Char, Flaw};

/// All but the unreserved characters of RFC 3986, 2.3.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// What we say.
pub enum Order<'a> {
    Greeting(Character),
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
            Self::Greeting(Character { baud, format }) => write!(f, "wirecheck 1 baud={baud} frame={format}"),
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

/// What the program says.
#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    Ready {
        hearing: Hearing,
        actions: Vec<String>,
    },
    Transmit(Vec<u8>),
    /// A line that is let go is at marking.
    Line {
        marking: bool,
    },
    /// It takes and gives several edges in one `run`.
    BatchesEdges,
    /// It takes several characters in one `run`.
    BatchesCharacters,
    Edge {
        at: Nanos,
        marking: bool,
    },
    At(Nanos),
    Unknown,
}

fn byte(word: &str) -> Option<u8> {
    let is_hex = word.len() <= 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
    u8::from_str_radix(word, 16).ok().filter(|_| is_hex)
}

fn is_marking(word: &str) -> Option<bool> {
    match word {
        "0" => Some(false),
        "1" | "z" | "Z" => Some(true),
        _ => None,
    }
}

impl Reply {
    /// An error says what a line with this first word must look like. `edge` is a word only of a program that `batches`.
    pub fn read(line: &str, batches: bool) -> Result<Self, &'static str> {
        let mut words = line.trim_start_matches('\u{feff}').split_ascii_whitespace();
        match words.next() {
            Some("ready") => {
                let hearing = match words.next() {
                    Some("characters") => Hearing::Characters,
                    Some("edges") => Hearing::Edges,
                    _ => return Err("`ready characters` or `ready edges`"),
                };
                Ok(Self::Ready { hearing, actions: words.map(str::to_owned).collect() })
            }
            Some("tx") => {
                let bytes = words.map(byte).collect::<Option<_>>();
                bytes.map(Self::Transmit).ok_or("characters in hex with spaces between, like `tx 11 03`")
            }
            Some("line") => match (words.next().and_then(is_marking), words.next()) {
                (Some(marking), None) => Ok(Self::Line { marking }),
                _ => Err("`line 0`, `line 1` or `line z`"),
            },
            Some("batches") if words.clone().eq(["edges"]) => Ok(Self::BatchesEdges),
            Some("batches") if words.clone().eq(["characters"]) => Ok(Self::BatchesCharacters),
            Some("edge") if batches => {
                match (words.next().map(str::parse), words.next().and_then(is_marking), words.next()) {
                    (Some(Ok(at @ 0..)), Some(marking), None) => Ok(Self::Edge { at: Nanos(at), marking }),
                    _ => Err("whole nanoseconds and a level, like `edge 546875 0`"),
                }
            }
            Some("at") => match (words.next().map(str::parse), words.next()) {
                (Some(Ok(at @ 0..)), None) => Ok(Self::At(Nanos(at))),
                _ => Err("whole nanoseconds, like `at 546875`"),
            },
            _ => Ok(Self::Unknown),
        }
    }
}

#[test]
fn lines_are_read_as_programs_print_them() {
    let read = |line| Reply::read(line, true);
    assert_eq!(read("tx 11 3 b8\r"), Ok(Reply::Transmit(vec![0x11, 0x03, 0xB8])));
    assert_eq!(read("  at\t6600000 "), Ok(Reply::At(Nanos(6_600_000))));
    assert_eq!(read("line z"), Ok(Reply::Line { marking: true }));
    assert_eq!(read("txd is on pin 3"), Ok(Reply::Unknown));
    assert_eq!(read("edge 52083 z"), Ok(Reply::Edge { at: Nanos(52_083), marking: true }));
    assert_eq!(Reply::read("edge seen on pin 3", false), Ok(Reply::Unknown));
    assert_eq!(read("batches left: 3"), Ok(Reply::Unknown));
    for wrong in [
        "edge 5",
        "edge -5 0",
        "tx 1103",
        "tx +1",
        "tx 0x11",
        "at -1",
        "at 1.5",
        "at 9223372036854775808",
        "at",
        "line 2",
        "ready",
    ] {
        assert!(read(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn an_argument_cannot_make_a_line_of_its_own() {
    let arguments = Arguments::from([("text".to_owned(), "a b\nrun 1=é".to_owned())]);
    assert_eq!(Order::Action("poll", &arguments).to_string(), "action poll text=a%20b%0Arun%201%3D%C3%A9");
}
