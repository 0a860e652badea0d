//! A substation sensor: it sends reports, alarms and files, in fragments if they are long, and waits for each answer.

mod device;
mod fault;

use std::collections::VecDeque;

use device::Device;
use fault::Fault;

use crate::hex::Hex;
use crate::protocol::gateway::{
    File, Flag, Fragment, Frame, PacketType, Parameter, Readings, SensorId, UNFRAGMENTED_LIMIT,
};
use crate::protocol::{Side, Splitter};
use crate::sim::{Input, InvalidKey, Io, Prompting, Simulator, fixed};
use crate::time::Nanos;
use crate::transcript::Port;

/// The bytes of a fragment's frame that are not its data.
const OVERHEAD: usize = 13;
const REPORT_PERIOD: Nanos = Nanos::millis(500);
const ACQUISITION_TIME: u16 = 1;
const BATTERY: u16 = 2;
const WAVEFORM: u16 = 23;

#[derive(PartialEq)]
pub enum Timer {
    Repeat,
    Report,
}

pub struct Sensor {
    device: Device,
    fault: Option<Fault>,
    id: SensorId,
    readings: Readings,
    port: Option<Port>,
    is_dialling: bool,
    splitter: Splitter,
    /// The frames still to be accepted; the first is the one under way.
    outbox: VecDeque<Frame>,
    repeats: u8,
    unit: u8,
    /// How many things it has begun to send, so that no report is the same as the last.
    begun: u8,
}

impl Sensor {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn parameter(&self, code: u16, io: &Io<Timer>) -> Parameter {
        if code == ACQUISITION_TIME {
            return Parameter::new(code, if self.has(Fault::FrozenTime) { 0 } else { io.clock().as_second() });
        }
        if code == BATTERY && self.has(Fault::BatteryAboveFull) {
            return Parameter::new(code, 255);
        }
        let Some(range) = self.device.plausible.iter().find(|range| range.parameter == code) else {
            return Parameter::sample(code, self.begun);
        };
        let middle = range.min.midpoint(range.max);
        let is_float = Parameter::sample(code, 0).data.is_some_and(|data| data.0.len() == 4);
        if is_float && self.has(Fault::ReversedFloats) {
            Parameter { code, data: Some(Hex((middle as f32).to_be_bytes().into())), ..Parameter::default() }
        } else if middle.round() >= range.min && middle.round() <= range.max {
            Parameter::new(code, middle.round() as i64)
        } else {
            Parameter::new(code, middle)
        }
    }

    fn report_period(&self) -> Nanos {
        if self.device.simulation.unprompted {
            fixed(self.device.report_interval).max(REPORT_PERIOD)
        } else {
            REPORT_PERIOD
        }
    }

    fn measurement(&self, kind: PacketType, io: &Io<Timer>) -> Frame {
        let codes = self.device.parameters.clone().unwrap_or_else(|| vec![38, 2, 4]);
        let mut parameters = Vec::from_iter(codes.into_iter().map(|code| self.parameter(code, io)));
        let raw = |code, data: &[u8]| Parameter { code, data: Some(data.into()), ..Parameter::default() };
        match self.fault {
            Some(Fault::ReservedParameter) => parameters.push(raw(5000, &[0])),
            Some(Fault::WrongParameterLength) => parameters.push(raw(2, &[80, 0, 0, 0])),
            Some(Fault::UndefinedState) => parameters.push(raw(4, &[3])),
            Some(Fault::MissingParameter) => drop(parameters.pop()),
            Some(Fault::AlarmReordered) if kind == PacketType::Alarm => parameters.reverse(),
            Some(Fault::SendsResponses) => {
                return Frame { status: Some(0xFF), ..Frame::new(self.id, PacketType::DataResponse) };
            }
            _ => {}
        }
        let count = Some(parameters.len() as u8 + u8::from(self.has(Fault::WrongCount)));
        let kind = if self.has(Fault::AlarmAsData) { PacketType::Data } else { kind };
        Frame { count, parameters: Some(parameters), ..Frame::new(self.id, kind) }
    }

    fn waveform(&self) -> Frame {
        let parameters = Some(vec![Parameter::new(WAVEFORM, vec![0.5; 360])]);
        Frame { count: Some(1), parameters, ..Frame::new(self.id, PacketType::Data) }
    }

    fn file(&self, size: usize) -> Frame {
        let name =
            if self.has(Fault::NamePaddedWithSpaces) { format!("{:64}", "wave.dat\0") } else { "wave.dat".into() };
        let kind = match self.fault {
            Some(Fault::UndefinedFileType) => 0,
            Some(Fault::MislabelledFile) => 6,
            _ => 3,
        };
        let file = Some(File { kind, name, data: Hex((0..size).map(|index| index as u8).collect()) });
        Frame { count: Some(1), file, ..Frame::new(self.id, PacketType::File) }
    }

    /// The frame itself if it is short enough, or else its fragments.
    fn cut(&mut self, whole: Frame) -> Vec<Frame> {
        let content = whole.content_bytes(self.readings.fragment_size_order).unwrap_or_default();
        if content.len() + OVERHEAD <= UNFRAGMENTED_LIMIT || self.has(Fault::NeverFragments) {
            return vec![whole];
        }
        self.unit = if self.has(Fault::ConstantUnit) { 1 } else { self.unit % 63 + 1 };
        let pieces = content.chunks(UNFRAGMENTED_LIMIT - OVERHEAD);
        let last = pieces.len() - 1;
        let frame = |(index, data): (usize, &[u8])| {
            let is_first = index == 0 || self.has(Fault::AllFragmentsFirst);
            let fragment = Fragment {
                flag: if index == last {
                    Flag::Last
                } else if is_first {
                    Flag::First
                } else {
                    Flag::Next
                },
                unit: if self.has(Fault::UnitChanges) { (index % 64) as u8 } else { self.unit },
                high_priority: false,
                piece: (((index + 1) << u8::from(self.has(Fault::SkipsPieceNumbers))) % 128) as u8,
                data: Some(data.into()),
            };
            Frame { count: whole.count, fragmented: true, fragment: Some(fragment), ..Frame::new(self.id, whole.kind) }
        };
        pieces.enumerate().map(frame).collect()
    }

    fn begin(&mut self, whole: Frame, io: &mut Io<Timer>) {
        (self.outbox, self.repeats, self.begun) = (self.cut(whole).into(), 0, self.begun.wrapping_add(1));
        if self.port.is_none() && io.link("main").dials {
            (self.port, self.is_dialling) = (Some(io.connect("main")), true);
        }
        self.transmit(io);
    }

    fn transmit(&mut self, io: &mut Io<Timer>) {
        io.cancel(&Timer::Repeat);
        let bytes = self.outbox.front().and_then(|frame| frame.to_bytes(self.readings.fragment_size_order).ok());
        let (Some(port), Some(mut bytes), false) = (self.port, bytes, self.is_dialling) else { return };
        if self.has(Fault::SwappedChecksum) {
            bytes.last_chunk_mut::<2>().into_iter().for_each(|crc| crc.reverse());
        }
        let sent = io.send(port, &bytes);
        io.wake_at(sent + fixed(self.device.response_timeout), Timer::Repeat);
    }

    fn repeat(&mut self, io: &mut Io<Timer>) {
        if self.repeats >= self.device.retries.unwrap_or(2) {
            self.outbox.clear();
        }
        self.repeats = self.repeats.saturating_add(1);
        self.transmit(io);
    }

    fn take_answer(&mut self, bytes: &[u8], io: &mut Io<Timer>) {
        let (Ok((answer, decoded)), Some(sent)) = (self.readings.read(bytes, 0), self.outbox.front()) else { return };
        let is_sound = match self.fault {
            Some(Fault::AcceptsBadChecksum) => true,
            Some(Fault::ChecksHalfTheChecksum) => {
                answer.to_bytes(self.readings.fragment_size_order).is_ok_and(|sound| sound.last() == bytes.last())
            }
            _ => decoded.damage().is_none(),
        };
        let is_mine = match self.fault {
            Some(Fault::AcceptsAnyId) => true,
            Some(Fault::ChecksSerialOnly) => answer.sensor_id.serial == self.id.serial,
            _ => answer.sensor_id == self.id,
        };
        let is_accepted = match (&sent.fragment, &answer.fragment) {
            _ if !is_sound || !is_mine => return,
            (Some(sent), Some(answer)) if (sent.unit, sent.piece) == (answer.unit, answer.piece) => {
                answer.flag == Flag::Right
            }
            (None, None) if answer.kind as u8 == sent.kind as u8 + 1 => answer.status == Some(0xFF),
            _ if self.has(Fault::TakesAnyAnswer) => true,
            _ => return,
        };
        if !is_accepted && self.has(Fault::HangsOnRefusal) {
            io.hang();
        } else if (is_accepted || self.has(Fault::IgnoresRefusal)) && !self.has(Fault::IgnoresAnswer) {
            self.outbox.pop_front();
            self.repeats = 0;
            self.transmit(io);
        } else {
            self.repeat(io);
        }
    }
}

impl Simulator for Sensor {
    const NAME: &'static str = "gateway-sensor";
    type Device = Device;
    type Fault = Fault;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.sensor_id.map(SensorId::to_bytes).transpose().map_err(|error| ("sensor_id", error.0))?;
        if !device.packet_types.contains(&PacketType::Data) {
            return Err(("packet_types", "the suites need `data` among them".into()));
        }
        if device.plausible.iter().any(|range| !(range.min..=range.max).contains(&range.min)) {
            return Err(("plausible", "the least plausible value is above the greatest".into()));
        }
        match &device.parameters {
            Some(codes) if codes.len() > 15 || codes.iter().any(|code| *code > 16_383) => {
                Err(("parameters", "a frame has at most 15 parameters, of types up to 16383".into()))
            }
            _ => Ok(()),
        }
    }

    fn start(device: Device, fault: Option<Fault>, io: &mut Io<Timer>) -> Self {
        let mut id = device.sensor_id.unwrap_or(SensorId::EXAMPLE);
        match fault {
            Some(Fault::NoVersionLetter) => id.version_letter = '`',
            Some(Fault::WrongId) => id.serial ^= 1,
            _ => {}
        }
        if io.prompting() == Prompting::Unattended || device.simulation.unprompted {
            io.wake_after(REPORT_PERIOD, Timer::Report);
        }
        let Device { fragment_size_order, fragment_limit_counts, .. } = device;
        let readings = Readings { fragment_size_order, fragment_limit_counts };
        let (port, is_dialling, splitter, outbox, repeats, unit, begun) = Default::default();
        Self { device, fault, id, readings, port, is_dialling, splitter, outbox, repeats, unit, begun }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, .. } => {
                (self.port, self.is_dialling) = (Some(port), false);
                self.transmit(io);
            }
            Input::Closed { .. } => self.port = None,
            Input::Bytes { octets, .. } => {
                self.splitter.push(octets.iter().map(|octet| octet.value));
                while let Some(frame) = self.splitter.next(&self.readings, Side::Server.into()) {
                    self.take_answer(&frame, io);
                }
            }
            Input::Timer(Timer::Repeat) => {
                self.splitter.flush();
                if self.has(Fault::NoRetries) {
                    self.outbox.clear();
                }
                self.repeat(io);
            }
            Input::Timer(Timer::Report) => {
                io.wake_after(self.report_period(), Timer::Report);
                if self.outbox.is_empty() || self.port.is_none() {
                    self.begin(self.measurement(PacketType::Data, io), io);
                }
            }
            Input::Action { name, .. } => {
                let whole = match name.as_str() {
                    "send-alarm" => self.measurement(PacketType::Alarm, io),
                    "send-waveform" => self.waveform(),
                    "send-small-file" => self.file(40),
                    "send-large-file" => self.file(2750),
                    _ if self.device.simulation.unprompted && !self.outbox.is_empty() => return,
                    _ => self.measurement(PacketType::Data, io),
                };
                self.begin(whole, io);
            }
            Input::ActionsEnded if self.device.simulation.unprompted => {
                self.outbox.retain(|frame| frame.kind == PacketType::Data && !frame.fragmented);
            }
            Input::ActionsEnded => self.outbox.clear(),
            Input::Break { .. } => {}
        }
    }
}
