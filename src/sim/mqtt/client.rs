//! A plain MQTT client that publishes and subscribes when it is told to.

use super::fault::Fault;
use super::{Session, Timer, client_device};
use crate::hex::Hex;
use crate::protocol::mqtt::{Kind, Packet, Subscription};
use crate::sim::{Arguments, Input, Io, JUST, Simulator, fixed};
use crate::time::Span;

const FILTER: &str = "wirecheck/down/+";

client_device! {
    /// What the vendor of an MQTT client states.
    Device {
        /// Its client id. If absent, any is accepted.
        client_id: Option<String> = None,
        /// Its user name. If absent, any or none is accepted.
        username: Option<String> = None,
        /// Its password. If absent, any or none is accepted.
        password: Option<String> = None,
    }
}

pub struct Client {
    session: Session,
    published: u32,
}

impl Client {
    fn publish(&mut self, arguments: &Arguments, io: &mut Io<Timer>) {
        let number = |name: &str| arguments.get(name).and_then(|text| text.parse::<u8>().ok());
        let qos = number("qos").unwrap_or((self.published % 3) as u8);
        let messages = (0..number("count").unwrap_or(1)).map(|_| {
            self.published = self.published.wrapping_add(1);
            Packet::publish("wirecheck/up", qos, format!("reading {}", self.published).into_bytes())
        });
        let messages = Vec::from_iter(messages);
        self.session.submit(messages, io);
    }
}

impl Simulator for Client {
    const NAME: &'static str = "mqtt-client";
    type Device = Device;
    type Fault = Fault;
    type Timer = Timer;

    fn start(device: Device, fault: Option<Fault>, io: &mut Io<Timer>) -> Self {
        let mut session = device.session();
        session.fault = fault;
        if fault == Some(Fault::PingsJustLate) {
            session.simulation.ping_delay = Span::Fixed(fixed(device.timer_tolerance) + JUST);
        }
        session.login.client_id = Some(device.client_id.unwrap_or_else(|| "wirecheck".into()));
        session.login.username = device.username.or_else(|| device.password.as_ref().map(|_| "wirecheck".into()));
        session.login.password = device.password.map(|password| Hex(password.into_bytes()));
        session.subscriptions = vec![Subscription { filter: FILTER.into(), qos: 2 }];
        Session::switch_on(io);
        Self { session, published: 0 }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match &input {
            Input::Timer(Timer::Report) => self.publish(&Arguments::new(), io),
            Input::Action { name, arguments } => match name.as_str() {
                "publish" => self.publish(arguments, io),
                "disconnect" => self.session.submit([Packet::new(Kind::Disconnect)], io),
                "unsubscribe" => {
                    self.session
                        .submit([Packet { filters: Some(vec![FILTER.into()]), ..Packet::new(Kind::Unsubscribe) }], io);
                }
                _ => {}
            },
            _ => {}
        }
        self.session.handle(input, io);
    }
}
