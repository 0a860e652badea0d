//! Finding the ranges of one Modbus table.
//!
//! A slave only says whether all of a read's addresses exist, so a range has to be hit before it can be measured.
//! The usual places are tried first, and then an ever finer grid for as long as there is time.

use super::ProbeError;
use super::modbus::{Reply, Slave};
use crate::protocol::modbus::function::{READ_HOLDING_REGISTERS, most};
use crate::protocol::modbus::{AddressRange, TABLE_END};
use crate::time::Nanos;

pub struct Scan {
    pub ranges: Vec<AddressRange>,
    /// No range of this many addresses was missed.
    pub grid: u32,
    /// Whether a range may go on past the ends that were found.
    pub is_cut_short: bool,
    function: u8,
    /// When even the range that is being measured is left as it is.
    at_last: Nanos,
}

/// Where vendors begin their ranges.
fn landmarks() -> impl Iterator<Item = u32> {
    let round =
        (1000..TABLE_END).step_by(1000).chain((0x1000..TABLE_END).step_by(0x1000)).chain((100..1000).step_by(100));
    (0..16)
        .chain(round.chain((0x100..0x2000).step_by(0x100)).flat_map(|round| [round, round + 1]))
        .chain([TABLE_END - 1])
}

impl Scan {
    pub fn run(slave: &mut Slave<'_, '_>, function: u8, time: Nanos, at_last: Nanos) -> Result<Self, ProbeError> {
        let mut scan = Self { ranges: Vec::new(), grid: TABLE_END, is_cut_short: false, function, at_last };
        let until = slave.link.now() + time;
        let steps: &[u32] = if function >= READ_HOLDING_REGISTERS { &[1, 2] } else { &[1] };
        let landmarks = landmarks().map(|address| (address, steps, None));
        // Counting with the bits reversed visits 0, 32768, 16384, 49152 and so on.
        let grid = (0..=u16::MAX).map(|count| (count.reverse_bits().into(), &steps[..1], Some(u32::from(count) + 1)));
        for (address, steps, visited) in landmarks.chain(grid) {
            if address > 0 && slave.link.now() > until {
                break;
            }
            steps.iter().try_for_each(|step| scan.try_at(slave, address, *step))?;
            scan.grid = visited.map_or(TABLE_END, |visited| TABLE_END >> visited.ilog2());
        }
        scan.ranges.sort_by_key(|range| range.start);
        Ok(scan)
    }

    /// Whether these addresses are new to us and can be read.
    fn exist(&self, slave: &mut Slave<'_, '_>, start: u32, quantity: u32) -> Result<bool, ProbeError> {
        let end = start + quantity;
        let known = self.ranges.iter().any(|range| start < range.end() && u32::from(range.start) < end);
        Ok(end <= TABLE_END && !known && slave.read(self.function, start as u16, quantity as u16)? == Reply::Normal)
    }

    /// The same for those beside a range, while there is time.
    fn adjoin(&mut self, slave: &mut Slave<'_, '_>, start: u32, quantity: u32) -> Result<bool, ProbeError> {
        self.is_cut_short |= slave.link.now() > self.at_last;
        Ok(!self.is_cut_short && self.exist(slave, start, quantity)?)
    }

    fn try_at(&mut self, slave: &mut Slave<'_, '_>, address: u32, step: u32) -> Result<(), ProbeError> {
        if !self.exist(slave, address, step)? {
            return Ok(());
        }
        let (mut start, mut end) = (address, address + step);
        let longest = 1 << most(self.function).unwrap_or(1).ilog2();
        for size in std::iter::successors(Some(longest), |size| Some(size / 2).filter(|size| *size >= step)) {
            while self.adjoin(slave, end, size)? {
                end += size;
            }
            while start >= size && self.adjoin(slave, start - size, size)? {
                start -= size;
            }
        }
        self.ranges.push(AddressRange { step: step as u16, ..AddressRange::new(start as u16, end - start, false) });
        Ok(())
    }
}
