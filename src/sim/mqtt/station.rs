//! An SL/T 812.1 station that reaches its centre through an MQTT broker (5.2.2.3 and 7.4.1.2).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ClientFault, Session, Timer, client_device};
use crate::hex::Hex;
use crate::protocol::mqtt::{Packet, Subscription};
use crate::protocol::slt812::function::{REAL_TIME, TIMED_REPORT};
use crate::sim::slt812::{Functions, Telemetry, station_device};
use crate::sim::{Input, InvalidKey, Io, Layered, Simulator};

station_device! {
    client_device,
    /// What the vendor of an SL/T 812.1 station with MQTT states.
    Device {
        /// The function codes that it has. The query is tested if 37H is among them.
        functions: Functions = Functions(vec![TIMED_REPORT, REAL_TIME]),
        /// How the centre's address is written in a topic.
        centre_in_topic: Digits = Digits::Hex,
        /// Its MQTT user name. If absent, any is accepted.
        username: Option<String> = None,
        /// Its MQTT password. If absent, any is accepted.
        mqtt_password: Option<String> = None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Digits {
    Hex,
    Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter, strum::EnumMessage, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Logs in without a user name and password.
    Anonymous,
    /// Puts its own address first in the topic.
    TopicReversed,
    /// Publishes at QoS 0.
    PublishesQos0,
    /// Subscribes at QoS 1, so that the centre's messages cannot arrive at QoS 2.
    SubscribesQos1,
    /// Publishes JSON.
    JsonPayload,
    /// Names another station in the body.
    WrongStation,
    /// Gives every report the same serial number.
    ConstantSerial,
    /// Does not answer a query.
    IgnoresQuery,
    /// Answers a query twice.
    AnswersTwice,
}

pub struct Station {
    fault: Option<Fault>,
    session: Session,
    telemetry: Telemetry,
    /// The levels of a topic: the centre's address and the station's.
    levels: [String; 2],
}

impl Station {
    fn publish(&mut self, function: u8, io: &mut Io<Timer>) {
        let ([centre, station], mut payload) = (&self.levels, self.telemetry.report(function, io.clock()));
        let (mut topic, mut qos) = (format!("{centre}/{station}/{function:02X}"), 1);
        match self.fault {
            Some(Fault::TopicReversed) => topic = format!("{station}/{centre}/{function:02X}"),
            Some(Fault::PublishesQos0) => qos = 0,
            Some(Fault::JsonPayload) => payload = br#"{"Z":12.345}"#.into(),
            _ => {}
        }
        self.session.submit([Packet::publish(topic, qos, payload)], io);
    }
}

impl Simulator for Station {
    const NAME: &'static str = "slt812-mqtt-station";
    type Device = Device;
    type Fault = Layered<Fault, ClientFault>;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.telemetry().validate()
    }

    fn can_have(fault: Self::Fault) -> bool {
        use ClientFault::*;
        match fault {
            Layered::Own(_) | Layered::Lower(TalksAfterDisconnect | SwappedAckId) => true,
            Layered::Lower(fault) => ClientFault::SHARED.contains(&fault),
        }
    }

    fn start(device: Device, fault: Option<Self::Fault>, io: &mut Io<Timer>) -> Self {
        let (fault, of_client) = Layered::split(fault);
        let (mut session, mut telemetry, station) = (device.session(), device.telemetry(), device.station.to_string());
        let centre = match device.centre_in_topic {
            Digits::Hex => format!("{:02X}", device.centre),
            Digits::Decimal => device.centre.to_string(),
        };
        let qos = if fault == Some(Fault::SubscribesQos1) { 1 } else { 2 };
        session.subscriptions = vec![Subscription { filter: format!("{station}/{centre}/+"), qos }];
        session.login.client_id = Some(station.clone());
        session.login.username = Some(device.username.unwrap_or_else(|| "station".into()));
        session.login.password = Some(Hex(device.mqtt_password.unwrap_or_else(|| "example-password".into()).into()));
        match fault {
            Some(Fault::Anonymous) => (session.login.username, session.login.password) = (None, None),
            Some(Fault::WrongStation) => telemetry.header.station.0.iter_mut().skip(4).for_each(|byte| *byte ^= 1),
            Some(Fault::ConstantSerial) => (telemetry.serial, telemetry.step) = (1, 0),
            _ => {}
        }
        session.fault = of_client;
        Session::switch_on(io);
        Self { fault, session, telemetry, levels: [centre, station] }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        if matches!(&input, Input::Timer(Timer::Report))
            || matches!(&input, Input::Action { name, .. } if name == "report")
        {
            self.publish(TIMED_REPORT, io);
        }
        let is_query = |message: &Packet| message.topic.as_ref().is_some_and(|topic| topic.ends_with("/37"));
        let queries = self.session.handle(input, io).into_iter().filter(is_query).count();
        let answers = match self.fault {
            Some(Fault::IgnoresQuery) => 0,
            Some(Fault::AnswersTwice) => 2 * queries,
            _ => queries,
        };
        (0..answers).for_each(|_| self.publish(REAL_TIME, io));
    }
}
