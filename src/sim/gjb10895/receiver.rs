//! A receiver: it takes frames as A.2.1 says, and passes on what it accepts on the link `delivery`.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

use super::device::{Delivery, Device};
use crate::protocol::gjb10895::{HEAD, TAIL, coding};
use crate::sim::{Input, InvalidKey, Io, Simulator};
use crate::time::Nanos;
use crate::transcript::{Octet, Port};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Does not check the FCS.
    AcceptsBadChecksum,
    /// Checks only the first byte of the FCS.
    ChecksHalfTheChecksum,
    /// Does not check the length of the data part.
    AcceptsBadLength,
    /// Does not check bit 8 of the bytes of the data part.
    AcceptsHighBit,
    /// Does not check the bits that fill up the last byte.
    AcceptsBadPadding,
    /// Takes a frame to begin at the first head mark, not at the one nearest to the tail.
    KeepsFirstHead,
    /// Takes bytes before a tail mark for a frame though no head mark came.
    NeedsNoHead,
    /// Takes a head mark for the end of the frame before it.
    NeedsNoTail,
    /// Loses the frame after one that it discarded.
    LosesFrameAfterError,
    /// Passes the FCS on with the data.
    DeliversFcs,
    /// Drops a frame that pauses for more than 10 ms.
    IntolerantOfGaps,
    /// Misses the byte that comes right after a frame.
    DeafAfterFrame,
    /// Has room for only 64 bytes of a frame.
    SmallBuffer,
    /// Loses the frame after one that was too long for it.
    HangsOnOverflow,
    /// Hangs on a frame that has nothing between its marks.
    HangsOnEmptyFrame,
    /// Delivers every block twice.
    DeliversTwice,
    /// Delivers the last sound block again for a frame that fails a check.
    DeliversLastOnError,
    /// Does not deliver a block that is the same as the last.
    DropsRepeatedBlock,
    /// Checks only the lowest of the bits that fill up the last byte.
    ChecksOnePaddingBit,
}

pub struct Receiver {
    device: Device,
    fault: Option<Fault>,
    delivery: Option<Port>,
    /// The data part so far, once a head mark has come.
    part: Option<Vec<u8>>,
    last: Option<Octet>,
    last_block: Option<Vec<u8>>,
    loses_next: bool,
}

impl Simulator for Receiver {
    const NAME: &'static str = "gjb10895-receiver";
    type Device = Device;
    type Fault = Fault;
    type Timer = ();

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.validate()
    }

    fn start(device: Device, fault: Option<Fault>, _: &mut Io<()>) -> Self {
        Self { device, fault, delivery: None, part: None, last: None, last_block: None, loses_next: false }
    }

    fn handle(&mut self, input: Input<()>, io: &mut Io<()>) {
        match input {
            Input::Opened { port, link } if link == "delivery" => self.delivery = Some(port),
            Input::Bytes { port, octets } if Some(port) != self.delivery => {
                octets.into_iter().for_each(|octet| self.hear(octet, io))
            }
            _ => {}
        }
    }
}

impl Receiver {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn hear(&mut self, octet: Octet, io: &mut Io<()>) {
        if let Some(last) = self.last.replace(octet) {
            let pause = (octet.start - last.end).earliest;
            if self.has(Fault::IntolerantOfGaps) && pause > Nanos::millis(10) {
                self.part = None;
            }
            if self.has(Fault::DeafAfterFrame) && last.value == TAIL && pause < Nanos::millis(1) {
                return;
            }
        }
        let room = if self.has(Fault::SmallBuffer) { 64 } else { ((self.device.longest_data + 2) * 8).div_ceil(7) };
        match (octet.value, self.part.take()) {
            (TAIL, Some(part)) if part.is_empty() && self.has(Fault::HangsOnEmptyFrame) => io.hang(),
            (TAIL, Some(part)) => self.judge(&part, io),
            (TAIL, None) => {}
            (HEAD, Some(part)) if self.has(Fault::KeepsFirstHead) => {
                self.part = Some([part, vec![HEAD]].concat()).filter(|part| part.len() <= room)
            }
            (HEAD, part) => {
                if let Some(part) = part.filter(|_| self.has(Fault::NeedsNoTail)) {
                    self.judge(&part, io);
                }
                self.part = Some(Vec::new());
            }
            (byte, part) => {
                self.loses_next |=
                    self.has(Fault::HangsOnOverflow) && part.as_ref().is_some_and(|part| part.len() >= room);
                self.part =
                    part.or_else(|| self.has(Fault::NeedsNoHead).then(Vec::new)).filter(|part| part.len() < room);
                self.part.iter_mut().for_each(|part| part.push(byte));
            }
        }
    }

    fn judge(&mut self, part: &[u8], io: &mut Io<()>) {
        let mut accepted = self.accept(part);
        if accepted.is_none() && self.has(Fault::DeliversLastOnError) {
            accepted.clone_from(&self.last_block);
        }
        if accepted == self.last_block && self.has(Fault::DropsRepeatedBlock) {
            return;
        }
        self.last_block.clone_from(&accepted);
        let loses_next = accepted.is_none() && self.has(Fault::LosesFrameAfterError);
        let lost = std::mem::replace(&mut self.loses_next, loses_next);
        if let (Some(data), Some(port), false) = (accepted, self.delivery, lost) {
            let bytes = if self.device.delivery == Delivery::Frame { self.device.codec().frame(&data) } else { data };
            io.send(port, &bytes.repeat(if self.has(Fault::DeliversTwice) { 2 } else { 1 }));
        }
    }

    fn accept(&self, part: &[u8]) -> Option<Vec<u8>> {
        let (plain, filling) = coding::contract(part);
        let (data, fcs) = plain.split_last_chunk::<2>()?;
        let right = self.device.codec().fcs_of(data);
        let checks = [
            (part.len() % 8 != 1, Fault::AcceptsBadLength),
            (part.is_ascii(), Fault::AcceptsHighBit),
            (filling == 0 || (self.has(Fault::ChecksOnePaddingBit) && filling & 1 == 0), Fault::AcceptsBadPadding),
            (fcs[0] == right[0], Fault::AcceptsBadChecksum),
            (fcs[1] == right[1] || self.has(Fault::ChecksHalfTheChecksum), Fault::AcceptsBadChecksum),
        ];
        let passes = checks.iter().all(|(passed, unless)| *passed || self.has(*unless));
        passes.then(|| if self.has(Fault::DeliversFcs) { plain.clone() } else { data.to_vec() })
    }
}
