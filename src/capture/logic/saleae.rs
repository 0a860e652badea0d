//! Saleae Logic's raw digital export: a row of levels for each instant at which one changed.

use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::lines::Lines;
use super::rate::{STAMPS_TO_SURVEY, Stamps};
use super::{Changes, Channel, ChannelSet, EdgeSink, Recording, SampleRate};
use crate::capture::error::excerpt;
use crate::capture::{CaptureError, Ending};

pub struct Saleae {
    path: PathBuf,
    channels: Vec<Channel>,
    stamps: Stamps,
}

impl Saleae {
    pub fn open(path: &Path, rate: Option<SampleRate>) -> Result<Self, CaptureError> {
        let (mut rows, channels) = Rows::open(path)?;
        let first = rows.next()?.ok_or_else(|| CaptureError::new("it has a header and no rows"))?;
        let rest = std::iter::from_fn(|| rows.next().ok().flatten()).take(STAMPS_TO_SURVEY);
        let ticks: Vec<u64> = std::iter::once(first).chain(rest).map(|(tick, _)| tick).collect();
        Ok(Self { path: path.to_owned(), channels, stamps: Stamps::new(1.0, rate, &ticks) })
    }
}

impl Recording for Saleae {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn sample_rate(&self) -> SampleRate {
        self.stamps.rate
    }

    fn scan(&self, wanted: ChannelSet, sink: EdgeSink<'_>) -> Result<Ending, CaptureError> {
        let (mut rows, _) = Rows::open(&self.path)?;
        let mut changes = Changes::new(wanted, sink);
        let cut = loop {
            match rows.next() {
                Ok(Some((tick, levels))) if !changes.is_done() => {
                    changes.set(ChannelSet::MAX, levels, self.stamps.edge_before(tick));
                }
                other => break other.err().map(|error| error.to_string()),
            }
        };
        Ok(Ending { at: self.stamps.edge_before(rows.last).latest, cut })
    }
}

struct Rows {
    lines: Lines,
    columns: usize,
    /// The first row's time, which a trigger makes negative.
    zero: Option<i128>,
    last: u64,
}

impl Rows {
    fn open(path: &Path) -> Result<(Self, Vec<Channel>), CaptureError> {
        let mut lines = Lines::open(path)?;
        while lines.advance()? && lines.text().is_empty() {}
        let mut header = csv::Reader::from_reader(lines.text());
        let names = header.byte_headers().map_err(|error| lines.error(error))?.iter().skip(1).enumerate();
        let channels = names.map(|(index, name)| Channel::new(index, &String::from_utf8_lossy(name)));
        let channels = channels.collect::<Result<Vec<_>, _>>()?;
        if channels.is_empty() {
            return Err(lines.error("expected `Time [s]` and the channels' names, with commas between"));
        }
        Ok((Self { lines, columns: channels.len(), zero: None, last: 0 }, channels))
    }

    /// Nanoseconds from the first row, and the levels.
    fn next(&mut self) -> Result<Option<(u64, ChannelSet)>, CaptureError> {
        while self.lines.advance()? {
            if !self.lines.text().is_empty() {
                let (time, levels) = row(self.lines.text(), self.columns).map_err(|why| self.lines.error(why))?;
                let tick = u64::try_from(time - *self.zero.get_or_insert(time)).ok().filter(|tick| *tick >= self.last);
                self.last = tick.ok_or_else(|| self.lines.error("time runs backwards"))?;
                return Ok(Some((self.last, levels)));
            }
        }
        Ok(None)
    }
}

fn row(line: &[u8], columns: usize) -> Result<(i128, ChannelSet), String> {
    let mut cells = line.split(|byte| *byte == b',').map(<[u8]>::trim_ascii);
    let stamp = cells.next().unwrap_or_default();
    let time = nanoseconds(stamp).ok_or_else(|| format!("`{}` is not a time in seconds", excerpt(stamp)))?;
    let mut levels = 0;
    for index in 0..columns {
        match cells.next() {
            Some(b"0") => {}
            Some(b"1") => levels |= 1 << index,
            None | Some(b"") => return Err(format!("the row ends after {index} of {columns} levels")),
            Some(other) => {
                return Err(format!("`{}` is not a level, 0 or 1: export raw digital data", excerpt(other)));
            }
        }
    }
    Ok((time, levels))
}

fn nanoseconds(stamp: &[u8]) -> Option<i128> {
    let text = std::str::from_utf8(stamp).ok()?;
    match text.parse::<f64>() {
        Ok(seconds) => (seconds.abs() < 1e7).then(|| (seconds * 1e9).round() as i128),
        Err(_) => text.parse::<Timestamp>().ok().map(Timestamp::as_nanosecond),
    }
}
