//! The functions that read and write the four tables.

use super::application::{Application, Served, counted, only_words, require, words};
use super::memory::{Access, Table};
use super::{ByteAnswer, Fault};
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::packing::{pack_bits, pack_registers, unpack_bits, unpack_registers};
use crate::protocol::modbus::{Dialect, TABLE_END, ValueType};

impl Application {
    fn check_quantity(&self, table: Table, start: u16, quantity: u16, most: Option<u16>) -> Result<(), Exception> {
        let most = most.unwrap_or(u16::MAX);
        let allowed = match self.fault {
            Some(Fault::AcceptsZeroQuantity) => 0..=most,
            Some(Fault::QuantityLimitLow) => 1..=most - 1,
            Some(Fault::QuantityUnlimited) => 1..=u16::MAX,
            _ => 1..=most,
        };
        if self.has(Fault::AddressCheckedFirst) || self.takes_other_choices() {
            self.memory.check(table, start, quantity.max(1), Access::Read)?;
        }
        require(allowed.contains(&quantity), Exception::Value)
    }

    /// The quantity that it takes this field for.
    fn quantity(&self, field: u16) -> u16 {
        if self.has(Fault::QuantityTopBitLost) { field & 0x7FFF } else { field }
    }

    /// Whether this is all of a value that a Qingzhi meter keeps in one byte.
    fn is_byte(&self, start: u16, quantity: u16) -> bool {
        let found = || self.device.values.iter().any(|value| value.start == start && value.kind == ValueType::U8);
        self.device.dialect == Dialect::Qingzhi && quantity == 1 && found()
    }

    fn values(&self, table: Table, start: u16, quantity: u16) -> Vec<u8> {
        let surplus = u16::from(self.has(Fault::WrongValueCount)) * if table.holds_bits() { 8 } else { 1 };
        let from = if self.has(Fault::ReadStartRounded) { start - start % 8 } else { start };
        let mut values = self.memory.read(table, from, quantity.saturating_add(surplus));
        if table.holds_bits() {
            values.resize(values.len().next_multiple_of(8), self.has(Fault::BadPadding).into());
            return counted(pack_bits(&values));
        }
        let short = self.device.byte_answer == ByteAnswer::Byte && self.is_byte(start, quantity);
        counted(pack_registers(&values).skip(short.into()))
    }

    pub(super) fn read(&self, function: u8, table: Table, data: &[u8]) -> Served {
        let [start, quantity] = only_words(data)?;
        let quantity = self.quantity(quantity);
        self.check_quantity(table, start, quantity, most(function))?;
        self.memory.check(table, start, quantity, Access::Read)?;
        Ok(self.values(table, start, quantity))
    }

    pub(super) fn write_coil(&mut self, data: &[u8]) -> Served {
        let [start, value] = only_words(data)?;
        require([COIL_OFF, COIL_ON].contains(&value) || self.has(Fault::CoilValueUnchecked), Exception::Value)?;
        self.memory.write(Table::Coils, start, &[(value != COIL_OFF).into()]).map(|()| data.to_vec())
    }

    pub(super) fn write_register(&mut self, data: &[u8]) -> Served {
        let [start, value] = only_words(data)?;
        self.memory.write(Table::HOLDING, start, &[value]).map(|()| data.to_vec())
    }

    /// The address and values of the start, quantity, byte count and bytes that end a request.
    fn to_write(&self, table: Table, most: Option<u16>, data: &[u8]) -> Result<(u16, Vec<u16>), Exception> {
        let ([start, quantity], rest) = words(data)?;
        let quantity = self.quantity(quantity);
        let (&count, bytes) = rest.split_first().ok_or(Exception::Value)?;
        let most = if self.has(Fault::TrustsQuantity) { None } else { most };
        self.check_quantity(table, start, quantity, most)?;
        require(count > 0 || !self.has(Fault::WrongExceptionForZeroByteCount), Exception::Address)?;
        require(usize::from(count) == bytes.len() || self.has(Fault::IgnoresByteCount), Exception::Value)?;
        let past_end = u32::from(start) + u32::from(quantity) > TABLE_END;
        require(!past_end || !self.has(Fault::WrongExceptionPast65535), Exception::Value)?;
        if let (&[byte], true) = (bytes, self.is_byte(start, quantity) && !self.has(Fault::ByteWriteRefused)) {
            return Ok((start, vec![byte.into()]));
        }
        let quantity = usize::from(quantity);
        let (right, mut values): (_, Vec<u16>) = match table.holds_bits() {
            true if self.has(Fault::BitsReversed) => (
                quantity.div_ceil(8),
                unpack_bits(&bytes.iter().map(|byte| byte.reverse_bits()).collect::<Vec<_>>()).collect(),
            ),
            true => (quantity.div_ceil(8), unpack_bits(bytes).collect()),
            false => (2 * quantity, unpack_registers(bytes).collect()),
        };
        if bytes.len() != right && self.has(Fault::TrustsByteCount) {
            return Ok((start, values));
        }
        let is_unchecked = self.has(Fault::ByteCountUnchecked) || self.has(Fault::TrustsQuantity);
        require(bytes.len() == right || is_unchecked, Exception::Value)?;
        values.resize(quantity, 0);
        Ok((start, values))
    }

    pub(super) fn write_many(&mut self, function: u8, table: Table, data: &[u8]) -> Served {
        let (start, values) = self.to_write(table, most(function), data)?;
        self.memory.write(table, start, &values)?;
        Ok(pack_registers(&[start, values.len() as u16]).collect())
    }

    pub(super) fn mask_write(&mut self, data: &[u8]) -> Served {
        let [start, and, or] = only_words(data)?;
        let or = if self.has(Fault::MaskWriteWrong) { or } else { or & !and };
        let masked: Vec<u16> = self.memory.read(Table::HOLDING, start, 1).iter().map(|old| old & and | or).collect();
        self.memory.write(Table::HOLDING, start, &masked).map(|()| data.to_vec())
    }

    pub(super) fn read_and_write(&mut self, data: &[u8]) -> Served {
        let ([start, quantity], rest) = words(data)?;
        let quantity = self.quantity(quantity);
        self.check_quantity(Table::HOLDING, start, quantity, most(READ_WRITE_REGISTERS))?;
        let (write_start, values) = self.to_write(Table::HOLDING, Some(MOST_WRITTEN_WITH_READ), rest)?;
        let readable = self.memory.check(Table::HOLDING, start, quantity, Access::Read);
        if !self.has(Fault::PartialWrite) {
            readable?;
        }
        if self.has(Fault::WrongExceptionForReadWriteOutside) {
            self.memory
                .check(Table::HOLDING, write_start, values.len() as u16, Access::Write)
                .or(Err(Exception::Value))?;
        }
        let start = if self.has(Fault::ReadsAtWriteAddress) { write_start } else { start };
        let before = self.values(Table::HOLDING, start, quantity);
        self.memory.write(Table::HOLDING, write_start, &values).and(readable)?;
        Ok(if self.has(Fault::ReadsBeforeWriting) { before } else { self.values(Table::HOLDING, start, quantity) })
    }
}
