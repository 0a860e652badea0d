//! The records of pcap and pcapng files.
//!
//! Only what a packet needs is read, so a file is not refused for a snap length that it exceeds or an option that is
//! not UTF-8, as it is by a strict parser and is not by Wireshark.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::time::Duration;

use pcap_file::DataLink;

use crate::message::{Message, message};
use crate::protocol::ByteOrder;
use crate::time::Nanos;

const CUT_SHORT: &str = "the file ends inside a packet";
const LONGEST: usize = 16 << 20;
const MOST_INTERFACES: usize = 4096;

const SECTION: u64 = 0x0A0D_0D0A;
const INTERFACE: u64 = 1;
const OBSOLETE_PACKET: u64 = 2;
const SIMPLE_PACKET: u64 = 3;
const ENHANCED_PACKET: u64 = 6;
const OPTION_RESOLUTION: u64 = 9;
const OPTION_OFFSET: u64 = 14;

pub(super) struct Record<'a> {
    pub link: DataLink,
    /// Since 1970. A simple packet block has none.
    pub stamp: Option<Duration>,
    pub step: Nanos,
    pub data: &'a [u8],
}

type Sink<'a> = &'a mut dyn FnMut(Record<'_>);

#[derive(Clone, Copy)]
struct Interface {
    link: DataLink,
    ticks_per_second: u128,
    offset_seconds: i64,
}

impl Interface {
    fn record(self, ticks: Option<u128>, data: &[u8]) -> Record<'_> {
        let stamp = ticks.map(|ticks| {
            let nanos = (ticks * 1_000_000_000 / self.ticks_per_second % 1_000_000_000) as u32;
            Duration::new(((ticks / self.ticks_per_second) as u64).saturating_add_signed(self.offset_seconds), nanos)
        });
        let step = Nanos(1_000_000_000_u128.div_ceil(self.ticks_per_second) as i64);
        Record { link: self.link, stamp, step, data }
    }
}

pub(super) struct Records {
    reader: BufReader<File>,
    order: ByteOrder,
    bytes: Vec<u8>,
}

impl Records {
    pub fn new(file: File) -> Self {
        Self { reader: BufReader::with_capacity(1 << 16, file), order: ByteOrder::LowFirst, bytes: Vec::new() }
    }

    /// Drops what was read, and says whether the file has more.
    fn begin(&mut self) -> Result<bool, Message> {
        self.bytes.clear();
        Ok(!self.reader.fill_buf().map_err(Message::text)?.is_empty())
    }

    /// Reads on until the record has `length` bytes.
    fn fill(&mut self, length: usize) -> Result<(), Message> {
        if length > LONGEST {
            return Err(message!("a record claims {length} bytes, and the limit is 16 MiB", length));
        }
        let missing = length.saturating_sub(self.bytes.len()) as u64;
        (&mut self.reader).take(missing).read_to_end(&mut self.bytes).map_err(Message::text)?;
        if self.bytes.len() < length { Err(CUT_SHORT.into()) } else { Ok(()) }
    }

    fn part(&self, at: usize, length: usize) -> Result<&[u8], Message> {
        self.bytes.get(at..at.saturating_add(length)).ok_or_else(|| "a block is shorter than its contents".into())
    }

    fn number(&self, at: usize, size: usize) -> Result<u64, Message> {
        Ok(self.order.read(self.part(at, size)?) as u64)
    }

    pub fn pcap(&mut self, sink: Sink<'_>) -> Result<(), Message> {
        self.fill(24)?;
        self.order = if self.bytes[0] == 0xA1 { ByteOrder::HighFirst } else { ByteOrder::LowFirst };
        let ticks_per_second = if self.number(0, 4)? == 0xA1B2_3C4D { 1_000_000_000 } else { 1_000_000 };
        // The upper half says how long a frame check sequence is.
        let link = DataLink::from(self.number(20, 4)? as u32 & 0xFFFF);
        let interface = Interface { link, ticks_per_second, offset_seconds: 0 };
        while self.begin()? {
            self.fill(16)?;
            self.fill(16_usize.saturating_add(self.number(8, 4)? as usize))?;
            let ticks = u128::from(self.number(0, 4)?) * ticks_per_second + u128::from(self.number(4, 4)?);
            sink(interface.record(Some(ticks), &self.bytes[16..]));
        }
        Ok(())
    }

    pub fn pcapng(&mut self, sink: Sink<'_>) -> Result<(), Message> {
        let mut interfaces: Vec<Interface> = Vec::new();
        while self.begin()? {
            self.fill(12)?;
            let kind = self.number(0, 4)?;
            if kind == SECTION {
                self.order = if self.bytes[8] == 0x1A { ByteOrder::HighFirst } else { ByteOrder::LowFirst };
                interfaces.clear();
            }
            let length = self.number(4, 4)? as usize;
            self.fill(length)?;
            if length < 12 || self.number(length - 4, 4)? != length as u64 {
                return Err("the two lengths of a block differ".into());
            }
            self.bytes.truncate(length - 4);
            let interface = |index: u64| interfaces.get(index as usize).ok_or("a packet is of no interface");
            match kind {
                INTERFACE if interfaces.len() < MOST_INTERFACES => interfaces.push(self.interface()?),
                ENHANCED_PACKET | OBSOLETE_PACKET => {
                    let index = self.number(8, if kind == ENHANCED_PACKET { 4 } else { 2 })?;
                    let ticks = self.number(12, 4)? << 32 | self.number(16, 4)?;
                    sink(interface(index)?.record(Some(ticks.into()), self.part(28, self.number(20, 4)? as usize)?));
                }
                SIMPLE_PACKET => {
                    let kept = (self.number(8, 4)? as usize).min(self.bytes.len() - 12);
                    sink(interface(0)?.record(None, self.part(12, kept)?));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn interface(&self) -> Result<Interface, Message> {
        let link = DataLink::from(self.number(8, 2)? as u32);
        let mut interface = Interface { link, ticks_per_second: 1_000_000, offset_seconds: 0 };
        let mut at = 16;
        while let (Ok(code @ 1..), Ok(length)) = (self.number(at, 2), self.number(at + 2, 2)) {
            match code {
                OPTION_RESOLUTION => {
                    let power = self.number(at + 4, 1)? as u32;
                    let ticks = if power < 128 { 10_u128.checked_pow(power) } else { 2_u128.checked_pow(power - 128) };
                    interface.ticks_per_second = ticks.ok_or("an interface has stamps too fine to count")?;
                }
                OPTION_OFFSET => interface.offset_seconds = self.number(at + 4, 8)?.cast_signed(),
                _ => {}
            }
            at += 4 + (length as usize).next_multiple_of(4);
        }
        Ok(interface)
    }
}
