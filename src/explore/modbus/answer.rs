//! One answer against the set that is allowed.

use super::Slave;
use super::allowed::{Allowed, Case, Normal, clause_of};
use super::envelope::{Ask, Envelope};
use super::map::{ByteAnswer, Span, Table};
use super::request::unpack;
use crate::explore::subject::{Deviation, Symptom};
use crate::hex;
use crate::judge::Seen;
use crate::message::{Message, message};
use crate::protocol::modbus::function::{EXCEPTION_FLAG, FILE_REFERENCE};
use crate::protocol::modbus::{Adu, Framing};
use crate::results::Level;
use crate::time::Nanos;

/// The exceptions by which a device says that it is at work (AP 7).
pub const BUSY: [u8; 2] = [5, 6];
/// With those, the ones by which it says that it could not carry out a request, whatever that was.
const COULD_NOT: [u8; 6] = [4, 5, 6, 8, 0x0A, 0x0B];

/// An answer that is allowed, as far as can be told without its values.
#[derive(Debug, PartialEq)]
pub enum Reply {
    /// With the values, if it is to a read.
    Served(Vec<u16>),
    Refused,
    Silent,
}

fn exception_words(code: u8) -> Message {
    let exception = message!("exception {exception}", exception = format!("{code:02X}"));
    let name = match code {
        1 => "illegal function",
        2 => "illegal data address",
        3 => "illegal data value",
        4 => "server device failure",
        6 => "server device busy",
        _ => return exception,
    };
    message!("{exception} ({name})", exception, name = Message::term(name))
}

impl Allowed {
    fn expectation(&self) -> Message {
        let mut answers = Vec::new();
        if self.normal.is_some() {
            answers.push("a normal answer".into());
        }
        let codes = self.exceptions.list();
        if codes.len() > 3 {
            answers.push("an exception".into());
        } else {
            answers.extend(codes.into_iter().map(exception_words));
        }
        message!("expected {answer}", answer = Message::join(answers, " or "))
    }
}

impl Slave {
    /// A deviation in how a function treats a kind of request. `how` ends its id.
    pub(super) fn misserved(&self, ask: &Ask, allowed: &Allowed, symptom: Symptom, how: &str) -> Deviation {
        let function = ask.request.function();
        if let Some(flaw) = ask.envelope.flaw() {
            let title = message!("Refuses or ignores {request}", request = Message::phrase(flaw.words));
            // AP 7 gives exception 03 for a wrong length, but no function is told to look past its data.
            let level = if ask.envelope == Envelope::Long { Level::Should } else { Level::Must };
            return Deviation::new(symptom, format!("{}-{how}", flaw.slug), title, flaw.clause).at_level(level);
        }
        let (slug, behaviour) = match allowed.case {
            Case::Valid => ("valid", "serves a valid request"),
            Case::Doubtful => ("doubtful", "serves or refuses a request of which the device file says nothing"),
            Case::BadValue => ("bad-value", "refuses a wrong quantity, count or value"),
            Case::BadAddress => ("bad-address", "refuses a missing address"),
            Case::BadFunction => ("absent", "is refused, since the device lacks it"),
        };
        let title = message!(
            "Function {function}H {behaviour}",
            function = format!("{function:02X}"),
            behaviour = Message::phrase(behaviour)
        );
        Deviation::new(
            symptom,
            format!("{function:02x}h-{slug}-{how}"),
            title,
            clause_of(&self.map, function, allowed.case),
        )
    }

    pub(super) fn unanswered(&self, ask: &Ask, allowed: &Allowed, waited: Nanos) -> Box<Deviation> {
        let deviation = self.misserved(ask, allowed, Symptom::Unanswered, "unanswered");
        deviation
            .because(message!("no answer within {timeout}", timeout = waited).followed_by("; ", allowed.expectation()))
    }

    /// The content of a frame that is sound and has the request's header.
    pub(super) fn open(&self, ask: &Ask, seen: &Seen) -> Result<Adu, Box<Deviation>> {
        let is_whole = seen.octets.flaw.is_none() && seen.cause.is_none();
        let Some(adu) = self.framing.sound(&seen.bytes).filter(|_| is_whole) else {
            let problem = seen.decoded().ok().and_then(|decoded| decoded.problems.first());
            let why = seen.damage().or(problem.map(|problem| &problem.message)).cloned().unwrap_or_default();
            let title = "Sends every answer whole, with a right checksum and length";
            return Err(Deviation::new(Symptom::Damaged, "damaged-answer", title, "Modbus AP 4.1").because(why));
        };
        let asked = ask.request.function();
        let function = adu.pdu.first().map_or(0, |function| function & !EXCEPTION_FLAG);
        let is_tcp = self.framing == Framing::Tcp;
        let (name, found, right, clause) = if adu.address != self.map.claims.address {
            let clause = if is_tcp { "Modbus TCP 3.1.3" } else { "Modbus SL 2.3" };
            ("address", adu.address.into(), self.map.claims.address.into(), clause)
        } else if is_tcp && adu.transaction != ask.transaction {
            ("transaction", adu.transaction, ask.transaction, "Modbus TCP 3.1.3")
        } else if function != asked {
            ("function", function.into(), asked.into(), "Modbus AP 4.1")
        } else {
            return Ok(adu);
        };
        let id = format!("wrong-{name}");
        let name = Message::term(name);
        let title = message!("Repeats the request's {name} in its answer", name);
        let deviation = Deviation::new(Symptom::WrongAnswer, id, title, clause);
        Err(deviation.because(message!(
            "the answer has the {name} {found}, and the request had {right}",
            name,
            found,
            right
        )))
    }

    pub(super) fn judge(&self, ask: &Ask, allowed: &Allowed, seen: &Seen, pdu: &[u8]) -> Result<Reply, Box<Deviation>> {
        let wrong = |how: &str| self.misserved(ask, allowed, Symptom::WrongAnswer, how);
        let Some((function, data)) = pdu.split_first() else {
            return Err(wrong("misanswered").because(allowed.expectation()));
        };
        match (function & EXCEPTION_FLAG != 0, data, &allowed.normal) {
            (true, [code], _) if allowed.exceptions.contains(*code) => Ok(Reply::Refused),
            (true, [code], normal) => {
                let deviation = match normal {
                    Some(_) if COULD_NOT.contains(code) => wrong("not-executed").at_level(Level::Should),
                    Some(_) if allowed.case == Case::Valid => wrong("refused"),
                    _ => wrong("wrong-exception"),
                };
                let answered = message!("answered with {exception}", exception = exception_words(*code));
                Err(deviation.because(answered.followed_by("; ", allowed.expectation())))
            }
            (true, ..) => {
                Err(wrong("misanswered")
                    .because(message!("an exception has one byte, not {count}", count = data.len())))
            }
            (false, _, None) => {
                Err(wrong("served")
                    .because(Message::from("answered normally").followed_by("; ", allowed.expectation())))
            }
            (false, _, Some(normal)) => {
                self.read_normal(normal, seen, data).map(Reply::Served).map_err(|why| wrong("misanswered").because(why))
            }
        }
    }

    fn read_normal(&self, normal: &Normal, seen: &Seen, data: &[u8]) -> Result<Vec<u16>, Message> {
        match normal {
            Normal::Exactly(right) if data == right => Ok(Vec::new()),
            Normal::Exactly(right) => Err(message!(
                "the answer has the data {data}, not {right}",
                data = hex::spaced(data),
                right = hex::spaced(right)
            )),
            Normal::Beginning(right) if !data.starts_with(right) => Err(message!(
                "the answer's data do not begin with {right}, as the request's do",
                right = hex::spaced(right)
            )),
            Normal::Beginning(_) => seen.damage().map_or(Ok(Vec::new()), |why| Err(why.clone())),
            Normal::Values(span) => self.read_values(*span, data),
        }
    }

    /// The numbers of bytes in which these values may come.
    pub(super) fn sizes(&self, span: Span) -> std::ops::RangeInclusive<usize> {
        let size = span.table.size(span.quantity);
        match self.map.claims.byte_answer {
            ByteAnswer::Either if self.map.is_byte(span) => 1..=size,
            ByteAnswer::Byte if self.map.is_byte(span) => 1..=1,
            _ => size..=size,
        }
    }

    fn read_values(&self, span: Span, data: &[u8]) -> Result<Vec<u16>, Message> {
        let counted =
            |data: &'_ [u8]| data.split_first().is_some_and(|(count, rest)| usize::from(*count) == rest.len());
        let bytes = match (span.table, data) {
            (Table::File(_), [_, record @ ..]) if counted(data) && counted(record) => {
                record[1..].strip_prefix(&[FILE_REFERENCE]).ok_or("the record's reference type is not 6")?
            }
            (Table::File(_), _) => return Err("the answer's lengths do not fit one record".into()),
            (_, [_, bytes @ ..]) if counted(data) => bytes,
            _ => return Err("the byte count is not the number of bytes that follow it".into()),
        };
        let sizes = self.sizes(span);
        if !sizes.contains(&bytes.len()) {
            let quantity = span.quantity;
            return Err(message!(
                "the answer has {count} byte(s) of values; a quantity of {quantity} takes {size}",
                count = bytes.len(),
                quantity,
                size = sizes.end()
            ));
        }
        let mut values = unpack(span.table, bytes);
        if values.drain(usize::from(span.quantity)..).any(|bit| bit != 0) {
            return Err("the last byte is not padded with zeros".into());
        }
        Ok(values)
    }
}
