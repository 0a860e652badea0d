//! The packets of a file, with their times.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use pcap_file::DataLink;
use pcap_file::pcap::{PcapReadError, PcapReader, PcapTsResolution};
use pcap_file::pcapng::{Block, PcapNgReadError, PcapNgReader};

use super::packet::{Dissector, Packet};
use crate::capture::{CaptureError, Ending};
use crate::time::{Interval, Nanos};

const CUT_SHORT: &str = "the file ends inside a packet";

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
        let file = File::open(&self.path)?;
        let mut pass = Pass { sink, dissector: Dissector::default(), zero: None, summary: Summary::default() };
        let read = match self.container {
            Container::Pcap => pass.pcap(file).map_err(|error| match error {
                PcapReadError::Io(error) if error.kind() == ErrorKind::UnexpectedEof => CUT_SHORT.to_owned(),
                other => other.to_string(),
            }),
            Container::Pcapng => pass.pcapng(file).map_err(|error| match error {
                PcapNgReadError::Io(error) if error.kind() == ErrorKind::UnexpectedEof => CUT_SHORT.to_owned(),
                other => other.to_string(),
            }),
        };
        let mut summary = pass.summary;
        summary.ending.cut = match (read, summary.packets) {
            (Ok(()), _) => None,
            (Err(why), 0) => return Err(CaptureError::new(format!("it is cut short before the first packet: {why}"))),
            (Err(why), packets) => Some(format!("after packet {packets}, {why}")),
        };
        Ok(summary)
    }
}

impl Pass<'_> {
    fn pcap(&mut self, file: File) -> Result<(), PcapReadError> {
        let mut reader = PcapReader::new(file)?;
        let header = reader.header();
        let step = Nanos(if header.ts_resolution == PcapTsResolution::NanoSecond { 1 } else { 1_000 });
        while let Some(packet) = reader.next_packet().transpose()? {
            self.packet(header.datalink, packet.timestamp(), step, packet.data());
        }
        Ok(())
    }

    fn pcapng(&mut self, file: File) -> Result<(), PcapNgReadError> {
        let mut reader = PcapNgReader::new(file)?;
        while let Some((block, state)) = reader.next_block().transpose()? {
            if let Block::EnhancedPacket(packet) = block
                && let Some(interface) = state.interfaces().get(packet.interface_id as usize)
            {
                let step = Nanos::from(interface.ts_resolution().decode_timestamp(1)).max(Nanos(1));
                self.packet(interface.linktype, packet.timestamp, step, &packet.data);
            }
        }
        Ok(())
    }

    fn packet(&mut self, link: DataLink, stamp: Duration, step: Nanos, data: &[u8]) {
        let summary = &mut self.summary;
        let zero = *self.zero.get_or_insert_with(|| {
            summary.started = Timestamp::UNIX_EPOCH.checked_add(stamp).unwrap_or_default();
            stamp
        });
        // Stamps from two interfaces or cores can be a little out of order; the interval then holds both.
        let stamped = Nanos::from(stamp.saturating_sub(zero)).min(Nanos::NEVER / 2);
        summary.ending.at = summary.ending.at.max(stamped);
        summary.resolution = summary.resolution.max(step);
        summary.packets += 1;
        if !self.dissector.dissect(link, data, Interval::new(stamped, summary.ending.at + step), self.sink) {
            summary.foreign_link = Some(link);
        }
    }
}
