//! The fields of each function's request and answer, as data (AP 6).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::Item::{Bits, Byte, Bytes, Count, List, Quantity, Registers, Tallied, Text, Word};
use super::function::*;
use crate::protocol::scalars::high_first;
use crate::protocol::{FieldNames, Side};

/// Whose Modbus a device speaks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Dialect {
    #[default]
    Standard,
    /// Qingzhi meters: function 16H writes registers as 10H does, and a register may travel as one byte.
    Qingzhi,
}

impl Dialect {
    /// The public function whose layout and meaning this code has.
    pub fn meaning(self, function: u8) -> u8 {
        if self == Self::Qingzhi && function == MASK_WRITE_REGISTER { WRITE_REGISTERS } else { function }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Item {
    Byte(&'static str),
    Word(&'static str),
    /// A word that is the number of `values`, unless it is given.
    Quantity(&'static str),
    /// A number of `width` bytes: the size of all the items after it, in `unit`s of bytes.
    Count {
        name: &'static str,
        width: usize,
        unit: usize,
    },
    /// The rest as `values`, eight to a byte.
    Bits,
    /// The rest as `values`, two bytes each.
    Registers,
    Bytes(&'static str),
    Text(&'static str),
    /// Groups of items, to the end.
    List(&'static str, Layout),
    /// A byte that says how many groups follow, and the groups.
    Tallied {
        tally: &'static str,
        name: &'static str,
        group: Layout,
    },
}

pub type Layout = &'static [Item];

const BYTE_COUNT: Item = Count { name: "byte_count", width: 1, unit: 1 };
const LENGTH: Item = Count { name: "length", width: 1, unit: 1 };
const SPAN: Layout = &[Word("start"), Word("quantity")];
const SINGLE: Layout = &[Word("start"), Word("value")];
const REGISTERS: Layout = &[BYTE_COUNT, Registers];
const DIAGNOSTIC: Layout = &[Word("sub_function"), Bytes("data")];
const MASKS: Layout = &[Word("start"), Word("and_mask"), Word("or_mask")];
const RECORD_ASKED: Layout = &[Byte("reference"), Word("file"), Word("record"), Word("quantity")];
const RECORD_READ: Layout = &[LENGTH, Byte("reference"), Registers];
const RECORD_WRITTEN: Layout =
    &[Byte("reference"), Word("file"), Word("record"), Count { name: "quantity", width: 2, unit: 2 }, Registers];
const RECORDS_WRITTEN: Layout = &[BYTE_COUNT, List("records", RECORD_WRITTEN)];
const READ_AND_WRITE: Layout =
    &[Word("start"), Word("quantity"), Word("write_start"), Quantity("write_quantity"), BYTE_COUNT, Registers];
const QUEUE: Layout =
    &[Count { name: "byte_count", width: 2, unit: 1 }, Count { name: "fifo_count", width: 2, unit: 2 }, Registers];
const IDENTITY: Layout = &[
    Byte("mei_type"),
    Byte("access"),
    Byte("conformity"),
    Byte("more_follows"),
    Byte("next_object"),
    Tallied { tally: "object_count", name: "objects", group: &[Byte("id"), LENGTH, Text("value")] },
];

pub const EXCEPTION: Layout = &[Byte("exception")];
/// For a function that is not public, and for data that do not fit their function.
pub const OPAQUE: Layout = &[Bytes("body")];

/// The layouts of a public function's request and normal answer.
pub fn of(function: u8, from: Side) -> Option<Layout> {
    let (request, answer): (Layout, Layout) = match function {
        READ_COILS | READ_DISCRETE_INPUTS => (SPAN, &[BYTE_COUNT, Bits]),
        READ_HOLDING_REGISTERS | READ_INPUT_REGISTERS => (SPAN, REGISTERS),
        WRITE_COIL | WRITE_REGISTER => (SINGLE, SINGLE),
        READ_EXCEPTION_STATUS => (&[], &[Byte("status")]),
        DIAGNOSTICS => (DIAGNOSTIC, DIAGNOSTIC),
        GET_EVENT_COUNTER => (&[], &[Word("status"), Word("event_count")]),
        GET_EVENT_LOG => {
            (&[], &[BYTE_COUNT, Word("status"), Word("event_count"), Word("message_count"), Bytes("events")])
        }
        WRITE_COILS => (&[Word("start"), Quantity("quantity"), BYTE_COUNT, Bits], SPAN),
        WRITE_REGISTERS => (&[Word("start"), Quantity("quantity"), BYTE_COUNT, Registers], SPAN),
        REPORT_SERVER_ID => (&[], &[BYTE_COUNT, Bytes("data")]),
        READ_FILE_RECORD => (&[BYTE_COUNT, List("records", RECORD_ASKED)], &[BYTE_COUNT, List("records", RECORD_READ)]),
        WRITE_FILE_RECORD => (RECORDS_WRITTEN, RECORDS_WRITTEN),
        MASK_WRITE_REGISTER => (MASKS, MASKS),
        READ_WRITE_REGISTERS => (READ_AND_WRITE, REGISTERS),
        READ_FIFO => (&[Word("start")], QUEUE),
        ENCAPSULATED => (&[Byte("mei_type"), Byte("access"), Byte("object")], IDENTITY),
        _ => return None,
    };
    Some(if from == Side::Client { request } else { answer })
}

/// The layout of the PDU that begins with these bytes, if it is known.
pub fn of_pdu(pdu: &[u8], from: Side, dialect: Dialect) -> Option<Layout> {
    match *pdu {
        [function, ..] if from == Side::Server && function >= EXCEPTION_FLAG => Some(EXCEPTION),
        [ENCAPSULATED, mei_type, ..] if mei_type != DEVICE_IDENTIFICATION => None,
        [function, ..] => of(dialect.meaning(function), from),
        [] => None,
    }
}

fn add_names(mut names: FieldNames, layout: Layout) -> FieldNames {
    for item in layout {
        let none = FieldNames::default;
        names = match *item {
            Byte(name) | Word(name) | Quantity(name) | Count { name, .. } | Bytes(name) | Text(name) => {
                names.with(name, none())
            }
            Bits => names.with("values", none()),
            Registers => names.with("values", none()).with("byte", none()),
            List(name, group) => names.with(name, add_names(none(), group)),
            Tallied { tally, name, group } => names.with(tally, none()).with(name, add_names(none(), group)),
        };
    }
    names
}

/// The names of the envelope, and those of every layout.
pub fn field_names(envelope: FieldNames) -> FieldNames {
    let public = (0..EXCEPTION_FLAG).flat_map(|function| Side::BOTH.map(|from| of(function, from))).flatten();
    public.chain([EXCEPTION, OPAQUE]).fold(envelope, add_names)
}

/// How many bytes some items take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Known(usize),
    /// The count that says so has not come yet.
    NotYet,
    /// Nothing in the bytes says.
    Open,
}

/// The extent of the items that begin at `bytes`.
pub fn extent(layout: Layout, bytes: &[u8]) -> Extent {
    let mut size = 0;
    for item in layout {
        match *item {
            Byte(_) => size += 1,
            Word(_) | Quantity(_) => size += 2,
            Count { width, unit, .. } => {
                let count = bytes.get(size..size + width);
                return count
                    .map_or(Extent::NotYet, |count| Extent::Known(size + width + high_first(count) as usize * unit));
            }
            Tallied { group, .. } => {
                let Some(&tally) = bytes.get(size) else { return Extent::NotYet };
                size += 1;
                for _ in 0..tally {
                    match extent(group, bytes.get(size..).unwrap_or_default()) {
                        Extent::Known(more) => size += more,
                        unknown => return unknown,
                    }
                }
            }
            Bits | Registers | Bytes(_) | Text(_) | List(..) => return Extent::Open,
        }
    }
    Extent::Known(size)
}
