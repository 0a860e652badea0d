//! What an answer must hold (7.3.3, 7.3.4 and G.3).

use serde_json::json;

use super::Station;
use super::exchange::Answer;
use super::step::Command;
use crate::explore::subject::{Deviation, Judged, Symptom};
use crate::explore::trial::Trial;
use crate::hex::Hex;
use crate::message::{Message, message};
use crate::protocol::slt812::{Element, parameter};

/// The guides from here on are of groups, such as the address, and no parameters.
const FIRST_GROUP: u8 = 0xF0;

/// The parameters in an answer, without the address group before them.
pub fn parameters(answer: &Answer) -> impl Iterator<Item = (u8, &Element)> {
    let elements = answer.parsed.frame.body.elements.iter();
    elements.filter_map(|element| Some((element.guide().filter(|id| *id < FIRST_GROUP)?, element)))
}

pub fn data_of(answer: &Answer, id: u8) -> Option<&Hex> {
    parameters(answer).find(|(other, _)| *other == id).and_then(|(_, element)| element.data.as_ref())
}

/// How a suite says that the answer has this parameter with these data.
fn has_data(id: u8, data: &Hex) -> String {
    let found = format!("answer.elements | selectattr('id', 'defined') | selectattr('id', 'eq', '{id:02X}')");
    format!("{found} | map(attribute='data', default='') | list == ['{data}']")
}

fn shown(data: Option<&Hex>) -> Message {
    data.map_or("missing".into(), Message::text)
}

fn wrong(id: &str, title: &'static str, clause: &str) -> Deviation {
    Deviation::new(Symptom::WrongAnswer, id, title, clause)
}

impl Station {
    pub(super) fn check(&mut self, command: &Command, fcb: u8, answer: &Answer, trial: &mut Trial<'_>) -> Judged {
        self.check_header(fcb, answer, trial)?;
        if answer.goes_on() {
            return Ok(());
        }
        let station = self.claims.station.to_string();
        let address = answer.parsed.frame.body.elements.first().and_then(|element| element.value.as_str());
        let other = || {
            let address = address.map_or("of no station".into(), Message::text);
            let why = message!("the body has the address {address}", address);
            wrong("wrong-body-address", "Begins each body with its own address", command.clause()).because(why)
        };
        trial.require(address == Some(&station), || format!("answer.elements[0].value == '{station}'"), other)?;
        match command {
            Command::Query(_) => Ok(()),
            Command::Read(ids) => self.check_parameters(ids, answer, trial),
            Command::Write(values) => {
                values.iter().try_for_each(|(id, data)| check_echo(command, *id, data, answer, trial))
            }
            Command::ChangePassword { new, .. } => check_echo(command, parameter::PASSWORD, new, answer, trial),
        }
    }

    fn check_header(&mut self, fcb: u8, answer: &Answer, trial: &mut Trial<'_>) -> Judged {
        let header = &answer.parsed.frame.header;
        if let Some(problem) = answer.parsed.problems.first() {
            let title = "Lays out each field of its answers as the standard has it";
            let deviation = || {
                wrong(&format!("bad-{}", problem.code.replace('_', "-")), title, "SL/T 812.1 7.3.3.1")
                    .because(problem.message.clone())
            };
            trial.require(false, || format!("'{}' not in answer.problems", problem.code), deviation)?;
        }
        let is_ours =
            header.station == self.claims.station && header.centre.is_none_or(|centre| centre == self.claims.centre);
        let that =
            || "answer.station == head.station and answer.centre | default(head.centre) == head.centre".to_owned();
        let other = || {
            let why = message!(
                "the answer is from station {station}, to centre {centre}",
                station = header.station.to_string(),
                centre = header.centre.unwrap_or(self.claims.centre)
            );
            wrong("wrong-address", "Puts the agreed addresses in every answer", "SL/T 812.1 7.3.3.2").because(why)
        };
        trial.require(is_ours, that, other)?;
        let other = || {
            let deviation =
                wrong("wrong-password", "Puts the present password in every answer", "SL/T 812.1 7.3.4.2.5");
            deviation.because("the answer has another password than the query")
        };
        trial.require(header.password == self.password, || "answer.password == head.password".to_owned(), other)?;
        let other = || {
            let why =
                message!("FCB {fcb} was answered with FCB {answered}", fcb, answered = header.fcb.unwrap_or_default());
            wrong("fcb-not-returned", "Returns the FCB of the frame that it answers", "SL/T 812.1 7.3.4.3.4 c")
                .because(why)
        };
        trial.require(
            !self.is_format2() || fcb == 0 || header.fcb == Some(fcb),
            || format!("answer.fcb == {fcb}"),
            other,
        )?;

        // Messages to other centres may take numbers in between, and a repeated answer keeps its own.
        let serial = answer.parsed.frame.body.serial;
        let is_new = serial.is_none() || answer.is_repeated || serial != self.last_serial;
        let again = || {
            let why = message!("two answers have the serial number {serial}", serial = serial.unwrap_or_default());
            wrong("serial-repeated", "Gives each message a new serial number", "SL/T 812.1 7.3.3.3.1").because(why)
        };
        trial.require(is_new, || "answer.serial != last_serial".to_owned(), again)?;
        trial.note(|| json!({"save": {"last_serial": "{{ answer.serial | default(none) }}"}}));
        self.last_serial = serial;
        Ok(())
    }

    fn check_parameters(&self, ids: &[u8], answer: &Answer, trial: &mut Trial<'_>) -> Judged {
        let sorted = |ids: &mut dyn Iterator<Item = u8>| {
            let mut ids: Vec<String> = ids.map(|id| format!("{id:02X}")).collect();
            ids.sort_unstable();
            ids
        };
        let asked = sorted(&mut ids.iter().copied());
        let given = sorted(&mut parameters(answer).map(|(id, _)| id));
        let that = || {
            format!(
                "answer.elements[1:] | selectattr('id', 'defined') | map(attribute='id') | sort | list == {asked:?}"
            )
        };
        let others = || {
            let why = message!(
                "parameters {asked} were asked for, and {given} came",
                asked = Message::join(&asked, ", "),
                given = Message::join(&given, ", ")
            );
            wrong("other-parameters", "Answers a read with the parameters that were asked for", "SL/T 812.1 G.3.8")
                .because(why)
        };
        trial.require(asked == given, that, others)?;
        for id in ids {
            let known = self.known.iter().find(|known| known.id == *id);
            let Some(right) =
                known.map(|known| &known.data).or((*id == parameter::STATION).then_some(&self.claims.station))
            else {
                continue;
            };
            let found = data_of(answer, *id);
            let changed = || {
                let deviation = match known.and_then(|known| known.ignored) {
                    Some([slug, words, clause]) => Deviation::new(
                        Symptom::WrongState,
                        format!("acts-on-{slug}"),
                        message!("Changes nothing on a frame with {words}", words = Message::phrase(words)),
                        clause,
                    ),
                    None => Deviation::new(
                        Symptom::WrongState,
                        "not-read-back",
                        "Reads back each parameter as it was set",
                        "SL/T 812.1 G.3.12",
                    ),
                };
                deviation.because(message!(
                    "parameter {id}H is {found}; it was set to {right}",
                    id = format!("{id:02X}"),
                    found = shown(found),
                    right = right.to_string()
                ))
            };
            trial.require(found == Some(right), || has_data(*id, right), changed)?;
        }
        Ok(())
    }
}

fn check_echo(command: &Command, id: u8, data: &Hex, answer: &Answer, trial: &mut Trial<'_>) -> Judged {
    let echoed = data_of(answer, id);
    let other = || {
        let deviation =
            wrong(&format!("{:02x}h-not-echoed", command.function()), "Echoes what is written", command.clause());
        deviation.because(message!(
            "parameter {id}H was sent as {data}, and in the answer it is {echoed}",
            id = format!("{id:02X}"),
            data = data.to_string(),
            echoed = shown(echoed)
        ))
    };
    trial.require(echoed == Some(data), || has_data(id, data), other)
}
