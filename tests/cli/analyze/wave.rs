//! Lines with known edges, saved as an analyser would save them. Shares no code with wirecheck.

use std::fmt::Write as _;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

#[derive(Clone, Copy, Debug)]
pub enum Format {
    Sigrok,
    Vcd,
    Saleae,
}

/// Two wires with even parity and one stop bit. Times are in seconds.
#[derive(Clone)]
pub struct Wave {
    baud: f64,
    data_bits: u32,
    inverted: bool,
    wire: usize,
    now: f64,
    /// When, on which wire, and whether to marking.
    edges: Vec<(f64, usize, bool)>,
}

impl Wave {
    pub fn modbus(baud: f64) -> Self {
        Self { baud, data_bits: 8, inverted: false, wire: 0, now: 0.050_000_3, edges: Vec::new() }
    }

    pub fn sdi12() -> Self {
        Self { inverted: true, ..Self::modbus(1200.0).with_seven_bits() }
    }

    pub fn with_seven_bits(self) -> Self {
        Self { data_bits: 7, ..self }
    }

    pub fn on(self, wire: usize) -> Self {
        Self { wire, ..self }
    }

    pub fn at_baud(self, baud: f64) -> Self {
        Self { baud, ..self }
    }

    pub fn idle(self, seconds: f64) -> Self {
        Self { now: self.now + seconds, ..self }
    }

    pub fn spacing(mut self, seconds: f64) -> Self {
        self.edges.extend([(self.now, self.wire, false), (self.now + seconds, self.wire, true)]);
        self.idle(seconds)
    }

    pub fn send(self, bytes: &[u8]) -> Self {
        bytes.iter().fold(self, |wave, byte| wave.character(*byte, byte.count_ones() % 2 == 1))
    }

    pub fn character(mut self, byte: u8, parity: bool) -> Self {
        let data = (0..self.data_bits).map(|bit| byte >> bit & 1 == 1);
        for marking in [false].into_iter().chain(data).chain([parity, true]) {
            self.edges.push((self.now, self.wire, marking));
            self.now += 1.0 / self.baud;
        }
        self
    }

    /// As if the analyser had run only from `from` to `to`.
    pub fn clipped(mut self, from: f64, to: f64) -> Self {
        self.edges.retain(|edge| edge.0 < to);
        self.edges.iter_mut().for_each(|edge| edge.0 = (edge.0 - from).max(0.0));
        Self { now: to - from, ..self }
    }

    pub fn now(&self) -> f64 {
        self.now
    }

    /// The numbers of the samples that differ from the one before, and of the last, with their levels.
    fn changes(&self, rate: f64) -> Vec<(u64, u8)> {
        let mut changes = vec![(0, if self.inverted { 0 } else { 3 })];
        for (at, wire, marking) in &self.edges {
            let (sample, (last, before)) = ((at * rate).ceil() as u64, changes[changes.len() - 1]);
            let levels = before & !(1 << wire) | u8::from(*marking != self.inverted) << wire;
            if levels != before {
                changes.truncate(changes.len() - usize::from(sample == last));
                changes.push((sample, levels));
            }
        }
        changes.push(((self.now * rate).ceil() as u64 + 1, changes[changes.len() - 1].1));
        changes
    }

    pub fn saved(&self, format: Format, rate: f64) -> Vec<u8> {
        let changes = self.changes(rate);
        let mut text = String::new();
        match format {
            Format::Vcd => {
                text += "$timescale 1 ns $end\n$var wire 1 a D0 $end\n$var wire 1 b D1 $end\n$enddefinitions $end\n";
                for (sample, levels) in changes {
                    writeln!(text, "#{:.0}\n{}a\n{}b", sample as f64 * 1e9 / rate, levels & 1, levels >> 1).unwrap();
                }
            }
            Format::Saleae => {
                text += "Time [s],D0,D1\r\n";
                for (sample, levels) in changes {
                    writeln!(text, "{:.9},{},{}\r", sample as f64 / rate - 0.01, levels & 1, levels >> 1).unwrap();
                }
            }
            Format::Sigrok => {
                let runs = changes.windows(2).map(|pair| vec![pair[0].1; (pair[1].0 - pair[0].0) as usize]);
                return session(rate, runs.collect::<Vec<_>>().concat().chunks(50_000));
            }
        }
        text.into_bytes()
    }
}

/// A sigrok session of two channels.
pub fn session<'a>(rate: f64, chunks: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let metadata = format!("[device 1]\ncapturefile=logic-1\nsamplerate={rate} Hz\nprobe1=D0\nprobe2=D1\nunitsize=1\n");
    let chunks = chunks.enumerate().map(|(index, chunk)| (format!("logic-1-{}", index + 1), chunk.to_vec()));
    archive([("version".into(), b"2".into()), ("metadata".into(), metadata.into())].into_iter().chain(chunks))
}

pub fn archive(entries: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
