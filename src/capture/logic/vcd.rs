//! Value change dumps (IEEE 1364 clause 18). Signals one bit wide are the channels.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::lines::Lines;
use super::rate::{STAMPS_TO_SURVEY, Stamps};
use super::{Changes, Channel, ChannelSet, EdgeSink, Recording, SampleRate};
use crate::capture::error::excerpt;
use crate::capture::{CaptureError, Ending};

const UNITS_NS: [(&str, f64); 6] = [("fs", 1e-6), ("ps", 1e-3), ("ns", 1.0), ("us", 1e3), ("ms", 1e6), ("s", 1e9)];
/// More words than any declaration that we read has.
const WORDS_KEPT: usize = 16;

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
                other => break other.err().map(|error| error.to_string()),
            }
        };
        Ok(Ending { at: self.stamps.edge_before(dump.tick).latest, cut })
    }
}

/// A file being read, past its declarations.
struct Dump {
    lines: Lines,
    /// The current word's place in the current line.
    word: std::ops::Range<usize>,
    channels: Vec<Channel>,
    codes: HashMap<Vec<u8>, ChannelSet>,
    tick_ns: Option<f64>,
    rate: Option<SampleRate>,
    tick: u64,
}

impl Dump {
    fn open(path: &Path) -> Result<Self, CaptureError> {
        let (lines, channels, codes) = (Lines::open(path)?, Vec::new(), HashMap::new());
        let mut dump = Self { lines, word: 0..0, channels, codes, tick_ns: None, rate: None, tick: 0 };
        while dump.advance()? {
            match dump.word() {
                b"$enddefinitions" if dump.channels.is_empty() => {
                    return Err(CaptureError::new("it declares no signal that is one bit wide"));
                }
                b"$enddefinitions" => return Ok(dump),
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
        let wrong = || self.lines.error(format!("`{}` is not a timescale, like 1 us", excerpt(text.as_bytes())));
        self.tick_ns = Some(tick_ns.ok_or_else(wrong)?);
        Ok(())
    }

    fn variable(&mut self) -> Result<(), CaptureError> {
        if let [_, width, code, name @ ..] = self.words_to_end()?.as_slice()
            && width == "1"
            && !self.codes.contains_key(code.as_bytes())
        {
            let channel = Channel::new(self.channels.len(), &name.join(" "))?;
            self.codes.insert(code.clone().into_bytes(), channel.bit());
            self.channels.push(channel);
        }
        Ok(())
    }

    /// sigrok states its rate in a comment: `Acquisition with 2/8 channels at 4 MHz`.
    fn remark(&mut self) -> Result<(), CaptureError> {
        let text = self.words_to_end()?.join(" ");
        self.rate = text.split_once("channels at ").and_then(|(_, rate)| rate.parse().ok()).or(self.rate);
        Ok(())
    }

    /// The next level of a channel, at `self.tick`. An `x` or `z` leaves the level as it was.
    fn next(&mut self) -> Result<Option<(ChannelSet, bool)>, CaptureError> {
        while self.advance()? {
            let (level, code) = match self.word() {
                [b'#', digits @ ..] => {
                    let tick = std::str::from_utf8(digits).ok().and_then(|digits| digits.parse::<u64>().ok());
                    let wrong = || self.lines.error(format!("`{}` is not a later time", excerpt(self.word())));
                    self.tick = tick.filter(|tick| *tick >= self.tick).ok_or_else(wrong)?;
                    continue;
                }
                b"$comment" => {
                    self.words_to_end()?;
                    continue;
                }
                [b'$', ..] => continue,
                [level @ (b'0' | b'1' | b'x' | b'X' | b'z' | b'Z'), code @ ..] if !code.is_empty() => (*level, code),
                &[b'b' | b'B' | b'r' | b'R' | b's', .., level] => match self.advance()? {
                    true => (level, self.word()),
                    false => return Err(self.lines.error("the file ends inside a change of value")),
                },
                other => return Err(self.lines.error(format!("`{}` is not a change of value", excerpt(other)))),
            };
            if let (b'0' | b'1', Some(channel)) = (level, self.codes.get(code)) {
                return Ok(Some((*channel, level == b'1')));
            }
        }
        Ok(None)
    }
}
