//! A slave's four tables and its files.

use foldhash::{HashMap, HashSet};

use super::{Device, Fault};
use crate::device::Stored;
use crate::protocol::modbus::function::Exception;
use crate::protocol::modbus::{AddressRange, RegisterTable, TABLE_END, Unlisted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Table {
    Coils,
    DiscreteInputs,
    Registers(RegisterTable),
    File(u16),
}

impl Table {
    pub const HOLDING: Self = Self::Registers(RegisterTable::Holding);

    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Coils | Self::DiscreteInputs)
    }

    /// What was never written holds a pattern in which neighbours differ.
    fn pattern(self, address: u16) -> u16 {
        if self.holds_bits() { u16::from(address % 3 == 1) } else { address.wrapping_add(0x1200) }
    }

    fn cell(self, address: u16) -> String {
        match self {
            Self::Coils => format!("coil {address}"),
            Self::DiscreteInputs => format!("discrete input {address}"),
            Self::Registers(RegisterTable::Holding) => format!("holding register {address}"),
            Self::Registers(RegisterTable::Input) => format!("input register {address}"),
            Self::File(number) => format!("record {address} of file {number}"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

pub struct Memory {
    /// Sorted.
    ranges: HashMap<Table, Vec<AddressRange>>,
    /// Holding registers that can be written as part of a typed value.
    settings: HashSet<u32>,
    written: HashMap<(Table, u16), u16>,
    /// What `written` had at the start: the device file's typed values.
    at_start: HashMap<(Table, u16), u16>,
    unlisted: Unlisted,
    fault: Option<Fault>,
}

impl Memory {
    pub fn new(device: &Device, fault: Option<Fault>) -> Self {
        let registers = [RegisterTable::Holding, RegisterTable::Input];
        let mut ranges =
            HashMap::from_iter(registers.map(|table| (Table::Registers(table), device.registers(table).to_vec())));
        ranges.extend([(Table::Coils, device.coils.clone()), (Table::DiscreteInputs, device.discrete_inputs.clone())]);
        for file in &device.files {
            ranges.insert(Table::File(file.number), vec![AddressRange::new(0, file.records.into(), file.writable)]);
        }
        ranges.values_mut().for_each(|table| *table = AddressRange::sorted(table));
        let mut written = HashMap::default();
        for value in &device.values {
            // Off the middle of its range, so that it is no round number and a wrong word order shows.
            let low = value.min.or(value.max).unwrap_or(1.0);
            let mut registers = value.registers(low + (value.max.unwrap_or(low) - low) * 0.4321);
            if fault == Some(Fault::WordsSwapped) {
                registers.reverse();
            }
            written.extend(
                (value.start..=u16::MAX).map(|address| (Table::Registers(value.table), address)).zip(registers),
            );
        }
        let settings =
            device.values.iter().filter(|value| value.writable).flat_map(|value| value.addresses()).collect();
        Self { ranges, settings, at_start: written.clone(), written, unlisted: device.unlisted, fault }
    }

    /// Refuses addresses that are missing, protected, or only part of what must be taken together.
    pub fn check(&self, table: Table, start: u16, quantity: u16, access: Access) -> Result<(), Exception> {
        let (start, end) = (u32::from(start), u32::from(start) + u32::from(quantity));
        let ranges = self.ranges.get(&table);
        let allowed = |address: u32| {
            let wrapped = if self.fault == Some(Fault::AddressWraps) { address & 0xFFFF } else { address };
            let range = AddressRange::near(ranges?, wrapped).iter().find(|range| match self.fault {
                Some(Fault::RangeOffByOne) => {
                    range.contains(address) || range.contains(address.wrapping_sub(range.step.into()))
                }
                Some(Fault::RangeStartsEarly) => {
                    range.contains(address) || range.contains(address + u32::from(range.step))
                }
                Some(Fault::LastAddressRefused) => range.contains(address) && range.contains(address + 1),
                _ => range.contains(wrapped),
            })?;
            let aligned = |at: u32| at.abs_diff(range.start.into()).is_multiple_of(range.step.into());
            let is_setting = || table == Table::HOLDING && self.settings.contains(&address);
            let whole = (address != start || aligned(start)) && (address + 1 != end || aligned(end));
            Some(whole && (access == Access::Read || range.writable || is_setting()))
        };
        // Where nothing is claimed it serves reads, so that a case which counts on a refusal shows.
        let lenient = self.unlisted == Unlisted::Unknown && access == Access::Read && !matches!(table, Table::File(_));
        let served = |address: u32| allowed(address).unwrap_or(lenient && address < TABLE_END);
        if (start..end).all(served) { Ok(()) } else { Err(Exception::Address) }
    }

    fn value(&self, table: Table, address: u16) -> u16 {
        self.written.get(&(table, address)).copied().unwrap_or(table.pattern(address))
    }

    pub fn read(&self, table: Table, start: u16, quantity: u16) -> Vec<u16> {
        (0..quantity).map(|index| self.value(table, start.wrapping_add(index))).collect()
    }

    /// Whether a write that is refused as a whole could still be made at this address.
    fn has_cell(&self, table: Table, address: u16) -> bool {
        self.ranges.get(&table).is_some_and(|ranges| ranges.iter().any(|range| range.contains(address.into())))
    }

    /// The values that are not as they were at the start.
    pub fn changes(&self) -> Stored {
        let first = |&(table, address): &(Table, u16)| {
            self.at_start.get(&(table, address)).copied().unwrap_or(table.pattern(address))
        };
        let changed = self.written.iter().filter(|(place, value)| first(place) != **value);
        changed.map(|((table, address), value)| (table.cell(*address), (*value).into())).collect()
    }

    pub fn write(&mut self, table: Table, start: u16, values: &[u16]) -> Result<(), Exception> {
        let checked = self.check(table, start, values.len() as u16, Access::Write);
        if (checked.is_ok() || self.fault == Some(Fault::PartialWrite)) && self.fault != Some(Fault::WriteLost) {
            for (address, &value) in (start..=u16::MAX).zip(values) {
                if checked.is_err() && !self.has_cell(table, address) {
                    continue;
                }
                let toggles = self.fault == Some(Fault::SameValueToggles) && self.value(table, address) == value;
                self.written.insert((table, address), value ^ u16::from(toggles));
            }
        }
        checked
    }
}
