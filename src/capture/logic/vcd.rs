//! Value change dumps (IEEE 1364 clause 18). Signals one bit wide are the channels.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::rate::{STAMPS_TO_SURVEY, Stamps};
use super::{Changes, Channel, ChannelSet, EdgeSink, Recording, SampleRate};
use crate::capture::error::excerpt;
use crate::capture::lines::Lines;
use crate::capture::{CaptureError, Ending};
use crate::message::{Message, message};

const UNITS_NS: [(&str, f64); 6] = [("fs", 1e-6), ("ps", 1e-3), ("ns", 1.0), ("us", 1e3), ("ms", 1e6), ("s", 1e9)];
/// Those of Verilog, and of VHDL's `std_logic`.
const LEVELS: &[u8] = b"01xXzZuUwWlLhH-";
/// More words than any declaration that we read has.
const WORDS_KEPT: usize = 16;
const DEEPEST: usize = 256;
const MOST_ALIASES: usize = 256;

pub struct Vcd {
    path: PathBuf,
    channels: Vec<Channel>,
    stamps: Stamps,
}

impl Vcd {
    pub fn open(path: &Path, rate: Option<SampleRate>) -> Result<Self, CaptureError> {
        let mut dump = Dump::open(path)?;
        let tick_ns =
            dump.tick_ns.ok_or_else(|| CaptureError::new("it has no $timescale, so its times have no unit"))?;
        let mut ticks = Vec::new();
        while let (Ok(Some(_)), true) = (dump.next(), ticks.len() < STAMPS_TO_SURVEY) {
            ticks.extend((ticks.last() != Some(&dump.tick)).then_some(dump.tick));
        }
        let stamps = Stamps::new(tick_ns, rate.or(dump.rate), &ticks);
        Ok(Self { path: path.to_owned(), channels: dump.channels, stamps })
    }
}

impl Recording for Vcd {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn sample_rate(&self) -> SampleRate {
        self.stamps.rate
    }

    fn scan(&self, wanted: ChannelSet, sink: EdgeSink<'_>) -> Result<Ending, CaptureError> {
        let mut dump = Dump::open(&self.path)?;
        let mut changes = Changes::new(wanted, sink);
        let cut = loop {
            match dump.next() {
                Ok(Some((channel, high))) if !changes.is_done() => {
                    changes.set(channel, if high { channel } else { 0 }, self.stamps.edge_before(dump.tick));
                }
                other => break other.err().map(Message::from),
            }
        };
        Ok(Ending { at: self.stamps.edge_before(dump.tick).latest, cut })
    }
}

/// Gives channels that share a name that of their scope too, and lets no shared name stand for one of them.
fn tell_apart(channels: &mut [Channel]) {
    let all = channels.to_vec();
    for channel in channels {
        let others = || all.iter().filter(|other| other.index != channel.index);
        let is_shared = |name: &String| others().any(|other| other.name == *name || other.aliases.contains(name));
        if is_shared(&channel.name) {
            channel.name = channel.aliases[0].replace(char::is_control, "");
        }
        channel.aliases.retain(|alias| !is_shared(alias));
    }
}

/// A file being read, past its declarations.
struct Dump {
    lines: Lines<'static>,
    /// The current word's place in the current line.
    word: std::ops::Range<usize>,
    channels: Vec<Channel>,
    codes: HashMap<Vec<u8>, ChannelSet>,
    /// The scopes around the present declaration, the outermost first.
    scopes: Vec<String>,
    tick_ns: Option<f64>,
    rate: Option<SampleRate>,
    tick: u64,
}

impl Dump {
    fn open(path: &Path) -> Result<Self, CaptureError> {
        let (lines, channels, codes) = (Lines::open(path)?, Vec::new(), HashMap::new());
        let mut dump =
            Self { lines, word: 0..0, channels, codes, scopes: Vec::new(), tick_ns: None, rate: None, tick: 0 };
        while dump.advance()? {
            match dump.word() {
                b"$enddefinitions" if dump.channels.is_empty() => {
                    return Err(CaptureError::new("it declares no signal that is one bit wide"));
                }
                b"$enddefinitions" => {
                    tell_apart(&mut dump.channels);
                    return Ok(dump);
                }
                b"$scope" if dump.scopes.len() >= DEEPEST => {
                    return Err(dump
                        .lines
                        .error(message!("scopes are nested deeper than the limit of {deepest}", deepest = DEEPEST)));
                }
                b"$scope" => {
                    let name = dump.words_to_end()?.pop().unwrap_or_default();
                    dump.scopes.push(name.chars().take(64).collect());
                }
                b"$upscope" => {
                    dump.words_to_end()?;
                    dump.scopes.pop();
                }
                b"$timescale" => dump.timescale()?,
                b"$var" => dump.variable()?,
                [b'$', ..] => dump.remark()?,
                _ => {}
            }
        }
        Err(CaptureError::new("it ends before $enddefinitions, so it holds no levels"))
    }

    fn advance(&mut self) -> Result<bool, CaptureError> {
        while self.word.end >= self.lines.text().len() {
            self.word = 0..0;
            if !self.lines.advance()? {
                return Ok(false);
            }
        }
        let text = self.lines.text();
        let rest = text[self.word.end..].trim_ascii_start();
        let start = text.len() - rest.len();
        self.word = start..start + rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        Ok(true)
    }

    fn word(&self) -> &[u8] {
        &self.lines.text()[self.word.clone()]
    }

    fn words_to_end(&mut self) -> Result<Vec<String>, CaptureError> {
        let mut words = Vec::new();
        while self.advance()? && self.word() != b"$end" {
            words.extend((words.len() < WORDS_KEPT).then(|| String::from_utf8_lossy(self.word()).into_owned()));
        }
        Ok(words)
    }

    fn timescale(&mut self) -> Result<(), CaptureError> {
        let text = self.words_to_end()?.concat();
        let scaled = |(unit, ns): &(&str, f64)| Some(f64::from(text.strip_suffix(unit)?.parse::<u32>().ok()?) * ns);
        let tick_ns = UNITS_NS.iter().find_map(scaled).filter(|ns| *ns > 0.0);
        let wrong =
            || self.lines.error(message!("`{found}` is not a timescale, like 1 us", found = excerpt(text.as_bytes())));
        self.tick_ns = Some(tick_ns.ok_or_else(wrong)?);
        Ok(())
    }

    fn variable(&mut self) -> Result<(), CaptureError> {
        let words = self.words_to_end()?;
        let [_, width, code, name @ ..] = words.as_slice() else { return Ok(()) };
        if width != "1" {
            return Ok(());
        }
        let name = name.join(" ");
        let path = self.scopes.iter().map(String::as_str).chain([name.as_str()]).collect::<Vec<_>>().join(".");
        let known = self.codes.get(code.as_bytes());
        match self.channels.iter_mut().find(|channel| Some(&channel.bit()) == known) {
            Some(channel) if channel.aliases.len() < MOST_ALIASES => channel.aliases.extend([path, name]),
            Some(_) => {}
            None => {
                let channel = Channel { aliases: vec![path], ..Channel::new(self.channels.len(), &name)? };
                self.codes.insert(code.clone().into_bytes(), channel.bit());
                self.channels.push(channel);
            }
        }
        Ok(())
    }

    /// sigrok states its rate in a comment: `Acquisition with 2/8 channels at 4 MHz`.
    fn remark(&mut self) -> Result<(), CaptureError> {
        let text = self.words_to_end()?.join(" ");
        self.rate = text.split_once("channels at ").and_then(|(_, rate)| rate.parse().ok()).or(self.rate);
        Ok(())
    }

    /// The next level of a channel, at `self.tick`. One that is unknown or undriven leaves it as it was.
    fn next(&mut self) -> Result<Option<(ChannelSet, bool)>, CaptureError> {
        while self.advance()? {
            let (level, code) = match self.word() {
                [b'#', digits @ ..] => {
                    let tick = std::str::from_utf8(digits).ok().and_then(|digits| digits.parse::<u64>().ok());
                    let wrong =
                        || self.lines.error(message!("`{word}` is not a later time", word = excerpt(self.word())));
                    self.tick = tick.filter(|tick| *tick >= self.tick).ok_or_else(wrong)?;
                    continue;
                }
                b"$comment" => {
                    self.words_to_end()?;
                    continue;
                }
                [b'$', ..] => continue,
                [level, code @ ..] if LEVELS.contains(level) && !code.is_empty() => (*level, code),
                &[b'b' | b'B' | b'r' | b'R' | b's', .., level] => match self.advance()? {
                    true => (level, self.word()),
                    false => return Err(self.lines.error("the file ends inside a change of value")),
                },
                other => {
                    return Err(self.lines.error(message!("`{word}` is not a change of value", word = excerpt(other))));
                }
            };
            if let (b'0' | b'1' | b'L' | b'l' | b'H' | b'h', Some(channel)) = (level, self.codes.get(code)) {
                return Ok(Some((*channel, matches!(level, b'1' | b'H' | b'h'))));
            }
        }
        Ok(None)
    }
}
