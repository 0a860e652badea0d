//! A sequence for each card: known values are written, the card is played on them, and they are read back.

use super::allowed::COUNTERS;
use super::cards::{READS, RequestKind, WRITES, Way, Wrong};
use super::envelope::{Ask, Envelope};
use super::map::{Block, Map, Span, Table};
use super::numbers::{Words, bad_quantity, bits, number_for, opposite, span_in, span_outside};
use super::request::{Request, Write, most_written};
use super::{Slave, Step};
use crate::explore::dice::Dice;
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::{Framing, LAST_ADDRESS, TABLE_END};

/// The share of sequences that write as many new values as fit, until every value has been written and read back.
const SWEEP_PERCENT: u32 = 25;
/// The most single writes with which known values are laid down.
const MOST_SINGLES: usize = 4;

struct Story<'s> {
    map: &'s Map,
    framing: Framing,
    dice: &'s mut Dice,
    words: &'s mut Words,
    steps: Vec<Step>,
}

impl Slave {
    pub(super) fn draw_steps(&mut self, dice: &mut Dice) -> Vec<Step> {
        let probe = self.probe();
        let mut story =
            Story { map: &self.map, framing: self.framing, dice, words: &mut self.words, steps: Vec::new() };
        let is_swept = story.words.swept < TABLE_END && story.dice.chance(SWEEP_PERCENT) && story.sweep().is_some();
        if let Some(card) = (!is_swept).then(|| self.deck.deal(story.dice)).flatten() {
            story.play(card);
        }
        let Story { mut steps, dice, .. } = story;
        for step in &mut steps {
            if let (Step::Ask(ask), Framing::Tcp) = (step, self.framing) {
                ask.transaction =
                    if dice.chance(50) { dice.word() } else { dice.one_of([0, 1, 0xFF, 0x100, 0x8000, 0xFFFF]) };
            }
        }
        steps.retain(|step| if let Step::Ask(ask) = step { self.admit(ask).is_some() } else { true });
        if steps.last().is_none_or(|step| matches!(step, Step::Ask(ask) if ask.envelope != Envelope::Sound)) {
            steps.push(Step::Ask(Ask::sound(probe)));
        }
        steps
    }
}

impl<'s> Story<'s> {
    fn send(&mut self, request: Request, way: Way) {
        let dice = &mut *self.dice;
        let claims = &self.map.claims;
        let is_ascii = self.framing == Framing::Ascii;
        let bit = dice.within(0..=if is_ascii { 2 } else { 7 }) as u8;
        let near_end = dice.within(0..=if is_ascii { 11 } else { 5 }) as u8;
        let envelope = match way {
            Way::Sound => Envelope::Sound,
            Way::Foreign if self.map.is_alone => {
                let neighbours = [
                    claims.address.wrapping_add(1),
                    claims.address.wrapping_sub(1),
                    claims.address ^ 1 << dice.within(0..=7),
                ];
                let any = dice.within(1..=LAST_ADDRESS.into()) as u8;
                let neighbour = dice.one_of(neighbours);
                Envelope::Foreign(dice.one_of([neighbour, neighbour, any]))
            }
            Way::Foreign => Envelope::Foreign(claims.absent_address),
            Way::SimilarAddress(bit) => Envelope::Foreign(claims.address ^ (1 << bit)),
            Way::SimilarFunction(bit) => Envelope::SimilarFunction(bit),
            Way::Reserved => {
                let any = dice.within(248..=255) as u8;
                Envelope::Foreign(dice.one_of([248, 255, any]))
            }
            Way::Broadcast => Envelope::Broadcast,
            Way::Checksum(from_end) => Envelope::Flipped { from_end: from_end + if is_ascii { 2 } else { 0 }, bit },
            Way::Flipped => Envelope::Flipped { from_end: near_end, bit },
            Way::Swapped => Envelope::Swapped,
            Way::Parity => {
                Envelope::Parity { from_end: dice.within(0..=request.pdu().len().min(250) as u32 + 2) as u8 }
            }
            Way::Cut => Envelope::Cut(dice.one_of([1, 2, near_end + 1])),
            Way::Short => Envelope::Short,
            Way::Long => Envelope::Long,
            Way::Protocol => Envelope::Protocol(1 << dice.within(0..=15)),
        };
        self.steps.push(Step::Ask(Ask { envelope, ..Ask::sound(request) }));
    }

    fn play(&mut self, card: RequestKind) {
        if READS.contains(&card.function) {
            self.read(card);
        } else if WRITES.contains(&card.function) {
            self.write(card);
        } else {
            let data = self.data_for(card.function);
            self.send(Request::Other { function: card.function, data }, card.way);
        }
    }

    fn data_for(&mut self, function: u8) -> Vec<u8> {
        let claims = &self.map.claims;
        let dice = &mut *self.dice;
        let words = match function {
            _ if function == claims.absent_function => {
                return (0..dice.one_of([0, 1, 4, 4])).map(|_| dice.byte()).collect();
            }
            DIAGNOSTICS => {
                let is_harmless = |listed: &u16| *listed == 0 || COUNTERS.contains(listed);
                let harmless: Vec<u16> = claims.diagnostics.iter().copied().filter(is_harmless).collect();
                let Some(&sub_function) = dice.any_of(&harmless) else { return Vec::new() };
                vec![sub_function, if sub_function == 0 || dice.chance(20) { self.words.draw(dice) } else { 0 }]
            }
            READ_FIFO => vec![dice.any_of(&claims.fifos).copied().unwrap_or_default()],
            ENCAPSULATED => {
                let object = dice.one_of([0, 0, 1, 2, 3, 6, 7, 0x7F, 0x80, 0xFF]);
                return vec![DEVICE_IDENTIFICATION, dice.one_of([1, 1, 1, 2, 3, 4, 4, 0, 5, 0x81]), object];
            }
            _ => Vec::new(),
        };
        words.into_iter().flat_map(u16::to_be_bytes).collect()
    }

    /// Any of these blocks that is of a fitting table.
    fn block(&mut self, blocks: &'s [Block], fits: impl Fn(Table) -> bool) -> Option<&'s Block> {
        let fitting: Vec<&Block> = blocks.iter().filter(|block| fits(block.table)).collect();
        self.dice.any_of(&fitting).copied()
    }

    fn values(&mut self, block: &Block, quantity: u16) -> Vec<u16> {
        match &block.setting {
            Some(setting) => number_for(self.dice, setting).into_iter().cycle().take(quantity.into()).collect(),
            None if block.table.holds_bits() => bits(self.dice, quantity),
            None => (0..quantity).map(|_| self.words.draw(self.dice)).collect(),
        }
    }

    fn single_value(&mut self, block: &Block) -> Vec<u16> {
        if block.setting.is_some() { self.values(block, 1) } else { vec![self.words.draw_single(self.dice)] }
    }

    /// Writes known values around a span: the opposites of `coming` in it, and others beside it. Says where.
    fn paint(&mut self, block: &Block, span: Span, coming: &[u16]) -> Option<Span> {
        let function = self.map.restorer(block)?;
        let most = most_written(function);
        let margin = if block.table.holds_bits() && most > 1 { 8 } else { 1 };
        let addresses = span.addresses();
        let mut window = block.around(&(addresses.start.saturating_sub(margin)..addresses.end + margin));
        if most == 1 {
            window.end = window.end.min(window.start + MOST_SINGLES as u32);
        }
        for piece in block.pieces(window.clone(), most) {
            let mut values = self.values(block, piece.quantity);
            for (value, address) in values.iter_mut().zip(piece.addresses()).filter(|_| block.setting.is_none()) {
                match address.checked_sub(addresses.start).and_then(|index| coming.get(index as usize)) {
                    Some(coming) => *value = opposite(block.table, *coming),
                    None if !block.table.holds_bits() => *value = self.dice.word(),
                    None => {}
                }
            }
            self.send(Request::writing(self.map, function, piece, &values), Way::Sound);
        }
        Some(Span::of(block.table, window))
    }

    fn read_back(&mut self, block: &Block, window: Span) {
        for piece in block.pieces(window.addresses(), block.table.most_read()) {
            self.send(Request::Read(piece), Way::Sound);
        }
    }

    fn sweep(&mut self) -> Option<()> {
        let is_wide = |block: &&Block| block.table == Table::Holding && block.setting.is_none();
        let block = self.map.writable.iter().filter(is_wide).max_by_key(|block| block.addresses.len())?;
        let function = self.map.restorer(block)?;
        let pieces: Vec<Span> = block.pieces(block.addresses.clone(), most_written(function)).collect();
        let span = *self.dice.any_of(&pieces[..pieces.len().saturating_sub(1).max(1)])?;
        let values: Vec<u16> = span.addresses().map(|_| self.words.sweep()).collect();
        self.send(Request::writing(self.map, function, span, &values), Way::Sound);
        self.read_back(block, span);
        Some(())
    }

    fn read_span(&mut self, block: &Block, wrong: Wrong) -> Span {
        let most = block.table.most_read();
        let inside = span_in(self.dice, block, most);
        match wrong {
            Wrong::Address => span_outside(self.dice, block, most, true),
            Wrong::Quantity => {
                let start = self.dice.one_of([block.addresses.start as u16, inside.start]);
                Span { start, quantity: bad_quantity(self.dice, most), ..inside }
            }
            Wrong::Nothing | Wrong::ByteCount => inside,
        }
    }

    fn read(&mut self, card: RequestKind) {
        let map = self.map;
        let Some(block) = self.block(&map.readable, |table| table.reader() == card.function) else {
            let tables = [Table::Coils, Table::Discrete, Table::Holding, Table::Input, Table::File(1)];
            let table = tables.into_iter().find(|table| table.reader() == card.function).unwrap_or(Table::Holding);
            return self.send(Request::Read(Span { table, start: 0, quantity: 1 }), card.way);
        };
        let span = self.read_span(block, card.wrong);
        if (card.wrong, card.way) == (Wrong::Nothing, Way::Sound) {
            let written = map.writable_at(span.table, span.start.into());
            if written.and_then(|written| self.paint(written, span, &[])).is_none() {
                return self.compare(block, span);
            }
        }
        self.send(Request::Read(span), card.way);
        if card.wrong != Wrong::Nothing {
            self.aside();
        }
    }

    /// Holds a read to another that begins or ends elsewhere.
    fn compare(&mut self, block: &Block, span: Span) {
        let inside = Block { addresses: span.addresses(), ..block.clone() };
        let mut other = span_in(self.dice, &inside, span.quantity);
        if other == span {
            let before = other.addresses().start.saturating_sub(block.step * self.dice.within(1..=8));
            let wider = block.around(&(before..other.addresses().end + block.step));
            other = block.pieces(wider, block.table.most_read()).next().unwrap_or(span);
        }
        self.steps.push(Step::Compare([span, other]));
    }

    /// Any read, for a device in which one request spoils the next.
    fn aside(&mut self) {
        let Some(block) = self.block(&self.map.readable, |_| true) else { return };
        let wrong = self.dice.one_of([Wrong::Nothing, Wrong::Nothing, Wrong::Address, Wrong::Quantity]);
        let span = self.read_span(block, wrong);
        self.send(Request::Read(span), Way::Sound);
    }

    fn write(&mut self, card: RequestKind) {
        let fits = |table| match card.function {
            WRITE_COIL | WRITE_COILS => table == Table::Coils,
            WRITE_FILE_RECORD => matches!(table, Table::File(_)),
            _ => table == Table::Holding,
        };
        let Some(block) = self.block(&self.map.writable, fits) else { return };
        let is_mask = card.function == MASK_WRITE_REGISTER && !self.map.is_qingzhi();
        let most = if is_mask { 1 } else { most_written(card.function) };
        let is_read_wrong =
            card.function == READ_WRITE_REGISTERS && card.wrong != Wrong::ByteCount && self.dice.chance(50);
        let wrong = if is_read_wrong { Wrong::Nothing } else { card.wrong };
        let mut span = if wrong == Wrong::Address {
            span_outside(self.dice, block, most, false)
        } else {
            span_in(self.dice, block, most)
        };
        span.quantity = span.quantity.min(most);
        let is_single = (card.function, card.wrong, card.way) == (WRITE_REGISTER, Wrong::Nothing, Way::Sound);
        let values = if is_single { self.single_value(block) } else { self.values(block, span.quantity) };
        let window = self.paint(block, span, &values);
        if self.dice.chance(15) {
            self.aside();
        }
        let request = match card.function {
            _ if is_mask => {
                Request::Mask { start: span.start, and: self.words.draw(self.dice), or: self.words.draw(self.dice) }
            }
            WRITE_COIL if wrong == Wrong::Quantity => {
                let any = self.dice.word();
                let value = self.dice.one_of([1, 0x00FF, 0xFFFF, 0xFF01, 0x0100, 0xFE00, any]);
                Request::WriteOne { table: span.table, start: span.start, value }
            }
            WRITE_COIL | WRITE_REGISTER | WRITE_FILE_RECORD => Request::writing(self.map, card.function, span, &values),
            READ_WRITE_REGISTERS => {
                let read = match window.filter(|window| !is_read_wrong && (1..=125).contains(&window.quantity)) {
                    Some(window) if self.dice.chance(60) => window,
                    _ => {
                        let read = self.block(&self.map.readable, fits).unwrap_or(block);
                        self.read_span(read, if is_read_wrong { card.wrong } else { Wrong::Nothing })
                    }
                };
                Request::ReadWrite { read, write: self.spoilt(span, &values, wrong, most) }
            }
            function => Request::WriteMany { function, write: self.spoilt(span, &values, wrong, most) },
        };
        self.send(request, card.way);
        // Known values beside one write cost a write each, so more of them are tried at once.
        if is_single {
            let others =
                window.iter().flat_map(|window| window.addresses()).filter(|address| *address != u32::from(span.start));
            for address in others.take(self.dice.one_of([0, 2])).collect::<Vec<_>>() {
                let values = self.single_value(block);
                self.send(
                    Request::writing(self.map, WRITE_REGISTER, Span::of(span.table, address..address + 1), &values),
                    Way::Sound,
                );
            }
        }
        if let Some(window) = window {
            self.read_back(block, window);
        }
    }

    /// A write of these values, with its quantity or its byte count made wrong.
    fn spoilt(&mut self, span: Span, values: &[u16], wrong: Wrong, most: u16) -> Write {
        let mut write = Write::new(self.map, span, values);
        let right = write.data.len();
        let length = match wrong {
            Wrong::Nothing | Wrong::Address => return write,
            Wrong::ByteCount => self.dice.one_of([0, right - 1, right + 1, right + 2, right.saturating_sub(2)]),
            Wrong::Quantity => {
                write.span.quantity = bad_quantity(self.dice, most);
                // As a count of one byte would have it, if that fits a frame.
                let fitting = Some(span.table.size(write.span.quantity) % 256)
                    .filter(|length| *length <= span.table.size(most) + 1);
                self.dice.one_of([fitting, fitting, None]).unwrap_or(right)
            }
        };
        write.data.resize(length, 0);
        write
    }
}
