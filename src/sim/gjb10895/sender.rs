//! A sender: it frames data of its own, and whatever comes in on the link `source`.

use strum::{EnumIter, EnumMessage, IntoStaticStr};

use super::device::Device;
use crate::protocol::gjb10895::{HEAD, LONGEST_DATA, TAIL, enclose};
use crate::sim::{Input, InvalidKey, Io, Prompting, Simulator};
use crate::time::{Character, Format, Nanos, Span};
use crate::transcript::Port;

/// At the rate that 5.3.5 allows, so many bytes are due every 96 characters.
const OWN_DATA_LENGTH: u8 = 72;
/// The silence on `source` that ends a block of data.
const END_OF_BLOCK: Nanos = Nanos::millis(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Sends the two bytes of the FCS in the wrong order.
    SwappedChecksum,
    /// Complements the FCS when its device file says not to, and the other way round.
    InvertedChecksum,
    /// Sets bit 8 in the first byte of the data part.
    HighBitSet,
    /// Leaves a 1 among the bits that fill up the last byte.
    BadPadding,
    /// Adds a byte when the data and FCS are a whole number of groups.
    ExtraByte,
    /// Drops the last byte of a group that is not full.
    ShortLastGroup,
    /// Sends no tail mark.
    NoTail,
    /// Sends a zero between frames.
    StrayByte,
    /// Leaves bytes that look like a mark out of the data.
    DropsMarkBytes,
    /// Cuts data at 64 bytes.
    TruncatesData,
    /// Produces data at 82% of the link's rate.
    OverloadsLink,
    /// Produces 20 blocks of data in 1 µs less than the link's rate allows at 9600 baud.
    RateJustHigh,
    /// Sends every block that it is given twice.
    SendsTwice,
    /// Sends the block before the one that it was given.
    OneBlockBehind,
    /// Does not send a block that is the same as the last.
    DropsRepeatedBlock,
    /// Computes the FCS over the last block too.
    ChecksumNotReset,
    /// Cuts data at 255 bytes.
    CutsLongData,
    /// Sends the blocks that it is given while it is sending in the opposite order.
    SwapsWhenBusy,
    /// Drops a block that it is given while it is sending.
    DropsWhenBusy,
}

#[derive(PartialEq)]
pub enum Timer {
    OwnData,
    BlockEnded,
    LineFree,
}

pub struct Sender {
    device: Device,
    fault: Option<Fault>,
    line: Option<Port>,
    block: Vec<u8>,
    last_block: Vec<u8>,
    /// The blocks that a fault holds back until the line is free.
    held: Vec<Vec<u8>>,
    line_free_at: Nanos,
    counter: u8,
    /// When its own data are next due. It is kept apart from the clock, so that lateness does not add up.
    due: Nanos,
}

impl Simulator for Sender {
    const NAME: &'static str = "gjb10895-sender";
    type Device = Device;
    type Fault = Fault;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.validate()
    }

    fn start(device: Device, fault: Option<Fault>, _: &mut Io<Timer>) -> Self {
        Self {
            device,
            fault,
            line: None,
            block: Vec::new(),
            last_block: Vec::new(),
            held: Vec::new(),
            line_free_at: Nanos::ZERO,
            counter: 0,
            due: Nanos::ZERO,
        }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, link } if link != "source" => {
                self.line = Some(port);
                if io.prompting() == Prompting::Unattended {
                    self.begin(io);
                }
            }
            Input::Bytes { port, octets } if Some(port) != self.line => {
                let room = LONGEST_DATA - self.block.len();
                self.block.extend(octets.iter().take(room).map(|octet| octet.value));
                io.wake_after(END_OF_BLOCK + io.line(port).byte_time(), Timer::BlockEnded);
            }
            Input::Timer(Timer::BlockEnded) => {
                let block = std::mem::take(&mut self.block);
                self.pass_on(block, io);
            }
            Input::Timer(Timer::LineFree) => {
                while let Some(block) = self.held.pop() {
                    self.send(block, io);
                }
            }
            Input::Action { arguments, .. } => match arguments.get("data").map(|data| crate::hex::parse(data)) {
                Some(data) => self.pass_on(data.unwrap_or_default(), io),
                None => self.begin(io),
            },
            Input::ActionsEnded => io.cancel(&Timer::OwnData),
            Input::Timer(Timer::OwnData) => {
                self.counter = self.counter.wrapping_add(1);
                self.send((0..OWN_DATA_LENGTH).map(|at| at.wrapping_mul(37) ^ self.counter).collect(), io);
                self.due += self.period(io);
                io.wake_at(self.due, Timer::OwnData);
            }
            _ => {}
        }
    }
}

impl Sender {
    fn begin(&mut self, io: &mut Io<Timer>) {
        self.due = io.now();
        io.wake_at(self.due, Timer::OwnData);
    }

    fn period(&self, io: &Io<Timer>) -> Nanos {
        let period = match self.fault {
            Some(Fault::OverloadsLink) => Span::Chars(88.0),
            Some(Fault::RateJustHigh) => Span::Chars(95.999_952),
            _ => self.device.simulation.frame_interval,
        };
        let character = io.link("main").line.character.unwrap_or(Character { baud: 9600, format: Format::PLAIN });
        period.on(Some(character)).unwrap_or_default().max(character.time())
    }

    fn pass_on(&mut self, block: Vec<u8>, io: &mut Io<Timer>) {
        let is_busy = io.now() < self.line_free_at;
        match self.fault {
            Some(Fault::SendsTwice) => self.send(block.clone(), io),
            Some(Fault::DropsWhenBusy) if is_busy => return,
            Some(Fault::SwapsWhenBusy) if is_busy => {
                self.held.push(block);
                return io.wake_at(self.line_free_at, Timer::LineFree);
            }
            _ => {}
        }
        self.send(block, io);
    }

    fn send(&mut self, mut data: Vec<u8>, io: &mut Io<Timer>) {
        let last_block = std::mem::replace(&mut self.last_block, data.clone());
        match self.fault {
            Some(Fault::DropsRepeatedBlock) if data == last_block => return,
            Some(Fault::OneBlockBehind) if last_block.is_empty() => data.fill(0),
            Some(Fault::OneBlockBehind) => data.clone_from(&last_block),
            Some(Fault::CutsLongData) => data.truncate(255),
            Some(Fault::DropsMarkBytes) => data.retain(|byte| ![HEAD, TAIL].contains(byte)),
            Some(Fault::TruncatesData) => data.truncate(64),
            _ => {}
        }
        let [first, second] = self.device.codec().fcs_of(&data);
        let fcs = match self.fault {
            Some(Fault::SwappedChecksum) => [second, first],
            Some(Fault::InvertedChecksum) => [!first, !second],
            Some(Fault::ChecksumNotReset) => self.device.codec().fcs_of(&[last_block, data.clone()].concat()),
            _ => [first, second],
        };
        let mut frame = enclose(&data, &fcs);
        let (last, whole_groups) = (frame.len() - 2, (data.len() + 2).is_multiple_of(7));
        match self.fault {
            Some(Fault::HighBitSet) => frame[1] |= 0x80,
            Some(Fault::BadPadding) if !whole_groups => frame[last] |= 1,
            Some(Fault::ExtraByte) if whole_groups => frame.insert(last + 1, 0),
            Some(Fault::ShortLastGroup) if !whole_groups => drop(frame.remove(last)),
            Some(Fault::NoTail) => drop(frame.pop()),
            Some(Fault::StrayByte) => frame.push(0),
            _ => {}
        }
        if let Some(port) = self.line {
            self.line_free_at = io.send(port, &frame);
        }
    }
}
