//! The virtual line as a value change dump, which PulseView opens.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::capture::uart::waveform;
use crate::time::{Character, Nanos};
use crate::transcript::Burst;

/// PulseView makes a sample of every tick, so a finer one makes a long run too big for it.
const TICK: Nanos = Nanos(100);
/// Identifier codes are the printable characters.
const CODES: std::ops::RangeInclusive<char> = '!'..='~';

/// Writes wires that idle high. Bursts may overlap, on one wire or several, and spacing then wins.
pub struct VcdWriter<W: Write> {
    out: W,
    /// By tick and wire, how many more senders hold it at spacing.
    pending: BTreeMap<(i64, usize), i32>,
    spacing: Vec<i32>,
    written: i64,
}

impl<W: Write> VcdWriter<W> {
    /// The last `pins` of the wires begin low, and are switched by `pin`.
    pub fn new(mut out: W, wires: &[impl AsRef<str>], pins: usize) -> io::Result<Self> {
        writeln!(out, "$version wirecheck {} $end", env!("CARGO_PKG_VERSION"))?;
        writeln!(out, "$comment Simulation with {} channels at {} MHz $end", wires.len(), 1_000 / TICK.0)?;
        writeln!(out, "$timescale {} ns $end\n$scope module line $end", TICK.0)?;
        for (name, code) in wires.iter().zip(CODES) {
            let name = name.as_ref().replace(|c: char| c.is_whitespace() || c == '$', "_");
            writeln!(out, "$var wire 1 {code} {name} $end")?;
        }
        writeln!(out, "$upscope $end\n$enddefinitions $end\n#0")?;
        let spacing: Vec<i32> = (0..wires.len()).map(|wire| i32::from(wire + pins >= wires.len())).collect();
        CODES.zip(&spacing).try_for_each(|(code, spacing)| writeln!(out, "{}{code}", 1 - spacing))?;
        Ok(Self { out, pending: BTreeMap::new(), spacing, written: 0 })
    }

    /// Switches a pin to its other level, no earlier than the last transmission starts.
    pub fn pin(&mut self, wire: usize, at: Nanos, high: bool) {
        *self.pending.entry((tick(at), wire)).or_default() += if high { -1 } else { 1 };
    }

    /// Adds a transmission, which starts no earlier than the one before.
    pub fn burst(&mut self, wire: usize, start: Nanos, burst: &Burst, character: Character) -> io::Result<()> {
        self.write_before(tick(start))?;
        for (offset, marking) in waveform(burst, character) {
            *self.pending.entry((tick(start + offset), wire)).or_default() += if marking { -1 } else { 1 };
        }
        Ok(())
    }

    pub fn finish(mut self, end: Nanos) -> io::Result<W> {
        self.write_before(i64::MAX)?;
        writeln!(self.out, "#{}", tick(end).max(self.written + 1))?;
        self.out.flush().map(|()| self.out)
    }

    fn write_before(&mut self, limit: i64) -> io::Result<()> {
        while let Some(entry) = self.pending.first_entry().filter(|entry| entry.key().0 < limit) {
            let ((at, wire), more) = entry.remove_entry();
            let (Some(spacing), Some(code)) = (self.spacing.get_mut(wire), CODES.clone().nth(wire)) else { continue };
            let was_marking = *spacing == 0;
            *spacing += more;
            if was_marking != (*spacing == 0) {
                if at > self.written {
                    self.written = at;
                    writeln!(self.out, "#{at}")?;
                }
                writeln!(self.out, "{}{code}", u8::from(!was_marking))?;
            }
        }
        Ok(())
    }
}

/// The first sample after an instant, as an analyser would stamp it. Sample 0 always shows the idle line.
fn tick(at: Nanos) -> i64 {
    at.0 / TICK.0 + 1
}
