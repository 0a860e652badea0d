//! What a station does when the centre asks (G.3.5 to G.3.12).

use std::collections::BTreeMap;

use jiff::SignedDuration;

use super::exchange::Style;
use super::readings::{NAMED_QUERY, USUAL_CLASS};
use super::{Fault, Station};
use crate::device::Stored;
use crate::hex::Hex;
use crate::protocol::slt812::{Body, Element, End, Format, Frame, Stamp, function, parameter};
use crate::sim::Io;
use crate::sim::slt812::device::Device;
use crate::sim::slt812::endpoint::Timer;

const VERSION: &str = "wirecheck-station-1";
const PERIOD_QUERY: u8 = 0x38;
/// A clock that is further off is set twice (G.3.11).
const FAR_OFF: SignedDuration = SignedDuration::from_mins(5);

/// What waits for the centre's final confirmation.
#[derive(Clone)]
pub enum Change {
    Parameters(Vec<(u8, Hex)>),
    /// To the time of that confirmation, which is the second of G.3.11's two.
    Clock,
    FactoryReset,
}

/// Table F.1, by guide.
pub struct Configuration(BTreeMap<u8, Hex>);

impl Configuration {
    pub fn factory(device: &Device) -> Self {
        let class = device.class.unwrap_or(USUAL_CLASS) as u8;
        let values: [(u8, &[u8]); 8] = [
            (0x01, &[device.centre, 0, 0, 0]),
            (parameter::STATION, &device.station.0),
            (parameter::PASSWORD, &device.password.0),
            // 192.0.2.1, port 5000: an address that is set aside for documentation.
            (0x04, &[0x02, 0x19, 0x20, 0x00, 0x00, 0x20, 0x01, 0x00, 0x50, 0x00]),
            (0x05, &[0x00]),
            (0x0C, &[device.work_mode as u8]),
            (0x0D, &[0x80, 0x01]),
            (0x10, &[class]),
        ];
        Self(values.into_iter().map(|(id, data)| (id, data.into())).collect())
    }

    pub fn stored(&self) -> Stored {
        self.0.iter().map(|(id, data)| (format!("parameter {id:02X}H"), data.to_string().into())).collect()
    }
}

impl Station {
    fn address(&self) -> Element {
        Element::address(&self.link.device.station, None)
    }

    pub(super) fn parameters(&self, ids: &[u8]) -> Vec<Element> {
        let wanted =
            self.configuration.0.iter().filter(|(id, _)| ids.contains(id) || self.has(Fault::SendsAllParameters));
        std::iter::once(self.address()).chain(wanted.map(|(id, data)| Element::raw(*id, &data.0))).collect()
    }

    /// The elements of the answer, and what is to change; `None` if the command is not valid.
    fn consider(&self, command: &Frame, io: &Io<Timer>) -> Option<(Vec<Element>, Option<Change>)> {
        let given = command.body.elements.iter().filter(|element| element.guide().is_some_and(|id| id < 0xF0));
        let ids: Vec<u8> = given.clone().filter_map(Element::guide).collect();
        let mut values: Vec<(u8, Hex)> =
            given.filter_map(|element| element.guide().zip(element.data.clone())).collect();
        let change = match command.header.function {
            function::READ_CONFIGURATION if self.has(Fault::OmitsParameter) => {
                return Some((self.parameters(ids.split_last()?.1), None));
            }
            function::READ_CONFIGURATION if self.has(Fault::ReadsOtherParameters) => {
                let others: Vec<u8> = self.configuration.0.keys().copied().filter(|id| !ids.contains(id)).collect();
                return Some((self.parameters(&others), None));
            }
            function::WRITE_CONFIGURATION if self.has(Fault::EchoesOldValues) => {
                return Some((self.parameters(&ids), Some(Change::Parameters(values))));
            }
            NAMED_QUERY => return Some((self.named_readings(&command.body.elements, io), None)),
            function::READ_CONFIGURATION => return Some((self.parameters(&ids), None)),
            function::WRITE_CONFIGURATION => Some(Change::Parameters(values.clone())),
            function::CHANGE_PASSWORD => {
                let [(parameter::PASSWORD, old), (parameter::PASSWORD, _)] = values.as_slice() else { return None };
                (*old == self.link.device.password || self.has(Fault::IgnoresOldPassword)).then_some(())?;
                values.remove(0);
                Some(Change::Parameters(values.clone()))
            }
            function::FACTORY_RESET
                if command.body.elements.is_empty() && !self.has(Fault::ResetsWithoutIdentifier) =>
            {
                return None;
            }
            function::FACTORY_RESET => Some(Change::FactoryReset),
            function::SET_CLOCK => Some(Change::Clock),
            function::VERSION | function::READ_CLOCK | 0x42 | 0x43 | 0x47 | 0x4B..=0x50 => None,
            other => return Some((self.readings(other, io), None)),
        };
        values.retain(|_| matches!(change, Some(Change::Parameters(_))));
        let echoed = values.iter().map(|(id, data)| Element::raw(*id, &data.0));
        Some((std::iter::once(self.address()).chain(echoed).collect(), change))
    }

    pub(super) fn obey(&mut self, command: &Frame, io: &mut Io<Timer>) {
        let (function, delay) = (command.header.function, self.link.answer_delay());
        if self.held {
            self.hold(io);
        }
        if let Some(control) = &command.body.control {
            let delay = delay + self.plant.extra_delay(&self.link);
            for answer in self.plant.command(function, control, &self.link.device, io.now()) {
                let frame =
                    self.link.reply(&command.header, End::Etx, Body { control: Some(answer), ..Body::default() });
                self.link.send(&frame, delay, io);
            }
            return;
        }
        let valid = self.consider(command, io).filter(|_| self.claims(function) && !self.has(Fault::IgnoresQuery));
        let Some((elements, change)) = valid else { return };
        let serial = if self.has(Fault::AnswersKeepSerial) { self.serial } else { self.next_serial() };
        let mut body = self.link.body(serial, elements, io);
        if self.has(Fault::StaleKeepAliveTime) {
            self.remembered_time.clone_from(&body.sent_at);
        }
        if function == function::VERSION && !self.has(Fault::MiscountsVersion) {
            body.version = Some(VERSION.to_owned());
        } else if function == function::VERSION && self.link.device.frame != Format::Ascii {
            body.data = Some(Hex([&[VERSION.len() as u8 + 1], VERSION.as_bytes()].concat()));
        }
        let style = if function == PERIOD_QUERY { Style::Stepwise } else { Style::Single };
        let mut answer = self.exchange(self.link.reply(&command.header, End::Etx, body), style);
        answer.change.clone_from(&change);
        self.answer = Some(answer);
        self.transmit(Timer::Theirs, None, delay, io);
        if let Some(change) = change.filter(|_| self.has(Fault::ChangesUnconfirmed)) {
            self.apply(change, command, io);
        }
    }

    pub(super) fn obey_in_silence(&mut self, command: &Frame, io: &Io<Timer>) {
        if let Some((_, Some(change))) = self.consider(command, io) {
            self.apply(change, command, io);
        }
    }

    pub(super) fn apply(&mut self, change: Change, cause: &Frame, io: &Io<Timer>) {
        match change {
            _ if self.has(Fault::ForgetsChanges) => {}
            Change::Clock => {
                if let Some(time) = cause.body.sent_at.as_ref().and_then(Stamp::time) {
                    let clock = self.link.clock(io);
                    if time.duration_since(clock).abs() > FAR_OFF && self.has(Fault::NeedsTwoClockCommands) {
                        self.awaits_second_clock_command = !self.awaits_second_clock_command;
                        if self.awaits_second_clock_command {
                            return;
                        }
                    }
                    let date = if self.has(Fault::KeepsDate) { clock.date() } else { time.date() };
                    self.link.skew += date.to_datetime(time.time()).duration_since(clock);
                }
            }
            Change::FactoryReset => self.configuration = Configuration::factory(&self.link.device),
            Change::Parameters(values) => {
                for (id, data) in values {
                    match (id, data.0.len()) {
                        (parameter::STATION, 5) => self.link.device.station = data.clone(),
                        (parameter::PASSWORD, 2) => self.link.device.password = data.clone(),
                        _ => {}
                    }
                    self.configuration.0.insert(id, data);
                }
            }
        }
    }
}
