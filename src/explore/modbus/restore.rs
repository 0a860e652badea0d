//! Keeping what may be written, and putting it back, on a device whose reads and writes may themselves be at fault.

use std::collections::BTreeSet;
use std::ops::Range;

use super::allowed::allowed;
use super::answer::Reply;
use super::envelope::{Ask, Envelope};
use super::map::{Block, Place, Span, Table};
use super::request::{Request, most_written};
use super::{Slave, Step, journal};
use crate::engine::Flow;
use crate::explore::subject::unjudged;
use crate::explore::trial::Trial;
use crate::protocol::modbus::TABLE_END;
use crate::protocol::modbus::function::{WRITE_COIL, WRITE_REGISTER};

/// How many missing addresses are sought on either side of a writable block, and at the ends of its table.
const HOLES_BESIDE: u32 = 2;

/// The ways to write values back, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Means {
    AtOnce,
    StepByStep,
    /// With function 05 or 06.
    SingleFunction,
}

fn halves(block: &Block, span: Span) -> Option<[Span; 2]> {
    let Range { start, end } = span.addresses();
    let middle = start + (end - start) / block.step / 2 * block.step;
    (middle > start).then(|| [Span::of(span.table, start..middle), Span::of(span.table, middle..end)])
}

impl Slave {
    /// The values that these addresses had at the start.
    pub(super) fn kept(&self, span: Span) -> Vec<u16> {
        span.addresses().map(|address| self.kept.get(&(span.table, address)).copied().unwrap_or_default()).collect()
    }

    /// Reads a span at once, or else in parts.
    fn read(&mut self, block: &Block, span: Span, trial: &mut Trial<'_>) -> Flow<Option<Vec<u16>>> {
        let whole = self.fetch(Request::Read(span), trial)?;
        match (whole, halves(block, span)) {
            (Some(values), _) => Ok(Some(values)),
            (None, Some(halves)) => self.read_both(block, halves, trial),
            (None, None) => self.fetch(Request::Read(span), trial),
        }
    }

    fn read_both(&mut self, block: &Block, [a, b]: [Span; 2], trial: &mut Trial<'_>) -> Flow<Option<Vec<u16>>> {
        let Some(first) = self.read(block, a, trial)? else { return Ok(None) };
        Ok(self.read(block, b, trial)?.map(|second| [first, second].concat()))
    }

    /// Reads a span whole and in halves. Where the two disagree, a read of that address alone decides.
    fn read_surely(&mut self, block: &Block, span: Span, trial: &mut Trial<'_>) -> Flow<Option<Vec<u16>>> {
        let Some(mut values) = self.read(block, span, trial)? else { return Ok(None) };
        let Some(halves) = halves(block, span) else { return Ok(Some(values)) };
        let Some(again) = self.read_both(block, halves, trial)? else { return Ok(None) };
        for unit in block.pieces(span.addresses(), 1) {
            let first = usize::from(unit.start - span.start);
            let place = first..first + usize::from(unit.quantity);
            if values[place.clone()] != again[place.clone()] {
                let Some(alone) = self.read(block, unit, trial)? else { return Ok(None) };
                values[place].copy_from_slice(&alone);
            }
        }
        Ok(Some(values))
    }

    /// Writes with the function that writes the most at once, whatever the device answers.
    pub(super) fn write(&mut self, block: &Block, span: Span, values: &[u16], trial: &mut Trial<'_>) -> Flow {
        let Some(function) = self.map.restorer(block) else { return Ok(()) };
        for piece in block.pieces(span.addresses(), most_written(function)) {
            let values = &values[usize::from(piece.start - span.start)..][..piece.quantity.into()];
            self.fetch(Request::writing(&self.map, function, piece, values), trial)?;
        }
        Ok(())
    }

    /// Reads all that may be written. What cannot be read is then not written.
    pub(super) fn keep(&mut self, trial: &mut Trial<'_>) -> Flow {
        'blocks: for block in std::mem::take(&mut self.map.writable) {
            for span in block.pieces(block.addresses.clone(), block.table.most_read()) {
                let Some(values) = self.read_surely(&block, span, trial)? else {
                    self.unreadable.push(block.table.cell(block.addresses.start));
                    continue 'blocks;
                };
                self.kept.extend(span.addresses().map(|address| (span.table, address)).zip(values));
            }
            for span in block.pieces(block.addresses.clone(), block.table.most_read()) {
                let id = trial.talk.keep(journal::keeping(&block, span, &self.kept(span)))?;
                self.journalled.push((span, id));
            }
            self.map.writable.push(block);
        }
        Ok(())
    }

    /// Finds the addresses beside writable ones that the file does not list and the device refuses to read.
    pub(super) fn find_holes(&mut self, trial: &mut Trial<'_>) -> Flow {
        let mut candidates: Vec<(Table, u32)> = Vec::new();
        for Block { table, addresses, step, .. } in &self.map.writable {
            let beside = HOLES_BESIDE * step;
            let before = addresses.start.saturating_sub(beside)..addresses.start;
            let after = addresses.end..TABLE_END.min(addresses.end + beside);
            let all = before.chain(after).chain(0..beside).chain(TABLE_END - beside..TABLE_END);
            candidates.extend(all.map(|address| (*table, address)));
        }
        candidates.sort_unstable();
        candidates.dedup();
        for (table, address) in candidates {
            let span = Span::of(table, address..address + 1);
            let ask = Ask::sound(Request::Read(span));
            let Some(frame) = self.admit(&ask).filter(|_| self.map.place(span) == Place::Outside) else { continue };
            match unjudged(self.expect_answer(&ask, &frame, &allowed(&self.map, &ask.request), trial))? {
                Some(Reply::Refused) => self.map.holes.push((table, address)),
                _ => trial.settle()?,
            }
        }
        Ok(())
    }

    /// Finds whether a write may go to `absent_address`, on a line that may have other slaves.
    pub(super) fn try_absent_address(&mut self, trial: &mut Trial<'_>) -> Flow {
        if self.map.is_alone || self.map.writable.is_empty() || !self.framing.is_serial() {
            return Ok(());
        }
        let ask = Ask { envelope: Envelope::Foreign(self.map.claims.absent_address), ..Ask::sound(self.probe()) };
        let Some(frame) = self.admit(&ask) else { return Ok(()) };
        if unjudged(trial.send(&frame.bytes, None))?.is_some() {
            let answer = trial.listen(trial.talk.plan().defaults.timeout, |_| true)?;
            self.map.is_absent_address_free = answer.is_none();
        }
        trial.settle()
    }

    /// The parts of writable blocks that these steps may change.
    pub(super) fn touched(&self, steps: &[Step]) -> Vec<(Block, Span)> {
        let mut touched: Vec<(Block, Span)> = Vec::new();
        for step in steps {
            let Step::Ask(ask) = step else { continue };
            let Some(reach) = ask.request.reach() else { continue };
            let reach = Span::of(reach.table, reach.start.into()..reach.addresses().end.max(ask.overrun().end));
            let wrapped = 0..reach.addresses().end.saturating_sub(TABLE_END);
            for block in self.map.writable.iter().filter(|block| block.table == reach.table) {
                let most = self.map.restorer(block).map_or(1, most_written);
                let parts = [reach.addresses(), wrapped.clone()].map(|part| block.pieces(block.around(&part), most));
                for span in parts.into_iter().flatten() {
                    let is_within = |other: Span| {
                        other.table == span.table
                            && other.start <= span.start
                            && span.addresses().end <= other.addresses().end
                    };
                    if !touched.iter().any(|(_, other)| is_within(*other)) {
                        touched.push((block.clone(), span));
                    }
                }
            }
        }
        touched
    }

    /// The steps of a span that are not as they were at the start. All are, if it cannot be read.
    fn changed(&mut self, block: &Block, span: Span, trial: &mut Trial<'_>) -> Flow<Vec<Span>> {
        let values = self.read_surely(block, span, trial)?;
        let is_changed = |unit: &Span| {
            let now =
                values.as_ref().map(|values| &values[usize::from(unit.start - span.start)..][..unit.quantity.into()]);
            now != Some(&self.kept(*unit))
        };
        Ok(block.pieces(span.addresses(), 1).filter(is_changed).collect())
    }

    /// Writes back some steps of a block, which lie in one span that can be read at once.
    fn write_back(&mut self, block: &Block, changed: &[Span], means: Means, trial: &mut Trial<'_>) -> Flow {
        let (Some(first), Some(last)) = (changed.first(), changed.last()) else { return Ok(()) };
        if means == Means::AtOnce {
            let all = Span::of(block.table, first.addresses().start..last.addresses().end);
            return self.write(block, all, &self.kept(all), trial);
        }
        let single = if block.table == Table::Coils { WRITE_COIL } else { WRITE_REGISTER };
        let has_single = self.map.has(single) && block.step == 1 && !matches!(block.table, Table::File(_));
        for unit in changed.iter().copied() {
            let values = self.kept(unit);
            if means == Means::SingleFunction && has_single && !self.map.is_byte(unit) {
                self.fetch(Request::writing(&self.map, single, unit, &values), trial)?;
            } else {
                self.write(block, unit, &values, trial)?;
            }
        }
        Ok(())
    }

    /// Reads all that may have been written, and gives what has changed. With `means`, that is also written back.
    fn go_over(&mut self, means: Option<Means>, trial: &mut Trial<'_>) -> Flow<Vec<Span>> {
        let mut wrong = Vec::new();
        for block in self.map.writable.clone() {
            for span in block.pieces(block.addresses.clone(), block.table.most_read()) {
                let mut changed = self.changed(&block, span, trial)?;
                if means != Some(Means::AtOnce) {
                    let is_restless = |address| self.restless.contains(&(span.table, address));
                    changed.retain(|unit| !unit.addresses().any(is_restless));
                }
                if let Some(means) = means {
                    self.write_back(&block, &changed, means, trial)?;
                }
                wrong.extend(changed);
            }
        }
        Ok(wrong)
    }

    /// Puts back all that may have been written, and releases what is then as it was.
    ///
    /// A faulty write may spoil what has been put back before it, so only a round that finds nothing to do counts.
    pub(super) fn restore(&mut self, trial: &mut Trial<'_>) -> Flow {
        let mut wrong = Vec::new();
        for means in [Some(Means::AtOnce), Some(Means::StepByStep), Some(Means::SingleFunction), None] {
            wrong = self.go_over(means, trial)?;
            if wrong.is_empty() {
                break;
            }
        }
        let wrong: BTreeSet<(Table, u32)> = wrong.iter().map(|unit| (unit.table, unit.start.into())).collect();
        for (span, id) in std::mem::take(&mut self.journalled) {
            if span.addresses().all(|address| !wrong.contains(&(span.table, address))) {
                trial.talk.release(id);
            }
        }
        Ok(())
    }
}
