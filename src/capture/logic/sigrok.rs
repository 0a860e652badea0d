//! sigrok's session files: a zip archive of `metadata` and raw samples in numbered chunks.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;
use zip::read::read_zipfile_from_stream;

use super::{Changes, Channel, ChannelSet, EdgeSink, Recording, SampleRate};
use crate::capture::{CaptureError, Ending};
use crate::message::{Message, message};

// An idle line packs as tightly as a zip bomb does, so the limits are on sizes and not on their ratio.
const MOST_METADATA: u64 = 64 << 10;
const MOST_IN_A_CHUNK: u64 = 256 << 20;
const MOST_IN_ALL: u64 = 16 << 30;
const BUFFER: usize = 1 << 16;

pub struct Sigrok {
    path: PathBuf,
    channels: Vec<Channel>,
    rate: SampleRate,
    /// Bytes in a sample.
    unit: usize,
    /// The chunks are named for this, with `-1`, `-2` and so on.
    stem: String,
}

impl Sigrok {
    pub fn open(path: &Path) -> Result<Self, CaptureError> {
        let text = metadata(path)?;
        let pairs = text.lines().filter_map(|line| line.split_once('='));
        let keys: HashMap<&str, &str> = pairs.map(|(key, value)| (key.trim(), value.trim())).collect();
        let value =
            |key: &str| keys.get(key).ok_or_else(|| CaptureError::new(message!("its metadata has no `{key}`", key)));
        let stem = keys.get("capturefile").ok_or_else(|| CaptureError::new("it has no logic channels"))?;
        let rate = value("samplerate")?.parse().map_err(CaptureError::new)?;
        let unit = value("unitsize")?.parse().ok().filter(|unit| (1..=size_of::<ChannelSet>()).contains(unit));
        let unit = unit.ok_or_else(|| CaptureError::new("its `unitsize` is not 1 to 8 bytes"))?;
        let named =
            |index: usize| keys.get(format!("probe{}", index + 1).as_str()).map(|name| Channel::new(index, name));
        let channels = (0..unit * 8).filter_map(named).collect::<Result<_, _>>()?;
        Ok(Self { path: path.to_owned(), channels, rate, unit, stem: (*stem).to_owned() })
    }

    fn chunk_number(&self, name: &[u8]) -> Option<u64> {
        match std::str::from_utf8(name).ok()?.strip_prefix(&self.stem)? {
            "" => Some(1),
            suffix => suffix.strip_prefix('-')?.parse().ok(),
        }
    }

    fn scan_archive(&self, mut zip: Archive, samples: &mut Samples<'_>) -> Result<Result<(), Message>, CaptureError> {
        let numbered = |(index, name)| Some((self.chunk_number(name)?, index));
        let mut chunks: Vec<(u64, usize)> = zip.file_names_raw().enumerate().filter_map(numbered).collect();
        chunks.sort_unstable();
        let mut total = 0;
        for (_, index) in &chunks {
            admit(zip.by_index_raw(*index).map_err(io::Error::from)?.size(), &mut total)?;
        }
        if zip.has_overlapping_entries().map_err(io::Error::from)? {
            return Err(CaptureError::new("its entries overlap, as those of a zip bomb do"));
        }
        Ok(chunks.into_iter().try_for_each(|(number, index)| {
            let chunk = zip.by_index(index).map_err(|error| Message::text(io::Error::from(error)))?;
            samples.read_chunk(number, chunk.size(), chunk)
        }))
    }

    /// Without the directory at the archive's end, the entries are found one after the other.
    fn scan_remains(&self, samples: &mut Samples<'_>) -> Result<Result<(), Message>, CaptureError> {
        let mut file = BufReader::new(File::open(&self.path)?);
        let mut total = 0;
        while let Ok(Some(entry)) = read_zipfile_from_stream(&mut file) {
            if let Some(number) = self.chunk_number(entry.name_raw()) {
                admit(entry.size(), &mut total)?;
                if samples.read_chunk(number, entry.size(), entry).is_err() || samples.changes.is_done() {
                    break;
                }
            }
        }
        Ok(Err("the end of the zip archive is missing".into()))
    }
}

impl Recording for Sigrok {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn scan(&self, wanted: ChannelSet, sink: EdgeSink<'_>) -> Result<Ending, CaptureError> {
        let changes = Changes::new(wanted, sink);
        let mut samples = Samples { changes, rate: self.rate, unit: self.unit, chunks: 0, count: 0, bytes: Vec::new() };
        let read = match archive(&self.path)? {
            Some(zip) => self.scan_archive(zip, &mut samples)?,
            None => self.scan_remains(&mut samples)?,
        };
        Ok(Ending { at: self.rate.edge_before(samples.count).earliest, cut: read.err() })
    }
}

type Archive = ZipArchive<BufReader<File>>;

fn archive(path: &Path) -> io::Result<Option<Archive>> {
    Ok(ZipArchive::new(BufReader::new(File::open(path)?)).ok())
}

fn admit(size: u64, total: &mut u64) -> Result<(), CaptureError> {
    *total = total.saturating_add(size);
    let limit = match (size > MOST_IN_A_CHUNK, *total > MOST_IN_ALL) {
        (true, _) => message!("{size} MiB in one chunk", size = MOST_IN_A_CHUNK >> 20),
        (_, true) => message!("{size} GiB", size = MOST_IN_ALL >> 30),
        _ => return Ok(()),
    };
    Err(CaptureError::new(message!("it unpacks to more than {limit}, which is the limit: is it a zip bomb?", limit)))
}

fn metadata(path: &Path) -> Result<String, CaptureError> {
    fn text(entry: impl Read) -> Result<String, CaptureError> {
        let mut bytes = Vec::new();
        match entry.take(MOST_METADATA + 1).read_to_end(&mut bytes) {
            Ok(length) if length as u64 <= MOST_METADATA => Ok(String::from_utf8_lossy(&bytes).into_owned()),
            Ok(_) => Err(CaptureError::new("its metadata unpacks to more than 64 KiB: is it a zip bomb?")),
            Err(error) => Err(CaptureError::new(message!("its metadata is cut short or damaged: {error}", error))),
        }
    }
    if let Some(mut zip) = archive(path)? {
        let foreign =
            "it is a zip archive but no sigrok session; from Saleae Logic, export the raw digital data as CSV";
        return text(zip.by_name("metadata").map_err(|_| CaptureError::new(foreign))?);
    }
    let mut file = BufReader::new(File::open(path)?);
    while let Ok(Some(entry)) = read_zipfile_from_stream(&mut file) {
        if entry.name_raw() == b"metadata" {
            return text(entry);
        }
    }
    Err(CaptureError::new("it is a zip archive that is cut short before any sigrok metadata"))
}

/// Finds the edges in raw samples.
struct Samples<'a> {
    changes: Changes<'a>,
    rate: SampleRate,
    unit: usize,
    chunks: u64,
    count: u64,
    /// Between reads, the part of a sample that is left over.
    bytes: Vec<u8>,
}

impl Samples<'_> {
    fn read_chunk(&mut self, number: u64, size: u64, mut chunk: impl Read) -> Result<(), Message> {
        self.chunks += 1;
        if number != self.chunks {
            return Err(message!("chunk {number} of the samples is missing", number = self.chunks));
        }
        let mut total = 0;
        while !self.changes.is_done() {
            let read = chunk.by_ref().take(BUFFER as u64).read_to_end(&mut self.bytes);
            self.find_edges();
            let length = read.map_err(|error| message!("chunk {number} is damaged: {error}", number, error))?;
            total += length as u64;
            if total > size || (length == 0 && total < size) {
                return Err(message!("chunk {number} is not of the size that the archive states", number));
            } else if length == 0 {
                break;
            }
        }
        Ok(())
    }

    fn find_edges(&mut self) {
        let whole = self.bytes.len() / self.unit * self.unit;
        let (bytes, unit) = (&self.bytes[..whole], self.unit);
        let mut at = 0;
        while at < whole {
            let levels = bytes[at..at + unit].iter().rev().fold(0, |sum, byte| sum << 8 | ChannelSet::from(*byte));
            if self.changes.differing(levels) != 0 {
                self.changes.set(ChannelSet::MAX, levels, self.rate.edge_before(self.count + (at / unit) as u64));
            }
            // Samples repeat for as long as the bytes equal themselves one sample later.
            at += unit + common_prefix(&bytes[at..], &bytes[at + unit..]) / unit * unit;
        }
        self.count += (whole / unit) as u64;
        self.bytes.drain(..whole);
    }
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    const BLOCK: usize = 32;
    let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0).take_while(|(a, b)| a == b).count();
    let equal = blocks * BLOCK;
    equal + a[equal..].iter().zip(&b[equal..]).take_while(|(a, b)| a == b).count()
}
