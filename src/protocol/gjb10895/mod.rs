//! GJB 10895-2023 annex A: blocks of any bytes, framed for a one-way serial line.

pub mod coding;
mod fcs;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

pub use fcs::FcsForm;

use super::{
    Codec, CodecError, Context, Decoded, FieldNames, FieldSpan, Fields, Problem, Protocol, Scan, from_fields, to_fields,
};
use crate::hex::{self, Hex};
use crate::message::message;
use crate::protocol::ByteOrder;
use crate::protocol::Reading;

pub const PROTOCOLS: &[Protocol] = &[Protocol {
    name: "gjb10895",
    roles: ["sender", "receiver"],
    codec: &|device| Ok(Arc::new(from_fields::<Gjb10895>(device)?)),
}];

/// A.1.5.
pub const HEAD: u8 = 0x8A;
pub const TAIL: u8 = 0xFB;
/// The standard sets no limit. This is ours, and the longest frame follows from it by formula A.1.
pub const LONGEST_DATA: usize = 16_384;
const LONGEST_FRAME: usize = ((LONGEST_DATA + 2) * 8).div_ceil(7) + 2;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub struct Gjb10895 {
    pub fcs: FcsForm,
    pub fcs_order: ByteOrder,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Frame {
    data: Hex,
    /// In the order of the wire.
    #[serde(default)]
    fcs: Hex,
    #[serde(default, skip_serializing)]
    force: Force,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Force {
    fcs: Option<Hex>,
}

/// The frame of these data and this FCS, right or wrong.
pub fn enclose(data: &[u8], fcs: &[u8]) -> Vec<u8> {
    [&[HEAD][..], &coding::expand(&[data, fcs].concat()), &[TAIL]].concat()
}

impl Gjb10895 {
    pub fn fcs_of(self, data: &[u8]) -> [u8; 2] {
        fcs::fcs(data, self.fcs, self.fcs_order)
    }

    pub fn frame(self, data: &[u8]) -> Vec<u8> {
        enclose(data, &self.fcs_of(data))
    }
}

impl Codec for Gjb10895 {
    fn readings(&self) -> Vec<Reading> {
        let reading = |keys, fcs, fcs_order| Reading::new(keys, Self { fcs, fcs_order });
        vec![
            reading("fcs: complemented, fcs_order: low-first", FcsForm::Complemented, ByteOrder::LowFirst),
            reading("fcs: complemented, fcs_order: high-first", FcsForm::Complemented, ByteOrder::HighFirst),
            reading("fcs: uncomplemented, fcs_order: low-first", FcsForm::Uncomplemented, ByteOrder::LowFirst),
            reading("fcs: uncomplemented, fcs_order: high-first", FcsForm::Uncomplemented, ByteOrder::HighFirst),
        ]
    }

    /// A.2.1 b): a frame runs back from a tail mark to the nearest head mark.
    fn scan(&self, bytes: &[u8], _: Context<'_>) -> Scan {
        let stray = bytes.iter().take_while(|byte| **byte != HEAD).count();
        if stray > 0 {
            return Scan::Stray(stray);
        }
        match bytes.iter().enumerate().take(LONGEST_FRAME).skip(1).find(|(_, byte)| matches!(**byte, HEAD | TAIL)) {
            Some((at, &TAIL)) => Scan::Frame(at + 1),
            Some((at, _)) => Scan::Stray(at),
            None if bytes.len() >= LONGEST_FRAME => Scan::Stray(LONGEST_FRAME),
            None => Scan::NotYet,
        }
    }

    fn decode(&self, bytes: &[u8], _: Context<'_>) -> Result<Decoded, CodecError> {
        let [HEAD, coded @ .., TAIL] = bytes else {
            return Err(CodecError::new("a frame begins with the head mark 8A and ends with the tail mark FB"));
        };
        if coded.len() % 8 == 1 {
            return Err(CodecError(message!(
                "the data part has a length of {count}: no coding gives 1 modulo 8",
                count = coded.len()
            )));
        }
        let (plain, filling) = coding::contract(coded);
        let (data, fcs) =
            plain.split_last_chunk::<2>().ok_or(CodecError::new("the frame is too short to hold an FCS"))?;
        let (fcs_start, tail) = (1 + data.len() * 8 / 7, 1 + coded.len());
        let mut spans =
            vec![("head", 0..1), ("data", 1..fcs_start), ("fcs", fcs_start..tail), ("tail", tail..tail + 1)];
        let mut problems = Vec::new();
        if let Some(at) = coded.iter().position(|byte| *byte > 0x7F) {
            spans.push(("high_bit", at + 1..at + 2));
            problems.push(Problem::damage(
                "high_bit",
                message!("byte {number} of the data part has bit 8 set", number = at + 1),
            ));
        }
        if filling != 0 {
            spans.push(("padding", tail - 1..tail));
            problems.push(Problem::damage("padding", "the bits that fill up the last byte of the data part are not 0"));
        }
        if *fcs != self.fcs_of(data) {
            let found = hex::spaced(fcs);
            let right = hex::spaced(&self.fcs_of(data));
            problems
                .push(Problem::damage("checksum", message!("the FCS is {found}, and should be {right}", found, right)));
        }
        let fields = to_fields(&Frame { data: data.into(), fcs: fcs[..].into(), force: Force::default() });
        Ok(Decoded {
            fields,
            spans: spans.into_iter().map(|(name, bytes)| FieldSpan { name, bytes }).collect(),
            problems,
        })
    }

    fn encode(&self, fields: &Fields, _: Context<'_>) -> Result<Vec<u8>, CodecError> {
        let Frame { data: Hex(data), force, .. } = from_fields(fields)?;
        if data.len() > LONGEST_DATA {
            return Err(CodecError(message!(
                "data: {count} bytes; the limit is {limit}",
                count = data.len(),
                limit = LONGEST_DATA
            )));
        }
        Ok(force.fcs.map_or_else(|| self.frame(&data), |fcs| enclose(&data, &fcs.0)))
    }

    fn with_bad_checksum(&self, frame: &[u8], context: Context<'_>) -> Option<Vec<u8>> {
        let Frame { data: Hex(data), .. } = from_fields(&self.decode(frame, context).ok()?.fields).ok()?;
        let [first, second] = self.fcs_of(&data);
        Some(enclose(&data, &[first ^ 1, second]))
    }

    fn problem_codes(&self) -> &[&str] {
        &["checksum", "high_bit", "padding"]
    }

    fn field_names(&self) -> &FieldNames {
        static NAMES: LazyLock<FieldNames> = LazyLock::new(|| FieldNames::of(["data", "fcs"]));
        &NAMES
    }

    fn byte_fields(&self) -> &[&str] {
        &["data", "fcs"]
    }
}
