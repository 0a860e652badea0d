//! A gateway between its sensors, on the link `main`, and its platform, on the link `platform`.

mod answer;
mod fault;
mod forward;

use fault::Fault;
use forward::{Destination, Unit};

use super::device::Device;
use super::northbound;
use crate::protocol::gateway::{Readings, SensorId};
use crate::protocol::{Side, Splitter};
use crate::sim::mqtt::Timer;
use crate::sim::{Input, InvalidKey, Io, Layered, Simulator};
use crate::time::Nanos;
use crate::transcript::Port;

const PLATFORM: &str = "platform";
/// The silence that ends a frame without a length, or one that was cut short.
const END_OF_FRAME: Nanos = Nanos::millis(50);

pub struct Forwarder {
    device: Device,
    fault: Option<Fault>,
    readings: Readings,
    /// Its side towards the platform, if the rig has that link.
    client: Option<northbound::Gateway>,
    sensors: Option<Port>,
    splitter: Splitter,
    first_sensor: Option<SensorId>,
    last_frame: Vec<u8>,
    was_last_damaged: bool,
    /// The files that it is joining.
    units: Vec<Unit>,
    /// When the last frame for a sensor will be out.
    line_free_at: Nanos,
    /// What a fault holds back, to send it after the next.
    held: Option<(Destination, Vec<u8>)>,
}

impl Forwarder {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn hear(&mut self, bytes: impl Iterator<Item = u8>, port: Port, io: &mut Io<Timer>) {
        self.splitter.push(bytes);
        while let Some(frame) = self.splitter.next(&self.readings, Side::Client.into()) {
            self.take_frame(frame, io);
        }
        io.wake_after(END_OF_FRAME + io.line(port).byte_time(), Timer::Silence);
    }

    fn fall_silent(&mut self, io: &mut Io<Timer>) {
        let unfinished = self.splitter.flush();
        if !unfinished.is_empty() {
            self.take_frame(unfinished, io);
        }
        self.release(io);
        if self.sensors.is_none() && io.link("main").dials {
            self.sensors = Some(io.connect("main"));
        }
    }
}

impl Simulator for Forwarder {
    const NAME: &'static str = "gateway-southbound";
    type Device = Device;
    type Fault = Layered<Fault, northbound::Fault>;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.validate()
    }

    fn can_have(fault: Self::Fault) -> bool {
        use northbound::Fault::{LocalTimestamp, NoSubscription, ReservedSet, WrongTopic};
        matches!(fault, Layered::Own(_) | Layered::Lower(LocalTimestamp | NoSubscription | ReservedSet | WrongTopic))
    }

    fn start(device: Device, fault: Option<Self::Fault>, io: &mut Io<Timer>) -> Self {
        let (fault, of_client) = Layered::split(fault);
        let mut client = None;
        if io.link(PLATFORM).name == PLATFORM {
            client = Some(northbound::Gateway::new(device.clone(), of_client, PLATFORM, io));
            io.wake_after(Nanos::ZERO, Timer::Reconnect);
        }
        io.wake_after(Nanos::ZERO, Timer::Silence);
        Self {
            readings: Readings { fragment_size_order: device.fragment_size_order, ..Readings::default() },
            device,
            fault,
            client,
            sensors: None,
            splitter: Splitter::default(),
            first_sensor: None,
            last_frame: Vec::new(),
            was_last_damaged: false,
            units: Vec::new(),
            line_free_at: Nanos::ZERO,
            held: None,
        }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, link } if link != PLATFORM => self.sensors = Some(port),
            Input::Bytes { port, octets } if Some(port) == self.sensors => {
                self.hear(octets.iter().map(|octet| octet.value), port, io);
            }
            Input::Closed { port } if Some(port) == self.sensors => {
                self.sensors = None;
                io.wake_after(END_OF_FRAME, Timer::Silence);
            }
            Input::Timer(Timer::Silence) => self.fall_silent(io),
            input => {
                let Some(client) = &mut self.client else { return };
                for message in client.receive(input, io) {
                    self.forward_down(&message, io);
                }
            }
        }
    }
}
