//! What follows from a slave's device file, and whether the file makes sense.

use std::collections::HashSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::device::{Device, File};
use crate::hex::Hex;
use crate::message::{Message, message};
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::{AddressRange, Dialect, Framing, LAST_ADDRESS, RegisterTable, TypedValue, ValueType};
use crate::sim::InvalidKey;
use crate::time::{Nanos, Span};

/// A device file with what it leaves out filled in.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(from = "Device")]
#[schemars(rename = "DescribedModbusSlave")]
pub struct Described(pub Device);

impl From<Device> for Described {
    fn from(mut device: Device) -> Self {
        if device.functions.is_empty() {
            device.functions = device.needed_functions();
        }
        if device.functions.is_empty() && device.values.is_empty() {
            device = if device.dialect == Dialect::Qingzhi { example_meter(device) } else { example(device) };
        }
        if device.absent_address == device.address {
            device.absent_address = if device.address == LAST_ADDRESS { 1 } else { LAST_ADDRESS };
        }
        device.shares_its_line = device.alone == Some(false);
        Self(device)
    }
}

/// A slave with every public function, and tables large enough for every limit.
fn example(device: Device) -> Device {
    let range = AddressRange::new;
    Device {
        functions: (1..=8).chain([0x0B, 0x0C, 0x0F, 0x10, 0x11]).chain(0x14..=0x18).chain([0x2B]).collect(),
        coils: vec![range(0, 2000, true)],
        discrete_inputs: vec![range(0, 2000, false)],
        holding_registers: vec![range(0, 200, true), range(0x1000, 16, false), range(0xFFF0, 16, false)],
        input_registers: vec![range(0, 200, false)],
        values: vec![
            TypedValue::new("voltage", 0x1000, ValueType::F32, (200.0, 250.0), "V"),
            TypedValue { writable: true, ..TypedValue::new("limit", 0x1002, ValueType::I32, (-50.0, 900.0), "") },
        ],
        diagnostics: [0, 1, 2, 4].into_iter().chain(0x0A..=0x12).collect(),
        server_id: Some(Hex(vec![0x2A])),
        files: vec![File { number: 4, records: 200, writable: true }],
        fifos: vec![0x04DE],
        connections: 4,
        example: true,
        ..device
    }
}

/// The manual has no register table. This one is laid around the addresses of its examples.
fn example_meter(device: Device) -> Device {
    let pairs = |start, count| AddressRange { step: 2, ..AddressRange::new(start, count, false) };
    let setting =
        |name, start, kind, limits| TypedValue { writable: true, ..TypedValue::new(name, start, kind, limits, "") };
    Device {
        functions: vec![READ_HOLDING_REGISTERS, WRITE_REGISTER, WRITE_REGISTERS, MASK_WRITE_REGISTER],
        holding_registers: vec![pairs(0x1000, 8), AddressRange::new(0x1F00, 2, false), pairs(0x1F02, 4)],
        values: vec![
            TypedValue::new("voltage", 0x1000, ValueType::F32, (198.0, 242.0), "V"),
            TypedValue::new("current", 0x1002, ValueType::F32, (0.1, 5.0), "A"),
            TypedValue::new("frequency", 0x1004, ValueType::F32, (45.0, 65.0), "Hz"),
            TypedValue::new("energy", 0x1006, ValueType::I32, (0.0, 99_999.0), "Wh"),
            setting("display-page", 0x1F00, ValueType::U8, (0.0, 20.0)),
            setting("alarm-delay", 0x1F01, ValueType::I16, (1.0, 600.0)),
            setting("voltage-ratio", 0x1F02, ValueType::F32, (1.0, 1000.0)),
            setting("energy-limit", 0x1F04, ValueType::I32, (0.0, 99_999.0)),
        ],
        example: true,
        ..device
    }
}

impl Device {
    pub fn registers(&self, table: RegisterTable) -> &[AddressRange] {
        if table == RegisterTable::Holding { &self.holding_registers } else { &self.input_registers }
    }

    fn needed_functions(&self) -> Vec<u8> {
        let writable = |ranges: &[AddressRange]| ranges.iter().any(|range| range.writable);
        let settings = writable(&self.holding_registers) || self.values.iter().any(|value| value.writable);
        let needs = [
            (READ_COILS, !self.coils.is_empty()),
            (READ_DISCRETE_INPUTS, !self.discrete_inputs.is_empty()),
            (READ_HOLDING_REGISTERS, !self.holding_registers.is_empty()),
            (READ_INPUT_REGISTERS, !self.input_registers.is_empty()),
            (WRITE_COIL, writable(&self.coils)),
            (WRITE_REGISTER, settings),
            (WRITE_COILS, writable(&self.coils)),
            (WRITE_REGISTERS, settings),
            (MASK_WRITE_REGISTER, settings && self.dialect == Dialect::Qingzhi),
        ];
        needs.into_iter().filter_map(|(function, needed)| needed.then_some(function)).collect()
    }

    /// Gives the key that makes no sense, and why.
    pub fn validate(&self, framing: Framing) -> Result<(), InvalidKey> {
        let last = if self.dialect == Dialect::Qingzhi { u8::MAX } else { LAST_ADDRESS };
        for (key, address) in [("address", self.address), ("absent_address", self.absent_address)] {
            if framing.is_serial() && !(1..=last).contains(&address) {
                return Err((key, message!("a slave's address is 1 to {last}, not {address}", last, address)));
            }
        }
        for (key, span) in [("response_timeout", self.response_timeout), ("turnaround_delay", self.turnaround_delay)] {
            if span.on(None).is_none_or(|length| length <= Nanos::ZERO) {
                return Err((key, message!("give a time above zero, like {example}", example = Span::millis(500))));
            }
        }
        let is_request = |function: &u8| (1..EXCEPTION_FLAG).contains(function);
        if let Some(wrong) = self.functions.iter().find(|function| !is_request(function)) {
            return Err(("functions", message!("a function code is 1 to 127, not {wrong}", wrong)));
        }
        if !is_request(&self.absent_function) || self.functions.contains(&self.absent_function) {
            return Err(("absent_function", "give a code from 1 to 127 that `functions` does not list".into()));
        }
        let tables = [
            ("coils", &self.coils, true),
            ("discrete_inputs", &self.discrete_inputs, false),
            ("holding_registers", &self.holding_registers, true),
            ("input_registers", &self.input_registers, false),
        ];
        for (key, ranges, can_be_written) in tables {
            AddressRange::validate(ranges).map_err(|why| (key, why))?;
            if !can_be_written && ranges.iter().any(|range| range.writable) {
                return Err((key, "no function writes this table, so it cannot be `writable`".into()));
            }
        }
        if self.files.iter().any(|file| file.number == 0 || !(1..=10_000).contains(&file.records)) {
            return Err(("files", "a file has a number from 1, and 1 to 10000 records".into()));
        }
        let holding = AddressRange::sorted(&self.holding_registers);
        let input = AddressRange::sorted(&self.input_registers);
        let mut names = HashSet::new();
        self.values.iter().try_for_each(|value| {
            let ranges = if value.table == RegisterTable::Holding { &holding } else { &input };
            let flaw = if names.insert(&value.name) { Self::flaw_of(value, ranges) } else { Some("is named twice") };
            flaw.map_or(Ok(()), |flaw| {
                Err(("values", message!("`{name}` {flaw}", name = value.name, flaw = Message::phrase(flaw))))
            })
        })
    }

    fn flaw_of(value: &TypedValue, sorted: &[AddressRange]) -> Option<&'static str> {
        let mapped = |address| AddressRange::near(sorted, address).iter().any(|range| range.contains(address));
        let limits = value.min.zip(value.max);
        let flaws = [
            (!value.addresses().all(mapped), "lies outside the ranges of its table"),
            (!value.scale.is_normal(), "needs a scale other than zero"),
            (limits.is_some_and(|(min, max)| min > max), "has its `min` above its `max`"),
            (value.writable && value.table == RegisterTable::Input, "is an input register, which cannot be written"),
            (value.writable && limits.is_none(), "is writable, so it needs the `min` and `max` to write within"),
        ];
        flaws.into_iter().find_map(|(found, flaw)| found.then_some(flaw))
    }
}
