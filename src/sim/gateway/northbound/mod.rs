//! A gateway as its platform sees it: an MQTT client with a signed login and a header on every message.

mod fault;

use base64::prelude::{BASE64_STANDARD, Engine};
pub use fault::Fault;
use jiff::{SignedDuration, Timestamp};

use super::device::{Device, PasswordEncoding, Topic, TopicOrder};
use crate::hex::{self, Hex};
use crate::protocol::gateway::{Frame, Message, PacketType, Parameter, SensorId, password};
use crate::protocol::mqtt::{Packet, Subscription};
use crate::sim::mqtt::{ClientFault, Session, Timer};
use crate::sim::{Input, InvalidKey, Io, Layered, Simulator};

pub struct Gateway {
    device: Device,
    fault: Option<Fault>,
    pub(super) session: Session,
    powered_up: Timestamp,
}

impl Gateway {
    /// A gateway whose platform is on `link`. It has not connected yet.
    pub(super) fn new(device: Device, fault: Option<Fault>, link: &'static str, io: &Io<Timer>) -> Self {
        let mut session = device.session();
        let id = &device.device_id;
        let middle = if device.topic_order == TopicOrder::Tables { format!("{id}/v1") } else { format!("v1/{id}") };
        if fault != Some(Fault::NoSubscription) {
            let subscription = |last| Subscription { filter: format!("app/gw/{middle}/{last}"), qos: 2 };
            session.subscriptions = ["cmd", "data"].map(subscription).into();
        }
        session.link = link;
        Self { device, fault, session, powered_up: io.clock() }
    }

    /// Takes any input for its session, and gives the messages that it brought.
    pub(super) fn receive(&mut self, input: Input<Timer>, io: &mut Io<Timer>) -> Vec<Packet> {
        match &input {
            Input::Opened { .. } => self.sign_in(io),
            Input::Closed { .. } if self.has(Fault::SubscribesOnce) => self.session.subscriptions.clear(),
            _ => {}
        }
        self.session.handle(input, io)
    }

    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    /// Table 4-17.
    fn sign_in(&mut self, io: &Io<Timer>) {
        let ahead = SignedDuration::from_hours(if self.has(Fault::LocalHour) { 8 } else { 0 });
        let hour = io.clock().checked_add(ahead).unwrap_or_default().strftime("%Y%m%d%H").to_string();
        let (id, kind) = self.device.node_id.as_ref().map_or((&self.device.device_id, 0), |node| (node, 2));
        let mut password = match self.fault {
            Some(Fault::WrongSecret) => password("another secret", &hour),
            Some(Fault::SwappedHmac) => password(&hour, &self.device.secret),
            _ => password(&self.device.secret, &hour),
        };
        if (self.device.password_encoding == PasswordEncoding::Base64) != self.has(Fault::OtherPasswordEncoding) {
            password = BASE64_STANDARD.encode(hex::parse(&password).unwrap_or_default());
        }
        let client_id = if self.has(Fault::BareClientId) { id.clone() } else { format!("{id}_{kind}_1_{hour}") };
        self.session.login.username = Some(if self.has(Fault::WrongUsername) { "admin".into() } else { id.clone() });
        self.session.login.password = (!self.has(Fault::NoPassword)).then(|| Hex(password.into()));
        self.session.login.client_id = Some(client_id);
    }

    fn forward_reading(&mut self, qos: u8, io: &mut Io<Timer>) {
        let code = if self.has(Fault::ReservedParameter) { 5000 } else { 1 };
        let parameters = Some(vec![Parameter::new(code, io.clock().as_second()), Parameter::new(38, 21.5)]);
        let message = Message {
            handling: Message::PARTLY_PARSED,
            device_code: if self.has(Fault::UnlistedDevice) { 9 } else { Message::WIRELESS },
            payload_type: Message::SENSOR_FRAME,
            sensor: Some(Frame { parameters, ..Frame::new(SensorId::EXAMPLE, PacketType::Data) }),
            ..Message::default()
        };
        self.publish(Topic::Data, qos, message, io);
    }

    fn publish_own(&mut self, topic: Topic, payload_type: u16, payload: &[u8], io: &mut Io<Timer>) {
        let device_code = if self.has(Fault::WrongSource) { Message::WIRELESS } else { Message::THIS_DEVICE };
        let payload = Some(payload.get(usize::from(self.has(Fault::BrokenJson))..).unwrap_or_default().into());
        let message = Message { handling: Message::OWN_DATA, device_code, payload_type, payload, ..Message::default() };
        self.publish(if self.has(Fault::OneTopic) { Topic::Data } else { topic }, 1, message, io);
    }

    pub(super) fn publish(&mut self, topic: Topic, qos: u8, mut message: Message, io: &mut Io<Timer>) {
        let clock = io.clock();
        let time = match self.fault {
            Some(Fault::MillisecondTimestamp) => clock.as_millisecond(),
            Some(Fault::FrozenTimestamp) => self.powered_up.as_second(),
            Some(Fault::LocalTimestamp) => clock.as_second() + 8 * 3600,
            _ => clock.as_second(),
        };
        (message.timestamp, message.reserved) = (time.unsigned_abs(), self.has(Fault::ReservedSet).into());
        let Ok(mut bytes) = message.to_bytes(self.device.fragment_size_order) else { return };
        match self.fault {
            Some(Fault::ShortHeader) => drop(bytes.drain(8..10)),
            Some(Fault::LittleEndianHeader) => bytes[..8].chunks_mut(2).for_each(<[u8]>::reverse),
            Some(Fault::BadChecksum) if message.sensor.is_some() => {
                bytes.iter_mut().rev().take(1).for_each(|byte| *byte ^= 1)
            }
            _ => {}
        }
        let version = if self.has(Fault::WrongTopic) { 2 } else { 1 };
        let is_unlisted = self.has(Fault::UnlistedTopic) && message.sensor.is_some();
        let topic = if is_unlisted { "readings".to_owned() } else { topic.to_string() };
        self.session.submit([Packet::publish(format!("app/gw/v{version}/{topic}"), qos, bytes)], io);
    }

    fn obey(&mut self, message: &Packet, io: &mut Io<Timer>) {
        let is_command = message.topic.as_ref().is_some_and(|topic| topic.ends_with("/cmd"));
        let request = message.payload.as_ref().and_then(|payload| payload.0.get(Message::HEADER_LENGTH..));
        let known = self.device.commands.iter().find(|command| Some(command.request.0.as_slice()) == request);
        if let Some(command) = known.filter(|_| is_command && !self.has(Fault::IgnoresCommands)).cloned() {
            self.publish_own(command.reply_topic, command.payload_type, &command.reply.0, io);
        }
    }
}

impl Simulator for Gateway {
    const NAME: &'static str = "gateway";
    type Device = Device;
    type Fault = Layered<Fault, ClientFault>;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.validate()
    }

    fn can_have(fault: Self::Fault) -> bool {
        use ClientFault::*;
        match fault {
            Layered::Own(_) | Layered::Lower(AcceptsBadFlags | AcknowledgesQos0 | WrongKeepAlive | SwappedAckId) => {
                true
            }
            Layered::Lower(NeverPings | PingsLate | ReceivingDelaysPing | EarlyPubrel | WrongPubrelId) => true,
            Layered::Lower(fault) => ClientFault::SHARED.contains(&fault),
        }
    }

    fn start(device: Device, fault: Option<Self::Fault>, io: &mut Io<Timer>) -> Self {
        let (fault, of_client) = Layered::split(fault);
        let mut gateway = Self::new(device, fault, "main", io);
        gateway.session.fault = of_client;
        Session::switch_on(io);
        gateway
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match &input {
            Input::Timer(Timer::Report) => self.forward_reading(1, io),
            Input::Action { name, arguments } => match name.as_str() {
                "publish" if arguments.get("qos").is_some_and(|qos| qos == "2") => self.forward_reading(2, io),
                "publish" => self.forward_reading(1, io),
                "publish-info" => self.publish_own(Topic::Info, Message::JSON, br#"{"model":"simulator"}"#, io),
                "publish-warning" => self.publish_own(Topic::Warning, Message::JSON, br#"{"alarm":"door open"}"#, io),
                _ => {}
            },
            _ => {}
        }
        for message in self.receive(input, io) {
            self.obey(&message, io);
        }
    }
}
