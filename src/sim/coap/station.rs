//! The station: its reports, and its LwM2M registration.

use super::endpoint::{Endpoint, Timer};
use super::fault::Fault;
use crate::hex::Hex;
use crate::protocol::coap::{Code, Kind, Message, OptionValue};
use crate::protocol::slt812::function::TIMED_REPORT;
use crate::sim::slt812::{Functions, Telemetry, station_device};
use crate::sim::{Input, InvalidKey, Io, JUST, Prompting, Simulator, device_file, fixed};
use crate::time::{Nanos, Span};

const CONTENT_FORMAT: u16 = 12;
const LINK_FORMAT: u8 = 40;
const OCTET_STREAM: u8 = 42;
const REPORT_PERIOD: Nanos = Nanos::millis(500);

station_device! {
    device_file,
    /// What the vendor of an SL/T 812.1 station with CoAP states.
    Device {
        /// The function codes that it has. A CoAP payload names none, so this changes nothing.
        functions: Functions = Functions(vec![TIMED_REPORT]),
        /// ACK_TIMEOUT: the least time before the first retransmission.
        ack_timeout: Span = Span::seconds(2),
        /// ACK_RANDOM_FACTOR: the greatest time, as a multiple of that.
        ack_random_factor: f64 = 1.5,
        /// MAX_RETRANSMIT.
        retries: u8 = 4,
        /// How far a retransmission may be off its time. RFC 7252 allows nothing for timers and networks.
        timer_tolerance: Span = Span::millis(100),
        /// The longest that it takes to answer a message.
        response_timeout: Span = Span::seconds(1),
        /// The longest time between the reports that it sends unasked.
        report_interval: Span = Span::seconds(300),
        /// Its LwM2M endpoint name. If absent, it does not use LwM2M.
        endpoint: Option<String> = None,
        /// How the simulator behaves where CoAP leaves a choice.
        simulation: Simulation = Simulation::default(),
    }
}

device_file! {
    /// The choices of a simulated station.
    #[schemars(rename = "CoapSimulation")]
    Simulation {
        /// Its first timeout. By default, midway in its range.
        first_retry_after: Option<Span> = None,
    }
}

pub struct Station {
    endpoint: Endpoint,
    telemetry: Telemetry,
    name: Option<String>,
    location: Vec<String>,
}

impl Station {
    fn request(&self, code: Code, path: &[String], content: Option<(u8, Vec<u8>)>) -> Message {
        let kind = if self.endpoint.has(Fault::NonConfirmable) { Kind::Non } else { Kind::Con };
        let mut request = Message { kind, code, path: path.into(), ..Message::default() };
        if let Some((format, payload)) = content {
            let format = if self.endpoint.has(Fault::BadOption) { vec![0, 0, format] } else { vec![format] };
            (request.options, request.payload) = (vec![OptionValue::new(CONTENT_FORMAT, &format)], Hex(payload));
        }
        request
    }

    fn act(&mut self, action: &str, io: &mut Io<Timer>) {
        let request = match action {
            "register" => {
                let name = self.name.iter().filter(|_| !self.endpoint.has(Fault::NoEndpointName));
                let query =
                    name.map(|name| format!("ep={name}")).chain(["lt=300".into(), "lwm2m=1.0".into()]).collect();
                Message {
                    query,
                    ..self.request(Code::POST, &["rd".into()], Some((LINK_FORMAT, b"</1/0>,</3/0>".into())))
                }
            }
            "update" => self.request(Code::POST, &self.location, None),
            "deregister" => self.request(Code::DELETE, &self.location, None),
            _ => {
                let payload = match self.endpoint.fault {
                    Some(Fault::JsonPayload) => br#"{"Z":12.345}"#.into(),
                    Some(Fault::EmptyReport) => Vec::new(),
                    _ => self.telemetry.report(TIMED_REPORT, io.clock()),
                };
                self.request(Code::POST, &["report".into()], Some((OCTET_STREAM, payload)))
            }
        };
        self.endpoint.request(request, io);
    }
}

impl Simulator for Station {
    const NAME: &'static str = "slt812-coap-station";
    type Device = Device;
    type Fault = Fault;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        if !(1.0..=10.0).contains(&device.ack_random_factor) {
            return Err(("ack_random_factor", "it is from 1 to 10".into()));
        } else if device.retries > 10 {
            return Err(("retries", "it is at most 10, since each doubles the wait".into()));
        }
        device.telemetry().validate()
    }

    fn start(device: Device, fault: Option<Fault>, io: &mut Io<Timer>) -> Self {
        let (least, beyond) = (fixed(device.ack_timeout), fixed(device.timer_tolerance) + JUST);
        let greatest = least.scaled(device.ack_random_factor);
        let (mut endpoint, mut telemetry) = (Endpoint::default(), device.telemetry());
        endpoint.fault = fault;
        endpoint.first_timeout = device.simulation.first_retry_after.map_or((least + greatest) / 2, fixed);
        endpoint.most_retransmissions = device.retries;
        match fault {
            Some(Fault::RetriesEarly) => endpoint.first_timeout = least / 2,
            Some(Fault::RetriesJustEarly) => endpoint.first_timeout = least - beyond,
            Some(Fault::RetriesJustLate) => endpoint.first_timeout = greatest + beyond,
            Some(Fault::OneRetryTooMany) => endpoint.most_retransmissions += 1,
            Some(Fault::NoRetries) => endpoint.most_retransmissions = 0,
            Some(Fault::WrongStation) => telemetry.header.station.0.iter_mut().skip(4).for_each(|byte| *byte ^= 1),
            _ => {}
        }
        let mut station = Self { endpoint, telemetry, name: device.endpoint, location: vec!["rd".into()] };
        if io.prompting() == Prompting::Unattended {
            io.wake_after(REPORT_PERIOD, Timer::Report);
            if station.name.is_some() {
                station.act("register", io);
            }
        }
        station
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { .. } => self.endpoint.opened(io),
            Input::Closed { .. } => self.endpoint.closed(),
            Input::Bytes { octets, .. } => {
                let response = self.endpoint.receive(&Vec::from_iter(octets.iter().map(|octet| octet.value)), io);
                let created = response.filter(|response| response.code == Code::CREATED);
                if let Some(created) = created.filter(|_| !self.endpoint.has(Fault::ForgetsLocation)) {
                    self.location = created.location;
                }
            }
            Input::Timer(Timer::Retransmit) => self.endpoint.retransmit(io),
            Input::Timer(Timer::Report) => {
                io.wake_after(REPORT_PERIOD, Timer::Report);
                if self.endpoint.is_idle() {
                    self.act("report", io);
                }
            }
            Input::Action { name, arguments } => {
                let count: u8 = arguments.get("count").and_then(|count| count.parse().ok()).unwrap_or(1);
                (0..count).for_each(|_| self.act(&name, io));
            }
            Input::ActionsEnded => self.endpoint.abandon(),
            Input::Break { .. } => {}
        }
    }
}
