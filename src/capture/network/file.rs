//! The packets of a file, with their times.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use pcap_file::DataLink;

use super::packet::{Dissector, Packet};
use super::records::{Record, Records};
use crate::capture::{CaptureError, Ending};
use crate::message::message;
use crate::time::{Interval, Nanos};

/// How late a packet without a stamp may have come.
const UNSTAMPED: Nanos = Nanos::seconds(86_400);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Pcap,
    Pcapng,
}

impl Container {
    pub fn recognise(head: &[u8]) -> Option<Self> {
        match u32::from_be_bytes(*head.first_chunk()?) {
            0x0A0D_0D0A => Some(Self::Pcapng),
            0xA1B2_C3D4 | 0xD4C3_B2A1 | 0xA1B2_3C4D | 0x4D3C_B2A1 => Some(Self::Pcap),
            _ => None,
        }
    }
}

pub struct PacketFile {
    path: PathBuf,
    container: Container,
}

/// What a pass over the packets found besides them.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub ending: Ending,
    /// The time of the first packet, from which all others are counted.
    pub started: Timestamp,
    /// The coarsest step of the stamps.
    pub resolution: Nanos,
    pub packets: u64,
    /// A kind of link whose packets could not be read.
    pub foreign_link: Option<DataLink>,
}

struct Pass<'a> {
    sink: &'a mut dyn FnMut(Packet<'_>),
    dissector: Dissector,
    zero: Option<Duration>,
    summary: Summary,
}

impl PacketFile {
    pub fn new(path: &Path, container: Container) -> Self {
        Self { path: path.to_owned(), container }
    }

    /// Gives the TCP and UDP packets in the order of the file.
    pub fn scan(&self, sink: &mut dyn FnMut(Packet<'_>)) -> Result<Summary, CaptureError> {
        let mut records = Records::new(File::open(&self.path)?);
        let mut pass = Pass { sink, dissector: Dissector::default(), zero: None, summary: Summary::default() };
        let read = match self.container {
            Container::Pcap => records.pcap(&mut |record| pass.packet(&record)),
            Container::Pcapng => records.pcapng(&mut |record| pass.packet(&record)),
        };
        let mut summary = pass.summary;
        summary.ending.cut = match (read, summary.packets) {
            (Ok(()), _) => None,
            (Err(why), 0) => {
                return Err(CaptureError::new(message!("it is cut short before the first packet: {why}", why)));
            }
            (Err(why), packets) => Some(message!("after packet {packets}, {why}", packets, why)),
        };
        Ok(summary)
    }
}

impl Pass<'_> {
    fn packet(&mut self, record: &Record<'_>) {
        let at = match record.stamp {
            Some(stamp) => self.instant(stamp, record.step),
            None => Interval::new(self.summary.ending.at, self.summary.ending.at + UNSTAMPED),
        };
        self.summary.packets += 1;
        if !self.dissector.dissect(record.link, record.data, at, self.sink) {
            self.summary.foreign_link = Some(record.link);
        }
    }

    fn instant(&mut self, stamp: Duration, step: Nanos) -> Interval {
        let summary = &mut self.summary;
        let zero = *self.zero.get_or_insert_with(|| {
            summary.started = Timestamp::UNIX_EPOCH.checked_add(stamp).unwrap_or_default();
            stamp
        });
        // Stamps from two interfaces or cores can be a little out of order; the interval then holds both.
        let stamped = Nanos::from(stamp.saturating_sub(zero)).min(Nanos::NEVER / 2);
        summary.ending.at = summary.ending.at.max(stamped);
        summary.resolution = summary.resolution.max(step);
        Interval::new(stamped, summary.ending.at + step)
    }
}
