//! A slave's answer to a PDU, whatever framing brought it (AP 6, 7).

use super::diagnostics::Counters;
use super::memory::{Memory, Table};
use super::{Device, Fault};
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::{Dialect, RegisterTable, TABLE_END};

/// The data of a normal answer, or why there is none.
pub type Served = Result<Vec<u8>, Exception>;

pub struct Application {
    pub device: Device,
    pub fault: Option<Fault>,
    pub memory: Memory,
    pub counters: Counters,
    pub listen_only: bool,
    pub queue: Vec<u16>,
}

/// The words at the start of a request's data, and the bytes after them.
pub fn words<const N: usize>(data: &[u8]) -> Result<([u16; N], &[u8]), Exception> {
    let (head, rest) = data.split_at_checked(2 * N).ok_or(Exception::Value)?;
    Ok((std::array::from_fn(|index| u16::from_be_bytes([head[2 * index], head[2 * index + 1]])), rest))
}

/// The words that are all of a request's data.
pub fn only_words<const N: usize>(data: &[u8]) -> Result<[u16; N], Exception> {
    words(data).and_then(|(words, rest)| require(rest.is_empty(), Exception::Value).map(|()| words))
}

pub fn require(condition: bool, otherwise: Exception) -> Result<(), Exception> {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// Bytes after their count.
pub fn counted(bytes: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let mut data: Vec<u8> = std::iter::once(0).chain(bytes).collect();
    data[0] = (data.len() - 1) as u8;
    data
}

impl Application {
    pub fn new(device: Device, fault: Option<Fault>) -> Self {
        let (memory, counters) = (Memory::new(&device, fault), Counters::new(fault));
        Self { device, fault, memory, counters, listen_only: false, queue: vec![0x01B8, 0x1284] }
    }

    pub fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    pub fn takes_other_choices(&self) -> bool {
        self.device.simulation.other_choices
    }

    pub fn hangs_on(&self, pdu: &[u8]) -> bool {
        let Some((READ_COILS..=READ_INPUT_REGISTERS, data)) = pdu.split_first() else { return false };
        let past_end = |[start, quantity]: [u16; 2]| u32::from(start) + u32::from(quantity) > TABLE_END;
        self.has(Fault::HangsPastLastAddress) && only_words(data).is_ok_and(past_end)
    }

    /// Acts on a request, and gives the answer if one is due.
    pub fn answer(&mut self, pdu: &[u8]) -> Option<Vec<u8>> {
        let (&function, data) = pdu.split_first()?;
        if self.listen_only {
            self.listen(function, data);
            return None;
        }
        let has_wrong_length = (READ_COILS..=WRITE_REGISTER).contains(&function) && data.len() != 4;
        if has_wrong_length && self.has(Fault::WrongLengthIgnored) {
            return None;
        }
        if function == READ_WRITE_REGISTERS && data.len() <= 1 && self.has(Fault::ServesBareReadWrite) {
            return Some(vec![function, 0]);
        }
        let mut served = self.serve(self.taken_for(function), data);
        // What an earlier request may have left in the buffer.
        for filler in [&[1][..], &[2], &[0, 0, 1], &[0, 0, 2]] {
            if served.is_err() && self.has(Fault::AcceptsShortRequest) {
                served = self.serve(function, &[data, filler].concat()).or(served);
            }
        }
        if let (Err(_), Some((_, shorter)), true) = (&served, data.split_last(), self.has(Fault::AcceptsLongRequest)) {
            served = self.serve(function, shorter).or(served);
        }
        self.counters.served(function, data, served.is_ok());
        match served {
            _ if self.listen_only => None,
            Err(Exception::Function) if self.has(Fault::UnknownFunctionIgnored) => None,
            Ok(data) => Some([&[function], &data[..]].concat()),
            Err(exception) => Some(vec![function | EXCEPTION_FLAG, self.code(function, exception)]),
        }
    }

    /// The function that it carries out for this code.
    fn taken_for(&self, code: u8) -> u8 {
        if self.device.functions.contains(&code) {
            return code;
        }
        let bit = match self.fault {
            Some(Fault::IgnoresFunctionBit0) => 0,
            Some(Fault::IgnoresFunctionBit1) => 1,
            Some(Fault::IgnoresFunctionBit2) => 2,
            Some(Fault::IgnoresFunctionBit3) => 3,
            Some(Fault::IgnoresFunctionBit4) => 4,
            Some(Fault::IgnoresFunctionBit5) => 5,
            Some(Fault::IgnoresFunctionBit6) => 6,
            Some(Fault::IgnoresFunctionBit7) => 7,
            _ => return code,
        };
        code ^ (1 << bit)
    }

    fn code(&self, function: u8, exception: Exception) -> u8 {
        let vendors = self.device.dialect == Dialect::Qingzhi && !self.has(Fault::StandardExceptions);
        match exception {
            _ if self.has(Fault::UndefinedException) => 0xFF,
            // Qingzhi 3.1.3 and 3.2.3: one code for any bad read, another for any bad write.
            Exception::Address | Exception::Value if vendors => 2 + u8::from(function != READ_HOLDING_REGISTERS),
            _ => exception as u8,
        }
    }

    fn serve(&mut self, code: u8, data: &[u8]) -> Served {
        require(self.device.functions.contains(&code), Exception::Function)?;
        let function = if self.has(Fault::StandardMaskWrite) { code } else { self.device.dialect.meaning(code) };
        match function {
            READ_COILS => self.read(function, Table::Coils, data),
            READ_DISCRETE_INPUTS => self.read(function, Table::DiscreteInputs, data),
            READ_HOLDING_REGISTERS => self.read(function, Table::HOLDING, data),
            READ_INPUT_REGISTERS => self.read(function, Table::Registers(RegisterTable::Input), data),
            WRITE_COIL => self.write_coil(data),
            WRITE_REGISTER => self.write_register(data),
            WRITE_COILS => self.write_many(function, Table::Coils, data),
            WRITE_REGISTERS => self.write_many(function, Table::HOLDING, data),
            MASK_WRITE_REGISTER => self.mask_write(data),
            READ_WRITE_REGISTERS => self.read_and_write(data),
            READ_EXCEPTION_STATUS | GET_EVENT_COUNTER | GET_EVENT_LOG | REPORT_SERVER_ID => self.report(function, data),
            DIAGNOSTICS => self.diagnose(data),
            READ_FILE_RECORD => self.read_records(data),
            WRITE_FILE_RECORD => self.write_records(data),
            READ_FIFO => self.read_queue(data),
            ENCAPSULATED => self.identify(data),
            _ => Err(Exception::Function),
        }
    }
}
