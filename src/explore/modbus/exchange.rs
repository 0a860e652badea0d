//! Sending one request, and holding what comes of it to the model.

use serde_json::json;

use super::allowed::{Allowed, COUNTERS, Case, Codes, Normal, allowed};
use super::answer::{BUSY, Reply};
use super::envelope::{Ask, Envelope, Flaw, Frame};
use super::map::{ByteAnswer, Span, Table};
use super::memory::{Effect, Entry};
use super::request::Request;
use super::{Slave, replay, similar};
use crate::engine::Flow;
use crate::explore::subject::{Deviation, Halt, Judged, Symptom, unjudged};
use crate::explore::trial::{Trial, spelt};
use crate::message::{Message, message};
use crate::protocol::modbus::function::*;
use crate::protocol::modbus::{Framing, LAST_ADDRESS};
use crate::time::Nanos;

/// How often a request is sent again to a device that says that it is busy.
const BUSY_RETRIES: usize = 3;

/// What the last request was, which may bear on the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Before {
    Answer,
    Exception,
    Flawed(Flaw),
}

impl Slave {
    /// The frame of a request, if that can do no harm and the model can judge it.
    pub(super) fn admit(&self, ask: &Ask) -> Option<Frame> {
        let map = &self.map;
        let is_judged = match &ask.request {
            Request::Read(span @ Span { table: Table::File(_), .. }) => {
                (1..=span.table.most_read()).contains(&span.quantity)
            }
            // Qingzhi 2 does not say how a byte travels among words, nor whether it may be written as one.
            Request::Read(span) if map.is_qingzhi() && span.quantity > 1 && map.holds_a_byte(*span) => {
                map.claims.byte_answer == ByteAnswer::Word || allowed(map, &ask.request).normal.is_none()
            }
            Request::WriteMany { write, .. } if map.is_byte(write.span) => write.data.len() != 2,
            Request::Other { function: DIAGNOSTICS, data } => {
                let sub_function = data.first_chunk().copied().map(u16::from_be_bytes);
                sub_function.is_some_and(|sub_function| sub_function == 0 || COUNTERS.contains(&sub_function))
            }
            _ => true,
        };
        let is_write = ask.request.reach().is_some();
        // The function that this slave lacks might do something on another.
        let may_change_another = is_write || ask.request.function() == map.claims.absent_function;
        let is_addressed_safely = match ask.envelope {
            Envelope::Foreign(_) if map.is_alone => true,
            Envelope::Foreign(address) if address == map.claims.absent_address => {
                !is_write || map.is_absent_address_free
            }
            Envelope::Foreign(address) => address > LAST_ADDRESS && !map.is_qingzhi() && !may_change_another,
            // The manual does not say what a meter does with a broadcast write.
            Envelope::Broadcast if is_write && map.is_qingzhi() => false,
            Envelope::Broadcast => map.is_alone || !may_change_another,
            Envelope::SimilarFunction(bit) => similar::may_invert(map, ask.request.function(), bit),
            _ => true,
        };
        let is_fit = is_judged && is_addressed_safely && self.is_harmless(ask);
        ask.frame(self.framing, map.claims.address).filter(|_| is_fit)
    }

    /// Whether it writes nothing, or only what can be put back, with a value that the device file allows there.
    fn is_harmless(&self, ask: &Ask) -> bool {
        let Some(reach) = ask.request.reach() else { return true };
        if !self.map.is_fenced(reach.table, ask.overrun()) {
            return false;
        }
        let block = self.map.writable_at(reach.table, reach.start.into());
        let Some((block, setting)) = block.and_then(|block| Some((block, block.setting.as_ref()?))) else {
            return self.map.takes_anything(reach);
        };
        let values = match &ask.request {
            Request::WriteOne { value, .. } if !self.map.is_byte(reach) => vec![*value],
            Request::WriteMany { write, .. } => write.values(),
            _ => return false,
        };
        let limits = setting.min.unwrap_or(f64::MAX)..=setting.max.unwrap_or(f64::MIN);
        let is_in_range = setting.number(&values).is_some_and(|number| limits.contains(&number));
        reach.addresses() == block.addresses && is_in_range && ask.envelope != Envelope::Short
    }

    /// What a write does to the tables, if the device does as it must.
    fn effect(&self, ask: &Ask, case: Case) -> Effect {
        let request = &ask.request;
        // SL 2.1 has a broadcast be a write. Of the functions that also read or whose answer matters, it says no more.
        let is_plain_write = [WRITE_COIL, WRITE_REGISTER, WRITE_COILS, WRITE_REGISTERS].contains(&request.function());
        match (ask.envelope, case, ask.envelope.flaw()) {
            (Envelope::Long, ..) => return Effect::Unsure,
            (Envelope::Sound | Envelope::Broadcast, Case::Doubtful, _) => return Effect::Unsure,
            (Envelope::Broadcast, Case::Valid, _) if !is_plain_write => return Effect::Unsure,
            (Envelope::Sound | Envelope::Broadcast, Case::Valid, _) => {}
            (Envelope::Broadcast, ..) | (.., None) => return Effect::Refused,
            (.., Some(flaw)) => return Effect::Ignored(flaw),
        }
        Effect::Sets(match *request {
            Request::WriteOne { table: Table::Coils, value, .. } => vec![Some((value == COIL_ON).into())],
            Request::WriteOne { value, .. } => vec![Some(value)],
            Request::Mask { start, and, or } => {
                let old = self.memory.expected(Span { table: Table::Holding, start, quantity: 1 });
                old.into_iter().map(|old| Some(old? & and | or & !and)).collect()
            }
            Request::WriteMany { ref write, .. } | Request::ReadWrite { ref write, .. } => {
                write.values().into_iter().map(Some).collect()
            }
            Request::Read(_) | Request::Other { .. } => Vec::new(),
        })
    }

    /// Sends a request if it is admitted, and judges its answer with its values.
    pub(super) fn ask(&mut self, ask: &Ask, trial: &mut Trial<'_>) -> Judged<Option<Reply>> {
        let Some(frame) = self.admit(ask) else { return Ok(None) };
        let mut allowed = allowed(&self.map, &ask.request);
        if let Some(span) = ask.request.reach() {
            let effect = self.effect(ask, allowed.case);
            let is_broadcast = ask.envelope == Envelope::Broadcast;
            self.memory.add(Entry {
                span,
                effect,
                function: ask.request.function(),
                is_broadcast,
                at: trial.talk.now(),
            });
        }
        if matches!(ask.envelope, Envelope::Short | Envelope::Long) {
            allowed = Allowed { case: Case::BadValue, normal: None, exceptions: Codes::ANY };
        }
        let before = self.before;
        let judged = self.exchange(ask, &frame, &allowed, trial).and_then(|reply| {
            if let (Reply::Served(values), Some(Normal::Values(span))) = (&reply, &allowed.normal) {
                self.check_values(ask.request.function(), *span, values, before, trial)?;
            }
            Ok(reply)
        });
        let is_repeatable = ask.envelope == Envelope::Sound && before != Before::Answer;
        match judged {
            Err(Halt::Deviated(deviation))
                if is_repeatable && ![Symptom::Unasked, Symptom::WrongState].contains(&deviation.symptom) =>
            {
                // All requests of Modbus can be repeated, and a device that only was upset has now got over it.
                trial.close_evidence();
                trial.settle()?;
                let again = unjudged(self.exchange(ask, &frame, &allowed, trial))?;
                Err(if again.is_some() { upset(before, &deviation) } else { deviation }.into())
            }
            judged => judged.map(Some),
        }
    }

    fn exchange(&mut self, ask: &Ask, frame: &Frame, allowed: &Allowed, trial: &mut Trial<'_>) -> Judged<Reply> {
        let reply = match ask.envelope.flaw() {
            Some(flaw) if ask.envelope.is_silent() => self.expect_silence(frame, flaw, trial),
            Some(flaw) if matches!(ask.envelope, Envelope::SimilarFunction(_)) => {
                self.expect_not_served(ask, frame, flaw, trial)
            }
            _ => self.expect_answer(ask, frame, allowed, trial),
        };
        self.before = match (ask.envelope.flaw(), &reply) {
            (Some(flaw), _) => Before::Flawed(flaw),
            (None, Ok(Reply::Refused)) => Before::Exception,
            (None, _) => Before::Answer,
        };
        let reply = reply?;
        if self.framing == Framing::Tcp && ask.envelope != Envelope::Sound {
            // After bytes that a server cannot follow, only a new connection is sure to be in step.
            trial.note(|| json!({"disconnect": {}}));
            trial.talk.hang_up();
            trial.pause(self.turnaround)?;
        }

        Ok(reply)
    }

    /// How long a silence is awaited. An answer that comes later still spoils the next exchange, and is then sought
    /// with patience.
    fn silence(&self, trial: &Trial<'_>) -> Nanos {
        let wait =
            if trial.manner.is_patient { self.response_timeout } else { self.response_timeout.min(self.slowest * 2) };
        wait.max(self.turnaround)
    }

    fn expect_silence(&mut self, frame: &Frame, flaw: Flaw, trial: &mut Trial<'_>) -> Judged<Reply> {
        trial.send(&frame.bytes, frame.bad_parity)?;
        let length = self.silence(trial);
        trial.note(|| replay::send(self.framing, frame));
        trial.note(|| json!({"silence": spelt(length)}));
        let Some(seen) = trial.listen(length, |_| true)? else { return Ok(Reply::Silent) };
        let request = Message::phrase(flaw.words);
        let title = message!("Does not answer {request}", request);
        let deviation = Deviation::new(Symptom::Answered, format!("answers-{}", flaw.slug), title, flaw.clause);
        let answered = message!("answered {request} with {answer}", request, answer = seen.shown());
        Err(deviation.because(answered.followed_by("; ", "expected silence")).into())
    }

    /// Sends a frame that the device must or may answer, and judges all of the answer but its values.
    pub(super) fn expect_answer(
        &mut self,
        ask: &Ask,
        frame: &Frame,
        allowed: &Allowed,
        trial: &mut Trial<'_>,
    ) -> Judged<Reply> {
        let may_be_silent = ask.envelope != Envelope::Sound;
        let patience = match (may_be_silent, self.framing) {
            (true, Framing::Tcp) => self.silence(trial),
            (true, _) => self.response_timeout.max(self.turnaround),
            (false, _) => trial.talk.plan().defaults.timeout,
        };
        let mut retries = 0;
        let (delay, judged) = loop {
            let sent = trial.send(&frame.bytes, None)?;
            trial.note(|| replay::send(self.framing, frame));
            let Some(seen) = trial.listen(patience, |_| true)? else {
                let judged =
                    if may_be_silent { Ok(Reply::Silent) } else { Err(self.unanswered(ask, allowed, patience)) };
                break (Nanos::ZERO, judged);
            };
            let opened = self.open(ask, &seen);
            let is_busy = |pdu: &[u8]| matches!(pdu, [EXCEPTION_FLAG..=u8::MAX, code] if BUSY.contains(code));
            if retries == BUSY_RETRIES || !opened.as_ref().is_ok_and(|adu| is_busy(&adu.pdu)) {
                let judged = opened.and_then(|adu| self.judge(ask, allowed, &seen, &adu.pdu));
                break ((seen.start - sent.end).earliest, judged);
            }
            trial.note(|| json!({"expect": {}}));
            trial.pause(self.response_timeout)?;
            retries += 1;
        };
        self.slowest = self.slowest.max(delay);
        let is_late = delay > self.response_timeout;
        let wanted = replay::Wanted {
            silence: may_be_silent.then_some(patience),
            within: is_late.then_some(self.response_timeout),
        };
        trial.note(|| replay::expect(self, ask, allowed, wanted));
        let reply = judged?;
        if is_late {
            let title = "Begins every answer within its stated response timeout";
            let deviation = Deviation::new(Symptom::Late, "answers-late", title, "Modbus AP 4.5");
            return Err(deviation
                .because(message!(
                    "the answer began after {delay} or more; the limit is {limit}",
                    delay,
                    limit = self.response_timeout
                ))
                .into());
        }
        Ok(reply)
    }

    /// Sends a sound request for our own ends. Gives the values of a normal answer, or nothing for any other outcome.
    pub(super) fn fetch(&mut self, request: Request, trial: &mut Trial<'_>) -> Flow<Option<Vec<u16>>> {
        let ask = Ask::sound(request);
        let allowed = allowed(&self.map, &ask.request);
        let Some(frame) = ask.frame(self.framing, self.map.claims.address) else { return Ok(None) };
        self.before = Before::Answer;
        match unjudged(self.expect_answer(&ask, &frame, &allowed, trial))? {
            Some(Reply::Served(values)) => Ok(Some(values)),
            Some(_) => Ok(None),
            None => trial.settle().map(|()| None),
        }
    }
}

/// A deviation that came only because of the request before.
pub fn upset(before: Before, seen: &Deviation) -> Box<Deviation> {
    let (slug, words, clause) = match before {
        Before::Flawed(flaw) => (flaw.slug, flaw.words, flaw.clause),
        Before::Answer | Before::Exception => ("exception", "an exception", "Modbus AP 4.5"),
    };
    let title = message!("Treats the request that follows {words} like any other", words = Message::phrase(words));
    let deviation = Deviation::new(seen.symptom, format!("upset-after-{slug}"), title, clause).at_level(seen.level);
    deviation
        .because(seen.finding.reason.clone().followed_by(". ", "The same request, sent again, was answered rightly"))
}
