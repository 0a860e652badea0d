//! The lines that a lock-step program says.

use super::order::Connection;
use crate::device::Hearing;
use crate::time::Nanos;

/// The most real time that a program may ask for, in seconds.
const LONGEST_TIMEOUT: i64 = 3_600;
const MOST_DOUBT: i64 = 1_000_000_000;
/// How much of a remark is kept, in bytes.
const LONGEST_REMARK: usize = 1_000;

/// What a program has announced, or its rig has. The words for the rest mean nothing from it, and are ignored.
#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    /// It takes and gives several edges in one `run`.
    pub batches_edges: bool,
    pub batches_characters: bool,
    pub enable: bool,
    pub reset: bool,
    pub remarks: bool,
    pub connections: bool,
    pub further_lines: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Announcement {
    BatchesEdges,
    BatchesCharacters,
    Enable,
    Reset,
    Remarks,
    Timeout(Nanos),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Remark {
    Note(String),
    Doubt(Nanos),
    Unsure(String),
    Abort(String),
}

/// What it does on a link.
#[derive(Debug, PartialEq, Eq)]
pub enum Deed {
    Transmit(Vec<u8>),
    /// A line that is let go is at marking.
    Line {
        marking: bool,
    },
    Enable {
        on: bool,
    },
    TransmitOn(String, Vec<u8>),
    Open(Connection, String),
    Data(Connection, Vec<u8>),
    Close(Connection),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    Ready {
        hearing: Hearing,
        actions: Vec<String>,
    },
    Announcement(Announcement),
    Remark(Remark),
    /// At the instant with which the answer ends.
    Deed(Deed),
    DeedAt(Nanos, Deed),
    At(Nanos),
    Unknown,
}

fn byte(word: &str) -> Option<u8> {
    let is_hex = word.len() <= 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit());
    u8::from_str_radix(word, 16).ok().filter(|_| is_hex)
}

fn bytes(words: &[&str]) -> Option<Vec<u8>> {
    words.iter().map(|word| byte(word)).collect()
}

fn level(word: &str) -> Option<Deed> {
    match word {
        "0" => Some(Deed::Line { marking: false }),
        "1" | "z" | "Z" => Some(Deed::Line { marking: true }),
        _ => None,
    }
}

fn switch(word: &str) -> Option<Deed> {
    matches!(word, "0" | "1").then(|| Deed::Enable { on: word == "1" })
}

fn instant(word: &str) -> Option<Nanos> {
    word.parse().ok().filter(|at| *at >= 0).map(Nanos)
}

fn connection(word: &str) -> Option<Connection> {
    word.parse().ok().map(Connection)
}

/// The rest of a line after its first word, with nothing that a terminal would act on.
fn text(line: &str) -> String {
    let rest = line.trim().split_once(char::is_whitespace).map_or("", |(_, rest)| rest.trim());
    rest[..rest.floor_char_boundary(LONGEST_REMARK)].replace(char::is_control, " ")
}

/// What a line with this first word must look like, if the word is one of this program's.
fn form(word: &str, has: Abilities) -> Option<&'static str> {
    Some(match word {
        "ready" => "`ready characters` or `ready edges`",
        "tx" => "characters in hex with spaces between, like `tx 11 03`",
        "line" => "`line 0`, `line 1` or `line z`",
        "at" => "whole nanoseconds, like `at 546875`",
        "edge" if has.batches_edges => "whole nanoseconds and a level, like `edge 546875 0`",
        "enable" if has.enable => "`enable 0` or `enable 1`",
        "doubt" if has.remarks => "whole nanoseconds up to one second, like `doubt 20000`",
        "open" if has.connections => "a number and a link, like `open 2 main`",
        "data" if has.connections => "a number and bytes in hex, like `data 2 11 03`",
        "close" if has.connections => "a number, like `close 2`",
        "on" if has.further_lines => "a link and characters in hex, like `on meter tx 11 03`",
        _ => return None,
    })
}

impl Reply {
    fn parse(line: &str, words: &[&str], has: Abilities) -> Option<Self> {
        let ready = |hearing, actions: &[&str]| Self::Ready {
            hearing,
            actions: actions.iter().map(|action| (*action).to_owned()).collect(),
        };
        Some(match words {
            ["at", at] => Self::At(instant(at)?),
            ["tx", rest @ ..] => Self::Deed(Deed::Transmit(bytes(rest)?)),
            ["line", word] => Self::Deed(level(word)?),
            ["edge", at, word] if has.batches_edges => Self::DeedAt(instant(at)?, level(word)?),
            ["enable", word] if has.enable => Self::Deed(switch(word)?),
            ["enable", word, at] if has.enable && has.batches_edges => Self::DeedAt(instant(at)?, switch(word)?),
            ["open", number, link] if has.connections => {
                Self::Deed(Deed::Open(connection(number)?, (*link).to_owned()))
            }
            ["data", number, rest @ ..] if has.connections => Self::Deed(Deed::Data(connection(number)?, bytes(rest)?)),
            ["close", number] if has.connections => Self::Deed(Deed::Close(connection(number)?)),
            ["on", link, "tx", rest @ ..] if has.further_lines => {
                Self::Deed(Deed::TransmitOn((*link).to_owned(), bytes(rest)?))
            }
            ["ready", "characters", actions @ ..] => ready(Hearing::Characters, actions),
            ["ready", "edges", actions @ ..] => ready(Hearing::Edges, actions),
            ["batches", "edges"] => Self::Announcement(Announcement::BatchesEdges),
            ["batches", "characters"] => Self::Announcement(Announcement::BatchesCharacters),
            ["has", "enable"] => Self::Announcement(Announcement::Enable),
            ["has", "reset"] => Self::Announcement(Announcement::Reset),
            ["has", "remarks"] => Self::Announcement(Announcement::Remarks),
            ["has", "timeout", seconds] => {
                let seconds = seconds.parse::<i64>().ok()?.clamp(1, LONGEST_TIMEOUT);
                Self::Announcement(Announcement::Timeout(Nanos::seconds(seconds)))
            }
            ["note", ..] if has.remarks => Self::Remark(Remark::Note(text(line))),
            ["doubt", span] if has.remarks => {
                Self::Remark(Remark::Doubt(instant(span).filter(|it| it.0 <= MOST_DOUBT)?))
            }
            ["unsure", ..] if has.remarks => Self::Remark(Remark::Unsure(text(line))),
            ["abort", ..] if has.remarks => Self::Remark(Remark::Abort(text(line))),
            _ => return None,
        })
    }

    /// An error says what a line with this first word must look like.
    pub fn read(line: &str, has: Abilities) -> Result<Self, &'static str> {
        let line = line.trim_start_matches('\u{feff}');
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        match Self::parse(line, &words, has) {
            Some(reply) => Ok(reply),
            None => words.first().and_then(|word| form(word, has)).map_or(Ok(Self::Unknown), Err),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALL: Abilities = Abilities {
        batches_edges: true,
        batches_characters: true,
        enable: true,
        reset: true,
        remarks: true,
        connections: true,
        further_lines: true,
    };

    #[test]
    fn lines_are_read_as_programs_print_them() {
        let read = |line| Reply::read(line, ALL);
        assert_eq!(read("tx 11 3 b8\r"), Ok(Reply::Deed(Deed::Transmit(vec![0x11, 0x03, 0xB8]))));
        assert_eq!(read("  at\t6600000 "), Ok(Reply::At(Nanos(6_600_000))));
        assert_eq!(read("line z"), Ok(Reply::Deed(Deed::Line { marking: true })));
        assert_eq!(read("txd is on pin 3"), Ok(Reply::Unknown));
        assert_eq!(read("edge 52083 z"), Ok(Reply::DeedAt(Nanos(52_083), Deed::Line { marking: true })));
        assert_eq!(read("batches left: 3"), Ok(Reply::Unknown));
        assert_eq!(read("note  a\u{1b}[2J b\r"), Ok(Reply::Remark(Remark::Note("a [2J b".to_owned()))));
        let wrong_lines = [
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
            "enable",
            "doubt 9223372036854775807",
            "open main",
            "data 2 1103",
            "close -2",
            "on meter rx 11",
        ];
        for wrong in wrong_lines {
            assert!(read(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn the_words_of_what_a_program_has_not_announced_are_its_own() {
        for line in ["edge seen on pin 3", "enable 1", "abort now", "open failed", "data 1 ok", "close 2", "on air"] {
            assert_eq!(Reply::read(line, Abilities::default()), Ok(Reply::Unknown), "{line}");
        }
    }
}
