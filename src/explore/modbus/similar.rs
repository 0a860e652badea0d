//! Requests whose function code differs from one of the slave's own in a single bit, and which it must not serve.

use super::answer::Reply;
use super::envelope::{Ask, Flaw, Frame};
use super::map::Map;
use super::request::Request;
use super::{Slave, replay};
use crate::explore::subject::{Deviation, Judged, Symptom};
use crate::explore::trial::Trial;
use crate::message::{Message, message};
use crate::protocol::modbus::Adu;
use crate::protocol::modbus::function::*;

/// The function code, the address, and the value or the quantity.
const ECHO_LENGTH: usize = 5;
/// The function code and the byte count.
const READ_HEAD_LENGTH: usize = 2;

/// Whether a code is neither public, user-defined (AP 5) nor reserved (AP annex A). A vendor may use it all the same.
pub fn is_unassigned(code: u8) -> bool {
    matches!(code, 18 | 19 | 25..=40 | 44..=63 | 73..=89 | 92..=99 | 111..=124)
}

/// Whether a function may be sent with this bit inverted: that does no harm, and cannot rightly get an answer like its own.
pub fn may_invert(map: &Map, function: u8, bit: u8) -> bool {
    let code = function ^ (1 << bit);
    let is_read = (READ_COILS..=READ_INPUT_REGISTERS).contains(&function);
    let is_write = [WRITE_COIL, WRITE_REGISTER, WRITE_COILS, WRITE_REGISTERS].contains(&function);
    let is_harmless = match code {
        0 | EXCEPTION_FLAG.. => true,
        READ_COILS..=READ_HOLDING_REGISTERS | READ_EXCEPTION_STATUS | GET_EVENT_COUNTER => is_read,
        _ => is_unassigned(code) && map.may_write,
    };
    (is_read || is_write) && is_harmless && map.has(function) && !map.has(code) && !map.is_qingzhi()
}

impl Slave {
    /// The length of the frame that answers a sound request normally.
    fn served_length(&self, request: &Request) -> usize {
        let length = match request {
            Request::Read(span) => READ_HEAD_LENGTH + span.table.size(span.quantity),
            _ => ECHO_LENGTH,
        };
        self.framing.wrap(&Adu::new(self.map.claims.address, vec![0; length])).len()
    }

    /// Nothing says how a code with bit 7 is refused, so any answer will do but one as long as the function's own.
    pub(super) fn expect_not_served(
        &mut self,
        ask: &Ask,
        frame: &Frame,
        flaw: Flaw,
        trial: &mut Trial<'_>,
    ) -> Judged<Reply> {
        let served_length = self.served_length(&ask.request);
        let patience = self.response_timeout.max(self.turnaround);
        trial.send(&frame.bytes, None)?;
        trial.note(|| replay::send(self.framing, frame));
        trial.note(|| replay::not_served(served_length, patience));
        let Some(seen) = trial.listen(patience, |_| true)? else { return Ok(Reply::Silent) };
        if seen.bytes.len() != served_length {
            return Ok(Reply::Refused);
        }
        let title = message!("Refuses or ignores {request}", request = Message::phrase(flaw.words));
        let deviation = Deviation::new(Symptom::WrongAnswer, format!("{}-served", flaw.slug), title, flaw.clause);
        let function = format!("{:02X}", ask.request.function());
        Err(deviation
            .because(message!(
                "it answered as if the function were {function}H; expected an exception or silence",
                function
            ))
            .into())
    }
}
