//! Saleae Logic 2's binary export of one digital channel, versions 0 and 1: the time of each change of level.

use std::fs::File;
use std::io::{BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::rate::{STAMPS_TO_SURVEY, Stamps};
use super::{Changes, Channel, ChannelSet, EdgeSink, Recording, SampleRate};
use crate::capture::{CaptureError, Ending};
use crate::message::{Message, message};

pub struct Saleae {
    path: PathBuf,
    channels: [Channel; 1],
    stamps: Stamps,
}

impl Saleae {
    pub const MAGIC: &[u8] = b"<SALEAE>";

    pub fn open(path: &Path, rate: Option<SampleRate>) -> Result<Self, CaptureError> {
        let mut export = Export::open(path)?;
        let ticks: Vec<u64> = std::iter::from_fn(|| export.next().ok().flatten()).take(STAMPS_TO_SURVEY).collect();
        let stamps = Stamps::new(1.0, rate.or(export.rate), &ticks);
        Ok(Self { path: path.to_owned(), channels: [Channel::new(0, "D0")?], stamps })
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
        let mut export = Export::open(&self.path)?;
        let mut changes = Changes::new(wanted, sink);
        let mut level = ChannelSet::from(export.starts_high);
        changes.set(1, level, self.stamps.edge_before(0));
        let cut = loop {
            match export.next() {
                Ok(Some(tick)) if !changes.is_done() => {
                    level ^= 1;
                    changes.set(1, level, self.stamps.edge_before(tick));
                }
                Ok(_) if export.has_gap => break Some("the analyser lost samples".into()),
                other => break other.err().map(Message::from),
            }
        };
        let last = if export.left == 0 { export.last.max(export.tick(export.end).unwrap_or(0)) } else { export.last };
        Ok(Ending { at: self.stamps.edge_before(last).latest, cut })
    }
}

/// A file being read, past the header of its first stretch of samples.
struct Export {
    reader: BufReader<File>,
    starts_high: bool,
    rate: Option<SampleRate>,
    /// In seconds.
    begin: f64,
    end: f64,
    /// Whether further stretches follow, each after a gap.
    has_gap: bool,
    left: u64,
    last: u64,
}

fn take<const N: usize>(reader: &mut impl Read) -> Result<[u8; N], CaptureError> {
    let mut bytes = [0; N];
    match reader.read_exact(&mut bytes) {
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
            Err(CaptureError::new("Saleae's export is cut short"))
        }
        other => Ok(other.map(|()| bytes)?),
    }
}

impl Export {
    fn open(path: &Path) -> Result<Self, CaptureError> {
        let mut reader = BufReader::new(File::open(path)?);
        take::<8>(&mut reader)?;
        let version = u32::from_le_bytes(take(&mut reader)?);
        if u32::from_le_bytes(take(&mut reader)?) != 0 || version > 1 {
            return Err(CaptureError::new(
                "it is Saleae's, but not the binary export of a digital channel in version 0 or 1: export the raw digital data as CSV",
            ));
        }
        let stretches = if version == 1 { u64::from_le_bytes(take(&mut reader)?) } else { 1 };
        let starts_high = u32::from_le_bytes(take(&mut reader)?) != 0;
        let hertz = (version == 1).then(|| take(&mut reader).map(f64::from_le_bytes)).transpose()?;
        let begin = f64::from_le_bytes(take(&mut reader)?);
        let end = f64::from_le_bytes(take(&mut reader)?);
        let left = u64::from_le_bytes(take(&mut reader)?);
        let rate = hertz.and_then(|hertz| hertz.to_string().parse().ok());
        Ok(Self { reader, starts_high, rate, begin, end, has_gap: stretches > 1, left, last: 0 })
    }

    /// Nanoseconds from the beginning.
    fn tick(&self, seconds: f64) -> Option<u64> {
        let elapsed = seconds - self.begin;
        (0.0..1e7).contains(&elapsed).then(|| (elapsed * 1e9).round() as u64)
    }

    fn next(&mut self) -> Result<Option<u64>, CaptureError> {
        if self.left == 0 {
            return Ok(None);
        }
        let seconds = f64::from_le_bytes(take(&mut self.reader)?);
        let tick = self.tick(seconds).filter(|tick| *tick >= self.last);
        self.last = tick.ok_or_else(|| {
            CaptureError::new(message!("{seconds} s is not a later time", seconds = format!("{seconds:e}")))
        })?;
        self.left -= 1;
        Ok(Some(self.last))
    }
}
