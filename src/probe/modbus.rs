//! Finding a Modbus slave, and asking it what it has. Every request here only reads.

use super::ProbeError;
use super::draft::DeviceDraft;
use super::link::{Damaged, ProbeLink};
use super::ranges::Scan;
use super::search::RECOVERY;
use crate::message::{Message, message};
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::packing::pack_registers;
use crate::protocol::modbus::{Adu, Dialect, Framing, Modbus};
use crate::time::{Nanos, Span};

const TABLES: [(u8, &str); 4] = [
    (READ_COILS, "coils"),
    (READ_DISCRETE_INPUTS, "discrete_inputs"),
    (READ_HOLDING_REGISTERS, "holding_registers"),
    (READ_INPUT_REGISTERS, "input_registers"),
];
const OTHER_READS: [&[u8]; 8] = [
    &[READ_EXCEPTION_STATUS],
    &[DIAGNOSTICS, 0, 0, 0xA5, 0x37],
    &[GET_EVENT_COUNTER],
    &[GET_EVENT_LOG],
    &[REPORT_SERVER_ID],
    &[READ_FILE_RECORD, 7, FILE_REFERENCE, 0, 1, 0, 0, 0, 1],
    &[READ_FIFO, 0, 0],
    &[ENCAPSULATED, DEVICE_IDENTIFICATION, 1, 0],
];
const GREETING: [u8; 5] = [READ_HOLDING_REGISTERS, 0, 0, 0, 1];
/// Some slaves take the frame after another's request for its answer. This one is whole when read as either.
const SECOND_GREETING: [u8; 5] = [READ_HOLDING_REGISTERS, 3, 0, 0, 1];
const BUSY: u8 = 0x06;
/// What a gateway says for a slave that is not there.
const ABSENT: [u8; 2] = [0x0A, 0x0B];
const USUAL_TIMEOUT: Nanos = Nanos::millis(500);
/// A range that has been hit is measured past the scan's time: for as long again, or for this long if that is more.
const LEAST_OVERTIME: Nanos = Nanos::seconds(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Normal,
    Refused(u8),
    None,
}

pub struct Slave<'w, 'a> {
    pub link: &'w mut ProbeLink<'a>,
    codec: Modbus,
    address: u8,
    transaction: u16,
    patience: Nanos,
    /// The first answer that came damaged twice in the same way, and how many have.
    damaged: Option<(Damaged, usize)>,
}

fn reply(adu: &Adu) -> Reply {
    match adu.pdu[..] {
        [function, code] if function >= EXCEPTION_FLAG => Reply::Refused(code),
        _ => Reply::Normal,
    }
}

impl<'w, 'a> Slave<'w, 'a> {
    pub fn find(
        link: &'w mut ProbeLink<'a>,
        framing: Framing,
        addresses: impl Iterator<Item = u8>,
        timeout: Nanos,
    ) -> Result<Option<Self>, ProbeError> {
        let codec = Modbus { framing, dialect: Dialect::Standard };
        let mut slave =
            Self { link, codec, address: 0, transaction: 0, patience: USUAL_TIMEOUT.max(timeout), damaged: None };
        let greetings = [(GREETING, timeout), (SECOND_GREETING, timeout / 4)];
        let mut addresses = addresses.peekable();
        while let Some(address) = addresses.next() {
            for (pdu, patience) in &greetings[..if framing == Framing::Rtu { 2 } else { 1 }] {
                // A slow answer is taken during the wait for the next address. The last has no next.
                let patience = if addresses.peek().is_none() && *pdu == GREETING { timeout * 4 } else { *patience };
                let answer = slave.exchange(address, pdu, patience, |_, _| true)?;
                let is_own = |damaged: &Damaged| {
                    let opened = framing.open(&damaged.bytes);
                    opened.is_ok_and(|it| {
                        it.adu.address == address
                            && it.adu.pdu.first().map(|code| code & !EXCEPTION_FLAG) == Some(pdu[0])
                    })
                };
                if answer.is_none() && slave.link.first_damaged.is_none() {
                    slave.link.first_damaged = slave.link.damaged.take().filter(is_own);
                }
                if let Some(answer) = answer.filter(|answer| !ABSENT.map(Reply::Refused).contains(&reply(answer))) {
                    slave.address = answer.address;
                    // Answers to the greetings since then may still be on their way.
                    slave.link.rest(if answer.address == address && *pdu == GREETING { timeout } else { RECOVERY })?;
                    return Ok(Some(slave));
                }
            }
        }
        Ok(None)
    }

    fn exchange(
        &mut self,
        address: u8,
        pdu: &[u8],
        patience: Nanos,
        belongs: impl Fn(&Adu, &Adu) -> bool,
    ) -> Result<Option<Adu>, ProbeError> {
        let framing = self.codec.framing;
        self.transaction = self.transaction.wrapping_add((framing == Framing::Tcp).into());
        let request = Adu { transaction: self.transaction, ..Adu::new(address, pdu.to_vec()) };
        let content = |frame: &[u8]| framing.open(frame).ok().map(|opened| opened.adu);
        let wanted = |frame: &[u8]| content(frame).is_some_and(|answer| belongs(&request, &answer));
        let answer = self.link.ask(&self.codec, &framing.wrap(&request), patience, wanted)?;
        Ok(answer.and_then(|frame| content(&frame)))
    }

    fn ask_once(&mut self, pdu: &[u8]) -> Result<Reply, ProbeError> {
        let key = |adu: &Adu| (adu.transaction, adu.address, adu.pdu.first().map(|code| code & !EXCEPTION_FLAG));
        let answer = self.exchange(self.address, pdu, self.patience, |request, answer| key(request) == key(answer))?;
        Ok(answer.as_ref().map_or(Reply::None, reply))
    }

    /// What the last answer says, if it came damaged.
    fn damaged_reply(&self) -> Option<(Damaged, Vec<u8>, Reply)> {
        let damaged = self.link.damaged.clone()?;
        let adu = self.codec.framing.open(&damaged.bytes).ok()?.adu;
        let reply = reply(&adu);
        Some((damaged, adu.pdu, reply))
    }

    /// Silence counts only if it comes twice from a device that is still there.
    ///
    /// A damaged answer counts if it says the same twice, since noise does not repeat itself.
    pub fn ask(&mut self, pdu: &[u8]) -> Result<Reply, ProbeError> {
        let mut said = None;
        for _ in 0..2 {
            match (self.ask_once(pdu)?, self.damaged_reply()) {
                (Reply::None, Some((damaged, answer, reply))) if reply != Reply::Refused(BUSY) => {
                    if said.replace(answer.clone()) == Some(answer) {
                        self.damaged.get_or_insert((damaged, 0)).1 += 1;
                        self.link.expects_damage = true;
                        return Ok(reply);
                    }
                }
                (Reply::None | Reply::Refused(BUSY), _) => self.link.rest(RECOVERY)?,
                (reply, _) => return Ok(reply),
            }
        }
        let alive = self.ask_once(&GREETING)? != Reply::None || self.ask_once(&SECOND_GREETING)? != Reply::None;
        if alive { Ok(Reply::None) } else { Err(ProbeError::Gone) }
    }

    pub fn read(&mut self, function: u8, start: u16, quantity: u16) -> Result<Reply, ProbeError> {
        self.ask(&std::iter::once(function).chain(pack_registers(&[start, quantity])).collect::<Vec<_>>())
    }

    pub fn describe(mut self, scan_time: Nanos, progress: &mut dyn FnMut(Message)) -> Result<DeviceDraft, ProbeError> {
        let lacking = Reply::Refused(Exception::Function as u8);
        let (mut functions, mut tables, mut present) = (Vec::new(), DeviceDraft::default(), Vec::new());
        for table in TABLES {
            present.extend((self.read(table.0, 0, 1)? != lacking).then_some(table));
        }
        let end = self.link.now() + scan_time;
        let at_last = end + scan_time.max(LEAST_OVERTIME);
        let mut is_cut_short = false;
        for (index, (function, key)) in present.iter().enumerate() {
            let table = Message::phrase(key.replace('_', " "));
            progress(message!("address {address} answers; looking for {table}", address = self.address, table));
            let share = (end - self.link.now()) / (present.len() - index) as i64;
            let scan = Scan::run(&mut self, *function, share, at_last)?;
            is_cut_short |= scan.is_cut_short;
            functions.extend((!scan.ranges.is_empty()).then_some(*function));
            tables.ranges(key, &scan);
        }
        // Taken before the functions that it may lack, which some slaves are slow to refuse.
        let timeout =
            USUAL_TIMEOUT.max(Nanos::millis((self.link.slowest.unwrap_or_default() * 2).as_millis().ceil() as i64));
        progress("trying its other functions".into());
        self.patience = self.patience.max(RECOVERY);
        for pdu in OTHER_READS {
            functions.extend((![lacking, Reply::None].contains(&self.ask(pdu)?)).then_some(pdu[0]));
        }
        let mut draft = DeviceDraft::default();
        if let Some((first, count)) = &self.damaged {
            progress(message!("{count} of its answers were damaged, such as {first}", count, first));
            draft.damaged(first);
        }
        draft.key("address", self.address);
        draft
            .remark("Reading cannot show the functions that write: add them, and mark the ranges that may be written.");
        draft.key("functions", format_args!("{functions:?}"));
        draft.key("response_timeout", Span::Fixed(timeout));
        if is_cut_short {
            draft.remark("The time ran out before the ends of a range were found; a longer --scan-time finds them.");
            draft.key("unlisted", "unknown");
        }
        draft.append(tables);
        Ok(draft)
    }
}
