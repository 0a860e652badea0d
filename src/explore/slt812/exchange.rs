//! A query from its first frame to its confirmation, in link mode M4 (6.3.2.4 d).

use std::cell::RefCell;
use std::sync::Arc;

use jiff::SignedDuration;
use jiff::tz::Offset;
use serde_json::{Value, json};

use super::Station;
use super::step::{Command, Ending, Flaw};
use crate::engine::{Flow, Stop};
use crate::explore::subject::{Deviation, Halt, Judged, Symptom, unjudged};
use crate::explore::trial::{Trial, spelt};
use crate::hex::Hex;
use crate::judge::{Seen, value_of};
use crate::message::{Message, message};
use crate::protocol::slt812::{Body, Element, End, Format, Frame, Header, Parsed, Stamp};
use crate::protocol::{Side, to_fields};
use crate::template::from_json;
use crate::time::Nanos;
use crate::yaml::FileError;

/// A centre sends a query three times in all (6.3.3.3).
const TRANSMISSIONS: usize = 3;
const QUERY_MODE: u8 = 4;
/// No start or end character of any format.
const NO_MARK: u8 = 0x55;

pub struct Answer {
    pub seen: Arc<Seen>,
    pub parsed: Parsed,
    /// Whether the query had to be sent again.
    pub is_repeated: bool,
}

impl Answer {
    /// Whether more frames of the message follow.
    pub fn goes_on(&self) -> bool {
        let header = &self.parsed.frame.header;
        header.end == Some(End::Etb) || header.packets.is_some() || header.divs.is_some()
    }
}

/// The fields of a command's body, for a suite.
fn body_of(command: &Command, fcb: u8) -> Value {
    let element = |element: Element| match element.data {
        Some(data) => json!({"id": element.id, "data": data}),
        None => json!({"id": element.id}),
    };
    let elements: Vec<Value> = command.elements().into_iter().map(element).collect();
    let mut body = if elements.is_empty() { json!({}) } else { json!({"elements": elements}) };
    if fcb > 0 {
        body["fcb"] = fcb.into();
    }
    body
}

impl Station {
    /// Takes this for the station's password, as the handlers that confirm its reports must too.
    pub(super) fn use_password(&mut self, password: Hex, trial: &mut Trial<'_>) {
        let head = json!({"centre": self.claims.centre, "station": self.claims.station, "password": password});
        trial.note(|| json!({"save": {"head": head}}));
        trial.talk.set("head", from_json(&head));
        self.password = password;
    }

    fn frame(&self, function: u8, end: End, serial: u16, trial: &Trial<'_>) -> Frame {
        let instant = trial.talk.epoch().saturating_add(SignedDuration::from_nanos(trial.talk.now().0));
        let offset = Offset::from_hours(self.claims.utc_offset).unwrap_or(Offset::UTC);
        let header = Header {
            centre: Some(self.claims.centre),
            station: self.claims.station.clone(),
            password: self.password.clone(),
            function,
            end: Some(end),
            mode: Some(QUERY_MODE),
            ..Header::default()
        };
        Frame {
            header,
            body: Body::new(serial, Stamp::of(offset.to_datetime(instant.unwrap_or_default())), Vec::new()),
        }
    }

    fn command_frame(&self, command: &Command, fcb: u8, trial: &Trial<'_>) -> Frame {
        let mut frame = self.frame(command.function(), End::Enq, 0, trial);
        frame.header.fcb = Some(fcb).filter(|fcb| *fcb > 0);
        frame.body.elements = command.elements();
        frame
    }

    /// Sends a frame, sound or not. Only a flawed one is written down, as the fields `composed` with its flaw.
    fn send(&mut self, mut frame: Frame, flaw: Option<&Flaw>, trial: &mut Trial<'_>) -> Judged {
        let header = &mut frame.header;
        let change = match flaw {
            Some(Flaw::Password(bits)) => {
                header.password.0.iter_mut().zip(bits.to_be_bytes()).for_each(|(byte, bits)| *byte ^= bits);
                json!({"password": header.password})
            }
            Some(Flaw::Station(other)) => {
                header.station.clone_from(other);
                json!({"station": other})
            }
            Some(Flaw::Start) => {
                header.force.start = Some(NO_MARK);
                json!({"force": {"start": NO_MARK}})
            }
            Some(Flaw::End) => {
                header.force.end = Some(NO_MARK);
                json!({"force": {"end": NO_MARK}})
            }
            Some(Flaw::Checksum(_)) | None => Value::Null,
        };
        let built = self.dialect.build(&frame, Side::Server);
        let mut bytes = built.map_err(|error| Stop::from(FileError::new(error.0)))?;
        if let Some(Flaw::Checksum(place)) = flaw {
            let index = bytes.len().saturating_add_signed((*place).into());
            bytes[index] ^= 1;
            trial.note(|| json!({"send": {"fields": "{{ composed }}", "damage": {"flip": place}}}));
        } else if flaw.is_some() {
            trial.note(|| json!({"save": {"flaw": change}}));
            trial.note(|| json!({"send": {"fields": "{{ composed | merge(flaw) }}"}}));
        }
        match trial.send(&bytes, None) {
            // The station has not connected, so the frame is lost as it would be on a wire.
            Err(Halt::Stopped(Stop::Fail(_))) => Ok(()),
            sent => sent.map(drop),
        }
    }

    /// The next frame with this function, or damaged one. Reports are confirmed meanwhile.
    fn listen(
        &self,
        function: u8,
        patience: Nanos,
        trial: &mut Trial<'_>,
    ) -> Flow<Option<(Arc<Seen>, Option<Parsed>)>> {
        let last = RefCell::new(None);
        let heard = trial.listen(patience, |seen| {
            let parsed = self.dialect.parse(&seen.bytes, Side::Client.into()).ok();
            let is_wanted =
                parsed.as_ref().is_none_or(|parsed| parsed.is_damaged() || parsed.frame.header.function == function);
            last.replace(parsed);
            is_wanted
        })?;
        Ok(heard.map(|seen| (seen, last.into_inner())))
    }

    /// Finds a station that has hung up or gone to sleep, as the suite does.
    pub(super) fn go_online(&mut self, trial: &mut Trial<'_>) -> Flow {
        match trial.talk.run_fragment("online") {
            Err(Stop::Fail(_) | Stop::Skip(..) | Stop::Gone(_)) => Ok(()),
            flow => flow,
        }
    }

    /// Sends a command until it is answered, but so many times at most.
    pub(super) fn transmit(
        &mut self,
        command: &Command,
        fcb: u8,
        times: usize,
        trial: &mut Trial<'_>,
    ) -> Judged<Option<Answer>> {
        for round in 0..times {
            if round + 1 == TRANSMISSIONS {
                self.go_online(trial)?;
            }
            self.send(self.command_frame(command, fcb, trial), None, trial)?;
            let Some((seen, parsed)) = self.listen(command.function(), trial.talk.plan().defaults.timeout, trial)?
            else {
                continue;
            };
            return match parsed.filter(|parsed| !parsed.is_damaged() && seen.octets.flaw.is_none()) {
                Some(parsed) => Ok(Some(Answer { seen, parsed, is_repeated: round > 0 })),
                None => {
                    let title = "Gets the start, length, end and check of every frame right";
                    let deviation = Deviation::new(Symptom::Damaged, "damaged-answer", title, "SL/T 812.1 7.3.4.1");
                    Err(deviation.because(seen.damage().cloned().unwrap_or_default()).into())
                }
            };
        }
        Ok(None)
    }

    /// Sends a command that must be answered. `unanswered` is what it means if it is not.
    pub(super) fn ask(
        &mut self,
        command: &Command,
        fcb: u8,
        unanswered: Option<Deviation>,
        trial: &mut Trial<'_>,
    ) -> Judged<Answer> {
        let function = command.function();
        let with = || json!({"function": function, "body": body_of(command, fcb)});
        trial.note(|| json!({"use": "try", "with": with()}));
        trial.note(|| json!({"when": "answer is none", "then": [{"use": "online"}, {"use": "ask", "with": with()}]}));
        if let Some(answer) = self.transmit(command, fcb, TRANSMISSIONS, trial)? {
            return Ok(answer);
        }
        let deviation = unanswered.unwrap_or_else(|| {
            let clause = format!("{}; SL/T 812.1 6.3.2.4 d", command.clause());
            Deviation::new(
                Symptom::Unanswered,
                format!("{function:02x}h-unanswered"),
                message!("Answers function {function}H", function = format!("{function:02X}")),
                clause,
            )
        });
        Err(deviation
            .because(message!(
                "no answer to function {function}H, sent {count} times",
                function = format!("{function:02X}"),
                count = TRANSMISSIONS
            ))
            .into())
    }

    /// Ends an exchange. Says whether it was confirmed.
    pub(super) fn end(&mut self, answer: &Answer, ending: &Ending, trial: &mut Trial<'_>) -> Judged<bool> {
        let Frame { header, body } = &answer.parsed.frame;
        if answer.goes_on() {
            return self.take_the_rest(answer, trial).map(|()| true);
        }
        // Such a frame asks for no confirmation.
        if header.end == Some(End::Eot) || header.mode == Some(1) {
            return Ok(true);
        }
        let mut confirmation = self.frame(header.function, End::Esc, body.serial.unwrap_or_default(), trial);
        (confirmation.header.mode, confirmation.header.fcb) = (header.mode, header.fcb);
        match ending {
            Ending::Confirmed => {
                trial.note(|| json!({"use": "confirm", "with": {"to": "{{ answer }}"}}));
                self.send(confirmation, None, trial)?;
                // A confirmation is part of its query's exchange.
                trial.exchanges -= 1;
                return Ok(true);
            }
            Ending::Flawed(flaw) => {
                let with = json!({"to": "{{ answer }}", "serial": "{{ answer.serial }}", "end": "esc"});
                trial.note(|| json!({"use": "draft-confirmation", "with": with}));
                self.send(confirmation, Some(flaw), trial)?;
            }
            Ending::Withheld => {}
        }
        // Until the station has given up waiting, with whatever it repeats meanwhile (6.3.3.2 e).
        let wait = (self.response_timeout + self.timer_tolerance.min(self.response_timeout / 2)).scaled(1.25);
        trial.note(|| json!({"wait": {"for": spelt(wait), "discard": true}}));
        trial.talk.wait(wait)?;
        self.rejoin(trial).map(|()| false)
    }

    fn take_the_rest(&mut self, answer: &Answer, trial: &mut Trial<'_>) -> Judged {
        let function = answer.parsed.frame.header.function;
        trial.note(|| json!({"use": "whole-message", "with": {"function": function, "opening": "{{ answer }}"}}));
        trial.talk.set("function", function.into());
        trial.talk.set("opening", value_of(&answer.seen));
        match trial.talk.run_fragment("whole-message") {
            Err(Stop::Fail(finding)) => {
                let title = "Sends every frame of a long answer";
                Err(Deviation::new(Symptom::Unanswered, "unfinished-answer", title, "SL/T 812.1 6.3.2.4 d")
                    .because(finding.reason)
                    .into())
            }
            flow => Ok(flow?),
        }
    }

    /// A station may hang up on a bad frame (6.3.3.2 c), and the next good one may complete a frame that was not whole.
    fn rejoin(&mut self, trial: &mut Trial<'_>) -> Judged {
        trial.note(|| json!({"use": "online"}));
        match self.transmit(&self.probe(), 0, 1, trial)? {
            Some(answer) => trial.unnoted(|trial| self.end(&answer, &Ending::Confirmed, trial)).map(drop),
            None => Ok(self.go_online(trial)?),
        }
    }

    /// Asks at the spare address. A station that answers every address gives its own.
    pub(super) fn is_another_at_the_spare(&mut self, trial: &mut Trial<'_>) -> Flow<bool> {
        let probe = self.probe();
        let elsewhere = Flaw::Station(self.claims.spare_station.clone());
        unjudged(self.send(self.command_frame(&probe, 0, trial), Some(&elsewhere), trial))?;
        let heard = self.listen(probe.function(), trial.talk.plan().defaults.timeout, trial)?;
        unjudged(self.rejoin(trial))?;
        Ok(match heard {
            Some((_, Some(parsed))) => parsed.frame.header.station != self.claims.station,
            Some((_, None)) => true,
            None => false,
        })
    }

    /// Sends a command that must be discarded.
    pub(super) fn send_flawed(&mut self, command: &Command, flaw: &Flaw, trial: &mut Trial<'_>) -> Judged {
        let function = command.function();
        trial.note(|| {
            let mut what = to_fields(&json!({"function": function, "serial": 0, "end": "enq", "mode": QUERY_MODE}));
            what.extend(to_fields(&body_of(command, 0)));
            json!({"use": "compose", "with": {"what": what}})
        });
        self.send(self.command_frame(command, 0, trial), Some(flaw), trial)?;
        let silence = self.response_timeout.scaled(1.25);
        trial.note(|| json!({"silence": {"for": spelt(silence), "match": {"fields": {"function": function}}}}));
        if self.listen(function, silence, trial)?.is_none() {
            return self.rejoin(trial);
        }
        let [slug, words, clause] = flaw.words();
        let words = Message::phrase(words);
        let deviation = Deviation::new(
            Symptom::Answered,
            format!("answers-{slug}"),
            message!("Discards a frame with {words}", words),
            clause,
        );
        let answered = message!(
            "answered function {function}H in a frame with {words}",
            function = format!("{function:02X}"),
            words
        );
        Err(deviation.because(answered.followed_by("; ", "expected silence")).into())
    }

    pub(super) fn is_format2(&self) -> bool {
        self.dialect.frame == Format::Format2
    }
}
