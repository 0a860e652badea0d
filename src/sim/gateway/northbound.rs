//! A gateway as its platform sees it: an MQTT client with a signed login and a header on every message.

use jiff::SignedDuration;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::protocol::gateway::{ByteOrder, Frame, Message, PacketType, Parameter, SensorId, password};
use crate::protocol::mqtt::{Packet, Subscription};
use crate::sim::mqtt::{ClientFault, Layered, OwnFault, Session, Timer, client_device, device_file};
use crate::sim::{Input, Io, Simulator};
use crate::time::Span;

const HEADER_LENGTH: usize = 16;

client_device! {
    /// What the vendor of a substation IoT gateway states.
    Device {
        /// Its deviceId (设备ID).
        device_id: String = "gateway-0001".into(),
        /// Its nodeId, if it logs in with that.
        node_id: Option<String> = None,
        /// The secret from which it makes its password.
        secret: String = "example-secret".into(),
        /// Where its id stands in the topics that it subscribes to.
        topic_order: TopicOrder = TopicOrder::Tables,
        /// How far its timestamps may be from this computer's clock.
        clock_tolerance: Span = Span::seconds(300),
        /// Its commands, which the specification leaves to the vendor.
        commands: Vec<Command> = Vec::new(),
        /// Whether to send it a packet with wrong flags, on which table 4-3 has it close the connection.
        malformed_packets: bool = false,
        /// The byte order of a fragment's SIZE in the sensor frames that it forwards.
        fragment_size_order: ByteOrder = ByteOrder::LowFirst,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TopicOrder {
    /// `app/gw/ID/v1/cmd`, as in table 4-16.
    Tables,
    /// `app/gw/v1/ID/cmd`, as in the sentence above it.
    Prose,
}

device_file! {
    /// A command and its reply.
    Command {
        /// A slug for the case's id.
        name: String = "command".into(),
        /// The header's payload type (协议类型).
        payload_type: u16 = Message::JSON,
        /// What follows the header.
        request: Hex = Hex::default(),
        /// The last level of the reply's topic: `data`, `info` or `warning`.
        reply_topic: String = "info".into(),
        /// What the reply begins with after its header.
        reply: Hex = Hex::default(),
        /// Whether it changes the gateway.
        writes: bool = true,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter, strum::EnumMessage, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Logs in with its bare id as the client id.
    BareClientId,
    /// Puts the hour of Beijing time, not of UTC, in its client id.
    LocalHour,
    /// Logs in with another user name than its id.
    WrongUsername,
    /// Signs with another secret.
    WrongSecret,
    /// Logs in without a password.
    NoPassword,
    /// Takes the secret for the key of the HMAC.
    SwappedHmac,
    /// Publishes under `app/gw/v2`.
    WrongTopic,
    /// Publishes its information and warnings on the data topic.
    OneTopic,
    /// Subscribes to nothing.
    NoSubscription,
    /// Gives its timestamp 6 bytes, so that the header has 14.
    ShortHeader,
    /// Sends the header's numbers low byte first.
    LittleEndianHeader,
    /// Leaves something in the reserved field.
    ReservedSet,
    /// Counts its timestamp in milliseconds.
    MillisecondTimestamp,
    /// Names a device code that the table does not have.
    UnlistedDevice,
    /// Names a sensor as the source of its own messages.
    WrongSource,
    /// Calls text JSON that is none.
    BrokenJson,
    /// Forwards sensor frames with a wrong CRC.
    BadChecksum,
    /// Forwards a parameter of a reserved type.
    ReservedParameter,
    /// Does not reply to commands.
    IgnoresCommands,
}

impl OwnFault for Fault {
    const FURTHER: &[ClientFault] =
        &[ClientFault::AcceptsBadFlags, ClientFault::WrongKeepAlive, ClientFault::SwappedAckId];
}

pub struct Gateway {
    device: Device,
    fault: Option<Fault>,
    session: Session,
}

impl Gateway {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    /// Table 4-17.
    fn sign_in(&mut self, io: &Io<Timer>) {
        let ahead = SignedDuration::from_hours(if self.has(Fault::LocalHour) { 8 } else { 0 });
        let hour = io.clock().checked_add(ahead).unwrap_or_default().strftime("%Y%m%d%H").to_string();
        let (id, kind) = self.device.node_id.as_ref().map_or((&self.device.device_id, 0), |node| (node, 2));
        let password = match self.fault {
            Some(Fault::WrongSecret) => password("another secret", &hour),
            Some(Fault::SwappedHmac) => password(&hour, &self.device.secret),
            _ => password(&self.device.secret, &hour),
        };
        let client_id = if self.has(Fault::BareClientId) { id.clone() } else { format!("{id}_{kind}_1_{hour}") };
        self.session.login.username = Some(if self.has(Fault::WrongUsername) { "admin".into() } else { id.clone() });
        self.session.login.password = (!self.has(Fault::NoPassword)).then(|| Hex(password.into()));
        self.session.login.client_id = Some(client_id);
    }

    fn forward_reading(&mut self, io: &mut Io<Timer>) {
        let code = if self.has(Fault::ReservedParameter) { 5000 } else { 1 };
        let parameters = Some(vec![Parameter::new(code, io.clock().as_second()), Parameter::new(38, 21.5)]);
        let message = Message {
            handling: Message::PARTLY_PARSED,
            device_code: if self.has(Fault::UnlistedDevice) { 9 } else { Message::WIRELESS },
            payload_type: Message::SENSOR_FRAME,
            sensor: Some(Frame { parameters, ..Frame::new(SensorId::EXAMPLE, PacketType::Data) }),
            ..Message::default()
        };
        self.publish("data", message, io);
    }

    fn publish_own(&mut self, topic: &str, payload_type: u16, payload: &[u8], io: &mut Io<Timer>) {
        let device_code = if self.has(Fault::WrongSource) { Message::WIRELESS } else { Message::THIS_DEVICE };
        let payload = Some(payload.get(usize::from(self.has(Fault::BrokenJson))..).unwrap_or_default().into());
        let message = Message { handling: Message::OWN_DATA, device_code, payload_type, payload, ..Message::default() };
        self.publish(if self.has(Fault::OneTopic) { "data" } else { topic }, message, io);
    }

    fn publish(&mut self, topic: &str, mut message: Message, io: &mut Io<Timer>) {
        let clock = io.clock();
        let time = if self.has(Fault::MillisecondTimestamp) { clock.as_millisecond() } else { clock.as_second() };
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
        self.session.submit([Packet::publish(format!("app/gw/v{version}/{topic}"), 1, bytes)], io);
    }

    fn obey(&mut self, message: &Packet, io: &mut Io<Timer>) {
        let is_command = message.topic.as_ref().is_some_and(|topic| topic.ends_with("/cmd"));
        let request = message.payload.as_ref().and_then(|payload| payload.0.get(HEADER_LENGTH..));
        let known = self.device.commands.iter().find(|command| Some(command.request.0.as_slice()) == request);
        if let Some(command) = known.filter(|_| is_command && !self.has(Fault::IgnoresCommands)).cloned() {
            self.publish_own(&command.reply_topic, command.payload_type, &command.reply.0, io);
        }
    }
}

impl Simulator for Gateway {
    const NAME: &'static str = "gateway";
    type Device = Device;
    type Fault = Layered<Fault>;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), (&'static str, String)> {
        if device.device_id.is_empty() || device.device_id.contains(['/', '+', '#']) {
            return Err(("device_id", "it is a level of a topic, so it cannot be empty or hold /, + or #".into()));
        }
        match device.commands.iter().find(|command| !["data", "info", "warning"].contains(&&*command.reply_topic)) {
            Some(command) => Err(("commands", format!("`{}` is not data, info or warning", command.reply_topic))),
            None => Ok(()),
        }
    }

    fn start(device: Device, fault: Option<Self::Fault>, io: &mut Io<Timer>) -> Self {
        let (fault, of_client) = Layered::split(fault);
        let (mut session, id) = (device.session(), &device.device_id);
        let middle = if device.topic_order == TopicOrder::Tables { format!("{id}/v1") } else { format!("v1/{id}") };
        if fault != Some(Fault::NoSubscription) {
            let subscription = |last| Subscription { filter: format!("app/gw/{middle}/{last}"), qos: 1 };
            session.subscriptions = ["cmd", "data"].map(subscription).into();
        }
        session.fault = of_client;
        Session::switch_on(io);
        Self { device, fault, session }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match &input {
            Input::Opened { .. } => self.sign_in(io),
            Input::Timer(Timer::Report) => self.forward_reading(io),
            Input::Action { name, .. } => match name.as_str() {
                "publish" => self.forward_reading(io),
                "publish-info" => self.publish_own("info", Message::JSON, br#"{"model":"simulator"}"#, io),
                "publish-warning" => self.publish_own("warning", Message::JSON, br#"{"alarm":"door open"}"#, io),
                _ => {}
            },
            _ => {}
        }
        for message in self.session.handle(input, io) {
            self.obey(&message, io);
        }
    }
}
