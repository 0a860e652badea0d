//! TCP framing: the MBAP header (TCP 3.1.3).

use super::framing::{Adu, LONGEST_PDU, Opened};
use super::packing::pack_registers;
use crate::message::message;
use crate::protocol::{CodecError, Problem, Reader, Scan};

/// The bytes before those that the length counts.
const UNCOUNTED: usize = 6;

pub fn wrap(adu: &Adu, length: Option<u16>) -> Vec<u8> {
    let length = length.unwrap_or(u16::try_from(adu.pdu.len() + 1).unwrap_or(u16::MAX));
    let mut frame = Vec::with_capacity(UNCOUNTED + 1 + adu.pdu.len());
    frame.extend(pack_registers(&[adu.transaction, adu.protocol, length]));
    frame.push(adu.address);
    frame.extend(&adu.pdu);
    frame
}

pub fn open(frame: &[u8]) -> Result<Opened, CodecError> {
    let mut reader = Reader::new(frame);
    let (transaction, protocol, check) = (reader.u16("transaction")?, reader.u16("protocol")?, reader.u16("length")?);
    let follow = reader.remaining().len();
    let (address, pdu) = (reader.u8("address")?, reader.remaining().to_vec());
    reader.u8("function")?;
    let mut problems = Vec::new();
    if usize::from(check) != follow {
        problems.push(Problem::damage(
            "length",
            message!("the length is {length}, and {count} byte(s) follow it", length = check, count = follow),
        ));
    }
    if protocol != 0 {
        problems.push(Problem::deviation(
            "protocol",
            message!("the protocol id is {protocol}, and Modbus's is 0", protocol),
        ));
    }
    Ok(Opened { adu: Adu { transaction, protocol, address, pdu }, check, problems })
}

pub fn scan(bytes: &[u8]) -> Scan {
    let &[_, _, _, _, high, low, ..] = bytes else { return Scan::NotYet };
    match usize::from(u16::from_be_bytes([high, low])) {
        length if !(2..=LONGEST_PDU + 1).contains(&length) => {
            Scan::Lost(message!("the MBAP length is {length}, outside 2 to {most}", length, most = LONGEST_PDU + 1))
        }
        length if bytes.len() < UNCOUNTED + length => Scan::NotYet,
        length => Scan::Frame(UNCOUNTED + length),
    }
}
