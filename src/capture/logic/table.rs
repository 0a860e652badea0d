//! Levels in CSV, as Saleae Logic, DSView and sigrok write it and as a spreadsheet saves it again.

use std::path::{Path, PathBuf};

use super::columns::{Clock, Columns, Sample};
use super::rate::{STAMPS_TO_SURVEY, Stamps};
use super::{Changes, Channel, ChannelSet, EdgeSink, Recording, SampleRate};
use crate::capture::lines::Lines;
use crate::capture::{CaptureError, Ending};
use crate::message::Message;
use crate::time::{Interval, Nanos};

pub struct Table {
    path: PathBuf,
    columns: Columns,
    stamps: Stamps,
}

impl Table {
    /// `None` if the file is no table of levels.
    pub fn open(path: &Path, rate: Option<SampleRate>) -> Result<Option<Self>, CaptureError> {
        let Some(columns) = Columns::find(Lines::open(path)?)? else { return Ok(None) };
        let rate = rate.or(columns.rate);
        let mut rows = Rows::open(path, &columns)?;
        let survey: Vec<Row> = std::iter::from_fn(|| rows.next().ok().flatten()).take(STAMPS_TO_SURVEY).collect();
        let stamps = match (columns.clock, rate) {
            (Clock::Column { .. }, _) => Stamps::new(1.0, rate, &Vec::from_iter(survey.iter().map(|row| row.tick))),
            (Clock::Rows, None) => return Err(CaptureError::new("its rows have no times: give --sample-rate")),
            (Clock::Rows, _) if survey.len() > 16 && survey.windows(2).all(|pair| pair[0].levels != pair[1].levels) => {
                return Err(CaptureError::new("it leaves out the samples without a change: export it without `dedup`"));
            }
            (Clock::Rows, Some(rate)) => Stamps::of_samples(rate),
        };
        Ok(Some(Self { path: path.to_owned(), columns, stamps }))
    }
}

impl Recording for Table {
    fn channels(&self) -> &[Channel] {
        &self.columns.channels
    }

    fn sample_rate(&self) -> SampleRate {
        self.stamps.rate
    }

    fn scan(&self, wanted: ChannelSet, sink: EdgeSink<'_>) -> Result<Ending, CaptureError> {
        let mut rows = Rows::open(&self.path, &self.columns)?;
        let mut changes = Changes::new(wanted, sink);
        let cut = loop {
            match rows.next() {
                Ok(Some(row)) if !changes.is_done() => {
                    let at = self.stamps.edge_before(row.tick);
                    // What a channel did while it had no data is unknown, so the recording ends there.
                    let lost = changes.known & changes.wanted & !row.given;
                    if lost != 0 && changes.has_changed(lost) {
                        let is_last = matches!(rows.next(), Ok(None));
                        let cut =
                            (!is_last).then(|| rows.lines.error("the row above has no data for a channel").into());
                        return Ok(Ending { at: at.earliest, cut });
                    }
                    changes.set(row.given, row.levels, Interval::new(at.earliest - row.doubt, at.latest + row.doubt));
                }
                other => break other.err().map(Message::from),
            }
        };
        Ok(Ending { at: self.stamps.edge_before(rows.last).latest, cut })
    }
}

struct Row {
    /// Nanoseconds or samples from the first row.
    tick: u64,
    /// How far a spreadsheet may have rounded its time.
    doubt: Nanos,
    /// The channels that have data.
    given: ChannelSet,
    levels: ChannelSet,
}

struct Rows<'a> {
    lines: Lines<'static>,
    columns: &'a Columns,
    /// The first row's time, which a trigger makes negative.
    zero: Option<i128>,
    last: u64,
    count: i128,
}

impl<'a> Rows<'a> {
    fn open(path: &Path, columns: &'a Columns) -> Result<Self, CaptureError> {
        let mut lines = Lines::open(path)?;
        while lines.number() + 1 < columns.first_line && lines.advance()? {}
        Ok(Self { lines, columns, zero: None, last: 0, count: 0 })
    }

    fn next(&mut self) -> Result<Option<Row>, CaptureError> {
        while self.lines.advance()? {
            let text = self.lines.decoded();
            let Some(Sample { time, given, levels }) = self.columns.read(&text).map_err(|why| self.lines.error(why))?
            else {
                continue;
            };
            let (time, doubt) = time.unwrap_or((self.count, Nanos::ZERO));
            self.count += 1;
            let tick = u64::try_from(time - *self.zero.get_or_insert(time)).ok().filter(|tick| *tick >= self.last);
            self.last = tick.ok_or_else(|| self.lines.error("time runs backwards"))?;
            return Ok(Some(Row { tick: self.last, doubt, given, levels }));
        }
        Ok(None)
    }
}
